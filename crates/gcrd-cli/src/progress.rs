//! The sign of life of a long search. indicatif draws nothing unless standard error is a terminal.

use std::io::IsTerminal;
use std::sync::OnceLock;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};

const DELAY: Duration = Duration::from_secs(1);
const TICK: Duration = Duration::from_millis(100);

static SPINNER: OnceLock<ProgressBar> = OnceLock::new();

/// Shows a spinner once the delay has passed.
pub(crate) fn begin() {
    if !std::io::stderr().is_terminal() {
        return;
    }
    let template = "{spinner} working for {elapsed}; --timeout or Ctrl-C stops it";
    let style = ProgressStyle::with_template(template).expect("a valid template");
    let spinner = SPINNER.get_or_init(|| ProgressBar::new_spinner().with_style(style));
    std::thread::spawn(|| {
        std::thread::sleep(DELAY);
        spinner.enable_steady_tick(TICK);
    });
}

/// Clears the spinner for good, before a result or an error is printed.
pub(crate) fn end() {
    SPINNER.get().into_iter().for_each(ProgressBar::finish_and_clear);
}
