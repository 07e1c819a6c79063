use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::{Error, ErrorKind};

/// Decodes UTF-8 or UTF-16, with or without a byte order mark, or else Windows-1252.
///
/// ```
/// assert_eq!(gcrd_notation::decode(b"t\xb2")?, "t²");
/// # Ok::<(), gcrd_notation::Error>(())
/// ```
pub fn decode(bytes: &[u8]) -> Result<String, Error> {
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or_else(|| (guess(bytes), 0));
    let (text, malformed) = encoding.decode_without_bom_handling(&bytes[mark..]);
    match text.find(|c| c == '\0' || malformed && c == char::REPLACEMENT_CHARACTER) {
        Some(at) => Err(ErrorKind::Encoding
            .at(at, "this is not text in UTF-8, UTF-16 or Windows-1252")
            .locate(&text)),
        None => Ok(text.into_owned()),
    }
}

fn guess(bytes: &[u8]) -> &'static Encoding {
    // Only UTF-16 has zero bytes: the high halves of ASCII characters.
    let zeros = |parity| bytes.iter().skip(parity).step_by(2).filter(|&&byte| byte == 0).count();
    match (zeros(0), zeros(1)) {
        (0, 0) if str::from_utf8(bytes).is_ok() => UTF_8,
        (0, 0) => WINDOWS_1252,
        (even, odd) if even > odd => UTF_16BE,
        _ => UTF_16LE,
    }
}
