//! Whatever is written reads back to the same operator.

use gcrd_exact::InitialValue;
use gcrd_notation::{Document, Notation, Writer, parse};
use gcrd_ore::Operator;
use gcrd_testkit::Random;

fn awkward_operator(random: &mut Random) -> Operator {
    Operator::from_fn(random.size(0..=5), random.size(0..=3), |_, _| match random.size(0..=6) {
        0 | 1 => 0.0,
        2 => random.uniform().signum(),
        3 => (100.0 * random.uniform()).round(),
        4 => random.uniform() * 10_f64.powf(308.0 * random.uniform()),
        5 => random.uniform() * 1e-320,
        _ => random.uniform(),
    })
}

#[test]
fn every_notation_reads_back_in_every_variable() {
    let mut random = Random::new(5);
    for name in Notation::NAMES {
        for variable in
            ["t", "x", "y", "d", "T", "tau", "theta", "time", "Delta", "θ", "x_1", "ρ", "tt"]
        {
            let writer = Writer::new(Notation::from_name(name).unwrap()).with_variable(variable);
            for _ in 0..20 {
                let operators = [(); 3].map(|()| awkward_operator(&mut random));
                let text = writer.operators(&operators);
                let mut document = Document::new();
                document.read(&text).unwrap_or_else(|error| panic!("{text}\n{error}"));
                assert_eq!(document.operators(), operators, "{text}");
                assert!(document.variable().is_none_or(|read| read == writer.variable()), "{text}");
                assert_eq!(parse(&operators[0].to_string()).unwrap(), operators[0]);
            }
        }
    }
}

#[test]
fn each_notation_looks_like_its_system() {
    let operator = parse("(2*t^2 - 1)*D^2 - D + 1.5e-7").unwrap();
    let expected = [
        "(2*x^2 - 1)*D^2 - D + 1.5e-7",
        "[[1.5e-7], [-1], [-1, 0, 2]]",
        "(2*x^2 - 1)*Dx^2 - Dx + 3/20000000",
        "(2*x**2 - 1)*Derivative(y(x), (x, 2)) - Derivative(y(x), x) + 1.5e-7*y(x)",
        "(2*x^2 - 1)*Dx^2 - Dx + 1.5e-7",
        "(2*x^2 - 1)*y''[x] - y'[x] + 1.5*^-7*y[x]",
        r"\left(2 x^{2} - 1\right) \partial_{x}^{2} - \partial_{x} + 1.5 \cdot 10^{-7}",
    ];
    for (name, text) in Notation::NAMES.iter().zip(expected) {
        assert_eq!(
            Writer::new(Notation::from_name(name).unwrap()).with_variable("x").operator(&operator),
            text
        );
    }
}

#[test]
fn a_reserved_name_is_replaced() {
    let operator = parse("D - t").unwrap();
    for (notation, variable, expected) in [
        (Notation::Sage, "lambda", "Dlamda - lamda"),
        (Notation::SymPy, "N", "Derivative(y(N0), N0) - N0*y(N0)"),
        (Notation::Maple, "gamma", "Dgamma0 - gamma0"),
        (Notation::Mathematica, "K", "y'[K0] - K0*y[K0]"),
        (Notation::Text, "lambda", "Dlambda - lambda"),
    ] {
        assert_eq!(Writer::new(notation).with_variable(variable).operator(&operator), expected);
        assert_eq!(parse(expected).unwrap(), operator);
    }
}

#[test]
fn initial_values_are_in_the_syntax_of_their_system() {
    let values = [InitialValue::new(0, 0, 1), InitialValue::new(1, 0, 2)];
    for (notation, expected) in [
        (Notation::Sage, "Dt^2 - t\n# Its initial values are y(0) = 1, y'(0) = 2"),
        (Notation::Maple, "{diff(y(t), t$2) - t*y(t), y(0) = 1, D(y)(0) = 2}"),
    ] {
        let writer = Writer::new(notation).for_initial_values();
        assert_eq!(
            writer.initial_value_problem(&writer.operator(&parse("D^2 - t").unwrap()), &values),
            expected
        );
    }
}

#[test]
fn exact_numbers_become_decimals() {
    for (number, most_digits, expected) in [
        ("1/3", None, "1/3"),
        ("-1/80", None, "-0.0125"),
        ("1200", None, "1200"),
        ("3/200000000", None, "1.5e-8"),
        ("2/3", Some(20), "0.66666666666666666667"),
        ("99999/10000", Some(3), "10"),
        ("123456789012345678901234567", Some(18), "1.23456789012345679e26"),
    ] {
        let writer = Writer::new(Notation::Text).with_decimals(most_digits);
        assert_eq!(writer.exact_number(&number.parse().unwrap()), expected);
    }
}
