//! Operators that are polynomials in one commuting symbol: D or S where the coefficients are constant, and θ = t·D in
//! Euler's equation. They factor as those polynomials do.

use super::simplest;
use crate::integer::{EulerForm, Poly, Rows};
use crate::{Algebra, Error, Solver};

impl Solver<'_> {
    /// The simplest irreducible right factor, if `operator` is a reducible polynomial in D, S or θ.
    pub(super) fn commuting_factor(&self, operator: &Rows) -> Result<Option<Rows>, Error> {
        let proper_factors = |poly: &Poly| -> Result<Vec<Poly>, Error> {
            let factors = self.irreducible_factors(poly)?.into_iter().map(|factor| factor.poly);
            Ok(factors.filter(|factor| factor.degree() < poly.degree()).collect())
        };
        let mut factors = Vec::new();
        if let [constants] = operator.transposed().polys() {
            factors.extend(
                proper_factors(constants)?
                    .into_iter()
                    .map(|factor| Rows::from(factor).transposed()),
            );
        } else if self.algebra == Algebra::Differential
            && let [in_theta] = &EulerForm::of(operator, self.watch)?.0[..]
        {
            for factor in proper_factors(in_theta)? {
                factors.push(EulerForm(vec![factor]).to_rows(self.watch)?);
            }
        }
        Ok(simplest(factors))
    }
}
