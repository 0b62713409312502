//! The sections about choices: those left open, those made at run time, and those that
//! precedence made.

use std::collections::{BTreeMap, BTreeSet};

use grammar_core::{Conflict, Move, Outcome, ProductionId, StateId, TokenSet};

use super::builder::Builder;
use super::document::{Anchor, Block, Card, Line, Section, Style};
use crate::subject::production_text;
use crate::terminal::text::count;
use crate::terminal::tree::Tree;

/// One cause of conflicts, in the compiler's words.
pub(crate) struct Explanation {
    pub(crate) title: String,
    pub(crate) details: String,
    pub(crate) states: BTreeSet<StateId>,
    /// The two parses, each with the move that it takes.
    pub(crate) trees: Vec<(String, Tree)>,
}

fn state_list(states: &BTreeSet<StateId>) -> Line {
    let label = if states.len() == 1 { "in state " } else { "in states " };
    Line::quiet(label) + Line::join(states.iter().copied().map(Line::state), ", ")
}

/// The same moves with all shifts alike, so that forks of several states can be told as one.
fn without_targets(moves: &[Move]) -> Vec<Move> {
    let alike = |&made| if matches!(made, Move::Shift(_)) { Move::Shift(StateId(0)) } else { made };
    moves.iter().map(alike).collect()
}

impl<'a> Builder<'a> {
    pub(super) fn conflicts(&self, explanations: Vec<Explanation>) -> Section {
        let table = &self.subject.table;
        let intro = (!table.conflicts.is_empty()).then(|| {
            let shift_reduce = table.shift_reduce();
            let reduce_reduce = table.reduce_reduce();
            let causes = count(explanations.len(), "cause");
            let text = format!(
                "{shift_reduce} shift/reduce and {reduce_reduce} reduce/reduce, from {causes}."
            );
            Block::Words(text.into())
        });
        let cards = (1..).zip(explanations).map(|(number, explanation)| {
            let Explanation { title, details, states, trees } = explanation;
            let trees = trees.into_iter().map(|(caption, tree)| (caption.into(), tree)).collect();
            let states = Block::Words(state_list(&states));
            let blocks = vec![Block::Trees(trees), Block::Preformatted(details), states];
            Card::new(Anchor::Conflict(number), title, blocks)
        });
        Section::new("Conflicts", intro.into_iter().collect(), cards.collect())
    }

    pub(super) fn conflicts_in(&self, state: StateId) -> &'a [Conflict] {
        let all = &self.subject.table.conflicts;
        let from = &all[all.partition_point(|conflict| conflict.state < state)..];
        &from[..from.partition_point(|conflict| conflict.state == state)]
    }

    /// One line for each set of rival moves in the state.
    pub(super) fn conflict_lines(&mut self, state: StateId) -> Vec<Block> {
        let mut groups: BTreeMap<_, TokenSet> = BTreeMap::new();
        for conflict in self.conflicts_in(state) {
            groups
                .entry((conflict.shift, &conflict.reductions))
                .or_default()
                .insert(conflict.token);
        }
        let grammar = &self.subject.grammar;
        let lines = groups.into_iter().map(|((shift, reductions), tokens)| {
            let label =
                Line::styled("conflict", Style::Alert) + " on " + self.tokens(&tokens) + ": ";
            let reduce = |&id| Line::from("reduce ") + self.production(grammar, id);
            let moves =
                shift.then(|| "shift".into()).into_iter().chain(reductions.iter().map(reduce));
            Block::Words(label + Line::join(moves, ", or "))
        });
        lines.collect()
    }

    /// One card for each list of moves that guards or `#[try]` choose among.
    pub(super) fn marked_conflicts(&mut self) -> Section {
        let mut groups: BTreeMap<_, (TokenSet, BTreeSet<_>)> = BTreeMap::new();
        for fork in self.subject.marked_conflicts() {
            let (tokens, states) = groups.entry(without_targets(&fork.moves)).or_default();
            tokens.insert(fork.token);
            states.insert(fork.state);
        }
        let intro = (!groups.is_empty()).then(|| match self.subject.has_guards() {
            true => "The parser makes the first move whose guard holds, or that has none.",
            false => {
                "The parser follows every move until one reading is left. The first wins a tie."
            }
        });
        let cards = (1..).zip(groups).map(|(number, (moves, (tokens, states)))| {
            let rows = (1..).zip(moves).map(|(rank, made): (usize, _)| {
                vec![Line::quiet(format!("{rank}.")), self.move_words(made)]
            });
            let rows = Block::Rows(rows.collect());
            let place = Line::quiet("on ") + self.tokens(&tokens) + " " + state_list(&states);
            Card::new(
                Anchor::Fork(number),
                format!("Choice {number}"),
                vec![rows, Block::Words(place)],
            )
        });
        let intro = intro.map(|text| Block::Words(text.into()));
        Section::new("Marked conflicts", intro.into_iter().collect(), cards.collect())
    }

    /// One line for each list of moves that the state chooses among at run time.
    pub(super) fn fork_lines(&mut self, state: StateId) -> Vec<Block> {
        let mut groups: BTreeMap<_, TokenSet> = BTreeMap::new();
        for fork in self.subject.table.forks_in(state) {
            groups.entry(&fork.moves).or_default().insert(fork.token);
        }
        let lines = groups.into_iter().map(|(moves, tokens)| {
            let label =
                if self.subject.has_guards() { "a guard decides" } else { "#[try] decides" };
            let label = Line::quiet(format!("{label} on ")) + self.tokens(&tokens) + ": ";
            let moves = moves.iter().map(|&made| match made {
                Move::Shift(target) => Line::from("shift and go to ") + Line::state(target),
                _ => self.move_words(made),
            });
            Block::Words(label + Line::join(moves, ", or "))
        });
        lines.collect()
    }

    fn move_words(&self, made: Move) -> Line {
        match made {
            Move::Shift(_) => "shift".into(),
            Move::Reduce(id) => Line::from("reduce ") + self.production(&self.subject.grammar, id),
            Move::Accept => "accept".into(),
            Move::Error => "error".into(),
        }
    }

    pub(super) fn precedence(&mut self) -> Section {
        let grammar = &self.subject.grammar;
        let mut groups: BTreeMap<ProductionId, (BTreeMap<_, TokenSet>, BTreeSet<_>)> =
            BTreeMap::new();
        for decision in &self.subject.table.decisions {
            let level = grammar.tokens[decision.token].precedence.map(|it| it.level);
            let is_tie = level == grammar.productions[decision.production].level;
            let verdict = match decision.outcome {
                Outcome::ShiftRequested => ("shift", "#[shift] asks for it"),
                Outcome::Shift if is_tie => ("shift", "right-associative"),
                Outcome::Shift => ("shift", "the token binds tighter"),
                Outcome::Reduce if is_tie => ("reduce", "left-associative"),
                Outcome::Reduce => ("reduce", "the alternative binds tighter"),
                Outcome::Error => ("error", "non-associative"),
            };
            let (verdicts, states) = groups.entry(decision.production).or_default();
            verdicts.entry(verdict).or_default().insert(decision.token);
            states.insert(decision.state);
        }
        let cards = groups.into_iter().map(|(production, (verdicts, states))| {
            let rows = verdicts.into_iter().map(|((chosen, why), tokens)| {
                vec![chosen.into(), Line::quiet(why), Line::quiet("on ") + self.tokens(&tokens)]
            });
            let blocks = vec![Block::Rows(rows.collect()), Block::Words(state_list(&states))];
            let title = production_text(grammar, production);
            Card::new(Anchor::Precedence(production), title, blocks)
        });
        Section::new("Precedence", Vec::new(), cards.collect())
    }
}
