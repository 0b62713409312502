//! Looks up every name in a [`Tree`], and checks what needs no automaton.
//!
//! An alternative with a mistake is left out. In what is left, templates have the right number of
//! arguments, and no template grows for ever.

pub mod checked;
mod growth;
mod kinds;
mod layout;
mod literals;
mod modes;
mod patterns;
mod precedence;
mod symbols;
mod tokens;

use crate::rust::{Code, unraw};
use crate::tree::{self, Attribute, Attributes, Tree};
use crate::{Diagnostic, Diagnostics, Location};
use checked::{Checked, Definition, DefinitionId, Separated};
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
    let ids: Vec<_> = tree.rules.iter().map(|rule| resolver.define(rule)).collect();
    let mut added = Vec::new();
    for (rule, definition) in tree.rules.iter().zip(ids) {
        for written in &rule.alternatives {
            let id = definition.and_then(|id| resolver.add_alternative(rule, id, written));
            added.extend(id.ok().map(|id| (id, &written.attributes, &rule.parameters)));
        }
    }
    resolver.require_alternatives();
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

    fn define(&mut self, rule: &tree::Rule) -> Resolved<DefinitionId> {
        let (name, location) = (unraw(&rule.name), Location::from(rule.name.span()));
        if let Some(continued) = rule.attributes.continued {
            return self.continued(rule, continued);
        }
        self.claim(&rule.name, Meaning::Definition(self.checked.definitions.next_id()))?;
        for (index, parameter) in rule.parameters.iter().enumerate() {
            if rule.parameters[..index].contains(parameter) {
                let message = format!("the parameter `{parameter}` is named twice");
                _ = self.fail::<()>(Diagnostic::error(parameter.span(), message));
            }
        }
        if rule.is_entry && !rule.parameters.is_empty() {
            let error = Diagnostic::error(location, "a template cannot be an entry point");
            _ = self.fail::<()>(error.help("give the visibility to a rule that uses it"));
        }
        let Attributes { try_mark, missing, name: display_name, .. } = &rule.attributes;
        self.first_try = self.first_try.or(*try_mark);
        self.refuse_attributes_of_inlined(rule);
        if let (Some(Attribute { value: Some(_), location }), None) = (missing, &rule.value_type) {
            let message = format!("`{name}` has no value for `#[missing]` to give");
            self.diagnostics
                .push(Diagnostic::error(*location, message).help("write just `#[missing]`"));
        }
        let mode = self.start_mode(rule);
        Ok(self.checked.definitions.push(Definition {
            name,
            location,
            parameters: rule.parameters.clone(),
            value_type: rule.value_type.clone(),
            is_entry: rule.is_entry && rule.parameters.is_empty(),
            inline: rule.attributes.inline.is_some(),
            try_mark: *try_mark,
            mode,
            display_name: display_name.as_ref().map(|name| name.value.clone()),
            missing: missing.as_ref().map(missing_value),
            node: rule.attributes.node_name(),
            alternatives: Vec::new(),
            allow: rule.attributes.allow.clone().within(&self.checked.interface.options.allow),
        }))
    }

    /// The parser never expects an inlined rule as such, nor can repair insert one.
    fn refuse_attributes_of_inlined(&mut self, rule: &tree::Rule) {
        let Attributes { inline: Some(_), name, missing, .. } = &rule.attributes else { return };
        let name = name.as_ref().map(|it| (it.location, "name"));
        for (location, attribute) in
            name.into_iter().chain(missing.as_ref().map(|it| (it.location, "missing")))
        {
            let message = format!(
                "`#[{attribute}]` has no effect on an `#[inline]` rule, which is written out where it is used"
            );
            self.diagnostics
                .push(Diagnostic::error(location, message).help("remove one of the two"));
        }
    }

    /// Reading ahead runs no action, so it could only guess what a guard will say.
    fn refuse_guards_with_try(&mut self) {
        let guard =
            self.checked.alternatives.iter().find_map(|alternative| alternative.guard.as_ref());
        let (Some(guard), Some(mark)) = (guard, self.first_try) else { return };
        let message = format!(
            "a grammar with a guard on an alternative cannot have `#[try]`: the guard is on line {}",
            guard.location.line()
        );
        _ = self.fail::<()>(Diagnostic::error(mark, message).help(
        "reading ahead runs no action, so it cannot ask `self`; settle this conflict with a guard too, \
         or move the guard's check into an action",
    ));
    }

    /// The earlier rule that a `#[continued]` one adds to.
    fn continued(&mut self, rule: &tree::Rule, attribute: Location) -> Resolved<DefinitionId> {
        let name = unraw(&rule.name);
        let Some(&Meaning::Definition(id)) = self.names.get(&name) else {
            let message = format!("there is no earlier rule `{name}` to continue");
            return self
                .fail_once(name, |_| Diagnostic::error(attribute.to(rule.name.span()), message));
        };
        let Attributes { inline, try_mark, mode, name, missing, node, .. } = &rule.attributes;
        let has_attribute = inline.or(*try_mark).is_some()
            || mode.is_some()
            || name.is_some()
            || missing.is_some()
            || node.is_some();
        let is_bare = !rule.is_entry && rule.value_type.is_none() && !has_attribute;
        if !is_bare || rule.parameters != self.checked.definitions[id].parameters {
            let message = "a continued rule repeats only the name and parameters of its first part";
            return self.fail(Diagnostic::error(rule.name.span(), message));
        }
        Ok(id)
    }

    /// Entries `x` and `x_recovering` would both have a `finish_x_recovering`.
    fn require_distinct_methods(&mut self) {
        let interface = &self.checked.interface;
        let mut owners = BTreeMap::new();
        for entry in &interface.entries {
            let name = unraw(&entry.name);
            for method in interface.method_names(entry) {
                let owner = owners.entry(method.clone()).or_insert_with(|| name.clone());
                if *owner != name {
                    let message =
                        format!("`{owner}` and `{name}` would both have a method `{method}`");
                    let error = Diagnostic::error(entry.name.span(), message);
                    self.diagnostics.push(error.help("rename one of these entry points"));
                }
            }
        }
    }

    /// In a grammar with no mistake so far, only `#[cfg]` can have left a rule with none.
    fn require_alternatives(&mut self) {
        if !self.checked.complete {
            return;
        }
        for definition in self.checked.definitions.iter().filter(|it| it.alternatives.is_empty()) {
            let message = format!("`#[cfg]` turns off every alternative of `{}`", definition.name);
            let help = "put a condition on the rule too, and on the alternatives that use it";
            self.diagnostics.push(Diagnostic::error(definition.location, message).help(help));
            self.checked.complete = false;
        }
    }

    fn require_entry(&mut self) {
        let Checked { definitions, complete, .. } = &self.checked;
        if !*complete || definitions.iter().any(|definition| definition.is_entry) {
            return;
        }
        let error = match definitions.iter().find(|definition| definition.parameters.is_empty()) {
            Some(first) => Diagnostic::error(first.location, "the grammar has no entry point")
                .help(format!("write `pub {0}` to get a method `parse_{0}`", first.name)),
            None => Diagnostic::error(self.checked.location(), "the grammar has no rules")
                .help("add an entry point, such as `pub greeting { \"hello\" }`"),
        };
        _ = self.fail::<()>(error);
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
