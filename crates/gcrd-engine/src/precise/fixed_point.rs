//! The factors of q·f = u·h in fixed-point integers, in balanced coordinates. Their products need no
//! GCDs, which would take most of the time in fractions.
//!
//! A number x is held as ⌊x·2ᵇ⌋. One b serves all coefficients, since it covers their whole range, the accuracy and
//! guard bits.

use dashu_base::BitTest;
use gcrd_exact::long::{self, shifted, times_power_of_two};
use gcrd_exact::{self as exact, Integer};
use gcrd_limits::Clock;
use gcrd_ore::{ComplexOperator, Operator, Parts};
use gcrd_sylvester::Shape;

use super::aim::Aim;
use crate::Answer;
use crate::certify::factors::{Factors, Part};
use crate::certify::newton::Increments;
use crate::factored::{Factored, Multiple};
use crate::problem::balanced::Balanced;
use crate::problem::binary::{exponent_in, weight};
use crate::problem::{Input, Problem};

/// The bits of the smallest coefficient beyond the accuracy.
const FIXED_GUARD_BITS: i32 = 48;

/// A divisor at the scale of the start's, of which only the coefficients at the places in `open` may move.
#[derive(Clone, Copy)]
pub struct Given<'a> {
    pub(crate) divisor: &'a exact::Operator,
    pub(crate) open: &'a [(usize, usize)],
}

impl<'a> Given<'a> {
    pub(crate) fn fixed(divisor: &'a exact::Operator) -> Self {
        Self { divisor, open: &[] }
    }
}

/// An operator in integers, which stands for itself times 2^−`bits` in balanced coordinates. The
/// user's operator is 2^`exponent` times that.
struct Fixed {
    integers: exact::Operator,
    exponent: i32,
}

pub(super) struct State<'a> {
    balanced: &'a Balanced,
    bits: i32,
    factored: Factored<Fixed>,
}

impl<'a> State<'a> {
    pub(super) fn new(
        problem: &Problem,
        balanced: &'a Balanced,
        start: &Answer,
        given: Option<Given<'_>>,
        has_moved: bool,
        aim: Aim,
    ) -> Self {
        let t_exponent = balanced.t_exponent;
        let denominators: Vec<Operator> =
            start.cofactors.iter().map(|cofactor| Operator::from(&cofactor.denominator)).collect();
        let numerators = start.cofactors.iter().map(|cofactor| &cofactor.numerator);
        let all = numerators
            .chain(&denominators)
            .chain(problem.inputs.iter().map(Input::doubles))
            .chain([&start.gcrd]);
        let range = |operator: &Operator| {
            let each =
                operator.terms().map(|(i, j, c)| c.abs().log2() as i32 + weight(i, j) * t_exponent);
            exponent_in(operator, t_exponent) - each.min().unwrap_or(0)
        };
        let bits = all.map(range).max().unwrap_or(0) - aim.working_accuracy().log2() as i32
            + FIXED_GUARD_BITS;

        let of_fractions = |operator: &exact::Operator, exponent: i32| {
            let integers = operator.map(|i, j, c| {
                shifted(c.numerator(), bits - exponent + weight(i, j) * t_exponent)
                    / c.denominator()
            });
            Fixed { integers, exponent }
        };
        let of_doubles = |operator: &Operator, exponent: i32| {
            let integers =
                to_integers(operator, |i, j| bits - exponent + weight(i, j) * t_exponent);
            Fixed { integers: integers.unwrap_or_default(), exponent }
        };
        let of_divisor = exponent_in(&start.gcrd, t_exponent);
        let part = |(index, denominator): (usize, &Operator)| {
            let (of_operand, of_below) =
                (balanced.operands[index].exponent, exponent_in(denominator, t_exponent));
            Multiple {
                nearby: match has_moved {
                    true => of_fractions(
                        &with_held(&problem.inputs[index], &long::spelled(&start.nearby[index])),
                        of_operand,
                    ),
                    false => of_fractions(&problem.inputs[index].numbers(), of_operand),
                },
                numerator: of_doubles(
                    &start.cofactors[index].numerator,
                    of_operand + of_below - of_divisor,
                ),
                denominator: of_doubles(denominator, of_below),
            }
        };
        let divisor = match given {
            Some(given) => of_fractions(given.divisor, of_divisor),
            None => of_doubles(&start.gcrd, of_divisor),
        };
        let multiples = denominators.iter().enumerate().map(part).collect();
        Self { balanced, bits, factored: Factored { divisor, multiples } }
    }

    /// The shape that holds both sides of one identity.
    fn product(&self, index: usize) -> Shape {
        let (Multiple { numerator, denominator, .. }, given) =
            (&self.factored.multiples[index], self.balanced.operands[index].shape);
        let (u, h) = (&numerator.integers, &self.factored.divisor.integers);
        Shape {
            order: given.order.max(u.order() + h.order()),
            degree: (given.degree + denominator.integers.degree()).max(u.degree() + h.degree()),
        }
    }

    pub(super) fn in_doubles(&self) -> Factors {
        let rounded = |fixed: &Fixed| long::floats(&fixed.integers, |_, _| -self.bits).into();
        let part = |(index, part): (usize, &Multiple<Fixed>)| Part {
            product: self.product(index),
            given: rounded(&part.nearby),
            change: ComplexOperator::zero(),
            numerator: rounded(&part.numerator),
            denominator: rounded(&part.denominator),
        };
        let parts = self.factored.multiples.iter().enumerate().map(part).collect();
        Factors { divisor: rounded(&self.factored.divisor), fixed: false, parts }
    }

    /// Each q·f − u·h, flattened, times the power of two that brings the largest near 1; and that power.
    pub(super) fn defects(&self, clock: &Clock) -> Option<(Vec<Vec<f64>>, i32)> {
        let (ring, divisor) = (self.balanced.ring, &self.factored.divisor.integers);
        let cost = long::product_work(self.bits as usize);
        let defect = |Multiple { nearby, numerator, denominator }: &Multiple<Fixed>| {
            let products = numerator.integers.terms().count() * divisor.terms().count();
            (!clock.is_over() && clock.begin(cost * products as f64)).then(|| {
                &ring.times(&denominator.integers, &nearby.integers)
                    - &ring.times(&numerator.integers, divisor)
            })
        };
        let defects: Vec<exact::Operator> =
            self.factored.multiples.iter().map(defect).collect::<Option<_>>()?;
        let lengths = defects
            .iter()
            .flat_map(exact::Operator::terms)
            .map(|term| term.2.numerator().bit_len());
        let largest = lengths.max().unwrap_or(0) as i32;
        let flattened = |(index, defect): (usize, &exact::Operator)| {
            self.product(index).flatten(&long::floats(defect, |_, _| -largest))
        };
        Some((defects.iter().enumerate().map(flattened).collect(), 2 * self.bits - largest))
    }

    /// Takes a `step` that is 2^`lift` times too large. Its change is for the operators as they stand,
    /// so one that is not yet accurate is left out.
    pub(super) fn add(&mut self, step: &Increments, lift: i32, with_change: bool) -> Option<()> {
        let exponent = self.bits - lift;
        let add = |fixed: &mut Fixed, increment: &ComplexOperator| {
            fixed.integers = &fixed.integers + &to_integers(increment.re(), |_, _| exponent)?;
            if fixed.integers.is_zero() { None } else { Some(()) }
        };
        add(&mut self.factored.divisor, &step.divisor)?;
        for (part, increments) in self.factored.multiples.iter_mut().zip(&step.parts) {
            add(&mut part.numerator, &increments.numerator)?;
            add(&mut part.denominator, &increments.denominator)?;
            if with_change {
                add(&mut part.nearby, &increments.change)?;
            }
        }
        Some(())
    }

    /// The user's operators, with monic denominators and the divisor at the scale of `start`.
    pub(super) fn in_decimals(
        &self,
        problem: &Problem,
        start: &Answer,
        given: Option<Given<'_>>,
        digits: u32,
    ) -> Factored<exact::Operator> {
        // Each number is a pair of an integer and a binary exponent.
        let number = |fixed: &Fixed, i: usize, j: usize| {
            let exponent = fixed.exponent - self.bits - weight(i, j) * self.balanced.t_exponent;
            (fixed.integers.coefficient(i, j).numerator().clone(), exponent)
        };
        let one = (Integer::ONE, 0);
        let scaled = |fixed: &Fixed, times: &(Integer, i32), over: &(Integer, i32)| {
            fixed.integers.map(|i, j, _| {
                let (integer, exponent) = number(fixed, i, j);
                let exponent = exponent + times.1 - over.1;
                let above = shifted(&(integer * &times.0), exponent.max(0));
                long::decimal(&above, &shifted(&over.0, (-exponent).max(0)), digits)
            })
        };
        let place = start.gcrd.terms().rfind(|term| term.2 == 1.0).filter(|_| given.is_none());
        let unit = place
            .map(|(i, j, _)| number(&self.factored.divisor, i, j))
            .filter(|unit| !unit.0.is_zero());
        let unit = unit.as_ref().unwrap_or(&one);
        let multiple = |(part, input): (&Multiple<Fixed>, &Input)| {
            let Multiple { nearby, numerator, denominator } = part;
            let top = number(denominator, 0, denominator.integers.degree());
            let nearby = with_held(input, &scaled(nearby, &one, &one));
            let numerator = scaled(numerator, unit, &top);
            Multiple { nearby, numerator, denominator: scaled(denominator, &one, &top) }
        };
        let divisor = scaled(&self.factored.divisor, &one, unit);
        let with_open = |Given { divisor: held, open }| {
            held.map(|i, j, c| {
                if open.contains(&(i, j)) { divisor.coefficient(i, j) } else { c }.clone()
            })
        };
        Factored {
            divisor: given.map(with_open).unwrap_or(divisor),
            multiples: self.factored.multiples.iter().zip(&problem.inputs).map(multiple).collect(),
        }
    }
}

/// `nearby`, with the typed numbers in the coefficients that may not move.
fn with_held(input: &Input, nearby: &exact::Operator) -> exact::Operator {
    let typed = input.numbers();
    nearby.map(|i, j, c| {
        if input.uncertainty.is_held(i, j) { typed.coefficient(i, j) } else { c }.clone()
    })
}

/// Each coefficient times 2 to the `exponent` of its place, rounded towards zero; `None` if one is
/// not finite.
fn to_integers(
    operator: &Operator,
    exponent: impl Fn(usize, usize) -> i32,
) -> Option<exact::Operator> {
    let integer = |i: usize, j: usize| {
        let c = operator.coefficient(i, j);
        let last_bit =
            if c == 0.0 { 0 } else { c.abs().log2() as i32 - f64::MANTISSA_DIGITS as i32 - 1 };
        let mantissa = times_power_of_two(c.abs(), -last_bit) as u64;
        shifted(&mantissa.into(), last_bit + exponent(i, j)) * (c.signum() as i8)
    };
    let row = |i| (0..=operator.degree()).map(move |j| integer(i, j));
    operator.is_finite().then(|| exact::Operator::from_rows((0..=operator.order()).map(row)))
}
