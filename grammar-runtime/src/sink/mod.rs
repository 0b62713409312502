//! Who hears of each move: the user's actions, a tracer, or nobody.

mod actions;
mod causes;
mod stacks;
mod trace;
mod values;

pub use actions::{Actions, DefaultError, Failure, SameType, broken_invariant, text_of};
#[cfg(feature = "miette")]
pub(crate) use causes::Advice;
pub(crate) use causes::Failures;
pub use causes::{Background, HasAdvice, HasCauses, Probe};
pub use stacks::{Lists, Stack};
pub use trace::Step;
pub(crate) use trace::{Traced, Tracer};
pub(crate) use values::{Runner, Values};

use crate::format::Tables;
use crate::machine::Sink;

/// For running on the tables alone.
pub(crate) struct Nobody(pub(crate) &'static Tables);

impl<Payload> Sink<Payload> for Nobody {
    fn tables(&self) -> &'static Tables {
        self.0
    }
}
