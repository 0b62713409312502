//! The grammar's tokens, as a lexer's C refers to them.

use std::collections::HashMap;

use crate::import::yacc::{LexerToken, SymbolId};

pub(super) struct Vocabulary<'a> {
    pub(super) tokens: Vec<LexerToken<'a>>,
    by_name: HashMap<&'a str, SymbolId>,
    by_character: HashMap<u8, SymbolId>,
}

impl<'a> Vocabulary<'a> {
    pub(super) fn new(tokens: Vec<LexerToken<'a>>) -> Self {
        let by_name = tokens.iter().filter_map(|token| Some((token.name?, token.id))).collect();
        let by_character =
            tokens.iter().filter_map(|token| match (token.name, token.literal?.as_bytes()) {
                (None, &[byte]) => Some((byte, token.id)),
                _ => None,
            });
        Self { by_name, by_character: by_character.collect(), tokens }
    }

    pub(super) fn character(&self, byte: u8) -> Option<SymbolId> {
        self.by_character.get(&byte).copied()
    }

    /// `NAME` or `'+'`; or `make_NAME`, or `TOK_NAME` as `%define api.token.prefix` has it.
    pub(super) fn token(&self, word: &str) -> Option<SymbolId> {
        if let Some(quoted) = word.strip_prefix('\'').and_then(|it| it.strip_suffix('\'')) {
            return self.character(match quoted.as_bytes() {
                br"\n" => b'\n',
                br"\r" => b'\r',
                br"\t" => b'\t',
                &[byte] | &[b'\\', byte @ (b'\\' | b'\'' | b'"')] => byte,
                _ => return None,
            });
        }
        let mut forms =
            ["", "make_", "TOK_", "TOKEN_"].into_iter().filter_map(|it| word.strip_prefix(it));
        forms.find_map(|name| self.by_name.get(name).copied())
    }
}
