//! Soundness: the allowances against exact arithmetic, and the bound against tuples that are known exactly.

use gcrd_engine::{Goal, Input, Norm, Ring, Side, Support, solve_in_doubles};
use gcrd_exact::{self as exact, Rational};
use gcrd_ore::Algebra;
use gcrd_poly::Complex64;
use gcrd_testkit::Random;
use ndarray::{Array2, array};

use super::*;
use crate::enclosure::Enclosure;
use crate::form::QuadraticForm;

const RINGS: [Ring; 4] = [
    Ring::real(Algebra::Differential, Side::Right),
    Ring::real(Algebra::Shift, Side::Right),
    Ring::real(Algebra::Differential, Side::Left),
    Ring::real(Algebra::Shift, Side::Left),
];

fn problem_of(inputs: Vec<Input>, order: usize, norm: Norm, ring: Ring) -> Problem {
    Problem { ring, ..Problem::new(inputs, Goal::Order(order), norm, Support::Degrees).unwrap() }
}

fn fraction(double: f64) -> Rational {
    Rational::try_from(double).unwrap()
}

/// A complex number in fractions.
type Exact = [Rational; 2];

fn times([re, im]: &Exact, factor: Complex64) -> Exact {
    let [factor_re, factor_im] = [factor.re, factor.im].map(fraction);
    [re * &factor_re - im * &factor_im, re * &factor_im + im * &factor_re]
}

fn sum(terms: impl Iterator<Item = Exact>) -> Exact {
    terms.fold([Rational::ZERO; 2], |[re, im], term| [re + &term[0], im + &term[1]])
}

/// The subresultant matrix at `z` by its definition, from products of exact operators.
fn exact_matrix(
    tuple: &[exact::Operator],
    ring: Ring,
    columns: usize,
    z: Complex64,
) -> Vec<Vec<Exact>> {
    let generator = exact::Operator::from_floats(&Operator::monomial(1, 0)).unwrap();
    let value = |row: &exact::Operator, i: usize| {
        (0..=row.degree()).rfold([Rational::ZERO; 2], |horner, j| {
            let [re, im] = times(&horner, z);
            [re + row.coefficient(i, j), im]
        })
    };
    let mut rows = Vec::new();
    for operator in tuple {
        let adjoint = exact::Solver::new().with_algebra(ring.algebra).adjoint(operator).unwrap();
        let mut row = if ring.side == Side::Left { adjoint } else { operator.clone() };
        while row.order() < columns {
            rows.push((0..columns).map(|i| value(&row, i)).collect());
            row = generator.times(&row, ring.algebra);
        }
    }
    rows
}

#[test]
fn the_enclosure_holds_the_exact_matrix_and_is_narrow() {
    let mut random = Random::new(1);
    for (ring, radius) in RINGS.into_iter().flat_map(|ring| [(ring, 1e-2), (ring, 1e-20)]) {
        // Thirds are no doubles, and the largest coefficient 4/3 makes the balanced coordinates the user's own.
        let mut draw = |order: usize| {
            let thirds =
                random.operator(order, 2).map(|i, j, c| if (i, j) == (order, 2) { 4.0 } else { c });
            exact::Operator::from_floats(&thirds)
                .unwrap()
                .scaled(&(Rational::ONE / Rational::from(3)))
        };
        let typed = [draw(2), draw(3), draw(2)];
        let problem =
            problem_of(typed.iter().cloned().map(Input::from).collect(), 1, Norm::Absolute, ring);
        let doubles: Vec<Operator> =
            problem.inputs.iter().map(|input| input.doubles().clone()).collect();
        let matrix = Subresultant::new(
            ring,
            Balanced::new(&problem).coefficients(&problem, &doubles),
            1,
            radius,
        );
        let (rows, columns, count) = (matrix.rows(), matrix.columns, matrix.movable().count());
        let mut complex = || Complex64::new(random.uniform(), random.uniform());
        let [left, right] =
            [rows, columns].map(|size| Array2::from_shape_simple_fn((size, size), &mut complex));
        let z = complex() * 3.0;
        let Enclosure { terms, errors } = Enclosure::between(&matrix, z, &left, &right);

        let y: Vec<f64> =
            (0..count).map(|_| random.uniform() / (count as f64).sqrt()).chain([1.0]).collect();
        let mut moved = typed.to_vec();
        for (coefficient, &share) in matrix.movable().zip(&y) {
            let (operand, i, j) = coefficient.place;
            let term = exact::Operator::from_floats(&Operator::monomial(i, j)).unwrap();
            moved[operand] = &moved[operand]
                + &term.scaled(&(fraction(coefficient.uncertainty) * fraction(share)));
        }
        let entries = exact_matrix(&moved, ring, columns, z);
        for ((a, b), &error) in errors.indexed_iter() {
            let of_row = |row: usize| {
                sum((0..columns).map(|column| times(&entries[row][column], right[[column, b]])))
            };
            let exact = (0..rows).map(|row| times(&of_row(row), left[[a, row]]));
            let enclosed = y.iter().enumerate().map(|(term, &share)| {
                times(&[-fraction(share), Rational::ZERO], terms[[term, a, b]])
            });
            let [re, im] = sum(exact.chain(enclosed)).map(|part| part.to_f64().value());
            assert!(re.hypot(im) <= error, "{ring:?}: {re:e} {im:e} {error:e}");
            assert!(
                error <= 1e-15 * terms[[count, a, b]].norm() + 1e-9 * radius + 1e-22,
                "{ring:?}: {error:e}"
            );
        }
    }
}

#[test]
fn the_constant_term_is_good_beyond_doubles_where_it_cancels() {
    // D − 1/3 and 3·D − 1 are proportional, though their doubles are not.
    let triple = exact::Operator::from_floats(&Operator::from_rows(&[[-1.0], [3.0]])).unwrap();
    let typed = [triple.scaled(&(Rational::ONE / Rational::from(3))), triple];
    let problem = problem_of(typed.map(Input::from).to_vec(), 1, Norm::Relative, RINGS[0]);
    let doubles: Vec<Operator> =
        problem.inputs.iter().map(|input| input.doubles().clone()).collect();
    let bound = |radius| lower_bound(&problem, None, 1, &doubles, radius, &Clock::default());
    assert_eq!([1e-10, 1e-17, 1e-25, 1e-40].map(bound), [Some(0.0); 4]);
}

#[test]
fn a_form_gives_the_distance_to_a_half_space_and_none_where_rounding_hides_it() {
    // 1.2·(y₁ − 0.6) ≥ 0.
    let mut form = QuadraticForm::zero(3);
    form.add_linear(1.2, array![[1.0], [0.0], [-0.6]].view(), &[1.0]);
    assert!((0.5999..0.6).contains(&form.excluded_radius()));
    // The exact sum below is 0, while doubles lose its second term, and make it −0.5.
    let lost = array![[0.0], [0.0], [1.0]];
    let mut cancelled = QuadraticForm::zero(3);
    [1e17, 0.5, -1e17, -0.5]
        .into_iter()
        .for_each(|constant| cancelled.add_square(constant, lost.view()));
    assert_eq!(cancelled.excluded_radius(), 0.0);
}

/// Integer multiples of one operator, which doubles hold exactly, and the order of that operator.
fn exact_multiples(random: &mut Random, ring: Ring, trial: usize) -> (Vec<Operator>, usize) {
    let mut draw = || loop {
        let (order, degree) = (random.size(1..=2), random.size(0..=2));
        let drawn = match trial % 2 {
            0 => random.integer_operator(order, degree),
            _ => random.structured().operator(2, 3).to_floats().unwrap(),
        };
        if drawn.order() > 0 {
            break drawn;
        }
    };
    let divisor = draw();
    let cofactors = match trial % 5 {
        0 => vec![draw(), draw(), draw()],
        1 => vec![draw(), divisor.clone()],
        2 => vec![draw(), Operator::one()],
        _ => vec![draw(), draw()],
    };
    (cofactors.iter().map(|cofactor| ring.multiply(cofactor, &divisor)).collect(), divisor.order())
}

#[test]
fn no_centre_and_no_radius_excludes_a_tuple_that_exists() {
    let (mut random, clock, mut sharp) = (Random::new(2), Clock::default(), 0);
    for trial in 0..42 {
        let (ring, noise) =
            (RINGS[trial / 2 % 4], [1e-1, 1e-2, 1e-4, 1e-7, 1e-11, 1e-14, 1e-3][trial % 7]);
        let norm = [Norm::Relative, Norm::Coefficientwise, Norm::Absolute][trial % 3];
        let (clean, order) = exact_multiples(&mut random, ring, trial);
        let pose = |tuple: &[Operator]| {
            problem_of(tuple.iter().cloned().map(Input::from).collect(), order, norm, ring)
        };
        // The step from an answer to its input is normal to the tuples with a factor. So `clean` is all but the
        // nearest tuple to `input`, and a bound that is a little too large excludes it.
        let noisy = random.blurred(&clean, noise);
        let found =
            solve_in_doubles(&pose(&noisy), &Clock::start(Default::default(), Some(5e7))).nearby;
        let normal = |((clean, noisy), near): ((&Operator, &Operator), &Operator)| {
            clean.map(|i, j, c| {
                if c == 0.0 { c } else { c + (noisy.coefficient(i, j) - near.coefficient(i, j)) }
            })
        };
        let input: Vec<Operator> = clean.iter().zip(&noisy).zip(&found).map(normal).collect();
        let problem = pose(&input);
        let distance = problem.distance(&clean);
        let far = random.blurred(&clean, 0.3);
        for centre in [&clean, &input, &noisy, &far] {
            for share in [1.01, 3.0, 1e3] {
                let bound =
                    lower_bound(&problem, None, order, centre, share * distance, &clock).unwrap();
                assert!(bound <= distance, "trial {trial}: {bound:e} excludes {distance:e}");
                sharp += usize::from(centre == &clean && share < 2.0 && bound > 0.999 * distance);
            }
        }
    }
    assert!(sharp >= 12, "only {sharp} trials could have shown a bound that is slightly too large");
}
