//! What a command gets to work on.

use gcrd_fit::Samples;
use gcrd_limits::Deadline;
use gcrd_ore::{Algebra, ComplexOperator, Operator};
use gcrd_solve::exact::{self, Conditions, Solver};
use gcrd_solve::typed::Input;
use gcrd_solve::{Options, Proof};

use crate::input::fraction::{self, Fraction};
use crate::input::operand::Operand;
use crate::input::operands::Operands;
use crate::input::terms::Sequence;
use crate::{Error, Settings};

/// What a command does with denominators. Clearing them on one side keeps the factors on the other.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Denominators {
    ClearLeft,
    ClearRight,
    /// The command computes with the denominators, and clears those of its result.
    Keep,
    /// The command refuses all but a power of the variable, which clears a polynomial in 1/z.
    Refuse,
}

/// The operands and the settings of one call, and its clock.
pub(crate) struct Task {
    /// Under [`Denominators::ClearRight`], each denominator stands on the right.
    pub(crate) operands: Vec<Operand>,
    /// The terms of a sequence, for a command that takes those in place of operators.
    pub(crate) sequence: Option<Sequence>,
    /// The samples, for a command that takes those.
    pub(crate) samples: Samples,
    pub(crate) denominators: Denominators,
    pub(crate) algebra: Algebra,
    /// Whether some operand is complex, and so every operator of the result.
    pub(crate) is_complex: bool,
    pub(crate) variable: Option<String>,
    /// The initial values and equations that pick one solution.
    pub(crate) conditions: Conditions,
    /// Whether the operands are the numerator and the denominator of one fraction.
    pub(crate) is_fraction: bool,
    /// The setting `order`, where it speaks of the result's shape alone. It is then not among the settings.
    pub(crate) order: Option<usize>,
    /// The settings that the command accepts.
    pub(crate) settings: Settings,
    options: Options,
    range_error: Option<Error>,
    /// The deadline that all calls of the solver share.
    pub(crate) deadline: Deadline,
}

impl Task {
    /// The `deadline` may have a cancel hook. The time limit of the `settings` starts now.
    pub(crate) fn new(
        operands: Operands,
        denominators: Denominators,
        settings: Settings,
        deadline: Deadline,
    ) -> Result<Self, Error> {
        let algebra = operands.algebra();
        let mut task = Self {
            denominators,
            algebra,
            is_complex: operands.list.iter().any(Operand::is_complex),
            conditions: operands.conditions(&settings)?,
            sequence: None,
            order: None,
            is_fraction: false,
            variable: operands.variable().map(str::to_owned),
            options: settings.to_options()?.with_algebra(algebra),
            deadline: deadline.within(settings.time_limit()?),
            settings,
            range_error: operands.range_error,
            operands: operands.list,
            samples: operands.records.unwrap_or_default().samples,
        };
        match (denominators, task.operands.iter().position(Operand::has_pole_off_zero)) {
            (Denominators::Refuse, Some(index)) => return Err(Error::Denominator(index + 1)),
            (Denominators::ClearRight, _) if task.has_denominators() => {
                task.operands = task.with_solver(|solver| {
                    let each = task.operands.iter();
                    each.map(|operand| fraction::cleared_on_the_right(operand, algebra, solver))
                        .collect()
                })?;
            }
            _ => {}
        }
        for (operand, rows) in
            task.operands.iter_mut().zip(task.settings.uncertainties.iter().flatten())
        {
            operand.input =
                operand.input.clone().with_uncertainties(Some(Operator::from_rows(rows)));
        }
        Ok(task)
    }

    /// The options for the next call of the solver, with the time that is left.
    pub(crate) fn options(&self) -> Options {
        self.options.clone().with_deadline(self.deadline.clone())
    }

    /// The options that the task would have under these `settings`.
    pub(crate) fn options_for(&self, settings: &Settings) -> Result<Options, Error> {
        let options = settings.to_options()?.with_algebra(self.algebra);
        Ok(options.with_deadline(self.deadline.clone()))
    }

    /// Does exact `work` in the task's ring and on its clock.
    pub(crate) fn with_solver<T>(
        &self,
        work: impl FnOnce(Solver<'_>) -> Result<T, exact::Error>,
    ) -> Result<T, Error> {
        let is_over = || self.deadline.has_passed();
        Ok(work(Solver::new().with_algebra(self.algebra).with_cancel(&is_over))?)
    }

    /// The operators without their denominators, in fractions.
    pub(crate) fn numbers(&self) -> Vec<exact::Operator> {
        self.operands.iter().map(Operand::numbers).collect()
    }

    /// [`Task::numbers`] of a complex task.
    pub(crate) fn complex_numbers(&self) -> Vec<exact::ComplexOperator> {
        self.operands.iter().map(Operand::complex_numbers).collect()
    }

    /// The operators without their denominators, for the solver in doubles, if they and their denominators fit those.
    pub(crate) fn inputs(&self) -> Result<Vec<Input>, Error> {
        let input = |(operand, position): (&Operand, usize)| {
            let fits = operand.doubles().is_some()
                && operand.denominator.as_ref().is_none_or(|below| below.to_floats().is_some());
            let refusal = || self.range_error.clone().unwrap_or(Error::Range(position));
            fits.then(|| operand.input.clone()).ok_or_else(refusal)
        };
        self.operands.iter().zip(1..).map(input).collect()
    }

    /// The doubles of [`Task::inputs`].
    pub(crate) fn doubles(&self) -> Result<Vec<Operator>, Error> {
        Ok(self.inputs()?.iter().map(|input| input.doubles().clone()).collect())
    }

    /// [`Task::doubles`] of a complex task.
    pub(crate) fn complex_doubles(&self) -> Result<Vec<ComplexOperator>, Error> {
        Ok(self.inputs()?.iter().map(|input| input.complex_doubles().clone()).collect())
    }

    /// Has the solver prove its factor where that is cheap, if it was not asked to.
    pub(crate) fn try_proof(&mut self) {
        if !self.settings.precise {
            self.options = std::mem::take(&mut self.options).with_proof(Proof::IfCheap);
        }
    }

    pub(crate) fn has_denominators(&self) -> bool {
        self.operands.iter().any(|operand| operand.denominator.is_some())
    }

    /// The operators with their denominators.
    pub(crate) fn fractions(&self) -> Result<Vec<Fraction>, Error> {
        let fractions: Vec<Fraction> = self.operands.iter().map(Fraction::of).collect();
        match fractions.iter().position(|fraction| fraction.numerator.is_zero()) {
            Some(index) => Err(gcrd_solve::Error::ZeroOperator(index + 1).into()),
            None => Ok(fractions),
        }
    }

    /// Multiplies each of `factors` on the right by the denominator of its operand. That turns an
    /// identity of the cleared operators into one of the operators as typed.
    pub(crate) fn restore_denominators<'a>(
        &self,
        factors: impl IntoIterator<Item = &'a mut exact::Operator>,
    ) -> Result<(), Error> {
        for (factor, operand) in factors.into_iter().zip(&self.operands) {
            let restored = self.restored(std::mem::take(factor).into(), operand)?;
            *factor = restored.into_parts().0;
        }
        Ok(())
    }

    /// `factor` times the denominator of `operand`.
    pub(crate) fn restored(
        &self,
        factor: exact::ComplexOperator,
        operand: &Operand,
    ) -> Result<exact::ComplexOperator, Error> {
        match operand.denominator.clone().filter(|_| !factor.is_zero()) {
            Some(denominator) => {
                self.with_solver(|solver| solver.complex_product(&[factor, denominator]))
            }
            None => Ok(factor),
        }
    }
}
