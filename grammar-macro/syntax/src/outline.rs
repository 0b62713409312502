//! The names and the Rust in a grammar, as far as it could be read.
//!
//! An editor needs these to find its way about, and rustc to know which imports are used. Both need
//! them most when the grammar has errors, so nothing here is looked up or checked.

use crate::rust::{Action, Code};
use crate::tree::{Attributes, Matcher, Name, Snippet, Symbol, SymbolKind, Tree};
use proc_macro2::{Ident, TokenStream};
use std::collections::BTreeSet;

#[derive(Default)]
pub(crate) struct Outline {
    /// Tokens, rules, and the names that exist only for `#[prec]`.
    pub(crate) symbols: Namespace,
    pub(crate) modes: Namespace,
    pub(crate) snippets: Vec<Snippet>,
}

#[derive(Default)]
pub(crate) struct Namespace {
    pub(crate) declarations: Vec<Declaration>,
    /// Every other mention, whether or not it is declared.
    pub(crate) uses: Vec<Ident>,
    declared: BTreeSet<String>,
}

pub(crate) struct Declaration {
    pub(crate) name: Ident,
    pub(crate) docs: TokenStream,
    pub(crate) value_type: Option<Code>,
}

impl Namespace {
    /// A name's first mention here declares it, and any later one is a use.
    fn declare(&mut self, name: &Ident, docs: &TokenStream, value_type: Option<&Code>) {
        if self.declared.insert(crate::rust::unraw(name)) {
            let value_type = value_type.cloned();
            self.declarations.push(Declaration {
                name: name.clone(),
                docs: docs.clone(),
                value_type,
            });
        } else {
            self.uses.push(name.clone());
        }
    }
}

impl Outline {
    pub(crate) fn new(tree: &Tree) -> Self {
        let mut outline = Self { snippets: tree.snippets.clone(), ..Self::default() };
        let no_docs = TokenStream::new();
        tree.modes.iter().for_each(|mode| outline.modes.declare(mode, &no_docs, None));
        for token in &tree.tokens {
            let Attributes { docs, push, scan, missing, .. } = &token.attributes;
            if let Some(Name::Ident(name)) = &token.name {
                outline.symbols.declare(name, docs, token.value_type.as_ref());
            }
            outline.modes.uses.extend(push.iter().map(|push| push.value.clone()));
            let pattern = match (&token.matcher, &tree.interface.token_type) {
                (Some(Matcher::Rust(pattern)), Some(_)) => Some(pattern.clone()),
                _ => None,
            };
            outline.snippets.push(Snippet {
                pattern,
                value_type: token.value_type.clone(),
                action: token.action.clone(),
                ..Snippet::default()
            });
            outline.snippets.extend(scan.iter().chain(missing).map(|attribute| Snippet {
                action: Some(Action { closure: None, body: attribute.value.clone() }),
                ..Snippet::default()
            }));
        }
        for rule in &tree.rules {
            outline.symbols.declare(&rule.name, &rule.attributes.docs, rule.value_type.as_ref());
            outline.snippets.push(Snippet {
                parameters: rule.parameters.clone(),
                value_type: rule.value_type.clone(),
                ..Snippet::default()
            });
            for alternative in &rule.alternatives {
                let Attributes { prec, shift, .. } = &alternative.attributes;
                let names = prec.iter().map(|prec| &prec.value).chain(shift).filter_map(ident);
                names.for_each(|name| outline.add_use(name, &rule.parameters));
                outline.add_uses(&alternative.symbols, &rule.parameters);
            }
        }
        for name in tree.precedence.iter().flat_map(|line| &line.names).filter_map(ident) {
            outline.symbols.declare(name, &no_docs, None);
        }
        outline
    }

    fn add_uses(&mut self, symbols: &[Symbol], parameters: &[Ident]) {
        for symbol in symbols {
            match &symbol.kind {
                SymbolKind::Name(name, arguments) => {
                    self.add_use(name, parameters);
                    self.add_uses(arguments, parameters);
                }
                SymbolKind::Group(branches) => {
                    branches.iter().for_each(|branch| self.add_uses(branch, parameters));
                }
                SymbolKind::Suffixed(inner, _) => {
                    self.add_uses(std::slice::from_ref(inner), parameters);
                }
                SymbolKind::Literal(_) | SymbolKind::Span | SymbolKind::Block(_) => {}
            }
        }
    }

    fn add_use(&mut self, name: &Ident, parameters: &[Ident]) {
        if !parameters.contains(name) {
            self.symbols.uses.push(name.clone());
        }
    }
}

fn ident(name: &Name) -> Option<&Ident> {
    match name {
        Name::Ident(word) => Some(word),
        Name::Literal(_) => None,
    }
}
