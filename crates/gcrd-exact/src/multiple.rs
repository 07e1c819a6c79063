//! The LCLM and Bézout's identity of any operators, from the [relations](crate::relations) of coprime
//! pairs.
//!
//! If q·f = u·h and p·g = v·h for the GCRD h, then lclm(f, g) is lclm(u, v)·h, and a·u + b·v = c gives
//! a·q·f + b·p·g = c·h. The cofactors are often far smaller than the operators.

use crate::integer::{Quotient, Rows};
use crate::{Error, Solver, limits};

impl Solver<'_> {
    /// The LCLM without content, and its quotient by each operator, in lowest terms.
    pub(crate) fn common_multiple(
        &self,
        operators: &[Rows],
    ) -> Result<(Rows, Vec<Quotient>), Error> {
        if let [f, g] = operators {
            return self.multiple_of_two(f, g);
        }
        let mut multiple = self.primitive_part(&operators[0])?.0;
        for operator in &operators[1..] {
            multiple = self.multiple_of_two(&multiple, operator)?.0;
        }
        let quotient =
            |operator| Ok(self.quotient(&multiple, operator)?.expect("each pair was proved"));
        let quotients = operators.iter().map(quotient).collect::<Result<_, Error>>()?;
        Ok((multiple, quotients))
    }

    fn multiple_of_two(&self, f: &Rows, g: &Rows) -> Result<(Rows, Vec<Quotient>), Error> {
        limits::check_relation(f, g)?;
        let (divisor, cofactors) = self.of_pair(f, g)?;
        self.multiple_of_pair([f, g], &divisor, [&cofactors[0], &cofactors[1]])
    }

    /// The LCLM of f and g and its quotients, given their GCRD `divisor` and their `cofactors`.
    pub(crate) fn multiple_of_pair(
        &self,
        [f, g]: [&Rows; 2],
        divisor: &Rows,
        cofactors: [&Quotient; 2],
    ) -> Result<(Rows, Vec<Quotient>), Error> {
        // The elimination is cheapest with the lower order first.
        if f.order() > g.order() {
            let (multiple, mut quotients) =
                self.multiple_of_pair([g, f], divisor, [cofactors[1], cofactors[0]])?;
            quotients.reverse();
            return Ok((multiple, quotients));
        }
        if divisor.order() == 0 {
            return self.multiple_of_coprime([f, g]);
        }
        let (upper, quotients) =
            self.multiple_of_coprime([0, 1].map(|side| &cofactors[side].numerator))?;
        let (multiple, content) =
            self.primitive_part(&upper.times(divisor, self.algebra, self.watch)?)?;
        let whole = |(quotient, cofactor): (&Quotient, &Quotient)| {
            let numerator = self.after_denominator(&quotient.numerator, cofactor)?;
            let denominator = quotient.denominator.times(&content, self.watch)?;
            let (mut numerators, denominator) =
                self.in_lowest_terms(vec![numerator], denominator)?;
            Ok(Quotient { numerator: numerators.remove(0), denominator })
        };
        Ok((multiple, quotients.iter().zip(cofactors).map(whole).collect::<Result<_, Error>>()?))
    }

    /// Multipliers, and their combination of the operators, which is a polynomial times the GCRD.
    pub(crate) fn combination(&self, operators: &[Rows]) -> Result<(Vec<Rows>, Rows), Error> {
        let (mut sum, mut multipliers) = (operators[0].clone(), vec![Rows::one()]);
        for operator in &operators[1..] {
            limits::check_relation(&sum, operator)?;
            let (divisor, cofactors) = self.of_pair(&sum, operator)?;
            let (left, right) = if divisor.order() == sum.order() {
                (Rows::one(), Rows::default())
            } else if divisor.order() == operator.order() {
                sum = operator.clone();
                (Rows::default(), Rows::one())
            } else {
                let ([a, b], scale) =
                    self.combination_of_coprime([0, 1].map(|side| &cofactors[side].numerator))?;
                sum = divisor.multiplied(&scale, self.watch)?;
                (
                    self.after_denominator(&a, &cofactors[0])?,
                    self.after_denominator(&b, &cofactors[1])?,
                )
            };
            for multiplier in &mut multipliers {
                *multiplier = left.times(multiplier, self.algebra, self.watch)?;
            }
            multipliers.push(right);
        }
        Ok((multipliers, sum))
    }

    /// Turns a multiplier a of the cofactor u in q·f = u·h into the multiplier a·q of f.
    fn after_denominator(&self, multiplier: &Rows, cofactor: &Quotient) -> Result<Rows, Error> {
        multiplier.times(&cofactor.denominator.clone().into(), self.algebra, self.watch)
    }
}
