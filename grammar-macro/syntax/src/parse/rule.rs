//! Rules and their alternatives.

use super::attributes::Target;
use super::blocks::idle_blocks;
use super::cfg::Configured;
use super::cursor::{Cursor, Parsed};
use super::raw_attribute::RawAttribute;
use super::snippets::snippets;
use super::{KEYWORDS, Parser};
use crate::Diagnostic;
use crate::diagnostic::spelling;
use crate::rust::{Action, Code, is_punct, unraw};
use crate::tree::{Alternative, Entry, Rule};
use proc_macro2::{Delimiter, Ident, TokenStream, TokenTree};

impl Parser<'_> {
    pub(super) fn rule(
        &mut self,
        cursor: &mut Cursor,
        attributes: &[RawAttribute],
        visibility: TokenStream,
    ) -> Parsed<()> {
        let name = cursor.expect_ident("a rule or a declaration")?;
        let mut parameters = Vec::new();
        if cursor.eat("<") {
            while parameters.is_empty() || cursor.eat(",") && !cursor.at(">") {
                parameters.push(cursor.expect_ident("a parameter's name")?);
            }
            cursor.expect(">")?;
        }
        let value_type = cursor.eat(":").then(|| cursor.value_type()).transpose();
        let attributes = self.attributes_of_rule(cursor, &name, attributes, &value_type)?;
        let is_entry = !visibility.is_empty();
        if is_entry && parameters.is_empty() {
            // Its methods are declared whatever else is wrong, for the code that calls them.
            let unknown =
                || Some(Code { tokens: TokenStream::new(), location: name.span().into() });
            let value_type = value_type.clone().unwrap_or_else(|_| unknown());
            let docs = attributes.docs.clone();
            self.tree.interface.entries.push(Entry {
                name: name.clone(),
                visibility,
                docs,
                value_type,
            });
        }
        let value_type = value_type?;
        let Some(body) = cursor.group(Delimiter::Brace) else {
            return Err(cursor.expected("`{`").help(RULE_FORM));
        };
        let mut body = Cursor::inside(&body);
        body.reads_guards = self.reads_guards && !parameters.iter().any(|it| unraw(it) == "if");
        let alternatives = self.alternatives(&mut body, &name, &parameters);
        let rule = Rule { attributes, is_entry, name, parameters, value_type, alternatives };
        self.tree.rules.push(rule);
        Ok(())
    }

    /// Fails if what was taken for a rule's name is more likely a misspelt keyword.
    fn attributes_of_rule(
        &mut self,
        cursor: &mut Cursor,
        name: &Ident,
        attributes: &[RawAttribute],
        value_type: &Parsed<Option<Code>>,
    ) -> Parsed<crate::tree::Attributes> {
        let goes_on = matches!(cursor.peek(), Some(TokenTree::Ident(_) | TokenTree::Literal(_)));
        if goes_on && matches!(value_type, Ok(None)) {
            let word = name.to_string();
            let error = Diagnostic::error(name.span(), format!("unknown keyword `{word}`"));
            let is_rust = ["fn", "use", "enum", "const", "static", "let"].contains(&word.as_str());
            return Err(
                match spelling::nearest(&word, &[&KEYWORDS[..], &["pub", "struct"]].concat()) {
                    _ if is_rust => {
                        error.help("Rust items go outside the macro, where actions can see them")
                    }
                    Some(keyword) => error.help(format!("did you mean `{keyword}`?")),
                    None => cursor.expected("`:` or `{`").help(RULE_FORM),
                },
            );
        }
        Ok(self.attributes(attributes, Target::RULE))
    }

    fn alternatives(
        &mut self,
        cursor: &mut Cursor,
        rule: &Ident,
        parameters: &[Ident],
    ) -> Vec<Alternative> {
        if cursor.is_empty() {
            let error = Diagnostic::error(rule.span(), format!("`{rule}` has no alternatives"));
            self.report(error.help("to match the empty input, write `()`"));
        }
        let mut alternatives = Vec::new();
        while !cursor.is_empty() {
            let start = cursor.mark();
            let mut is_kept = true;
            let read = cursor.raw_attributes().and_then(|written| {
                let Configured { is_on, attributes } = self.configure(written);
                is_kept = is_on;
                self.alternative(cursor, &attributes)
            });
            match read {
                Ok(alternative) => alternatives.extend(is_kept.then_some(alternative)),
                Err(error) => {
                    self.report(error);
                    cursor.skip_alternative();
                }
            }
            if is_kept {
                let written = cursor.taken_since(start);
                self.tree.snippets.extend(snippets(written, parameters, cursor.reads_guards));
            }
        }
        alternatives
    }

    fn alternative(
        &mut self,
        cursor: &mut Cursor,
        written: &[RawAttribute],
    ) -> Parsed<Alternative> {
        let attributes = self.attributes(written, Target::ALTERNATIVE);
        let first = cursor.span();
        if cursor.at_guard() {
            let error = Diagnostic::error(
                first,
                "`if` starts a guard, which follows an alternative's symbols",
            );
            return Err(error
                .help("write `\"if\"` to match this text, or `() if condition` to match nothing"));
        }
        let symbols = cursor.sequence(0)?;
        let location = cursor.since(first);
        idle_blocks(&symbols).into_iter().for_each(|error| self.report(error));
        let guard = cursor.at_guard().then(|| cursor.guard()).transpose()?;
        let action = cursor.eat("=>").then(|| self.action(cursor)).transpose()?;
        if cursor.is_empty() || cursor.eat(",") {
            return Ok(Alternative { attributes, symbols, guard, action, location });
        }
        if action.is_some() && cursor.at_new_line() {
            let error = Diagnostic::error(cursor.previous, "expected `,` after this action");
            self.diagnostics.push(error.help(END_WITH_COMMA));
            return Ok(Alternative { attributes, symbols, guard, action, location });
        }
        if guard.is_some() && cursor.at_new_line() {
            // An editor completes in a guard that is being typed only if its alternative is kept.
            self.report(cursor.expected(AFTER_GUARD));
            return Ok(Alternative { attributes, symbols, guard, action, location });
        }
        Err(match action {
            Some(action) if cursor.at("=>") => Diagnostic::error(
                action.body.location,
                "this action runs on into the next alternative",
            )
            .help(END_WITH_COMMA),
            Some(_) if cursor.at(";") => cursor
                .expected("`,`")
                .help("a comma ends an alternative; for several statements, use a block"),
            _ if cursor.at("|") || cursor.at(";") => cursor
                .expected("`,`")
                .help("commas separate alternatives; a choice within one is `(a | b)`"),
            _ if guard.is_some() => cursor.expected(AFTER_GUARD),
            _ => cursor.expected("a symbol, `=>` or `,`"),
        })
    }

    /// One that is not begun yet is kept as an empty one, where an editor can offer the labels.
    fn action(&mut self, cursor: &mut Cursor) -> Parsed<Action> {
        if cursor.peek_whole(0).is_some() && !cursor.has_punct(0, ",") {
            return cursor.action();
        }
        self.report(cursor.expected("an expression"));
        let body = Code { tokens: TokenStream::new(), location: cursor.previous.into() };
        Ok(Action::from(body))
    }
}

const AFTER_GUARD: &str = "`=>` or `,` after the guard";

const END_WITH_COMMA: &str = "end it with a comma, which is needed after a block too";

const RULE_FORM: &str = "a rule is written `name: Type { alternative, alternative }`";

impl Cursor {
    /// Goes past the comma that ends a broken alternative, but not one among `<…>` or `|…|`.
    fn skip_alternative(&mut self) {
        while !self.is_empty() {
            if self.eat("=>") {
                let _ = self.action();
            } else if self.eat(",") {
                if self.at_new_line() && !self.closes_arguments() {
                    break;
                }
            } else {
                self.next();
            }
        }
    }

    /// Whether the next few tokens are the rest of a template's arguments.
    fn closes_arguments(&self) -> bool {
        const NEAR: usize = 16;
        let mut ahead = (0..NEAR).map_while(|ahead| self.peek_whole(ahead));
        ahead.find(|token| is_punct(token, "<>=")).is_some_and(|token| is_punct(token, ">"))
    }
}
