//! Tells mid-rule blocks from what braces mean in other notations: a count in `x{3}`, a repetition
//! in EBNF, an action in Yacc. Those are often valid blocks here, which would do nothing.

use crate::Diagnostic;
use crate::rust::{flattened, fragment, is_punct, is_word};
use crate::tree::{Label, Symbol, SymbolKind};
use proc_macro2::{Group, Ident, TokenTree};
use std::collections::BTreeSet;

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
fn only_names_label(block: &Group, labels: &BTreeSet<&Ident>) -> bool {
    let tokens: Vec<TokenTree> = written_out(block).take(2).collect();
    matches!(&tokens[..], [TokenTree::Ident(name)] if labels.contains(name))
}

/// An error for each block among an alternative's symbols that would do nothing. The alternative
/// can still be read, which an editor needs: `{ self.to }` may be a call that is half typed.
pub(super) fn idle_blocks(symbols: &[Symbol]) -> Vec<Diagnostic> {
    let mut errors = Vec::new();
    let mut labels = BTreeSet::new();
    let mut pending: Vec<&Symbol> = symbols.iter().rev().collect();
    while let Some(symbol) = pending.pop() {
        if let Some(Label::Name { name, .. }) = &symbol.label {
            labels.insert(name);
        }
        match &symbol.kind {
            SymbolKind::Block(code) => {
                if let Some(TokenTree::Group(block)) = code.tokens.clone().into_iter().next() {
                    errors.extend(refusal(&block, &labels));
                }
            }
            SymbolKind::Name(_, arguments) => pending.extend(arguments.iter().rev()),
            SymbolKind::Group(branches) => pending.extend(branches.iter().flatten().rev()),
            SymbolKind::Suffixed(inner, _) => pending.push(inner),
            SymbolKind::Literal(_) | SymbolKind::Span | SymbolKind::BuiltIn(_) => {}
        }
    }
    errors
}

/// `labels` are those to the block's left. `{}` is allowed: it is there to be an empty rule.
fn refusal(block: &Group, labels: &BTreeSet<&Ident>) -> Option<Diagnostic> {
    if written_out(block).next().is_none() || may_act(block) || only_names_label(block, labels) {
        return None;
    }
    let help = if is_count(block) {
        "to count, write the symbol out, as in `x x x?` for two or three, or take `x+` and check its \
         length in the action; to give a value, write `=> value`"
    } else {
        "to repeat symbols, write `(a b)*`; to give a value, write `=> value`"
    };
    let message = "braces among symbols hold Rust that runs for its effects, and this has none";
    Some(Diagnostic::error(block.span(), message).help(help))
}
