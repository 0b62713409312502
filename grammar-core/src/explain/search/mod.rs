//! The search for examples, after Isradisaikul and Myers, "Finding Counterexamples from Parsing
//! Conflicts" (2015).
//!
//! As in the paper, two parsers start at the conflict, each makes one of its moves, and from then
//! on they read the same symbols. The stack below the conflict is unknown, and grows downwards only
//! when a reduction needs it. If both accept, the input has two parses.
//!
//! Unlike the paper's, these parsers move between states and not items. So they need no production
//! steps, and they obey the precedence that the grammar already has. The search is A*, with the
//! exact distance of each parser from accepting as its estimate, so it gives a shortest input.
//! With the same move for both parsers, it finds an input for that move alone.
//!
//! Take `s → if s` against `s → if s else s`, with `|` where the known part of the stack starts:
//!
//! ```text
//!                    the parser that reduces    the parser that shifts
//! start              |                          |
//! uncover twice      | if s                     | if s
//! the first reduces  | s                        | if s
//! ```
//!
//! To read `else`, the first needs another `if` below. So the state at `|` is one that comes after an
//! `if`, and the input is `if if s else s`.

mod distance;
mod moves;
mod pair;
mod stacks;

use super::{Choice, Parse, Tree};
use crate::{Automaton, Grammar, ProductionId, StateId, Symbol, Table, TokenId};
use distance::Distances;
use moves::Moves;

/// Two parsers about to part.
pub(super) struct Start {
    /// The top of their stack, from the bottom up.
    pub(super) stack: Vec<StateId>,
    pub(super) token: TokenId,
    pub(super) choices: [Choice; 2],
}

/// How far both parsers have to get.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Goal {
    /// Past the conflict's token.
    TakeToken,
    Accept,
    /// To one configuration, while each is free to assume its own stack below the conflict. That
    /// proves nothing, but where even this is impossible no input has two parses. It often ends
    /// where the search for [`Self::Accept`] would uncover a list for ever.
    MeetUnbound,
}

/// Why a search found nothing.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Miss {
    Impossible,
    OutOfSteps,
}

/// A way to the goal.
pub(super) struct Found {
    /// The position of the start that it sets out from.
    pub(super) start: usize,
    /// The stack at the conflict, as far down as it came to be known.
    pub(super) stack: Vec<StateId>,
    steps: Vec<Step>,
}

#[derive(Clone, Copy)]
enum Step {
    /// The search begins at the start with this position.
    Start(usize),
    /// This state turns out to be below the known stack.
    Uncover(StateId),
    /// The parsers that are marked reduce.
    Reduce([bool; 2], ProductionId),
    /// Both read a symbol.
    Read(Symbol),
}

/// What all searches on one table share.
pub(super) struct Space<'a> {
    moves: Moves<'a>,
    distances: Distances<'a>,
    steps: usize,
}

impl<'a> Space<'a> {
    pub(super) fn new(grammar: &'a Grammar, automaton: &'a Automaton, table: &'a Table) -> Self {
        let moves = Moves::new(grammar, automaton, table);
        Self { distances: Distances::new(&moves), moves, steps: 0 }
    }

    /// The steps of all searches so far.
    pub(super) fn steps(&self) -> usize {
        self.steps
    }

    /// The way to the goal with the shortest input, from any of the starts.
    pub(super) fn search(
        &mut self,
        starts: &[Start],
        goal: Goal,
        max_steps: usize,
    ) -> Result<Found, Miss> {
        let (path, spent) = pair::search(self, starts, goal, max_steps);
        self.steps += spent;
        let mut found = Found { start: 0, stack: Vec::new(), steps: path? };
        for step in &found.steps {
            match *step {
                Step::Start(at) => {
                    found.start = at;
                    found.stack.clone_from(&starts[at].stack);
                }
                Step::Uncover(state) => found.stack.insert(0, state),
                Step::Reduce(..) | Step::Read(_) => {}
            }
        }
        Ok(found)
    }

    /// The trees that the two parsers build on their way to [`Goal::Accept`].
    pub(super) fn parses(&self, found: &Found) -> [Parse; 2] {
        [0, 1].map(|parser| self.replay(found, parser))
    }

    fn replay(&self, found: &Found, parser: usize) -> Parse {
        let grammar = self.moves.grammar;
        // For each symbol on the stack, its tree, and the dot if that comes just before it.
        let leaf = |&state: &StateId| vec![Tree::Leaf(self.moves.symbol_before(state))];
        let mut stack: Vec<Vec<Tree>> = found.stack[1..].iter().map(leaf).collect();
        let mut dot = Some(Tree::Dot);
        for step in &found.steps {
            match *step {
                Step::Reduce(parsers, production) if parsers[parser] => {
                    let first = stack.len() - grammar.productions[production].symbols.len();
                    let children: Vec<_> =
                        stack.drain(first..).flatten().chain(dot.take()).collect();
                    stack.push(vec![Tree::Node(production, children)]);
                }
                Step::Read(symbol) => {
                    stack.push(dot.take().into_iter().chain([Tree::Leaf(symbol)]).collect());
                }
                _ => {}
            }
        }
        let entry = grammar.entries[found.stack[0].index()];
        let children: Vec<_> = stack.into_iter().flatten().chain(dot).collect();
        Parse { entry: entry.rule, tree: Tree::Node(entry.accept, children) }
    }
}
