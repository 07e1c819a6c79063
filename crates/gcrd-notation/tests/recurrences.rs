//! Recurrences are read as written, refused with a cause, and written so that they read back.

use gcrd_notation::{Document, Notation, Writer, parse, parse_recurrence};
use gcrd_ore::{Algebra, Operator};
use gcrd_testkit::Random;

fn read(text: &str) -> Result<Document, String> {
    let mut document = Document::new().with_algebra(None);
    document.read(text).map(|()| document).map_err(|error| error.to_string())
}

#[test]
fn every_spelling_gives_one_recurrence() {
    let expected = Operator::from_rows(&[[-1.0, -3.0], [0.0, 0.0], [5.0, 1.0]]);
    for text in [
        "(n + 5)*Sn^2 - 3*n - 1",
        "(k + 5) S_k^2 - 3 k - 1",
        r"\left(n + 5\right) S_{n}^{2} - 3 n - 1",
        "S[n]^2*(n + 3) - 3*n - 1",
        "(n + 5)*a(n + 2) = (3*n + 1)*a(n)",
        "(5 + n) c[2 + n] == c[n] (1 + 3 n)",
        "(n + 3) u_n = (3n - 5) u_{n-2}",
        "u_{n+1} = (3n - 2)/(n + 4) u_{n-1}",
        "(n + 5)*D(n + 2) = (3*n + 1)*D(n)",
        "(n + 5)*T[n + 2] - (3*n + 1)*T[n]",
        "I_{n+2} = (3n + 1)/(n + 5) I_n",
        "ne(n + 2) + 5e(n + 2) = 3ne(n) + e(n)",
        "S(m + 2) - (3*m + 1)/(m + 5)*S(m)",
        "{(n + 5)*a(n + 2) - (3*n + 1)*a(n), a(0) = 1, a(1) = 0}",
    ] {
        let document = read(text).unwrap();
        assert_eq!(document.algebra(), Algebra::Shift, "{text}");
        assert_eq!(document.operators(), std::slice::from_ref(&expected), "{text}");
    }
    assert_eq!(parse_recurrence("(n + 5)*S^2 - 3*n - 1").unwrap().table(), &expected);
    assert_eq!(parse_recurrence("Sn*(1/n)*n^2").unwrap().to_string(), "n*Sn + Sn");
    assert!(read("a(n) = a(n - 1)").unwrap().notes()[0].contains("backward shifts"));
}

#[test]
fn a_refusal_names_its_cause() {
    for (text, cause) in [
        ("Sk + Dk", "cannot be mixed"),
        ("Sn - 1; n*D", "cannot be mixed"),
        ("D - n; a(n + 1) = a(n)", "this is a recurrence"),
        ("a(n + 1) = a(n) + n", "not homogeneous"),
        ("a(3*n) = a(n)", "`3*n` is not the index plus an integer"),
        ("a(n + 1) = c*a(n)", "`c` is a second variable"),
        ("a(n + 1)*a(n) = 0", "not linear"),
        ("D(n + 1) - n*D(n)", "could be a sequence or a derivation"),
        ("a(n + 1) = sin(n)*a(n)", "`sin` is not allowed"),
        ("a(n + 1) = binomial(2*n, n)*a(n)", "second argument of binomial"),
        ("S_Sn - 1", "cannot be the index"),
        ("a(n + 9000000000) = a(n - 9000000000)", "limit"),
    ] {
        let error = read(text).unwrap_err();
        assert!(error.contains(cause), "{text}: {error}");
    }
    assert!(parse("a(n + 1) = a(n)").unwrap_err().to_string().contains("this is a recurrence"));
}

#[test]
fn differential_texts_stay_differential() {
    for text in ["S^2 + 1", "S*D + 1", "Sn*D + 1", "x(Tx + 1)", "t(D + 1)", "x_1*D"] {
        let document = read(text).unwrap();
        assert_eq!(
            (document.algebra(), &document.operators()[0]),
            (Algebra::Differential, &parse(text).unwrap())
        );
    }
    assert!(read("Sn*D + 1").unwrap().notes()[0].contains("read as the variable"));
    assert_eq!(parse("Sn^2 - 1").unwrap(), parse("t^2 - 1").unwrap());
}

#[test]
fn every_notation_reads_back() {
    let mut random = Random::new(1);
    for name in Notation::NAMES.iter().filter(|&&name| name != "json") {
        for variable in ["n", "k", "a", "nu", "index"] {
            let writer = Writer::new(Notation::from_name(name).unwrap())
                .with_algebra(Algebra::Shift)
                .with_variable(variable);
            let operators = [(2, 0), (3, 2), (0, 1), (1, 1)]
                .map(|(order, degree)| random.operator(order, degree));
            let text = writer.operators(&operators);
            let document = read(&text).unwrap_or_else(|error| panic!("{text}\n{error}"));
            assert_eq!(document.operators(), operators, "{text}");
            assert_eq!(document.variable(), Some(variable), "{text}");
        }
    }
}

#[test]
fn binomials_and_linear_recurrences_are_written_out() {
    for (text, expected) in [
        ("a(n+1) = 2*a(n) + binomial(n, 2)*a(n-1)", "Sn^2 - 2*Sn - (n + 1)*n/2"),
        ("Binomial transform: a[n+1] == Binomial[2 n, 3] a[n]", "Sn - 2*n*(2*n - 1)*(2*n - 2)/6"),
        ("LinearRecurrence[{3, 0, -1/2}, {1, 4, 2}, 20]", "Sn^3 - 3*Sn^2 + 1/2"),
        ("LinearRecurrence[{2}, {1}, 9]", "Sn - 2"),
    ] {
        let [found, expected] =
            [text, expected].map(|text| gcrd_notation::parse_recurrence(text).unwrap());
        assert_eq!(found, expected, "{text}");
    }
}
