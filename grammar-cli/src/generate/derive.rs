//! Random derivations that steer towards given productions, after Purdom (1972).
//!
//! Each rule knows its *distance*: how many rules down the nearest wanted production is. With
//! `stmt → expr ";"`, `expr → term` and only `term → "-" term` wanted, `term` is at 0, `expr` at 1
//! and `stmt` at 2. A derivation *steers* by taking a production that brings the distance down. Where
//! nothing is wanted it *wanders*: it takes any production, and pays for the nodes beyond the smallest
//! tree from a small random *slack*. When that is spent, only smallest trees are left, so it ends.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};
use std::ops::Range;

use fastrand::Rng;
use grammar_core::{Grammar, IdVec, ProductionId, RuleId, Symbol, TokenId};

/// The most nodes in the smallest tree of a production that is used. Sizes can double with each rule.
const MAX_NODES: usize = 100_000;
/// The most nodes that chance adds to a tree.
const MAX_SLACK: usize = 60;

pub(super) struct Deriver<'a> {
    grammar: &'a Grammar,
    start: RuleId,
    /// The nodes in each production's smallest tree, if it has one.
    sizes: IdVec<ProductionId, Option<usize>>,
    /// The productions that have a tree, smallest first.
    choices: IdVec<RuleId, Vec<ProductionId>>,
    /// The rules that have each rule in one of their `choices`.
    users: IdVec<RuleId, Vec<RuleId>>,
}

pub(super) struct Proposal {
    pub(super) tokens: Vec<TokenId>,
    /// The wanted productions that it was derived with.
    pub(super) aims: Vec<ProductionId>,
}

/// For each rule, how far below it the nearest wanted production is.
type Distances = IdVec<RuleId, Option<u32>>;

/// What a derivation in progress still aims at, and may spend.
struct Course {
    wanted: IdVec<ProductionId, bool>,
    distances: Distances,
    /// How many more wanted productions it may take.
    room: usize,
    slack: usize,
}

/// A node of a derivation, in a list that has the root first.
struct Node {
    symbol: Symbol,
    children: Range<usize>,
}

/// The tokens of a derivation, from left to right.
fn leaves(nodes: &[Node]) -> Vec<TokenId> {
    let mut tokens = Vec::new();
    let mut unread = vec![0];
    while let Some(index) = unread.pop() {
        match nodes[index].symbol {
            Symbol::Token(token) => tokens.push(token),
            Symbol::Rule(_) => unread.extend(nodes[index].children.clone().rev()),
        }
    }
    tokens
}

/// A production whose smallest tree is being sized.
struct Partial {
    unsized_symbols: usize,
    size: usize,
}

fn rules_in(grammar: &Grammar, production: ProductionId) -> impl Iterator<Item = RuleId> {
    grammar.productions[production].symbols.iter().filter_map(|&symbol| match symbol {
        Symbol::Rule(rule) => Some(rule),
        Symbol::Token(_) => None,
    })
}

/// Knuth's (1977) generalisation of Dijkstra's algorithm.
fn smallest_trees(
    grammar: &Grammar,
    is_allowed: impl Fn(ProductionId) -> bool,
) -> IdVec<ProductionId, Option<usize>> {
    let mut uses: IdVec<RuleId, Vec<ProductionId>> = vec![Vec::new(); grammar.rules.len()].into();
    let mut partial: IdVec<ProductionId, Partial> = IdVec::default();
    let mut ready = BinaryHeap::new();
    for (id, production) in grammar.productions.with_ids() {
        let rules = rules_in(grammar, id).inspect(|&rule| uses[rule].push(id)).count();
        let size = 1 + production.symbols.len() - rules;
        // One that is not allowed waits for a symbol that never comes.
        let unsized_symbols = rules + usize::from(!is_allowed(id));
        partial.push(Partial { unsized_symbols, size });
        ready.extend((unsized_symbols == 0).then_some(Reverse((size, id))));
    }
    let mut sizes: IdVec<_, _> = vec![None; partial.len()].into();
    while let Some(Reverse((size @ ..=MAX_NODES, id))) = ready.pop() {
        sizes[id] = Some(size);
        for user in std::mem::take(&mut uses[grammar.productions[id].rule]) {
            let Partial { unsized_symbols, size: total } = &mut partial[user];
            *unsized_symbols -= 1;
            *total = total.saturating_add(size);
            ready.extend((*unsized_symbols == 0).then_some(Reverse((*total, user))));
        }
    }
    sizes
}

impl<'a> Deriver<'a> {
    pub(super) fn new(
        grammar: &'a Grammar,
        start: RuleId,
        is_allowed: impl Fn(ProductionId) -> bool,
    ) -> Self {
        let sizes = smallest_trees(grammar, is_allowed);
        let mut users: IdVec<RuleId, Vec<RuleId>> = vec![Vec::new(); grammar.rules.len()].into();
        let mut choices = IdVec::default();
        for (id, rule) in grammar.rules.with_ids() {
            let mut own = rule.productions.clone();
            own.retain(|&production| sizes[production].is_some());
            own.sort_by_key(|&production| sizes[production]);
            for used in own.iter().flat_map(|&production| rules_in(grammar, production)) {
                if users[used].last() != Some(&id) {
                    users[used].push(id);
                }
            }
            choices.push(own);
        }
        Self { grammar, start, sizes, choices, users }
    }

    /// Whether each production can be part of a derivation.
    pub(super) fn usable_productions(&self) -> IdVec<ProductionId, bool> {
        let mut usable: IdVec<_, _> = vec![false; self.sizes.len()].into();
        let mut seen: IdVec<RuleId, bool> = vec![false; self.choices.len()].into();
        let mut pending = vec![self.start];
        while let Some(rule) = pending.pop() {
            if !std::mem::replace(&mut seen[rule], true) {
                for &production in &self.choices[rule] {
                    usable[production] = true;
                    pending.extend(rules_in(self.grammar, production));
                }
            }
        }
        usable
    }

    fn distances(&self, wanted: &IdVec<ProductionId, bool>) -> Distances {
        let has_wanted = |own: &Vec<ProductionId>| own.iter().any(|&id| wanted[id]).then_some(0);
        let mut distances: Distances = self.choices.iter().map(has_wanted).collect();
        let mut queue: VecDeque<_> =
            distances.ids().filter(|&id| distances[id].is_some()).collect();
        while let Some(rule) = queue.pop_front() {
            for &user in &self.users[rule] {
                if distances[user].is_none() {
                    distances[user] = distances[rule].map(|distance| distance + 1);
                    queue.push_back(user);
                }
            }
        }
        distances
    }

    /// A derivation with up to `appetite` wanted productions; `None` if the rule has no tree.
    pub(super) fn derive(
        &self,
        wanted: &IdVec<ProductionId, bool>,
        appetite: usize,
        rng: &mut Rng,
    ) -> Option<Proposal> {
        self.choices[self.start].first()?;
        let mut course = Course {
            wanted: wanted.clone(),
            distances: self.distances(wanted),
            room: appetite,
            slack: rng.usize(..=MAX_SLACK),
        };
        let mut aims = Vec::new();
        let mut nodes = vec![Node { symbol: Symbol::Rule(self.start), children: 0..0 }];
        let mut pending = vec![(0, self.start)];
        while let Some((node, rule)) = pending.pop() {
            let production = match course.distances[rule] {
                Some(distance) if course.room > 0 && nodes.len() < MAX_NODES => {
                    self.steer(rule, distance, &mut course, rng)
                }
                _ => self.wander(rule, &mut course.slack, rng),
            };
            if course.room > 0 && std::mem::take(&mut course.wanted[production]) {
                aims.push(production);
                course.room -= 1;
                if !self.choices[rule].iter().any(|&other| course.wanted[other]) {
                    course.distances = self.distances(&course.wanted);
                }
            }
            let first_child = nodes.len();
            let first_pending = pending.len();
            for &symbol in &self.grammar.productions[production].symbols {
                if let Symbol::Rule(child) = symbol {
                    pending.push((nodes.len(), child));
                }
                nodes.push(Node { symbol, children: 0..0 });
            }
            nodes[node].children = first_child..nodes.len();
            // The nearest child goes first, so that steering arrives before it can recurse.
            let children = &mut pending[first_pending..];
            rng.shuffle(children);
            children
                .sort_by_key(|&(_, child)| Reverse(course.distances[child].unwrap_or(u32::MAX)));
        }
        Some(Proposal { tokens: leaves(&nodes), aims })
    }

    /// A wanted production of the rule, or one that leads to a wanted one.
    fn steer(
        &self,
        rule: RuleId,
        distance: u32,
        course: &mut Course,
        rng: &mut Rng,
    ) -> ProductionId {
        let Course { wanted, distances, room, slack } = course;
        let below = |id| rules_in(self.grammar, id).filter_map(|child| distances[child]);
        // The nearest way in may be the one where precedence rules the production out.
        let strays = *slack > 0 && rng.usize(..4) == 0;
        *slack -= usize::from(strays);
        let mut candidates = self.choices[rule].clone();
        candidates.retain(|&id| match below(id).min() {
            Some(_) if strays => true,
            _ if distance == 0 => wanted[id],
            nearest => nearest == Some(distance - 1),
        });
        // With room for more, take a production that keeps more ways open.
        if rng.usize(..*room) > 0 {
            let ways = |id| below(id).take(2).count();
            let most = candidates.iter().map(|&id| ways(id)).max();
            candidates.retain(|&id| Some(ways(id)) == most);
        }
        candidates[rng.usize(..candidates.len())]
    }

    /// Any production whose size, beyond that of the smallest, the slack can pay for.
    fn wander(&self, rule: RuleId, slack: &mut usize, rng: &mut Rng) -> ProductionId {
        let choices = &self.choices[rule];
        let size = |id: ProductionId| self.sizes[id].unwrap_or(MAX_NODES);
        let extra = |id| size(id) - size(choices[0]);
        let chosen = choices[rng.usize(..choices.partition_point(|&id| extra(id) <= *slack))];
        *slack -= extra(chosen);
        chosen
    }
}
