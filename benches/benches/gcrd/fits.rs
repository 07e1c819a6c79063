//! Fits of unknown shape: of 400 samples in the library, and of long files on the command line.

use std::error::Error;
use std::path::Path;
use std::process::{Command, Stdio};

use gcrd::fit::{Fitter, Samples};
use gcrd_bench::Table;
use gcrd_testkit::Random;

use crate::processes::watch;
use crate::{Bench, ratio};

/// The name of a signal, the order and the degree of its equation, and its value for t from 0 to 10.
type Signal = (&'static str, (usize, usize), fn(f64) -> f64);

const SIGNALS: [Signal; 6] = [
    ("gaussian", (1, 1), |t| (-(t - 5.0).powi(2) / 4.0).exp()),
    ("damped", (2, 0), damped),
    ("sinc", (2, 1), |t| (1.5 * t + 1.0).sin() / (1.5 * t + 1.0)),
    ("two-modes", (4, 0), |t| damped(t) + (3.0 * t).sin()),
    ("spherical-bessel", (3, 1), |t| ((t + 1.0).sin() + (t + 1.0).cos() / (t + 1.0)) / (t + 1.0)),
    ("three-modes", (6, 0), |t| damped(t) + (3.0 * t).sin() + (7.0 * t).cos()),
];

const NOISE: f64 = 1e-5;

fn damped(t: f64) -> f64 {
    (-0.2 * t).exp() * (2.0 * t).cos()
}

/// This many noisy samples of `signal`, on an uneven grid.
fn drawn(signal: fn(f64) -> f64, count: usize) -> impl Iterator<Item = (f64, f64)> {
    let mut random = Random::new(0);
    (0..count).map(move |k| {
        let t = 10.0 * (k as f64 + 0.5 + random.uniform() / 3.0) / count as f64;
        (t, signal(t) + NOISE * random.normal())
    })
}

pub(crate) fn shapes(bench: &mut Bench) -> Table {
    let mut table = Table::new(
        "Fits of 400 samples",
        "signal | order, degree | found | shape given ms | shape unknown ms",
    );
    for (name, (order, degree), signal) in SIGNALS {
        let (t, y): (Vec<f64>, Vec<f64>) = drawn(signal, 400).unzip();
        let (samples, told) =
            (Samples::new(t).with_record(y), Fitter::new().with_order(order).with_degree(degree));
        let Some(unknown) = bench.time(&format!("fit-{name}"), || Fitter::new().fit(&samples))
        else {
            continue;
        };
        let given = bench.time(&format!("fit-{name}-given"), || told.fit(&samples));
        let equation = Fitter::new().fit(&samples).ok().and_then(|fit| fit.equation);
        let is_found = equation.is_some_and(|found| {
            (found.operator.order(), found.operator.degree()) == (order, degree)
        });
        table.add(
            &[&name, &format!("{order}, {degree}"), &if is_found { "yes" } else { "no" }],
            &[given, Some(unknown)],
        );
    }
    table
}

/// Times `gcrd fit` with its reading of the file. It needs the path of the binary in `GCRD_BINARY`.
pub(crate) fn lengths(bench: &Bench) -> Result<Option<Table>, Box<dyn Error>> {
    let Some(binary) = std::env::var_os("GCRD_BINARY").filter(|_| bench.selects("fit-long")) else {
        return Ok(None);
    };
    let mut table =
        Table::new("Fits of long files", "samples | seconds | times the row above | peak MB");
    let (path, mut above) = (Path::new(env!("CARGO_TARGET_TMPDIR")).join("samples.csv"), None);
    for count in [10_000, 100_000, 1_000_000].into_iter().take(if bench.quick { 2 } else { 3 }) {
        std::fs::write(
            &path,
            drawn(damped, count).map(|(t, y)| format!("{t:.8},{y:.8}\n")).collect::<String>(),
        )?;
        let mut command = Command::new(&binary);
        let (seconds, peak) =
            watch(command.args(["fit", "--file"]).arg(&path).stdout(Stdio::null()))?;
        table.add(&[&count], &[Some(seconds), ratio(Some(seconds), above.replace(seconds)), peak]);
    }
    Ok(Some(table))
}
