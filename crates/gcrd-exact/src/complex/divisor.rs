//! The GCRD of operators over the Gaussian integers.
//!
//! Each prime is 1 modulo 4, so it has two square roots ±ρ of −1. Under either the operators have an image, whose
//! GCRD the real algorithm finds. With the highest coefficient 1, these are h₊ = re + ρ·im and h₋ = re − ρ·im, which
//! gives both parts. As for real operators, a rank bounds the order, and exact divisions prove the candidate.

use super::gaussian::{Gaussian, Quotient};
use crate::integer::{Poly, Rows};
use crate::kernel::euclid::{gcd, trimmed};
use crate::kernel::field::Field;
use crate::kernel::lanes::{Residue, Residues};
use crate::kernel::primes::imaginary_unit;
use crate::kernel::table::Table;
use crate::modular::lifting::{Candidate, Image};
use crate::modular::reconstruction::Vector;
use crate::{Error, Solver};

impl Solver<'_> {
    /// The GCRD of one or more non-zero operators, and the quotient of each by it.
    pub(super) fn gaussian_divisor(
        &self,
        operators: &[Gaussian],
    ) -> Result<(Gaussian, Vec<Quotient>), Error> {
        let [first, others @ ..] = operators else { return Err(Error::NoOperator) };
        let (mut divisor, mut quotients) =
            self.of_gaussian_pair([first, others.first().unwrap_or(first)])?;
        if others.len() != 1 {
            for operator in others.iter().skip(1) {
                divisor = self.of_gaussian_pair([&divisor, operator])?.0;
            }
            quotients =
                self.gaussian_quotients(operators, &divisor)?.expect("each pair was verified");
        }
        Ok((divisor, quotients))
    }

    fn of_gaussian_pair(&self, pair: [&Gaussian; 2]) -> Result<(Gaussian, Vec<Quotient>), Error> {
        let image = |solver: &Solver<'_>, field: &Field| {
            let root = imaginary_unit(field);
            let plus = solver.monic_image(field, pair, root)?;
            let minus = solver.monic_image(field, pair, -root)?;
            Ok(plus.zip(minus).and_then(|(plus, minus)| parts(field, plus, &minus, root)))
        };
        let verify = |mut candidate: Candidate| {
            let mut im = candidate.vectors.remove(0);
            let re = im.split_off(im.len() / 2);
            let divisor = Gaussian { re: Rows::new(re), im: Rows::new(im) };
            Ok(self.gaussian_quotients(pair, &divisor)?.map(|quotients| (divisor, quotients)))
        };
        let [f, g] = pair.map(Gaussian::majorant);
        self.lift(self.sylvester_minors([&f, &g]).of_complex(), image, verify)
    }

    /// The GCRD with `root` for i, and with the highest coefficient 1; `None` if the field is unlucky.
    fn monic_image(
        &self,
        field: &Field,
        pair: [&Gaussian; 2],
        root: Residue,
    ) -> Result<Option<Table>, Error> {
        let [Some(f), Some(g)] = pair.map(|operator| operator.reduced(field, root)) else {
            return Ok(None);
        };
        let divisor = if f.line_count() == 1 && g.line_count() == 1 {
            // Operators with constant coefficients are polynomials in D.
            gcd(field, f.entries, g.entries).map(|entries| Table { width: entries.len(), entries })
        } else {
            self.divisor_in(field, &f, &g)?
        };
        Ok(divisor.and_then(|mut divisor| {
            let top = *trimmed(divisor.column(divisor.width - 1)).last()?;
            field.scale(&mut divisor.entries, field.invert(top)?);
            Some(divisor)
        }))
    }

    fn gaussian_quotients<'g>(
        &self,
        operators: impl IntoIterator<Item = &'g Gaussian>,
        divisor: &Gaussian,
    ) -> Result<Option<Vec<Quotient>>, Error> {
        operators.into_iter().map(|operator| self.gaussian_quotient(operator, divisor)).collect()
    }

    /// The right quotient with the least denominator; `None` if a remainder is left.
    pub(super) fn gaussian_quotient(
        &self,
        dividend: &Gaussian,
        divisor: &Gaussian,
    ) -> Result<Option<Quotient>, Error> {
        let watch = self.watch;
        let Some(steps) = dividend.order().checked_sub(divisor.order()) else { return Ok(None) };
        if dividend.degree() == 0 && divisor.degree() == 0 {
            let found = self.polynomial_quotient(&dividend.transposed(), &divisor.transposed())?;
            return Ok(
                found.map(|found| Quotient { numerator: found.numerator.transposed(), ..found })
            );
        }
        let mut shifts = vec![divisor.clone()];
        for step in 0..steps {
            shifts.push(shifts[step].shifted(self.algebra, watch)?);
        }
        // Throughout, rest = numerator·divisor − denominator·dividend.
        let mut rest = dividend.map_parts(Rows::negated);
        let (mut numerator, mut denominator) =
            (Gaussian::default(), Gaussian::from(Poly::constant(1)));
        for (step, shift) in shifts.iter().enumerate().rev() {
            self.proceed()?;
            let top = rest.polynomial(shift.order()).map_parts(Rows::negated);
            let term = self.lowest_terms(&top, &shift.polynomial(shift.order()))?;
            for factor in [&mut rest, &mut numerator, &mut denominator] {
                *factor = factor.multiplied(&term.denominator, watch)?;
            }
            rest.add_multiple(&term.numerator, shift, watch)?;
            let power = Rows::new([vec![Poly::default(); step], vec![Poly::constant(1)]].concat());
            numerator.add_multiple(
                &term.numerator,
                &Gaussian { re: power, im: Rows::default() },
                watch,
            )?;
        }
        Ok(rest.is_zero().then_some(Quotient { numerator, denominator }))
    }

    /// The fraction of two polynomials, without the factor that they share.
    fn lowest_terms(&self, above: &Gaussian, below: &Gaussian) -> Result<Quotient, Error> {
        if let Some(quotient) = self.polynomial_quotient(above, below)? {
            return Ok(quotient);
        }
        let (_, parts) = self.of_gaussian_pair([&above.transposed(), &below.transposed()])?;
        let cleared = |part: &Quotient, other: &Quotient| {
            part.numerator.transposed().multiplied(&other.denominator, self.watch)
        };
        let (numerator, denominator) =
            (cleared(&parts[0], &parts[1])?, cleared(&parts[1], &parts[0])?);
        Quotient { numerator, denominator }.without_integer_content(self.watch)
    }

    /// The quotient of two polynomials, with an integer for its denominator; `None` if a remainder is left. It is
    /// a·b̄/(b·b̄), whose divisor is real.
    fn polynomial_quotient(&self, a: &Gaussian, b: &Gaussian) -> Result<Option<Quotient>, Error> {
        let (watch, conjugate) = (self.watch, b.conjugate());
        let [norm, _] = b.multiplied(&conjugate, watch)?.row(0);
        let content = Poly::integer_content([&norm], watch)?;
        let (primitive, [re, im]) = (norm.over(&content), a.multiplied(&conjugate, watch)?.row(0));
        let (Some(re), Some(im)) = (re.divided(&primitive, watch)?, im.divided(&primitive, watch)?)
        else {
            return Ok(None);
        };
        let numerator = Gaussian { re: re.into(), im: im.into() };
        let quotient = Quotient { numerator, denominator: Poly::constant(content).into() };
        quotient.without_integer_content(watch).map(Some)
    }
}

/// The polynomials of 2·im and then of 2·re, from the images `plus` = re + `root`·im and `minus` = re − `root`·im.
/// `None` if their shapes differ, which shows that one is unlucky.
fn parts(field: &Field, plus: Table, minus: &Table, root: Residue) -> Option<Image> {
    let leading_length = |table: &Table| trimmed(table.column(table.width - 1)).len();
    if (plus.width, leading_length(&plus)) != (minus.width, leading_length(minus)) {
        return None;
    }
    let length = plus.line_count().max(minus.line_count());
    let combination = |of_plus: Residue, of_minus: Residue, i: usize| -> Residues {
        let mut sum = vec![Residue::ZERO; length];
        field.add_multiple(&mut sum, of_plus, &plus.column(i));
        field.add_multiple(&mut sum, of_minus, &minus.column(i));
        sum
    };
    let im = (0..plus.width).map(|i| combination(-root, root, i));
    let re = (0..plus.width).map(|i| combination(Residue::ONE, Residue::ONE, i));
    let vector = Vector::new(field, im.chain(re).collect())?;
    Some(Image { vectors: vec![vector], shared: plus.width - 1 })
}
