//! The lines that open with a keyword: tokens, skips, modes, precedence and types.

use super::Parser;
use super::attributes::{RawAttribute, Target};
use super::cursor::{self, Cursor, Parsed};
use crate::Diagnostic;
use crate::rust::{Code, with_input_lifetime};
use crate::tree::{Attributes, Matcher, Name, PrecedenceLine, TokenDeclaration};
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
        while !(cursor.is_empty() || cursor.at(";") || cursor.at_item()) {
            if cursor.at(",") {
                return Err(cursor.expected("`;`").help("list the tokens with no commas"));
            }
            names.push(cursor.name()?);
        }
        let location = cursor.since(keyword.span());
        self.tree.precedence.push(PrecedenceLine { allow, associativity, names, location });
        self.semicolon(cursor)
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
        let mut tokens = Vec::new();
        while !(self.is_empty() || self.at(";") || self.at("=>") || self.ends_matcher(&tokens)) {
            let has_guard = self.at_word("if");
            tokens.extend(self.next());
            if has_guard {
                tokens.extend(self.expression());
            }
        }
        let text = if let [only] = &tokens[..] { cursor::text(only) } else { None };
        let code = Code::new(tokens).ok_or_else(|| self.expected("a literal or a pattern"))?;
        Ok(match text {
            Some(text) => Matcher::Text(text, code),
            None => Matcher::Rust(code),
        })
    }

    fn ends_matcher(&self, taken: &[TokenTree]) -> bool {
        match taken {
            [] | [.., TokenTree::Punct(_)] => false,
            [only] if cursor::text(only).is_some() => !self.has_punct(0, "|"),
            _ => self.at_item(),
        }
    }
}
