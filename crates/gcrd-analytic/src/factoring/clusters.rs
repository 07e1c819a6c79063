//! Multiple roots, which noise splits. The mean of such a cluster is far more accurate than its members.

use gcrd_poly::Complex64;

/// Two roots count as one if the polynomial is below this many times its noise between them.
const SPLIT: f64 = 1e2;

/// For each root, the mean of its cluster. `cancellation` gives the polynomial's magnitude at a point, over
/// the sum of those of its terms, and `noise` is the relative error of these.
pub(super) fn means(
    roots: &[Complex64],
    noise: f64,
    cancellation: impl Fn(Complex64) -> f64,
) -> Vec<Complex64> {
    let are_one = |a: Complex64, b: Complex64| {
        let is_small = |share: f64| cancellation(a + (b - a) * share) < SPLIT * noise;
        a == b || [0.5, 0.25, 0.75].into_iter().all(is_small)
    };
    let mut labels = Vec::from_iter(0..roots.len());
    for (a, b) in (0..roots.len()).flat_map(|a| (0..a).map(move |b| (a, b))) {
        let (old, new) = (labels[a], labels[b]);
        if old != new && are_one(roots[a], roots[b]) {
            labels.iter_mut().filter(|label| **label == old).for_each(|label| *label = new);
        }
    }
    let mean = |label: &usize| {
        let members =
            || roots.iter().zip(&labels).filter(|pair| pair.1 == label).map(|pair| pair.0);
        let mean = members().sum::<Complex64>() / members().count() as f64;
        let is_real = members().any(|root| root.im >= 0.0) && members().any(|root| root.im <= 0.0);
        if is_real { mean.re.into() } else { mean }
    };
    labels.iter().map(mean).collect()
}

/// Each of the `means` once, and of two conjugates the upper one.
pub(super) fn distinct(means: &[Complex64]) -> Vec<Complex64> {
    let is_first =
        |&(index, mean): &(usize, &Complex64)| mean.im >= 0.0 && !means[..index].contains(mean);
    means.iter().enumerate().filter(is_first).map(|first| *first.1).collect()
}
