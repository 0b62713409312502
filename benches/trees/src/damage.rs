//! How often one half-typed line leaves all other top-level items as they were.
//!
//! Each parser is compared with its own tree of the whole file. An item is kept if it is still at the
//! top level, or under an error there, with the same nodes and the same tokens.

use crate::languages::Language;
use grammar::Node;
use std::collections::HashSet;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::ops::Range;

/// For each language and each kind of damage.
const TRIALS: usize = 500;

struct Item {
    span: Range<usize>,
    /// A hash of its nodes, which does not depend on where it starts.
    shape: u64,
}

/// `shows_losses` prints each line whose damage costs us an item.
pub fn report<L: Language>(files: &[String], seed: u64, shows_losses: bool) {
    let mut peer = L::peer();
    let mut random = Random(seed);
    for (name, is_cut_off) in [("file cut off", true), ("line's tail deleted", false)] {
        let mut outcomes = Vec::new();
        while outcomes.len() < TRIALS {
            let file = &files[random.below(files.len())];
            let Some(line) = line_around(file, random.below(file.len())) else { continue };
            let cut = line.start + random.below(line.len());
            if cut == line.start || !file.is_char_boundary(cut) {
                continue;
            }
            let removed = cut..if is_cut_off { file.len() } else { line.end };
            let damaged = [&file[..cut], &file[removed.end..]].concat();
            let ours = keeps(&our_items::<L>(file), &our_items::<L>(&damaged), &removed);
            let theirs =
                keeps(&their_items(&mut peer, file), &their_items(&mut peer, &damaged), &removed);
            outcomes.push(Outcome { is_invalid: !L::parses(&damaged), ours, theirs });
            if shows_losses && !ours {
                let error = L::tree(&damaged).errors().first().map(ToString::to_string);
                println!(
                    "    {}‸{}\n        {}",
                    &file[line.start..cut],
                    &file[cut..line.end],
                    error.unwrap_or_default()
                );
            }
        }
        print_shares(name, &outcomes);
        outcomes.retain(|outcome| outcome.is_invalid);
        print_shares("  and made invalid", &outcomes);
    }
}

/// One trial, and whether each parser has kept all other items.
struct Outcome {
    is_invalid: bool,
    ours: bool,
    theirs: bool,
}

fn print_shares(name: &str, outcomes: &[Outcome]) {
    let count = outcomes.len();
    let share = |kept: fn(&&Outcome) -> bool| {
        100.0 * outcomes.iter().filter(kept).count() as f64 / count as f64
    };
    let (ours, theirs) = (share(|outcome| outcome.ours), share(|outcome| outcome.theirs));
    println!("  {name:20} {count:5} trials   tree_ {ours:5.1}%   tree-sitter {theirs:5.1}%");
}

/// Without the space at either end.
fn line_around(file: &str, offset: usize) -> Option<Range<usize>> {
    let start = file.get(..offset)?.rfind('\n').map_or(0, |before| before + 1);
    let line = file[start..].lines().next()?.trim_end();
    Some(start + line.len() - line.trim_start().len()..start + line.len())
        .filter(|line| !line.is_empty())
}

fn keeps(before: &[Item], after: &[Item], removed: &Range<usize>) -> bool {
    let after: HashSet<_> = after.iter().map(|item| (item.span.start, item.shape)).collect();
    before.iter().all(|Item { span, shape }| {
        if span.end <= removed.start {
            after.contains(&(span.start, *shape))
        } else {
            span.start < removed.end || after.contains(&(span.start - removed.len(), *shape))
        }
    })
}

fn our_items<L: Language>(source: &str) -> Vec<Item> {
    let tree = L::tree(source);
    let is_code = |node: &Node<L::Kind>| !L::TRIVIA.contains(&node.kind());
    let mut pending: Vec<_> = tree.root().children().collect();
    let mut items = Vec::new();
    while let Some(item) = pending.pop() {
        if L::CONTAINERS.contains(&item.kind()) {
            pending.extend(item.children());
        } else if is_code(&item) {
            let (span, mut hasher) = (item.span(), DefaultHasher::new());
            for node in item.descendants().filter(is_code) {
                let kind: u16 = node.kind().into();
                (kind, node.span().start - span.start, node.span().len()).hash(&mut hasher);
            }
            items.push(Item { span, shape: hasher.finish() });
        }
    }
    items
}

/// Comments are left out, and so are the ends of inner nodes, which may take in a comment after them.
fn their_items(parser: &mut tree_sitter::Parser, source: &str) -> Vec<Item> {
    let tree = parser.parse(source, None).unwrap();
    let mut cursor = tree.walk();
    let mut pending: Vec<_> = tree.root_node().children(&mut cursor).collect();
    let mut items = Vec::new();
    while let Some(item) = pending.pop() {
        if item.is_error() {
            pending.extend(item.children(&mut cursor));
        } else if !item.is_extra() {
            let (start, mut hasher) = (item.start_byte(), DefaultHasher::new());
            let mut under = vec![(item, 0)];
            while let Some((node, depth)) = under.pop() {
                (node.kind_id(), node.start_byte() - start, depth).hash(&mut hasher);
                let children = node
                    .children(&mut cursor)
                    .filter(|child| child.is_error() || !child.is_extra());
                under.extend(children.map(|child| (child, depth + 1)));
            }
            items.push(Item { span: item.byte_range(), shape: hasher.finish() });
        }
    }
    items
}

/// A linear congruential generator, with the constants of Knuth's MMIX.
struct Random(u64);

impl Random {
    fn below(&mut self, bound: usize) -> usize {
        self.0 =
            self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 33) as usize % bound
    }
}
