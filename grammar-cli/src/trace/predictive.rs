//! The table-driven LL(1) parse.

use grammar_core::{Symbol, TokenId, TokenSet};

use super::steps::{Stop, Trace, fitting};
use crate::subject::{TopDown, production_text, symbol_name};
use crate::terminal::text::one_of;
use crate::terminal::tree::Tree;

/// A grammar that is not LL(1) is followed as far as the first cell with two productions.
pub(super) fn parse(top_down: &TopDown, entry: usize, trace: &mut Trace<'_>) -> Result<Tree, Stop> {
    let grammar = &top_down.grammar;
    let start = Symbol::Rule(grammar.entries[entry].rule);
    // Each symbol with its depth in the tree.
    let mut stack = vec![(Symbol::Token(TokenId::END), 0), (start, 0)];
    let mut tree = Tree::default();
    let mut position = 0;
    // What the rules expanded since the last match could have begun with.
    let mut passed_over = TokenSet::new();
    loop {
        let shown = fitting(stack.iter().rev().map(|&(it, _)| symbol_name(grammar, it).to_owned()));
        let next = trace.input.token(position);
        let (top, depth) = stack[stack.len() - 1];
        let choices = match (top, next) {
            (Symbol::Token(TokenId::END), Some(TokenId::END)) => {
                trace.step(&shown, position, "accept")?;
                return Ok(tree);
            }
            (Symbol::Token(token), Some(next)) if token == next => {
                trace.step(&shown, position, &format!("match {}", grammar.name(top)))?;
                tree.push(depth, trace.leaf(position));
                stack.pop();
                position += 1;
                passed_over.clear();
                continue;
            }
            (Symbol::Rule(rule), Some(next)) => top_down.choices(rule, next),
            _ => Vec::new(),
        };
        match choices[..] {
            [] => {
                trace.step(&shown, position, "error")?;
                let rest: Vec<_> = stack.iter().rev().map(|&(symbol, _)| symbol).collect();
                top_down.sets.add_first(&rest, &mut passed_over);
                return Err(trace.unexpected(position, &Vec::from_iter(&passed_over)));
            }
            [id] => {
                trace.step(
                    &shown,
                    position,
                    &format!("predict {}", production_text(grammar, id)),
                )?;
                top_down.sets.add_first(&[top], &mut passed_over);
                let below = top_down.add_node(&mut tree, id, depth);
                stack.pop();
                stack.extend(grammar.productions[id].symbols.iter().rev().map(|&it| (it, below)));
            }
            _ => {
                trace.step(&shown, position, "conflict")?;
                let texts: Vec<_> = choices
                    .iter()
                    .map(|&id| format!("`{}`", production_text(grammar, id)))
                    .collect();
                let texts = one_of(&texts.iter().map(String::as_str).collect::<Vec<_>>());
                let rule = grammar.productions[choices[0]].rule;
                let cause = match top_down.left_recursion(rule) {
                    Some(_) => format!(", as `{}` is left-recursive", grammar.name(top)),
                    None => String::new(),
                };
                let message = format!("the grammar is not LL(1){cause}: this could begin {texts}");
                return Err(Stop { at: Some(position), message });
            }
        }
    }
}
