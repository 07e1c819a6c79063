//! `--help` lists every command in a group, and its examples run.

use gcrd::dispatch::Command;

use crate::shell::Shell;

fn commands() -> impl Iterator<Item = &'static str> {
    Command::ALL.iter().map(Command::name).chain(["batch", "completions"])
}

#[test]
fn the_help_lists_each_command_once_and_ends_with_an_example() {
    let shell = Shell::new();
    let help = shell.run("gcrd --help").printed;
    let (groups, _) = help.split_once("Options:").unwrap();
    for name in commands() {
        assert_eq!(groups.matches(&format!("\n  {name} ")).count(), 1, "{name}");
    }
    let example = shell.run(help.lines().last().unwrap());
    assert!(example.printed.starts_with("GCRD: D^2"), "{}", example.printed);
}

#[test]
fn the_help_of_each_command_ends_with_examples_that_get_an_answer() {
    for name in commands() {
        let shell = Shell::new();
        let help = shell.run(&format!("gcrd {name} --help")).printed;
        let (_, examples) = help.split_once("Examples:\n").expect(name);
        assert!(examples.contains(&format!("gcrd {name}")), "{name}");
        for line in examples.lines() {
            let run = shell.run(line);
            assert_eq!(run.code, Some(0), "{line}\n{}", run.printed);
            let has_failed = ["GCRD: 1\n", "GCD: 1\n", "Undecided", "No "]
                .iter()
                .any(|words| run.printed.starts_with(words));
            assert!(!has_failed, "{line}\n{}", run.printed);
        }
    }
}
