//! Guesses from its tokens whether some Rust uses a label, without parsing it.
//!
//! To pass a label that is not used does no harm, so any doubt counts as a mention. But only a sure
//! one is reported as an error where the label cannot be passed.
//!
//! | Code | For the label `x` |
//! |---|---|
//! | `f(x)` | `Variable` |
//! | `let x = 1`, `"{x}"`, `a::x`, `0..x` | `Possible` |
//! | `a.x` | None |

use crate::rust::{Code, flattened, unraw};
use proc_macro2::{Ident, TokenTree};

pub(super) enum Mention {
    /// A use of a variable that the block does not bind itself.
    Variable(proc_macro2::Span),
    /// A format string, or a name that may be something else.
    Possible,
}

pub(super) fn mention(code: &Code, label: &Ident) -> Option<Mention> {
    let name = unraw(label);
    let placeholders = [format!("{{{name}}}"), format!("{{{name}:"), format!("{name}$")];
    let mut found = None;
    let mut before = [String::new(), String::new()];
    for token in flattened(&code.tokens) {
        let text =
            if matches!(token, TokenTree::Group(_)) { String::new() } else { token.to_string() };
        match &token {
            TokenTree::Ident(word) if unraw(word) == name => match [&*before[0], &*before[1]] {
                [_, "let" | "for" | "|"] => return Some(Mention::Possible),
                // A field or a method.
                [other, "."] if other != "." => {}
                [_, "." | ":" | "mut"] => found = found.or(Some(Mention::Possible)),
                _ if matches!(found, Some(Mention::Variable(_))) => {}
                _ => found = Some(Mention::Variable(word.span())),
            },
            TokenTree::Literal(_) if placeholders.iter().any(|form| text.contains(form)) => {
                found = found.or(Some(Mention::Possible))
            }
            _ => {}
        }
        before = [std::mem::take(&mut before[1]), text];
    }
    found
}
