//! What a traced parser reports.

use crate::machine::Frame;
use crate::tables::Tables;
use alloc::{boxed::Box, vec::Vec};
use core::{fmt, ops::Range};

/// One move of a traced parser. It displays as a line such as `reduce sum → sum + NUM at 0..5`.
///
/// Tokens are named as in [`Error::expected`](crate::Error::expected). The rules include those that
/// shorthands such as `x+` stand for, and an inlined rule is never reduced.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Step {
    /// A token goes on the stack.
    #[non_exhaustive]
    Shift {
        /// Its name.
        token: &'static str,
        /// Empty if recovery inserted it.
        span: Range<usize>,
    },
    /// The symbols on top of the stack become a rule. Its action runs next.
    #[non_exhaustive]
    Reduce {
        /// The rule's name.
        rule: &'static str,
        /// The symbols' names.
        symbols: Vec<&'static str>,
        /// From their first token to their last.
        span: Range<usize>,
    },
    /// Recovery drops a symbol from the stack, or a token from the input.
    #[non_exhaustive]
    Discard {
        /// Its name.
        symbol: &'static str,
        /// From its first token to its last.
        span: Range<usize>,
    },
}

impl fmt::Display for Step {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let (verb, name, span) = match self {
            Self::Shift { token, span } => ("shift", token, span),
            Self::Reduce { rule, span, .. } => ("reduce", rule, span),
            Self::Discard { symbol, span } => ("discard", symbol, span),
        };
        write!(f, "{verb} {}", crate::error::escape(name))?;
        if let Self::Reduce { symbols, .. } = self {
            f.write_str(if symbols.is_empty() { " → ()" } else { " →" })?;
            for symbol in symbols {
                write!(f, " {}", crate::error::escape(symbol))?;
            }
        }
        write!(f, " at {span:?}")
    }
}

/// Puts moves into words for the user's function.
pub(crate) struct Tracer<'a> {
    rule_names: Vec<&'static str>,
    watch: Box<dyn FnMut(Step) + 'a>,
}

impl<'a> Tracer<'a> {
    /// `rule_names` has a line for each rule.
    pub(crate) fn new(rule_names: &'static str, watch: Box<dyn FnMut(Step) + 'a>) -> Self {
        Self { rule_names: rule_names.split('\n').collect(), watch }
    }

    pub(super) fn shift(&mut self, tables: &Tables, state: usize, span: Range<usize>) {
        let token = self.name(tables, tables.symbols.at(state));
        (self.watch)(Step::Shift { token, span });
    }

    pub(super) fn reduce(
        &mut self,
        tables: &Tables,
        rule: usize,
        phrase: &[Frame],
        span: Range<usize>,
    ) {
        let mut symbols = Vec::with_capacity(phrase.len());
        for frame in phrase {
            symbols.push(self.name(tables, tables.symbols.at(frame.state)));
        }
        (self.watch)(Step::Reduce { rule: self.rule_names[rule], symbols, span });
    }

    pub(crate) fn discard(&mut self, tables: &Tables, symbol: usize, span: Range<usize>) {
        let symbol = self.name(tables, symbol);
        (self.watch)(Step::Discard { symbol, span });
    }

    fn name(&self, tables: &Tables, symbol: usize) -> &'static str {
        match symbol.checked_sub(tables.token_names.len()) {
            Some(rule) => self.rule_names[rule],
            None => tables.token_names[symbol],
        }
    }
}
