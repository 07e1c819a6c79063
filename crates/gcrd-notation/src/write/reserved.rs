//! Names that a system does not allow for a variable.

use super::Notation;

const PYTHON: &[&str] = &[
    "False", "None", "True", "and", "as", "assert", "async", "await", "break", "class", "continue",
    "def", "del", "elif", "else", "except", "finally", "for", "from", "global", "if", "import",
    "in", "is", "lambda", "nonlocal", "not", "or", "pass", "raise", "return", "try", "while",
    "with", "yield",
];

/// `sympify` takes these for its own functions and constants.
const SYMPY: &[&str] =
    &["E", "I", "N", "O", "Q", "S", "Chi", "Lambda", "beta", "gamma", "zeta", "re", "im"];

const MAPLE: &[&str] = &[
    "I", "O", "Beta", "Catalan", "Chi", "Psi", "Zeta", "and", "by", "do", "done", "elif", "else",
    "end", "error", "fi", "for", "from", "gamma", "if", "in", "local", "minus", "mod", "next",
    "not", "od", "or", "order", "proc", "quit", "read", "save", "stop", "then", "time", "to",
    "try", "union", "use", "while",
];

const MATHEMATICA: &[&str] = &[
    "C", "E", "I", "K", "N", "O", "Beta", "Catalan", "Degree", "Gamma", "Length", "Order",
    "Position", "Power", "Zeta",
];

/// The name that stands for `variable` in this `notation`, if that reserves it.
pub(super) fn replacement(variable: &str, notation: Notation) -> Option<String> {
    let tables: &[&[&str]] = match notation {
        Notation::Sage => &[PYTHON],
        Notation::SymPy => &[PYTHON, SYMPY],
        Notation::Maple => &[MAPLE],
        Notation::Mathematica => &[MATHEMATICA],
        _ => &[],
    };
    let is_reserved = tables.iter().any(|table| table.contains(&variable));
    // SymPy's own spelling of the letter.
    is_reserved
        .then(|| if variable == "lambda" { "lamda".to_owned() } else { format!("{variable}0") })
}
