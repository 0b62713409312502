//! A token's literal or regular expression, checked and reduced to what an automaton needs.

use regex_syntax::ast::{self, Ast};
use regex_syntax::hir::{self, Class, Hir, HirKind};

use super::PatternError;

/// How deep a pattern may nest. This bounds every recursion over one.
pub(super) const MAX_NESTING: u32 = 100;

/// The most parts that a pattern may have once its counted repetitions are written out.
pub(super) const MAX_SIZE: usize = 100_000;

/// What the input is made of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Encoding {
    /// Valid UTF-8.
    Utf8,
    /// Any bytes.
    Bytes,
}

/// The patterns that `{NAME}` can stand for.
#[derive(Default)]
pub struct Definitions {}

/// What a token matches: at least one string, and never the empty one.
#[derive(Clone, Debug)]
pub struct Pattern {
    pub(super) expr: Expr,
    /// Sets of characters, each a sorted list of `first, last, first, last, …`.
    pub(super) sets: Vec<Vec<u32>>,
    /// Whether it ends at its shortest match.
    pub(super) lazy: bool,
    literal: bool,
}

#[derive(Clone, Debug)]
pub(super) enum Expr {
    /// One character out of `Pattern::sets[_]`.
    Set(usize),
    Sequence(Vec<Expr>),
    Choice(Vec<Expr>),
    Repeat {
        body: Box<Expr>,
        min: u32,
        max: Option<u32>,
    },
}

impl Pattern {
    /// Matches `text` itself.
    pub fn literal(
        text: impl AsRef<[u8]>,
        ignore_ascii_case: bool,
        _: Encoding,
    ) -> Result<Self, PatternError> {
        let text = &*String::from_utf8_lossy(text.as_ref());
        if text.is_empty() {
            return Err(PatternError::empty_literal());
        }
        let mut lowering = Lowering::default();
        let expr = lowering.text(text, ignore_ascii_case);
        Self { expr, sets: lowering.sets, lazy: false, literal: true }.checked()
    }

    /// Matches a regular expression in the syntax of the `regex` crate.
    pub fn regex(source: &str, _: &Definitions, _: Encoding) -> Result<Self, PatternError> {
        let mut parser = ast::parse::ParserBuilder::new().nest_limit(MAX_NESTING).build();
        let ast = parser.parse(source).map_err(|error| PatternError::syntax(&error))?;
        if let Some(assertion) = first_assertion(&ast) {
            return Err(PatternError::assertion(source, assertion));
        }
        let hir = hir::translate::Translator::new()
            .translate(source, &ast)
            .map_err(|error| PatternError::meaning(&error))?;
        let mut lowering = Lowering::default();
        let expr = lowering.hir(&hir);
        Self { expr, sets: lowering.sets, lazy: lowering.lazy, literal: false }.checked()
    }

    /// Whether it came from [`Self::literal`].
    pub fn is_literal(&self) -> bool {
        self.literal
    }

    fn checked(self) -> Result<Self, PatternError> {
        if self.size() > MAX_SIZE {
            Err(PatternError::too_large())
        } else if self.expr.has_match(&|_| false) {
            Err(PatternError::matches_empty())
        } else if !self.expr.has_match(&|set| !self.sets[set].is_empty()) {
            Err(PatternError::matches_nothing())
        } else {
            Ok(self)
        }
    }

    /// The number of parts, with counted repetitions written out.
    pub(super) fn size(&self) -> usize {
        self.expr.weight(&|_| 1)
    }

    /// Like the size, but a set counts once more for each bound that it has outside ASCII.
    pub(super) fn unicode_weight(&self) -> usize {
        self.expr.weight(&|set| 1 + self.sets[set].iter().filter(|&&bound| bound > 0x7F).count())
    }
}

impl Expr {
    /// Whether it matches any string made from the `usable` sets alone.
    fn has_match(&self, usable: &dyn Fn(usize) -> bool) -> bool {
        match self {
            Self::Set(set) => usable(*set),
            Self::Sequence(parts) => parts.iter().all(|part| part.has_match(usable)),
            Self::Choice(parts) => parts.iter().any(|part| part.has_match(usable)),
            Self::Repeat { body, min, .. } => *min == 0 || body.has_match(usable),
        }
    }

    fn weight(&self, of_set: &dyn Fn(usize) -> usize) -> usize {
        match self {
            Self::Set(set) => of_set(*set),
            Self::Sequence(parts) | Self::Choice(parts) => {
                parts.iter().fold(1, |sum, part| sum.saturating_add(part.weight(of_set)))
            }
            Self::Repeat { body, min, max } => {
                let copies = max.unwrap_or(*min).max(1) as usize;
                body.weight(of_set).saturating_mul(copies).saturating_add(1)
            }
        }
    }
}

fn first_assertion(ast: &Ast) -> Option<&ast::Assertion> {
    match ast {
        Ast::Assertion(assertion) => Some(assertion),
        Ast::Repetition(repetition) => first_assertion(&repetition.ast),
        Ast::Group(group) => first_assertion(&group.ast),
        Ast::Alternation(alternation) => alternation.asts.iter().find_map(first_assertion),
        Ast::Concat(concat) => concat.asts.iter().find_map(first_assertion),
        _ => None,
    }
}

#[derive(Default)]
struct Lowering {
    sets: Vec<Vec<u32>>,
    lazy: bool,
}

impl Lowering {
    fn set(&mut self, bounds: Vec<u32>) -> Expr {
        self.sets.push(bounds);
        Expr::Set(self.sets.len() - 1)
    }

    fn text(&mut self, text: &str, ignore_ascii_case: bool) -> Expr {
        let mut parts = Vec::with_capacity(text.len());
        for char in text.chars() {
            let bounds = if ignore_ascii_case && char.is_ascii_alphabetic() {
                let upper = char.to_ascii_uppercase() as u32;
                let lower = char.to_ascii_lowercase() as u32;
                vec![upper, upper, lower, lower]
            } else {
                vec![char as u32, char as u32]
            };
            parts.push(self.set(bounds));
        }
        Expr::Sequence(parts)
    }

    fn hir(&mut self, hir: &Hir) -> Expr {
        match hir.kind() {
            // Assertions were refused on the syntax tree, where they still have a place.
            HirKind::Empty | HirKind::Look(_) => Expr::Sequence(Vec::new()),
            // The translator has refused whatever is not UTF-8, so nothing is lost here.
            HirKind::Literal(literal) => self.text(&String::from_utf8_lossy(&literal.0), false),
            HirKind::Class(class) => self.set(bounds(class)),
            HirKind::Capture(capture) => self.hir(&capture.sub),
            HirKind::Concat(parts) => Expr::Sequence(self.all(parts)),
            HirKind::Alternation(parts) => Expr::Choice(self.all(parts)),
            HirKind::Repetition(hir::Repetition { min, max, greedy, sub }) => {
                self.lazy |= !greedy && Some(*min) != *max;
                Expr::Repeat { body: Box::new(self.hir(sub)), min: *min, max: *max }
            }
        }
    }

    fn all(&mut self, parts: &[Hir]) -> Vec<Expr> {
        parts.iter().map(|part| self.hir(part)).collect()
    }
}

fn bounds(class: &Class) -> Vec<u32> {
    let mut bounds = Vec::new();
    match class {
        Class::Unicode(class) => {
            for range in class.ranges() {
                bounds.extend_from_slice(&[range.start() as u32, range.end() as u32]);
            }
        }
        Class::Bytes(class) => {
            for range in class.ranges() {
                bounds.extend_from_slice(&[range.start() as u32, range.end() as u32]);
            }
        }
    }
    bounds
}
