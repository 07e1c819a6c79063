//! Our QR kernel beside LAPACK's and faer's, on the matrices that the solver factors. Each copies its
//! input, keeps Q as reflections, and runs on one thread.

use gcrd::svd::{Qr, singular_values};
use gcrd::sylvester::{Shape, right_factor_matrix};
use gcrd_bench::Table;
use gcrd_testkit::Random;
use lax::Lapack;
use lax::layout::MatrixLayout;
use ndarray::{Array2, ShapeBuilder};

use crate::{Bench, ratio};

pub(crate) fn run(bench: &mut Bench) -> Table {
    let columns = "matrix | size | ours ms | LAPACK, times ours | faer, times ours";
    let (mut table, mut random) = (Table::new("QR factorizations", columns), Random::new(1));
    // The first call through the wrapper sets OpenBLAS to one thread.
    singular_values(Array2::eye(1).view()).expect("a finite matrix");
    for k in if bench.quick { &[2][..] } else { &[2, 5, 10] }.iter().copied() {
        let (factor, product) =
            (Shape { order: k, degree: k }, Shape { order: 2 * k, degree: 2 * k });
        let banded = right_factor_matrix(&random.operator(k, k), factor, product);
        let jacobian = (2 * (product.dimension() - factor.dimension()), factor.dimension());
        let dense = Array2::from_shape_simple_fn(jacobian.f(), || random.uniform());
        for (kind, matrix) in [("product", banded), ("jacobian", dense)] {
            let name = |kernel: &str| format!("qr-k{k:02}-{kind}-{kernel}");
            let Some(ours) = bench.time(&name("ours"), || Qr::new(matrix.view())) else { continue };
            let lapack = bench.time(&name("lapack"), || by_lapack(&matrix));
            let faer = time_faer(bench, &name("faer"), &matrix);
            let size = format!("{}×{}", matrix.nrows(), matrix.ncols());
            let times = [Some(ours), ratio(lapack, ours), ratio(faer, ours)];
            table.add(&[&format!("{kind}, k = {k}"), &size], &times);
        }
    }
    table
}

fn by_lapack(matrix: &Array2<f64>) -> Vec<f64> {
    let layout = MatrixLayout::F { col: matrix.ncols() as i32, lda: matrix.nrows() as i32 };
    f64::householder(layout, &mut entries(matrix).to_vec()).expect("a finite matrix")
}

#[cfg(feature = "faer")]
fn time_faer(bench: &mut Bench, name: &str, matrix: &Array2<f64>) -> Option<f64> {
    let (rows, columns) = matrix.dim();
    bench.time(name, || faer::MatRef::from_column_major_slice(entries(matrix), rows, columns).qr())
}

#[cfg(not(feature = "faer"))]
fn time_faer(_: &mut Bench, _: &str, _: &Array2<f64>) -> Option<f64> {
    None
}

fn entries(matrix: &Array2<f64>) -> &[f64] {
    matrix.as_slice_memory_order().expect("a column-major matrix")
}
