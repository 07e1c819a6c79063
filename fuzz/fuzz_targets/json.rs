#![no_main]

use gcrd::Notation;
use gcrd::dispatch::json::Request;
use gcrd::dispatch::run;
use gcrd::json::{Problem, id_of};

libfuzzer_sys::fuzz_target!(|line: &str| {
    match Problem::from_line(line, 1) {
        Ok(problem) => assert!(problem.operators.iter().all(gcrd::Operator::is_finite)),
        Err(error) => assert!(!error.to_string().is_empty()),
    }
    // Initial values and fractions are read only once their command runs.
    if let Ok(Request { command, operands, mut settings, .. }) = Request::from_line(line, 1)
        && ["solutions", "gcd", "guess", "fit"].contains(&command.name())
    {
        settings.timeout = Some(0.05);
        if let Ok(outcome) = run(command, operands, &settings) {
            assert!(!outcome.to_text(Notation::Text).result.is_empty());
        }
    }
    assert!(id_of(line).is_none_or(|id| line.contains(&id)));
});
