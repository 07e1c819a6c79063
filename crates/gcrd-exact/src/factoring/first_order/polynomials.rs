//! The polynomial solutions of an operator, up to a given degree.
//!
//! They are the series at infinity that end. Each free term of the recurrence begins one series, and the combinations
//! that leave no residual are lifted from the primes. One field shows that there is none, in O(degree) steps.

use gcrd_limits::MOST_POWER;

use crate::factoring::unrolling::{Unrolled, Unrolling};
use crate::integer::{EulerForm, Poly, Rows};
use crate::kernel::euclid::trimmed;
use crate::kernel::field::Field;
use crate::kernel::lanes::Residue;
use crate::modular::bound::Minors;
use crate::modular::lifting::{Candidate, Image};
use crate::modular::reconstruction::Vector;
use crate::{Algebra, Error, Integer, Rational, Solver};

/// The highest degree of a solution that is lifted. At that degree it has some millions of digits.
const MOST_LIFTED_DEGREE: usize = 2 * MOST_POWER;

impl Solver<'_> {
    /// A basis of the polynomial solutions of at most this `degree`, by ascending degree.
    pub(super) fn polynomial_solutions(
        &self,
        operator: &Rows,
        degree: usize,
    ) -> Result<Vec<Poly>, Error> {
        let form = self.action_on_polynomials(operator)?;
        let at_infinity = form.inverted();
        let row_bits = Poly::norm_bits_of(&form.0) as f64
            + form.0.len().max(operator.order()) as f64 * (degree as f64 + 2.0).log2();
        let minors = Minors::default().with_rows(degree + 1, 0.0, row_bits);
        let image =
            |solver: &Solver<'_>, field: &Field| solver.solutions_in(field, &at_infinity, degree);
        let verify = |Candidate { vectors, .. }| {
            let solutions: Vec<Poly> = vectors.into_iter().flatten().collect();
            Ok(solutions.iter().all(|solution| annihilates(&form, solution)).then_some(solutions))
        };
        let solutions = self.lift(minors, image, verify)?;
        Ok(match self.algebra {
            Algebra::Shift => solutions.iter().map(from_falling_factorials).collect(),
            _ => solutions,
        })
    }

    /// The Euler form of a differential operator that acts on the powers xᵏ as `operator` does. A recurrence acts on
    /// the falling factorials n·(n − 1)…(n − k + 1) in their place, on which S is 1 + D, and n is x·(1 + D).
    pub(super) fn action_on_polynomials(&self, operator: &Rows) -> Result<EulerForm, Error> {
        if self.algebra != Algebra::Shift {
            return EulerForm::of(operator, self.watch);
        }
        let variable = Rows::new(vec![Poly::linear(1, 0); 2]);
        let mut sum = Rows::default();
        for in_shift in operator.transposed().polys().iter().rev() {
            let mut next = Rows::from(in_shift.translated(&Integer::ONE)).transposed();
            next.add_product(&variable, &sum, Algebra::Differential, self.watch)?;
            sum = next;
        }
        EulerForm::of(&sum, self.watch)
    }

    /// The solutions in one field. Each is zero at the degrees of the others, and so is the image of one polynomial.
    fn solutions_in(
        &self,
        field: &Field,
        at_infinity: &EulerForm,
        degree: usize,
    ) -> Result<Option<Image>, Error> {
        let Some(unrolling) =
            Unrolling::new(field, at_infinity, &-Rational::from(degree), degree + 1)
        else {
            return Ok(None);
        };
        let (mut pivots, mut solutions) = (Vec::<(usize, Unrolled)>::new(), Vec::new());
        for start in unrolling.free_terms().rev() {
            let initial = [vec![Residue::ZERO; start], vec![Residue::ONE]].concat();
            let mut series = unrolling.series(&initial, self.watch)?;
            for (position, pivot) in &pivots {
                let (scale, factor) = (pivot.residual[*position], -series.residual[*position]);
                for (values, above) in
                    [(&mut series.terms, &pivot.terms), (&mut series.residual, &pivot.residual)]
                {
                    field.scale(values, scale);
                    field.add_multiple(values, factor, above);
                }
            }
            match series.residual.iter().position(|c| !c.is_zero()) {
                Some(position) if series.residual[position].is_unit() => {
                    pivots.push((position, series))
                }
                Some(_) => return Ok(None),
                None => solutions.push(trimmed(series.terms.into_iter().rev().collect())),
            }
        }
        let least_degree = solutions.first().map_or(0, |solution| solution.len() - 1);
        gcrd_limits::at_most(
            "the degree of a polynomial solution",
            least_degree,
            MOST_LIFTED_DEGREE,
        )?;
        solutions.retain(|solution| solution.len() <= MOST_LIFTED_DEGREE + 1);
        let shared = solutions.len();
        let vectors: Option<Vec<Vector>> =
            solutions.into_iter().map(|poly| Vector::new(field, vec![poly])).collect();
        Ok(vectors.map(|vectors| Image { vectors, shared }))
    }
}

fn annihilates(form: &EulerForm, poly: &Poly) -> bool {
    let mut sums = vec![Integer::ZERO; poly.degree() + form.0.len()];
    for (k, c) in poly.coefficients().iter().enumerate() {
        sums[k..].iter_mut().zip(&form.0).for_each(|(sum, q)| *sum += c * q.at(k as i64));
    }
    sums.iter().all(Integer::is_zero)
}

/// The polynomial Σ cₖ·n·(n − 1)…(n − k + 1) for the coefficients cₖ of `poly`, without its content.
fn from_falling_factorials(poly: &Poly) -> Poly {
    let step = |sum: Poly, (k, c): (usize, &Integer)| {
        &(&sum * &Poly::linear(1, -(k as i64))) + &Poly::constant(c.clone())
    };
    poly.coefficients().iter().enumerate().rfold(Poly::default(), step).primitive()
}
