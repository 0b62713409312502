//! The sink that runs a grammar's actions.

use super::{Actions, Failure, Failures, broken_invariant, text_of};
use crate::format::{Form, Lexeme, ProductionId, Role, RuleId, Shape, SymbolId, Tables};
use crate::machine::{Failed, Frames, Sink, Skipped};
use core::{borrow::BorrowMut, marker::PhantomData, ops::Range};

/// A sink that ends with a `T` or an `E`.
pub(crate) trait Values<Payload, T, E> {
    fn sink(&mut self) -> &mut dyn Sink<Payload>;

    /// The entry's value, once the input is accepted.
    fn value(&mut self) -> T;

    /// The errors of the actions that have failed since the last call.
    fn failures(&mut self) -> Failures<E>;
}

/// Runs the actions of `A`, which `Owner` is or borrows.
pub(crate) struct Runner<'input, Grammar, A: Actions<'input, Grammar>, Owner> {
    actions: Owner,
    pub(crate) stacks: A::Stacks,
    input: &'input A::Input,
    pub(crate) failures: Failures<A::Error>,
    /// Whether the last move has failed, and a `#[missing]` value will do if it is made again.
    stands_in: bool,
    grammar: PhantomData<Grammar>,
}

impl<'input, Grammar, A: Actions<'input, Grammar>, Owner> Runner<'input, Grammar, A, Owner> {
    #[inline(always)]
    pub(crate) fn new(actions: Owner, input: &'input A::Input) -> Self {
        Self {
            actions,
            stacks: A::stacks(),
            input,
            failures: Failures::new(),
            stands_in: false,
            grammar: PhantomData,
        }
    }

    #[cold]
    fn fail(&mut self, Failure(error, span): Failure<A::Error>) -> Failed {
        let background = A::background(&error);
        self.failures.push((error, background));
        Failed(span)
    }

    #[cold]
    fn insert_rule(&mut self, rule: RuleId, span: Range<usize>) -> Result<(), Failed>
    where
        Owner: BorrowMut<A>,
    {
        let outcome = self.actions.borrow_mut().insert_rule(&mut self.stacks, Frames::NONE, rule);
        outcome.map_err(|Failure(error, _)| self.fail(Failure(error, span)))
    }
}

impl<'input, Grammar, A, Owner> Sink<A::Token> for Runner<'input, Grammar, A, Owner>
where
    A: Actions<'input, Grammar>,
    Owner: BorrowMut<A>,
{
    #[inline(always)]
    fn tables(&self) -> &'static Tables {
        A::tables()
    }

    #[inline(always)]
    fn shift(&mut self, lexeme: Lexeme, payload: Option<A::Token>) -> Result<(), Failed> {
        let actions = self.actions.borrow_mut();
        let outcome = match (lexeme.form, payload) {
            (Form::Written, Some(token)) => {
                actions.shift(&mut self.stacks, self.input, lexeme, token)
            }
            (Form::Written, None) => broken_invariant(),
            (Form::Inserted, _) => actions.insert(&mut self.stacks, lexeme.token),
            (Form::InsertedRule, _) if A::HAS_STAND_INS => {
                return self.insert_rule(lexeme.rule(A::tables()), lexeme.span());
            }
            (Form::GivenUp, _) if core::mem::take(&mut self.stands_in) => {
                actions.insert(&mut self.stacks, lexeme.token)
            }
            _ => Ok(()),
        };
        outcome.map_err(|error| {
            self.stands_in = lexeme.form == Form::Written
                && A::tables().guide.plays(lexeme.token, Role::HAS_STAND_IN);
            self.fail(Failure(error, lexeme.span()))
        })
    }

    #[inline(always)]
    fn reduce(&mut self, frames: Frames, production: ProductionId) -> Result<Shape, Failed> {
        if A::HAS_STAND_INS && self.stands_in {
            self.stands_in = false;
            let shape = A::tables().shape(production);
            return self.insert_rule(shape.rule, frames.span(shape.length, 0)).map(|()| shape);
        }
        let outcome =
            self.actions.borrow_mut().reduce(&mut self.stacks, self.input, frames, production);
        outcome.map_err(|failure| {
            let tables = A::tables();
            self.stands_in =
                A::HAS_STAND_INS && tables.guide.has_stand_in(tables.shape(production).rule);
            self.fail(failure)
        })
    }

    #[inline]
    fn skip(&mut self, Skipped { pattern, span }: Skipped) -> Result<(), Failed> {
        let outcome = self.actions.borrow_mut().skip(
            pattern,
            text_of(self.input, span.clone()),
            span.clone(),
        );
        outcome.map_err(|error| self.fail(Failure(error, span)))
    }

    fn stands_in(&self) -> bool {
        self.stands_in
    }

    fn asks_guards(&self) -> bool {
        !A::tables().attachments.guarded.is_empty()
    }

    fn guard(&mut self, frames: Frames, production: ProductionId) -> Result<bool, Failed> {
        let outcome =
            self.actions.borrow_mut().guard(&mut self.stacks, self.input, frames, production);
        outcome.map_err(|failure| self.fail(failure))
    }

    fn provoke(&mut self, lexeme: Lexeme, payload: Option<A::Token>) -> Result<(), Failed> {
        let Some(token) = payload else { return Ok(()) };
        let outcome = self.actions.borrow_mut().provoke(self.input, lexeme, token);
        outcome.map_err(|error| self.fail(Failure(error, lexeme.span())))
    }

    fn drop_symbol(&mut self, symbol: SymbolId, _: Range<usize>) {
        A::discard(&mut self.stacks, symbol.index());
    }

    fn width(&self, symbol: SymbolId) -> usize {
        A::width(symbol.index())
    }
}

/// A runner, and the function that takes the entry's value from its stacks.
impl<'input, Grammar, A, Owner, T> Values<A::Token, T, A::Error>
    for (Runner<'input, Grammar, A, Owner>, fn(&mut A::Stacks) -> T)
where
    A: Actions<'input, Grammar>,
    Owner: BorrowMut<A>,
{
    fn sink(&mut self) -> &mut dyn Sink<A::Token> {
        &mut self.0
    }

    fn value(&mut self) -> T {
        let (runner, value) = self;
        value(&mut runner.stacks)
    }

    fn failures(&mut self) -> Failures<A::Error> {
        core::mem::take(&mut self.0.failures)
    }
}
