//! The runtime's `Recipes`: what each reduction does to a tree, as a flat list of operations.

use super::Parser;
use super::names::{code, number};
use crate::checked::{KindId, Kinds};
use crate::lower::{RuleKind, Shape};
use crate::rust::unraw;
use crate::tree::Entry;
use proc_macro2::TokenStream;

impl Parser<'_> {
    /// The static `__RECIPES`, which only `tree_NAME` uses, and so links.
    pub(super) fn recipes(&self, kinds: &Kinds) -> TokenStream {
        let shapes = &self.lowered.shapes;
        let productions = shapes.iter().map(|it| recipe(&it.inside, it.at_root.is_some()));
        let at_root = shapes.with_ids().filter_map(|(production, shapes)| {
            let recipe = recipe(std::slice::from_ref(shapes.at_root.as_ref()?), false);
            let production = number(production.index());
            Some(code!((#production, #recipe)))
        });
        let tokens = kinds.tokens.iter().map(|kind| number(kind.index()));
        let patterns = kinds.patterns.iter().map(|kind| number(kind.index()));
        let rules = self.lowered.rules.iter().map(|rule| match rule.kind {
            RuleKind::Named(definition) => kinds.definitions[definition],
            _ => None,
        });
        let rules = rules.map(|kind| number(kind.unwrap_or(KindId::ERROR).index()));
        let fields = kinds.fields.iter();
        code! {
            static __RECIPES: __grammar::Recipes = __grammar::Recipes {
                productions: &[#(#productions),*],
                at_root: &[#(#at_root),*],
                tokens: &[#(#tokens),*],
                patterns: &[#(#patterns),*],
                rules: &[#(#rules),*],
                fields: &[#(#fields),*],
            };
        }
    }

    /// Empty without `#![tree]`.
    pub(super) fn kind_of_entry(&self, entry: &Entry) -> TokenStream {
        let Some(kinds) = &self.checked.kinds else { return code!() };
        let name = unraw(&entry.name);
        let definition = self.checked.definitions.with_ids().find(|(_, it)| it.name == name);
        let kind = definition.and_then(|(id, _)| kinds.definitions[id]).unwrap_or(KindId::ERROR);
        let kind = number(kind.index());
        code!(#kind)
    }
}

fn recipe(shapes: &[Shape], may_be_root: bool) -> TokenStream {
    let mut flat = Flat::default();
    flat.ops.extend(may_be_root.then(|| code!(MayBeRoot)));
    let kind = match shapes {
        [Shape::Node(kind, children)] => {
            flat.add(children);
            let kind = number(kind.index());
            code!(Some(#kind))
        }
        _ => {
            flat.add(shapes);
            code!(None)
        }
    };
    let ops = flat.ops;
    code!(__grammar::Recipe(&[#(__grammar::Op::#ops),*], __grammar::#kind))
}

/// Shapes as operations, the inner ones first.
#[derive(Default)]
struct Flat {
    ops: Vec<TokenStream>,
    /// How many symbols have been passed, with the blank ones.
    symbols: usize,
}

impl Flat {
    fn add(&mut self, shapes: &[Shape]) {
        for shape in shapes {
            match shape {
                Shape::Symbol(_) => self.symbols += 1,
                Shape::Node(kind, inner) => {
                    let range = self.range(inner);
                    let kind = number(kind.index());
                    self.ops.push(code!(Node(#range, #kind)));
                }
                Shape::Labelled(field, inner) => {
                    let range = self.range(inner);
                    let field = number(field.index());
                    self.ops.push(code!(Label(#range, #field)));
                }
                Shape::Separator(inner) => {
                    let range = self.range(inner);
                    self.ops.push(code!(Separate(#range)));
                }
            }
        }
    }

    /// Adds `inner`, and gives the range of its symbols, of which there is at least one.
    fn range(&mut self, inner: &[Shape]) -> TokenStream {
        let from = number(self.symbols);
        if inner.is_empty() {
            self.ops.push(code!(Blank(#from)));
            self.symbols += 1;
        }
        self.add(inner);
        let to = number(self.symbols);
        code!(#from, #to)
    }
}
