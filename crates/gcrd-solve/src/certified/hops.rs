//! Starts in the neighbourhood of a local minimum. An ill-conditioned problem has many minima of
//! about equal depth, which differ in one singular point or exponent, and so often in degree.

use gcrd_ore::Operator;
use gcrd_sylvester::Shape;

use super::model::Model;

/// The most by which a random hop changes a coefficient, relative to itself.
const SPREAD: f64 = 0.5;

/// Polynomial models of the neighbouring degrees, up to `most_degree`.
pub(crate) fn other_degrees(model: &Model, most_degree: usize) -> Vec<Model> {
    let (Shape { order, degree }, divisor) = (model.shape, &model.divisor);
    let mut hops = Vec::new();
    for new_degree in
        degree.checked_sub(1).into_iter().chain(Some(degree + 1)).filter(|&new| new <= most_degree)
    {
        // The singular point that comes or goes is at infinity, or at 0.
        for (from, to) in [(0, 0), (degree, new_degree)] {
            let moved = Operator::from_fn(order, new_degree, |i, j| {
                (j + from).checked_sub(to).map_or(0.0, |j| divisor.coefficient(i, j))
            });
            if !moved.is_zero() {
                hops.push(Model::polynomial(
                    &moved,
                    Shape { order, degree: new_degree },
                    model.denominators.len(),
                ));
            }
        }
    }
    hops
}

/// A polynomial model of the same degree, with every coefficient shaken.
pub(crate) fn shaken(model: &Model, random: &mut fastrand::Rng) -> Model {
    let spread = SPREAD * random.f64();
    let divisor = model.divisor.map(|_, _, c| c * (1.0 + spread * (2.0 * random.f64() - 1.0)));
    Model::polynomial(&divisor, model.shape, model.denominators.len())
}
