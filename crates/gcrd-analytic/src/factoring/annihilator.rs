//! The operator of a given order and of least degree that annihilates some solutions, from their values at
//! points. Those lie all around the singular points, so this is far better conditioned than a fit to one series.

use gcrd_engine::DegreeSweep;
use gcrd_limits::Clock;
use gcrd_ore::Operator;
use gcrd_poly::{Complex64, euclidean_norm};
use gcrd_reconstruct::NullSpace;
use gcrd_sylvester::Shape;
use ndarray::ArrayView1;

use super::atlas::Atlas;
use super::subspace::Subspace;

/// A fit takes at least this many samples, if there are so many.
const LEAST_FIT_POINTS: usize = 24;

/// A degree counts only if the misfit falls by this factor there.
const LEAST_FALL: f64 = 10.0;

/// The points are weighed as for an annihilator of this share of the operator's degree.
const USUAL_DEGREE: f64 = 0.35;

/// The solutions in `subspace` at enough points for an annihilator of this `shape`.
pub(super) fn null_spaces(
    atlas: &Atlas<'_>,
    subspace: &Subspace,
    shape: Shape,
    clock: &Clock,
) -> Vec<NullSpace> {
    let (order, samples) = (atlas.order(), &atlas.samples);
    let count = (shape.dimension() / subspace.dimension()).max(LEAST_FIT_POINTS).min(samples.len());
    if !clock.factor_band(2 * count * order, order, subspace.dimension()) {
        return vec![];
    }
    let at = |index: usize| {
        let (point, jets) = &samples[index * samples.len() / count];
        // An error in the subspace brings in any other solution.
        let size = |i: usize| euclidean_norm(jets.iter().map(|jet| jet[i].norm()));
        let scales: Vec<f64> = (0..order).map(size).collect();
        let vector = |coordinates: ArrayView1<f64>| {
            let terms = |i: usize| jets.iter().zip(coordinates).map(move |(jet, c)| jet[i] * c);
            (0..order).map(|i| terms(i).sum::<Complex64>() / scales[i]).collect()
        };
        let vectors = subspace.basis.columns().into_iter().map(vector).collect();
        NullSpace::new(*point, scales, vectors, 1.0)
    };
    (0..count).map(at).collect()
}

/// The likeliest annihilator of the order of `shape` and at most its degree, for solutions of an operator of
/// this `degree`.
pub(super) fn annihilator(
    spaces: Vec<NullSpace>,
    shape: Shape,
    degree: usize,
    clock: &Clock,
) -> Option<Operator> {
    let usual = (USUAL_DEGREE * degree as f64).ceil() as usize;
    let mut sweep = DegreeSweep::of_null_spaces(spaces, shape, usual);
    let candidate = sweep.next(clock)?;
    (candidate.fall > LEAST_FALL).then_some(candidate.divisor.into_re())
}
