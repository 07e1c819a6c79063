//! The rows Xˢ·f at a point z. By Leibniz's rule, column i + s − l of Dˢ·f receives C(s, l)·fᵢ⁽ˡ⁾(z).
//! Column i + s of Sˢ·f receives fᵢ(z + s).

use std::ops::{AddAssign, Mul, Range};

use gcrd_ore::{Algebra, Operator};
use gcrd_poly::Complex64;
use ndarray::Array2;

/// `f64` for magnitudes, `Complex64` for values.
pub(crate) trait Scalar:
    Copy + From<f64> + AddAssign + Mul<Output = Self> + Mul<f64, Output = Self>
{
    fn at(z: Complex64) -> Self;
}

impl Scalar for f64 {
    fn at(z: Complex64) -> Self {
        z.norm()
    }
}

impl Scalar for Complex64 {
    fn at(z: Complex64) -> Self {
        z
    }
}

/// The two tables of the rule, each with one line l for a derivative, or for a shifted point.
pub(crate) struct Leibniz<T> {
    algebra: Algebra,
    /// The value of tʲ on line l, at `l * width + j`.
    monomials: Vec<T>,
    width: usize,
    /// The weight of line l in row s, at `l * shifts + s`.
    binomials: Vec<f64>,
    shifts: usize,
}

impl<T: Scalar> Leibniz<T> {
    pub(crate) fn new(algebra: Algebra, z: Complex64, degree: usize, shifts: usize) -> Self {
        let (width, shifts) = (degree + 1, shifts.max(1));
        let depth = if algebra == Algebra::Shift { shifts } else { width.min(shifts) };
        let mut monomials = vec![T::from(0.0); depth * width];
        let mut binomials = vec![0.0; depth * shifts];
        let mut fill_powers = |l: usize| {
            let (line, point) = (&mut monomials[l * width..][..width], T::at(z + l as f64));
            line[0] = T::from(1.0);
            (1..width).for_each(|j| line[j] = line[j - 1] * point);
        };
        if algebra == Algebra::Shift {
            (0..depth).for_each(fill_powers);
            binomials.iter_mut().step_by(shifts + 1).for_each(|weight| *weight = 1.0);
            return Self { algebra, monomials, width, binomials, shifts };
        }
        fill_powers(0);
        binomials[..shifts].fill(1.0);
        for l in 1..depth {
            for j in l..width {
                monomials[l * width + j] = monomials[(l - 1) * width + j - 1] * j as f64;
            }
            for s in l..shifts {
                binomials[l * shifts + s] =
                    binomials[l * shifts + s - 1] + binomials[(l - 1) * shifts + s - 1];
            }
        }
        Self { algebra, monomials, width, binomials, shifts }
    }

    /// Which of `count` rows line l reaches, and by how much it lowers the powers of X and t.
    fn reach(&self, l: usize, count: usize) -> (Range<usize>, usize) {
        if self.algebra == Algebra::Shift { (l..count.min(l + 1), 0) } else { (l..count, l) }
    }

    fn lines(&self) -> impl Iterator<Item = (usize, (&[T], &[f64]))> {
        self.monomials.chunks(self.width).zip(self.binomials.chunks(self.shifts)).enumerate()
    }

    /// Adds the values of f, D·f, … to `rows`, a row-major matrix with `columns` columns.
    pub(crate) fn add_shifts(&self, operator: &Operator, rows: &mut [T], columns: usize) {
        let count = rows.len() / columns.max(1);
        for i in 0..=operator.order().min(columns - count) {
            for (l, (monomials, binomials)) in self.lines() {
                let (reached, lowering) = self.reach(l, count);
                let derivative =
                    dot(&monomials[lowering..], operator.row(i).get(lowering..).unwrap_or(&[]));
                for s in reached {
                    rows[s * columns + i + s - lowering] += derivative * binomials[s];
                }
            }
        }
    }
}

/// The dot product, in four sums, so that no addition waits for the one before.
fn dot<T: Scalar>(monomials: &[T], coefficients: &[f64]) -> T {
    let length = monomials.len().min(coefficients.len());
    let ((monomials, last_monomials), (coefficients, last_coefficients)) =
        (monomials[..length].as_chunks::<4>(), coefficients[..length].as_chunks::<4>());
    let (mut sums, mut total) = ([T::from(0.0); 4], T::from(0.0));
    for (monomials, coefficients) in monomials.iter().zip(coefficients) {
        (0..4).for_each(|k| sums[k] += monomials[k] * coefficients[k]);
    }
    last_monomials.iter().zip(last_coefficients).for_each(|(&monomial, &c)| total += monomial * c);
    sums.into_iter().for_each(|sum| total += sum);
    total
}

impl Leibniz<f64> {
    /// The rule that carries variances of coefficients to variances of entries.
    pub(crate) fn squared(&self) -> Self {
        let squares = |table: &[f64]| table.iter().map(|x| x * x).collect();
        Self { monomials: squares(&self.monomials), binomials: squares(&self.binomials), ..*self }
    }

    /// The transpose of [`Self::add_shifts`], onto the operators that fill these rows.
    pub(crate) fn pull_back(&self, rows: &[f64], columns: usize) -> Operator {
        let count = rows.len() / columns.max(1);
        let mut pulled = vec![0.0; (columns - count + 1) * self.width];
        for (i, row) in pulled.chunks_mut(self.width).enumerate() {
            for (l, (monomials, binomials)) in self.lines() {
                let (reached, lowering) = self.reach(l, count);
                let weight: f64 =
                    reached.map(|s| rows[s * columns + i + s - lowering] * binomials[s]).sum();
                row.iter_mut().zip(monomials).for_each(|(sum, monomial)| *sum += weight * monomial);
            }
        }
        Operator::from_fn(columns - count, self.width - 1, |i, j| pulled[i * self.width + j])
    }
}

/// The variance of each entry of the rows f, D·f, … (`shifts` of them) on the circle |t| = `radius`,
/// when the coefficients of f are independent with standard deviations `deviations`.
pub fn shift_variances(deviations: &Operator, radius: f64, shifts: usize) -> Array2<f64> {
    shift_variances_in(Algebra::Differential, deviations, radius.into(), shifts)
}

/// [`shift_variances`] in either ring, at a point.
pub fn shift_variances_in(
    algebra: Algebra,
    deviations: &Operator,
    z: Complex64,
    shifts: usize,
) -> Array2<f64> {
    let columns = deviations.order() + shifts;
    let mut entries = vec![0.0; shifts * columns];
    let rule = Leibniz::new(algebra, z, deviations.degree(), shifts).squared();
    rule.add_shifts(&deviations.map(|_, _, c| c * c), &mut entries, columns);
    Array2::from_shape_vec((shifts, columns), entries).expect("the length matches")
}

/// Turns the derivatives (y, y′, y″, …) of a function at `z` into those of t·y.
#[inline]
pub fn multiply_jet_by_t(jet: &mut [Complex64], z: Complex64) {
    let mut previous = Complex64::ZERO;
    for (s, entry) in jet.iter_mut().enumerate() {
        let current = *entry;
        *entry = z * current + previous * s as f64;
        previous = current;
    }
}

/// [`multiply_jet_by_t`] in either ring. The jet of a sequence is (a(z), a(z + 1), …).
#[inline]
pub fn multiply_jet_in(algebra: Algebra, jet: &mut [Complex64], z: Complex64) {
    if algebra == Algebra::Shift {
        jet.iter_mut().enumerate().for_each(|(s, entry)| *entry *= z + s as f64);
    } else {
        multiply_jet_by_t(jet, z);
    }
}
