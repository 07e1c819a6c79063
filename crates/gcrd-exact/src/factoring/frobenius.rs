//! The series that multiply the highest power of the logarithm in a class of local solutions, in exact arithmetic.
//!
//! A solution is Σ cₙₖ·xᵉ⁺ⁿ·logᵏ(x)/k!. On the vector cₙ, Euler's operator acts as e + n + σ, where σ lowers k. So
//! Σ Qⱼ(e + n − j + σ)·cₙ₋ⱼ = 0, which leaves as many entries of cₙ free as e + n is a root of Q₀. Past the highest
//! exponent of the class, no higher power of the logarithm appears.

use super::echelon::{Mapped, echelon};
use super::number_field::cleared;
use crate::integer::{EulerForm, Poly};
use crate::watch::Watch;
use crate::{Error, Integer, Rational};

/// The coefficients cₙₖ of one solution, by n.
type Solution = Vec<Vec<Rational>>;

/// A basis of the series beside the highest power of the logarithm, each by its terms up to the highest exponent. They
/// are solutions themselves. The exponents of the class are `exponent` plus each of the ascending `offsets`.
pub(super) fn beside_highest_logarithm(
    form: &EulerForm,
    exponent: &Rational,
    offsets: &[usize],
    watch: Watch<'_>,
) -> Result<Vec<Vec<Integer>>, Error> {
    let (size, length) = (offsets.len(), offsets[offsets.len() - 1] + 1);
    let mut solutions: Vec<Solution> = Vec::new();
    for n in 0..length {
        watch.proceed()?;
        let multiplicity = offsets.iter().filter(|&&offset| offset == n).count();
        let at = |(j, poly): (usize, &Poly)| {
            taylor(poly, &(exponent + Rational::from(n - j)), size + multiplicity)
        };
        let expansions: Vec<Vec<Rational>> =
            form.0.iter().enumerate().take(n + 1).map(at).collect();
        for solution in &mut solutions {
            solution.push(next_terms(solution, &expansions, multiplicity, size));
        }
        for power in 0..multiplicity {
            let mut solution = vec![vec![Rational::ZERO; size]; n + 1];
            solution[n][power] = Rational::ONE;
            solutions.push(solution);
        }
    }
    let has_power =
        |&power: &usize| solutions.iter().flatten().any(|terms| !terms[power].is_zero());
    let highest = (0..size).rfind(has_power).unwrap_or(0);
    // With the terms reversed, the elimination gives series of distinct valuations.
    let reversed = |solution: &Solution| Mapped {
        vector: Poly::default(),
        image: cleared(
            &solution.iter().rev().map(|terms| terms[highest].clone()).collect::<Vec<_>>(),
        ),
    };
    let basis = echelon(solutions.iter().rev().map(reversed))
        .into_iter()
        .filter(|row| !row.image.is_zero());
    Ok(basis
        .map(|row| (0..length).rev().map(|n| row.image.coefficient(n).clone()).collect())
        .collect())
}

/// The next vector cₙ of a `solution`, whose free entries are zero. The `expansions` are those of Qⱼ at e + n − j.
fn next_terms(
    solution: &Solution,
    expansions: &[Vec<Rational>],
    multiplicity: usize,
    size: usize,
) -> Vec<Rational> {
    let mut next = vec![Rational::ZERO; size];
    for k in (0..size - multiplicity).rev() {
        let vectors = [&next].into_iter().chain(solution.iter().rev());
        let pairs = expansions
            .iter()
            .zip(vectors)
            .flat_map(|(expansion, terms)| expansion.iter().zip(&terms[k..]));
        let sum =
            pairs.filter(|pair| !pair.1.is_zero()).fold(Rational::ZERO, |sum, (q, c)| sum + q * c);
        next[k + multiplicity] = -sum / &expansions[0][multiplicity];
    }
    next
}

/// The first `count` Taylor coefficients of `poly` at `point`, and none beyond its degree.
fn taylor(poly: &Poly, point: &Rational, count: usize) -> Vec<Rational> {
    let mut coefficients: Vec<Rational> =
        poly.coefficients().iter().cloned().map(Rational::from).collect();
    for done in 0..count.min(poly.degree()) {
        for j in (done..poly.degree()).rev() {
            let term = &coefficients[j + 1] * point;
            coefficients[j] += term;
        }
    }
    coefficients.truncate(count);
    coefficients
}
