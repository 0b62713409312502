//! The stacks that values live on, one for each type. The tables guarantee that a value is there
//! when it is asked for.
//!
//! Generated code makes room before it builds a value, and then puts it there. `Vec::push` might have
//! to drop its argument, so the compiler would build that on the native stack and copy it, and the
//! copy stalls on the fresh stores.

use super::broken_invariant;
use alloc::vec::Vec;

/// The most items of one list that wait in a [`Lists`], so that its memory grows only with nesting.
const MAX_WAITING: usize = 32;

#[inline(always)]
fn make_room<T>(values: &mut Vec<T>) {
    if values.len() == values.capacity() {
        values.reserve(1);
    }
}

#[inline(always)]
fn put<T>(values: &mut Vec<T>, value: T) {
    if values.len() == values.capacity() {
        core::mem::forget(value);
        broken_invariant();
    }
    values.push(value);
}

/// The values of one type.
pub struct Stack<T>(Vec<T>);

impl<T> Stack<T> {
    /// An empty stack.
    pub const EMPTY: Self = Self(Vec::new());

    /// Makes room for one more value.
    #[inline]
    pub fn make_room(&mut self) {
        make_room(&mut self.0);
    }

    /// Pushes a value for which there is room.
    #[inline]
    pub fn put(&mut self, value: T) {
        put(&mut self.0, value);
    }

    /// Pushes a value.
    #[inline]
    pub fn push(&mut self, value: T) {
        self.make_room();
        self.put(value);
    }

    /// Takes the top value.
    #[inline]
    pub fn pop(&mut self) -> T {
        match self.0.pop() {
            Some(value) => value,
            None => broken_invariant(),
        }
    }

    /// The top value.
    #[inline]
    pub fn top(&mut self) -> &mut T {
        match self.0.last_mut() {
            Some(value) => value,
            None => broken_invariant(),
        }
    }

    /// The value with `above` others over it.
    #[inline]
    pub fn peek(&self, above: usize) -> &T {
        &self.0[self.0.len() - 1 - above]
    }
}

impl<T> Stack<Vec<T>> {
    /// Makes room for one more item in the top list.
    #[inline]
    pub fn make_room_for_item(&mut self) {
        make_room(self.top());
    }

    /// Adds an item for which there is room to the top list.
    #[inline]
    pub fn put_item(&mut self, item: T) {
        put(self.top(), item);
    }
}

/// In place of a `Stack<Vec<T>>` that is never peeked at. Items wait in one shared buffer, so a short
/// list is allocated once, at its exact size, when it is taken.
pub struct Lists<List> {
    waiting: List,
    /// Each list's own items, and where the rest start in `waiting`.
    lists: Stack<(List, usize)>,
}

#[allow(missing_docs, reason = "the methods are those of `Stack`")]
impl<T> Lists<Vec<T>> {
    pub const EMPTY: Self = Self { waiting: Vec::new(), lists: Stack::EMPTY };

    #[inline]
    pub fn make_room(&mut self) {
        self.lists.make_room();
    }

    #[inline]
    pub fn put(&mut self, list: Vec<T>) {
        self.lists.put((list, self.waiting.len()));
    }

    #[inline]
    pub fn push(&mut self, list: Vec<T>) {
        self.lists.push((list, self.waiting.len()));
    }

    #[inline]
    pub fn pop(&mut self) -> Vec<T> {
        let (mut list, start) = self.lists.pop();
        if list.is_empty() {
            return self.waiting.split_off(start);
        }
        list.extend(self.waiting.drain(start..));
        list
    }

    #[inline]
    pub fn make_room_for_item(&mut self) {
        if self.waiting.len() - self.lists.top().1 == MAX_WAITING {
            self.spill();
        }
        make_room(&mut self.waiting);
    }

    #[inline]
    pub fn put_item(&mut self, item: T) {
        put(&mut self.waiting, item);
    }

    #[cold]
    fn spill(&mut self) {
        let list = self.pop();
        self.put(list);
    }
}
