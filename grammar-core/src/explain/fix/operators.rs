//! What kind of operator a token probably is, going by its spelling and by its company.

use crate::{Associativity, Grammar, Symbol, TokenId};
use std::collections::BTreeSet;

/// The customary kinds of operator, from the loosest to the tightest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Rank {
    /// The last token of a construct that reaches as far right as it can: `let … in e`.
    Opener,
    Sequence,
    Assignment,
    Conditional,
    Range,
    Or,
    Xor,
    And,
    Not,
    Equality,
    Comparison,
    Unknown,
    BitOr,
    BitXor,
    BitAnd,
    Shift,
    Concatenation,
    Sum,
    Product,
    Cast,
    Prefix,
    Power,
    /// Two operands side by side, and the tokens that an operand starts with.
    Application,
    Postfix,
}

/// Guesses the ranks of a grammar's operators.
pub(super) struct Operators<'a> {
    grammar: &'a Grammar,
    /// The spellings of the tokens that stand between two rules, or alone as in `op → "+"`.
    infix: BTreeSet<String>,
}

impl<'a> Operators<'a> {
    pub(super) fn new(grammar: &'a Grammar) -> Self {
        let mut infix = BTreeSet::new();
        for production in grammar.productions.iter() {
            if let [Symbol::Token(token)]
            | [Symbol::Rule(_), Symbol::Token(token), Symbol::Rule(_)] = *production.symbols
            {
                infix.insert(spelling(grammar, token));
            }
        }
        Self { grammar, infix }
    }

    fn has_any(&self, spellings: &[&str]) -> bool {
        spellings.iter().any(|&spelling| self.infix.contains(spelling))
    }

    /// Where languages differ on a spelling, the other operators tell which kind this one is.
    pub(super) fn rank(&self, token: TokenId) -> Rank {
        match spelling(self.grammar, token).as_str() {
            "^" | "caret" if self.caret_is_xor() => Rank::BitXor,
            "=" if self.equals_sign_compares() => Rank::Equality,
            // As in SQL, which has a word for the logical operator.
            "||" if self.has_any(&["or"]) && !self.has_any(&["&&"]) => Rank::Concatenation,
            // As in Lua.
            "~" if self.has_any(&["~"]) && self.has_any(&["|"]) => Rank::BitXor,
            ".." if self.has_any(&["~="]) => Rank::Concatenation,
            "++" if self.has_any(&["++"]) => Rank::Concatenation,

            "," | ";" | "comma" => Rank::Sequence,
            "=" | ":=" | "+=" | "-=" | "*=" | "/=" | "%=" | "//=" | "**=" | "&=" | "|=" | "^="
            | "<<=" | ">>=" | ">>>=" | "&&=" | "||=" | "??=" | "<-" | "->" | "=>" | "assign" => {
                Rank::Assignment
            }
            "?" | ":" => Rank::Conditional,
            ".." | "..=" | "..." => Rank::Range,
            "||" | "or" | "??" => Rank::Or,
            "xor" => Rank::Xor,
            "&&" | "and" => Rank::And,
            "not" => Rank::Not,
            "==" | "!=" | "<>" | "~=" | "===" | "!==" | "eq" | "ne" => Rank::Equality,
            "<" | ">" | "<=" | ">=" | "<=>" | "lt" | "gt" | "le" | "ge" => Rank::Comparison,
            "|" | "pipe" => Rank::BitOr,
            "&" | "amp" => Rank::BitAnd,
            "<<" | ">>" | ">>>" | "shl" | "shr" => Rank::Shift,
            "+" | "-" | "plus" | "minus" => Rank::Sum,
            "*" | "/" | "%" | "//" | "div" | "mod" | "star" | "slash" | "times" => Rank::Product,
            "as" => Rank::Cast,
            "^" | "caret" | "**" | "pow" | "power" => Rank::Power,
            "(" | "[" | "." | "?." | "!" | "++" | "--" | "lparen" | "dot" => Rank::Postfix,
            _ => Rank::Unknown,
        }
    }

    /// It is if something else raises to a power, or if the bitwise operators lack just this one.
    fn caret_is_xor(&self) -> bool {
        self.has_any(&["**", "pow", "power"])
            || self.has_any(&["|", "pipe"])
                && self.has_any(&["&", "amp"])
                && !self.has_any(&["~", "xor"])
    }

    /// It does if there are comparisons or another way to assign, and nothing else means "equal".
    fn equals_sign_compares(&self) -> bool {
        !self.has_any(&["==", "===", "eq"]) && self.has_any(&[":=", "<-", "<>", "!=", "and", "or"])
    }
}

fn spelling(grammar: &Grammar, token: TokenId) -> String {
    grammar.tokens[token].name.trim_matches(['"', '\'']).to_ascii_lowercase()
}

impl Rank {
    pub(super) fn associativity(self) -> Associativity {
        use Rank::{Assignment, Conditional, Not, Opener, Power, Prefix};
        match self {
            Opener | Assignment | Conditional | Not | Prefix | Power => Associativity::Right,
            _ => Associativity::Left,
        }
    }
}
