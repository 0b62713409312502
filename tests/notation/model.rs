//! A grammar in the notation, as data that shares nothing with the front end, and its source text.

use grammar_core::{Algorithm, Associativity};
use std::fmt::{Display, Formatter, Result};
use std::ops::Range;

/// Tokens are letters. These are literals, and have no value.
pub const LITERALS: Range<char> = 'a'..'h';
/// The token whose value is its text.
pub const TEXT: char = 'h';
/// The token with an action.
pub const TYPED: char = 'i';
pub const TOKENS: Range<char> = 'a'..'j';

pub struct Model {
    pub algorithm: Algorithm,
    pub levels: Vec<(Associativity, Vec<char>)>,
    /// The first is the entry.
    pub rules: Vec<Rule>,
}

pub struct Rule {
    /// A template has the one parameter `X`, which is always given a symbol with a value.
    pub is_template: bool,
    pub is_inline: bool,
    pub output: Output,
    pub alternatives: Vec<Alternative>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Output {
    None,
    /// What actions give.
    Node,
    Parameter,
}

pub struct Alternative {
    pub items: Vec<Item>,
    pub action: Option<Action>,
    pub prec: Option<char>,
    pub shift: Option<char>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Action {
    pub id: usize,
    /// A closure's parameter count. Otherwise it uses every label.
    pub closure: Option<usize>,
    pub can_fail: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Item {
    pub label: Label,
    pub symbol: Symbol,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Label {
    None,
    Drop,
    /// No two in a grammar have the same number.
    Name(usize),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Symbol {
    Token(char),
    Rule(usize, Option<Box<Symbol>>),
    Parameter,
    Optional(Box<Symbol>),
    List(List),
    Group(Vec<Vec<Item>>),
    Spanned(Box<Symbol>),
    Span,
    /// Its number, and the labels that it looks at.
    Block(usize, Vec<usize>),
}

#[derive(Clone, Debug, PartialEq)]
pub struct List {
    pub item: Box<Symbol>,
    pub separator: Option<char>,
    pub may_be_empty: bool,
    pub may_trail: bool,
}

impl List {
    /// Whether a block in it looks at a label outside it.
    pub fn inherits(&self) -> bool {
        looks_out(&self.item, &[])
    }
}

fn looks_out(symbol: &Symbol, declared: &[usize]) -> bool {
    match symbol {
        Symbol::Block(_, labels) => labels.iter().any(|label| !declared.contains(label)),
        Symbol::Optional(inner)
        | Symbol::Spanned(inner)
        | Symbol::List(List { item: inner, .. }) => looks_out(inner, declared),
        Symbol::Group(branches) => {
            let items = || branches.iter().flatten();
            let declared: Vec<usize> =
                items().filter_map(Item::name).chain(declared.iter().copied()).collect();
            items().any(|item| looks_out(&item.symbol, &declared))
        }
        _ => false,
    }
}

impl Item {
    pub fn name(&self) -> Option<usize> {
        if let Label::Name(label) = self.label { Some(label) } else { None }
    }

    pub fn plain(symbol: Symbol) -> Self {
        Self { label: Label::None, symbol }
    }
}

/// A type that is equal to another just if Rust's is, or `None` for no value.
pub fn type_of(symbol: &Symbol, rules: &[Rule]) -> Option<String> {
    let or = |inner, wrapper, bare: &str| {
        Some(type_of(inner, rules).map_or(bare.to_owned(), |inner| format!("{wrapper}<{inner}>")))
    };
    match symbol {
        Symbol::Token(TEXT) => Some("text".into()),
        Symbol::Token(TYPED) => Some("node".into()),
        Symbol::Token(_) | Symbol::Block(..) => None,
        Symbol::Rule(rule, argument) => match rules[*rule].output {
            Output::None => None,
            Output::Node => Some("node".into()),
            Output::Parameter => type_of(argument.as_ref()?, rules),
        },
        Symbol::Parameter => Some("X".into()),
        Symbol::Optional(inner) => or(inner, "option", "bool"),
        Symbol::List(list) => or(&list.item, "list", "count"),
        Symbol::Spanned(inner) => or(inner, "spanned", "span"),
        Symbol::Span => Some("span".into()),
        Symbol::Group(branches) => gathered_type(&branches[0], rules),
    }
}

/// The types of the values that the items give.
pub fn types_of(items: &[Item], rules: &[Rule]) -> Vec<String> {
    let each = items.iter().filter_map(|item| match item.label {
        Label::None => type_of(&item.symbol, rules),
        Label::Drop => None,
        Label::Name(_) => type_of(&item.symbol, rules).or(Some("text".into())),
    });
    each.collect()
}

pub fn gathered_type(items: &[Item], rules: &[Rule]) -> Option<String> {
    match &types_of(items, rules)[..] {
        [] => None,
        [only] => Some(only.clone()),
        all => Some(format!("({})", all.join(", "))),
    }
}

pub fn notation(token: char) -> String {
    if LITERALS.contains(&token) {
        format!("\"{token}\"")
    } else {
        token.to_uppercase().to_string()
    }
}

fn joined<T: ToString>(items: impl IntoIterator<Item = T>, separator: &str) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(separator)
}

/// A call that logs its arguments, and gives them back as a node.
fn call(id: usize, can_fail: bool, labels: impl IntoIterator<Item = usize>) -> String {
    let arguments = joined(labels.into_iter().map(|label| format!("&v{label}")), ", ");
    match can_fail {
        true => format!("self.0.attempt({id}, &[{arguments}])?"),
        false => format!("self.0.run({id}, &[{arguments}])"),
    }
}

/// The body of a `grammar!` for the type `Log`.
impl Display for Model {
    fn fmt(&self, out: &mut Formatter) -> Result {
        writeln!(out, "#![algorithm({})]", self.algorithm.name())?;
        writeln!(out, "#![allow(unused_rule, unused_token, unused_precedence, never_reduced)]")?;
        writeln!(out, "impl Log; skip \" \"; token {};", joined(LITERALS.map(notation), " "))?;
        writeln!(out, "token H = r\"h\"; token I: Node = r\"i\" => |v0| {};", call(0, true, [0]))?;
        for (associativity, tokens) in &self.levels {
            let keyword = match associativity {
                Associativity::Left => "left",
                Associativity::Right => "right",
                Associativity::NonAssoc => "nonassoc",
                Associativity::Unspecified => "precedence",
            };
            writeln!(out, "{keyword} {};", joined(tokens.iter().copied().map(notation), " "))?;
        }
        for (index, rule) in self.rules.iter().enumerate() {
            let inline = if rule.is_inline { "#[inline] " } else { "" };
            let visibility = if index == 0 { "pub " } else { "" };
            let parameter = if rule.is_template { "<X>" } else { "" };
            let output = match rule.output {
                Output::None => "",
                Output::Node => ": Node",
                Output::Parameter => ": X",
            };
            let alternatives = joined(&rule.alternatives, ",\n    ");
            writeln!(
                out,
                "{inline}{visibility}r{index}{parameter}{output} {{\n    {alternatives}\n}}"
            )?;
        }
        Ok(())
    }
}

impl Display for Alternative {
    fn fmt(&self, out: &mut Formatter) -> Result {
        for (name, token) in [("prec", self.prec), ("shift", self.shift)] {
            token.map_or(Ok(()), |token| write!(out, "#[{name}({})] ", notation(token)))?;
        }
        write!(out, "{}", joined(&self.items, " "))?;
        match self.action {
            Some(Action { id, closure: Some(count), can_fail }) => {
                let parameters = joined((0..count).map(|index| format!("v{index}")), ", ");
                write!(out, " => |{parameters}| {}", call(id, can_fail, 0..count))
            }
            Some(Action { id, closure: None, can_fail }) => {
                let labels = self.items.iter().filter_map(Item::name);
                write!(out, " => {}", call(id, can_fail, labels))
            }
            None => Ok(()),
        }
    }
}

impl Display for Item {
    fn fmt(&self, out: &mut Formatter) -> Result {
        match self.label {
            Label::None => write!(out, "{}", self.symbol),
            Label::Drop => write!(out, "_:{}", self.symbol),
            Label::Name(label) => write!(out, "v{label}:{}", self.symbol),
        }
    }
}

impl Display for Symbol {
    fn fmt(&self, out: &mut Formatter) -> Result {
        match self {
            Self::Token(token) => write!(out, "{}", notation(*token)),
            Self::Rule(rule, None) => write!(out, "r{rule}"),
            Self::Rule(rule, Some(argument)) => write!(out, "r{rule}<{argument}>"),
            Self::Parameter => write!(out, "X"),
            Self::Optional(inner) => write!(out, "{inner}?"),
            Self::List(List { item, separator: None, may_be_empty, .. }) => {
                write!(out, "{item}{}", if *may_be_empty { '*' } else { '+' })
            }
            Self::List(List { item, separator: Some(separator), may_be_empty, may_trail }) => {
                let name = ["sep1", "sep", "sep_end"]
                    [usize::from(*may_be_empty) + usize::from(*may_trail)];
                write!(out, "{name}<{item}, {}>", notation(*separator))
            }
            Self::Group(branches) => {
                write!(out, "({})", joined(branches.iter().map(|items| joined(items, " ")), " | "))
            }
            Self::Spanned(inner) => write!(out, "spanned<{inner}>"),
            Self::Span => write!(out, "@span"),
            Self::Block(id, labels) => {
                write!(out, "{{ {} }}", call(*id, false, labels.iter().copied()))
            }
        }
    }
}
