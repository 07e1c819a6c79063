//! The GCD of polynomials over the integers, by Euclid's algorithm modulo primes in O(d²) each.
//!
//! A prime that leaves one polynomial's degree as it is can only raise that of the GCD. So a
//! candidate of that degree which divides them all is the GCD.

use crate::integer::{Poly, Rows};
use crate::kernel::euclid::gcd;
use crate::kernel::field::Field;
use crate::modular::bound::Minors;
use crate::modular::lifting::Image;
use crate::modular::reconstruction::Vector;
use crate::{Error, Solver};

/// Polynomials as `content`·`parts[k]`, where the parts share nothing, not even an integer.
pub(crate) struct Split {
    /// The GCD, with a positive highest coefficient.
    pub(crate) content: Poly,
    pub(crate) parts: Vec<Poly>,
}

impl Solver<'_> {
    /// Splits the GCD off `polys`, of which at least one must not be zero.
    pub(crate) fn split_content(&self, polys: &[Poly]) -> Result<Split, Error> {
        let integer = Poly::integer_content(polys, self.watch)?;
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
        if shortest.degree() == 0 {
            return Ok(split(&Poly::constant(1))?.expect("the integer content divides"));
        }
        let tops = Poly::new(
            polys.iter().filter_map(|poly| poly.coefficients().last().cloned()).collect(),
        );
        let top = Poly::integer_content([&tops], self.watch)?;
        let image = |solver: &Solver<'_>, field: &Field| {
            let mut common = field.residues(shortest.coefficients());
            if !common[shortest.degree()].is_unit() {
                return Ok(None);
            }
            for poly in polys {
                solver.proceed()?;
                if common.len() > 1 {
                    let Some(next) = gcd(field, field.residues(poly.coefficients()), common) else {
                        return Ok(None);
                    };
                    common = next;
                }
            }
            let shared = common.len() - 1;
            let vector =
                Vector::new(field, vec![common]).and_then(|vector| vector.with_top(field, &top));
            Ok(vector.map(|vector| Image { vectors: vec![vector], shared }))
        };
        self.lift(Minors::of_row(polys), image, |candidate| split(&candidate.vectors[0][0]))
    }

    /// The operator without content and with a positive highest term, and what it was divided by.
    pub(crate) fn primitive_part(&self, operator: &Rows) -> Result<(Rows, Poly), Error> {
        let Split { content, parts } = self.split_content(operator.polys())?;
        let part = Rows::new(parts);
        Ok(if part.is_negative() { (part.negated(), content.negated()) } else { (part, content) })
    }

    /// The operators and the polynomial, without the content that they all share.
    pub(crate) fn in_lowest_terms(
        &self,
        operators: Vec<Rows>,
        polynomial: Poly,
    ) -> Result<(Vec<Rows>, Poly), Error> {
        let lengths: Vec<usize> = operators.iter().map(|operator| operator.polys().len()).collect();
        let all: Vec<Poly> =
            operators.into_iter().flat_map(Rows::into_polys).chain([polynomial]).collect();
        let mut parts = self.split_content(&all)?.parts.into_iter();
        let operators = lengths
            .into_iter()
            .map(|count| Rows::new(parts.by_ref().take(count).collect()))
            .collect();
        Ok((operators, parts.next().unwrap_or_default()))
    }
}
