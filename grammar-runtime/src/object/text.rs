//! The parser object for text.

use super::checker::Checker;
use crate::driver::{Runner, Step, Tracer};
use crate::error::{Error, Expected, Recovered};
use crate::machine::Actions;
use crate::recovery::{MAX_ERRORS, Parse, run_on_text};
use crate::tables::Tables;
use alloc::{boxed::Box, string::String};
use core::{cell::RefCell, convert::Infallible, fmt};

/// A parser that is fed text piece by piece. `NAME_parser()` makes it.
///
/// It copies the text and checks it on the tables alone. The actions run when it is passed to
/// `finish_NAME` or `finish_NAME_recovering`, whose value may borrow from it.
///
/// `Watch` is the type of the function given to [`trace`](Self::trace).
#[derive(Clone)]
pub struct TextParser<Watch = fn(Step)> {
    fed: Fed,
    watch: Option<RefCell<Watch>>,
}

#[derive(Clone)]
struct Fed {
    text: String,
    entry: usize,
    checker: Checker,
    max_errors: usize,
}

/// What the text that a [`TextParser`] has been fed comes to, actions aside.
///
/// Every text is one of these three, so there will be no more.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Status {
    /// It is a whole. More may still follow.
    Complete,
    /// It stops short, perhaps inside a token.
    Incomplete,
    /// No more text can make it right.
    Wrong(Error<Infallible>),
}

impl<Watch> TextParser<Watch> {
    /// Adds to the text. A token may straddle two pieces.
    pub fn feed(&mut self, piece: &str) {
        self.fed.text.push_str(piece);
        self.fed.checker.advance(&self.fed.text);
    }

    /// All that has been fed. Spans are offsets in it.
    pub fn text(&self) -> &str {
        &self.fed.text
    }

    /// Whether the text is complete, incomplete or wrong.
    pub fn status(&self) -> Status {
        self.fed.checker.clone().conclude(&self.fed.text)
    }

    /// Exactly the tokens that can come next, named as in [`Error::expected`]. If the text is wrong
    /// or ends in the middle of a token, they are those that could stand in that token's place.
    pub fn expected(&self) -> impl ExactSizeIterator<Item = &'static str> + Clone + use<Watch> {
        let mut checker = self.fed.checker.clone();
        checker.conclude(&self.fed.text);
        Expected::new(checker.driver.simulator()).names(checker.driver.tables).into_iter()
    }

    /// Sets the most symbols on the stack, in place of the grammar's `max_depth`.
    #[must_use]
    pub fn max_depth(mut self, symbols: usize) -> Self {
        self.fed.checker = Checker::new(self.fed.checker.driver.tables, self.fed.entry);
        self.fed.checker.driver.max_depth = symbols;
        self.feed("");
        self
    }

    /// Sets the number of errors that ends `finish_NAME_recovering`. The default is 100.
    #[must_use]
    pub fn max_errors(mut self, errors: usize) -> Self {
        self.fed.max_errors = errors;
        self
    }

    /// Has `watch` called with each step when the text is finished, in between the actions.
    #[must_use]
    pub fn trace<F: FnMut(Step)>(self, watch: F) -> TextParser<F> {
        TextParser { fed: self.fed, watch: Some(RefCell::new(watch)) }
    }
}

impl<Watch> fmt::Debug for TextParser<Watch> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("TextParser").field("text", &self.fed.text).finish_non_exhaustive()
    }
}

/// `NAME_parser` for text.
pub fn text_parser(tables: &'static Tables, entry: usize) -> TextParser {
    let checker = Checker::new(tables, entry);
    let fed = Fed { text: String::new(), entry, checker, max_errors: MAX_ERRORS };
    TextParser { fed, watch: None }
}

/// `finish_NAME`.
pub fn finish_text<'input, Grammar, A: Actions<'input, Grammar, Token = ()>, T>(
    actions: &mut A,
    entry: usize,
    parser: &'input TextParser<impl FnMut(Step)>,
    value: fn(&mut A::Stacks) -> T,
    rule_names: &'static str,
) -> Result<T, Error<A::Error>> {
    let parse = &mut Parse { max_errors: 1, ..parser.parse(A::tables(), entry, rule_names) };
    let values = &mut Runner::<Grammar, A, _, T>::for_text(actions, parser.text(), value);
    run_on_text(parse, values, parser.text()).into_result()
}

/// `finish_NAME_recovering`.
pub fn finish_text_recovering<'input, Grammar, A: Actions<'input, Grammar, Token = ()>, T>(
    actions: &mut A,
    entry: usize,
    parser: &'input TextParser<impl FnMut(Step)>,
    value: fn(&mut A::Stacks) -> T,
    rule_names: &'static str,
) -> Recovered<T, A::Error> {
    let values = &mut Runner::<Grammar, A, _, T>::for_text(actions, parser.text(), value);
    run_on_text(&mut parser.parse(A::tables(), entry, rule_names), values, parser.text())
}

impl<Watch: FnMut(Step)> TextParser<Watch> {
    /// A parse from the start with these settings. The tables are the caller's, so a parser that was
    /// made for another rule does no harm.
    fn parse(&self, tables: &'static Tables, entry: usize, rule_names: &'static str) -> Parse<'_> {
        let mut parse = Parse { max_errors: self.fed.max_errors, ..Parse::new(tables, entry) };
        parse.driver.max_depth = self.fed.checker.driver.max_depth;
        if let Some(Ok(mut watch)) = self.watch.as_ref().map(RefCell::try_borrow_mut) {
            parse.tracer = Some(Tracer::new(rule_names, Box::new(move |step| (*watch)(step))));
        }
        parse
    }
}
