//! Reads a file as text, whatever it was saved as.

use std::io::{self, Read};
use std::ops::Range;
use std::path::Path;

use crate::terminal::diagnostic::Diagnostic;

/// The largest file that is read. PostgreSQL's grammar has under half a megabyte.
const MAX_FILE_BYTES: u64 = 32 << 20;

/// A grammar's text, or a parser's input.
pub(crate) struct Source {
    /// The path as the user gave it.
    pub(crate) name: String,
    pub(crate) text: String,
    /// Where a byte that is not UTF-8 was taken as Latin-1, in ascending order.
    guesses: Vec<usize>,
}

pub(crate) fn is_standard_input(path: &Path) -> bool {
    path.as_os_str() == "-"
}

impl Source {
    /// Reads a grammar. Its text has no byte-order mark, and `\n` ends its lines.
    pub(crate) fn read(path: &Path) -> Result<Self, String> {
        read_with(path, Self::decode)
    }

    /// Reads a parser's input, in which line ends and a byte-order mark are for its lexer to judge.
    pub(crate) fn read_exactly(path: &Path) -> Result<Self, String> {
        read_with(path, |name, bytes| {
            let recoded = wide_to_utf8(bytes)?;
            Ok(Self::verbatim(name, recoded.as_ref().map_or(bytes, String::as_bytes)))
        })
    }

    /// Reads the input of a parser of bytes.
    pub(crate) fn read_as_bytes(path: &Path) -> Result<Self, String> {
        read_with(path, |name, bytes| Ok(Self::of_bytes(name, bytes)))
    }

    /// With a character for each byte.
    pub(crate) fn of_bytes(name: String, bytes: &[u8]) -> Self {
        Self { name, text: bytes.iter().copied().map(char::from).collect(), guesses: Vec::new() }
    }

    /// From UTF-8, with any other byte taken as Latin-1.
    pub(crate) fn verbatim(name: String, bytes: &[u8]) -> Self {
        Self::from_bytes(name, bytes, str::to_owned)
    }

    pub(crate) fn decode(name: String, bytes: &[u8]) -> Result<Self, String> {
        let recoded = wide_to_utf8(bytes)?;
        let bytes = recoded.as_ref().map_or(bytes, String::as_bytes);
        let bytes = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes);
        // DOS editors end a file with Ctrl-Z.
        let bytes = bytes.strip_suffix(b"\x1a").unwrap_or(bytes);
        if bytes.contains(&0) {
            return Err("it holds NUL bytes, so it is not text".to_owned());
        }
        // In a file that has `\n`, a lone `\r` is a character, as it is to rustc and Bison.
        let line_end = if bytes.contains(&b'\n') { "\r\n" } else { "\r" };
        Ok(Self::from_bytes(name, bytes, |valid| valid.replace(line_end, "\n")))
    }

    /// Each run of valid UTF-8 goes through `rewrite`.
    fn from_bytes(name: String, bytes: &[u8], rewrite: impl Fn(&str) -> String) -> Self {
        let mut source = Self { name, text: String::new(), guesses: Vec::new() };
        for chunk in bytes.utf8_chunks() {
            source.text += &rewrite(chunk.valid());
            for &byte in chunk.invalid() {
                source.guesses.push(source.text.len());
                source.text.push(char::from(byte));
            }
        }
        source
    }

    /// A warning at the first of these spans whose text depends on a guess at the encoding.
    pub(crate) fn encoding_warning(
        &self,
        mut spans: impl Iterator<Item = Range<usize>>,
    ) -> Option<Diagnostic> {
        let message = "this is not UTF-8, and is read as Latin-1; save the file as UTF-8";
        spans.find(|span| self.is_guessed(span)).map(|span| Diagnostic::warning(message).at(span))
    }

    fn is_guessed(&self, span: &Range<usize>) -> bool {
        let first = self.guesses.partition_point(|&offset| offset < span.start);
        self.guesses.get(first).is_some_and(|offset| span.contains(offset))
    }
}

/// `decode` is given the file's name and its bytes.
fn read_with(
    path: &Path,
    decode: impl FnOnce(String, &[u8]) -> Result<Source, String>,
) -> Result<Source, String> {
    let name = match is_standard_input(path) {
        true => "standard input".to_owned(),
        false => path.display().to_string(),
    };
    let source = match read_bytes(path) {
        Ok(bytes) if bytes.len() as u64 <= MAX_FILE_BYTES => decode(name.clone(), &bytes),
        Ok(_) => Err(format!("it is larger than {} MiB", MAX_FILE_BYTES >> 20)),
        Err(error) => Err(error.to_string()),
    };
    source.map_err(|cause| format!("cannot read {name}: {cause}"))
}

/// Stops one byte past the limit.
fn read_bytes(path: &Path) -> io::Result<Vec<u8>> {
    let reader: Box<dyn Read> = match is_standard_input(path) {
        true => Box::new(io::stdin()),
        false => Box::new(std::fs::File::open(path)?),
    };
    let mut bytes = Vec::new();
    reader.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// Decodes UTF-16 and UTF-32. With no byte-order mark, the zeros of a first ASCII character tell.
fn wide_to_utf8(bytes: &[u8]) -> Result<Option<String>, String> {
    let (width, is_big_endian) = match bytes {
        [0xff, 0xfe, 0, 0, ..] | [1..=0x7f, 0, 0, 0, ..] => (4, false),
        [0, 0, 0xfe, 0xff, ..] | [0, 0, 0, 1..=0x7f, ..] => (4, true),
        [0xff, 0xfe, ..] | [1..=0x7f, 0, ..] => (2, false),
        [0xfe, 0xff, ..] | [0, 1..=0x7f, ..] => (2, true),
        _ => return Ok(None),
    };
    let units = bytes.chunks_exact(width).map(|unit| {
        let append = |value: u32, byte: &u8| value << 8 | u32::from(*byte);
        if is_big_endian { unit.iter().fold(0, append) } else { unit.iter().rfold(0, append) }
    });
    let text: Option<String> = match width {
        2 => char::decode_utf16(units.map(|unit| unit as u16)).map(Result::ok).collect(),
        _ => units.map(char::from_u32).collect(),
    };
    match text {
        Some(text) if bytes.len().is_multiple_of(width) => Ok(Some(text)),
        _ => Err(format!("it starts as UTF-{0}, but is not valid UTF-{0}", width * 8)),
    }
}

#[cfg(test)]
mod tests {
    use super::Source;

    fn decode(bytes: &[u8]) -> Result<String, String> {
        Source::decode(String::new(), bytes).map(|source| source.text)
    }

    #[test]
    fn every_unicode_encoding_gives_the_same_text() {
        for mark in ["", "\u{feff}"] {
            let saved = format!("{mark}a é\r\n𝄞\r\n");
            let utf16 = || saved.encode_utf16();
            let utf32 = || saved.chars().map(u32::from);
            for bytes in [
                saved.as_bytes().to_vec(),
                utf16().flat_map(u16::to_le_bytes).collect(),
                utf16().flat_map(u16::to_be_bytes).collect(),
                utf32().flat_map(u32::to_le_bytes).collect(),
                utf32().flat_map(u32::to_be_bytes).collect(),
            ] {
                assert_eq!(decode(&bytes).unwrap(), "a é\n𝄞\n", "{bytes:x?}");
            }
        }
    }

    #[test]
    fn latin_1_is_read_and_remembered_as_a_guess() {
        let source = Source::decode(String::new(), b"caf\xe9 \xc3\xa9").unwrap();
        assert_eq!(source.text, "café é");
        assert!(source.is_guessed(&(0..5)));
        assert!(!source.is_guessed(&(5..8)));
    }

    #[test]
    fn a_lone_carriage_return_ends_a_line_only_where_nothing_else_does() {
        assert_eq!(decode(b"a\rb\r").unwrap(), "a\nb\n");
        assert_eq!(decode(b"a\rb\n").unwrap(), "a\rb\n");
    }

    #[test]
    fn what_is_not_text_is_refused_with_the_cause() {
        assert!(decode(b"\xff\xfea\0b").unwrap_err().contains("not valid UTF-16"));
        assert!(decode(b"\x7fELF\x02\0\0").unwrap_err().contains("NUL"));
    }
}
