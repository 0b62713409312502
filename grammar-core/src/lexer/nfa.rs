//! All the patterns as one nondeterministic automaton over sets of characters (Thompson 1968).

use super::pattern::Expr;
use super::{Candidate, PatternId};
use crate::IdVec;
use crate::interner::Interner;

/// The most parts that all the patterns may have together.
const MAX_TOTAL_SIZE: usize = 1_000_000;

#[derive(Clone, Copy)]
pub(super) enum Node {
    /// Reads one character of a set.
    Read { set: u32, next: u32 },
    /// Goes both ways without reading.
    Fork(u32, u32),
    /// The end of a pattern.
    Accept(PatternId),
}

/// The nodes of a pattern are contiguous, and the first of them is its `Accept`.
pub(super) struct Nfa {
    pub(super) nodes: Vec<Node>,
    /// The pattern that each node belongs to.
    pub(super) owners: Vec<PatternId>,
    pub(super) starts: IdVec<PatternId, u32>,
    /// The distinct sets of characters, written as in `Pattern::sets`.
    pub(super) sets: Interner<u32>,
}

impl Nfa {
    pub(super) fn new(candidates: &IdVec<PatternId, Candidate>) -> Option<Self> {
        let mut nfa = Self {
            nodes: Vec::new(),
            owners: Vec::new(),
            starts: IdVec::default(),
            sets: Interner::new(),
        };
        let mut room = MAX_TOTAL_SIZE;
        for (id, Candidate { pattern, .. }) in candidates.with_ids() {
            room = room.checked_sub(pattern.size())?;
            let sets: Vec<u32> = pattern.sets.iter().map(|set| nfa.sets.intern(set).0).collect();
            let accept = nfa.push(Node::Accept(id));
            let start = nfa.compile(&pattern.expr, &sets, accept);
            nfa.starts.push(start);
            nfa.owners.resize(nfa.nodes.len(), id);
        }
        Some(nfa)
    }

    fn push(&mut self, node: Node) -> u32 {
        self.nodes.push(node);
        self.nodes.len() as u32 - 1
    }

    /// Gives a node that matches `expr` and then goes on to `next`.
    fn compile(&mut self, expr: &Expr, sets: &[u32], next: u32) -> u32 {
        match expr {
            Expr::Set(set) => self.push(Node::Read { set: sets[*set], next }),
            Expr::Sequence(parts) => {
                parts.iter().rfold(next, |next, part| self.compile(part, sets, next))
            }
            Expr::Choice(parts) => {
                let mut start = self.compile(&parts[0], sets, next);
                for part in &parts[1..] {
                    let other = self.compile(part, sets, next);
                    start = self.push(Node::Fork(start, other));
                }
                start
            }
            Expr::Repeat { body, min, max } => {
                let mut start = next;
                let mut required = *min;
                if let Some(max) = max {
                    // Nested, as in `(x(x)?)?`, so that only one copy is live at a time.
                    for _ in *min..*max {
                        let copy = self.compile(body, sets, start);
                        start = self.push(Node::Fork(copy, next));
                    }
                } else {
                    let again = self.push(Node::Fork(next, next));
                    let copy = self.compile(body, sets, again);
                    self.nodes[again as usize] = Node::Fork(copy, next);
                    start = if required == 0 { again } else { copy };
                    required = required.saturating_sub(1);
                }
                (0..required).fold(start, |next, _| self.compile(body, sets, next))
            }
        }
    }
}
