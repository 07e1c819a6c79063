//! The parts of `--help` that clap does not make: the commands in groups, and the examples.

const ABOUT: &str = "The nearest differential operators or recurrences that share solutions, and their \
    greatest common right divisor (GCRD)";

const CLOSING: &str = r#"Operators may be pasted from Sage, SymPy, Maple, Mathematica or LaTeX. Products are operator
products: D*t is t*D + 1. The exit code is 0 for any answer, 2 for bad input, 1 otherwise.
`gcrd COMMAND --help` lists the flags of a command, and ends with examples such as this one:
  gcrd find "y'' + 1.0001*y = 0" "y''' + y' = 0" --tol 1e-3"#;

/// Commands that start from the same kind of data.
struct Group {
    heading: &'static str,
    entries: &'static [Entry],
}

struct Entry {
    command: &'static str,
    /// Lines for a shell, which need no file.
    examples: &'static [&'static str],
}

const GROUPS: [Group; 5] = [
    Group {
        heading: "With several equations or recurrences",
        entries: &[
            Entry {
                command: "find",
                examples: &[
                    r#"gcrd find "D^2" "(D + 1)*(t*D - 1)""#,
                    r#"gcrd find "y'' + 1.0001*y = 0" "y''' + y' = 0" --tol 1e-3"#,
                    r#"gcrd find "a(n+2) = a(n+1) + a(n)" "Sn - 1.618" --digits 4 --json"#,
                    r#"gcrd find "D + [1.00 +/- 0.01]" "D + [1.02 +/- 0.01]" --level 0.01"#,
                ],
            },
            Entry {
                command: "profile",
                examples: &[r#"gcrd profile "D^2 - 1.001" "D^2 + 3*D + 2""#],
            },
            Entry {
                command: "solutions",
                examples: &[
                    r#"gcrd solutions "D*(D^2 - t)" "(D + t)*(D^2 - t)" --interval -10 2 --svg airy.svg"#,
                    r#"gcrd solutions "a(n+2) = a(n+1) + a(n)" --initial "0, 1" --terms 20"#,
                ],
            },
            Entry { command: "lclm", examples: &[r#"gcrd lclm "D^2 - t" "D - 1""#] },
            Entry {
                command: "gcld",
                examples: &[r#"gcrd gcld "(D + t)*(D - 1)" "(D + t)*(t*D + 2)""#],
            },
            Entry { command: "bezout", examples: &[r#"gcrd bezout "D^2 - t" "D - 1""#] },
            Entry { command: "product", examples: &[r#"gcrd product "D" "t*D + 1""#] },
            Entry { command: "divide", examples: &[r#"gcrd divide "D^2 - 1.001" "D - 1""#] },
        ],
    },
    Group {
        heading: "With one equation or recurrence",
        entries: &[
            Entry {
                command: "factor",
                examples: &[
                    r#"gcrd factor "(1 - x^2)*y'' - 2*x*y' + 6*y = 0""#,
                    r#"gcrd factor "D^2 + (0.3333*t + 2)*D + 0.6667*t" --digits 4"#,
                ],
            },
            Entry {
                command: "primitive",
                examples: &[r#"gcrd primitive "(t^2 - 1)*D + t - 1.0001" --digits 4"#],
            },
            Entry { command: "adjoint", examples: &[r#"gcrd adjoint "t*D^2 + 1""#] },
            Entry { command: "convert", examples: &[r#"gcrd convert "y'' = t*y""#] },
            Entry { command: "show", examples: &[r#"gcrd show --to latex "theta^2 + t^2 - 4""#] },
        ],
    },
    Group {
        heading: "With polynomials or a transfer function",
        entries: &[Entry {
            command: "gcd",
            examples: &[
                r#"gcrd gcd "x^2 - 1" "x^2 + 2.001*x + 1" --tol 0.01"#,
                r#"gcrd gcd "(s^2 + 5.001*s + 6.003)/(s^2 + 3*s + 2)" --digits 4"#,
            ],
        }],
    },
    Group {
        heading: "With the terms of a sequence, or the samples of a signal",
        entries: &[
            Entry {
                command: "guess",
                examples: &[
                    "gcrd guess 1 1 2 5 14 42 132 429 1430 4862",
                    "gcrd guess 1 1 2 4 10 26 76 232 764 2620 9496 35696 --egf",
                ],
            },
            Entry {
                command: "fit",
                examples: &[
                    "awk 'BEGIN { for (t = 0; t < 10; t += 0.1) print t, sin(t) + (rand() - 0.5)/50 }' > samples.txt",
                    "gcrd fit --file samples.txt --svg fit.svg",
                ],
            },
        ],
    },
    Group {
        heading: "For scripts and shells",
        entries: &[
            Entry {
                command: "batch",
                examples: &[
                    r#"echo '{"id": 1, "operators": ["D^2 - 1", [[1.001], [1]]], "tol": 0.01}' | gcrd batch"#,
                    r#"echo '{"command": "lclm", "operators": ["D - 1", "D - t"]}' | gcrd batch"#,
                ],
            },
            Entry { command: "completions", examples: &["gcrd completions bash > gcrd.bash"] },
        ],
    },
];

/// `program`, with its subcommands listed in groups, and the examples at the end of the help of each.
pub(crate) fn with_help(program: clap::Command) -> clap::Command {
    let groups: String = GROUPS.iter().map(|group| listing(&program, group)).collect();
    let header = *program.get_styles().get_header();
    let template = format!(
        "{{about}}\n\n{{usage-heading}} {{usage}}\n\n{groups}{header}Options:{header:#}\n{{options}}{{after-help}}"
    );
    program.about(ABOUT).help_template(template).after_help(CLOSING).mut_subcommands(|command| {
        let mut entries = GROUPS.iter().flat_map(|group| group.entries);
        match entries.find(|entry| entry.command == command.get_name()) {
            Some(entry) => {
                let lines = entry.examples.join("\n  ");
                command.after_help(format!("{header}Examples:{header:#}\n  {lines}"))
            }
            None => command,
        }
    })
}

/// The heading of `group`, and a line for each of its commands.
fn listing(program: &clap::Command, group: &Group) -> String {
    let styles = program.get_styles();
    let (header, literal) = (styles.get_header(), styles.get_literal());
    let line = |entry: &Entry| {
        let about = program.find_subcommand(entry.command)?.get_about()?;
        Some(format!("  {literal}{:<11}{literal:#}  {about}\n", entry.command))
    };
    let lines: String = group.entries.iter().filter_map(line).collect();
    format!("{header}{}:{header:#}\n{lines}\n", group.heading)
}
