//! Guesses from exact terms, from rounded ones, and from those of sequences that have no equation.

mod exact;
mod rounded;
mod sequences;
mod smooth;
