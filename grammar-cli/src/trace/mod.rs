//! `trace`: a parse step by step, by one of three kinds of parser.

mod backtrack;
mod lr;
mod predictive;

use std::io::{self, Write};

use grammar_core::{Grammar, TokenId};

use crate::input::Input;
use crate::subject::{Subject, TopDown, token_name};
use crate::terminal::text::{one_of, printable, write_columns};
use crate::terminal::tree::Tree;

/// The most steps of any trace, unless `--max-steps` says otherwise.
pub(crate) const DEFAULT_MAX_STEPS: usize = 100_000;

/// How many characters of the stack, and of the input, a step shows.
const COLUMN: usize = 48;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Method {
    /// With the subject's own table.
    BottomUp,
    Predictive,
    Backtracking,
}

/// Why the input was not accepted.
pub(crate) struct Stop {
    /// The position among the tokens, if the cause is at one.
    pub(crate) at: Option<usize>,
    pub(crate) message: String,
}

pub(crate) struct Trace<'a> {
    grammar: &'a Grammar,
    input: &'a Input<'a>,
    max_steps: usize,
    /// The number, the stack, the remaining input and the move.
    steps: Vec<Vec<String>>,
    /// Printed after the steps.
    summary: Option<String>,
}

/// Writes the steps, and the tree if the input is accepted.
pub(crate) fn run(
    subject: &Subject,
    entry: usize,
    input: &Input<'_>,
    (method, max_steps): (Method, usize),
    out: &mut dyn Write,
) -> io::Result<Result<(), Stop>> {
    let heading = ["step", "stack", "input", "action"].map(str::to_owned).to_vec();
    let grammar = &subject.grammar;
    let mut trace = Trace { grammar, input, max_steps, steps: vec![heading], summary: None };
    let outcome = match method {
        Method::BottomUp => lr::parse(subject, entry, &mut trace),
        Method::Predictive => predictive::parse(&TopDown::new(subject), entry, &mut trace),
        Method::Backtracking => backtrack::parse(&TopDown::new(subject), entry, &mut trace),
    };
    if trace.steps.len() > 1 {
        write_columns(out, "", &trace.steps, usize::MAX)?;
    }
    if let Some(summary) = &trace.summary {
        writeln!(out, "\n{summary}")?;
    }
    if let Ok(tree) = &outcome {
        writeln!(out)?;
        tree.write(out, "")?;
    }
    Ok(outcome.map(|_: Tree| ()))
}

/// As many of the words as fit in a column, with `…` for the rest.
fn fitting(words: impl Iterator<Item = String>) -> Vec<String> {
    let (mut kept, mut width) = (Vec::new(), 0);
    for word in words {
        width += word.chars().count() + 1;
        if width > COLUMN && !kept.is_empty() {
            kept.push("…".to_owned());
            break;
        }
        kept.push(word);
    }
    kept
}

fn shortened(text: &str) -> String {
    match text.char_indices().nth(COLUMN / 2) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}

impl Trace<'_> {
    /// `stack` is what [`fitting`] gave, in the order to show it.
    fn step(&mut self, stack: &[String], position: usize, action: &str) -> Result<(), Stop> {
        if self.steps.len() > self.max_steps {
            let limit = self.max_steps;
            let message = format!("stopped after {limit} steps; `--max-steps` raises the limit");
            return Err(Stop { at: None, message });
        }
        let input = self.input;
        let rest = (position..=input.lexemes.len()).map(|at| match input.token(at) {
            Some(TokenId::END) => "$".to_owned(),
            _ => shortened(&input.text[input.span(at)]),
        });
        let cells =
            [&self.steps.len().to_string(), &stack.join(" "), &fitting(rest).join(" "), action];
        self.steps.push(cells.map(printable).to_vec());
        Ok(())
    }

    /// A token's line in the tree: its name, and its text if that says more.
    fn leaf(&self, position: usize) -> String {
        let lexeme = &self.input.lexemes[position];
        let name = token_name(self.grammar, lexeme.token);
        let text = &self.input.text[lexeme.span.clone()];
        if name == text || name.starts_with(['"', '\'']) {
            name.to_owned()
        } else {
            format!("{name} {text:?}")
        }
    }

    fn unexpected(&self, position: usize, expected: &[TokenId]) -> Stop {
        let name = |&token: &TokenId| self.grammar.tokens[token].name.as_str();
        let found = match self.input.token(position) {
            Some(token) => format!("unexpected {}", name(&token)),
            None => {
                format!("`{}` is no token", shortened(&self.input.text[self.input.span(position)]))
            }
        };
        let mut expected: Vec<_> = expected.iter().filter(|&&it| it != TokenId::ERROR).collect();
        expected.sort_by_key(|&&token| (token == TokenId::END, token));
        expected.dedup();
        let expected = one_of(&expected.into_iter().map(name).collect::<Vec<_>>());
        Stop { at: Some(position), message: format!("{found}; expected {expected}") }
    }
}
