//! A right factor of a rounded operator, and all factors of an exact one, beside FriCAS's factorization.

use gcrd::exact::{self, Factor, Operator, Solver};
use gcrd::{Options, Status};
use gcrd_bench::{Table, figure};
use gcrd_testkit::Random;

use crate::periods::read;
use crate::{Bench, fricas, ratio};

const AIRY: &str = "D^2 - t";
const BESSEL: &str = "t*D^2 + D + t";
const ELLIPTIC: &str = "4*(t - t^2)*D^2 + (4 - 8*t)*D - 1";
const APERY: &str = "(t*D)^3 - t*(2*t*D + 1)*(17*(t*D)^2 + 17*t*D + 5) + t^2*(t*D + 1)^3";

/// The number of operators that `--quick` takes.
const QUICK_ROWS: usize = 2;

fn operators() -> Vec<(&'static str, Operator)> {
    let product = |left, right| &read(left) * &read(right);
    let lclm = |f, g| Solver::new().lclm(&[read(f), read(g)]).expect("small").multiple;
    let mut random = Random::new(1);
    let mut draw = |size| random.exact_operator(size, size);
    vec![
        ("Legendre, degree 8", read("(1 - t^2)*D^2 - 2*t*D + 72")),
        ("Bessel · Airy", product(BESSEL, AIRY)),
        ("Bessel + Airy", lclm(BESSEL, AIRY)),
        ("elliptic K · Apéry", product(ELLIPTIC, APERY)),
        ("elliptic K + Apéry", lclm(ELLIPTIC, APERY)),
        ("random product, size 2", &draw(2) * &draw(2)),
        ("random product, size 3", &draw(3) * &draw(3)),
        ("Apéry", read(APERY)),
    ]
}

pub(crate) fn run(bench: &mut Bench) -> Table {
    let mut table = Table::new(
        "Factors",
        "operator | order | degree | factors | one at 12 digits ms | all exact ms | FriCAS, times that | its factors",
    );
    let count = if bench.quick { QUICK_ROWS } else { usize::MAX };
    for (number, (name, operator)) in operators().into_iter().take(count).enumerate() {
        let (options, doubles) =
            (Options::new().with_digits(12), operator.to_floats().expect("small"));
        let rounded = Random::new(1).blurred(&[doubles], 1e-12).remove(0);
        let inexactly = || gcrd::factor(&rounded, &options).expect("small");
        let exactly = || exact::factorization(&operator, &Options::new()).expect("small");
        let times = [
            bench.time(&format!("factor-{number}-rounded"), inexactly),
            bench.time(&format!("factor-{number}-exact"), exactly),
        ];
        if times.iter().all(Option::is_some) {
            let factors = exactly().factors;
            assert!(factors.iter().all(Factor::is_irreducible), "{name}");
            assert_eq!(inexactly().status == Status::Found, factors.len() > 1, "{name}");
            let peer = fricas::time_factor(&operator, bench.quick);
            let peer_count = peer.map_or("-".to_owned(), |peer| peer.1.to_string());
            let counts =
                [operator.order(), operator.degree(), factors.len()].map(|n| n.to_string());
            let slower = figure(ratio(peer.map(|peer| peer.0), times[1]));
            table.push(
                [&[name.to_owned()][..], &counts, &times.map(figure), &[slower, peer_count]]
                    .concat(),
            );
        }
    }
    table
}
