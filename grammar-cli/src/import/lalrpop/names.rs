//! Chooses what rules, tokens and the module's own items are called.

use std::collections::HashMap;

use super::rust;
use super::terminals::{Source, Terminals};
use super::tree::{Kind, Terminal, Tree};
use super::values::Values;
use crate::import::module::Spellings;
use crate::import::naming::{RESERVED, Taken, literal_name, snake_case};

pub(super) struct Names {
    pub(super) rules: HashMap<String, String>,
    /// An identifier, or a string literal.
    pub(super) terminals: HashMap<Terminal, String>,
    /// The rule for `!`.
    pub(super) recovery: String,
    /// The entry that `--drop-in` finds the next token with.
    pub(super) nothing: String,
    pub(super) items: Items,
}

/// Rust names, which hide nothing that the file mentions.
pub(super) struct Items {
    pub(super) parser: String,
    pub(super) error: String,
    pub(super) result: String,
    pub(super) location: String,
    /// The type parameter of `result`.
    pub(super) value: String,
    /// For `--drop-in`: the lexer, and what stands between it and the parser.
    pub(super) lexer: String,
    pub(super) tokens: String,
}

impl Names {
    pub(super) fn new(text: &str, tree: &Tree<'_>, terminals: &Terminals, values: &Values) -> Self {
        let mut taken = Taken::new(RESERVED);
        // A parameter would hide a token of its name.
        tree.rules.iter().flat_map(|rule| &rule.parameters).for_each(|it| _ = taken.claim(it));
        let mut rules = HashMap::new();
        for rule in &tree.rules {
            rules.entry(rule.name.clone()).or_insert_with(|| {
                let is_word = rule.name.chars().all(|c| c.is_alphanumeric() || c == '_');
                match rule.name.chars().next() {
                    Some('(') => taken.fresh("group".to_owned(), "_"),
                    Some('@') => taken.fresh("position".to_owned(), "_"),
                    _ if is_word => taken.first_free(&[&snake_case(&rule.name), &rule.name]),
                    _ => taken.fresh(snake_case(&rule.name), "_"),
                }
            });
        }
        let mut names = HashMap::new();
        for declaration in &terminals.declarations {
            let Some(terminal) = &declaration.terminal else { continue };
            names.entry(terminal.clone()).or_insert_with(|| {
                let is_plain = |text: &str| match &declaration.source {
                    Source::Literal(matched) => matched == text,
                    Source::Pattern { fields, .. } => {
                        fields.is_empty()
                            && !text.is_empty()
                            && !values.is_terminal_wanted(terminal)
                    }
                    Source::Regex(_) => false,
                };
                let wanted = match terminal {
                    Terminal::Literal(text) if is_plain(text) => return format!("{text:?}"),
                    Terminal::Literal(text) if !text.chars().all(char::is_alphabetic) => {
                        literal_name(text)
                    }
                    Terminal::Literal(name) | Terminal::Bare(name) => snake_case(name),
                    Terminal::Regex(_) => {
                        snake_case(sole_user(terminal, tree).unwrap_or("pattern"))
                    }
                };
                taken.fresh(wanted.to_uppercase(), "_")
            });
        }
        let mut words = Taken::new(&rust::tokens(text).map(|it| it.text).collect::<Vec<_>>());
        let mut parameters =
            Taken::new(&tree.header.parameters.iter().map(|it| it.name).collect::<Vec<_>>());
        Self {
            rules,
            terminals: names,
            recovery: taken.first_free(&["recovery"]),
            nothing: taken.first_free(&["nothing"]),
            items: Items {
                parser: words.first_free(&["Parser", "Grammar", "Context"]),
                error: words.first_free(&["ParseError", "Failure"]),
                result: words.first_free(&["Fallible"]),
                value: words.first_free(&["T", "Output", "Success"]),
                lexer: parameters.first_free(&["lexer"]),
                tokens: parameters.first_free(&["tokens"]),
                location: words.first_free(&["location", "to_location"]),
            },
        }
    }

    pub(super) fn spellings(&self) -> Spellings {
        let mut spellings = Spellings::default();
        spellings.original.extend(self.rules.iter().map(|(old, new)| (new.clone(), old.clone())));
        for (terminal, name) in &self.terminals {
            let (Terminal::Bare(alias) | Terminal::Literal(alias)) = terminal else { continue };
            spellings.original.insert(name.clone(), terminal.to_string());
            spellings.aliases.push((alias.clone(), terminal.to_string()));
        }
        spellings.aliases.sort();
        spellings
    }
}

/// The rule that is only this terminal, as in `Num: i32 = r"[0-9]+" => …`.
fn sole_user<'a>(terminal: &Terminal, tree: &'a Tree<'_>) -> Option<&'a str> {
    let rule = tree.rules.iter().find(|rule| {
        let mut symbols = rule.symbols().filter(|it| !matches!(it.kind, Kind::Marker(_)));
        let first = symbols.next().map(|symbol| &symbol.kind);
        matches!(first, Some(Kind::Terminal(it)) if it == terminal) && symbols.next().is_none()
    });
    rule.map(|rule| &*rule.name)
}
