//! The functions of this crate for [`Recurrence`]s. Each is its namesake under [`Algebra::Shift`], with
//! recurrences in the place of operators in its result.
//!
//! ```
//! use gcrd_solve::{Options, Recurrence, recurrence};
//!
//! let catalan = Recurrence::from_rows(&[[-2.0, -4.0], [2.0, 1.0]]);
//! let multiples = [1.0, 2.0].map(|c| &Recurrence::from_rows(&[[c, 1.0], [1.0, 0.0]]) * &catalan);
//! let answer = recurrence::find(&multiples, &Options::new())?;
//! assert_eq!(format!("{:.3}", answer.gcrd), "n*Sn + 2.000*Sn - 4.000*n - 2.000");
//! # Ok::<(), gcrd_solve::Error>(())
//! ```

use gcrd_ore::{Algebra, Operator, Recurrence};

use crate::commands::retyped::Retyped;
use crate::{
    Answer, Bezout, Checked, Division, Error, Interval, Lclm, LeftAnswer, Options, Primitive,
    Profile, Solutions, exact,
};

type Outcome<T> = Result<T, Error>;

/// [`find`](crate::find()) for recurrences.
pub fn find(recurrences: &[Recurrence], options: &Options) -> Outcome<Answer<Recurrence>> {
    crate::find(&tables(recurrences), &shift(options)).map(Retyped::retyped)
}

/// [`profile`](crate::profile()) for recurrences.
pub fn profile(recurrences: &[Recurrence], options: &Options) -> Outcome<Profile<Recurrence>> {
    crate::profile(&tables(recurrences), &shift(options)).map(Retyped::retyped)
}

/// [`gcld`](crate::gcld()) for recurrences.
pub fn gcld(recurrences: &[Recurrence], options: &Options) -> Outcome<LeftAnswer<Recurrence>> {
    crate::gcld(&tables(recurrences), &shift(options)).map(Retyped::retyped)
}

/// [`lclm`](crate::lclm()) for recurrences.
pub fn lclm(f: &Recurrence, g: &Recurrence, options: &Options) -> Outcome<Lclm<Recurrence>> {
    crate::lclm(f.table(), g.table(), &shift(options)).map(Retyped::retyped)
}

/// [`bezout`](crate::bezout()) for recurrences.
pub fn bezout(f: &Recurrence, g: &Recurrence, options: &Options) -> Outcome<Bezout<Recurrence>> {
    crate::bezout(f.table(), g.table(), &shift(options)).map(Retyped::retyped)
}

/// [`divide`](crate::divide()) for recurrences.
pub fn divide(
    dividend: &Recurrence,
    divisor: &Recurrence,
    options: &Options,
) -> Outcome<Division<Recurrence>> {
    crate::divide(dividend.table(), divisor.table(), &shift(options)).map(Retyped::retyped)
}

/// [`primitive`](crate::primitive()) for recurrences.
pub fn primitive(recurrence: &Recurrence, options: &Options) -> Outcome<Primitive<Recurrence>> {
    crate::primitive(recurrence.table(), &shift(options)).map(Retyped::retyped)
}

/// [`product`](crate::product()) for recurrences.
pub fn product(factors: &[Recurrence]) -> Outcome<Checked<Recurrence>> {
    crate::product_with(&tables(factors), &shift(&Options::new())).map(Retyped::retyped)
}

/// The recurrence that one or more share, and a basis of its sequences: see [`solutions_within`](crate::solutions_within).
pub fn solutions(
    recurrences: &[Recurrence],
    interval: &Interval,
    options: &Options,
) -> Outcome<(Answer<Recurrence>, Solutions)> {
    let (tables, options) = (tables(recurrences), shift(options));
    let answer = crate::shared(&tables, &options)?;
    let solutions = crate::solutions_within(&tables, &answer, interval, &options)?;
    Ok((answer.retyped(), solutions))
}

/// The recurrence of the coefficients of each series that `equation` annihilates.
pub fn from_equation(equation: &Operator) -> Outcome<Recurrence> {
    converted(equation, &Options::new()).map(Recurrence::from_table)
}

/// An operator that annihilates Σ a(n)·tⁿ for every sequence that satisfies `recurrence` from n = 0 on.
pub fn to_equation(recurrence: &Recurrence) -> Outcome<Operator> {
    converted(recurrence.table(), &shift(&Options::new()))
}

fn converted(table: &Operator, options: &Options) -> Outcome<Operator> {
    let fractions = exact::Operator::from_floats(table).ok_or(Error::NotFinite(1))?;
    exact::convert(&fractions, options)?.exact.to_floats().ok_or(Error::OutOfRange)
}

fn tables(recurrences: &[Recurrence]) -> Vec<Operator> {
    recurrences.iter().map(|recurrence| recurrence.table().clone()).collect()
}

fn shift(options: &Options) -> Options {
    options.clone().with_algebra(Algebra::Shift)
}
