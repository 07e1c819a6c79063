//! Differential operators and recurrences as people write them, and back.
//!
//! One grammar reads the notations of Sage, SymPy, Maple, Mathematica and LaTeX, homogeneous
//! equations, and JSON rows. Products are operator products, so `D*t` is `t*D + 1`. Arithmetic is
//! exact, and each coefficient is rounded once, at the end.
//!
//! ```
//! use gcrd_notation::{Notation, Writer, parse};
//!
//! let airy = parse("y''[x] == x y[x]")?;
//! assert_eq!(airy, parse(r"\partial^{2} - t")?);
//! assert_eq!(Writer::new(Notation::Sage).with_variable("z").operator(&airy), "Dz^2 - z");
//! # Ok::<(), gcrd_notation::Error>(())
//! ```
//!
//! A [`Document`] takes a text through the stages `lex`, `surroundings`, `split`, `resolve`, `grammar` and `evaluate`.
//! They share `token`, `gaussian` and `words`, and none imports a later one. An expanded operator, as programs print
//! it, takes a shorter way in `reader`. A [`TermList`] reads plain numbers, and a [`SampleTable`] columns of them.

mod document;
mod encoding;
mod error;
mod evaluate;
mod gaussian;
mod grammar;
mod lex;
mod limits;
mod reader;
mod resolve;
mod split;
mod surroundings;
mod table;
mod terms;
mod token;
mod words;
mod write;

pub use document::{Document, parse, parse_complex, parse_recurrence};
pub use encoding::decode;
pub use error::{Error, ErrorKind};
pub use limits::{MOST_INPUT_BYTES, MOST_SAMPLE_BYTES, MOST_TERM_BYTES};
pub use table::SampleTable;
pub use terms::{Rounding, TermList};
pub use write::{Notation, Writer};
