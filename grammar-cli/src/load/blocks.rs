//! Finds the `grammar!` blocks of a Rust file.

use proc_macro2::{Group, TokenStream, TokenTree};

use crate::terminal::diagnostic::Diagnostic;

/// A call of any macro.
struct Call {
    name: proc_macro2::Ident,
    body: Group,
    /// Whether it is inside a `macro_rules!`.
    in_macro: bool,
}

/// Each block's delimited body, in written order, and a warning for each that cannot be read.
pub(super) fn find(text: &str) -> Result<(Vec<Group>, Vec<Diagnostic>), Diagnostic> {
    let tokens = without_shebang(text).parse::<TokenStream>().map_err(|error| {
        let start = error.span().byte_range().start;
        let next = text.get(start..).and_then(|rest| rest.chars().next());
        let cause = match next {
            Some('(' | '[' | '{') => "this bracket is never closed",
            Some(')' | ']' | '}') => "this bracket closes nothing, or one of another kind",
            _ => "no Rust token starts here, or it never ends",
        };
        let span = start..start + next.map_or(0, char::len_utf8);
        Diagnostic::error(format!("the file is not valid Rust: {cause}")).at(span)
    })?;

    // `use grammar::grammar as other;` adds a name.
    let mut names = vec!["grammar".to_owned()];
    let mut calls = Vec::new();
    let mut pending = vec![(tokens, false)];
    while let Some((tokens, in_macro)) = pending.pop() {
        let tokens: Vec<_> = tokens.into_iter().collect();
        for (index, token) in tokens.iter().enumerate() {
            use TokenTree::{Group, Ident, Punct};
            match (&tokens[..index], token) {
                ([.., Ident(old), Ident(word)], Ident(new)) if old == "grammar" && word == "as" => {
                    names.push(new.to_string());
                }
                ([.., Ident(word), Punct(_), Ident(_)], Group(body)) if word == "macro_rules" => {
                    pending.push((body.stream(), true));
                }
                (before, Group(body)) => {
                    if let [.., Ident(name), Punct(bang)] = before
                        && bang.as_char() == '!'
                    {
                        calls.push(Call { name: name.clone(), body: body.clone(), in_macro });
                    }
                    pending.push((body.stream(), in_macro));
                }
                _ => {}
            }
        }
    }
    calls.retain(|call| names.iter().any(|name| call.name == name));
    calls.sort_by_key(|call| call.name.span().start());

    let mut blocks = Vec::new();
    let mut warnings = Vec::new();
    for Call { name, body, in_macro } in calls {
        if in_macro && has_metavariable(&body) {
            let message = "this block is left out: it uses the parameters of the macro around it";
            warnings.push(Diagnostic::warning(message).at(name.span().byte_range()));
        } else {
            blocks.push(body);
        }
    }
    Ok((blocks, warnings))
}

/// Blanks a first line such as `#!/usr/bin/env cargo`, and keeps every offset.
fn without_shebang(text: &str) -> String {
    let is_shebang =
        text.strip_prefix("#!").is_some_and(|rest| !rest.trim_start().starts_with('['));
    let length = if is_shebang { text.find('\n').unwrap_or(text.len()) } else { 0 };
    " ".repeat(length) + &text[length..]
}

fn has_metavariable(body: &Group) -> bool {
    let mut pending = vec![body.stream()];
    while let Some(tokens) = pending.pop() {
        for token in tokens {
            match token {
                TokenTree::Punct(punct) if punct.as_char() == '$' => return true,
                TokenTree::Group(group) => pending.push(group.stream()),
                _ => {}
            }
        }
    }
    false
}
