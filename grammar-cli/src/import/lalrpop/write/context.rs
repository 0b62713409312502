//! The struct that the actions run on. It has the parameters of `grammar(…);` as its fields.

use super::markers::Markers;
use super::style::Style;
use crate::import::lalrpop::grammar::Grammar;
use crate::import::lalrpop::rust;
use crate::import::lalrpop::terminals::TEXT;
use crate::import::naming::Taken;

pub(super) struct Field {
    pub(super) name: String,
    /// With no lifetime left out.
    pub(super) value_type: String,
    /// What `--drop-in` starts it with. `None` for a parameter.
    pub(super) initial: Option<String>,
}

impl Field {
    /// Whether each action borrows it anew, where the others are copied.
    pub(super) fn is_mutable_reference(&self) -> bool {
        let mut tokens = rust::tokens(&self.value_type).map(|token| token.text);
        tokens.next() == Some("&") && tokens.nth(1) == Some("mut")
    }
}

pub(super) struct Context {
    pub(super) fields: Vec<Field>,
    /// The struct's. Lifetimes come first, here and below.
    pub(super) generics: Vec<String>,
    /// Those of LALRPOP's `parse` method.
    pub(super) declared: Vec<String>,
    /// The name of the alias for LALRPOP's `ParseError`, with its generics.
    pub(super) error_type: String,
    error_generics: Vec<String>,
}

pub(super) fn angled(generics: &[String]) -> String {
    if generics.is_empty() { String::new() } else { format!("<{}>", generics.join(", ")) }
}

impl Context {
    pub(super) fn new(grammar: &Grammar<'_>, style: Style, markers: &Markers<'_>) -> Self {
        let header = &grammar.tree.header;
        let mut declared: Vec<_> = header.generics.iter().map(|&it| it.to_owned()).collect();
        if grammar.has_own_lexer() && !header.generics.contains(&"'input") {
            declared.insert(0, "'input".to_owned());
        }
        let mut taken = Taken::new(&[&header.generics[..], &["'input", "'static"]].concat());
        let mut generics = Vec::new();
        let mut field = |name: &str, written: &str, initial| {
            let value_type = name_lifetimes(written, || {
                generics.push(taken.fresh(format!("'{}", name.trim_start_matches("r#")), "_"));
                generics[generics.len() - 1].clone()
            });
            Field { name: name.to_owned(), value_type, initial }
        };
        let mut fields: Vec<_> =
            header.parameters.iter().map(|it| field(it.name, &it.value_type, None)).collect();
        let mut actions =
            grammar.tree.rules.iter().flat_map(|rule| &rule.alternatives).flat_map(|it| &it.action);
        let arguments = grammar.tree.error_arguments();
        if !grammar.has_own_lexer() {
            if markers.counts_tokens() {
                let tokens = format!("lalrpop_support::AnyTokens<'_, {arguments}>");
                let name = &grammar.names.items.tokens;
                fields.push(field(name, &tokens, Some(format!("&{name}"))));
            }
        } else if markers.looks_for_tokens() || actions.any(|it| rust::may_read(it.code, "input")) {
            fields.push(field("input", TEXT, None));
        }
        if grammar.has_own_lexer() && markers.has_loose_ends() {
            fields.push(field("empty_rules", "Vec<usize>", Some("Vec::new()".to_owned())));
        }
        if style.is_drop_in && !grammar.recoveries().is_empty() {
            fields.push(field("recoveries", "usize", Some("0".to_owned())));
        }

        let in_fields = |name: &str| fields.iter().any(|it| rust::mentions(&it.value_type, name));
        // The macro declares `'input` if the header does not.
        let is_needed = |name: &&String| {
            *name != "'input"
                || in_fields(name)
                || header.bounds.iter().any(|it| it.contains(*name))
        };
        let unused = declared.iter().filter(is_needed).filter(|name| !in_fields(name));
        let phantom = |name: &String| match name.starts_with('\'') {
            true => format!("&{name} (),"),
            false => format!("fn() -> {name},"),
        };
        let unused: Vec<_> = unused.map(phantom).collect();
        generics.extend(declared.iter().filter(is_needed).cloned());
        if !unused.is_empty() {
            fields.push(Field {
                name: "generics".to_owned(),
                value_type: format!("core::marker::PhantomData<({})>", unused.join(" ")),
                initial: Some("core::marker::PhantomData".to_owned()),
            });
        }
        let error_generics: Vec<_> =
            declared.iter().filter(|name| rust::mentions(&arguments, name)).cloned().collect();
        let error_type = format!("{}{}", grammar.names.items.error, angled(&error_generics));
        Self { fields, generics, declared, error_type, error_generics }
    }

    /// The alias for what a `=>?` action gives.
    pub(super) fn result_type(&self, grammar: &Grammar<'_>, value_type: &str) -> String {
        let arguments = [&self.error_generics[..], &[value_type.to_owned()]].concat();
        format!("{}{}", grammar.names.items.result, angled(&arguments))
    }

    /// Such as `<'a> Parser<'a> where T: Clone`, to follow `impl`.
    pub(super) fn implemented(&self, grammar: &Grammar<'_>) -> String {
        let generics = angled(&self.generics);
        format!("{generics} {}{generics}{}", grammar.names.items.parser, where_clause(grammar))
    }

    pub(super) fn header(&self, grammar: &Grammar<'_>) -> String {
        match self.fields.is_empty() {
            true => format!("pub struct {};", grammar.names.items.parser),
            false => format!("impl{};", self.implemented(grammar)),
        }
    }
}

pub(super) fn where_clause(grammar: &Grammar<'_>) -> String {
    let bounds = grammar.tree.header.bounds.as_ref();
    bounds.map_or_else(String::new, |bounds| format!(" where {}", bounds.trim_end_matches(',')))
}

/// Gives each `&` and `'_` a lifetime, but not in the parameters of `Fn(&T)`, which take any.
fn name_lifetimes(written: &str, mut fresh: impl FnMut() -> String) -> String {
    let mut is_in_function = false;
    rust::replaced(written, |token| {
        is_in_function |= matches!(token.text, "Fn" | "FnMut" | "FnOnce" | "fn");
        match token.text {
            _ if is_in_function => None,
            "'_" => Some(fresh()),
            "&" if !written[token.span.end..].trim_start().starts_with('\'') => {
                Some(format!("&{} ", fresh()))
            }
            _ => None,
        }
    })
}
