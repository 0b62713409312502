//! A careful hand-written parser with no lexer, as a speed-minded person writes one.

use common::Json;

pub fn parse(src: &str) -> Option<Json<'_>> {
    let mut parser = Parser { src, bytes: src.as_bytes(), at: 0 };
    let value = parser.value()?;
    parser.skip_space();
    (parser.at == src.len()).then_some(value)
}

struct Parser<'a> {
    src: &'a str,
    bytes: &'a [u8],
    at: usize,
}

impl<'a> Parser<'a> {
    #[inline(always)]
    fn peek(&self) -> u8 {
        self.bytes.get(self.at).copied().unwrap_or(0)
    }

    #[inline(always)]
    fn skip_space(&mut self) -> u8 {
        loop {
            let byte = self.peek();
            if matches!(byte, b' ' | b'\n' | b'\t' | b'\r') { self.at += 1 } else { return byte }
        }
    }

    #[inline(always)]
    fn digits(&mut self) -> Option<()> {
        let start = self.at;
        while self.peek().is_ascii_digit() {
            self.at += 1
        }
        (self.at > start).then_some(())
    }

    fn word(&mut self, word: &[u8], value: Json<'a>) -> Option<Json<'a>> {
        self.bytes[self.at..].starts_with(word).then(|| {
            self.at += word.len();
            value
        })
    }

    #[inline]
    fn string(&mut self) -> Option<&'a str> {
        let start = self.at;
        self.at += 1;
        loop {
            // Eight bytes at a time, up to a quote, a backslash or a control character.
            while let Some(chunk) =
                self.bytes.get(self.at..).and_then(|rest| rest.first_chunk::<8>())
            {
                const ONE: u64 = u64::MAX / 255;
                let word = u64::from_le_bytes(*chunk);
                let quotes = word ^ (ONE * b'"' as u64);
                let backslashes = word ^ (ONE * b'\\' as u64);
                let stops = ((word.wrapping_sub(ONE * 32) & !word)
                    | (quotes.wrapping_sub(ONE) & !quotes)
                    | (backslashes.wrapping_sub(ONE) & !backslashes))
                    & (ONE << 7);
                if stops != 0 {
                    self.at += stops.trailing_zeros() as usize / 8;
                    break;
                }
                self.at += 8;
            }
            match self.peek() {
                b'"' => {
                    self.at += 1;
                    return self.src.get(start..self.at);
                }
                b'\\' => {
                    self.at += 1;
                    match self.peek() {
                        b'"' | b'\\' | b'/' | b'b' | b'f' | b'n' | b'r' | b't' => self.at += 1,
                        b'u' if self
                            .bytes
                            .get(self.at + 1..self.at + 5)?
                            .iter()
                            .all(u8::is_ascii_hexdigit) =>
                        {
                            self.at += 5
                        }
                        _ => return None,
                    }
                }
                0..32 => return None,
                _ => self.at += 1,
            }
        }
    }

    fn value(&mut self) -> Option<Json<'a>> {
        match self.skip_space() {
            b'"' => self.string().map(Json::Str),
            b'n' => self.word(b"null", Json::Null),
            b't' => self.word(b"true", Json::Bool(true)),
            b'f' => self.word(b"false", Json::Bool(false)),
            b'[' => {
                self.at += 1;
                let mut items = Vec::new();
                if self.skip_space() != b']' {
                    loop {
                        items.push(self.value()?);
                        match self.skip_space() {
                            b',' => self.at += 1,
                            b']' => break,
                            _ => return None,
                        }
                    }
                }
                self.at += 1;
                Some(Json::Arr(items))
            }
            b'{' => {
                self.at += 1;
                let mut items = Vec::new();
                if self.skip_space() != b'}' {
                    loop {
                        if self.skip_space() != b'"' {
                            return None;
                        }
                        let key = self.string()?;
                        if self.skip_space() != b':' {
                            return None;
                        }
                        self.at += 1;
                        items.push((key, self.value()?));
                        match self.skip_space() {
                            b',' => self.at += 1,
                            b'}' => break,
                            _ => return None,
                        }
                    }
                }
                self.at += 1;
                Some(Json::Obj(items))
            }
            _ => {
                let start = self.at;
                if self.peek() == b'-' {
                    self.at += 1
                }
                if self.peek() == b'0' {
                    self.at += 1
                } else {
                    self.digits()?
                }
                if self.peek() == b'.' {
                    self.at += 1;
                    self.digits()?
                }
                if self.peek() | 32 == b'e' {
                    self.at += 1;
                    if matches!(self.peek(), b'+' | b'-') {
                        self.at += 1
                    }
                    self.digits()?
                }
                self.src.get(start..self.at).map(Json::Num)
            }
        }
    }
}
