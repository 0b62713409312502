//! What anchors and lookaheads come to, given what is known of the text before a position.
//!
//! The subset construction knows which class of characters it has just read. That settles half of
//! `\b` and of `$`, so all that is left for the lexer is a condition on the text that follows.

use super::alphabet::Alphabet;
use super::conditions::{Condition, Conditions};
use super::limits::Budget;
use super::nfa::{Nfa, Node};
use super::pattern::Behind;

/// The facts that are true behind a position.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Context(pub(super) u32);

impl Context {
    const NONE: Self = Self(0);
    const LINE_START: Self = Self::NONE.with(Behind::LineStart);
    /// Where a token can start, in the order of `CharDfa::starts`.
    pub(super) const STARTS: [Self; 3] =
        [Self::LINE_START.with(Behind::InputStart), Self::LINE_START, Self::NONE];
    /// The facts about a character have the low bits, so every context after one is below this.
    const AFTER_CHARACTERS: usize = Self::LINE_START.0 as usize;

    const fn with(self, fact: Behind) -> Self {
        Self(self.0 | 1 << fact as u32)
    }

    pub(super) fn has(self, fact: Behind) -> bool {
        self.with(fact).0 == self.0
    }
}

pub(super) struct Contexts {
    /// The context after each class. It has only the facts that some pattern asks about.
    pub(super) after_class: Vec<Context>,
    /// For each node, by context, when it leads to an `Accept` without a `Read`.
    endings: Vec<[Condition; Context::AFTER_CHARACTERS]>,
}

impl Contexts {
    pub(super) fn new(
        nfa: &Nfa,
        alphabet: &Alphabet,
        conditions: &mut Conditions,
        budget: &mut Budget,
    ) -> Option<Self> {
        let mut after_class = vec![Context::NONE; alphabet.class_count()];
        for &(fact, set) in &nfa.behind_sets {
            for &class in &alphabet.set_classes[set as usize] {
                after_class[class as usize] = after_class[class as usize].with(fact);
            }
        }
        let mut distinct = after_class.clone();
        distinct.sort();
        distinct.dedup();

        // Outside loops a node comes after those that it leads to, and no `Ahead` is in a loop.
        let last_needed = nfa.nodes.iter().rposition(|node| matches!(node, Node::Ahead { .. }));
        let mut contexts = Self { after_class, endings: Vec::new() };
        for &node in &nfa.nodes[..last_needed.map_or(0, |last| last + 1)] {
            let mut row = [Condition::NEVER; Context::AFTER_CHARACTERS];
            for &context in &distinct {
                let ending = |node| contexts.ending(node, context);
                row[context.0 as usize] = match node {
                    Node::Accept(condition) => condition,
                    Node::Fork(one, other) => conditions.or(ending(one), ending(other), budget)?,
                    Node::Behind { fact, negated, next } if context.has(fact) != negated => {
                        ending(next)
                    }
                    Node::Ahead { body, negated: false, next } => {
                        conditions.and(ending(next), ending(body), budget)?
                    }
                    Node::Ahead { body, negated: true, next } => {
                        conditions.unless(ending(next), ending(body), budget)?
                    }
                    Node::Peek { set, next } => {
                        let rest =
                            |class| contexts.ending(next, contexts.after_class[class as usize]);
                        conditions.next_is(&alphabet.set_classes[set as usize], rest, budget)?
                    }
                    Node::Behind { .. } | Node::Read { .. } | Node::Veto(_) => Condition::NEVER,
                };
            }
            contexts.endings.push(row);
        }
        Some(contexts)
    }

    /// When a pattern that is at `node` can end there. No pattern can end where it starts.
    pub(super) fn ending(&self, node: u32, context: Context) -> Condition {
        let known = self.endings.get(node as usize).and_then(|row| row.get(context.0 as usize));
        known.copied().unwrap_or(Condition::NEVER)
    }
}
