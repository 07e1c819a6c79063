//! Householder reflections on padded columns, vectorised for the processor found at run time.

use pulp::{Arch, Simd, WithSimd};

/// Columns are padded to a multiple of the widest vector, so that no loop has a remainder.
pub(crate) const LANES: usize = 8;

/// Columns reflected together, so that each reflector is loaded once for all of them.
pub(crate) const GROUP: usize = 4;

/// Reflections I − v·vᵀ with ‖v‖² = 2. Each v is stored over its non-zero rows only, which is
/// what makes banded matrices cheap.
#[derive(Clone, Debug, Default)]
pub(crate) struct Reflectors {
    entries: Vec<f64>,
    spans: Vec<Span>,
}

#[derive(Clone, Copy, Debug)]
struct Span {
    offset: usize,
    first_row: usize,
    length: usize,
}

impl Reflectors {
    pub(crate) fn count(&self) -> usize {
        self.spans.len()
    }

    pub(crate) fn reserve(&mut self, count: usize, height: usize) {
        self.entries.reserve(count * height);
        self.spans.reserve(count);
    }

    /// Adds the reflection that clears `column` below the next diagonal position, and returns
    /// the entry that it leaves there.
    pub(crate) fn push(&mut self, column: &[f64]) -> f64 {
        let pivot = self.count();
        let end = column.iter().rposition(|&x| x != 0.0).map_or(0, |last| last + 1);
        let tail = column.get(pivot..end).unwrap_or(&[]);
        let norm = squared_norm(tail).sqrt();
        let offset = self.entries.len();
        if !norm.is_normal() {
            self.spans.push(Span { offset, first_row: 0, length: 0 });
            return norm;
        }
        let first_row = pivot - pivot % LANES;
        let length = end.next_multiple_of(LANES) - first_row;
        let diagonal = -norm.copysign(tail[0]);
        let scale = 1.0 / (norm * (norm + tail[0].abs())).sqrt();
        self.entries.resize(offset + pivot - first_row, 0.0);
        self.entries.push((tail[0] - diagonal) * scale);
        self.entries.extend(tail[1..].iter().map(|x| x * scale));
        self.entries.resize(offset + length, 0.0);
        self.spans.push(Span { offset, first_row, length });
        diagonal
    }

    /// Applies the reflections `which`, in that order, to each column of height `height`.
    pub(crate) fn apply(
        &self,
        which: impl Iterator<Item = usize> + Clone,
        columns: &mut [f64],
        height: usize,
    ) {
        Arch::new().dispatch(Application { reflectors: self, which, columns, height });
    }
}

pub(crate) fn squared_norm(values: &[f64]) -> f64 {
    dot(values, values)
}

/// Separate partial sums let the compiler vectorise.
pub(crate) fn dot(a: &[f64], b: &[f64]) -> f64 {
    let ((a_blocks, a_rest), (b_blocks, b_rest)) = (a.as_chunks::<4>(), b.as_chunks::<4>());
    let mut sums = [0.0; 4];
    for (x, y) in a_blocks.iter().zip(b_blocks) {
        sums = std::array::from_fn(|k| sums[k] + x[k] * y[k]);
    }
    sums.iter().sum::<f64>() + a_rest.iter().zip(b_rest).map(|(x, y)| x * y).sum::<f64>()
}

struct Application<'a, I> {
    reflectors: &'a Reflectors,
    which: I,
    columns: &'a mut [f64],
    height: usize,
}

impl<I: Iterator<Item = usize> + Clone> WithSimd for Application<'_, I> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let Self { reflectors, which, columns, height } = self;
        let mut groups = columns.chunks_exact_mut(GROUP * height);
        for group in &mut groups {
            reflect::<S, GROUP>(simd, reflectors, which.clone(), group, height);
        }
        for column in groups.into_remainder().chunks_exact_mut(height) {
            reflect::<S, 1>(simd, reflectors, which.clone(), column, height);
        }
    }
}

#[inline(always)]
fn reflect<S: Simd, const COUNT: usize>(
    simd: S,
    reflectors: &Reflectors,
    which: impl Iterator<Item = usize>,
    group: &mut [f64],
    height: usize,
) {
    for index in which {
        let Span { offset, first_row, length } = reflectors.spans[index];
        let vector = S::as_simd_f64s(&reflectors.entries[offset..offset + length]).0;
        let mut rest = &mut *group;
        let mut columns: [&mut [S::f64s]; COUNT] = std::array::from_fn(|_| {
            let column;
            (column, rest) = std::mem::take(&mut rest).split_at_mut(height);
            &mut S::as_mut_simd_f64s(&mut column[first_row..]).0[..vector.len()]
        });
        let mut sums = [simd.splat_f64s(0.0); COUNT];
        for (row, &v) in vector.iter().enumerate() {
            for (sum, column) in sums.iter_mut().zip(&columns) {
                *sum = simd.mul_add_e_f64s(v, column[row], *sum);
            }
        }
        for sum in &mut sums {
            *sum = simd.splat_f64s(-simd.reduce_sum_f64s(*sum));
        }
        for (row, &v) in vector.iter().enumerate() {
            for (&sum, column) in sums.iter().zip(&mut columns) {
                column[row] = simd.mul_add_e_f64s(v, sum, column[row]);
            }
        }
    }
}
