//! What a traced parser reports.

use crate::format::{Lexeme, ProductionId, Shape, SymbolId, Tables, TokenFlags};
use crate::machine::{Failed, Frames, Sink, Skipped};
use alloc::{boxed::Box, vec::Vec};
use core::{fmt, ops::Range};

/// One move of a traced parser. It displays as a line such as `reduce sum → sum + NUM at 0..5`.
///
/// Tokens are named as in [`Error::expected`](crate::Error::expected). The rules include those that
/// shorthands such as `x+` stand for, and an inlined rule is never reduced.
///
/// ```
/// # grammar::grammar! {
/// #     struct List;
/// #     skip r"\s+";
/// #     token NUM: u8 = r"[0-9]+" => |text| text.parse()?;
/// #     pub list: Vec<u8> { "[" sep<NUM, ","> "]" }
/// # }
/// // `List` parses lists of bytes, such as `[1, 2]`.
/// let mut steps = Vec::new();
/// let mut parser = List.list_parser().trace(|step| steps.push(step));
/// parser.feed("[7]");
/// List.finish_list(&parser).unwrap();
/// assert!(matches!(steps[0], grammar::Step::Shift { token: "[", .. }));
/// assert_eq!(steps[1].to_string(), "shift NUM at 1..2");
/// ```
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

    fn shift(&mut self, tables: &Tables, lexeme: Lexeme) {
        let token = self.name(tables, lexeme.token.into());
        (self.watch)(Step::Shift { token, span: lexeme.span() });
    }

    fn reduce(&mut self, tables: &Tables, frames: Frames, production: ProductionId) {
        let Shape { length, rule } = tables.shape(production);
        let depths = frames.top.depth + 1 - length..=frames.top.depth;
        let symbols =
            depths.map(|depth| self.name(tables, tables.symbol_before(frames.state_at(depth))));
        let symbols = symbols.collect();
        (self.watch)(Step::Reduce {
            rule: self.rule_names[rule.index()],
            symbols,
            span: frames.span(length, 0),
        });
    }

    fn discard(&mut self, tables: &Tables, symbol: SymbolId, span: Range<usize>) {
        let symbol = self.name(tables, symbol);
        (self.watch)(Step::Discard { symbol, span });
    }

    fn name(&self, tables: &Tables, symbol: SymbolId) -> &'static str {
        match symbol.index().checked_sub(tables.token_count()) {
            Some(rule) => self.rule_names[rule],
            None => tables.attachments.token_names[symbol.index()],
        }
    }
}

/// Tells a tracer, if there is one, of each move, and then another sink.
pub(crate) struct Traced<'a, 'tracer, Payload> {
    pub(crate) tracer: Option<&'a mut Tracer<'tracer>>,
    pub(crate) inner: &'a mut dyn Sink<Payload>,
}

impl<Payload> Sink<Payload> for Traced<'_, '_, Payload> {
    fn tables(&self) -> &'static Tables {
        self.inner.tables()
    }

    fn is_textbook(&self) -> bool {
        self.tracer.is_some()
    }

    fn shift(&mut self, lexeme: Lexeme, payload: Option<Payload>) -> Result<(), Failed> {
        if let Some(tracer) = self.tracer.as_mut().filter(|_| !self.inner.stands_in()) {
            tracer.shift(self.inner.tables(), lexeme);
        }
        self.inner.shift(lexeme, payload)
    }

    fn reduce(&mut self, frames: Frames, production: ProductionId) -> Result<Shape, Failed> {
        if let Some(tracer) = self.tracer.as_mut().filter(|_| !self.inner.stands_in()) {
            tracer.reduce(self.inner.tables(), frames, production);
        }
        self.inner.reduce(frames, production)
    }

    fn skip(&mut self, skipped: Skipped) -> Result<(), Failed> {
        self.inner.skip(skipped)
    }

    fn stands_in(&self) -> bool {
        self.inner.stands_in()
    }

    fn needs_no_values(&self) -> bool {
        self.inner.needs_no_values()
    }

    fn asks_guards(&self) -> bool {
        self.inner.asks_guards()
    }

    fn guard(&mut self, frames: Frames, production: ProductionId) -> Result<bool, Failed> {
        self.inner.guard(frames, production)
    }

    fn provoke(&mut self, lexeme: Lexeme, payload: Option<Payload>) -> Result<(), Failed> {
        self.inner.provoke(lexeme, payload)
    }

    fn drop_token(&mut self, lexeme: Lexeme) {
        let tables = self.inner.tables();
        // One that is an error in itself was never the parser's to take.
        if let Some(tracer) = &mut self.tracer
            && lexeme.token != tables.invalid_token()
            && !tables.is(lexeme.token, TokenFlags::REPORTS)
        {
            tracer.discard(tables, lexeme.token.into(), lexeme.span());
        }
        self.inner.drop_token(lexeme);
    }

    fn drop_symbol(&mut self, symbol: SymbolId, span: Range<usize>) {
        if let Some(tracer) = &mut self.tracer {
            tracer.discard(self.inner.tables(), symbol, span.clone());
        }
        self.inner.drop_symbol(symbol, span);
    }

    fn width(&self, symbol: SymbolId) -> usize {
        self.inner.width(symbol)
    }
}
