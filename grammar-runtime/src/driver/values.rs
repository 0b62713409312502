//! A grammar's actions and values, with their types erased.

use crate::error::{Error, Report};
use crate::machine::{Actions, Failure, Frame, Frames, broken_invariant};
use crate::tables::Lexeme;
use core::{borrow::BorrowMut, marker::PhantomData, ops::Range};

/// An `Err` is the span of an action that failed. Its error is kept aside.
type Outcome = Result<(), Range<usize>>;

/// [`Actions`], with the stacks inside.
pub(crate) trait Values {
    fn shift(&mut self, lexeme: Lexeme) -> Outcome;
    fn reduce(&mut self, frames: &[Frame], production: usize) -> Outcome;
    fn insert(&mut self, token: usize, at: usize) -> Outcome;
    fn discard(&mut self, symbol: usize);
    fn width(&self, symbol: usize) -> usize;
}

/// What goes into and comes out of [`Values`].
pub(crate) trait TypedValues<Token, T, E>: Values {
    fn classify(&self, token: &Token) -> usize;

    /// Gives the token that the next `shift` is about.
    fn offer(&mut self, token: Option<Token>);

    /// The entry's value, once the input is accepted.
    fn value(&mut self) -> T;

    /// The error of the action that failed.
    fn failure(&mut self) -> &mut Option<E>;

    fn error(&mut self, report: Report) -> Error<E> {
        Error::new(report, self.failure())
    }
}

/// For running on the tables alone.
pub(crate) struct NoValues;

impl Values for NoValues {
    fn shift(&mut self, _: Lexeme) -> Outcome {
        Ok(())
    }

    fn reduce(&mut self, _: &[Frame], _: usize) -> Outcome {
        Ok(())
    }

    fn insert(&mut self, _: usize, _: usize) -> Outcome {
        Ok(())
    }

    fn discard(&mut self, _: usize) {}

    fn width(&self, _: usize) -> usize {
        1
    }
}

/// Runs the actions of `A`, which `Owner` is or borrows.
pub(crate) struct Runner<'input, Grammar, A: Actions<'input, Grammar>, Owner, T> {
    actions: Owner,
    stacks: A::Stacks,
    input: &'input str,
    value: fn(&mut A::Stacks) -> T,
    token: Option<A::Token>,
    /// The token if none was offered, as none is for text.
    blank_token: fn() -> A::Token,
    failure: Option<A::Error>,
    grammar: PhantomData<Grammar>,
}

impl<'input, Grammar, A: Actions<'input, Grammar>, Owner, T> Runner<'input, Grammar, A, Owner, T> {
    pub(crate) fn for_text(
        actions: Owner,
        input: &'input str,
        value: fn(&mut A::Stacks) -> T,
    ) -> Self
    where
        A: Actions<'input, Grammar, Token = ()>,
    {
        Self { input, blank_token: || (), ..Self::for_tokens(actions, value) }
    }

    pub(crate) fn for_tokens(actions: Owner, value: fn(&mut A::Stacks) -> T) -> Self {
        Self {
            actions,
            stacks: A::stacks(),
            input: "",
            value,
            token: None,
            blank_token: || broken_invariant(),
            failure: None,
            grammar: PhantomData,
        }
    }

    fn fail(&mut self, Failure(error, span): Failure<A::Error>) -> Range<usize> {
        self.failure = Some(error);
        span
    }
}

impl<'input, Grammar, A, Owner, T> Values for Runner<'input, Grammar, A, Owner, T>
where
    A: Actions<'input, Grammar>,
    Owner: BorrowMut<A>,
{
    fn shift(&mut self, lexeme: Lexeme) -> Outcome {
        let token = self.token.take().unwrap_or_else(self.blank_token);
        let result = self.actions.borrow_mut().shift(&mut self.stacks, self.input, lexeme, token);
        result.map_err(|error| self.fail(Failure(error, lexeme.span())))
    }

    fn reduce(&mut self, frames: &[Frame], production: usize) -> Outcome {
        let frames = Frames { frames, top: frames.len() - 1, input: self.input };
        match self.actions.borrow_mut().reduce(&mut self.stacks, frames, production) {
            Ok(_) => Ok(()),
            Err(failure) => Err(self.fail(failure)),
        }
    }

    fn insert(&mut self, token: usize, at: usize) -> Outcome {
        let result = self.actions.borrow_mut().insert(&mut self.stacks, token);
        result.map_err(|error| self.fail(Failure(error, at..at)))
    }

    fn discard(&mut self, symbol: usize) {
        A::discard(&mut self.stacks, symbol);
    }

    fn width(&self, symbol: usize) -> usize {
        A::width(symbol)
    }
}

impl<'input, Grammar, A, Owner, T> TypedValues<A::Token, T, A::Error>
    for Runner<'input, Grammar, A, Owner, T>
where
    A: Actions<'input, Grammar>,
    Owner: BorrowMut<A>,
{
    fn classify(&self, token: &A::Token) -> usize {
        A::classify(token)
    }

    fn offer(&mut self, token: Option<A::Token>) {
        self.token = token;
    }

    fn value(&mut self) -> T {
        (self.value)(&mut self.stacks)
    }

    fn failure(&mut self) -> &mut Option<A::Error> {
        &mut self.failure
    }
}
