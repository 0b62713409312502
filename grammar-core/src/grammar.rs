//! A plain context-free grammar with Yacc's precedence.

use crate::{IdVec, ProductionId, RuleId, TokenId};

/// A token or a rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Symbol {
    /// A terminal.
    Token(TokenId),
    /// A nonterminal.
    Rule(RuleId),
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
}

/// One right-hand side of a rule.
#[derive(Clone)]
pub struct Production {
    /// The left-hand side.
    pub rule: RuleId,
    /// The right-hand side.
    pub symbols: Vec<Symbol>,
    /// Final: whoever builds the grammar applies the default, [`Grammar::default_level`].
    pub level: Option<Level>,
    /// Tokens that are shifted in preference to this reduction, whatever the precedence says.
    pub shifts: Vec<TokenId>,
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
        self.rules.push(Rule { name, productions: Vec::new() })
    }

    /// Adds a production with the default precedence.
    pub fn add_production(&mut self, rule: RuleId, symbols: Vec<Symbol>) -> ProductionId {
        let level = self.default_level(&symbols);
        let id = self.productions.push(Production { rule, symbols, level, shifts: Vec::new() });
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

    /// The level of the last token. As in Yacc, an earlier token's level never counts.
    pub fn default_level(&self, symbols: &[Symbol]) -> Option<Level> {
        let last = symbols.iter().rev().find_map(|symbol| match symbol {
            Symbol::Token(token) => Some(*token),
            Symbol::Rule(_) => None,
        })?;
        Some(self.tokens[last].precedence?.level)
    }

    /// The symbol as the user writes it.
    pub fn name(&self, symbol: Symbol) -> &str {
        match symbol {
            Symbol::Token(token) => &self.tokens[token].name,
            Symbol::Rule(rule) => &self.rules[rule].name,
        }
    }
}
