//! The names and the Rust in a grammar, as far as it could be read.
//!
//! An editor needs these to find its way about, and rustc to know which imports are used. Both need
//! them most when the grammar has errors, so nothing here is looked up or checked.

use crate::rust::{Action, Code};
use crate::tree::{
    Attributes, GuardForm, Matcher, MatcherKind, Name, Snippet, Symbol, SymbolKind, Tree,
};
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
        for mode in &tree.modes {
            outline.modes.declare(&mode.name, &no_docs, None);
            outline.modes.uses.extend(mode.parent.clone());
        }
        for line in &tree.layouts {
            line.names
                .iter()
                .for_each(|name| outline.symbols.declare(name, &line.attributes.docs, None));
        }
        let brackets = tree.brackets.iter().flat_map(|line| line.pairs.iter().flatten());
        outline.symbols.uses.extend(brackets.filter_map(ident).cloned());
        for token in &tree.tokens {
            let Attributes { docs, push, switch, scan, scan_at, missing, .. } = &token.attributes;
            if let Some(Name::Ident(name)) = &token.name {
                outline.symbols.declare(name, docs, token.value_type.as_ref());
            }
            outline.modes.uses.extend(push.iter().chain(switch).map(|mode| mode.value.clone()));
            let is_external = tree.interface.token_type.is_some();
            // One that is refused would only get a second error from rustc.
            let matcher =
                token.matcher.as_ref().filter(|matcher| matcher.code.use_of_self().is_none());
            let guard = matcher.and_then(|matcher| matcher.guard.as_ref());
            let pattern = match matcher {
                Some(Matcher { kind: MatcherKind::Other, code, .. })
                    if is_external
                        && guard.is_none_or(|guard| guard.form != GuardForm::Closure) =>
                {
                    Some(code.clone())
                }
                _ => None,
            };
            let guard = guard.filter(|guard| !is_external && guard.form != GuardForm::Condition);
            outline.snippets.push(Snippet {
                pattern,
                value_type: token.value_type.clone(),
                action: token.action.clone(),
                ..Snippet::default()
            });
            let functions =
                scan.iter().chain(scan_at).map(|scan| &scan.value).chain(guard.map(|it| &it.code));
            outline
                .snippets
                .extend(functions.chain(missing.iter().flat_map(|it| &it.value)).map(expression));
        }
        for rule in &tree.rules {
            outline.symbols.declare(&rule.name, &rule.attributes.docs, rule.value_type.as_ref());
            outline.snippets.push(Snippet {
                parameters: rule.parameters.clone(),
                value_type: rule.value_type.clone(),
                ..Snippet::default()
            });
            let Attributes { mode, missing, .. } = &rule.attributes;
            outline.modes.uses.extend(mode.iter().map(|mode| mode.value.clone()));
            outline.snippets.extend(missing.iter().flat_map(|it| &it.value).map(expression));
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
                SymbolKind::Literal(_)
                | SymbolKind::Span
                | SymbolKind::BuiltIn(_)
                | SymbolKind::Block(_) => {}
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
        Name::Literal(_) | Name::BuiltIn(..) => None,
    }
}

fn expression(code: &Code) -> Snippet {
    Snippet { action: Some(Action::from(code.clone())), ..Snippet::default() }
}
