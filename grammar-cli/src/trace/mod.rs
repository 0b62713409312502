//! `trace`: a parse step by step, by one of three kinds of parser.

mod backtrack;
mod lr;
mod predictive;
mod steps;

use std::io::{self, Write};

use grammar_core::Algorithm;

use crate::parser::Input;
use crate::subject::{Subject, TopDown};
use crate::terminal::tree::Tree;
use steps::{Stop, Trace};

/// The most steps of any trace, unless `--max-steps` says otherwise.
pub(crate) const DEFAULT_MAX_STEPS: usize = 100_000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Method {
    /// On the subject's table, which is built by this algorithm or else by the grammar's own.
    BottomUp(Option<Algorithm>),
    Predictive,
    Backtracking,
}

impl Method {
    pub(crate) fn algorithm(self) -> Option<Algorithm> {
        match self {
            Self::BottomUp(algorithm) => algorithm,
            Self::Predictive | Self::Backtracking => None,
        }
    }
}

/// Writes the steps, and the tree if the input is accepted.
pub(crate) fn run(
    subject: &Subject,
    entry: usize,
    input: &Input<'_>,
    method: Method,
    max_steps: usize,
    out: &mut dyn Write,
) -> io::Result<Result<(), Stop>> {
    let mut trace = Trace::new(&subject.grammar, input, max_steps);
    let outcome = match method {
        Method::BottomUp(_) => lr::parse(subject, entry, &mut trace),
        Method::Predictive => predictive::parse(&TopDown::new(subject), entry, &mut trace),
        Method::Backtracking => backtrack::parse(&TopDown::new(subject), entry, &mut trace),
    };
    trace.write(out)?;
    if let Ok(tree) = &outcome {
        writeln!(out)?;
        tree.write(out)?;
    }
    Ok(outcome.map(|_: Tree| ()))
}
