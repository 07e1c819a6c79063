//! A lower bound that rests on integer arithmetic alone, and so reaches any number of digits.
//!
//! Let S be a k×k submatrix of V(z) at a real point, X an approximate inverse, and W the same submatrix
//! for the uncertainties, with all terms made positive. A change of length d moves S by at most d·W.
//! If (|I − X·S| + d·|X|·W)·v < v for some v > 0, all those matrices are regular, so no tuple within d has
//! an order above N − k. A point costs 2·N³ products of long numbers.
//!
//! A complex V(z) is taken as the real matrix [re −im; im re], which has twice its rank.

use dashu_base::{Abs, BitTest};
use gcrd_exact::long::{self, shifted, times_power_of_two};
use gcrd_exact::{self as exact, Integer};
use gcrd_limits::Clock;
use gcrd_sylvester::{Field, Layout, equilibrate};
use ndarray::{Array1, Array2, s};

use crate::problem::binary::balancing_exponent;
use crate::problem::{Problem, Side};

/// The points are `POINT`·2^(e − `POINT_BITS`) for each e in `OCTAVES`, in the balanced unit of t. The
/// odd factor keeps them off the singular points that people write.
const POINT: u32 = 181;
const POINT_BITS: i32 = 8;
const OCTAVES: [i32; 11] = [0, 2, -2, 5, -5, 10, -10, 20, -20, 40, -40];

/// The bits beyond twice those of the accuracy: the residual of X grows with its square.
const INVERSE_GUARD_BITS: i32 = 64;

const SINKHORN_SWEEPS: usize = 200;
const PERRON_STEPS: usize = 20;

/// Each entry of a product gains this much, which outweighs all its terms that underflow.
const UNDERFLOW: f64 = 1e-280;

/// Each entry of v gains this share of the largest, which keeps v positive.
const LEAST_ENTRY: f64 = 1e-12;

/// Covers the rounding of the sums of magnitudes, and of the uncertainties.
const BOUND_SHARE: f64 = 0.999;

/// The lowest order from `wanted` up that no tuple within `tolerance` has, and a bound on the distance
/// to it; `None` if no order was excluded.
pub(crate) fn exclude(
    problem: &Problem,
    wanted: usize,
    tolerance: f64,
    clock: &Clock,
) -> Option<(usize, f64)> {
    let accuracy = (tolerance / problem.scale()).clamp(f64::MIN_POSITIVE, f64::EPSILON);
    let bits = INVERSE_GUARD_BITS - 2 * accuracy.log2() as i32;
    let layout = problem.layout();
    let degree = problem.inputs.iter().map(|input| input.shape().degree).max()?;
    let parts = problem.ring.field.parts();
    let (height, width) = (parts * layout.rows(), parts * layout.columns());
    let work =
        (height * width * (2 * width + 4 * degree)) as f64 * long::product_work(bits as usize);
    if !clock.can_afford(work) {
        return None;
    }
    let rows = Rows::new(problem, &layout)?;
    let unit = balancing_exponent(problem.ring.algebra, problem.operators());
    // The least real rank that excludes an order.
    let rank_against = |order: usize| width + 1 - parts * order;
    let ranks = rank_against(problem.most_order())..=rank_against(wanted);
    let mut best: Option<(usize, f64)> = None;
    for octave in &OCTAVES[..if degree == 0 { 1 } else { OCTAVES.len() }] {
        if !(clock.can_afford(work) && clock.begin(work)) {
            break;
        }
        let least = best.map_or(*ranks.start(), |(rank, _)| rank + 1);
        let matrix = rows.at(unit + octave - POINT_BITS, degree, layout.columns(), bits);
        best = matrix.regular_part(least..=*ranks.end(), tolerance, clock).or(best);
        if best.is_some_and(|(rank, _)| rank == *ranks.end()) {
            break;
        }
    }
    best.map(|(rank, bound)| ((width - rank) / parts + 1, bound))
}

/// The rows of V(t), and those for the uncertainties, in integers.
struct Rows {
    field: Field,
    values: Vec<exact::Operator>,
    imaginary_parts: Vec<exact::Operator>,
    uncertainties: Vec<exact::Operator>,
    /// The uncertainties are 2^`exponent` times the true ones, which brings them near the values.
    exponent: i32,
}

impl Rows {
    fn new(problem: &Problem, layout: &Layout) -> Option<Self> {
        let (ring, exponent) = (problem.ring, problem.scale().clamp(1e-300, 1e300).log2() as i32);
        let mut rows = Self {
            field: ring.field,
            values: vec![],
            imaginary_parts: vec![],
            uncertainties: vec![],
            exponent,
        };
        for (input, block) in problem.inputs.iter().zip(layout.blocks()) {
            // The signs that the adjoint will undo.
            let signed = input.uncertainty.exactly(exponent)?.map(|i, j, w| {
                let is_undone = ring.side == Side::Left && ring.algebra.adjoint_negates(i, j);
                if is_undone { -w } else { w.clone() }
            });
            let all = [
                ring.exactly_oriented(&input.numbers())?,
                ring.exactly_oriented(&input.imaginary_numbers())?,
                ring.exactly_oriented(&signed)?,
            ];
            let common = long::common_denominator(
                all.iter().flat_map(exact::Operator::terms).map(|term| term.2),
            );
            let generator = exact::Operator::from_rows([[0], [1]]);
            let lists = [&mut rows.values, &mut rows.imaginary_parts, &mut rows.uncertainties];
            for (operator, list) in all.iter().zip(lists) {
                let first = operator.map(|_, _, c| long::cleared(c, &common));
                let next = |row: &exact::Operator| Some(generator.times(row, ring.algebra));
                list.extend(std::iter::successors(Some(first), next).take(block.len()));
            }
        }
        Some(rows)
    }

    /// The equilibrated matrices at the point `POINT`·2^`octave`.
    fn at(&self, octave: i32, degree: usize, columns: usize, bits: i32) -> Matrix {
        // Horner's scheme, for the polynomial times the point's denominator to the `degree`.
        let evaluate = |rows: &[exact::Operator]| {
            Array2::from_shape_fn((rows.len(), columns), |(row, i)| {
                (0..=degree).rfold(Integer::ZERO, |sum, j| {
                    let c = rows[row].coefficient(i, j).numerator();
                    shifted(&(sum * POINT), octave.max(0))
                        + shifted(c, (-octave).max(0) * (degree - j) as i32)
                })
            })
        };
        let (mut values, mut uncertainties) =
            (evaluate(&self.values), evaluate(&self.uncertainties));
        if self.field == Field::Complex {
            let (im, doubled) =
                (evaluate(&self.imaginary_parts), (2 * values.nrows(), 2 * columns));
            values = Array2::from_shape_fn(doubled, |(i, j)| match (i % 2, j % 2) {
                (0, 1) => -&im[(i / 2, j / 2)],
                (1, 0) => im[(i / 2, j / 2)].clone(),
                _ => values[(i / 2, j / 2)].clone(),
            });
            uncertainties =
                Array2::from_shape_fn(doubled, |(i, j)| uncertainties[(i / 2, j / 2)].clone());
        }
        let lengths = Array2::from_shape_fn(values.dim(), |place| {
            Some(values[place].bit_len().max(uncertainties[place].bit_len()) as i32)
                .filter(|&bits| bits > 0)
        });
        let exponents = equilibrating_exponents(&lengths);
        let at = |(row, column): (usize, usize)| exponents.0[row] + exponents.1[column];
        Matrix {
            values: Array2::from_shape_fn(values.dim(), |place| {
                shifted(&values[place], at(place) + bits)
            }),
            uncertainties: Array2::from_shape_fn(values.dim(), |place| {
                magnitude(&uncertainties[place], at(place))
            }),
            exponent: self.exponent,
            bits,
        }
    }
}

/// Powers of two for the rows and the columns of a matrix whose entries have these bit lengths.
fn equilibrating_exponents(lengths: &Array2<Option<i32>>) -> (Vec<i32>, Vec<i32>) {
    let rows: Vec<i32> =
        lengths.rows().into_iter().map(|row| -row.iter().flatten().max().unwrap_or(&0)).collect();
    let in_column = |column: ndarray::ArrayView1<Option<i32>>| {
        -column.iter().zip(&rows).filter_map(|(bits, row)| Some((*bits)? + row)).max().unwrap_or(0)
    };
    let columns: Vec<i32> = lengths.columns().into_iter().map(in_column).collect();
    let variances = Array2::from_shape_fn(lengths.dim(), |(i, j)| {
        lengths[(i, j)]
            .map_or(0.0, |bits| times_power_of_two(1.0, 2 * (bits + rows[i] + columns[j])))
    });
    let factors = equilibrate(variances.view(), SINKHORN_SWEEPS);
    let refined = |exponents: Vec<i32>, factors: Vec<f64>| {
        let rounded_log = |factor: f64| if factor.is_normal() { factor.log2() as i32 } else { 0 };
        let pairs = exponents.into_iter().zip(factors);
        pairs.map(|(exponent, factor)| exponent + rounded_log(factor)).collect()
    };
    (refined(rows, factors.0), refined(columns, factors.1))
}

/// |`integer`|·2^`exponent`, or the least normal number where that would underflow.
fn magnitude(integer: &Integer, exponent: i32) -> f64 {
    let least = if integer.is_zero() { 0.0 } else { f64::MIN_POSITIVE };
    long::quotient(integer, &Integer::ONE, exponent).abs().max(least)
}

/// V(z) in fixed point, rounded down, and its uncertainties times 2^`exponent`.
#[derive(Clone)]
struct Matrix {
    values: Array2<Integer>,
    uncertainties: Array2<f64>,
    exponent: i32,
    bits: i32,
}

impl Matrix {
    /// The largest of these `ranks` that no change within `tolerance` lowers, and its bound.
    fn regular_part(
        mut self,
        ranks: std::ops::RangeInclusive<usize>,
        tolerance: f64,
        clock: &Clock,
    ) -> Option<(usize, f64)> {
        let (mut tableau, mut best) = (self.values.clone(), None);
        for k in 0..*ranks.end() {
            let rest = tableau.slice(s![k.., k..]);
            let pivot = rest.indexed_iter().max_by_key(|entry| entry.1.abs().bit_len());
            let Some(((i, j), _)) = pivot.filter(|entry| entry.1.bit_len() > 1) else { break };
            if clock.is_over() {
                return None;
            }
            bring_forward(&mut tableau, k, (k + i, k + j));
            bring_forward(&mut self.values, k, (k + i, k + j));
            bring_forward(&mut self.uncertainties, k, (k + i, k + j));
            exchange(&mut tableau, k, self.bits);
            if ranks.contains(&(k + 1)) {
                let inverse = tableau.slice(s![..=k, ..=k]).to_owned();
                if self.bound(&inverse, None) <= tolerance {
                    break;
                }
                best = Some(inverse);
            }
        }
        let inverse = best?;
        let bound = self.bound(&inverse, Some(&self.residual(&inverse)));
        (bound > tolerance).then_some((inverse.nrows(), bound))
    }

    /// An upper bound on |I − X·S|, with the rounding of S.
    fn residual(&self, inverse: &Array2<Integer>) -> Array2<f64> {
        let one = shifted(&Integer::ONE, 2 * self.bits);
        let rounding: Vec<Integer> =
            inverse.rows().into_iter().map(|row| row.iter().map(|x| x.abs()).sum()).collect();
        Array2::from_shape_fn(inverse.dim(), |(i, j)| {
            let terms = inverse.row(i).into_iter().zip(self.values.column(j));
            let product: Integer = terms.map(|(x, entry)| x * entry).sum();
            let error = if i == j { product - &one } else { product };
            magnitude(&(error.abs() + &rounding[i]), -2 * self.bits)
        })
    }

    /// The largest d that one v admits; without a `residual`, as if that were zero.
    fn bound(&self, inverse: &Array2<Integer>, residual: Option<&Array2<f64>>) -> f64 {
        let (size, largest) = (inverse.nrows(), inverse.iter().map(BitTest::bit_len).max());
        let largest = largest.unwrap_or(0) as i32;
        let magnitudes = inverse.map(|x| magnitude(x, -largest));
        let uncertainties = self.uncertainties.slice(s![..size, ..size]);

        let image =
            |v: &Array1<f64>| magnitudes.dot(&(uncertainties.dot(v) + UNDERFLOW)) + UNDERFLOW;
        let mut v = Array1::ones(size);
        for _ in 0..PERRON_STEPS {
            let next = image(&v);
            v = &next / next.fold(0.0, |most, x| x.max(most)) + LEAST_ENTRY;
        }
        let room = residual.map_or(v.clone(), |residual| BOUND_SHARE * &v - residual.dot(&v));
        let shares = room / image(&v);
        let least = shares.fold(f64::MAX, |least, &x| if x >= 0.0 { x.min(least) } else { 0.0 });
        times_power_of_two(BOUND_SHARE * least, self.bits - largest + self.exponent)
    }
}

/// Swaps rows and columns so that the entry at `place` stands at (k, k).
fn bring_forward<T>(matrix: &mut Array2<T>, k: usize, (i, j): (usize, usize)) {
    (0..matrix.ncols()).for_each(|column| matrix.swap((k, column), (i, column)));
    (0..matrix.nrows()).for_each(|row| matrix.swap((row, k), (row, j)));
}

/// One step of Gauss-Jordan inversion in place. After k of them, the leading k×k block is the inverse
/// of the original one, and the trailing block is its Schur complement.
fn exchange(tableau: &mut Array2<Integer>, k: usize, bits: i32) {
    let one = shifted(&Integer::ONE, bits);
    let pivot = std::mem::replace(&mut tableau[(k, k)], one);
    tableau.row_mut(k).map_inplace(|entry| *entry = shifted(entry, bits) / &pivot);
    let pivot_row = tableau.row(k).to_owned();
    for (_, mut row) in tableau.rows_mut().into_iter().enumerate().filter(|row| row.0 != k) {
        let factor = std::mem::take(&mut row[k]);
        if !factor.is_zero() {
            row.zip_mut_with(&pivot_row, |entry, above| {
                *entry -= shifted(&(&factor * above), -bits)
            });
        }
    }
}
