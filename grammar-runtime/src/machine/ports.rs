//! What the machine is connected to: where tokens come from, and who hears of each move.

use super::Frames;
use crate::format::{Lexeme, PatternId, ProductionId, Shape, SymbolId, Tables, TokenId};
use core::ops::Range;

/// The quick way to get tokens, which is compiled into the machine.
pub(crate) trait Reader {
    /// What comes with a token: the item under `type Token`, and else nothing.
    type Payload;

    /// Whether actions can change what the next token is, as they can for a user's iterator. It is
    /// then asked for as late as can be.
    const HEARS_ACTIONS: bool;

    /// Whether [`Self::next`] may be called once the last token on the stack ends at `end`, and from
    /// then on for as long as it gives tokens.
    fn is_ready(&self, tables: &Tables, end: usize) -> bool;

    /// Reads the token after the one that ends at `end`, and moves past it. At anything out of the
    /// ordinary it gives `None`, and stays where it was. `viable` says whether the parser can take a token.
    fn next(
        &mut self,
        tables: &Tables,
        end: usize,
        viable: impl Fn(TokenId) -> bool + Copy,
    ) -> Option<Lexeme>;

    /// Tells a reader that was ready where the machine has got to, so that it need not keep track.
    /// `waiting` is a token after `end` that has been read and not shifted.
    #[inline(always)]
    fn stopped(&mut self, _tables: &Tables, _end: usize, _waiting: Option<Lexeme>) {}

    /// The payload of the oldest token that has been read and not shifted.
    fn payload(&mut self) -> Option<Self::Payload>;

    /// The payload of the token that has not been passed yet.
    fn next_payload(&mut self) -> Option<Self::Payload> {
        self.payload()
    }

    /// The oldest skip before `position` whose action has not run.
    fn skipped_before(&mut self, _position: usize) -> Option<Skipped> {
        None
    }
}

/// A match of a skip that has an action.
#[derive(Clone)]
pub(crate) struct Skipped {
    pub(crate) pattern: PatternId,
    pub(crate) span: Range<usize>,
}

/// The action of this stretch of the input has failed. The sink keeps its error.
pub(crate) struct Failed(pub(crate) Range<usize>);

/// Who hears of each move. The defaults are those of a sink that does not listen.
pub(crate) trait Sink<Payload> {
    /// For generated code this is a constant, so that the machine is specialised to it.
    fn tables(&self) -> &'static Tables;

    /// Whether it must hear of the textbook's moves, in the textbook's order.
    fn is_textbook(&self) -> bool {
        false
    }

    /// A token is about to go on the stack.
    fn shift(&mut self, _lexeme: Lexeme, _payload: Option<Payload>) -> Result<(), Failed> {
        Ok(())
    }

    /// The top symbols are about to become a rule. It gives the production's shape, since in
    /// generated code that is a constant, and so a load less.
    fn reduce(&mut self, _frames: Frames, production: ProductionId) -> Result<Shape, Failed> {
        Ok(self.tables().shape(production))
    }

    /// The token after a skip with an action is about to go on the stack.
    fn skip(&mut self, _skipped: Skipped) -> Result<(), Failed> {
        Ok(())
    }

    /// Whether the move that has just failed may be made again, with a `#[missing]` value in place of
    /// the action's. A token then comes with the form `GivenUp`.
    fn stands_in(&self) -> bool {
        false
    }

    /// Whether repair may insert any token and any rule, and not only those with a `#[missing]` value.
    fn needs_no_values(&self) -> bool {
        false
    }

    /// Whether it can answer [`Self::guard`]. If not, a guard goes either way.
    fn asks_guards(&self) -> bool {
        false
    }

    /// Whether a production's guard holds for the top symbols.
    fn guard(&mut self, _frames: Frames, _production: ProductionId) -> Result<bool, Failed> {
        Ok(true)
    }

    /// Runs the action of a token that no rule uses, which is there to fail.
    fn provoke(&mut self, _lexeme: Lexeme, _payload: Option<Payload>) -> Result<(), Failed> {
        Ok(())
    }

    /// Recovery drops a token from the input.
    fn drop_token(&mut self, _lexeme: Lexeme) {}

    /// Recovery drops a symbol from the stack. Rules are numbered after the tokens.
    fn drop_symbol(&mut self, _symbol: SymbolId, _span: Range<usize>) {}

    /// How many frames go when a symbol is dropped. That is one, except for a mid-rule block that
    /// has consumed the values to its left.
    fn width(&self, _symbol: SymbolId) -> usize {
        1
    }
}
