//! The meaning of a parsed statement, in exact arithmetic.

mod cancellation;
mod fraction;
pub(crate) mod terms;
pub(crate) mod work;

use std::cell::RefCell;

use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;
use gcrd_ore::Algebra;

use self::fraction::Fraction;
use self::work::{Exceeded, Work};
use crate::ErrorKind::{Ambiguous, Limit, OutsideDomain, Syntax};
use crate::error::{Fault, quoted};
use crate::grammar::{Form, Node};
use crate::limits::{MOST_DIGITS, MOST_POWER};
use crate::token::{Kind, Token};

const NON_LINEAR: &str = "the equation is not linear in the unknown function";
const REORDERED: &str = "has a derivation before a function, which was read as their product, as D*t is t*D + 1; if it \
     comes from a system whose symbols commute, use --commutative";
const REORDERED_SHIFT: &str = "has a shift before a function, which was read as their product, as Sn*n is (n + 1)*Sn; if \
     it comes from a system whose symbols commute, use --commutative";
const FLOAT: &str =
    "has Float(m, e), which was read as Maple's m*10^e, not as SymPy's m to e digits";

/// An operator L, or the expression L·y for the unknown function y.
#[derive(Default)]
struct Value {
    operator: Fraction,
    applied: bool,
}

/// The operators of one expression: several only for a JSON array of operators.
pub(crate) struct Evaluated {
    pub(crate) operators: Vec<Fraction>,
    /// How places that could mean two things were read.
    pub(crate) remarks: Vec<&'static str>,
}

/// With `commutative`, products leave every coefficient to the left of the derivation.
pub(crate) fn evaluate(
    tokens: &[Token<'_>],
    node: &Node<'_>,
    commutative: bool,
    work: &Work,
) -> Result<Evaluated, Fault> {
    let find = |kind| tokens.iter().find(|token| token.kind == kind);
    let is_equation =
        tokens.iter().any(|token| matches!(token.kind, Kind::Unknown | Kind::Term(_)));
    let evaluator =
        Evaluator { work, commutative: commutative && !is_equation, remarks: RefCell::default() };
    let mut operators = match (list_depth(node), &node.form) {
        (3, Form::Bracket(_, operators)) => {
            operators.iter().map(|rows| evaluator.rows(rows)).collect::<Result<_, _>>()?
        }
        (2, _) => vec![evaluator.rows(node)?],
        _ => vec![evaluator.value(node)?.operator],
    };
    if let Some(theta) = find(Kind::Theta).filter(|_| evaluator.commutative) {
        if find(Kind::Derivation).is_some() {
            return Err(Ambiguous.at(
                theta.at,
                "theta and D do not commute, so one of them cannot be an ordinary symbol",
            ));
        }
        operators[0] = operators[0].in_theta(work).map_err(limit(theta.at))?;
    }
    let mut remarks = evaluator.remarks.take();
    remarks.retain(|&remark| !(is_equation && [REORDERED, REORDERED_SHIFT].contains(&remark)));
    Ok(Evaluated { operators, remarks })
}

/// How many square brackets open at the start, around nothing else.
fn list_depth(node: &Node<'_>) -> usize {
    if let Form::Bracket('[', items) = &node.form {
        1 + items.first().map_or(0, list_depth)
    } else {
        0
    }
}

fn limit(at: usize) -> impl Fn(Exceeded) -> Fault {
    move |cause| Limit.at(at, cause)
}

struct Evaluator<'a> {
    work: &'a Work,
    /// Whether the derivation is an ordinary symbol. It then stands for Euler's operator too.
    commutative: bool,
    remarks: RefCell<Vec<&'static str>>,
}

impl Evaluator<'_> {
    fn value(&self, node: &Node<'_>) -> Result<Value, Fault> {
        match &node.form {
            Form::Leaf(Kind::Theta) if self.commutative => leaf(&Kind::Derivation, node.at),
            Form::Leaf(Kind::Index(offset)) => {
                let [index, offset] = [(RBig::ONE, 1), ((*offset).into(), 0)]
                    .map(|(c, j)| Fraction::monomial(c, 0, j));
                Ok(Value {
                    operator: index.plus(offset, self.work).map_err(limit(node.at))?,
                    applied: false,
                })
            }
            Form::Leaf(kind) => leaf(kind, node.at),
            Form::Sum(terms) => self.sum(terms.iter().map(|(negative, term)| (*negative, term))),
            Form::Product(factors) => self.product(factors),
            Form::Power(base, exponent) => self.power(base, exponent),
            Form::Primed(inner, count) => {
                self.differentiate(inner, (*count).try_into().unwrap_or(u32::MAX))
            }
            Form::Bracket(_, items) if items.len() == 1 => self.value(&items[0]),
            Form::Bracket(_, items) => Err(Ambiguous.at(
                items.get(1).map_or(node.at, |second| second.at - 1),
                "unexpected list; write a decimal comma as a point, and rows as [[…], […]]",
            )),
            Form::Call(name, arguments) => self.call(name, arguments, node.at),
        }
    }

    fn sum<'n>(&self, terms: impl Iterator<Item = (bool, &'n Node<'n>)>) -> Result<Value, Fault> {
        let (mut sum, mut free_term) = (Value::default(), None);
        for (negative, term) in terms {
            let Value { operator, applied } = self.value(term)?;
            free_term = free_term.or((!applied && !operator.is_zero()).then_some(term.at));
            sum.applied |= applied;
            sum.operator = sum
                .operator
                .plus(if negative { operator.negated() } else { operator }, self.work)
                .map_err(limit(term.at))?;
        }
        match free_term {
            Some(at) if sum.applied => Err(OutsideDomain
                .at(at, "the equation is not homogeneous: this term lacks the unknown function")),
            _ => Ok(sum),
        }
    }

    fn product(&self, factors: &[(bool, Node<'_>)]) -> Result<Value, Fault> {
        let mut product = self.value(&factors[0].1)?;
        // A commutative system prints the derivation first or last, never on both sides.
        let mut ends_in_function = false;
        for (divides, node) in &factors[1..] {
            let (mut factor, refuse) =
                (self.value(node)?, |cause: &str| OutsideDomain.at(node.at, cause));
            if factor.applied && (product.applied || *divides) {
                return Err(refuse(NON_LINEAR));
            }
            if *divides {
                factor.operator = self.inverse(&factor.operator, node.at)?;
                if !(product.applied || self.commutative || product.operator.is_function())
                    && factor.operator.constant().is_none()
                {
                    return Err(Ambiguous.at(node.at, "dividing an operator by a function is ambiguous; write `1/t*D` or `D*(1/t)`"));
                }
            }
            if product.applied && !factor.operator.is_function() {
                return Err(refuse(
                    "a function stands before this operator; coefficients must be polynomials or rational functions",
                ));
            }
            // A function after L·y multiplies the result, so it belongs on the left of L.
            let (left, right) =
                if product.applied { (&factor, &product) } else { (&product, &factor) };
            let operator = self.times(&left.operator, &right.operator).map_err(limit(node.at))?;
            if factor.operator.constant().is_none() {
                ends_in_function = factor.operator.is_function() && !product.operator.is_function();
            }
            product = Value { operator, applied: product.applied || factor.applied };
        }
        if ends_in_function && !self.commutative {
            self.remark(if self.work.algebra == Algebra::Shift {
                REORDERED_SHIFT
            } else {
                REORDERED
            });
        }
        Ok(product)
    }

    fn times(&self, left: &Fraction, right: &Fraction) -> Result<Fraction, Exceeded> {
        if self.commutative {
            left.times_commuting(right, self.work)
        } else {
            left.times(right, self.work)
        }
    }

    fn remark(&self, remark: &'static str) {
        let mut remarks = self.remarks.borrow_mut();
        if !remarks.contains(&remark) {
            remarks.push(remark);
        }
    }

    fn inverse(&self, divisor: &Fraction, at: usize) -> Result<Fraction, Fault> {
        if divisor.is_zero() {
            return Err(OutsideDomain.at(at, "division by zero"));
        }
        if !divisor.is_function() {
            return Err(OutsideDomain
                .at(at, format!("a {} operator has no inverse", self.work.algebra.name())));
        }
        divisor.inverse(self.work).map_err(limit(at))
    }

    fn power(&self, base: &Node<'_>, exponent: &Node<'_>) -> Result<Value, Fault> {
        let power = self.integer(exponent, "an exponent")?;
        if let (Form::Leaf(Kind::Unknown), Form::Bracket('(', _), Ok(order)) =
            (&base.form, &exponent.form, u32::try_from(power))
        {
            return self.differentiate(base, order);
        }
        let Value { operator, applied } = self.value(base)?;
        if applied && power != 1 {
            return Err(OutsideDomain.at(exponent.at, NON_LINEAR));
        }
        let operator = if power < 0 { self.inverse(&operator, base.at)? } else { operator };
        Ok(Value {
            operator: operator
                .power(power.unsigned_abs(), self.work, |a, b| self.times(a, b))
                .map_err(limit(exponent.at))?,
            applied,
        })
    }

    fn integer(&self, node: &Node<'_>, role: &str) -> Result<i32, Fault> {
        let value = self.number(node).ok().filter(|value| value.denominator().is_one());
        let value =
            value.ok_or_else(|| OutsideDomain.at(node.at, format!("{role} must be an integer")))?;
        let small = i32::try_from(value.numerator())
            .ok()
            .filter(|value| value.unsigned_abs() <= MOST_POWER);
        small.ok_or_else(|| Limit.at(node.at, format!("{role} is above the limit of {MOST_POWER}")))
    }

    fn number(&self, node: &Node<'_>) -> Result<RBig, Fault> {
        let value = self.value(node)?;
        value
            .operator
            .constant()
            .filter(|_| !value.applied)
            .ok_or_else(|| Syntax.at(node.at, "expected a number"))
    }

    fn differentiate(&self, node: &Node<'_>, order: u32) -> Result<Value, Fault> {
        let Value { operator, applied } = self.value(node)?;
        if !applied && !operator.is_function() {
            return Err(Ambiguous.at(
                node.at,
                "the derivative of an operator is ambiguous; write a product with D",
            ));
        }
        let shift =
            Fraction::monomial(RBig::ONE, order.min(MOST_POWER + 1), 0).times(&operator, self.work);
        let operator = shift
            .and_then(|shift| if applied { Ok(shift) } else { shift.applied_to_one(self.work) });
        Ok(Value { operator: operator.map_err(limit(node.at))?, applied })
    }

    fn call(&self, name: &str, arguments: &[Node<'_>], at: usize) -> Result<Value, Fault> {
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
            ("Rational" | "QQ", [above, below]) => {
                let inverse =
                    self.inverse(&Fraction::monomial(self.number(below)?, 0, 0), below.at)?;
                inverse
                    .times(&Fraction::monomial(self.number(above)?, 0, 0), self.work)
                    .map_err(limit(at))?
            }
            // Maple's mantissa is an integer, so after a decimal comes SymPy's number of digits.
            ("Float", [number, _]) if is_decimal(number) => {
                Fraction::monomial(self.number(number)?, 0, 0)
            }
            ("Float", [mantissa, exponent]) => {
                let exponent = self.integer(exponent, "an exponent")?;
                if exponent > 0 {
                    self.remark(FLOAT);
                }
                Fraction::monomial(self.number(mantissa)? * power_of_ten(exponent), 0, 0)
            }
            ("Float" | "Rational" | "QQ" | "ZZ", [number]) => {
                Fraction::monomial(self.number(number)?, 0, 0)
            }
            _ => return Err(Syntax.at(at, format!("{} has the wrong arguments", quoted(name)))),
        };
        Ok(Value { operator, applied: false })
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

    fn function(&self, node: &Node<'_>) -> Result<Fraction, Fault> {
        let value =
            Some(self.value(node)?).filter(|value| !value.applied && value.operator.is_function());
        value
            .map(|value| value.operator)
            .ok_or_else(|| Syntax.at(node.at, "expected a function of the variable"))
    }

    fn rows(&self, node: &Node<'_>) -> Result<Fraction, Fault> {
        let number = |node: &Node<'_>| Ok(Fraction::monomial(self.number(node)?, 0, 0));
        self.combination(
            items(node)?,
            |i| (i, 0),
            |row| self.combination(items(row)?, |j| (0, j), number),
        )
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

fn leaf(kind: &Kind<'_>, at: usize) -> Result<Value, Fault> {
    let (coefficient, order, degree) = match kind {
        Kind::Number(digits, exponent) => (decimal(digits, exponent, at)?, 0, 0),
        Kind::Superscript(raised) => {
            let lower = |c| {
                "⁰¹²³⁴⁵⁶⁷⁸⁹⁻"
                    .chars()
                    .zip("0123456789-".chars())
                    .find(|pair| pair.0 == c)
                    .map(|pair| pair.1)
            };
            let power: Result<i64, _> =
                raised.chars().filter_map(lower).collect::<String>().parse();
            (power.map_err(|_| Syntax.at(at, "this superscript is not an integer"))?.into(), 0, 0)
        }
        Kind::Derivation => (RBig::ONE, 1, 0),
        Kind::Term(steps) => (RBig::ONE, *steps, 0),
        Kind::Theta => (RBig::ONE, 1, 1),
        Kind::Variable => (RBig::ONE, 0, 1),
        _ => (RBig::ONE, 0, 0),
    };
    Ok(Value {
        operator: Fraction::monomial(coefficient, order, degree),
        applied: matches!(kind, Kind::Unknown | Kind::Term(_)),
    })
}

fn decimal(digits: &str, exponent: &str, at: usize) -> Result<RBig, Fault> {
    if digits.len() > MOST_DIGITS {
        return Err(
            Limit.at(at, format!("this number is longer than the limit of {MOST_DIGITS} digits"))
        );
    }
    let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
    let mantissa: IBig =
        format!("{whole}{fraction}").parse().map_err(|_| Syntax.at(at, "this is not a number"))?;
    let power = if exponent.is_empty() {
        Some(0)
    } else {
        exponent.replace('−', "-").parse::<i32>().ok()
    };
    let power = power.filter(|power| power.unsigned_abs() <= 400).ok_or_else(|| {
        OutsideDomain.at(at, "this number is outside the range of double precision")
    })?;
    Ok(RBig::from(mantissa) * power_of_ten(power - fraction.len() as i32))
}

fn power_of_ten(exponent: i32) -> RBig {
    let power = UBig::from(10_u8).pow(exponent.unsigned_abs() as usize);
    if exponent < 0 { RBig::from_parts(IBig::ONE, power) } else { power.into() }
}
