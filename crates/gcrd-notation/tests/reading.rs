//! Each kind of spelling reads as the right operator, and each kind of fault is refused in place.

use gcrd_notation::{Document, ErrorKind, decode, parse};
use gcrd_ore::Operator;

fn assert_all_read_as(rows: &[&[f64]], spellings: &[&str]) {
    for text in spellings {
        let read = parse(text).unwrap_or_else(|error| panic!("{text}: {error}"));
        assert_eq!(read, Operator::from_rows(rows), "{text}");
    }
}

fn read(text: &str) -> Vec<String> {
    let mut document = Document::new();
    document.read(text).unwrap_or_else(|error| panic!("{text}: {error}"));
    document.operators().iter().map(Operator::to_string).collect()
}

#[test]
fn every_dialect_gives_the_same_operator() {
    assert_all_read_as(
        &[&[-9.0, 0.0, 1.0], &[0.0, 1.0], &[0.0, 0.0, 1.0]],
        &[
            "s^2*Ds^2 + s*Ds + s^2 - 9",
            "tau**2*Dtau**2 + tau*Dtau + (tau - 3)(tau + 3)",
            "Time^2*D^2 + Time*D + Time^2 - 9",
            "Delta^2*D^2 + Delta*D + Delta^2 - 9",
            "theta^2*Dtheta^2 + theta*Dtheta + theta^2 - 9",
            "x_1^2 D_{x_1}^2 + x_1 D + x_1^2 - 9",
            "r²∂² + r·∂ + r² − 9",
            "t^2D^2 + tD + t^2 - 9",
            "x^2Dx^2 + xDx + x^2 - 3^2",
            "θ² + w² – 9",
            "Tx^2 + x^2 - 9",
            r"\theta_z^2 + z^2 - 9",
            "(t*D)^2 + t^2 - 9",
            "D^2 + t^-1*D + 1 - 9/t^2",
            "1/t*D*t*D + (t^2 - 9)/t^2",
            "u^2 Der[u]^2 + u Der[u] + u^2 - 9",
            "OrePoly(1 - 9/z^2, 1/z, 1)",
            "x^2y'' + xy' + (x^2 - 9)y = 0",
            "x (x w′)′ = (9 - x^2) w",
            "y'' + y'/x + y - 9y/x^2",
            "t^2*u''(t) + u'(t)*t + (t^2 - 9)*u(t) = 0",
            "x^2 y^{(2)}(x) + x y^{\\prime} + x^2 y = 9 y",
            "x^2*Derivative[2][f][x] + x*D[f[x], x] + (x^2 - 9)*f[x] == 0",
            "x^2*D[y[x], {x, 2}] + x*y'[x] + x^2*y[x] == 9*y[x]",
            "ode := x^2*diff(diff(y(x), x), x) + x*diff(y(x), [x$1]) + (x^2-9)*y(x) = 0;",
            "x^2*diff(y(x), x, x) + x*diff(y(x), x, 1) + (x^2-9)*y(x) == 0",
            "x^2*(D@@2)(y)(x) + x*D(y)(x) + (x^2-9)*y(x)",
            "Eq(x**2*Derivative(f(x), (x, 2)) + x*Derivative(f(x), x), (9 - x**2)*f(x))",
            "(t^2 D^2 + t D + t^2 - 9) y = 0",
            "x^2 d^2y/dx^2 + x dy/dx + (x^2 - 9) y = 0",
            "x² d²/dx² + x d/dx + x² - 9",
            r"x^{2} \frac{d^{2}}{d x^{2}} y{\left(x \right)} + x \frac{d}{d x} y{\left(x \right)} + \left(x^{2} - 9\right) y{\left(x \right)}",
            r"$ {x}^{2}\frac{\mathrm{d}^2 y}{\mathrm{d}x^2} + x\,\frac{dy}{dx} + (x^2 - \frac{18}{2})y = 0 $",
            r"\[ L_{1} = \tau^2 \partial^{2}_{\tau} + \tau \cdot \partial_\tau + \tau^2 - 9 \]",
            "[[-9, 0, 1.0], [0, 1], [0, 0, 1e0]]",
        ],
    );
}

#[test]
fn numbers_are_exact_until_the_end() {
    let spellings = [
        "0.3",
        ".3",
        "3.e-1",
        "30E-2",
        "3*^-1",
        "0.3`15.95",
        "0.03`*^1",
        "3/10",
        "0.1*3",
        "0.1 + 0.2",
        "Float(3, -1)",
        "Rational(3, 10)",
        r"3 \times 10^{-1}",
        "3×10⁻¹",
    ];
    assert_all_read_as(&[&[0.3]], &spellings);
}

#[test]
fn products_are_operator_products_and_denominators_clear_on_the_left() {
    assert_all_read_as(&[&[1.0], &[0.0, 1.0]], &["D*t", "D t", "(t*y)'", "D + 1/t", "t^2/t*D + 1"]);
    assert_all_read_as(&[&[-1.0], &[0.0, 1.0]], &["D*(1/t)"]);
    assert_all_read_as(&[&[1.0, 3.0], &[1.0]], &["1/(3*t + 1)*D + 1"]);
    assert_all_read_as(&[&[1.0], &[1.0, 10.0]], &["1/(10*t - 1)*D + 1/(100*t^2 - 1)"]);
}

#[test]
fn files_hold_several_operators() {
    for text in [
        "D^2 - t\n-3*D + 1",
        "# two\r\rf = D^2\r - t # Airy\r\rg = -3*D + 1\r",
        "f := D^2\n-t;\ng := -3*D\n+1:",
        "$f$ = $D^2 - t$\n$$1 - 3*D$$",
        "(* one *) D^2 -\nt; -3 D + 1;;",
        "D^2\n  - t\n\n- 3*D + 1",
        "(D^2\n- t),\n-3.\\\r\n0*D + 1",
        "[[[0, -1], [], [1]],\n [[1], [-3]]]",
        "% models\n\\begin{align}\nf &= \\partial^2 \\\\\n&\\quad - t, \\\\\ng &= -3\\partial + 1\n\\end{align}",
        "y'' = t y\n- 3y' + y = 0",
    ] {
        assert_eq!(read(text), ["D^2 - t", "-3*D + 1"], "{text}");
    }
}

#[test]
fn encodings_are_recognised() {
    let text = "t²*D + 1\r\n";
    let wide = |mark: &[u8], bytes: fn(u16) -> [u8; 2]| {
        [mark, &text.encode_utf16().flat_map(bytes).collect::<Vec<_>>()].concat()
    };
    for bytes in [
        [b"\xef\xbb\xbf", text.as_bytes()].concat(),
        b"t\xb2*D + 1\r\n".to_vec(),
        wide(b"\xff\xfe", u16::to_le_bytes),
        wide(b"\xfe\xff", u16::to_be_bytes),
        wide(b"", u16::to_le_bytes),
        wide(b"", u16::to_be_bytes),
    ] {
        assert_eq!(decode(&bytes).unwrap(), text);
    }
    assert_eq!(decode(b"\xff\xfe\0\0D\0\0\0").unwrap_err().kind(), ErrorKind::Encoding);
}

#[test]
fn faults_name_their_cause_and_place() {
    use ErrorKind::{Ambiguous, Limit, OutsideDomain, Syntax};
    let deep = "(".repeat(5000);
    for (text, kind, place, cause) in [
        (" # nothing", Syntax, (1, 1), "no operator"),
        ("D^2 *", Syntax, (1, 6), "ends where a term"),
        ("t*(D + t", Syntax, (1, 3), "never closed"),
        ("(D + t]", Syntax, (1, 7), "closes nothing"),
        ("D + %1", Syntax, (1, 5), "unexpected character"),
        ("D + 1.\\\n5 ? 2", Syntax, (2, 3), "unexpected character"),
        ("0,5*D", Ambiguous, (1, 2), "decimal comma"),
        ("(0,5*t + 1)*D", Ambiguous, (1, 3), "decimal comma"),
        ("1 000*D", Ambiguous, (1, 3), "number follows"),
        ("D2 + 1", Ambiguous, (1, 1), "for a power"),
        ("Dv2*D + 1", Ambiguous, (1, 1), "cannot be the variable"),
        ("iff*D", Ambiguous, (1, 1), "cannot be the variable"),
        ("De + 1", Ambiguous, (1, 1), "cannot be the variable"),
        ("x_{1_}*D", Ambiguous, (1, 1), "cannot be the variable"),
        ("D/t + 1", Ambiguous, (1, 3), "ambiguous"),
        ("D^2\n- t", Ambiguous, (2, 1), "may continue"),
        ("y'(t + 1) = y", Ambiguous, (1, 3), "variable alone"),
        ("t*D + a", OutsideDomain, (1, 7), "`a` is a second variable"),
        ("Dx + 1\r\nD + t", OutsideDomain, (2, 5), "second variable"),
        ("f = D + 1; g = D*f", OutsideDomain, (1, 18), "label"),
        ("D + Cos[t]", OutsideDomain, (1, 5), "`Cos` is not allowed"),
        ("p(t)*D", OutsideDomain, (1, 6), "a function stands before"),
        ("inf*D", OutsideDomain, (1, 1), "not a finite number"),
        ("1e-999*D + 1", OutsideDomain, (1, 1), "range of double"),
        ("1e200*1e200*D", OutsideDomain, (1, 1), "range of double"),
        ("t^0.5", OutsideDomain, (1, 1), "only a number may stand under a root"),
        ("t^0.3", OutsideDomain, (1, 3), "must be an integer"),
        ("(D + 1)^-2", OutsideDomain, (1, 1), "no inverse"),
        ("1/(t - t)", OutsideDomain, (1, 3), "division by zero"),
        ("y' + y = 1", OutsideDomain, (1, 10), "not homogeneous"),
        ("y' = y^2", OutsideDomain, (1, 8), "not linear"),
        ("D^1001", Limit, (1, 3), "limit of 1000"),
        ("t^600*t^600", Limit, (1, 7), "limit of 1000"),
        ("(9^999)^999", Limit, (1, 9), "digits"),
        ("(D + t + 1)^999", Limit, (1, 13), "arithmetic"),
        (&deep, Limit, (1, 201), "nested"),
    ] {
        let error = Document::new().read(text).expect_err(text);
        assert_eq!(error.kind(), kind, "{text}: {error}");
        assert_eq!((error.line(), error.column()), place, "{text}: {error}");
        assert!(error.cause().contains(cause), "{text}: {error}");
    }
    assert!(parse("D + sin(t)").unwrap_err().to_string().ends_with("\n  D + sin(t)\n      ^"));
}

#[test]
fn the_deepest_allowed_nesting_fits_on_the_stack() {
    assert_eq!(read(&format!("{}D{}", "-(1*".repeat(200), ")^1".repeat(200))), ["D"]);
}

#[test]
fn term_sizes_count_what_cancels() {
    for (text, sizes) in [
        ("(D + 2)*(t*D + 3)", "t*D^2 + (2*t + 4)*D + 6"),
        ("theta^2 - theta - t", "t^2*D^2 + 2*t*D + t"),
        ("D*((t - 1)*(t + 1))/2", "(t^2/2 + t + 1/2)*D + t + 1"),
        ("1/t*(theta^2 - 2*theta) + 1", "t*D^2 + 3*D + 1"),
        ("1/((t - 1)*(t + 1))*D + 3", "D + 3*t^2 + 6*t + 3"),
    ] {
        let mut document = Document::new();
        document.read(text).unwrap();
        assert_eq!(document.term_sizes(), [parse(sizes).unwrap()], "{text}");
    }
}

#[test]
fn a_full_stop_leaves_exact_data_exact() {
    for (text, is_exact, notes) in [
        ("y'' - 3*y = 0.", true, 1),
        ("D + t^2.", true, 1),
        ("D - 2.;", true, 1),
        ("1.5*D - 2.", false, 0),
        ("2.*D - 1", false, 0),
        ("D - 2.0", false, 0),
        ("D - 2.`20", false, 0),
    ] {
        let mut document = Document::exact();
        document.read(text).unwrap();
        assert_eq!((document.is_exact(), document.notes().len()), (is_exact, notes), "{text}");
    }
}
