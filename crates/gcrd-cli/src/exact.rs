//! The commands for exact data. Text gives integers, and no rounded number but a bound.

use gcrd::exact::{self, Cofactor, CommonDivisor, Operator};
use gcrd::json::ToJson;
use gcrd::{Algebra, Options};

use crate::arguments::Plain;
use crate::failure::{Failure, tell};
use crate::input::counted;
use crate::printer::{Printer, print};

type Done = Result<(), Failure>;

pub(crate) fn show(plain: &Plain) -> Done {
    let data = plain.input.read()?;
    data.tell_of_functions();
    let printer = Printer::new(&plain.output, &data.document);
    if printer.json && data.document.algebra() == Algebra::Shift {
        tell("note", &"rows do not say that they are recurrences; read them with --algebra shift");
    }
    let Some(operators) = data.exact() else {
        return print(&printer.writer.operators(data.floats()?));
    };
    // Programs that read these rows count on numbers, and JSON has none for a fraction.
    let mut numbers = operators.iter().flat_map(Operator::rows).flatten();
    if printer.json
        && !plain.input.exact
        && numbers.any(|c| !c.denominator().is_one())
        && let Ok(floats) = data.floats()
    {
        tell("note", &"fractions were rounded; --exact writes them as strings");
        return print(&printer.writer.operators(floats));
    }
    print(&printer.writer.exact_operators(operators))
}

pub(crate) fn product(printer: Printer<'_>, factors: &[Operator], options: &Options) -> Done {
    let found = exact::product(factors, options)?;
    printer.finish(|| found.to_json(), |printer| operator(printer, "Product", &found.exact))
}

pub(crate) fn adjoint(printer: Printer<'_>, operators: &[Operator], options: &Options) -> Done {
    let [given] = counted(operators)?;
    let found = exact::adjoint(given, options)?;
    printer.finish(|| found.to_json(), |printer| operator(printer, "Adjoint", &found.exact))
}

pub(crate) fn lclm(printer: Printer<'_>, operators: &[Operator], options: &Options) -> Done {
    let [f, g] = counted(operators)?;
    let found = exact::lclm(f, g, options)?;
    printer.finish(
        || found.to_json(),
        |printer| {
            operator(printer, "LCLM", &found.exact.multiple);
            left_cofactors(printer, &found.exact.cofactors);
            printer.line("Proved: this is the least common left multiple, in exact arithmetic.");
        },
    )
}

pub(crate) fn bezout(printer: Printer<'_>, operators: &[Operator], options: &Options) -> Done {
    let [f, g] = counted(operators)?;
    let found = exact::bezout(f, g, options)?;
    printer.finish(
        || found.to_json(),
        |printer| {
            let (writer, exact) = (&printer.writer, &found.exact);
            let parts = vec![
                format!("a = {}", writer.exact_operator(&exact.multipliers[0])),
                format!("b = {}", writer.exact_operator(&exact.multipliers[1])),
                format!("c = {}", writer.exact_polynomial(&exact.scale)),
            ];
            printer.list("a*f + b*g = c*GCRD, with", parts);
            gcrd(printer, &exact.gcrd);
        },
    )
}

pub(crate) fn gcld(printer: Printer<'_>, operators: &[Operator], options: &Options) -> Done {
    let found = exact::gcld(operators, options)?;
    printer.finish(
        || found.to_json(),
        |printer| {
            let CommonDivisor { divisor, cofactors, .. } = &found.exact;
            operator(printer, "GCLD", divisor);
            if divisor.order() > 0 {
                let quotient = |above, below| format!("({above}) * (1/({below}))");
                printer.list("Right factors", fractions(printer, cofactors, quotient));
            }
            claim(printer, "order", divisor.order());
        },
    )
}

pub(crate) fn primitive(printer: Printer<'_>, operators: &[Operator], options: &Options) -> Done {
    let [given] = counted(operators)?;
    let found = exact::primitive(given, options)?;
    printer.finish(
        || found.to_json(),
        |printer| {
            operator(printer, "Primitive part", &found.exact.divisor);
            let content = over_number(&found.exact.cofactors[0]);
            printer.line(format!("Content: {}", printer.writer.exact_polynomial(&content)));
            printer.line("Proved: this is all the content, in exact arithmetic.");
        },
    )
}

pub(crate) fn gcd(printer: Printer<'_>, polynomials: &[Operator], options: &Options) -> Done {
    let found = exact::polynomial_gcd(polynomials, options)?;
    printer.finish(
        || found.to_json(),
        |printer| {
            printer.line(format!("GCD: {}", printer.writer.exact_polynomial(&found.exact.divisor)));
            claim(printer, "degree", found.exact.divisor.degree());
        },
    )
}

/// The GCRD, its cofactors and what was proved.
pub(crate) fn gcrd(printer: &mut Printer<'_>, found: &CommonDivisor) {
    if found.divisor.order() == 0 {
        printer.line("GCRD: 1");
    } else {
        operator(printer, "GCRD", &found.divisor);
        left_cofactors(printer, &found.cofactors);
    }
    claim(printer, "order", found.divisor.order());
}

fn claim(printer: &mut Printer<'_>, measure: &str, size: usize) {
    printer.line(match size {
        0 => "Proved: there is no common factor, in exact arithmetic.".to_owned(),
        _ => format!("Proved: the inputs share this factor of {measure} {size} and none higher, in exact arithmetic."),
    });
}

pub(crate) fn operator(printer: &mut Printer<'_>, name: &str, operator: &Operator) {
    printer.line(format!("{name}: {}", printer.writer.exact_operator(operator)));
}

fn left_cofactors(printer: &mut Printer<'_>, cofactors: &[Cofactor]) {
    let quotient = |above, below| format!("1/({below}) * ({above})");
    printer.list("Cofactors", fractions(printer, cofactors, quotient));
}

fn fractions(
    printer: &Printer<'_>,
    cofactors: &[Cofactor],
    quotient: impl Fn(String, String) -> String,
) -> Vec<String> {
    let writer = &printer.writer;
    let written = |cofactor: &Cofactor| match cofactor.denominator.degree() {
        0 => writer.exact_operator(&over_number(cofactor)),
        _ => quotient(
            writer.exact_operator(&cofactor.numerator),
            writer.exact_polynomial(&cofactor.denominator),
        ),
    };
    cofactors.iter().map(written).collect()
}

/// A cofactor whose denominator is a number.
fn over_number(cofactor: &Cofactor) -> Operator {
    cofactor.numerator.scaled(&(exact::Rational::ONE / &cofactor.denominator.rows()[0][0]))
}
