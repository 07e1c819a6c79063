//! The tests of the library through its facade. They are one program, since each links OpenBLAS.

mod advice;
mod certificates;
mod classical;
mod common;
mod complex;
mod dispatch;
mod equations;
mod factoring;
mod factorizations;
mod guessing;
mod invariance;
mod long;
mod measured;
mod measured_input;
mod nearest;
mod paper;
mod pasted;
mod planted;
mod reach;
mod recurrences;
mod solutions;
mod structured;
mod toolbox;
