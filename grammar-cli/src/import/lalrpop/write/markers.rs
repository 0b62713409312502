//! The code for each `@L` and `@R`.
//!
//! A plain module takes them from spans. One for `--drop-in` has LALRPOP's very positions, through
//! the methods `start`, `end`, `loose_end`, `next` and `note_if_empty`, whose meanings are those of
//! [`Edge`]. With another lexer they are in `support/tokens.rs.in`, and spans count tokens. With the
//! grammar's own they are in `support/text_positions.rs.in` and `text_loose_ends.rs.in`, and spans
//! count bytes. A grammar that needs none of them has its lexer's offsets for spans, through
//! `support/offsets.rs.in`.

use std::collections::BTreeSet;

use super::style::Style;
use crate::import::lalrpop::grammar::Grammar;
use crate::import::lalrpop::positions::{self, Anchor, Edge, Position, Positions};
use crate::import::lalrpop::tree::{Part, Rule};
use crate::import::module::INDENT;
use crate::import::problem::{Problem, Span};

pub(super) struct Markers<'a> {
    grammar: &'a Grammar<'a>,
    is_exact: bool,
    positions: Positions<'a>,
    /// The rules that must tell when they match nothing, since a position depends on it.
    noted: BTreeSet<&'a str>,
    is_used: bool,
    recovers: bool,
    /// Whether a position may be the start of a token that is in no span at hand.
    needs_next_token: bool,
    /// The markers that may not be where LALRPOP has them.
    inexact: Vec<Span>,
}

impl<'a> Markers<'a> {
    pub(super) fn new(grammar: &'a Grammar<'a>, style: Style) -> Self {
        let mut markers = Self {
            grammar,
            is_exact: style.is_drop_in,
            positions: Positions::new(&grammar.tree),
            noted: BTreeSet::new(),
            is_used: false,
            recovers: !grammar.recoveries().is_empty(),
            needs_next_token: false,
            inexact: Vec::new(),
        };
        let mut loose = Vec::new();
        for rule in &grammar.tree.rules {
            for alternative in &rule.alternatives {
                let parts = &alternative.parts;
                let read = grammar.values.read_parts(rule, alternative);
                for index in read.into_iter().filter(|&index| parts[index].marker().is_some()) {
                    markers.is_used = true;
                    let exact = markers.positions.exact(index, parts, rule);
                    if !markers.is_plain(&exact, parts, rule) && !markers.is_exact {
                        markers.inexact.push(parts[index].symbol.span.clone());
                        continue;
                    }
                    let mut edges = exact.cases.iter().chain([&exact.otherwise]);
                    markers.needs_next_token |= !markers.is_plain(&exact, parts, rule);
                    if edges.any(|edge| matches!(edge, Edge::LooseEnd(_))) {
                        markers.noted.extend(markers.positions.empty_before(index, parts, rule));
                        loose.push((
                            &parts[index],
                            markers.positions.empty_after(index, parts, rule),
                        ));
                    }
                }
            }
        }
        // The note does not say on which side of the marker the empty rule was.
        let confused = loose.iter().filter(|(_, after)| !after.is_disjoint(&markers.noted));
        markers.inexact.extend(confused.map(|(marker, _)| marker.symbol.span.clone()));
        markers
    }

    /// Whether one end of one span is right for it in every case.
    fn is_plain(&self, position: &Position, parts: &'a [Part], rule: &'a Rule<'_>) -> bool {
        position.cases.is_empty()
            && match position.otherwise {
                Edge::Start(anchor) => !self.positions.is_nullable(anchor, parts, rule),
                edge => matches!(edge, Edge::End(_)),
            }
    }

    pub(super) fn warning(&self) -> Option<Problem> {
        let message = match self.is_exact {
            true => {
                "when the rule after this matches nothing, this is the start of the next token, \
                 where LALRPOP may give the end of the last"
            }
            false => {
                "beside a part that matches nothing, this position may be on the other side of \
                 the spaces between two tokens\n\
                 `--drop-in` gives LALRPOP's own positions."
            }
        };
        self.grammar.warning(self.inexact.clone(), message)
    }

    pub(super) fn looks_for_tokens(&self) -> bool {
        self.needs_next_token
    }

    /// Whether spans count tokens, and the locations are kept apart. That is slower, so it is only
    /// for locations that spans cannot carry, and for recovery, which needs the earlier tokens.
    pub(super) fn counts_tokens(&self) -> bool {
        self.is_exact
            && !self.grammar.has_own_lexer()
            && (self.needs_next_token || self.grammar.tree.location() != "usize" || self.recovers)
    }

    pub(super) fn has_loose_ends(&self) -> bool {
        !self.noted.is_empty()
    }

    /// Whether spans have to be turned into a `Location` of another type.
    pub(super) fn converts_offsets(&self) -> bool {
        self.is_used && !self.is_exact && self.grammar.tree.location() != "usize"
    }

    /// What has the methods.
    pub(super) fn receiver(&self) -> String {
        let tokens = &self.grammar.names.items.tokens;
        if self.grammar.has_own_lexer() { "self".to_owned() } else { format!("self.{tokens}") }
    }

    /// Whether the alternative's action starts with [`Self::note`].
    pub(super) fn is_noted(&self, parts: &'a [Part], rule: &'a Rule<'_>) -> bool {
        self.noted.contains(&*rule.name) && self.positions.can_vanish(parts, rule)
    }

    pub(super) fn note(&self, span: &str) -> String {
        format!("{}.note_if_empty(&{span});", self.receiver())
    }

    /// The marker at `index` as an expression. `span` gives the variable for an anchor's span.
    pub(super) fn code(
        &self,
        index: usize,
        parts: &'a [Part],
        rule: &'a Rule<'_>,
        span: &mut dyn FnMut(Anchor) -> String,
    ) -> String {
        let exact = self.positions.exact(index, parts, rule);
        let is_plain = self.is_plain(&exact, parts, rule);
        if !self.is_exact || is_plain && !self.counts_tokens() {
            let edge = if is_plain { exact.otherwise } else { positions::natural(index, parts) };
            let field = if matches!(edge, Edge::Start(_)) { "start" } else { "end" };
            let offset = format!("{}.{field}", span(edge.anchor()));
            return match self.converts_offsets() {
                true => format!("{}({offset})", self.grammar.names.items.location),
                false => offset,
            };
        }
        let mut code = String::new();
        for &case in &exact.cases {
            let edge = self.edge(case, span);
            code += &format!("if !{}.is_empty() {{\n{INDENT}{edge}\n}} else ", span(case.anchor()));
        }
        let otherwise = self.edge(exact.otherwise, span);
        if code.is_empty() { otherwise } else { format!("{code}{{\n{INDENT}{otherwise}\n}}") }
    }

    fn edge(&self, edge: Edge, span: &mut dyn FnMut(Anchor) -> String) -> String {
        let method = match edge {
            Edge::Start(_) => "start",
            Edge::End(_) => "end",
            Edge::LooseEnd(_) => "loose_end",
            Edge::Next(_) => "next",
        };
        format!("{}.{method}(&{})", self.receiver(), span(edge.anchor()))
    }
}
