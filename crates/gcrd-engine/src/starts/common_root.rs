//! The nearest common root of ordinary polynomials, after Karmarkar and Lakshman.
//!
//! The squared distance to the root z is Σₖ |fₖ(z)|²/sₖ(|z|), where sₖ(x) = Σᵢ (wₖᵢ·xⁱ)² for the uncertainties w.
//! So on the real line, the global minimum is at a root of the numerator of its derivative, or at infinity. In the
//! complex plane only the roots of the inputs are compared.

use gcrd_ore::{Complex64, ComplexOperator, Operator, Parts, Polynomial};
use gcrd_sylvester::{Field, Shape};

use super::{Context, Start, Strategy, once};
use crate::roots::{complex_roots_within, value_and_slope};

/// Stands for a root at infinity, where the distance may have its infimum.
const FAR_ROOT: f64 = 1e8;

/// The derivative has four times the degree of all inputs together, and its roots cost the cube of that.
const MOST_TOTAL_DEGREE: usize = 64;

/// The rest of the work is for the refinement.
const ROOTS_SHARE: f64 = 0.75;

pub(crate) const COMMON_ROOT: Strategy =
    Strategy { name: "common root", begin: || once(common_root) };

/// One term f²/s of the squared distance.
struct Term {
    /// The polynomial f, as an operator of order 0.
    value: ComplexOperator,
    variance: Polynomial,
}

fn common_root(context: &mut Context<'_>) -> Option<Start> {
    let Context { balanced, clock, order, .. } = *context;
    if order > 1 || balanced.degree() > 0 {
        return None;
    }
    let term = |(value, weights): (&ComplexOperator, Vec<f64>)| Term {
        value: ComplexOperator::from_fn(0, weights.len() - 1, |_, i| value.coefficient(i, 0)),
        variance: Polynomial::new(
            weights.iter().flat_map(|weight| [weight.powi(-2), 0.0]).collect(),
        ),
    };
    let terms: Vec<Term> = balanced.values.iter().zip(balanced.weights()).map(term).collect();
    // The narrow valleys, which the derivative's roots may miss, are at those of the inputs.
    let inputs = terms.iter().map(|term| term.value.clone());
    let degree: usize =
        terms.iter().map(|term| term.value.degree().max(term.variance.degree() / 2)).sum();
    let is_real = balanced.ring.field == Field::Real;
    let slope = (is_real && degree <= MOST_TOTAL_DEGREE)
        .then(|| Operator::from(&slope_numerator(&terms)).into());
    let candidates: Vec<Complex64> = clock.with_share(ROOTS_SHARE, |clock| {
        let all = slope
            .into_iter()
            .chain(inputs)
            .filter_map(|polynomial| complex_roots_within(&polynomial, clock));
        all.flatten().map(|root| if is_real { root.re.into() } else { root }).collect()
    });
    let distance = |&z: &Complex64| terms.iter().map(|term| term.at(z)).sum::<f64>();
    let measured = candidates.into_iter().chain([FAR_ROOT.into()]).map(|z| (distance(&z), z));
    let measured = measured.filter(|(distance, _)| distance.is_finite());
    let (_, root) = measured.min_by(|a, b| a.0.total_cmp(&b.0))?;
    Some(Start::close(
        ComplexOperator::from_rows(&[[-root], [Complex64::ONE]]),
        Shape { order: 1, degree: 0 },
    ))
}

/// For real polynomials, each term has the derivative f·(2f′·s − f·s′)/s².
fn slope_numerator(terms: &[Term]) -> Polynomial {
    let zero = (Polynomial::new(vec![]), Polynomial::one());
    let add = |(above, below): (Polynomial, Polynomial), Term { value, variance }: &Term| {
        let value = &value.re().leading();
        let inner =
            &(&value.derivative().scaled(2.0) * variance) - &(value * &variance.derivative());
        let square = variance * variance;
        let (above, below) =
            (&(&above * &square) + &(&(value * &inner) * &below), &below * &square);
        (above.scaled(1.0 / below.norm()), below.scaled(1.0 / below.norm()))
    };
    terms.iter().fold(zero, add).0
}

impl Term {
    /// Beyond 1, both polynomials are reversed, so that no power overflows.
    fn at(&self, z: Complex64) -> f64 {
        let radius = z.norm();
        if radius <= 1.0 {
            return value_and_slope(&self.value, 0, z)[0].norm_sqr()
                / self.variance.evaluate(radius);
        }
        let coefficients = (0..=self.value.degree()).map(|j| self.value.coefficient(0, j));
        let value = coefficients.fold(Complex64::ZERO, |sum, c| sum / z + c);
        let variance = self.variance.coefficients().iter().fold(0.0, |sum, c| sum / radius + c);
        let lacking = self.variance.degree() as i32 - 2 * self.value.degree() as i32;
        value.norm_sqr() / variance / radius.powi(lacking)
    }
}
