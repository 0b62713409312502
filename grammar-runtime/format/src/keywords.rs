//! The perfect hash that tells a keyword from a name, once the coded lexer has read a word.
//!
//! A word's *key* is its bytes as a little-endian number, so `if` is `0x6669`. Its hash picks a slot,
//! and the slot names the only record that can have this key. One comparison then decides, with no
//! branch on each letter.

use super::chunk_at;

/// A lexer's keywords.
#[derive(Clone, Copy)]
pub struct Keywords {
    /// Chosen so that no two keys have one slot.
    pub multiplier: u64,
    /// A power of two of cells, each an index into `records`.
    pub slots: &'static [u8],
    /// See [`Self::record`].
    pub records: &'static [u8],
    /// Whether case does not matter. Each byte of a key then has [`Self::CASE_BIT`].
    pub folds_case: bool,
}

impl Keywords {
    /// The most bytes in a key.
    pub const LONGEST: usize = 16;
    /// What tells a lower-case ASCII letter from its capital.
    pub const CASE_BIT: u8 = 0x20;

    const RECORD: usize = Self::LONGEST + size_of::<u32>();

    /// The slot of a key, among `slot_count`.
    #[inline(always)]
    pub fn slot(key: u128, multiplier: u64, slot_count: usize) -> usize {
        let folded = key as u64 ^ ((key >> 64) as u64).rotate_left(29);
        (folded.wrapping_mul(multiplier) >> (u64::BITS - slot_count.ilog2())) as usize
    }

    /// The record of a key, with what the coded lexer says of that word.
    pub fn record(key: u128, verdict: u32) -> [u8; Self::RECORD] {
        let mut record = [0; Self::RECORD];
        record[..Self::LONGEST].copy_from_slice(&key.to_le_bytes());
        record[Self::LONGEST..].copy_from_slice(&verdict.to_le_bytes());
        record
    }

    /// The verdict on `bytes[start..end]` if that is a keyword, and else `otherwise`.
    #[inline(always)]
    pub fn verdict(self, bytes: &[u8], start: usize, end: usize, otherwise: u32) -> u32 {
        /// For each length, the bits of a key. A word that is too long gets a key that none has.
        static MASKS: [u128; Keywords::LONGEST + 2] = {
            let mut masks = [0; Keywords::LONGEST + 2];
            let mut length = 1;
            while length <= Keywords::LONGEST {
                masks[length] = u128::MAX >> (8 * (Keywords::LONGEST - length));
                length += 1;
            }
            masks
        };
        let word = u128::from_le_bytes(chunk_at(bytes, start).unwrap_or_default());
        let case =
            if self.folds_case { [Self::CASE_BIT; Self::LONGEST] } else { [0; Self::LONGEST] };
        let key = (word | u128::from_le_bytes(case)) & MASKS[(end - start).min(Self::LONGEST + 1)];

        let slots = self.slots.as_chunks().0;
        let index = u16::from_le_bytes(slots[Self::slot(key, self.multiplier, slots.len())]);
        let [ref found @ .., a, b, c, d] =
            self.records.as_chunks::<{ Self::RECORD }>().0[usize::from(index)];
        let is_keyword = u128::from_le_bytes(*found) == key;
        core::hint::select_unpredictable(is_keyword, u32::from_le_bytes([a, b, c, d]), otherwise)
    }
}
