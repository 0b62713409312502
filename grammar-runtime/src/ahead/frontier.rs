//! Moves all readings past one token.

use super::graph::{Below, Edge, EdgeId, Graph};
use super::log::Log;
use crate::format::{Move, ProductionId, RuleId, StateId, TokenId};
use crate::machine::{NodeId, Simulator, TooAmbiguous};
use alloc::{collections::BTreeMap, vec::Vec};

/// The buffers for the work at one place in the input.
#[derive(Clone, Default)]
pub(super) struct Frontier {
    /// The nodes at this place: first the tops that it started with, then what reductions have made.
    nodes: Vec<NodeId>,
    /// The edges to those nodes from which the reductions have still to be made.
    pending: Vec<(NodeId, EdgeId)>,
    /// The edges to those nodes, other than the first of each. A right-recursive list makes many.
    later_edges: BTreeMap<(NodeId, Below), EdgeId>,
    /// The paths of the reduction in hand that are not yet long enough.
    paths: Vec<Path>,
    /// The nodes after the token.
    shifted: Vec<NodeId>,
}

/// Some symbols from a node down.
#[derive(Clone, Copy)]
struct Path {
    /// What is under them.
    below: Below,
    log: Log,
    /// How many more the reduction takes.
    missing: usize,
}

impl Frontier {
    /// Replaces `tops` by the nodes after a token, which may be any of `tokens`.
    pub(super) fn take(
        &mut self,
        graph: &mut Graph,
        simulator: Simulator,
        tops: &mut Vec<NodeId>,
        tokens: &[TokenId],
        allowance: u64,
    ) -> Result<(), TooAmbiguous> {
        self.shifted.clear();
        let mut steps = 0;
        let outcome = tokens.iter().enumerate().try_for_each(|(choice, &token)| {
            self.nodes.clear();
            self.pending.clear();
            self.later_edges.clear();
            for &top in tops.iter() {
                self.nodes.push(if tokens.len() > 1 {
                    choose_token(graph, top, choice)
                } else {
                    top
                });
            }
            let first_made = graph.next_node();
            let steps = &mut steps;
            Work { frontier: self, graph, simulator, token, first_made, steps, allowance }.run()
        });
        simulator.memory.spend(steps as usize);
        tops.clone_from(&self.shifted);
        outcome
    }
}

/// A copy of `top` whose logs say which token the next text is taken for.
fn choose_token(graph: &mut Graph, top: NodeId, choice: usize) -> NodeId {
    let mut copy = graph.next_node();
    let mut next = Some(graph.first_edge(top));
    while let Some(id) = next {
        let Edge { below, log, .. } = *graph.edge(id);
        let log = graph.logs.join(log, Log::of(choice));
        if id == graph.first_edge(top) {
            copy = graph.add_node(graph.state(top), below, log);
        } else {
            graph.add_edge(copy, below, log);
        }
        next = graph.next_edge(id);
    }
    copy
}

struct Work<'a> {
    frontier: &'a mut Frontier,
    graph: &'a mut Graph,
    simulator: Simulator<'a>,
    token: TokenId,
    /// Older nodes may be shared with other trials, and are never changed.
    first_made: NodeId,
    steps: &'a mut u64,
    allowance: u64,
}

impl Work<'_> {
    fn run(mut self) -> Result<(), TooAmbiguous> {
        for index in 0..self.frontier.nodes.len() {
            self.queue_edges(self.frontier.nodes[index], |_| true);
        }
        while let Some((node, edge)) = self.frontier.pending.pop() {
            for (chosen, choice) in self.moves(node) {
                if let Move::Reduce(production) = chosen {
                    self.reduce(node, edge, production, choice)?;
                }
            }
        }
        let mut accepted = None;
        for index in 0..self.frontier.nodes.len() {
            let node = self.frontier.nodes[index];
            for (chosen, choice) in self.moves(node) {
                match chosen {
                    Move::Shift(state) => self.shift(node, state, choice),
                    Move::Accept => self.accept(node, choice, &mut accepted),
                    _ => {}
                }
            }
        }
        if let Some((state, log)) = accepted {
            self.frontier.shifted.push(self.graph.add_node(state, Below::Real(0), log));
        }
        self.check_steps()
    }

    fn check_steps(&mut self) -> Result<(), TooAmbiguous> {
        *self.steps += 1;
        if *self.steps > self.allowance { Err(TooAmbiguous) } else { Ok(()) }
    }

    /// The moves of a node on the token, each with what choosing it adds to a log.
    fn moves(&self, node: NodeId) -> impl Iterator<Item = (Move, Log)> + use<> {
        let tables = self.simulator.tables;
        let cell = tables.move_cell(self.graph.state(node), self.token, false);
        let (only, fork) = match tables.move_cells.decode(cell) {
            Move::Fork(fork) => (None, Some(tables.fork(fork))),
            only => (Some((only, Log::EMPTY)), None),
        };
        let forked = fork.into_iter().flatten().enumerate();
        only.into_iter().chain(forked.map(|(choice, chosen)| (chosen, Log::of(choice))))
    }

    fn queue_edges(&mut self, node: NodeId, wanted: impl Fn(Below) -> bool) {
        let mut next = Some(self.graph.first_edge(node));
        while let Some(edge) = next {
            *self.steps += 1;
            if wanted(self.graph.edge(edge).below) {
                self.frontier.pending.push((node, edge));
            }
            next = self.graph.next_edge(edge);
        }
    }

    /// Reduces along every path that ends with `last`.
    fn reduce(
        &mut self,
        node: NodeId,
        last: EdgeId,
        production: ProductionId,
        choice: Log,
    ) -> Result<(), TooAmbiguous> {
        let shape = self.simulator.tables.shape(production);
        if shape.length == 0 {
            if node >= self.first_made {
                self.graph.node(node).is_under_empty = true;
            }
            self.goto(Below::Node(node), shape.rule, choice);
            return self.check_steps();
        }
        self.frontier.paths.clear();
        self.extend(Path { below: Below::Node(node), log: choice, missing: shape.length }, last);
        while let Some(path) = self.frontier.paths.pop() {
            self.check_steps()?;
            match path.below {
                Below::Real(kept) => {
                    self.goto(Below::Real(kept - path.missing), shape.rule, path.log)
                }
                below if path.missing == 0 => self.goto(below, shape.rule, path.log),
                Below::Node(node) => {
                    let mut next = Some(self.graph.first_edge(node));
                    while let Some(edge) = next {
                        self.extend(path, edge);
                        next = self.graph.next_edge(edge);
                    }
                }
            }
        }
        Ok(())
    }

    fn extend(&mut self, path: Path, edge: EdgeId) {
        let Edge { below, log, .. } = *self.graph.edge(edge);
        let log = self.graph.logs.join(log, path.log);
        self.frontier.paths.push(Path { below, log, missing: path.missing - 1 });
    }

    /// Puts a rule on top of `below`, unless a better reading of the same text has done that.
    fn goto(&mut self, below: Below, rule: RuleId, log: Log) {
        let under = match below {
            Below::Real(kept) => self.simulator.real.state_at(kept - 1),
            Below::Node(node) => self.graph.state(node),
        };
        let state = self.simulator.tables.goto_before(under, rule, self.token, false);
        let is_same = |&node: &NodeId| node >= self.first_made && self.graph.state(node) == state;
        let Some(node) = self.frontier.nodes.iter().copied().find(is_same) else {
            let node = self.graph.add_node(state, below, log);
            self.frontier.nodes.push(node);
            return self.frontier.pending.push((node, self.graph.first_edge(node)));
        };
        let first = Some(self.graph.first_edge(node))
            .filter(|&first| self.graph.edge(first).below == below);
        let edge = match first.or_else(|| self.frontier.later_edges.get(&(node, below)).copied()) {
            Some(edge) => {
                let known = self.graph.edge(edge).log;
                if self.graph.logs.compare(log, known, self.steps).is_ge() {
                    return;
                }
                self.graph.edge(edge).log = log;
                edge
            }
            None => {
                let edge = self.graph.add_edge(node, below, log);
                self.frontier.later_edges.insert((node, below), edge);
                edge
            }
        };
        self.frontier.pending.push((node, edge));
        if self.graph.node(node).is_under_empty {
            let first_made = self.first_made;
            for index in 0..self.frontier.nodes.len() {
                let is_empty = |below| matches!(below, Below::Node(below) if below >= first_made);
                self.queue_edges(self.frontier.nodes[index], is_empty);
            }
        }
    }

    fn shift(&mut self, from: NodeId, state: StateId, choice: Log) {
        *self.steps += 1;
        match self.frontier.shifted.iter().find(|&&node| self.graph.state(node) == state) {
            Some(&node) => _ = self.graph.add_edge(node, Below::Node(from), choice),
            None => {
                self.frontier.shifted.push(self.graph.add_node(state, Below::Node(from), choice))
            }
        }
    }

    /// All readings that accept have met. `best` has the log of the best so far.
    fn accept(&mut self, node: NodeId, choice: Log, best: &mut Option<(StateId, Log)>) {
        let mut next = Some(self.graph.first_edge(node));
        while let Some(id) = next {
            let Edge { below, log, .. } = *self.graph.edge(id);
            let before = match below {
                Below::Node(bottom) => self.graph.whole_log(bottom),
                Below::Real(_) => Log::EMPTY,
            };
            let log = self.graph.logs.join(before, log);
            let log = self.graph.logs.join(log, choice);
            if best.is_none_or(|(_, known)| self.graph.logs.compare(log, known, self.steps).is_lt())
            {
                *best = Some((self.graph.state(node), log));
            }
            next = self.graph.next_edge(id);
        }
    }
}
