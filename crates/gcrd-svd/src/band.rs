//! Least squares for a band with a dense border, by Givens rotations.
//!
//! A window moves along the band, a panel of columns at a time, and holds the part of R that is not yet
//! final. The equations that begin in the panel are rotated into it. For m equations, a band of width w
//! and b columns in the border, that takes 3·m·(w + b)² operations. Unlike reflections, rotations keep
//! a light equation accurate beside a heavy one.

use pulp::{Arch, Simd, WithSimd};

use crate::qr::PIVOT_FLOOR;

/// As many columns as fill a vector register.
const PANEL: usize = 4;

/// How a row is stored: the window from its own panel on, then the border, the target, and zeros.
#[derive(Clone, Copy)]
struct Layout {
    band: usize,
    border: usize,
    window: usize,
    stride: usize,
}

/// Equations A·x ≈ target. The unknowns of the band come first.
pub(crate) struct BandSystem {
    layout: Layout,
    /// For each equation, the first column of its window.
    starts: Vec<usize>,
    rows: Vec<f64>,
}

pub(crate) struct BandQr {
    /// The equations, with what the rotations left of each target.
    system: BandSystem,
    /// The rows of R and of Qᵀ·target, one for each unknown.
    triangle: BandSystem,
    /// The equations, by panel.
    sequence: Vec<usize>,
    /// The cosines and sines: by panel, then by column of the window, then by equation.
    rotations: Vec<[f64; 2]>,
}

impl Layout {
    /// The unknown at a `place` in a row whose window has this `start`; `None` beyond the band.
    fn unknown(self, start: usize, place: usize) -> Option<usize> {
        match place.checked_sub(self.window) {
            Some(in_border) => Some(self.band + in_border),
            None => Some(start + place).filter(|&column| column < self.band),
        }
    }

    fn place(self, start: usize, unknown: usize) -> usize {
        unknown
            .checked_sub(self.band)
            .map_or_else(|| unknown - start, |offset| self.window + offset)
    }

    /// The place of the target in a row, which is the number of places before it.
    fn target(self) -> usize {
        self.window + self.border
    }
}

impl BandSystem {
    /// Zeros. In the `band`, each equation may have entries in `width` columns from its own of `firsts`.
    pub(crate) fn new(firsts: &[usize], width: usize, band: usize, border: usize) -> Self {
        let window = (width + PANEL - 1).next_multiple_of(PANEL);
        let stride = window + (border + 1).next_multiple_of(PANEL);
        Self::with_layout(firsts, Layout { band, border, window, stride })
    }

    fn with_layout(firsts: &[usize], layout: Layout) -> Self {
        let starts =
            firsts.iter().map(|&first| first.min(layout.band.saturating_sub(1)) / PANEL * PANEL);
        Self { layout, starts: starts.collect(), rows: vec![0.0; firsts.len() * layout.stride] }
    }

    pub(crate) fn set(&mut self, equation: usize, unknown: usize, value: f64) {
        let place = self.layout.place(self.starts[equation], unknown);
        self.row_mut(equation)[place] = value;
    }

    pub(crate) fn set_target(&mut self, equation: usize, value: f64) {
        let place = self.layout.target();
        self.row_mut(equation)[place] = value;
    }

    fn row(&self, equation: usize) -> &[f64] {
        &self.rows[equation * self.layout.stride..][..self.layout.stride]
    }

    fn row_mut(&mut self, equation: usize) -> &mut [f64] {
        &mut self.rows[equation * self.layout.stride..][..self.layout.stride]
    }

    /// The entries of an equation in the band and in the border, each with the first of its unknowns.
    fn parts(&self, equation: usize) -> [(usize, &[f64]); 2] {
        let (Layout { band, window, .. }, start) = (self.layout, self.starts[equation]);
        let row = self.row(equation);
        [(start, &row[..window.min(band - start)]), (band, &row[window..self.layout.target()])]
    }

    fn targets(&self) -> impl Iterator<Item = f64> {
        self.rows.chunks(self.layout.stride).map(|row| row[self.layout.target()])
    }

    pub(crate) fn factor(mut self) -> BandQr {
        let layout @ Layout { band, border, window, stride } = self.layout;
        let mut sequence: Vec<usize> = (0..self.starts.len()).collect();
        sequence.sort_by_key(|&equation| self.starts[equation]);
        let mut triangle = Self::with_layout(&(0..band + border).collect::<Vec<_>>(), layout);
        let mut rotations = Vec::with_capacity(sequence.len() * layout.target());
        let (mut front, mut waiting) = (vec![0.0; layout.target() * stride], &sequence[..]);
        let mut rows = Vec::new();
        for start in (0..band.max(1)).step_by(PANEL) {
            let count = waiting.partition_point(|&equation| self.starts[equation] == start);
            let equations = waiting.split_off(..count).unwrap_or_default();
            rows.clear();
            equations.iter().for_each(|&equation| rows.extend_from_slice(self.row(equation)));
            let sweep =
                Sweep { front: &mut front, rows: &mut rows, stride, rotations: &mut rotations };
            Arch::new().dispatch(sweep);
            for (&equation, row) in equations.iter().zip(rows.chunks(stride)) {
                self.set_target(equation, row[layout.target()]);
            }
            let finished = PANEL.min(band - start) * stride;
            triangle.rows[start * stride..][..finished].copy_from_slice(&front[..finished]);
            front.copy_within(PANEL * stride..window * stride, 0);
            front[(window - PANEL) * stride..window * stride].fill(0.0);
            for row in front[..(window - PANEL) * stride].chunks_mut(stride) {
                row.copy_within(PANEL..window, 0);
                row[window - PANEL..window].fill(0.0);
            }
        }
        triangle.rows[band * stride..].copy_from_slice(&front[window * stride..]);
        triangle.raise_pivots();
        BandQr { system: self, triangle, sequence, rotations }
    }

    fn raise_pivots(&mut self) {
        let mut squares = vec![0.0; self.starts.len()];
        for unknown in 0..squares.len() {
            for (first, entries) in self.parts(unknown) {
                squares[first..].iter_mut().zip(entries).for_each(|(sum, x)| *sum += x * x);
            }
            let floor =
                PIVOT_FLOOR * if squares[unknown] > 0.0 { squares[unknown].sqrt() } else { 1.0 };
            if self.pivot(unknown) < floor {
                self.set(unknown, unknown, floor);
            }
        }
    }

    fn pivot(&self, unknown: usize) -> f64 {
        self.row(unknown)[self.layout.place(self.starts[unknown], unknown)]
    }
}

/// Rotates `rows` into the triangle `front`.
struct Sweep<'a> {
    front: &'a mut [f64],
    rows: &'a mut [f64],
    stride: usize,
    rotations: &'a mut Vec<[f64; 2]>,
}

impl WithSimd for Sweep<'_> {
    type Output = ();

    /// Column by column, so that no square root waits for another.
    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let Self { front, rows, stride, rotations } = self;
        for (place, pivot_row) in front.chunks_exact_mut(stride).enumerate() {
            let (mut pivot, done) = (pivot_row[place], rotations.len());
            let mut squares = pivot * pivot;
            for row in rows.chunks_exact(stride) {
                let entry = row[place];
                squares += entry * entry;
                if entry == 0.0 || squares < f64::MIN_POSITIVE {
                    rotations.push([1.0, 0.0]);
                    continue;
                }
                let length = squares.sqrt();
                let inverse = 1.0 / length;
                rotations.push([pivot * inverse, entry * inverse]);
                pivot = length;
            }
            // Whole vectors, which reach back into the cleared columns.
            let from = place / PANEL * PANEL;
            for (row, &[cosine, sine]) in rows.chunks_exact_mut(stride).zip(&rotations[done..]) {
                if sine != 0.0 {
                    rotate(simd, &mut pivot_row[from..], &mut row[from..], cosine, sine);
                }
            }
            pivot_row[from..place].fill(0.0);
        }
    }
}

#[inline(always)]
fn rotate<S: Simd>(simd: S, upper: &mut [f64], lower: &mut [f64], cosine: f64, sine: f64) {
    let ((upper, upper_rest), (lower, lower_rest)) =
        (S::as_mut_simd_f64s(upper), S::as_mut_simd_f64s(lower));
    let (c, s, minus_s) = (simd.splat_f64s(cosine), simd.splat_f64s(sine), simd.splat_f64s(-sine));
    for (x, y) in upper.iter_mut().zip(lower) {
        (*x, *y) = (
            simd.mul_add_e_f64s(c, *x, simd.mul_f64s(s, *y)),
            simd.mul_add_e_f64s(minus_s, *x, simd.mul_f64s(c, *y)),
        );
    }
    for (x, y) in upper_rest.iter_mut().zip(lower_rest) {
        (*x, *y) = (cosine * *x + sine * *y, cosine * *y - sine * *x);
    }
}

impl BandQr {
    pub(crate) fn columns(&self) -> usize {
        self.triangle.starts.len()
    }

    /// The part of Qᵀ·target that the unknowns can fit.
    pub(crate) fn reduced(&self) -> Vec<f64> {
        self.triangle.targets().collect()
    }

    /// Replaces `vector` by R⁻¹·`vector`.
    pub(crate) fn solve_triangle(&self, vector: &mut [f64]) {
        for unknown in (0..self.columns()).rev() {
            let mut rest = std::mem::take(&mut vector[unknown]);
            for (first, entries) in self.triangle.parts(unknown) {
                rest -= entries.iter().zip(&vector[first..]).map(|(r, x)| r * x).sum::<f64>();
            }
            vector[unknown] = rest / self.triangle.pivot(unknown);
        }
    }

    /// Replaces `vector` by R⁻ᵀ·`vector`.
    pub(crate) fn solve_triangle_transposed(&self, vector: &mut [f64]) {
        for unknown in 0..self.columns() {
            let solved = vector[unknown] / self.triangle.pivot(unknown);
            for (first, entries) in self.triangle.parts(unknown) {
                vector[first..].iter_mut().zip(entries).for_each(|(x, r)| *x -= solved * r);
            }
            vector[unknown] = solved;
        }
    }

    /// The factorization with the further equations `damping[j]`·xⱼ ≈ 0.
    pub(crate) fn damped(&self, damping: &[f64]) -> Self {
        let (count, firsts) = (self.columns(), self.triangle.starts.repeat(2));
        let mut system = BandSystem::with_layout(&firsts, self.triangle.layout);
        system.rows[..self.triangle.rows.len()].copy_from_slice(&self.triangle.rows);
        for (unknown, &weight) in damping.iter().enumerate() {
            system.set(count + unknown, unknown, weight);
        }
        system.factor()
    }

    /// The target less A·x. Taking it through Q keeps it accurate under unequal weights.
    pub(crate) fn residual(&self) -> Vec<f64> {
        let BandSystem { layout, starts, .. } = &self.system;
        let mut residual: Vec<f64> = self.system.targets().collect();
        let (mut fitted, mut rotations) = (vec![0.0; self.columns()], self.rotations.iter().rev());
        for equations in self.sequence.chunk_by(|&a, &b| starts[a] == starts[b]).rev() {
            for place in (0..layout.target()).rev() {
                let mut beyond = 0.0;
                let above = layout
                    .unknown(starts[equations[0]], place)
                    .map_or(&mut beyond, |unknown| &mut fitted[unknown]);
                for (&equation, [cosine, sine]) in equations.iter().rev().zip(&mut rotations) {
                    let below = &mut residual[equation];
                    (*above, *below) =
                        (cosine * *above - sine * *below, cosine * *below + sine * *above);
                }
            }
        }
        residual
    }
}

#[cfg(test)]
mod tests {
    use ndarray::{Array2, aview1};

    use super::*;
    use crate::Qr;

    fn assert_close(a: &[f64], b: &[f64]) {
        assert!(
            a.len() == b.len() && a.iter().zip(b).all(|(a, b)| (a - b).abs() < 1e-9),
            "{a:?} {b:?}"
        );
    }

    #[test]
    fn the_solutions_are_those_of_the_dense_factorization() {
        let mut random = fastrand::Rng::with_seed(1);
        for (band, width, border) in [(30, 5, 3), (17, 1, 0), (9, 9, 4), (0, 1, 2), (41, 6, 8)] {
            let (count, height) = (band + border, 3 * (band + border));
            let firsts: Vec<usize> = (0..height).map(|row| 19 * row % count).collect();
            let mut system = BandSystem::new(&firsts, width, band, border);
            let (mut dense, mut target) = (Array2::zeros((height, count)), vec![]);
            for (row, &first) in firsts.iter().enumerate() {
                for unknown in (first..band.min(first + width)).chain(band..count) {
                    dense[[row, unknown]] = 2.0 * random.f64() - 1.0;
                    system.set(row, unknown, dense[[row, unknown]]);
                }
                target.push(2.0 * random.f64() - 1.0);
                system.set_target(row, target[row]);
            }
            let (ours, theirs) = (system.factor(), Qr::new(dense.view()));
            let solved = |qr: &BandQr, mut vector: Vec<f64>| {
                qr.solve_triangle(&mut vector);
                vector
            };
            let solution = solved(&ours, ours.reduced());
            assert_close(&solution, &theirs.solve(&target));
            assert_close(
                &ours.residual(),
                &(&aview1(&target) - dense.dot(&aview1(&solution))).to_vec(),
            );

            let mut gradient = aview1(&target).dot(&dense).to_vec();
            ours.solve_triangle_transposed(&mut gradient);
            assert_close(&gradient, &ours.reduced());
            let damped = ours.damped(&target[..band]);
            assert_close(
                &solved(&damped, damped.reduced()),
                &theirs.solve_damped(&target, &target[..band]),
            );
        }
    }
}
