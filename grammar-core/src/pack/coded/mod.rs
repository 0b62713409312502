//! Plans which states of the lexer's automaton are written as code.
//!
//! Rust has no `goto`, so the automaton is unfolded into a tree of nested `match`es, in which an edge
//! back to an enclosing state is a `continue`. For `[0-9]+(\.[0-9]+)?`, `=` and `==`:
//!
//! ```text
//! 0-9 ─ run of 0-9 ─ . ─ 0-9 ─ run of 0-9
//! =   ─ =
//! ```
//!
//! The tree grows breadth first up to a fixed size, so that a large lexer is no slower to compile than
//! a middling one. Where it ends, the tables go on from the same state. That is also how they get the
//! bytes outside ASCII, and matches that need more than their token's number.

mod words;

pub use words::Words;

use super::{Lexer, Meaning, PatternFlags};
use crate::lexer::{Dfa, LexerStateId, Starts};
use grammar_format::Coded;

/// The most nodes in the tree of the first mode, where most text is read.
const MAX_NODES: usize = 160;
/// The most in the trees of all other modes, beyond their roots.
const MAX_OTHER_NODES: usize = 80;
/// The most of those other modes that have a tree.
const MAX_OTHER_MODES: usize = 20;
/// The deepest that nodes nest.
const MAX_DEPTH: usize = 12;
/// A run of bytes that takes more ranges than this to describe is crossed one byte at a time.
const MAX_RUN_RANGES: usize = 5;
/// The most bytes that an edge compares at once, after its first.
const MAX_CHAIN: usize = 16;
/// The most first edges that are tested one by one.
const MAX_COMMON: usize = 4;

/// The first and the last of some bytes.
pub type ByteRange = [u8; 2];

/// The coded states of a lexer.
pub struct Plan {
    /// For each mode. Those that are left out have only tables.
    pub modes: Vec<Mode>,
    /// How many modes the lexer has.
    pub mode_count: usize,
    /// Those of all modes.
    pub nodes: Vec<Node>,
    /// The names, each with its keywords.
    pub words: Vec<Words>,
}

/// How a token starts in one mode.
pub struct Mode {
    /// Whether a single space may be passed at once, since it is sure to be skipped.
    pub passes_space: bool,
    /// The first bytes that are read differently at the start of a line.
    pub anchored: Vec<ByteRange>,
    /// What each byte starts. A jump table is slow, so the usual cases are looked up here first. The low
    /// half is the token that the byte always is by itself, if any. The high half has a bit for each of
    /// `common`.
    pub first_bytes: [u16; 256],
    /// The first edges of what most text is made of: names, spaces, numbers and strings.
    pub common: Vec<Edge>,
    /// The node that has the other first edges.
    pub root: usize,
}

/// One state, at one place in a tree.
pub struct Node {
    /// The bytes on which it stays as it is.
    pub run: Option<Run>,
    /// Whether a node inside it goes back to it.
    pub is_loop: bool,
    /// What the next byte leads to.
    pub edges: Vec<(Vec<ByteRange>, Edge)>,
    /// What it comes to on any other byte, or at the end.
    pub exit: Exit,
    /// The verdict that the tables go on from it.
    pub to_tables: u32,
    state: LexerStateId,
    parent: Option<usize>,
    depth: usize,
}

/// A set of bytes that vector instructions can test.
pub struct Run {
    /// The set, or if `negated` the other bytes.
    pub ranges: Vec<ByteRange>,
    /// Whether `ranges` has the bytes that end the run.
    pub negated: bool,
}

/// What follows a byte.
pub enum Edge {
    /// These further bytes, and then one of [`Plan::nodes`]. If other bytes come instead, the tables
    /// go on from before the byte.
    Down(Vec<u8>, usize),
    /// An enclosing node, or the same one.
    Back(usize),
    /// The rest of one of [`Plan::words`].
    Word(usize),
    /// The tables go on from before the byte.
    Tables,
}

/// What a match that cannot go on comes to.
#[derive(Clone, Copy, PartialEq)]
pub enum Exit {
    /// It is skipped, and that is all.
    Skip,
    /// One of the verdicts of the runtime's `Coded`.
    Verdict(u32),
}

impl Plan {
    /// The plan for a lexer.
    pub fn new(lexer: &Lexer) -> Self {
        let mut plan = Self {
            modes: Vec::new(),
            mode_count: lexer.dfa.starts.len(),
            nodes: Vec::new(),
            words: Vec::new(),
        };
        let (first, others) = lexer.dfa.starts.split_at(1);
        plan.add_modes(lexer, first, MAX_NODES);
        plan.add_modes(lexer, &others[..others.len().min(MAX_OTHER_MODES)], MAX_OTHER_NODES);
        for mode in &mut plan.modes {
            mode.look_up_first_bytes(&mut plan.nodes);
        }
        plan
    }

    /// Adds a tree for each mode. Besides their roots, they get `room` nodes between them.
    fn add_modes(&mut self, lexer: &Lexer, modes: &[Starts], room: usize) {
        let mut next = self.nodes.len();
        for &starts in modes {
            let anchored = anchored_bytes(lexer.dfa, starts);
            let passes_space =
                !anchored[usize::from(b' ')] && passes_space(lexer, starts.elsewhere, &anchored);
            let root = self.add_node(lexer, starts.elsewhere, None);
            self.modes.push(Mode {
                passes_space,
                first_bytes: [0; 256],
                common: Vec::new(),
                anchored: ranges(&anchored),
                root,
            });
        }
        let max_nodes = self.nodes.len() + room;
        while next < self.nodes.len() {
            self.add_edges(lexer, next, max_nodes);
            next += 1;
        }
    }

    fn add_node(&mut self, lexer: &Lexer, state: LexerStateId, parent: Option<usize>) -> usize {
        let looping = bytes_to(lexer.dfa, state, state);
        let depth = parent.map_or(0, |parent| self.nodes[parent].depth + 1);
        self.nodes.push(Node {
            run: parent.and_then(|_| Run::new(&looping)),
            is_loop: false,
            edges: Vec::new(),
            exit: exit(lexer, state),
            to_tables: Coded::state(state),
            state,
            parent,
            depth,
        });
        self.nodes.len() - 1
    }

    fn add_edges(&mut self, lexer: &Lexer, index: usize, max_nodes: usize) {
        let dfa = lexer.dfa;
        let Node { state, parent, depth, .. } = self.nodes[index];
        let mut targets: [LexerStateId; 256] =
            std::array::from_fn(|byte| dfa.step(state, byte as u8));
        if self.nodes[index].run.is_some() {
            targets =
                targets.map(|target| if target == state { LexerStateId::DEAD } else { target });
        }
        let mut edges = Vec::new();
        let kinds_of_word = if parent.is_none() { words::find(lexer, state) } else { Vec::new() };
        for (first_bytes, words) in kinds_of_word {
            edges.push((ranges(&first_bytes), Edge::Word(self.words.len())));
            self.words.push(words);
            targets = std::array::from_fn(|byte| {
                if first_bytes[byte] { LexerStateId::DEAD } else { targets[byte] }
            });
        }

        let mut left_to_tables = [false; 256];
        while let Some(first) = targets.iter().position(|&target| target != LexerStateId::DEAD) {
            let target = targets[first];
            let bytes = targets.map(|other| other == target);
            targets = targets.map(|other| if other == target { LexerStateId::DEAD } else { other });
            if let Some(enclosing) = self.enclosing(index, target) {
                self.nodes[enclosing].is_loop = true;
                edges.push((ranges(&bytes), Edge::Back(enclosing)));
            } else if first < 0x80 && depth < MAX_DEPTH && self.nodes.len() < max_nodes {
                let (further, end) = chain(dfa, target);
                let inner = self.add_node(lexer, end, Some(index));
                edges.push((ranges(&bytes), Edge::Down(further, inner)));
            } else {
                left_to_tables = std::array::from_fn(|byte| left_to_tables[byte] || bytes[byte]);
            }
        }
        if left_to_tables[0x80..].contains(&true) {
            // One range is quicker to test. It comes last, so it takes nothing from the other edges.
            left_to_tables[0x80..].fill(true);
        }
        if left_to_tables.contains(&true)
            && self.nodes[index].exit != Exit::Verdict(Coded::state(state))
        {
            edges.push((ranges(&left_to_tables), Edge::Tables));
        }
        self.nodes[index].edges = edges;
    }

    /// The node for `state` at or around `index`. A root does not count, since it starts a token.
    fn enclosing(&self, index: usize, state: LexerStateId) -> Option<usize> {
        let mut around = std::iter::successors(Some(index), |&node| self.nodes[node].parent);
        around.find(|&node| self.nodes[node].state == state && self.nodes[node].parent.is_some())
    }
}

impl Mode {
    /// The bit of `first_bytes` for the first of `common`.
    pub const FIRST_COMMON: u16 = 1 << 8;

    /// The bit for a space, if that may be passed.
    pub const SPACE: u16 = 1 << 15;

    /// Moves edges from the root into `first_bytes`.
    fn look_up_first_bytes(&mut self, nodes: &mut [Node]) {
        let mut rare = Vec::new();
        for (ranges, edge) in std::mem::take(&mut nodes[self.root].edges) {
            let target = match &edge {
                Edge::Down(further, target) if further.is_empty() => Some(&nodes[*target]),
                _ => None,
            };
            let is_common =
                matches!(edge, Edge::Word(_)) || target.is_some_and(|node| node.run.is_some());
            let token = target.and_then(Node::only_verdict).and_then(|it| u8::try_from(it).ok());
            let kind = if let Some(token) = token {
                u16::from(token)
            } else if is_common && self.common.len() < MAX_COMMON {
                self.common.push(edge);
                Self::FIRST_COMMON << (self.common.len() - 1)
            } else {
                rare.push((ranges, edge));
                continue;
            };
            for byte in ranges.iter().flat_map(|&[first, last]| first..=last) {
                self.first_bytes[usize::from(byte)] = kind;
            }
        }
        nodes[self.root].edges = rare;
        if self.passes_space {
            self.first_bytes[usize::from(b' ')] |= Self::SPACE;
        }
    }
}

impl Node {
    /// The verdict, if the match ends here whatever follows. A plain token's verdict is its number.
    fn only_verdict(&self) -> Option<u32> {
        match self.exit {
            Exit::Verdict(verdict) if self.run.is_none() && self.edges.is_empty() => Some(verdict),
            _ => None,
        }
    }
}

impl Run {
    fn new(bytes: &[bool; 256]) -> Option<Self> {
        let inside = Self { ranges: ranges(bytes), negated: false };
        let outside = Self { ranges: ranges(&bytes.map(|is_in| !is_in)), negated: true };
        let is_empty = inside.ranges.is_empty();
        let shorter = if outside.ranges.len() < inside.ranges.len() { outside } else { inside };
        (!is_empty && shorter.ranges.len() <= MAX_RUN_RANGES).then_some(shorter)
    }
}

fn bytes_to(dfa: &Dfa, from: LexerStateId, to: LexerStateId) -> [bool; 256] {
    std::array::from_fn(|byte| dfa.step(from, byte as u8) == to)
}

fn ranges(bytes: &[bool; 256]) -> Vec<ByteRange> {
    let mut ranges: Vec<ByteRange> = Vec::new();
    for byte in (0..=u8::MAX).filter(|&byte| bytes[usize::from(byte)]) {
        match ranges.last_mut() {
            Some([_, last]) if *last + 1 == byte => *last = byte,
            _ => ranges.push([byte, byte]),
        }
    }
    ranges
}

/// What a match that stops in `state` comes to.
fn exit(lexer: &Lexer, state: LexerStateId) -> Exit {
    let best = lexer.dfa.accepts[state].first().filter(|accept| accept.lookahead.is_none());
    let Some(meaning) = best.map(|accept| lexer.meanings[accept.pattern]) else {
        return Exit::Verdict(Coded::state(state));
    };
    let is_only_soft = meaning.flags == PatternFlags::SOFT
        && Meaning { flags: PatternFlags::default(), ..meaning }.is_plain();
    let only_guard = meaning.guard.filter(|_| Meaning { guard: None, ..meaning }.is_plain());
    if let Some((token, guard)) = meaning.token.zip(only_guard) {
        return Exit::Verdict(Coded::guarded(token, guard));
    }
    match meaning.token {
        None if meaning.is_plain() => Exit::Skip,
        Some(token) if meaning.is_plain() => Exit::Verdict(Coded::token(token)),
        Some(token) if is_only_soft => Exit::Verdict(Coded::soft(token)),
        _ => Exit::Verdict(Coded::state(state)),
    }
}

/// The bytes that must follow `state` for anything to match, as `rue` must after the `t` of `true`,
/// and the state after them.
fn chain(dfa: &Dfa, mut state: LexerStateId) -> (Vec<u8>, LexerStateId) {
    let mut bytes = Vec::new();
    while dfa.accepts[state].is_empty() && bytes.len() < MAX_CHAIN {
        let mut live = (0..=u8::MAX).filter(|&byte| dfa.step(state, byte) != LexerStateId::DEAD);
        let (Some(only), None) = (live.next(), live.next()) else { break };
        bytes.push(only);
        state = dfa.step(state, only);
    }
    (bytes, state)
}

/// The first bytes on which the start states of a mode differ.
fn anchored_bytes(dfa: &Dfa, Starts { input, line, elsewhere }: Starts) -> [bool; 256] {
    std::array::from_fn(|byte| {
        let target = |start| dfa.step(start, byte as u8);
        target(input) != target(elsewhere) || target(line) != target(elsewhere)
    })
}

/// Whether to skip a space and start again always comes to the same as to read on from it.
fn passes_space(lexer: &Lexer, start: LexerStateId, anchored: &[bool; 256]) -> bool {
    let dfa = lexer.dfa;
    let space = dfa.step(start, b' ');
    let goes_on_alike = |byte: u8| match dfa.step(space, byte) {
        LexerStateId::DEAD => true,
        target => target == dfa.step(start, byte) && !anchored[usize::from(byte)],
    };
    if exit(lexer, space) != Exit::Skip || !(0..=u8::MAX).all(goes_on_alike) {
        return false;
    }
    // A token that started with the space would lose it.
    let mut pending = vec![space];
    let mut seen = std::collections::BTreeSet::from([space]);
    while let Some(state) = pending.pop() {
        if !dfa.accepts[state].is_empty() && exit(lexer, state) != Exit::Skip {
            return false;
        }
        let row = &dfa.next[state.index() * dfa.class_count..][..dfa.class_count];
        pending.extend(row.iter().filter(|&&target| seen.insert(target)));
    }
    true
}
