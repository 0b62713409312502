//! Gives the lifetimes that a value's type leaves out.

use super::fragments::with_all_fragments_whole;
use crate::rust::{enclosed, fragment, is_punct, is_word, regrouped};
use proc_macro2::{Delimiter, Ident, Punct, Spacing, Span, TokenStream, TokenTree};

/// The type with `'input` for each lifetime that is left out, as in `&str` or `Ast<'_>`. Function
/// types keep their own elision, and in a constant `&` is an operator.
pub(super) fn with_input_lifetime(tokens: TokenStream) -> TokenStream {
    let mut tokens: Vec<TokenTree> = tokens.into_iter().map(with_bounds_enclosed).collect();
    let semicolon = tokens.iter().position(|token| is_punct(token, ";"));
    let array_length = tokens.split_off(semicolon.unwrap_or(tokens.len()));
    let input = |span: Span| TokenTree::from(Ident::new("input", span));
    let mut result = Vec::new();
    // In a function type, how many angle brackets are open in it.
    let mut function: Option<usize> = None;
    for (index, token) in tokens.iter().enumerate() {
        let follows = |letter| index > 0 && is_punct(&tokens[index - 1], letter);
        match (token, function) {
            (TokenTree::Group(constant), _)
                if constant.delimiter() == Delimiter::Brace && !follows("!") =>
            {
                result.push(regrouped(constant, with_all_fragments_whole(constant.stream())));
                continue;
            }
            (_, Some(open)) if is_punct(token, "<") => function = Some(open + 1),
            (_, Some(open)) if is_punct(token, ">") && !follows("-") => {
                function = open.checked_sub(1)
            }
            (_, Some(0)) if is_punct(token, ",+") => function = None,
            (_, Some(_)) => {}
            (TokenTree::Ident(name), _) if name == "_" && follows("'") => {
                result.push(input(name.span()));
                continue;
            }
            (TokenTree::Ident(name), _) => {
                function =
                    ["fn", "Fn", "FnMut", "FnOnce"].iter().any(|word| name == word).then_some(0);
            }
            _ if is_punct(token, "&") && !tokens.get(index + 1).is_some_and(starts_lifetime) => {
                let mut tick = Punct::new('\'', Spacing::Joint);
                tick.set_span(token.span());
                result.extend([token.clone(), tick.into(), input(token.span())]);
                continue;
            }
            (TokenTree::Group(group), _) => {
                result.push(regrouped(group, with_input_lifetime(group.stream())));
                continue;
            }
            _ => {}
        }
        result.push(token.clone());
    }
    result.extend(with_all_fragments_whole(array_length.into_iter().collect()));
    result.into_iter().collect()
}

/// Without parentheses, `&$object` could become `&dyn A + B`.
fn with_bounds_enclosed(token: TokenTree) -> TokenTree {
    match fragment(&token) {
        Some(inner) if inner.first().is_some_and(|first| is_word(first, &["dyn"])) => {
            enclosed(Delimiter::Parenthesis, inner, token.span())
        }
        _ => token,
    }
}

fn starts_lifetime(token: &TokenTree) -> bool {
    match token {
        TokenTree::Group(group) if group.delimiter() == Delimiter::None => {
            group.stream().into_iter().next().is_some_and(|first| starts_lifetime(&first))
        }
        _ => is_punct(token, "'"),
    }
}
