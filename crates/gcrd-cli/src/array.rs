//! The items of a JSON array, in bounded memory. serde_json finds where each ends.

use std::cell::RefCell;
use std::fmt;
use std::io::{self, BufRead, Read};

use gcrd::notation::MOST_SAMPLE_BYTES;
use serde::de::{Deserializer, IgnoredAny, SeqAccess, Visitor};

/// Hands each item, and the line on which it begins, to `take`, until that returns `false`. More
/// arrays may follow the first.
pub(crate) fn for_each_item(
    source: impl BufRead,
    mut take: impl FnMut(usize, Vec<u8>) -> bool,
) -> io::Result<()> {
    let recording = RefCell::new(Recording { line: 1, ..Recording::default() });
    let mut parser =
        serde_json::Deserializer::from_reader(Recorder { source, recording: &recording });
    let mut is_wanted = true;
    while is_wanted && parser.end().is_err() {
        let items = Items { recording: &recording, take: &mut take, is_wanted: &mut is_wanted };
        match parser.deserialize_seq(items) {
            Err(error) if is_wanted => return Err(described(error, recording.borrow().line)),
            _ => {}
        }
    }
    Ok(())
}

fn described(error: serde_json::Error, line: usize) -> io::Error {
    match error {
        _ if error.is_io() => error.into(),
        _ if error.is_eof() => {
            io::Error::other(format!("the JSON array is cut off at line {line}"))
        }
        _ => io::Error::other(format!("the JSON array is broken: {error}")),
    }
}

/// The bytes of the present item. The items stay bytes, since they may be in Windows-1252.
#[derive(Default)]
struct Recording {
    /// The item's bytes, cut just after the limit on their number.
    item: Vec<u8>,
    first_line: usize,
    line: usize,
    after_return: bool,
}

/// A reader that records what passes through it. serde_json reads one byte at a time, and none past the brace that
/// closes an object.
struct Recorder<'a, R> {
    source: R,
    recording: &'a RefCell<Recording>,
}

impl<R: Read> Read for Recorder<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.source.read(buffer)?;
        let mut recording = self.recording.borrow_mut();
        for &byte in &buffer[..count] {
            recording.line +=
                usize::from(byte == b'\r' || byte == b'\n' && !recording.after_return);
            recording.after_return = byte == b'\r';
            if recording.item.is_empty() {
                if byte == b',' || byte.is_ascii_whitespace() {
                    continue;
                }
                recording.first_line = recording.line;
            }
            if recording.item.len() <= MOST_SAMPLE_BYTES {
                recording.item.push(byte);
            }
        }
        Ok(count)
    }
}

struct Items<'a, F> {
    recording: &'a RefCell<Recording>,
    take: &'a mut F,
    is_wanted: &'a mut bool,
}

impl<'de, F: FnMut(usize, Vec<u8>) -> bool> Visitor<'de> for Items<'_, F> {
    type Value = ();

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("an array of problems")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<(), A::Error> {
        self.recording.borrow_mut().item.clear();
        while *self.is_wanted && items.next_element::<IgnoredAny>()?.is_some() {
            let mut recording = self.recording.borrow_mut();
            *self.is_wanted =
                (self.take)(recording.first_line, std::mem::take(&mut recording.item));
        }
        Ok(())
    }
}
