//! Chooses what each symbol is called in Rust.

use std::collections::{HashMap, HashSet};

use super::model::{Class, ERROR, Symbol, YaccGrammar};

/// Names that mean something else in a grammar.
const RESERVED: &[&str] =
    &["_", "error", "sep", "sep1", "sep_end", "spanned", "pub", "impl", "struct"];

/// Indexed by symbol.
pub(super) struct Names {
    /// How the rules write it: an identifier, or a string literal.
    pub(super) in_grammar: Vec<String>,
    /// Its variant of the token enum, if the grammar declares it as a token.
    pub(super) variant: Vec<Option<String>>,
    /// A token with no precedence and its variant, for `#[prec]` under `%no-default-prec`.
    pub(super) no_precedence: Option<(String, String)>,
}

/// The way back from a module's names to those of its Yacc text.
#[derive(Default)]
pub(crate) struct Spellings {
    /// By its name in the module, each symbol as Yacc rules write it.
    pub(crate) original: HashMap<String, String>,
    /// Every name that a token goes by, each with the token's original spelling.
    pub(crate) aliases: Vec<(String, String)>,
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

    pub(super) fn new(grammar: &YaccGrammar<'_>) -> Self {
        let mut names = Taken::new(RESERVED);
        // A symbol that can keep its name does, whatever comes before it.
        let mut in_grammar: Vec<_> = (grammar.symbols.iter())
            .map(|symbol| faithful(symbol).filter(|name| names.all.insert(name.clone())))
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
        let no_precedence = grammar.settings.explicit_precedence_only.then(|| {
            (
                names.fresh("NO_PRECEDENCE".to_owned(), "_"),
                variants.fresh("NoPrecedence".to_owned(), ""),
            )
        });
        Self { in_grammar, variant, no_precedence }
    }
}

struct Taken {
    all: HashSet<String>,
    /// The last number put after each name, so that many clashes still take linear time.
    numbers: HashMap<String, usize>,
}

impl Taken {
    fn new(reserved: &[&str]) -> Self {
        Self {
            all: reserved.iter().map(|&name| name.to_owned()).collect(),
            numbers: HashMap::new(),
        }
    }

    fn fresh(&mut self, wanted: String, separator: &str) -> String {
        let mut name = wanted.clone();
        while !self.all.insert(name.clone()) {
            let number = self.numbers.entry(wanted.clone()).or_insert(1);
            *number += 1;
            name = format!("{wanted}{separator}{number}");
        }
        name
    }
}

/// The spelling that the Yacc rules use, if the grammar language has it too.
fn faithful(symbol: &Symbol<'_>) -> Option<String> {
    let literal = symbol.literal.as_ref().filter(|text| !text.is_empty());
    match (literal, symbol.name) {
        (Some(text), name) if symbol.used_as_literal || name.is_none() => Some(format!("{text:?}")),
        (_, name) => name.filter(|name| !name.contains(['.', '-'])).map(str::to_owned),
    }
}

fn identifier(symbol: &Symbol<'_>) -> String {
    if let Some(name) = symbol.name {
        return name.replace(['.', '-'], "_");
    }
    let mut words = String::new();
    for c in symbol.literal.as_deref().unwrap_or_default().chars() {
        match punctuation_name(c) {
            Some(name) => words += &format!(" {name} "),
            None if c.is_ascii_alphanumeric() => words.push(c.to_ascii_uppercase()),
            None => words += &format!(" U{:04X} ", u32::from(c)),
        }
    }
    let name = words.split_whitespace().collect::<Vec<_>>().join("_");
    if name.starts_with(char::is_alphabetic) { name } else { format!("TOKEN_{name}") }
}

/// `LEFT_PAREN` gives `LeftParen`, and `tIDENT` gives `TIdent`.
fn camel_case(identifier: &str) -> String {
    let mut camel = String::new();
    let mut previous = '_';
    for c in identifier.chars() {
        if previous == '_' || previous.is_lowercase() && c.is_uppercase() {
            camel.push(c.to_ascii_uppercase());
        } else {
            camel.push(c.to_ascii_lowercase());
        }
        previous = c;
    }
    camel.retain(|c| c != '_');
    if camel.starts_with(char::is_alphabetic) { camel } else { format!("Token{camel}") }
}

fn punctuation_name(c: char) -> Option<&'static str> {
    Some(match c {
        '\t' => "TAB",
        '\n' => "NEWLINE",
        '\r' => "CARRIAGE_RETURN",
        ' ' => "SPACE",
        '!' => "BANG",
        '"' => "DOUBLE_QUOTE",
        '#' => "HASH",
        '$' => "DOLLAR",
        '%' => "PERCENT",
        '&' => "AMPERSAND",
        '\'' => "QUOTE",
        '(' => "LEFT_PAREN",
        ')' => "RIGHT_PAREN",
        '*' => "STAR",
        '+' => "PLUS",
        ',' => "COMMA",
        '-' => "MINUS",
        '.' => "DOT",
        '/' => "SLASH",
        ':' => "COLON",
        ';' => "SEMICOLON",
        '<' => "LESS",
        '=' => "EQUALS",
        '>' => "GREATER",
        '?' => "QUESTION",
        '@' => "AT",
        '[' => "LEFT_BRACKET",
        '\\' => "BACKSLASH",
        ']' => "RIGHT_BRACKET",
        '^' => "CARET",
        '_' => "UNDERSCORE",
        '`' => "BACKTICK",
        '{' => "LEFT_BRACE",
        '|' => "BAR",
        '}' => "RIGHT_BRACE",
        '~' => "TILDE",
        _ => return None,
    })
}
