//! A seeded random divisor of each degree, for noise so high that the null spaces say nothing.

use gcrd_ore::Operator;
use gcrd_sylvester::Shape;

use super::{Start, Strategy};

pub(crate) const RANDOM: Strategy = Strategy {
    name: "random",
    begin: || {
        let mut degrees = 0..;
        Box::new(move |context| {
            let degree = degrees.next().filter(|&degree| degree <= context.frame.least_degree())?;
            let divisor =
                Operator::from_fn(context.order, degree, |_, _| context.leads.random.f64() - 0.5);
            Some(Start::guess(divisor, Shape { order: context.order, degree }))
        })
    },
};
