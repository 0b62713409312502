//! Under `#![tree]`, no production loses, repeats or reorders a child, and every root is one node.

use crate::generate::shrinking_models;
use grammar_syntax::lower::{Lowered, Shape};
use grammar_syntax::{Diagnostics, lower, parse, resolve};
use grammar_testkit::{Rng, cases};

fn symbols(shapes: &[Shape]) -> Vec<usize> {
    let each = shapes.iter().flat_map(|shape| match shape {
        Shape::Symbol(index) => vec![*index],
        Shape::Node(_, inner) | Shape::Labelled(_, inner) | Shape::Separator(inner) => {
            symbols(inner)
        }
    });
    each.collect()
}

#[test]
fn shapes_hold_every_symbol_once() {
    for seed in cases(200) {
        shrinking_models(&mut Rng::new(seed), |model, _, _| {
            let (source, mut diagnostics) =
                (format!("#![tree(Kind)] {model}"), Diagnostics::default());
            let checked =
                resolve(parse(source.parse().unwrap(), &mut diagnostics), &mut diagnostics);
            let lowered = lower(&checked, &mut diagnostics);
            assert!(!diagnostics.has_errors(), "{:?}\n{source}", diagnostics.finish());
            let Lowered { grammar, shapes, .. } = lowered.unwrap();
            for (id, production) in
                grammar.productions.with_ids().filter(|&(id, _)| !grammar.accepts(id))
            {
                let (shapes, all) = (&shapes[id], Vec::from_iter(0..production.symbols.len()));
                assert_eq!(symbols(&shapes.inside), all, "{source}");
                if grammar.entries.iter().any(|entry| entry.rule == production.rule) {
                    let root =
                        shapes.at_root.as_ref().map_or(&shapes.inside[..], std::slice::from_ref);
                    assert!(matches!(root, [Shape::Node(..)]), "{source}");
                    assert_eq!(symbols(root), all, "{source}");
                }
            }
        });
    }
}
