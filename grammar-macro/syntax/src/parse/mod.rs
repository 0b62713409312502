//! Reads the macro's tokens into a [`Tree`].
//!
//! A mistake costs only its own item or alternative, so that later ones are still checked.
//!
//! Two types do the work, and each file adds the methods for one part of the notation. A [`Cursor`]
//! reads a part and gives it back, or fails. The [`Parser`] keeps the tree, and goes on after a
//! failure.

mod attributes;
mod blocks;
mod cfg;
mod code;
mod configuration;
mod cursor;
mod declaration;
mod elision;
mod expression;
mod fragments;
mod header;
mod names;
mod options;
mod raw_attribute;
mod rule;
mod snippets;
mod symbols;
#[cfg(test)]
mod tests;
mod tokens;
pub mod tree;
mod types;

use crate::rust::{flattened, is_word, unraw};
use crate::{Diagnostic, Diagnostics};
pub use configuration::{CfgOption, Configuration};
use cursor::{Cursor, Parsed};
pub(crate) use fragments::with_all_fragments_whole;
use proc_macro2::{Delimiter, Span, TokenStream, TokenTree};
use raw_attribute::RawAttribute;
use tree::{Name, TestedOption, Tree};

/// The words that open a declaration. They can name rules too.
const KEYWORDS: [&str; 11] = [
    "token",
    "skip",
    "mode",
    "type",
    "left",
    "right",
    "nonassoc",
    "precedence",
    "pattern",
    "layout",
    "brackets",
];

/// Reads the body of a `grammar!`, with no option set for `#[cfg]`.
pub fn parse(tokens: TokenStream, diagnostics: &mut Diagnostics) -> Tree {
    parse_configured(tokens, &Configuration::new(), diagnostics)
}

/// Reads the body of a `grammar!`, less what `#[cfg]` turns off.
pub fn parse_configured(
    tokens: TokenStream,
    configuration: &Configuration,
    diagnostics: &mut Diagnostics,
) -> Tree {
    let mut parser = Parser::run(tokens.clone(), configuration, true);
    // Such a symbol may be declared after its uses, so it takes one reading to find out.
    if declares_if(&parser.tree) {
        parser = Parser::run(tokens, configuration, false);
    }
    parser.diagnostics.finish().into_iter().for_each(|error| diagnostics.push(error));
    Tree { tested_options: parser.tested, ..parser.tree }
}

/// Whether a rule or a token is called `if`.
fn declares_if(tree: &Tree) -> bool {
    let tokens = tree.tokens.iter().filter_map(|token| token.name.as_ref()).map(Name::notation);
    let layout = tree.layouts.iter().flat_map(|line| &line.names);
    let others = tree.rules.iter().map(|rule| &rule.name).chain(layout).map(unraw);
    let turned_off = tree.turned_off.iter().map(Name::notation);
    tokens.chain(others).chain(turned_off).any(|name| name == "if")
}

struct Parser<'a> {
    tree: Tree,
    configuration: &'a Configuration,
    tested: Vec<TestedOption>,
    diagnostics: Diagnostics,
    /// Whether the options are over.
    started: bool,
    /// In a precedence line these are names. Any other keyword opens the next item.
    keywords_as_names: Vec<String>,
    /// False if a rule or a token is called `if`.
    reads_guards: bool,
    /// Whether `type Input` has been set, to either type.
    has_input_type: bool,
}

/// The keywords that the grammar declares as tokens, or names in a `#[prec]`.
fn keywords_as_names(tokens: &TokenStream) -> Vec<String> {
    let is_group = |token: &TokenTree| matches!(token, TokenTree::Group(_));
    let words: Vec<TokenTree> = flattened(tokens).filter(|token| !is_group(token)).collect();
    let names = words.windows(2).filter(|pair| {
        is_word(&pair[0], &["token", "prec"])
            && (is_word(&pair[1], &KEYWORDS) || is_word(&pair[1], &["pub"]))
    });
    names.map(|pair| pair[1].to_string()).collect()
}

impl<'a> Parser<'a> {
    fn run(tokens: TokenStream, configuration: &'a Configuration, reads_guards: bool) -> Self {
        let mut parser = Self {
            tree: Tree::default(),
            configuration,
            tested: Vec::new(),
            diagnostics: Diagnostics::default(),
            started: false,
            keywords_as_names: keywords_as_names(&tokens),
            reads_guards,
            has_input_type: false,
        };
        parser.items(&mut Cursor::new(tokens), Self::item);
        if !parser.started && !parser.diagnostics.has_errors() {
            parser.report(header::missing(Span::call_site()));
        }
        parser
    }

    /// Reads items to the end, and skips the rest of each that fails.
    fn items(
        &mut self,
        cursor: &mut Cursor,
        mut item: impl FnMut(&mut Self, &mut Cursor) -> Parsed<()>,
    ) {
        while !cursor.is_empty() {
            if cursor.eat(";") {
                continue;
            }
            let mark = cursor.mark();
            if let Err(error) = item(self, cursor) {
                self.report(error);
                if cursor.taken_since(mark).is_empty() {
                    cursor.next();
                }
                while !(cursor.is_empty() || cursor.eat(";") || cursor.at_item()) {
                    cursor.next();
                }
                self.give_up_on(cursor.taken_since(mark));
            }
        }
    }

    fn item(&mut self, cursor: &mut Cursor) -> Parsed<()> {
        let mut attributes = Vec::new();
        while let Some(raw) = cursor.raw_attribute()? {
            if !raw.is_option {
                attributes.push(raw);
                continue;
            }
            if let Err(error) = options::add(&mut self.tree.interface.options, &raw) {
                self.report(error);
            } else if self.started {
                let late = "an option must come before the header";
                self.diagnostics.push(Diagnostic::error(raw.location(), late));
            }
            if attributes.is_empty() {
                return Ok(());
            }
        }
        let first = cursor.span();
        let visibility = cursor.visibility()?;
        let was_started = std::mem::replace(&mut self.started, true);
        if cursor.at_header(was_started) {
            return self.header(cursor, &attributes, visibility);
        }
        if !was_started {
            self.report(header::missing(first));
        }
        let Some(keyword) = cursor.keyword() else {
            return self.conditionally(attributes, |parser, attributes| {
                parser.rule(cursor, attributes, visibility)
            });
        };
        if !visibility.is_empty() {
            let message =
                format!("only a rule or the `struct` has a visibility, not a `{keyword}`");
            self.diagnostics.push(Diagnostic::error(first, message));
        }
        self.conditionally(attributes, |parser, attributes| {
            parser.declaration(cursor, &keyword, attributes)
        })
    }

    /// Reports a mistake after which the tree may not be what the user meant.
    fn report(&mut self, error: Diagnostic) {
        self.tree.incomplete = true;
        self.diagnostics.push(error);
    }

    /// Notes what unreadable tokens might have declared.
    fn give_up_on(&mut self, tokens: &[TokenTree]) {
        for token in flattened(&tokens.iter().cloned().collect()) {
            match (&token, cursor::text(&token)) {
                (TokenTree::Ident(name), _) => self.tree.unread.push(unraw(name)),
                (_, Some(text)) => self.tree.unread.push(text.notation()),
                _ => {}
            }
        }
    }

    fn attributes(
        &mut self,
        written: &[RawAttribute],
        target: attributes::Target,
    ) -> crate::tree::Attributes {
        let mut errors = Diagnostics::default();
        let attributes = attributes::attributes(written, target, &mut errors);
        errors.finish().into_iter().for_each(|error| self.report(error));
        attributes
    }

    /// Takes the `;` that ends a declaration. One forgotten at the end of a line costs nothing else.
    fn semicolon(&mut self, cursor: &mut Cursor) -> Parsed<()> {
        if cursor.eat(";") {
            return Ok(());
        }
        if cursor.is_empty() || cursor.at_new_line() {
            self.diagnostics.push(Diagnostic::error(cursor.previous, "expected `;` after this"));
            return Ok(());
        }
        let is_comma = cursor.at(",");
        let error = cursor.expected("`;`");
        if is_comma && cursor.eat(",") && cursor.at_item() {
            self.diagnostics.push(error);
            return Ok(());
        }
        Err(error)
    }
}

impl Cursor {
    /// `pub`, perhaps with a restriction, or nothing.
    fn visibility(&mut self) -> Parsed<TokenStream> {
        let Some(word) = self.eat_word("pub") else { return Ok(TokenStream::new()) };
        let restriction = self.group(Delimiter::Parenthesis);
        if let Some(inside) = &mut restriction.as_ref().map(Self::inside) {
            if inside.eat_word("in").is_some() {
                inside.rust_path()?;
            } else if !["crate", "self", "super"].iter().any(|word| inside.eat_word(word).is_some())
            {
                return Err(inside.expected("`crate`, `self`, `super` or `in`"));
            }
            inside.expect_end("`)`")?;
        }
        Ok(std::iter::once(word.into()).chain(restriction.map(TokenTree::from)).collect())
    }

    /// Whether the word that is next is followed by what follows a rule's name.
    fn names_rule(&self) -> bool {
        self.has_punct(1, ":") && !self.has_punct(1, "::")
            || self.has_punct(1, "<")
            || matches!(self.peek_whole(1), Some(TokenTree::Group(group)) if group.delimiter() == Delimiter::Brace)
    }

    /// Takes the word that opens a declaration.
    fn keyword(&mut self) -> Option<proc_macro2::Ident> {
        let is_keyword = KEYWORDS.iter().any(|word| self.at_word(word));
        if is_keyword && !self.names_rule() { self.ident() } else { None }
    }

    /// A guess at whether a new line opens an item, for going on after a mistake.
    fn at_item(&self) -> bool {
        self.looks_like_item() && self.at_new_line()
    }

    fn looks_like_item(&self) -> bool {
        match self.peek_whole(0) {
            Some(TokenTree::Ident(word)) => {
                word == "pub"
                    || KEYWORDS.iter().any(|keyword| word == keyword)
                        && matches!(
                            self.peek_whole(1),
                            Some(TokenTree::Ident(_) | TokenTree::Literal(_))
                        )
                    || self.names_rule() && !self.has_punct(1, "<")
            }
            _ => self.has_punct(0, "#"),
        }
    }
}
