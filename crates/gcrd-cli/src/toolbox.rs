//! The commands of the Euclidean toolbox.

use gcrd::json::ToJson;
use gcrd::{Algebra, Answer, Checked, Cofactor, LeftAnswer, Norm, Operator, Polynomial, Status};

use crate::arguments::{Plain, Task};
use crate::exact;
use crate::failure::Failure;
use crate::input::counted;
use crate::printer::{Claims, Printer};

pub(crate) fn product(plain: &Plain) -> Result<(), Failure> {
    let data = plain.input.read()?;
    if let Some(operators) = data.exact() {
        return exact::product(
            Printer::new(&plain.output, &data.document),
            operators,
            &data.options,
        );
    }
    checked(
        Printer::new(&plain.output, &data.document),
        "Product",
        &gcrd::product_with(data.floats()?, &data.options)?,
    )
}

pub(crate) fn adjoint(plain: &Plain) -> Result<(), Failure> {
    let data = plain.input.read()?;
    if let Some(operators) = data.exact() {
        return exact::adjoint(
            Printer::new(&plain.output, &data.document),
            operators,
            &data.options,
        );
    }
    let [operator] = counted(data.floats()?)?;
    checked(
        Printer::new(&plain.output, &data.document),
        "Adjoint",
        &gcrd::adjoint_with(operator, &data.options)?,
    )
}

pub(crate) fn convert(plain: &Plain) -> Result<(), Failure> {
    let data = plain.input.read()?;
    // Decimals are converted as the fractions that they spell, and rounded once.
    let [operator] = counted(data.document.exact_operators())?;
    let found = gcrd::exact::convert(operator, &data.options)?;
    let (algebra, name) = match data.document.algebra() {
        Algebra::Shift => (Algebra::Differential, "Differential operator"),
        _ => (Algebra::Shift, "Recurrence"),
    };
    let printer = Printer::new(&plain.output, &data.document).in_algebra(algebra);
    if data.is_exact {
        return printer
            .finish(|| found.to_json(), |printer| exact::operator(printer, name, &found.exact));
    }
    let rounded =
        found.rounded.filter(|_| found.notes.is_empty()).ok_or(gcrd::Error::OutOfRange)?;
    printer.finish(
        || rounded.to_json(),
        |printer| printer.line(format!("{name}: {}", printer.operator(&rounded.operator))),
    )
}

fn checked(printer: Printer<'_>, name: &str, result: &Checked) -> Result<(), Failure> {
    printer.finish(
        || result.to_json(),
        |printer| {
            printer.line(format!("{name}: {}", printer.operator(&result.operator)));
            printer.line(format!("Residual: {:.1e}", result.residual));
        },
    )
}

pub(crate) fn divide(task: &Task) -> Result<(), Failure> {
    task.refuse_goal("divide")?;
    let data = task.read()?;
    let ([dividend, divisor], printer) =
        (counted(data.floats()?)?, Printer::new(&task.output, &data.document));
    let division = gcrd::divide(dividend, divisor, &data.options)?;
    printer.finish(
        || division.to_json(),
        |printer| {
            printer.round_for(division.norm, division.distance);
            printer.line(format!("Quotient: {}", printer.cofactor(&division.quotient)));
            printer.distance(division.distance, division.norm, None);
            printer.line(format!("Nearest multiple: {}", printer.operator(&division.nearby)));
            printer.line(format!("Residual: {:.1e}", division.residual));
        },
    )
}

pub(crate) fn lclm(task: &Task) -> Result<(), Failure> {
    let data = task.read()?;
    if let Some(operators) = data.exact() {
        return exact::lclm(Printer::new(&task.output, &data.document), operators, &data.options);
    }
    let ([f, g], printer) = (counted(data.floats()?)?, Printer::new(&task.output, &data.document));
    let found = gcrd::lclm(f, g, &data.options)?;
    printer.finish(
        || found.to_json(),
        |printer| {
            printer.round_for(Norm::Coefficientwise, found.answer.distance);
            printer.line(format!("LCLM: {}", printer.operator(&found.lclm)));
            printer.list(
                "Cofactors",
                found.cofactors.iter().map(|cofactor| printer.cofactor(cofactor)).collect(),
            );
            relation(printer, found.status, found.residual, &found.answer);
        },
    )
}

pub(crate) fn bezout(task: &Task) -> Result<(), Failure> {
    let data = task.read()?;
    if let Some(operators) = data.exact() {
        return exact::bezout(Printer::new(&task.output, &data.document), operators, &data.options);
    }
    let ([f, g], printer) = (counted(data.floats()?)?, Printer::new(&task.output, &data.document));
    let found = gcrd::bezout(f, g, &data.options)?;
    printer.finish(
        || found.to_json(),
        |printer| {
            printer.round_for(Norm::Coefficientwise, found.answer.distance);
            let [a, b] =
                found.multipliers.each_ref().map(|multiplier| printer.operator(multiplier));
            printer.list(
                "a*f + b*g = c*GCRD, with",
                vec![
                    format!("a = {a}"),
                    format!("b = {b}"),
                    format!("c = {}", printer.polynomial(&found.scale)),
                ],
            );
            relation(printer, found.status, found.residual, &found.answer);
        },
    )
}

fn relation(printer: &mut Printer<'_>, status: Status, residual: f64, answer: &Answer) {
    printer.line(format!("Residual: {residual:.1e} ({})", status.name()));
    printer.answer(answer);
}

pub(crate) fn gcld(task: &Task) -> Result<(), Failure> {
    let data = task.read()?;
    if let Some(operators) = data.exact() {
        return exact::gcld(Printer::new(&task.output, &data.document), operators, &data.options);
    }
    let printer = Printer::new(&task.output, &data.document);
    let found = gcrd::gcld(data.floats()?, &data.options)?;
    let LeftAnswer {
        status, residual, next_order_bound: bound, norm, tolerance, ref notes, ..
    } = found;
    printer.finish(
        || found.to_json(),
        |printer| {
            printer.round_for(norm, found.distance);
            printer.line(format!("GCLD: {}", printer.operator(&found.gcld)));
            if status == Status::Found {
                printer.distance(found.distance, norm, tolerance);
                printer.nearby(&found.nearby);
                let right_factor =
                    |Cofactor { numerator, denominator, .. }: &Cofactor| match denominator.degree()
                    {
                        0 => printer.operator(numerator),
                        _ => format!(
                            "({}) * (1/({}))",
                            printer.operator(numerator),
                            printer.polynomial(denominator)
                        ),
                    };
                printer.list("Right factors", found.cofactors.iter().map(right_factor).collect());
            }
            printer.steps.extend(found.steps.iter().flatten().cloned());
            printer.claims(&Claims {
                status,
                size: ("order", found.gcld.order()),
                residual,
                bound,
                norm,
                tolerance,
                notes,
            });
        },
    )
}

pub(crate) fn primitive(task: &Task) -> Result<(), Failure> {
    let data = task.read()?;
    if let Some(operators) = data.exact() {
        return exact::primitive(
            Printer::new(&task.output, &data.document),
            operators,
            &data.options,
        );
    }
    let ([operator], printer) =
        (counted(data.floats()?)?, Printer::new(&task.output, &data.document));
    let found = gcrd::primitive(operator, &data.options)?;
    printer.finish(
        || found.to_json(),
        |printer| {
            printer.round_for(found.norm, found.distance);
            printer.line(format!("Primitive part: {}", printer.operator(&found.primitive)));
            printer.line(format!("Content: {}", printer.polynomial(&found.content)));
            printer.distance(found.distance, found.norm, found.tolerance);
            printer.line(format!("Residual: {:.1e} ({})", found.residual, found.status.name()));
            printer.notes.extend_from_slice(&found.notes);
            printer.steps.extend(found.steps.iter().flatten().cloned());
        },
    )
}

pub(crate) fn gcd(task: &Task) -> Result<(), Failure> {
    let data = task.read_polynomials()?;
    if data.document.denominators().iter().any(|denominator| denominator.degree() > 0) {
        return Err(Failure::Input(
            "an input has a denominator, so it is not a polynomial".to_owned(),
        ));
    }
    if let Some(operators) = data.exact() {
        return exact::gcd(Printer::new(&task.output, &data.document), operators, &data.options);
    }
    let printer = Printer::new(&task.output, &data.document);
    let polynomial = |(index, operator): (usize, &Operator)| match operator.order() {
        0 => Ok(operator.leading()),
        _ => Err(Failure::from(gcrd::Error::NotAPolynomial(index + 1))),
    };
    let polynomials: Vec<Polynomial> =
        data.floats()?.iter().enumerate().map(polynomial).collect::<Result<_, _>>()?;
    let found = gcrd::polynomial_gcd(&polynomials, &data.options)?;
    printer.finish(
        || found.to_json(),
        |printer| {
            let answer = &found.answer;
            printer.round_for(answer.norm, answer.distance);
            printer.line(format!("GCD: {}", printer.polynomial(&found.gcd)));
            if answer.order() > 0 {
                printer.distance(answer.distance, answer.norm, answer.tolerance);
                printer.list(
                    "Nearby polynomials",
                    found.nearby.iter().map(|near| printer.polynomial(near)).collect(),
                );
            }
            printer.steps.extend(answer.steps.iter().flatten().cloned());
            printer.claims(&Claims { size: ("degree", answer.order()), ..Claims::of(answer) });
        },
    )
}
