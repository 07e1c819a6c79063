/// Outside this range a sum of squares may have overflowed, or lost its terms to underflow.
const SAFE_SQUARES: std::ops::Range<f64> = 1e-280..1e280;

/// The square root of the sum of squares, right even where the squares overflow or vanish.
///
/// ```
/// assert_eq!(gcrd_poly::euclidean_norm([3e-200, 4e-200]), 5e-200);
/// ```
pub fn euclidean_norm<I>(values: I) -> f64
where
    I: IntoIterator<Item = f64>,
    I::IntoIter: Clone,
{
    let values = values.into_iter();
    let squares: f64 = values.clone().map(|x| x * x).sum();
    if SAFE_SQUARES.contains(&squares) || squares.is_nan() {
        return squares.sqrt();
    }
    values.fold(0.0, f64::hypot)
}
