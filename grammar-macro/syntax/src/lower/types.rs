//! The Rust types of values. Types that are written alike are one, and share a stack at run time.

use crate::rust::{self, Code, flattened, is_punct, regrouped};
use crate::tree::Interface;
use grammar_core::IdVec;
use proc_macro2::{Delimiter, Group, Ident, TokenStream, TokenTree};
use quote::quote;
use std::collections::BTreeMap;

grammar_core::ids! {
    /// A type of value.
    TypeId;
}

/// A Rust type.
pub struct Type {
    /// For the expansion, where `__grammar` names the runtime.
    pub tokens: TokenStream,
    /// For messages.
    pub text: String,
    /// The number of tokens.
    pub(super) size: usize,
}

/// Every type that a value has.
#[derive(Default)]
pub struct Types {
    /// By id.
    pub all: IdVec<TypeId, Type>,
    by_tokens: BTreeMap<String, TypeId>,
}

impl Types {
    fn intern(&mut self, tokens: TokenStream, text: String) -> TypeId {
        *self.by_tokens.entry(rust::text(&tokens)).or_insert_with(|| {
            self.all.push(Type { size: flattened(&tokens).count(), tokens, text })
        })
    }

    pub(super) fn written(&mut self, code: &Code) -> TypeId {
        self.intern(code.tokens.clone(), rust::text(&code.tokens))
    }

    /// A template's type, with its parameters replaced.
    pub(super) fn applied(&mut self, code: &Code, arguments: &[Argument]) -> TypeId {
        let tokens = self.substituted(code.tokens.clone(), arguments);
        let text = rust::text(&tokens);
        let text = INTERNAL_PATHS.iter().fold(text, |text, path| text.replace(path, ""));
        self.intern(tokens, text)
    }

    /// The tokens with its argument's type for each parameter. A name after `::`, `'` or `.` is
    /// none.
    pub(super) fn substituted(&self, tokens: TokenStream, arguments: &[Argument]) -> TokenStream {
        let mut result = Vec::new();
        let mut before = [' '; 2];
        let tokens: Vec<TokenTree> = tokens.into_iter().collect();
        for (index, token) in tokens.iter().cloned().enumerate() {
            let letter = if let TokenTree::Punct(punct) = &token { punct.as_char() } else { ' ' };
            let is_free = before != [':', ':']
                && !matches!(before[1], '\'' | '.')
                && !names_something_else(&tokens[index + 1..]);
            before = [before[1], letter];
            result.push(match &token {
                TokenTree::Group(group) => {
                    regrouped(group, self.substituted(group.stream(), arguments))
                }
                TokenTree::Ident(name) if is_free => {
                    match arguments.iter().find(|argument| argument.0 == name) {
                        Some(&(_, Some(id))) => {
                            Group::new(Delimiter::None, self.all[id].tokens.clone()).into()
                        }
                        Some((_, None)) => {
                            Group::new(Delimiter::Parenthesis, TokenStream::new()).into()
                        }
                        None => token,
                    }
                }
                _ => token,
            });
        }
        result.into_iter().collect()
    }

    /// The type of a token's text. Under `type Token` that is a literal as declared.
    pub(super) fn text(&mut self, interface: &Interface) -> TypeId {
        let lifetime =
            if interface.token_type.is_some() { quote!('static) } else { quote!('input) };
        let input = interface.input_type();
        self.intern(quote!(&#lifetime #input), format!("&{}", interface.input_type_name()))
    }

    pub(super) fn span(&mut self) -> TypeId {
        self.intern(quote!(::core::ops::Range<::core::primitive::usize>), "Range<usize>".to_owned())
    }

    /// The type of `x?`, given that of `x`.
    pub(super) fn optional(&mut self, item: Option<TypeId>) -> TypeId {
        match item.map(|item| &self.all[item]) {
            Some(Type { tokens, text, .. }) => {
                self.intern(quote!(::core::option::Option<#tokens>), format!("Option<{text}>"))
            }
            None => self.intern(quote!(::core::primitive::bool), "bool".to_owned()),
        }
    }

    /// The type of `x*`, given that of `x`.
    pub(super) fn list(&mut self, item: Option<TypeId>) -> TypeId {
        match item.map(|item| &self.all[item]) {
            Some(Type { tokens, text, .. }) => {
                self.intern(quote!(__grammar::Vec<#tokens>), format!("Vec<{text}>"))
            }
            None => self.intern(quote!(::core::primitive::usize), "usize".to_owned()),
        }
    }

    /// The type of a group with these values.
    pub(super) fn gathered(&mut self, values: &[TypeId]) -> Option<TypeId> {
        if values.len() < 2 {
            return values.first().copied();
        }
        let tokens = values.iter().map(|&id| &self.all[id].tokens);
        let texts: Vec<&str> = values.iter().map(|&id| self.all[id].text.as_str()).collect();
        Some(self.intern(quote!((#(#tokens),*)), format!("({})", texts.join(", "))))
    }
}

/// Whether the name just before these tokens is not a type of its own, as in `Iterator<Item = u8>`,
/// `Iterator<Item: Copy>`, `Item<u8>` and `Item![]`.
fn names_something_else(rest: &[TokenTree]) -> bool {
    match rest {
        [first, second, ..] if is_punct(first, ":") && is_punct(second, ":") => false,
        [first, ..] => is_punct(first, "=:<!"),
        [] => false,
    }
}

/// A template's parameter, and the type of the symbol given for it.
pub(super) type Argument<'a> = (&'a Ident, Option<TypeId>);

const INTERNAL_PATHS: [&str; 4] =
    ["::core::primitive::", "::core::option::", "::core::ops::", "__grammar::"];
