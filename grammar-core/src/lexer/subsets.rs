//! The subset construction (Rabin and Scott 1959), with the lexer's rules for ties and laziness.
//!
//! A subset lists, pattern by pattern, the `Read` nodes that are live, and an `Accept` if the
//! pattern can end there.
//!
//! A lazy pattern takes the match that a backtracking engine would find first. So its nodes stay in
//! order of preference, and a match drops all that come after it (as in Cox 2010, "Regular
//! expression matching in the wild"). What is left can only give a match that is longer and better,
//! and so the lexer needs no rule but that the longest wins.
//!
//! A match with a lookahead cannot drop them yet. It leaves a `Veto` in its place, which follows
//! the text until its condition is decided. For `.+?(?=ab)`:
//!
//! ```text
//! after x     Veto(ab)  Read(.)           Accept(ab)
//! after xa    Veto(b)   Veto(ab)  Read(.) Accept(ab, unless b)
//! after xab   nothing: the first veto has held, so the match was `x`
//! ```

use std::collections::HashMap;

use super::alphabet::Alphabet;
use super::chars::{CharDfa, CharState, Edge, Match};
use super::conditions::{Condition, Conditions};
use super::context::{Context, Contexts};
use super::limits::{Budget, MAX_STATES};
use super::nfa::{Nfa, Node};
use super::{Candidate, PatternId};
use crate::IdVec;
use crate::interner::{Interned, Interner, hash};

/// How many of the newest states are searched for the pattern to blame.
const BLAME_SAMPLE: usize = 1_000;

pub(super) struct Determinised {
    pub(super) dfa: CharDfa,
    /// The patterns that match in each state but always lose the tie.
    pub(super) losers: Vec<Vec<Match>>,
}

/// `modes` has the patterns of each mode, in order. The error is the pattern that makes the
/// automaton too large.
pub(super) fn determinise(
    candidates: &IdVec<PatternId, Candidate>,
    modes: &[Vec<PatternId>],
    nfa: Nfa,
    alphabet: &Alphabet,
    contexts: &Contexts,
    conditions: &mut Conditions,
    budget: &mut Budget,
) -> Result<Determinised, PatternId> {
    let mut builder = Builder {
        candidates,
        visited_by: vec![u32::MAX; nfa.nodes.len()],
        nfa,
        alphabet,
        contexts,
        conditions,
        budget,
        dfa: CharDfa::default(),
        losers: Vec::new(),
        subsets: Interner::new(),
        kernels: Interner::new(),
        kernel_states: Vec::new(),
        added_nodes: HashMap::new(),
    };
    match builder.run(modes) {
        Some(()) => Ok(Determinised { dfa: builder.dfa, losers: builder.losers }),
        None => Err(builder.culprit()),
    }
}

struct Builder<'a> {
    candidates: &'a IdVec<PatternId, Candidate>,
    nfa: Nfa,
    alphabet: &'a Alphabet,
    contexts: &'a Contexts,
    conditions: &'a mut Conditions,
    budget: &'a mut Budget,
    dfa: CharDfa,
    losers: Vec<Vec<Match>>,
    /// The subset of each state.
    subsets: Interner<u32>,
    /// The lists of nodes whose closure has been taken, each followed by its context.
    kernels: Interner<u32>,
    /// The state that each kernel gave.
    kernel_states: Vec<u32>,
    /// The last kernel whose closure reached each node.
    visited_by: Vec<u32>,
    added_nodes: HashMap<(PatternId, Added, Condition), u32>,
}

/// The kinds of node that get their conditions here.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Added {
    Accept,
    Veto,
}

impl Builder<'_> {
    fn run(&mut self, modes: &[Vec<PatternId>]) -> Option<()> {
        // The empty subset comes first, so that it is the dead state.
        self.state_for(&[], Context::STARTS[0])?;
        for patterns in modes {
            let kernel: Vec<u32> = patterns.iter().map(|&id| self.nfa.starts[id]).collect();
            let [input, line, elsewhere] = Context::STARTS.map(|at| self.state_for(&kernel, at));
            self.dfa.starts.push([input?, line?, elsewhere?]);
        }
        let mut kernels = vec![Vec::new(); self.alphabet.class_count()];
        let mut state = 1;
        while state < self.dfa.states.len() {
            self.dfa.states[state].edges = self.edges(state, &mut kernels)?;
            state += 1;
        }
        Some(())
    }

    /// `kernels` is scratch space: an empty list for each class.
    fn edges(&mut self, state: usize, kernels: &mut [Vec<u32>]) -> Option<Vec<Edge>> {
        let classes = self.advance(state, kernels)?;
        let contexts = self.contexts.after_class.as_slice();
        let mut edges = Vec::with_capacity(classes.len());
        // Inside a keyword nearly every class leads to the same place as the one before.
        let mut last_kernel = Vec::new();
        let mut last_context = Context::STARTS[0];
        let mut target = 0;
        for class in classes {
            let kernel = &mut kernels[class as usize];
            let context = contexts[class as usize];
            if kernel.as_slice() != last_kernel.as_slice() || context.0 != last_context.0 {
                target = self.state_for(kernel, context)?;
                std::mem::swap(kernel, &mut last_kernel);
                last_context = context;
            }
            kernel.clear();
            if target != 0 {
                edges.push(Edge { class, target });
            }
        }
        Some(edges)
    }

    /// Fills `kernels` with where each class takes the nodes of `state`. Gives the classes that
    /// lead anywhere, in order.
    fn advance(&mut self, state: usize, kernels: &mut [Vec<u32>]) -> Option<Vec<u32>> {
        let mut classes = Vec::new();
        for node in self.subsets.get(state as u32).to_vec() {
            match self.nfa.nodes[node as usize] {
                Node::Read { set, next } => {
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
                Node::Veto(condition) => {
                    self.budget.spend(4 * kernels.len())?;
                    for (class, kernel) in (0..).zip(kernels.iter_mut()) {
                        let rest = self.conditions.after(condition, class);
                        if rest != Condition::NEVER {
                            classes.extend(kernel.is_empty().then_some(class));
                            kernel.push(self.add(
                                self.nfa.owners[node as usize],
                                Added::Veto,
                                rest,
                            ));
                        }
                    }
                }
                _ => {}
            }
        }
        classes.sort();
        Some(classes)
    }

    fn add(&mut self, pattern: PatternId, kind: Added, condition: Condition) -> u32 {
        *self.added_nodes.entry((pattern, kind, condition)).or_insert_with(|| {
            self.nfa.nodes.push(match kind {
                Added::Accept => Node::Accept(condition),
                Added::Veto => Node::Veto(condition),
            });
            self.nfa.owners.push(pattern);
            self.visited_by.push(u32::MAX);
            self.nfa.nodes.len() as u32 - 1
        })
    }

    fn state_for(&mut self, kernel: &[u32], context: Context) -> Option<u32> {
        let kernel_id = self.kernels.intern(&[kernel, &[context.0]].concat()).number;
        if let Some(&state) = self.kernel_states.get(kernel_id as usize) {
            return Some(state);
        }
        let mut subset = Vec::with_capacity(kernel.len());
        let mut matches = Vec::new();
        let mut rest = kernel;
        while let Some(&first) = rest.first() {
            let owners = self.nfa.owners.as_slice();
            let pattern = owners[first as usize];
            let count = rest.iter().take_while(|&&node| owners[node as usize] == pattern).count();
            let (own, others) = rest.split_at(count);
            let condition = self.close(pattern, own, kernel_id, context, &mut subset)?;
            if condition != Condition::NEVER {
                subset.push(self.add(pattern, Added::Accept, condition));
                matches.push(Match { pattern, condition });
            }
            rest = others;
        }

        let Interned { number: state, is_new } = self.subsets.intern(&subset);
        self.kernel_states.push(state);
        if is_new {
            self.add_state(matches)?;
        }
        (self.dfa.states.len() <= MAX_STATES).then_some(state)
    }

    /// Adds to `subset` what one pattern's `nodes` lead to without reading, and gives the condition
    /// on which the pattern ends there.
    fn close(
        &mut self,
        pattern: PatternId,
        nodes: &[u32],
        kernel_id: u32,
        context: Context,
        subset: &mut Vec<u32>,
    ) -> Option<Condition> {
        let is_lazy = self.candidates[pattern].pattern.is_lazy();
        let first = subset.len();
        let mut ends = Condition::NEVER;
        // When a match that is preferred to all the pending nodes holds.
        let mut vetoed = Condition::NEVER;
        let mut pending = nodes.to_vec();
        pending.reverse();
        while let Some(id) = pending.pop() {
            self.budget.spend(1)?;
            if std::mem::replace(&mut self.visited_by[id as usize], kernel_id) == kernel_id {
                continue;
            }
            let node = self.nfa.nodes[id as usize];
            let condition = match node {
                Node::Peek { .. } => unreachable!("the body of a lookahead is never entered"),
                Node::Read { .. } => {
                    subset.push(id);
                    continue;
                }
                Node::Fork(preferred, other) => {
                    pending.extend_from_slice(&[other, preferred]);
                    continue;
                }
                Node::Behind { fact, negated, next } => {
                    pending.extend((context.has(fact) != negated).then_some(next));
                    continue;
                }
                Node::Ahead { .. } => self.contexts.ending(id, context),
                Node::Accept(condition) | Node::Veto(condition) => condition,
            };
            let preferred = self.conditions.unless(condition, vetoed, self.budget)?;
            if !matches!(node, Node::Veto(_)) {
                ends = self.conditions.or(ends, preferred, self.budget)?;
            }
            if is_lazy && preferred != Condition::NEVER {
                vetoed = self.conditions.or(vetoed, condition, self.budget)?;
                if vetoed == Condition::ALWAYS {
                    break;
                }
                subset.push(self.add(pattern, Added::Veto, condition));
            }
        }

        if is_lazy {
            // A veto with nothing after it has nothing to stop.
            let is_read = |&node: &u32| matches!(self.nfa.nodes[node as usize], Node::Read { .. });
            let kept = subset[first..].iter().rposition(is_read).map_or(0, |last| last + 1);
            subset.truncate(first + kept);
        } else if let own @ [_, _, ..] = &mut subset[first..] {
            // Sorting is most of the cost, so it is charged too.
            self.budget.spend(own.len() * own.len().ilog2() as usize / 2)?;
            own.sort();
        }
        Some(ends)
    }

    /// Ranks `matches`, which are in order of id, and sets aside those that can never win.
    fn add_state(&mut self, mut matches: Vec<Match>) -> Option<()> {
        matches.sort_by_key(|found| self.candidates[found.pattern].pattern.rank());
        let mut state = CharState::default();
        let mut losers = Vec::new();
        // When a better match holds that cannot be refused.
        let mut taken = Condition::NEVER;
        for found in matches {
            if self.conditions.unless(found.condition, taken, self.budget)? == Condition::NEVER {
                losers.push(found);
                continue;
            }
            state.matches.push(found);
            if !self.candidates[found.pattern].refusable {
                taken = self.conditions.or(taken, found.condition, self.budget)?;
            }
        }
        self.dfa.states.push(state);
        self.losers.push(losers);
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
                // The hash stands for the form, which may be thousands of nodes.
                counts[pattern.index()] += usize::from(forms.intern(&[hash(own)]).is_new);
                rest = others;
            }
        }
        let blame = |&id: &PatternId| (counts[id.index()], self.candidates[id].pattern.size());
        self.candidates.ids().max_by_key(blame).unwrap_or(PatternId(0))
    }
}
