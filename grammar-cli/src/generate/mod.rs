//! `generate`: sentences that the parser accepts, and that between them use the whole grammar.
//!
//! A derivation is only a proposal, since precedence can make the parser refuse it or read it
//! another way. Each is spelled, lexed and parsed, and what counts is what that parse reduced.

mod derive;

use std::collections::HashSet;

use fastrand::Rng;
use grammar_core::{IdVec, ProductionId, Symbol, TokenId, health};

use crate::parser::Parser;
use crate::spelling::{Speller, Variety};
use derive::{Deriver, Proposal};

/// How many sentences there are when no count is given, if fewer would use every production.
const DEFAULT_COUNT: usize = 10;
/// How many unused productions a sentence aims at when no count is given.
const DEFAULT_APPETITE: usize = 6;
/// How many proposals may be refused before there is held to be no sentence.
const MAX_REFUSALS: usize = 2_000;
/// How often a production is aimed at in vain before it is given up.
const MAX_MISSES: u32 = 100;
/// How many sentences are drawn to find one that is new and does its share.
const MAX_CANDIDATES: usize = 12;
/// How many sentences are remembered, so as not to repeat them.
const MAX_REMEMBERED: usize = 10_000;

/// An iterator of sentences. It ends early if it can find none.
pub(crate) struct Generator<'a> {
    parser: &'a Parser,
    count: Option<usize>,
    made: usize,
    given: HashSet<String>,
    rng: Rng,
    deriver: Deriver<'a>,
    speller: Speller<'a>,
    used: IdVec<ProductionId, bool>,
    /// The unused productions that are still worth aiming at.
    wanted: IdVec<ProductionId, bool>,
    /// How often each was aimed at in vain.
    misses: IdVec<ProductionId, u32>,
}

struct Candidate {
    text: String,
    reduced: Vec<ProductionId>,
    /// How many of those are wanted.
    news: usize,
}

impl<'a> Generator<'a> {
    pub(crate) fn new(parser: &'a Parser, count: Option<usize>, seed: u64) -> Self {
        let subject = &parser.subject;
        let grammar = &subject.grammar;
        let speller = Speller::new(parser, Variety::Varied);
        let can_write = |symbol: &Symbol| match *symbol {
            Symbol::Token(token) => speller.can_spell(token) || subject.made(token).is_some(),
            Symbol::Rule(_) => true,
        };
        let is_allowed = |id: ProductionId| {
            subject.is_valid[id] && grammar.productions[id].symbols.iter().all(can_write)
        };
        let deriver = Deriver::new(grammar, grammar.entries[parser.entry].rule, is_allowed);
        let mut wanted = deriver.usable_productions();
        for production in subject.table.never_reduced(grammar) {
            wanted[production] = false;
        }
        Self {
            parser,
            count,
            made: 0,
            given: HashSet::new(),
            rng: Rng::with_seed(seed),
            deriver,
            speller,
            used: vec![false; wanted.len()].into(),
            misses: vec![0; wanted.len()].into(),
            wanted,
        }
    }

    /// The productions under the entry that no sentence has used, but for those with `error` or
    /// `#[error]`, which no valid input uses.
    pub(crate) fn unused(&self) -> Vec<ProductionId> {
        let subject = &self.parser.subject;
        let mut grammar = subject.grammar.clone();
        grammar.entries = vec![grammar.entries[self.parser.entry]];
        let is_for_errors = |&id: &ProductionId| {
            let symbols = &subject.grammar.productions[id].symbols;
            !subject.is_valid[id] || symbols.contains(&Symbol::Token(TokenId::ERROR))
        };
        for id in subject.grammar.productions.ids().filter(is_for_errors) {
            grammar.rules[grammar.productions[id].rule].productions.retain(|&other| other != id);
        }
        health::drop_unproductive(&mut grammar);
        let reachable = health::reachable(&grammar);
        let rules = grammar.rules.with_ids().filter(|&(id, _)| reachable[id]);
        let productions = rules.flat_map(|(_, rule)| rule.productions.iter().copied());
        productions.filter(|&id| !self.used[id] && !grammar.accepts(id)).collect()
    }

    /// Whether more sentences might use more productions.
    pub(crate) fn wants_more(&self) -> bool {
        self.wanted.contains(&true)
    }

    /// The tokens as a sentence, if they are accepted and have a spelling.
    fn judge(&mut self, tokens: &[TokenId]) -> Option<Candidate> {
        // Spelling costs far more than this.
        if self.parser.parse(tokens.iter().copied()).fault.is_some() {
            return None;
        }
        let text = self.speller.spell(tokens, &mut self.rng)?;
        let mut reduced: Vec<_> = self.parser.read(&text).reductions().collect();
        reduced.sort_unstable();
        reduced.dedup();
        let news = reduced.iter().filter(|&&production| self.wanted[production]).count();
        Some(Candidate { text, reduced, news })
    }

    /// A sentence that is accepted, and that uses a wanted production if any is left.
    fn candidate(&mut self, mut appetite: usize) -> Option<Candidate> {
        let mut refused = 0;
        while refused < MAX_REFUSALS {
            let Proposal { tokens, aims } =
                self.deriver.derive(&self.wanted, appetite, &mut self.rng)?;
            if let Some(candidate) = self.judge(&tokens).filter(|it| it.news > 0 || aims.is_empty())
            {
                return Some(candidate);
            }
            match aims[..] {
                [] => refused += 1,
                // Only a lone aim can be blamed for a failure.
                [aim] => {
                    self.misses[aim] += 1;
                    self.wanted[aim] = self.misses[aim] < MAX_MISSES;
                }
                _ => {}
            }
            appetite = (aims.len() * 3 / 4).max(1);
        }
        None
    }
}

impl Iterator for Generator<'_> {
    type Item = String;

    fn next(&mut self) -> Option<String> {
        let wanted = self.wanted.iter().filter(|&&wanted| wanted).count();
        // The new productions that this sentence needs, if the count is to be enough for all.
        let share = match self.count {
            Some(count) if self.made < count => wanted.div_ceil(count - self.made),
            None if self.made < DEFAULT_COUNT || wanted > 0 => 0,
            _ => return None,
        };
        // More than the share, because the last productions are the hardest to combine.
        let appetite = (3 * share).max(DEFAULT_APPETITE);
        let mut best = self.candidate(appetite)?;
        for _ in 1..MAX_CANDIDATES {
            if best.news >= wanted.min(2 * share) && !self.given.contains(&best.text) {
                break;
            }
            best = self.candidate(appetite).filter(|next| next.news >= best.news).unwrap_or(best);
        }
        for &production in &best.reduced {
            self.used[production] = true;
            self.wanted[production] = false;
        }
        if self.given.len() < MAX_REMEMBERED {
            self.given.insert(best.text.clone());
        }
        self.made += 1;
        Some(best.text)
    }
}
