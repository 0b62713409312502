//! Points the paths into the `grammar` crate at `grammar_runtime`, which has all of it but the macro.
//!
//! ```text
//! use grammar::grammar;             (goes)
//! use grammar::{Error, grammar};    use grammar_runtime::{Error, };
//! use {grammar::grammar, std::fmt}; use { std::fmt};
//! fn f(_: grammar::Error)           fn f(_: grammar_runtime::Error)
//! crate::grammar::Ast               (stays: it is the user's module)
//! ```

use std::ops::Range;

use proc_macro2::{Delimiter, Group, TokenTree};

use super::replacement::{Replacement, replaced};
use crate::load::rust::{self, attributes_start, is_punct, is_word, path_start};
use crate::terminal::diagnostic::Diagnostic;

const CRATE: &str = "grammar";
const RUNTIME: &str = "grammar_runtime";

pub(super) fn to_runtime(text: &str) -> Result<String, Diagnostic> {
    // The spans of such an error would not be those of the user's file.
    let tokens = rust::tokens(text).map_err(|error| Diagnostic { span: None, ..error })?;
    let mut rewriter = Rewriter { text, replacements: Vec::new() };
    let tokens: Vec<_> = tokens.into_iter().collect();
    let has_other_files = has_other_files(&tokens);
    let has_own_grammar = has_own_grammar(&tokens);
    let mut pending = vec![(tokens, has_own_grammar)];
    while let Some((tokens, is_shadowed)) = pending.pop() {
        for (index, token) in tokens.iter().enumerate() {
            match token {
                // All in `use a::{grammar::B}` is under `a`.
                TokenTree::Group(_) if follows_colons(&tokens[..index]) => {}
                TokenTree::Group(list) if follows_use(&tokens[..index]) && !is_shadowed => {
                    rewriter.paths_in(list);
                }
                TokenTree::Group(group) => {
                    let inner: Vec<_> = group.stream().into_iter().collect();
                    let is_module = index >= 2 && is_word(&tokens[index - 2], "mod");
                    let is_shadowed = is_shadowed && !is_module || self::has_own_grammar(&inner);
                    pending.push((inner, is_shadowed));
                }
                _ if is_word(token, CRATE) => rewriter.mention(&tokens, index, is_shadowed),
                _ => {}
            }
        }
    }
    let names_crate = rewriter.replacements.iter().any(|it| it.text.contains(" as "));
    rewriter.replacements.sort_by_key(|replacement| replacement.span.start);
    let mut text = replaced(text, rewriter.replacements);
    if has_other_files && !has_own_grammar && !names_crate {
        text += &format!(
            "\n// In a crate's root, this keeps `{CRATE}::Error` working in its other files.\n\
             #[allow(unused_extern_crates)]\nextern crate {RUNTIME} as {CRATE};\n"
        );
    }
    Ok(text)
}

struct Rewriter<'a> {
    text: &'a str,
    replacements: Vec<Replacement>,
}

impl Rewriter<'_> {
    /// `tokens[index]` is the word `grammar`. `is_shadowed` if the user has a module of that name.
    fn mention(&mut self, tokens: &[TokenTree], index: usize, is_shadowed: bool) {
        let before = &tokens[..index];
        let after = &tokens[index + 1..];
        let span = tokens[index].span().byte_range();
        let start = path_start(tokens, index);
        let is_root = start == index && !is_shadowed || start + 2 == index;
        let is_renamed = after.first().is_some_and(|next| is_word(next, "as"));
        if before.len() >= 2 && is_word(&before[index - 2], "extern") {
            let alias = if is_renamed { String::new() } else { format!(" as {CRATE}") };
            let first = attributes_start(tokens, index - 2);
            let start = tokens[first].span().byte_range().start;
            // The runtime has no macro, so `#[macro_use]` would be unused.
            let opening = self.text[start..span.start].replace("#[macro_use]", "");
            let opening = opening.trim_start();
            self.replace(start..span.end, format!("#[allow(unused)] {opening}{RUNTIME}{alias}"));
            return;
        }
        let is_import = start > 0 && is_word(&tokens[start - 1], "use");
        let [first, second, next, ..] = after else {
            return;
        };
        if is_root && is_import && is_renamed {
            return self.replace(span, RUNTIME.to_owned());
        } else if !(is_root && is_punct(first, ':') && is_punct(second, ':')) {
            return;
        }
        let imports_only_macro = is_import && self.remove_macro_at(next);
        match after.iter().find(|token| is_punct(token, ';')).filter(|_| imports_only_macro) {
            Some(end) => self.remove_statement(tokens, start - 1, end),
            None => self.replace(span, RUNTIME.to_owned()),
        }
    }

    /// The list of `use {grammar::Error, std::fmt};`, where each entry is a whole path.
    fn paths_in(&mut self, list: &Group) {
        let tokens: Vec<_> = list.stream().into_iter().collect();
        for entry in tokens.split_inclusive(|token| is_punct(token, ',')) {
            let path = if is_punct(&entry[0], ':') { entry.get(2..) } else { Some(entry) };
            let Some([root, _, _, next, ..]) = path else { continue };
            if !is_word(root, CRATE) {
                continue;
            }
            if self.remove_macro_at(next) {
                self.replace(bytes_of(entry), String::new());
            } else {
                self.replace(root.span().byte_range(), RUNTIME.to_owned());
            }
        }
    }

    /// `next` follows `grammar::` in a `use`. Tells whether it is the macro and nothing else.
    fn remove_macro_at(&mut self, next: &TokenTree) -> bool {
        match next {
            TokenTree::Group(list) => self.remove_macro_from(list),
            _ => is_word(next, CRATE),
        }
    }

    /// Takes the macro out of the list in a `use`, unless nothing else is there, which it tells.
    fn remove_macro_from(&mut self, list: &Group) -> bool {
        let tokens: Vec<_> = list.stream().into_iter().collect();
        let entries: Vec<_> = tokens.split_inclusive(|token| is_punct(token, ',')).collect();
        if entries.iter().all(|entry| is_word(&entry[0], CRATE)) {
            return true;
        }
        for entry in entries {
            if is_word(&entry[0], CRATE) {
                self.replace(bytes_of(entry), String::new());
            } else if is_word(&entry[0], "self") && entry.len() <= 2 {
                self.replace(entry[0].span().byte_range(), format!("self as {CRATE}"));
            }
        }
        false
    }

    /// Removes the statement whose `use` is `tokens[keyword]`, with its attributes and its line break.
    fn remove_statement(&mut self, tokens: &[TokenTree], keyword: usize, semicolon: &TokenTree) {
        let visibility = match &tokens[..keyword] {
            [.., word] if is_word(word, "pub") => 1,
            [.., word, TokenTree::Group(_)] if is_word(word, "pub") => 2,
            _ => 0,
        };
        let start =
            tokens[attributes_start(tokens, keyword - visibility)].span().byte_range().start;
        let rest = &self.text[semicolon.span().byte_range().end..];
        self.replace(start..self.text.len() - rest.trim_start().len(), String::new());
    }

    fn replace(&mut self, span: Range<usize>, text: String) {
        self.replacements.push(Replacement { span, text });
    }
}

/// From the first token to the last. There must be one.
fn bytes_of(tokens: &[TokenTree]) -> Range<usize> {
    tokens[0].span().byte_range().start..tokens[tokens.len() - 1].span().byte_range().end
}

fn follows_use(before: &[TokenTree]) -> bool {
    before.last().is_some_and(|last| is_word(last, "use"))
}

fn follows_colons(before: &[TokenTree]) -> bool {
    matches!(before, [.., first, second] if is_punct(first, ':') && is_punct(second, ':'))
}

/// Whether there is a `mod a;`.
fn has_other_files(tokens: &[TokenTree]) -> bool {
    tokens.windows(3).any(|it| is_word(&it[0], "mod") && is_punct(&it[2], ';'))
}

/// Whether these items declare or import a module called `grammar`, which hides the crate.
fn has_own_grammar(tokens: &[TokenTree]) -> bool {
    let ends_in_name = |path: &[TokenTree]| path.last().is_some_and(|last| is_word(last, CRATE));
    let imports_it = |rest: &[TokenTree]| {
        let path = rest.split(|token| is_punct(token, ';')).next().unwrap_or_default();
        let is_own = ["crate", "self", "super"].iter().any(|root| is_word(&rest[0], root));
        is_own
            && match path.last() {
                Some(TokenTree::Group(list)) if list.delimiter() == Delimiter::Brace => {
                    let list: Vec<_> = list.stream().into_iter().collect();
                    list.split(|token| is_punct(token, ',')).any(ends_in_name)
                }
                _ => ends_in_name(path),
            }
    };
    (1..tokens.len()).any(|index| {
        let keyword = &tokens[index - 1];
        let rest = &tokens[index..];
        is_word(keyword, "mod") && is_word(&rest[0], CRATE)
            || is_word(keyword, "use") && imports_it(rest)
    })
}
