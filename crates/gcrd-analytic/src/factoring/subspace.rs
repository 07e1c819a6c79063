//! Real subspaces of the solutions that the monodromy keeps, as it keeps those of a right factor.

use gcrd_limits::Clock;
use gcrd_svd::Svd;
use ndarray::{Array2, Axis, concatenate, s};

use super::atlas::{Atlas, Solution, norm};

/// A subspace counts as kept where the leak falls to this share of that of the one before it.
const GAP: f64 = 1e-2;

/// Subspaces at a smaller angle than this count as one.
const SAME_ANGLE: f64 = 1e-4;

/// A small SVD costs as much as this many square QR factorizations.
pub(super) const SVD_COST: usize = 20;

#[derive(Clone, Debug)]
pub(super) struct Subspace {
    /// An orthonormal basis, as columns of coordinates in the atlas.
    pub(super) basis: Array2<f64>,
    /// How far the monodromy moves the subspace out of itself.
    pub(super) leak: f64,
}

impl Subspace {
    /// The proper subspaces that hold the real and the imaginary part of `solution`, and are nearly kept. They
    /// grow by one direction at a time: that in which the monodromy moves them most.
    pub(super) fn around(solution: &Solution, atlas: &Atlas<'_>, clock: &Clock) -> Vec<Self> {
        let order = atlas.order();
        let parts = Array2::from_shape_fn((order, 2), |(i, k)| [solution[i].re, solution[i].im][k]);
        let Ok(Svd { left, values, .. }) = Svd::real(parts.view()) else { return vec![] };
        let (parts, mut basis) = (parts / values[0], left.slice_move(s![.., ..1]));
        let (mut kept, mut last_leak) = (Vec::new(), 1.0);
        while basis.ncols() < order
            && clock.factor(SVD_COST * order + basis.ncols() * atlas.monodromy.len(), order)
        {
            let images: Vec<_> = atlas.monodromy.iter().map(|matrix| matrix.dot(&basis)).collect();
            let views: Vec<_> = images.iter().chain([&parts]).map(|block| block.view()).collect();
            let all = concatenate(Axis(1), &views).expect("the heights agree");
            // The second pass removes what rounding left inside.
            let outside = outside(&basis, &outside(&basis, &all));
            let Ok(Svd { left, values, .. }) = Svd::real(outside.view()) else { break };
            let leak = values[0];
            if leak < atlas.noise.max(GAP * last_leak) {
                kept.push(Self { basis: basis.clone(), leak });
            }
            if leak < atlas.noise {
                break;
            }
            basis.push_column(left.column(0)).expect("the heights agree");
            last_leak = leak;
        }
        kept
    }

    pub(super) fn dimension(&self) -> usize {
        self.basis.ncols()
    }

    pub(super) fn is_near(&self, other: &Self) -> bool {
        self.dimension() == other.dimension()
            && norm(&outside(&self.basis, &other.basis)) < SAME_ANGLE
    }
}

/// The part of `columns` that is orthogonal to `basis`.
fn outside(basis: &Array2<f64>, columns: &Array2<f64>) -> Array2<f64> {
    columns - &basis.dot(&basis.t().dot(columns))
}
