//! The oracle for the exact solver: Euclid's algorithm in fractions, with no primes and no points.

use gcrd_exact::{Algebra, Cofactor, Operator, Solver};

/// The GCRD times some polynomial: the last of the pseudo-remainders.
pub fn last_remainder(mut f: Operator, mut g: Operator, algebra: Algebra) -> Operator {
    while !g.is_zero() {
        while !f.is_zero() && f.order() >= g.order() {
            let power = vec![vec![]; f.order() - g.order()].into_iter().chain([vec![1]]);
            let shifted = Operator::from_rows(power).times(&g, algebra);
            f = &(&leading(&shifted) * &f) - &(&leading(&f) * &shifted);
        }
        (f, g) = (g, f);
    }
    f
}

/// Holds the solver's GCRD, Bézout's identity, LCLM and GCLD of the pair to Euclid's algorithm and to their
/// defining products.
///
/// # Panics
///
/// If the solver fails, or a result is wrong.
pub fn assert_laws(pair: &[Operator; 2], algebra: Algebra) {
    let solver = Solver::new().with_algebra(algebra);
    let [f, g] = pair;
    let remainder = last_remainder(f.clone(), g.clone(), algebra);
    let assert_quotient = |dividend: &Operator, cofactor: &Cofactor, divisor: &Operator| {
        assert!(cofactor.denominator.order() == 0 && !cofactor.denominator.is_zero(), "{pair:?}");
        let product = cofactor.numerator.times(divisor, algebra);
        assert_eq!(&cofactor.denominator * dividend, product, "{pair:?}");
    };

    let bezout = solver.bezout(pair).unwrap();
    let gcrd = &bezout.gcrd.divisor;
    assert_eq!(&leading(&remainder) * gcrd, &leading(gcrd) * &remainder, "{pair:?}");
    assert_eq!(&solver.primitive(&remainder).unwrap().divisor, gcrd, "{pair:?}");
    let [a, b] = [0, 1].map(|side| bezout.multipliers[side].times(&pair[side], algebra));
    assert!(!bezout.scale.is_zero() && &a + &b == &bezout.scale * gcrd, "{pair:?}");

    let lclm = solver.lclm(pair).unwrap();
    assert_eq!(lclm.multiple.order() + gcrd.order(), f.order() + g.order(), "{pair:?}");

    let adjoints = [f, g].map(|operator| solver.adjoint(operator).unwrap());
    let gcld = solver.gcld(&adjoints).unwrap();
    assert_eq!(gcld.divisor.order(), gcrd.order(), "{pair:?}");

    for side in 0..2 {
        assert_quotient(&pair[side], &bezout.gcrd.cofactors[side], gcrd);
        assert_quotient(&lclm.multiple, &lclm.cofactors[side], &pair[side]);
        let Cofactor { numerator, denominator, .. } = &gcld.cofactors[side];
        let product = gcld.divisor.times(numerator, algebra);
        assert_eq!(adjoints[side].times(denominator, algebra), product, "{pair:?}");
    }
}

fn leading(operator: &Operator) -> Operator {
    Operator::from_rows(operator.rows().last().cloned())
}
