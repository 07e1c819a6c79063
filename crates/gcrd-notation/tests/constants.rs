//! Parameters, square roots and π.

use gcrd_notation::{Document, Notation, Writer, parse};

fn read(text: &str, parameters: &[(&str, &str)]) -> Result<Document, gcrd_notation::Error> {
    let set =
        |document: Document, (name, value): &(&str, &str)| document.with_parameter(name, value);
    let mut document = parameters.iter().try_fold(Document::exact().with_algebra(None), set)?;
    document.read(text).map(|()| document)
}

#[test]
fn parameters_get_their_values() {
    let gauss = [("a", "1/2"), ("b", "-3"), ("c", "2*a"), ("d", "7")];
    for (text, parameters, expected) in [
        ("(1-x^2)*y'' - 2*x*y' + k(k+1)*y", &[("k", "-3")][..], "(1-t^2)*D^2 - 2*t*D + 6"),
        ("D^k - k^2", &[("k", "3")], "D^3 - 9"),
        (r"\theta^2 - \nu^2 + ω_0", &[("ν", "2"), ("omega_0", "1")], "theta^2 - 3"),
        ("-y'' + x^2 y = E y", &[("E", "5")], "t^2 - 5 - D^2"),
        (r"z\frac{d^2w}{dz^2} + c\frac{dw}{dz} - abw = 0", &gauss, "t*D^2 + D + 3/2"),
        ("dy/dx = d*axy", &gauss, "D - 7/2*t"),
        ("a(n+1) = q(n+1)a(n)", &[("q", "2")], "Sn - 2*n - 2"),
    ] {
        let document = read(text, parameters).unwrap_or_else(|error| panic!("{text}: {error}"));
        let expected = read(expected, &[]).unwrap();
        assert_eq!(document.exact_operators(), expected.exact_operators(), "{text}");
        assert!(document.is_exact());
    }
    let document = read("D - k", &[("k", "1/2"), ("m", "0.5")]).unwrap();
    assert!(document.is_exact() && document.unused_parameters().eq(["m"]));
    assert!(!read("D - m", &[("m", "0.5")]).unwrap().is_exact());
}

#[test]
fn a_refusal_says_what_a_parameter_needs() {
    for (text, parameters, cause) in [
        ("k*D + x", &[][..], "`k` is a second variable or a parameter, beside `x`"),
        ("Dx + m", &[], "--set m=NUMBER"),
        ("x*Dx", &[("x", "2")], "`x` is the variable"),
        ("D - k", &[("k", "t")], "expected a real number"),
        ("D - k", &[("k", "1"), ("k", "2")], "has a value already"),
        ("D - k", &[("k", "1; 2")], "expected one number"),
        ("P_{n+1}(x) = x P_n(x)", &[("x", "2")], "an argument or an index"),
        ("D + sqrt(t)", &[], "only a number"),
        ("D + sqrt(-2)", &[], "not real"),
        (r"D + \sqrt[3]{2}", &[], "is a command"),
    ] {
        let error = read(text, parameters).expect_err(text);
        assert!(error.cause().contains(cause), "{text}: {error}");
    }
}

#[test]
fn roots_and_pi_are_rounded_once() {
    let constant = |text: &str| parse(text).unwrap().coefficient(0, 0);
    for text in [
        "sqrt(2)",
        "Sqrt[2]",
        r"\sqrt{2}",
        r"\sqrt2",
        "√2",
        "2^(1/2)",
        "2**0.5",
        "4*2^(-3/2)",
        "2sqrt(1/2)",
    ] {
        assert_eq!(constant(text), std::f64::consts::SQRT_2, "{text}");
    }
    for text in ["pi", "Pi", r"\pi", "π", "1*%pi", r"\[Pi]", "sqrt(pi)^2"] {
        assert_eq!(constant(text), std::f64::consts::PI, "{text}");
    }
    assert!(read("D - sqrt(9/4)", &[]).unwrap().is_exact());
    let document = read("(sqrt(2)*sqrt(3) - sqrt(6))*D^2 + D", &[]).unwrap();
    assert!(document.has_irrationals() && !document.is_exact());
    assert_eq!(document.operators(), [parse("D").unwrap()]);
}

#[test]
fn they_have_the_digits_in_use() {
    let mut document = Document::exact().with_digits(60);
    document.read("pi; sqrt(5)").unwrap();
    let writer = Writer::new(Notation::Text).with_decimals(Some(60));
    assert_eq!(
        writer.exact_operators(document.exact_operators()).lines().collect::<Vec<_>>(),
        [
            "3.14159265358979323846264338327950288419716939937510582097494",
            "2.2360679774997896964091736687312762354406183596115257242709",
        ]
    );
}
