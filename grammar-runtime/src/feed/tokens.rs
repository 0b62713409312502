//! The parser object for tokens from another lexer.

use crate::driver::{Careful, Job, Parse, no_text};
use crate::error::{Error, Expected, Recovered, Report};
use crate::format::TokenId;
use crate::recover::{MAX_ERRORS, recover};
use crate::sink::{Actions, DefaultError, Runner, Step, Traced, Tracer, Values};
use crate::source::{IntoToken, TokenSource};
use alloc::{boxed::Box, vec, vec::Vec};
use core::{borrow::BorrowMut, fmt, iter};

/// A parser that is fed one token at a time, and runs each action as soon as it can. Under
/// `type Token`, `NAME_parser()` makes it.
///
/// `T` is the rule's type and `E` the grammar's `type Error`. `'a` is `'static` unless the tokens or
/// values borrow, or the header is an `impl`: then the parser borrows `self`.
///
/// ```
/// grammar::grammar! {
///     struct Brackets;
///     type Token = char;
///
///     token "(" = '(';
///     token ")" = ')';
///
///     pub depth: usize { () => 0, "(" inner:depth ")" => inner + 1 }
/// }
///
/// let mut parser = Brackets.depth_parser();
/// parser.feed('(').unwrap();
/// assert!(parser.feed('x').is_err());
/// parser.feed(')').unwrap();
/// assert_eq!(parser.finish().unwrap(), 1);
/// ```
pub struct TokenParser<'a, Token, T, E = DefaultError> {
    parse: Parse,
    /// Its iterator is empty: the tokens are added one by one.
    source: TokenSource<Token, iter::Empty<Token>, fn(&Token) -> TokenId>,
    values: Box<dyn Values<Token, T, E> + 'a>,
    tracer: Option<Tracer<'a>>,
    rule_names: &'static str,
    max_errors: usize,
    /// An action has failed or panicked, or a limit is reached.
    has_ended: bool,
}

impl<'a, Token, T, E> TokenParser<'a, Token, T, E> {
    /// Takes a token, in any of the forms that `parse_NAME` does.
    ///
    /// # Errors
    ///
    /// A token that cannot come next is dropped, and the parser is ready for another. Any other
    /// error ends the parse: from then on nothing is expected, and everything is refused.
    pub fn feed(&mut self, item: impl IntoToken<Token>) -> Result<(), Error<E>> {
        self.source.add(item);
        let mut sink = Traced { tracer: self.tracer.as_mut(), inner: self.values.sink() };
        feed(
            &mut self.parse,
            &mut Careful { source: &mut self.source, sink: &mut sink },
            &mut self.has_ended,
        );
        let report = self.parse.reports.drain(..).next();
        report.map_or(Ok(()), |report| Err(Error::new(report, &mut self.values.failures())))
    }

    /// Whether the input can end here.
    pub fn is_complete(&self) -> bool {
        !self.has_ended && self.parse.stack.simulator().can_take_next(TokenId::END)
    }

    /// Exactly the tokens that can come next, named as in [`Error::expected`].
    pub fn expected(
        &self,
    ) -> impl ExactSizeIterator<Item = &'static str> + Clone + use<Token, T, E> {
        let simulator = self.parse.stack.simulator();
        let trials = if self.has_ended { Vec::new() } else { vec![simulator.start()] };
        let names = Expected::new(simulator, &trials).names(simulator.tables);
        self.parse.stack.forget_trials();
        names.into_iter()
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
        if self.has_ended {
            return Recovered::new(
                None,
                vec![Report::after_failure(self.source.end())],
                Vec::new(),
            );
        }
        self.parse.max_errors = self.max_errors;
        let mut source = self.source.followed_by(rest.into_iter());
        let mut sink = Traced { tracer: self.tracer.as_mut(), inner: self.values.sink() };
        let has_value = recover(&mut self.parse, &mut source, &mut sink);
        Recovered::new(
            has_value.then(|| self.values.value()),
            self.parse.reports,
            self.values.failures(),
        )
    }

    /// Sets the most symbols on the stack, in place of the grammar's `max_depth`.
    #[must_use]
    pub fn max_depth(mut self, symbols: usize) -> Self {
        self.parse.stack.set_max_depth(symbols);
        self
    }

    /// Sets the number of errors that ends `finish_recovering`. The default is 100.
    #[must_use]
    pub fn max_errors(mut self, errors: usize) -> Self {
        self.max_errors = errors;
        self
    }

    /// Has `watch` called with each step from now on.
    #[must_use]
    pub fn trace(mut self, watch: impl FnMut(Step) + 'a) -> Self {
        self.tracer = Some(Tracer::new(self.rule_names, Box::new(watch)));
        self
    }
}

/// Takes or drops the source's one token. An error is left in the parse's reports.
fn feed(parse: &mut Parse, job: &mut dyn Job, has_ended: &mut bool) {
    let read = parse.read(job.source());
    // It stays set if anything below fails or unwinds.
    if core::mem::replace(has_ended, true) {
        parse.reports.push(Report::after_failure(read.lexeme));
        return job.source().discard(&read, read.after);
    }
    match parse.next(job.source()) {
        Ok(read) => {
            *has_ended =
                parse.pass(job, &read, false).and_then(|_| parse.report_postponed()).is_err()
        }
        Err(rejection) => {
            _ = parse.report_rejection(job, &rejection);
            job.source().discard(&read, read.after);
            *has_ended = parse.is_muted();
        }
    }
}

impl<Token, T, E> fmt::Debug for TokenParser<'_, Token, T, E> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("TokenParser").field("fed", &self.source.count()).finish_non_exhaustive()
    }
}

/// `NAME_parser` under `type Token`. `actions` is an `A`, or borrows one.
pub fn token_parser<'a, 'input: 'a, Grammar: 'a, A: Actions<'input, Grammar> + 'a, T: 'a>(
    actions: impl BorrowMut<A> + 'a,
    entry: usize,
    value: fn(&mut A::Stacks) -> T,
    rule_names: &'static str,
) -> TokenParser<'a, A::Token, T, A::Error> {
    TokenParser {
        parse: Parse::new(A::tables(), entry, 1),
        source: TokenSource::new(A::tables(), iter::empty(), A::classify),
        values: Box::new((Runner::<Grammar, A, _>::new(actions, no_text()), value)),
        tracer: None,
        rule_names,
        max_errors: MAX_ERRORS,
        has_ended: false,
    }
}
