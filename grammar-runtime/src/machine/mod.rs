//! The stack machine.
//!
//! There is one [`step`](step::step): make the reductions that a token asks for, and say what comes
//! after them. It is taken on three kinds of stack.
//!
//! | | Stack | Actions |
//! |---|---|---|
//! | [`run`] | The real one | Run |
//! | [`Trial`] | What might be, above the real one | None |
//! | `glance` | A trial that is small enough for registers | None |
//!
//! `run` is the only code that runs actions, and the only code that is compiled for each grammar. It
//! takes tokens from a [`Reader`] and tells a [`Sink`] of each move. At anything out of the ordinary
//! it stops. Its caller then decides on the tables alone, and starts it again with an [`Order`].

mod frames;
mod glance;
mod memory;
mod ports;
mod run;
mod stack;
mod step;
mod trial;

pub use frames::Frames;
pub(crate) use memory::Memory;
pub(crate) use ports::{Failed, Reader, Sink, Skipped};
pub(crate) use run::{Manner, Order, Reason, Stop, run};
pub(crate) use stack::Stack;
pub(crate) use trial::{NodeId, SharedSize, SharedStack, Simulator, TooAmbiguous, Trial};
