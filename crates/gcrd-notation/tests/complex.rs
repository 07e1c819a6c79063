//! Complex coefficients.

use gcrd_notation::{Document, ErrorKind, Notation, Writer, parse, parse_complex};
use gcrd_ore::{Algebra, Complex64, ComplexOperator};

fn read(text: &str) -> ComplexOperator {
    parse_complex(text, Algebra::Differential).unwrap_or_else(|error| panic!("{text}: {error}"))
}

/// D + (1 − 2i)·t + 3i.
fn sample() -> ComplexOperator {
    let rows = [vec![Complex64::new(0.0, 3.0), Complex64::new(1.0, -2.0)], vec![Complex64::ONE]];
    ComplexOperator::from_rows(&rows)
}

#[test]
fn every_system_has_its_spelling() {
    for text in [
        "Dx + (1 - 2*I)*x + 3*I",
        "Dx + (1-2j)*x + 3j",
        "Dx + (1.0000 - 2.0000i)*x + 3i",
        "Dx + (1 - 2im)*x + 3im",
        "Dx + (1 - 2*%i)*x + 3*%i",
        "Dx + (1 - 2*sqrt(-1))*x + 3*sqrt(-1)",
        "y'[x] + (Complex[1, -2] x + 3 \\[ImaginaryI]) y[x] == 0",
        "diff(y(x), x) + ((1 - 2*I)*x + 3*I)*y(x) = 0",
        r"y' + \left((1 - 2\mathrm{i}) x + 3\imath\right) y = 0",
        "Dx + 5/(1 + 2*I)*x - 3/I",
        "[[3j, 1-2j], [1]]",
    ] {
        assert_eq!(read(text), sample(), "{text}");
    }
}

#[test]
fn what_is_written_is_read_back() {
    let operator = sample().scaled(Complex64::new(0.1, -1e-20));
    for notation in [
        Notation::Text,
        Notation::Sage,
        Notation::SymPy,
        Notation::Maple,
        Notation::Mathematica,
        Notation::Latex,
    ] {
        assert_eq!(read(&Writer::new(notation).complex_operator(&operator)), operator);
    }
}

#[test]
fn the_unit_commutes_and_squares_to_minus_one() {
    assert_eq!(read("(D + I*t)*(D - I*t)"), read("D^2 + t^2 - I"));
    assert_eq!(read("(D + I)*(D - I)"), parse("D^2 + 1").unwrap().into());
    assert_eq!(read("D + 1/(t - I)"), read("(t - I)*D + 1"));
}

#[test]
fn a_letter_alone_stays_the_variable() {
    assert_eq!(read("D + 2*i"), read("D + 2*t"));
    let mut document = Document::exact().with_complex();
    document.read("D + 2*i").unwrap();
    assert!(document.complex_operator(0).is_none());
    // A later text shows that the variable is another.
    document.read("D + x").unwrap();
    assert_eq!(document.complex_operator(0).unwrap().0.to_floats(), Some(read("D + 2*I")));
}

#[test]
fn doubtful_text_is_refused() {
    for text in ["D + t/2j", "D + t*2j^2"] {
        let error = parse_complex(text, Algebra::Differential).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Ambiguous, "{text}: {error}");
    }
    for text in ["D + i*j", "I' + I", "D + sqrt(I)", "D^I", "D/(I^2 + 1)"] {
        assert!(parse_complex(text, Algebra::Differential).is_err(), "{text}");
    }
    assert!(parse("D + I*t").unwrap_err().to_string().contains("real input"));
}
