//! Attributes of declarations, rules and alternatives.

use super::cursor::{Cursor, Parsed};
use super::options;
use super::raw_attribute::RawAttribute;
use crate::diagnostic::{in_series, listed};
use crate::tree::{Attribute, Attributes};
use crate::{Diagnostic, Diagnostics, Location};

/// What an attribute is on.
#[derive(Clone, Copy)]
pub(super) struct Target {
    noun: &'static str,
    accepts: &'static [&'static str],
}

impl Target {
    pub(super) const TOKEN: Self = Self {
        noun: "a token",
        accepts: &[
            "name",
            "soft",
            "try",
            "scan",
            "scan_at",
            "push",
            "pop",
            "switch",
            "missing",
            "error",
            "node",
            "continued",
            "allow",
        ],
    };
    pub(super) const SKIP: Self = Self {
        noun: "a `skip`",
        accepts: &["scan", "scan_at", "push", "pop", "switch", "joins", "node", "allow"],
    };
    pub(super) const RULE: Self = Self {
        noun: "a rule",
        accepts: &["inline", "try", "mode", "name", "missing", "node", "continued", "allow"],
    };
    pub(super) const ALTERNATIVE: Self = Self {
        noun: "an alternative",
        accepts: &["prec", "shift", "try", "error", "node", "allow"],
    };
    pub(super) const OTHER: Self = Self { noun: "this line", accepts: &["allow"] };
}

/// Reads the attributes of one item. A wrong one is reported and left out.
pub(super) fn attributes(
    written: &[RawAttribute],
    target: Target,
    diagnostics: &mut Diagnostics,
) -> Attributes {
    let mut attributes = Attributes::default();
    for raw in written {
        diagnostics.keep(add(&mut attributes, raw, target));
    }
    attributes
}

fn add(attributes: &mut Attributes, raw: &RawAttribute, target: Target) -> Parsed<()> {
    let location = raw.location();
    let cursor = &mut Cursor::inside(&raw.brackets);
    if raw.is_option {
        let error = Diagnostic::error(location, "an option must come before the header");
        return Err(error.help("for an attribute of what follows, leave out the `!`"));
    }
    let word = cursor.expect_ident("an attribute's name")?;
    let name = word.to_string();
    if name == "doc" {
        attributes.docs.extend(raw.tokens());
        return Ok(());
    }
    if !target.accepts.contains(&name.as_str()) {
        return Err(unknown(&name, word.span().into(), target));
    }
    let is_repeated = match name.as_str() {
        "allow" => cursor.allow(&mut attributes.allow).map(|()| false)?,
        "soft" => attributes.soft.replace(location).is_some(),
        "pop" => attributes.pop.replace(location).is_some(),
        "inline" => attributes.inline.replace(location).is_some(),
        "continued" => attributes.continued.replace(location).is_some(),
        "try" => attributes.try_mark.replace(location).is_some(),
        "joins" => attributes.joins.replace(location).is_some(),
        "name" => {
            let text = cursor.eat("=").then(|| cursor.string()).flatten();
            let wrong = || Diagnostic::error(location, "write it like `#[name = \"a number\"]`");
            let value = text.ok_or_else(wrong)?;
            attributes.name.replace(Attribute { value, location }).is_some()
        }
        "error" => {
            let mut inside = cursor.arguments("#[error(\"use `==` to compare\")]")?;
            let value = inside.string().ok_or_else(|| inside.expected("a message in a string"))?;
            inside.expect_end("`)`")?;
            if value.trim().is_empty() {
                let error = Diagnostic::error(location, "this message is empty");
                return Err(error.help("say what is wrong with the text that this matches"));
            }
            attributes.error.replace(Attribute { value, location }).is_some()
        }
        "scan" | "scan_at" => {
            let mut inside = cursor.arguments(&format!("#[{name}(long_comment)]"))?;
            let value = inside.rust_path()?;
            inside.expect_end("`)`")?;
            let slot = if name == "scan" { &mut attributes.scan } else { &mut attributes.scan_at };
            slot.replace(Attribute { value, location }).is_some()
        }
        "missing" => {
            let value = match cursor.is_empty() {
                true => None,
                false => Some(cursor.arguments("#[missing(0)]")?.remaining("an expression")?),
            };
            attributes.missing.replace(Attribute { value, location }).is_some()
        }
        "push" | "switch" | "mode" => {
            let mut inside = cursor.arguments(&format!("#[{name}(text)]"))?;
            let value = inside.expect_ident("a mode's name")?;
            inside.expect_end("`)`")?;
            let slot = match name.as_str() {
                "push" => &mut attributes.push,
                "switch" => &mut attributes.switch,
                _ => &mut attributes.mode,
            };
            slot.replace(Attribute { value, location }).is_some()
        }
        "node" => {
            let mut inside = cursor.arguments("#[node(Call)]")?;
            let value = inside.expect_ident("a name for this kind of node")?;
            inside.expect_end("`)`")?;
            attributes.node.replace(Attribute { value, location }).is_some()
        }
        "prec" => {
            let mut inside = cursor.arguments("#[prec(NEG)]")?;
            let value = inside.name()?;
            inside.expect_end("`)`")?;
            let location = cursor.since(word.span());
            attributes.prec.replace(Attribute { value, location }).is_some()
        }
        // Only `shift` is left of what any target accepts.
        _ => {
            let mut inside = cursor.arguments("#[shift(\"else\")]")?;
            loop {
                attributes.shift.push(inside.name()?);
                inside.eat(",");
                if inside.is_empty() {
                    break false;
                }
            }
        }
    };
    if is_repeated {
        return Err(Diagnostic::error(location, format!("`#[{name}]` is given twice")));
    }
    cursor.expect_end("`]`")
}

fn unknown(name: &str, location: Location, target: Target) -> Diagnostic {
    let mut homes = vec![Target::TOKEN, Target::RULE, Target::ALTERNATIVE];
    homes.retain(|home| home.accepts.contains(&name));
    if homes.is_empty() && Target::SKIP.accepts.contains(&name) {
        homes.push(Target::SKIP);
    }
    if !homes.is_empty() {
        let nouns: Vec<String> = homes.iter().map(|home| home.noun.to_owned()).collect();
        let message =
            format!("`#[{name}]` goes on {}, not on {}", in_series(&nouns, "or"), target.noun);
        return Diagnostic::error(location, message);
    }
    let error = Diagnostic::error(location, format!("unknown attribute `{name}`"));
    if options::NAMES.contains(&name) {
        return error.help(format!("it is an option: write `#![{name}…]` before the header"));
    }
    let accepted = [target.accepts, &["cfg"]].concat();
    let all = format!("{} takes {}", target.noun, listed(&accepted, "and"));
    error.suggest(name, accepted, all)
}
