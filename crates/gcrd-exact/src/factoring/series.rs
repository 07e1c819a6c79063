//! A series solution at a rational point, and the right factor that annihilates it.
//!
//! An order basis gives the operator Σ pᵢ(x)·xⁱDⁱ of least degree that annihilates the first terms, in O(order·terms²)
//! for each field. Once later terms confirm that operator, its GCRD with the equation is lifted, and tried by division.

use super::frobenius::beside_highest_logarithm;
use super::local::{Class, Singularity};
use super::unrolling::Unrolling;
use crate::integer::{EulerForm, Poly, Rows};
use crate::kernel::field::Field;
use crate::kernel::lanes::{Residue, Residues};
use crate::kernel::primes::fields;
use crate::kernel::table::Table;
use crate::modular::bound::Minors;
use crate::modular::lifting::{Candidate, Image};
use crate::modular::reconstruction::Vector;
use crate::modular::shifts::reduced;
use crate::{Error, Integer, Rational, Solver};

/// The exponents of a class may differ by this much. The terms between them are fractions that grow.
const MOST_OFFSET: usize = 300;

/// An annihilator is taken up once this many further terms confirm it. A false one costs only a GCRD in one field.
pub(super) const CONFIRMING_TERMS: usize = 4;

/// A series is given up if this many fields in a row are unlucky for it.
const MOST_UNLUCKY_FIELDS: usize = 8;

/// A solution xᵉ·Σ yₙ·xⁿ in a local variable x.
#[derive(Clone)]
pub(super) struct Series {
    /// The variable x as a linear polynomial in t; `None` for x = 1/t.
    variable: Option<Poly>,
    /// The equation in x.
    form: EulerForm,
    exponent: Rational,
    /// The terms up to the highest exponent of the class.
    pub(super) initial: Vec<Integer>,
}

/// What some terms of a series show.
pub(super) enum Shown {
    Factor(Rows),
    /// Proved: no annihilator of the order that was tried has a lower degree than this.
    LeastDegree(usize),
}

/// What some terms show in one field.
struct ShownInField {
    least_degree: usize,
    /// A proper right factor of the equation in x.
    factor: Option<Table>,
}

impl Solver<'_> {
    /// A basis of the series beside the highest logarithm of a `class` at a rational `point`. It is empty if the class
    /// has a polar part, or exponents too far apart.
    pub(super) fn series_of(
        &self,
        operator: &Rows,
        point: &Singularity<'_>,
        class: &Class,
    ) -> Result<Vec<Series>, Error> {
        let small =
            |offset: &Integer| usize::try_from(offset).ok().filter(|&offset| offset <= MOST_OFFSET);
        let offsets: Option<Vec<usize>> = class.offsets.iter().map(small).collect();
        let Some(offsets) = offsets.filter(|_| class.polar_part.is_empty()) else {
            return Ok(Vec::new());
        };
        let variable = (!point.is_infinite).then(|| point.field.modulus.clone());
        let form = match &variable {
            Some(x) => EulerForm::of(
                &substituted(operator, &Poly::linear(1, -x.coefficient(0)), x.top()),
                self.watch,
            )?,
            None => EulerForm::of(operator, self.watch)?.inverted(),
        };
        let exponent = class.exponent.coordinate(0);
        let basis = beside_highest_logarithm(&form, &exponent, &offsets, self.watch)?;
        let series = Series { variable, form, exponent, initial: Vec::new() };
        Ok(basis.into_iter().map(|initial| Series { initial, ..series.clone() }).collect())
    }

    /// What `count` terms of a `series` solution of `operator` show of its annihilators up to this `order`.
    pub(super) fn annihilate(
        &self,
        operator: &Rows,
        series: &Series,
        order: usize,
        count: usize,
    ) -> Result<Shown, Error> {
        let mut lucky = None;
        for field in fields().take(MOST_UNLUCKY_FIELDS) {
            if let Some(shown) = self.annihilate_in(&field, series, order, count)? {
                lucky = Some((field, shown));
                break;
            }
        }
        let Some((first, ShownInField { least_degree, factor })) = lucky else {
            return Ok(Shown::LeastDegree(0));
        };
        if factor.is_none() {
            return Ok(Shown::LeastDegree(least_degree));
        }
        let image = |solver: &Solver<'_>, field: &Field| {
            let factor = match field.primes == first.primes {
                true => Some(factor.clone()),
                false => {
                    solver.annihilate_in(field, series, order, count)?.map(|shown| shown.factor)
                }
            };
            Ok(factor.and_then(|factor| image_of(field, factor)))
        };
        let verify = |Candidate { mut vectors, .. }| {
            let Some(local) = vectors.pop().map(Rows::new) else {
                return Ok(Some(Shown::LeastDegree(least_degree)));
            };
            let global = match &series.variable {
                Some(x) => substituted(&local, x, &Integer::ONE),
                None => EulerForm::of(&local, self.watch)?.inverted().to_rows(self.watch)?,
            };
            let factor = self.primitive_part(&global)?.0;
            Ok(self.quotient(operator, &factor)?.map(|_| Shown::Factor(factor)))
        };
        self.lift(series.minors(count), image, verify)
    }

    /// `None` if the field is unlucky.
    fn annihilate_in(
        &self,
        field: &Field,
        series: &Series,
        order: usize,
        count: usize,
    ) -> Result<Option<ShownInField>, Error> {
        let Some(unrolling) = Unrolling::new(field, &series.form, &series.exponent, count) else {
            return Ok(None);
        };
        let unrolled = unrolling.series(&field.residues(&series.initial), self.watch)?;
        if unrolling.free_terms().any(|n| n >= series.initial.len()) {
            return Ok(None);
        }
        // The operator xⁱDⁱ multiplies the term of exponent ν by ν·(ν − 1)…(ν − i + 1).
        let (mut columns, mut factors) = (vec![unrolled.terms], unrolling.exponents);
        for i in 0..order {
            columns.push(columns[i].clone());
            field.multiply(&mut columns[i + 1], &factors);
            field.add_multiple(&mut factors, -Residue::ONE, &vec![Residue::ONE; count]);
        }
        let Some(basis) = self.hermite_pade(field, columns)? else { return Ok(None) };
        let lowest = (0..=order).min_by_key(|&index| basis.rows[index].degree).unwrap_or(0);
        let mut shown = ShownInField { least_degree: basis.rows[lowest].degree, factor: None };
        if let Some(polys) = basis.unchanged_for(lowest, CONFIRMING_TERMS) {
            let raised = |(i, poly): (usize, Residues)| [vec![Residue::ZERO; i], poly].concat();
            let annihilator =
                Table::from_columns(&polys.into_iter().enumerate().map(raised).collect::<Vec<_>>());
            let equation = reduced(field, &series.form.to_rows(self.watch)?);
            let Some(divisor) = self.divisor_in(field, &annihilator, &equation)? else {
                return Ok(None);
            };
            shown.factor = (divisor.width > 1).then_some(divisor);
        }
        Ok(Some(shown))
    }
}

impl Series {
    /// Bounds for the Sylvester matrix of the equation and an annihilator, whose coefficients are minors of `count`
    /// conditions on the terms.
    fn minors(&self, count: usize) -> Minors {
        let exponent =
            Poly::linear(self.exponent.denominator().clone(), self.exponent.numerator().clone());
        let order = self.form.0.iter().map(Poly::degree).max().unwrap_or(0);
        let step_bits = Poly::norm_bits_of(&self.form.0)
            + order * (exponent.norm_bits() + count.ilog2() as usize + 1);
        let term_bits = Poly::new(self.initial.clone()).norm_bits() + 2 * count * step_bits;
        Minors::default().with_rows(
            2 * order,
            (count + self.form.0.len()) as f64,
            count as f64 * term_bits as f64,
        )
    }
}

/// The image of a factor, or an empty one where the field shows none. Only an unlucky field shows one falsely.
fn image_of(field: &Field, factor: Option<Table>) -> Option<Image> {
    let Some(factor) = factor else { return Some(Image { vectors: Vec::new(), shared: 0 }) };
    Some(Image {
        vectors: vec![Vector::of_columns(field, &factor, factor.width)?],
        shared: factor.width,
    })
}

/// A multiple of `operator` in the variable x, where its own variable is `linear`(x)/`denominator`.
fn substituted(operator: &Rows, linear: &Poly, denominator: &Integer) -> Rows {
    let (slope, order, degree) = (linear.top(), operator.order(), operator.degree());
    let row = |(i, row): (usize, &Poly)| {
        let weighted = |poly: &Poly, weight: &dyn Fn(usize) -> Integer| {
            Poly::new(poly.coefficients().iter().enumerate().map(|(j, c)| c * weight(j)).collect())
        };
        let translated =
            weighted(row, &|j| denominator.pow(degree - j + i)).translated(linear.coefficient(0));
        weighted(&translated, &|j| slope.pow(j + order - i))
    };
    Rows::new(operator.polys().iter().enumerate().map(row).collect())
}
