//! One or two operations of each layer, at size 5, relative to a product of operators.

use std::hint::black_box;

use gcrd::poly::{Complex64, divide_by_fft};
use gcrd::reconstruct::primitive_part;
use gcrd::svd::Svd;
use gcrd::sylvester::{Layout, Scaling};
use gcrd::{Operator, parse};
use gcrd_bench::Table;
use gcrd_testkit::{Planted, Random};

use crate::{Bench, ratio};

pub(crate) fn run(bench: &mut Bench) -> Table {
    let Planted { divisor, noisy: pair, .. } = Random::new(1).sized(5, 1e-10);
    let (layout, point, text) = (Layout::new(&pair), Complex64::new(0.1, 0.2), pair[0].to_string());
    let uncertainties: Vec<Operator> = pair.iter().map(|f| f.map(|_, _, _| f.norm())).collect();
    let sample = Scaling::new(&layout, &pair, &uncertainties, point.norm())
        .apply(layout.evaluate(&pair, point));
    let with_content = &Operator::from(&pair[0].leading()) * &divisor;
    let (dividend, lead) = (with_content.leading(), divisor.leading());

    let operations: [(&str, &dyn Fn()); 7] = [
        ("ore-product", &|| keep(&divisor * &divisor)),
        ("poly-fft-division", &|| keep(divide_by_fft(&dividend, &lead))),
        ("notation-parse", &|| keep(parse(&text))),
        ("sylvester-evaluate", &|| keep(layout.evaluate(&pair, point))),
        ("sylvester-equilibrate", &|| keep(Scaling::new(&layout, &pair, &uncertainties, 0.2))),
        ("svd-of-a-sample", &|| keep(Svd::complex(sample.view()))),
        ("reconstruct-primitive-part", &|| keep(primitive_part(&with_content, 1e-10))),
    ];
    let times =
        operations.map(|(name, operation)| (name, bench.time(&format!("layer-{name}"), operation)));
    let mut table = Table::new("Layers at size 5", "operation | ms | times a product");
    for (name, time) in times.into_iter().filter(|(_, time)| time.is_some()) {
        table.add(&[&name], &[time, ratio(time, times[0].1)]);
    }
    table
}

fn keep<T>(result: T) {
    black_box(result);
}
