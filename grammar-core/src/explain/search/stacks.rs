//! The top parts of parse stacks, shared so that equal ones have equal ids.

use super::distance::{Distances, FAR};
use super::moves::Moves;
use crate::interner::{Interned, Interner};
use crate::{IdVec, Item, StateId, TokenId};

crate::ids! {
    /// A stack of which only the top part is known.
    StackId;
}

pub(super) struct Stack {
    pub(super) top: StateId,
    pub(super) below: Option<StackId>,
    /// The fewest symbols that a whole input has besides those on the known part.
    pub(super) needs: u32,
    /// Where the outsides of the top's kernel items start.
    outsides: usize,
}

pub(super) struct Stacks<'a> {
    moves: &'a Moves<'a>,
    distances: &'a Distances<'a>,
    ids: Interner,
    pub(super) all: IdVec<StackId, Stack>,
    outsides: Vec<u32>,
    /// The work done so far.
    pub(super) steps: usize,
}

impl<'a> Stacks<'a> {
    pub(super) fn new(moves: &'a Moves<'a>, distances: &'a Distances<'a>) -> Self {
        Self {
            moves,
            distances,
            ids: Interner::new(),
            all: IdVec::default(),
            outsides: Vec::new(),
            steps: 0,
        }
    }

    pub(super) fn push(&mut self, below: Option<StackId>, top: StateId) -> StackId {
        self.steps += 1;
        let key = below.map_or(0, |below| below.0 as u64 + 1) << 32 | top.0 as u64;
        let Interned { number, is_new } = self.ids.intern(&[key]);
        if !is_new {
            return StackId(number);
        }
        let states = &self.moves.automaton.states;
        let kernel = states[top].kernel.as_slice();
        self.steps += kernel.len() / 8;
        let mut outsides = Vec::with_capacity(kernel.len());
        match below {
            None => outsides.extend_from_slice(self.distances.context(top)),
            Some(below) => {
                let below = &self.all[below];
                let before = &self.outsides.as_slice()[below.outsides..];
                let kernels = [states[below.top].kernel.as_slice(), kernel];
                self.distances.advance(kernels, before, &mut None, &mut outsides);
            }
        }
        let mut needs = FAR;
        for (&item, outside) in kernel.iter().zip(&outsides) {
            needs = needs.min(outside + self.distances.rest(item));
        }
        let stack = Stack { top, below, needs, outsides: self.outsides.len() };
        self.outsides.extend_from_slice(&outsides);
        self.all.push(stack)
    }

    /// The stack of these states, of which there is at least one, from the bottom up.
    pub(super) fn of(&mut self, states: &[StateId]) -> StackId {
        let bottom = self.push(None, states[0]);
        states[1..].iter().fold(bottom, |below, &state| self.push(Some(below), state))
    }

    /// The known states, from the bottom up.
    pub(super) fn states(&self, stack: StackId) -> Vec<StateId> {
        let stacks = std::iter::successors(Some(stack), |&stack| self.all[stack].below);
        let mut states: Vec<StateId> = stacks.map(|stack| self.all[stack].top).collect();
        states.reverse();
        states
    }

    /// The stack less `count` states, if that many are known and one more.
    pub(super) fn pop(&self, stack: StackId, count: usize) -> Option<StackId> {
        (0..count).try_fold(stack, |stack, _| self.all[stack].below)
    }

    /// As [`Stack::needs`], for a parser that is bound to reduce this finished item.
    pub(super) fn needs_after(&self, stack: StackId, item: Item) -> u32 {
        let stack = &self.all[stack];
        match self.moves.automaton.states[stack.top].kernel.binary_search(&item) {
            Ok(position) => self.outsides[stack.outsides + position],
            Err(_) => stack.needs,
        }
    }

    /// As [`Stack::needs`], for a parser that is bound to read this token next.
    pub(super) fn needs_before(&mut self, stack: StackId, token: TokenId) -> u32 {
        let stack = &self.all[stack];
        let kernel = self.moves.automaton.states[stack.top].kernel.as_slice();
        let starts = self.moves.allowed(stack.top).starts.as_slice();
        self.steps += kernel.len() / 16;
        let mut needs = FAR;
        let mut i = 0;
        while i < kernel.len() {
            if starts[i].contains(token) {
                let rest = self.distances.rest(kernel[i]).max((token != TokenId::END).into());
                needs = needs.min(self.outsides[stack.outsides + i] + rest);
            }
            i += 1;
        }
        needs
    }
}
