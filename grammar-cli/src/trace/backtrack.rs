//! Top-down trial and error: the alternatives in order, going back to the latest choice on failure.
//!
//! It finds a parse whenever there is one, and can take exponential time. It has one economy: when
//! an earlier alternative of the same attempt has seen every match of a rule at some position, a
//! later one does not go back into that rule for more after its last match.
//!
//! Take `s → "(" s ")" | "(" s "]" | "a"` on `(a]`. The first alternative tries the inner `s` in every
//! way, and so learns that it has one match. The second finds that match again. Should its `"]"` fail
//! too, the inner `s` is known to be spent, and the third alternative comes next.

use grammar_core::{ProductionId, RuleId, Symbol, TokenId, health};

use super::steps::{Stop, Trace, fitting};
use crate::subject::{TopDown, production_text, symbol_name};
use crate::terminal::text::count;
use crate::terminal::tree::Tree;

#[derive(Clone, Copy)]
enum Goal {
    /// With its depth in the tree, and the attempt whose alternative it is in.
    Match { symbol: Symbol, depth: usize, parent: Option<usize> },
    /// Reached when the attempt's alternative has matched.
    Finish { attempt: usize },
}

/// A goal, and the index of the link with the goal after it.
#[derive(Clone, Copy)]
struct Link {
    goal: Goal,
    then: usize,
}

/// A rule at a position, and all that is needed to start its next alternative.
struct Attempt {
    rule: RuleId,
    position: usize,
    depth: usize,
    parent: Option<usize>,
    /// The goal after the rule.
    then: usize,
    /// The length to cut `Search::goals` back to.
    goal_count: usize,
    /// The length to cut the tree back to.
    node_count: usize,
    /// How many alternatives have been started.
    tried: usize,
    matches: usize,
    /// The attempts that its alternatives have taken to their end.
    exhausted: Vec<Tally>,
    /// Whether it is known to have no further match.
    is_spent: bool,
}

/// How many matches a rule has had at a position.
#[derive(PartialEq)]
struct Tally {
    rule: RuleId,
    position: usize,
    matches: usize,
}

impl Attempt {
    fn tally(&self) -> Tally {
        Tally { rule: self.rule, position: self.position, matches: self.matches }
    }
}

struct Search<'a> {
    top_down: &'a TopDown,
    /// Linked lists that share their tails. The first link is the end of the input.
    goals: Vec<Link>,
    attempts: Vec<Attempt>,
    tree: Tree,
    goal: usize,
    position: usize,
    tries: usize,
}

pub(super) fn parse(top_down: &TopDown, entry: usize, trace: &mut Trace<'_>) -> Result<Tree, Stop> {
    refuse_left_recursion(top_down, entry)?;
    let goal = |symbol| Link { goal: Goal::Match { symbol, depth: 0, parent: None }, then: 0 };
    let start = Symbol::Rule(top_down.grammar.entries[entry].rule);
    let mut search = Search {
        top_down,
        goals: vec![goal(Symbol::Token(TokenId::END)), goal(start)],
        attempts: Vec::new(),
        tree: Tree::default(),
        goal: 1,
        position: 0,
        tries: 0,
    };
    let outcome = search.run(trace);
    trace.summary = Some(format!("{} tried", count(search.tries, "alternative")));
    outcome.map(|()| search.tree)
}

fn refuse_left_recursion(top_down: &TopDown, entry: usize) -> Result<(), Stop> {
    let mut grammar = top_down.grammar.clone();
    grammar.entries = vec![grammar.entries[entry]];
    let used = health::reachable(&grammar);
    let mut rules = top_down.rules().filter(|&rule| used[rule]);
    let Some(chain) = rules.find_map(|rule| top_down.left_recursion(rule)) else { return Ok(()) };
    let message = format!(
        "`{}` is left-recursive, so a top-down parser would try it for ever: {}",
        grammar.rules[grammar.productions[chain[0]].rule].name,
        top_down.chain_text(&chain),
    );
    Err(Stop { at: None, message })
}

impl Search<'_> {
    fn run(&mut self, trace: &mut Trace<'_>) -> Result<(), Stop> {
        // A failure is reported at the furthest token that any try reached.
        let mut furthest = 0;
        let mut wanted_there = Vec::new();
        loop {
            let Link { goal, then } = self.goals[self.goal];
            match goal {
                Goal::Finish { attempt } => {
                    self.finish(attempt);
                    self.goal = then;
                    continue;
                }
                Goal::Match { symbol: Symbol::Rule(rule), depth, parent } => {
                    self.attempts.push(Attempt {
                        rule,
                        position: self.position,
                        depth,
                        parent,
                        then,
                        goal_count: self.goals.len(),
                        node_count: self.tree.nodes.len(),
                        tried: 0,
                        matches: 0,
                        exhausted: Vec::new(),
                        is_spent: false,
                    });
                }
                Goal::Match { symbol: symbol @ Symbol::Token(token), depth, .. } => {
                    let stack = self.shown(None, self.goal);
                    let name = symbol_name(&self.top_down.grammar, symbol);
                    if trace.input.token(self.position) == Some(token) {
                        if token == TokenId::END {
                            return trace.step(&stack, self.position, "accept");
                        }
                        trace.step(&stack, self.position, &format!("match {name}"))?;
                        self.tree.push(depth, trace.leaf(self.position));
                        self.goal = then;
                        self.position += 1;
                        continue;
                    }
                    trace.step(&stack, self.position, &format!("no {name} here: go back"))?;
                    if self.position > furthest {
                        furthest = self.position;
                        wanted_there.clear();
                    }
                    wanted_there.extend((self.position == furthest).then_some(token));
                }
            }
            let Some(production) = self.next_choice() else {
                return Err(trace.unexpected(furthest, &wanted_there));
            };
            self.start(production, trace)?;
        }
    }

    fn finish(&mut self, index: usize) {
        self.attempts[index].matches += 1;
        let attempt = &self.attempts[index];
        let parent = attempt.parent.map(|parent| &self.attempts[parent]);
        if parent.is_some_and(|parent| parent.exhausted.contains(&attempt.tally())) {
            self.attempts[index..].iter_mut().for_each(|attempt| attempt.is_spent = true);
        }
    }

    /// The next alternative of the latest attempt that has one. That attempt is then the last.
    fn next_choice(&mut self) -> Option<ProductionId> {
        loop {
            let attempt = self.attempts.last_mut()?;
            let productions = &self.top_down.grammar.rules[attempt.rule].productions;
            if attempt.tried < productions.len() && !attempt.is_spent {
                attempt.tried += 1;
                return Some(productions[attempt.tried - 1]);
            }
            let done = self.attempts.pop()?;
            if let Some(parent) = done.parent.filter(|_| !done.is_spent) {
                self.attempts[parent].exhausted.push(done.tally());
            }
        }
    }

    fn start(&mut self, production: ProductionId, trace: &mut Trace<'_>) -> Result<(), Stop> {
        let grammar = &self.top_down.grammar;
        let attempt = self.attempts.len() - 1;
        let Attempt { rule, position, depth, then, goal_count, node_count, .. } =
            self.attempts[attempt];
        let action = format!("try {}", production_text(grammar, production));
        trace.step(&self.shown(Some(rule), then), position, &action)?;
        self.tries += 1;
        self.goals.truncate(goal_count);
        self.tree.nodes.truncate(node_count);
        let depth = self.top_down.add_node(&mut self.tree, production, depth);
        self.goals.push(Link { goal: Goal::Finish { attempt }, then });
        for &symbol in grammar.productions[production].symbols.iter().rev() {
            let goal = Goal::Match { symbol, depth, parent: Some(attempt) };
            self.goals.push(Link { goal, then: self.goals.len() - 1 });
        }
        self.goal = self.goals.len() - 1;
        self.position = position;
        Ok(())
    }

    /// What is left to match.
    fn shown(&self, first: Option<RuleId>, then: usize) -> Vec<String> {
        let goals = std::iter::successors(Some(then), |&at| (at > 0).then(|| self.goals[at].then));
        let symbols = goals.filter_map(|at| match self.goals[at].goal {
            Goal::Match { symbol, .. } => Some(symbol),
            Goal::Finish { .. } => None,
        });
        let symbols = first.map(Symbol::Rule).into_iter().chain(symbols);
        fitting(symbols.map(|symbol| symbol_name(&self.top_down.grammar, symbol).to_owned()))
    }
}
