//! Reads a Rust file as tokens, and finds its `grammar!` blocks.

use std::ops::Range;

use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};

use crate::terminal::diagnostic::Diagnostic;

/// How deep brackets may nest in a block whose Rust is read or rewritten, which takes recursion.
const MAX_NESTING: usize = 256;

/// A call of any macro.
pub(crate) struct Call {
    pub(crate) name: proc_macro2::Ident,
    pub(crate) body: Group,
    pub(crate) attributes: TokenStream,
    /// From its first attribute to its closing bracket, or the `;` after that.
    pub(crate) span: Range<usize>,
    /// Whether it is inside a `macro_rules!`.
    in_macro: bool,
}

impl Call {
    /// `tokens[name]` is followed by `!` and `body`.
    fn new(tokens: &[TokenTree], name: usize, body: &Group, in_macro: bool) -> Option<Self> {
        let TokenTree::Ident(ident) = &tokens[name] else { return None };
        let path = path_start(tokens, name);
        let first = attributes_start(tokens, path);
        let semicolon = tokens.get(name + 3).filter(|next| is_punct(next, ';'));
        let end = semicolon.map_or(body.span(), TokenTree::span).byte_range().end;
        Some(Self {
            name: ident.clone(),
            body: body.clone(),
            attributes: tokens[first..path].iter().cloned().collect(),
            span: tokens[first].span().byte_range().start..end,
            in_macro,
        })
    }

    /// Whether it uses the parameters of a `macro_rules!` around it.
    pub(crate) fn uses_parameters(&self) -> bool {
        self.in_macro && has_metavariable(&self.body)
    }
}

/// Each block's delimited body, in written order, and a warning for each that cannot be read.
pub(super) fn find(text: &str) -> Result<(Vec<Group>, Vec<Diagnostic>), Diagnostic> {
    let (unread, read): (Vec<_>, Vec<_>) =
        calls(text)?.into_iter().partition(Call::uses_parameters);
    let message = "this block is left out: it uses the parameters of the macro around it";
    let warning = |call: Call| Diagnostic::warning(message).at(call.name.span().byte_range());
    Ok((
        read.into_iter().map(|call| call.body).collect(),
        unread.into_iter().map(warning).collect(),
    ))
}

pub(crate) fn tokens(text: &str) -> Result<TokenStream, Diagnostic> {
    // Blanks keep every offset and line.
    let (shebang, rest) = text.split_at(shebang_length(text));
    let blanks = shebang.bytes().map(|byte| if byte == b'\n' { '\n' } else { ' ' });
    (blanks.collect::<String>() + rest).parse::<TokenStream>().map_err(|error| {
        let start = error.span().byte_range().start;
        let next = text.get(start..).and_then(|rest| rest.chars().next());
        let cause = match next {
            Some('(' | '[' | '{') => "this bracket is never closed",
            Some(')' | ']' | '}') => "this bracket closes nothing, or one of another kind",
            _ => "no Rust token starts here, or it never ends",
        };
        let span = start..start + next.map_or(0, char::len_utf8);
        Diagnostic::error(format!("the file is not valid Rust: {cause}")).at(span)
    })
}

/// The calls of `grammar!`, in written order.
pub(crate) fn calls(text: &str) -> Result<Vec<Call>, Diagnostic> {
    // `use grammar::grammar as other;` adds a name.
    let mut names = vec!["grammar".to_owned()];
    let mut calls = Vec::new();
    let mut pending = vec![(tokens(text)?, false)];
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
                    if let [.., Ident(_), Punct(bang)] = before
                        && bang.as_char() == '!'
                    {
                        calls.extend(Call::new(&tokens, index - 2, body, in_macro));
                    }
                    pending.push((body.stream(), in_macro));
                }
                _ => {}
            }
        }
    }
    calls.retain(|call| names.iter().any(|name| call.name == name));
    calls.sort_by_key(|call| call.name.span().start());
    Ok(calls)
}

/// Of a first line such as `#!/usr/bin/env cargo`, with its line break.
pub(crate) fn shebang_length(text: &str) -> usize {
    let is_shebang =
        text.strip_prefix("#!").is_some_and(|rest| !rest.trim_start().starts_with('['));
    if is_shebang { text.find('\n').map_or(text.len(), |end| end + 1) } else { 0 }
}

pub(crate) fn is_word(token: &TokenTree, word: &str) -> bool {
    matches!(token, TokenTree::Ident(ident) if ident == word)
}

pub(crate) fn is_punct(token: &TokenTree, c: char) -> bool {
    matches!(token, TokenTree::Punct(punct) if punct.as_char() == c)
}

/// Where the path starts that has a segment at `index`.
pub(crate) fn path_start(tokens: &[TokenTree], mut index: usize) -> usize {
    // Those that can come right before a path that starts with `::`.
    const KEYWORDS: [&str; 15] = [
        "as", "break", "const", "dyn", "else", "for", "if", "impl", "in", "let", "match", "mut",
        "return", "use", "where",
    ];
    while let [before @ .., TokenTree::Punct(first), second] = &tokens[..index]
        && (first.as_char(), first.spacing()) == (':', proc_macro2::Spacing::Joint)
        && is_punct(second, ':')
    {
        match before {
            [.., quote, _] if is_punct(quote, '\'') => return index - 2,
            [.., word @ TokenTree::Ident(_)] if !KEYWORDS.iter().any(|it| is_word(word, it)) => {
                index -= 3;
            }
            _ => return index - 2,
        }
    }
    index
}

/// Where the attributes start of the item at `index`.
pub(crate) fn attributes_start(tokens: &[TokenTree], mut index: usize) -> usize {
    while let [.., hash, TokenTree::Group(group)] = &tokens[..index]
        && is_punct(hash, '#')
        && group.delimiter() == Delimiter::Bracket
    {
        index -= 2;
    }
    index
}

/// An error at a bracket that is more than [`MAX_NESTING`] deep in the block.
pub(crate) fn check_nesting(body: &Group) -> Result<(), Diagnostic> {
    let mut pending = vec![(body.stream(), 1)];
    while let Some((tokens, depth)) = pending.pop() {
        for token in tokens {
            let TokenTree::Group(group) = token else { continue };
            if depth > MAX_NESTING {
                let message = format!("brackets nest more than {MAX_NESTING} deep here");
                return Err(Diagnostic::error(message).at(group.span_open().byte_range()));
            }
            pending.push((group.stream(), depth + 1));
        }
    }
    Ok(())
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
