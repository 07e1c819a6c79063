//! An equation is found in what stands around it, with a note on what was dropped.

use gcrd_notation::{Document, Notation, Writer};
use gcrd_ore::{Algebra, Operator};
use gcrd_testkit::Random;

fn read(text: &str) -> Result<Document, String> {
    let mut document = Document::exact().with_algebra(None);
    document.read(text).map(|()| document).map_err(|error| error.to_string())
}

/// What may stand before an equation, and after it.
const BEFORE: &[&str] = &[
    "D-finite with recurrence: ",
    "D-finite with recurrence ",
    "Conjecture: ",
    "Apparently, ",
    "\nG.f. y=A(x) satisfies: ",
    "\nThe e.g.f. A(x) satisfies the differential equation ",
    "\nSearch: id:a000001\nShowing 1-1 of 1\n\n%I A000001\n%F A000001 ",
    "Conjectured to be D-finite with recurrence: ",
    "Recurrence (for n>=5): ",
    "Bessel's equation is ",
    "Equation (4.2): ",
    "For n > 1, ",
    "for all n >= 0: ",
    "a(0) = a(1) = 1; thereafter ",
    "a(0)=1, a(1)=2, and for n>1, ",
    "\n%F A123456 ",
    "From _A. Name_, Jan 01 2020: (Start)\n",
    "sage: ",
    ">>> ",
    "In[12]:= ",
    "(%o3) ",
    "ode7: ",
    "(12)   ",
    "Let ",
];

const AFTER: &[&str] = &[
    ". [Book] - _A. Name_, Mar 04 2019",
    ". [Eq. 3.1/2 in Doe - Roe, 1999]",
    " [Euler]. - _A. Name_, Mar 04 2019",
    ". [AS] - _A. Name_, Mar 04 2019",
    ". [Eq. 2+3]",
    ". [From _A. Name_, Mar 04 2019]",
    ".",
    ". - _A. B. Name_, Nov 24 2012",
    " - First Last, Nov 24 2012",
    ". [From _First Last_, Mar 04 2009]",
    ". See the link. (End)",
    " (conjectured)",
    " for n > 2.",
    ", n >= 2",
    " for all n in Z. - _A. Name_, Dec 03 2012 [True. - _B. Name_, Jan 1 2020]",
    " (n ≥ 1)",
    r" \quad (n = 0, 1, 2, \ldots)",
    r", \qquad n \in \mathbb{N}",
    r" \quad \text{for all } n \ge 1",
    ", 0 < x < 1",
    " for n > 1, with a(0) = 1 and a(1) = 3. - _Name Only_, May 01 2001",
    ", a(0) = 1. a(1) = 2",
    r" \tag{4.2}\label{eq:one}",
    r" \, % from the book",
    "    (4.2)",
    "\n(End)",
];

#[test]
fn every_surrounding_is_dropped_with_a_note() {
    for equation in ["n*a(n+1) = 3*a(n)", "2*a(n+2) -n*a(n)=0", "a_{n+2} = (n + 1) a_n"] {
        let bare = read(equation).unwrap();
        for (before, after) in
            BEFORE.iter().map(|text| (*text, "")).chain(AFTER.iter().map(|text| ("", *text)))
        {
            let text = format!("{before}{equation}{after}");
            let document = read(&text).unwrap_or_else(|error| panic!("{text}: {error}"));
            assert_eq!(document.exact_operators(), bare.exact_operators(), "{text}");
            assert!(document.is_exact() && !document.notes().is_empty(), "{text}");
        }
    }
}

#[test]
fn calls_sessions_and_sentences_hold_their_equations() {
    for (text, bare, dropped) in [
        ("DSolve[{y''[x] == x y[x], y[0] == 1}, y[x], x]", "D^2 - x", "`DSolve`, `y[x]`, `x`"),
        ("NDSolve[y'[x] == y[x] && y[0] == 1, y, {x, 0, 1}]", "D - 1", "`{x, 0, 1}`"),
        ("rsolve(a(n+1) - n*a(n), a(n), {a(1): 1})", "Sn - n", "`rsolve`, `a(n)`"),
        ("[{(n+1)*u(n+1) - u(n), u(0) = 1}, egf]", "(n + 1)*Sn - 1", "`egf`"),
        ("D-finite with recurrence -a(n+1) +n*a(n)=0", "n - Sn", "`D-finite with recurrence`"),
        (r"{\displaystyle {\frac {dy}{dx}}=xy.}", "D - x", "`{\\displaystyle`"),
        ("sage: L = (x*Dx +\n....:      1)", "x*Dx + 1", "`sage:`, `....:`"),
        ("The equation $y'' = t y$ has Airy functions.", "D^2 - t", "`The equation`, `has Airy"),
        (r"$$a_{n+1} = 2a_n$$ for $n \geq 0$, where $a_0 = 1$.", "Sn - 2", "`where`"),
        ("\\frac{dw}{dz%\n} = z w % Gauss", "D - z", "`%`, `% Gauss`"),
        (
            "Operator one: D - 1\nOperator two: D - 2",
            "D - 1; D - 2",
            "1 was read without `Operator one`",
        ),
    ] {
        let document = read(text).unwrap_or_else(|error| panic!("{text}: {error}"));
        assert_eq!(document.operators(), read(bare).unwrap().operators(), "{text}");
        let notes = document.notes();
        assert!(notes.iter().any(|note| note.contains(dropped)), "{notes:?}");
    }
}

#[test]
fn words_that_are_operands_stay() {
    for (text, count) in [
        ("start + 1\nstart\n1\n\n-start", 4),
        ("Derivative(y(start), start)", 1),
        ("y[Subscript[Subscript[x, one], two]]", 1),
        (r"\mathit{end} \partial_{\mathit{end}}", 1),
        ("Time: Time^2:", 2),
        ("D: t*D", 2),
        ("t: t - 1", 2),
        ("ode = D", 1),
    ] {
        assert_eq!(read(text).map(|read| read.operators().len()), Ok(count), "{text}");
    }
}

#[test]
fn what_changes_the_equation_is_refused() {
    for (text, cause) in [
        ("a(n) = 2*a(n-1) if n is even", "`even` limits"),
        ("For odd n: a(n) = 2*a(n-1)", "`odd` limits"),
        ("a(n) = 2*a(n-1). Holds for odd n only", "unexpected character `.`"),
        ("a(n) = 2*a(n-1) (mod 7)", "`mod` limits"),
        ("a(n) = 2*a(n-1) for n < 5", "from some point on"),
        ("a(n) = a(n-1) + ... + a(n-9)", "left out"),
        ("a(n) = n!*a(n-1)", "factorial"),
        ("a(n) = a(n-1) % m", "unexpected character `%`"),
        ("a(n) = a(n-1) times something else", "`times`"),
        ("y'' + y x > 0", "from some point on"),
        ("(2) y'' + y = 0", "number of the equation"),
        ("L[y] = y'' + y", "an argument or an index"),
        ("$D$ $t$", "`$`"),
        ("LCLM(D, D + 1)", "`LCLM` is a function"),
    ] {
        let error = read(text).map(|read| read.operators().to_vec()).expect_err(text);
        assert!(error.contains(cause), "{text}: {error}");
    }
}

/// Pieces that no rule knows, or that are known in another place.
const NOISE: &[&str] = &[
    "", " ", ", ", ". ", "; ", ": ", " $", "$ ", " and ", " with ", " see ", " Note ", " (3) ",
    " [7] ", " … ", " for ", " n > 2 ", " _Name_ ", " !", "\n\n",
];

#[test]
fn random_surroundings_leave_the_operator_or_a_refusal() {
    let (mut random, mut read_count) = (Random::new(20), 0);
    let cases = 4000;
    for _ in 0..cases {
        let is_shift = random.size(0..=1) == 0;
        let algebra = if is_shift { Algebra::Shift } else { Algebra::Differential };
        let (order, degree) = (random.size(1..=3), random.size(0..=2));
        let operator = Operator::from_fn(order, degree, |_, _| {
            [-7.0, -1.0, 0.5, 1.0, 3.0][random.size(0..=4)]
        });
        let name = ["text", "sage", "sympy", "maple", "mathematica", "latex"][random.size(0..=5)];
        let writer = Writer::new(Notation::from_name(name).unwrap()).with_algebra(algebra);
        let mut formula =
            writer.with_variable(if is_shift { "n" } else { "x" }).operator(&operator);
        if ["sympy", "maple", "mathematica"].contains(&name) && random.size(0..=1) == 0 {
            formula += " = 0";
        }
        let mut some = |pieces: &[&str]| -> String {
            let piece = |_| {
                let pieces = if random.size(0..=3) == 0 { NOISE } else { pieces };
                pieces[random.size(0..=pieces.len() - 1)]
            };
            (0..2).map(piece).collect::<Vec<_>>()[..random.size(0..=2)].concat()
        };
        let text = format!("{}{formula}{}", some(BEFORE), some(AFTER));
        if let Ok(document) = read(&text) {
            // A piece of noise on a line of its own may be an operator of order 0.
            let operators: Vec<_> =
                document.operators().iter().filter(|operator| operator.order() > 0).collect();
            assert_eq!((document.algebra(), operators), (algebra, vec![&operator]), "{text}");
            read_count += 1;
        }
    }
    assert!(2 * read_count > cases, "only {read_count} were read");
}
