//! The parser object for text.

use super::checker::{Answer, Checker};
use super::lock::Lock;
use crate::driver::{Parse, text_source};
use crate::error::{Error, Recovered};
use crate::recover::{MAX_ERRORS, recover};
use crate::sink::{Actions, Runner, Step, Traced, Tracer};
use crate::source::{Input, Sealed, TextSource};
use alloc::boxed::Box;
use core::{borrow::Borrow, convert::Infallible, fmt};

/// A parser that is fed text piece by piece. `NAME_parser()` makes it.
///
/// It copies the text and checks it on the tables alone. The actions run when it is passed to
/// `finish_NAME` or `finish_NAME_recovering`, whose value may borrow from it.
///
/// `Watch` is the type of the function given to [`trace`](Self::trace). `I` is `[u8]` in a grammar
/// with `type Input = [u8];`.
///
/// ```
/// # grammar::grammar! {
/// #     struct List;
/// #     skip r"\s+";
/// #     token NUM: u8 = r"[0-9]+" => |text| text.parse()?;
/// #     pub list: Vec<u8> { "[" sep<NUM, ","> "]" }
/// # }
/// // `List` parses lists of bytes, such as `[1, 2]`.
/// let mut parser = List.list_parser();
/// parser.feed("[1");
/// parser.feed("2, ");
/// assert_eq!(parser.expected().collect::<Vec<_>>(), ["NUM"]);
/// parser.feed("3]");
/// assert_eq!(List.finish_list(&parser).unwrap(), [12, 3]);
/// ```
pub struct TextParser<Watch = fn(Step), I: Input + ?Sized = str> {
    text: I::Buffer,
    settings: Settings,
    /// It catches up with the text only when it is asked.
    checker: Lock<Checker>,
    watch: Option<Lock<Watch>>,
}

#[derive(Clone, Copy)]
struct Settings {
    /// A checker that has read nothing. It is a function so that only its grammar's features are linked.
    new_checker: fn(usize) -> Checker,
    entry: usize,
    max_depth: usize,
    max_errors: usize,
}

impl Settings {
    fn checker(self) -> Checker {
        (self.new_checker)(self.entry).with_max_depth(self.max_depth)
    }
}

/// What the text that a [`TextParser`] has been fed comes to, actions aside.
///
/// Every text is one of these three, so there will be no more.
///
/// ```
/// use grammar::Status;
/// # grammar::grammar! {
/// #     struct List;
/// #     skip r"\s+";
/// #     token NUM: u8 = r"[0-9]+" => |text| text.parse()?;
/// #     pub list: Vec<u8> { "[" sep<NUM, ","> "]" }
/// # }
/// // `List` parses lists of bytes, such as `[1, 2]`.
/// let mut parser = List.list_parser();
/// parser.feed("[1");
/// assert_eq!(parser.status(), Status::Incomplete);
/// parser.feed("]");
/// assert_eq!(parser.status(), Status::Complete);
/// parser.feed("]");
/// assert!(matches!(parser.status(), Status::Wrong(_)));
/// ```
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Status {
    /// It is a whole. More may still follow.
    Complete,
    /// It stops short, perhaps inside a token.
    Incomplete,
    /// No more text can make it right.
    Wrong(Error<Infallible>),
}

impl<Watch, I: Input + ?Sized> TextParser<Watch, I> {
    /// Adds to the text. A token may straddle two pieces.
    pub fn feed(&mut self, piece: &I) {
        piece.append_to(&mut self.text);
    }

    /// All that has been fed. Spans are offsets in it.
    pub fn text(&self) -> &I {
        self.text.borrow()
    }

    /// Whether the text is complete, incomplete or wrong.
    pub fn status(&self) -> Status {
        self.check(false).status
    }

    /// Exactly the tokens that can come next, named as in [`Error::expected`]. If the text is wrong
    /// or ends in the middle of a token, they are those that could stand in that token's place.
    pub fn expected(&self) -> impl ExactSizeIterator<Item = &'static str> + Clone + use<Watch, I> {
        self.check(true).expected.into_iter()
    }

    fn check(&self, lists_expected: bool) -> Answer {
        let text = self.text().as_text();
        match self.checker.try_lock() {
            Some(mut checker) => checker.check(text, lists_expected),
            // Another thread has it.
            None => self.settings.checker().check(text, lists_expected),
        }
    }

    /// Sets the most symbols on the stack, in place of the grammar's `max_depth`.
    #[must_use]
    pub fn max_depth(mut self, symbols: usize) -> Self {
        self.settings.max_depth = symbols;
        self.checker = Lock::new(self.settings.checker());
        self
    }

    /// Sets the number of errors that ends `finish_NAME_recovering`. The default is 100.
    #[must_use]
    pub fn max_errors(mut self, errors: usize) -> Self {
        self.settings.max_errors = errors;
        self
    }

    /// Has `watch` called with each step when the text is finished, in between the actions.
    #[must_use]
    pub fn trace<F: FnMut(Step)>(self, watch: F) -> TextParser<F, I> {
        let Self { text, settings, checker, .. } = self;
        TextParser { text, settings, checker, watch: Some(Lock::new(watch)) }
    }
}

/// A clone that is made while the original is being finished is not traced.
impl<Watch: Clone, I: Input + ?Sized> Clone for TextParser<Watch, I> {
    fn clone(&self) -> Self {
        let checker =
            self.checker.try_lock().map_or_else(|| self.settings.checker(), |it| it.clone());
        let watch =
            self.watch.as_ref().and_then(Lock::try_lock).map(|watch| Lock::new(watch.clone()));
        Self {
            text: self.text.clone(),
            settings: self.settings,
            checker: Lock::new(checker),
            watch,
        }
    }
}

impl<Watch, I: Input + ?Sized> fmt::Debug for TextParser<Watch, I> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("TextParser").field("text", &self.text()).finish_non_exhaustive()
    }
}

/// `NAME_parser` for text.
pub fn text_parser<'input, Grammar, A: Actions<'input, Grammar>>(
    entry: usize,
) -> TextParser<fn(Step), A::Input> {
    let settings = Settings {
        new_checker: |entry| Checker::new(A::tables(), entry),
        entry,
        max_depth: A::tables().attachments.max_depth,
        max_errors: MAX_ERRORS,
    };
    TextParser {
        text: Default::default(),
        settings,
        checker: Lock::new(settings.checker()),
        watch: None,
    }
}

/// `finish_NAME`.
pub fn finish_text<'input, Grammar, A: Actions<'input, Grammar, Token = ()>, T>(
    actions: &mut A,
    entry: usize,
    parser: &'input TextParser<impl FnMut(Step), A::Input>,
    value: fn(&mut A::Stacks) -> T,
    rule_names: &'static str,
) -> Result<T, Error<A::Error>> {
    finish(actions, entry, parser, value, rule_names, 1).into_result()
}

/// `finish_NAME_recovering`.
pub fn finish_text_recovering<'input, Grammar, A: Actions<'input, Grammar, Token = ()>, T>(
    actions: &mut A,
    entry: usize,
    parser: &'input TextParser<impl FnMut(Step), A::Input>,
    value: fn(&mut A::Stacks) -> T,
    rule_names: &'static str,
) -> Recovered<T, A::Error> {
    finish(actions, entry, parser, value, rule_names, parser.settings.max_errors)
}

/// Parses from the start. The tables are the caller's, so a parser that was made for another rule does
/// no harm.
fn finish<'input, Grammar, A: Actions<'input, Grammar, Token = ()>, T>(
    actions: &mut A,
    entry: usize,
    parser: &'input TextParser<impl FnMut(Step), A::Input>,
    value: fn(&mut A::Stacks) -> T,
    rule_names: &'static str,
    max_errors: usize,
) -> Recovered<T, A::Error> {
    let mut parse = Parse::new(A::tables(), entry, max_errors);
    parse.stack.set_max_depth(parser.settings.max_depth);
    let input = parser.text();
    let mut runner = Runner::<Grammar, A, &mut A>::new(actions, input);
    let has_value = match parser.watch.as_ref().and_then(Lock::try_lock) {
        None => recover(&mut parse, &mut text_source::<Grammar, A>(entry, input), &mut runner),
        Some(mut watch) => {
            let mut tracer = Tracer::new(rule_names, Box::new(move |step| (*watch)(step)));
            let mut source = TextSource::uncoded(A::tables(), entry, input.as_text());
            recover_traced(
                &mut parse,
                &mut source,
                Traced { tracer: Some(&mut tracer), inner: &mut runner },
            )
        }
    };
    Recovered::new(has_value.then(|| value(&mut runner.stacks)), parse.reports, runner.failures)
}

/// Not generic, so that the traced machine is compiled once.
fn recover_traced(parse: &mut Parse, source: &mut TextSource, mut sink: Traced<()>) -> bool {
    recover(parse, source, &mut sink)
}
