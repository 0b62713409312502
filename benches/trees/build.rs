//! Takes the types and the actions out of the examples' grammars, so that `parse_` builds nothing.

use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use std::{env, fs, path::Path};

fn main() {
    for language in ["lua", "python"] {
        let path = format!("../../examples/{language}/syntax.rs");
        println!("cargo::rerun-if-changed={path}");
        let source = fs::read_to_string(&path).unwrap();
        // A simple statement is inlined, and would have no node to compare.
        let source = source.replace("\n    simple:", "\n    #[node(simple)] simple:");
        let file: Vec<_> = source.parse::<TokenStream>().unwrap().into_iter().collect();
        let call = file.windows(3).find(|call| is(&call[0], "grammar") && is(&call[1], "!"));
        let body = inside(&call.unwrap()[2]);
        // The options, the header and `type Error` end with the second `;`.
        let items = body.splitn(3, |token| is(token, ";")).last().unwrap();
        let grammar =
            format!("grammar::grammar! {{ #![tree(Kind)] pub struct Parser; {} }}", bare(items));
        fs::write(Path::new(&env::var("OUT_DIR").unwrap()).join(format!("{language}.rs")), grammar)
            .unwrap();
    }
}

fn bare(mut rest: &[TokenTree]) -> TokenStream {
    let mut kept = Vec::new();
    let mut keyword = String::new();
    while let [first, after @ ..] = rest {
        if is(first, "token") || is(first, "mode") {
            keyword = first.to_string();
        }
        rest = match after {
            [attribute, after @ ..]
                if is(first, "#") && attribute.to_string().starts_with("[missing") =>
            {
                after
            }
            [arrow, ..] if is(first, "=") && is(arrow, ">") => from(after, |token| is(token, ";")),
            _ if is(first, ":") && keyword != "mode" => {
                from(after, |token| is(token, "=") || is_block(token))
            }
            _ if is_block(first) => {
                let body = if keyword == "mode" {
                    bare(&inside(first))
                } else {
                    bare_rule(&inside(first))
                };
                kept.push(Group::new(Delimiter::Brace, body).into());
                keyword.clear();
                after
            }
            _ => {
                kept.push(first.clone());
                after
            }
        };
    }
    kept.into_iter().collect()
}

fn bare_rule(mut rest: &[TokenTree]) -> TokenStream {
    let mut kept = Vec::new();
    loop {
        rest = match rest {
            [] => return kept.into_iter().collect(),
            [equals, arrow, action @ ..] if is(equals, "=") && is(arrow, ">") => {
                let body = if is(&action[0], "|") {
                    from(&action[1..], |token| is(token, "|"))
                } else {
                    action
                };
                from(body, |token| is(token, ","))
            }
            [_, colon, at, _, after @ ..] if is(colon, ":") && is(at, "@") => after,
            [at, _, after @ ..] if is(at, "@") => after,
            [first, after @ ..] if is(first, "mut") => after,
            [first, after @ ..] => {
                kept.push(first.clone());
                after
            }
        };
    }
}

/// The tokens from the first that is `wanted` on.
fn from(tokens: &[TokenTree], wanted: impl Fn(&TokenTree) -> bool) -> &[TokenTree] {
    &tokens[tokens.iter().position(wanted).unwrap_or(tokens.len())..]
}

fn is(token: &TokenTree, text: &str) -> bool {
    !matches!(token, TokenTree::Group(_)) && token.to_string() == text
}

fn is_block(token: &TokenTree) -> bool {
    matches!(token, TokenTree::Group(group) if group.delimiter() == Delimiter::Brace)
}

fn inside(token: &TokenTree) -> Vec<TokenTree> {
    let TokenTree::Group(group) = token else { panic!("`{token}` is no group") };
    group.stream().into_iter().collect()
}
