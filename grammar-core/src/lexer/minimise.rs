//! Merges the states that no input tells apart (Hopcroft 1971).
//!
//! The algorithm may leave one block unused as a splitter. Here that is the dead state's, so the
//! edges into it, which are most of the table, are never looked at.
//!
//! The states start in one *block* for each list of matches. A *splitter* is a block whose incoming
//! edges have yet to be looked at: where only some states of a block lead into it on some class, that
//! block is split. For `ab|cb`, the final state splits the states after `a` and after `c` from the
//! start and the dead state. Nothing parts those two, so they become one.

use super::chars::{CharDfa, CharState, Edge};
use crate::interner::Interner;

/// The block of the dead state, and of every state that can no longer reach a match.
const DEAD_BLOCK: usize = 0;

pub(super) fn minimise(dfa: &CharDfa, class_count: usize) -> CharDfa {
    let mut partition = Partition::by_accepts(dfa);

    // A state alone in its block has nothing to be split from, so its edges need no following.
    let mut incoming = vec![Vec::new(); dfa.states.len()];
    for (source, state) in dfa.states.iter().enumerate() {
        if partition.blocks[partition.block_of[source]].len() > 1 {
            for edge in &state.edges {
                incoming[edge.target as usize].push((edge.class, source as u32));
            }
        }
    }

    let mut sources = vec![Vec::new(); class_count];
    let mut classes = Vec::new();
    while let Some(splitter) = partition.splitters.pop() {
        for &target in partition.members(splitter) {
            for &(class, source) in &incoming[target as usize] {
                let sources = &mut sources[class as usize];
                if sources.is_empty() {
                    classes.push(class as usize);
                }
                sources.push(source);
            }
        }
        while let Some(class) = classes.pop() {
            partition.split(&sources[class]);
            sources[class].clear();
        }
    }
    quotient(dfa, &partition)
}

/// One state for each block, in the order of the blocks' first states.
fn quotient(dfa: &CharDfa, partition: &Partition) -> CharDfa {
    let mut numbers = vec![None; partition.blocks.len()];
    let mut representatives = Vec::new();
    let mut renamed = Vec::with_capacity(dfa.states.len());
    for (state, &block) in dfa.states.iter().zip(&partition.block_of) {
        renamed.push(*numbers[block].get_or_insert_with(|| {
            representatives.push(state);
            representatives.len() as u32 - 1
        }));
    }

    let renamed = renamed.as_slice();
    let states = representatives.iter().map(|state| {
        let mut edges = Vec::with_capacity(state.edges.len());
        for &Edge { class, target } in &state.edges {
            if renamed[target as usize] != 0 {
                edges.push(Edge { class, target: renamed[target as usize] });
            }
        }
        CharState { edges, matches: state.matches.clone() }
    });
    let starts = dfa.starts.iter().map(|starts| starts.map(|it| renamed[it as usize])).collect();
    CharDfa { states: states.collect(), starts }
}

struct Partition {
    /// Every state, with those of a block side by side.
    states: Vec<u32>,
    /// Where each state is in `states`.
    positions: Vec<usize>,
    block_of: Vec<usize>,
    blocks: Vec<Block>,
    /// The blocks that may still split others.
    splitters: Vec<usize>,
}

#[derive(Clone, Copy)]
struct Block {
    start: usize,
    /// During a split, the states from `start` up to here are the chosen ones.
    chosen_end: usize,
    end: usize,
}

impl Block {
    fn new(start: usize, end: usize) -> Self {
        Self { start, chosen_end: start, end }
    }

    fn len(&self) -> usize {
        self.end - self.start
    }
}

impl Partition {
    fn by_accepts(dfa: &CharDfa) -> Self {
        let mut kinds = Interner::new();
        let mut groups: Vec<Vec<u32>> = Vec::new();
        let mut block_of = Vec::with_capacity(dfa.states.len());
        for (id, state) in dfa.states.iter().enumerate() {
            let accepts: Vec<u32> = state
                .matches
                .iter()
                .flat_map(|found| [found.pattern.0, found.condition.0])
                .collect();
            let block = kinds.intern(&accepts).number as usize;
            groups.resize(kinds.len(), Vec::new());
            groups[block].push(id as u32);
            block_of.push(block);
        }

        let mut states = Vec::new();
        let mut blocks = Vec::new();
        for group in &groups {
            blocks.push(Block::new(states.len(), states.len() + group.len()));
            states.extend_from_slice(group);
        }
        let mut positions = vec![0; states.len()];
        for (position, &state) in states.iter().enumerate() {
            positions[state as usize] = position;
        }
        let splitters: Vec<_> = (DEAD_BLOCK + 1..blocks.len()).collect();
        Self { states, positions, block_of, blocks, splitters }
    }

    fn members(&self, block: usize) -> &[u32] {
        &self.states[self.blocks[block].start..self.blocks[block].end]
    }

    /// Parts `chosen`, which lists no state twice, from the other states of their blocks.
    fn split(&mut self, mut chosen: &[u32]) {
        let states = self.states.as_mut_slice();
        let positions = self.positions.as_mut_slice();
        let blocks = self.blocks.as_mut_slice();
        let block_of = self.block_of.as_slice();
        let mut touched = Vec::new();
        while let &[state, ref rest @ ..] = chosen {
            let block = &mut blocks[block_of[state as usize]];
            if block.end - block.start > 1 {
                if block.chosen_end == block.start {
                    touched.push(block_of[state as usize]);
                }
                let (from, to) = (positions[state as usize], block.chosen_end);
                let displaced = states[to];
                states[from] = displaced;
                states[to] = state;
                positions[displaced as usize] = from;
                positions[state as usize] = to;
                block.chosen_end += 1;
            }
            chosen = rest;
        }

        while let Some(old) = touched.pop() {
            let Block { start, chosen_end, end } = self.blocks[old];
            let (chosen, others) = (Block::new(start, chosen_end), Block::new(chosen_end, end));
            // The smaller half becomes the new block and a splitter, which gives n log n. The dead
            // state is never chosen and stays put; a state leaves its block only once.
            let (leaves, stays) = if old == DEAD_BLOCK || chosen.len() <= others.len() {
                (chosen, others)
            } else {
                (others, chosen)
            };
            self.blocks[old] = stays;
            if leaves.len() > 0 {
                for &state in &self.states[leaves.start..leaves.end] {
                    self.block_of[state as usize] = self.blocks.len();
                }
                self.splitters.push(self.blocks.len());
                self.blocks.push(leaves);
            }
        }
    }
}
