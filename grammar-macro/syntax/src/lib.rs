//! The front end of the grammar language, shared by the macro and the command.
//!
//! This crate is a part of `grammar`, and its interface may change in any release.
//!
//! [`parse()`], [`resolve()`] and [`lower()`] run in that order, and each goes on after an error as
//! far as it can without reporting that error's consequences. [`Analysis`] runs them all.

pub mod conflicts;
mod diagnostic;
mod expand;
mod lexer;
mod limits;
pub mod lower;
pub mod packed;
mod parse;
mod resolve;
pub mod rust;

pub use diagnostic::{Diagnostic, Diagnostics, Lint, Location};
pub use expand::{expand, expand_configured};
pub use lower::lower;
pub use parse::{CfgOption, Configuration, parse, parse_configured, tree};
pub use resolve::{checked, resolve};

use checked::Checked;
use grammar_core::lexer::Dfa;
use lexer::build_lexer;
use lower::{Lowered, lint};

/// All that is known of one grammar.
pub struct Analysis {
    /// The grammar as written.
    pub checked: Checked,
    /// `None` under `type Token`, and after an error in a pattern.
    pub lexer: Option<Dfa>,
    /// `None` after an error that leaves no automaton.
    pub lowered: Option<Lowered>,
    /// Errors and warnings. Conflicts are not among them until [`Self::report_conflicts`].
    pub diagnostics: Diagnostics,
}

impl Analysis {
    /// Analyses the body of a `grammar!`.
    pub fn new(tokens: proc_macro2::TokenStream) -> Self {
        let mut diagnostics = Diagnostics::default();
        let checked = resolve(parse(tokens, &mut diagnostics), &mut diagnostics);
        Self::of_checked(checked, diagnostics)
    }

    /// Goes on from a checked grammar, which the caller may have changed.
    pub fn of_checked(checked: Checked, mut diagnostics: Diagnostics) -> Self {
        let lexer = build_lexer(&checked, &mut diagnostics);
        let lowered = lower(&checked, &mut diagnostics);
        if let Some(lowered) = &lowered {
            lint(&checked, lowered, &mut diagnostics);
        }
        Self { checked, lexer, lowered, diagnostics }
    }

    /// Explains the conflicts, which takes a search.
    pub fn report_conflicts(&mut self) {
        if let Some(lowered) = &self.lowered {
            conflicts::report(&self.checked, lowered, &mut self.diagnostics);
        }
    }
}
