//! The least equation that the terms of a sequence show.
//!
//! An order basis gives the equations of one order modulo primes, [`search`] takes their GCRD as the
//! [`schedule`] directs, and [`check`] applies it to every term, once it is lifted to integers. The [`screen`]
//! spares most of the work on the orders that show nothing.

mod check;
mod schedule;
mod screen;
mod search;

use dashu_base::BitTest;
use gcrd_limits::Clock;

use self::search::{Found, Plan, Search, Stop};
use crate::integer::Rows;
use crate::kernel::field::Field;
use crate::kernel::primes::fields;
use crate::kernel::table::Table;
use crate::modular::bound::Minors;
use crate::modular::lifting::{Candidate, Image};
use crate::modular::order_basis::BrokenRun;
use crate::modular::reconstruction::Vector;
use crate::{Algebra, Annihilation, Annihilator, Error, Rational, Solver, limits};

const LEAST_SPARE: usize = Annihilator::LEAST_SPARE;

/// The most products of residues for one pass over the orders: some seconds.
const MOST_WORK: f64 = 6e9;

/// A fraction is believed if it is this many bits shorter than the modulus.
const MARGIN_BITS: usize = 40;

#[derive(Clone, Copy)]
struct Sequence<'a> {
    terms: &'a [Rational],
    offset: i64,
}

impl Sequence<'_> {
    /// Bounds for the Sylvester matrix of two equations, whose coefficients are minors of the linear
    /// conditions on the terms. No order or degree exceeds the number of terms.
    fn minors(self) -> Minors {
        let count = self.terms.len();
        let bits = |term: &Rational| term.numerator().bit_len() + term.denominator().bit_len();
        let index_bits = (self.offset.unsigned_abs() as usize + 2 * count).bit_len();
        let power_bits = ((count + 1) * index_bits) as f64;
        let condition_bits = self.terms.iter().map(bits).sum::<usize>() as f64 + power_bits;
        let equation_bits =
            Minors::default().with_rows(2 * count, 0.0, condition_bits).factor_bits();
        Minors::default().with_rows(2 * count, count as f64, equation_bits + power_bits)
    }
}

#[derive(Clone, Copy, PartialEq)]
enum End {
    First,
    Last,
}

/// The highest order and degree that are of interest.
type Bounds = (usize, usize);

impl Solver<'_> {
    /// The operator of least order, and then of least degree, that annihilates the `terms` a(`offset`),
    /// a(`offset` + 1), … or their series Σ a(n)·tⁿ, as far as they show it. `gcrd-guess` builds on this.
    ///
    /// Its degree is at most `degree`. The search ends once all within both bounds is excluded, but a
    /// result may have a higher `order`.
    pub fn annihilator(
        &self,
        terms: &[Rational],
        offset: i64,
        order: Option<usize>,
        degree: Option<usize>,
    ) -> Result<Annihilation, Error> {
        limits::check_terms(terms.len(), offset)?;
        let bounds = (order.unwrap_or(usize::MAX), degree.unwrap_or(usize::MAX));
        let sequence = Sequence { terms, offset };
        let most_fields = sequence.minors().most_unlucky_fields().saturating_add(1);
        for field in fields().take(most_fields) {
            match self.annihilation(&field, sequence, bounds) {
                Ok(found) => return Ok(found),
                Err(Stop::Failed(error)) => return Err(error),
                Err(Stop::Unlucky) => {}
            }
        }
        Err(limits::out_of_fields(most_fields))
    }

    fn annihilation(
        &self,
        field: &Field,
        all: Sequence<'_>,
        bounds: Bounds,
    ) -> Result<Annihilation, Stop> {
        let mut search = Search::new(self, field, all, bounds.1)?;
        let (mut annihilator, is_exhaustive) = self.scan(&mut search, field, (all, all), bounds)?;
        let excluded = std::mem::take(&mut search.excluded);
        // A wrong term hides the equation, unless the terms before or after it show that by themselves.
        if annihilator.is_none() {
            annihilator = self.of_run(field, all, search.broken_run, End::First, bounds)?;
        }
        if annihilator.is_none() && self.algebra == Algebra::Shift {
            let (mut search, clock) =
                (search.reversed(), Clock::default().portion(MOST_WORK / 10.0));
            for attempt in schedule::coarse(all.terms.len())
                .into_iter()
                .filter(|attempt| attempt.serves(bounds.0))
            {
                clock.spend(attempt.work() as f64);
                if !clock.is_spent() {
                    search.least(attempt)?;
                }
            }
            annihilator = self.of_run(field, all, search.broken_run, End::Last, bounds)?;
        }
        Ok(Annihilation { annihilator, excluded, is_exhaustive })
    }

    /// The equation that a `run` of the terms at one `end` shows, before it breaks.
    fn of_run(
        &self,
        field: &Field,
        all: Sequence<'_>,
        run: BrokenRun,
        end: End,
        bounds: Bounds,
    ) -> Result<Option<Annihilator>, Stop> {
        if run.steps < LEAST_SPARE {
            return Ok(None);
        }
        let skipped = if end == End::First { 0 } else { all.terms.len() - run.terms };
        let part = Sequence {
            terms: &all.terms[skipped..][..run.terms],
            offset: all.offset + skipped as i64,
        };
        let mut search = Search::new(self, field, part, bounds.1)?;
        Ok(self.scan(&mut search, field, (part, all), bounds)?.0)
    }

    /// The first equation of the terms in `part` that `all` later ones confirm, or else the one that holds
    /// longest; and whether the work sufficed.
    fn scan(
        &self,
        search: &mut Search<'_>,
        field: &Field,
        (part, all): (Sequence<'_>, Sequence<'_>),
        (most_order, most_degree): Bounds,
    ) -> Result<(Option<Annihilator>, bool), Stop> {
        let coarse = schedule::coarse(part.terms.len());
        let corners = schedule::corners(part.terms.len()).filter(|corner| !coarse.contains(corner));
        let mut attempts =
            coarse.iter().copied().chain(corners).filter(|attempt| attempt.serves(most_order));
        let (mut longest, mut refuted, clock) = (None, 0, Clock::default().portion(MOST_WORK));
        // An equation that only this field has may hide the true one.
        let checked = |found: Found| {
            self.lifted(field, (part, all), most_degree, &found)?.ok_or(Stop::Unlucky)
        };
        while !search.excluded.iter().any(|shape| shape.0 >= most_order && shape.1 >= most_degree)
            && let Some(attempt) = attempts.find(|attempt| attempt.count > refuted)
        {
            clock.spend(attempt.work() as f64);
            if clock.is_spent() {
                return Ok((longest, false));
            }
            let mut least = search.least(attempt)?.map(checked).transpose()?;
            // Each failure takes a linear factor to mend.
            if least
                .as_ref()
                .is_some_and(|found| found.operator.degree() + found.failures.len() > most_degree)
            {
                least = search.lowest(attempt)?.map(checked).transpose()?;
            }
            let Some(least) = least.filter(|found| found.spare >= LEAST_SPARE) else { continue };
            let mut positions = least.failures.iter().map(|index| index - part.offset);
            match positions.find(|&position| position >= attempt.count as i64) {
                Some(position) => refuted = position as usize,
                None => return Ok((Some(least), true)),
            }
            longest = Some(least);
        }
        Ok((longest, true))
    }

    /// The equation of `part` that was `found` in the `first` field, in integers and applied to `all` terms;
    /// `None` if it was an accident of that field.
    fn lifted(
        &self,
        first: &Field,
        (part, all): (Sequence<'_>, Sequence<'_>),
        most_degree: usize,
        found: &Found,
    ) -> Result<Option<Annihilator>, Error> {
        let image = |solver: &Solver<'_>, field: &Field| {
            let operator = match field.primes == first.primes {
                true => Ok(Some(found.operator.clone())),
                false => Search::new(solver, field, part, most_degree)
                    .and_then(|mut search| search.follow(&found.plan)),
            };
            match operator {
                Ok(Some(operator)) => Ok(image_of(field, &operator)),
                Ok(None) => Ok(Some(Image { vectors: Vec::new(), shared: 0 })),
                Err(Stop::Unlucky) => Ok(None),
                Err(Stop::Failed(error)) => Err(error),
            }
        };
        let needed = (part.offset - all.offset) as usize + found.needed;
        self.lift(part.minors(), image, |Candidate { mut vectors, bits, modulus }| {
            let Some(operator) = vectors.pop().map(Rows::new) else { return Ok(Some(None)) };
            if 2 * operator.norm_bits() + MARGIN_BITS > bits {
                return Ok(None);
            }
            let operator = match found.plan {
                Plan::Divisor(_) => self.without_shift(operator)?,
                Plan::Lowest(_) => operator,
            };
            Ok(self.check(operator, all, needed, &modulus)?.map(Some))
        })
    }
}

/// An unlucky prime shows more equations, and so a lower order.
fn image_of(field: &Field, operator: &Table) -> Option<Image> {
    let vector = Vector::of_columns(field, operator, operator.width)?;
    Some(Image { vectors: vec![vector], shared: usize::MAX - operator.width })
}
