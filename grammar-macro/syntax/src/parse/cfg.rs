//! `#[cfg]` and `#[cfg_attr]`. As in Rust, what is turned off must be well formed, and is then dropped.

use super::Parser;
use super::cursor::{Cursor, Parsed};
use super::raw_attribute::RawAttribute;
use crate::limits::{MAX_CFG_OPTIONS, MAX_NESTING};
use crate::rust::unraw;
use crate::tree::{Name, TestedOption, Tree};
use crate::{CfgOption, Diagnostic};
use proc_macro2::{Delimiter, Group};

const FORM: &str = r#"write it like `#[cfg(feature = "json")]`"#;

/// The attributes of one item, once its conditions are worked out.
pub(super) struct Configured {
    pub(super) is_on: bool,
    /// With no `cfg`, and with what each `cfg_attr` stands for.
    pub(super) attributes: Vec<RawAttribute>,
}

impl Parser<'_> {
    /// Reads an item with `read`, and keeps it only if its conditions hold.
    pub(super) fn conditionally(
        &mut self,
        attributes: Vec<RawAttribute>,
        read: impl FnOnce(&mut Self, &[RawAttribute]) -> Parsed<()>,
    ) -> Parsed<()> {
        let Configured { is_on, attributes } = self.configure(attributes);
        if is_on {
            return read(self, &attributes);
        }
        let kept = std::mem::take(&mut self.tree);
        let had_input_type = std::mem::take(&mut self.has_input_type);
        let outcome = read(self, &attributes);
        let dropped = std::mem::replace(&mut self.tree, kept);
        self.has_input_type = had_input_type;
        self.tree.incomplete |= dropped.incomplete;
        self.tree.turned_off.extend(declared_names(dropped));
        outcome
    }

    /// A condition that cannot be read is reported, and taken to hold.
    pub(super) fn configure(&mut self, written: Vec<RawAttribute>) -> Configured {
        let mut configured = Configured { is_on: true, attributes: Vec::new() };
        // Those that do not apply are read too, for the options that they test.
        let mut pending: Vec<_> = written.into_iter().rev().map(|raw| (raw, true)).collect();
        while let Some((raw, applies)) = pending.pop() {
            let outcome = if raw.is("cfg") {
                self.cfg(&raw).map(|holds| configured.is_on &= holds || !applies)
            } else if raw.is("cfg_attr") {
                self.cfg_attr(&raw).map(|Configured { is_on, attributes }| {
                    pending.extend(attributes.into_iter().rev().map(|raw| (raw, applies && is_on)));
                })
            } else {
                configured.attributes.extend(applies.then_some(raw));
                Ok(())
            };
            outcome.unwrap_or_else(|error| self.report(error));
        }
        configured
    }

    fn cfg(&mut self, raw: &RawAttribute) -> Parsed<bool> {
        let mut inside = arguments(raw, r#"#[cfg(feature = "json")]"#)?;
        let holds = self.predicate(&mut inside, 0)?;
        inside.eat(",");
        let several = "to test several things, use `all(a, b)` or `any(a, b)`";
        inside.expect_end("`)`").map_err(|error| error.help(several))?;
        Ok(holds)
    }

    /// The attributes in it, and whether they apply.
    fn cfg_attr(&mut self, raw: &RawAttribute) -> Parsed<Configured> {
        let mut inside = arguments(raw, r#"#[cfg_attr(feature = "json", allow(unused_rule))]"#)?;
        let holds = self.predicate(&mut inside, 0)?;
        inside.expect(",")?;
        let mut attributes = Vec::new();
        while !inside.is_empty() {
            let start = inside.mark();
            while !inside.is_empty() && !inside.at(",") {
                inside.next();
            }
            let mut brackets =
                Group::new(Delimiter::Bracket, inside.taken_since(start).iter().cloned().collect());
            brackets.set_span(raw.brackets.span());
            attributes.push(RawAttribute { pound: raw.pound.clone(), is_option: false, brackets });
            inside.eat(",");
        }
        Ok(Configured { is_on: holds, attributes })
    }

    /// Looks at every operand, so that all the options are noted whatever the configuration.
    fn predicate(&mut self, cursor: &mut Cursor, depth: usize) -> Parsed<bool> {
        let start = cursor.mark();
        let word = cursor.expect_ident("a condition").map_err(|error| error.help(FORM))?;
        if word == "true" || word == "false" {
            return Ok(word == "true");
        }
        let Some(group) = cursor.group(Delimiter::Parenthesis) else {
            let value = cursor
                .eat("=")
                .then(|| cursor.string().ok_or_else(|| cursor.expected("a string").help(FORM)));
            let option = CfgOption { name: unraw(&word), value: value.transpose()? };
            let holds = self.configuration.contains(&option);
            if !self.tested.iter().any(|known| known.option == option) {
                let tokens = cursor.taken_since(start).iter().cloned().collect();
                self.tested.push(TestedOption { option, tokens });
                if self.tested.len() == MAX_CFG_OPTIONS + 1 {
                    let message =
                        format!("the grammar tests more than {MAX_CFG_OPTIONS} different options");
                    return Err(Diagnostic::error(word.span(), message)
                        .help("combine some in a build script"));
                }
            }
            return Ok(holds);
        };
        if depth == MAX_NESTING {
            let message = format!("conditions nest more than {MAX_NESTING} deep");
            return Err(Diagnostic::error(word.span(), message));
        }
        if !["all", "any", "not"].iter().any(|operator| word == operator) {
            let error = Diagnostic::error(word.span(), format!("unknown condition `{word}(…)`"));
            return Err(error.help(format!("the operators are `all`, `any` and `not`; an option with a value is written `{word} = \"…\"`")));
        }
        let mut inside = Cursor::inside(&group);
        let mut operands = Vec::new();
        while !inside.is_empty() {
            operands.push(self.predicate(&mut inside, depth + 1)?);
            if !inside.eat(",") {
                inside.expect_end("`,`")?;
            }
        }
        match (word.to_string().as_str(), &operands[..]) {
            ("all", _) => Ok(!operands.contains(&false)),
            ("any", _) => Ok(operands.contains(&true)),
            (_, [operand]) => Ok(!operand),
            _ => Err(Diagnostic::error(word.span(), "`not` takes one condition")
                .help("for several, write `not(any(a, b))`")),
        }
    }
}

/// What is in the parentheses of `#[name(…)]`.
fn arguments(raw: &RawAttribute, example: &str) -> Parsed<Cursor> {
    let mut cursor = Cursor::inside(&raw.brackets);
    cursor.next();
    let inside = cursor.arguments(example)?;
    cursor.expect_end("`]`")?;
    Ok(inside)
}

/// The rules, tokens, modes and levels of precedence that a tree declares.
fn declared_names(tree: Tree) -> impl Iterator<Item = Name> {
    let rules = tree.rules.into_iter().map(|rule| rule.name);
    let modes = tree.modes.into_iter().map(|mode| mode.name);
    let layout = tree.layouts.into_iter().flat_map(|line| line.names);
    let tokens = tree.tokens.into_iter().filter_map(|token| token.name);
    let levels = tree.precedence.into_iter().flat_map(|line| line.names);
    rules
        .chain(modes)
        .chain(layout)
        .map(Name::Ident)
        .chain(tokens)
        .chain(levels)
        .chain(tree.turned_off)
}
