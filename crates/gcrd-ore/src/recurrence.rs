//! Linear recurrences with polynomial coefficients.

use std::ops::{Add, Mul, Neg, Sub};

use crate::{Algebra, Operator};

/// The operator Σ cᵢⱼ·nʲ·Sⁱ, where (S·a)(n) = a(n + 1).
///
/// ```
/// use gcrd_ore::Recurrence;
///
/// let catalan = Recurrence::from_rows(&[[-2.0, -4.0], [2.0, 1.0]]);
/// assert_eq!(catalan.apply_to_sequence(0, &[1.0, 1.0, 2.0, 5.0]), [0.0; 3]);
/// assert_eq!((&Recurrence::monomial(1, 0) * &Recurrence::monomial(0, 1)).to_string(), "n*Sn + Sn");
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Recurrence(Operator);

impl Recurrence {
    /// The recurrence in which `rows[i][j]` is the coefficient of nʲSⁱ. Rows may be ragged.
    pub fn from_rows<Row: AsRef<[f64]>>(rows: &[Row]) -> Self {
        Self(Operator::from_rows(rows))
    }

    /// n^`degree`·S^`order`.
    pub fn monomial(order: usize, degree: usize) -> Self {
        Self(Operator::monomial(order, degree))
    }

    /// The recurrence with the coefficients of `table`.
    pub fn from_table(table: Operator) -> Self {
        Self(table)
    }

    /// The coefficients, with their degree and norm. The table's products are not those of recurrences.
    pub fn table(&self) -> &Operator {
        &self.0
    }

    /// The highest power of S.
    pub fn order(&self) -> usize {
        self.0.order()
    }

    /// The recurrence times a number.
    pub fn scaled(&self, factor: f64) -> Self {
        Self(self.0.scaled(factor))
    }

    /// The adjoint Σ Sⁱ·pᵢ(−n), as [`Algebra::adjoint`] defines it.
    pub fn adjoint(&self) -> Self {
        Self(Algebra::Shift.adjoint(&self.0))
    }

    /// Applies the recurrence to the sequence whose `terms` begin at the index `start`.
    ///
    /// Returns the terms that the given ones determine: as many fewer as the order.
    pub fn apply_to_sequence(&self, start: i64, terms: &[f64]) -> Vec<f64> {
        let rows: Vec<_> = (0..=self.0.order()).map(|i| self.0.polynomial(i)).collect();
        let image = |(offset, window): (usize, &[f64])| {
            let n = start as f64 + offset as f64;
            rows.iter().zip(window).map(|(row, term)| row.evaluate(n) * term).sum()
        };
        terms.windows(self.0.order() + 1).enumerate().map(image).collect()
    }
}

impl Add for &Recurrence {
    type Output = Recurrence;

    fn add(self, other: Self) -> Recurrence {
        Recurrence(&self.0 + &other.0)
    }
}

impl Sub for &Recurrence {
    type Output = Recurrence;

    fn sub(self, other: Self) -> Recurrence {
        Recurrence(&self.0 - &other.0)
    }
}

impl Neg for &Recurrence {
    type Output = Recurrence;

    fn neg(self) -> Recurrence {
        self.scaled(-1.0)
    }
}

/// Composition: `&a * &b` applies b first.
impl Mul for &Recurrence {
    type Output = Recurrence;

    fn mul(self, right: Self) -> Recurrence {
        Recurrence(Algebra::Shift.multiply(&self.0, &right.0))
    }
}
