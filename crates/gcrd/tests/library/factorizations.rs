//! Complete factorizations of exact operators, and the criteria that prove a factor irreducible.

use std::cell::Cell;

use gcrd::exact::{self, Criterion, Factor, Factorization, Operator, Solver};
use gcrd::{Algebra, Document, Notation, Note, Options, Status};
use gcrd_testkit::Random;
use serde_json::json;

use crate::dispatch::{has_note, outcome, result};

const BESSEL: &str = "t*D^2 + D + t";
const ELLIPTIC: &str = "4*(t^2 - t)*D^2 + (8*t - 4)*D + 1";
const GAUSS: &str = "147*(t^2 - t)*D^2 + (294*t - 49)*D + 30";
const APERY: &str = "(t*D)^3 - t*(2*t*D + 1)*(17*(t*D)^2 + 17*t*D + 5) + t^2*(t*D + 1)^3";
const QUINTIC: &str = "(t*D)^4 - 5*t*(5*t*D + 1)*(5*t*D + 2)*(5*t*D + 3)*(5*t*D + 4)";
const APERY_RECURRENCE: &str = "(n + 2)^3*Sn^2 - (2*n + 3)*(17*n^2 + 51*n + 39)*Sn + (n + 1)^3";

fn algebra_of(text: &str) -> Algebra {
    if text.contains("Sn") { Algebra::Shift } else { Algebra::Differential }
}

fn read(text: &str) -> Operator {
    let mut document = Document::exact().with_algebra(None);
    document.read_one(text).unwrap();
    document.exact_operators()[0].clone()
}

fn lclm(texts: &[&str]) -> Operator {
    let operators: Vec<Operator> = texts.iter().copied().map(read).collect();
    Solver::new().with_algebra(algebra_of(texts[0])).lclm(&operators).unwrap().multiple
}

/// The factors by the exact methods alone, confirmed by their product.
#[track_caller]
fn factors_in(algebra: Algebra, operator: &Operator) -> Vec<Factor> {
    let Factorization { factors, numerator, denominator, .. } =
        Solver::new().with_algebra(algebra).factor(operator).unwrap();
    let product =
        factors.iter().fold(numerator, |product, factor| product.times(&factor.operator, algebra));
    assert_eq!(product, denominator.times(operator, algebra));
    factors
}

#[track_caller]
fn factors(text: &str) -> Vec<Factor> {
    factors_in(algebra_of(text), &read(text))
}

/// The ascending orders of the `factors`, all of which must be proved irreducible.
#[track_caller]
fn proved_orders(factors: &[Factor]) -> Vec<usize> {
    assert!(factors.iter().all(Factor::is_irreducible), "{factors:?}");
    let mut orders: Vec<usize> = factors.iter().map(|factor| factor.operator.order()).collect();
    orders.sort();
    orders
}

#[track_caller]
fn last_factor(operator: &Operator, algebra: Algebra) -> Operator {
    factors_in(algebra, operator).pop().unwrap().operator
}

/// A sparse polynomial, or a product with repeated, shifted and irrational roots.
fn polynomial(random: &mut Random, variable: &str) -> String {
    let parts = [
        "x",
        "x",
        "x + 1",
        "x - 2",
        "2*x + 1",
        "x^2 + 1",
        "x^2 + 2*x + 2",
        "x^2 - 2",
        "x^3 - 2",
        "-3",
    ];
    let drawn =
        (0..random.size(0..=3)).map(|_| format!("*({})", parts[random.size(0..=parts.len() - 1)]));
    format!("1{}", drawn.collect::<String>()).replace('x', variable)
}

#[test]
fn each_criterion_proves_its_operators_and_says_whether_over_the_complex_numbers() {
    use Criterion::*;
    for (text, criterion, is_absolute) in [
        ("(t^2 + 1)*D + t", FirstOrder, true),
        ("D^7 - t", NewtonPolygon, true),
        ("D^4 + 1", NewtonPolygon, false),
        ("(t*D)^2 - 2", NewtonPolygon, false),
        // At infinity these two look alike. The logarithm at 0 shows that the first has no factor e^(it).
        (BESSEL, NewtonPolygon, true),
        ("t*D^2 + 2*D + t", NewtonPolygon, false),
        (ELLIPTIC, FuchsRelation, true),
        (QUINTIC, FuchsRelation, true),
        ("t*D^2 + (1 - t)*D + 1/2", NoFirstOrderFactor, true),
        // The solutions are exp(±√2·arctan t), and (t ± i)^(1/3).
        ("(t^2 + 1)^2*D^2 + 2*t*(t^2 + 1)*D - 2", NewtonPolygon, false),
        ("9*(t^2 + 1)*D^2 + 12*t*D - 2", NoFirstOrderFactor, false),
        (APERY_RECURRENCE, NewtonPolygon, false),
        ("(n + 4)*Sn^2 - (2*n + 5)*Sn - 3*n - 3", NoFirstOrderFactor, true),
    ] {
        let found: Vec<_> = factors(text)
            .iter()
            .map(|factor| (factor.criterion, factor.is_absolutely_irreducible))
            .collect();
        assert_eq!(found, [(Some(criterion), is_absolute)], "{text}");
    }
}

#[test]
fn nortons_criterion_proves_an_operator_that_has_apparent_singularities() {
    // The left factor of an LCLM is similar to the other operator.
    let multiple = lclm(&[QUINTIC, APERY]);
    let similar = Solver::new().divide(&multiple, &read(APERY)).unwrap().unwrap().numerator;
    let found = factors_in(Algebra::Differential, &similar);
    assert_eq!(
        (found.len(), found[0].criterion, found[0].is_absolutely_irreducible),
        (1, Some(Criterion::Norton), true)
    );
}

#[test]
fn fuchsian_products_and_sums_split_from_either_side() {
    let atoms = [(ELLIPTIC, 2), (GAUSS, 2), (APERY, 3), (QUINTIC, 4)];
    for (left, left_order) in atoms {
        for (right, right_order) in atoms {
            let orders = [left_order.min(right_order), left_order.max(right_order)];
            assert_eq!(
                proved_orders(&factors(&format!("({left})*({right})"))),
                orders,
                "({left})*({right})"
            );
            if left < right {
                assert_eq!(
                    proved_orders(&factors_in(Algebra::Differential, &lclm(&[left, right]))),
                    orders
                );
            }
        }
    }
}

#[test]
fn first_order_factors_are_found_on_both_sides_in_both_algebras() {
    let mut random = Random::new(1);
    for (variable, generator, irreducible) in [
        ("t", "D", ["D^2 - t", BESSEL, GAUSS]),
        ("n", "Sn", ["Sn^2 - n", "Sn^2 - Sn - n", APERY_RECURRENCE]),
    ] {
        for round in 0..60 {
            let mut first_order = || {
                format!(
                    "({})*{generator} + {}",
                    polynomial(&mut random, variable),
                    polynomial(&mut random, variable)
                )
            };
            let (left, right) = (first_order(), first_order());
            let (middle, order) = match round % 5 {
                3 => (right.clone(), 1),
                4 => (first_order(), 1),
                index => (irreducible[index].to_owned(), 2),
            };
            let product = format!("({left})*({middle})*({right})");
            assert_eq!(proved_orders(&factors(&product)), [1, 1, order], "{product}");
        }
    }
}

#[test]
fn a_first_order_factor_may_have_any_degree() {
    for (text, degree) in [
        ("t*D^2 + (1 - t)*D + 150", 150),
        ("t^2*D^2 + t*D - t^2 - 81^2/4", 41),
        ("Sn^2 - (n + 2)*Sn + n + 1", 0),
    ] {
        assert_eq!(last_factor(&read(text), algebra_of(text)).degree(), degree, "{text}");
    }
    // Charlier's polynomials of degree 30.
    assert_eq!(factors("Sn^2 - (n - 28)*Sn + n + 1")[1].operator.degree(), 30);
}

#[test]
fn the_simplest_member_of_a_family_is_taken() {
    assert_eq!(last_factor(&read("t^2*D^2 + t*D - 1/4"), Algebra::Differential), read("2*t*D - 1"));
    // In each pair, the two solutions have a rational quotient, so every combination of them has a factor of order 1.
    for [simplest, other] in [
        ["(t - 1)*D - 5", "(t^2 + t + 1)*D - 2*t - 1"],
        ["(t^2 + 1)*D - 7*t", "(t^2 + 1)*(t + 3)*D - 2*t^2 - 3*t - 1"],
        ["(n + 1)*Sn - 2*n - 8", "(n^2 + 3)*Sn - 2*n^2 - 4*n - 8"],
    ] {
        assert_eq!(last_factor(&lclm(&[other, simplest]), algebra_of(other)), read(simplest));
    }
}

#[test]
fn a_factor_of_high_degree_gives_way_to_a_simpler_one() {
    // Laguerre's polynomial of this degree would make its cofactor too large.
    let laguerre = "t*D^2 + (1 - t)*D + 700";
    let found = factors(&format!("({laguerre})*(D^2 - t)"));
    assert_eq!((proved_orders(&found), &found[2].operator), (vec![1, 1, 2], &read("D^2 - t")));

    // A polynomial of degree 20 solves this product, but the left factor is simpler.
    assert_eq!(factors("(t*D - 20)*(2*t*D^2 + (2 - 2*t)*D + 1)")[0].operator, read("t*D - 20"));
}

#[test]
fn many_singular_points_need_no_search_through_their_exponents() {
    // At each of the 24 roots of p the exponents are −1/3 and 4/3, and at infinity 0 and −1.
    let p = (1..=24).fold(read("1"), |product, root| &product * &read(&format!("t - {root}")));
    let derivative = |f: &Operator| &(&read("D") * f) - &(f * &read("D"));
    let (first, second) = (derivative(&p), derivative(&derivative(&p)));
    let times = |number: &str, a: &Operator, b: &Operator| &read(number) * &(a * b);
    let lowest = &times("96", &p, &second) - &times("92", &first, &first);
    let operator = &(&times("207", &p, &p) * &read("D^2")) + &lowest;
    assert_eq!(factors_in(Algebra::Differential, &operator)[0].criterion, Some(Criterion::Norton));
}

#[test]
fn polynomials_in_one_symbol_split_as_polynomials() {
    for text in ["(D^2 - 2)*(D^2 - 3)", "((t*D)^2 - 2)*((t*D)^2 + 1)", "(Sn^2 - Sn - 1)*(Sn^2 + 1)"]
    {
        assert_eq!(proved_orders(&factors(text)), [2, 2], "{text}");
    }
    assert_eq!(proved_orders(&factors("(Sn^2 - n)*Sn^2")), [1, 1, 2]);
}

#[test]
fn what_no_criterion_decides_stays_unproved_and_goes_to_the_search_in_doubles() {
    // The square has its highest logarithm only at irrational exponents.
    for product in ["(D^2 - t)*(D^2 + t)", "((t*D)^2 - 3 - t*(2*t*D + 1)^2)^2"] {
        assert!(matches!(&factors(product)[..], [only] if !only.is_irreducible()));
        assert_eq!(
            proved_orders(&exact::factorization(&read(product), &Options::new()).unwrap().factors),
            [2, 2]
        );
    }
    let recurrence = result("factor", &["(Sn^2 - n)*(Sn^2 + n + 1)"], json!({}));
    assert_eq!(recurrence["status"], "undecided");
    assert_eq!(recurrence["factorization"]["factors"][0]["is_irreducible"], false);
}

#[test]
fn a_limit_leaves_the_factor_unproved_and_is_named() {
    for (degree, cause) in [
        ("10^9", "the bound on the degree"),
        ("5000", "the degree of a polynomial solution is 5000"),
    ] {
        let found = result("factor", &[&format!("t*D^2 + (1 - t)*D + {degree}")], json!({}));
        assert!(found["status"] == "undecided" && has_note(&found, cause), "{found}");
    }
}

#[test]
fn an_interruption_at_any_poll_claims_nothing_false() {
    let operator = read(&format!("(D + t)*({ELLIPTIC})*((t^2 + 1)*D - 1)"));
    let (polls, most_polls) = (Cell::new(0), Cell::new(usize::MAX));
    let is_over = || polls.replace(polls.get() + 1) >= most_polls.get();
    let solver = Solver::new().with_cancel(&is_over);
    assert_eq!(solver.factor(&operator).unwrap().factors.len(), 3);
    for most in (0..polls.get()).step_by(7) {
        polls.set(0);
        most_polls.set(most);
        match solver.factor(&operator) {
            Ok(found) => assert_eq!(proved_orders(&found.factors), [1, 1, 2]),
            Err(error) => assert_eq!(error, exact::Error::Interrupted),
        }
    }
    let stopped =
        exact::factor(&read("D^2 - t"), &Options::new().with_timeout(std::time::Duration::ZERO))
            .unwrap();
    assert_eq!((stopped.status, stopped.notes), (Status::Undecided, vec![Note::Interrupted]));
}

#[test]
fn an_order_or_a_degree_picks_the_right_factor() {
    let sum = lclm(&[ELLIPTIC, APERY]);
    for part in [ELLIPTIC, APERY] {
        let expected = Solver::new().primitive(&read(part)).unwrap().divisor;
        let found =
            exact::factor(&sum, &Options::new().with_order(expected.order())).unwrap().exact;
        assert_eq!(found.divisor, expected);
        assert_eq!(
            &found.cofactors[0].denominator * &sum,
            &found.cofactors[0].numerator * &expected
        );
    }
    let with_degree =
        |text: &str| exact::factor(&read(text), &Options::new().with_degree(3)).unwrap();
    let legendre = "(t^2 - 1)*D^2 + 2*t*D - 30";
    assert_eq!(with_degree(legendre).status, Status::Undecided);
    assert_eq!(with_degree(&format!("(D + t)*({legendre})")).exact.divisor, read(legendre));
}

#[test]
fn an_irreducible_operator_has_its_own_status_and_is_its_only_factor() {
    let found = result("factor", &["1/(t + 1)*(6*D^2 - 12)"], json!({}));
    let factor = json!({
        "operator": [["-2"], ["0"], ["1"]],
        "is_irreducible": true,
        "criterion": "newton_polygon",
        "is_absolutely_irreducible": false,
    });
    assert_eq!(
        found["factorization"],
        json!({"factors": [factor], "numerator": ["6"], "denominator": ["1", "1"]})
    );
    assert_eq!((&found["status"], &found["order"]), (&json!("irreducible"), &json!(0)));
}

#[test]
fn the_text_names_the_criterion_of_each_factor() {
    let text = |operator: &str| {
        outcome("factor", [operator], json!({})).unwrap().to_text(Notation::Text).result
    };
    assert_eq!(
        text("D^2 + 1").trim_end(),
        "Proved: the operator is irreducible over the rationals, by its Newton polygons."
    );
    let claim = "Proved: factor 1, of order 2, is irreducible, by Fuchs' relation; \
                 that holds over the complex numbers too.";
    assert!(text(&format!("({ELLIPTIC})*D")).contains(claim));
    assert!(
        text("(Sn^2 - n)*(Sn^2 + n + 1)*(Sn - 1)")
            .contains("Not proved: factor 1, of order 4, may split further.")
    );
}

#[test]
fn the_text_of_a_guess_can_be_factored() {
    // The derangements: their least recurrence has order 2, and n! solves it too.
    let terms = "1 0 1 2 9 44 265 1854 14833 133496 1334961 14684570 176214841 2290792932";
    let guess = outcome("guess", [terms], json!({})).unwrap().to_text(Notation::Text).result;
    assert_eq!(
        result("factor", &[&guess], json!({}))["exact"]["factor"],
        json!([["-1", "-1"], ["1"]])
    );
}
