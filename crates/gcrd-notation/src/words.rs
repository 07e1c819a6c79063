//! The words that have a meaning of their own, and so cannot name the variable.

pub(crate) const KEYWORDS: &[&str] = &[
    "diff",
    "Diff",
    "Derivative",
    "OrePoly",
    "Rational",
    "Float",
    "Complex",
    "Eq",
    "Der",
    "QQ",
    "ZZ",
    "binomial",
    "Binomial",
];

pub(crate) const THETAS: &[&str] = &["theta", "Theta", "vartheta", "θ", "ϑ"];

/// The names that always stand for the imaginary unit.
pub(crate) const IMAGINARY_UNITS: &[&str] = &["I", "im", "ⅈ"];

/// Names that would otherwise pass for the variable or the unknown function.
const NOT_RATIONAL: &[&str] = &[
    "sin", "cos", "tan", "cot", "sec", "csc", "sinh", "cosh", "tanh", "exp", "log", "ln", "sqrt",
    "abs", "erf", "asin", "acos", "atan", "arcsin", "arccos", "arctan", "pi", "π",
];

const NOT_FINITE: &[&str] =
    &["nan", "inf", "infinity", "infty", "oo", "zoo", "indeterminate", "undefined"];

/// Words that limit an equation to some indices, or change its meaning. They are never dropped.
pub(crate) const RESTRICTIONS: &[&str] =
    &["even", "odd", "prime", "mod", "modulo", "unless", "except", "not", "approximately"];

/// Begins the one comment that is read: it holds the initial values of an operator for Sage.
pub(crate) const VALUES_COMMENT: &str = "# Its initial values are ";

/// Words between two formulas.
pub(crate) const CONJUNCTIONS: &[&str] = &[
    "and",
    "given",
    "otherwise",
    "starting",
    "subject",
    "then",
    "thereafter",
    "to",
    "where",
    "with",
];

/// Letters with dots, and what they are derivatives of.
pub(crate) const DOTTED: [(&str, &str, usize); 5] =
    [("ẋ", "x", 1), ("ẍ", "x", 2), ("ẏ", "y", 1), ("ÿ", "y", 2), ("ż", "z", 1)];

/// The letters that have a command, by its name and by their own character.
pub(crate) const GREEK: &[(&str, &str)] = &[
    ("alpha", "α"),
    ("beta", "β"),
    ("gamma", "γ"),
    ("delta", "δ"),
    ("epsilon", "ϵ"),
    ("varepsilon", "ε"),
    ("zeta", "ζ"),
    ("eta", "η"),
    ("theta", "θ"),
    ("vartheta", "ϑ"),
    ("iota", "ι"),
    ("kappa", "κ"),
    ("lambda", "λ"),
    ("mu", "μ"),
    ("nu", "ν"),
    ("xi", "ξ"),
    ("rho", "ρ"),
    ("varrho", "ϱ"),
    ("sigma", "σ"),
    ("tau", "τ"),
    ("upsilon", "υ"),
    ("phi", "ϕ"),
    ("varphi", "φ"),
    ("chi", "χ"),
    ("psi", "ψ"),
    ("omega", "ω"),
    ("Gamma", "Γ"),
    ("Delta", "Δ"),
    ("Theta", "Θ"),
    ("Lambda", "Λ"),
    ("Xi", "Ξ"),
    ("Sigma", "Σ"),
    ("Upsilon", "Υ"),
    ("Phi", "Φ"),
    ("Psi", "Ψ"),
    ("Omega", "Ω"),
    ("ell", "ℓ"),
];

/// Whether `name` is a word that no notation would read as a derivation, a keyword or a product.
pub(crate) fn can_be_variable(name: &str) -> bool {
    let (head, tail) = name.split_at(name.ceil_char_boundary(1));
    let is_word = head.starts_with(char::is_alphabetic)
        && tail.chars().all(|c| c.is_ascii_digit() || c == '_' || c.is_alphabetic() && c != 'θ')
        && name.split('_').all(|part| !part.is_empty());
    let is_short = |rest: &str| rest.starts_with('_') || rest.chars().count() == 1;
    let like_theta =
        THETAS.iter().chain(&["T"]).any(|prefix| name.strip_prefix(prefix).is_some_and(is_short));
    let like_product = ["y", "D"].contains(&tail) || tail.strip_prefix('D') == Some(head);
    let is_keyword = |keyword: &&str| *keyword == name || keyword.strip_prefix('D') == Some(name);
    let reserved = head == "D" && name != "Delta"
        || KEYWORDS.iter().any(is_keyword)
        || CONJUNCTIONS.iter().any(|word| word.eq_ignore_ascii_case(name))
        || is_dotted(name)
        || special(name).is_some();
    is_word && !like_theta && !like_product && !reserved
}

/// Whether `name` is one letter, Latin or Greek, with any subscript. So is `x1`, but not `f0`, which
/// could be an exponent.
pub(crate) fn is_letter(name: &str) -> bool {
    let head = name.split('_').next().unwrap_or_default();
    let is_numbered = head
        .strip_prefix(|c| ('t'..='z').contains(&c))
        .is_some_and(|rest| rest.bytes().all(|byte| byte.is_ascii_digit()));
    head.chars().count() == 1 || is_numbered || character(head).is_some()
}

/// Why `name` cannot stand in an operator, if it is a well-known constant or function.
pub(crate) fn special(name: &str) -> Option<&'static str> {
    let is_among =
        |list: &[&str]| name.len() > 1 && list.iter().any(|known| known.eq_ignore_ascii_case(name));
    if RESTRICTIONS.contains(&name) {
        return Some("limits the equation, which must hold as it stands at every point or index");
    }
    if is_among(NOT_FINITE) {
        return Some("is not a finite number");
    }
    if IMAGINARY_UNITS.contains(&name) {
        return Some(
            "is the imaginary unit, so it cannot be a function or the variable, or stand in real input",
        );
    }
    (is_among(NOT_RATIONAL) || ["e", "E"].contains(&name))
        .then_some("is not allowed: coefficients must be polynomials or rational functions, with decimal numbers")
}

/// The letter that a command draws. `\mathit{\rho}` is the name ρ, as `\rho` is the name rho.
pub(crate) fn character(command: &str) -> Option<&'static str> {
    GREEK.iter().find(|letter| letter.0 == command).map(|letter| letter.1)
}

/// A name in parts that do not depend on how its Greek letter is spelled.
pub(crate) fn canonical(name: &str) -> (&str, &str) {
    let (head, subscript) = name.split_at(name.find('_').unwrap_or(name.len()));
    (character(head).unwrap_or(head), subscript)
}

/// Whether `name` stands for a derivative.
fn is_dotted(name: &str) -> bool {
    DOTTED.iter().any(|dotted| name.contains(dotted.0))
}
