//! The symbols of alternatives.

use super::{Meaning, Resolved, Resolver, built_in_names};
use crate::checked::{
    Alternative, AlternativeId, DefinitionId, Separated, Symbol, SymbolKind, TokenKind,
};
use crate::diagnostic::counted;
use crate::rust::{is_keyword, unraw};
use crate::tree::{self, Label};
use crate::{Diagnostic, Location};
use grammar_core::TokenId;
use proc_macro2::Ident;

impl Resolver<'_> {
    pub(super) fn add_alternative(
        &mut self,
        rule: &tree::Rule,
        definition: DefinitionId,
        written: &tree::Alternative,
    ) -> Resolved<AlternativeId> {
        self.first_try = self.first_try.or(written.attributes.try_mark);
        let symbols = self.sequence(&written.symbols, &rule.parameters)?;
        self.require_text_before_end(&symbols);
        let allow = written.attributes.allow.clone().within(&rule.attributes.allow);
        let id = self.checked.alternatives.push(Alternative {
            definition,
            symbols,
            guard: written.guard.clone(),
            action: written.action.clone(),
            try_mark: written.attributes.try_mark,
            mistake: written.attributes.error.as_ref().map(|error| error.value.clone()),
            node: written.attributes.node_name(),
            prec: None,
            shifts: Vec::new(),
            location: written.location,
            allow: allow.within(&self.checked.definitions[definition].allow),
        });
        self.checked.definitions[definition].alternatives.push(id);
        Ok(id)
    }

    /// Looks at all the symbols, even after one has failed.
    fn sequence(
        &mut self,
        written: &[tree::Symbol],
        parameters: &[Ident],
    ) -> Resolved<Vec<Symbol>> {
        let mut labels = Vec::new();
        let mut symbols = Vec::new();
        for symbol in written {
            if let Some(Label::Name { name, .. }) = &symbol.label {
                symbols.extend(self.require_new_label(name, &mut labels).err().map(Err));
            }
            symbols.push(self.symbol(symbol, parameters));
        }
        symbols.into_iter().collect()
    }

    /// Refuses a token with text that comes straight after the end of the input.
    fn require_text_before_end(&mut self, sequence: &[Symbol]) {
        let token = |symbol: &Symbol| match symbol.kind {
            SymbolKind::Token(id) if id != TokenId::ERROR => Some(&self.checked.tokens[id]),
            _ => None,
        };
        for pair in sequence.windows(2) {
            if let (Some(end), Some(next)) = (token(&pair[0]), token(&pair[1]))
                && matches!(
                    (&end.kind, &next.kind),
                    (TokenKind::End | TokenKind::Rest, TokenKind::Ordinary)
                )
            {
                let message = format!(
                    "`{}` can never match: no input is left after `{}`",
                    next.notation, end.notation
                );
                let help = format!("put `{}` last", end.notation);
                self.diagnostics.push(Diagnostic::error(pair[1].location, message).help(help));
            }
        }
    }

    fn require_new_label(&mut self, label: &Ident, earlier: &mut Vec<String>) -> Resolved<()> {
        let name = unraw(label);
        if earlier.contains(&name) {
            return self.fail(Diagnostic::error(
                label.span(),
                format!("the label `{name}` is used twice"),
            ));
        }
        if is_keyword(label) {
            let message = format!("`{name}` is a keyword of Rust, so it cannot be a label");
            return self.fail(Diagnostic::error(label.span(), message));
        }
        earlier.push(name);
        Ok(())
    }

    fn symbol(&mut self, written: &tree::Symbol, parameters: &[Ident]) -> Resolved<Symbol> {
        let kind = match &written.kind {
            tree::SymbolKind::Literal(text) => SymbolKind::Token(self.literal(text)?),
            tree::SymbolKind::Name(name, arguments) => {
                let count = arguments.len();
                let arguments = self.sequence(arguments, parameters);
                let wanted = self.parameter_count(name, count, parameters)?;
                self.require_arguments(name, wanted, count, written.location)?;
                self.named(name, arguments?, parameters)
            }
            tree::SymbolKind::Group(branches) => {
                let branches: Vec<_> =
                    branches.iter().map(|branch| self.sequence(branch, parameters)).collect();
                let branches: Vec<_> = branches.into_iter().collect::<Resolved<_>>()?;
                branches.iter().for_each(|branch| self.require_text_before_end(branch));
                SymbolKind::Group(branches)
            }
            tree::SymbolKind::Suffixed(inner, suffix) => {
                SymbolKind::Suffixed(Box::new(self.symbol(inner, parameters)?), *suffix)
            }
            &tree::SymbolKind::BuiltIn(token) => {
                SymbolKind::Token(self.built_in(token, written.location)?)
            }
            tree::SymbolKind::Span => SymbolKind::Span,
            tree::SymbolKind::Block(code) => SymbolKind::Block(code.clone()),
        };
        if let SymbolKind::Token(token) = kind
            && self.checked.tokens[token].mistake.is_some()
        {
            let name = &self.checked.tokens[token].notation;
            let message = format!("`{name}` has `#[error]`, so no rule may use it");
            let help =
                "to go on after a known mistake, put the `#[error]` on this alternative instead";
            return self.fail(Diagnostic::error(written.location, message).help(help));
        }
        Ok(Symbol { label: written.label.clone(), kind, location: written.location })
    }

    /// What the user has defined by this name. Only a template hides a built-in template, so
    /// `sep<item, sep>` may use a rule `sep`.
    fn meaning(&self, name: &str, arguments: usize) -> Option<Meaning> {
        let meaning = *self.names.get(name)?;
        let is_template = matches!(meaning, Meaning::Definition(id)
            if !self.checked.definitions[id].parameters.is_empty());
        let is_built_in = arguments > 0 && built_in_names().any(|built_in| built_in == name);
        (is_template || !is_built_in).then_some(meaning)
    }

    /// How many arguments a name takes. Fails if it is unknown.
    fn parameter_count(
        &mut self,
        word: &Ident,
        given: usize,
        parameters: &[Ident],
    ) -> Resolved<usize> {
        let name = unraw(word);
        match (name.as_str(), self.meaning(&name, given)) {
            _ if parameters.contains(word) => Ok(0),
            (_, Some(Meaning::Definition(id))) => Ok(self.checked.definitions[id].parameters.len()),
            (_, Some(Meaning::Token(_))) => Ok(0),
            _ if self.excused.contains(&name) => Err(super::Reported),
            ("error", _) => Ok(0),
            ("spanned", _) => Ok(1),
            _ if Separated::ALL.iter().any(|kind| kind.name() == name) => Ok(2),
            _ => self.fail_once(name.clone(), |resolver| resolver.unknown(word, parameters)),
        }
    }

    /// What someone who writes this unknown name is probably after.
    fn feature_for(&self, name: &str) -> Option<String> {
        if self.checked.named_patterns.iter().any(|pattern| pattern.name == name) {
            return Some(format!(
                "a `pattern` is only a part for other patterns; declare `token {name} = r\"{{{name}}}\";`"
            ));
        }
        let advice = match name {
            _ if self.is_external() => return None,
            "EOF" | "EOI" | "eof" | "ENDMARKER" => {
                "an entry reads to the end of the input by itself; elsewhere, write `@end`"
            }
            "INDENT" | "DEDENT" => "declare it with `layout NEWLINE INDENT DEDENT;`",
            _ => return None,
        };
        Some(advice.to_owned())
    }

    fn unknown(&self, word: &Ident, parameters: &[Ident]) -> Diagnostic {
        let name = unraw(word);
        let parameters: Vec<String> = parameters.iter().map(unraw).collect();
        let known = parameters.iter().chain(self.names.keys()).map(String::as_str);
        let (kind, advice) = if name.chars().any(char::is_lowercase) {
            (
                "rule",
                format!(
                    "define it with `{name} {{ … }}`, or write `\"{name}\"` to match this text"
                ),
            )
        } else if self.is_external() {
            ("token", format!("declare it with `token {name} = Token::Variant;`"))
        } else {
            ("token", format!("declare it with `token {name} = r\"…\";`"))
        };
        let built_in = built_in_names().map(|name| -> &str { name });
        let error = Diagnostic::error(word.span(), format!("unknown {kind} `{name}`"));
        match self.feature_for(&name) {
            Some(feature) => error.help(feature),
            None => error.suggest(&name, known.chain(built_in), advice),
        }
    }

    fn require_arguments(
        &mut self,
        name: &Ident,
        wanted: usize,
        given: usize,
        location: Location,
    ) -> Resolved<()> {
        if wanted == given {
            return Ok(());
        }
        if wanted == 0 {
            let message = format!("`{name}` is not a template, so it takes no arguments");
            return self.fail(Diagnostic::error(location, message));
        }
        let parameters = match self.meaning(&unraw(name), given) {
            Some(Meaning::Definition(id)) => self.checked.definitions[id]
                .parameters
                .iter()
                .map(unraw)
                .collect::<Vec<_>>()
                .join(", "),
            _ => ["item", "separator"][..wanted].join(", "),
        };
        let message =
            format!("`{name}` takes {}, but is given {given}", counted(wanted, "argument"));
        self.fail(
            Diagnostic::error(location, message)
                .help(format!("it is used as `{name}<{parameters}>`")),
        )
    }

    /// The meaning of a known name with the right number of arguments.
    fn named(&self, word: &Ident, mut arguments: Vec<Symbol>, parameters: &[Ident]) -> SymbolKind {
        if let Some(index) = parameters.iter().position(|parameter| parameter == word) {
            return SymbolKind::Parameter(index);
        }
        let name = unraw(word);
        let list = Separated::ALL.into_iter().find(|kind| kind.name() == name);
        match self.meaning(&name, arguments.len()) {
            Some(Meaning::Token(token)) => SymbolKind::Token(token),
            Some(Meaning::Definition(id)) => SymbolKind::Rule(id, arguments),
            None => match (arguments.pop(), arguments.pop().zip(list)) {
                (Some(separator), Some((item, kind))) => {
                    SymbolKind::Separated(kind, Box::new([item, separator]))
                }
                (Some(inner), None) => SymbolKind::Spanned(Box::new(inner)),
                (None, _) => SymbolKind::Token(TokenId::ERROR),
            },
        }
    }
}
