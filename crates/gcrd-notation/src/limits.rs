//! The stated limits on text, each checked before the memory or time is spent.

use crate::Error;
use crate::ErrorKind::Limit;

/// The longest text of operators that is read, in bytes.
pub const MOST_INPUT_BYTES: usize = 4 << 20;

/// The longest list of terms that is read, in bytes.
pub const MOST_TERM_BYTES: usize = 32 << 20;

/// The longest table of samples that is read, in bytes.
pub const MOST_SAMPLE_BYTES: usize = 128 << 20;

/// The most numbers in one text: its terms together with their indices.
pub(crate) const MOST_NUMBERS: usize = 200_000;

pub(crate) const MOST_NESTING: usize = 200;

/// The highest order, and the highest degree.
pub(crate) const MOST_POWER: u32 = gcrd_limits::MOST_POWER as u32;

/// The most digits of a number as written, and about the most of one as computed.
pub(crate) const MOST_NUMBER_DIGITS: usize = 50_000;

/// The most digits in all terms of a sequence together, with the zeros that exponents stand for.
pub(crate) const MOST_TERM_DIGITS: usize = 40_000_000;

/// The most significant digits of the data; square roots and π are computed to suit them.
pub(crate) const MOST_SIGNIFICANT_DIGITS: u32 = 300;

/// The most coefficients in all operators of a document together, zeros included.
pub(crate) const MOST_COEFFICIENTS: usize = 10_000_000;

/// Exact arithmetic may take this many small multiplications, plus some for each byte of text.
const BASE_WORK: u64 = 3_000_000;
const WORK_PER_BYTE: u64 = 4;

/// Denominators make a text of moderate length expand, so its first bytes allow more.
const FIRST_BYTES: u64 = 128 << 10;
const WORK_PER_FIRST_BYTE: u64 = 200;

pub(crate) fn work_for(bytes: u64) -> u64 {
    BASE_WORK + WORK_PER_BYTE * bytes + WORK_PER_FIRST_BYTE * bytes.min(FIRST_BYTES)
}

pub(crate) fn check_length(text: &str, most_bytes: usize) -> Result<(), Error> {
    if text.len() > most_bytes {
        let cause = format!("the text is longer than the limit of {} MiB", most_bytes >> 20);
        return Err(Limit.at(0, cause).locate(""));
    }
    Ok(())
}
