//! The lines that open with a keyword. Tokens and skips are in `tokens`.

use super::Parser;
use super::attributes::Target;
use super::cursor::{Cursor, Parsed};
use super::elision::with_input_lifetime;
use super::raw_attribute::RawAttribute;
use crate::Diagnostic;
use crate::rust::{self, Code, is_word};
use crate::tree::{
    Attributes, BracketsLine, LayoutLine, ModeDeclaration, PatternDeclaration, PrecedenceLine,
};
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
            "pattern" => {
                self.attributes(attributes, Target::OTHER);
                return self.named_pattern(cursor);
            }
            "layout" => {
                let attributes = self.attributes(attributes, Target::OTHER);
                return self.layout(cursor, keyword, attributes);
            }
            "brackets" => {
                self.attributes(attributes, Target::OTHER);
                return self.brackets(cursor, keyword);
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
        let Some(next) = cursor.peek_whole(0) else { return true };
        // Any grammar may list these as names, so they open an item only where no name could stand.
        if is_word(next, &["pattern", "layout", "brackets"]) {
            return cursor.names_rule() || cursor.has_punct(2, "=");
        }
        cursor.looks_like_item() && !is_name(next)
    }

    fn named_pattern(&mut self, cursor: &mut Cursor) -> Parsed<()> {
        const FORM: &str = "write it like `pattern DIGITS = r\"[0-9]+\";`";
        let name = cursor.expect_ident("a pattern's name").map_err(|error| error.help(FORM))?;
        let text = match cursor.eat("=").then(|| cursor.text()) {
            Some(Some(text)) if text.raw => Ok(text),
            Some(Some(text)) => Err(Diagnostic::error(
                text.span,
                "a `pattern` is a regular expression, in a raw string",
            )),
            Some(None) => Err(cursor.expected("a raw string")),
            None => Err(cursor.expected("`=`")),
        };
        self.tree.named_patterns.push(PatternDeclaration { name, text: text.clone().ok() });
        text.map_err(|error| error.help(FORM))?;
        if cursor.at("=>") || cursor.at_word("if") {
            return Err(cursor
                .expected("`;`")
                .help("a guard or an action goes on a `token` that uses the pattern"));
        }
        self.semicolon(cursor)
    }

    fn layout(
        &mut self,
        cursor: &mut Cursor,
        keyword: &Ident,
        attributes: Attributes,
    ) -> Parsed<()> {
        const FORM: &str = "write `layout NEWLINE INDENT DEDENT;`, or `layout NEWLINE;` if indentation means nothing";
        let mut names = Vec::new();
        while !(cursor.is_empty() || cursor.at(";") || cursor.at_item()) {
            names.push(cursor.expect_ident("a token's name").map_err(|error| error.help(FORM))?);
        }
        let location = cursor.since(keyword.span());
        if !matches!(names.len(), 1 | 3) {
            self.report(
                Diagnostic::error(location, "`layout` declares one token or three").help(FORM),
            );
        }
        self.tree.layouts.push(LayoutLine { attributes, names, location });
        self.semicolon(cursor)
    }

    fn brackets(&mut self, cursor: &mut Cursor, keyword: &Ident) -> Parsed<()> {
        const FORM: &str = r#"write it like `brackets "(" ")", "[" "]";`"#;
        let name = |cursor: &mut Cursor| match cursor.peek() {
            Some(TokenTree::Ident(_) | TokenTree::Literal(_)) => cursor.name(),
            _ => Err(cursor.expected("a literal or a token's name").help(FORM)),
        };
        let mut pairs = Vec::new();
        while pairs.is_empty() || cursor.eat(",") && !cursor.at(";") {
            pairs.push([name(cursor)?, name(cursor)?]);
        }
        self.tree.brackets.push(BracketsLine { pairs, location: cursor.since(keyword.span()) });
        self.semicolon(cursor).map_err(|error| error.help(FORM))
    }

    fn input_type(&mut self, cursor: &mut Cursor, name: &Ident) -> Parsed<()> {
        let written = cursor.rust_type()?;
        let location = cursor.since(name.span());
        if std::mem::replace(&mut self.has_input_type, true) {
            return Err(Diagnostic::error(name.span(), "`type Input` is set twice"));
        }
        let text = rust::text(&written.tokens);
        // If it is nearly right, the byte strings that follow are no further mistake.
        self.tree.interface.byte_input = text.contains("u8").then_some(location);
        if text != "[u8]" && text != "str" {
            let error = Diagnostic::error(written.location, "`type Input` is `[u8]` or `str`");
            return Err(error.help("the methods take a reference to it; for tokens from another lexer, set `type Token`"));
        }
        self.semicolon(cursor)
    }

    fn type_line(&mut self, cursor: &mut Cursor) -> Parsed<()> {
        const SETTINGS: [&str; 3] = ["Error", "Input", "Token"];
        let name = cursor.expect_ident("`Error`, `Input` or `Token`")?;
        if !SETTINGS.iter().any(|setting| name == setting) {
            let error = Diagnostic::error(name.span(), format!("unknown setting `type {name}`"));
            let advice = "a grammar sets `type Error`, `type Input` and `type Token`; other aliases go outside it";
            return Err(error.suggest(&name.to_string(), SETTINGS, advice));
        }
        cursor.expect("=")?;
        if name == "Input" {
            return self.input_type(cursor, &name);
        }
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
        let parent = cursor.eat(":").then(|| cursor.expect_ident("a mode's name")).transpose()?;
        let body = cursor.group(Delimiter::Brace).ok_or_else(|| match parent {
            Some(_) => cursor.expected("`{`").help("a mode inherits from one other"),
            None => cursor.expected("`,`, `:` or `{`"),
        })?;
        let declare = |name: &Ident| ModeDeclaration { name: name.clone(), parent: parent.clone() };
        self.tree.modes.extend(modes.iter().map(declare));
        let first = self.tree.tokens.len();
        self.items(&mut Cursor::inside(&body), |parser, cursor| {
            let attributes = cursor.raw_attributes()?;
            let Some(keyword) = cursor.eat_word("token").or_else(|| cursor.eat_word("skip")) else {
                return Err(cursor.expected("`token` or `skip`").help("a mode holds nothing else"));
            };
            parser.conditionally(attributes, |parser, attributes| {
                parser.token_or_skip(cursor, &keyword, attributes, &modes)
            })
        });
        for token in &mut self.tree.tokens[first..] {
            token.attributes.allow = token.attributes.allow.clone().within(&outer.allow);
        }
        Ok(())
    }
}

impl Cursor {
    /// The type of a value, in which a lifetime that is left out is the input's.
    pub(super) fn value_type(&mut self) -> Parsed<Code> {
        let written = self.rust_type()?;
        Ok(Code { tokens: with_input_lifetime(written.tokens), ..written })
    }
}
