use std::cell::Cell;

use gcrd_exact::Algebra::{Differential, Shift};
use gcrd_exact::{InitialValue, Integer, Operator, Rational};
use gcrd_guess::{Error, Guesser, Note, Terms};
use gcrd_testkit::Random;

use crate::sequences::*;

fn operator(guesser: Guesser<'_>, terms: Terms) -> Operator {
    guesser.guess(&terms).unwrap().equation.expect("an equation").operator
}

#[test]
fn an_equation_needs_three_instances_to_spare_and_none_says_what_is_missing() {
    let equation = guess(&first(16, apery)).equation.unwrap();
    assert_eq!((&equation.operator, equation.spare), (&apery_recurrence(), 3));
    assert_eq!(equation.initial_values, [InitialValue::new(0, 0, 1), InitialValue::new(0, 1, 5)]);
    assert_eq!(guess(&first(100, apery)).equation.unwrap().spare, 87);

    let none = guess(&first(15, apery));
    let excluded: Vec<_> = none.excluded.iter().map(|shape| (shape.order, shape.degree)).collect();
    assert_eq!((none.equation, &excluded[..]), (None, &[(1, 6), (3, 2), (4, 1), (6, 0)][..]));
    assert!(none.next.unwrap().terms_needed() > 15);
}

#[test]
fn series_get_their_differential_equations() {
    let airy_equation = Operator::from_rows([[0, -1], [0, 0], [1, 0]]);
    assert_eq!(operator(in_ring(Differential), Terms::exact(first(30, airy))), airy_equation);
    let with_pairs = |n: usize, k: usize| (factorial(n) / factorial(k) / factorial(n - 2 * k)) >> k;
    let involutions = |n: usize| (0..=n / 2).map(|k| with_pairs(n, k)).sum::<Integer>();
    let exponential = Guesser::new().with_exponential_series();
    assert_eq!(
        operator(exponential, Terms::exact(first(12, involutions))),
        Operator::from_rows([[-1, -1], [1, 0]])
    );
    let periodic = Terms::exact(first(800, |n| (n % 120 + 2).pow(5) % 1009));
    assert_eq!(operator(in_ring(Differential), periodic).degree(), 239);
    // tᵏ·exp(t), which only its k-th derivative picks, and only if k is not negative.
    for k in [-2, 0, 3] {
        let terms = Terms::exact(first(12, |n| Rational::ONE / factorial(n))).with_offset(k);
        let equation = in_ring(Differential).guess(&terms).unwrap().equation.unwrap();
        let rows = if k == 0 { [[-1, 0], [1, 0]] } else { [[-k, -1], [0, 1]] };
        assert_eq!(equation.operator, Operator::from_rows(rows));
        let values = usize::try_from(k).map(|k| InitialValue::new(k, 0, factorial(k)));
        assert_eq!(equation.initial_values, Vec::from_iter(values));
    }
}

#[test]
fn planted_recurrences_come_back_at_any_offset_and_size() {
    let mut random = Random::new(1);
    for round in 0..60 {
        let (order, degree, offset) =
            (random.size(1..=5), random.size(0..=5), random.size(0..=40) as i64 - 20);
        let mut draw = || random.exact_operator(order, degree);
        let planted = &draw().scaled(&power(10, 3 * round)) + &draw();
        let mut values = first(order, |n| power(7, n * n) / Rational::from(n + 2));
        for n in offset..offset + ((order + 1) * (degree + 1) + 20) as i64 {
            let at = |row: &Vec<Rational>| {
                row.iter().rfold(Rational::ZERO, |sum, c| sum * Rational::from(n) + c)
            };
            let window = planted.rows().iter().zip(&values[values.len() - order..]);
            let sum = window.fold(Rational::ZERO, |sum, (row, term)| sum + at(row) * term);
            let lead = at(&planted.rows()[order]);
            values.extend((!lead.is_zero()).then(|| -sum / lead));
        }
        // A root of the leading coefficient has broken the others off.
        if annihilates(&planted, &values, offset) {
            let found = operator(Guesser::new(), Terms::exact(values.clone()).with_offset(offset));
            assert!(annihilates(&found, &values, offset), "{round}");
            assert!((found.order(), found.degree()) <= (order, degree), "{round}");
        }
    }
}

#[test]
fn the_least_order_may_need_more_coefficients_than_there_are_terms() {
    let term =
        |n: usize| power(2 * n as i64 + 1, 15) * (Rational::ONE + power(2, n) + power(3, n)).pow(2);
    // With few terms to spare, the first order to show an equation does not show enough for the GCRD.
    for count in [155, 200] {
        let equation = guess(&first(count, term)).equation.unwrap();
        assert!(
            shape(&equation) == (6, 90) && annihilates(&equation.operator, &first(250, term), 0)
        );
    }
}

#[test]
fn a_small_equation_of_the_first_terms_does_not_hide_one_of_lower_order() {
    // A polynomial in n of degree 40, with a recurrence of order 2 and degree 1.
    let delannoy =
        |n: usize| (0..=40).map(|k| (binomial(n, k) * binomial(40, k)) << k).sum::<Integer>();
    assert_eq!(shape(&guess(&first(120, delannoy)).equation.unwrap()), (1, 40));
}

#[test]
fn zeros_confirm_nothing_and_hide_nothing() {
    assert_eq!(
        operator(Guesser::new(), Terms::exact(first(40, airy))),
        Operator::from_rows([vec![-1], vec![], vec![], vec![6, 5, 1]])
    );
    let late = guess(&first(20, |n| binomial(n, 6))).equation.unwrap();
    assert_eq!(late.operator, Operator::from_rows([[-1, -1], [-5, 1]]));
    assert_eq!(late.initial_values, [InitialValue::new(0, 0, 0), InitialValue::new(0, 6, 1)]);
    assert_eq!(shape(&guess(&first(60, |n| binomial(10, n))).equation.unwrap()), (1, 1));
    for algebra in [Shift, Differential] {
        let padded = first(80, |n| [3, 1, 4, 1, 5, 9, 2].get(n).copied().unwrap_or(0));
        let none = in_ring(algebra).guess(&Terms::exact(padded)).unwrap();
        assert!(
            algebra == Differential
                || none.equation.is_none() && none.notes == [Note::ZerosFrom(7)]
        );
        let squares = first(150, |n| u8::from(n.isqrt().pow(2) == n));
        let spaced =
            first(150, |n| if n % 3 == 0 { power(n as i64 + 1, n) } else { Rational::ZERO });
        for values in [squares, spaced, first(9, |_| 0)] {
            assert_eq!(in_ring(algebra).guess(&Terms::exact(values)).unwrap().equation, None);
        }
    }
}

#[test]
fn a_run_that_is_no_longer_than_a_broken_one_confirms_nothing() {
    let equation = guess(&first(40, |n| n / 5)).equation.unwrap();
    assert!(annihilates(&equation.operator, &first(100, |n| n / 5), 0));
}

#[test]
fn a_first_term_by_convention_gets_a_factor() {
    let guess = guess(&first(12, |n| if n == 0 { 1 } else { 1 << (n - 1) }));
    assert_eq!(wrong_terms(&guess), [(0, Rational::ONE / Rational::from(2))]);
    assert_eq!(guess.equation.unwrap().operator, Operator::from_rows([[0, -2], [0, 1]]));
}

#[test]
fn one_or_two_wrong_terms_are_named_wherever_they_stand() {
    let right = first(36, apery);
    for places in [&[8][..], &[18], &[30], &[35], &[1, 34], &[20, 21], &[17, 33]] {
        let mut values = right.clone();
        places.iter().for_each(|&place| values[place] += Rational::ONE);
        let guess = guess(&values);
        let expected: Vec<_> =
            places.iter().map(|&place| (place as i64, right[place].clone())).collect();
        assert_eq!((wrong_terms(&guess), guess.equation), (expected, None), "{places:?}");
    }
    // There are terms enough for the equation of the series plus t²⁰.
    let mut values = first(60, catalan);
    values[20] += Rational::ONE;
    let guess = in_ring(Differential).guess(&Terms::exact(values)).unwrap();
    assert_eq!((wrong_terms(&guess), guess.equation), (vec![(20, catalan(20).into())], None));
    assert_eq!(guess.near_miss.unwrap().operator.order(), 2);
}

#[test]
fn an_equation_of_the_first_terms_only_is_no_guess() {
    let values =
        first(600, |n| if n < 400 { power(2, n) } else { power(n as i64, 100 + n % 7 * n % 11) });
    let guess = guess(&values);
    assert!(guess.equation.is_none());
    assert!(matches!(guess.notes[..], [Note::FailsAt(_, 400)]), "{:?}", guess.notes);
}

#[test]
fn bounds_choose_among_equations() {
    let squares = Terms::exact(first(30, |n| (n + 1).pow(2)));
    assert_eq!(
        operator(Guesser::new(), squares.clone()),
        Operator::from_rows([[-4, -4, -1], [1, 2, 1]])
    );
    assert_eq!(
        operator(Guesser::new().with_degree(0), squares.clone()),
        Operator::from_rows([[-1], [3], [-3], [1]])
    );
    let none = Guesser::new().with_degree(0).with_order(2).guess(&squares).unwrap();
    assert_eq!((none.equation, none.next), (None, None));
    let beyond = Guesser::new().with_order(1).guess(&Terms::exact(first(30, apery))).unwrap();
    assert!(beyond.equation.is_none() && matches!(beyond.notes[..], [Note::BeyondBounds(_)]));
}

#[test]
fn limits_come_first_and_the_hook_stops_the_search() {
    let refusal =
        |guesser: Guesser<'_>, terms: Terms| guesser.guess(&terms).unwrap_err().to_string();
    assert_eq!(Guesser::new().guess(&Terms::exact([0; 0])), Err(Error::NoTerms));
    assert!(refusal(Guesser::new(), Terms::exact(0..100_001)).contains("limit of 100000"));
    assert!(
        refusal(Guesser::new(), Terms::exact([1]).with_offset(i64::MIN)).contains("first index")
    );
    assert!(refusal(Guesser::new(), Terms::rounded(0..1001, 5).unwrap()).contains("limit of 1000"));
    assert!(
        refusal(Guesser::new().with_exponential_series(), Terms::exact([1]).with_offset(-1))
            .contains("-1")
    );
    assert_eq!(Terms::rounded([1], 301), Err(Error::Digits(301)));
    let values = first(60, |n| power(n as i64 + 1, n));
    for terms in [rounded(&values, 10), Terms::exact(values)] {
        let polls = Cell::new(0);
        let cancelled = || polls.replace(polls.get() + 1) >= 20;
        assert!(refusal(Guesser::new().with_cancel(&cancelled), terms).contains("stopped"));
    }
}

#[test]
fn multiples_of_the_solvers_primes_hide_no_equation() {
    for primes in gcrd_testkit::kernel_primes().chunks(4) {
        let product: Integer = primes.iter().map(|&prime| Integer::from(prime)).product();
        for ratio in [product.clone(), product + 2] {
            let found = guess(&first(12, |n| ratio.pow(n) * factorial(n))).equation.unwrap();
            let expected = Operator::from_rows([vec![-&ratio, -&ratio], vec![Integer::ONE]]);
            assert_eq!(found.operator, expected);
        }
    }
}

#[test]
fn a_bound_on_the_order_spares_the_search_far_above_it() {
    let mut random = Random::new(1);
    let terms = Terms::exact((0..600).map(|_| random.size(1..=1 << 30)));
    let excluded = Guesser::new().with_order(2).guess(&terms).unwrap().excluded;
    assert!(excluded.iter().any(|shape| shape.order == 2 && shape.degree >= 198), "{excluded:?}");
    assert!(excluded.iter().all(|shape| shape.order < 50 || shape.degree < 3), "{excluded:?}");
}
