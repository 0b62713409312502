//! Packs what errors and repair know of a grammar: see [`grammar_format::Guide`].

mod pairs;
mod wants;

use super::{MAX_CELL, Parser, Sections, TooLarge, check};
use crate::{Automaton, Grammar, IdVec, Move, ProductionId, RuleId, Sets, StateId, Symbol};
use crate::{TokenId, TokenSet};
use grammar_format::{Features, Mistake, NONE, Role, Section, TokenFlags};
use std::collections::{BTreeMap, BTreeSet};
use wants::Wants;

/// What the user has said about errors.
pub struct Guide<'a> {
    /// What the table was built from.
    pub automaton: &'a Automaton,
    /// One for each rule.
    pub rules: IdVec<RuleId, RuleGuide>,
    /// One for each token.
    pub tokens: IdVec<TokenId, TokenGuide<'a>>,
    /// Each `#[error]` on an alternative, by production.
    pub mistakes: Vec<(ProductionId, Mistake<'a>)>,
    /// Whether each production can be a part of an input with no known mistake.
    pub is_valid: &'a IdVec<ProductionId, bool>,
}

/// What errors know of a rule.
pub struct RuleGuide {
    /// What a message calls it. `None` for a helper rule.
    pub name: Option<String>,
    /// Whether that is from `#[name]`.
    pub is_named: bool,
    /// Whether it has a `#[missing]` value.
    pub has_stand_in: bool,
}

/// What errors know of a token.
pub struct TokenGuide<'a> {
    /// Its text, if it is a literal.
    pub literal: Option<&'a str>,
    /// Whether layout makes it.
    pub is_layout: bool,
    /// Whether it has a `#[missing]`.
    pub has_stand_in: bool,
    /// Its `#[error]`.
    pub mistake: Option<&'a str>,
}

impl Guide<'_> {
    /// Whether a move leads into a known mistake, or completes one.
    pub(super) fn is_detour(&self, state: StateId, chosen: Move) -> bool {
        match chosen {
            _ if self.mistakes.is_empty() => false,
            Move::Shift(target) => self.automaton.enters_mistake(state, target, self.is_valid),
            Move::Reduce(production) => self.completes_mistake(production),
            Move::Accept | Move::Error => false,
        }
    }

    fn completes_mistake(&self, production: ProductionId) -> bool {
        self.mistakes.binary_search_by_key(&production, |mistake| mistake.0).is_ok()
    }

    /// `grammar`, in which no input has a known mistake.
    fn without_mistakes(&self, grammar: &Grammar) -> Grammar {
        let mut grammar = grammar.clone();
        for id in self.is_valid.ids().filter(|&id| !self.is_valid[id]) {
            grammar.productions[id].symbols = vec![Symbol::Token(TokenId::ERROR)];
        }
        grammar
    }
}

/// Fills the guide's sections, and gives the features that errors need.
pub(super) fn pack(
    parser: &Parser,
    guide: &Guide,
    sections: &mut Sections,
) -> Result<Features, TooLarge> {
    let grammar = parser.grammar;
    let valid = guide.without_mistakes(grammar);
    let sets = Sets::new(&valid);
    let closers = pairs::closers(&valid, guide);
    let roles = roles(guide, &closers);
    let mut shared = Shared { set_width: grammar.tokens.len().div_ceil(16), ..Shared::default() };
    let mut wants = Wants::new(grammar, guide, &sets, &roles);

    let mut cells = Vec::new();
    let mut wanted = BTreeSet::new();
    for state in guide.automaton.states.iter() {
        let list = wants.rules(state);
        wanted.extend(list.iter().map(|&(rule, _)| rule));
        let list = list.iter().flat_map(|&(rule, how)| [rule.0 as u16, how.0]).collect();
        cells.extend([shared.set(&wants.continuations(state)), shared.list(list)]);
    }
    sections.set(Section::GuideStates, cells);

    let mut cells = Vec::new();
    for (id, rule) in guide.rules.with_ids() {
        let is_real = |&token: &TokenId| {
            token != TokenId::ERROR && !parser.token_flags[token].has(TokenFlags::HIDDEN)
        };
        if wanted.contains(&id) {
            let lead = sets.first(id).iter().find(is_real).map_or(NONE, |token| token.0 as u16);
            cells.extend([shared.word(rule.name.as_deref()), shared.set(sets.first(id)), lead]);
        } else {
            cells.extend([NONE; 3]);
        }
        cells.push(rule.has_stand_in.into());
    }
    sections.set(Section::GuideRules, cells);

    let mut cells = Vec::new();
    for (id, token) in guide.tokens.with_ids() {
        let closer = closers[id].map_or(NONE, |closer| closer.0 as u16);
        cells.extend([closer, shared.word(token.mistake), roles[id].0]);
    }
    sections.set(Section::GuideTokens, cells);

    let mut cells = Vec::new();
    for &(production, Mistake { length, above, message }) in &guide.mistakes {
        cells.extend([
            production.0 as u16,
            length as u16,
            above as u16,
            shared.word(Some(message)),
        ]);
    }
    sections.set(Section::Mistakes, cells);
    sections.set(Section::Ties, ties(parser, guide));
    shared.finish(sections)?;

    let is_word = |literal: &str| literal.starts_with(|first: char| first.is_ascii_alphabetic());
    Ok(Features::default()
        .with(Features::MISTAKES, !guide.mistakes.is_empty())
        .with(Features::KEYWORDS, guide.tokens.iter().any(|it| it.literal.is_some_and(is_word)))
        .with(Features::PAIRS, closers.iter().any(Option::is_some)))
}

fn roles(guide: &Guide, closers: &IdVec<TokenId, Option<TokenId>>) -> IdVec<TokenId, Role> {
    let closing: BTreeSet<TokenId> = closers.iter().flatten().copied().collect();
    let roles = guide.tokens.with_ids().map(|(id, token)| {
        Role::default()
            .with(Role::CLOSER, closing.contains(&id))
            .with(Role::SEPARATOR, matches!(token.literal, Some("," | ";")) || token.is_layout)
            .with(Role::HAS_STAND_IN, token.has_stand_in)
            .with(Role::BINDER, matches!(token.literal, Some(":" | "=")))
    });
    roles.collect()
}

/// The winner and the loser of each tie between two tokens' patterns. Literals are left out, since a
/// tie with one surprises nobody.
fn ties(parser: &Parser, guide: &Guide) -> Vec<u16> {
    let Some(lexer) = parser.lexer else { return Vec::new() };
    let token = |pattern| {
        lexer.meanings[pattern].token.filter(|&token| guide.tokens[token].literal.is_none())
    };
    let pairs =
        lexer.dfa.ties.iter().filter_map(|&[winner, loser]| token(winner).zip(token(loser)));
    let pairs: BTreeSet<_> = pairs.filter(|(winner, loser)| winner != loser).collect();
    pairs.into_iter().flat_map(|(winner, loser)| [winner.0 as u16, loser.0 as u16]).collect()
}

/// The sets, lists and words that records refer to, each kept once. A set or list that a cell cannot
/// number is left out, which only makes a message longer.
#[derive(Default)]
struct Shared {
    set_width: usize,
    sets: Vec<u16>,
    known_sets: BTreeMap<Vec<u16>, u16>,
    lists: Vec<u16>,
    known_lists: BTreeMap<Vec<u16>, u16>,
    words: Vec<u8>,
    known_words: BTreeMap<String, u16>,
}

impl Shared {
    fn set(&mut self, tokens: &TokenSet) -> u16 {
        let index = self.known_sets.len();
        if tokens.is_empty() || index >= MAX_CELL {
            return NONE;
        }
        let mut cells = vec![0; self.set_width];
        for token in tokens {
            cells[token.index() / 16] |= 1 << (token.index() % 16);
        }
        *self.known_sets.entry(cells).or_insert_with_key(|cells| {
            self.sets.extend(cells);
            index as u16
        })
    }

    fn list(&mut self, cells: Vec<u16>) -> u16 {
        let index = self.lists.len() / 2;
        if cells.is_empty() || index + cells.len() >= MAX_CELL {
            return self.known_lists.get(&cells).copied().unwrap_or(NONE);
        }
        *self.known_lists.entry(cells).or_insert_with_key(|cells| {
            self.lists.extend(cells.iter().chain(&[NONE; 2]));
            index as u16
        })
    }

    fn word(&mut self, word: Option<&str>) -> u16 {
        let Some(word) = word else { return NONE };
        let index = self.known_words.len() as u16;
        *self.known_words.entry(word.to_owned()).or_insert_with(|| {
            self.words.extend(word.bytes().chain([grammar_format::Guide::END_OF_WORD]));
            index
        })
    }

    fn finish(mut self, sections: &mut Sections) -> Result<(), TooLarge> {
        check(self.known_words.len(), "names of rules and messages")?;
        self.words.resize(self.words.len().next_multiple_of(2), 0);
        let cells = self.words.as_chunks().0.iter().map(|&pair| u16::from_le_bytes(pair));
        sections.set(Section::Words, cells.collect());
        sections.set(Section::TokenSets, self.sets);
        sections.set(Section::Wants, self.lists);
        Ok(())
    }
}
