//! Keeps the meaning of the fragments that `macro_rules!` puts into a grammar's Rust.
//!
//! A fragment comes in an invisible group, which rustc forgets once a procedural macro has taken it
//! in hand: with `1 + 2` for `$n`, `2 * $n` would be 4. So we write each in a form that needs no
//! such group. Those inside brackets that we pass on unopened are safe as they are.

use super::cursor::Cursor;
use crate::rust::{enclosed, fragment, is_punct, is_word, regrouped};
use proc_macro2::{Delimiter, Punct, Spacing, TokenStream, TokenTree};

/// An expression or a pattern in which each fragment is still one operand.
pub(super) fn with_whole_fragments(tokens: Vec<TokenTree>) -> Vec<TokenTree> {
    let whole = |(index, token): (usize, &TokenTree)| {
        let Some(inner) = fragment(token) else { return token.clone() };
        let after = &tokens[index + 1..];
        let needs_parentheses = match &inner[..] {
            [tick, _] if is_punct(tick, "'") => false,
            // The `<` of `x as $ty < 2` would open generic arguments.
            _ if after.first().is_some_and(|next| is_punct(next, "<")) => true,
            [] | [_] => false,
            // `-1` needs them before a method, and may not have them in a range pattern.
            [minus, TokenTree::Literal(_)] if is_punct(minus, "-") => {
                matches!(after, [dot, TokenTree::Ident(_), ..] if is_punct(dot, "."))
            }
            // `$path { .. }` may not have them either.
            _ if is_path(&inner) => {
                return enclosed(Delimiter::None, with_turbofish(inner), token.span());
            }
            _ => true,
        };
        match needs_parentheses {
            true => enclosed(Delimiter::Parenthesis, inner, token.span()),
            false => token.clone(),
        }
    };
    tokens.iter().enumerate().map(whole).collect()
}

/// The same at every depth, for a constant in a type, which templates take apart. It recurses, so
/// the type's size must have been checked.
pub(crate) fn with_all_fragments_whole(tokens: TokenStream) -> TokenStream {
    let mut follows_bang = false;
    let inside_out = tokens.into_iter().map(|token| {
        let may_be_macro_input = std::mem::replace(&mut follows_bang, is_punct(&token, "!"));
        match &token {
            TokenTree::Group(group) if !may_be_macro_input => {
                regrouped(group, with_all_fragments_whole(group.stream()))
            }
            _ => token,
        }
    });
    with_whole_fragments(inside_out.collect()).into_iter().collect()
}

fn is_path(tokens: &[TokenTree]) -> bool {
    let mut cursor = Cursor::new(tokens.iter().cloned().collect());
    // `f(x)` and `m![x]` would pass for the paths of types.
    let is_call = matches!(tokens.last(), Some(TokenTree::Group(_)));
    !is_word(&tokens[0], &["break", "for", "if", "match", "return", "unsafe", "while"])
        && !is_call
        && cursor.rust_path().is_ok()
        && cursor.is_empty()
}

/// `Map<K, V>` as `Map::<K, V>`, which is right in a type, an expression and a pattern alike.
fn with_turbofish(path: Vec<TokenTree>) -> Vec<TokenTree> {
    let mut result: Vec<TokenTree> = Vec::new();
    for token in path {
        let follows_name = result.last().is_some_and(|last| {
            matches!(last, TokenTree::Ident(_)) && !is_word(last, &["as", "const", "for", "mut"])
        });
        if follows_name && is_punct(&token, "<") {
            result.extend([Spacing::Joint, Spacing::Alone].map(|spacing| {
                let mut colon = Punct::new(':', spacing);
                colon.set_span(token.span());
                TokenTree::from(colon)
            }));
        }
        result.push(token);
    }
    result
}
