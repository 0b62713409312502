//! One alternative: its labels, its spans and its action.
//!
//! ```text
//! <l:@L> "let" <Name> <m:@R> "=" <e:Expr> => bind(l, m, e, ast)
//!
//! "let" name_span:spanned<_:name> "=" e:expr span:@span => {
//!     let l = span.start;
//!     let m = name_span.end;
//!     bind(l, m, e, self.ast)
//! }
//! ```

use std::collections::BTreeMap;

use super::writer::Writer;
use crate::import::lalrpop::code::{Code, keywords};
use crate::import::lalrpop::positions::Anchor;
use crate::import::lalrpop::rust;
use crate::import::lalrpop::terminals::conditions;
use crate::import::lalrpop::tree::{
    Alternative, Binding, Commented, Kind, Marker, Part, Rule, Symbol,
};
use crate::import::lalrpop::values::is_own_literal;
use crate::import::module::Module;
use crate::import::naming::{Taken, snake_case};
use crate::import::problem::Span;

/// What fits on a line inside an action.
const MAX_STATEMENT: usize = 88;

pub(super) struct Written {
    /// Attributes and symbols, each with its place in the file.
    words: Vec<(String, Span)>,
    action: Option<(Code, Span)>,
}

impl Written {
    /// If it can share the line of its rule, which has this many alternatives.
    pub(super) fn on_one_line(&self, alternatives: usize) -> Option<String> {
        let words: Vec<_> = self.words.iter().map(|(word, _)| &**word).collect();
        match &self.action {
            None => Some(words.join(" ")),
            Some((code, _)) if alternatives > 1 || code.text().contains('\n') => None,
            Some((code, _)) => Some(format!("{} => {}", words.join(" "), code.text())),
        }
    }

    pub(super) fn write(&self, module: &mut Module) {
        self.words.iter().for_each(|(word, span)| module.word(span, 2, word));
        let Some((code, span)) = &self.action else { return };
        let first_line = code.text().lines().next().unwrap_or_default();
        if module.has_room(" => ".len() + first_line.len()) || first_line == "{" {
            module.word(span, 2, &format!("=> {}", code.indented(2)));
        } else {
            module.push(" =>");
            module.line_from(span, 3, &code.indented(3));
        }
    }
}

/// The variables of an action.
struct Labels {
    taken: Taken,
    /// By the index of a part: the variable or pattern for its value, with any `mut`.
    values: BTreeMap<usize, String>,
    spans: BTreeMap<Anchor, String>,
}

impl Labels {
    fn new(code: &str, parts: &[Part], read: &[usize]) -> Self {
        let bound = parts.iter().flat_map(|part| match &part.binding {
            Binding::Named { name: text, .. } | Binding::Tuple(text) => rust::variables(text),
            _ => Vec::new(),
        });
        let words = bound.chain(rust::variables(code)).map(|word| word.text).chain(keywords());
        let mut taken = Taken::new(&words.collect::<Vec<_>>());
        let label = |&index: &usize| match &parts[index].binding {
            Binding::Named { name, is_mutable: true } => (index, format!("mut {name}")),
            Binding::Named { name: pattern, .. } | Binding::Tuple(pattern) => {
                (index, pattern.clone())
            }
            _ => (index, taken.first_free(&[&stem(&parts[index].symbol), "value"])),
        };
        Self { values: read.iter().map(label).collect(), taken, spans: BTreeMap::new() }
    }

    fn span(&mut self, anchor: Anchor, parts: &[Part]) -> String {
        let name = self.spans.entry(anchor).or_insert_with(|| match anchor {
            Anchor::Whole => self.taken.first_free(&["span", "whole"]),
            Anchor::Part(index) => {
                let stem = match &parts[index].binding {
                    Binding::Named { name, .. } => name.clone(),
                    _ => stem(&parts[index].symbol),
                };
                self.taken.first_free(&[&format!("{stem}_span"), &format!("{stem}_range")])
            }
        });
        name.clone()
    }
}

/// What to call the value of a symbol that has no name.
fn stem(symbol: &Symbol) -> String {
    match &symbol.kind {
        Kind::Rule(_, arguments) if !arguments.is_empty() => "value".to_owned(),
        Kind::Rule(name, _) | Kind::Parameter(name) => snake_case(name),
        Kind::Terminal(_) => "token".to_owned(),
        Kind::Repeat(inner, '?') => stem(inner),
        Kind::Repeat(..) => "items".to_owned(),
        Kind::Group(_) => "group".to_owned(),
        Kind::Marker(Marker::Left) => "start".to_owned(),
        Kind::Marker(Marker::Right) => "end".to_owned(),
        Kind::Error => "recovery".to_owned(),
    }
}

impl<'a> Writer<'a> {
    pub(super) fn alternative(
        &self,
        alternative: &'a Commented<Alternative<'a>>,
        rule: &'a Rule<'a>,
    ) -> Written {
        let parts = &alternative.parts;
        let read = self.grammar.values.read_parts(rule, alternative);
        let needs_action = self.markers.is_noted(parts, rule)
            || read.iter().any(|&index| parts[index].marker().is_some());
        let mut written = match &alternative.action {
            Some(action) => self.with_action(action.code, &read, alternative, rule),
            None if needs_action => {
                let code = match read.len() {
                    0 => "{}",
                    1 => "<>",
                    _ => "(<>)",
                };
                self.with_action(code, &read, alternative, rule)
            }
            None => Written { words: self.without_action(parts, &read, rule), action: None },
        };
        if written.words.iter().all(|(word, _)| word.ends_with(":@span")) {
            written.words.insert(0, ("()".to_owned(), alternative.span.clone()));
        }
        let attribute = |span: Span| (rust::on_one_line(&self.grammar.text[span.clone()]), span);
        written.words.splice(0..0, conditions(&alternative.attributes).into_iter().map(attribute));
        written
    }

    fn without_action(
        &self,
        parts: &[Part],
        read: &[usize],
        rule: &Rule<'_>,
    ) -> Vec<(String, Span)> {
        let mut labels = Taken::new(&[]);
        let each = real_parts(parts).map(|(index, symbol)| {
            let word = match read.contains(&index) {
                true if is_own_literal(symbol, &self.grammar.terminals) => {
                    format!("{}:{}", labels.first_free(&["text"]), self.symbol(symbol))
                }
                false if self.grammar.values.rule_type(rule).is_some() => self.dropped(symbol),
                _ => self.symbol(symbol),
            };
            (word, symbol.span.clone())
        });
        each.collect()
    }

    fn with_action(
        &self,
        code: &str,
        read: &[usize],
        alternative: &'a Commented<Alternative<'a>>,
        rule: &'a Rule<'a>,
    ) -> Written {
        let parts = &alternative.parts;
        let mut labels = Labels::new(code, parts, read);
        let mut code = Code::new(code);
        let values: Vec<_> = labels.values.values().map(|it| it.replace("mut ", "")).collect();
        let is_anonymous =
            |&index: &usize| matches!(parts[index].binding, Binding::None | Binding::Chosen);
        code.fill(&values, read.iter().all(is_anonymous));

        let mut positions = Vec::new();
        if self.markers.is_noted(parts, rule) {
            positions.push(self.markers.note(&labels.span(Anchor::Whole, parts)));
        }
        let markers = read.iter().filter(|&&index| parts[index].marker().is_some());
        let bindings = markers.map(|&index| {
            let value = self.markers.code(index, parts, rule, &mut |it| labels.span(it, parts));
            (labels.values[&index].clone(), value)
        });
        match &bindings.collect::<Vec<_>>()[..] {
            [(variable, value)] if variable == code.text() => code = Code::new(value),
            all => positions.extend(lets(all)),
        }
        let mut statements = Vec::new();
        let mut words: Vec<_> = real_parts(parts)
            .map(|(index, it)| {
                (self.labelled(index, it, &mut labels, &mut statements), it.span.clone())
            })
            .collect();
        let whole = labels.spans.get(&Anchor::Whole);
        words.extend(whole.map(|name| (format!("{name}:@span"), alternative.span.clone())));
        statements.append(&mut positions);
        statements.extend(self.parameters(&mut code, &values));

        // A template's action cannot name the types of its parameters.
        let value_type = self.grammar.values.rule_type(rule).filter(|_| rule.parameters.is_empty());
        match &alternative.action {
            Some(action) if action.is_fallible => {
                let is_unit = self.grammar.values.rule_type(rule).is_none();
                let value_type = if is_unit { "()" } else { value_type.unwrap_or("_") };
                code.make_fallible(&self.context.result_type(self.grammar, value_type));
            }
            _ => code.make_infallible(value_type.unwrap_or("_")),
        }
        code.prepend(&statements);
        let span = alternative.action.as_ref().map_or(&alternative.span, |action| &action.span);
        Written { words, action: Some((code, span.clone())) }
    }

    /// A label is one name, so a value with a pattern or a span is taken apart by a statement.
    fn labelled(
        &self,
        index: usize,
        symbol: &Symbol,
        labels: &mut Labels,
        statements: &mut Vec<String>,
    ) -> String {
        let written = self.symbol(symbol);
        let mut label_for = |pattern: &str| match pattern.starts_with('(') {
            true => labels.taken.first_free(&["tuple"]),
            false => pattern.trim_start_matches("mut ").to_owned(),
        };
        match (labels.values.get(&index), labels.spans.get(&Anchor::Part(index))) {
            (None, None) => written,
            (None, Some(span)) => format!("{span}:spanned<{}>", self.dropped(symbol)),
            (Some(value), None) if !value.starts_with('(') => format!("{value}:{written}"),
            (Some(value), None) => {
                let label = label_for(value);
                statements.push(format!("let {value} = {label};"));
                format!("{label}:{written}")
            }
            (Some(value), Some(span)) => {
                let label = label_for(value);
                statements.push(format!("let ({value}, {span}) = {label};"));
                match is_own_literal(symbol, &self.grammar.terminals) {
                    true => format!("{label}:spanned<(text:{written})>"),
                    false => format!("{label}:spanned<{written}>"),
                }
            }
        }
    }

    /// Lets the code reach the grammar's parameters, and gives the statements that this takes.
    fn parameters(&self, code: &mut Code, labels: &[String]) -> Vec<String> {
        let mut statements = Vec::new();
        for field in self.context.fields.iter().filter(|field| field.initial.is_none()) {
            let name = &field.name;
            let is_hidden = labels.iter().any(|label| rust::mentions(label, name));
            if is_hidden || code.use_field(name, !field.is_mutable_reference()) {
                continue;
            }
            let borrow = if field.is_mutable_reference() { "&mut *" } else { "" };
            statements.push(format!("let {name} = {borrow}self.{name};"));
        }
        statements
    }
}

/// A statement for each variable and its value, or one for a short pair.
fn lets(bindings: &[(String, String)]) -> Vec<String> {
    if let [(left, start), (right, end)] = bindings {
        let pair = format!("let ({left}, {right}) = ({start}, {end});");
        if pair.len() <= MAX_STATEMENT {
            return vec![pair];
        }
    }
    bindings.iter().map(|(variable, value)| format!("let {variable} = {value};")).collect()
}

/// With their indices, the symbols other than `@L` and `@R`.
fn real_parts(parts: &[Part]) -> impl Iterator<Item = (usize, &Symbol)> {
    let each = parts.iter().map(|part| &part.symbol).enumerate();
    each.filter(|(_, symbol)| !matches!(symbol.kind, Kind::Marker(_)))
}
