//! `parse_NAME`, which stops at the first error, and pays nothing for errors before it.

use super::{Job, Pair, Parse};
use crate::error::{Error, Report};
use crate::format::{Coded, ModeId, Text};
use crate::machine::Reader;
use crate::sink::{Actions, Runner, broken_invariant};
use crate::source::{Automaton, Input, IntoToken, Sealed, Source, TextSource, TokenSource};
use core::marker::PhantomData;

/// `parse_NAME` for text. `value` takes the entry's value from the stacks.
#[inline]
pub fn parse_text<'input, Grammar, A: Actions<'input, Grammar, Token = ()>, T>(
    actions: &mut A,
    entry: usize,
    input: &'input A::Input,
    value: fn(&mut A::Stacks) -> T,
) -> Result<T, Error<A::Error>> {
    parse(actions, entry, input, text_source::<Grammar, A>(entry, input), value)
}

/// `parse_NAME` under `type Token`.
#[inline]
pub fn parse_tokens<'input, Grammar, A: Actions<'input, Grammar>, T>(
    actions: &mut A,
    entry: usize,
    input: impl IntoIterator<Item: IntoToken<A::Token>>,
    value: fn(&mut A::Stacks) -> T,
) -> Result<T, Error<A::Error>> {
    let source = TokenSource::new(A::tables(), input.into_iter(), A::classify);
    parse(actions, entry, no_text(), source, value)
}

#[inline(always)]
pub(crate) fn text_source<'input, Grammar, A: Actions<'input, Grammar>>(
    entry: usize,
    input: &'input A::Input,
) -> TextSource<'input, CodedBy<'input, Grammar, A>> {
    TextSource::new(A::tables(), entry, input.as_text())
}

/// The coded automaton of a grammar.
pub(crate) struct CodedBy<'input, Grammar, A>(PhantomData<(&'input (), Grammar, A)>);

impl<'input, Grammar, A: Actions<'input, Grammar>> Automaton for CodedBy<'input, Grammar, A> {
    #[inline(always)]
    fn lex(mode: ModeId, bytes: &[u8], position: usize) -> Coded {
        A::lex(mode, bytes, position)
    }
}

/// The text under `type Token`.
pub(crate) fn no_text<'input, I: Input + ?Sized>() -> &'input I {
    I::from_text(Text::default())
}

/// The job's type does not depend on `T`, so all entries share one copy of the machine.
#[inline(always)]
fn parse<'input, Grammar, A: Actions<'input, Grammar>, T>(
    actions: &mut A,
    entry: usize,
    input: &'input A::Input,
    mut source: impl Reader<Payload = A::Token> + Source,
    value: fn(&mut A::Stacks) -> T,
) -> Result<T, Error<A::Error>> {
    let mut parse = Parse::new(A::tables(), entry, 1);
    let mut runner = Runner::<Grammar, A, &mut A>::new(actions, input);
    if parse.succeeds(&mut Pair::<_, _, false> { source: &mut source, sink: &mut runner }) {
        Ok(value(&mut runner.stacks))
    } else {
        Err(Error::new(parse.into_first_report(), &mut runner.failures))
    }
}

impl Parse {
    /// Parses up to the first error.
    fn succeeds(&mut self, job: &mut dyn Job) -> bool {
        match self.advance(job) {
            Ok(None) => return true,
            Ok(Some(rejection)) => _ = self.report_rejection(job, &rejection),
            Err(_) => {}
        }
        false
    }

    #[cold]
    fn into_first_report(self) -> Report {
        self.reports.into_iter().next().unwrap_or_else(|| broken_invariant())
    }
}
