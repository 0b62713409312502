//! `#[…]` and `#![…]` before they are looked into, and the arguments that both may have.

use super::cursor::{Cursor, Parsed};
use crate::diagnostic::spelling;
use crate::rust::Allow;
use crate::{Diagnostic, Lint, Location};
use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};

/// `#[…]` or `#![…]`, not yet looked into.
pub(super) struct RawAttribute {
    pub(super) pound: TokenTree,
    pub(super) is_option: bool,
    pub(super) brackets: Group,
}

impl RawAttribute {
    pub(super) fn location(&self) -> Location {
        Location { first: self.pound.span(), last: self.brackets.span() }
    }

    pub(super) fn is(&self, name: &str) -> bool {
        !self.is_option && Cursor::inside(&self.brackets).at_word(name)
    }

    pub(super) fn tokens(&self) -> [TokenTree; 2] {
        [self.pound.clone(), self.brackets.clone().into()]
    }
}

impl Cursor {
    pub(super) fn raw_attribute(&mut self) -> Parsed<Option<RawAttribute>> {
        let Some(pound) = self.at("#").then(|| self.next()).flatten() else { return Ok(None) };
        let is_option = self.eat("!");
        let brackets = self.group(Delimiter::Bracket).ok_or_else(|| self.expected("`[`"))?;
        Ok(Some(RawAttribute { pound, is_option, brackets }))
    }

    pub(super) fn raw_attributes(&mut self) -> Parsed<Vec<RawAttribute>> {
        std::iter::from_fn(|| self.raw_attribute().transpose()).collect()
    }

    /// The inside of the parentheses that follow an attribute's name, as in `example`.
    pub(super) fn arguments(&mut self, example: &str) -> Parsed<Self> {
        let group = self.group(Delimiter::Parenthesis);
        let missing = || self.expected("`(`").help(format!("write it like `{example}`"));
        Ok(Self::inside(&group.ok_or_else(missing)?))
    }

    /// The arguments of `allow`.
    pub(super) fn allow(&mut self, allow: &mut Allow) -> Parsed<()> {
        let mut list = self.arguments("allow(unused_rule)")?;
        while !list.is_empty() {
            let first = list.expect_ident("a lint's name")?;
            let name = first.to_string();
            let mut path = TokenStream::from(TokenTree::from(first.clone()));
            while list.at("::") {
                path.extend([list.next(), list.next()].into_iter().flatten());
                path.extend([TokenTree::from(list.expect_ident("a lint's name")?)]);
            }
            if name == "reason" && list.eat("=") {
                list.string().ok_or_else(|| list.expected("a string"))?;
            } else if let Some(lint) = Lint::ALL.into_iter().find(|lint| lint.name() == name) {
                allow.lints.push(lint);
            } else if let Some(lint) = misspelt_lint(&name) {
                let error = Diagnostic::error(first.span(), format!("unknown lint `{name}`"));
                return Err(error.help(format!("did you mean `{lint}`?")));
            } else {
                allow.others.push(path);
            }
            if !list.eat(",") {
                list.expect_end("`,`")?;
            }
        }
        Ok(())
    }
}

/// Only a near miss counts, since rustc has many lints that start with `unused_`.
fn misspelt_lint(name: &str) -> Option<&'static str> {
    let (head, tail) = name.split_once('_')?;
    Lint::ALL.into_iter().map(Lint::name).find(|lint| {
        lint.split_once('_').is_some_and(|(first, second)| {
            spelling::nearest(head, &[first]).is_some()
                && spelling::nearest(tail, &[second]).is_some()
        })
    })
}
