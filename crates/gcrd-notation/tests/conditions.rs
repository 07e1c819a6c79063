//! Initial values, ranges and right sides: what a text says of one solution.

use gcrd_notation::Document;

fn read(text: &str) -> Document {
    let mut document = Document::exact().with_algebra(None).with_homogenize(true);
    document.read(text).unwrap_or_else(|error| panic!("{text}: {error}"));
    document
}

/// Each value as `derivative@point=value`.
fn values(document: &Document) -> String {
    let each = document.conditions().values.iter();
    each.map(|given| format!("{}@{}={}", given.derivative, given.point, given.value))
        .collect::<Vec<_>>()
        .join(" ")
}

#[test]
fn initial_values_are_kept_in_every_spelling() {
    for (text, expected) in [
        ("y'' = y, y(0) = 1, y'(0) = -1/2", "0@0=1 1@0=-1/2"),
        ("{diff(u(x), x$3) - u(x), D(u)(1) = 2, (D@@2)(u)(1) = 3}", "1@1=2 2@1=3"),
        (
            "DSolve[{y''[x] == y[x], Derivative[1][y][-1] == 4, y[1/2] == 0}, y, x]",
            "1@-1=4 0@1/2=0",
        ),
        (
            "dsolve(f(x).diff(x, 3), ics={f(x).diff(x).subs(x, 0): 2, f(x).diff(x, 2).subs(x, 0): 3})",
            "1@0=2 2@0=3",
        ),
        ("rsolve(a(n) - 5*a(n-1) + 6*a(n-2), a(n), [2, -5])", "0@0=2 0@1=-5"),
        ("rsolve(y(n+1) - y(n), y(n), init=[Rational(1, 2)])", "0@0=1/2"),
        ("LinearRecurrence[{3, -1}, {1, 4}, 20]", "0@1=1 0@2=4"),
        (r"\ddot{x} + x = 0, \quad \dot{x}(0) = 5, \; x^{(2)}(0) = 6", "1@0=5 2@0=6"),
        ("HolonomicFunction((1) + (1)*Dx**2, x, 2, [0, 7])", "0@2=0 1@2=7"),
        ("D(0) = D(1) = 1; D(n) = D(n-1) + D(n-2)", "0@0=1 0@1=1"),
        ("a_{n+1} = 2a_n\na_0 = 3\na_{10} = 2^3", "0@0=3 0@10=8"),
        ("rsolve(a(n+1) - a(n), a(n), {a(1): 9})", "0@1=9"),
        ("Sn - 2, a(0) = 1.", "0@0=1"),
    ] {
        let document = read(text);
        assert_eq!(values(&document), expected, "{text}");
        assert!(document.operators().len() == 1 && !document.conditions().is_rounded, "{text}");
    }
    let rounded = read("y' = y, y(0) = 0.5");
    assert!(rounded.is_exact() && rounded.conditions().is_rounded);
}

#[test]
fn a_value_that_is_no_number_is_dropped_beside_its_equation_and_refused_alone() {
    for value in ["y(0) = _C[0]", "y(0) = c", "z(0) = 1"] {
        let mut document = read(&format!("{{diff(y(x), x) - y(x), {value}}}"));
        assert_eq!(document.notes(), [format!("operator 1 was read without `{value}`")]);
        assert!(document.read_initial_values(value).is_err() && values(&document).is_empty());
    }
    let mut document = read("a(n+1) = a(n)");
    assert!(document.read("a(0) = 1,5; Sn").unwrap_err().cause().contains("decimal comma"));
    assert!(document.read_initial_values("Sn").unwrap_err().cause().contains("expected initial"));
    document.read_initial_values("a_2 = 5").unwrap();
    assert_eq!(values(&document), "0@2=5");
}

#[test]
fn a_range_moves_with_the_index() {
    for (text, first) in [
        ("a(n) = a(n-2) for n > 4", Some(3)),
        ("a(n+1) = a(n), n = 2, 3, ...", Some(2)),
        ("a(n+1) = a(n) for k > 4", None),
    ] {
        assert_eq!(read(text).conditions().first_index, first, "{text}");
    }
}

#[test]
fn an_inhomogeneous_equation_gains_one_order() {
    for (text, expected) in [
        ("y' + y = 3", "D*(D + 1)"),
        ("y'' = t^2 + y", "(t*D - 2)*(D^2 - 1)"),
        ("(t*y' + 1/t)' = 0", "D*t^2*D*t*D"),
        ("y'/t = 1 + t", "((t^2 + t)*D - 2*t - 1)*D"),
        ("a(n) = 2*(a(n-1) + 1)", "(Sn - 1)*(Sn - 2)"),
        ("a(n) = a(n-1) + n", "((n + 1)*Sn - n - 2)*(Sn - 1)"),
        ("a(n+1) = a(n) + 1/(n+1)", "(Sn - 1)*(n + 1)*(Sn - 1)"),
    ] {
        let document = read(text);
        assert_eq!(document.exact_operators(), read(expected).exact_operators(), "{text}");
        assert!(document.notes().iter().any(|note| note.contains("one order more")));
        assert_eq!(document.conditions().inhomogeneous.len(), 1);
        let refusal = Document::new().with_algebra(None).read(text).unwrap_err();
        assert!(refusal.cause().contains("--homogenize"));
    }
    assert!(read("y' + 1 = y + 1").notes().is_empty());
}
