//! Where LALRPOP puts `@L` and `@R`.
//!
//! Each stands in a gap between two tokens, and is either the end of the token before or the start
//! of the token after. Beside parts that have tokens, `@L` is the start and `@R` is the end. Beside
//! an empty part it depends on how LALRPOP builds its parser:
//!
//! - An empty rule that is not inlined lies at the start of the next token, and so does the end of
//!   every phrase that ends with one. Such an end is *loose*.
//! - `?`, `*`, groups, `#[inline]` rules, `@L` and `@R` are inlined one after another, in the order
//!   of their names. One that *vanishes* runs from the end of the part on its left to the start of
//!   the part on its right, among the parts that are still there at that time. `@L` is the end of
//!   its own run, and `@R` the start.
//!
//! So in `"fn" @L Name? @R "("` with no name, `@L` is inlined first and takes the start of `Name?`,
//! which is later found to be the end of `"fn"`. With `"name"?`, which sorts before `@L`, it would
//! take the start of `@R`: the same here, but not if `@R` were left out.

use std::collections::hash_map::Entry;
use std::collections::{BTreeSet, HashMap};

use super::tree::{Kind, Marker, Part, Rule, Symbol, Tree};

/// What has a span in an alternative.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Anchor {
    Part(usize),
    Whole,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Edge {
    /// The start of its first token, or if it has none, of the next token.
    Start(Anchor),
    /// The end of its last token, or if it has none, of the token before.
    End(Anchor),
    /// That, unless a rule has just matched nothing there.
    LooseEnd(Anchor),
    /// The start of the token after it.
    Next(Anchor),
}

impl Edge {
    pub(super) fn anchor(self) -> Anchor {
        let (Self::Start(it) | Self::End(it) | Self::LooseEnd(it) | Self::Next(it)) = self;
        it
    }
}

pub(super) struct Position {
    /// The first of these whose anchor has a token.
    pub(super) cases: Vec<Edge>,
    pub(super) otherwise: Edge,
}

/// What can be at the edges of a symbol. For a parameter, it covers every argument.
#[derive(Clone, Default, PartialEq)]
struct Shape<'a> {
    can_vanish: bool,
    /// Whether it can even if no parameter does.
    can_vanish_alone: bool,
    /// Whether it can have no token.
    is_nullable: bool,
    /// The rules, not inlined, that can match nothing before its first token.
    first_empty: BTreeSet<&'a str>,
    /// Those that can do so as its last symbol.
    last_empty: BTreeSet<&'a str>,
}

impl Shape<'_> {
    fn nothing() -> Self {
        Self { can_vanish: true, can_vanish_alone: true, is_nullable: true, ..Self::default() }
    }

    fn never_vanishing(self) -> Self {
        Self { can_vanish: false, can_vanish_alone: false, ..self }
    }

    fn include(&mut self, other: Self) -> bool {
        let before = self.clone();
        self.can_vanish |= other.can_vanish;
        self.can_vanish_alone |= other.can_vanish_alone;
        self.is_nullable |= other.is_nullable;
        self.first_empty.extend(other.first_empty);
        self.last_empty.extend(other.last_empty);
        *self != before
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Side {
    Start,
    End,
}

pub(super) struct Positions<'a> {
    /// By a rule's name, and by that and the index of a parameter.
    shapes: HashMap<(&'a str, Option<usize>), Shape<'a>>,
    /// See [`first_users`].
    first_users: HashMap<String, String>,
}

impl<'a> Positions<'a> {
    pub(super) fn new(tree: &'a Tree<'_>) -> Self {
        let mut positions = Self { shapes: HashMap::new(), first_users: first_users(tree) };
        while tree.rules.iter().rev().fold(false, |grew, rule| positions.learn(rule) | grew) {}
        positions
    }

    /// Says whether there was anything new.
    fn learn(&mut self, rule: &'a Rule<'_>) -> bool {
        let mut found = Vec::new();
        for alternative in &rule.alternatives {
            let mut shape = self.sequence(&alternative.parts, rule);
            if !rule.is_inline && shape.can_vanish {
                shape = shape.never_vanishing();
                shape.first_empty.insert(&rule.name);
                shape.last_empty.insert(&rule.name);
            }
            found.push(((&*rule.name, None), shape));
        }
        for symbol in rule.all_symbols() {
            let Kind::Rule(name, arguments) = &symbol.kind else { continue };
            let each = arguments.iter().zip(0..);
            found.extend(each.map(|(it, index)| ((&**name, Some(index)), self.shape(it, rule))));
        }
        let include =
            |grew, (key, shape)| self.shapes.entry(key).or_default().include(shape) | grew;
        found.into_iter().fold(false, include)
    }

    fn shape(&self, symbol: &'a Symbol, rule: &'a Rule<'_>) -> Shape<'a> {
        let known = |key| self.shapes.get(&key).cloned().unwrap_or_default();
        match &symbol.kind {
            Kind::Terminal(_) => Shape::default(),
            Kind::Error => Shape { is_nullable: true, ..Shape::default() },
            Kind::Marker(_) => Shape::nothing(),
            Kind::Rule(name, arguments) => {
                let mut shape = known((name, None));
                if shape.can_vanish && !shape.can_vanish_alone {
                    let each: Vec<_> = arguments.iter().map(|it| self.shape(it, rule)).collect();
                    shape.can_vanish = each.iter().any(|it| it.can_vanish);
                    shape.can_vanish_alone = each.iter().any(|it| it.can_vanish_alone);
                }
                shape
            }
            Kind::Parameter(name) => {
                let arguments = known((&rule.name, Some(rule.parameter_index(name))));
                Shape { can_vanish_alone: false, ..arguments }
            }
            Kind::Group(parts) => self.sequence(parts, rule),
            Kind::Repeat(inner, '+') => self.shape(inner, rule).never_vanishing(),
            Kind::Repeat(inner, _) => {
                let Shape { first_empty, last_empty, .. } = self.shape(inner, rule);
                Shape { first_empty, last_empty, ..Shape::nothing() }
            }
        }
    }

    fn sequence(&self, parts: &'a [Part], rule: &'a Rule<'_>) -> Shape<'a> {
        let mut whole = Shape::nothing();
        for shape in parts.iter().map(|part| self.shape(&part.symbol, rule)) {
            if whole.is_nullable {
                whole.first_empty.extend(shape.first_empty);
            }
            if !shape.can_vanish {
                whole.last_empty.clear();
            }
            whole.last_empty.extend(shape.last_empty);
            whole.can_vanish &= shape.can_vanish;
            whole.can_vanish_alone &= shape.can_vanish_alone;
            whole.is_nullable &= shape.is_nullable;
        }
        whole
    }

    pub(super) fn can_vanish(&self, parts: &'a [Part], rule: &'a Rule<'_>) -> bool {
        self.sequence(parts, rule).can_vanish
    }

    pub(super) fn is_nullable(
        &self,
        anchor: Anchor,
        parts: &'a [Part],
        rule: &'a Rule<'_>,
    ) -> bool {
        match anchor {
            Anchor::Part(index) => self.shape(&parts[index].symbol, rule).is_nullable,
            Anchor::Whole => self.sequence(parts, rule).is_nullable,
        }
    }

    /// The rules that can match nothing just before the marker at `index`, and so loosen it.
    pub(super) fn empty_before(
        &self,
        index: usize,
        parts: &'a [Part],
        rule: &'a Rule<'_>,
    ) -> BTreeSet<&'a str> {
        self.sequence(&parts[..index], rule).last_empty
    }

    /// Those that can do so just after it.
    pub(super) fn empty_after(
        &self,
        index: usize,
        parts: &'a [Part],
        rule: &'a Rule<'_>,
    ) -> BTreeSet<&'a str> {
        self.sequence(&parts[index..], rule).first_empty
    }

    /// LALRPOP's position for the marker at `index`.
    pub(super) fn exact(&self, index: usize, parts: &'a [Part], rule: &'a Rule<'_>) -> Position {
        let (mut candidates, last) = self.follow(index, parts, rule);
        let side = |&part: &usize| if part < index { Side::End } else { Side::Start };
        let all_tried = candidates.len();
        while candidates.last().is_some_and(|part| side(part) == last) {
            candidates.pop();
        }
        let is_loose = !self.empty_before(index, parts, rule).is_empty();
        let edge = |side, anchor| match side {
            Side::Start => Edge::Start(anchor),
            Side::End if is_loose => Edge::LooseEnd(anchor),
            Side::End => Edge::End(anchor),
        };
        let real_parts = parts.iter().filter(|part| part.marker().is_none()).count();
        let is_last = parts[index..].iter().all(|part| part.marker().is_some());
        let cases: Vec<_> = match candidates.len() {
            kept if kept > 0 && is_last && [kept, all_tried] == [real_parts; 2] => {
                vec![edge(Side::End, Anchor::Whole)]
            }
            _ => candidates.iter().map(|part| edge(side(part), Anchor::Part(*part))).collect(),
        };
        let otherwise = match (cases.first(), nearest(index, parts, last)) {
            // An empty part in the same gap will do for either side of that.
            (Some(empty), _) => edge(last, empty.anchor()),
            (None, Edge::End(anchor)) => edge(Side::End, anchor),
            (None, other) => other,
        };
        Position { cases, otherwise }
    }

    /// The parts that the marker is at the edge of unless they vanish, nearest first, and its side
    /// of the gap if all do.
    fn follow(&self, index: usize, parts: &'a [Part], rule: &'a Rule<'_>) -> (Vec<usize>, Side) {
        let rank = |index: usize| {
            let name = parts[index].symbol.to_string();
            let first_user = self.first_users.get(&name).filter(|user| **user < name);
            (first_user.unwrap_or(&name).clone(), first_user.is_none(), name)
        };
        let mut candidates = Vec::new();
        let mut current = index;
        let mut wanted =
            if parts[index].marker() == Some(Marker::Left) { Side::End } else { Side::Start };
        'inlined: loop {
            let left: Vec<_> = (0..current).rev().map(|part| (part, Side::End)).collect();
            let right = (current + 1..parts.len()).map(|part| (part, Side::Start)).collect();
            let neighbours = if wanted == Side::Start { [left, right] } else { [right, left] };
            for (part, edge) in neighbours.into_iter().flatten() {
                if !self.shape(&parts[part].symbol, rule).can_vanish {
                    return (candidates, edge);
                }
                if parts[part].marker().is_none() && !candidates.contains(&part) {
                    candidates.push(part);
                }
                if rank(part) > rank(current) {
                    (current, wanted) = (part, edge);
                    continue 'inlined;
                }
            }
            // Everything has vanished. An inlined rule then has its neighbours in another rule.
            let is_before = rule.is_inline && wanted == Side::Start;
            return (candidates, if is_before { Side::End } else { Side::Start });
        }
    }
}

/// For each symbol inside inlined ones, the name of the first of those. LALRPOP inlines it just
/// before that one, if its own turn has not come by then.
fn first_users(tree: &Tree<'_>) -> HashMap<String, String> {
    let inlined = tree.rules.iter().filter(|rule| rule.is_inline);
    let inlined: HashMap<_, _> = inlined.map(|rule| (&rule.name, rule)).collect();
    let mut users: Vec<_> = tree.rules.iter().flat_map(|rule| rule.all_symbols()).collect();
    users.sort_by_cached_key(|symbol| symbol.to_string());
    let mut first_users = HashMap::new();
    for user in users {
        let mut pending = vec![user];
        while let Some(symbol) = pending.pop() {
            let inside = match &symbol.kind {
                Kind::Group(_) | Kind::Repeat(_, '?') => symbol.children(),
                Kind::Rule(name, arguments) if inlined.contains_key(name) => {
                    inlined[name].symbols().chain(arguments).collect()
                }
                _ => continue,
            };
            for part in inside {
                if let Entry::Vacant(entry) = first_users.entry(part.to_string()) {
                    entry.insert(user.to_string());
                    pending.push(part);
                }
            }
        }
    }
    first_users
}

/// What the marker at `index` would be if no part were empty.
pub(super) fn natural(index: usize, parts: &[Part]) -> Edge {
    let is_left = parts[index].marker() == Some(Marker::Left);
    match nearest(index, parts, if is_left { Side::Start } else { Side::End }) {
        Edge::Next(anchor) => Edge::End(anchor),
        _ if parts[..index].iter().all(|part| part.marker().is_some()) => {
            Edge::Start(Anchor::Whole)
        }
        edge => edge,
    }
}

/// One side of the marker's gap, by the span that is easiest to get.
fn nearest(index: usize, parts: &[Part], side: Side) -> Edge {
    let before = (0..index).rfind(|&part| parts[part].marker().is_none());
    let after = (index..parts.len()).find(|&part| parts[part].marker().is_none());
    match (side, before, after) {
        (Side::Start, None, _) => Edge::Start(Anchor::Whole),
        (Side::Start, _, Some(after)) => Edge::Start(Anchor::Part(after)),
        (Side::Start, _, None) => Edge::Next(Anchor::Whole),
        (Side::End, Some(before), Some(_)) => Edge::End(Anchor::Part(before)),
        (Side::End, ..) => Edge::End(Anchor::Whole),
    }
}
