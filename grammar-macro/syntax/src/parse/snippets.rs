//! Picks the Rust out of an alternative, even one whose symbols cannot be read.

use super::blocks::may_act;
use super::cursor::Cursor;
use crate::rust::{Action, Code, is_keyword};
use crate::tree::Snippet;
use proc_macro2::{Delimiter, Ident, TokenTree};

/// The alternative's blocks, guard and action. Each may name any of its labels.
pub(super) fn snippets(
    alternative: &[TokenTree],
    parameters: &[Ident],
    reads_guards: bool,
) -> Vec<Snippet> {
    let mut labels = Vec::new();
    let mut actions = Vec::new();
    let mut open = vec![Cursor::new(alternative.iter().cloned().collect())];
    open[0].reads_guards = reads_guards;
    while let Some(cursor) = open.last_mut() {
        if cursor.mark() > 0 && cursor.at_guard() {
            actions.extend(cursor.guard().map(Action::from));
            continue;
        }
        if cursor.eat("=>") {
            // One that has run on into the next alternative is not Rust.
            let action = cursor.action().ok();
            actions.extend(action.filter(|_| !cursor.at("=>")));
            open.pop();
            continue;
        }
        match cursor.next() {
            None => drop(open.pop()),
            Some(TokenTree::Ident(name)) if cursor.at(":") && !is_keyword(&name) => {
                labels.push(name)
            }
            Some(TokenTree::Group(group)) if group.delimiter() == Delimiter::Parenthesis => {
                open.push(Cursor::inside(&group));
            }
            Some(TokenTree::Group(block)) if block.delimiter() == Delimiter::Brace => {
                let body = Code::new(vec![block.clone().into()]).filter(|_| may_act(&block));
                actions.extend(body.map(Action::from));
            }
            Some(_) => {}
        }
    }
    let snippet = |action| Snippet {
        parameters: parameters.to_vec(),
        labels: labels.clone(),
        action: Some(action),
        ..Snippet::default()
    };
    actions.into_iter().map(snippet).collect()
}
