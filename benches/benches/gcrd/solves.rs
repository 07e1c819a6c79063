//! Whole solves. Size k is f = u·h and g = v·h, each factor of order k and degree k with integer
//! coefficients in [-9, 9], plus relative noise. The order is not given.

use gcrd::{Method, Operator, Options, Reconstruction, Status, find};
use gcrd_bench::{Table, figure};
use gcrd_testkit::{Planted, Random};

use crate::{Bench, fricas, processes, ratio};

const SIZES: [usize; 6] = [1, 2, 3, 5, 8, 10];
pub(crate) const NOISE: f64 = 1e-10;
pub(crate) const TOLERANCE: f64 = 2e-10;

/// Every method's time is its mean over the same pairs.
const PAIRS: u64 = 8;

/// The inflated matrix amplifies the noise, so the paper's method needs a wider radius.
const PAPER_RADIUS: f64 = 1e-8;

pub(crate) fn run(bench: &mut Bench) -> [Table; 2] {
    let mut shared = Table::new(
        "Pairs with a GCRD",
        "k | solved | gcrd ms | paper's method ms | times faster | FriCAS ms | times faster | peak MB",
    );
    let mut coprime = Table::new(
        "Coprime pairs",
        "k | proved | gcrd ms | paper's method ms | times faster | FriCAS ms | times faster",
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
    }
    [shared, coprime]
}

fn row(
    bench: &mut Bench,
    kind: &str,
    k: usize,
    noisy: &[[Operator; 2]],
    clean: &[[Operator; 2]],
) -> Option<[String; 7]> {
    let name = |method: &str| format!("{kind}-k{k:02}-{method}");
    let certified = Options::new().with_tolerance(TOLERANCE);
    let all = || noisy.iter().map(|pair| find(pair, &certified)).collect::<Vec<_>>();
    let ours = bench.time(&name("certified"), all).map(|time| time / noisy.len() as f64);

    let paper = Options::new()
        .with_tolerance(PAPER_RADIUS)
        .with_method(Method::Svd(Reconstruction::Weighted));
    // Its time depends on the size alone, so one pair a sample will do.
    let mut turns = noisy.iter().cycle();
    let affordable = k <= if bench.quick { 2 } else { 3 };
    let theirs = affordable
        .then(|| bench.time(&name("paper"), || turns.next().map(|pair| find(pair, &paper))))
        .flatten();
    let exact = (bench.selects(&name("fricas")) && k <= if bench.quick { 2 } else { 5 })
        .then(|| fricas::time(clean, bench.quick))
        .flatten();

    ours.or(theirs).or(exact)?;
    let expected = if kind == "coprime" { (Status::Coprime, 0) } else { (Status::Found, k) };
    let right =
        all().iter().flatten().filter(|answer| (answer.status, answer.order()) == expected).count();
    Some([
        k.to_string(),
        format!("{right}/{}", noisy.len()),
        figure(ours),
        figure(theirs),
        ratio(theirs, ours),
        figure(exact),
        ratio(exact, ours),
    ])
}
