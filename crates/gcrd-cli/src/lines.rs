//! The problems of a file, each a line or an item of an array. They are read in bounded memory, whatever the encoding
//! and the line ends.

use std::io::{self, BufRead, BufReader, Cursor, Read};

use encoding_rs::{UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;
use gcrd::notation::MOST_SAMPLE_BYTES;

use crate::array;

/// Lines are handed out in runs of about this many bytes: enough to make the cost of passing them
/// between threads small, and few enough to spread hard problems over the threads.
const RUN_BYTES: usize = 8 << 10;

/// A line's number, from 1, and its bytes. A line past the limit is cut just after it.
pub(crate) type Line = (usize, Vec<u8>);

pub(crate) struct Lines {
    reader: BufReader<Box<dyn Read + Send>>,
    number: usize,
    after_return: bool,
    /// Whether the problems are the items of one JSON array. The first bytes decide.
    is_array: bool,
}

impl Lines {
    pub(crate) fn new(mut source: Box<dyn Read + Send>) -> io::Result<Self> {
        let mut start = Vec::new();
        source.by_ref().take(2).read_to_end(&mut start)?;
        let without_mark = match start[..] {
            [0, _] => Some(UTF_16BE),
            [_, 0] => Some(UTF_16LE),
            _ => None,
        };
        let decoder = DecodeReaderBytesBuilder::new()
            .encoding(without_mark)
            .utf8_passthru(true)
            .strip_bom(true)
            .build(Cursor::new(start).chain(source));
        let mut reader: BufReader<Box<dyn Read + Send>> =
            BufReader::with_capacity(8 * RUN_BYTES, Box::new(decoder));
        // Look past white space and one bracket, and put all of it back.
        let mut seen = Vec::new();
        for byte in reader.by_ref().bytes().take(RUN_BYTES) {
            seen.push(byte?);
            if !matches!(seen.trim_ascii(), [] | b"[") {
                break;
            }
        }
        let is_array = matches!(seen.trim_ascii(), [b'[', .., b'{']);
        let reader =
            BufReader::with_capacity(8 * RUN_BYTES, Box::new(Cursor::new(seen).chain(reader)) as _);
        Ok(Self { reader, number: 0, after_return: false, is_array })
    }

    /// Hands the problems to `take` in runs, until that returns `false`.
    pub(crate) fn for_each_run(
        mut self,
        mut take: impl FnMut(Vec<Line>) -> bool,
    ) -> io::Result<()> {
        if !self.is_array {
            loop {
                let run = self.next_run()?;
                if run.is_empty() || !take(run) {
                    return Ok(());
                }
            }
        }
        let (mut run, mut bytes) = (Vec::new(), 0);
        let read = array::for_each_item(self.reader, |number, item| {
            bytes += item.len();
            run.push((number, item));
            if bytes < RUN_BYTES {
                return true;
            }
            bytes = 0;
            take(std::mem::take(&mut run))
        });
        // The items before a fault keep their results.
        take(run);
        read
    }

    /// The next non-blank lines; none at the end. It does not wait for more once it has one.
    fn next_run(&mut self) -> io::Result<Vec<Line>> {
        let (mut run, mut bytes) = (Vec::new(), 0);
        while run.is_empty()
            || bytes < RUN_BYTES
                && self.reader.buffer().get(1..).is_some_and(|rest| rest.contains(&b'\n'))
        {
            let Some(line) = self.next_line()? else { break };
            if !line.trim_ascii().is_empty() {
                bytes += line.len();
                run.push((self.number, line));
            }
        }
        Ok(run)
    }

    fn next_line(&mut self) -> io::Result<Option<Vec<u8>>> {
        let mut line = Vec::new();
        self.number += 1;
        loop {
            let buffer = self.reader.fill_buf()?;
            if std::mem::take(&mut self.after_return) && buffer.starts_with(b"\n") {
                self.reader.consume(1);
                continue;
            }
            let end = buffer.iter().position(|byte| matches!(byte, b'\n' | b'\r'));
            let length = end.unwrap_or(buffer.len());
            line.extend_from_slice(&buffer[..length.min(MOST_SAMPLE_BYTES + 1 - line.len())]);
            if buffer.is_empty() {
                return Ok(Some(line).filter(|line| !line.is_empty()));
            }
            self.after_return = buffer.get(length) == Some(&b'\r');
            self.reader.consume(length + usize::from(end.is_some()));
            if end.is_some() {
                return Ok(Some(line));
            }
        }
    }
}
