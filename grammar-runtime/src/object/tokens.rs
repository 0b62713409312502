//! The parser object for tokens from another lexer.

use crate::driver::{self, Effects, Runner, Step, Tracer, TypedValues, Values};
use crate::error::{Error, Expected, Recovered, Report};
use crate::machine::{Actions, DefaultError, IntoToken};
use crate::recovery::{Parse, run_on_tokens};
use crate::tables::{END, Lexeme};
use alloc::{boxed::Box, vec};
use core::{borrow::BorrowMut, fmt, iter, ops::Range};

/// A parser that is fed one token at a time, and runs each action as soon as it can. Under
/// `type Token`, `NAME_parser()` makes it.
///
/// `T` is the rule's type and `E` the grammar's `type Error`. `'a` is `'static` unless the tokens or
/// values borrow, or the header is an `impl`: then the parser borrows `self`.
pub struct TokenParser<'a, Token, T, E = DefaultError> {
    values: Box<dyn TypedValues<Token, T, E> + 'a>,
    fed: Fed<'a>,
}

struct Fed<'a> {
    parse: Parse<'a>,
    rule_names: &'static str,
    count: usize,
    /// Where the last token ended.
    end: usize,
    /// An action has failed or panicked, or the stack is full.
    ended: bool,
}

impl<'a, Token, T, E> TokenParser<'a, Token, T, E> {
    /// Takes a token, in any of the forms that `parse_NAME` does.
    ///
    /// # Errors
    ///
    /// A token that cannot come next is dropped, and the parser is ready for another. `Action` and
    /// `TooDeep` end the parse: from then on nothing is expected, and everything is refused.
    pub fn feed(&mut self, item: impl IntoToken<Token>) -> Result<(), Error<E>> {
        let (value, Range { start, end }) = item.into_token(self.fed.count);
        let invalid = self.fed.parse.driver.tables.invalid_token();
        let token = value.as_ref().map_or(invalid, |value| self.values.classify(value));
        self.values.offer(value);
        let result = self.fed.feed(Lexeme { token, start, end }, &mut *self.values);
        self.values.offer(None);
        result.map_err(|report| self.values.error(*report))
    }

    /// Whether the input can end here.
    pub fn is_complete(&self) -> bool {
        !self.fed.ended && self.fed.parse.driver.can_take(END)
    }

    /// Exactly the tokens that can come next, named as in [`Error::expected`].
    pub fn expected(
        &self,
    ) -> impl ExactSizeIterator<Item = &'static str> + Clone + use<Token, T, E> {
        let driver = &self.fed.parse.driver;
        match self.fed.ended {
            true => vec![].into_iter(),
            false => Expected::new(driver.simulator()).names(driver.tables).into_iter(),
        }
    }

    /// Ends the input, and gives the value.
    ///
    /// # Errors
    ///
    /// If the input is not complete, or one of the last actions fails.
    pub fn finish(self) -> Result<T, Error<E>> {
        self.max_errors(1).finish_recovering(iter::empty::<Token>()).into_result()
    }

    /// Parses the rest of the input as `recover_NAME` does. Repair has to look ahead, so it takes
    /// the tokens together.
    pub fn finish_recovering(
        mut self,
        rest: impl IntoIterator<Item: IntoToken<Token>>,
    ) -> Recovered<T, E> {
        let Fed { parse, count, end, ended, .. } = &mut self.fed;
        if *ended {
            let report = Report::after_failure(Lexeme { token: END, start: *end, end: *end });
            return Recovered::new(None, vec![report], None);
        }
        run_on_tokens(parse, &mut *self.values, rest.into_iter(), (*count, *end))
    }

    /// Sets the most symbols on the stack, in place of the grammar's `max_depth`.
    #[must_use]
    pub fn max_depth(mut self, symbols: usize) -> Self {
        self.fed.parse.driver.max_depth = symbols;
        self
    }

    /// Sets the number of errors that ends `finish_recovering`. The default is 100.
    #[must_use]
    pub fn max_errors(mut self, errors: usize) -> Self {
        self.fed.parse.max_errors = errors;
        self
    }

    /// Has `watch` called with each step from now on.
    #[must_use]
    pub fn trace(mut self, watch: impl FnMut(Step) + 'a) -> Self {
        self.fed.parse.tracer = Some(Tracer::new(self.fed.rule_names, Box::new(watch)));
        self
    }
}

impl Fed<'_> {
    fn feed(&mut self, lexeme: Lexeme, values: &mut dyn Values) -> Result<(), Box<Report>> {
        (self.count, self.end) = (self.count + 1, lexeme.end);
        // It stays set if anything below fails or unwinds.
        if core::mem::replace(&mut self.ended, true) {
            return Err(Box::new(Report::after_failure(lexeme)));
        }
        let Parse { driver, tracer, .. } = &mut self.parse;
        let result = if driver.can_take(lexeme.token) {
            let effects = &mut Effects { values, tracer };
            driver.take(lexeme, effects)?;
            driver.settle(effects)?;
            Ok(())
        } else {
            driver::provoke(driver.tables, lexeme, values)?;
            Err(Box::new(Report::syntax(driver.simulator(), lexeme, "")))
        };
        self.ended = false;
        result
    }
}

impl<Token, T, E> fmt::Debug for TokenParser<'_, Token, T, E> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("TokenParser").field("fed", &self.fed.count).finish_non_exhaustive()
    }
}

/// `NAME_parser` under `type Token`. `actions` is an `A`, or borrows one.
pub fn token_parser<'a, 'input: 'a, Grammar: 'a, A: Actions<'input, Grammar> + 'a, T: 'a>(
    actions: impl BorrowMut<A> + 'a,
    entry: usize,
    value: fn(&mut A::Stacks) -> T,
    rule_names: &'static str,
) -> TokenParser<'a, A::Token, T, A::Error> {
    let values = Box::new(Runner::<Grammar, A, _, T>::for_tokens(actions, value));
    let parse = Parse::new(A::tables(), entry);
    TokenParser { values, fed: Fed { parse, rule_names, count: 0, end: 0, ended: false } }
}
