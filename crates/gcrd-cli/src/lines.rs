//! The lines of a problem file, in bounded memory, whatever the encoding and the line ends.

use std::io::{self, BufRead, BufReader, Cursor, Read};

use encoding_rs::{UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;
use gcrd::notation::MOST_INPUT_BYTES;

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
        Ok(Self { reader, number: usize::from(is_array), after_return: false, is_array })
    }

    /// The next non-blank lines; none at the end. It does not wait for more once it has one.
    pub(crate) fn next_run(&mut self) -> io::Result<Vec<Line>> {
        let (mut run, mut bytes) = (Vec::new(), 0);
        while run.is_empty()
            || bytes < RUN_BYTES
                && self.reader.buffer().get(1..).is_some_and(|rest| rest.contains(&b'\n'))
        {
            let next = if self.is_array {
                self.next_item()?
            } else {
                self.next_line()?.map(|line| (self.number, line))
            };
            let Some((number, line)) = next else { break };
            if !line.trim_ascii().is_empty() {
                bytes += line.len();
                run.push((number, line));
            }
        }
        Ok(run)
    }

    /// The next item of the array, and the line on which it begins.
    fn next_item(&mut self) -> io::Result<Option<Line>> {
        let (mut item, mut first_line) = (Vec::new(), self.number);
        let (mut depth, mut in_string, mut is_escaped) = (0_usize, false, false);
        for byte in self.reader.by_ref().bytes() {
            let byte = byte?;
            self.number += usize::from(byte == b'\r' || byte == b'\n' && !self.after_return);
            self.after_return = byte == b'\r';
            let separates =
                depth == 0 && !in_string && (b"[],".contains(&byte) || byte.is_ascii_whitespace());
            match byte {
                _ if separates && item.is_empty() => {
                    first_line = self.number;
                    continue;
                }
                _ if separates => break,
                b'"' if !is_escaped => in_string = !in_string,
                b'{' | b'[' if !in_string => depth += 1,
                b'}' | b']' if !in_string => depth = depth.saturating_sub(1),
                _ => {}
            }
            is_escaped = in_string && byte == b'\\' && !is_escaped;
            item.extend(Some(byte).filter(|_| item.len() <= MOST_INPUT_BYTES));
        }
        Ok(Some((first_line, item)).filter(|item| !item.1.is_empty()))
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
            line.extend_from_slice(&buffer[..length.min(MOST_INPUT_BYTES + 1 - line.len())]);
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
