//! Tells mid-rule blocks from what braces mean in other notations: a count in `x{3}`, a repetition
//! in EBNF, an action in Yacc. Those are often valid blocks here, which would do nothing.

use super::cursor::Parsed;
use super::fragments::fragment;
use crate::Diagnostic;
use crate::rust::{flattened, is_punct, is_word};
use proc_macro2::{Group, TokenTree};

/// False if the block holds only names, literals and operators that compute a value.
pub(super) fn may_act(block: &Group) -> bool {
    let acts = |token: TokenTree| {
        matches!(token, TokenTree::Group(_))
            || is_punct(&token, "=?;")
            || is_word(&token, &["return"])
    };
    !is_count(block) && written_out(block).any(acts)
}

/// As in `x{3}`, `x{1,3}` and `x{1..=3}`.
fn is_count(block: &Group) -> bool {
    written_out(block).all(|token| {
        is_punct(&token, ",.=") || token.to_string().bytes().all(|byte| byte.is_ascii_digit())
    })
}

/// The block's tokens, with those of a fragment in its place.
fn written_out(block: &Group) -> impl Iterator<Item = TokenTree> {
    flattened(&block.stream()).filter(|token| fragment(token).is_none())
}

/// Whether the block is just a label, as in the PEG `"(" e:expr ")" { e }`. The value that it names
/// passes through all the same.
fn only_names_label(block: &Group, before: &[TokenTree]) -> bool {
    let [TokenTree::Ident(name)] = &written_out(block).take(2).collect::<Vec<_>>()[..] else {
        return false;
    };
    let declares = |pair: &[TokenTree]| {
        matches!(&pair[0], TokenTree::Ident(label) if label == name) && is_punct(&pair[1], ":")
    };
    before.windows(2).rev().any(declares)
}

/// `before` has the tokens to the block's left. `{}` is allowed: it is there to be an empty rule.
pub(super) fn refuse_idle_block(block: &Group, before: &[TokenTree]) -> Parsed<()> {
    if written_out(block).next().is_none() || may_act(block) || only_names_label(block, before) {
        return Ok(());
    }
    let help = if is_count(block) {
        "to count, write the symbol out, as in `x x x?` for two or three, or take `x+` and check its \
         length in the action; to give a value, write `=> value`"
    } else {
        "to repeat symbols, write `(a b)*`; to give a value, write `=> value`"
    };
    let message = "braces among symbols hold Rust that runs for its effects, and this has none";
    Err(Diagnostic::error(block.span(), message).help(help))
}
