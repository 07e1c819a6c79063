//! The members of a family of solutions h·p among which the factor of least degree is.
//!
//! The polynomials p form a vector space. The degree of the factor of h·p falls only where p has a lower degree than
//! most members, or a root more at a singular point. Each such condition leaves a subspace, and enough of them a line.

use crate::factoring::echelon::{Mapped, echelon};
use crate::factoring::number_field::NumberField;
use crate::integer::Poly;
use crate::{Error, Solver};

/// The most subspaces that are visited. A family of dimension k at m points has up to C(m + k, k − 1).
const MOST_SUBSPACES: usize = 500;

impl Solver<'_> {
    /// The members of the span of `basis` that conditions at infinity and at the `cancelling` polynomials single out.
    /// The degrees in the basis ascend.
    pub(super) fn special_members(
        &self,
        basis: Vec<Poly>,
        cancelling: &[Poly],
    ) -> Result<Vec<Poly>, Error> {
        // A root at 0 does not lower the degree, but it tends to shorten the integers.
        let variable = Poly::linear(1, 0);
        let points: Vec<&Poly> =
            cancelling.iter().filter(|&poly| *poly != variable).chain([&variable]).collect();
        let mut members = Vec::new();
        // Each subspace has its conditions in the order of the points, so that it is met once.
        let mut pending: Vec<(Vec<Poly>, usize)> =
            (1..=basis.len()).rev().map(|size| (basis[..size].to_vec(), 0)).collect();
        for _ in 0..MOST_SUBSPACES {
            self.proceed()?;
            let Some((mut subspace, first_point)) = pending.pop() else { break };
            if subspace.len() > 1 {
                let later = points.iter().enumerate().skip(first_point);
                pending.extend(
                    later.map(|(index, point)| (self.with_further_root(&subspace, point), index)),
                );
            } else {
                members.extend(subspace.pop().filter(|member| !members.contains(member)));
            }
        }
        Ok(members)
    }

    /// A basis of the members that `factor` divides more often than it divides all of them.
    fn with_further_root(&self, basis: &[Poly], factor: &Poly) -> Vec<Poly> {
        let shared =
            factor.power(basis.iter().map(|poly| poly.multiplicity(factor)).min().unwrap_or(0));
        let field = NumberField { solver: self, modulus: factor.clone() };
        let mapped = |poly: &Poly| {
            let value =
                field.value(&poly.exact_quotient(&shared).expect("the least power divides"));
            Mapped { vector: poly.scaled(&value.denominator), image: value.numerator }
        };
        let kernel =
            echelon(basis.iter().map(mapped)).into_iter().filter(|row| row.image.is_zero());
        kernel.map(|row| row.vector.primitive()).collect()
    }
}
