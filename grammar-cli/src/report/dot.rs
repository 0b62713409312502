//! The automaton in Graphviz's language.

use std::collections::HashSet;
use std::io::{self, Write};

use grammar_core::{Grammar, Item, ItemLookaheads, Move, Symbol};

use crate::subject::{ItemPart, Subject, item_parts, token_name};
use crate::terminal::text::printable;

/// The most lookaheads shown beside an item, and the most items in a box.
const MAX_SHOWN: (usize, usize) = (8, 16);

/// For use between quotes. Graphviz reads HTML entities even there.
fn escaped(text: &str) -> String {
    printable(text).replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
}

fn item_text(grammar: &Grammar, item: Item) -> String {
    let parts = item_parts(grammar, item).map(|part| match part {
        ItemPart::Symbol(symbol) => grammar.name(symbol),
        ItemPart::Dot => "•",
        ItemPart::Omitted => "…",
    });
    let rule = &grammar.rules[grammar.productions[item.production].rule].name;
    format!("{rule} → {}", parts.collect::<Vec<_>>().join(" "))
}

pub(super) fn write(subject: &Subject, out: &mut dyn Write) -> io::Result<()> {
    let Subject { grammar, automaton, table, .. } = subject;
    let lookaheads = ItemLookaheads::new(grammar, automaton);
    let conflicted: HashSet<_> = table.conflicts.iter().map(|conflict| conflict.state).collect();
    writeln!(out, "digraph \"{}\" {{", escaped(&subject.name))?;
    writeln!(out, "  rankdir=LR;")?;
    writeln!(out, "  node [shape=box, style=rounded, fontname=monospace];")?;
    writeln!(out, "  edge [fontname=monospace];")?;
    for (id, row) in table.rows.with_ids().filter(|(_, row)| row.reachable) {
        let state = &automaton.states[id];
        // Of the items that closure adds, only the empty ones make a move of their own.
        let empty = state.reductions.iter().map(|&(production, _)| Item { production, dot: 0 });
        let empty = empty.filter(|item| item.next(grammar).is_none());
        let items: Vec<_> = state.kernel.iter().copied().chain(empty).collect();
        let mut label = format!("State {}\\n", id.0);
        for &item in items.iter().take(MAX_SHOWN.1) {
            label += &escaped(&item_text(grammar, item));
            if item.next(grammar).is_none() {
                let set = lookaheads.get(id, item);
                let mut names: Vec<_> =
                    set.iter().map(|token| token_name(grammar, token)).collect();
                if names.len() > MAX_SHOWN.0 {
                    names.splice(MAX_SHOWN.0.., ["…"]);
                }
                label += &escaped(&format!("  [{}]", names.join(" ")));
            }
            label += "\\l";
        }
        if items.len() > MAX_SHOWN.1 {
            label += &format!("and {} more\\l", items.len() - MAX_SHOWN.1);
        }
        let accepts = row.moves.iter().any(|&(_, chosen)| chosen == Move::Accept);
        let border = if accepts { ", peripheries=2" } else { "" };
        let colour = if conflicted.contains(&id) { ", color=red, penwidth=2" } else { "" };
        writeln!(out, "  {} [label=\"{label}\"{border}{colour}];", id.0)?;
        for &(symbol, target) in &state.transitions {
            let style = match symbol {
                Symbol::Rule(_) => ", style=dashed",
                Symbol::Token(token) if row.move_on(token) == Some(Move::Shift(target)) => "",
                Symbol::Token(_) => continue,
            };
            let name = escaped(grammar.name(symbol));
            writeln!(out, "  {} -> {} [label=\"{name}\"{style}];", id.0, target.0)?;
        }
    }
    writeln!(out, "}}")
}
