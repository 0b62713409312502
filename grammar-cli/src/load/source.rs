//! Reads a file as text, whatever it was saved as.

use std::io::Read;
use std::ops::Range;
use std::path::Path;

/// The largest file that is read. PostgreSQL's grammar has under half a megabyte.
const MAX_FILE_BYTES: u64 = 32 << 20;

/// A file's text, with no byte-order mark and with `\n` ending its lines.
pub(crate) struct Source {
    /// The path as the user gave it.
    pub(crate) name: String,
    pub(crate) text: String,
    /// Where a byte that is not UTF-8 was taken as Latin-1, in ascending order.
    guesses: Vec<usize>,
}

impl Source {
    pub(crate) fn read(path: &Path) -> Result<Self, String> {
        read_with(path, |bytes| Self::decode(path.display().to_string(), &bytes))
    }

    /// Reads a parser's input, in which line ends and a byte-order mark are for its lexer to judge.
    pub(crate) fn read_exactly(path: &Path) -> Result<String, String> {
        read_with(path, |bytes| match wide_to_utf8(&bytes)? {
            Some(text) => Ok(text),
            None => String::from_utf8(bytes).map_err(|error| format!("it is not UTF-8: {error}")),
        })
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
        let mut source = Self { name, text: String::new(), guesses: Vec::new() };
        for chunk in bytes.utf8_chunks() {
            source.text += &chunk.valid().replace(line_end, "\n");
            for &byte in chunk.invalid() {
                source.guesses.push(source.text.len());
                source.text.push(char::from(byte));
            }
        }
        Ok(source)
    }

    /// Whether these bytes of the text depend on a guess at the encoding.
    pub(crate) fn is_guessed(&self, span: &Range<usize>) -> bool {
        let first = self.guesses.partition_point(|&offset| offset < span.start);
        self.guesses.get(first).is_some_and(|offset| span.contains(offset))
    }
}

fn read_with<T>(
    path: &Path,
    decode: impl FnOnce(Vec<u8>) -> Result<T, String>,
) -> Result<T, String> {
    let mut bytes = Vec::new();
    std::fs::File::open(path)
        .and_then(|file| file.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes))
        .map_err(|error| error.to_string())
        .and_then(|length| match length as u64 {
            0..=MAX_FILE_BYTES => decode(bytes),
            _ => Err(format!("it is larger than {} MiB", MAX_FILE_BYTES >> 20)),
        })
        .map_err(|cause| format!("cannot read {}: {cause}", path.display()))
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
