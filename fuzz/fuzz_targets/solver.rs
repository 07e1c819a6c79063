#![no_main]

use std::time::Duration;

use gcrd::json::ToJson;
use gcrd::{Answer, Interval, Method, Norm, Operator, Options, Reconstruction, Status, Support};

const VALUES: [f64; 16] = [
    0.0,
    0.0,
    1.0,
    -1.0,
    2.0,
    3.0,
    0.1,
    -0.7,
    5e-324,
    1e-310,
    1e-150,
    1e-17,
    1e9,
    1e150,
    1e308,
    f64::MAX,
];
const POWERS: [usize; 16] = [0, 0, 0, 0, 1, 1, 1, 1, 2, 2, 2, 3, 4, 9, 60, 1000];

struct Bytes<'a>(std::slice::Iter<'a, u8>);

impl Bytes<'_> {
    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[usize::from(self.0.next().copied().unwrap_or(0)) % choices.len()]
    }

    fn operator(&mut self) -> Operator {
        (0..self.pick(&[1, 2, 3, 4, 6])).fold(Operator::zero(), |sum, _| {
            &sum + &Operator::monomial(self.pick(&POWERS), self.pick(&POWERS))
                .scaled(self.pick(&VALUES))
        })
    }

    fn options(&mut self, operators: &[Operator]) -> Options {
        let options = Options::new().with_timeout(Duration::from_millis(20));
        let options = match self.pick(&[0, 1, 2, 3]) {
            0 => options,
            1 => options.with_tolerance(self.pick(&VALUES)),
            2 => options.with_order(self.pick(&[1, 2, 3])),
            _ => options.with_digits(self.pick(&[1, 5, 17])),
        };
        match self.pick(&[0, 1, 2, 3, 4, 5]) {
            0 => options,
            1 => options.with_norm(self.pick(&[
                Norm::Relative,
                Norm::Absolute,
                Norm::Coefficientwise,
            ])),
            2 => options.with_support(self.pick(&[Support::Dense, Support::Sparse])),
            3 if operators.iter().all(|f| f.order() + f.degree() < 5) => {
                options.with_method(Method::Svd(Reconstruction::Weighted))
            }
            _ => options.with_uncertainties(
                operators.iter().map(|f| f.map(|_, _, _| self.pick(&VALUES).abs())).collect(),
            ),
        }
    }
}

fn check(answer: &Answer) {
    assert!(answer.gcrd.is_finite() && answer.nearby.iter().all(Operator::is_finite), "{answer:?}");
    assert!(answer.distance.is_finite() && answer.residual.is_finite(), "{answer:?}");
    assert!(answer.next_order_bound.is_none_or(f64::is_finite), "{answer:?}");
    match answer.status {
        Status::Found => assert!(
            answer.residual < 1e-10 && answer.tolerance.is_none_or(|tol| answer.distance <= tol)
        ),
        Status::Coprime => assert!(answer.is_highest_order()),
        _ => {}
    }
    answer.to_json();
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let mut bytes = Bytes(data.iter());
    let (function, shares) =
        (bytes.pick(&[0, 0, 0, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9]), bytes.pick(&[false, true]));
    let mut operators: Vec<Operator> =
        (0..bytes.pick(&[2, 2, 3])).map(|_| bytes.operator()).collect();
    let divisor = bytes.operator();
    if shares && operators.iter().chain([&divisor]).all(|f| f.order() + f.degree() < 100) {
        operators = operators.iter().map(|cofactor| cofactor * &divisor).collect();
    }
    let (options, f, g) = (bytes.options(&operators), &operators[0], &operators[1]);
    let _ = match function {
        0 => gcrd::find(&operators, &options).map(|answer| check(&answer)),
        1 => gcrd::profile(&operators, &options)
            .map(|profile| profile.entries.iter().flat_map(|entry| &entry.nearest).for_each(check)),
        2 => gcrd::divide(f, g, &options).map(|found| assert!(found.residual < 1e-10, "{found:?}")),
        3 => gcrd::lclm(f, g, &options).map(|found| assert!(found.lclm.is_finite())),
        4 => gcrd::bezout(f, g, &options).map(|found| assert!(found.residual.is_finite())),
        5 => gcrd::gcld(&operators, &options).map(|found| assert!(found.residual.is_finite())),
        6 => gcrd::primitive(f, &options)
            .map(|found| assert!(found.residual.is_finite(), "{found:?}")),
        7 => gcrd::product(&operators).and(gcrd::adjoint(f)).map(drop),
        8 => gcrd::factor(f, &options).map(|answer| check(&answer)),
        _ => gcrd::find(&operators, &options).and_then(|answer| {
            gcrd::solutions(&operators, &answer, &Interval::new(-1.0, 2.0)).map(drop)
        }),
    };
});
