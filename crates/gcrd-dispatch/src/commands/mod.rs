//! The table of commands. Each file holds one: its entry, its forms, its text and its JSON.

mod adjoint;
mod bezout;
mod computed;
mod convert;
mod divide;
mod factor;
pub(crate) mod find;
mod fit;
mod gcd;
mod gcld;
mod guess;
mod lclm;
mod primitive;
mod product;
mod profile;
mod show;
mod solutions;

use crate::command::Command;

impl Command {
    /// Every command.
    pub const ALL: &[Self] = &[
        find::FIND,
        factor::FACTOR,
        guess::GUESS,
        fit::FIT,
        show::SHOW,
        profile::PROFILE,
        solutions::SOLUTIONS,
        product::PRODUCT,
        adjoint::ADJOINT,
        convert::CONVERT,
        divide::DIVIDE,
        lclm::LCLM,
        gcld::GCLD,
        bezout::BEZOUT,
        primitive::PRIMITIVE,
        gcd::GCD,
    ];

    /// The command of this name.
    pub fn named(name: &str) -> Option<&'static Self> {
        Self::ALL.iter().find(|command| command.name == name)
    }
}
