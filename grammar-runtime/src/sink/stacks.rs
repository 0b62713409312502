//! The stacks that values live on, one for each type. The tables guarantee that a value is there
//! when it is asked for.

use super::broken_invariant;
use alloc::vec::Vec;
use core::mem::{self, ManuallyDrop};

/// The most items of one list that wait in a [`Lists`], so that its memory grows only with nesting.
const MAX_WAITING: usize = 32;

/// `Vec::push`, for a value that has just been built.
///
/// If the value might have to be dropped while the vector grows, the compiler builds it on the native
/// stack and copies it, and that copy stalls on the fresh stores. To grow can only fail by ending the
/// process, so nothing is lost by ruling out the drop.
#[inline(always)]
fn push<T>(values: &mut Vec<T>, value: ManuallyDrop<T>) {
    if values.len() == values.capacity() {
        grow(values);
    }
    if values.len() >= values.capacity() {
        broken_invariant();
    }
    values.push(ManuallyDrop::into_inner(value));
}

#[cold]
#[inline(never)]
fn grow<T>(values: &mut Vec<T>) {
    match values.capacity() {
        0 => *values = Vec::with_capacity(FIRST_BYTES.div_ceil(size_of::<T>().max(1)).max(4)),
        _ => values.reserve(1),
    }
}

/// The room that a stack starts with, so that a small input makes it grow no further.
const FIRST_BYTES: usize = 512;

/// The values of one type.
pub struct Stack<T>(Vec<T>);

impl<T> Stack<T> {
    /// An empty stack.
    pub const EMPTY: Self = Self(Vec::new());

    /// Pushes a value.
    #[inline(always)]
    pub fn push(&mut self, value: T) {
        push(&mut self.0, ManuallyDrop::new(value));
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
    /// Pushes a list of one item.
    #[inline]
    pub fn push_list_of(&mut self, item: T) {
        self.push(Vec::from([item]));
    }

    /// Adds an item to the top list.
    #[inline]
    pub fn push_item(&mut self, item: T) {
        self.top().push(item);
    }
}

/// In place of a `Stack<Vec<T>>` that is never peeked at. Items wait in one shared buffer, so a short
/// list is allocated once, at its exact size, when it is taken.
///
/// With `[1, 2]` under `[3]`, `waiting` is `1 2 3`, the top list starts at 2, and the one below at 0.
pub struct Lists<List> {
    waiting: List,
    top: Start,
    below: Stack<Start>,
    /// The earlier items of the lists that have some.
    spilled: Stack<List>,
}

/// Where a list's items are.
#[derive(Clone, Copy)]
struct Start {
    /// Its first in `waiting`. With no list it is `usize::MAX`.
    index: usize,
    has_spilled: bool,
}

impl Start {
    const NO_LIST: Self = Self { index: usize::MAX, has_spilled: false };
}

#[allow(missing_docs, reason = "the methods are those of `Stack`")]
impl<T> Lists<Vec<T>> {
    pub const EMPTY: Self = Self {
        waiting: Vec::new(),
        top: Start::NO_LIST,
        below: Stack::EMPTY,
        spilled: Stack::EMPTY,
    };

    #[inline(always)]
    pub fn push(&mut self, list: Vec<T>) {
        let has_items = list.capacity() > 0;
        if has_items {
            self.spilled.push(list);
        }
        self.open(has_items);
    }

    #[inline(always)]
    pub fn push_list_of(&mut self, item: T) {
        let item = ManuallyDrop::new(item);
        self.open(false);
        push(&mut self.waiting, item);
    }

    #[inline(always)]
    pub fn push_item(&mut self, item: T) {
        push(&mut self.waiting, ManuallyDrop::new(item));
        if self.waiting.len() - self.top.index == MAX_WAITING {
            self.spill();
        }
    }

    #[inline(always)]
    pub fn pop(&mut self) -> Vec<T> {
        let list = if self.top.has_spilled {
            self.spill();
            self.spilled.pop()
        } else {
            self.waiting.split_off(self.top.index)
        };
        self.top = self.below.0.pop().unwrap_or(Start::NO_LIST);
        list
    }

    /// The first list needs no room in `below`, which saves a small input an allocation.
    #[inline(always)]
    fn open(&mut self, has_spilled: bool) {
        let outer = mem::replace(&mut self.top, Start { index: self.waiting.len(), has_spilled });
        if outer.index != Start::NO_LIST.index {
            self.below.push(outer);
        }
    }

    /// Moves the top list's items out of `waiting`.
    #[cold]
    #[inline(never)]
    fn spill(&mut self) {
        if !mem::replace(&mut self.top.has_spilled, true) {
            self.spilled.push(Vec::new());
        }
        match self.top.index {
            0 => self.spilled.top().append(&mut self.waiting),
            index => self.spilled.top().append(&mut self.waiting.split_off(index)),
        }
    }
}
