//! Numbers for distinct sequences of words. `HashMap` is slow when it is compiled unoptimised.

const EMPTY: u32 = u32::MAX;

/// What a sequence is made of.
pub(crate) trait Word: Copy + Eq {
    fn widen(self) -> u64;
}

impl Word for u32 {
    #[inline(always)]
    fn widen(self) -> u64 {
        self as u64
    }
}

impl Word for u64 {
    #[inline(always)]
    fn widen(self) -> u64 {
        self
    }
}

/// Gives equal sequences the same number, counting from zero.
pub(crate) struct Interner<W = u64> {
    words: Vec<W>,
    /// Sequence `i` is `words[bounds[i]..bounds[i + 1]]`.
    bounds: Vec<usize>,
    /// Open addressing: a sequence's number and its hash. Never more than half full.
    slots: Vec<(u32, u32)>,
}

impl<W: Word> Interner<W> {
    pub(crate) fn new() -> Self {
        Self { words: Vec::new(), bounds: vec![0], slots: vec![(EMPTY, 0); 64] }
    }

    pub(crate) fn len(&self) -> usize {
        self.bounds.len() - 1
    }

    pub(crate) fn get(&self, number: u32) -> &[W] {
        let bounds = self.bounds.as_slice();
        &self.words.as_slice()[bounds[number as usize]..bounds[number as usize + 1]]
    }

    /// The number of the sequence, and whether it is new.
    pub(crate) fn intern(&mut self, words: &[W]) -> (u32, bool) {
        let hash = (hash(words) >> 32) as u32;
        let slots = self.slots.as_slice();
        let mask = slots.len() - 1;
        let mut slot = hash as usize & mask;
        while slots[slot].0 != EMPTY {
            if slots[slot].1 == hash && self.get(slots[slot].0) == words {
                return (slots[slot].0, false);
            }
            slot = (slot + 1) & mask;
        }
        let number = self.len() as u32;
        self.slots.as_mut_slice()[slot] = (number, hash);
        self.words.extend_from_slice(words);
        self.bounds.push(self.words.len());
        if number as usize * 2 > mask {
            self.grow();
        }
        (number, true)
    }

    fn grow(&mut self) {
        let mut grown = vec![(EMPTY, 0); self.slots.len() * 4];
        let (old, new) = (self.slots.as_slice(), grown.as_mut_slice());
        let mask = new.len() - 1;
        let mut i = 0;
        while i < old.len() {
            if old[i].0 != EMPTY {
                let mut slot = old[i].1 as usize & mask;
                while new[slot].0 != EMPTY {
                    slot = (slot + 1) & mask;
                }
                new[slot] = old[i];
            }
            i += 1;
        }
        self.slots = grown;
    }
}

/// The high bits are the best mixed.
pub(crate) fn hash<W: Word>(words: &[W]) -> u64 {
    let mut hash = words.len() as u64;
    let mut i = 0;
    while i < words.len() {
        hash = (hash ^ words[i].widen()).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        hash ^= hash >> 32;
        i += 1;
    }
    hash.wrapping_mul(0x9e37_79b9_7f4a_7c15)
}
