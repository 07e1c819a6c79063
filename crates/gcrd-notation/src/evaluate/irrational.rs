//! Square roots and π. They are rounded far below the digits in use, so that their error is
//! negligible beside that of the data.

use dashu_ratio::RBig;

use super::cancellation::magnitude;
use super::fraction::Fraction;
use super::numbers::{self, power_of_ten};
use super::{Evaluator, limit};
use crate::ErrorKind::OutsideDomain;
use crate::error::Fault;
use crate::gaussian::Gaussian;
use crate::grammar::Node;

const ROOT_GUARD_DIGITS: u32 = 24;

impl Evaluator<'_> {
    /// The digits in use, which are at least those of a double.
    fn digits(&self) -> u32 {
        self.rules.digits.max(f64::DIGITS + 1)
    }

    pub(super) fn pi(&self, at: usize) -> Result<Fraction, Fault> {
        self.has_irrationals.set(true);
        let digits = self.digits() + ROOT_GUARD_DIGITS;
        self.work.spend(digits.into()).map_err(limit(at))?;
        Ok(Fraction::number(numbers::pi(digits as usize)))
    }

    pub(super) fn square_root(&self, node: &Node<'_>) -> Result<Fraction, Fault> {
        let value = self.value(node)?;
        let refuse = |cause| OutsideDomain.at(node.at, cause);
        let number = value.operator.constant().filter(|_| !value.applied).ok_or_else(|| {
            refuse("only a number may stand under a root: coefficients must be rational functions")
        })?;
        let number = number
            .into_real()
            .ok_or_else(|| refuse("only a real number may stand under a root"))?;
        let is_negative = number < RBig::ZERO;
        if is_negative && !self.rules.allows_complex {
            return Err(refuse("the square root of a negative number is not real"));
        }
        let (root, is_exact) =
            numbers::square_root(&number, (self.digits() + ROOT_GUARD_DIGITS) as usize);
        self.work.pay(&root).map_err(limit(node.at))?;
        self.has_irrationals.set(self.has_irrationals.get() || !is_exact);
        Ok(Fraction::number(if is_negative {
            Gaussian::new(RBig::ZERO, root)
        } else {
            root.into()
        }))
    }

    /// Removes the coefficients that are rounding errors alone, as that of √2·√2 − 2.
    pub(super) fn remove_rounding_errors(&self, operator: &mut Fraction) {
        let scale = power_of_ten((self.digits() + ROOT_GUARD_DIGITS / 2) as i32);
        let terms = &mut operator.numerator;
        let is_kept = |powers: &_, c: &mut Gaussian| {
            let Some(&cancelled) = terms.excess.0.get(powers) else { return true };
            let kept = |part: &RBig| {
                if magnitude(&(part * &scale)) > cancelled { part.clone() } else { RBig::ZERO }
            };
            *c = Gaussian::new(kept(c.re()), kept(c.im()));
            !c.is_zero()
        };
        terms.values.retain(is_kept);
    }
}
