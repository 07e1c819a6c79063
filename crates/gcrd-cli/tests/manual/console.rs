//! Runs every `console` block of the manual, and compares what is printed.
//!
//! `$ cat FILE` creates the file from the lines below it. A line `...` stands for any lines.

use crate::pages;
use crate::shell::Shell;

#[test]
fn the_manual_shows_what_the_program_prints() {
    let mut faults = Vec::new();
    let mut commands = 0;
    for page in pages::all() {
        let shell = Shell::new();
        for block in page.blocks().iter().filter(|block| block.language == "console") {
            assert!(block.code.starts_with("$ "), "{}: {}", page.name, block.code);
            for step in block.code[2..].replace("\\\n", "").split("\n$ ") {
                let (command, expected) = step.split_once('\n').unwrap_or((step, ""));
                if let Err(printed) = check(&shell, command, expected) {
                    faults.push(format!("{}: {command}\n{printed}", page.name));
                }
                commands += 1;
            }
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
    assert!(commands > 15);
}

/// The error is what the command printed in place of `expected`.
fn check(shell: &Shell, command: &str, expected: &str) -> Result<(), String> {
    if let Some(name) = command.strip_prefix("cat ") {
        shell.write(name, expected);
        return Ok(());
    }
    let run = shell.run(command);
    let code = if expected.contains("error: ") { 2 } else { 0 };
    let (expected, printed): (Vec<_>, Vec<_>) =
        (expected.lines().collect(), run.printed.lines().collect());
    if run.code == Some(code) && lines_agree(&expected, &printed) {
        Ok(())
    } else {
        Err(run.printed)
    }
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
