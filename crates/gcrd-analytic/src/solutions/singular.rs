//! Singular points on the real axis: telling apparent ones from true ones, and passing the former.
//!
//! A basis is carried once around the point. If it comes back unchanged and its values have no
//! negative Fourier modes, every solution is analytic inside, and the other modes are its series.

use std::f64::consts::TAU;

use gcrd_engine::Error;
use gcrd_engine::roots::roots;
use gcrd_ore::Polynomial;
use gcrd_poly::{Circle, Complex64};

use crate::taylor::{Equation, Jets, Patch};

/// Points on the circle. Half of the modes are the series; the others must vanish.
const NODES: usize = 128;

/// Roots closer than this share of the interval may be one multiple root, split by rounding.
const CLUSTER: f64 = 1e-3;

/// A point is a singular one if it lies within this share of a cluster's width from it.
const SAME_POINT: f64 = 1e-6;

/// A default expansion point lies this many widths of a cluster from the singular points, so that steps are long.
const CLEARANCE: f64 = 20.0;

/// A root counts as real if its real part is a root too, to this share of the terms. Rounding splits a double one.
const REAL_ROOT: f64 = 1e-13;

/// The noise in an operator may change the basis by this many times as much, around an apparent singularity.
const MONODROMY_OVER_NOISE: f64 = 1e3;

/// The range of that allowance: rounding on the circle needs the lower end, and true monodromy exceeds the upper.
const LEAST_MONODROMY: f64 = 1e-7;
const MOST_MONODROMY: f64 = 1e-2;

/// The circle is this many times smaller than the distance to the next root, and shrinks by this factor.
const SHRINKING: f64 = 3.0;

/// How many times the circle shrinks for solutions that vary too fast on it.
const MOST_SHRINKS: usize = 10;

/// The solutions may vary by this factor around the circle without costing many digits.
const VARIATION: f64 = 1e3;

/// A patch on the real axis, which serves up to `right_end`.
pub(super) struct Piece {
    pub(super) patch: Patch,
    pub(super) right_end: f64,
}

pub(super) struct Singularities {
    roots: Vec<Complex64>,
    /// The centres of the clusters on the real axis.
    real: Vec<f64>,
    cluster: f64,
    /// What counts as no monodromy, given the noise in the operator.
    tolerance: f64,
}

impl Singularities {
    pub(super) fn of(leading: &Polynomial, length: f64, noise: f64) -> Result<Self, Error> {
        let roots = roots(leading)?;
        let magnitude = Polynomial::new(leading.coefficients().iter().map(|c| c.abs()).collect());
        let on_axis = |root: &&Complex64| {
            root.im == 0.0
                || leading.evaluate(root.re).abs() <= REAL_ROOT * magnitude.evaluate(root.re.abs())
        };
        let (cluster, mut real) = (CLUSTER * length, Vec::<f64>::new());
        for root in roots.iter().filter(on_axis) {
            let near = roots.iter().filter(|other| (*other - root.re).norm() < cluster);
            let near: Vec<f64> = near.map(|other| other.re).collect();
            if !near.is_empty() && real.iter().all(|known| (known - root.re).abs() >= cluster) {
                real.push(near.iter().sum::<f64>() / near.len() as f64);
            }
        }
        let tolerance = (MONODROMY_OVER_NOISE * noise).clamp(LEAST_MONODROMY, MOST_MONODROMY);
        Ok(Self { roots, real, cluster, tolerance })
    }

    pub(super) fn roots(&self) -> &[Complex64] {
        &self.roots
    }

    pub(super) fn expansion_point(
        &self,
        given: Option<f64>,
        from: f64,
        to: f64,
    ) -> Result<f64, Error> {
        let clearance =
            |t: f64| self.real.iter().map(|x| (x - t).abs()).fold(f64::INFINITY, f64::min);
        if let Some(point) = given {
            return match self.real.iter().find(|&&x| (x - point).abs() < SAME_POINT * self.cluster)
            {
                Some(&x) => Err(Error::SingularPoint(rounded(x, self.cluster))),
                None => Ok(point),
            };
        }
        let inside = [0.5, 0.75, 0.25, 0.625, 0.375, 0.875].map(|share| from + share * (to - from));
        let mut candidates =
            Some(0.0).filter(|zero| (from..=to).contains(zero)).into_iter().chain(inside);
        Ok(candidates.find(|&t| clearance(t) > CLEARANCE * self.cluster).unwrap_or(inside[0]))
    }

    /// Pieces that cover the way from `start`, where the basis is `jets`, to `end`, in that order.
    pub(super) fn cover(
        &self,
        equation: &Equation<'_>,
        start: f64,
        jets: &Jets,
        end: f64,
    ) -> Result<Vec<Piece>, Error> {
        let direction = (end - start).signum();
        let mut on_the_way = self.real.clone();
        on_the_way.retain(|x| {
            start != end
                && (x - start) * direction > 0.0
                && (end - x) * direction > -SAME_POINT * self.cluster
        });
        on_the_way.sort_by(|a, b| (a * direction).total_cmp(&(b * direction)));

        let (mut pieces, mut position, mut jets) = (Vec::new(), start, jets.clone());
        let walk = |pieces: &mut Vec<Piece>, from: f64, jets: &Jets, to: f64| {
            let keep = |patch: Patch, far: Complex64, _: &Jets| {
                pieces.push(Piece { right_end: patch.centre.re.max(far.re), patch })
            };
            equation.walk(from.into(), jets, to.into(), keep)
        };
        for centre in on_the_way {
            let local = self.apparent(equation, centre, -direction, (centre - position).abs())?;
            let radius = local.radius;
            jets = walk(&mut pieces, position, &jets, centre - direction * radius)?;
            let combine = |jet: &Vec<Complex64>| {
                let term = |n: usize| {
                    (0..jet.len())
                        .map(|k| jet[k] * radius.powi(k as i32) * local.series[k][n])
                        .sum()
                };
                (0..NODES / 2).map(term).collect()
            };
            let patch = Patch { series: jets.iter().map(combine).collect(), ..local };
            position = centre + direction * radius;
            jets = patch.jets(position.into(), equation.order());
            pieces.push(Piece { patch, right_end: centre + radius });
        }
        if (end - position) * direction > 0.0 {
            walk(&mut pieces, position, &jets, end)?;
        }
        Ok(pieces)
    }

    /// The series around `centre` of the basis that has unit jets on the circle, at the `side` (±1)
    /// from which it is approached.
    fn apparent(
        &self,
        equation: &Equation<'_>,
        centre: f64,
        side: f64,
        room: f64,
    ) -> Result<Patch, Error> {
        let distances = self.roots.iter().map(|root| (root - centre).norm());
        let others = distances.filter(|&distance| distance >= self.cluster);
        let mut radius =
            others.fold(room, |least, distance| least.min(distance / SHRINKING)).min(room / 2.0);
        for _ in 0..MOST_SHRINKS {
            let node = |k: usize| {
                centre + Complex64::from_polar(side * radius, TAU * k as f64 / NODES as f64)
            };
            let start = equation.unit_jets(radius);
            let (mut jets, mut values) = (start.clone(), vec![Vec::new(); start.len()]);
            for k in 0..NODES {
                values.iter_mut().zip(&jets).for_each(|(values, jet)| values.push(jet[0]));
                jets = equation.walk(node(k), &jets, node(k + 1), |_, _, _| {})?;
            }
            let size = values.iter().flatten().map(|y| y.norm()).fold(1.0, f64::max);
            if size > VARIATION {
                radius /= SHRINKING;
                continue;
            }
            let changes = jets.iter().zip(&start).flat_map(|(now, before)| {
                (0..now.len()).map(move |i| (now[i] - before[i]).norm() * radius.powi(i as i32))
            });
            let modes: Vec<Polynomial> = values
                .iter()
                .map(|values| Circle::new(side.into(), NODES).interpolate(values))
                .collect();
            let negative = modes
                .iter()
                .flat_map(|modes| modes.coefficients().iter().skip(NODES / 2).map(|c| c.abs()));
            if changes.chain(negative).any(|error| error > self.tolerance * size) {
                break;
            }
            // Modes at the level of rounding would only pollute the derivatives.
            let kept = |modes: &Polynomial, n| {
                Some(modes.coefficient(n))
                    .filter(|c| c.abs() > 4.0 * f64::EPSILON * size)
                    .unwrap_or(0.0)
            };
            let series = modes
                .iter()
                .map(|modes| (0..NODES / 2).map(|n| kept(modes, n).into()).collect())
                .collect();
            return Ok(Patch { centre: centre.into(), radius, series });
        }
        Err(Error::SingularPoint(rounded(centre, self.cluster)))
    }
}

/// `x` without the digits that are far below `scale`.
fn rounded(x: f64, scale: f64) -> f64 {
    let decimals = (-SAME_POINT.log10() - scale.log10()).clamp(0.0, 300.0) as usize;
    format!("{x:.decimals$}").parse().unwrap_or(x) + 0.0
}
