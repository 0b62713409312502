//! All the patterns as one nondeterministic automaton over sets of characters (Thompson 1968).

use std::collections::HashMap;
use std::rc::Rc;

use super::conditions::Condition;
use super::limits::MAX_TOTAL_SIZE;
use super::pattern::{Behind, CharSet, Expr, Kind};
use super::{Candidate, PatternId};
use crate::IdVec;
use crate::interner::Interner;

/// A set with more bounds than this is looked up by its address before its contents.
const LONG_SET: usize = 16;

#[derive(Clone, Copy)]
pub(super) enum Node {
    /// Reads one character of a set.
    Read { set: u32, next: u32 },
    /// The same inside a lookahead.
    Peek { set: u32, next: u32 },
    /// Goes both ways without reading, and prefers the first.
    Fork(u32, u32),
    /// Goes on if the text before is as it says.
    Behind { fact: Behind, negated: bool, next: u32 },
    /// Goes on if `body` leads to an `Accept`. No `Read` comes after it.
    Ahead { body: u32, negated: bool, next: u32 },
    /// The end of a pattern or a lookahead. Only the subset construction adds any with a condition.
    Accept(Condition),
    /// Made by the subset construction, which explains it.
    Veto(Condition),
}

pub(super) struct Nfa {
    pub(super) nodes: Vec<Node>,
    /// The pattern that each node belongs to.
    pub(super) owners: Vec<PatternId>,
    pub(super) starts: IdVec<PatternId, u32>,
    /// The distinct sets of characters, written as in [`CharSet`].
    pub(super) sets: Interner<u32>,
    /// The facts about the previous character that are asked for, and the set of each.
    pub(super) behind_sets: Vec<(Behind, u32)>,
}

impl Nfa {
    pub(super) fn new(candidates: &IdVec<PatternId, Candidate>) -> Option<Self> {
        let size: usize = candidates.iter().map(|candidate| candidate.pattern.size()).sum();
        if size > MAX_TOTAL_SIZE {
            return None;
        }
        let nfa = Self {
            nodes: Vec::new(),
            owners: Vec::new(),
            starts: IdVec::default(),
            sets: Interner::new(),
            behind_sets: Vec::new(),
        };
        let mut compiler = Compiler { nfa, long_sets: HashMap::new(), in_lookahead: false };
        for (id, Candidate { pattern, .. }) in candidates.with_ids() {
            let accept = compiler.push(Node::Accept(Condition::ALWAYS));
            let start = compiler.compile(&pattern.expr, accept);
            compiler.nfa.starts.push(start);
            compiler.nfa.owners.resize(compiler.nfa.nodes.len(), id);
        }
        Some(compiler.nfa)
    }
}

struct Compiler {
    nfa: Nfa,
    /// So that `\w{1000}` hashes its class once.
    long_sets: HashMap<*const [u32], u32>,
    in_lookahead: bool,
}

impl Compiler {
    fn push(&mut self, node: Node) -> u32 {
        self.nfa.nodes.push(node);
        self.nfa.nodes.len() as u32 - 1
    }

    fn set(&mut self, CharSet(bounds): &CharSet) -> u32 {
        let mut intern = || self.nfa.sets.intern(bounds).number;
        match bounds.len() > LONG_SET {
            true => *self.long_sets.entry(Rc::as_ptr(bounds)).or_insert_with(intern),
            false => intern(),
        }
    }

    /// Gives a node that matches `expr` and then goes on to `next`.
    fn compile(&mut self, expr: &Expr, next: u32) -> u32 {
        match *expr.kind {
            Kind::Set(ref set) => {
                let set = self.set(set);
                self.push(match self.in_lookahead {
                    true => Node::Peek { set, next },
                    false => Node::Read { set, next },
                })
            }
            Kind::Sequence(ref parts) => {
                parts.iter().rfold(next, |next, part| self.compile(part, next))
            }
            Kind::Choice(ref parts) => {
                let mut start = self.compile(&parts[0], next);
                for part in &parts[1..] {
                    let other = self.compile(part, next);
                    start = self.push(Node::Fork(start, other));
                }
                start
            }
            Kind::Repeat { ref body, min, max, greedy } => {
                self.repeat(body, min, max, greedy, next)
            }
            Kind::Behind { fact, negated } => {
                if self.nfa.behind_sets.iter().all(|&(known, _)| known != fact)
                    && let Some(CharSet(bounds)) = fact.characters()
                {
                    self.nfa.behind_sets.push((fact, self.nfa.sets.intern(&bounds).number));
                }
                self.push(Node::Behind { fact, negated, next })
            }
            Kind::Ahead { ref body, negated } => {
                let was_in_lookahead = std::mem::replace(&mut self.in_lookahead, true);
                let accept = self.push(Node::Accept(Condition::ALWAYS));
                let body = self.compile(body, accept);
                self.in_lookahead = was_in_lookahead;
                self.push(Node::Ahead { body, negated, next })
            }
        }
    }

    fn repeat(&mut self, body: &Expr, min: u32, max: Option<u32>, greedy: bool, next: u32) -> u32 {
        let fork = |copy| if greedy { Node::Fork(copy, next) } else { Node::Fork(next, copy) };
        let mut start = next;
        let mut required = min;
        if let Some(max) = max {
            // Nested, as in `(x(x)?)?`, so that only one copy is live at a time.
            for _ in min..max {
                let copy = self.compile(body, start);
                start = self.push(fork(copy));
            }
        } else {
            let again = self.push(fork(next));
            let copy = self.compile(body, again);
            self.nfa.nodes[again as usize] = fork(copy);
            // Where one loop holds another, the order of preference depends on which forks a
            // closure has been through. So these are the `regex` crate's shapes: `x*` is one fork,
            // unless `x` can be empty, and then it is `(x+)?`.
            start = match min {
                0 if body.can_be_empty() => self.push(fork(copy)),
                0 => again,
                _ => copy,
            };
            required = min.saturating_sub(1);
        }
        (0..required).fold(start, |next, _| self.compile(body, next))
    }
}
