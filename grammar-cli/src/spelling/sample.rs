//! Text that a pattern matches, from a random walk on the lexer's automaton.
//!
//! Each character has a cost, lowest for letters and digits, and each state a least cost to a match.
//! For its first few steps a walk may waste a little against that, so `[0-9]+(\.[0-9]+)?` gives `7`
//! or `4.5`. Then it takes only edges that waste nothing, which ends it.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap, HashMap, HashSet};

use fastrand::Rng;
use grammar_core::IdVec;
use grammar_core::lexer::{Dfa, LexerStateId, PatternId};

use crate::subject::Lexer;

/// How many characters a walk chooses freely, before it takes the cheapest way to a match.
const FREE_STEPS: usize = 6;
/// The longest run of digits that chance makes, so that a number fits any integer type.
const FREE_DIGITS: usize = 2;
/// How much a free choice may add to the cost: enough for `.5` after a number.
const FREE_COST: u32 = 5;
/// The most characters outside ASCII that an edge keeps.
const MAX_BEYOND_ASCII: usize = 24;

/// The characters that lead from one state to another, of the plainest kind that does.
#[derive(Clone)]
struct Edge {
    target: LexerStateId,
    cost: u32,
    characters: Vec<char>,
}

/// How samples differ from each other.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Variety {
    /// In length and form, to exercise the pattern.
    Varied,
    /// Hardly at all: each is among the shortest.
    Shortest,
}

pub(super) struct Sampler<'a> {
    dfa: &'a Dfa,
    variety: Variety,
    edges: IdVec<LexerStateId, Vec<Edge>>,
    sources: IdVec<LexerStateId, Vec<(LexerStateId, u32)>>,
    /// For each pattern asked about, the cost from each state to a match of it.
    costs: HashMap<PatternId, HashMap<LexerStateId, u32>>,
}

/// The cost of a character that would spoil a line of output.
const UNPRINTABLE: u32 = 1_000;
/// The cost of a match that a space would continue, such as a string whose closing quote is optional.
const OPEN_END: u32 = 100;

fn cost(c: char) -> u32 {
    match c {
        'a'..='z' | 'A'..='Z' | '0'..='9' => 1,
        ' '..='~' => 2,
        '\t' => 10,
        '\n' => UNPRINTABLE,
        _ if c.is_control() || c.is_whitespace() => 2 * UNPRINTABLE,
        _ if c.is_alphanumeric() => 3,
        _ => 4,
    }
}

/// Enough characters outside ASCII to reach every state that one can, each with its target.
fn steps_beyond_ascii(dfa: &Dfa, from: LexerStateId) -> Vec<(char, LexerStateId)> {
    let mut found = Vec::new();
    let mut seen = HashSet::new();
    let mut pending = vec![(Vec::new(), from)];
    while let Some((prefix, state)) = pending.pop() {
        for byte in if prefix.is_empty() { 0xc2..=0xf4 } else { 0x80..=0xbf } {
            let target = dfa.step(state, byte);
            if target == LexerStateId::DEAD {
                continue;
            }
            let bytes = [&prefix[..], &[byte]].concat();
            match std::str::from_utf8(&bytes) {
                Ok(text) => found.extend(text.chars().map(|c| (c, target))),
                Err(error) if error.error_len().is_some() => {}
                Err(_) if seen.insert((target, bytes[0], bytes.len())) => {
                    pending.push((bytes, target));
                }
                Err(_) => {}
            }
        }
    }
    found
}

impl<'a> Sampler<'a> {
    pub(super) fn new(lexer: &'a Lexer, variety: Variety) -> Self {
        let dfa = &lexer.dfa;
        let mut edges: IdVec<LexerStateId, Vec<Edge>> = vec![Vec::new(); dfa.state_count()].into();
        let mut sources: IdVec<LexerStateId, Vec<_>> = vec![Vec::new(); dfa.state_count()].into();
        // States that agree outside ASCII, as those inside keywords do, share that costly search.
        let mut beyond_ascii = HashMap::new();
        let mut seen: HashSet<_> =
            dfa.starts.iter().flat_map(|it| [it.input, it.line, it.elsewhere]).collect();
        let mut pending: Vec<_> = seen.iter().copied().collect();
        while let Some(state) = pending.pop() {
            let lead_row: Vec<_> = (0x80..=0xff).map(|byte| dfa.step(state, byte)).collect();
            let others: &Vec<_> = beyond_ascii.entry(lead_row).or_insert_with(|| {
                let mut others = match lexer.reads_bytes {
                    true => (0x80..=0xff).map(|it| (char::from(it), dfa.step(state, it))).collect(),
                    false => steps_beyond_ascii(dfa, state),
                };
                others.sort_by_key(|&(c, target)| (target, cost(c), c));
                let groups = others.chunk_by(|a, b| a.1 == b.1);
                groups.flat_map(|group| group.iter().take(MAX_BEYOND_ASCII)).copied().collect()
            });
            let ascii = (0..0x80).map(|byte| (char::from(byte), dfa.step(state, byte)));
            let mut by_target = BTreeMap::new();
            for (c, target) in ascii.chain(others.iter().copied()) {
                let fresh = || Edge { target, cost: cost(c), characters: Vec::new() };
                let edge = by_target.entry(target).or_insert_with(fresh);
                if cost(c) < edge.cost {
                    *edge = fresh();
                }
                edge.characters.extend((cost(c) == edge.cost).then_some(c));
            }
            by_target.remove(&LexerStateId::DEAD);
            for edge in by_target.into_values() {
                sources[edge.target].push((state, edge.cost));
                pending.extend(seen.insert(edge.target).then_some(edge.target));
                edges[state].push(edge);
            }
        }
        Self { dfa, variety, edges, sources, costs: HashMap::new() }
    }

    pub(super) fn is_varied(&self) -> bool {
        self.variety == Variety::Varied
    }

    /// The cost of ending a match of the pattern in this state, if it can end there.
    fn end_cost(&self, pattern: PatternId, state: LexerStateId) -> Option<u32> {
        let is_open = self.dfa.step(state, b' ') != LexerStateId::DEAD;
        self.dfa.accepts[state]
            .iter()
            .any(|accept| accept.pattern == pattern)
            .then_some(if is_open { OPEN_END } else { 0 })
    }

    fn costs_to(&self, pattern: PatternId) -> HashMap<LexerStateId, u32> {
        let ends =
            self.dfa.accepts.ids().map(|it| Some(Reverse((self.end_cost(pattern, it)?, it))));
        let mut queue: BinaryHeap<_> = ends.flatten().collect();
        let mut costs = HashMap::new();
        while let Some(Reverse((total, state))) = queue.pop() {
            costs.entry(state).or_insert_with(|| {
                let sources = self.sources[state].iter();
                queue.extend(sources.map(|&(source, cost)| Reverse((total + cost, source))));
                total
            });
        }
        costs
    }

    /// Short text on which the pattern wins in the mode, as plain as the pattern allows.
    pub(super) fn sample(
        &mut self,
        pattern: PatternId,
        mode: usize,
        rng: &mut Rng,
    ) -> Option<String> {
        if !self.costs.contains_key(&pattern) {
            self.costs.insert(pattern, self.costs_to(pattern));
        }
        let costs = &self.costs[&pattern];
        let mut state = self.dfa.starts[mode].input;
        let mut text = String::new();
        let mut digits = 0;
        for step in 0.. {
            let left = *costs.get(&state)?;
            let is_free =
                self.variety == Variety::Varied && step < FREE_STEPS && digits < FREE_DIGITS;
            let waste = |edge: &Edge| Some(edge.cost + costs.get(&edge.target)? - left);
            let allowed = if is_free { FREE_COST } else { 0 };
            let is_open = |edge: &&Edge| waste(edge).is_some_and(|waste| waste <= allowed);
            let open: Vec<_> = self.edges[state].iter().filter(is_open).collect();
            if self.end_cost(pattern, state) == Some(left) && (open.is_empty() || rng.bool()) {
                break;
            }
            // Mostly by weight of characters, or every name would begin like a keyword.
            let by_weight =
                open.iter().flat_map(|&edge| std::iter::repeat_n(edge, edge.characters.len()));
            let edges = if rng.usize(..3) == 0 { open } else { by_weight.collect() };
            let edge = rng.choice(edges)?;
            let c = *rng.choice(&edge.characters)?;
            state = edge.target;
            digits = if c.is_ascii_digit() { digits + 1 } else { 0 };
            text.push(c);
        }
        Some(text)
    }
}
