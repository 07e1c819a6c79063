//! The meaning of keywords with arguments, and of rows of coefficients.

use dashu_ratio::RBig;

use super::fraction::Fraction;
use super::numbers::power_of_ten;
use super::{Evaluator, Value, limit};
use crate::ErrorKind::{OutsideDomain, Syntax};
use crate::error::{Fault, quoted};
use crate::gaussian::Gaussian;
use crate::grammar::{Form, Node};
use crate::token::Kind;

const FLOAT: &str =
    "has Float(m, e), which was read as Maple's m*10^e, not as SymPy's m to e digits";

impl Evaluator<'_> {
    pub(super) fn call(
        &self,
        name: &str,
        arguments: &[Node<'_>],
        at: usize,
    ) -> Result<Value, Fault> {
        let operator = match (name, arguments) {
            ("diff" | "Diff" | "Derivative", [function, variables @ ..]) => {
                return self.differentiate(
                    function,
                    if variables.is_empty() { 1 } else { self.count(variables)? },
                );
            }
            ("Eq", [left, right]) => return self.sum([(false, left), (true, right)].into_iter()),
            ("OrePoly", _) => {
                self.combination(arguments, |i| (i, 0), |node| self.function(node))?
            }
            ("binomial" | "Binomial", [upper, lower]) => self.binomial(upper, lower)?,
            ("Rational" | "QQ", [above, below]) => {
                let inverse = self.inverse(&Fraction::number(self.number(below)?), below.at)?;
                inverse
                    .times(&Fraction::number(self.number(above)?), self.work)
                    .map_err(limit(at))?
            }
            ("Complex", [re, im]) if self.rules.allows_complex => {
                Fraction::number(Gaussian::new(self.number(re)?, self.number(im)?))
            }
            // Maple's mantissa is an integer, so after a decimal comes SymPy's number of digits.
            ("Float", [number, _]) if is_decimal(number) => Fraction::number(self.number(number)?),
            ("Float", [mantissa, exponent]) => {
                let exponent = self.integer(exponent, "an exponent")?;
                if exponent > 0 {
                    self.remark(FLOAT);
                }
                Fraction::number(self.number(mantissa)? * power_of_ten(exponent))
            }
            ("Float" | "Rational" | "QQ" | "ZZ", [number]) => {
                Fraction::number(self.number(number)?)
            }
            _ => return Err(Syntax.at(at, format!("{} has the wrong arguments", quoted(name)))),
        };
        Ok(operator.into())
    }

    /// The product of (`upper` − k)/(k + 1), for k below the number `lower`.
    fn binomial(&self, upper: &Node<'_>, lower: &Node<'_>) -> Result<Fraction, Fault> {
        let count = self.integer(lower, "the second argument of binomial")?;
        let (function, constant) = (self.function(upper)?, |number: RBig| Fraction::number(number));
        let times_factor = |product: Fraction, k: i32| {
            let factor = function.clone().plus(constant((-k).into()), self.work)?;
            constant(RBig::ONE / RBig::from(k + 1))
                .times(&factor, self.work)?
                .times(&product, self.work)
        };
        (0..count)
            .try_fold(constant(u8::from(count >= 0).into()), times_factor)
            .map_err(limit(upper.at))
    }

    /// The order that `x, x`, `x, 2`, `(x, 2)` or `{x, 2}` stands for.
    fn count(&self, variables: &[Node<'_>]) -> Result<u32, Fault> {
        let (mut order, mut after_variable) = (0_u32, false);
        for node in variables {
            order = match &node.form {
                Form::Leaf(Kind::Variable) => order.saturating_add(1),
                Form::Bracket(_, inner) => order.saturating_add(self.count(inner)?),
                _ if after_variable => {
                    let times = u32::try_from(self.integer(node, "the order of a derivative")?);
                    (order - 1).saturating_add(times.map_err(|_| {
                        OutsideDomain.at(node.at, "the order of a derivative is negative")
                    })?)
                }
                _ => return Err(Syntax.at(node.at, "expected the variable")),
            };
            after_variable = matches!(node.form, Form::Leaf(Kind::Variable));
        }
        Ok(order)
    }

    pub(super) fn function(&self, node: &Node<'_>) -> Result<Fraction, Fault> {
        let value =
            Some(self.value(node)?).filter(|value| !value.applied && value.operator.is_function());
        value
            .map(|value| value.operator)
            .ok_or_else(|| Syntax.at(node.at, "expected a function of the variable"))
    }

    pub(super) fn rows(&self, node: &Node<'_>) -> Result<Fraction, Fault> {
        let number = |node: &Node<'_>| Ok(Fraction::number(self.complex_number(node)?));
        let polynomial = |row: &Node<'_>| self.combination(items(row)?, |j| (0, j), number);
        self.combination(items(node)?, |i| (i, 0), polynomial)
    }

    /// Σ `item(nodes[k])`·monomial, with the monomial's (order, degree) from `powers(k)`.
    fn combination(
        &self,
        nodes: &[Node<'_>],
        powers: fn(u32) -> (u32, u32),
        item: impl Fn(&Node<'_>) -> Result<Fraction, Fault>,
    ) -> Result<Fraction, Fault> {
        nodes.iter().zip(0..).try_fold(Fraction::default(), |sum, (node, index)| {
            let (order, degree) = powers(index);
            let term = item(node)?.times(&Fraction::monomial(RBig::ONE, order, degree), self.work);
            term.and_then(|term| sum.plus(term, self.work)).map_err(limit(node.at))
        })
    }
}

fn is_decimal(node: &Node<'_>) -> bool {
    match &node.form {
        Form::Leaf(Kind::Number(digits, exponent)) => digits.contains('.') || !exponent.is_empty(),
        Form::Sum(terms) => terms.iter().any(|term| is_decimal(&term.1)),
        _ => false,
    }
}

fn items<'n>(node: &'n Node<'n>) -> Result<&'n [Node<'n>], Fault> {
    if let Form::Bracket('[', items) = &node.form {
        Ok(items)
    } else {
        Err(Syntax.at(node.at, "expected a list in square brackets"))
    }
}
