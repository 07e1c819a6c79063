//! The values of a [view](super::view), in doubles or in fractions.

use std::borrow::Cow;

use gcrd_ore::{ComplexOperator, Operator, Polynomial};
use gcrd_solve::{Cofactor, Norm, Root, Statistics, Status, exact};
use serde_json::Value;

pub(crate) use super::numbers::Numbers;
use super::view::View;

/// One named value of a result.
pub(crate) enum Item<'a> {
    /// A value that is the same in every arithmetic.
    Json(Value),
    Status(Status),
    Norm(Norm),
    One(Entry<'a>),
    List(Vec<Entry<'a>>),
    /// The statistics of a factor, the factor as an operator, and what that stands for.
    Statistics(&'a Statistics, &'a Operator, Role),
    /// The roots of an answer's factor, which are computed only if they are shown.
    Roots(Box<dyn Fn() -> Option<Vec<Root>> + 'a>),
    /// Rows of plain numbers, which may be too many to copy unless they are shown.
    Table(&'a [Vec<f64>]),
    /// A result that this one builds on.
    Result(Box<View<'a>>),
}

/// An item under its name in JSON.
pub(crate) type Named<'a> = (&'a str, Item<'a>);

/// An operator, perhaps over a polynomial.
#[derive(Clone)]
pub(crate) struct Entry<'a> {
    pub(crate) numerator: Numbers<'a>,
    pub(crate) denominator: Option<Numbers<'a>>,
    pub(crate) role: Role,
}

/// What the numerator of an [`Entry`] stands for. JSON has rows, one list or one number for these.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Role {
    Operator,
    Polynomial,
    Number,
}

impl Item<'_> {
    /// The item with its operators in this `role`.
    pub(crate) fn in_role(mut self, role: Role) -> Self {
        match &mut self {
            Self::One(entry) => entry.role = role,
            Self::List(entries) => entries.iter_mut().for_each(|entry| entry.role = role),
            _ => {}
        }
        self
    }

    /// The operators that the item holds.
    pub(crate) fn entries(&self) -> &[Entry<'_>] {
        match self {
            Self::One(entry) => std::slice::from_ref(entry),
            Self::List(entries) => entries,
            _ => &[],
        }
    }
}

/// A part of a result that a view can borrow.
pub(crate) trait AsItem {
    fn item(&self) -> Item<'_>;
}

/// An operator or a cofactor, in doubles or in fractions.
pub(crate) trait AsEntry {
    fn entry(&self) -> Entry<'_>;
}

impl<'a> From<Numbers<'a>> for Entry<'a> {
    fn from(numerator: Numbers<'a>) -> Self {
        Self { numerator, denominator: None, role: Role::Operator }
    }
}

/// Implements a trait of one method for each type, as the expression after its arrow.
macro_rules! implement {
    ($trait:ident::$method:ident -> $output:ty; $($type:ty: $value:ident => $body:expr;)*) => {
        $(impl $trait for $type {
            fn $method(&self) -> $output {
                let $value = self;
                $body
            }
        })*
    };
}
pub(crate) use implement;

implement! {
    AsEntry::entry -> Entry<'_>;
    Operator: operator => Numbers::Doubles(Cow::Borrowed(operator)).into();
    exact::Operator: operator => Numbers::Fractions(Cow::Borrowed(operator)).into();
    Polynomial: polynomial => {
        Entry { role: Role::Polynomial, ..Numbers::Doubles(Cow::Owned(polynomial.into())).into() }
    };
    ComplexOperator: operator => Numbers::ComplexDoubles(Cow::Borrowed(operator)).into();
    exact::ComplexOperator: operator => Numbers::ComplexFractions(Cow::Borrowed(operator)).into();
}

impl<T: AsEntry, P: AsEntry> AsEntry for Cofactor<T, P> {
    fn entry(&self) -> Entry<'_> {
        self.numerator.entry().over(self.denominator.entry())
    }
}

impl<T: AsEntry> AsEntry for exact::Cofactor<T> {
    fn entry(&self) -> Entry<'_> {
        self.numerator.entry().over(self.denominator.entry())
    }
}

impl<'a> Entry<'a> {
    pub(crate) fn over(self, denominator: Self) -> Self {
        Self { denominator: Some(denominator.numerator), ..self }
    }
}

implement! {
    AsItem::item -> Item<'_>;
    f64: number => Item::Json((*number).into());
    usize: count => Item::Json((*count).into());
    Norm: norm => Item::Norm(*norm);
}

impl<T: AsEntry> AsItem for T {
    fn item(&self) -> Item<'_> {
        Item::One(self.entry())
    }
}

impl<T: AsEntry> AsItem for [T] {
    fn item(&self) -> Item<'_> {
        Item::List(self.iter().map(T::entry).collect())
    }
}

impl<T: AsItem> AsItem for Option<T> {
    fn item(&self) -> Item<'_> {
        self.as_ref().map_or(Item::Json(Value::Null), T::item)
    }
}
