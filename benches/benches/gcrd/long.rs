//! Pairs of the size that papers print, rounded to more digits than doubles hold.

use gcrd::{Notation, Options, Proof, Writer, exact, find};
use gcrd_bench::Table;

use crate::periods::read;
use crate::{Bench, ratio};

const LEGENDRE: &str = "(1 - t^2)*D^2 - 2*t*D + 6";
const BESSEL: &str = "9*t^2*D^2 + 9*t*D + 9*t^2 - 1";
const HYPERGEOMETRIC: &str = "36*t*(1 - t)*D^2 + (45 - 66*t)*D - 6";
const APERY: &str =
    "t^2*(t^2 - 34*t + 1)*D^3 + t*(6*t^2 - 153*t + 3)*D^2 + (7*t^2 - 112*t + 1)*D + t - 5";

pub(crate) fn run(bench: &mut Bench) -> Table {
    let mut table = Table::new(
        "Long numbers",
        "GCRD | at 12 digits ms | with an exact identity, times that | at 50 digits, times that | at 300 digits, times that",
    );
    for (name, divisor) in [("hypergeometric", HYPERGEOMETRIC), ("Apery", APERY)] {
        let mut time = |digits: u32, proof: Proof| {
            let typed = [LEGENDRE, BESSEL].map(|cofactor| rounded(cofactor, divisor, digits));
            let pair = typed.each_ref().map(|operator| operator.to_floats().expect("in range"));
            let options =
                Options::new().with_digits(digits).with_typed(typed.into()).with_proof(proof);
            let label = format!("long-{name}-{digits}-{proof:?}");
            bench.time(&label, || {
                assert!(find(&pair, &options).is_ok_and(|found| found.order() > 1))
            })
        };
        let Some(plain) = time(12, Proof::None) else { continue };
        let others = [time(12, Proof::Precise), time(50, Proof::None), time(300, Proof::None)];
        let [precise, at_50, at_300] = others.map(|time| ratio(time, plain));
        table.add(&[&name], &[Some(plain), precise, at_50, at_300]);
    }
    table
}

/// The product, at a scale at which no coefficient survives the rounding.
fn rounded(cofactor: &str, divisor: &str, digits: u32) -> exact::Operator {
    let product = read(&format!("1000/997*({cofactor})*({divisor})"));
    read(&Writer::new(Notation::Text).with_decimals(Some(digits)).exact_operator(&product))
}
