//! What a reduction does to the value stacks, as straight-line steps.

use super::phrases::{BlameId, FunctionId, GuardId};
use super::types::TypeId;
use crate::checked::AlternativeId;
use grammar_core::TokenId;

/// A variable of one program. Each is set once, and moved at most once.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Local(pub usize);

/// A run of symbols on the parse stack.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Extent {
    /// How many it has.
    pub length: usize,
    /// How many are over it.
    pub above: usize,
}

/// One statement.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Step {
    /// Sets a variable.
    Let(Local, Value),
    /// Pushes onto the stack of a type.
    Push(Local, TypeId),
    /// Adds an item to the list on top of a stack, or else 1 to the count there.
    Extend(Option<Local>, TypeId),
}

/// Adds a step that sets a new variable, which is numbered as that step is.
pub(super) fn add_let(steps: &mut Vec<Step>, value: Value) -> Local {
    let local = Local(steps.len());
    steps.push(Step::Let(local, value));
    local
}

/// Asks a guard, when its production's symbols are on top of the parse stack. It runs no action, and
/// leaves the value stacks as it found them.
#[derive(Clone)]
pub struct GuardProgram {
    /// In order.
    pub steps: Vec<Step>,
    /// The variable that then has the answer.
    pub answer: Local,
}

/// An alternative with `#[error]`, in a production that is made from it or has it inlined.
#[derive(Clone, Copy)]
pub struct Mistake {
    /// It has the message.
    pub alternative: AlternativeId,
    /// Its symbols, when those of the production are on top of the parse stack.
    pub extent: Extent,
}

/// What a variable is set to.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Value {
    /// The top of a stack, taken off.
    Pop(TypeId),
    /// A reference to the value of a stack that has this many over it.
    Peek(TypeId, usize),
    /// A reference to a variable.
    Borrow(Local),
    /// The text of the token that has this many symbols over it.
    Text(TokenId, usize),
    /// The span of some symbols.
    Span(Extent),
    /// What the user's code gives. Its error spans the extent.
    Call(FunctionId, Vec<Local>, Extent),
    /// What a guard says.
    Ask(GuardId, Vec<Local>),
    /// The content of a variable that was set to `Some`.
    Unwrap(Local),
    /// One field of a tuple, moved out.
    Field(Local, usize),
    /// A tuple of none, or of several.
    Tuple(Vec<Local>),
    /// The variable, coerced to a type.
    Convert(Local, TypeId, BlameId),
    /// The variable, which must have a type exactly.
    Same(Local, TypeId, BlameId),
    /// `Some` or `None`.
    Optional(Option<Local>),
    /// A list of one, or of none.
    List(Option<Local>),
    /// A constant.
    Bool(bool),
    /// A constant.
    Count(usize),
}

/// What recovery drops when it pops a rule from the parse stack.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Discard {
    /// The stacks to pop, in order.
    pub values: Vec<TypeId>,
    /// One, except for a mid-rule block that has consumed values to its left: those symbols go too.
    pub symbols: usize,
}
