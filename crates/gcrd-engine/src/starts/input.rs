//! The input of lowest order as the divisor of the others, first without denominators, and then with
//! those that this needs. It costs nothing of its own.
//!
//! If the GCRD has the order of an input f, then f = c·h for a rational function c. So f itself is a divisor, up to
//! content.

use std::rc::Rc;

use super::{Start, Strategy};

pub(crate) const INPUT: Strategy = Strategy {
    name: "input",
    begin: || {
        let mut kinds = [false, true].into_iter();
        Box::new(move |context| {
            let balanced = context.balanced;
            let shapes =
                balanced.operands.iter().map(|operand| operand.shape).zip(&balanced.values);
            let (shape, lowest) = shapes
                .filter(|(shape, _)| shape.order == context.order)
                .min_by_key(|(shape, _)| shape.degree)?;
            let multiples = kinds.next()?.then(|| Rc::new(balanced.values.clone()));
            Some(Start { multiples, ..Start::guess(lowest.clone(), shape) })
        })
    },
};
