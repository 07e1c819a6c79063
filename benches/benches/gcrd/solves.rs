//! Whole solves. Size k is f = u·h and g = v·h, each factor of order k and degree k with integer
//! coefficients in [-9, 9], plus noise: relative to each norm, or to each coefficient. The order is not
//! given.

use std::time::Instant;

use gcrd::{Method, Operator, Options, Reconstruction, Status, find};
use gcrd_bench::{NOISE, TOLERANCE, Table, figure};
use gcrd_testkit::{Planted, Random};

use crate::{Bench, fricas, processes, ratio};

const SIZES: [usize; 6] = [1, 2, 3, 5, 8, 10];

/// The noise in each coefficient is that of rounding to this many digits.
const DIGITS: u32 = 10;

/// Each pair gets the best of a few runs. All methods are then timed on the pair with the median time.
const PAIRS: u64 = 9;
const RUNS: usize = 3;

/// A solve that takes longer is not repeated.
const SLOW_MS: f64 = 500.0;

/// The inflated matrix amplifies the noise, so the paper's method needs a wider radius.
const PAPER_RADIUS: f64 = 1e-8;

pub(crate) fn run(bench: &mut Bench) -> [Table; 3] {
    let mut shared = Table::new(
        "Pairs with a GCRD",
        "k | solved | gcrd ms | slowest ms | paper's method ms | times faster | FriCAS ms | times faster | peak MB",
    );
    let mut coprime = Table::new(
        "Coprime pairs",
        "k | proved | gcrd ms | slowest ms | paper's method ms | times faster | FriCAS ms | times faster",
    );
    let mut rounded = Table::new(
        "Pairs with a GCRD, at 10 digits",
        "k | solved | gcrd ms | slowest ms | times the median",
    );
    for k in SIZES {
        let planted: Vec<Planted> =
            (0..PAIRS).map(|seed| Random::new(seed).sized(k, NOISE)).collect();
        let other: Vec<Planted> =
            (0..PAIRS).map(|seed| Random::new(PAIRS + seed).sized(k, NOISE)).collect();
        let pairs =
            |second: &[Planted], side: fn(&Planted) -> &Vec<Operator>| -> Vec<[Operator; 2]> {
                planted
                    .iter()
                    .zip(second)
                    .map(|(a, b)| [side(a)[0].clone(), side(b)[1].clone()])
                    .collect()
            };
        if let Some(row) =
            row(bench, "gcrd", k, &pairs(&planted, |p| &p.noisy), &pairs(&planted, |p| &p.clean))
        {
            shared.push(row.into_iter().chain([figure(processes::peak_of_solve(k))]));
        }
        if let Some(row) =
            row(bench, "coprime", k, &pairs(&other, |p| &p.noisy), &pairs(&other, |p| &p.clean))
        {
            coprime.push(row);
        }
        if bench.selects(&format!("digits-k{k:02}")) {
            rounded.push(rounded_row(bench, k, &planted));
        }
    }
    [shared, rounded, coprime]
}

/// Our own times on one set of pairs.
struct Times {
    /// The share with the expected answer.
    right: String,
    /// The pair with the median time.
    median: usize,
    ours: Option<f64>,
    slowest: f64,
}

impl Times {
    fn new(
        bench: &mut Bench,
        name: &str,
        pairs: &[[Operator; 2]],
        options: &Options,
        expected: (Status, usize),
    ) -> Self {
        let measure = |(index, pair): (usize, &[Operator; 2])| {
            let (mut least, mut right) = (f64::INFINITY, false);
            // A first run of microseconds is mostly cold caches.
            for _ in 0..RUNS {
                let start = Instant::now();
                right = find(pair, options)
                    .is_ok_and(|answer| (answer.status, answer.order()) == expected);
                least = least.min(1e3 * start.elapsed().as_secs_f64());
                if least > SLOW_MS {
                    break;
                }
            }
            (least, index, right)
        };
        let count = if bench.quick { 3 } else { usize::MAX };
        let mut passes: Vec<_> = pairs.iter().enumerate().take(count).map(measure).collect();
        passes.sort_by(|a, b| a.0.total_cmp(&b.0));
        let (time, median, _) = passes[passes.len() / 2];
        let right = format!("{}/{}", passes.iter().filter(|pass| pass.2).count(), passes.len());
        let solve = || find(&pairs[median], options);
        let ours = if time > SLOW_MS { Some(time) } else { bench.time(name, solve) };
        Self { right, median, ours, slowest: passes[passes.len() - 1].0 }
    }
}

fn rounded_row(bench: &mut Bench, k: usize, planted: &[Planted]) -> [String; 5] {
    let (mut random, noise) = (Random::new(0), 10_f64.powi(-(DIGITS as i32)));
    let blurred =
        |planted: &Planted| random.blurred(&planted.clean, noise).try_into().expect("a pair");
    let pairs: Vec<[Operator; 2]> = planted.iter().map(blurred).collect();
    let options = Options::new().with_digits(DIGITS);
    let Times { right, ours, slowest, .. } =
        Times::new(bench, &format!("digits-k{k:02}"), &pairs, &options, (Status::Found, k));
    [k.to_string(), right, figure(ours), figure(slowest), figure(ratio(Some(slowest), ours))]
}

fn row(
    bench: &mut Bench,
    kind: &str,
    k: usize,
    noisy: &[[Operator; 2]],
    clean: &[[Operator; 2]],
) -> Option<Vec<String>> {
    let name = |method: &str| format!("{kind}-k{k:02}-{method}");
    ["certified", "paper", "fricas"].into_iter().find(|method| bench.selects(&name(method)))?;
    let certified = Options::new().with_tolerance(TOLERANCE);
    let expected = if kind == "coprime" { (Status::Coprime, 0) } else { (Status::Found, k) };
    let Times { right, median, ours, slowest } =
        Times::new(bench, &name("certified"), noisy, &certified, expected);
    let pair = &noisy[median];

    let paper = Options::new()
        .with_tolerance(PAPER_RADIUS)
        .with_method(Method::Svd(Reconstruction::Weighted));
    // The largest sizes at which each baseline takes no more than seconds.
    let (most_paper, most_fricas) = match (bench.quick, kind) {
        (true, _) => (2, 2),
        (false, "coprime") => (2, 3),
        (false, _) => (3, 5),
    };
    let theirs =
        (k <= most_paper).then(|| bench.time(&name("paper"), || find(pair, &paper))).flatten();
    let in_integers = |f| gcrd::exact::Operator::from_floats(f).expect("finite");
    let exact = (bench.selects(&name("fricas")) && k <= most_fricas)
        .then(|| fricas::time(&clean[median].each_ref().map(in_integers), bench.quick))
        .flatten();

    let times = [ours, Some(slowest), theirs, ratio(theirs, ours), exact, ratio(exact, ours)];
    Some([k.to_string(), right].into_iter().chain(times.map(figure)).collect())
}
