//! Looks up every name in a [`Tree`], and checks what needs no automaton.
//!
//! An alternative with a mistake is left out. In what is left, templates have the right number of
//! arguments, and no template grows for ever.

pub mod checked;
mod growth;
mod kinds;
mod layout;
mod literals;
mod matchers;
mod modes;
mod patterns;
mod precedence;
mod rules;
mod symbols;
mod token_values;
mod tokens;

use crate::rust::{Code, unraw};
use crate::tree::{Attribute, Tree};
use crate::{Diagnostic, Diagnostics, Location};
use checked::{Checked, DefinitionId, Separated};
use grammar_core::{IdVec, Level, TokenId};
use proc_macro2::Ident;
use std::collections::{BTreeMap, BTreeSet};

type Resolved<T> = Result<T, Reported>;

/// The mistake is in the diagnostics already.
#[derive(Clone, Copy)]
struct Reported;

#[derive(Clone, Copy)]
enum Meaning {
    Token(TokenId),
    Definition(DefinitionId),
}

struct Resolver<'a> {
    checked: Checked,
    diagnostics: &'a mut Diagnostics,
    names: BTreeMap<String, Meaning>,
    /// The unguarded tokens with each text, whose case is folded under `#![ignore_case]`.
    literals: BTreeMap<Vec<u8>, Vec<TokenId>>,
    /// The mode that each mode inherits from. There is no cycle.
    parents: Vec<Option<usize>>,
    /// The first `#[try]` of any kind.
    first_try: Option<Location>,
    /// The level of each name that exists only for `#[prec]`.
    levels: BTreeMap<String, Level>,
    /// Unknown names that are not to be reported, or not again.
    excused: BTreeSet<String>,
    /// Where each name would be declared but for a `#[cfg]`.
    turned_off: BTreeMap<String, Location>,
}

/// Checks a tree.
pub fn resolve(tree: Tree, diagnostics: &mut Diagnostics) -> Checked {
    let checked = Checked {
        interface: tree.interface,
        tokens: IdVec::default(),
        patterns: Vec::new(),
        modes: vec!["main".to_owned()],
        named_patterns: Vec::new(),
        layout: None,
        brackets: Vec::new(),
        precedence: Vec::new(),
        definitions: IdVec::default(),
        alternatives: IdVec::default(),
        kinds: None,
        complete: !tree.incomplete,
    };
    let mut resolver = Resolver {
        checked,
        diagnostics,
        names: BTreeMap::new(),
        literals: BTreeMap::new(),
        parents: vec![None],
        first_try: None,
        levels: BTreeMap::new(),
        turned_off: tree
            .turned_off
            .iter()
            .rev()
            .map(|name| (name.notation(), name.span().into()))
            .collect(),
        excused: tree.unread.into_iter().collect(),
    };
    resolver.declare_modes(&tree.modes);
    resolver.declare_named_patterns(&tree.named_patterns);
    resolver.declare_tokens(&tree.layouts, tree.tokens);
    // All rules are named first, since an alternative may use a later one.
    let ids: Vec<_> = tree.rules.iter().map(|rule| resolver.define(rule)).collect();
    let mut added = Vec::new();
    for (rule, definition) in tree.rules.iter().zip(ids) {
        for written in &rule.alternatives {
            let id = definition.and_then(|id| resolver.add_alternative(rule, id, written));
            added.extend(id.ok().map(|id| (id, &written.attributes, &rule.parameters)));
        }
    }
    resolver.require_alternatives();
    // Only now are all tokens known: a literal in an alternative declares one.
    resolver.declare_levels(&tree.precedence);
    resolver.declare_brackets(&tree.brackets);
    for (id, attributes, parameters) in added {
        resolver.apply_attributes(id, attributes, parameters);
    }
    resolver.refuse_guards_with_try();
    resolver.declare_kinds();
    resolver.require_entry();
    resolver.require_distinct_methods();
    growth::check(&mut resolver.checked, resolver.diagnostics);
    resolver.checked
}

impl Resolver<'_> {
    /// Reports a mistake that leaves the grammar incomplete.
    fn fail<T>(&mut self, error: Diagnostic) -> Resolved<T> {
        self.diagnostics.push(error);
        self.checked.complete = false;
        Err(Reported)
    }

    /// Reports an unknown name, the first time that it is met.
    fn fail_once<T>(
        &mut self,
        name: String,
        error: impl FnOnce(&Self) -> Diagnostic,
    ) -> Resolved<T> {
        self.checked.complete = false;
        if !self.excused.insert(name.clone()) || self.diagnostics.is_full() {
            return Err(Reported);
        }
        let error = error(self);
        let Some(declaration) = self.turned_off.get(&name) else { return self.fail(error) };
        let message = format!(
            "`{name}` is declared on line {}, but `#[cfg]` turns that off",
            declaration.line()
        );
        self.fail(
            Diagnostic::error(error.location, message)
                .help("put the same condition on what uses it"),
        )
    }

    /// Whether tokens come from another lexer.
    fn is_external(&self) -> bool {
        self.checked.interface.token_type.is_some()
    }

    /// Reports `what` if the grammar has `type Token`. The rest can still be judged.
    fn require_own_lexer(&mut self, location: Location, what: &str, way_out: &str) -> Resolved<()> {
        if !self.is_external() {
            return Ok(());
        }
        self.diagnostics.push(needs_own_lexer(location, what).help(way_out));
        Err(Reported)
    }

    fn location_of(&self, meaning: Meaning) -> Location {
        match meaning {
            Meaning::Token(token) => self.checked.tokens[token].location,
            Meaning::Definition(id) => self.checked.definitions[id].location,
        }
    }

    /// Gives a name its meaning, if it is free.
    fn claim(&mut self, word: &Ident, meaning: Meaning) -> Resolved<()> {
        let name = unraw(word);
        // The built-in templates may be hidden, so that adding one breaks no grammar.
        if name == "error" {
            let error = Diagnostic::error(word.span(), format!("`{name}` is built in"));
            self.excused.insert(name);
            return self.fail(error.help("choose another name"));
        }
        if let Some(&earlier) = self.names.get(&name) {
            let line = self.location_of(earlier).line();
            let message = format!("`{name}` is defined twice: first on line {line}");
            let error = Diagnostic::error(word.span(), message);
            return self.fail(match (earlier, meaning) {
                (Meaning::Definition(_), Meaning::Definition(_)) => {
                    error.help("put all its alternatives in one rule")
                }
                (Meaning::Token(_), Meaning::Token(_)) if !self.is_external() => {
                    error.help("to give a token one more pattern, put `#[continued]` on this one")
                }
                _ => error,
            });
        }
        self.names.insert(name, meaning);
        Ok(())
    }
}

fn built_in_names() -> impl Iterator<Item = &'static str> {
    Separated::ALL.into_iter().map(Separated::name).chain(["spanned", "error"])
}

fn needs_own_lexer(location: Location, what: &str) -> Diagnostic {
    let message = format!("{what} needs the built-in lexer, which `type Token` replaces");
    Diagnostic::error(location, message)
}

/// The expression that a `#[missing]` stands for.
fn missing_value(Attribute { value, location }: &Attribute<Option<Code>>) -> Code {
    value.clone().unwrap_or_else(|| Code {
        tokens: quote::quote_spanned!(location.last=> ::core::default::Default::default()),
        location: *location,
    })
}
