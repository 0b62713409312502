//! The subset construction (Rabin and Scott 1959), with the lexer's rules for ties and laziness.

use super::alphabet::Alphabet;
use super::nfa::{Nfa, Node};
use super::{Budget, Candidate, CharDfa, CharState, Edge, MAX_STATES, PatternId, Shadowed};
use crate::IdVec;
use crate::interner::{Interner, hash};

/// How many of the newest states are searched for the pattern to blame.
const BLAME_SAMPLE: usize = 1_000;

/// Gives the automaton and the shadowed patterns, or else the pattern that makes it too large.
pub(super) fn determinise(
    candidates: &IdVec<PatternId, Candidate>,
    mode_count: usize,
    nfa: &Nfa,
    alphabet: &Alphabet,
    budget: Budget,
) -> Result<(CharDfa, Vec<Shadowed>), PatternId> {
    let mut builder = Builder {
        candidates,
        nfa,
        alphabet,
        budget,
        dfa: CharDfa { states: Vec::new(), starts: Vec::new() },
        subsets: Interner::new(),
        losers: Vec::new(),
        kernels: Interner::new(),
        kernel_states: Vec::new(),
        visited_by: vec![u32::MAX; nfa.nodes.len()],
    };
    match builder.run(mode_count) {
        Some(shadowed) => Ok((builder.dfa, shadowed)),
        None => Err(builder.culprit()),
    }
}

struct Builder<'a> {
    candidates: &'a IdVec<PatternId, Candidate>,
    nfa: &'a Nfa,
    alphabet: &'a Alphabet,
    budget: Budget,
    dfa: CharDfa,
    /// Each state's `Read` and `Accept` nodes, ascending.
    subsets: Interner<u32>,
    /// The patterns that match in each state but lose the tie.
    losers: Vec<Vec<PatternId>>,
    /// The lists of nodes whose closure has been taken, and the state that each gave.
    kernels: Interner<u32>,
    kernel_states: Vec<u32>,
    /// The last kernel whose closure reached each node.
    visited_by: Vec<u32>,
}

impl Builder<'_> {
    fn run(&mut self, mode_count: usize) -> Option<Vec<Shadowed>> {
        let mut members = vec![Vec::new(); mode_count];
        for (id, candidate) in self.candidates.with_ids() {
            for &mode in &candidate.modes {
                if members[mode].last() != Some(&id) {
                    members[mode].push(id);
                }
            }
        }

        // The empty subset comes first, so that it is the dead state.
        self.state_for(&[])?;
        for patterns in &members {
            let kernel: Vec<u32> = patterns.iter().map(|&id| self.nfa.starts[id]).collect();
            let start = self.state_for(&kernel)?;
            self.dfa.starts.push(start);
        }
        let mut kernels = vec![Vec::new(); self.alphabet.class_count()];
        let mut state = 1;
        while state < self.dfa.states.len() {
            self.dfa.states[state].edges = self.edges(state, &mut kernels)?;
            state += 1;
        }

        let mut shadowed = Vec::new();
        for (mode, patterns) in members.iter().enumerate() {
            self.find_shadowed(mode, patterns, &mut shadowed)?;
        }
        Some(shadowed)
    }

    /// `kernels` is scratch space: an empty list for each class.
    fn edges(&mut self, state: usize, kernels: &mut [Vec<u32>]) -> Option<Vec<Edge>> {
        let mut classes = Vec::new();
        for &node in self.subsets.get(state as u32) {
            if let Node::Read { set, next } = self.nfa.nodes[node as usize] {
                let mut rest = self.alphabet.set_classes[set as usize].as_slice();
                self.budget.spend(rest.len())?;
                while let [class, others @ ..] = rest {
                    let kernel = &mut kernels[*class as usize];
                    if kernel.is_empty() {
                        classes.push(*class);
                    }
                    kernel.push(next);
                    rest = others;
                }
            }
        }
        classes.sort();

        let mut edges = Vec::with_capacity(classes.len());
        // Inside a keyword nearly every class leads to the same place as the one before.
        let (mut last_kernel, mut target) = (Vec::new(), 0);
        for class in classes {
            let kernel = &mut kernels[class as usize];
            if kernel.as_slice() != last_kernel.as_slice() {
                target = self.state_for(kernel)?;
                std::mem::swap(kernel, &mut last_kernel);
            }
            kernel.clear();
            edges.push(Edge { class, target });
        }
        Some(edges)
    }

    fn state_for(&mut self, kernel: &[u32]) -> Option<u32> {
        let id = self.kernels.intern(kernel).0;
        if let Some(&state) = self.kernel_states.get(id as usize) {
            return Some(state);
        }
        let (subset, mut accepts) = self.closure(kernel, id)?;
        let state = self.subsets.intern(&subset).0;
        self.kernel_states.push(state);
        if state as usize == self.dfa.states.len() {
            accepts.sort_by_key(|&id| !self.candidates[id].pattern.is_literal());
            let hard = accepts.iter().position(|&id| !self.candidates[id].refusable);
            self.losers.push(hard.map_or(Vec::new(), |hard| accepts.split_off(hard + 1)));
            self.dfa.states.push(CharState { edges: Vec::new(), accepts });
        }
        (self.dfa.states.len() <= MAX_STATES).then_some(state)
    }

    /// The subset that `kernel` leads to without reading, and the patterns that end there.
    fn closure(&mut self, kernel: &[u32], kernel_id: u32) -> Option<(Vec<u32>, Vec<PatternId>)> {
        let nodes = self.nfa.nodes.as_slice();
        let visited_by = self.visited_by.as_mut_slice();
        let mut subset = Vec::with_capacity(kernel.len());
        let mut accepts = Vec::new();
        let mut pending = kernel.to_vec();
        let mut visits = 0;
        while let Some(node) = pending.pop() {
            visits += 1;
            if visited_by[node as usize] == kernel_id {
                continue;
            }
            visited_by[node as usize] = kernel_id;
            match nodes[node as usize] {
                Node::Fork(left, right) => pending.extend_from_slice(&[left, right]),
                Node::Read { .. } => subset.push(node),
                Node::Accept(pattern) => {
                    subset.push(node);
                    accepts.push(pattern);
                }
            }
        }
        // Sorting is most of the cost, so it is charged too.
        self.budget.spend(visits + subset.len() * (subset.len() + 1).ilog2() as usize / 2)?;
        subset.sort();
        accepts.sort();

        // A lazy pattern reads no further than its first match.
        if accepts.iter().any(|&id| self.candidates[id].pattern.lazy) {
            let mut ended = None;
            subset.retain(|&node| match nodes[node as usize] {
                Node::Accept(pattern) => {
                    ended = self.candidates[pattern].pattern.lazy.then_some(pattern);
                    true
                }
                _ => ended != Some(self.nfa.owners[node as usize]),
            });
        }
        Some((subset, accepts))
    }

    fn find_shadowed(
        &mut self,
        mode: usize,
        patterns: &[PatternId],
        shadowed: &mut Vec<Shadowed>,
    ) -> Option<()> {
        let mut wins = vec![false; self.candidates.len()];
        let mut beaten_by = vec![Vec::new(); self.candidates.len()];
        let mut seen = vec![false; self.dfa.states.len()];
        let seen = seen.as_mut_slice();
        let mut pending = vec![self.dfa.starts[mode] as usize];
        self.budget.spend(wins.len())?;
        while let Some(state) = pending.pop() {
            let CharState { edges, accepts } = &self.dfa.states[state];
            self.budget.spend(1 + edges.len() / 4 + self.losers[state].len())?;
            for winner in accepts {
                wins[winner.index()] = true;
            }
            for loser in &self.losers[state] {
                beaten_by[loser.index()].extend(accepts.last().copied());
            }
            let mut rest = edges.as_slice();
            while let [Edge { target, .. }, others @ ..] = rest {
                if !seen[*target as usize] {
                    seen[*target as usize] = true;
                    pending.push(*target as usize);
                }
                rest = others;
            }
        }
        for &pattern in patterns.iter().filter(|pattern| !wins[pattern.index()]) {
            let mut by: Vec<PatternId> = std::mem::take(&mut beaten_by[pattern.index()]);
            by.sort();
            by.dedup();
            shadowed.push(Shadowed { pattern, mode, by });
        }
        Some(())
    }

    /// The pattern whose own part of the newest states takes the most different forms.
    fn culprit(&self) -> PatternId {
        let owner = |node: &u32| self.nfa.owners[*node as usize];
        let mut forms = Interner::new();
        let mut counts = vec![0_usize; self.candidates.len()];
        for state in self.subsets.len().saturating_sub(BLAME_SAMPLE)..self.subsets.len() {
            let mut rest = self.subsets.get(state as u32);
            while let Some(pattern) = rest.first().map(owner) {
                let (own, others) = rest.split_at(rest.partition_point(|n| owner(n) == pattern));
                let (known, hash) = (forms.len(), hash(own));
                forms.intern(&[hash as u32, (hash >> 32) as u32]);
                counts[pattern.index()] += forms.len() - known;
                rest = others;
            }
        }
        let blame = |&id: &PatternId| (counts[id.index()], self.candidates[id].pattern.size());
        self.candidates.ids().max_by_key(blame).unwrap_or(PatternId(0))
    }
}
