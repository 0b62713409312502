//! The thin, generic ways into recovery.

use super::{MAX_ERRORS, run};
use crate::driver::{Careful, Parse, no_text, text_source};
use crate::error::Recovered;
use crate::format::{Tables, Text};
use crate::machine::{Reader, Sink};
use crate::sink::{Actions, Nobody, Runner};
use crate::source::{IntoToken, Source, TextSource, TokenSource};

/// `recover_NAME` for text. `value` takes the entry's value from the stacks.
pub fn recover_text<'input, Grammar, A: Actions<'input, Grammar, Token = ()>, T>(
    actions: &mut A,
    entry: usize,
    input: &'input A::Input,
    value: fn(&mut A::Stacks) -> T,
) -> Recovered<T, A::Error> {
    let mut parse = Parse::new(A::tables(), entry, MAX_ERRORS);
    let mut runner = Runner::<Grammar, A, &mut A>::new(actions, input);
    let has_value = recover(&mut parse, &mut text_source::<Grammar, A>(entry, input), &mut runner);
    Recovered::new(has_value.then(|| value(&mut runner.stacks)), parse.reports, runner.failures)
}

/// `recover_NAME` under `type Token`.
pub fn recover_tokens<'input, Grammar, A: Actions<'input, Grammar>, T>(
    actions: &mut A,
    entry: usize,
    input: impl IntoIterator<Item: IntoToken<A::Token>>,
    value: fn(&mut A::Stacks) -> T,
) -> Recovered<T, A::Error> {
    let mut parse = Parse::new(A::tables(), entry, MAX_ERRORS);
    let mut runner = Runner::<Grammar, A, &mut A>::new(actions, no_text());
    let mut source = TokenSource::new(A::tables(), input.into_iter(), A::classify);
    let has_value = recover(&mut parse, &mut source, &mut runner);
    Recovered::new(has_value.then(|| value(&mut runner.stacks)), parse.reports, runner.failures)
}

/// The steps on the tables alone that recovery and reading ahead take on `text`, with no limit on
/// errors or on depth. It is for tests of how they grow.
pub fn count_steps(tables: &'static Tables, text: &str) -> u64 {
    let mut parse = Parse::new(tables, 0, usize::MAX);
    parse.stack.set_max_depth(usize::MAX);
    let mut source = TextSource::uncoded(tables, 0, Text::of_str(text));
    recover(&mut parse, &mut source, &mut Nobody(tables));
    parse.stack.memory.steps()
}

/// Parses the rest of `source`, and tells whether there is a value. The errors are in `parse`.
pub(crate) fn recover<R: Reader + Source>(
    parse: &mut Parse,
    source: &mut R,
    sink: &mut impl Sink<R::Payload>,
) -> bool {
    run(parse, &mut Careful { source, sink })
}
