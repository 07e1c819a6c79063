//! From files of samples to their equations, and on to the one that they share.

mod common;

use std::fs;

use gcrd_testkit::Random;
use serde_json::{Value, json};

/// A damped oscillation plus an exponential of this `rate`.
fn samples(rate: f64, seed: u64) -> (Vec<f64>, Vec<f64>) {
    let (mut random, t) = (Random::new(seed), (0..200).map(|k| f64::from(k) / 20.0));
    t.map(|t| (t, (-0.2 * t).exp() * (2.0 * t).cos() + (rate * t).exp() + 1e-4 * random.normal()))
        .unzip()
}

fn table((t, y): &(Vec<f64>, Vec<f64>)) -> String {
    t.iter().zip(y).fold("t,y\n".to_owned(), |text, (t, y)| text + &format!("{t},{y}\n"))
}

#[test]
fn saved_fits_are_operands_of_find() {
    let directory = tempfile::tempdir().unwrap();
    let run = |arguments: &[&str], input: &str| {
        common::run(directory.path(), arguments, input.as_bytes())
    };
    for (name, rate, seed) in [("a.json", 0.1, 1), ("b.json", -0.5, 2)] {
        let fit = run(&["fit", "--file", "-", "--json"], &table(&samples(rate, seed)));
        fs::write(directory.path().join(name), fit.output).unwrap();
    }
    let shared = run(&["find", "--file", "a.json", "--file", "b.json", "--json"], "");
    let shared: Value = serde_json::from_str(&shared.output).unwrap();
    assert_eq!(shared["order"], 2);
    assert!((shared["gcrd"][0][0].as_f64().unwrap() - 4.04).abs() < 1e-3);

    let noise = samples(0.1, 3).1.iter().zip(samples(0.1, 4).1).map(|(a, b)| a - b).collect();
    let none = run(&["fit", "--file", "-", "--json"], &table(&(samples(0.1, 3).0, noise)));
    let refused = run(&["find", "--file", "-", "--file", "a.json"], &none.output);
    assert!(
        refused.code == Some(2) && refused.errors.contains("found no equation"),
        "{}",
        refused.errors
    );
}

#[test]
fn a_batch_line_and_the_files_hold_the_same_fit() {
    let (directory, data) = (tempfile::tempdir().unwrap(), samples(0.1, 1));
    let line = json!({"command": "fit", "t": data.0, "y": data.1}).to_string();
    let result: Value =
        serde_json::from_str(&common::run(directory.path(), &["batch"], line.as_bytes()).output)
            .unwrap();
    let arguments = ["fit", "--file", "-", "--csv", "fit.csv", "--svg", "fit.svg"];
    let text = common::run(directory.path(), &arguments, table(&data).as_bytes()).output;
    assert!(text.contains("angular frequency") && text.contains("no evidence of a law"), "{text}");

    let saved = |name| fs::read_to_string(directory.path().join(name)).unwrap();
    let (csv, fitted) = (saved("fit.csv"), result["values"][0][0].as_f64().unwrap());
    let first: Vec<f64> =
        csv.lines().nth(1).unwrap().split(',').map(|cell| cell.parse().unwrap()).collect();
    assert_eq!((csv.lines().next(), csv.lines().count()), (Some("t,y,fit,residual"), 201));
    assert!((first[2] - fitted).abs() < 1e-9 && first[3] == data.1[0] - first[2]);
    assert_eq!(saved("fit.svg").matches("<circle").count(), 400);
}
