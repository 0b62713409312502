//! The nodes and edges, and how a trial gets into them and out again.

use super::frontier::Frontier;
use super::log::{Log, Logs};
use crate::format::{StateId, TokenId};
use crate::machine::{Memory, NodeId, SharedSize, SharedStack, Simulator, TooAmbiguous, Trial};
use alloc::{boxed::Box, vec::Vec};

/// The steps that one undecided stretch may take: these, and some for each symbol on the stack at its
/// start and for each of its tokens. Ordinary grammars take about ten a token.
const FIRST_STEPS: u64 = 1_000_000;
const STEPS_FOR_A_SYMBOL: u64 = 10;
const STEPS_FOR_A_TOKEN: i64 = 200;

/// What an edge starts from.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Below {
    /// This many states of the real stack.
    Real(usize),
    Node(NodeId),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct EdgeId(u32);

#[derive(Clone, Copy)]
pub(super) struct Node {
    pub(super) state: StateId,
    /// The edge that it was made with. That starts from an older node, so first edges form no cycle.
    first_edge: EdgeId,
    /// Whether just one path leads down from it. `None` until all the edges on the way are known.
    has_one_path: Option<bool>,
    /// Whether an empty symbol starts from it.
    pub(super) is_under_empty: bool,
}

#[derive(Clone, Copy)]
pub(super) struct Edge {
    pub(super) below: Below,
    pub(super) log: Log,
    /// Another edge to the same node.
    next: Option<EdgeId>,
}

/// The stacks of all readings. It only grows at its end, so a trial is undone by cutting it back.
#[derive(Clone, Default)]
pub(crate) struct Graph {
    nodes: Vec<Node>,
    edges: Vec<Edge>,
    pub(super) logs: Logs,
    /// What the real parse has made. The rest is from trials.
    kept: SharedSize,
    /// The steps that the tokens of the undecided stretch have earned, less those that they took.
    balance: i64,
    /// Kept between tokens for its buffers.
    frontier: Frontier,
}

impl Graph {
    pub(crate) fn boxed() -> Box<dyn SharedStack> {
        Box::new(Self::default())
    }

    pub(super) fn node(&mut self, id: NodeId) -> &mut Node {
        &mut self.nodes[id.0 as usize]
    }

    pub(super) fn state(&self, id: NodeId) -> StateId {
        self.nodes[id.0 as usize].state
    }

    pub(super) fn edge(&mut self, id: EdgeId) -> &mut Edge {
        &mut self.edges[id.0 as usize]
    }

    pub(super) fn next_node(&self) -> NodeId {
        NodeId(self.nodes.len() as u32)
    }

    pub(super) fn first_edge(&self, node: NodeId) -> EdgeId {
        self.nodes[node.0 as usize].first_edge
    }

    pub(super) fn next_edge(&self, edge: EdgeId) -> Option<EdgeId> {
        self.edges[edge.0 as usize].next
    }

    pub(super) fn add_node(&mut self, state: StateId, below: Below, log: Log) -> NodeId {
        let id = self.next_node();
        let first_edge = EdgeId(self.edges.len() as u32);
        self.edges.push(Edge { below, log, next: None });
        self.nodes.push(Node { state, first_edge, has_one_path: None, is_under_empty: false });
        id
    }

    pub(super) fn add_edge(&mut self, node: NodeId, below: Below, log: Log) -> EdgeId {
        let id = EdgeId(self.edges.len() as u32);
        let next = self.edge(self.first_edge(node)).next.replace(id);
        self.edges.push(Edge { below, log, next });
        id
    }

    /// The edges of the first path down from `top`, each with the node that it leads to.
    fn first_path(&self, top: NodeId) -> impl Iterator<Item = (Node, Edge)> {
        let with_edge = |id: NodeId| {
            let node = self.nodes[id.0 as usize];
            (node, self.edges[node.first_edge.0 as usize])
        };
        core::iter::successors(Some(with_edge(top)), move |(_, edge)| match edge.below {
            Below::Node(id) => Some(with_edge(id)),
            Below::Real(_) => None,
        })
    }

    /// The log of the first path down from `top`.
    pub(super) fn whole_log(&mut self, top: NodeId) -> Log {
        let mut whole = Log::EMPTY;
        let mut below = Below::Node(top);
        while let Below::Node(node) = below {
            let edge = *self.edge(self.first_edge(node));
            whole = self.logs.join(edge.log, whole);
            below = edge.below;
        }
        whole
    }

    /// Gives the nodes from `first` on, which will get no more edges, their `has_one_path`.
    fn count_paths(&mut self, first: NodeId) {
        for index in first.0 as usize..self.nodes.len() {
            let edge = self.edges[self.nodes[index].first_edge.0 as usize];
            let has_one_below = match edge.below {
                Below::Real(_) => true,
                Below::Node(below) => self.node(below).has_one_path == Some(true),
            };
            self.nodes[index].has_one_path = Some(edge.next.is_none() && has_one_below);
        }
    }

    /// Turns a trial with one reading into nodes.
    fn enter(&mut self, trial: &mut Trial) {
        let mut below = Below::Real(trial.kept);
        for state in trial.pushed.drain(..) {
            below = Below::Node(self.add_node(state, below, Log::EMPTY));
        }
        trial.readings.push(self.add_node(trial.state, below, Log::EMPTY));
    }
}

impl SharedStack for Graph {
    fn advance(
        &mut self,
        simulator: Simulator,
        trial: &mut Trial,
        tokens: &[TokenId],
    ) -> Result<bool, TooAmbiguous> {
        let first = self.next_node();
        if trial.readings.is_empty() {
            self.enter(trial);
        }
        let mut frontier = core::mem::take(&mut self.frontier);
        let budget = FIRST_STEPS + STEPS_FOR_A_SYMBOL * simulator.real.top.depth as u64;
        let allowance = budget.saturating_add_signed(self.balance);
        let outcome = frontier.take(self, simulator, &mut trial.readings, tokens, allowance);
        self.frontier = frontier;
        outcome?;
        self.count_paths(first);
        let Some(&top) = trial.readings.first() else { return Ok(false) };
        trial.state = self.state(top);
        Ok(true)
    }

    fn has_one_reading(&self, trial: &Trial) -> bool {
        matches!(trial.readings[..], [top] if self.nodes[top.0 as usize].has_one_path == Some(true))
    }

    fn decide(&mut self, memory: &Memory, trial: &mut Trial) -> Vec<u16> {
        let top = trial.readings[0];
        trial.readings.clear();
        for (node, edge) in self.first_path(top) {
            trial.pushed.push(node.state);
            if let Below::Real(kept) = edge.below {
                trial.kept = kept;
            }
        }
        trial.pushed.reverse();
        trial.pushed.pop();
        trial.state = self.state(top);
        let log = self.whole_log(top);
        let choices = self.logs.choices(log);
        memory.spend(trial.pushed.len() + choices.len());
        choices
    }

    fn keep(&mut self, steps: u64) {
        self.balance += STEPS_FOR_A_TOKEN - steps as i64;
        self.kept = self.size();
    }

    fn forget_trials(&mut self) {
        self.shrink_to(self.kept);
    }

    fn clear(&mut self) {
        self.balance = 0;
        self.kept = SharedSize::default();
        self.forget_trials();
    }

    fn size(&self) -> SharedSize {
        SharedSize { nodes: self.nodes.len(), edges: self.edges.len(), logs: self.logs.len() }
    }

    fn shrink_to(&mut self, size: SharedSize) {
        self.nodes.truncate(size.nodes);
        self.edges.truncate(size.edges);
        self.logs.truncate(size.logs);
    }

    fn boxed_clone(&self) -> Box<dyn SharedStack> {
        Box::new(self.clone())
    }
}
