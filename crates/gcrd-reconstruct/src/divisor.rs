//! A first divisor from null spaces.
//!
//! The null space of V(z) holds the derivatives (y, y′, …) at z of the common solutions y, so
//! (h·y)⁽ˢ⁾(z) = 0 for every shift s that fits. That is linear in the coefficients of h.

use gcrd_ore::{Algebra, ComplexOperator, Operator, Parts};
use gcrd_poly::Complex64;
use gcrd_svd::Qr;
use gcrd_sylvester::{Field, Shape, multiply_jet_in, shift_variances_in};
use ndarray::{Array2, ShapeBuilder};

use crate::Radii;

/// Vectors in the null space of a Sylvester matrix at one point.
#[derive(Clone, Debug)]
pub struct NullSpace {
    algebra: Algebra,
    field: Field,
    point: Complex64,
    scales: Vec<f64>,
    vectors: Vec<Vec<Complex64>>,
    trust: f64,
}

impl NullSpace {
    /// Unit `vectors` in the null space of V(`point`)·diag(`scales`). `trust` weighs this point
    /// against others; the smallest singular value outside the null space is a good choice.
    pub fn new(
        point: Complex64,
        scales: Vec<f64>,
        vectors: Vec<Vec<Complex64>>,
        trust: f64,
    ) -> Self {
        Self::in_algebra(Algebra::Differential, point, scales, vectors, trust)
    }

    /// Unit `vectors` in the null space at `point`, as for [`NullSpace::new`], of a Sylvester matrix in this
    /// `algebra`.
    pub fn in_algebra(
        algebra: Algebra,
        point: Complex64,
        scales: Vec<f64>,
        mut vectors: Vec<Vec<Complex64>>,
        trust: f64,
    ) -> Self {
        for vector in &mut vectors {
            vector.resize(scales.len(), Complex64::ZERO);
            vector.iter_mut().zip(&scales).for_each(|(x, scale)| *x *= scale);
        }
        Self { algebra, field: Field::Real, point, scales, vectors, trust }
    }

    /// The null space of operators with coefficients in this `field`. This is internal to `gcrd`.
    #[doc(hidden)]
    #[must_use]
    pub fn over(self, field: Field) -> Self {
        Self { field, ..self }
    }
}

/// The operator of one degree that fits the null spaces best.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Estimate {
    /// The operator, at an arbitrary scale.
    pub divisor: Operator,
    /// The operator's relative error in the equations. It drops to the noise at the right degree.
    pub misfit: f64,
}

/// An endless iterator over the estimates of degree 0, 1, 2, … in t.
pub struct DivisorLadder {
    field: Field,
    order: usize,
    points: Vec<PointState>,
    /// The unweighted columns so far, ordered by the power of t, and a bound on each entry.
    columns: Vec<f64>,
    bounds: Vec<f64>,
    degree: usize,
    /// With radii, the weights follow the last estimate; without, they stay fixed.
    radii: Option<Radii>,
    weights: Vec<f64>,
    scales: Vec<f64>,
    qr: Qr,
}

/// The derivatives of tʲ·y⁽ⁱ⁾ at one point for the current j, indexed by i, then vector, then shift.
struct PointState {
    space: NullSpace,
    shifts: usize,
    jets: Vec<Complex64>,
    /// The sizes that the `jets` would have without cancellation, indexed by i and then shift.
    magnitudes: Vec<Complex64>,
}

impl DivisorLadder {
    /// A degree sweep for points at radii near 1, where a divisor of about `expected_degree` has
    /// coefficients of one size. All degrees share one factorization.
    pub fn new(spaces: Vec<NullSpace>, order: usize, expected_degree: usize) -> Self {
        let field = spaces.first().map_or(Field::Real, |space| space.field);
        let usable = spaces.into_iter().filter(|space| space.scales.len() > order);
        let points = usable.map(|space| PointState::new(space, order)).collect();
        let qr = Qr::new(Array2::zeros((0, 0)).view());
        let mut sweep = Self {
            field,
            order,
            points,
            columns: vec![],
            bounds: vec![],
            degree: 0,
            radii: None,
            weights: vec![],
            scales: vec![],
            qr,
        };
        sweep.reweigh(&Operator::from_fn(order, expected_degree, |_, _| 1.0));
        sweep
    }

    /// A degree sweep for points spread over `radii`. Each degree weighs the points by the size of the
    /// estimate before it, and so needs a factorization of its own.
    pub fn reweighted(spaces: Vec<NullSpace>, order: usize, radii: &Radii) -> Self {
        Self { radii: Some(radii.clone()), ..Self::new(spaces, order, 0) }
    }

    /// The number of real equations.
    pub fn equations(&self) -> usize {
        self.weights.len()
    }

    /// Gives each equation the weight under which its error is about that of its null vector.
    fn reweigh(&mut self, sizes: &Operator) {
        self.weights.clear();
        for point in &self.points {
            let space = &point.space;
            let variances = shift_variances_in(space.algebra, sizes, space.point, point.shifts);
            let weigh = |row: ndarray::ArrayView1<f64>| {
                let scaled = row.iter().zip(&space.scales).map(|(v, scale)| v * scale * scale);
                space.trust / scaled.sum::<f64>().sqrt()
            };
            let weights: Vec<f64> = variances.rows().into_iter().map(weigh).collect();
            for _ in 0..space.vectors.len() * point.parts() {
                self.weights.extend(weights.iter().map(|&w| if w.is_finite() { w } else { 0.0 }));
            }
        }
        self.scales.clear();
        self.qr = Qr::new(Array2::zeros((self.weights.len(), 0)).view());
    }

    /// Brings the factorization up to date with the columns.
    fn factor(&mut self) {
        let (height, done) = (self.weights.len(), self.qr.columns());
        let count = self.field.dimension(Shape { order: self.order, degree: self.degree }) - done;
        let mut weighted = self.columns.split_at(done * height).1.to_vec();
        for (column, bounds) in weighted
            .chunks_mut(height.max(1))
            .zip(self.bounds[done * height..].chunks(height.max(1)))
        {
            column.iter_mut().zip(&self.weights).for_each(|(x, weight)| *x *= weight);
            // A column's own norm would hide a coefficient that annihilates the solutions alone.
            let squares = bounds.iter().zip(&self.weights).map(|(x, weight)| (x * weight).powi(2));
            self.scales.push(squares.sum::<f64>().sqrt());
        }
        let block = Array2::from_shape_vec((height, count).f(), weighted);
        self.qr.extend(block.expect("the length matches").view());
    }
}

impl DivisorLadder {
    /// The divisor of the next degree, which may be complex, and its misfit. This is internal to `gcrd`.
    #[doc(hidden)]
    pub fn next_divisor(&mut self) -> (ComplexOperator, f64) {
        for i in 0..=self.order {
            for &unit in self.field.basis() {
                for point in &self.points {
                    point.emit(i, unit, &mut self.columns, &mut self.bounds);
                }
            }
        }
        self.points.iter_mut().for_each(PointState::raise_power);
        self.factor();
        let (misfit, vector) = self.qr.null_vector(&self.scales);
        let (order, degree) = (self.order, self.degree);
        // The columns are ordered by the power of t first.
        let transposed = self.field.operator(Shape { order: degree, degree: order }, &vector);
        let divisor = transposed
            .map_parts(|part| Operator::from_fn(order, degree, |i, j| part.coefficient(j, i)));
        self.degree += 1;
        let sizes = divisor.up_to_phase();
        if let Some(radii) = self.radii.as_ref().filter(|_| sizes.is_finite() && !sizes.is_zero()) {
            self.reweigh(
                &radii.envelope(&sizes.normalized(), Shape { order, degree: self.degree }),
            );
        }
        (divisor, misfit)
    }
}

impl Iterator for DivisorLadder {
    type Item = Estimate;

    fn next(&mut self) -> Option<Estimate> {
        let (divisor, misfit) = self.next_divisor();
        Some(Estimate { divisor: divisor.into_re(), misfit })
    }
}

impl PointState {
    fn new(space: NullSpace, order: usize) -> Self {
        let shifts = space.scales.len() - order;
        let (mut jets, mut magnitudes) = (Vec::new(), Vec::new());
        for i in 0..=order {
            space.vectors.iter().for_each(|vector| jets.extend_from_slice(&vector[i..i + shifts]));
            magnitudes.extend(space.scales[i..i + shifts].iter().map(Complex64::from));
        }
        Self { space, shifts, jets, magnitudes }
    }

    /// The real equations in each complex one. Real operators have real null vectors at a real point, so the imaginary
    /// parts say nothing there.
    fn parts(&self) -> usize {
        if self.space.point.im == 0.0 { self.space.field.parts() } else { 2 }
    }

    /// Appends this point's share of the column of `unit`·tʲDⁱ.
    fn emit(&self, i: usize, unit: Complex64, column: &mut Vec<f64>, bounds: &mut Vec<f64>) {
        let (parts, length) = (self.parts(), self.shifts * self.space.vectors.len());
        let magnitudes = &self.magnitudes[i * self.shifts..][..self.shifts];
        for jet in self.jets[i * length..][..length].chunks(self.shifts) {
            column.extend(jet.iter().map(|x| (unit * x).re));
            if parts == 2 {
                column.extend(jet.iter().map(|x| (unit * x).im));
            }
            (0..parts).for_each(|_| bounds.extend(magnitudes.iter().map(|x| x.re)));
        }
    }

    /// Moves on to the next j.
    fn raise_power(&mut self) {
        let NullSpace { algebra, point, .. } = self.space;
        self.jets.chunks_mut(self.shifts).for_each(|jet| multiply_jet_in(algebra, jet, point));
        for magnitudes in self.magnitudes.chunks_mut(self.shifts) {
            if algebra == Algebra::Shift {
                multiply_jet_in(algebra, magnitudes, point);
                magnitudes.iter_mut().for_each(|x| *x = x.norm().into());
            } else {
                multiply_jet_in(algebra, magnitudes, point.norm().into());
            }
        }
    }
}
