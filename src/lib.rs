//! A parser generator: write a grammar inline, and get a typed and fast LR parser.
//!
//! Start at [`grammar!`].

#![no_std]

#[doc = include_str!("grammar.md")]
pub use grammar_macro::grammar;
#[doc(hidden)]
pub use grammar_runtime::__private;
pub use grammar_runtime::{
    At, Error, ErrorKind, Input, IntoToken, Lines, Recovered, Rendered, Repair, Status, Step,
    TextParser, TokenParser,
};

/// Compiles and runs the examples in the manual.
#[cfg(doctest)]
mod manual {
    macro_rules! pages {
        ($($name:ident: $path:literal,)*) => {$(
            #[doc = include_str!($path)]
            mod $name {}
        )*};
    }

    pages! {
        readme: "../README.md",
        limits: "../docs/limits.md",
        reference: "../docs/reference.md",
        conflicts: "../docs/conflicts.md",
        tutorial: "../docs/tutorial.md",
        errors: "../docs/errors.md",
        command: "../docs/command.md",
        migrating: "../docs/migrating.md",
    }
}
