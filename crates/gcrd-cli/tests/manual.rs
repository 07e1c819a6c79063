//! Runs every `console` block of the README and the docs, and compares what is printed.
//!
//! `$ cat FILE` creates the file from the lines below it. A line `...` stands for any lines.

mod common;

use std::fs;
use std::path::Path;

#[test]
fn the_manual_shows_what_the_program_prints() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    let pages = fs::read_dir(root.join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let mut commands = 0;
    for page in pages
        .chain([root.join("README.md")])
        .filter(|page| page.extension().is_some_and(|kind| kind == "md"))
    {
        let (text, directory) = (fs::read_to_string(&page).unwrap(), tempfile::tempdir().unwrap());
        for block in text.split("```console").skip(1).filter_map(|rest| rest.split("```").next()) {
            for step in block.replace("\\\n", "").split("\n$ ").skip(1) {
                let (command, expected) = step.split_once('\n').unwrap_or((step, ""));
                check(directory.path(), command, expected);
                commands += 1;
            }
        }
    }
    assert!(commands > 15);
}

fn check(directory: &Path, command: &str, expected: &str) {
    let words = shlex::split(command).unwrap();
    if words[0] == "cat" {
        return fs::write(directory.join(&words[1]), expected).unwrap();
    }
    assert_eq!(words[0], "gcrd");
    let run = common::run(directory, &words[1..], b"");
    let printed = run.output + &run.errors;
    let code = if expected.contains("error: ") { 2 } else { 0 };
    assert_eq!(run.code, Some(code), "{command}\n{printed}");
    assert!(
        lines_agree(&expected.lines().collect::<Vec<_>>(), &printed.lines().collect::<Vec<_>>()),
        "{command}\n{printed}"
    );
}

fn lines_agree(expected: &[&str], printed: &[&str]) -> bool {
    match (expected, printed) {
        (["...", rest @ ..], _) => {
            (0..=printed.len()).any(|skipped| lines_agree(rest, &printed[skipped..]))
        }
        ([first, rest @ ..], [line, others @ ..]) => {
            line_agrees(first, line) && lines_agree(rest, others)
        }
        _ => expected.is_empty() && printed.is_empty(),
    }
}

/// Numbers may differ as they do between processors. A line may end early, in `…`.
fn line_agrees(expected: &str, printed: &str) -> bool {
    let words = |line: &str| {
        line.split(|c: char| " ,:*()[]{}".contains(c))
            .map(|word| word.trim_end_matches('.').to_owned())
            .collect::<Vec<_>>()
    };
    let (mut expected, mut printed) = (words(expected), words(printed));
    if expected.pop_if(|last| last == "…").is_some() {
        printed.truncate(expected.len());
    }
    let agree = |(a, b): (&String, &String)| match (a.parse::<f64>(), b.parse::<f64>()) {
        (Ok(a), Ok(b)) => (a - b).abs() <= 1e-13 + 1e-6 * a.abs(),
        _ => a == b,
    };
    expected.len() == printed.len() && expected.iter().zip(&printed).all(agree)
}
