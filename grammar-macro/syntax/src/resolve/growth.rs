//! Finds templates that would have infinitely many instances.
//!
//! A parameter flows into another where it is part of that one's argument, and grows on the way
//! unless it is the whole argument. Instances are finite exactly if no cycle of flows grows.
//!
//! ```text
//! swap<A, B> { A, "," swap<B, A> }    A and B flow into each other whole: two instances
//! nest<X> { X, "," nest<X?> }         X grows into itself: nest<a>, nest<a?>, nest<a??>, …
//! ```

use crate::checked::{AlternativeId, Checked, DefinitionId, Symbol, SymbolKind};
use crate::rust::unraw;
use crate::{Diagnostic, Diagnostics};
use std::collections::{BTreeMap, BTreeSet};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Parameter {
    template: DefinitionId,
    position: usize,
}

struct GrowingFlow<'a> {
    from: Parameter,
    to: Parameter,
    alternative: AlternativeId,
    call: &'a Symbol,
}

/// Reports each template that grows for ever, and takes away the alternatives that make it so.
pub(super) fn check(checked: &mut Checked, diagnostics: &mut Diagnostics) {
    let mut flows = BTreeMap::<Parameter, BTreeSet<Parameter>>::new();
    let mut growing = Vec::new();
    for (id, alternative) in checked.alternatives.with_ids() {
        if checked.definitions[alternative.definition].parameters.is_empty() {
            continue;
        }
        let mut visit = |call| {
            let &Symbol { kind: SymbolKind::Rule(callee, ref arguments), .. } = call else {
                return;
            };
            for (position, argument) in arguments.iter().enumerate() {
                argument.walk(&mut |inner| {
                    let SymbolKind::Parameter(index) = inner.kind else { return };
                    let from = Parameter { template: alternative.definition, position: index };
                    let to = Parameter { template: callee, position };
                    flows.entry(from).or_default().insert(to);
                    if !std::ptr::eq(inner, argument) {
                        growing.push(GrowingFlow { from, to, alternative: id, call });
                    }
                });
            }
        };
        alternative.symbols.iter().for_each(|symbol| symbol.walk(&mut visit));
    }

    let mut removed = Vec::new();
    let mut reported = BTreeSet::new();
    let mut reach = BTreeMap::new();
    for flow in growing {
        let reached = reach.entry(flow.to).or_insert_with(|| reachable(&flows, flow.to));
        if !reached.contains(&flow.from) {
            continue;
        }
        removed.push((flow.from.template, flow.alternative));
        if !reported.contains(&flow.from.template) {
            reported.extend(reached.iter().map(|parameter| parameter.template));
            diagnostics.push(error(checked, &flow));
        }
    }
    for (definition, alternative) in removed {
        checked.definitions[definition].alternatives.retain(|&id| id != alternative);
        checked.complete = false;
    }
}

fn reachable(
    flows: &BTreeMap<Parameter, BTreeSet<Parameter>>,
    start: Parameter,
) -> BTreeSet<Parameter> {
    let mut seen = BTreeSet::from_iter([start]);
    let mut pending = vec![start];
    while let Some(from) = pending.pop() {
        for &to in flows.get(&from).into_iter().flatten() {
            if seen.insert(to) {
                pending.push(to);
            }
        }
    }
    seen
}

fn error(checked: &Checked, flow: &GrowingFlow) -> Diagnostic {
    let template = &checked.definitions[flow.from.template];
    let parameters: Vec<String> = template.parameters.iter().map(unraw).collect();
    let message = format!(
        "the template `{}` never stops growing: through `{}` it uses itself with an ever larger argument",
        template.name,
        checked.notation(flow.call, &parameters),
    );
    let help = format!("pass `{}` on unchanged", parameters[flow.from.position]);
    Diagnostic::error(flow.call.location, message).help(help)
}
