//! Checks that share no code with the solver.

pub(crate) mod oracle;

use gcrd::{Answer, Operator, Options, Status};

pub(crate) const EXAMPLE: [&str; 2] = [
    "(1 + 0.0043*t)*D^2 + (3*t - 0.0003)*D + 2*t^2 + 1",
    "t^2*D^2 + (t^3 - 0.0004*t + 0.0001)*D + t^2",
];

pub(crate) fn op(text: &str) -> Operator {
    gcrd::parse(text).unwrap()
}

pub(crate) fn within(tolerance: f64) -> Options {
    Options::new().with_tolerance(tolerance)
}

/// `find`, with its certificate confirmed in exact arithmetic.
#[track_caller]
pub(crate) fn certified(operators: &[Operator], options: &Options) -> Answer {
    let answer = gcrd::find(operators, options).unwrap();
    assert_eq!(answer.status, Status::Found, "{operators:?}");
    oracle::assert_certificate(operators, &answer);
    answer
}

pub(crate) fn multiply(a: &Operator, b: &Operator) -> Operator {
    let mut rows = vec![vec![0.0; a.degree() + b.degree() + 1]; a.order() + b.order() + 1];
    for (i, j, x) in a.terms() {
        for (k, m, y) in b.terms() {
            let mut term = x * y;
            for l in 0..=i.min(m) {
                rows[i + k - l][j + m - l] += term;
                term *= ((i - l) * (m - l)) as f64 / (l + 1) as f64;
            }
        }
    }
    Operator::from_rows(&rows)
}

/// The operator at an arbitrary scale, rounded to significant digits.
pub(crate) fn rounded(operator: &Operator, digits: usize) -> Operator {
    operator.map(|_, _, c| format!("{:.*e}", digits - 1, 1.234_567_890_123 * c).parse().unwrap())
}

#[track_caller]
pub(crate) fn assert_parallel(found: &Operator, expected: &Operator, accuracy: f64) {
    let shape = |operator: &Operator| (operator.order(), operator.degree());
    assert_eq!(shape(found), shape(expected), "{found} for {expected}");
    assert!(found.angle_to(expected) < accuracy, "{found} for {expected}");
}
