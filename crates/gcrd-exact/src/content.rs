//! The GCD of polynomials over the integers, by Euclid's algorithm modulo primes in O(d²) each.
//!
//! A prime that leaves one polynomial's degree as it is can only raise that of the GCD. So a
//! candidate of that degree which divides them all is the GCD.

use crate::integer::Poly;
use crate::modular::field::{Field, Residues};
use crate::modular::lifting::Image;
use crate::{Error, Solver};

/// Polynomials as `content`·`parts[k]`, where the parts share nothing, not even an integer.
pub(crate) struct Split {
    /// Its highest coefficient is positive.
    pub(crate) content: Poly,
    pub(crate) parts: Vec<Poly>,
}

impl Solver<'_> {
    /// At least one of `polys` must not be zero.
    pub(crate) fn split_content(&self, polys: &[Poly]) -> Result<Split, Error> {
        let integer = Poly::integer_content(polys);
        let split = |primitive: &Poly| {
            let content = primitive.scaled(&integer);
            let divided = |poly: &Poly| match content.is_one() {
                true => Ok(Some(poly.clone())),
                false => poly.divided(&content, self.watch),
            };
            let parts: Option<Vec<Poly>> =
                polys.iter().map(divided).collect::<Result<_, Error>>()?;
            Ok(parts.map(|parts| Split { content, parts }))
        };
        let shortest = polys.iter().filter(|poly| !poly.is_zero()).min_by_key(|poly| poly.degree());
        let shortest = shortest.ok_or(Error::ZeroOperator(1))?;
        let image = |field: &Field| {
            let mut common = field.monic(field.residues(shortest.coefficients()));
            if common.len() < shortest.coefficients().len() {
                return Ok(None);
            }
            for poly in polys {
                self.proceed()?;
                if common.len() > 1 {
                    common = gcd(field, field.residues(poly.coefficients()), common);
                }
            }
            Ok(Some(Image { shared: common.len() - 1, polys: vec![common] }))
        };
        self.lift(image, |candidate| split(&candidate[0]))
    }
}

/// The monic GCD, where `divisor` is monic.
fn gcd(field: &Field, mut rest: Residues, mut divisor: Residues) -> Residues {
    while let Some((_, lower)) = divisor.split_last() {
        while rest.len() > lower.len() {
            let (top, start) = (rest.pop().unwrap_or(0), rest.len() - lower.len());
            rest[start..]
                .iter_mut()
                .zip(lower)
                .for_each(|(c, &d)| *c = field.sub(*c, field.mul(top, d)));
        }
        (rest, divisor) = (divisor, field.monic(rest));
    }
    rest
}
