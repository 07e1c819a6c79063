//! The loop over primes: it gathers the luckiest images until they give integers that pass a proof.
//!
//! Integers are tried at counts of primes that grow geometrically, so that failed attempts cost no more
//! than a few times the last.

use std::cmp::Reverse;

use dashu_int::UBig;

use super::bound::Minors;
use super::reconstruction::{Reconstruction, Vector};
use crate::integer::Poly;
use crate::kernel::field::Field;
use crate::kernel::primes::fields;
use crate::{Error, Solver, limits};

/// Each round adds at least the number of fields so far, divided by this.
const FIELDS_PER_NEW_ONE: usize = 8;

/// An image costs at least this many products of residues for each residue that it holds.
const WORK_PER_RESIDUE: usize = 100;

/// Once this many images in a row are less lucky than those kept, the kept ones were the accident.
pub(super) const MOST_DISCARDS: usize = 8;

/// A result in one field.
pub(crate) struct Image {
    pub(crate) vectors: Vec<Vector>,
    /// The order or the degree of a common factor, which an unlucky prime can only raise.
    pub(crate) shared: usize,
}

impl Image {
    /// A key by which luckier images are greater. An unlucky prime may also lower the degree of a last polynomial.
    fn luck(&self) -> (Reverse<usize>, Vec<usize>) {
        (Reverse(self.shared), self.vectors.iter().map(Vector::last_length).collect())
    }

    fn size(&self) -> usize {
        self.vectors.iter().map(Vector::size).sum()
    }
}

/// Integer polynomials that are proportional to the images.
pub(crate) struct Candidate {
    /// The vectors. In each, the integers share no factor, and the highest of the last polynomial is positive.
    pub(crate) vectors: Vec<Vec<Poly>>,
    /// The product of the primes.
    pub(crate) modulus: UBig,
    /// The modulus exceeds 2 to this power.
    pub(crate) bits: usize,
}

impl Solver<'_> {
    /// What `verify` makes of the first candidate that it accepts. `image` gives `None` for an unlucky
    /// field. The result must be a vector of these `minors`, up to a factor.
    pub(crate) fn lift<T>(
        &self,
        minors: Minors,
        image: impl Fn(&Solver<'_>, &Field) -> Result<Option<Image>, Error> + Sync,
        verify: impl Fn(Candidate) -> Result<Option<T>, Error>,
    ) -> Result<T, Error> {
        let (mut unused, mut discards) = (fields().take(minors.most_fields()), 0);
        let (mut used, mut images): (Vec<Field>, Vec<Image>) = (Vec::new(), Vec::new());
        loop {
            self.proceed()?;
            let work = WORK_PER_RESIDUE * images.first().map_or(0, Image::size);
            let least = 1 + used.len() / FIELDS_PER_NEW_ONE;
            // While there are few fields, more than one at a time only pays if each is worth a thread.
            let count =
                least.next_multiple_of(self.threads_for(work * least).min(used.len().max(1)));
            let round: Vec<Field> = unused.by_ref().take(count).collect();
            if round.is_empty() {
                return Err(limits::out_of_fields(minors.most_fields()));
            }
            let found = self.map(&round, work * count, &image)?;
            for (field, new) in round.into_iter().zip(found) {
                let Some(new) = new else { continue };
                let luck = images.first().map(Image::luck);
                if Some(new.luck()) < luck && discards < MOST_DISCARDS {
                    discards += 1;
                    continue;
                }
                if Some(new.luck()) != luck {
                    (used, images) = (Vec::new(), Vec::new());
                }
                discards = 0;
                used.push(field);
                images.push(new);
            }
            if let Some(candidate) = self.candidate(&used, &images)?
                && let Some(found) = verify(candidate)?
            {
                return Ok(found);
            }
        }
    }

    fn candidate(&self, fields: &[Field], images: &[Image]) -> Result<Option<Candidate>, Error> {
        let Some(first) = images.first() else { return Ok(None) };
        let reconstruction = Reconstruction::new(fields);
        let in_all_fields =
            |index| -> Vec<&Vector> { images.iter().map(|image| &image.vectors[index]).collect() };
        let all: Vec<Vec<&Vector>> = (0..first.vectors.len()).map(in_all_fields).collect();
        let tops = all.iter().map(|vectors| reconstruction.likely_top(vectors));
        let Some(tops) = tops.collect::<Option<Vec<_>>>() else { return Ok(None) };
        let integers =
            all.iter().zip(tops).map(|(vectors, top)| reconstruction.integers(self, vectors, top));
        let vectors: Option<Vec<Vec<Poly>>> = integers.collect::<Result<_, Error>>()?;
        let (modulus, bits) = (reconstruction.modulus().clone(), reconstruction.bits());
        Ok(vectors.map(|vectors| Candidate { vectors, modulus, bits }))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::kernel::lanes::Residue;

    #[test]
    fn images_that_never_agree_end_in_an_error() {
        let minors = Minors::of_row(&[Poly::new(vec![3.into(), 1.into()])]);
        let noise = |_: &Solver<'_>, field: &Field| {
            let vector = Vector::new(field, vec![vec![field.random(0)(), Residue::ONE]]);
            Ok(vector.map(|vector| Image { vectors: vec![vector], shared: 0 }))
        };
        let rejected = |_| Ok(None::<()>);
        assert_eq!(Solver::new().lift(minors, noise, rejected), Err(Error::Unverified));
        assert_eq!(Solver::new().lift(minors, |_, _| Ok(None), rejected), Err(Error::Unverified));
    }
}
