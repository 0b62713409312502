//! The lines that open with a keyword: tokens, skips, modes, precedence and types.

use super::Parser;
use super::attributes::{RawAttribute, Target};
use super::cursor::{self, Cursor, Parsed};
use super::elision::with_input_lifetime;
use super::fragments::{fragment, with_whole_fragments};
use crate::Diagnostic;
use crate::rust::{Code, flattened, is_punct, is_word};
use crate::tree::{Attributes, Matcher, Name, PrecedenceLine, Text, TokenDeclaration};
use grammar_core::Associativity;
use proc_macro2::{Delimiter, Ident, TokenTree};

impl Parser<'_> {
    pub(super) fn declaration(
        &mut self,
        cursor: &mut Cursor,
        keyword: &Ident,
        attributes: &[RawAttribute],
    ) -> Parsed<()> {
        let associativity = match keyword.to_string().as_str() {
            "token" | "skip" => return self.token_or_skip(cursor, keyword, attributes, &[]),
            "mode" => {
                let outer = self.attributes(attributes, Target::OTHER);
                return self.mode(cursor, &outer);
            }
            "type" => {
                self.attributes(attributes, Target::OTHER);
                return self.type_line(cursor);
            }
            "left" => Associativity::Left,
            "right" => Associativity::Right,
            "nonassoc" => Associativity::NonAssoc,
            _ => Associativity::Unspecified,
        };
        let allow = self.attributes(attributes, Target::OTHER).allow;
        let mut names = vec![cursor.name()?];
        while !(cursor.is_empty() || cursor.at(";") || self.ends_precedence_line(cursor)) {
            if cursor.at(",") {
                return Err(cursor.expected("`;`").help("list the tokens with no commas"));
            }
            names.push(cursor.name()?);
        }
        let location = cursor.since(keyword.span());
        self.tree.precedence.push(PrecedenceLine { allow, associativity, names, location });
        self.semicolon(cursor)
    }

    fn ends_precedence_line(&self, cursor: &Cursor) -> bool {
        let is_name = |word: &TokenTree| self.keywords_as_names.contains(&word.to_string());
        cursor.looks_like_item() && !cursor.peek_whole(0).is_some_and(is_name)
    }

    fn type_line(&mut self, cursor: &mut Cursor) -> Parsed<()> {
        let name = cursor.expect_ident("`Error` or `Token`")?;
        if name != "Error" && name != "Token" {
            let error = Diagnostic::error(name.span(), format!("unknown setting `type {name}`"));
            let advice =
                "a grammar sets `type Error` and `type Token`; other aliases go outside it";
            return Err(error.suggest(&name.to_string(), ["Error", "Token"], advice));
        }
        cursor.expect("=")?;
        let written = cursor.value_type()?;
        let interface = &mut self.tree.interface;
        let slot =
            if name == "Error" { &mut interface.error_type } else { &mut interface.token_type };
        if slot.is_some() {
            return Err(Diagnostic::error(name.span(), format!("`type {name}` is set twice")));
        }
        *slot = Some(written);
        self.semicolon(cursor)
    }

    fn mode(&mut self, cursor: &mut Cursor, outer: &Attributes) -> Parsed<()> {
        let mut modes = vec![cursor.expect_ident("a mode's name")?];
        while cursor.eat(",") {
            modes.push(cursor.expect_ident("a mode's name")?);
        }
        let body = cursor.group(Delimiter::Brace).ok_or_else(|| cursor.expected("`,` or `{`"))?;
        self.tree.modes.extend_from_slice(&modes);
        let first = self.tree.tokens.len();
        self.items(&mut Cursor::inside(&body), |parser, cursor| {
            let mut attributes = Vec::new();
            while let Some(raw) = cursor.raw_attribute()? {
                attributes.push(raw);
            }
            let Some(keyword) = cursor.eat_word("token").or_else(|| cursor.eat_word("skip")) else {
                return Err(cursor.expected("`token` or `skip`").help("a mode holds nothing else"));
            };
            parser.token_or_skip(cursor, &keyword, &attributes, &modes)
        });
        for token in &mut self.tree.tokens[first..] {
            token.attributes.allow = token.attributes.allow.clone().within(&outer.allow);
        }
        Ok(())
    }

    fn token_or_skip(
        &mut self,
        cursor: &mut Cursor,
        keyword: &Ident,
        attributes: &[RawAttribute],
        modes: &[Ident],
    ) -> Parsed<()> {
        let target = if keyword == "skip" { Target::SKIP } else { Target::TOKEN };
        let attributes = self.attributes(attributes, target);
        let declare = |name| TokenDeclaration {
            attributes: attributes.clone(),
            modes: modes.to_vec(),
            name,
            value_type: None,
            matcher: None,
            action: None,
        };
        if keyword == "skip" {
            let matcher = Some(cursor.matcher()?);
            self.tree.tokens.push(TokenDeclaration { matcher, ..declare(None) });
            return self.semicolon(cursor);
        }
        let name = cursor.name()?;
        if matches!(name, Name::Literal(_)) && !cursor.at(":") && !cursor.at("=") {
            self.tree.tokens.push(declare(Some(name)));
            while matches!(cursor.peek(), Some(TokenTree::Literal(_))) {
                self.tree.tokens.push(declare(Some(cursor.name()?)));
            }
            return self.semicolon(cursor);
        }
        let mut token = declare(Some(name));
        if cursor.eat(":") {
            token.value_type = Some(cursor.value_type()?);
        }
        if !cursor.at("=>") || matches!(token.name, Some(Name::Ident(_))) {
            if cursor.at("=>") || !cursor.eat("=") {
                return Err(cursor.expected("`=`").help("write it like `token ID = r\"[a-z]+\";`"));
            }
            token.matcher = Some(cursor.matcher()?);
        }
        if cursor.eat("=>") {
            token.action = Some(cursor.action()?);
        }
        self.tree.tokens.push(token);
        self.semicolon(cursor)
    }
}

impl Cursor {
    /// The type of a value, in which a lifetime that is left out is the input's.
    pub(super) fn value_type(&mut self) -> Parsed<Code> {
        let written = self.rust_type()?;
        Ok(Code { tokens: with_input_lifetime(written.tokens), ..written })
    }

    /// A string, or else a Rust pattern with its guard.
    fn matcher(&mut self) -> Parsed<Matcher> {
        let start = self.mark();
        while !self.ends_pattern(self.taken_since(start)) {
            self.next_whole();
        }
        let pattern = self.taken_since(start).to_vec();
        let text = only_text(&pattern);
        let mut tokens = with_whole_fragments(pattern);
        if let Some(keyword) = self.eat_word("if") {
            let guard = self.expression();
            refuse_self(&guard)?;
            tokens.push(keyword.into());
            tokens.extend(guard);
        }
        let text = text.filter(|_| tokens.len() == 1);
        let code = Code::new(tokens).ok_or_else(|| self.expected("a literal or a pattern"))?;
        Ok(match text {
            Some(text) => Matcher::Text(text, code),
            None => Matcher::Rust(code),
        })
    }

    fn ends_pattern(&self, taken: &[TokenTree]) -> bool {
        let Some(next) = self.peek_whole(0) else { return true };
        if self.has_punct(0, ";") || self.has_punct(0, "=>") {
            return true;
        }
        match taken {
            [] => false,
            _ if is_word(next, &["if"]) => true,
            [.., TokenTree::Punct(_)] => false,
            [.., last] if is_word(last, &["mut", "ref"]) => false,
            _ if only_text(taken).is_some() => !self.has_punct(0, "|"),
            _ => self.looks_like_item(),
        }
    }
}

/// The string, if the tokens are just one.
fn only_text(tokens: &[TokenTree]) -> Option<Text> {
    let [only] = tokens else { return None };
    match fragment(only).as_deref() {
        Some([inner]) => cursor::text(inner),
        _ => cursor::text(only),
    }
}

/// Tokens are told apart without the parser's type, so that repair can do it ahead of the actions.
fn refuse_self(guard: &[TokenTree]) -> Parsed<()> {
    let tokens: Vec<TokenTree> = flattened(&guard.iter().cloned().collect()).collect();
    // A function inside the guard may have a `self` of its own.
    let outside_functions = tokens.iter().take_while(|token| !is_word(token, &["fn"]));
    for (index, token) in outside_functions.enumerate() {
        let is_path = tokens.get(index + 1).is_some_and(|next| is_punct(next, ":"));
        if is_word(token, &["self"]) && !is_path {
            return Err(Diagnostic::error(token.span(), "a token's guard cannot use `self`").help(
                "decide in the iterator that makes the tokens, or check in the token's action, which has `self`",
            ));
        }
    }
    Ok(())
}
