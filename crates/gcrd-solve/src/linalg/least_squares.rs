//! A factored least-squares problem A·x ≈ target, dense or banded.

use gcrd_svd::Qr;

use super::band::BandQr;

pub(crate) enum LeastSquares {
    Dense {
        qr: Qr,
        target: Vec<f64>,
    },
    /// Column k of the band is the unknown `order[k]`; those of the border keep their places.
    Band {
        qr: Box<BandQr>,
        order: Vec<usize>,
    },
}

impl LeastSquares {
    /// The part of Qᵀ·target that the unknowns can fit. The solution is R⁻¹ times it.
    pub(crate) fn reduced(&self) -> Vec<f64> {
        match self {
            Self::Dense { qr, target } => {
                let mut reduced = qr.reduce_vector(target);
                reduced.resize(qr.columns(), 0.0);
                reduced
            }
            Self::Band { qr, .. } => qr.reduced(),
        }
    }

    /// Replaces `vector` by R⁻¹·`vector`, for some R with Rᵀ·R = Aᵀ·A.
    pub(crate) fn solve_triangle(&self, vector: &mut [f64]) {
        match self {
            Self::Dense { qr, .. } => qr.solve_triangle(vector),
            Self::Band { qr, order } => solve_band(qr, order, vector),
        }
    }

    /// Replaces `vector` by R⁻ᵀ·`vector`.
    pub(crate) fn solve_triangle_transposed(&self, vector: &mut [f64]) {
        match self {
            Self::Dense { qr, .. } => qr.solve_triangle_transposed(vector),
            Self::Band { qr, order } => {
                let ordered = in_order(vector, order);
                vector[..order.len()].copy_from_slice(&ordered);
                qr.solve_triangle_transposed(vector);
            }
        }
    }

    /// The x that minimises ‖A·x − target‖² + Σ (`damping[j]`·xⱼ)². A border is not damped.
    pub(crate) fn solve_damped(&self, damping: &[f64]) -> Vec<f64> {
        match self {
            Self::Dense { qr, target } => qr.solve_damped(target, damping),
            Self::Band { qr, order } => {
                let damped = qr.damped(&in_order(damping, order));
                let mut solution = damped.reduced();
                solve_band(&damped, order, &mut solution);
                solution
            }
        }
    }
}

fn in_order(vector: &[f64], order: &[usize]) -> Vec<f64> {
    order.iter().map(|&unknown| vector[unknown]).collect()
}

pub(super) fn solve_band(qr: &BandQr, order: &[usize], vector: &mut [f64]) {
    qr.solve_triangle(vector);
    let ordered = vector[..order.len()].to_vec();
    order.iter().zip(ordered).for_each(|(&unknown, value)| vector[unknown] = value);
}
