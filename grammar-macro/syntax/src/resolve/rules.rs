//! Rules and templates, without their alternatives, and what must hold of them all together.

use super::checked::{Checked, Definition, DefinitionId};
use super::{Meaning, Resolved, Resolver, missing_value};
use crate::rust::unraw;
use crate::tree::{self, Attribute, Attributes};
use crate::{Diagnostic, Location};
use std::collections::BTreeMap;

impl Resolver<'_> {
    pub(super) fn define(&mut self, rule: &tree::Rule) -> Resolved<DefinitionId> {
        let name = unraw(&rule.name);
        let location = Location::from(rule.name.span());
        if let Some(continued) = rule.attributes.continued {
            return self.continued(rule, continued);
        }
        self.claim(&rule.name, Meaning::Definition(self.checked.definitions.next_id()))?;
        for (index, parameter) in rule.parameters.iter().enumerate() {
            if rule.parameters[..index].contains(parameter) {
                let message = format!("the parameter `{parameter}` is named twice");
                _ = self.fail::<()>(Diagnostic::error(parameter.span(), message));
            }
        }
        if rule.is_entry && !rule.parameters.is_empty() {
            let error = Diagnostic::error(location, "a template cannot be an entry point");
            _ = self.fail::<()>(error.help("give the visibility to a rule that uses it"));
        }
        let Attributes { try_mark, missing, name: display_name, .. } = &rule.attributes;
        self.first_try = self.first_try.or(*try_mark);
        self.refuse_attributes_of_inlined(rule);
        if let (Some(Attribute { value: Some(_), location }), None) = (missing, &rule.value_type) {
            let message = format!("`{name}` has no value for `#[missing]` to give");
            self.diagnostics
                .push(Diagnostic::error(*location, message).help("write just `#[missing]`"));
        }
        let mode = self.start_mode(rule);
        Ok(self.checked.definitions.push(Definition {
            name,
            location,
            parameters: rule.parameters.clone(),
            value_type: rule.value_type.clone(),
            is_entry: rule.is_entry && rule.parameters.is_empty(),
            inline: rule.attributes.inline.is_some(),
            try_mark: *try_mark,
            mode,
            display_name: display_name.as_ref().map(|name| name.value.clone()),
            missing: missing.as_ref().map(missing_value),
            node: rule.attributes.node_name(),
            alternatives: Vec::new(),
            allow: rule.attributes.allow.clone().within(&self.checked.interface.options.allow),
        }))
    }

    /// The parser never expects an inlined rule as such, nor can repair insert one.
    fn refuse_attributes_of_inlined(&mut self, rule: &tree::Rule) {
        let Attributes { inline: Some(_), name, missing, .. } = &rule.attributes else { return };
        let name = name.as_ref().map(|it| (it.location, "name"));
        for (location, attribute) in
            name.into_iter().chain(missing.as_ref().map(|it| (it.location, "missing")))
        {
            let message = format!(
                "`#[{attribute}]` has no effect on an `#[inline]` rule, which is written out where it is used"
            );
            self.diagnostics
                .push(Diagnostic::error(location, message).help("remove one of the two"));
        }
    }

    /// The earlier rule that a `#[continued]` one adds to.
    fn continued(&mut self, rule: &tree::Rule, attribute: Location) -> Resolved<DefinitionId> {
        let name = unraw(&rule.name);
        let Some(&Meaning::Definition(id)) = self.names.get(&name) else {
            let message = format!("there is no earlier rule `{name}` to continue");
            return self
                .fail_once(name, |_| Diagnostic::error(attribute.to(rule.name.span()), message));
        };
        let Attributes { inline, try_mark, mode, name, missing, node, .. } = &rule.attributes;
        let has_attribute = inline.or(*try_mark).is_some()
            || mode.is_some()
            || name.is_some()
            || missing.is_some()
            || node.is_some();
        let is_bare = !rule.is_entry && rule.value_type.is_none() && !has_attribute;
        if !is_bare || rule.parameters != self.checked.definitions[id].parameters {
            let message = "a continued rule repeats only the name and parameters of its first part";
            return self.fail(Diagnostic::error(rule.name.span(), message));
        }
        Ok(id)
    }

    /// Reading ahead runs no action, so it could only guess what a guard will say.
    pub(super) fn refuse_guards_with_try(&mut self) {
        let guard =
            self.checked.alternatives.iter().find_map(|alternative| alternative.guard.as_ref());
        let (Some(guard), Some(mark)) = (guard, self.first_try) else { return };
        let message = format!(
            "a grammar with a guard on an alternative cannot have `#[try]`: the guard is on line {}",
            guard.location.line()
        );
        let help = "reading ahead runs no action, so it cannot ask `self`; settle this conflict with \
                    a guard too, or move the guard's check into an action";
        _ = self.fail::<()>(Diagnostic::error(mark, message).help(help));
    }

    /// Entries `x` and `x_recovering` would both have a `finish_x_recovering`.
    pub(super) fn require_distinct_methods(&mut self) {
        let interface = &self.checked.interface;
        let mut owners = BTreeMap::new();
        for entry in &interface.entries {
            let name = unraw(&entry.name);
            for method in interface.methods().into_iter().map(|method| method.name(entry)) {
                let owner = owners.entry(method.clone()).or_insert_with(|| name.clone());
                if *owner != name {
                    let message =
                        format!("`{owner}` and `{name}` would both have a method `{method}`");
                    let error = Diagnostic::error(entry.name.span(), message);
                    self.diagnostics.push(error.help("rename one of these entry points"));
                }
            }
        }
    }

    /// In a grammar with no mistake so far, only `#[cfg]` can have left a rule with none.
    pub(super) fn require_alternatives(&mut self) {
        if !self.checked.complete {
            return;
        }
        for definition in self.checked.definitions.iter().filter(|it| it.alternatives.is_empty()) {
            let message = format!("`#[cfg]` turns off every alternative of `{}`", definition.name);
            let help = "put a condition on the rule too, and on the alternatives that use it";
            self.diagnostics.push(Diagnostic::error(definition.location, message).help(help));
            self.checked.complete = false;
        }
    }

    pub(super) fn require_entry(&mut self) {
        let Checked { definitions, complete, .. } = &self.checked;
        if !*complete || definitions.iter().any(|definition| definition.is_entry) {
            return;
        }
        let error = match definitions.iter().find(|definition| definition.parameters.is_empty()) {
            Some(first) => Diagnostic::error(first.location, "the grammar has no entry point")
                .help(format!("write `pub {0}` to get a method `parse_{0}`", first.name)),
            None => Diagnostic::error(self.checked.location(), "the grammar has no rules")
                .help("add an entry point, such as `pub greeting { \"hello\" }`"),
        };
        _ = self.fail::<()>(error);
    }
}
