//! The shift-reduce parse.

use grammar_core::{Move, StateId, TokenId};

use super::{Stop, Trace, fitting};
use crate::driver::{Driver, Refusal};
use crate::subject::{Subject, production_text, symbol_name};
use crate::terminal::tree::Tree;

pub(super) fn parse(subject: &Subject, entry: usize, trace: &mut Trace<'_>) -> Result<Tree, Stop> {
    let grammar = &subject.grammar;
    let mut driver = Driver::new(subject, entry);
    let mut nodes = Vec::new();
    let mut position = 0;
    loop {
        let mut stack = fitting(driver.states().iter().rev().map(|&state| frame(subject, state)));
        stack.reverse();
        let (state, token) = (driver.top(), trace.input.token(position));
        let made = token.map_or(Err(Refusal::Unexpected), |token| driver.step(token));
        let action = match made {
            Ok(Move::Shift(target)) => format!("shift, go to {}", target.0),
            Ok(Move::Reduce(id)) => {
                format!("reduce {}, go to {}", production_text(grammar, id), driver.top().0)
            }
            Ok(Move::Accept) => "accept".to_owned(),
            Ok(Move::Error) | Err(_) => "error".to_owned(),
        };
        let remark = token.map_or("", |token| remark(subject, state, token));
        trace.step(&stack, position, &(action + remark))?;
        match made {
            Ok(Move::Shift(_)) => {
                nodes.push((trace.leaf(position), 0));
                position += 1;
            }
            Ok(Move::Reduce(id)) => {
                let production = &grammar.productions[id];
                if production.symbols.is_empty() {
                    nodes.push(("ε".to_owned(), 0));
                }
                let name = grammar.rules[production.rule].name.clone();
                nodes.push((name, production.symbols.len().max(1)));
            }
            Ok(Move::Accept) => return Ok(Tree::from_postorder(nodes)),
            Err(Refusal::TooDeep) => {
                let limit = subject.max_depth;
                let message = format!("the stack is deeper than `max_depth`, which is {limit}");
                return Err(Stop { at: Some(position), message });
            }
            Ok(Move::Error) | Err(_) => {
                // Reductions made on the bad token have narrowed what the state would take.
                let mut before = Driver::new(subject, entry);
                for lexeme in &trace.input.lexemes[..position] {
                    before.feed(lexeme.token, |_| {}).expect("it was shifted the first time");
                }
                return Err(trace.unexpected(position, &before.expected()));
            }
        }
    }
}

/// A state after the symbol that leads to it.
fn frame(subject: &Subject, state: StateId) -> String {
    let item = subject.automaton.states[state].kernel[0];
    match subject.grammar.productions[item.production].symbols[..item.dot as usize].last() {
        Some(&symbol) => format!("{} {}", symbol_name(&subject.grammar, symbol), state.0),
        None => state.0.to_string(),
    }
}

/// Says so where the table had more than one move to choose from.
fn remark(subject: &Subject, state: StateId, token: TokenId) -> &'static str {
    let (table, cell) = (&subject.table, (state, token));
    if table.conflicts.binary_search_by_key(&cell, |it| (it.state, it.token)).is_ok() {
        " (a conflict, settled as in Yacc)"
    } else if table.decisions.binary_search_by_key(&cell, |it| (it.state, it.token)).is_ok() {
        " (by precedence)"
    } else {
        ""
    }
}
