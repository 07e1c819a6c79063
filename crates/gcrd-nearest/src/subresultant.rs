//! The subresultant matrix S(z) of the order r, as a linear function of the coefficients.
//!
//! S has q columns, where q + r − 1 is the highest order plus the lowest. Its rows are the shifts Dˢ·fₖ of order below
//! q. If the fₖ have a GCRD of order r or more, all rows are left multiples of it. So S(z) has rank q − r at most, at
//! every z. For a common left factor, the fₖ are the adjoints.

use std::ops::Range;

use gcrd_engine::{Coefficient, Ring, Side, Wide};
use gcrd_ore::Algebra;
use gcrd_poly::Complex64;
use gcrd_sylvester::multiply_jet_in;
use ndarray::{Array2, ArrayView2, s};

use crate::rounding::UNDERFLOW_MAGNITUDE;

/// The matrix S of the tuples within a ball around the input.
pub(crate) struct Subresultant {
    ring: Ring,
    /// The coefficients row after row, with the uncertainties at which the ball has the radius 1.
    pub(crate) coefficients: Vec<Coefficient>,
    /// The rows of each operand.
    blocks: Vec<Range<usize>>,
    pub(crate) columns: usize,
    /// The order r.
    pub(crate) order: usize,
}

/// The derivative of S(z)·R by one `coefficient`: `sign` times the `entries` in these `rows`, and zero elsewhere.
pub(crate) struct Derivative<'a, T> {
    pub(crate) coefficient: &'a Coefficient,
    pub(crate) rows: Range<usize>,
    pub(crate) sign: f64,
    pub(crate) entries: ArrayView2<'a, T>,
}

/// The entries of a jet (y, Dy, D²y, …) at a point z.
pub(crate) trait JetEntry: From<Complex64> + Copy {
    /// Turns the `jet` of y into that of t·y.
    fn multiply_by_variable(jet: &mut [Self], algebra: Algebra, z: Complex64);
}

/// A complex number in twice the working precision.
#[derive(Clone, Copy)]
pub(crate) struct WideComplex {
    re: Wide,
    im: Wide,
}

impl Subresultant {
    /// The matrix of this `order` for the `coefficients`, which move by `radius` times their uncertainties.
    pub(crate) fn new(
        ring: Ring,
        mut coefficients: Vec<Coefficient>,
        order: usize,
        radius: f64,
    ) -> Self {
        coefficients.iter_mut().for_each(|coefficient| coefficient.uncertainty *= radius);
        let operands = coefficients.chunk_by(|a, b| a.place.0 == b.place.0);
        let orders = operands.filter_map(|operand| Some(operand.last()?.place.1));
        let (lowest, highest) = (orders.clone().min(), orders.clone().max());
        let columns = lowest.unwrap_or(order) + highest.unwrap_or(order) + 1 - order;
        let mut blocks: Vec<Range<usize>> = Vec::new();
        for operand_order in orders {
            let first = blocks.last().map_or(0, |block| block.end);
            blocks.push(first..first + columns - operand_order);
        }
        Self { ring, coefficients, blocks, columns, order }
    }

    pub(crate) fn rows(&self) -> usize {
        self.blocks.last().map_or(0, |block| block.end)
    }

    /// The highest rank that a tuple with a factor allows.
    pub(crate) fn rank(&self) -> usize {
        self.columns - self.order
    }

    pub(crate) fn degree(&self) -> usize {
        self.coefficients.iter().map(|coefficient| coefficient.place.2).max().unwrap_or(0)
    }

    /// The coefficients that may move.
    pub(crate) fn movable(&self) -> impl Iterator<Item = &Coefficient> {
        self.coefficients.iter().filter(|coefficient| coefficient.uncertainty > 0.0)
    }

    /// Gives `visit` the derivative of S(z)·`right` by each coefficient.
    ///
    /// Each column of `right` is the jet of some function y. The row s for the term tʲDⁱ is then Dˢ·tʲ·Dⁱ·y, and for
    /// its adjoint it is ±Dˢ⁺ⁱ·tʲ·y.
    pub(crate) fn for_each_derivative<T: JetEntry>(
        &self,
        z: Complex64,
        right: ArrayView2<'_, Complex64>,
        mut visit: impl FnMut(Derivative<'_, T>),
    ) {
        let Ring { algebra, side, .. } = self.ring;
        let is_same_row =
            |a: &Coefficient, b: &Coefficient| (a.place.0, a.place.1) == (b.place.0, b.place.1);
        for row in self.coefficients.chunk_by(is_same_row) {
            let (operand, i, _) = row[0].place;
            let block = &self.blocks[operand];
            let first = if side == Side::Right { i } else { 0 };
            let shape = (self.columns, i + block.len() - first);
            let mut jets =
                Array2::from_shape_fn(shape, |(column, s)| right[[first + s, column]].into());
            for coefficient in row {
                if coefficient.place.2 > 0 {
                    for mut jet in jets.rows_mut() {
                        let entries = jet.as_slice_mut().expect("a row-major matrix");
                        T::multiply_by_variable(entries, algebra, z);
                    }
                }
                let is_negated =
                    side == Side::Left && algebra.adjoint_negates(i, coefficient.place.2);
                let sign = if is_negated { -1.0 } else { 1.0 };
                let entries = jets.slice(s![.., i - first..]).reversed_axes();
                visit(Derivative { coefficient, rows: block.clone(), sign, entries });
            }
        }
    }
}

impl JetEntry for Complex64 {
    fn multiply_by_variable(jet: &mut [Self], algebra: Algebra, z: Complex64) {
        multiply_jet_in(algebra, jet, z);
    }
}

impl JetEntry for WideComplex {
    /// Dˢ·t = t·Dˢ + s·Dˢ⁻¹, and Sˢ·n = (n + s)·Sˢ. Each entry takes three steps of [`Wide::plus`].
    fn multiply_by_variable(jet: &mut [Self], algebra: Algebra, z: Complex64) {
        for s in (0..jet.len()).rev() {
            let commuted = jet[if algebra == Algebra::Shift { s } else { s.saturating_sub(1) }];
            jet[s] = Self::zero().plus_complex(z, jet[s]).plus(s as f64, commuted);
        }
    }
}

impl From<Complex64> for WideComplex {
    fn from(number: Complex64) -> Self {
        let wide = |high: f64| Wide { high, low: 0.0, terms: high.abs() };
        Self { re: wide(number.re), im: wide(number.im) }
    }
}

impl WideComplex {
    /// The start of a sum, with room for underflow in its terms.
    pub(crate) fn zero() -> Self {
        let zero = Wide { terms: UNDERFLOW_MAGNITUDE, ..Wide::default() };
        Self { re: zero, im: zero }
    }

    /// `self` + `factor`·`other`, in one step.
    pub(crate) fn plus(self, factor: f64, other: Self) -> Self {
        Self { re: self.re.plus(factor, other.re), im: self.im.plus(factor, other.im) }
    }

    /// `self` + `factor`·`other`, in two steps.
    pub(crate) fn plus_complex(self, factor: Complex64, other: Self) -> Self {
        let Self { re, im } = self.plus(factor.re, other);
        Self { re: re.plus(-factor.im, other.im), im: im.plus(factor.im, other.re) }
    }

    /// The number, rounded once.
    pub(crate) fn rounded(self) -> Complex64 {
        Complex64::new(self.re.high + self.re.low, self.im.high + self.im.low)
    }

    /// The sum of the magnitudes of the terms of both parts.
    pub(crate) fn terms(self) -> f64 {
        self.re.terms + self.im.terms
    }
}
