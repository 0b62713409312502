//! What messages need to know of the text that a grammar was written in.

use grammar_core::explain::Source;
use grammar_core::{Level, ProductionId, RuleId};

/// The language that fixes are spelled in.
#[derive(Clone, Copy, PartialEq)]
pub enum Dialect {
    /// That of `grammar!`.
    Macro,
    /// That of Bison.
    Yacc,
}

/// Why there is a rule that the user did not write.
#[derive(Clone, Copy, PartialEq)]
pub enum Helper {
    /// It runs a mid-rule block.
    Block,
    /// It stands for a shorthand.
    Shorthand,
}

/// A place among the symbols of a production.
#[derive(Clone, Copy, PartialEq)]
pub enum Dot {
    /// Just before this symbol.
    Before(usize),
    /// Just after this many symbols.
    After(usize),
    /// After every part of the alternative, even those that match nothing.
    End,
}

/// The text that a grammar was written in.
pub trait Notation: Source {
    /// How fixes are spelled.
    fn dialect(&self) -> Dialect;

    /// `None` for a rule that the user wrote.
    fn helper(&self, rule: RuleId) -> Option<Helper>;

    /// The line of the production's alternative.
    fn line(&self, production: ProductionId) -> usize;

    /// The production's alternative as it is written, after the name of its rule.
    fn written(&self, production: ProductionId, dot: Option<Dot>) -> String;

    /// The same with the dot at the end, and `()` for each part that this copy leaves out.
    fn copy(&self, production: ProductionId) -> String {
        self.written(production, Some(Dot::End))
    }

    /// The part of the alternative that the production's symbol at this position is made from, if
    /// it can be quoted.
    fn part(&self, _production: ProductionId, _symbol: usize) -> Option<String> {
        None
    }

    /// The rule or template that a rule was made from, and its line.
    fn definition(&self, rule: RuleId) -> (String, usize);

    /// How to refer to a precedence line, and the names on it.
    fn precedence_line(&self, level: Level) -> (String, Vec<String>);

    /// Whether a new name for `#[prec]` would clash.
    fn is_taken(&self, name: &str) -> bool;
}
