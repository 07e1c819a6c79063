//! Results whose tables of coefficients become recurrences.

use gcrd_ore::{Operator, Recurrence};

use crate::{Answer, Cofactor};

/// A result whose tables of coefficients can be read as recurrences.
pub trait Retyped {
    /// The result with recurrences in place of operators.
    type Output;

    /// Changes the type, and no number.
    fn retyped(self) -> Self::Output;
}

impl Retyped for Operator {
    type Output = Recurrence;

    fn retyped(self) -> Recurrence {
        Recurrence::from_table(self)
    }
}

impl<T: Retyped> Retyped for Vec<T> {
    type Output = Vec<T::Output>;

    fn retyped(self) -> Self::Output {
        self.into_iter().map(T::retyped).collect()
    }
}

impl<T: Retyped> Retyped for Option<T> {
    type Output = Option<T::Output>;

    fn retyped(self) -> Self::Output {
        self.map(T::retyped)
    }
}

impl<T: Retyped> Retyped for [T; 2] {
    type Output = [T::Output; 2];

    fn retyped(self) -> Self::Output {
        self.map(T::retyped)
    }
}

impl Retyped for Answer {
    type Output = Answer<Recurrence>;

    fn retyped(self) -> Self::Output {
        self.converted(Recurrence::from_table, std::convert::identity)
    }
}

/// For each result, the fields that hold operators, and then the others.
#[macro_export]
macro_rules! retyped_results {
    ($($name:ident: $($operator:ident)* | $($other:ident)*;)*) => {
        $(impl Retyped for $name {
            type Output = $name<Recurrence>;

            fn retyped(self) -> Self::Output {
                $name { $($operator: self.$operator.retyped(),)* $($other: self.$other,)* }
            }
        })*
    };
}

retyped_results! {
    Cofactor: numerator | denominator;
}
