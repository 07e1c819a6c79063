//! Operators of periods, as papers print them: of low order and high degree, with long integers and
//! multiple singular points. Each is that of a series, built from the recurrence of its coefficients.

use gcrd::exact::{Operator, Rational, Solver};
use gcrd::{Algebra, Document};

/// Named operators, from the smallest up.
pub(crate) fn all() -> Vec<(&'static str, Operator)> {
    let calabi_yau = equation(&times_central_binomials(&apery(), 2));
    let lattice = |dimension| equation(&times_central_binomials(&multinomial_sums(dimension), 1));
    let sum = |f: Operator, g: Operator| Solver::new().lclm(&[f, g]).expect("small").multiple;
    vec![
        ("Calabi-Yau product", calabi_yau.clone()),
        ("binomial sum, 6 parts", equation(&multinomial_sums(6))),
        ("lattice, dimension 8", lattice(8)),
        ("lattice, dimension 12", lattice(12)),
        ("lattice 4 + Calabi-Yau", sum(lattice(4), calabi_yau)),
        ("lattice 5 + binomial sum 7", sum(lattice(5), equation(&multinomial_sums(7)))),
    ]
}

pub(crate) fn read(text: &str) -> Operator {
    let mut document = Document::exact().with_algebra(None);
    document.read_one(text).expect("an operator");
    document.exact_operators()[0].clone()
}

/// The recurrence of Σₖ C(n, k)²·C(n + k, k).
fn apery() -> Operator {
    read("(n + 2)^2*Sn^2 - (11*n^2 + 33*n + 25)*Sn - (n + 1)^2")
}

/// The recurrence of Σ (n!/(k₁!…kₚ!))² over the ways to split n into these many `parts`. Over n!², these
/// are the coefficients of yᵖ for the Bessel function with θ²·y = t·y. The operator of that power comes
/// from Lₖ₊₁ = θ·Lₖ − k·(p − k + 1)·t·Lₖ₋₁.
fn multinomial_sums(parts: usize) -> Operator {
    let (theta, t) = (read("t*D"), read("t*D^0"));
    let (_, power) = (1..=parts).fold((read("D^0"), theta.clone()), |(older, newer), k| {
        let next = &(&theta * &newer) - &(&t * &older).scaled(&(k * (parts - k + 1)).into());
        (newer, next)
    });
    let recurrence = Solver::new().convert(&power).expect("small");
    with_ratio(&recurrence, |k| format!("(n + {k})^2"), |_| "1".to_owned())
}

/// The recurrence of C(2n, n) to this `power`, times a(n). For the multinomial sums and the power 1, that
/// counts the closed walks on the cubic lattice, whose series is its Green function.
fn times_central_binomials(recurrence: &Operator, power: usize) -> Operator {
    let above = |k| format!("(4*n + 4*{k} - 2)^{power}");
    with_ratio(recurrence, above, |k| format!("(n + {k})^{power}"))
}

/// The recurrence of c(n)·a(n), where c(n + k)/c(n + k − 1) is `above(k)`/`below(k)`.
fn with_ratio(
    recurrence: &Operator,
    above: impl Fn(usize) -> String,
    below: impl Fn(usize) -> String,
) -> Operator {
    let term = |(i, row): (usize, &Vec<_>)| {
        let factors = (1..=recurrence.order()).map(|k| if k > i { above(k) } else { below(k) });
        let shift = read(&format!("{}*Sn^{i}", factors.collect::<Vec<_>>().join("*")));
        Operator::from_rows([row.clone()]).times(&shift, Algebra::Shift)
    };
    primitive_sum(recurrence.rows().iter().enumerate().map(term))
}

/// The equation of the series, if the recurrence also holds where it reaches below a(0). For order r,
/// p(n)·Sⁱ becomes tʳ⁻ⁱ·p(θ − i).
fn equation(recurrence: &Operator) -> Operator {
    let term = |(i, row): (usize, &Vec<Rational>)| {
        let moved = read(&format!("t*D - {i}"));
        let horner = |upper: Operator, c: &Rational| {
            &(&moved * &upper) + &Operator::from_rows([[c.clone()]])
        };
        &read(&format!("t^{}*D^0", recurrence.order() - i))
            * &row.iter().rfold(Operator::default(), horner)
    };
    primitive_sum(recurrence.rows().iter().enumerate().map(term))
}

fn primitive_sum(terms: impl Iterator<Item = Operator>) -> Operator {
    let sum = terms.fold(Operator::default(), |sum, term| &sum + &term);
    Solver::new().primitive(&sum).expect("small").divisor
}
