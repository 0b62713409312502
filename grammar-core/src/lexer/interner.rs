//! Numbers for lists of numbers. Unoptimised, this is many times faster than a `HashMap`.

/// Gives equal lists the same id, counting from 0.
pub(super) struct Interner {
    items: Vec<u32>,
    /// List `id` is `items[bounds[id]..bounds[id + 1]]`.
    bounds: Vec<usize>,
    /// Open addressing, never more than half full. The length is a power of two.
    slots: Vec<u32>,
}

const FREE: u32 = u32::MAX;

impl Interner {
    pub(super) fn new() -> Self {
        Self { items: Vec::new(), bounds: vec![0], slots: vec![FREE; 256] }
    }

    pub(super) fn len(&self) -> usize {
        self.bounds.len() - 1
    }

    pub(super) fn get(&self, id: usize) -> &[u32] {
        let bounds = self.bounds.as_slice();
        &self.items.as_slice()[bounds[id]..bounds[id + 1]]
    }

    /// The id of `list`. If the list is new, that is what [`Self::len`] was.
    pub(super) fn intern(&mut self, list: &[u32]) -> u32 {
        let slot = self.slot_of(list);
        let known = self.slots.as_slice()[slot];
        if known != FREE {
            return known;
        }
        let id = self.len() as u32;
        self.slots[slot] = id;
        self.items.extend_from_slice(list);
        self.bounds.push(self.items.len());
        if self.len() * 2 > self.slots.len() {
            self.slots = vec![FREE; self.slots.len() * 4];
            for id in 0..self.len() {
                let slot = self.slot_of(self.get(id));
                self.slots[slot] = id as u32;
            }
        }
        id
    }

    /// The slot that holds `list`, or else the free one where it belongs.
    fn slot_of(&self, list: &[u32]) -> usize {
        let slots = self.slots.as_slice();
        let mut slot = (hash(list) >> 32) as usize;
        loop {
            slot &= slots.len() - 1;
            if slots[slot] == FREE || self.get(slots[slot] as usize) == list {
                return slot;
            }
            slot += 1;
        }
    }
}

pub(super) fn hash(mut list: &[u32]) -> u64 {
    let mut hash = list.len() as u64;
    while let [first, rest @ ..] = list {
        hash = (hash ^ (hash >> 29) ^ (*first as u64) << 8).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        list = rest;
    }
    hash
}
