//! The meaning of a parsed statement, in exact arithmetic.

mod calls;
mod cancellation;
pub(crate) mod fraction;
pub(crate) mod inhomogeneous;
mod irrational;
pub(crate) mod numbers;
mod quotient;
pub(crate) mod terms;
pub(crate) mod work;

use std::cell::{Cell, RefCell};

use dashu_ratio::RBig;
use gcrd_ore::Algebra;

use self::fraction::Fraction;
use self::inhomogeneous::Inhomogeneous;
use self::numbers::decimal;
use self::work::{Exceeded, Work};
use crate::ErrorKind::{Ambiguous, Limit, OutsideDomain, Syntax};
use crate::error::Fault;
use crate::gaussian::Gaussian;
use crate::grammar::{Form, Node};
use crate::limits::MOST_POWER;
use crate::token::{Kind, Token};

const NON_LINEAR: &str = "the equation is not linear in the unknown function";
const REORDERED: &str = "has a derivation before a function, which was read as their product, as D*t is t*D + 1; if it \
     comes from a system whose symbols commute, use --commutative";
const REORDERED_SHIFT: &str = "has a shift before a function, which was read as their product, \
    as Sn*n is (n + 1)*Sn; if it comes from a system whose symbols commute, use --commutative";
const HOMOGENIZED: &str = "was not homogeneous, and was read as the equation of one order more that all its \
     solutions satisfy";

/// An operator L, or the expression L·y + f for the unknown function y.
#[derive(Default)]
struct Value {
    operator: Fraction,
    applied: bool,
    /// The function f, and where it first stands.
    free: Fraction,
    free_at: usize,
}

impl From<Fraction> for Value {
    fn from(operator: Fraction) -> Self {
        Self { operator, ..Self::default() }
    }
}

/// The operators of one expression: several for a JSON array of operators, and for a split fraction.
pub(crate) struct Evaluated {
    pub(crate) operators: Vec<Fraction>,
    /// Notes on how ambiguous places were read.
    pub(crate) remarks: Vec<&'static str>,
    pub(crate) has_irrationals: bool,
    /// The equation as it was typed, if it was made homogeneous.
    pub(crate) inhomogeneous: Option<Inhomogeneous>,
}

/// The caller's choices.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Rules {
    /// Whether products leave every coefficient to the left of the derivation, as an ordinary symbol. That symbol
    /// then stands for Euler's operator too.
    pub(crate) commutative: bool,
    /// The significant digits of the data.
    pub(crate) digits: u32,
    pub(crate) homogenize: bool,
    pub(crate) allows_complex: bool,
    /// Whether an expression stands for two polynomials, its numerator and its denominator.
    pub(crate) splits_fraction: bool,
}

pub(crate) fn evaluate(
    tokens: &[Token<'_>],
    node: &Node<'_>,
    rules: Rules,
    work: &Work,
) -> Result<Evaluated, Fault> {
    let find = |kind| tokens.iter().find(|token| token.kind == kind);
    let is_equation = tokens.iter().any(|token| token.kind.is_unknown());
    let rules = Rules { commutative: rules.commutative && !is_equation, ..rules };
    let is_bare_variable = |index: usize| {
        tokens[index].kind == Kind::Variable
            && !tokens.get(index + 1).is_some_and(|next| next.is("(["))
    };
    let has_indeterminate = tokens.iter().any(|token| token.kind.is_indeterminate());
    let evaluator = Evaluator {
        work,
        rules,
        has_indeterminate,
        has_bare_variable: (0..tokens.len()).any(is_bare_variable),
        remarks: RefCell::default(),
        has_irrationals: Cell::new(false),
    };
    let mut inhomogeneous = None;
    let mut operators = match (list_depth(node), &node.form) {
        _ if rules.splits_fraction => evaluator.numerator_and_denominator(node)?,
        (3, Form::Bracket(_, operators)) => {
            operators.iter().map(|rows| evaluator.rows(rows)).collect::<Result<_, _>>()?
        }
        (2, _) => vec![evaluator.rows(node)?],
        _ => {
            let Value { operator, free, free_at, .. } = evaluator.value(node)?;
            inhomogeneous = evaluator.inhomogeneous(&operator, &free, free_at)?;
            let raised = inhomogeneous.as_ref().map(|equation| equation.homogeneous(work));
            vec![raised.unwrap_or(Ok(operator)).map_err(limit(free_at))?]
        }
    };
    if let Some(theta) = find(Kind::Theta).filter(|_| rules.commutative) {
        if find(Kind::Derivation).is_some() {
            return Err(Ambiguous.at(
                theta.at,
                "theta and D do not commute, so one of them cannot be an ordinary symbol",
            ));
        }
        operators[0] = operators[0].in_theta(work).map_err(limit(theta.at))?;
    }
    let has_irrationals = evaluator.has_irrationals.get();
    if has_irrationals {
        operators.iter_mut().for_each(|operator| evaluator.remove_rounding_errors(operator));
    }
    let mut remarks = evaluator.remarks.take();
    remarks.retain(|&remark| !(is_equation && [REORDERED, REORDERED_SHIFT].contains(&remark)));
    Ok(Evaluated { operators, remarks, has_irrationals, inhomogeneous })
}

/// The number of square brackets that open at the start, around nothing else.
fn list_depth(node: &Node<'_>) -> usize {
    let Form::Bracket('[', items) = &node.form else { return 0 };
    1 + items.first().map_or(0, list_depth)
}

fn limit(at: usize) -> impl Fn(Exceeded) -> Fault {
    move |cause| Limit.at(at, cause)
}

struct Evaluator<'a> {
    work: &'a Work,
    rules: Rules,
    /// Whether the statement has a variable, a derivation or an unknown, and so is no list of numbers.
    has_indeterminate: bool,
    /// Whether the variable stands somewhere without a bracket after it, and so is no function.
    has_bare_variable: bool,
    has_irrationals: Cell<bool>,
    remarks: RefCell<Vec<&'static str>>,
}

impl Evaluator<'_> {
    fn value(&self, node: &Node<'_>) -> Result<Value, Fault> {
        match &node.form {
            Form::Leaf(Kind::Theta) if self.rules.commutative => leaf(&Kind::Derivation, node.at),
            Form::Leaf(Kind::Index(offset)) => {
                let [index, offset] = [(RBig::ONE, 1), ((*offset).into(), 0)]
                    .map(|(c, j)| Fraction::monomial(c, 0, j));
                Ok(index.plus(offset, self.work).map_err(limit(node.at))?.into())
            }
            Form::Leaf(Kind::Constant(constant)) => {
                self.has_irrationals.set(self.has_irrationals.get() || constant.has_irrationals);
                Ok(Fraction::number(constant.value.clone()).into())
            }
            Form::Leaf(Kind::Pi) => self.pi(node.at).map(Value::from),
            Form::Root(radicand) => self.square_root(radicand).map(Value::from),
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
            Form::Doubtful(inner, doubt)
                if self.has_indeterminate
                    && (self.has_bare_variable || !doubt.needs_bare_variable) =>
            {
                self.remark(doubt.remark);
                self.value(inner)
            }
            Form::Doubtful(_, doubt) => Err(Ambiguous.at(node.at, doubt.cause)),
            Form::Call(name, arguments) => self.call(name, arguments, node.at),
        }
    }

    fn sum<'n>(&self, terms: impl Iterator<Item = (bool, &'n Node<'n>)>) -> Result<Value, Fault> {
        // The terms with the unknown, and those without it.
        let (mut equation, mut rest, mut first_free) =
            (Value::default(), Fraction::default(), None);
        for (negative, term) in terms {
            let value = self.value(term)?;
            let add = |sum: Fraction, part: Fraction| {
                let part = if negative { part.negated() } else { part };
                sum.plus(part, self.work).map_err(limit(term.at))
            };
            let (free, at) = if value.applied {
                equation.operator = add(equation.operator, value.operator)?;
                equation.applied = true;
                (value.free, value.free_at)
            } else {
                (value.operator, term.at)
            };
            first_free = first_free.or((!free.is_zero()).then_some(at));
            rest = add(rest, free)?;
        }
        let free_at = first_free.unwrap_or(0);
        match equation.applied {
            false => Ok(rest.into()),
            true if rest.is_function() => Ok(Value { free: rest, free_at, ..equation }),
            true => Err(OutsideDomain
                .at(free_at, "this operator is applied to no function, unlike other terms")),
        }
    }

    /// The equation L·y + f = 0, unless f is 0.
    fn inhomogeneous(
        &self,
        operator: &Fraction,
        free: &Fraction,
        at: usize,
    ) -> Result<Option<Inhomogeneous>, Fault> {
        if free.is_zero() {
            return Ok(None);
        }
        if !self.rules.homogenize {
            let cause = "the equation is not homogeneous: this term lacks the unknown function; \
                         --homogenize reads it as an equation of one order more";
            return Err(OutsideDomain.at(at, cause));
        }
        self.remark(HOMOGENIZED);
        Inhomogeneous::new(operator, free, self.work).map(Some).map_err(limit(at))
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
                if !(product.applied || self.rules.commutative || product.operator.is_function())
                    && factor.operator.constant().is_none()
                {
                    let cause = "dividing an operator by a function is ambiguous; \
                                 write `1/t*D` or `D*(1/t)`";
                    return Err(Ambiguous.at(node.at, cause));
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
            let free = match right.free.is_zero() {
                true => Fraction::default(),
                false => {
                    left.operator.applied_to(&right.free, self.work).map_err(limit(node.at))?
                }
            };
            product = Value { operator, applied: right.applied, free, free_at: right.free_at };
        }
        if ends_in_function && !self.rules.commutative {
            let is_shift = self.work.algebra == Algebra::Shift;
            self.remark(if is_shift { REORDERED_SHIFT } else { REORDERED });
        }
        Ok(product)
    }

    fn times(&self, left: &Fraction, right: &Fraction) -> Result<Fraction, Exceeded> {
        let times =
            if self.rules.commutative { Fraction::times_commuting } else { Fraction::times };
        times(left, right, self.work)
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
        let power = self.number(exponent).ok();
        // Maple prints a square root as 3^(1/2).
        if let Some(half) = power.as_ref().filter(|value| *value.denominator() == 2_u8.into()) {
            let twice =
                small_integer(Some(half.numerator().clone().into()), "an exponent", exponent.at)?;
            return self
                .raised(self.square_root(base)?, twice, base.at, exponent.at)
                .map(Value::from);
        }
        let power = small_integer(power, "an exponent", exponent.at)?;
        if let (Form::Leaf(Kind::Unknown), Form::Bracket('(', _), Ok(order)) =
            (&base.form, &exponent.form, u32::try_from(power))
        {
            return self.differentiate(base, order);
        }
        match self.value(base)? {
            value if power == 1 => Ok(value),
            value if value.applied => Err(OutsideDomain.at(exponent.at, NON_LINEAR)),
            value => self.raised(value.operator, power, base.at, exponent.at).map(Value::from),
        }
    }

    fn raised(
        &self,
        base: Fraction,
        power: i32,
        base_at: usize,
        power_at: usize,
    ) -> Result<Fraction, Fault> {
        let base = if power < 0 { self.inverse(&base, base_at)? } else { base };
        base.power(power.unsigned_abs(), self.work, |a, b| self.times(a, b))
            .map_err(limit(power_at))
    }

    fn integer(&self, node: &Node<'_>, role: &str) -> Result<i32, Fault> {
        small_integer(self.number(node).ok(), role, node.at)
    }

    fn number(&self, node: &Node<'_>) -> Result<RBig, Fault> {
        self.complex_number(node)?
            .into_real()
            .ok_or_else(|| Syntax.at(node.at, "expected a real number"))
    }

    fn complex_number(&self, node: &Node<'_>) -> Result<Gaussian, Fault> {
        let value = self.value(node)?;
        let number = value.operator.constant().filter(|_| !value.applied);
        number.ok_or_else(|| Syntax.at(node.at, "expected a number"))
    }

    fn differentiate(&self, node: &Node<'_>, order: u32) -> Result<Value, Fault> {
        let Value { operator, applied, free, free_at } = self.value(node)?;
        if !applied && !operator.is_function() {
            return Err(Ambiguous.at(
                node.at,
                "the derivative of an operator is ambiguous; write a product with D",
            ));
        }
        let derivation = Fraction::monomial(RBig::ONE, order.min(MOST_POWER + 1), 0);
        let derivative =
            |function| derivation.applied_to(function, self.work).map_err(limit(node.at));
        if !applied {
            return derivative(&operator).map(Value::from);
        }
        let operator = derivation.times(&operator, self.work).map_err(limit(node.at))?;
        Ok(Value { operator, applied, free: derivative(&free)?, free_at })
    }
}

fn small_integer(value: Option<RBig>, role: &str, at: usize) -> Result<i32, Fault> {
    let value = value.filter(|value| value.denominator().is_one());
    let value = value.ok_or_else(|| OutsideDomain.at(at, format!("{role} must be an integer")))?;
    let small =
        i32::try_from(value.numerator()).ok().filter(|small| small.unsigned_abs() <= MOST_POWER);
    small.ok_or_else(|| Limit.at(at, format!("{role} is above the limit of {MOST_POWER}")))
}

fn leaf(kind: &Kind<'_>, at: usize) -> Result<Value, Fault> {
    let (coefficient, order, degree) = match kind {
        Kind::Number(digits, exponent) => (decimal(digits, exponent, at)?, 0, 0),
        Kind::Superscript(raised) => {
            let pairs = || "⁰¹²³⁴⁵⁶⁷⁸⁹⁻".chars().zip("0123456789-".chars());
            let lower = |c| pairs().find(|(raised, _)| *raised == c).map(|(_, plain)| plain);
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
    let operator = Fraction::monomial(coefficient, order, degree);
    Ok(Value { operator, applied: kind.is_unknown(), ..Value::default() })
}
