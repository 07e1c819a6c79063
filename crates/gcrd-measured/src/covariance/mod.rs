//! The covariance C of the coefficients, held as a square root B.

mod layout;
mod square_root;

use std::ops::Range;

use gcrd_engine::{Error, Input, new};
use gcrd_limits::at_most;
use gcrd_ore::Operator;
use gcrd_poly::euclidean_norm;
use gcrd_sylvester::Shape;
use ndarray::{Array1, Array2, ArrayView2, s};

use self::layout::Place;
use self::square_root::SquareRoot;

/// All matrices here are dense. With this many coefficients, a refinement takes some seconds and half a GiB.
pub const MOST_COEFFICIENTS: usize = 3000;

/// A standard error below this share of its coefficient is lost in the rounding of the nearby operator.
const LEAST_RELATIVE_ERROR: f64 = 1e-15;

/// The errors of all operands.
pub(crate) struct Covariance {
    /// For each operand, the shape that holds it and all that it may become.
    pub(crate) shapes: Vec<Shape>,
    /// The runs of operands whose errors are independent of all others.
    pub(crate) blocks: Vec<Block>,
    /// For each operand, the standard error of each coefficient by itself.
    pub(crate) deviations: Vec<Operator>,
    /// A change at the distance 1 has at most this length in units of the `deviations`.
    pub(crate) stretch: f64,
    /// An upper bound on the norm of the correlations that the square roots miss.
    missed: f64,
}

/// Operands whose errors may be correlated.
pub(crate) struct Block {
    pub(crate) operands: Range<usize>,
    /// The square root B. Its rows are the flattened operands in turn, and its columns are independent errors of unit
    /// variance.
    pub(crate) root: Array2<f64>,
    /// For each column of B, a row whose later columns are zero.
    pub(crate) pivots: Vec<usize>,
    /// The rows of B at the `pivots`, if all its other rows are zero.
    pub(crate) triangle: Option<Array2<f64>>,
}

impl Block {
    fn new(operands: Range<usize>, root: Array2<f64>, pivots: Vec<usize>) -> Self {
        let movable = root.outer_iter().filter(|row| row.iter().any(|&entry| entry != 0.0)).count();
        let triangle = (movable == pivots.len()).then(|| rows_at(&root, &pivots));
        Self { operands, root, pivots, triangle }
    }
}

/// The given `rows` of a row-major `matrix`.
fn rows_at(matrix: &Array2<f64>, rows: &[usize]) -> Array2<f64> {
    let mut selected = Array2::zeros((rows.len(), matrix.ncols()));
    selected
        .outer_iter_mut()
        .zip(rows)
        .for_each(|(mut row, &index)| row.assign(&matrix.row(index)));
    selected
}

/// A covariance matrix of some operands, and the place of each of its rows.
struct Given {
    operands: Range<usize>,
    places: Vec<Place>,
    matrix: Array2<f64>,
}

impl Covariance {
    /// The covariance in `matrices`: one for each of the `inputs`, or one for them all. An empty matrix holds its
    /// operator fixed.
    pub(crate) fn new(inputs: &[Input], matrices: &[Vec<Vec<f64>>]) -> Result<Self, Error> {
        let runs: Vec<Range<usize>> = match matrices.len() {
            1 => std::iter::once(0..inputs.len()).collect(),
            count if count == inputs.len() => (0..count).map(|index| index..index + 1).collect(),
            count => {
                let cause = format!(
                    "give one matrix for all {} operators, or one for each, not {count}",
                    inputs.len()
                );
                return Err(new::bad_covariance(cause));
            }
        };
        check_size(matrices.iter().map(Vec::len).sum())?;
        let given = |(operands, rows): (Range<usize>, &Vec<Vec<f64>>)| {
            let places = layout::places(inputs, operands.clone(), rows)
                .map_err(|cause| refusal(&operands, &cause))?;
            let matrix = Array2::from_shape_vec((rows.len(), rows.len()), rows.concat())
                .expect("the rows were checked");
            Ok(Given { operands, places, matrix })
        };
        Self::of(
            inputs,
            &runs.into_iter().zip(matrices).map(given).collect::<Result<Vec<_>, Error>>()?,
        )
    }

    /// The covariance of independent errors, whose deviations are the uncertainties of the `inputs`.
    pub(crate) fn independent(inputs: &[Input]) -> Result<Self, Error> {
        let shapes: Vec<Shape> = inputs.iter().map(Input::shape).collect();
        check_size(shapes.iter().map(|shape| shape.dimension()).sum())?;
        let stated = |input: &Input| input.uncertainties().cloned().unwrap_or_else(Operator::zero);
        let deviations: Vec<Operator> = inputs.iter().map(stated).collect();
        let block = |(index, (deviations, shape)): (usize, (&Operator, &Shape))| {
            let pivots: Vec<usize> =
                deviations.terms().map(|(i, j, _)| shape.index(i, j)).collect();
            let mut root = Array2::zeros((shape.dimension(), pivots.len()));
            for (column, (_, _, deviation)) in deviations.terms().enumerate() {
                root[[pivots[column], column]] = deviation;
            }
            Block::new(index..index + 1, root, pivots)
        };
        let blocks = deviations.iter().zip(&shapes).enumerate().map(block).collect();
        Self { shapes, blocks, deviations, stretch: 1.0, missed: 0.0 }.checked(inputs)
    }

    fn of(inputs: &[Input], given: &[Given]) -> Result<Self, Error> {
        let mut shapes: Vec<Shape> =
            inputs.iter().map(|input| Shape::of(input.doubles())).collect();
        let (mut blocks, mut stretch, mut missed) = (Vec::new(), 1.0_f64, 0.0_f64);
        for Given { operands, places, matrix } in given {
            let square_root = SquareRoot::of(matrix).map_err(|cause| refusal(operands, &cause))?;
            for &Place { operand, i, j } in square_root.movable.iter().map(|&row| &places[row]) {
                if i > shapes[operand].order {
                    return Err(refusal(
                        operands,
                        "gives a variance to a coefficient above the order of its operator",
                    ));
                }
                shapes[operand].degree = shapes[operand].degree.max(j);
            }
            let first_row = |operand: usize| {
                shapes[operands.start..operand].iter().map(|shape| shape.dimension()).sum()
            };
            let row_of = |index: usize| -> usize {
                let Place { operand, i, j } = places[square_root.movable[index]];
                first_row(operand) + shapes[operand].index(i, j)
            };
            check_size(first_row(operands.end))?;
            let mut root = Array2::zeros((first_row(operands.end), square_root.pivots.len()));
            for (index, row) in square_root.factor.rows().into_iter().enumerate() {
                root.row_mut(row_of(index)).assign(&row);
            }
            let pivots = square_root.pivots.iter().map(|&index| row_of(index)).collect();
            blocks.push(Block::new(operands.clone(), root, pivots));
            stretch = stretch.max(square_root.stretch);
            missed = missed.max(square_root.missed);
        }
        let mut covariance = Self { shapes, blocks, deviations: Vec::new(), stretch, missed };
        let deviations = |operand: usize| {
            let lengths =
                covariance.root_of(operand).map_axis(ndarray::Axis(1), |row| row.dot(&row).sqrt());
            covariance.shapes[operand].operator(&lengths.to_vec())
        };
        covariance.deviations = (0..inputs.len()).map(deviations).collect();
        covariance.checked(inputs)
    }

    /// Refuses errors that double precision cannot resolve.
    fn checked(self, inputs: &[Input]) -> Result<Self, Error> {
        if self.rank() == 0 {
            return Err(new::bad_covariance(
                "every standard error is 0, so there is nothing to test".to_owned(),
            ));
        }
        for ((input, deviations), position) in inputs.iter().zip(&self.deviations).zip(1..) {
            let is_lost = |(i, j, deviation): (usize, usize, f64)| {
                deviation < LEAST_RELATIVE_ERROR * input.doubles().coefficient(i, j).abs()
            };
            if deviations.terms().any(|(_, _, deviation)| !deviation.powi(2).is_normal()) {
                return Err(new::bad_covariance(format!(
                    "a variance of operator {position} is outside the range of double precision; rescale the operator"
                )));
            }
            if deviations.terms().all(is_lost) && !deviations.is_zero() {
                return Err(new::bad_covariance(format!(
                    "the standard errors of operator {position} are below double precision; 0 holds a coefficient fixed"
                )));
            }
        }
        Ok(self)
    }

    /// The covariance of the operands at these `indices` alone, which are the `inputs`.
    pub(crate) fn part(&self, indices: &[usize], inputs: &[Input]) -> Result<Self, Error> {
        let (mut places, mut rows) = (Vec::new(), Vec::new());
        for (operand, &index) in indices.iter().enumerate() {
            let width = self.shapes[index].degree + 1;
            for (row, entries) in self.root_of(index).outer_iter().enumerate() {
                places.push(Place { operand, i: row / width, j: row % width });
                rows.push((self.block_of(index), entries.to_owned()));
            }
        }
        let entry = |(a, b): (usize, usize)| {
            if rows[a].0 == rows[b].0 { rows[a].1.dot(&rows[b].1) } else { 0.0 }
        };
        let matrix = Array2::from_shape_fn((rows.len(), rows.len()), entry);
        Self::of(inputs, &[Given { operands: 0..indices.len(), places, matrix }])
    }

    /// The number of independent errors.
    pub(crate) fn rank(&self) -> usize {
        self.blocks.iter().map(|block| block.pivots.len()).sum()
    }

    /// Whether every change of the coefficients that have a variance lies at a finite distance.
    pub(crate) fn is_regular(&self) -> bool {
        self.blocks.iter().all(|block| block.triangle.is_some())
    }

    /// The index of the block that holds this `operand`.
    pub(crate) fn block_of(&self, operand: usize) -> usize {
        self.blocks.partition_point(|block| block.operands.end <= operand)
    }

    /// The rows of its block's B that belong to this `operand`.
    pub(crate) fn root_of(&self, operand: usize) -> ArrayView2<'_, f64> {
        let block = &self.blocks[self.block_of(operand)];
        let first: usize =
            self.shapes[block.operands.start..operand].iter().map(|shape| shape.dimension()).sum();
        block.root.slice(s![first..first + self.shapes[operand].dimension(), ..])
    }

    /// See [`Measured::correlation_root`](crate::Measured::correlation_root).
    pub(crate) fn correlation_root(&self, places: &[(usize, usize, usize)]) -> Array2<f64> {
        let (rank, extra) = (self.rank(), if self.missed > 0.0 { places.len() } else { 0 });
        let mut root = Array2::zeros((places.len(), rank + extra));
        for (mut row, &(operand, i, j)) in root.outer_iter_mut().zip(places) {
            let earlier = &self.blocks[..self.block_of(operand)];
            let first: usize = earlier.iter().map(|block| block.pivots.len()).sum();
            let entries = &self.root_of(operand).row(self.shapes[operand].index(i, j))
                / self.deviations[operand].coefficient(i, j);
            row.slice_mut(s![first..first + entries.len()]).assign(&entries);
        }
        // Twice the bound also covers the division above.
        root.slice_mut(s![.., rank..]).diag_mut().fill((2.0 * self.missed).sqrt());
        root
    }

    /// The least standard error of a coefficient once others are known, relative to that coefficient.
    pub(crate) fn finest_error(&self, inputs: &[Input]) -> f64 {
        let mut finest = 1.0_f64;
        for block in &self.blocks {
            let values = self.flatten(block, |operand| inputs[operand].doubles().clone());
            for (column, &row) in block.pivots.iter().enumerate() {
                finest = finest.min((block.root[[row, column]] / values[row]).abs());
            }
        }
        finest
    }

    /// The distance ‖y‖ from the `inputs` to the `nearby` operators, whose change must be some B·y.
    pub(crate) fn distance(&self, inputs: &[Input], nearby: &[Operator]) -> f64 {
        let lengths = self.blocks.iter().map(|block| {
            let change = self.flatten(block, |operand| inputs[operand].change(&nearby[operand]));
            let mut y = Array1::zeros(block.pivots.len());
            for (column, &row) in block.pivots.iter().enumerate() {
                y[column] = (change[row] - block.root.row(row).dot(&y)) / block.root[[row, column]];
            }
            euclidean_norm(y.iter().copied())
        });
        euclidean_norm(lengths.collect::<Vec<_>>())
    }

    /// One `operator` for each operand of the `block`, in the order of its rows.
    fn flatten(&self, block: &Block, operator: impl Fn(usize) -> Operator) -> Vec<f64> {
        block
            .operands
            .clone()
            .flat_map(|operand| self.shapes[operand].flatten(&operator(operand)))
            .collect()
    }
}

fn check_size(coefficients: usize) -> Result<(), Error> {
    Ok(at_most(
        "the number of coefficients under a covariance or a level",
        coefficients,
        MOST_COEFFICIENTS,
    )?)
}

/// The error for the matrix of these `operands`, of which `predicate` says what is wrong.
fn refusal(operands: &Range<usize>, predicate: &str) -> Error {
    new::bad_covariance(match operands.len() {
        1 => format!("the matrix of operator {} {predicate}", operands.end),
        _ => format!("the matrix of all operators {predicate}"),
    })
}
