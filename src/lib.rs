//! A parser generator: write a grammar inline, and get a typed and fast LR parser.
//!
//! ```
//! use grammar::grammar;
//!
//! grammar! {
//!     pub struct Sums;
//!
//!     skip r"\s+";
//!     token NUM: u32 = r"[0-9]+" => |text| text.parse()?;
//!
//!     pub sum: u32 {
//!         NUM,
//!         left:sum "+" right:NUM => left + right,
//!     }
//! }
//!
//! assert_eq!(Sums.parse_sum("1 + 2")?, 3);
//!
//! // The first error, with its place.
//! let error = Sums.parse_sum("1 2").unwrap_err();
//! assert_eq!(error.span(), 2..3);
//! println!("{}", error.render("1 2"));
//!
//! // Or every error, and the value of the input as repaired.
//! let recovered = Sums.recover_sum("1 2 + 3 4");
//! assert_eq!((recovered.value, recovered.errors.len()), (Some(10), 2));
//! # Ok::<(), grammar::Error>(())
//! ```
//!
//! A `token` or `skip` tells the built-in lexer what to look for, and a literal such as `"+"` needs no
//! declaration. A rule has a type, and each of its alternatives has an action in Rust that gives a value
//! of that type. The tables are built at compile time, so an ambiguity is a compile error, which
//! shows an example and a fix.
//!
//! Each `pub` rule gets these methods:
//!
//! | Method | Gives |
//! |---|---|
//! | `parse_NAME` | The value, or the first [`Error`]. |
//! | `recover_NAME` | [`Recovered`]: every error, and a value if there can be one. |
//! | `tree_NAME` | Under `#![tree(Kind)]`, a lossless [`Tree`] for any input. |
//! | `NAME_parser` | A [`TextParser`] or a [`TokenParser`], to feed piece by piece. |
//!
//! [`grammar!`] has the notation in brief. The manual is the folder `docs/`, in the repository and in
//! the package:
//!
//! | Page | Topic |
//! |---|---|
//! | `tutorial.md` | From a calculator to a tree with spans. Start here. |
//! | `reference.md` | The whole language. |
//! | `recipes.md` | Indentation, automatic semicolons, here-documents, streams and more. |
//! | `conflicts.md` | What to do when one token of lookahead does not decide. |
//! | `errors.md`, `trees.md` | Messages and recovery; lossless syntax trees. |
//! | `editor.md`, `command.md`, `migrating.md` | rust-analyzer; `cargo grammar`; importing from Yacc or LALRPOP. |
//! | `performance.md`, `limits.md` | Figures, and every limit. |

#![no_std]

#[doc = include_str!("grammar.md")]
pub use grammar_macro::grammar;
#[doc(hidden)]
pub use grammar_runtime::__private;
pub use grammar_runtime::{
    At, Error, ErrorKind, Event, Input, IntoToken, Lines, Node, Note, Recovered, Rendered, Repair,
    Status, Step, TextParser, TokenParser, Tree,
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
        recipes: "../docs/recipes.md",
        conflicts: "../docs/conflicts.md",
        tutorial: "../docs/tutorial.md",
        errors: "../docs/errors.md",
        trees: "../docs/trees.md",
        command: "../docs/command.md",
        migrating: "../docs/migrating.md",
    }
}
