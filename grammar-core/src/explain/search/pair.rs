//! A* over the configurations of two parsers that read the same input.

use super::distance::FAR;
use super::stacks::{StackId, Stacks};
use super::{Goal, Miss, Space, Start, Step};
use crate::explain::Choice;
use crate::interner::{Interned, Interner};
use crate::{Item, ProductionId, StateId, Symbol, TokenId, TokenSet};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// The most moves in one example. This bounds the depth of its trees.
const MAX_MOVES: u32 = 1000;

/// What a parser has to do next.
#[derive(Clone, Copy, PartialEq)]
enum Duty {
    Free,
    /// Read a symbol, with no reduction first.
    Read,
    /// Make this reduction, once enough of the stack is known.
    Reduce(ProductionId),
}

#[derive(Clone, Copy, PartialEq)]
struct Parser {
    stack: StackId,
    duty: Duty,
}

/// A configuration. The two stacks have the same bottom, except under [`Goal::MeetUnbound`].
#[derive(Clone, Copy)]
struct Pair {
    parsers: [Parser; 2],
    /// The number of the set of tokens that can come next, given the reductions made for them.
    lookaheads: u32,
    /// Whether the conflict's token has been read.
    past_token: bool,
    /// The symbols of the input that are known.
    length: u32,
    moves: u32,
}

struct Visit {
    pair: Pair,
    /// The number of the configuration, which does not count its length and moves.
    number: usize,
    step: Step,
    previous: usize,
}

struct Search<'a> {
    space: &'a Space<'a>,
    goal: Goal,
    max_steps: usize,
    stacks: Stacks<'a>,
    lookaheads: Interner,
    configurations: Interner,
    /// For each configuration, the least length that it was reached with.
    shortest: Vec<u32>,
    visits: Vec<Visit>,
    /// The estimate of the whole length, the part of it still to come, and the visit, in one word.
    queue: BinaryHeap<Reverse<u64>>,
    /// The visit being expanded.
    current: usize,
    /// Whether an example was dropped for its length, so that to find none proves nothing.
    pruned: bool,
}

/// The steps to the goal, and the work that the search took.
pub(super) fn search(
    space: &Space<'_>,
    starts: &[Start],
    goal: Goal,
    max_steps: usize,
) -> (Result<Vec<Step>, Miss>, usize) {
    let mut search = Search {
        space,
        goal,
        max_steps,
        stacks: Stacks::new(&space.moves, &space.distances),
        lookaheads: Interner::new(),
        configurations: Interner::new(),
        shortest: Vec::new(),
        visits: Vec::new(),
        queue: BinaryHeap::new(),
        current: 0,
        pruned: false,
    };
    for (position, start) in starts.iter().enumerate() {
        let stack = search.stacks.of(&start.stack);
        let parsers = start.choices.map(|choice| match choice {
            Choice::Shift(_) => Parser { stack, duty: Duty::Read },
            Choice::Reduce(production) => Parser { stack, duty: Duty::Reduce(production) },
        });
        let length = start.stack.len() as u32 - 1;
        let pair = Pair { parsers, lookaheads: 0, past_token: false, length, moves: 0 };
        search.add(pair, &TokenSet::from_iter([start.token]), Step::Start(position));
    }
    (search.run(), search.stacks.steps)
}

impl Search<'_> {
    fn run(&mut self) -> Result<Vec<Step>, Miss> {
        while let Some(Reverse(priority)) = self.queue.pop() {
            self.current = priority as u32 as usize;
            let Visit { pair, number, .. } = self.visits[self.current];
            if pair.length > self.shortest[number] {
                continue;
            }
            let arrived = match self.goal {
                Goal::TakeToken => pair.past_token,
                Goal::MeetUnbound => pair.parsers[0] == pair.parsers[1],
                Goal::Accept => false,
            };
            if arrived || self.expand(pair) {
                return Ok(self.path());
            }
            if self.stacks.steps > self.max_steps {
                return Err(Miss::OutOfSteps);
            }
        }
        Err(if self.pruned { Miss::OutOfSteps } else { Miss::Impossible })
    }

    fn path(&self) -> Vec<Step> {
        let mut visit = &self.visits[self.current];
        let mut steps = vec![visit.step];
        while !matches!(visit.step, Step::Start(_)) {
            visit = &self.visits[visit.previous];
            steps.push(visit.step);
        }
        steps.reverse();
        steps
    }

    /// Queues what can follow a configuration, and tells whether both parsers accept in it.
    fn expand(&mut self, pair: Pair) -> bool {
        let lookaheads = TokenSet::from_words(self.lookaheads.get(pair.lookaheads));
        let [first, second] = pair.parsers;
        // Parsers that have come to the same configuration move as one from then on.
        let together = first == second;
        for (i, parser) in pair.parsers.iter().enumerate() {
            if let Duty::Reduce(production) = parser.duty {
                self.reduce(pair, [i == 0, i == 1 || together], production, &lookaheads);
                return false;
            }
        }
        let allowed = pair.parsers.map(|parser| self.space.moves.allowed(self.top(parser)));
        let readable = lookaheads.intersection(&allowed[0].shifts).intersection(&allowed[1].shifts);
        if readable.contains(TokenId::END) {
            if self.stacks.all[first.stack].below.is_some() || self.goal == Goal::MeetUnbound {
                return true;
            }
            self.uncover(pair, 0, &lookaheads);
        }
        self.read(pair, &lookaheads, &readable);
        for (i, allowed) in allowed.iter().enumerate().take(if together { 1 } else { 2 }) {
            if pair.parsers[i].duty != Duty::Free {
                continue;
            }
            // The order of the two parsers' reductions is of no account, so the first goes first.
            let mut pair = pair;
            if i == 1 {
                pair.parsers[0].duty = Duty::Read;
            }
            for (production, tokens) in &allowed.reductions {
                let lookaheads = lookaheads.intersection(tokens);
                if !lookaheads.is_empty() {
                    self.reduce(pair, [i == 0, i == 1 || together], *production, &lookaheads);
                }
            }
        }
        false
    }

    fn top(&self, parser: Parser) -> StateId {
        self.stacks.all[parser.stack].top
    }

    /// Has the parsers that are marked in `who` reduce, or else uncovers more of the stack for that.
    fn reduce(&mut self, mut pair: Pair, who: [bool; 2], id: ProductionId, lookaheads: &TokenSet) {
        let moves = &self.space.moves;
        let production = &moves.grammar.productions[id];
        let (own, other) = if who[0] { (0, 1) } else { (1, 0) };
        let Some(below) = self.stacks.pop(pair.parsers[own].stack, production.symbols.len()) else {
            pair.parsers[own].duty = Duty::Reduce(id);
            if who[other] {
                pair.parsers[other].duty = Duty::Reduce(id);
            }
            return self.uncover(pair, own, lookaheads);
        };
        let state = &moves.automaton.states[self.stacks.all[below].top];
        let target = state.target(Symbol::Rule(production.rule));
        let target = target.expect("a goto follows every reduction");
        let stack = self.stacks.push(Some(below), target);
        pair.parsers[own] = Parser { stack, duty: Duty::Free };
        if who[other] || pair.parsers[other] == (Parser { stack, duty: Duty::Read }) {
            pair.parsers[other] = pair.parsers[own];
        }
        let lookaheads = lookaheads.intersection(&moves.allowed(target).tokens);
        self.add(pair, &lookaheads, Step::Reduce(who, id));
    }

    /// Tries each state that can be below the known stack of the parser `own`.
    fn uncover(&mut self, mut pair: Pair, own: usize, lookaheads: &TokenSet) {
        pair.length += 1;
        let mut known = pair.parsers.map(|parser| self.stacks.states(parser.stack));
        let bottom = known[own][0];
        known.iter_mut().for_each(|states| states.insert(0, bottom));
        for &below in &self.space.moves.predecessors[bottom] {
            if self.stacks.steps > self.max_steps {
                break;
            }
            for (i, states) in known.iter_mut().enumerate() {
                if i == own || self.goal != Goal::MeetUnbound {
                    states[0] = below;
                    pair.parsers[i].stack = self.stacks.of(states);
                }
            }
            self.add(pair, lookaheads, Step::Uncover(below));
        }
    }

    /// Tries each symbol that both parsers can read: rules first, which make plainer examples.
    fn read(&mut self, pair: Pair, lookaheads: &TokenSet, readable: &TokenSet) {
        if pair.past_token {
            let state = &self.space.moves.automaton.states[self.top(pair.parsers[0])];
            let gotos = &state.transitions[state.shift_count()..];
            self.stacks.steps += gotos.len() / 4;
            for &(symbol, _) in gotos {
                if matches!(symbol, Symbol::Rule(r) if self.space.moves.sets.first(r).intersects(lookaheads))
                {
                    self.read_symbol(pair, symbol);
                }
            }
        }
        self.stacks.steps += readable.len() / 4;
        for token in readable {
            self.read_symbol(pair, Symbol::Token(token));
        }
    }

    fn read_symbol(&mut self, mut pair: Pair, symbol: Symbol) {
        let moves = &self.space.moves;
        let states = &moves.automaton.states;
        let Some(second) = states[self.top(pair.parsers[1])].target(symbol) else { return };
        let Some(first) = states[self.top(pair.parsers[0])].target(symbol) else { return };
        // If both can only take the symbol as the whole of one rule, reading that rule does as well.
        if pair.past_token
            && first == second
            && states[first].transitions.is_empty()
            && matches!(*states[first].kernel, [item] if item.dot == 1 && !moves.grammar.accepts(item.production))
        {
            return;
        }
        for (parser, target) in pair.parsers.iter_mut().zip([first, second]) {
            *parser =
                Parser { stack: self.stacks.push(Some(parser.stack), target), duty: Duty::Free };
        }
        pair.past_token = true;
        pair.length += 1;
        let lookaheads = moves.allowed(first).tokens.intersection(&moves.allowed(second).tokens);
        self.add(pair, &lookaheads, Step::Read(symbol));
    }

    /// Queues a configuration, unless it is hopeless or is known with an input as short.
    fn add(&mut self, mut pair: Pair, lookaheads: &TokenSet, step: Step) {
        self.stacks.steps += 1;
        let token = if pair.past_token { None } else { lookaheads.iter().next() };
        let needs = self.needs(pair.parsers[0], token).max(self.needs(pair.parsers[1], token));
        let has_arrived = self.goal == Goal::TakeToken && pair.past_token;
        if lookaheads.is_empty() && !has_arrived || needs >= FAR {
            return;
        }
        pair.moves += 1;
        if pair.moves > MAX_MOVES || pair.length + needs > u16::MAX.into() {
            self.pruned = true;
            return;
        }
        pair.lookaheads = self.lookaheads.intern(lookaheads.significant_words()).number;
        let rest = (pair.lookaheads as u64) << 1 | pair.past_token as u64;
        let key = [pair.parsers[0].key(), pair.parsers[1].key(), rest];
        let Interned { number, is_new } = self.configurations.intern(&key);
        let number = number as usize;
        if is_new {
            self.shortest.push(pair.length);
        } else if pair.length < self.shortest[number] {
            self.shortest[number] = pair.length;
        } else {
            return;
        }
        let estimate = ((pair.length + needs) as u64) << 16 | needs as u64;
        self.queue.push(Reverse(estimate << 32 | self.visits.len() as u64));
        self.visits.push(Visit { pair, number, step, previous: self.current });
    }

    /// `token` is the conflict's, if it is still to be read.
    fn needs(&mut self, parser: Parser, token: Option<TokenId>) -> u32 {
        match (parser.duty, token) {
            (Duty::Read, Some(token)) => self.stacks.needs_before(parser.stack, token),
            (Duty::Reduce(production), _) => {
                let item = Item::finished(self.space.moves.grammar, production);
                self.stacks.needs_after(parser.stack, item)
            }
            _ => self.stacks.all[parser.stack].needs,
        }
    }
}

impl Parser {
    fn key(self) -> u64 {
        let duty = match self.duty {
            Duty::Free => 0,
            Duty::Read => 1,
            Duty::Reduce(production) => production.0 as u64 + 2,
        };
        duty << 32 | self.stack.0 as u64
    }
}
