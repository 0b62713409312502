//! Splits Yacc text into lexemes, stepping over C code as Bison does.

use crate::import::problem::{Problem, Span};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Name,
    Number(u32),
    Char(char),
    /// The text with its escapes decoded.
    String(String),
    /// `%token` and the like.
    Directive,
    /// `<type>`.
    Tag,
    /// `[name]`.
    Label,
    /// `{ … }`.
    Code,
    /// `%?{ … }`.
    Predicate,
    /// `%{ … %}`.
    Prologue,
    /// The first `%%`.
    Separator,
    Colon,
    Semicolon,
    Bar,
    Equals,
    /// The second `%%`, or the end of the text.
    End,
}

#[derive(Clone, Debug)]
pub(super) struct Lexeme {
    pub(super) kind: Kind,
    pub(super) span: Span,
}

pub(super) struct Scan {
    /// Ends with [`Kind::End`].
    pub(super) lexemes: Vec<Lexeme>,
    /// The comments outside C code, in order.
    pub(super) comments: Vec<Span>,
}

pub(super) fn scan(text: &str) -> Result<Scan, Problem> {
    let mut scanner = Scanner { text, at: 0 };
    let mut scan = Scan { lexemes: Vec::new(), comments: Vec::new() };
    let mut in_rules = false;
    loop {
        scanner.skip_blanks(&mut scan.comments)?;
        let start = scanner.at;
        let kind = match scanner.lexeme()? {
            Kind::Separator if in_rules => Kind::End,
            kind => kind,
        };
        in_rules |= kind == Kind::Separator;
        let is_last = kind == Kind::End;
        scan.lexemes.push(Lexeme { kind, span: start..scanner.at });
        if is_last {
            return Ok(scan);
        }
    }
}

struct Scanner<'a> {
    text: &'a str,
    at: usize,
}

fn starts_name(c: char) -> bool {
    c.is_ascii_alphabetic() || matches!(c, '_' | '.')
}

fn continues_name(c: char) -> bool {
    starts_name(c) || c.is_ascii_digit() || c == '-'
}

impl<'a> Scanner<'a> {
    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn next(&mut self) -> Option<char> {
        let c = self.rest().chars().next()?;
        self.at += c.len_utf8();
        Some(c)
    }

    fn eat(&mut self, prefix: &str) -> bool {
        let found = self.rest().starts_with(prefix);
        self.at += if found { prefix.len() } else { 0 };
        found
    }

    fn eat_while(&mut self, mut accept: impl FnMut(char) -> bool) -> &'a str {
        let rest = self.rest();
        let length = rest.find(|c| !accept(c)).unwrap_or(rest.len());
        self.at += length;
        &rest[..length]
    }

    fn error(&self, start: usize, message: impl Into<String>) -> Problem {
        Problem::new(start..self.at, message)
    }

    /// Bison takes a stray comma as white space, and obeys `#line`, which means nothing here.
    fn skip_blanks(&mut self, comments: &mut Vec<Span>) -> Result<(), Problem> {
        loop {
            self.eat_while(|c| c.is_whitespace() || c == ',');
            let start = self.at;
            if self.eat("/*") {
                self.finish_block_comment(start)?;
                comments.push(start..self.at);
            } else if self.eat("//") {
                self.eat_while(|c| c != '\n');
                comments.push(start..self.at);
            } else if self.eat("#line ") {
                self.eat_while(|c| c != '\n');
            } else {
                return Ok(());
            }
        }
    }

    fn finish_block_comment(&mut self, start: usize) -> Result<(), Problem> {
        let length = self.rest().find("*/");
        self.at += length.ok_or_else(|| self.error(start, "this comment has no closing `*/`"))? + 2;
        Ok(())
    }

    fn lexeme(&mut self) -> Result<Kind, Problem> {
        let start = self.at;
        let Some(first) = self.next() else { return Ok(Kind::End) };
        Ok(match first {
            ':' => Kind::Colon,
            ';' => Kind::Semicolon,
            '|' => Kind::Bar,
            '=' => Kind::Equals,
            '%' => self.after_percent(start)?,
            '{' => self.finish_code(start).map(|()| Kind::Code)?,
            '<' => self.finish_tag(start)?,
            '[' => self.finish_label(start)?,
            '"' => Kind::String(self.finish_quoted(start, '"')?),
            '\'' => self.finish_char(start)?,
            '_' if self.eat("(\"") => {
                let translatable = self.finish_quoted(start, '"')?;
                if !self.eat(")") {
                    return Err(self.error(start, "this string has no closing `)`"));
                }
                Kind::String(translatable)
            }
            '0'..='9' => self.finish_number(start)?,
            _ if starts_name(first) => {
                self.eat_while(continues_name);
                Kind::Name
            }
            _ => return Err(self.error(start, format!("unexpected character {first:?}"))),
        })
    }

    fn after_percent(&mut self, start: usize) -> Result<Kind, Problem> {
        if self.eat("%") {
            Ok(Kind::Separator)
        } else if self.eat("{") {
            while !self.eat("%}") {
                if self.next_in_code()?.is_none() {
                    return Err(Problem::new(start..start + 2, "this `%{` has no closing `%}`"));
                }
            }
            Ok(Kind::Prologue)
        } else if self.eat("?") {
            self.eat_while(char::is_whitespace);
            let brace = self.at;
            if !self.eat("{") {
                return Err(self.error(start, "expected `{` after `%?`"));
            }
            self.finish_code(brace).map(|()| Kind::Predicate)
        } else if self.eat_while(continues_name).is_empty() {
            Err(self.error(start, "expected a directive's name after `%`"))
        } else {
            Ok(Kind::Directive)
        }
    }

    fn finish_code(&mut self, start: usize) -> Result<(), Problem> {
        let mut depth = 1_usize;
        while depth > 0 {
            // `<%` and `%>` are C's digraphs for braces, but `<<%` is `<<` and `%`.
            match self.next_in_code()? {
                Some('{') => depth += 1,
                Some('}') => depth -= 1,
                Some('<') if self.eat("<") => {}
                Some('<') if self.eat("%") => depth += 1,
                Some('%') if depth > 1 && self.eat(">") => depth -= 1,
                Some(_) => {}
                None => return Err(Problem::new(start..start + 1, "this `{` has no closing `}`")),
            }
        }
        Ok(())
    }

    /// The next character of C code. A whole comment, string or character counts as its first.
    fn next_in_code(&mut self) -> Result<Option<char>, Problem> {
        let start = self.at;
        let first = self.next();
        match first {
            Some('/') if self.eat("*") => self.finish_block_comment(start)?,
            Some('/') if self.eat("/") => self.finish_code_line('\n'),
            Some(quote @ ('"' | '\'')) => self.finish_code_line(quote),
            _ => {}
        }
        Ok(first)
    }

    /// Steps past `closer`, or the end of a line that no backslash continues.
    fn finish_code_line(&mut self, closer: char) {
        while let Some(c) = self.next() {
            if c == '\\' && (closer != '\n' || self.rest().starts_with('\n')) {
                self.next();
            } else if c == closer || c == '\n' {
                return;
            }
        }
    }

    fn finish_tag(&mut self, start: usize) -> Result<Kind, Problem> {
        let mut depth = 1_usize;
        while depth > 0 {
            match self.next() {
                Some('-') if self.eat(">") => {}
                Some('<') => depth += 1,
                Some('>') => depth -= 1,
                Some(_) => {}
                None => return Err(Problem::new(start..start + 1, "this `<` has no closing `>`")),
            }
        }
        Ok(Kind::Tag)
    }

    fn finish_label(&mut self, start: usize) -> Result<Kind, Problem> {
        self.eat_while(char::is_whitespace);
        let name = self.eat_while(continues_name);
        self.eat_while(char::is_whitespace);
        if name.starts_with(starts_name) && self.eat("]") {
            Ok(Kind::Label)
        } else {
            Err(self.error(start, "expected one name between `[` and `]`"))
        }
    }

    fn finish_number(&mut self, start: usize) -> Result<Kind, Problem> {
        self.eat_while(continues_name);
        let digits = &self.text[start..self.at];
        let value = match digits.strip_prefix("0x").or_else(|| digits.strip_prefix("0X")) {
            Some(hex) => u32::from_str_radix(hex, 16),
            None => digits.parse(),
        };
        value.map(Kind::Number).map_err(|_| self.error(start, "invalid number"))
    }

    fn finish_char(&mut self, start: usize) -> Result<Kind, Problem> {
        let text = self.finish_quoted(start, '\'')?;
        let mut chars = text.chars();
        match (chars.next(), chars.next()) {
            (Some(c), None) => Ok(Kind::Char(c)),
            _ => Err(self.error(start, "a character literal holds exactly one character")),
        }
    }

    fn finish_quoted(&mut self, start: usize, quote: char) -> Result<String, Problem> {
        let mut text = String::new();
        loop {
            let before = self.at;
            match self.next() {
                Some(c) if c == quote => return Ok(text),
                Some('\\') => {
                    let decoded = self.escape();
                    text.push(decoded.ok_or_else(|| self.error(before, "invalid escape"))?);
                }
                Some('\n') | None => {
                    let message = format!("this literal has no closing `{quote}` on its line");
                    return Err(Problem::new(start..before, message));
                }
                Some(c) => text.push(c),
            }
        }
    }

    /// Decodes what follows a backslash, as C does.
    fn escape(&mut self) -> Option<char> {
        if self.rest().starts_with(|c: char| c.is_digit(8)) {
            return self.code_point(8, 3);
        }
        match self.next()? {
            'a' => Some('\x07'),
            'b' => Some('\x08'),
            'f' => Some('\x0c'),
            'n' => Some('\n'),
            'r' => Some('\r'),
            't' => Some('\t'),
            'v' => Some('\x0b'),
            'x' => self.code_point(16, usize::MAX),
            'u' => self.code_point(16, 4),
            'U' => self.code_point(16, 8),
            c @ ('\\' | '\'' | '"' | '?') => Some(c),
            _ => None,
        }
    }

    fn code_point(&mut self, radix: u32, most_digits: usize) -> Option<char> {
        let mut count = 0;
        let digits = self.eat_while(|c| {
            count += 1;
            count <= most_digits && c.is_digit(radix)
        });
        char::from_u32(u32::from_str_radix(digits, radix).ok()?)
    }
}
