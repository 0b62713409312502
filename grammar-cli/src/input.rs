//! Turns the text given to `trace` or `correct` into tokens.

use std::ops::Range;

use grammar_core::TokenId;

use crate::driver::Driver;
use crate::subject::{Lexer, Modes, Subject};

pub(crate) struct Lexeme {
    pub(crate) token: TokenId,
    pub(crate) span: Range<usize>,
}

pub(crate) struct Input<'a> {
    pub(crate) text: &'a str,
    pub(crate) lexemes: Vec<Lexeme>,
    /// The character or word, after the lexemes, that is no token.
    pub(crate) invalid: Option<Range<usize>>,
    /// `invalid` and all that follows it. Text that is no token is [`TokenId::ERROR`] here.
    pub(crate) beyond: Vec<Lexeme>,
    /// The first match of a pattern that has a `#[scan]` function.
    pub(crate) unscanned: Option<Range<usize>>,
}

impl<'a> Input<'a> {
    fn empty(text: &'a str) -> Self {
        Self { text, lexemes: Vec::new(), invalid: None, beyond: Vec::new(), unscanned: None }
    }

    fn push(&mut self, token: TokenId, span: Range<usize>) {
        if token == TokenId::ERROR {
            self.invalid.get_or_insert(span.clone());
        }
        let list = if self.invalid.is_none() { &mut self.lexemes } else { &mut self.beyond };
        list.push(Lexeme { token, span });
    }

    /// The lookahead at a position: `None` where the text is no token.
    pub(crate) fn token(&self, position: usize) -> Option<TokenId> {
        match self.lexemes.get(position) {
            Some(lexeme) => Some(lexeme.token),
            None => self.invalid.is_none().then_some(TokenId::END),
        }
    }

    pub(crate) fn span(&self, position: usize) -> Range<usize> {
        let span = self.lexemes.get(position).map(|lexeme| &lexeme.span).or(self.invalid.as_ref());
        span.cloned().unwrap_or(self.text.len()..self.text.len())
    }

    /// By the grammar's lexer, or as token names if it has none.
    pub(crate) fn read(subject: &Subject, entry: usize, text: &'a str) -> Self {
        match &subject.lexer {
            Some(lexer) => Self::lex(subject, lexer, entry, text),
            None => Self::from_names(subject, text),
        }
    }

    /// Soft tokens are judged by the LR parser, whichever parser then reads the result. After
    /// a syntax error they give way to their rivals.
    pub(crate) fn lex(subject: &Subject, lexer: &Lexer, entry: usize, text: &'a str) -> Self {
        let mut input = Self::empty(text);
        let mut parser = Some(Driver::new(subject, entry));
        let (mut modes, mut at) = (Modes::default(), 0);
        while let Some(next) = text[at..].chars().next() {
            let can_take = |token| parser.as_ref().is_some_and(|parser| parser.can_take(token));
            let Some((pattern, length)) = lexer.best_match(modes.current(), text, at, can_take)
            else {
                if (at, next) != (0, '\u{feff}') {
                    input.push(TokenId::ERROR, at..at + next.len_utf8());
                    parser = None;
                }
                at += next.len_utf8();
                continue;
            };
            let role = &lexer.patterns[pattern];
            modes.follow(role);
            input.unscanned = input.unscanned.or(role.scans.then_some(at..at + length));
            if let Some(token) = role.token {
                input.push(token, at..at + length);
                parser.take_if(|parser| parser.feed(token, |_| {}).is_err());
            }
            at += length;
        }
        input
    }

    /// Reads token names between spaces. A literal may go with quotes of either kind, or none.
    fn from_names(subject: &Subject, text: &'a str) -> Self {
        let mut input = Self::empty(text);
        let mut at = 0;
        while let Some(blanks) = text[at..].find(|c: char| !c.is_whitespace() && c != '\u{feff}') {
            at += blanks;
            let rest = &text[at..];
            let word = &rest[..rest.find(char::is_whitespace).unwrap_or(rest.len())];
            // A quoted literal may hold spaces.
            let quoted =
                rest.strip_prefix('"').and_then(|inside| rest.get(..inside.find('"')? + 2));
            let find = |word: &str| Some((subject.token_names.find(word)?, word.len()));
            let found = find(word).or_else(|| find(quoted?));
            let (token, length) = found.unwrap_or((TokenId::ERROR, word.len()));
            input.push(token, at..at + length);
            at += length;
        }
        input
    }
}
