//! Starts in the neighbourhood of local minima. An ill-conditioned problem has many minima of
//! about equal depth, which differ in one singular point or exponent, and so often in degree.

use gcrd_ore::Operator;
use gcrd_sylvester::Shape;

use super::model::Model;

/// How many of the deepest minima are explored.
const EXPLORED: usize = 2;

/// The most by which a random hop changes a coefficient, relative to itself.
const SPREAD: f64 = 0.5;

/// Minima of one shape whose objectives agree this well count as one.
const SAME_DEPTH: f64 = 0.1;

struct Minimum {
    model: Model,
    objective: f64,
    /// Whether its neighbouring degrees have been tried.
    explored: bool,
}

/// The minima with polynomial cofactors so far, deepest first, whether or not they certify.
#[derive(Default)]
pub(crate) struct Minima(Vec<Minimum>);

impl Minima {
    pub(crate) fn remember(&mut self, model: Model, objective: f64) {
        let is_same = |known: &Minimum| {
            known.model.shape == model.shape
                && (known.objective / objective - 1.0).abs() < SAME_DEPTH
        };
        if !self.0.iter().any(is_same) {
            let position = self.0.partition_point(|known| known.objective < objective);
            self.0.insert(position, Minimum { model, objective, explored: false });
        }
    }

    /// The lowest objective at this shape.
    pub(crate) fn depth(&self, shape: Shape) -> f64 {
        self.0
            .iter()
            .find(|known| known.model.shape == shape)
            .map_or(f64::INFINITY, |known| known.objective)
    }

    /// The next starts: the neighbouring degrees of a deep minimum, or else random neighbours.
    pub(crate) fn hops(
        &mut self,
        most_degree: usize,
        random: &mut fastrand::Rng,
    ) -> Vec<(Operator, Shape)> {
        if let Some(minimum) = self.0.iter_mut().take(EXPLORED).find(|known| !known.explored) {
            minimum.explored = true;
            return other_degrees(&minimum.model, most_degree);
        }
        let shaken = |Minimum { model, .. }: &Minimum| {
            let spread = SPREAD * random.f64();
            (
                model.divisor.map(|_, _, c| c * (1.0 + spread * (2.0 * random.f64() - 1.0))),
                model.shape,
            )
        };
        self.0.iter().take(EXPLORED).map(shaken).collect()
    }
}

fn other_degrees(model: &Model, most_degree: usize) -> Vec<(Operator, Shape)> {
    let Shape { order, degree: old } = model.shape;
    let mut hops = Vec::new();
    for degree in old.checked_sub(1).into_iter().chain([old + 1]).filter(|&new| new <= most_degree)
    {
        // The singular point that comes or goes is at infinity, or at 0.
        for (from, to) in [(0, 0), (old, degree)] {
            let moved = |i, j: usize| {
                (j + from).checked_sub(to).map_or(0.0, |j| model.divisor.coefficient(i, j))
            };
            hops.push((Operator::from_fn(order, degree, moved), Shape { order, degree }));
        }
    }
    hops.retain(|hop| !hop.0.is_zero());
    hops
}
