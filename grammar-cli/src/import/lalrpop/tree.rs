//! A LALRPOP file. Its types and its code stay text.

use std::fmt;

use crate::import::problem::Span;

#[derive(Default)]
pub(super) struct Tree<'a> {
    /// `#![…]` and `use …;`, as they go at the top of the module.
    pub(super) preamble: Vec<Commented<&'a str>>,
    pub(super) header: Commented<Header<'a>>,
    /// From `extern { type Location = …; }`.
    pub(super) location_type: Option<String>,
    pub(super) error_type: Option<String>,
    /// From `extern { enum Tok { … } }`. Without it, the grammar has its own lexer.
    pub(super) token_type: Option<String>,
    pub(super) conversions: Vec<Commented<Conversion<'a>>>,
    /// From `match { … } else { … }`.
    pub(super) matches: Vec<Commented<MatchEntry>>,
    pub(super) rules: Vec<Commented<Rule<'a>>>,
    pub(super) last_comments: Vec<String>,
}

impl Tree<'_> {
    pub(super) fn location(&self) -> &str {
        let default = if self.token_type.is_some() { "()" } else { "usize" };
        self.location_type.as_deref().unwrap_or(default)
    }

    /// What goes between the brackets of `ParseError<…>`.
    pub(super) fn error_arguments(&self) -> String {
        let token = self.token_type.as_deref().unwrap_or("lalrpop_util::lexer::Token<'input>");
        let error = self.error_type.as_deref().unwrap_or("&'static str");
        format!("{}, {token}, {error}", self.location())
    }
}

/// Something that has a line of its own.
#[derive(Clone, Default)]
pub(super) struct Commented<T> {
    pub(super) item: T,
    pub(super) span: Span,
    /// Whole lines of the module.
    pub(super) above: Vec<String>,
    /// The text of a comment that follows it on its line.
    pub(super) beside: Vec<String>,
}

impl<T> Commented<T> {
    pub(super) fn new(item: T, span: Span) -> Self {
        Self { item, span, above: Vec::new(), beside: Vec::new() }
    }

    /// Something else, with this one's place and comments.
    pub(super) fn with<U>(&self, item: U) -> Commented<U> {
        Commented {
            item,
            span: self.span.clone(),
            above: self.above.clone(),
            beside: self.beside.clone(),
        }
    }
}

impl<T> std::ops::Deref for Commented<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.item
    }
}

impl<T> std::ops::DerefMut for Commented<T> {
    fn deref_mut(&mut self) -> &mut T {
        &mut self.item
    }
}

/// `grammar<'a, T>(name: Type) where T: Bound;`
#[derive(Default)]
pub(super) struct Header<'a> {
    pub(super) attributes: Vec<Attribute<'a>>,
    pub(super) generics: Vec<&'a str>,
    pub(super) parameters: Vec<Parameter<'a>>,
    pub(super) bounds: Option<String>,
}

/// `name: Type`
pub(super) struct Parameter<'a> {
    pub(super) name: &'a str,
    pub(super) value_type: String,
}

#[derive(Clone)]
pub(super) struct Attribute<'a> {
    pub(super) name: &'a str,
    /// The first string in it, as in `#[precedence(level="1")]`.
    pub(super) value: Option<String>,
    pub(super) span: Span,
}

/// `"num" => Tok::Number(<i64>)`
pub(super) struct Conversion<'a> {
    pub(super) attributes: Vec<Attribute<'a>>,
    pub(super) terminal: Terminal,
    pub(super) pattern: String,
}

pub(super) struct MatchEntry {
    /// How many `else` come before it. The lower wins a tie.
    pub(super) tier: usize,
    pub(super) matched: Matched,
}

pub(super) enum Matched {
    Token {
        text: Terminal,
        name: Terminal,
    },
    Skip(Terminal),
    /// `_`: the literals and patterns that only the rules mention.
    Others,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Terminal {
    Bare(String),
    Literal(String),
    Regex(String),
}

#[derive(Clone)]
pub(super) struct Rule<'a> {
    pub(super) attributes: Vec<Attribute<'a>>,
    pub(super) is_inline: bool,
    pub(super) visibility: Option<String>,
    pub(super) name: String,
    /// Not empty in a macro.
    pub(super) parameters: Vec<String>,
    pub(super) value_type: Option<String>,
    pub(super) alternatives: Vec<Commented<Alternative<'a>>>,
    /// The comments after its last alternative.
    pub(super) last_comments: Vec<String>,
}

#[derive(Clone, Default)]
pub(super) struct Alternative<'a> {
    pub(super) attributes: Vec<Attribute<'a>>,
    pub(super) parts: Vec<Part>,
    pub(super) condition: Option<Condition>,
    pub(super) action: Option<Action<'a>>,
}

/// `if Goal != "as"`
#[derive(Clone)]
pub(super) struct Condition {
    pub(super) parameter: String,
    /// `~~` and `!~` search for a regular expression.
    pub(super) is_regex: bool,
    pub(super) is_negated: bool,
    pub(super) text: String,
    pub(super) span: Span,
}

#[derive(Clone)]
pub(super) struct Action<'a> {
    pub(super) code: &'a str,
    /// `=>?`
    pub(super) is_fallible: bool,
    pub(super) span: Span,
}

#[derive(Clone)]
pub(super) struct Part {
    pub(super) binding: Binding,
    pub(super) symbol: Symbol,
}

#[derive(Clone, PartialEq, Eq)]
pub(super) enum Binding {
    None,
    /// `<X>`
    Chosen,
    /// `<mut name:X>`
    Named {
        name: String,
        is_mutable: bool,
    },
    /// `<(a, mut b):X>`
    Tuple(String),
}

#[derive(Clone)]
pub(super) struct Symbol {
    pub(super) kind: Kind,
    pub(super) span: Span,
}

#[derive(Clone)]
pub(super) enum Kind {
    Terminal(Terminal),
    /// With a macro's arguments. Until names are resolved, every name is one of these.
    Rule(String, Vec<Symbol>),
    Parameter(String),
    Group(Vec<Part>),
    /// With `?`, `*` or `+`.
    Repeat(Box<Symbol>, char),
    Marker(Marker),
    /// `!`
    Error,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Marker {
    /// `@L`
    Left,
    /// `@R`
    Right,
}

/// The indices of the parts that make a sequence's value, and that `<>` stands for: those with
/// names, or else those in angle brackets, or else all.
pub(super) fn selected(parts: &[Part]) -> Vec<usize> {
    let rank = |part: &Part| match part.binding {
        Binding::None => 0,
        Binding::Chosen => 1,
        Binding::Named { .. } | Binding::Tuple(_) => 2,
    };
    let best = parts.iter().map(rank).max();
    (0..parts.len()).filter(|&index| Some(rank(&parts[index])) == best).collect()
}

impl Rule<'_> {
    pub(super) fn parameter_index(&self, name: &str) -> usize {
        self.parameters.iter().take_while(|parameter| *parameter != name).count()
    }

    /// The symbols of its alternatives, without those inside them.
    pub(super) fn symbols(&self) -> impl Iterator<Item = &Symbol> {
        self.alternatives.iter().flat_map(|it| &it.parts).map(|part| &part.symbol)
    }

    pub(super) fn symbols_mut(&mut self) -> impl Iterator<Item = &mut Symbol> {
        self.alternatives.iter_mut().flat_map(|it| &mut it.parts).map(|part| &mut part.symbol)
    }

    /// Every symbol, each before those inside it.
    pub(super) fn all_symbols(&self) -> impl Iterator<Item = &Symbol> {
        self.symbols().flat_map(Symbol::with_descendants)
    }
}

impl Part {
    pub(super) fn plain(symbol: Symbol) -> Self {
        Self { binding: Binding::None, symbol }
    }

    pub(super) fn marker(&self) -> Option<Marker> {
        if let Kind::Marker(marker) = self.symbol.kind { Some(marker) } else { None }
    }
}

impl Symbol {
    pub(super) fn children(&self) -> Vec<&Symbol> {
        match &self.kind {
            Kind::Rule(_, arguments) => arguments.iter().collect(),
            Kind::Group(parts) => parts.iter().map(|part| &part.symbol).collect(),
            Kind::Repeat(inner, _) => vec![inner],
            _ => Vec::new(),
        }
    }

    pub(super) fn children_mut(&mut self) -> Vec<&mut Symbol> {
        match &mut self.kind {
            Kind::Rule(_, arguments) => arguments.iter_mut().collect(),
            Kind::Group(parts) => parts.iter_mut().map(|part| &mut part.symbol).collect(),
            Kind::Repeat(inner, _) => vec![inner],
            _ => Vec::new(),
        }
    }

    /// In written order.
    pub(super) fn with_descendants(&self) -> impl Iterator<Item = &Symbol> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let next = pending.pop()?;
            pending.extend(next.children().into_iter().rev());
            Some(next)
        })
    }

    /// Changes each symbol after those inside it.
    pub(super) fn rewrite(&mut self, change: &mut impl FnMut(&mut Symbol)) {
        self.children_mut().into_iter().for_each(|child| child.rewrite(change));
        change(self);
    }
}

/// As LALRPOP's errors name it.
impl fmt::Display for Terminal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Bare(name) => f.write_str(name),
            Self::Literal(text) => write!(f, "{text:?}"),
            Self::Regex(pattern) => write!(f, "r#{pattern:?}#"),
        }
    }
}

/// LALRPOP's name for the rule that it makes of a symbol.
impl fmt::Display for Symbol {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.kind {
            Kind::Terminal(terminal) => terminal.fmt(f),
            Kind::Parameter(name) => f.write_str(name),
            Kind::Rule(name, arguments) if arguments.is_empty() => f.write_str(name),
            Kind::Rule(name, arguments) => {
                let arguments: Vec<_> = arguments.iter().map(Symbol::to_string).collect();
                write!(f, "{name}<{}>", arguments.join(", "))
            }
            Kind::Group(parts) => {
                let each = parts.iter().map(|part| match part.binding {
                    Binding::None => part.symbol.to_string(),
                    _ => format!("<{}>", part.symbol),
                });
                write!(f, "({})", each.collect::<Vec<_>>().join(" "))
            }
            Kind::Repeat(inner, suffix) => write!(f, "{inner}{suffix}"),
            Kind::Marker(Marker::Left) => f.write_str("@L"),
            Kind::Marker(Marker::Right) => f.write_str("@R"),
            Kind::Error => f.write_str("!"),
        }
    }
}
