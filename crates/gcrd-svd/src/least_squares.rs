//! A factored least-squares problem A·x ≈ target, dense or banded.

use super::band::BandQr;
use crate::Qr;

/// The QR factorization of A, dense or banded, with the target of A·x ≈ target.
pub struct LeastSquares(Form);

enum Form {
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
    /// The problem of a dense matrix with the factorization `qr`.
    pub fn dense(qr: Qr, target: Vec<f64>) -> Self {
        Self(Form::Dense { qr, target })
    }

    pub(crate) fn banded(qr: BandQr, order: Vec<usize>) -> Self {
        Self(Form::Band { qr: Box::new(qr), order })
    }

    /// The part of Qᵀ·target that the unknowns can fit. The solution is R⁻¹ times it.
    pub fn reduced(&self) -> Vec<f64> {
        match &self.0 {
            Form::Dense { qr, target } => {
                let mut reduced = qr.reduce_vector(target);
                reduced.resize(qr.columns(), 0.0);
                reduced
            }
            Form::Band { qr, .. } => qr.reduced(),
        }
    }

    /// Replaces `vector` by R⁻¹·`vector`, for some R with Rᵀ·R = Aᵀ·A.
    pub fn solve_triangle(&self, vector: &mut [f64]) {
        match &self.0 {
            Form::Dense { qr, .. } => qr.solve_triangle(vector),
            Form::Band { qr, order } => solve_band(qr, order, vector),
        }
    }

    /// Replaces `vector` by R⁻ᵀ·`vector`.
    pub fn solve_triangle_transposed(&self, vector: &mut [f64]) {
        match &self.0 {
            Form::Dense { qr, .. } => qr.solve_triangle_transposed(vector),
            Form::Band { qr, order } => {
                let ordered = in_order(vector, order);
                vector[..order.len()].copy_from_slice(&ordered);
                qr.solve_triangle_transposed(vector);
            }
        }
    }

    /// The x that minimises ‖A·x − target‖² + Σ (`damping[j]`·xⱼ)². The local unknowns of an
    /// [arrow](crate::arrow) are not damped.
    pub fn solve_damped(&self, damping: &[f64]) -> Vec<f64> {
        match &self.0 {
            Form::Dense { qr, target } => qr.solve_damped(target, damping),
            Form::Band { qr, order } => {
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
