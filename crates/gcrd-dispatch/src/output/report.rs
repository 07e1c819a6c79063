//! The result of one command, whatever its type.

use gcrd_fit::Equation;
use gcrd_solve::{Profile, Solutions};

use super::view::View;
use crate::Error;
use crate::task::Task;

pub(crate) type Reported = Result<Box<dyn Report>, Error>;

pub(crate) trait Report: Send {
    fn view(&self) -> View<'_>;

    /// Whether this is an exact report whose rounded fields are still to come.
    fn is_unrounded(&self) -> bool {
        false
    }

    /// The whole report, if this one [is unrounded](Self::is_unrounded).
    fn rounded(&self, _: &Task) -> Option<Reported> {
        None
    }

    /// The result of `profile`, to plot.
    fn profile(&self) -> Option<&Profile> {
        None
    }

    /// The equation of `fit`, or else the best that it rejected.
    fn fitted(&self) -> Option<&Equation> {
        None
    }

    /// The result of `solutions` as it was asked for, or else on this many `points`.
    fn solutions(&self, _: &Task, _points: Option<usize>) -> Option<Result<Solutions, Error>> {
        None
    }
}

/// Makes a result in doubles and its exact form each a [`Report`] with a JSON form, through the one function that
/// takes a [`Viewer`](super::view::Viewer) of them.
macro_rules! reports {
    ($view:ident $(<$generic:ident: $bound:path>)?: $rounded:ty, $exact:ty) => {
        reports!(@one $view $(<$generic: $bound>)?, $rounded, Viewer::<$exact, $rounded>::of_rounded);
        reports!(@one $view $(<$generic: $bound>)?, gcrd_solve::exact::Exact<$exact, $rounded>, Viewer::of_exact);
    };
    (@one $view:ident $(<$generic:ident: $bound:path>)?, $type:ty, $viewer:expr) => {
        impl$(<$generic: $bound + Send>)? crate::output::report::Report for $type {
            fn view(&self) -> View<'_> {
                $view($viewer(self))
            }
        }

        impl$(<$generic: $bound>)? crate::json::ToJson for $type {
            fn to_json(&self) -> serde_json::Value {
                $view($viewer(self)).to_json()
            }
        }
    };
}
pub(crate) use reports;
