//! Packs the lexer's DFA so that it runs on from one token into the next.

use super::runs::{NO_RUN, run};
use super::{TooLarge, check};
use crate::lexer::{Dfa, DfaStateId, PatternId};
use crate::{IdVec, TokenId};

const END_OF_LIST: u16 = 0xFFFF;

/// What a token does to the lexer's mode.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ModeChange {
    /// Enters this mode.
    Push(usize),
    /// Returns to the mode before.
    Pop,
    /// Replaces the current mode with this one.
    Switch(usize),
}

/// What a match of a pattern means.
#[derive(Clone, Copy, Debug, Default)]
pub struct Meaning {
    /// `None` if the text is skipped.
    pub token: Option<TokenId>,
    /// It matches only where the parser can take it.
    pub soft: bool,
    /// `#[push]` or `#[pop]`.
    pub mode_change: Option<ModeChange>,
    /// The index of its scan function.
    pub scan: Option<usize>,
}

impl Meaning {
    fn is_plain(&self) -> bool {
        !self.soft && self.mode_change.is_none() && self.scan.is_none()
    }

    fn token_cell(&self) -> u16 {
        self.token.map_or(0, |token| token.0 as u16)
    }
}

/// The arrays of the runtime's `LexerTables`.
#[derive(Debug)]
#[allow(missing_docs, reason = "each field is documented where it is read")]
pub struct PackedLexer {
    pub state_count: usize,
    pub trap: usize,
    pub classes: [u8; 256],
    pub edges: Vec<u16>,
    pub starts: Vec<u16>,
    pub plain_tokens: Vec<u16>,
    pub accepts: Vec<u16>,
    pub candidates: Vec<u16>,
    pub patterns: Vec<u16>,
    pub runs: Vec<u8>,
    /// The columns of the `NarrowLexer`, if it can have one.
    pub narrow: Option<Vec<u8>>,
}

impl PackedLexer {
    /// `meanings` are those of the patterns that `dfa` was built from.
    pub fn new(dfa: &Dfa, meanings: &IdVec<PatternId, Meaning>) -> Result<Self, TooLarge> {
        let copies = Copies::new(dfa)?;
        let (state_count, trap) = (copies.states.len(), copies.trap);
        let mut packed = Self {
            state_count,
            trap,
            classes: dfa.classes,
            edges: vec![trap as u16; state_count * dfa.class_count],
            starts: (0..dfa.starts.len()).map(|mode| (trap + 1 + mode) as u16).collect(),
            plain_tokens: vec![0; state_count],
            accepts: vec![0; state_count],
            candidates: vec![END_OF_LIST],
            patterns: meanings.iter().flat_map(pattern_cells).collect(),
            runs: Vec::new(),
            narrow: None,
        };
        for (state, &(mode, original)) in copies.states.iter().enumerate() {
            let accepted: &Vec<_> = &dfa.accepts[original].iter().map(|it| it.pattern).collect();
            let plain = accepted.first().map(|&best| meanings[best]).filter(Meaning::is_plain);
            packed.plain_tokens[state] = plain.map_or(0, |meaning| meaning.token_cell());
            packed.accepts[state] = packed.list(accepted);
            check(packed.candidates.len(), "lexer states")?;

            let is_start = trap < state && state <= trap + dfa.starts.len();
            let (own, restart) = (row(dfa, original), row(dfa, dfa.starts[mode].elsewhere));
            for class in 0..dfa.class_count {
                let edge = &mut packed.edges[class * state_count + state];
                if !is_start && own[class] != DfaStateId::DEAD {
                    *edge = copies.later[mode][own[class].index()];
                } else if (is_start || plain.is_some()) && restart[class] != DfaStateId::DEAD {
                    *edge = copies.first[mode][restart[class].index()];
                }
            }
        }
        packed.runs = (0..state_count).flat_map(|state| packed.run(state)).collect();
        packed.narrow = packed.narrow_columns();
        Ok(packed)
    }

    fn run(&self, state: usize) -> [u8; 5] {
        let stays = |class: usize| self.edges[class * self.state_count + state] as usize == state;
        // At or below the trap, an edge from a state to itself ends a token or matches nothing.
        let loops = state > self.trap && (0..self.edges.len() / self.state_count).any(stays);
        if loops { run(&self.classes.map(|class| stays(class.into()))) } else { NO_RUN }
    }

    fn narrow_columns(&self) -> Option<Vec<u8>> {
        if self.state_count > 256 {
            return None;
        }
        let mut cells = Vec::new();
        for column in self.edges.chunks(self.state_count) {
            cells.extend(column.iter().map(|&cell| cell as u8));
            cells.resize(cells.len().next_multiple_of(256), 0);
        }
        Some(cells)
    }

    /// Where this list of patterns starts in `candidates`.
    fn list(&mut self, patterns: &[PatternId]) -> u16 {
        if patterns.is_empty() {
            return 0;
        }
        let start = self.candidates.len() as u16;
        self.candidates.extend(patterns.iter().map(|pattern| pattern.0 as u16));
        self.candidates.push(END_OF_LIST);
        start
    }
}

fn pattern_cells(meaning: &Meaning) -> [u16; 4] {
    let mode_change = match meaning.mode_change {
        None => 0,
        Some(ModeChange::Pop) => 1,
        Some(ModeChange::Push(mode)) => 2 + mode as u16,
        Some(ModeChange::Switch(mode)) => u16::MAX - mode as u16,
    };
    let scan = meaning.scan.map_or(0, |index| 1 + index as u16);
    [meaning.token_cell(), meaning.soft.into(), mode_change, scan]
}

fn row(dfa: &Dfa, state: DfaStateId) -> &[DfaStateId] {
    &dfa.next[state.index() * dfa.class_count..][..dfa.class_count]
}

/// The packed states. A DFA state is copied for each mode that reaches it, since the next token
/// starts in that mode, and once more if a token's first byte leads to it.
struct Copies {
    /// Mode and original: the first-byte copies, the trap, each mode's start, and the rest.
    states: Vec<(usize, DfaStateId)>,
    trap: usize,
    /// By mode and original, the copy that a first byte leads to.
    first: Vec<Vec<u16>>,
    /// By mode and original, the copy that a later byte leads to.
    later: Vec<Vec<u16>>,
}

impl Copies {
    const NONE: u16 = u16::MAX;

    fn new(dfa: &Dfa) -> Result<Self, TooLarge> {
        let mut states = Vec::new();
        let mut first = vec![vec![Self::NONE; dfa.state_count()]; dfa.starts.len()];
        let mut later = first.clone();
        for (mode, &start) in dfa.starts.iter().enumerate() {
            Self::copy_targets(dfa, (mode, start.elsewhere), &mut first[mode], &mut states)?;
        }
        let trap = states.len();
        states.push((0, DfaStateId::DEAD));
        states.extend(dfa.starts.iter().map(|starts| starts.elsewhere).enumerate());
        let mut index = 0;
        while let Some(&from) = states.get(index) {
            if index < trap || index > trap + dfa.starts.len() {
                Self::copy_targets(dfa, from, &mut later[from.0], &mut states)?;
            }
            index += 1;
        }
        Ok(Self { states, trap, first, later })
    }

    fn copy_targets(
        dfa: &Dfa,
        (mode, from): (usize, DfaStateId),
        copies: &mut [u16],
        states: &mut Vec<(usize, DfaStateId)>,
    ) -> Result<(), TooLarge> {
        for &target in row(dfa, from) {
            if target.0 != DfaStateId::DEAD.0 && copies[target.index()] == Self::NONE {
                copies[target.index()] = states.len() as u16;
                states.push((mode, target));
            }
        }
        check(states.len(), "lexer states")
    }
}
