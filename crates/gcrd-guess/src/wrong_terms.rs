//! One or two terms that explain all failures of an equation.
//!
//! A wrong term is the last of the first instance that fails. Only near the start, where no instance
//! ends in it, is it the first of the last one that fails, there or at all.

use std::collections::BTreeSet;

use dashu_base::Abs;

use crate::instances::{Instances, combined};
use crate::{Terms, WrongTerm};

const MOST_WRONG: usize = 2;

/// The fewest terms to change so that no instance fails, if they are few.
pub(crate) fn explain(instances: &Instances<'_>, failures: &[usize]) -> Option<Vec<WrongTerm>> {
    if failures.len() > MOST_WRONG * (instances.order() + 1) {
        return None;
    }
    let (given, failures) = (instances.terms, failures.iter().copied().collect());
    let mended = (1..=MOST_WRONG).find_map(|most| mend(instances, given, &failures, most))?;
    let pairs = given.values.iter().zip(mended.values).enumerate();
    let changed = pairs.filter(|(_, (old, new))| *old != new);
    let wrong = changed.map(|(position, (old, expected))| WrongTerm {
        index: given.index(position),
        given: old.clone(),
        expected,
    });
    Some(wrong.collect())
}

/// `terms` with at most `most` changes.
fn mend(
    instances: &Instances<'_>,
    terms: &Terms,
    failures: &BTreeSet<usize>,
    most: usize,
) -> Option<Terms> {
    let Some((&first, &last)) = failures.first().zip(failures.last()) else {
        return Some(terms.clone());
    };
    let most = most.checked_sub(1)?;
    let early = *failures.range(..=first + instances.order()).next_back()?;
    [(first, true), (early, false), (last, false)].into_iter().find_map(|(failure, takes_last)| {
        let mut weights = instances.weights(failure);
        let (position, weight) = weights.remove(if takes_last { weights.len() - 1 } else { 0 });
        let ((sum, error), mut changed) = (combined(terms, &weights), terms.clone());
        changed.values[position] = -sum / &weight;
        if let Some(errors) = &mut changed.errors {
            errors[position] = (error / weight).abs();
        }
        let touched =
            (position..=position + instances.order()).filter(|last| instances.all().contains(last));
        let left = failures.iter().copied().chain(touched);
        let left = left.filter(|&last| instances.fails_for(&changed, last)).collect();
        mend(instances, &changed, &left, most)
    })
}
