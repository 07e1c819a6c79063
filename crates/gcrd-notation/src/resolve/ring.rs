//! Whether the operators of a document are differential or recurrences.

use gcrd_ore::Algebra;

use super::names::Names;
use super::shifts;
use crate::ErrorKind::OutsideDomain;
use crate::error::{Fault, quoted};
use crate::token::{Kind, Token};

/// Which ring a document is in.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Ring {
    #[default]
    Differential,
    Shift,
    /// The texts decide the ring. This holds the one that they have chosen so far.
    Open(Option<Algebra>),
}

impl Ring {
    pub(crate) fn new(algebra: Option<Algebra>) -> Self {
        match algebra {
            Some(Algebra::Shift) => Self::Shift,
            Some(_) => Self::Differential,
            None => Self::Open(None),
        }
    }

    pub(crate) fn algebra(self) -> Algebra {
        match self {
            Self::Shift => Algebra::Shift,
            Self::Open(Some(algebra)) => algebra,
            Self::Differential | Self::Open(None) => Algebra::Differential,
        }
    }

    /// The tokens with their meanings, in the ring that they and the operators before them call for.
    /// Also gives the number of steps by which backward shifts were moved up.
    pub(crate) fn resolve<'a>(
        &mut self,
        names: &mut Names,
        tokens: &[Token<'a>],
    ) -> Result<(Vec<Token<'a>>, u32), Fault> {
        let start = tokens.first().map_or(0, |token| token.at);
        let is_recurrence = match *self {
            Self::Shift | Self::Open(Some(Algebra::Shift)) => true,
            Self::Open(_) => shifts::is_recurrence(tokens, names.variable.as_deref()),
            Self::Differential => shifts::is_equation(tokens),
        };
        if !is_recurrence {
            let resolved = names.resolve(tokens)?;
            let has_derivative = resolved
                .iter()
                .any(|token| matches!(token.kind, Kind::Derivation | Kind::Theta | Kind::Unknown));
            if has_derivative && *self == Self::Open(None) {
                *self = Self::Open(Some(Algebra::Differential));
            }
            return Ok((resolved, 0));
        }
        if *self != Self::Shift {
            shifts::refuse_products(tokens)?;
        }
        match *self {
            Self::Open(None) => *self = Self::Open(Some(Algebra::Shift)),
            _ if self.algebra() == Algebra::Shift => {}
            _ => {
                return Err(OutsideDomain
                    .at(start, "this is a recurrence, where a differential operator is due"));
            }
        }
        shifts::resolve(tokens, names, *self == Self::Shift)
    }

    /// A note where the variable could have been meant as a shift.
    pub(crate) fn doubt(self, names: &Names) -> Option<String> {
        let name = names.variable.as_deref().filter(|_| !names.is_confirmed)?;
        let index = name.strip_prefix('S')?.trim_start_matches('_');
        let reading = "was read as the variable, since a shift cannot be mixed with a derivative";
        let is_doubtful = matches!(self, Self::Open(_)) && index.chars().count() == 1;
        is_doubtful.then(|| format!("has {}, which {reading}", quoted(name)))
    }
}
