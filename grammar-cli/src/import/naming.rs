//! Makes Rust identifiers of other generators' names and literals.

use std::collections::{HashMap, HashSet};

/// Names that mean something else in a grammar.
pub(super) const RESERVED: &[&str] =
    &["_", "error", "sep", "sep1", "sep_end", "spanned", "pub", "impl", "struct"];

/// The names of one scope.
pub(crate) struct Taken {
    all: HashSet<String>,
    /// The last number put after each name, so that many clashes still take linear time.
    numbers: HashMap<String, usize>,
}

impl Taken {
    pub(crate) fn new(reserved: &[&str]) -> Self {
        Self {
            all: reserved.iter().map(|&name| name.to_owned()).collect(),
            numbers: HashMap::new(),
        }
    }

    /// Takes the name, and says whether it was free.
    pub(super) fn claim(&mut self, name: &str) -> bool {
        self.all.insert(name.to_owned())
    }

    /// Takes the first of these names that is free, or else the last with a number.
    pub(super) fn first_free(&mut self, wanted: &[&str]) -> String {
        match wanted.iter().find(|name| self.claim(name)) {
            Some(&name) => name.to_owned(),
            None => self.fresh(wanted[wanted.len() - 1].to_owned(), "_"),
        }
    }

    /// Takes the name, with a number after it if need be.
    pub(crate) fn fresh(&mut self, wanted: String, separator: &str) -> String {
        let mut name = wanted.clone();
        while !self.all.insert(name.clone()) {
            let number = self.numbers.entry(wanted.clone()).or_insert(1);
            *number += 1;
            name = format!("{wanted}{separator}{number}");
        }
        name
    }
}

/// `"<="` gives `LESS_EQUALS`, and `"end if"` gives `END_IF`.
pub(super) fn literal_name(literal: &str) -> String {
    let has_word = literal.contains(char::is_alphanumeric);
    let mut words = String::new();
    for c in literal.chars() {
        match punctuation_name(c) {
            Some("SPACE" | "UNDERSCORE") if has_word => words.push(' '),
            Some(name) => words += &format!(" {name} "),
            None if c.is_ascii_alphanumeric() => words.push(c.to_ascii_uppercase()),
            None => words += &format!(" U{:04X} ", u32::from(c)),
        }
    }
    let name = words.split_whitespace().collect::<Vec<_>>().join("_");
    if name.starts_with(char::is_alphabetic) { name } else { format!("TOKEN_{name}") }
}

/// `LEFT_PAREN` gives `LeftParen`, and `tIDENT` gives `TIdent`.
pub(super) fn camel_case(identifier: &str) -> String {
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

/// `TypeRef` gives `type_ref`, `ASTNode` gives `ast_node`, and `a-b` gives `a_b`.
pub(super) fn snake_case(name: &str) -> String {
    let chars: Vec<_> = name.chars().collect();
    let mut snake = String::new();
    for (index, &c) in chars.iter().enumerate() {
        let previous = if index > 0 { chars[index - 1] } else { '_' };
        let starts_word = c.is_ascii_uppercase()
            && previous.is_ascii_alphanumeric()
            && (!previous.is_ascii_uppercase()
                || chars.get(index + 1).is_some_and(char::is_ascii_lowercase));
        if starts_word || index == 0 && c.is_ascii_digit() {
            snake.push('_');
        }
        snake.push(if c.is_ascii_alphanumeric() { c.to_ascii_lowercase() } else { '_' });
    }
    if snake.trim_matches('_').is_empty() { "unnamed".to_owned() } else { snake }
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
