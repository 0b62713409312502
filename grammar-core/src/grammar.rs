//! A plain context-free grammar with Yacc's precedence, guards and `#[try]` marks.

use crate::{IdVec, ProductionId, RuleId, TokenId};
use std::ops::Range;

/// A token or a rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Symbol {
    /// A terminal.
    Token(TokenId),
    /// A nonterminal.
    Rule(RuleId),
}

impl Symbol {
    /// The token, if it is one.
    pub(crate) fn token(self) -> Option<TokenId> {
        match self {
            Self::Token(token) => Some(token),
            Self::Rule(_) => None,
        }
    }

    /// Whether it is one of a set of rules, such as those that can be empty.
    #[inline(always)]
    pub(crate) fn is_among(self, rules: &IdVec<RuleId, bool>) -> bool {
        matches!(self, Self::Rule(rule) if rules[rule])
    }
}

/// The last of the symbols that is a token.
pub(crate) fn last_token(symbols: &[Symbol]) -> Option<TokenId> {
    symbols.iter().rev().find_map(|symbol| symbol.token())
}

/// A precedence line's rank: a higher level binds tighter.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Level(pub u32);

/// What happens when a token meets a production of its own level.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Associativity {
    /// Reduce.
    Left,
    /// Shift.
    Right,
    /// A syntax error.
    NonAssoc,
    /// The conflict stays, as with Bison's `%precedence`.
    Unspecified,
}

/// A token's place in the precedence lines.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Precedence {
    /// Its line.
    pub level: Level,
    /// That line's keyword.
    pub associativity: Associativity,
}

/// A terminal.
#[derive(Clone)]
pub struct Token {
    /// As the user writes it in a rule: `"+"` with its quotes, or `NUM`.
    pub name: String,
    /// `None` if no precedence line names it.
    pub precedence: Option<Precedence>,
}

/// A nonterminal.
#[derive(Clone, Debug)]
pub struct Rule {
    /// As the user writes it: `expr`, and for a helper rule its notation, such as `stmt+`.
    pub name: String,
    /// In ascending order.
    pub productions: Vec<ProductionId>,
    /// Whether it stands for a shorthand or a block, so that a [`TryMark`] on a use of it covers it.
    pub is_helper: bool,
}

/// Which alternative a [`TryMark`] is on. The lower rank is written earlier, and wins a tie.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct TryRank(pub u32);

/// A `#[try]`, as it falls on one production.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TryMark {
    /// The same in every copy of the alternative.
    pub rank: TryRank,
    /// The symbols that the alternative stands for: all, unless it is that of an inlined rule.
    /// The mark covers the shifts that continue them, the helper rules among them, and the
    /// reduction if they are the last.
    pub symbols: Range<usize>,
}

/// One right-hand side of a rule.
#[derive(Clone)]
pub struct Production {
    /// The left-hand side.
    pub rule: RuleId,
    /// The right-hand side.
    pub symbols: Vec<Symbol>,
    /// Its precedence, with [the default](Grammar::default_level) already applied.
    pub level: Option<Level>,
    /// Tokens that are shifted in preference to this reduction, whatever the precedence says.
    pub shifts: Vec<TokenId>,
    /// Whether a condition decides at run time if it is reduced.
    pub guarded: bool,
    /// The marks of the alternatives that it is made from. A grammar with a guard must have none.
    pub tries: Vec<TryMark>,
}

/// A rule that parsing can start from.
#[derive(Clone, Copy, Debug)]
pub struct Entry {
    /// The user's rule.
    pub rule: RuleId,
    /// The augmented production `rule' → rule`. Reducing it at the end of the input accepts.
    pub accept: ProductionId,
}

/// A grammar. Rules that no entry reaches are allowed, and take no part in any automaton.
#[derive(Clone)]
pub struct Grammar {
    /// Starts with [`TokenId::END`] and [`TokenId::ERROR`].
    pub tokens: IdVec<TokenId, Token>,
    /// Includes one augmented rule for each entry.
    pub rules: IdVec<RuleId, Rule>,
    /// Includes one augmented production for each entry.
    pub productions: IdVec<ProductionId, Production>,
    /// Entry `i` starts in state `i` of every automaton.
    pub entries: Vec<Entry>,
}

impl Default for Grammar {
    fn default() -> Self {
        let built_in = |name: &str| Token { name: name.to_owned(), precedence: None };
        Self {
            tokens: vec![built_in("end of input"), built_in("error")].into(),
            rules: IdVec::default(),
            productions: IdVec::default(),
            entries: Vec::new(),
        }
    }
}

impl Grammar {
    /// Adds a token.
    pub fn add_token(&mut self, name: String, precedence: Option<Precedence>) -> TokenId {
        self.tokens.push(Token { name, precedence })
    }

    /// Adds a rule, as yet with no productions.
    pub fn add_rule(&mut self, name: String) -> RuleId {
        self.rules.push(Rule { name, productions: Vec::new(), is_helper: false })
    }

    /// Adds a production with the default precedence.
    pub fn add_production(&mut self, rule: RuleId, symbols: Vec<Symbol>) -> ProductionId {
        let level = self.default_level(&symbols);
        let id = self.productions.push(Production {
            rule,
            symbols,
            level,
            shifts: Vec::new(),
            guarded: false,
            tries: Vec::new(),
        });
        self.rules[rule].productions.push(id);
        id
    }

    /// Makes `rule` an entry, by adding its augmented rule.
    pub fn add_entry(&mut self, rule: RuleId) {
        let augmented = self.add_rule(format!("{}'", self.rules[rule].name));
        let accept = self.add_production(augmented, vec![Symbol::Rule(rule)]);
        self.entries.push(Entry { rule, accept });
    }

    /// Whether this is an entry's augmented production.
    pub fn accepts(&self, production: ProductionId) -> bool {
        self.entries.iter().any(|entry| entry.accept == production)
    }

    /// Puts a `#[try]` on the whole of a production.
    pub fn add_try(&mut self, production: ProductionId, rank: TryRank) {
        let production = &mut self.productions[production];
        production.tries.push(TryMark { rank, symbols: 0..production.symbols.len() });
    }

    /// The level of the last token. As in Yacc, an earlier token's level never counts.
    pub fn default_level(&self, symbols: &[Symbol]) -> Option<Level> {
        Some(self.tokens[last_token(symbols)?].precedence?.level)
    }

    /// Whether each rule is among `start`, or can be reached from there. From a rule, the way leads on
    /// through the symbols that `through` picks from each of its productions.
    pub(crate) fn rules_reached(
        &self,
        start: &[Symbol],
        through: &dyn Fn(&[Symbol]) -> &[Symbol],
    ) -> IdVec<RuleId, bool> {
        let mut reached: IdVec<RuleId, bool> = vec![false; self.rules.len()].into();
        let mut pending = start.to_vec();
        while let Some(symbol) = pending.pop() {
            if let Symbol::Rule(rule) = symbol
                && !std::mem::replace(&mut reached[rule], true)
            {
                for &production in &self.rules[rule].productions {
                    pending.extend_from_slice(through(&self.productions[production].symbols));
                }
            }
        }
        reached
    }

    /// The symbol as the user writes it.
    pub fn name(&self, symbol: Symbol) -> &str {
        match symbol {
            Symbol::Token(token) => &self.tokens[token].name,
            Symbol::Rule(rule) => &self.rules[rule].name,
        }
    }
}
