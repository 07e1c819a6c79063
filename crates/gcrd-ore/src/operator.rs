use gcrd_poly::{Polynomial, euclidean_norm};

/// A linear differential operator Σ cᵢⱼ·tʲ·Dⁱ with real coefficients.
///
/// Exact zeros do not count towards the order or the degree; small coefficients do.
#[derive(Clone, Debug, PartialEq)]
pub struct Operator {
    /// Rows of `width` entries. The last row and column are non-zero, except in the zero operator.
    coefficients: Vec<f64>,
    width: usize,
}

impl Operator {
    /// The operator in which `rows[i][j]` is the coefficient of tʲDⁱ. Rows may be ragged.
    pub fn from_rows<Row: AsRef<[f64]>>(rows: &[Row]) -> Self {
        let width = rows.iter().map(|row| row.as_ref().len()).max().unwrap_or(0);
        Self::from_fn(rows.len().saturating_sub(1), width.saturating_sub(1), |i, j| {
            rows.get(i).and_then(|row| row.as_ref().get(j)).copied().unwrap_or(0.0)
        })
    }

    /// The operator Σ `coefficient(i, j)`·tʲDⁱ over i ≤ `order` and j ≤ `degree`, row by row.
    pub fn from_fn(
        order: usize,
        degree: usize,
        mut coefficient: impl FnMut(usize, usize) -> f64,
    ) -> Self {
        let mut coefficients = Vec::with_capacity((order + 1) * (degree + 1));
        for i in 0..=order {
            coefficients.extend((0..=degree).map(|j| coefficient(i, j)));
        }
        Self::trimmed(coefficients, degree + 1)
    }

    /// The zero operator.
    pub fn zero() -> Self {
        Self { coefficients: vec![0.0], width: 1 }
    }

    /// The identity.
    pub fn one() -> Self {
        Self::monomial(0, 0)
    }

    /// t^`degree`·D^`order`.
    pub fn monomial(order: usize, degree: usize) -> Self {
        Self::from_fn(order, degree, |i, j| f64::from(i == order && j == degree))
    }

    /// The highest power of D; 0 for the zero operator.
    pub fn order(&self) -> usize {
        self.coefficients.len() / self.width - 1
    }

    /// The highest power of t; 0 for the zero operator.
    pub fn degree(&self) -> usize {
        self.width - 1
    }

    /// Whether every coefficient is zero.
    pub fn is_zero(&self) -> bool {
        self.coefficients == [0.0]
    }

    /// Whether no coefficient is infinite or NaN.
    pub fn is_finite(&self) -> bool {
        self.coefficients.iter().all(|c| c.is_finite())
    }

    /// The coefficient of tʲDⁱ, which is 0 beyond the order or the degree.
    #[inline]
    pub fn coefficient(&self, i: usize, j: usize) -> f64 {
        self.row(i).get(j).copied().unwrap_or(0.0)
    }

    /// The `degree() + 1` coefficients of Dⁱ, ascending in t; none beyond the order.
    #[inline]
    pub fn row(&self, i: usize) -> &[f64] {
        let start = i.saturating_mul(self.width);
        self.coefficients.get(start..start.saturating_add(self.width)).unwrap_or(&[])
    }

    /// The polynomial that multiplies Dⁱ.
    pub fn polynomial(&self, i: usize) -> Polynomial {
        Polynomial::new(self.row(i).to_vec())
    }

    /// The polynomial that multiplies the highest power of D.
    pub fn leading(&self) -> Polynomial {
        self.polynomial(self.order())
    }

    /// The rows without trailing zeros. A zero row is `[0.0]`.
    pub fn to_rows(&self) -> Vec<Vec<f64>> {
        // Adding zero turns -0.0 into 0.0.
        let shortened = |row: &[f64]| row[..used_length(row)].iter().map(|c| c + 0.0).collect();
        self.coefficients.chunks(self.width).map(shortened).collect()
    }

    /// Each non-zero term as (i, j, coefficient of tʲDⁱ), ascending in i and then in j.
    pub fn terms(&self) -> impl DoubleEndedIterator<Item = (usize, usize, f64)> + Clone {
        let rows = self.coefficients.chunks(self.width).enumerate();
        rows.flat_map(|(i, row)| row.iter().enumerate().map(move |(j, &c)| (i, j, c)))
            .filter(|term| term.2 != 0.0)
    }

    /// The operator with each non-zero coefficient c of tʲDⁱ replaced by `change(i, j, c)`.
    pub fn map(&self, mut change: impl FnMut(usize, usize, f64) -> f64) -> Self {
        let mut coefficients = self.coefficients.clone();
        for (i, row) in coefficients.chunks_mut(self.width).enumerate() {
            for (j, c) in row.iter_mut().enumerate() {
                *c = if *c == 0.0 { 0.0 } else { change(i, j, *c) };
            }
        }
        Self::trimmed(coefficients, self.width)
    }

    /// The operator times a number.
    pub fn scaled(&self, factor: f64) -> Self {
        self.map(|_, _, c| c * factor)
    }

    /// The 2-norm of all coefficients.
    pub fn norm(&self) -> f64 {
        euclidean_norm(self.coefficients.iter().copied())
    }

    /// The operator at norm 1; zero stays zero.
    pub fn normalized(&self) -> Self {
        let norm = self.norm();
        self.map(|_, _, c| c / norm)
    }

    /// The distance to `other` when both have norm 1, with whichever sign is nearer.
    pub fn angle_to(&self, other: &Self) -> f64 {
        let (a, b) = (self.normalized(), other.normalized());
        (&a - &b).norm().min((&a + &b).norm())
    }

    pub(crate) fn trimmed(mut coefficients: Vec<f64>, width: usize) -> Self {
        coefficients.truncate(used_length(&coefficients).next_multiple_of(width));
        if coefficients.chunks(width).rev().any(|row| row[width - 1] != 0.0) {
            return Self { coefficients, width };
        }
        let used = coefficients.chunks(width).map(used_length).max().unwrap_or(1);
        if used < width {
            coefficients =
                coefficients.chunks(width).flat_map(|row| &row[..used]).copied().collect();
        }
        Self { coefficients, width: used }
    }
}

impl From<&Polynomial> for Operator {
    fn from(polynomial: &Polynomial) -> Self {
        Self::from_rows(&[polynomial.coefficients()])
    }
}

fn used_length(values: &[f64]) -> usize {
    values.iter().rposition(|&c| c != 0.0).map_or(1, |last| last + 1)
}
