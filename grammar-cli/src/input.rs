//! Turns the text given to `trace` into tokens.

use std::collections::HashMap;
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
    /// The first match of a pattern that has a `#[scan]` function.
    pub(crate) unscanned: Option<Range<usize>>,
}

impl<'a> Input<'a> {
    fn empty(text: &'a str) -> Self {
        Self { text, lexemes: Vec::new(), invalid: None, unscanned: None }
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

    /// Soft tokens are judged by the LR parser, whichever parser then reads the result.
    pub(crate) fn lex(subject: &Subject, lexer: &Lexer, entry: usize, text: &'a str) -> Self {
        let mut input = Self::empty(text);
        let mut parser = Some(Driver::new(subject, entry));
        let (mut modes, mut at) = (Modes::default(), 0);
        while let Some(next) = text[at..].chars().next() {
            let can_take = |token| parser.as_ref().is_none_or(|parser| parser.can_take(token));
            let Some((pattern, length)) = lexer.best_match(modes.current(), &text[at..], can_take)
            else {
                if (at, next) == (0, '\u{feff}') {
                    at = next.len_utf8();
                    continue;
                }
                input.invalid = Some(at..at + next.len_utf8());
                break;
            };
            let role = &lexer.patterns[pattern];
            modes.follow(role);
            input.unscanned = input.unscanned.or(role.scans.then_some(at..at + length));
            if let Some(token) = role.token {
                input.lexemes.push(Lexeme { token, span: at..at + length });
                parser.take_if(|parser| parser.feed(token, |_| {}).is_err());
            }
            at += length;
        }
        input
    }

    /// Reads token names between spaces. A literal may go with quotes of either kind, or none.
    pub(crate) fn from_names(subject: &Subject, text: &'a str) -> Self {
        let tokens = subject.grammar.tokens.with_ids().skip(TokenId::ERROR.index() + 1);
        let mut by_name: HashMap<&str, TokenId> = HashMap::new();
        let names = tokens.map(|(id, token)| (token.name.as_str(), id));
        for (name, token) in names.chain(subject.synonyms.iter().map(|(name, id)| (&**name, *id))) {
            by_name.entry(name).or_insert(token);
        }
        let mut input = Self::empty(text);
        let mut at = 0;
        while let Some(blanks) = text[at..].find(|c: char| !c.is_whitespace() && c != '\u{feff}') {
            at += blanks;
            let rest = &text[at..];
            let word = &rest[..rest.find(char::is_whitespace).unwrap_or(rest.len())];
            // A quoted literal may hold spaces.
            let quoted =
                rest.strip_prefix('"').and_then(|inside| rest.get(..inside.find('"')? + 2));
            let find = |word: &str| {
                let inside = |quote| word.strip_prefix(quote)?.strip_suffix(quote);
                let bare = inside('"').or_else(|| inside('\'')).unwrap_or(word);
                let token = [word, &format!("\"{bare}\""), bare].map(|name| by_name.get(name));
                Some((*token.into_iter().flatten().next()?, word.len()))
            };
            let Some((token, length)) = find(word).or_else(|| find(quoted?)) else {
                input.invalid = Some(at..at + word.len());
                break;
            };
            input.lexemes.push(Lexeme { token, span: at..at + length });
            at += length;
        }
        input
    }
}
