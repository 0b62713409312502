//! A map, a set and a sort that are quick to compile.
//!
//! Every user of the macro compiles these crates, and the standard library's B-trees and sorts are
//! hundreds of functions for each type that they are used with: a fifth of a cold build. Ours are
//! sorted vectors, whose insertions are one `memmove`, and a sort whose core is not generic.

use crate::vectors::IntoVec;
use std::borrow::Borrow;
use std::cmp::Ordering;

/// Stable sorts.
pub trait Order<T> {
    /// Sorts by a comparison.
    fn order_by(&mut self, compare: impl Fn(&T, &T) -> Ordering);

    /// Sorts by a key.
    fn order_by_key<K: Ord>(&mut self, key: impl Fn(&T) -> K) {
        self.order_by(|a, b| key(a).cmp(&key(b)));
    }

    /// Sorts in ascending order.
    fn order(&mut self)
    where
        T: Ord,
    {
        self.order_by(T::cmp);
    }
}

impl<T> Order<T> for [T] {
    fn order_by(&mut self, compare: impl Fn(&T, &T) -> Ordering) {
        for (a, b) in swaps(self.len(), &|a, b| compare(&self[a], &self[b]).is_le()) {
            self.swap(a, b);
        }
    }
}

/// The swaps that sort `length` items, by a merge sort of their positions.
fn swaps(length: usize, in_order: &dyn Fn(usize, usize) -> bool) -> Vec<(usize, usize)> {
    if (1..length).all(|index| in_order(index - 1, index)) {
        return Vec::new();
    }
    let (mut order, mut merged, mut width) = ((0..length).into_vec(), vec![0; length], 1);
    while width < length {
        for start in (0..length).step_by(2 * width) {
            let (middle, end) = (length.min(start + width), length.min(start + 2 * width));
            let (mut left, mut right) = (start, middle);
            for slot in &mut merged[start..end] {
                let is_left = right == end || left < middle && in_order(order[left], order[right]);
                let side = if is_left { &mut left } else { &mut right };
                *slot = order[*side];
                *side += 1;
            }
        }
        (order, merged, width) = (merged, order, 2 * width);
    }
    let mut swaps = Vec::new();
    for start in 0..length {
        // Follows a cycle of the permutation, and marks its positions as done.
        let mut position = start;
        while order[position] != start {
            let source = std::mem::replace(&mut order[position], position);
            if source == position {
                break;
            }
            swaps.push((position, source));
            position = source;
        }
        order[position] = position;
    }
    swaps
}

/// Where the item is that `compare` finds equal, or else where it would go.
fn search(length: usize, compare: &dyn Fn(usize) -> Ordering) -> Result<usize, usize> {
    let (mut low, mut high) = (0, length);
    while low < high {
        let middle = (low + high) / 2;
        match compare(middle) {
            Ordering::Less => low = middle + 1,
            Ordering::Equal => return Ok(middle),
            Ordering::Greater => high = middle,
        }
    }
    Err(low)
}

/// A map. It reads as a slice of pairs, in the order of the keys.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Map<K, V>(Vec<(K, V)>);

impl<K: Ord, V> Map<K, V> {
    /// An empty map.
    pub const fn new() -> Self {
        Self(Vec::new())
    }

    fn search<Q: Ord + ?Sized>(&self, key: &Q) -> Result<usize, usize>
    where
        K: Borrow<Q>,
    {
        let pairs = self.0.as_slice();
        search(pairs.len(), &|index| pairs[index].0.borrow().cmp(key))
    }

    /// The key's value.
    pub fn get<Q: Ord + ?Sized>(&self, key: &Q) -> Option<&V>
    where
        K: Borrow<Q>,
    {
        match self.search(key) {
            Ok(index) => Some(&self.0.as_slice()[index].1),
            Err(_) => None,
        }
    }

    /// Whether the key has a value.
    pub fn contains_key(&self, key: &K) -> bool {
        self.search(key).is_ok()
    }

    /// The keys, in order.
    pub fn keys(&self) -> impl Iterator<Item = &K> {
        self.0.iter().map(|pair| &pair.0)
    }

    /// The values, in the order of their keys.
    pub fn into_values(self) -> impl Iterator<Item = V> {
        self.0.into_iter().map(|pair| pair.1)
    }

    /// Keeps only the pairs that pass.
    pub fn retain(&mut self, mut keep: impl FnMut(&K, &V) -> bool) {
        self.0.retain(|(key, value)| keep(key, value));
    }

    /// Sets the key's value, and gives the one before.
    pub fn insert(&mut self, key: K, value: V) -> Option<V> {
        match self.search(&key) {
            Ok(index) => {
                return Some(std::mem::replace(&mut self.0.as_mut_slice()[index].1, value));
            }
            Err(index) => self.0.insert(index, (key, value)),
        }
        None
    }

    /// The key's value, which is made if there is none.
    pub fn get_or_insert_with(&mut self, key: K, value: impl FnOnce() -> V) -> &mut V {
        let found = self.search(&key);
        let (Ok(index) | Err(index)) = found;
        if found.is_err() {
            self.0.insert(index, (key, value()));
        }
        &mut self.0.as_mut_slice()[index].1
    }

    /// The key's value, which starts as the default.
    pub fn get_or_default(&mut self, key: K) -> &mut V
    where
        V: Default,
    {
        self.get_or_insert_with(key, V::default)
    }
}

impl<K, V> Default for Map<K, V> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<K, V> std::ops::Deref for Map<K, V> {
    type Target = [(K, V)];

    fn deref(&self) -> &[(K, V)] {
        &self.0
    }
}

impl<K: Ord, V> FromIterator<(K, V)> for Map<K, V> {
    fn from_iter<Pairs: IntoIterator<Item = (K, V)>>(pairs: Pairs) -> Self {
        let mut map = Self::new();
        for (key, value) in pairs {
            map.insert(key, value);
        }
        map
    }
}

impl<K, V> IntoIterator for Map<K, V> {
    type Item = (K, V);
    type IntoIter = std::vec::IntoIter<(K, V)>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.into_iter()
    }
}

/// A set. It reads as a slice, in ascending order.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Set<T>(Vec<T>);

impl<T: Ord> Set<T> {
    /// An empty set.
    pub const fn new() -> Self {
        Self(Vec::new())
    }

    fn search(&self, item: &T) -> Result<usize, usize> {
        let items = self.0.as_slice();
        search(items.len(), &|index| items[index].cmp(item))
    }

    /// Whether the item is in it.
    pub fn contains(&self, item: &T) -> bool {
        self.search(item).is_ok()
    }

    /// Adds an item, and tells whether it is new.
    pub fn insert(&mut self, item: T) -> bool {
        let Err(index) = self.search(&item) else { return false };
        self.0.insert(index, item);
        true
    }

    /// Adds several items.
    pub fn extend(&mut self, items: impl IntoIterator<Item = T>) {
        for item in items {
            self.insert(item);
        }
    }
}

impl<T> Default for Set<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<T> std::ops::Deref for Set<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        &self.0
    }
}

impl<T: Ord> FromIterator<T> for Set<T> {
    fn from_iter<Items: IntoIterator<Item = T>>(items: Items) -> Self {
        let mut set = Self::new();
        set.extend(items);
        set
    }
}

impl<T> IntoIterator for Set<T> {
    type Item = T;
    type IntoIter = std::vec::IntoIter<T>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.into_iter()
    }
}

#[cfg(test)]
mod tests {
    use super::{Map, Order, Set};
    use std::collections::{BTreeMap, BTreeSet};

    #[test]
    fn agree_with_the_standard_library() {
        let mut seed = 1_u32;
        for length in 0..200 {
            let next = |index| {
                seed = seed.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
                (seed >> 27, index)
            };
            let pairs: Vec<(u32, usize)> = (0..length).map(next).collect();

            let (mut ours, mut theirs) = (pairs.clone(), pairs.clone());
            ours.order_by_key(|pair| pair.0);
            theirs.sort_by_key(|pair| pair.0);
            assert_eq!(ours, theirs);

            let (mut ours, mut theirs) = (Map::new(), BTreeMap::new());
            for &(key, value) in &pairs {
                assert_eq!(ours.get(&key), theirs.get(&key));
                assert_eq!(ours.insert(key, value), theirs.insert(key, value));
            }
            assert!(ours.into_iter().eq(theirs));

            let keys = pairs.iter().map(|pair| pair.0);
            assert!(Set::from_iter(keys.clone()).into_iter().eq(BTreeSet::from_iter(keys)));
        }
    }
}
