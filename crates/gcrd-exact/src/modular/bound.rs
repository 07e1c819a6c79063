//! How many primes a result can need, by the bounds of Cramer and Mignotte.
//!
//! Each result is a vector of minors of a matrix of integer polynomials, without its content. A minor of
//! degree d and norm 2ᵇ has factors of norm at most 2ᵇ⁺ᵈ. An unlucky prime divides a pivot, or a leading
//! coefficient in Euclid's algorithm on two minors, and each of those is a minor of at most 2d rows.

use super::lifting::MOST_DISCARDS;
use crate::integer::Poly;

/// Each prime has more bits than this, and a field has four.
const PRIME_BITS: f64 = 49.0;

/// Further fields for the margins of the reconstruction, and for unlucky points, which come by chance and not by the
/// data.
const SPARE_FIELDS: f64 = 16.0;

/// Bounds on all minors of a matrix. A norm is the sum of the magnitudes of the coefficients.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Minors {
    rows: f64,
    degree: f64,
    norm_bits: f64,
}

impl Minors {
    /// The bounds for a matrix whose one row is `polys`.
    pub(crate) fn of_row(polys: &[Poly]) -> Self {
        let degree = polys.iter().map(Poly::degree).max().unwrap_or(0);
        let minors = Self::default().with_rows(1, degree as f64, Poly::norm_bits_of(polys) as f64);
        Self { rows: polys.len() as f64, ..minors }
    }

    /// The bounds once the matrix has `count` more rows, each of at most this degree and norm.
    pub(crate) fn with_rows(self, count: usize, degree: f64, norm_bits: f64) -> Self {
        let count = count as f64;
        Self {
            rows: self.rows + count,
            degree: self.degree + count * degree,
            norm_bits: self.norm_bits + count * norm_bits,
        }
    }

    /// The bounds for a complex matrix whose moduli obey these. A minor times its conjugate is a minor of the real
    /// matrix of twice the size.
    pub(crate) fn of_complex(self) -> Self {
        Self { rows: 2.0 * self.rows, degree: 2.0 * self.degree, norm_bits: 2.0 * self.norm_bits }
    }

    /// The bits in the norm of any factor of a minor.
    pub(crate) fn factor_bits(self) -> f64 {
        self.norm_bits + self.degree
    }

    /// No more fields than this have an unlucky prime or point.
    pub(crate) fn most_unlucky_fields(self) -> usize {
        let euclid = 2.0 * self.degree * (self.degree + 1.0);
        let bits = (self.rows + 3.0) * (1.0 + euclid) * self.factor_bits();
        (bits / PRIME_BITS + SPARE_FIELDS) as usize
    }

    /// The number of fields that give the result, however the unlucky ones are spread among them.
    pub(crate) fn most_fields(self) -> usize {
        // A fraction takes twice the bits of its terms, and the proof at most as many again.
        let lucky = (4.0 * self.factor_bits() / (4.0 * PRIME_BITS) + SPARE_FIELDS) as usize;
        let unlucky = self.most_unlucky_fields();
        // Each long run of unlucky fields makes the loop begin anew.
        lucky.saturating_mul(unlucky / MOST_DISCARDS + 2).saturating_add(unlucky)
    }
}
