//! Evaluation and interpolation at any number n of points, in O(n·log n).
//!
//! The points are z times roots of unity, in bit-reversed order. So each aligned run of 2h points is
//! the roots of some t²ʰ − s², and its halves are those of tʰ − s and tʰ + s. Evaluation takes
//! remainders down this tree, and interpolation goes back up. More points leave the earlier ones as
//! they are.

use std::ops::Range;

use super::field::{Field, vectorized};
use super::lanes::{Residue, Residues};
use super::primes::root_of_unity;
use super::table::Table;

pub(crate) struct Points<'a> {
    pub(crate) field: &'a Field,
    /// Run k of 2ˡ points is the roots of t to the power 2ˡ, less `powers[l][k]`.
    powers: Vec<Residues>,
    /// For each point but the first, 1/2s of the run whose second half begins there.
    inverses: Residues,
}

impl<'a> Points<'a> {
    /// The first `count` points, where `first` is z and not zero.
    pub(crate) fn new(field: &'a Field, first: Residue, count: usize) -> Self {
        let depth = count.next_power_of_two().ilog2();
        let mut roots = Vec::new();
        for _ in 0..depth {
            let square = roots.last().map(|&root| field.mul(root, root));
            roots.push(square.unwrap_or_else(|| root_of_unity(field, depth)));
        }
        let mut points = vec![first];
        for &root in roots.iter().rev() {
            let known = points.len();
            points.extend_from_within(..known.min(count - known));
            field.scale(&mut points[known..], root);
        }
        let mut powers = vec![points];
        for level in 0..depth as usize {
            let halves: Residues = powers[level].iter().step_by(2).copied().collect();
            powers.push(halves.clone());
            field.multiply(&mut powers[level + 1], &halves);
        }
        let before = |middle: usize| {
            powers[middle.trailing_zeros() as usize][(middle >> middle.trailing_zeros()) - 1]
        };
        let mut inverses: Residues = (1..count).map(before).collect();
        field.scale(&mut inverses, Residue::small(2));
        field.invert_all(&mut inverses).expect("no point is zero");
        Self { field, powers, inverses }
    }

    pub(crate) fn all(&self) -> &[Residue] {
        &self.powers[0]
    }

    /// The value of t to the power `size`, on the run of that size from the point `start`.
    fn power(&self, start: usize, size: usize) -> Residue {
        self.powers[size.ilog2() as usize][start >> size.ilog2()]
    }

    /// The values of `polys` at these points.
    pub(crate) fn evaluate(&self, polys: &Table, range: Range<usize>) -> Table {
        self.evaluate_lines(&polys.entries, polys.width, range)
    }

    fn evaluate_lines(&self, lines: &[Residue], width: usize, range: Range<usize>) -> Table {
        let longest = (lines.len() / width).next_power_of_two();
        let mut entries = Vec::with_capacity((range.len() + longest.min(range.len())) * width);
        let mut start = range.start;
        while start < range.end {
            let left = range.end - start;
            let size = 1 << (start | longest | left.next_power_of_two()).trailing_zeros();
            let (done, count) = (entries.len(), size.min(left));
            let (lowest, higher) = lines.split_at(lines.len().min(size * width));
            entries.extend_from_slice(lowest);
            entries.resize(done + size * width, Residue::ZERO);
            let (step, mut power) = (self.power(start, size), Residue::ONE);
            for part in higher.chunks(size * width) {
                power = self.field.mul(power, step);
                self.field.add_multiple(&mut entries[done..], power, part);
            }
            self.descend(&mut entries[done..], start, size, count);
            entries.truncate(done + count * width);
            start += count;
        }
        Table { width, entries }
    }

    /// Turns the remainder on a run of `size` points into the values at its first `count`.
    fn descend(&self, lines: &mut [Residue], start: usize, size: usize, count: usize) {
        vectorized!(self.field, |lanes| {
            let (width, mut half) = (lines.len() / size, size / 2);
            while half > 0 {
                let runs = lines.chunks_exact_mut(2 * half * width);
                for (run, offset) in runs.zip((0..count).step_by(2 * half)) {
                    let root = self.power(start + offset, half);
                    let (lower, upper) = run.split_at_mut(half * width);
                    for (low, high) in lower.iter_mut().zip(upper) {
                        (*low, *high) =
                            (lanes.mul_add(*high, root, *low), -lanes.mul_add(*high, root, -*low));
                    }
                }
                half /= 2;
            }
        });
    }

    /// The polynomials with these values at the first points, and of a degree below their number.
    pub(crate) fn interpolate(&self, mut values: Table) -> Table {
        self.ascend(&mut values.entries, values.width, 0);
        values
    }

    /// Turns the values on a run into coefficients. If P and Q fit the halves of a run, then P + (tʰ − s)·(P − Q)/2s
    /// fits it.
    fn ascend(&self, lines: &mut [Residue], width: usize, start: usize) {
        let count = lines.len() / width;
        if count.is_power_of_two() {
            return self.ascend_whole_run(lines, width, start);
        }
        let half = 1 << count.ilog2();
        let (lower, upper) = lines.split_at_mut(half * width);
        self.ascend_whole_run(lower, width, start);
        let known = self.evaluate_lines(lower, width, start + half..start + count);
        self.field.add_multiple(upper, -Residue::ONE, &known.entries);
        self.field.scale(upper, -self.inverses[start + half - 1]);
        self.ascend(upper, width, start + half);
        self.field.add_multiple(lower, -self.power(start, half), upper);
    }

    fn ascend_whole_run(&self, lines: &mut [Residue], width: usize, start: usize) {
        vectorized!(self.field, |lanes| {
            let (count, mut half) = (lines.len() / width, 1);
            while half < count {
                let runs = lines.chunks_exact_mut(2 * half * width);
                for (run, first) in runs.zip((start..).step_by(2 * half)) {
                    let (root, inverse) =
                        (self.power(first, half), self.inverses[first + half - 1]);
                    let (lower, upper) = run.split_at_mut(half * width);
                    for (low, high) in lower.iter_mut().zip(upper) {
                        *high = lanes.mul_add(*low, inverse, -lanes.mul(*high, inverse));
                        *low = lanes.mul_add(*high, -root, *low);
                    }
                }
                half *= 2;
            }
        });
    }

    /// The monic polynomial whose roots are the points.
    pub(crate) fn vanishing(&self) -> Residues {
        let (mut product, count) = (vec![Residue::ONE], self.all().len());
        while product.len() <= count {
            let start = product.len() - 1;
            let size = 1 << (count - start).ilog2();
            let mut next = [vec![Residue::ZERO; size], product.clone()].concat();
            self.field.add_multiple(&mut next, -self.power(start, size), &product);
            product = next;
        }
        product
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::kernel::lanes::LANES;
    use crate::kernel::primes::fields;

    fn horner(field: &Field, poly: &[Residue], point: Residue) -> [u64; LANES] {
        let step = |sum, &c| field.vectorized(|lanes| lanes.mul_add(sum, point, c));
        field.plain(poly.iter().rfold(Residue::ZERO, step))
    }

    #[test]
    fn transforms_of_every_length_agree_with_horner_and_undo_each_other() {
        let first = fields().next().unwrap();
        for (count, field) in (1..=40).zip([first, first.scalar()].into_iter().cycle()) {
            let mut random = field.random(count as u64);
            let points = Points::new(&field, random(), count);
            for length in [1, count / 3 + 1, count, 2 * count + 5] {
                let polys =
                    Table { width: 2, entries: (0..2 * length).map(|_| random()).collect() };
                let range = count / 3..count;
                let values = points.evaluate(&polys, range.clone());
                let expected =
                    points.all()[range].iter().map(|&at| horner(&field, &polys.column(1), at));
                assert!(values.column(1).into_iter().map(|value| field.plain(value)).eq(expected));
                if length == count {
                    let back = points.interpolate(points.evaluate(&polys, 0..count));
                    let plain = |table: &Table| -> Vec<_> {
                        table.entries.iter().map(|&c| field.plain(c)).collect()
                    };
                    assert_eq!(plain(&back), plain(&polys));
                }
            }
            let vanishing = points.vanishing();
            assert_eq!(vanishing.len(), count + 1);
            assert!(points.all().iter().all(|&at| horner(&field, &vanishing, at) == [0; LANES]));
        }
    }
}
