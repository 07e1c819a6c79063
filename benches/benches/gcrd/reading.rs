//! The reader's time and memory, on expanded operators and on the same ones in LaTeX.

use std::error::Error;

use gcrd::{Document, Notation, Writer};
use gcrd_bench::Table;
use gcrd_testkit::Random;

use crate::{Bench, processes};

/// The order and the degree of the operator that is timed, and of the one whose memory is measured.
const TIMED_SIZE: usize = 10;
const MEASURED_SIZE: usize = 300;

pub(crate) fn run(bench: &mut Bench) -> Table {
    let mut table = Table::new(
        "Reading",
        "notation | ms for order and degree 10 | bytes of memory for each of text",
    );
    for name in ["text", "latex"] {
        let text = written(name, TIMED_SIZE);
        if let Some(time) = bench.time(&format!("reading-{name}"), || read(&text)) {
            table.add(
                &[&name],
                &[Some(time), processes::figure_of_child(&format!("--peak-of-reading={name}"))],
            );
        }
    }
    table
}

/// Prints by how much the peak memory grows for each byte that is read in this `notation`.
pub(crate) fn report_own_peak(notation: &str) -> Result<(), Box<dyn Error>> {
    let text = written(notation, MEASURED_SIZE);
    // Writing the text had a peak of its own.
    std::fs::write("/proc/self/clear_refs", "5")?;
    let before = processes::own_peak()?;
    read(&text);
    println!("{}", (processes::own_peak()? - before) * 1e6 / text.len() as f64);
    Ok(())
}

/// A random operator, written row by row, so that little freed memory is left for the reader to use.
fn written(notation: &str, size: usize) -> String {
    let (writer, mut random) =
        (Writer::new(Notation::from_name(notation).expect("a notation")), Random::new(1));
    let row = |order: usize| {
        let polynomial = random.exact_operator(0, size).rows()[0].clone();
        let rows = std::iter::repeat_n(Vec::new(), order).chain([polynomial]);
        writer.exact_operator(&gcrd::exact::Operator::from_rows(rows))
    };
    (1..=size).map(row).collect::<Vec<_>>().join(" + ")
}

fn read(text: &str) -> Document {
    let mut document = Document::exact();
    document.read_one(text).expect("our own text");
    document
}
