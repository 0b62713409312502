//! Numbers for distinct sequences of words. `HashMap` is slow when it is compiled unoptimised.

/// One place in the hash table.
#[derive(Clone, Copy)]
struct Slot {
    /// The number of a sequence, or [`VACANT`].
    number: u32,
    hash: u32,
}

const VACANT: u32 = u32::MAX;
const VACANT_SLOT: Slot = Slot { number: VACANT, hash: 0 };

/// What [`Interner::intern`] makes of a sequence.
pub(crate) struct Interned {
    pub(crate) number: u32,
    pub(crate) is_new: bool,
}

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
    /// Open addressing, and never more than half full.
    slots: Vec<Slot>,
}

impl<W: Word> Interner<W> {
    pub(crate) fn new() -> Self {
        Self { words: Vec::new(), bounds: vec![0], slots: vec![VACANT_SLOT; 64] }
    }

    pub(crate) fn len(&self) -> usize {
        self.bounds.len() - 1
    }

    pub(crate) fn get(&self, number: u32) -> &[W] {
        let bounds = self.bounds.as_slice();
        &self.words.as_slice()[bounds[number as usize]..bounds[number as usize + 1]]
    }

    pub(crate) fn intern(&mut self, words: &[W]) -> Interned {
        let hash = (hash(words) >> 32) as u32;
        let slots = self.slots.as_slice();
        let mask = slots.len() - 1;
        let mut slot = hash as usize & mask;
        while slots[slot].number != VACANT {
            if slots[slot].hash == hash && self.get(slots[slot].number) == words {
                return Interned { number: slots[slot].number, is_new: false };
            }
            slot = (slot + 1) & mask;
        }
        let number = self.len() as u32;
        self.slots.as_mut_slice()[slot] = Slot { number, hash };
        self.words.extend_from_slice(words);
        self.bounds.push(self.words.len());
        if number as usize * 2 > mask {
            self.grow();
        }
        Interned { number, is_new: true }
    }

    fn grow(&mut self) {
        let mut grown = vec![VACANT_SLOT; self.slots.len() * 4];
        let (old, new) = (self.slots.as_slice(), grown.as_mut_slice());
        let mask = new.len() - 1;
        let mut i = 0;
        while i < old.len() {
            if old[i].number != VACANT {
                let mut slot = old[i].hash as usize & mask;
                while new[slot].number != VACANT {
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
