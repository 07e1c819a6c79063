//! The terms xʲ·Dⁱ of an equation, as banded matrices on the unknowns of a solution.
//!
//! The unknowns of a sequence are its values. Those of a function are its M Legendre coefficients. For an order r, the
//! image is then expanded in Gegenbauer's polynomials of the parameter r + ½, in which derivatives and products with x
//! are all banded; this is the ultraspherical method of Olver and Townsend. Its first M − r coefficients must vanish.

use gcrd_sylvester::Shape;

use crate::band::Band;
use crate::window::{Unknowns, Window};

pub(crate) struct Terms {
    pub(crate) shape: Shape,
    form: Form,
}

enum Form {
    /// The matrix of each term, in the order of the flattened shape.
    Series(Vec<Band>),
    /// The x of each value of a sequence.
    Values(Vec<f64>),
}

impl Terms {
    pub(crate) fn new(window: &Window, shape: Shape) -> Self {
        let form = match window.unknowns {
            Unknowns::Series { terms } => Form::Series(bands(shape, terms)),
            Unknowns::Values { steps } => {
                Form::Values((0..=steps).map(|n| 2.0 * n as f64 / steps as f64 - 1.0).collect())
            }
        };
        Self { shape, form }
    }

    /// The matrix of the operator with these flattened `coefficients`.
    pub(crate) fn band(&self, coefficients: &[f64]) -> Band {
        match &self.form {
            Form::Series(bands) => {
                let mut entries = vec![0.0; bands[0].entries.len()];
                for (band, c) in bands.iter().zip(coefficients) {
                    entries
                        .iter_mut()
                        .zip(&band.entries)
                        .for_each(|(sum, entry)| *sum += c * entry);
                }
                Band { entries, ..bands[0] }
            }
            Form::Values(points) => {
                let Shape { order, degree } = self.shape;
                let row = |&x: &f64| {
                    coefficients
                        .chunks(degree + 1)
                        .map(move |row| row.iter().rfold(0.0, |sum, c| sum * x + c))
                };
                let entries = points[..points.len() - order].iter().flat_map(row).collect();
                Band { columns: points.len(), lower: 0, width: order + 1, entries }
            }
        }
    }

    /// The term at this flattened `place`, applied to the function or the sequence with these `unknowns`.
    pub(crate) fn image(&self, place: usize, unknowns: &[f64]) -> Vec<f64> {
        match &self.form {
            Form::Series(bands) => bands[place].times(unknowns),
            Form::Values(points) => {
                let (i, j) = (place / (self.shape.degree + 1), place % (self.shape.degree + 1));
                let equations = points[..points.len() - self.shape.order].iter();
                equations.zip(&unknowns[i..]).map(|(x, value)| x.powi(j as i32) * value).collect()
            }
        }
    }
}

/// The matrices of all terms of a `shape`, for series of `count` terms.
fn bands(shape: Shape, count: usize) -> Vec<Band> {
    let Shape { order, degree } = shape;
    let (rows, width) = (count - order, 2 * (order + degree) + 1);
    let mut bands =
        vec![
            Band { columns: count, lower: degree, width, entries: vec![0.0; rows * width] };
            shape.dimension()
        ];
    // Columns that are a width apart share no row, so one image gives them all.
    for first in 0..width {
        let comb = |n: usize| {
            if n % width == first && n < count { (2.0 * n as f64 + 1.0).sqrt() } else { 0.0 }
        };
        let mut derivative: Vec<f64> = (0..count + degree).map(comb).collect();
        for i in 0..=order {
            let mut image = (i..order)
                .fold(derivative.clone(), |series, level| raised(&series, level as f64 + 0.5));
            for j in 0..=degree {
                for (m, row) in bands[shape.index(i, j)].entries.chunks_mut(width).enumerate() {
                    row[(first + degree + width - m % width) % width] = image[m];
                }
                image = times_variable(&image, order as f64 + 0.5);
            }
            // The derivative of Cₙ at the parameter λ is 2λ·Cₙ₋₁ at λ + 1.
            derivative =
                derivative[1..].iter().map(|c| c * (2 * i + 1) as f64).chain([0.0]).collect();
        }
    }
    bands
}

/// A `series` at the `parameter` λ, expanded at λ + 1: Cₙ becomes λ/(n + λ)·(Cₙ − Cₙ₋₂).
fn raised(series: &[f64], parameter: f64) -> Vec<f64> {
    let share = |n: usize| series.get(n).map_or(0.0, |c| c * parameter / (n as f64 + parameter));
    (0..series.len()).map(|n| share(n) - share(n + 2)).collect()
}

/// A `series` at the `parameter` λ, times x: Cₙ becomes ((n + 1)·Cₙ₊₁ + (n + 2λ − 1)·Cₙ₋₁) / (2·(n + λ)).
fn times_variable(series: &[f64], parameter: f64) -> Vec<f64> {
    let share = |n: usize| series.get(n).map_or(0.0, |c| c / (2.0 * (n as f64 + parameter)));
    let from_below = |n: usize| n.checked_sub(1).map_or(0.0, |lower| n as f64 * share(lower));
    (0..series.len()).map(|n| from_below(n) + (n as f64 + 2.0 * parameter) * share(n + 1)).collect()
}
