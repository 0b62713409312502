//! `#![tree]` and `#[node]`.

use super::Resolver;
use crate::checked::{BUILT_IN_KINDS, Checked, KindId, Kinds};
use crate::limits::MAX_TREE_NAMES;
use crate::rust::{can_be_raw, unraw};
use crate::tree::Label;
use crate::{Diagnostic, Diagnostics, Location};
use grammar_core::{IdVec, TokenId};
use proc_macro2::Ident;
use std::collections::{BTreeMap, BTreeSet};

impl Resolver<'_> {
    /// All tokens and rules must be known by now.
    pub(super) fn declare_kinds(&mut self) {
        let Some(name) = self.checked.interface.options.tree.clone() else {
            return self.refuse_nodes();
        };
        let way_out = "a tree is made of the input's text: remove one of the two";
        _ = self.require_own_lexer(name.span().into(), "`#![tree]`", way_out);
        let mut guards = self.checked.alternatives.iter().filter_map(|it| it.guard.as_ref());
        if let Some(guard) = guards.next() {
            let message = "a grammar with `#![tree]` cannot have a guard on an alternative";
            let help = "a tree is built with no action run, so nothing can answer; use `#[try]` to settle a conflict";
            self.diagnostics.push(Diagnostic::error(guard.location, message).help(help));
        }
        self.checked.kinds = Some(kinds(name, &self.checked, self.diagnostics));
    }

    fn refuse_nodes(&mut self) {
        let Checked { tokens, patterns, definitions, alternatives, complete, .. } = &self.checked;
        let leaves = tokens.iter().map(|it| &it.node).chain(patterns.iter().map(|it| &it.node));
        let inner =
            definitions.iter().map(|it| &it.node).chain(alternatives.iter().map(|it| &it.node));
        // An option that could not be read may have been this one.
        if let Some(node) = leaves.chain(inner).flatten().next().filter(|_| *complete) {
            let error =
                Diagnostic::error(node.span(), "`#[node]` has no effect without `#![tree]`");
            self.diagnostics.push(error.help("write `#![tree(Kind)]` before the header"));
        }
    }
}

fn kinds(name: Ident, checked: &Checked, diagnostics: &mut Diagnostics) -> Kinds {
    let names = BUILT_IN_KINDS.map(str::to_owned).into_iter().collect();
    let mut variants = Variants { names, ids: BTreeMap::new(), diagnostics };
    let tokens: IdVec<TokenId, KindId> = (checked.tokens.with_ids())
        .map(|(id, token)| match &token.node {
            Some(node) => variants.explicit(node),
            None if id == TokenId::ERROR => KindId::ERROR,
            None if id == TokenId::END || !token.has_name() => KindId::LITERAL,
            None => variants.implicit(&token.notation, token.location),
        })
        .collect();
    let patterns = (checked.patterns.iter())
        .map(|pattern| match (pattern.token, &pattern.node) {
            (Some(token), _) => tokens[token],
            (None, Some(node)) => variants.explicit(node),
            (None, None) => KindId::SKIPPED,
        })
        .collect();
    let definitions = (checked.definitions.iter())
        .map(|definition| match &definition.node {
            Some(node) => Some(variants.explicit(node)),
            None if !definition.parameters.is_empty() => None,
            None => Some(variants.implicit(&definition.name, definition.location)),
        })
        .collect();
    let nodes = checked.alternatives.iter().map(|alternative| alternative.node.as_ref());
    let alternatives = nodes.map(|node| Some(variants.explicit(node?))).collect();
    let fields: IdVec<_, _> = labels(checked).into_iter().collect();
    if fields.len().max(variants.names.len()) > MAX_TREE_NAMES {
        let message = format!("a tree cannot have more than {MAX_TREE_NAMES} kinds, or labels");
        let error = Diagnostic::error(name.span(), message);
        variants.diagnostics.push(error.help("give the same name to things that are alike"));
    }
    Kinds { name, variants: variants.names, tokens, patterns, definitions, alternatives, fields }
}

fn labels(checked: &Checked) -> BTreeSet<String> {
    let mut labels = BTreeSet::new();
    for symbol in checked.alternatives.iter().flat_map(|alternative| &alternative.symbols) {
        symbol.walk(&mut |inner| {
            if let Some(Label::Name { name, .. }) = &inner.label {
                labels.insert(unraw(name));
            }
        });
    }
    labels
}

/// The enum so far. Things of one name share a variant.
struct Variants<'a> {
    names: IdVec<KindId, String>,
    ids: BTreeMap<String, KindId>,
    diagnostics: &'a mut Diagnostics,
}

impl Variants<'_> {
    fn explicit(&mut self, node: &Ident) -> KindId {
        self.add(&unraw(node), node.span().into(), "choose another name")
    }

    fn implicit(&mut self, name: &str, location: Location) -> KindId {
        self.add(name, location, "give its kind another name, with `#[node(Name)]`")
    }

    fn add(&mut self, name: &str, location: Location, way_out: &str) -> KindId {
        let obstacle = match name {
            _ if !can_be_raw(name) => "Rust lets no variant have that name",
            _ if BUILT_IN_KINDS.contains(&name) => "every tree has that kind already",
            _ => {
                return *self
                    .ids
                    .entry(name.to_owned())
                    .or_insert_with(|| self.names.push(name.to_owned()));
            }
        };
        let message = format!("`{name}` cannot be a kind of node: {obstacle}");
        self.diagnostics.push(Diagnostic::error(location, message).help(way_out));
        KindId::ERROR
    }
}
