//! A grammar's terminals, from `extern`, from `match` and from the rules, as one list.

use std::collections::HashMap;

use super::rust;
use super::tree::{Commented, Kind, Matched, Terminal, Tree};
use crate::import::problem::{Problem, Span};

pub(super) const TEXT: &str = "&'input str";

/// A `token` or `skip` line.
pub(super) struct Declaration {
    /// `None` for a skip.
    pub(super) terminal: Option<Terminal>,
    pub(super) source: Source,
    /// Its `#[cfg]` attributes.
    pub(super) conditions: Vec<Span>,
    /// Of the `match` block. The lower wins a tie.
    pub(super) tier: usize,
    /// Whether only the rules mention it.
    pub(super) is_implied: bool,
}

pub(super) enum Source {
    Literal(String),
    Regex(String),
    /// A Rust pattern in which each `<Type>` has become a variable.
    Pattern {
        pattern: String,
        fields: Vec<Field>,
    },
}

pub(super) struct Field {
    pub(super) variable: String,
    value_type: String,
}

pub(super) struct Terminals {
    /// The earlier wins a tie.
    pub(super) declarations: Vec<Commented<Declaration>>,
    indices: HashMap<Terminal, usize>,
    /// `None` if the grammar has its own lexer.
    token_type: Option<String>,
}

impl Terminals {
    pub(super) fn new(tree: &Tree<'_>) -> Result<Self, Problem> {
        let mut declarations = match tree.token_type {
            Some(_) => converted(tree),
            None => matched(tree),
        };
        let others = tree.matches.iter().find(|entry| matches!(entry.matched, Matched::Others));
        let mut indices = indices(&declarations);
        for symbol in tree.rules.iter().flat_map(|rule| rule.all_symbols()) {
            let Kind::Terminal(terminal) = &symbol.kind else { continue };
            if indices.contains_key(terminal) {
                continue;
            }
            if tree.token_type.is_some() || others.is_none() && !tree.matches.is_empty() {
                let message = "this terminal is in no `extern` or `match` block";
                return Err(Problem::new(symbol.span.clone(), message));
            }
            indices.insert(terminal.clone(), declarations.len());
            let tier = others.map_or(0, |entry| entry.tier);
            let implied = Declaration { is_implied: true, ..lexed(Some(terminal), terminal, tier) };
            declarations.push(Commented::new(implied, symbol.span.clone()));
        }
        declarations.sort_by_key(|declaration| declaration.tier);
        let token_type = tree.token_type.clone();
        Ok(Self { indices: self::indices(&declarations), declarations, token_type })
    }

    pub(super) fn source(&self, terminal: &Terminal) -> &Source {
        &self.declarations[self.indices[terminal]].source
    }

    /// In LALRPOP every terminal has a value: its text, its fields, or else the token itself.
    pub(super) fn value_type(&self, terminal: &Terminal) -> String {
        match (self.source(terminal), &self.token_type) {
            (Source::Pattern { fields, .. }, Some(token)) if fields.is_empty() => token.clone(),
            (Source::Pattern { fields, .. }, _) => {
                tuple(fields.iter().map(|field| field.value_type.clone()).collect())
            }
            _ => TEXT.to_owned(),
        }
    }
}

/// One item stands for itself.
pub(super) fn tuple(mut items: Vec<String>) -> String {
    if items.len() == 1 { items.remove(0) } else { format!("({})", items.join(", ")) }
}

fn indices(declarations: &[Commented<Declaration>]) -> HashMap<Terminal, usize> {
    declarations.iter().zip(0..).filter_map(|(it, at)| Some((it.terminal.clone()?, at))).collect()
}

fn converted(tree: &Tree<'_>) -> Vec<Commented<Declaration>> {
    let each = tree.conversions.iter().map(|conversion| {
        conversion.with(Declaration {
            terminal: Some(conversion.terminal.clone()),
            source: with_variables(&conversion.pattern),
            conditions: conditions(&conversion.attributes),
            tier: 0,
            is_implied: false,
        })
    });
    each.collect()
}

pub(super) fn conditions(attributes: &[super::tree::Attribute<'_>]) -> Vec<Span> {
    attributes.iter().filter(|it| it.name == "cfg").map(|it| it.span.clone()).collect()
}

fn matched(tree: &Tree<'_>) -> Vec<Commented<Declaration>> {
    let mut declarations = Vec::new();
    if !tree.matches.iter().any(|entry| matches!(entry.matched, Matched::Skip(_))) {
        let spaces = lexed(None, &Terminal::Regex(r"\s+".to_owned()), 0);
        declarations.push(Commented::new(spaces, tree.header.span.clone()));
    }
    let mut comments = Vec::new();
    for entry in &tree.matches {
        let mut declaration = entry.with(match &entry.matched {
            Matched::Token { text, name } => lexed(Some(name), text, entry.tier),
            Matched::Skip(text) => lexed(None, text, entry.tier),
            Matched::Others => {
                comments.extend(entry.above.iter().cloned());
                comments.extend(entry.beside.iter().map(|line| format!("// {line}")));
                continue;
            }
        });
        declaration.above.splice(0..0, comments.drain(..));
        declarations.push(declaration);
    }
    if let Some(last) = declarations.last_mut() {
        last.above.append(&mut comments);
    }
    declarations
}

fn lexed(terminal: Option<&Terminal>, text: &Terminal, tier: usize) -> Declaration {
    let source = match text {
        Terminal::Regex(pattern) => Source::Regex(never_empty(pattern)),
        Terminal::Literal(text) | Terminal::Bare(text) => Source::Literal(text.clone()),
    };
    Declaration {
        terminal: terminal.cloned(),
        source,
        conditions: Vec::new(),
        tier,
        is_implied: false,
    }
}

/// `\s*` becomes `\s+`. LALRPOP allows a pattern to match nothing, but makes no token of that.
fn never_empty(pattern: &str) -> String {
    use regex_syntax::ast::{Ast, RepetitionKind, parse::Parser};
    match (&Parser::new().parse(pattern), pattern.strip_suffix('*')) {
        (Ok(Ast::Repetition(it)), Some(repeated)) if it.op.kind == RepetitionKind::ZeroOrMore => {
            format!("{repeated}+")
        }
        _ => pattern.to_owned(),
    }
}

/// `Tok::Pair(<u8>, <Vec<u8>>)` gives `Tok::Pair(value_1, value_2)`.
fn with_variables(written: &str) -> Source {
    let mut types = Vec::new();
    let mut depth = 0_usize;
    for token in rust::tokens(written) {
        match (token.text, depth) {
            ("<", 0) => types.push(token.span.clone()),
            (">", 1) => types.last_mut().into_iter().for_each(|it| it.end = token.span.end),
            _ => {}
        }
        depth = (depth + usize::from(token.text == "<")).saturating_sub((token.text == ">").into());
    }
    let mut pattern = String::new();
    let mut fields = Vec::new();
    let mut copied = 0;
    for (span, number) in types.iter().filter(|span| span.len() > 1).zip(1..) {
        // `Int { value: value }` would get a warning.
        let stem = if rust::mentions(written, "value") { "field" } else { "value" };
        let variable = if types.len() == 1 { stem.to_owned() } else { format!("{stem}_{number}") };
        pattern += &written[copied..span.start];
        pattern += &variable;
        copied = span.end;
        fields.push(Field { variable, value_type: written[span.start + 1..span.end - 1].into() });
    }
    Source::Pattern { pattern: pattern + &written[copied..], fields }
}
