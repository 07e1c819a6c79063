//! LLL reduction in doubles, on the triangular factor of a basis.

/// Lovász's constant.
const DELTA: f64 = 0.9;

/// A Gram–Schmidt coefficient up to this counts as reduced. With exactly ½, rounding could flip it for ever.
const SIZE_BOUND: f64 = 0.51;

/// Doubles hold sums of integers below this exactly.
const MOST_EXACT: f64 = (1_u64 << 52) as f64;

/// A basis as the columns of its triangular factor, each with the integers that combine it from the
/// first basis.
pub(super) struct Reduction {
    triangle: Vec<Vec<f64>>,
    pub(super) combinations: Vec<Vec<f64>>,
    /// Operations on doubles so far.
    pub(super) work: usize,
}

impl Reduction {
    pub(super) fn new(mut vectors: Vec<Vec<f64>>) -> Self {
        let count = vectors.len();
        let mut triangle = vec![vec![0.0; count]; count];
        for k in 0..count {
            let (vector, later) = vectors[k..].split_first_mut().expect("k is an index");
            triangle[k][k] = dot(vector, vector).sqrt();
            vector.iter_mut().for_each(|x| *x /= triangle[k][k]);
            for (other, column) in later.iter_mut().zip(&mut triangle[k + 1..]) {
                column[k] = dot(vector, other);
                subtract(other, column[k], vector);
            }
        }
        let unit = |k: usize| (0..count).map(|j| f64::from(j == k)).collect();
        let work = count * count * vectors[0].len() / 2;
        Self { triangle, combinations: (0..count).map(unit).collect(), work }
    }

    /// The logarithms of the Gram–Schmidt lengths.
    pub(super) fn profile(&self) -> Vec<f64> {
        self.triangle.iter().enumerate().map(|(k, column)| column[k].abs().log2()).collect()
    }

    /// Reduces the basis, and says whether that came to its end. It stops early where doubles would not hold the
    /// combinations.
    pub(super) fn reduce(&mut self) -> bool {
        let mut k = 1;
        while k < self.triangle.len() {
            if !(0..k).rev().all(|j| self.shorten(k, j)) {
                return false;
            }
            let (before, column) = (self.triangle[k - 1][k - 1], &self.triangle[k]);
            if DELTA * before * before > column[k] * column[k] + column[k - 1] * column[k - 1] {
                self.swap(k);
                k = (k - 1).max(1);
            } else {
                k += 1;
            }
            self.work += 4 * k;
        }
        true
    }

    /// Takes the nearest multiple of vector j from vector k.
    fn shorten(&mut self, k: usize, j: usize) -> bool {
        let (above, diagonal) = (self.triangle[k][j], self.triangle[j][j]);
        if above.abs() <= SIZE_BOUND * diagonal.abs() {
            return true;
        }
        let multiple = (above / diagonal).round();
        let [vector, other] = self.combinations.get_disjoint_mut([k, j]).expect("j is below k");
        let is_exact = vector
            .iter()
            .zip(&*other)
            .fold(true, |all, (x, y)| all & (x.abs() + (multiple * y).abs() < MOST_EXACT));
        if is_exact {
            subtract(vector, multiple, other);
            self.work += vector.len() + j;
            let [vector, other] = self.triangle.get_disjoint_mut([k, j]).expect("j is below k");
            subtract(vector, multiple, &other[..=j]);
        }
        is_exact
    }

    /// Swaps vector k with the one before, and restores the triangle by a rotation.
    fn swap(&mut self, k: usize) {
        self.triangle.swap(k - 1, k);
        self.combinations.swap(k - 1, k);
        let (x, y) = (self.triangle[k - 1][k - 1], self.triangle[k - 1][k]);
        let length = (x * x + y * y).sqrt();
        let (cosine, sine) = (x / length, y / length);
        for column in &mut self.triangle[k - 1..] {
            let (x, y) = (column[k - 1], column[k]);
            (column[k - 1], column[k]) = (cosine * x + sine * y, cosine * y - sine * x);
        }
        self.triangle[k - 1][k] = 0.0;
        self.work += 2 * self.triangle.len();
    }
}

pub(super) fn dot(a: &[f64], b: &[f64]) -> f64 {
    // Several sums, so that none waits for the one before.
    let ((a, a_rest), (b, b_rest)) = (a.as_chunks::<4>(), b.as_chunks::<4>());
    let sums = a
        .iter()
        .zip(b)
        .fold([0.0; 4], |sums, (x, y)| std::array::from_fn(|k| sums[k] + x[k] * y[k]));
    sums.into_iter().chain(a_rest.iter().zip(b_rest).map(|(x, y)| x * y)).sum()
}

pub(super) fn subtract(from: &mut [f64], multiple: f64, vector: &[f64]) {
    from.iter_mut().zip(vector).for_each(|(x, y)| *x -= multiple * y);
}

#[cfg(test)]
mod tests {
    use gcrd_exact::Rational;

    use super::*;

    /// Gram–Schmidt in fractions: row k holds the coefficients μₖⱼ, and then the squared length of vector k.
    fn gram_schmidt(basis: &[Vec<f64>]) -> Vec<Vec<Rational>> {
        let mut rows: Vec<Vec<Rational>> = Vec::new();
        for (k, vector) in basis.iter().enumerate() {
            rows.push(Vec::new());
            for j in 0..=k {
                let product: i128 =
                    vector.iter().zip(&basis[j]).map(|(&x, &y)| x as i128 * y as i128).sum();
                let rest = (0..j).fold(Rational::from(product), |rest, i| {
                    rest - &rows[k][i] * &rows[j][i] * &rows[i][i]
                });
                let entry = if j < k { rest / &rows[j][j] } else { rest };
                rows[k].push(entry);
            }
        }
        rows
    }

    #[test]
    fn the_basis_spans_the_same_lattice_and_is_reduced_in_exact_arithmetic() {
        let mut random = fastrand::Rng::with_seed(1);
        for size in (2..9).cycle().take(70) {
            // A knapsack lattice, whose weights may vanish or repeat.
            let mut weight = || [0, 1000, random.i32(..) >> 10][random.usize(..5).min(2)] as f64;
            let vector =
                |k| (0..size).map(|j| f64::from(j == k)).chain([weight(), weight()]).collect();
            let basis: Vec<Vec<f64>> = (0..size).map(vector).collect();
            let mut reduction = Reduction::new(basis.clone());
            assert!(reduction.reduce());
            let entry = |multiples: &[f64], j: usize| {
                multiples.iter().zip(&basis).map(|(m, b)| m * b[j]).sum()
            };
            let combined =
                |multiples: &Vec<f64>| (0..size + 2).map(|j| entry(multiples, j)).collect();
            let reduced: Vec<Vec<f64>> = reduction.combinations.iter().map(combined).collect();
            let [before, after] = [&basis, &reduced].map(|vectors| gram_schmidt(vectors));
            let volume = |rows: &[Vec<Rational>]| {
                (0..size).fold(Rational::ONE, |volume, k| volume * &rows[k][k])
            };
            assert_eq!(volume(&before), volume(&after));
            let at = |k: usize, j: usize| after[k][j].to_f64().value();
            for k in 1..size {
                assert!((0..k).all(|j| at(k, j).abs() <= 0.52));
                assert!(at(k, k) >= (0.89 - at(k, k - 1).powi(2)) * at(k - 1, k - 1));
                assert!((reduction.profile()[k] - at(k, k).log2() / 2.0).abs() < 1e-6);
            }
        }
    }
}
