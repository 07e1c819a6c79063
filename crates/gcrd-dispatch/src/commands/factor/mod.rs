//! `gcrd factor`.

mod product;

use gcrd_solve::exact::{CommonDivisor, Exact, Factorization};
use gcrd_solve::typed::Input;
use gcrd_solve::{Answer, Note, Options, Status, exact, typed};

use super::find::{print_divisor, with_answer};
use crate::command::{Command, Count, Takes};
use crate::output::printer::Printer;
use crate::output::report::{Report, Reported};
use crate::output::view::{View, Viewer};
use crate::task::{Denominators, Task};

pub(crate) const FACTOR: Command = Command {
    name: "factor",
    about: "The irreducible factors of one exact operator, or a right factor of a rounded one",
    count: Count::One,
    takes: Takes::Operators,
    denominators: Denominators::ClearLeft,
    settings: &[&["tol", "digits", "order", "degree", "recognize", "precise", "explain"]],
    refuses: &["norm", "uncertainties", "covariance", "level"],
    in_doubles,
    exactly: Some(exactly),
    complex: None,
};

const NO_DIGITS: &str = "the coefficients were taken to be exact to double precision; if they are rounded, \
                         give the number of significant digits (--digits)";

struct Factor {
    answer: Answer,
    /// Whether the settings say how far the operator may move.
    has_tolerance: bool,
}

struct ExactFactor {
    found: Exact<CommonDivisor, Answer>,
    whole: Factorization,
}

fn options(task: &Task) -> Options {
    task.order.into_iter().fold(task.options(), Options::with_order)
}

fn in_doubles(task: &Task, inputs: &[Input]) -> Reported {
    let answer = typed::factor(inputs, &options(task))?;
    let has_tolerance = task.settings.tol.is_some() || task.settings.digits.is_some();
    Ok(Box::new(Factor { answer, has_tolerance }))
}

fn exactly(task: &Task, operators: &[exact::Operator]) -> Reported {
    let (mut found, mut whole) = typed::factor_and_factorization(&operators[0], &options(task))?;
    task.restore_denominators(found.exact.cofactors.iter_mut().map(|part| &mut part.denominator))?;
    task.restore_denominators([&mut whole.denominator])?;
    Ok(Box::new(ExactFactor { found, whole }))
}

impl Report for Factor {
    fn view(&self) -> View<'_> {
        let view = with_answer(Viewer::<CommonDivisor, _>::of_rounded(&self.answer), "factor")
            .laid_out(layout);
        let was_sought =
            self.answer.notes.iter().any(|note| matches!(note, Note::NoFactorUpToDegree(_)));
        view.with_notes((was_sought && !self.has_tolerance).then_some(NO_DIGITS).as_slice())
    }
}

impl Report for ExactFactor {
    fn view(&self) -> View<'_> {
        let view = with_answer(Viewer::of_exact(&self.found), "factor").laid_out(|printer| {
            if self.found.status != Status::Irreducible {
                layout(printer);
            }
            product::print(&self.whole, printer);
        });
        view.with_json("factorization", product::to_json(&self.whole))
            .with_notes(&product::notes(&self.whole))
    }
}

fn layout(printer: &mut Printer<'_>) {
    let (view, order) = (printer.view, printer.size("order"));
    if view.status() != Some(Status::Found) {
        let of_order =
            printer.task.order.map(|order| format!(" of order {order}")).unwrap_or_default();
        let (tolerance, norm) = (view.number("tol").unwrap_or(0.0), view.norm().name());
        let missing = match view.is_exact() {
            true => {
                let up_to =
                    printer.task.settings.degree.map(|degree| format!(" up to degree {degree}"));
                format!("rational right factor{of_order}{} was found", up_to.unwrap_or_default())
            }
            false => format!("right factor{of_order} was found within {tolerance:e} ({norm} norm)"),
        };
        return printer.line(format!("Undecided: no {missing}, and none was excluded."));
    }
    print_divisor(printer, "Right factor", "factor", true);
    let ((is_exact, residual), factor) =
        (printer.check(), format!("right factor of order {order}"));
    printer.line(match (view.is_exact(), is_exact) {
(true, _) => format!("Proved: the operator has this {factor}, in exact arithmetic."),
(_, false) => format!("Checked: the nearby operator has this {factor} to rounding (residual {residual:.1e})."),
_ if printer.is_precise() => format!("Proved: the nearby operator has this {factor} exactly."),
_ => format!("Proved: an operator within the tolerance has a {factor} exactly; --precise prints both."),
});
    printer.recognition_claim("factor");
}
