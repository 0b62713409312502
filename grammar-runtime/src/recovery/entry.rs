//! The thin, generic ways into recovery.

use super::Parse;
use crate::driver::{NoValues, Place, Runner, TextInput, TokenInput, TypedValues, Values};
use crate::error::{Recovered, Report};
use crate::machine::{Actions, IntoToken};
use crate::tables::Tables;
use alloc::vec::Vec;

/// `recover_NAME` for text. `value` takes the entry's value from the stacks.
pub fn recover_text<'input, Grammar, A: Actions<'input, Grammar, Token = ()>, T>(
    actions: &mut A,
    entry: usize,
    input: &'input str,
    value: fn(&mut A::Stacks) -> T,
) -> Recovered<T, A::Error> {
    let values = &mut Runner::<Grammar, A, _, T>::for_text(actions, input, value);
    run_on_text(&mut Parse::new(A::tables(), entry), values, input)
}

/// `recover_NAME` under `type Token`.
pub fn recover_tokens<'input, Grammar, A: Actions<'input, Grammar>, T>(
    actions: &mut A,
    entry: usize,
    input: impl IntoIterator<Item: IntoToken<A::Token>>,
    value: fn(&mut A::Stacks) -> T,
) -> Recovered<T, A::Error> {
    let values = &mut Runner::<Grammar, A, _, T>::for_tokens(actions, value);
    run_on_tokens(&mut Parse::new(A::tables(), entry), values, input.into_iter(), (0, 0))
}

/// The steps that recovery takes on `text` with no limit on errors, for tests of how they grow.
pub fn recovery_steps(tables: &'static Tables, text: &str) -> u64 {
    let mut parse = Parse { max_errors: usize::MAX, ..Parse::new(tables, 0) };
    parse.run_text(&mut NoValues, text);
    parse.driver.simulator().memory.steps()
}

pub(crate) fn run_on_text<T, E>(
    parse: &mut Parse,
    values: &mut dyn TypedValues<(), T, E>,
    text: &str,
) -> Recovered<T, E> {
    conclude(parse.run_text(values, text), values)
}

/// `before` is the number of items that `parse` has been given, and where the last one ended.
pub(crate) fn run_on_tokens<Token, T, E>(
    parse: &mut Parse,
    values: &mut dyn TypedValues<Token, T, E>,
    items: impl Iterator<Item: IntoToken<Token>>,
    before: (usize, usize),
) -> Recovered<T, E> {
    let mut input = TokenInput::new(parse.driver.tables, values, items, before);
    let outcome = parse.run(&mut input, "", Place::after_tokens(before.0));
    drop(input);
    conclude(outcome, values)
}

impl Parse<'_> {
    fn run_text(&mut self, values: &mut dyn Values, text: &str) -> (bool, Vec<Report>) {
        self.run(&mut TextInput::new(self.driver.tables, text, values), text, Place::default())
    }
}

fn conclude<Token, T, E>(
    (accepted, reports): (bool, Vec<Report>),
    values: &mut dyn TypedValues<Token, T, E>,
) -> Recovered<T, E> {
    Recovered::new(accepted.then(|| values.value()), reports, values.failure().take())
}
