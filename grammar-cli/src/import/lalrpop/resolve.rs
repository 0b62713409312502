//! Tells rules, terminals and parameters apart, and leaves `@L` and `@R` only where an action can
//! compute them.

use std::collections::{HashMap, HashSet};

use super::tree::{
    Alternative, Attribute, Commented, Kind, Matched, Part, Rule, Symbol, Terminal, Tree,
};
use crate::import::problem::Problem;

/// Of one alternative, with those in its groups. Each position is found by a walk over the others.
const MAX_SYMBOLS: usize = 200;

pub(super) fn resolve(tree: &mut Tree<'_>) -> Result<(), Vec<Problem>> {
    let mut errors = Vec::new();
    let mut arities = HashMap::new();
    for rule in &tree.rules {
        let is_conditional = rule.attributes.iter().any(|attribute| attribute.name == "cfg");
        let earlier = arities.insert(rule.name.clone(), rule.parameters.len());
        if earlier.is_some_and(|arity| !is_conditional || arity != rule.parameters.len()) {
            errors
                .push(Problem::new(rule.span.clone(), format!("`{}` is defined twice", rule.name)));
        }
        for alternative in &rule.alternatives {
            let mut symbols =
                alternative.parts.iter().flat_map(|part| part.symbol.with_descendants());
            if let Some(symbol) = symbols.nth(MAX_SYMBOLS) {
                let message = format!("this alternative has more than {MAX_SYMBOLS} symbols");
                errors.push(Problem::new(symbol.span.clone(), message));
            }
        }
        if rule.visibility.is_some() && !rule.parameters.is_empty() {
            errors.push(Problem::new(rule.span.clone(), "a macro cannot be `pub`"));
        }
    }
    let matched = tree.matches.iter().filter_map(|entry| match &entry.matched {
        Matched::Token { name, .. } => Some(name),
        _ => None,
    });
    let terminals: HashSet<_> =
        tree.conversions.iter().map(|conversion| &conversion.terminal).chain(matched).collect();

    for rule in &mut tree.rules {
        let parameters = rule.parameters.clone();
        let mut resolve = |symbol: &mut Symbol| {
            let Kind::Rule(name, arguments) = &symbol.kind else { return };
            let terminal = Terminal::Bare(name.clone());
            let message = match (arities.get(name), arguments.len()) {
                (_, 0) if parameters.contains(name) => {
                    return symbol.kind = Kind::Parameter(name.clone());
                }
                (Some(&arity), given) if arity == given => return,
                (Some(1), given) => format!("`{name}` takes 1 argument, not {given}"),
                (Some(arity), given) => format!("`{name}` takes {arity} arguments, not {given}"),
                (None, 0) if terminals.contains(&terminal) => {
                    return symbol.kind = Kind::Terminal(terminal);
                }
                (None, _) => format!("there is no rule or terminal `{name}`"),
            };
            errors.push(Problem::new(symbol.span.clone(), message));
        };
        rule.symbols_mut().for_each(|symbol| symbol.rewrite(&mut resolve));
    }
    if errors.is_empty() { Ok(()) } else { Err(errors) }
}

/// A warning for each attribute that nothing here acts on.
pub(super) fn unknown_attributes(tree: &Tree<'_>) -> Vec<Problem> {
    let mut warnings = Vec::new();
    let mut check = |attributes: &[Attribute<'_>], known: &[&str]| {
        for attribute in attributes.iter().filter(|it| !known.contains(&it.name)) {
            warnings.push(Problem::new(attribute.span.clone(), "this attribute is left out"));
        }
    };
    // These choose how LALRPOP builds its parser, and not what that accepts.
    check(&tree.header.attributes, &["LALR", "table_driven", "recursive_ascent", "test_all"]);
    tree.conversions.iter().for_each(|conversion| check(&conversion.attributes, &["cfg"]));
    for rule in &tree.rules {
        check(&rule.attributes, &["cfg", "inline"]);
        for alternative in &rule.alternatives {
            check(&alternative.attributes, &["cfg", "precedence", "assoc"]);
        }
    }
    warnings
}

/// Makes an inlined rule of each group that has `@L` or `@R`, and of each of those that is an
/// argument or is repeated. The rule is named as LALRPOP names it: `(<@L> <X>)`.
pub(super) fn hoist_markers(tree: &mut Tree<'_>) {
    let mut names = HashSet::new();
    for mut rule in std::mem::take(&mut tree.rules) {
        let mut hoisted = Vec::new();
        let in_scope = rule.parameters.clone();
        let mut hoist = |symbol: &mut Symbol, parts: Vec<Part>| {
            let is_used = |name: &&String| {
                let mut inside = symbol.with_descendants();
                inside.any(|it| matches!(&it.kind, Kind::Parameter(used) if used == *name))
            };
            let parameters: Vec<_> = in_scope.iter().filter(is_used).cloned().collect();
            let span = symbol.span.clone();
            let argument = |name| Symbol { kind: Kind::Parameter(name), span: span.clone() };
            let name = symbol.to_string() + &parameters.join(",");
            symbol.kind =
                Kind::Rule(name.clone(), parameters.iter().cloned().map(argument).collect());
            if names.insert(name.clone()) {
                let only = Alternative { parts, ..Alternative::default() };
                let rule = Rule {
                    attributes: Vec::new(),
                    is_inline: true,
                    visibility: None,
                    name,
                    parameters,
                    value_type: None,
                    alternatives: vec![Commented::new(only, span.clone())],
                    last_comments: Vec::new(),
                };
                hoisted.push(Commented::new(rule, span));
            }
        };
        let mut change = |symbol: &mut Symbol| match &symbol.kind {
            Kind::Group(parts) if parts.iter().any(|part| part.marker().is_some()) => {
                hoist(symbol, parts.clone());
            }
            _ => {
                let children = symbol.children_mut().into_iter();
                for marker in children.filter(|child| matches!(child.kind, Kind::Marker(_))) {
                    hoist(marker, vec![Part::plain(marker.clone())]);
                }
            }
        };
        rule.symbols_mut().for_each(|symbol| symbol.rewrite(&mut change));
        tree.rules.push(rule);
        tree.rules.append(&mut hoisted);
    }
}
