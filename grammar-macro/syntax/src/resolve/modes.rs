//! The lexer's modes, and the attributes that name them.

use super::{Resolved, Resolver};
use crate::Diagnostic;
use crate::limits::MAX_NESTING;
use crate::rust::unraw;
use crate::tree::{Attributes, ModeDeclaration, Rule, TokenDeclaration};
use grammar_core::pack::ModeChange;
use proc_macro2::Ident;

/// The index of the mode `main`.
pub(super) const MAIN: usize = 0;

impl Resolver<'_> {
    pub(super) fn declare_modes(&mut self, declarations: &[ModeDeclaration]) {
        for name in declarations.iter().map(|mode| unraw(&mode.name)) {
            if !self.checked.modes.contains(&name) {
                self.checked.modes.push(name);
                self.parents.push(None);
            }
        }
        if let Some(first) = declarations.first() {
            _ = self.require_own_lexer(
                first.name.span().into(),
                "a mode",
                "declare its tokens outside it",
            );
        }
        for ModeDeclaration { name, parent } in declarations {
            if let Some(parent) = parent {
                _ = self.inherit(name, parent);
            }
        }
    }

    fn inherit(&mut self, heir: &Ident, word: &Ident) -> Resolved<()> {
        let mode = self.mode(heir)?;
        let parent = self.mode(word)?;
        let names = &self.checked.modes;
        let error = |message: String| Diagnostic::error(word.span(), message);
        if let Some(earlier) = self.parents[mode].filter(|&earlier| earlier != parent) {
            let message = format!("`{heir}` already inherits from `{}`", names[earlier]);
            let help =
                "a mode has one parent; to share tokens among several, write `mode a, b { … }`";
            return self.fail(error(message).help(help));
        }
        if parent == mode || self.ancestors(parent).any(|ancestor| ancestor == mode) {
            let message = format!("`{heir}` would inherit from itself");
            return self.fail(
                error(message).help("put what the modes share in one that inherits from neither"),
            );
        }
        self.parents[mode] = Some(parent);
        if (0..names.len()).any(|mode| self.ancestors(mode).nth(MAX_NESTING).is_some()) {
            self.parents[mode] = None;
            let message = format!("modes inherit more than {MAX_NESTING} deep");
            return self.fail(error(message).help("share tokens with `mode a, b { … }` instead"));
        }
        Ok(())
    }

    /// The modes that a mode inherits from, nearest first.
    pub(super) fn ancestors(&self, mode: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(self.parents[mode], |&mode| self.parents[mode])
    }

    fn mode(&mut self, word: &Ident) -> Resolved<usize> {
        let name = unraw(word);
        if let Some(mode) = self.checked.modes.iter().position(|known| *known == name) {
            return Ok(mode);
        }
        self.fail_once(name.clone(), |resolver| {
            let modes = resolver.checked.modes.iter().map(String::as_str);
            let error = Diagnostic::error(word.span(), format!("unknown mode `{name}`"));
            error.suggest(&name, modes, format!("declare it with `mode {name} {{ … }}`"))
        })
    }

    /// The modes that a token or a skip is declared in, in ascending order.
    pub(super) fn modes_of(&mut self, declaration: &TokenDeclaration) -> Vec<usize> {
        let mut modes: Vec<usize> =
            declaration.modes.iter().filter_map(|mode| self.mode(mode).ok()).collect();
        modes.sort();
        modes.dedup();
        if modes.is_empty() {
            modes.push(MAIN);
        }
        modes
    }

    pub(super) fn mode_change(&mut self, attributes: &Attributes) -> Option<ModeChange> {
        let Attributes { push, pop, switch, .. } = attributes;
        let clash = match (push, pop, switch) {
            (Some(_), Some(pop), _) => Some((*pop, "push and pop")),
            (Some(_), _, Some(switch)) => Some((switch.location, "push and switch")),
            (_, Some(_), Some(switch)) => Some((switch.location, "pop and switch")),
            _ => None,
        };
        if let Some((location, both)) = clash {
            let error = Diagnostic::error(location, format!("a token cannot both {both} a mode"));
            self.diagnostics
                .push(error.help("to replace the current mode, use `#[switch(mode)]` alone"));
        }
        match (push, switch) {
            (Some(push), _) => self.mode(&push.value).ok().map(ModeChange::Push),
            (_, Some(switch)) => self.mode(&switch.value).ok().map(ModeChange::Switch),
            _ => pop.map(|_| ModeChange::Pop),
        }
    }

    /// The mode that a rule starts in, if it is an entry.
    pub(super) fn start_mode(&mut self, rule: &Rule) -> usize {
        let Some(attribute) = &rule.attributes.mode else { return MAIN };
        if self
            .require_own_lexer(attribute.location, "`#[mode]`", "start your lexer in that mode")
            .is_err()
        {
            return MAIN;
        }
        if !rule.is_entry {
            let message = "`#[mode]` says where parsing starts, so it goes only on an entry point";
            let help =
                "only tokens change the mode: put `#[push(mode)]` on the one before this rule";
            self.diagnostics.push(Diagnostic::error(attribute.location, message).help(help));
        }
        self.mode(&attribute.value).unwrap_or(MAIN)
    }
}
