//! The terms of a sequence, as people have them.

use gcrd_exact::{InitialValue, Operator, Rational};
use gcrd_notation::{Document, Notation, TermList, Writer};
use gcrd_ore::Algebra;

fn read(text: &str) -> TermList {
    TermList::read(text).unwrap_or_else(|error| panic!("{text}: {error}"))
}

fn values(list: &TermList) -> String {
    list.values().map(ToString::to_string).collect::<Vec<_>>().join(" ")
}

#[test]
fn lists_are_read_in_every_spelling() {
    for text in [
        "1 -1/2 30",
        "1,-1/2,\r\n30,",
        "\u{feff}1\n−1/2\n# a comment\n+30 # the last",
        "[1, -1//2, 30, ...]",
        "a := [1, -1 / 2, 3\\\n0];",
        "Out[3]= {1, -0.5`20., 3.*^1}",
        "%1 = [1, -0.5, 3.0 E1]~",
        "np.array([ 1. , -0.5,\n  30. ], dtype=np.float64)",
        "[np.float64(1.0), mpf('-0.5'), Decimal('3E+1')]",
        "(Fraction(1, 1), Rational(-1, 2), 30,)",
        "Matrix([[1], [-1/2], [30]])",
        "[1; -.5; 0.3D2]",
        r#"["1", "-1/2", 30]"#,
        r"$\left\{1, -\frac{1}{2}, 30, \ldots\right\}$",
        "A000001 ,1,-1/2,30,",
        "1, -1/2, 30.",
    ] {
        let list = read(text);
        assert_eq!(values(&list), "1 -1/2 30", "{text}");
        assert_eq!((list.first_index(), list.notes()), (None, &[][..]), "{text}");
    }
}

#[test]
fn indices_and_headers_are_no_terms() {
    for (text, notes) in [
        ("# b-file\n2 5\n3 7\n4 8\n", 0),
        ("%I A000001 M1\n%S A000001 5,7,\n%T A000001 8\n%N A000001 a(n) = 2^n\n%O A000001 2,3", 0),
        ("Search: id:a1\nShowing 1-1 of 1\n\n%S A000001 5,\n7,8\n%O A000001 2,3\nTerms of use", 0),
        ("%S A000001 1,2,\n%T A000001 3\n%V A000001 5,7,\n%W A000001 8\n%O A000001 2,3", 0),
        ("A000001\t\tA name, n >= 2.\n17\n5, 7, 8\n(list; graph; refs)\nOFFSET\n2,1\nCOMMENTS", 0),
        (r#"[{"number": 1, "data": "5,7,8", "name": "A name.", "offset": "2,1"}]"#, 0),
        ("A000001\n2 5\n3 7\n4 8", 0),
        ("n,a(n)\r\n2,5\r\n3,7\r\n4,8", 1),
        (",0\n2,5\n3,7\n4,8", 1),
        ("2.0e0\t5\n3.0e0\t7\n4.0e0\t8", 0),
        ("{{2, 5}, {3, 7}, {4, 8}}", 0),
        ("2,5\n3,7\n4,8", 1),
    ] {
        let list = read(text);
        assert_eq!(values(&list), "5 7 8", "{text}");
        assert_eq!((list.first_index(), list.notes().len()), (Some(2), notes), "{text}");
    }
    let mut list = read("1 5\n2 7");
    list.read_more("3 8\n4 9").unwrap();
    assert!(
        list.read_more("6 1\n7 1").unwrap_err().cause().contains("6 follows 4")
            && values(&list) == "5 7 8 9"
    );
}

#[test]
fn a_printed_series_or_a_guessers_call_gives_its_terms() {
    for (text, terms, first) in [
        ("1 - x/2 + 30*x^3 + O(x^5)", "1 -1/2 0 30 0", Some(0)),
        ("s := t + t**3/6 + O(t**4);", "0 1 0 1/6", Some(0)),
        ("Out[2]= 1/z + 2 + 3 z^2 + O[z]^3", "1 2 0 3", Some(-1)),
        (r"1 + \frac{x^{2}}{2} + O\left(x^{3}\right)", "1 0 1/2", Some(0)),
        ("1 + 2x + 6x^2 + ...", "1 2 6", Some(0)),
        ("seriestorec(1 + 2*x + O(x^2), u(n));", "1 2", Some(0)),
        ("listtorec([2, 1, 3], u(n));", "2 1 3", None),
        ("r := gfun:-listtodiffeq([2, 1, 3], y(x), [ogf]):", "2 1 3", None),
        ("gfun[listtorec]([2, 1, 3], u(n))", "2 1 3", None),
        ("guess([2, 1, 3], OreAlgebra(ZZ['n'], 'Sn'))", "2 1 3", None),
        ("FindLinearRecurrence[{2, 1, 3}, 2]", "2 1 3", None),
        ("guessPRec [2, 1, 3]", "2 1 3", None),
    ] {
        let list = read(text);
        assert_eq!((&*values(&list), list.first_index()), (terms, first), "{text}");
    }
    let errors = read("1.000 - 0.5000*x + 0.1667*x^2 + O(x^3)").rounding().unwrap().errors;
    assert_eq!(errors[2].to_string(), "1/20000");
    for text in ["1 + (x - 1) + O((x - 1)^2)", "1 + x^3 + O(x^2)", "1/(1 - x) + O(x^2)"] {
        assert!(TermList::read(text).is_err(), "{text}");
    }
}

#[test]
fn a_doubtful_layout_gets_a_note_and_a_plain_one_none() {
    assert_eq!(values(&read("value,\n1,\n2,\n5,")), "1 2 5");
    assert!(read("value\n\n1\n2\n5").notes()[0].contains("after the header"));
    for (text, count, note) in [
        ("1\n2\n\n14\n42", 4, Some("empty cell or line after the first 2")),
        ("1\n2\n#####\n14\n42", 4, Some("empty cell")),
        ("1\t2\t\t14\t42", 4, Some("empty cell")),
        ("0,\n1,\n2,\n3,", 4, Some("indices")),
        ("132 429 1 430 4 862 16 796", 8, Some("thousands")),
        ("100 200 300\n400 500 600", 6, Some("thousands")),
        ("1\n\n2\n\n5\n\n14\n\n", 4, None),
        ("#TODO\n1 1 2 5\n14 42 132\n429", 8, None),
        ("1 10 100 1 10 100", 6, None),
    ] {
        let list = read(text);
        assert_eq!(list.values().count(), count, "{text}");
        assert_eq!(list.notes().len(), note.iter().len(), "{text}");
        assert!(note.is_none_or(|note| list.notes()[0].contains(note)), "{text}");
    }
}

#[test]
fn a_fault_is_named_at_its_place() {
    for (text, cause, place) in [
        ("1,5 2,25 3,375", "decimal comma", (1, 2)),
        ("1\n0,5\n0,25", "decimal comma", (2, 2)),
        ("0;1,5\n1;2,5\n2;3,5", "decimal comma", (1, 4)),
        ("1,0,5,0,05", "decimal comma", (1, 8)),
        ("1, 32, 32,768, 1,148,576", "thousands", (1, 10)),
        ("1 2\n2 4\n4 8\n5 16", "gap: 4 follows 2", (3, 1)),
        ("0 1\n1 1\n2\n3 5", "lacks", (3, 1)),
        ("1 2\n4 8\n16 32", "columns", (1, 1)),
        ("n,x,y\n0,1,2\n1,2,3", "columns", (2, 1)),
        ("1, 2, ..., 8", "left out", (1, 7)),
        ("1,2,,4", "missing", (1, 5)),
        ("1 nan 3", "`nan`", (1, 3)),
        ("1 2-3", "one number", (1, 4)),
        ("[1, 2", "not closed", (1, 1)),
        ("1 1/0", "zero", (1, 3)),
        ("1e60000", "limit", (1, 1)),
        ("A000001 ,1,2\nA000002 ,3", "second sequence", (2, 1)),
        ("value\n#DIV/0!\n1\n2", "`#DIV/0!`", (2, 1)),
        ("1\n2\n#N/A\n14", "`#N/A`", (3, 1)),
        ("1, 2, #WERT!, 14", "`#WERT!`", (1, 7)),
        ("1.5\n1.#INF\n2.5", "`#INF`", (2, 3)),
        ("NaN\n1\n2", "`NaN`", (1, 1)),
        ("1\n\"\"\n5\n14", "empty", (2, 1)),
        ("value\r\n1\r\n2\r\n\r\n14", "empty", (4, 1)),
        ("n,value\n0,\n1,\n2,\n3,", "two columns", (2, 1)),
        ("n\tvalue\n0\n1\n2\n3", "two columns", (2, 1)),
        ("42\n429\n1 430\n16 796", "thousands", (3, 2)),
        ("42, 429, 1\u{202f}430, 2\u{202f}674\u{202f}440.5", "thousands", (1, 11)),
        ("42 429 1'430", "thousands", (1, 9)),
        ("256 512 1 024 2 048", "thousands", (1, 10)),
        ("# nothing", "no terms", (1, 10)),
    ] {
        let error = TermList::read(text).expect_err(text);
        assert!(
            error.cause().contains(cause) && (error.line(), error.column()) == place,
            "{text}: {error}"
        );
    }
    assert!(TermList::read(&"1e50000 ".repeat(801)).unwrap_err().cause().contains("written out"));
    assert!(TermList::read(&"1 ".repeat(200_001)).unwrap_err().cause().contains("more numbers"));
    assert_eq!(read(&format!("{}\n", "7".repeat(2100)).repeat(2150)).values().count(), 2150);
}

#[test]
fn decimals_have_the_errors_of_their_format() {
    for (text, errors) in [
        ("1 0.5 0.1667 0.04167", &[5e-4, 5e-5, 5e-5, 5e-6][..]),
        ("1.500 22.250 333.375", &[5e-4; 3]),
        ("0.5000 0.0417 0.0014", &[5e-5; 3]),
        ("1.2345e0 2.5e1 3.1416e9", &[5e-5, 5e-4, 5e4]),
        ("1.23456 2.3456 3.45", &[5e-6, 5e-5, 5e-3]),
        ("1.0 0.30000000000000004", &[5e-15, 1.5e-15]),
        ("1.000000000000000056e-01", &[5e-16]),
        ("0.142857 720.000000 186810624000.000000", &[5e-7, 5e-7, 9.3405312e-4]),
        ("0.142857 0.285714 3.428571 720.0 12345678901.142857", &[5e-7; 4]),
        ("1.0 2.0 1234567890123456.0", &[5e-15, 1e-14]),
        ("0.3333333333333333333", &[5e-20]),
    ] {
        let found = read(text).rounding().unwrap().errors;
        let is_near =
            |(found, error): (&Rational, &f64)| (found.to_f64().value() / error - 1.0).abs() < 1e-9;
        assert!(found.iter().zip(errors).all(is_near), "{text}: {found:?}");
    }
    for (text, significant) in [
        ("0.0000 1.0000 0.0417 0.0002 0.0000 0.0000", 0..4),
        ("0.0000 0.0003 0.5000 0.0000", 1..4),
        ("1.5e0 2e-9 0.0", 0..3),
    ] {
        assert_eq!(read(text).rounding().unwrap().significant, significant, "{text}");
    }
    assert_eq!(read("1 1/3").rounding(), None);
}

#[test]
fn initial_values_and_comments_read_back_in_every_notation() {
    let operator = Operator::from_rows([[-1, 0], [0, 0], [3, 2]]);
    let value = |k: usize| Rational::from(k as i64 - 2) / Rational::from(3);
    let derivatives = (0..6).map(|k| InitialValue::new(k, -1, value(k))).collect();
    let terms = (0..3).map(|k| InitialValue::new(0, k as i64 - 1, value(k))).collect();
    for (algebra, variable, values) in
        [(Algebra::Differential, "t", derivatives), (Algebra::Shift, "n", terms)]
    {
        let values: Vec<InitialValue> = values;
        for name in Notation::NAMES.iter().filter(|&&name| name != "json") {
            let writer = Writer::new(Notation::from_name(name).unwrap())
                .with_algebra(algebra)
                .with_variable(variable)
                .for_initial_values();
            let problem = writer.initial_value_problem(&writer.exact_operator(&operator), &values);
            let mut document = Document::exact().with_algebra(None);
            document.read(&format!("{problem}\n{}", writer.comment("3 to spare, or so."))).unwrap();
            assert_eq!(document.exact_operators(), std::slice::from_ref(&operator), "{problem}");
            assert_eq!(document.conditions().values, values, "{problem}");
        }
    }
}
