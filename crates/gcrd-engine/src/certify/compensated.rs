//! Sums of operator products in twice the working precision, at about ten times the cost.
//!
//! Beside each coefficient runs the sum of the magnitudes of its terms.

use gcrd_ore::{Algebra, Operator, Parts};
use gcrd_sylvester::{Field, Shape};

use super::wide::Wide;

/// Σ ±a·b over the products added so far, flattened in one shape.
pub(crate) struct ProductSum {
    re: RealSum,
    /// Over the complex numbers: the imaginary part, and the sum Σ |a|·|b| of the moduli of each coefficient's terms.
    complex: Option<(RealSum, Vec<f64>)>,
}

impl ProductSum {
    pub(crate) fn new(algebra: Algebra, field: Field, shape: Shape) -> Self {
        let zero = || RealSum::new(algebra, shape);
        let complex = (field == Field::Complex).then(|| (zero(), vec![0.0; shape.dimension()]));
        Self { re: zero(), complex }
    }

    /// Adds `sign`·`left`·`right`, which must fit the shape and the field.
    pub(crate) fn add<T: Parts>(&mut self, sign: f64, left: &T, right: &T) {
        self.re.add(sign, left.re(), right.re());
        let Some((im, terms)) = &mut self.complex else { return };
        left.im().zip(right.im()).into_iter().for_each(|(a, b)| self.re.add(-sign, a, b));
        left.im().into_iter().for_each(|a| im.add(sign, a, right.re()));
        right.im().into_iter().for_each(|b| im.add(sign, left.re(), b));
        let moduli = im.shape.flatten(&im.algebra.multiply(&left.moduli(), &right.moduli()));
        terms.iter_mut().zip(moduli).for_each(|(sum, term)| *sum += term);
    }

    /// The vector of the sum, with each entry rounded once.
    pub(crate) fn values(&self) -> Vec<f64> {
        let Some((im, _)) = &self.complex else { return self.re.values() };
        self.re.values().into_iter().zip(im.values()).flat_map(<[f64; 2]>::from).collect()
    }

    /// For each coefficient, the sum Σ |a|·|b| of the moduli of its terms.
    pub(crate) fn terms(&self) -> &[f64] {
        self.complex.as_ref().map_or(&self.re.terms, |(_, terms)| terms)
    }
}

/// A [`ProductSum`] of real operators.
struct RealSum {
    algebra: Algebra,
    shape: Shape,
    high: Vec<f64>,
    low: Vec<f64>,
    /// The sum Σ |a|·|b| of the magnitudes of each coefficient's terms.
    terms: Vec<f64>,
}

impl RealSum {
    fn new(algebra: Algebra, shape: Shape) -> Self {
        let zeros = vec![0.0; shape.dimension()];
        Self { algebra, shape, high: zeros.clone(), low: zeros.clone(), terms: zeros }
    }

    fn add(&mut self, sign: f64, left: &Operator, right: &Operator) {
        let width = right.degree() + 1;
        let mut shift = Vec::with_capacity((left.order() + right.order() + 1) * width);
        for i in 0..=right.order() {
            shift.extend(right.row(i).iter().map(|&c| Wide { high: c, low: 0.0, terms: c.abs() }));
        }
        for i in 0..=left.order() {
            if i > 0 {
                multiply_by_generator(self.algebra, &mut shift, width);
            }
            for (j, &a) in left.row(i).iter().enumerate().filter(|term| *term.1 != 0.0) {
                for (k, row) in shift.chunks(width).enumerate() {
                    self.add_row(self.shape.index(k, j), sign * a, row);
                }
            }
        }
    }

    fn add_row(&mut self, start: usize, factor: f64, row: &[Wide]) {
        let sums = self.high[start..].iter_mut().zip(&mut self.low[start..]);
        for (((high, low), terms), entry) in sums.zip(&mut self.terms[start..]).zip(row) {
            let sum = Wide { high: *high, low: *low, terms: *terms }.plus(factor, *entry);
            (*high, *low, *terms) = (sum.high, sum.low, sum.terms);
        }
    }

    fn values(&self) -> Vec<f64> {
        self.high.iter().zip(&self.low).map(|(high, low)| high + low).collect()
    }
}

/// Replaces the rows of an operator by those of the generator times it.
fn multiply_by_generator(algebra: Algebra, rows: &mut Vec<Wide>, width: usize) {
    rows.splice(..0, std::iter::repeat_n(Wide::default(), width));
    for start in (width..rows.len()).step_by(width) {
        let (rest, raised) = rows[start - width..start + width].split_at_mut(width);
        algebra.commute(raised, rest, |sum, k, c| *sum = sum.plus(k as f64, *c));
    }
}

#[cfg(test)]
mod tests {
    use gcrd_testkit::Random;

    use super::*;

    #[test]
    fn the_sum_is_the_product_and_the_terms_are_its_magnitudes() {
        let mut random = Random::new(1);
        let (left, right) = (random.integer_operator(3, 2), random.integer_operator(2, 4));
        let (shape, absolute) =
            (Shape { order: 5, degree: 6 }, |x: &Operator| x.map(|_, _, c| c.abs()));
        for algebra in [Algebra::Differential, Algebra::Shift] {
            let mut sum = ProductSum::new(algebra, Field::Real, shape);
            sum.add(-1.0, &left, &right);
            assert_eq!(shape.operator(&sum.values()), -&algebra.multiply(&left, &right));
            assert_eq!(
                shape.operator(sum.terms()),
                algebra.multiply(&absolute(&left), &absolute(&right))
            );
        }
    }

    #[test]
    fn what_double_precision_rounds_away_is_kept() {
        let number = |c: f64| Operator::one().scaled(c);
        let mut sum =
            ProductSum::new(Algebra::Differential, Field::Real, Shape { order: 0, degree: 0 });
        sum.add(1.0, &number(1.0 + f64::EPSILON), &number(1.0 - f64::EPSILON));
        sum.add(-1.0, &number(1.0), &number(1.0));
        assert_eq!(sum.values(), [-f64::EPSILON * f64::EPSILON]);
    }
}
