//! Turns the automata into what a generated parser runs on: the byte string that
//! [`grammar_format`] describes, and a plan for the lexer's coded states.

pub mod coded;
mod guide;
mod lexer;
mod overlay;
mod parser;
mod renaming;

pub use grammar_format::{
    EmptyToken, Layout, MAX_CELL, Mistake, ModeChange, Pattern as Meaning, PatternFlags, TokenFlags,
};
pub use guide::{Guide, RuleGuide, TokenGuide};

use crate::lexer::{Dfa, LexerStateId, PatternId};
use crate::{Grammar, IdVec, ProductionId, Table, TokenId};
use grammar_format::{Features, Section};

/// All that goes into the byte string.
pub struct Parser<'a> {
    /// What `table` was built from.
    pub grammar: &'a Grammar,
    /// The moves.
    pub table: &'a Table,
    /// Whether anyone needs to hear of a reduction. Those that only rename may otherwise be skipped.
    pub is_heard: &'a dyn Fn(ProductionId) -> bool,
    /// Whether any reduction reads a span.
    pub reads_spans: bool,
    /// What is special about each token.
    pub token_flags: IdVec<TokenId, TokenFlags>,
    /// The largest dense table to make, in cells. [`MAX_DENSE_CELLS`] is the best.
    pub max_dense_cells: usize,
    /// `None` under `type Token`.
    pub lexer: Option<&'a Lexer<'a>>,
    /// Without it, errors list plain tokens, and repair inserts no rule.
    pub guide: Option<&'a Guide<'a>>,
}

/// 1 MB. A parse reads little of a table, so that part still fits a second-level cache.
pub const MAX_DENSE_CELLS: usize = 512 * 1024;

/// The built-in lexer.
pub struct Lexer<'a> {
    /// Its automaton.
    pub dfa: &'a Dfa,
    /// What the patterns that `dfa` was built from mean.
    pub meanings: IdVec<PatternId, Meaning>,
    /// The mode that each entry starts in. Empty if that is always the first.
    pub entry_modes: Vec<usize>,
    /// The `layout` line.
    pub layout: Option<Layout>,
    /// In the order in which they are tried.
    pub empty_tokens: Vec<EmptyToken>,
    /// Whether a scan function looks at what came before its match.
    pub scans_context: bool,
}

impl<'a> Lexer<'a> {
    /// One that has nothing but patterns.
    pub fn new(dfa: &'a Dfa, meanings: IdVec<PatternId, Meaning>) -> Self {
        Self {
            dfa,
            meanings,
            entry_modes: Vec::new(),
            layout: None,
            empty_tokens: Vec::new(),
            scans_context: false,
        }
    }

    fn has(&self, flags: PatternFlags) -> bool {
        self.meanings.iter().any(|meaning| meaning.flags.has(flags))
    }

    /// Whether the automaton can be inside a token, with no match yet, and go on after a space.
    fn has_bodies(&self) -> bool {
        let dfa = self.dfa;
        let mut bodies = dfa.accepts.with_ids().filter(|&(state, accepts)| {
            accepts.iter().all(|accept| accept.lookahead.is_some())
                && dfa.step(state, b' ') != LexerStateId::DEAD
        });
        // A start state is not inside a token, unless an edge leads back to it.
        bodies.any(|(state, _)| dfa.next.contains(&state))
    }

    fn needs_context(&self) -> bool {
        self.dfa.needs_context()
            || self.needs_previous_token()
            || self.layout.is_some()
            || !self.empty_tokens.is_empty()
            || self.has(PatternFlags::TRIED)
    }

    /// Whether a function of the user's gets an `At`.
    pub fn needs_previous_token(&self) -> bool {
        self.scans_context
            || self.meanings.iter().any(|meaning| meaning.guard.is_some())
            || self.empty_tokens.iter().any(|it| matches!(it, EmptyToken::Declared(_, Some(_))))
    }
}

impl Parser<'_> {
    /// The byte string for the runtime's `Tables::new`.
    pub fn pack(&self) -> Result<Vec<u8>, TooLarge> {
        let mut sections = Sections(Default::default());
        let mut features = self.features();
        sections.set(Section::TokenFlags, self.token_flags.iter().map(|flags| flags.0).collect());
        parser::pack(self, &mut sections)?;
        if let Some(lexer) = self.lexer {
            lexer::pack(lexer, &mut sections)?;
        }
        if let Some(guide) = self.guide {
            features = features.or(guide::pack(self, guide, &mut sections)?);
        }
        sections.set(Section::Features, vec![features.0]);
        Ok(sections.into_bytes())
    }

    fn features(&self) -> Features {
        let has = |flags| self.lexer.is_some_and(|lexer| lexer.has(flags));
        Features::default()
            .with(Features::SPANS, self.reads_spans)
            .with(Features::BODIES, self.lexer.is_some_and(Lexer::has_bodies))
            .with(Features::SOFT_TOKENS, has(PatternFlags::SOFT))
            .with(Features::CONTEXT, self.lexer.is_some_and(Lexer::needs_context))
            .with(Features::PREVIOUS_TOKEN, self.lexer.is_some_and(Lexer::needs_previous_token))
            .with(Features::CONTINUED_TOKENS, has(PatternFlags::CONTINUES))
            .with(Features::SKIP_ACTIONS, has(PatternFlags::HAS_ACTION))
            .with(Features::READINGS, !self.table.forks.is_empty() || has(PatternFlags::TRIED))
    }
}

struct Sections([Vec<u16>; Section::COUNT]);

impl Sections {
    fn set(&mut self, section: Section, cells: Vec<u16>) {
        self.0[section as usize] = cells;
    }

    fn into_bytes(self) -> Vec<u8> {
        let mut bytes = Vec::with_capacity(self.0.iter().map(|cells| 4 + 2 * cells.len()).sum());
        for cells in self.0 {
            bytes.extend((cells.len() as u32).to_le_bytes());
            for cell in cells {
                bytes.extend_from_slice(&cell.to_le_bytes());
            }
        }
        bytes
    }
}

/// Something has more members than a cell can count.
#[derive(Clone, Copy, Debug)]
pub struct TooLarge {
    /// What there are too many of.
    pub what: &'static str,
}

fn check(count: usize, what: &'static str) -> Result<(), TooLarge> {
    if count <= MAX_CELL { Ok(()) } else { Err(TooLarge { what }) }
}
