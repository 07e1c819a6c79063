//! Cofactors first, for large operators with multiple singular points, whose values at points cancel.
//!
//! With f = u·h and g = v·h, a relation a·f + b·g = 0 of the least order has a·u + b·v = 0. That gives
//! u and v, and then h is linear. All three systems are on the coefficients, and only the last has as
//! many unknowns as h. It is a band, since this strategy is for small cofactors alone.

use gcrd_ore::ComplexOperator;
use gcrd_poly::euclidean_norm;
use gcrd_sylvester::Shape;
use ndarray::Array2;

use super::relation::{Known, Relation};
use super::{Context, Start, Strategy, once};
use crate::evidence::degree_sweep::CLEAR_FALL;
use crate::problem::Side;
use crate::problem::balanced::Balanced;
use crate::problem::magnitudes::Magnitudes;
use crate::refine::arrow::{self, Block};

/// Cofactors count as small if their unknowns number at most `MOST_UNKNOWNS`, or at most the
/// coefficients of an input divided by `SHARE_OF_COEFFICIENTS`.
const MOST_UNKNOWNS: usize = 64;
const SHARE_OF_COEFFICIENTS: usize = 4;

/// A relation holds if its misfit is below this many times the noise in one coefficient,
/// cutoff/√(number of coefficients).
const MISFIT_OVER_NOISE: f64 = 3.0;

/// The misfit that is assumed before the first degree, so that the first one too can show a clear fall.
const FIRST_MISFIT: f64 = 0.1;

/// A fall by this factor makes the cofactors of that degree worth fitting h to.
const TELLING_FALL: f64 = 10.0;

/// A start is dropped if its linear fit lies further away than both `HOPEFUL` and the cutoff, unless the
/// relation's misfit is below `NO_ACCIDENT`. Small terms of the cofactors are then what spoils the fit.
const HOPEFUL: f64 = 0.5;
const NO_ACCIDENT: f64 = 1e-5;

/// Noise can hide the last degrees of a relation, so this many are tried.
const MOST_STARTS: usize = 3;

pub(crate) const COFACTORS: Strategy = Strategy {
    name: "cofactors",
    begin: || {
        let (mut scan, mut starts) = (None, 0..MOST_STARTS);
        Box::new(move |context| {
            // A second turn would end the same way.
            if scan.is_none() && std::mem::replace(&mut context.history.has_scanned_relations, true)
            {
                return None;
            }
            let scan = scan.get_or_insert_with(|| Scan::new(context.balanced));
            starts.find_map(|_| {
                let relation = scan.next_relation(context)?;
                scan.divisor(&relation, context)
            })
        })
    },
};

/// The cofactors that the [subresultants](crate::evidence::subresultants) of long polynomials give.
pub(crate) const SUBRESULTANT: Strategy = Strategy {
    name: "subresultant",
    begin: || {
        once(|context| {
            let subresultants = context.evidence.subresultants.as_ref();
            let evidence = subresultants.filter(|known| known.order == context.order)?;
            let (cofactors, shape) =
                (evidence.cofactors.as_ref()?, Shape { order: context.order, degree: 0 });
            let pair = known(context.balanced).try_into().ok()?;
            fitted(&pair, cofactors, shape, context).filter(|fit| fit.0 < HOPEFUL).map(|fit| fit.1)
        })
    },
};

/// The relations of one pair, by rising degree.
struct Scan {
    pair: [Known; 2],
    most_unknowns: usize,
    /// The degree of the products in the next relation.
    degree: usize,
    last_misfit: f64,
}

impl Scan {
    fn new(balanced: &Balanced) -> Self {
        let pair = pair(balanced);
        let coefficients = pair[0].shape.dimension().min(pair[1].shape.dimension());
        let most_unknowns = MOST_UNKNOWNS.max(coefficients / SHARE_OF_COEFFICIENTS);
        Self { pair, most_unknowns, degree: balanced.degree(), last_misfit: FIRST_MISFIT }
    }

    /// The next relation that holds to the noise or, with no cutoff, far better than the one before.
    fn next_relation(&mut self, context: &Context<'_>) -> Option<Relation> {
        let Context { balanced, order, cutoff, clock, .. } = *context;
        let order = self.pair[0].shape.order + self.pair[1].shape.order - order;
        let noise = MISFIT_OVER_NOISE * cutoff / (balanced.unknowns() as f64).sqrt();
        // Constant coefficients have no use for a higher degree.
        while balanced.degree() > 0 || self.degree == 0 {
            let product = Shape { order, degree: self.degree };
            let relation =
                Relation::new(&self.pair, balanced.products(), product, self.most_unknowns, clock)?;
            let fall = std::mem::replace(&mut self.last_misfit, relation.misfit) / relation.misfit;
            self.degree += 1;
            let holds = match noise.is_finite() {
                true => relation.misfit <= noise,
                false => fall > CLEAR_FALL || balanced.degree() == 0,
            };
            if holds {
                return Some(relation);
            }
        }
        None
    }

    /// The best start from `relation`. Each degree at which the misfit of a·u + b·v falls gives a u and a v, and h is
    /// fitted to them.
    fn divisor(&self, relation: &Relation, context: &Context<'_>) -> Option<Start> {
        let Context { balanced, order, clock, cutoff, .. } = *context;
        let multipliers = [0, 1].map(|k| {
            let (value, shape) = (relation.multipliers[k].clone(), relation.shapes[k]);
            Known { noise: balanced.sizes(&value, shape), value, shape }
        });
        let (mut fits, mut last_misfit) = (Vec::new(), FIRST_MISFIT);
        for shape in (0..=balanced.least_degree()).rev().map(|degree| Shape { order, degree }) {
            let product = relation.product.quotient(shape)?;
            let ring = balanced.ring.on(Side::Left);
            let found = Relation::new(&multipliers, ring, product, self.most_unknowns, clock);
            let Some(found) = found else {
                break;
            };
            let fall = std::mem::replace(&mut last_misfit, found.misfit) / found.misfit;
            if fall > TELLING_FALL {
                fits.extend(fitted(&self.pair, &found.multipliers, shape, context));
            }
            if fall > CLEAR_FALL {
                break;
            }
        }
        let (distance, start) = fits.into_iter().min_by(|a, b| a.0.total_cmp(&b.0))?;
        (distance < HOPEFUL.max(cutoff) || relation.misfit < NO_ACCIDENT).then_some(start)
    }
}

/// The h of this shape that fits these cofactors best, and the distance that it leaves.
fn fitted(
    pair: &[Known; 2],
    cofactors: &[ComplexOperator; 2],
    shape: Shape,
    context: &Context<'_>,
) -> Option<(f64, Start)> {
    let field = context.balanced.ring.field;
    let places = Vec::from_iter(0..field.dimension(shape));
    let block = |(known, cofactor): (&Known, &ComplexOperator)| {
        let noise = known.noise.for_parts(field, known.shape);
        let weights: Vec<f64> =
            noise.iter().map(|&w| if w > 0.0 { 1.0 / w } else { 0.0 }).collect();
        let mut shared =
            context.balanced.products().divisor_columns(cofactor, shape, known.shape, &places);
        shared.scale_rows(&weights);
        let target = field
            .flatten(known.shape, &known.value)
            .iter()
            .zip(&weights)
            .map(|(c, w)| c * w)
            .collect();
        Block { shared, local: Array2::zeros((noise.len(), 0)), target }
    };
    let blocks: Vec<Block> = pair.iter().zip(cofactors).map(block).collect();
    let solution = arrow::solve(&blocks, field, shape, &places, context.clock)?;
    let start = Start::close(field.operator(shape, &solution.shared), shape);
    Some((euclidean_norm(solution.residuals.concat()), start))
}

fn known(balanced: &Balanced) -> Vec<Known> {
    let known = |(index, weights): (usize, Vec<f64>)| {
        let shape = balanced.operands[index].shape;
        let noise = Magnitudes::from_fn(shape, |i, j| 1.0 / weights[shape.index(i, j)]);
        Known { value: balanced.values[index].clone(), noise, shape }
    };
    balanced.weights().into_iter().enumerate().map(known).collect()
}

/// The operator of lowest order, and a generic sum of the others. They share what all share.
fn pair(balanced: &Balanced) -> [Known; 2] {
    let mut all = known(balanced);
    all.sort_by_key(|known| (known.shape.order, known.shape.degree));
    let (lowest, mut sum) = (all.remove(0), all.remove(0));
    let mut random = fastrand::Rng::with_seed(0);
    for other in all {
        let weight = 0.5 + random.f64();
        sum.value = &sum.value + &other.value.scaled(weight);
        sum.noise = &sum.noise + &other.noise.scaled(weight);
    }
    sum.shape = sum.noise.shape();
    [lowest, sum]
}
