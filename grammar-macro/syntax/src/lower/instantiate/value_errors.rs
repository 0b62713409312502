//! The errors for alternatives whose values do not fit their rule or their closure.

use super::Instantiator;
use crate::Diagnostic;
use crate::checked::{AlternativeId, Symbol, SymbolKind};
use crate::diagnostic::counted;
use crate::lower::phrases::Part;
use crate::lower::types::TypeId;
use crate::rust::Closure;
use proc_macro2::Ident;

impl Instantiator<'_> {
    /// One error for all the alternatives of a rule that have no value, though it has a type.
    pub(super) fn missing_values(&self, ids: &[AlternativeId], wanted: TypeId) -> Diagnostic {
        let first = &self.checked.alternatives[ids[0]];
        let rule = &self.checked.definitions[first.definition].name;
        let text = &self.phrases.values.types.all[wanted].text;
        let subject = match ids.len() - 1 {
            0 => "this alternative has".to_owned(),
            others => format!("this alternative and {} have", counted(others, "other")),
        };
        let message = format!("{subject} no value, but `{rule}` needs one of type `{text}`");
        let literal = |&id: &AlternativeId| match self.checked.alternatives[id].symbols[..] {
            [Symbol { kind: SymbolKind::Token(token), label: None, .. }] => {
                let token = &self.checked.tokens[token];
                token.literal.as_ref().map(|_| token.notation.as_str())
            }
            _ => None,
        };
        let is_text = self.checked.interface.is_text_type(text);
        let literals = ids.iter().map(literal).collect::<Option<Vec<_>>>().filter(|_| is_text);
        let label = if syn::parse_str::<Ident>(rule).is_ok() { rule } else { "text" };
        Diagnostic::error(first.location, message).help(match literals.as_deref() {
            Some([only]) => format!("a literal gives its text if it has a label: write `{label}:{only}`"),
            Some(all) => format!(
                "literals give their text if they have a label: write `{label}:({})` in place of them",
                all.join(" | ")
            ),
            None if ids.len() == 1 => "add an action: `=> value`".to_owned(),
            None => "add an action to each: `=> value`".to_owned(),
        })
    }

    pub(super) fn wrong_parameter_count(
        &self,
        closure: &Closure,
        sources: &[Part],
        symbols: usize,
    ) -> Diagnostic {
        let mut message = format!(
            "this closure takes {}, but the alternative gives {}",
            counted(closure.parameters.len(), "parameter"),
            counted(sources.len(), "value"),
        );
        for (index, &part) in sources.iter().enumerate() {
            let value = self
                .phrases
                .kept_value(part)
                .map_or("", |id| &self.phrases.values.types.all[id].text);
            message += &format!(
                "\n  {}. {}: {value}",
                index + 1,
                self.phrases.name(part.atom, self.checked)
            );
        }
        let error = Diagnostic::error(closure.location, message);
        if closure.parameters.len() < sources.len() {
            error.help("take a value that you do not need with `_`, or drop it with `_:symbol`")
        } else if sources.len() < symbols {
            error.help("a literal has no value unless it has a label, as in `op:\"+\"`; nor has a rule with no type")
        } else {
            error
        }
    }
}
