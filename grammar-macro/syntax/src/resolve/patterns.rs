//! What the built-in lexer looks for.

use super::Resolver;
use crate::Diagnostic;
use crate::checked::{NamedPattern, Pattern, Scan};
use crate::rust::unraw;
use crate::tree::{Attributes, PatternDeclaration, Text};
use grammar_core::TokenId;
use std::collections::BTreeMap;

impl Resolver<'_> {
    /// Their names are apart from those of tokens, and only the lexer looks them up.
    pub(super) fn declare_named_patterns(&mut self, declarations: &[PatternDeclaration]) {
        if let Some(first) = declarations.first() {
            _ = self.require_own_lexer(first.name.span().into(), "`pattern`", "remove it");
        }
        let mut lines = BTreeMap::new();
        for PatternDeclaration { name: word, text } in declarations {
            let name = unraw(word);
            let location = text.as_ref().map_or(word.span(), |text| text.span).into();
            if let Some(line) = lines.get(&name) {
                let message =
                    format!("the pattern `{name}` is defined twice: first on line {line}");
                self.diagnostics
                    .push(Diagnostic::error(word.span(), message).help("join the two with `|`"));
                continue;
            }
            let text = text.as_ref().filter(|text| self.require_encoding(text).is_ok());
            let pattern = NamedPattern {
                name: name.clone(),
                source: text.map(|text| text.value.clone()),
                location,
            };
            lines.insert(name, pattern.location.line());
            self.checked.named_patterns.push(pattern);
        }
    }

    /// A pattern with no attribute, guard or action, and as yet in no mode.
    pub(super) fn plain_pattern(&self, token: Option<TokenId>, text: &Text) -> Pattern {
        Pattern {
            token,
            source: text.value.clone(),
            bytes: text.bytes.clone(),
            is_regex: text.raw,
            location: text.span.into(),
            modes: Vec::new(),
            inherited_by: Vec::new(),
            depth: 0,
            soft: false,
            is_tried: false,
            guard: None,
            scan: None,
            mode_change: None,
            joins: false,
            node: None,
            action: None,
            allow: self.checked.interface.options.allow.clone(),
        }
    }

    /// A pattern with these attributes.
    pub(super) fn pattern(
        &mut self,
        token: Option<TokenId>,
        text: &Text,
        attributes: &Attributes,
    ) -> Pattern {
        self.first_try = self.first_try.or(attributes.try_mark);
        if let (Some(_), Some(second)) = (&attributes.scan, &attributes.scan_at) {
            let error = Diagnostic::error(second.location, "a pattern has only one scan function");
            self.diagnostics
                .push(error.help("keep `#[scan_at]`, whose function sees all the input"));
        }
        let scan = attributes.scan_at.as_ref().or(attributes.scan.as_ref());
        Pattern {
            soft: attributes.soft.or(attributes.try_mark).is_some(),
            is_tried: attributes.try_mark.is_some(),
            scan: scan.map(|scan| Scan {
                function: scan.value.clone(),
                takes_at: attributes.scan_at.is_some(),
            }),
            mode_change: self.mode_change(attributes),
            node: attributes.node_name(),
            joins: attributes.joins.is_some(),
            allow: attributes.allow.clone().within(&self.checked.interface.options.allow),
            ..self.plain_pattern(token, text)
        }
    }

    /// Puts a pattern in its own modes, and in those that inherit from them.
    ///
    /// Ties go by the depth of a pattern's own modes. So where these differ in depth, it becomes one
    /// pattern for each depth.
    pub(super) fn add_pattern(&mut self, pattern: Pattern, modes: &[usize]) {
        let mut by_depth = BTreeMap::<usize, Vec<usize>>::new();
        for &mode in modes {
            by_depth.entry(self.ancestors(mode).count()).or_default().push(mode);
        }
        for (depth, own) in by_depth {
            let inherits = |&mode: &usize| {
                let nearest = self.ancestors(mode).find(|ancestor| modes.contains(ancestor));
                !modes.contains(&mode) && nearest.is_some_and(|nearest| own.contains(&nearest))
            };
            let inherited_by = (0..self.checked.modes.len()).filter(inherits).collect();
            self.checked.patterns.push(Pattern {
                modes: own,
                inherited_by,
                depth,
                ..pattern.clone()
            });
        }
    }
}
