//! The width of the manual's lines, and the kinds of its blocks.

use std::fs;

use crate::pages::{self, root};

const MOST_COLUMNS: usize = 120;

#[test]
fn lines_fit_the_width() {
    for page in pages::all() {
        for (index, line) in page.text.lines().enumerate() {
            assert!(line.chars().count() <= MOST_COLUMNS, "{}:{}", page.name, index + 1);
        }
    }
}

#[test]
fn every_block_is_of_a_kind_that_some_test_runs() {
    let facade = fs::read_to_string(root().join("crates/gcrd/src/lib.rs")).unwrap();
    for page in pages::all() {
        for block in page.blocks() {
            let is_run = match block.language.as_str() {
                "console" => true,
                "python" => !page.name.starts_with("fuzz/"),
                "sh" => page.name == "README.md" || page.name.starts_with("docs/"),
                "rust" => facade.contains(&format!("include_str!(\"../../../{}\")", page.name)),
                "text" => page.name.starts_with("docs/examples/"),
                _ => false,
            };
            assert!(
                is_run,
                "{}: no test runs this `{}` block:\n{}",
                page.name, block.language, block.code
            );
        }
    }
}
