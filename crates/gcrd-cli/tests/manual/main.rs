//! Checks the manual against the program. The blocks of Rust, Python and `sh` are run elsewhere: as doctests of the
//! facade, by pytest, and by `cargo xtask test --full`.

mod console;
mod form;
mod help;
mod links;
mod pages;
mod shell;
mod table;
