//! A differential operator with the formal solutions at all its singular points, and what follows for its factors.

use super::local::{Class, Singularity};
use super::polygon::{Side, common_divisor};
use crate::integer::Rows;
use crate::zassenhaus::Irreducible;
use crate::{Error, Rational, Solver};

pub(super) struct Analysis<'a> {
    pub(super) operator: Rows,
    /// Infinity, and then the roots of each factor of the leading coefficient.
    pub(super) singularities: Vec<Singularity<'a>>,
    /// The factors of the leading coefficient.
    factors: Vec<Irreducible>,
}

impl<'a> Analysis<'a> {
    /// The analysis at infinity alone, which often settles the matter.
    pub(super) fn at_infinity(solver: &'a Solver<'a>, operator: Rows) -> Result<Self, Error> {
        Ok(Self {
            singularities: vec![Singularity::at_infinity(solver, &operator)?],
            operator,
            factors: Vec::new(),
        })
    }

    pub(super) fn add_finite_points(&mut self, solver: &'a Solver<'a>) -> Result<(), Error> {
        self.factors = solver.irreducible_factors(&self.operator.polys()[self.operator.order()])?;
        self.add_roots(solver)
    }

    /// The analysis of the adjoint, which has the same singular points in the same order.
    pub(super) fn of_adjoint(&self, solver: &'a Solver<'a>) -> Result<Self, Error> {
        let mut adjoint =
            Self::at_infinity(solver, self.operator.adjoint(solver.algebra, solver.watch)?)?;
        adjoint.factors = self.factors.clone();
        adjoint.add_roots(solver).map(|()| adjoint)
    }

    fn add_roots(&mut self, solver: &'a Solver<'a>) -> Result<(), Error> {
        for factor in &self.factors {
            self.singularities.push(Singularity::at_root(solver, &self.operator, factor)?);
        }
        Ok(())
    }

    /// The number of ways to choose one class at each point.
    pub(super) fn combination_count(&self) -> usize {
        self.singularities.iter().fold(1, |count, point| count.saturating_mul(point.classes.len()))
    }

    pub(super) fn is_fuchsian(&self) -> bool {
        self.singularities.iter().all(Singularity::is_regular)
    }

    /// The classes at rational points, each with the index of its point, from those with the closest exponents on.
    pub(super) fn rational_classes(&self) -> Vec<(usize, &Class)> {
        let rational =
            self.singularities.iter().enumerate().filter(|point| point.1.field.degree() == 1);
        let mut classes: Vec<(usize, &Class)> = rational
            .flat_map(|(index, point)| point.classes.iter().map(move |class| (index, class)))
            .collect();
        classes.sort_by_key(|(_, class)| (class.offsets.last(), class.offsets.len()));
        classes
    }

    /// For a Fuchsian operator, the highest degree of the pᵢ in a rational right factor Σ pᵢ(x)·xⁱDⁱ of this `order`;
    /// `None` if there is no such factor.
    ///
    /// Fuchs' relation says that Σ (exponents at a point − c) = −2c over all points, for c = order·(order − 1)/2. The
    /// factor has some of the operator's exponents at each singular point. Any other singular point of the factor is
    /// apparent, and adds to the sum at least what it adds to the degree.
    pub(super) fn degree_bound(&self, order: usize) -> Option<usize> {
        let ordinary_sum = order * (order - 1) / 2;
        let point_count: usize = self.singularities.iter().map(|point| point.field.degree()).sum();
        let at_most = Rational::from(point_count * ordinary_sum) - Rational::from(2 * ordinary_sum);
        let apparent = self
            .singularities
            .iter()
            .fold(at_most, |rest, point| rest - point.least_exponent_sum(order));
        let count = usize::try_from(apparent.floor()).unwrap_or(usize::MAX);
        (apparent >= Rational::ZERO).then(|| count.saturating_add(order * (point_count - 1)))
    }

    /// A multiple of the number k of factors over ℂ, of an operator that is irreducible over ℚ. Those factors are
    /// conjugate, so each has an equal share of whatever is rational about the solutions at a rational point, and k
    /// divides all such counts.
    pub(super) fn most_conjugates(&self, solver: &Solver<'_>) -> Result<usize, Error> {
        let rational = self.singularities.iter().filter(|point| point.field.degree() == 1);
        let rising = rational.flat_map(|point| &point.sides).filter(|side| side.rise > 0);
        let classes = self.rational_classes();
        let counts = rising
            .flat_map(Side::root_counts)
            .chain(classes.iter().map(|(_, class)| class.offsets.len()));
        let mut conjugates = common_divisor(counts.chain([self.operator.order()]));
        for (point, class) in classes {
            if conjugates > 1 {
                let series = solver.series_of(&self.operator, &self.singularities[point], class)?;
                conjugates = common_divisor([conjugates, series.len()].into_iter());
            }
        }
        Ok(conjugates)
    }
}
