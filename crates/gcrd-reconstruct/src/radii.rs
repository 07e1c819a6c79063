//! Natural scales, from Newton polygons: the upper hulls of log |coefficient| against a power.

use gcrd_ore::{Algebra, Operator};
use gcrd_sylvester::Shape;

/// The radii reach this factor beyond the outermost corners, to see past the last singularity.
const MARGIN: f64 = 2.0;

/// No radius leaves 1/LIMIT..LIMIT, which keeps moderate powers of it finite.
const LIMIT: f64 = 1e5;

/// More circles than this cost time without adding information.
const MOST_CIRCLES: usize = 9;

/// A range of |t| that covers the singular points and turning points of some operators.
#[derive(Clone, Debug, PartialEq)]
pub struct Radii {
    /// The ring of those operators, which says how the sizes of their rows are related.
    pub(crate) algebra: Algebra,
    /// The radii, ascending, with a constant ratio.
    circles: Vec<f64>,
}

impl Radii {
    /// The range read from the leading coefficients, and from the weights j − i of all terms tʲDⁱ.
    pub fn of(operators: &[Operator]) -> Self {
        Self::in_algebra(Algebra::Differential, operators)
    }

    /// The range for `operators` in this `algebra`, where nʲSⁱ has the weight j. Envelopes and relations on these
    /// radii are that ring's.
    pub fn in_algebra(algebra: Algebra, operators: &[Operator]) -> Self {
        let mut corners = Vec::new();
        for operator in operators {
            let mut by_weight = vec![0.0_f64; operator.order() + operator.degree() + 1];
            for (i, j, c) in operator.terms() {
                let slot = &mut by_weight
                    [if algebra == Algebra::Shift { j } else { operator.order() + j - i }];
                *slot = slot.max(c.abs());
            }
            for sizes in [&by_weight[..], operator.row(operator.order())] {
                let hull = upper_hull(sizes.iter().map(|c| c.abs().ln()));
                corners.extend(hull.windows(2).map(|edge| (-slope(edge[0], edge[1])).exp()));
            }
        }
        let least = corners.iter().copied().reduce(f64::min).unwrap_or(1.0);
        let most = corners.iter().copied().reduce(f64::max).unwrap_or(1.0);
        Self::between(least / MARGIN, most * MARGIN).with_algebra(algebra)
    }

    /// Names the ring whose operators the circles serve.
    #[must_use]
    pub fn with_algebra(self, algebra: Algebra) -> Self {
        Self { algebra, ..self }
    }

    /// Circles from `least` to `most`, about a factor of 2 apart.
    pub fn between(least: f64, most: f64) -> Self {
        let [least, most] = [least, most].map(|radius| radius.clamp(1.0 / LIMIT, LIMIT));
        let steps = ((most / least).log2().round() as usize).min(MOST_CIRCLES - 1);
        let ratio = (most / least).powf(1.0 / steps.max(1) as f64);
        Self {
            algebra: Algebra::Differential,
            circles: (0..=steps).map(|step| least * ratio.powi(step as i32)).collect(),
        }
    }

    /// The radii, ascending. There is at least one.
    pub fn circles(&self) -> &[f64] {
        &self.circles
    }

    /// `operator` without the coefficients below this `share` of their [`Radii::envelope`].
    pub fn without_dust(&self, operator: &Operator, share: f64) -> Operator {
        let sizes = self.envelope(operator, Shape::of(operator));
        operator.map(|i, j, c| if c.abs() < share * sizes.coefficient(i, j) { 0.0 } else { c })
    }

    /// The size against which each coefficient of `operator` within `shape` is small or large.
    ///
    /// It is at least the coefficient's own size, and positive where the coefficient is zero: a
    /// change below it leaves the operator's values on every circle about as they are.
    pub fn envelope(&self, operator: &Operator, shape: Shape) -> Operator {
        let mut log_radii = [0.0; MOST_CIRCLES];
        log_radii.iter_mut().zip(&self.circles).for_each(|(log, radius)| *log = radius.ln());
        // For each row, the logarithm of its largest term on each circle.
        let mut largest =
            vec![[f64::NEG_INFINITY; MOST_CIRCLES]; shape.order.max(operator.order()) + 1];
        for (i, row) in largest.iter_mut().enumerate() {
            for (&c, j) in operator.row(i).iter().zip(0..).filter(|term| *term.0 != 0.0) {
                let (size, power) = (c.abs().ln(), f64::from(j));
                *row = std::array::from_fn(|k| larger(row[k], size + power * log_radii[k]));
            }
        }
        let (mut least, mut rows) = (vec![f64::INFINITY; shape.dimension()], Vec::new());
        for (circle, &log_radius) in log_radii.iter().enumerate().take(self.circles.len()) {
            rows.clear();
            rows.extend(largest.iter().map(|row| row[circle]));
            match self.algebra {
                Algebra::Shift => fill_rows_evenly(&mut rows),
                _ => fill_rows(&mut rows, log_radius),
            }
            for (sizes, row) in least.chunks_mut(shape.degree + 1).zip(&rows) {
                for (j, size) in sizes.iter_mut().enumerate() {
                    *size = -larger(-*size, f64::from(j as i32) * log_radius - row);
                }
            }
        }
        Operator::from_fn(shape.order, shape.degree, |i, j| least[shape.index(i, j)].exp())
    }
}

/// The larger number. Unlike `f64::max`, this is one vector instruction.
fn larger(known: f64, new: f64) -> f64 {
    if new > known { new } else { known }
}

/// Raises the log sizes of the rows to their hull. Gives the first and the last row on it.
fn fill_hull(rows: &mut [f64]) -> Option<(usize, usize)> {
    let hull = upper_hull(rows.iter().copied());
    for edge in hull.windows(2) {
        let ((first, size), (last, _)) = (edge[0], edge[1]);
        for (step, row) in rows[first..last].iter_mut().enumerate() {
            *row = size + step as f64 * slope(edge[0], edge[1]);
        }
    }
    Some((hull.first()?.0, hull.last()?.0))
}

/// Fills the hull, and gives the rows beyond it the size of its ends.
fn fill_rows_evenly(rows: &mut [f64]) {
    let Some((first, last)) = fill_hull(rows) else { return };
    let (lowest, highest) = (rows[first], rows[last]);
    rows[..first].fill(lowest);
    rows[last..].fill(highest);
}

/// Fills the hull, and raises rows to what D ~ 1/t implies.
fn fill_rows(rows: &mut [f64], log_radius: f64) {
    for i in fill_hull(rows).map_or(rows.len(), |ends| ends.1 + 1)..rows.len() {
        rows[i] = rows[i - 1] + log_radius;
    }
    for i in (1..rows.len()).rev() {
        rows[i - 1] = rows[i - 1].max(rows[i] - log_radius);
    }
}

fn upper_hull(heights: impl Iterator<Item = f64>) -> Vec<(usize, f64)> {
    let mut hull: Vec<(usize, f64)> = Vec::with_capacity(heights.size_hint().0);
    for point in heights.enumerate().filter(|point| point.1.is_finite()) {
        while matches!(hull[..], [.., before, last] if slope(before, last) <= slope(last, point)) {
            hull.pop();
        }
        hull.push(point);
    }
    hull
}

fn slope(from: (usize, f64), to: (usize, f64)) -> f64 {
    (to.1 - from.1) / (to.0 - from.0) as f64
}
