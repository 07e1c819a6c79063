//! Guesses from exact terms, and from sixty rounded ones.

use gcrd::Algebra;
use gcrd::exact::Integer;
use gcrd::guess::{Guess, Guesser, Terms};
use gcrd_bench::{Table, figure};
use gcrd_testkit::Random;

use crate::{Bench, ratio};

/// A name, the term of an index, and how many are given.
type Sequence = (&'static str, fn(usize) -> Integer, usize);

const APERY: Sequence = ("Apéry's numbers", apery, 40);
const WITHOUT_EQUATION: Sequence = ("(n + 1)ⁿ", |n| Integer::from(n + 1).pow(n), 150);

const SEQUENCES: [Sequence; 5] = [
    APERY,
    ("Σ C(n, k)⁷", |n| binomials(n).map(|c| c.pow(7)).sum(), 200),
    ("Σ C(n, k)¹⁰", |n| binomials(n).map(|c| c.pow(10)).sum(), 270),
    ("(2n + 1)¹⁵·(1 + 2ⁿ + 3ⁿ)²", powers, 200),
    WITHOUT_EQUATION,
];

pub(crate) fn run(bench: &mut Bench) -> [Table; 3] {
    let mut exact = Table::new(
        "Guesses from exact terms",
        "sequence | terms | recurrence | ms | differential | ms",
    );
    for (number, (name, term, count)) in SEQUENCES.into_iter().enumerate() {
        let terms = Terms::exact((0..count).map(term));
        let timed = |algebra: Algebra| {
            let guess = || Guesser::new().with_algebra(algebra).guess(&terms).expect("small");
            let time = bench.time(&format!("guess-{number}-{}", algebra.name()), guess)?;
            Some([shape(&guess()), figure(time)])
        };
        if let [Some(shift), Some(differential)] =
            [Algebra::Shift, Algebra::Differential].map(timed)
        {
            exact.push([[name.to_owned(), count.to_string()], shift, differential].concat());
        }
    }
    [exact, fruitless(bench), rounded(bench)]
}

/// Random terms, on which a guess has to exclude every shape.
fn fruitless(bench: &mut Bench) -> Table {
    let mut table = Table::new(
        "Guesses that find nothing",
        "terms | recurrence ms | up to order 2 ms | differential ms",
    );
    for count in [1000, 10_000].into_iter().take(if bench.quick { 1 } else { 2 }) {
        let mut random = Random::new(1);
        let terms = Terms::exact((0..count).map(|_| Integer::from(random.size(1..=1 << 30))));
        let of_shift = || Guesser::new().with_algebra(Algebra::Shift);
        let guessers = [
            of_shift(),
            of_shift().with_order(2),
            Guesser::new().with_algebra(Algebra::Differential),
        ];
        let timed = |(guesser, column): (&Guesser, usize)| {
            bench.time(&format!("guess-none-{count}-{column}"), || guesser.guess(&terms))
        };
        let times: Vec<Option<f64>> = guessers.iter().zip(1..).map(timed).collect();
        if times.iter().any(Option::is_some) {
            table.add(&[&count], &times);
        }
    }
    table
}

fn rounded(bench: &mut Bench) -> Table {
    let mut table = Table::new(
        "Guesses from 60 rounded terms",
        "sequence | digits | recurrence | ms | times that of exact terms",
    );
    let all_digits: &[u32] = if bench.quick { &[12] } else { &[12, 30, 100, 300] };
    for (number, (name, term, _)) in [APERY, WITHOUT_EQUATION].into_iter().enumerate() {
        // The factor gives the first terms all their digits too.
        let values: Vec<Integer> = (0..60).map(|n| term(n) * Integer::from(7).pow(400)).collect();
        let terms = Terms::exact((0..60).map(term));
        let exactly =
            bench.time(&format!("guess-rounded-{number}-exact"), || Guesser::new().guess(&terms));
        for &digits in all_digits {
            let cut = |value: &Integer| {
                let unit = Integer::from(10).pow(value.to_string().len() - digits as usize);
                (value + &unit / 2) / &unit * unit
            };
            let terms = Terms::rounded(values.iter().map(cut), digits).expect("at most 300 digits");
            let guess = || Guesser::new().guess(&terms).expect("small");
            if let time @ Some(_) = bench.time(&format!("guess-rounded-{number}-{digits}"), guess) {
                table.add(&[&name, &digits, &shape(&guess())], &[time, ratio(time, exactly)]);
            }
        }
    }
    table
}

fn shape(guess: &Guess) -> String {
    let operator = guess.equation.as_ref().map(|equation| &equation.operator);
    operator.map_or("none".to_owned(), |found| format!("({}, {})", found.order(), found.degree()))
}

/// C(n, 0), …, C(n, n).
fn binomials(n: usize) -> impl Iterator<Item = Integer> {
    (0..=n).scan(Integer::ONE, move |c, k| Some(std::mem::replace(c, &*c * (n - k) / (k + 1))))
}

fn apery(n: usize) -> Integer {
    let rising = |k: usize| binomials(n + k).nth(k).expect("k is at most n + k");
    binomials(n).enumerate().map(|(k, c)| (c * rising(k)).pow(2)).sum()
}

fn powers(n: usize) -> Integer {
    let power = |base: usize, exponent| Integer::from(base).pow(exponent);
    power(2 * n + 1, 15) * (Integer::ONE + power(2, n) + power(3, n)).pow(2)
}
