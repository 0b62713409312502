//! Finds the keywords that are woven into the states of a name.
//!
//! With the keyword `if` and the name `[a-z]+`, the automaton has a state for `i`, one for `if`, and one
//! for all other names. As code, that is a branch on each letter, which no processor can predict. But
//! every one of these states goes on for the same bytes. So the whole word can be crossed as one run,
//! and looked up afterwards.
//!
//! A *letter* here is any byte on which the name's state loops, so digits and `_` often are letters.

use super::{Exit, Run, bytes_to, exit};
use crate::lexer::LexerStateId;
use crate::pack::Lexer;
use grammar_format::{Coded, Keywords};
use std::collections::{BTreeMap, BTreeSet};

/// The most prefixes of keywords that are looked at for one first byte.
const MAX_PREFIXES: usize = 2_000;
/// The multipliers that are tried for each number of slots.
const MULTIPLIERS: u64 = 1_000;
/// The most slots of a perfect hash.
const MAX_SLOTS: usize = 1 << 16;

/// A kind of name, and the keywords among it.
pub struct Words {
    /// The bytes after the first.
    pub run: Run,
    /// Whether a byte outside ASCII may go on from the run. The tables then read the word again.
    pub goes_beyond_ascii: bool,
    /// Whether a keyword is too long for a key. The tables then read long words again.
    pub has_long_keyword: bool,
    /// The verdict on a word that is no keyword.
    pub otherwise: u32,
    /// For [`Keywords::multiplier`].
    pub multiplier: u64,
    /// For [`Keywords::slots`].
    pub slots: Vec<u8>,
    /// For [`Keywords::records`].
    pub records: Vec<u8>,
    /// For [`Keywords::folds_case`].
    pub folds_case: bool,
}

/// A word that ends in another way than a name does.
struct Keyword {
    spelling: Vec<u8>,
    verdict: u32,
}

/// The kinds of name that have keywords, in the mode that starts at `start`, each with its first bytes.
pub(super) fn find(lexer: &Lexer, start: LexerStateId) -> Vec<([bool; 256], Words)> {
    let dfa = lexer.dfa;
    let is_name = |&state: &LexerStateId| {
        !dfa.accepts[state].is_empty() && (b'0'..=b'z').any(|byte| dfa.step(state, byte) == state)
    };
    let mut first_bytes = BTreeMap::<LexerStateId, Vec<u8>>::new();
    for byte in 1..0x80 {
        let first = dfa.step(start, byte);
        // No keyword has so odd a spelling.
        let names =
            [b"zq", b"ZQ"].map(|odd| odd.iter().fold(first, |state, &byte| dfa.step(state, byte)));
        if let Some(name) = names.into_iter().find(is_name) {
            first_bytes.entry(name).or_default().push(byte);
        }
    }
    let kinds = first_bytes.into_iter().filter_map(|(name, first_bytes)| {
        let search = |folds_case| Search::new(lexer, name, folds_case).words(start, &first_bytes);
        search(true).or_else(|| search(false))
    });
    kinds.collect()
}

struct Search<'a> {
    lexer: &'a Lexer<'a>,
    /// The state of a word that has left all keywords behind.
    name: LexerStateId,
    /// The bytes that it loops on.
    letters: [bool; 256],
    folds_case: bool,
    goes_beyond_ascii: bool,
    keywords: Vec<Keyword>,
}

impl<'a> Search<'a> {
    fn new(lexer: &'a Lexer<'a>, name: LexerStateId, folds_case: bool) -> Self {
        let letters = bytes_to(lexer.dfa, name, name);
        let mut search = Self {
            lexer,
            name,
            letters,
            folds_case,
            goes_beyond_ascii: false,
            keywords: Vec::new(),
        };
        search.goes_beyond_ascii = search.has_exit_beyond_ascii(name);
        search
    }

    fn words(mut self, start: LexerStateId, candidates: &[u8]) -> Option<([bool; 256], Words)> {
        let dfa = self.lexer.dfa;
        let mut first_bytes = [false; 256];
        // States after a first byte from which there is no list of keywords, as in `[A-Z]+`.
        let mut failed = BTreeSet::new();
        for &byte in candidates {
            let first = dfa.step(start, byte);
            if self.folds_case && first != dfa.step(start, other_case(byte)) {
                return None;
            }
            let found =
                if failed.contains(&first) { None } else { self.keywords_from(first, byte) };
            match found {
                None if self.folds_case => return None,
                None => _ = failed.insert(first),
                Some(keywords) => {
                    first_bytes[usize::from(byte)] = true;
                    if !self.is_folded_away(byte) {
                        self.keywords.extend(keywords);
                    }
                }
            }
        }
        // To fold must not confuse `_` with its twin, and padding must not be taken for a letter.
        let is_confused = |&byte: &u8| {
            let twin = usize::from(byte ^ Keywords::CASE_BIT);
            !byte.is_ascii_alphabetic() && (self.letters[twin] || first_bytes[twin])
        };
        if self.letters[0]
            || self.folds_case && self.keywords.iter().flat_map(|it| &it.spelling).any(is_confused)
        {
            return None;
        }

        let short = self.keywords.iter().filter(|it| it.spelling.len() <= Keywords::LONGEST);
        let keys: Vec<u128> = short.clone().map(|it| self.key(&it.spelling)).collect();
        let records = short.zip(&keys).flat_map(|(it, &key)| Keywords::record(key, it.verdict));
        let (multiplier, slots) = perfect_hash(&keys)?;
        let words = Words {
            run: Run::new(&self.letters)?,
            goes_beyond_ascii: self.goes_beyond_ascii,
            has_long_keyword: keys.len() < self.keywords.len(),
            otherwise: self.verdict(self.name),
            multiplier,
            slots: slots.into_iter().flat_map(u16::to_le_bytes).collect(),
            records: records.collect(),
            folds_case: self.folds_case,
        };
        Some((first_bytes, words))
    }

    /// The keywords that start with `byte`, which leads to `first`. `None` if they are too many, or
    /// if some letter does not go on from some state on the way.
    fn keywords_from(&mut self, first: LexerStateId, byte: u8) -> Option<Vec<Keyword>> {
        let dfa = self.lexer.dfa;
        let mut keywords = Vec::new();
        let mut pending = vec![(first, vec![byte])];
        let mut room = MAX_PREFIXES;
        while let Some((state, spelling)) = pending.pop() {
            if state == self.name {
                continue;
            }
            for byte in (0..=u8::MAX).filter(|&byte| self.letters[usize::from(byte)]) {
                let target = dfa.step(state, byte);
                if target == LexerStateId::DEAD
                    || self.folds_case && target != dfa.step(state, other_case(byte))
                {
                    return None;
                } else if target != self.name && !self.is_folded_away(byte) {
                    room = room.checked_sub(1)?;
                    pending.push((target, [&spelling[..], &[byte]].concat()));
                }
            }
            self.goes_beyond_ascii |= self.has_exit_beyond_ascii(state);
            let ascii_exits = |state| self.exits(state).take_while(|(byte, _)| byte.is_ascii());
            if dfa.accepts[state] != dfa.accepts[self.name]
                || !ascii_exits(state).eq(ascii_exits(self.name))
            {
                keywords.push(Keyword { spelling, verdict: self.verdict(state) });
            }
        }
        Some(keywords)
    }

    /// Whether the spellings with this byte are left out, since those in lower case stand for them.
    fn is_folded_away(&self, byte: u8) -> bool {
        self.folds_case && byte.is_ascii_uppercase()
    }

    /// The edges of a state on bytes that are not letters, as from the `r` of `r"…"`.
    fn exits(&self, state: LexerStateId) -> impl Iterator<Item = (u8, LexerStateId)> {
        let others = (0..=u8::MAX).filter(|&byte| !self.letters[usize::from(byte)]);
        others
            .map(move |byte| (byte, self.lexer.dfa.step(state, byte)))
            .filter(|edge| edge.1 != LexerStateId::DEAD)
    }

    fn has_exit_beyond_ascii(&self, state: LexerStateId) -> bool {
        self.exits(state).any(|(byte, _)| !byte.is_ascii())
    }

    /// The verdict on a word that has led to `state`.
    fn verdict(&self, state: LexerStateId) -> u32 {
        match exit(self.lexer, state) {
            Exit::Verdict(verdict) if !self.exits(state).any(|(byte, _)| byte.is_ascii()) => {
                verdict
            }
            _ => Coded::state(state),
        }
    }

    fn key(&self, word: &[u8]) -> u128 {
        let case = if self.folds_case { Keywords::CASE_BIT } else { 0 };
        word.iter().rev().fold(0, |key, &byte| key << 8 | u128::from(byte | case))
    }
}

fn other_case(byte: u8) -> u8 {
    if byte.is_ascii_alphabetic() { byte ^ Keywords::CASE_BIT } else { byte }
}

/// A multiplier that gives each key a slot of its own, and for each slot the index of its key.
fn perfect_hash(keys: &[u128]) -> Option<(u64, Vec<u16>)> {
    // By the birthday bound, one multiplier in some thousands works for this many.
    let mut slot_count = (keys.len() * keys.len() / 16).max(2 * keys.len()).next_power_of_two();
    let mut multiplier: u64 = 1;
    while !keys.is_empty() && slot_count <= MAX_SLOTS {
        let mut taken_in_round = vec![0; slot_count];
        for round in 1..=MULTIPLIERS {
            // Knuth's generator for MMIX.
            multiplier = multiplier
                .wrapping_mul(6_364_136_223_846_793_005)
                .wrapping_add(1_442_695_040_888_963_407);
            let slot = |key| Keywords::slot(key, multiplier, slot_count);
            if keys
                .iter()
                .all(|&key| std::mem::replace(&mut taken_in_round[slot(key)], round) != round)
            {
                let mut slots = vec![0; slot_count];
                for (index, &key) in keys.iter().enumerate() {
                    slots[slot(key)] = index as u16;
                }
                return Some((multiplier, slots));
            }
        }
        slot_count *= 2;
    }
    None
}
