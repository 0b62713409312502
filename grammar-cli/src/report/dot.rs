//! The automaton in Graphviz's language.

use std::collections::HashSet;
use std::io::{self, Write};

use grammar_core::{Grammar, Item, ItemLookaheads, Move, StateId, Symbol};

use crate::subject::{ItemPart, Subject, item_parts, token_name};
use crate::terminal::text::{printable, shortened};

/// The most lookaheads shown beside an item.
const MAX_LOOKAHEADS: usize = 8;
/// The most items shown in a state's box.
const MAX_ITEMS: usize = 16;
/// The most characters shown of a name. With the other limits, this keeps a box to a size that
/// Graphviz can lay out.
const MAX_NAME: usize = 60;
/// The most characters between two quotes. Graphviz refuses a string of 16 kB, and an escaped
/// character takes up to five bytes.
const MAX_STRING: usize = 2_000;

/// Quoted strings, joined by `+`, that show the text as it is and then `line_end`.
fn quoted(text: &str, line_end: &str) -> String {
    let characters: Vec<char> = printable(text).chars().collect();
    let pieces = characters.chunks(MAX_STRING).map(|piece| {
        // Graphviz reads HTML entities even between quotes.
        String::from_iter(piece).replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
    });
    format!("\"{}{line_end}\"", pieces.collect::<Vec<_>>().join("\" + \""))
}

fn name(grammar: &Grammar, symbol: Symbol) -> String {
    shortened(grammar.name(symbol), MAX_NAME)
}

fn item_text(grammar: &Grammar, item: Item) -> String {
    let parts = item_parts(grammar, item).map(|part| match part {
        ItemPart::Symbol(symbol) => name(grammar, symbol),
        ItemPart::Dot => "•".to_owned(),
        ItemPart::Omitted => "…".to_owned(),
    });
    let rule = name(grammar, Symbol::Rule(grammar.productions[item.production].rule));
    format!("{rule} → {}", parts.collect::<Vec<_>>().join(" "))
}

/// The lines in a state's box, below its number.
fn item_lines(subject: &Subject, id: StateId, lookaheads: &ItemLookaheads<'_>) -> Vec<String> {
    let grammar = &subject.grammar;
    let state = &subject.automaton.states[id];
    // Of the items that closure adds, only the empty ones make a move of their own.
    let empty = state.reductions.iter().map(|&(production, _)| Item { production, dot: 0 });
    let empty = empty.filter(|item| item.next(grammar).is_none());
    let items: Vec<_> = state.kernel.iter().copied().chain(empty).collect();
    let mut lines = Vec::new();
    for &item in items.iter().take(MAX_ITEMS) {
        let mut line = item_text(grammar, item);
        if item.next(grammar).is_none() {
            let set = lookaheads.get(id, item);
            let shown = set.iter().take(MAX_LOOKAHEADS);
            let names = shown.map(|token| shortened(token_name(grammar, token), MAX_NAME));
            let others = if set.len() > MAX_LOOKAHEADS { " …" } else { "" };
            line += &format!("  [{}{others}]", names.collect::<Vec<_>>().join(" "));
        }
        lines.push(line);
    }
    if items.len() > MAX_ITEMS {
        lines.push(format!("and {} more", items.len() - MAX_ITEMS));
    }
    lines
}

pub(super) fn write(subject: &Subject, out: &mut dyn Write) -> io::Result<()> {
    let Subject { grammar, automaton, table, .. } = subject;
    let lookaheads = ItemLookaheads::new(grammar, automaton);
    let conflicted: HashSet<_> = table.conflicts.iter().map(|conflict| conflict.state).collect();
    writeln!(out, "digraph {} {{", quoted(&subject.name, ""))?;
    writeln!(out, "  rankdir=LR;")?;
    writeln!(out, "  node [shape=box, style=rounded, fontname=monospace];")?;
    writeln!(out, "  edge [fontname=monospace];")?;
    for (id, row) in table.rows.with_ids().filter(|(_, row)| row.reachable) {
        // `\n` ends a centred line, and `\l` one that is set to the left.
        let mut label = quoted(&format!("State {}", id.0), "\\n");
        for line in item_lines(subject, id, &lookaheads) {
            label += &format!(" + {}", quoted(&line, "\\l"));
        }
        let accepts = row.moves.iter().any(|&(_, chosen)| chosen == Move::Accept);
        let border = if accepts { ", peripheries=2" } else { "" };
        let colour = if conflicted.contains(&id) {
            ", color=red, penwidth=2"
        } else if table.forks_in(id).iter().any(|fork| fork.moves.len() > 1) {
            ", color=blue, penwidth=2"
        } else {
            ""
        };
        writeln!(out, "  {} [label={label}{border}{colour}];", id.0)?;
        for &(symbol, target) in &automaton.states[id].transitions {
            let style = match symbol {
                Symbol::Rule(_) => ", style=dashed",
                Symbol::Token(token)
                    if table.moves_on(id, token).contains(&Move::Shift(target)) =>
                {
                    ""
                }
                Symbol::Token(_) => continue,
            };
            let label = quoted(&name(grammar, symbol), "");
            writeln!(out, "  {} -> {} [label={label}{style}];", id.0, target.0)?;
        }
    }
    writeln!(out, "}}")
}
