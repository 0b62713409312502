//! Chooses what each symbol is called in Rust.

use super::model::{Class, ERROR, Symbol, YaccGrammar};
use super::own_lexer::OwnLexer;
use crate::import::module::Spellings;
use crate::import::naming::{RESERVED, Taken, camel_case, literal_name};

/// Indexed by symbol.
pub(super) struct Names {
    /// How the rules write it: an identifier, or a string literal.
    pub(super) in_grammar: Vec<String>,
    /// Its variant of the token enum, if the grammar declares it as a token.
    pub(super) variant: Vec<Option<String>>,
    /// A token with no precedence, for `#[prec]` under `%no-default-prec`.
    pub(super) no_precedence: Option<ExtraToken>,
}

/// A token that the Yacc file does not have.
pub(super) struct ExtraToken {
    pub(super) name: String,
    pub(super) variant: String,
}

impl Names {
    pub(super) fn spellings(&self, grammar: &YaccGrammar<'_>) -> Spellings {
        let mut spellings = Spellings::default();
        for (symbol, name) in grammar.symbols.iter().zip(&self.in_grammar) {
            let original = match symbol.name {
                Some(_) if name.starts_with('"') => name,
                Some(original) => original,
                None => &grammar.text[symbol.span.clone()],
            };
            spellings.original.insert(name.clone(), original.to_owned());
            if symbol.class == Class::Token {
                let aliases =
                    [symbol.name, symbol.literal.as_deref(), Some(name)].into_iter().flatten();
                spellings
                    .aliases
                    .extend(aliases.map(|alias| (alias.to_owned(), original.to_owned())));
            }
        }
        spellings
    }

    pub(super) fn new(grammar: &YaccGrammar<'_>, lexer: Option<&dyn OwnLexer>) -> Self {
        let mut names = Taken::new(RESERVED);
        // A symbol that can keep its name does, whatever comes before it.
        let mut in_grammar: Vec<_> = (grammar.symbols.iter().enumerate())
            .map(|(id, symbol)| {
                faithful(symbol, lexer.is_none_or(|it| it.is_literal(id)))
                    .filter(|name| names.claim(name))
            })
            .collect();
        in_grammar[ERROR] = Some("error".to_owned());
        let in_grammar = (in_grammar.into_iter().zip(&grammar.symbols))
            .map(|(kept, symbol)| kept.unwrap_or_else(|| names.fresh(identifier(symbol), "_")))
            .collect();

        let mut in_rules = vec![false; grammar.symbols.len()];
        for alternative in &grammar.alternatives {
            for part in alternative.symbols().chain(&alternative.precedence) {
                in_rules[part.symbol] = true;
            }
        }
        let mut variants = Taken::new(&["Self"]);
        let variant = grammar.symbols.iter().enumerate().map(|(id, symbol)| {
            let is_declared = match symbol.class {
                Class::Token => !symbol.is_end() || in_rules[id] || symbol.has_precedence,
                // `#[prec(X)]` needs either a precedence line or a token.
                Class::PrecedenceOnly => !symbol.has_precedence,
                Class::Unknown | Class::Rule => false,
            };
            (is_declared && id != ERROR)
                .then(|| variants.fresh(camel_case(&identifier(symbol)), ""))
        });
        let variant = variant.collect();
        let no_precedence = grammar.settings.explicit_precedence_only.then(|| ExtraToken {
            name: names.fresh("NO_PRECEDENCE".to_owned(), "_"),
            variant: variants.fresh("NoPrecedence".to_owned(), ""),
        });
        Self { in_grammar, variant, no_precedence }
    }
}

/// The spelling that the Yacc rules use, if the grammar language has it too.
fn faithful(symbol: &Symbol<'_>, may_be_literal: bool) -> Option<String> {
    let literal = symbol.literal.as_ref().filter(|text| may_be_literal && !text.is_empty());
    match (literal, symbol.name) {
        (Some(text), name) if symbol.used_as_literal || name.is_none() => Some(format!("{text:?}")),
        (_, name) => name.filter(|name| name.chars().all(is_in_identifier)).map(str::to_owned),
    }
}

fn identifier(symbol: &Symbol<'_>) -> String {
    match symbol.name {
        Some(name) => name.replace(|c| !is_in_identifier(c), "_"),
        None => literal_name(symbol.literal.as_deref().unwrap_or_default()),
    }
}

fn is_in_identifier(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_'
}
