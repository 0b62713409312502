//! The tables that a parser runs on. Whoever writes them imports this crate, so each encoding is
//! declared once. It is a part of `grammar`, and its interface may change in any release.
//!
//! All the numbers of a grammar are one byte string, since rustc reads that far faster than
//! thousands of literals. It is a row of *cells*, each a little-endian `u16`, in the [`Section`]s
//! listed below. A section starts with its length in two cells, the low half first:
//!
//! ```text
//! 1 0 | 0b11     3 0 | 0 0 1     …
//! Features       TokenFlags
//! ```
//!
//! [`Tables::new`] finds the sections while the user's crate is compiled. So their addresses and
//! sizes are constants in the machine's code, and what [`Features`] rules out is not linked.

#![no_std]
#![allow(missing_docs, reason = "many methods only read a field, which has the description")]

mod coded;
mod guide;
mod ids;
mod keywords;
mod lexeme;
mod lexer;
mod parser;
mod text;

pub use coded::Coded;
pub use guide::{Guide, Mistake};
pub use ids::{
    ForkId, LexerStateId, ModeId, PatternId, ProductionId, RuleId, StateId, SymbolId, TokenId,
};
pub use keywords::Keywords;
pub use lexeme::{Form, Lexeme};
pub use lexer::{
    Accept, EmptyToken, GuardFn, Layout, LexerTables, Lookahead, ModeChange, Pattern, ScanFn,
};
pub use parser::{Move, MoveCells, Shape, Tables};
pub use text::{CHUNK, Site, Text, chunk_at};

/// Changes with the encodings. A file that `cargo grammar expand` wrote for others then fails to
/// compile, where it might have parsed wrongly. A new version does that too, but checkouts share a version.
pub const REVISION: u32 = fingerprint(&[
    include_bytes!("coded.rs"),
    include_bytes!("guide.rs"),
    include_bytes!("keywords.rs"),
    include_bytes!("lexer.rs"),
    include_bytes!("lib.rs"),
    include_bytes!("parser.rs"),
]);

/// FNV-1a, without the white space, which a checkout may change.
const fn fingerprint(mut files: &[&[u8]]) -> u32 {
    let mut hash: u32 = 0x811C_9DC5;
    while let [file, later @ ..] = files {
        let mut bytes = *file;
        while let [byte, rest @ ..] = bytes {
            if *byte > b' ' {
                hash = (hash ^ *byte as u32).wrapping_mul(0x0100_0193);
            }
            bytes = rest;
        }
        files = later;
    }
    hash
}

/// What one cell can count, less the few values that are markers.
pub const MAX_CELL: usize = 65_000;

/// The cell for something that is absent.
pub const NONE: u16 = u16::MAX;

/// The parts of the byte string, in order. Each is described at its field in [`Tables`],
/// [`Guide`] or [`LexerTables`].
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Section {
    Features,
    TokenFlags,
    Rows,
    Entries,
    Dense,
    GotoColumns,
    Shapes,
    Symbols,
    Eager,
    Forks,
    GuideStates,
    Wants,
    GuideRules,
    GuideTokens,
    TokenSets,
    Ties,
    Detours,
    Mistakes,
    Words,
    Classes,
    Edges,
    Starts,
    EntryModes,
    Accepts,
    AcceptLists,
    Patterns,
    Layout,
    EmptyTokens,
}

impl Section {
    /// How many there are.
    pub const COUNT: usize = Self::EmptyTokens as usize + 1;

    const fn cells(self, bytes: &'static [u8]) -> Cells {
        let mut rest = Cells::new(bytes);
        let mut index = 0;
        loop {
            let length = rest.at(0) | rest.at(1) << 16;
            let (section, after) = rest.0.split_at(2).1.split_at(length);
            if index == self as usize {
                return Cells(section);
            }
            rest = Cells(after);
            index += 1;
        }
    }
}

/// What a grammar has besides numbers.
#[derive(Clone, Copy)]
pub struct Attachments {
    /// The most symbols on the stack, unless a parser object sets another limit.
    pub max_depth: usize,
    /// What syntax errors call each token.
    pub token_names: &'static [&'static str],
    /// Each token's text if it is a literal, for what guards see after a repair. Empty if no
    /// function of the user's gets an `At`.
    pub literals: &'static [&'static [u8]],
    /// Empty if there is only one mode.
    pub mode_names: &'static [&'static str],
    /// Each production that has a guard, in ascending order, with the name of its rule.
    pub guarded: &'static [(ProductionId, &'static str)],
    /// The functions of `#[scan]` and `#[scan_at]`.
    pub scans: &'static [ScanFn],
    /// The guards of tokens and skips.
    pub guards: &'static [GuardFn],
}

impl Attachments {
    /// No names, no functions and no limit.
    pub const NONE: Self = Self {
        max_depth: usize::MAX,
        token_names: &[],
        literals: &[],
        mode_names: &[],
        guarded: &[],
        scans: &[],
        guards: &[],
    };
}

/// An array of cells.
#[derive(Clone, Copy)]
struct Cells(&'static [[u8; 2]]);

impl Cells {
    const fn new(bytes: &'static [u8]) -> Self {
        Self(bytes.as_chunks().0)
    }

    #[inline(always)]
    const fn cell(self, index: usize) -> u16 {
        u16::from_le_bytes(self.0[index])
    }

    #[inline(always)]
    const fn at(self, index: usize) -> usize {
        self.cell(index) as usize
    }

    /// The cell, or [`NONE`] past the end.
    fn get(self, index: usize) -> u16 {
        self.0.get(index).map_or(NONE, |&cell| u16::from_le_bytes(cell))
    }

    /// In an array of records of `N` cells each, the one at `index`.
    #[inline(always)]
    fn record<const N: usize>(self, index: usize) -> [u16; N] {
        self.0.as_chunks::<N>().0[index].map(u16::from_le_bytes)
    }

    #[inline(always)]
    const fn len(self) -> usize {
        self.0.len()
    }

    #[inline(always)]
    const fn is_empty(self) -> bool {
        self.0.is_empty()
    }
}

/// Declares a set of flags that fits a cell.
macro_rules! flags {
    ($(#[$doc:meta])* $name:ident { $($(#[$flag_doc:meta])* $flag:ident = $bit:literal,)* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
        pub struct $name(pub u16);

        impl $name {
            $($(#[$flag_doc])* pub const $flag: Self = Self(1 << $bit);)*

            /// Whether it has any of `flags`.
            #[inline(always)]
            pub const fn has(self, flags: Self) -> bool {
                self.0 & flags.0 != 0
            }

            /// Both sets.
            #[must_use]
            #[inline(always)]
            pub const fn or(self, flags: Self) -> Self {
                Self(self.0 | flags.0)
            }

            /// It, and also `flags` if `condition` holds.
            #[must_use]
            pub const fn with(self, flags: Self, condition: bool) -> Self {
                if condition { self.or(flags) } else { self }
            }
        }
    };
}

flags! {
    /// What a grammar uses, and so pays for.
    Features {
        /// Some reduction reads a span, if only for its error.
        SPANS = 0,
        /// A token is `#[soft]` or `#[try]`.
        SOFT_TOKENS = 1,
        /// The lexer looks at more than a token's own text: there are anchors, lookahead, guards,
        /// `#[scan_at]`, layout, empty tokens or `#[try]` tokens.
        CONTEXT = 2,
        /// A skip has an action.
        SKIP_ACTIONS = 3,
        /// The parser may have several readings at once.
        READINGS = 4,
        /// An alternative has `#[error]`.
        MISTAKES = 5,
        /// A token has several patterns, each with its own action.
        CONTINUED_TOKENS = 6,
        /// A token has a body, as strings and block comments do, and so can be left open.
        BODIES = 7,
        /// A literal is a word, and so can be misspelt.
        KEYWORDS = 8,
        /// One token closes what another has opened.
        PAIRS = 9,
        /// A function of the user's gets an `At`, and so may ask for the token before.
        PREVIOUS_TOKEN = 10,
    }
}

flags! {
    /// What is special about a token.
    TokenFlags {
        /// Its name is its text.
        QUOTED = 0,
        /// Repair may insert it.
        INSERTABLE = 1,
        /// No rule uses it, and its action can fail: it exists to report an error.
        REPORTS = 2,
        /// It is an empty token, `@end` or `@rest`, which no message names.
        HIDDEN = 3,
        /// It is the first of a pair of `brackets`.
        OPENS = 4,
        /// It is the second of a pair of `brackets`.
        CLOSES = 5,
    }
}

flags! {
    /// What is special about a pattern.
    PatternFlags {
        /// It matches only where the parser can take its token.
        SOFT = 0,
        /// It is soft, and the next best match is a reading too.
        TRIED = 1,
        /// It is a skip whose line breaks do not count for layout.
        JOINS = 2,
        /// It is a skip with an action, or with a kind of its own in trees.
        HAS_ACTION = 3,
        /// It is not the first pattern of its token, and has an action of its own.
        CONTINUES = 4,
    }
}

flags! {
    /// What a token is to a person who reads the input.
    Role {
        /// It closes what another has opened.
        CLOSER = 0,
        /// It parts the items of a list, or ends one: `,`, `;` and what layout makes.
        SEPARATOR = 1,
        /// It is `:` or `=`, which may be a mark or an operator.
        BINDER = 2,
        /// It has a `#[missing]`, which stands in if its action fails.
        HAS_STAND_IN = 3,
    }
}

flags! {
    /// Why a state lists a rule.
    Wanted {
        /// A message always calls the rule's first tokens by its `#[name]`.
        BY_NAME = 0,
        /// A message that would be long does so, whatever name the rule has.
        TO_SHORTEN = 1,
        /// The state has a move on the rule, so repair could insert it.
        INSERTABLE = 2,
    }
}
