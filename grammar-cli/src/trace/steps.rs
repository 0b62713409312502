//! The table of steps that each kind of parser fills in.

use std::io::{self, Write};

use grammar_core::{Grammar, TokenId};

use crate::parser::Input;
use crate::subject::{shows_text, token_name};
use crate::terminal::text::{one_of, printable, shortened, write_columns};

/// How many characters of the stack, and of the input, a step shows.
const COLUMN: usize = 48;
/// How many characters of one lexeme it shows.
const LEXEME_WIDTH: usize = COLUMN / 2;

/// Why the input was not accepted.
pub(crate) struct Stop {
    /// The position among the tokens, if the cause is at one.
    pub(crate) at: Option<usize>,
    pub(crate) message: String,
}

pub(super) struct Trace<'a> {
    grammar: &'a Grammar,
    pub(super) input: &'a Input<'a>,
    max_steps: usize,
    /// The heading, and then for each step its number, the stack, the remaining input and the move.
    steps: Vec<Vec<String>>,
    /// Printed after the steps.
    pub(super) summary: Option<String>,
}

/// As many of the words as fit in a column, with `…` for the rest.
pub(super) fn fitting(words: impl Iterator<Item = String>) -> Vec<String> {
    let mut kept = Vec::new();
    let mut width = 0;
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

impl<'a> Trace<'a> {
    pub(super) fn new(grammar: &'a Grammar, input: &'a Input<'a>, max_steps: usize) -> Self {
        let heading = ["step", "stack", "input", "action"].map(str::to_owned).to_vec();
        Self { grammar, input, max_steps, steps: vec![heading], summary: None }
    }

    pub(super) fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        if self.steps.len() > 1 {
            write_columns(out, "", &self.steps, usize::MAX)?;
        }
        self.summary.iter().try_for_each(|summary| writeln!(out, "\n{summary}"))
    }

    /// `stack` is what [`fitting`] gave, in the order to show it.
    pub(super) fn step(
        &mut self,
        stack: &[String],
        position: usize,
        action: &str,
    ) -> Result<(), Stop> {
        if self.steps.len() > self.max_steps {
            let limit = self.max_steps;
            let message = format!("stopped after {limit} steps; `--max-steps` raises the limit");
            return Err(Stop { at: None, message });
        }
        let input = self.input;
        // As far as text that is no token.
        let rest = (position..=input.lexemes.len())
            .take_while(|&at| at == position || input.token(at - 1).is_some());
        let rest = rest.map(|at| match input.token(at) {
            Some(TokenId::END) => "$".to_owned(),
            Some(token) if !input.lexemes[at].is_written => {
                token_name(self.grammar, token).to_owned()
            }
            _ => shortened(&input.text[input.span(at)], LEXEME_WIDTH),
        });
        let cells =
            [&self.steps.len().to_string(), &stack.join(" "), &fitting(rest).join(" "), action];
        self.steps.push(cells.map(printable).to_vec());
        Ok(())
    }

    /// A token's line in the tree: its name, and its text if that says more.
    pub(super) fn leaf(&self, position: usize) -> String {
        let lexeme = &self.input.lexemes[position];
        let name = token_name(self.grammar, lexeme.token);
        let text = &self.input.text[lexeme.span.clone()];
        if !lexeme.is_written || shows_text(name, text) {
            name.to_owned()
        } else {
            format!("{name} {text:?}")
        }
    }

    pub(super) fn unexpected(&self, position: usize, expected: &[TokenId]) -> Stop {
        let name = |&token: &TokenId| self.grammar.tokens[token].name.as_str();
        let found = match self.input.token(position) {
            Some(token) => format!("unexpected {}", name(&token)),
            None => {
                let text = &self.input.text[self.input.span(position)];
                format!("`{}` is no token", shortened(text, LEXEME_WIDTH))
            }
        };
        let mut expected: Vec<_> = expected.iter().filter(|&&it| it != TokenId::ERROR).collect();
        expected.sort_by_key(|&&token| (token == TokenId::END, token));
        expected.dedup();
        let expected = one_of(&expected.into_iter().map(name).collect::<Vec<_>>());
        Stop { at: Some(position), message: format!("{found}; expected {expected}") }
    }
}
