//! Gaussian elimination over the integers, on vectors that are held as the coefficients of polynomials.

use crate::integer::Poly;
use crate::watch::Watch;

/// A vector, and its image under a linear map.
pub(super) struct Mapped {
    pub(super) vector: Poly,
    pub(super) image: Poly,
}

/// Combinations of the `rows` with the same span, in which the images that are not zero differ in degree. So those are
/// a basis of the range, and the vectors whose image is zero are a basis of the kernel.
pub(super) fn echelon(rows: impl IntoIterator<Item = Mapped>) -> Vec<Mapped> {
    let mut done: Vec<Mapped> = Vec::new();
    for mut row in rows {
        let length = |row: &Mapped| row.image.coefficients().len();
        while let Some(pivot) =
            done.iter().find(|pivot| length(pivot) > 0 && length(pivot) == length(&row))
        {
            let combined = |below: &Poly, above: &Poly| {
                &below.scaled(pivot.image.top()) - &above.scaled(row.image.top())
            };
            let (vector, image) =
                (combined(&row.vector, &pivot.vector), combined(&row.image, &pivot.image));
            let content = Watch::unstopped(|watch| Poly::integer_content([&vector, &image], watch));
            row = Mapped { vector: vector.over(&content), image: image.over(&content) };
        }
        done.push(row);
    }
    done
}
