//! Sets of tokens, one bit a token.

use crate::TokenId;
use std::fmt;

/// A set of tokens. It grows as needed.
#[derive(Clone, Default)]
pub struct TokenSet {
    words: Vec<u64>,
}

impl TokenSet {
    /// The empty set.
    pub const fn new() -> Self {
        Self { words: Vec::new() }
    }

    pub(crate) fn from_words(words: &[u64]) -> Self {
        Self { words: words.to_vec() }
    }

    #[inline(always)]
    pub(crate) fn words(&self) -> &[u64] {
        self.words.as_slice()
    }

    /// Whether the token is in the set.
    pub fn contains(&self, token: TokenId) -> bool {
        let words = self.words();
        let word = token.index() / 64;
        word < words.len() && words[word] >> (token.0 % 64) & 1 != 0
    }

    /// Adds a token, and tells whether it is new.
    pub fn insert(&mut self, token: TokenId) -> bool {
        let word = token.index() / 64;
        let bit = 1 << (token.0 % 64);
        if word >= self.words.len() {
            self.words.resize(word + 1, 0);
        }
        let word = &mut self.words.as_mut_slice()[word];
        let new = *word & bit == 0;
        *word |= bit;
        new
    }

    /// Takes a token out.
    pub fn remove(&mut self, token: TokenId) {
        if let Some(word) = self.words.get_mut(token.index() / 64) {
            *word &= !(1 << (token.0 % 64));
        }
    }

    /// Takes every token out.
    pub fn clear(&mut self) {
        self.words.clear();
    }

    /// Adds every token of `other`, and tells whether any is new.
    pub fn union_with(&mut self, other: &Self) -> bool {
        if other.words.len() > self.words.len() {
            self.words.resize(other.words.len(), 0);
        }
        union(self.words.as_mut_slice(), other.words())
    }

    /// The tokens that are in both sets.
    pub fn intersection(&self, other: &Self) -> Self {
        let others = other.words();
        let mut both = Self::from_words(&self.words()[..self.words.len().min(others.len())]);
        let words = both.words.as_mut_slice();
        let mut i = 0;
        while i < words.len() {
            words[i] &= others[i];
            i += 1;
        }
        both
    }

    /// Whether some token is in both sets.
    pub(crate) fn intersects(&self, other: &Self) -> bool {
        let words = self.words();
        let others = other.words();
        let mut i = 0;
        while i < words.len() && i < others.len() {
            if words[i] & others[i] != 0 {
                return true;
            }
            i += 1;
        }
        false
    }

    /// How many tokens it holds.
    pub fn len(&self) -> usize {
        self.words.iter().map(|word| word.count_ones() as usize).sum()
    }

    /// Whether it holds no token.
    pub fn is_empty(&self) -> bool {
        self.significant_words().is_empty()
    }

    /// The tokens in ascending order.
    pub fn iter(&self) -> Tokens<'_> {
        Tokens::new(self.words())
    }

    /// The words without trailing zeros, which equal sets have in common.
    pub(crate) fn significant_words(&self) -> &[u64] {
        let words = self.words();
        let mut len = words.len();
        while len > 0 && words[len - 1] == 0 {
            len -= 1;
        }
        &words[..len]
    }
}

impl PartialEq for TokenSet {
    fn eq(&self, other: &Self) -> bool {
        self.significant_words() == other.significant_words()
    }
}

impl Eq for TokenSet {}

impl fmt::Debug for TokenSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self.iter().map(|token| token.0)).finish()
    }
}

impl FromIterator<TokenId> for TokenSet {
    fn from_iter<I: IntoIterator<Item = TokenId>>(tokens: I) -> Self {
        let mut set = Self::new();
        for token in tokens {
            set.insert(token);
        }
        set
    }
}

impl<'a> IntoIterator for &'a TokenSet {
    type Item = TokenId;
    type IntoIter = Tokens<'a>;

    fn into_iter(self) -> Tokens<'a> {
        self.iter()
    }
}

/// The tokens of a [`TokenSet`], in ascending order.
pub struct Tokens<'a> {
    words: &'a [u64],
    next_word: usize,
    bits: u64,
}

impl<'a> Tokens<'a> {
    pub(crate) fn new(words: &'a [u64]) -> Self {
        Self { words, next_word: 0, bits: 0 }
    }
}

impl Iterator for Tokens<'_> {
    type Item = TokenId;

    #[inline]
    fn next(&mut self) -> Option<TokenId> {
        while self.bits == 0 {
            if self.next_word == self.words.len() {
                return None;
            }
            self.bits = self.words[self.next_word];
            self.next_word += 1;
        }
        let bit = self.bits.trailing_zeros();
        self.bits &= self.bits - 1;
        Some(TokenId((self.next_word as u32 - 1) * 64 + bit))
    }
}

/// Adds `from` to `into`, which is at least as long, and tells whether any bit is new.
pub(crate) fn union(into: &mut [u64], from: &[u64]) -> bool {
    let mut i = 0;
    let mut new = 0;
    while i < from.len() {
        new |= from[i] & !into[i];
        into[i] |= from[i];
        i += 1;
    }
    new != 0
}
