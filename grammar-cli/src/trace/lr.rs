//! The shift-reduce parse, as the runtime made it.

use grammar_core::{Move, ProductionId, StateId, Symbol, TokenId};

use super::steps::{Stop, Trace, fitting};
use crate::parser::{Fault, Step};
use crate::subject::{Subject, production_text, symbol_name, token_name};
use crate::terminal::tree::Tree;

pub(super) fn parse(subject: &Subject, entry: usize, trace: &mut Trace<'_>) -> Result<Tree, Stop> {
    let grammar = &subject.grammar;
    let input = trace.input;
    let mut stack = Stack { subject, states: vec![StateId(entry as u32)] };
    let mut nodes = Vec::new();
    let mut position = 0;
    let mut is_reading_ahead = false;
    for &step in &input.steps {
        let shown = stack.shown();
        let state = stack.top();
        let Some(token) = input.token(position) else { break };
        match step {
            Step::ReadAhead { position: ahead, rivals } => {
                let readings = match rivals {
                    Some(rivals) => rivals.map(|it| token_name(grammar, it).to_owned()).to_vec(),
                    None if is_reading_ahead => Vec::new(),
                    None => {
                        fork_moves(subject, state, token).map(|it| words(subject, it)).collect()
                    }
                };
                let action = match readings.len() {
                    0 => "read ahead".to_owned(),
                    count => format!("read ahead, on {count} readings: {}", readings.join("; or ")),
                };
                trace.step(&shown, ahead, &action)?;
            }
            Step::Shift => {
                let target = stack.push(Symbol::Token(token));
                let remark = remark(subject, state, token, Move::Shift(target));
                trace.step(&shown, position, &format!("shift, go to {}{remark}", target.0))?;
                nodes.push((trace.leaf(position), 0));
                position += 1;
            }
            // The runtime's tables reduce by default, where the textbook's have found the error.
            Step::Reduce(id)
                if !subject.table.moves_on(state, token).contains(&Move::Reduce(id)) =>
            {
                break;
            }
            Step::Reduce(id) => {
                let production = &grammar.productions[id];
                stack.states.truncate(stack.states.len() - production.symbols.len());
                let target = stack.push(Symbol::Rule(production.rule));
                let action = words(subject, Move::Reduce(id));
                let remark = remark(subject, state, token, Move::Reduce(id));
                trace.step(&shown, position, &format!("{action}, go to {}{remark}", target.0))?;
                if production.symbols.is_empty() {
                    nodes.push(("ε".to_owned(), 0));
                }
                let name = grammar.rules[production.rule].name.clone();
                nodes.push((name, production.symbols.len().max(1)));
            }
        }
        is_reading_ahead = matches!(step, Step::ReadAhead { .. });
    }

    let last = if input.fault.is_some() { Move::Error } else { Move::Accept };
    let remark = input.token(position).map(|token| remark(subject, stack.top(), token, last));
    trace.step(&stack.shown(), position, &(words(subject, last) + &remark.unwrap_or_default()))?;
    match &input.fault {
        None => Ok(Tree::from_postorder(nodes)),
        Some(fault) => Err(stop(&stack, trace, position, fault)),
    }
}

fn stop(stack: &Stack<'_>, trace: &Trace<'_>, position: usize, fault: &Fault) -> Stop {
    let subject = stack.subject;
    let grammar = &subject.grammar;
    let at = Some(position);
    if fault.is_too_deep() {
        let limit = subject.max_depth;
        return Stop {
            at,
            message: format!("the stack is deeper than `max_depth`, which is {limit}"),
        };
    } else if !fault.is_syntax_error() {
        return Stop { at, message: fault.error.to_string() };
    }
    let is_expected =
        |&id: &TokenId| fault.error.expected().any(|it| it == grammar.tokens[id].name);
    let expected: Vec<_> = grammar.tokens.ids().filter(is_expected).collect();
    let mut stop = trace.unexpected(position, &expected);
    if let Some((token, mode)) = fault.missing_from_mode {
        let name = token_name(grammar, token);
        stop.message += &format!("\n{name} is not a token of the lexer's mode, which is `{mode}`");
    }
    let token = trace.input.token(position);
    if let Some(message) = token.and_then(|token| mistake_ahead(subject, stack.top(), token)) {
        stop.message += &format!("\nOnly an `#[error]` alternative goes on from here: {message}");
    }
    stop
}

/// The message of a known mistake that the token would continue or complete.
fn mistake_ahead(subject: &Subject, state: StateId, token: TokenId) -> Option<&str> {
    let made = subject.table.rows[state].move_on(token)?;
    let message = |production: ProductionId| subject.mistakes[production].as_deref();
    match made {
        _ if !subject.is_detour(state, made) => None,
        Move::Shift(target) => {
            subject.automaton.states[target].kernel.iter().find_map(|it| message(it.production))
        }
        Move::Reduce(production) => message(production),
        Move::Accept | Move::Error => None,
    }
}

/// The states that the moves lead through, for display.
struct Stack<'a> {
    subject: &'a Subject,
    /// Never empty.
    states: Vec<StateId>,
}

impl Stack<'_> {
    fn top(&self) -> StateId {
        self.states[self.states.len() - 1]
    }

    fn push(&mut self, symbol: Symbol) -> StateId {
        let target = self.subject.automaton.states[self.top()].target(symbol);
        self.states.push(target.expect("the runtime follows the automaton"));
        self.top()
    }

    fn shown(&self) -> Vec<String> {
        let mut shown = fitting(self.states.iter().rev().map(|&state| frame(self.subject, state)));
        shown.reverse();
        shown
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

fn words(subject: &Subject, made: Move) -> String {
    match made {
        Move::Shift(_) => "shift".to_owned(),
        Move::Reduce(id) => format!("reduce {}", production_text(&subject.grammar, id)),
        Move::Accept => "accept".to_owned(),
        Move::Error => "error".to_owned(),
    }
}

/// The moves that a guard or `#[try]` chooses among, best first.
fn fork_moves(subject: &Subject, state: StateId, token: TokenId) -> impl Iterator<Item = Move> {
    let forks = subject.table.forks_in(state).iter().filter(move |fork| fork.token == token);
    forks.flat_map(|fork| fork.moves.iter().copied())
}

/// Says so where the table had more than one move to choose from.
fn remark(subject: &Subject, state: StateId, token: TokenId, made: Move) -> String {
    let table = &subject.table;
    let cell = (state, token);
    let moves: Vec<_> = fork_moves(subject, state, token).collect();
    if moves.contains(&made) {
        let others = moves.iter().filter(|&&it| it != made).map(|&it| words(subject, it));
        let others = others.collect::<Vec<_>>().join("; or ");
        match subject.has_guards() {
            true if others.is_empty() => " (if its guard holds)".to_owned(),
            true => format!(" (a guard decides between this and: {others})"),
            false => format!(" (by #[try], over: {others})"),
        }
    } else if table.conflicts.binary_search_by_key(&cell, |it| (it.state, it.token)).is_ok() {
        " (a conflict, settled as in Yacc)".to_owned()
    } else if table.decisions.binary_search_by_key(&cell, |it| (it.state, it.token)).is_ok() {
        " (by precedence)".to_owned()
    } else {
        String::new()
    }
}
