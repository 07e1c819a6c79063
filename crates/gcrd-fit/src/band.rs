//! A banded matrix B with fewer rows than columns, its null space and its pseudoinverse.
//!
//! With Householder's Bᵀ = Q·R, the last columns of Q are an orthonormal basis of the null space, and B⁺ = Q·R⁻ᵀ.
//! Unlike a march from initial values, the factorization is stable where some solutions grow and others decay. For n
//! rows of width w it takes O(n·w²).

/// A pivot is raised to this share of its row's norm, so that solves stay finite where B loses rank.
const PIVOT_FLOOR: f64 = 1e-30;

/// Row m has `width` entries, from the column m − `lower` on. Those outside the matrix are zero.
#[derive(Clone)]
pub(crate) struct Band {
    pub(crate) columns: usize,
    pub(crate) lower: usize,
    pub(crate) width: usize,
    pub(crate) entries: Vec<f64>,
}

impl Band {
    /// B·`vector`.
    pub(crate) fn times(&self, vector: &[f64]) -> Vec<f64> {
        let row = |(m, row): (usize, &[f64])| {
            dot(&row[self.lower.saturating_sub(m)..], &vector[m.saturating_sub(self.lower)..])
        };
        self.entries.chunks(self.width).enumerate().map(row).collect()
    }
}

/// The factorization Bᵀ = Q·R.
pub(crate) struct Factorization {
    rows: usize,
    columns: usize,
    width: usize,
    /// The number of entries that one reflection mixes.
    reach: usize,
    /// The last `width` entries of each column of R.
    triangle: Vec<f64>,
    /// The v of each reflection I − v·vᵀ, from its pivot on.
    reflections: Vec<f64>,
}

impl Factorization {
    pub(crate) fn new(band: &Band) -> Self {
        let &Band { columns, lower, width, .. } = band;
        let (rows, reach) = (band.entries.len() / width, width - lower);
        let (mut triangle, mut reflections) =
            (Vec::with_capacity(rows * width), Vec::with_capacity(rows * reach));
        // The work holds one column of Bᵀ, with its pivot at the index width − 1.
        let mut work = vec![0.0; width - 1 + reach];
        for (m, row) in band.entries.chunks(width).enumerate() {
            work[..reach - 1].fill(0.0);
            work[reach - 1..].copy_from_slice(row);
            for earlier in m.saturating_sub(width - 1)..m {
                reflect(
                    &reflections[earlier * reach..][..reach],
                    &mut work[earlier + width - 1 - m..],
                );
            }
            let (above, tail) = work.split_at(width - 1);
            let norm = dot(tail, tail).sqrt();
            let diagonal = -norm.copysign(tail[0]);
            let scale =
                if norm > 0.0 { (norm * (norm + tail[0].abs())).sqrt().recip() } else { 0.0 };
            reflections.push((tail[0] - diagonal) * scale);
            reflections.extend(tail[1..].iter().map(|entry| entry * scale));
            triangle.extend_from_slice(above);
            triangle.push(
                norm.max(PIVOT_FLOOR * dot(row, row).sqrt())
                    .max(f64::MIN_POSITIVE)
                    .copysign(diagonal),
            );
        }
        Self { rows, columns, width, reach, triangle, reflections }
    }

    /// An orthonormal basis of the null space.
    pub(crate) fn null_space(&self) -> impl Iterator<Item = Vec<f64>> {
        (self.rows..self.columns)
            .map(|index| self.expanded((0..=index).map(|k| f64::from(k == index)).collect()))
    }

    /// R⁻ᵀ·`image`, whose length is that of the least x with B·x = `image`.
    pub(crate) fn whitened(&self, mut image: Vec<f64>) -> Vec<f64> {
        for (m, column) in self.triangle.chunks(self.width).enumerate() {
            let (count, last) = (m.min(self.width - 1), self.width - 1);
            image[m] =
                (image[m] - dot(&column[last - count..last], &image[m - count..m])) / column[last];
        }
        image
    }

    /// The least x with B·x = `image`.
    pub(crate) fn preimage(&self, image: Vec<f64>) -> Vec<f64> {
        self.expanded(self.whitened(image))
    }

    /// Q·`vector`, which is padded with zeros.
    fn expanded(&self, mut vector: Vec<f64>) -> Vec<f64> {
        vector.resize(self.columns, 0.0);
        for (m, reflection) in self.reflections.chunks(self.reach).enumerate().rev() {
            reflect(reflection, &mut vector[m..]);
        }
        vector
    }
}

fn reflect(reflection: &[f64], vector: &mut [f64]) {
    let along = dot(reflection, vector);
    vector.iter_mut().zip(reflection).for_each(|(entry, v)| *entry -= along * v);
}

/// The inner product, as far as the shorter vector goes.
pub(crate) fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(x, y)| x * y).sum()
}

#[cfg(test)]
mod tests {
    use gcrd_testkit::Random;

    use super::*;

    #[test]
    fn the_null_space_and_the_preimage_meet_their_definitions() {
        let mut random = Random::new(1);
        for (rows, columns, lower, width) in
            [(9, 11, 0, 3), (12, 14, 1, 7), (3, 6, 2, 11), (1, 2, 0, 2)]
        {
            let is_inside =
                |index: usize| (lower..lower + columns).contains(&(index / width + index % width));
            let entries = (0..rows * width)
                .map(|index| if is_inside(index) { random.uniform() } else { 0.0 })
                .collect();
            let band = Band { columns, lower, width, entries };
            let (factorization, image) = (
                Factorization::new(&band),
                (0..rows).map(|_| random.uniform()).collect::<Vec<_>>(),
            );
            let (basis, preimage) = (
                factorization.null_space().collect::<Vec<_>>(),
                factorization.preimage(image.clone()),
            );
            assert!(band.times(&preimage).iter().zip(&image).all(|(a, b)| (a - b).abs() < 1e-12));
            assert_eq!(basis.len(), columns - rows);
            for (index, vector) in basis.iter().enumerate() {
                assert!(
                    band.times(vector).iter().all(|entry| entry.abs() < 1e-14)
                        && dot(vector, &preimage).abs() < 1e-12
                );
                assert!(
                    basis
                        .iter()
                        .enumerate()
                        .all(
                            |(k, other)| (dot(vector, other) - f64::from(k == index)).abs() < 1e-14
                        )
                );
            }
        }
    }
}
