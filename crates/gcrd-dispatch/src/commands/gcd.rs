//! `gcrd gcd`.

use gcrd_solve::exact::{CommonDivisor, Exact};
use gcrd_solve::typed::Input;
use gcrd_solve::{Answer, PolynomialGcd, Precise, Step, exact, typed};
use serde_json::{Value, json};

use crate::Settings;
use crate::command::{Command, Count, DISTANCE, SEARCH, Takes};
use crate::json::forms::{
    ToJson, exact_polynomial, json_forms, long_polynomial, with_exact, with_precise, with_steps,
};
use crate::output::claims::{Claims, exact_claim};
use crate::output::printer::{Printer, over_number};
use crate::output::report::{Report, Reported, sentences};
use crate::task::{Denominators, Task};

pub(crate) const GCD: Command = Command {
    name: "gcd",
    about: "The GCD of ordinary polynomials in any variable, or of the two in one fraction",
    count: Count::TwoOrMore,
    takes: Takes::Polynomials,
    denominators: Denominators::Refuse,
    settings: &[SEARCH, DISTANCE, &["recognize", "precise", "hint", "descending", "ascending"]],
    in_doubles,
    exactly: Some(exactly),
};

fn in_doubles(task: &Task, inputs: &[Input]) -> Reported {
    if let Some(index) = inputs.iter().position(|input| input.doubles().order() > 0) {
        return Err(gcrd_solve::Error::NotAPolynomial(index + 1).into());
    }

    Ok(Box::new(typed::polynomial_gcd(inputs, &task.options())?))
}

fn exactly(task: &Task, polynomials: &[exact::Operator]) -> Reported {
    Ok(Box::new(exact::polynomial_gcd(polynomials, &task.options())?))
}

impl Report for PolynomialGcd {
    fn describe(&self, printer: &mut Printer<'_>) {
        let answer = &self.answer;
        printer.round_for(answer.norm, answer.distance);
        let (gcd, nearby, cofactors) = match printer.shown(&answer.precise) {
            Some(precise @ Precise { result, nearby, .. }) => {
                let long = printer.long(precise);
                let written = |own: &exact::Operator| long.polynomial(&own.transposed());
                let cofactors =
                    || result.cofactors.iter().map(|own| written(&own.numerator)).collect();
                let cofactors = printer.task.settings.precise.then(cofactors);
                (written(&result.divisor), nearby.iter().map(written).collect(), cofactors)
            }
            None => {
                let nearby = self.nearby.iter().map(|near| printer.polynomial(near)).collect();
                (printer.polynomial(&self.gcd), nearby, None)
            }
        };
        printer.line(format!("GCD: {gcd}"));
        if let Some(integers) = answer.recognized.as_ref().map(exact::Operator::transposed) {
            printer.line(format!("Recognized: {}", printer.writer.exact_polynomial(&integers)));
        }
        if answer.order() > 0 {
            printer.distance(answer.distance, answer.norm, answer.tolerance);
            printer.list("Nearby polynomials", nearby);
        }
        cofactors.into_iter().for_each(|own| printer.list("Cofactors", own));
        if is_quotient(printer.task) {
            let reduced = match printer.shown(&answer.precise) {
                Some(precise) => {
                    let long = printer.long(precise);
                    let each =
                        precise.result.cofactors.iter().map(|own| own.numerator.transposed());
                    let number = |c: &exact::Rational| {
                        long.polynomial(&exact::Operator::from_rows([[c.clone()]]))
                    };
                    each.map(|own| {
                        (long.polynomial(&own), own.rows().iter().flatten().map(number).collect())
                    })
                    .collect()
                }
                None => self
                    .cofactors
                    .iter()
                    .map(|own| (printer.polynomial(own), printer.coefficients(own)))
                    .collect(),
            };
            print_reduced(printer, reduced);
        }
        Claims { measure: "degree", ..Claims::of(answer) }.print(printer);
        if printer.task.settings.recognize && answer.order() > 0 && answer.recognized.is_none() {
            printer.line("No GCD with small integer coefficients was recognized.");
        }
    }

    fn notes(&self) -> Vec<String> {
        sentences(&self.answer.notes)
    }

    fn steps(&self) -> Vec<Step> {
        self.answer.steps.clone().unwrap_or_default()
    }

    fn search(&self) -> Option<&Answer> {
        Some(&self.answer)
    }
}

impl Report for Exact<CommonDivisor, PolynomialGcd> {
    fn describe(&self, printer: &mut Printer<'_>) {
        printer.line(format!("GCD: {}", printer.writer.exact_polynomial(&self.exact.divisor)));
        if is_quotient(printer.task) {
            let written = |own: &exact::Cofactor| {
                let polynomial = over_number(&own.numerator, &own.denominator);
                let each =
                    polynomial.rows().iter().flatten().map(|c| printer.writer.exact_number(c));
                (printer.writer.exact_polynomial(&polynomial), each.collect())
            };
            let reduced = self.exact.cofactors.iter().map(written).collect();
            print_reduced(printer, reduced);
        }
        printer.line(exact_claim("degree", self.exact.divisor.degree()));
    }

    fn notes(&self) -> Vec<String> {
        sentences(&self.notes)
    }

    fn search(&self) -> Option<&Answer> {
        self.rounded.as_ref().map(|rounded| &rounded.answer)
    }
}

/// Whether the input is a transfer function: one fraction, or two lists.
fn is_quotient(task: &Task) -> bool {
    task.is_fraction
        || task.operands.len() == 2 && (task.settings.descending || task.settings.ascending)
}

/// The cofactors, each as a polynomial and as its ascending coefficients. Lists in give lists out.
fn print_reduced(printer: &mut Printer<'_>, cofactors: Vec<(String, Vec<String>)>) {
    let Settings { descending, ascending, .. } = printer.task.settings;
    for (part, (polynomial, mut coefficients)) in
        ["numerator", "denominator"].into_iter().zip(cofactors)
    {
        if descending {
            coefficients.reverse();
        }
        let shown = if descending || ascending {
            format!("[{}]", coefficients.join(", "))
        } else {
            polynomial
        };
        printer.line(format!("Reduced {part}: {shown}"));
    }
}

fn long_fields(Precise { result, nearby, .. }: &Precise) -> Value {
    let listed = |own: &exact::Operator| long_polynomial(&own.transposed());
    json!({
        "gcd": listed(&result.divisor),
        "nearby": nearby.iter().map(listed).collect::<Value>(),
        "cofactors": result.cofactors.iter().map(|own| listed(&own.numerator)).collect::<Value>(),
    })
}

json_forms! {
    PolynomialGcd: found => with_precise(&found.answer.precise, long_fields, with_steps(&found.answer.steps, json!({
        "status": found.answer.status.name(),
        "degree": found.gcd.degree(),
        "gcd": found.gcd.to_json(),
        "nearby": found.nearby.to_json(),
        "cofactors": found.cofactors.to_json(),
        "distance": found.answer.distance,
        "residual": found.answer.residual,
        "condition": found.answer.condition,
        "next_order_bound": found.answer.next_order_bound,
        "norm": found.answer.norm.name(),
        "tol": found.answer.tolerance,
        "recognized": found.answer.recognized.as_ref().map(|own| exact_polynomial(&own.transposed())),
        "notes": found.answer.notes.to_json(),
    })));
    Exact<CommonDivisor, PolynomialGcd>: found => {
        let each = |part: fn(&exact::Cofactor) -> Value| found.exact.cofactors.iter().map(part).collect::<Value>();
        let exact = json!({
            "gcd": exact_polynomial(&found.exact.divisor),
            "cofactors": each(|cofactor| exact_polynomial(&cofactor.numerator)),
            "denominators": each(|cofactor| exact_polynomial(&cofactor.denominator)[0].take()),
        });
        let fields = "gcd nearby cofactors distance residual condition next_order_bound norm tol recognized";
        with_exact(found, ("degree", found.exact.divisor.degree()), fields, exact)
    };
}
