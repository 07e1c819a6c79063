//! Householder reflections on padded columns, vectorised for the processor found at run time.

use std::ops::{Deref, DerefMut};

use pulp::{Arch, Simd, WithSimd};

/// Columns are padded to a multiple of the widest vector, so that no loop has a remainder.
pub(crate) const LANES: usize = 8;

/// Reflections and columns are both taken this many at a time, so that each loaded number serves
/// several multiplications.
pub(crate) const GROUP: usize = 4;

/// Zeros that begin at a cache line; a vector that straddles two lines costs two loads.
#[derive(Clone, Debug)]
pub(crate) struct Aligned {
    pub(crate) storage: Vec<f64>,
    pub(crate) start: usize,
}

impl Aligned {
    pub(crate) fn zeros(length: usize) -> Self {
        let mut storage: Vec<f64> = Vec::with_capacity(length + LANES);
        let start = storage.as_ptr().align_offset(LANES * size_of::<f64>()).min(LANES);
        storage.resize(start + length, 0.0);
        Self { storage, start }
    }
}

impl Deref for Aligned {
    type Target = [f64];

    fn deref(&self) -> &[f64] {
        &self.storage[self.start..]
    }
}

impl DerefMut for Aligned {
    fn deref_mut(&mut self) -> &mut [f64] {
        &mut self.storage[self.start..]
    }
}

/// Up to [`GROUP`] consecutive reflections I − v·vᵀ with ‖v‖² = 2. Absent ones have v = 0.
#[derive(Clone, Debug)]
pub(crate) struct Block {
    /// The vectors, each from `first_row` to the end of a padded column.
    vectors: Aligned,
    first_row: usize,
    /// How many of those rows are non-zero in some vector. This makes banded matrices cheap.
    length: usize,
    /// The inner products of each vector with the earlier ones.
    overlaps: [[f64; GROUP]; GROUP],
}

impl Block {
    /// For the reflections from `pivot` on, of columns of this height.
    pub(crate) fn new(pivot: usize, height: usize) -> Self {
        let first_row = (pivot - pivot % LANES).min(height);
        let vectors = Aligned::zeros(GROUP * (height - first_row));
        Self { vectors, first_row, length: 0, overlaps: Default::default() }
    }

    /// Adds the reflection that clears `column` below `pivot`, and returns the entry left there.
    pub(crate) fn push(&mut self, pivot: usize, column: &[f64]) -> f64 {
        let end = end_of_nonzeros(column);
        let tail = column.get(pivot..end).unwrap_or(&[]);
        let norm = squared_norm(tail).sqrt();
        if !norm.is_normal() {
            return norm;
        }
        let (diagonal, scale) =
            (-norm.copysign(tail[0]), 1.0 / (norm * (norm + tail[0].abs())).sqrt());
        let (slot, stride) = (pivot % GROUP, column.len() - self.first_row);
        let rows = pivot - self.first_row..end - self.first_row;
        let (earlier, rest) = self.vectors.split_at_mut(slot * stride);
        let vector = &mut rest[rows.clone()];
        vector.iter_mut().zip(tail).for_each(|(v, x)| *v = x * scale);
        vector[0] -= diagonal * scale;
        for (overlap, other) in self.overlaps[slot].iter_mut().zip(earlier.chunks(stride)) {
            *overlap = dot(vector, &other[rows.clone()]);
        }
        self.length = self.length.max(rows.end.next_multiple_of(LANES));
        diagonal
    }
}

/// Applies the reflections of `blocks`, first to last or else `backwards`, to columns of this height.
pub(crate) fn reflect(blocks: &[Block], backwards: bool, columns: &mut [f64], height: usize) {
    if !blocks.is_empty() {
        Arch::new().dispatch(Application { blocks, backwards, columns, height });
    }
}

pub(crate) fn squared_norm(values: &[f64]) -> f64 {
    dot(values, values)
}

/// Separate partial sums let the compiler vectorise.
pub(crate) fn dot(a: &[f64], b: &[f64]) -> f64 {
    let ((a_blocks, a_rest), (b_blocks, b_rest)) = (a.as_chunks::<LANES>(), b.as_chunks::<LANES>());
    let mut sums = [0.0; LANES];
    for (x, y) in a_blocks.iter().zip(b_blocks) {
        sums = std::array::from_fn(|k| sums[k] + x[k] * y[k]);
    }
    let halves: [f64; LANES / 2] = std::array::from_fn(|k| sums[k] + sums[k + LANES / 2]);
    halves.iter().sum::<f64>() + a_rest.iter().zip(b_rest).map(|(x, y)| x * y).sum::<f64>()
}

/// The first non-zero row of a padded column, rounded down to whole lanes like the blocks' rows.
fn start_of_nonzeros(column: &[f64]) -> usize {
    column.as_chunks().0.iter().take_while(|lanes| are_zero(lanes)).count() * LANES
}

/// The row after the last non-zero one of a padded column.
fn end_of_nonzeros(column: &[f64]) -> usize {
    let zeros = column.as_chunks().0.iter().rev().take_while(|lanes| are_zero(lanes)).count();
    let rest = &column[..column.len() - zeros * LANES];
    rest.iter().rposition(|&x| x != 0.0).map_or(0, |last| last + 1)
}

/// Most of a band's column is zero. With no branch for each entry, the scan is vectorised.
fn are_zero(lanes: &[f64; LANES]) -> bool {
    lanes.iter().fold(0, |bits, x| bits | x.to_bits()) << 1 == 0
}

/// How many of the first blocks end above the first non-zero row of `columns`, and so change nothing.
fn idle_blocks(blocks: &[Block], columns: &[f64], height: usize) -> usize {
    let first = columns.chunks(height).map(start_of_nonzeros).min().unwrap_or(0);
    blocks.iter().take_while(|block| block.first_row + block.length <= first).count()
}

struct Application<'a> {
    blocks: &'a [Block],
    backwards: bool,
    columns: &'a mut [f64],
    height: usize,
}

impl WithSimd for Application<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let Self { blocks, backwards, columns, height } = self;
        let block = |step: usize| &blocks[if backwards { blocks.len() - 1 - step } else { step }];
        let first_step =
            |group: &[f64]| if backwards { 0 } else { idle_blocks(blocks, group, height) };
        let mut groups = columns.chunks_exact_mut(GROUP * height);
        for group in &mut groups {
            for step in first_step(group)..blocks.len() {
                apply::<S, GROUP>(simd, block(step), backwards, group, height);
            }
        }
        for column in groups.into_remainder().chunks_exact_mut(height) {
            for step in first_step(column)..blocks.len() {
                apply::<S, 1>(simd, block(step), backwards, column, height);
            }
        }
    }
}

/// Plain loops, since closures would not inherit the processor's features.
#[inline(always)]
#[allow(clippy::needless_range_loop)]
fn apply<S: Simd, const COUNT: usize>(
    simd: S,
    block: &Block,
    backwards: bool,
    mut group: &mut [f64],
    height: usize,
) {
    let Block { first_row, length, ref overlaps, .. } = *block;
    let steps = length / (size_of::<S::f64s>() / size_of::<f64>());
    let mut vectors: [&[S::f64s]; GROUP] = [&[]; GROUP];
    for a in 0..GROUP {
        vectors[a] = &S::as_simd_f64s(&block.vectors[a * (height - first_row)..]).0[..steps];
    }
    let mut columns: [&mut [S::f64s]; COUNT] = std::array::from_fn(|_| Default::default());
    for column in &mut columns {
        let entries;
        (entries, group) = group.split_at_mut(height);
        *column = &mut S::as_mut_simd_f64s(&mut entries[first_row..]).0[..steps];
    }

    let mut sums = [[simd.splat_f64s(0.0); GROUP]; COUNT];
    for row in 0..steps {
        for c in 0..COUNT {
            for a in 0..GROUP {
                sums[c][a] = simd.mul_add_e_f64s(vectors[a][row], columns[c][row], sums[c][a]);
            }
        }
    }
    // Each reflection sees the column as the ones before it left it.
    for sums in &mut sums {
        let mut weights = [0.0; GROUP];
        for a in 0..GROUP {
            weights[a] = -simd.reduce_sum_f64s(sums[a]);
        }
        if backwards {
            for a in (1..GROUP).rev() {
                for b in 0..a {
                    weights[b] -= overlaps[a][b] * weights[a];
                }
            }
        } else {
            for a in 1..GROUP {
                for b in 0..a {
                    weights[a] -= overlaps[a][b] * weights[b];
                }
            }
        }
        for a in 0..GROUP {
            sums[a] = simd.splat_f64s(weights[a]);
        }
    }
    for row in 0..steps {
        let mut loaded = [simd.splat_f64s(0.0); GROUP];
        for a in 0..GROUP {
            loaded[a] = vectors[a][row];
        }
        for c in 0..COUNT {
            let mut entry = columns[c][row];
            for a in 0..GROUP {
                entry = simd.mul_add_e_f64s(loaded[a], sums[c][a], entry);
            }
            columns[c][row] = entry;
        }
    }
}
