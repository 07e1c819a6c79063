//! What systems print and people paste: read rightly, read with a note, or refused for its cause.

use gcrd_notation::{Document, Notation, Writer, parse};

fn read(text: &str, commutative: bool) -> Document {
    let mut document = Document::exact().with_commutative(commutative);
    document.read(text).unwrap_or_else(|error| panic!("{text}: {error}"));
    document
}

/// Each text is the operators after it, and has a note with these words, or none.
fn assert_reads(cases: &[(&str, &str)], note: Option<&str>) {
    for (text, expected) in cases {
        let document = read(text, false);
        assert_eq!(document.operators(), read(expected, false).operators(), "{text}");
        match (note, document.notes()) {
            (Some(words), [only]) => assert!(only.contains(words), "{text}: {only}"),
            (note, notes) => assert!(note.is_none() && notes.is_empty(), "{text}: {notes:?}"),
        }
    }
}

#[test]
fn derivatives_in_every_spelling() {
    let cases = [
        ("(D(f))(z) + 2*f(z)", "D + 2"),
        ("(u'')(s) - s*(u')(s)", "D^2 - t*D"),
        ("((D@@3)(w))(x)", "D^3"),
        ("(y'' + y)(x) = 0", "D^2 + 1"),
        ("(y'(x))(x) + y(x)", "t*D + 1"),
        (r"\[Tau] (u^\[Prime])[\[Tau]] + (Derivative[2][u])[\[Tau]]", "D^2 + t*D"),
        (r"\ddot x + 3\dot{x} + t x = 0", "D^2 + 3*D + t"),
        (r"\dot{x}_1 - x_1 = 0", "D - 1"),
        ("ÿ + 2ẏ = y", "D^2 + 2*D - 1"),
        (r"\ddot{\theta} + 9\theta = 0", "D^2 + 9"),
        ("diff(theta(t), t, t) + theta(t)", "D^2 + 1"),
        ("theta(t + 1) + D", "(t^2 + t + 1)*D + t"),
        (r"\partial_{xxx} + x D_{xx}", "D^3 + t*D^2"),
        (r"(\partial - 1) \circ (\partial + t)", "D^2 + (t - 1)*D - t + 1"),
        (r"\frac{\partial^{3}}{(\partial t)^{3}}f\left(t\right)", "D^3"),
        ("D[0, 0](f)(x) + D[0](f)(x)", "D^2 + D"),
        ("(x)' = -3.000 x", "D + 3"),
        ("(x0)'' + t*(x0)' = 0", "D^2 + t*D"),
        ("(t)'*D + t", "D + t"),
        ("x*f(x).diff(x, 2) + 3*f(x).diff(x).diff() - 7*f(x)", "(t + 3)*D^2 - 7"),
        ("(t*y.diff(t)).diff(t) - y.derivative(t, t) == y", "(t - 1)*D^2 + D - 1"),
        ("(D^2 - t)u = 0", "D^2 - t"),
        ("x*'diff(y, x, 2) + 'diff(y, x) = 0", "t*D^2 + D"),
        (r"\frac{d}{dx}\left(x\frac{dy}{dx}\right) = y", "t*D^2 + D - 1"),
        (r"\frac{{\mathrm{d}}^{3}w}{{\mathrm{d}z}^{3}} = zw", "D^3 - t"),
        ("(1 - z)*DF^2 + DF", "(1 - t)*D^2 + D"),
    ];
    assert_reads(&cases[..11], None);
    assert_reads(&cases[11..12], Some("--commutative"));
    assert_reads(&cases[12..], None);
}

#[test]
fn numbers_and_containers() {
    assert_reads(
        &[
            (r"\frac34 D + \frac{1}2x + \frac x5", "3/4*D + 7/10*t"),
            ("1.5``-2.3*D + 2.5`-1", "1.5*D + 1.5"),
            ("Float(-0.25, 3)*D + QQ(1, 8) + QQ(3/8)", "-D/4 + 1/2"),
            (r#"[["-22/7", "1"], [ "0.5" ]]"#, "D/2 + t - 22/7"),
            ("[Dx + 1, x*Dx]", "D + 1; t*D"),
            ("{y'[x] == y[x], y''[x] == 0}", "D - 1; D^2"),
            ("'AESZ #3', Dt - 1\n\"b\", -Dt\n", "D - 1; -D"),
            ("Poly(Dx**2*x + Dx, Dx, x, domain='ZZ')", "t*D^2 + D"),
            ("Polynomial(1 + 2*x)", "2*t + 1"),
            ("Polynomial([1., 3.], domain=[-1, 1], window=[-1, 1], symbol='x')", "3*t + 1"),
            ("HolonomicFunction((-1) + (x)*Dx, x)", "t*D - 1"),
            (
                "OrePolynomial[{{1,{2}},{-z,{0}}}, OreAlgebraObject[{Euler[z]}, #1&], Lex]",
                "theta^2 - t",
            ),
            ("t^2*D^2\n-t*D\n+3*t\n-1\n\n-D\n+1", "t^2*D^2 - t*D + 3*t - 1; 1 - D"),
        ],
        None,
    );
    assert_reads(
        &[
            ("{diff(y(x), x) - y(x), (D@@2)(y)(-1/2) = 0}", "D - 1"),
            ("HolonomicFunction((1) + (1)*Dx**2, x, 0, [0, 1])", "D^2 + 1"),
            (
                r"DifferentialRoot[Function[{\[FormalY], \[FormalX]}, {\[FormalY]''[\[FormalX]] == \[FormalX] \[FormalY][\[FormalX]], \[FormalY][0] == 1, \[FormalY]'[0] == 0}]][x]",
                "D^2 - t",
            ),
        ],
        Some("initial values"),
    );
}

#[test]
fn a_doubt_gets_a_note() {
    assert_reads(
        &[("Dx*x + 1", "t*D + 2"), ("Dx**2*(x + 1)", "(t + 1)*D^2 + 2*D")],
        Some("--commutative"),
    );
    assert_reads(&[("D^2 + j", "D^2 + t"), ("y' - a*y", "D - t")], Some("read as the variable"));
    assert_reads(&[("D^2\n-3*D", "D^2; -3*D")], Some("leading minus"));
    assert_reads(&[("Float(84, 3)*D", "84000*D")], Some("Maple"));
    assert_reads(&[("1//3*D + 2//5", "D/3 + 2/5")], Some("Julia"));
    assert_reads(
        &[("[-1.25 +/- 1e-9]*D + [+/- 1e-20]*t + 1", "1 - 1.25*D"), ("(2.5 ± 0.1)D", "2.5*D")],
        Some("midpoints"),
    );
    assert_reads(
        &[("D - 1.5 +/- 0.1", "D - 1.5"), ("[[1.0 ± 0.1, 2], [1]]", "D + 2*t + 1")],
        Some("--level"),
    );
    assert!(gcrd_notation::parse("D^2 + 3.0 +/- 0.1*D").is_err());
    assert_reads(&[("D*t*D", "t*D^2 + D"), ("Di + i", "D + t")], None);
}

#[test]
fn a_radius_moves_each_coefficient_that_its_number_enters() {
    let mut document = gcrd_notation::Document::exact().with_radii_as_errors(true);
    document.read("(D + [3.0 +/- 0.25])^2; D + 1/(t - (2.0 ± 0.5)); D").unwrap();
    let written = |moves: &Option<Vec<(usize, gcrd_ore::Operator)>>| {
        moves
            .iter()
            .flatten()
            .map(|(index, change)| format!("{index}: {change:.3}"))
            .collect::<Vec<_>>()
    };
    let moves: Vec<Vec<String>> = document.moves().unwrap().iter().map(written).collect();
    assert_eq!(moves, [vec!["0: 0.500*D + 1.500"], vec!["1: -0.500*D"], vec![]]);
    assert!(document.remarks().iter().all(Vec::is_empty));
}

#[test]
fn commuting_symbols_leave_the_coefficients_on_the_left() {
    for (text, expected) in [
        ("Dx**2*x**2 + Dx*x + x**2 - 4", "t^2*D^2 + t*D + t^2 - 4"),
        ("(Dx + x)**2", "D^2 + 2*t*D + t^2"),
        ("Dx**2 + Dx/x", "t*D^2 + D"),
        ("theta**2*z + theta", "t*theta^2 + theta"),
        ("diff(x*y(x), x)", "t*D + 1"),
    ] {
        assert_eq!(read(text, true).operators(), [parse(expected).unwrap()], "{text}");
    }
}

#[test]
fn a_refusal_names_the_true_cause() {
    for (text, cause) in [
        (r"\hat D + 1", r"`\hat` is a command"),
        (r"D + \[Aleph]", "is a command"),
        ("dt^2 + t", "could be a derivation"),
        ("D^2 x + x = 0", "could be the unknown function"),
        ("-a*y(x) + Derivative(y(x), x)", "`a` is a second variable or a parameter, beside `x`"),
        ("y\" + y = 0", "unexpected character"),
        ("Poly(x + 1, x, modulus=5)", "modulo a prime"),
        ("t//2*D", "between integers only"),
        ("Poly([1, 2], x)", "another order"),
        ("Polynomial([1., 2.], domain=[0, 2], window=[-1, 1])", "another domain"),
        ("OrePolynomial[{{1,{1}}}, OreAlgebraObject[{S[n]}]]", "one generator"),
        ("{y(0) = 1}", "only initial values"),
    ] {
        let error = Document::new().read(text).expect_err(text);
        assert!(error.cause().contains(cause), "{text}: {error}");
    }
}

#[test]
fn what_stands_side_by_side_is_not_always_a_product_or_a_sum() {
    for (text, cause) in [
        ("[[1 -3], [2 -4]]", "a list or a sum"),
        ("(1/2 -3/4)", "a list or a sum"),
        ("D + 1.234(5)", "an uncertainty"),
        (r"D + 2\frac{1}{2}", "a factor or a summand"),
        ("D + zeta(3)", "an argument or an index"),
        ("D + Gamma(1/3)", "an argument or an index"),
        ("x[1]*D + 1", "an argument or an index"),
        ("D[x] + x", "an argument or an index"),
        ("D^2[x] + x", "an argument or an index"),
        ("D + BesselJ(0, t)", "`BesselJ` is a function"),
        ("$.1^2 + 1", "unexpected character"),
        ("y' ~ -y", "unexpected character"),
        ("      2\n  (4)  D  + 3 x D + 5", "exponents of the next"),
        ("(2*x)' = -3*x", "unknown function or the variable"),
        ("2\nx  + 1", "exponents of the next"),
        ("1\n- x\n2", "exponents of the next"),
        ("     x\n1 + ---\n    x+1", "bar of a fraction"),
        ("x + 1\n\n-----\nx + 2", "bar of a fraction"),
        ("s^3 + s\n + 1\n------\ns + 2", "more than three lines"),
        ("   2\n3 x - 1", "exponents of the next"),
        ("    3     2\n-1 x + 2 x", "exponents of the next"),
        ("D + 2im", "`im` is the imaginary unit"),
        ("D + 3.0f0", "`f0` could be a word of a label, a unit or an exponent"),
        ("D + 50 Hz", "`Hz` could be a word of a label, a unit or an exponent"),
        ("D + 1.0d-3", "`d` could be a word of a label, a unit or an exponent"),
        ("1.5D-03*t", "leading zero"),
    ] {
        let error = Document::new().read(text).expect_err(text);
        assert!(error.cause().contains(cause), "{text}: {error}");
    }
    let products = [
        ("2(2 + 1)D", "6*D"),
        ("D[t y'] = 0", "t*D^2 + D"),
        ("t -3 - 4", "t - 7"),
        ("3 x1 D + (2) D", "(3*t + 2)*D"),
    ];
    assert_reads(&products, None);
    assert_reads(&[("1.5 E30*D", "1.5e30*D"), ("2Time*DTime", "2*t*D")], None);
    assert_reads(&[("2*Time*D", "2*t*D"), (r"2 \mathit{ø1}", "2*t")], Some("as the variable"));
}

#[test]
fn a_flat_list_needs_its_order() {
    for text in [
        "[2 -7 1/2]",
        "[2, -7, 1/2]",
        "p = [ 2.  -7.   0.5];",
        "[2; 1 - 8; 2^-1]",
        "{2,-7,0.5}",
        "[2\n-7\n.5]",
    ] {
        for (is_descending, expected) in [(true, "2*t^2 - 7*t + 0.5"), (false, "2 - 7*t + t^2/2")] {
            let mut document = Document::new().with_descending_lists(is_descending);
            document.read(text).unwrap_or_else(|error| panic!("{text}: {error}"));
            assert_eq!(document.operators(), [parse(expected).unwrap()], "{text}");
        }
        assert!(parse(text).unwrap_err().cause().contains("--descending or --ascending"), "{text}");
    }
}

#[test]
fn a_fraction_keeps_its_common_factors() {
    for (text, parts) in [
        ("G = (s^2 - 1)/(2*s + 2)", "s^2 - 1; 2*s + 2"),
        (r"-\frac{3(s + 1)}{(s + 1)^2}/s", "-3*s - 3; s*(s + 1)^2"),
        ("(1 - z^-1)/(1 - z^-2)", "z*(z - 1); z^2 - 1"),
    ] {
        let mut document = Document::exact();
        document.read_fraction(text).unwrap();
        assert_eq!(document.exact_operators(), read(parts, false).exact_operators(), "{text}");
    }
}

#[test]
fn large_denominators_are_cleared() {
    let factors = |count: usize| -> String {
        (1..=count).map(|k| format!("({}*t^2 - {}*t + {k})", 1009 * k, 31 * k * k + 1)).collect()
    };
    let expanded = |text: String| {
        Writer::new(Notation::Text).exact_operators(read(&text, false).exact_operators())
    };
    let term = |i: usize| {
        let above = expanded(format!("({i} + 12345*t)^38 + 7"));
        format!("({above})/({})*D^{i}", expanded(factors(20 - i)))
    };
    let document = read(&(0..10).map(term).collect::<Vec<_>>().join(" + "), false);
    assert_eq!(
        (document.denominators()[0].degree(), document.exact_operators()[0].degree()),
        (40, 56)
    );
}

#[test]
fn exact_operators_read_back_whole() {
    let document = read("(10^500 + 1)/3*t*D^2 - 22/7*D + t^2 - 1/2", false);
    assert!(
        document.is_exact()
            && !["2.0*D", "1e3*D", "2`*D"].iter().any(|text| read(text, false).is_exact())
    );
    for name in Notation::NAMES {
        let text = Writer::new(Notation::from_name(name).unwrap())
            .exact_operators(document.exact_operators());
        assert_eq!(read(&text, false).exact_operators(), document.exact_operators(), "{text}");
    }
}

#[test]
fn names_are_valid_where_they_are_written() {
    let written =
        |notation, name| Writer::new(notation).with_variable(name).operator(&parse("t*D").unwrap());
    assert_eq!(written(Notation::Mathematica, "x_1"), "Subscript[x, 1]*y'[Subscript[x, 1]]");
    assert_eq!(parse(&written(Notation::Mathematica, "x_2e3_b")).unwrap(), parse("t*D").unwrap());
    assert_eq!(written(Notation::Latex, "tau_12"), r"\tau_{12} \partial_{\tau_{12}}");
    assert_eq!(written(Notation::Latex, "ρ"), r"\mathit{\rho} \partial_{\mathit{\rho}}");
}

#[test]
fn a_dotted_letter_is_never_the_variable() {
    for text in ["Dÿ + 1", "D_ẋ + 1"] {
        assert!(parse(text).unwrap_err().to_string().contains("cannot be the variable"), "{text}");
    }
}

#[test]
fn a_fraction_on_three_lines_is_read() {
    for (text, expected) in [
        (
            "P =\n \n    s + 4\n  ---------\n  s^2 + 6 s + 8\n \nContinuous-time transfer function.",
            "(s + 4)/(s^2 + 6*s + 8)",
        ),
        (
            "ans =\r\n\r\n  -2 (z+1)\r\n  ------\r\n  (z-0.5) (z+1)\r\n\r\nSample time: 0.1 seconds",
            "-2*(z + 1)/((z - 0.5)*(z + 1))",
        ),
        (
            "Transfer function 'g' from input 'u1' to output ...\n\n      s - 1\n y1:  -----\n      s + 3\n\nContinuous-time model.",
            "(s - 1)/(s + 3)",
        ),
        (
            "<TransferFunction>: sys[0]\nInputs (1): ['u[0]']\n\n  z\n-----\nz - 1\n\ndt = 0.1",
            "z/(z - 1)",
        ),
        ("  1\n  -\n  s", "1/s"),
    ] {
        let [found, expected] = [text, expected].map(|text| {
            let mut document = Document::exact();
            document.read_fraction(text).unwrap_or_else(|error| panic!("{text}: {error}"));
            document.exact_operators().to_vec()
        });
        assert_eq!(found, expected, "{text}");
    }
    assert_reads(
        &[("D^2\n -\n3*t", "D^2 - 3*t"), ("D--1", "D + 1"), ("D +\n  2\nD - t", "D + 2; D - t")],
        None,
    );
}

#[test]
fn marks_of_sage_and_tex_are_read_with_a_note() {
    assert_reads(&[("Dx^2 + 1.26?*x - 2.5?e-3", "D^2 + 1.26*t - 0.0025")], Some("uncertain"));
    assert_reads(&[("x y'' +%\n(1-x) y' = 0", "t*D^2 + (1 - t)*D")], Some("without `%`"));
}

#[test]
fn an_operator_settles_what_numbers_alone_leave_in_doubt() {
    assert_reads(&[("D + 1 -2", "D - 1"), ("(1 -3)*D + t", "-2*D + t")], Some("not as a list"));
    assert_reads(
        &[
            ("(t+1)(2)*D + 1", "(2*t + 2)*D + 1"),
            ("t^2(-3) + D", "D - 3*t^2"),
            ("t(2)*D + t", "2*t*D + t"),
            ("2(3)*D", "6*D"),
        ],
        Some("not as an argument"),
    );
}
