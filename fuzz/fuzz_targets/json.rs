#![no_main]

use gcrd::json::{Problem, id_of};

libfuzzer_sys::fuzz_target!(|line: &str| {
    match Problem::from_line(line, 1) {
        Ok(problem) => assert!(problem.operators.iter().all(gcrd::Operator::is_finite)),
        Err(error) => assert!(!error.to_string().is_empty()),
    }
    assert!(id_of(line).is_none_or(|id| line.contains(&id)));
});
