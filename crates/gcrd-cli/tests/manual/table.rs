//! Makes the table of commands against kinds of input by running each pair, and compares it with the manual's.

use gcrd::dispatch::Command;

use crate::pages::{Page, root};
use crate::shell::Shell;

/// A column of the table.
struct Kind {
    heading: &'static str,
    /// A number of this kind.
    number: &'static str,
    flags: &'static str,
    /// The JSON of a command that honours this kind has this text.
    evidence: &'static str,
}

/// An algebra, as `--algebra` names it and as its operators are written.
#[derive(Clone, Copy, PartialEq)]
struct Ring {
    algebra: &'static str,
    generator: &'static str,
    variable: &'static str,
}

const DIFFERENTIAL: Ring = Ring { algebra: "differential", generator: "D", variable: "t" };
const SHIFT: Ring = Ring { algebra: "shift", generator: "Sn", variable: "n" };

const EXACT: Kind = Kind {
    heading: "Exact",
    number: "1000000000000000000001/1000000000000000000000",
    flags: "--exact",
    evidence: "1000000000000000000001",
};

const ROUNDED: Kind =
    Kind { heading: "Rounded", number: "1.23456789012", flags: "--digits 12", evidence: "" };

const NUMBERS: [Kind; 5] = [
    EXACT,
    ROUNDED,
    Kind {
        heading: "Measured",
        number: "[1.5 +/- 0.01]",
        flags: "--level 0.001",
        evidence: "p_value",
    },
    Kind {
        heading: "Long",
        number: "1.41421356237309504880168872421",
        flags: "--digits 30",
        evidence: "1.4142135623730950488016",
    },
    Kind { heading: "Complex", number: "(1.5 + 2*I)", flags: "", evidence: r#"{"re":"# },
];

#[test]
fn the_table_of_commands_is_true() {
    let page = Page::read(&root().join("docs/reference/commands.md"));
    let rows: Vec<Vec<&str>> = (page.text.lines())
        .filter_map(|line| line.strip_prefix("| ")?.strip_suffix(" |"))
        .map(|line| line.split(" | ").collect())
        .collect();
    let headings = NUMBERS.iter().map(|kind| kind.heading).chain(["Recurrence"]);
    assert!(headings.eq(rows[0][2..].iter().copied()));
    assert_eq!(rows.len() - 1, Command::ALL.len());

    let mut faults = Vec::new();
    for name in Command::ALL.iter().map(Command::name) {
        let row = rows.iter().find(|row| row[0].starts_with(&format!("[`{name}`]"))).expect(name);
        let observed = observed_row(name);
        if row[2..] != observed {
            faults.push(format!("{name}: {}", observed.join(" | ")));
        }
    }
    assert!(faults.is_empty(), "the program has these rows: {faults:#?}");
}

fn observed_row(command: &str) -> Vec<&'static str> {
    let for_numbers = |kind| if honours(command, kind, DIFFERENTIAL) { "yes" } else { "no" };
    let for_recurrences = match [ROUNDED, EXACT].map(|kind| honours(command, &kind, SHIFT)) {
        [true, _] => "yes",
        [false, true] => "if exact",
        [false, false] => "no",
    };
    NUMBERS.iter().map(for_numbers).chain([for_recurrences]).collect()
}

/// Whether `command` keeps what is special about `kind`, in this `ring`.
fn honours(command: &str, kind: &Kind, ring: Ring) -> bool {
    let (operands, algebra) = (operands(command, kind.number, ring), ring.algebra);
    let line = format!("gcrd {command} {operands} {} --algebra {algebra} --json", kind.flags);
    let run = Shell::new().run(&line);
    let json = run.printed.lines().next().unwrap_or_default();
    let has_answer = ["none", "coprime", "undecided"]
        .iter()
        .all(|status| !json.contains(&format!(r#""status":"{status}""#)));
    run.code == Some(0) && has_answer && json.contains(kind.evidence)
}

/// Operands for `command` whose answer holds `number`.
fn operands(command: &str, number: &str, ring: Ring) -> String {
    let Ring { generator, variable, .. } = ring;
    let factor = format!("({generator} - {number}*{variable})");
    let multiple = format!("({generator} + 1)*{factor}");
    match command {
        "adjoint" | "convert" | "show" => format!("'{factor}'"),
        "factor" => format!("'{multiple}'"),
        "divide" => format!("'{factor}*{generator}' '{generator}'"),
        "gcld" => format!("'{factor}' '{factor}*({generator} + 1)'"),
        "gcd" if ring == DIFFERENTIAL => format!("'(t + 1)*(t - {number})' 't - {number}'"),
        "primitive" => format!("'({variable} + 1)*{factor}'"),
        "guess" => format!("'{number}' ").repeat(20),
        "fit" => {
            // Samples have no radii, since their noise is estimated.
            let midpoint = number.trim_start_matches('[').split(" +/-").next().unwrap();
            let samples: String = (0..20).map(|t| format!("{t},{midpoint}e-{t}\n")).collect();
            format!("'{samples}'")
        }
        _ => format!("'{factor}' '{multiple}'"),
    }
}
