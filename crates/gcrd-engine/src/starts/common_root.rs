//! The nearest common root of ordinary polynomials, after Karmarkar and Lakshman.
//!
//! The squared distance to the root z is Σₖ fₖ(z)²/sₖ(z), where sₖ(z) = Σᵢ (wₖᵢ·zⁱ)² for the uncertainties w. So
//! the global minimum is at a root of the numerator of its derivative, or at infinity.

use gcrd_ore::{Operator, Polynomial};
use gcrd_sylvester::Shape;

use super::{Context, Start, Strategy, once};
use crate::roots::roots_within;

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
    value: Polynomial,
    variance: Polynomial,
}

fn common_root(context: &mut Context<'_>) -> Option<Start> {
    let Context { balanced, clock, order, .. } = *context;
    if order > 1 || balanced.degree() > 0 {
        return None;
    }
    let term = |(value, weights): (&Operator, Vec<f64>)| Term {
        value: Polynomial::new((0..weights.len()).map(|i| value.coefficient(i, 0)).collect()),
        variance: Polynomial::new(
            weights.iter().flat_map(|weight| [weight.powi(-2), 0.0]).collect(),
        ),
    };
    let terms: Vec<Term> = balanced.values.iter().zip(balanced.weights()).map(term).collect();
    // The narrow valleys, which the derivative's roots may miss, are at those of the inputs.
    let inputs = terms.iter().map(|term| term.value.clone());
    let degree: usize =
        terms.iter().map(|term| term.value.degree().max(term.variance.degree() / 2)).sum();
    let slope = (degree <= MOST_TOTAL_DEGREE).then(|| slope_numerator(&terms));
    let candidates: Vec<f64> = clock.with_share(ROOTS_SHARE, |clock| {
        let all = slope
            .into_iter()
            .chain(inputs)
            .filter_map(|polynomial| roots_within(&polynomial, clock));
        all.flatten().map(|root| root.re).collect()
    });
    let distance = |&z: &f64| terms.iter().map(|term| term.at(z)).sum::<f64>();
    let measured = candidates.iter().chain(&[FAR_ROOT]).map(|z| (distance(z), z));
    let measured = measured.filter(|(distance, _)| distance.is_finite());
    let (_, &root) = measured.min_by(|a, b| a.0.total_cmp(&b.0))?;
    Some(Start::close(Operator::from_rows(&[[-root], [1.0]]), Shape { order: 1, degree: 0 }))
}

/// Each term has the derivative f·(2f′·s − f·s′)/s².
fn slope_numerator(terms: &[Term]) -> Polynomial {
    let zero = (Polynomial::new(vec![]), Polynomial::one());
    let add = |(above, below): (Polynomial, Polynomial), Term { value, variance }: &Term| {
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
    fn at(&self, z: f64) -> f64 {
        if z.abs() <= 1.0 {
            return self.value.evaluate(z).powi(2) / self.variance.evaluate(z);
        }
        let reversed = |polynomial: &Polynomial| {
            polynomial.coefficients().iter().fold(0.0, |sum, c| sum / z + c)
        };
        let lacking = self.variance.degree() as i32 - 2 * self.value.degree() as i32;
        reversed(&self.value).powi(2) / reversed(&self.variance) / z.powi(lacking)
    }
}
