//! The grammar as a top-down parser reads it, and its LL(1) table.
//!
//! The LR parser's helper rules are left-recursive, shared, and often written out. None of that is
//! the user's doing, so here each shorthand is a choice of its own, and each repetition a loop.
//!
//! ```text
//! written in rule s    becomes        with the helper rules
//! a?                   s.option1      s.option1 → a | ε
//! (a | b)              s.choice1      s.choice1 → a | b
//! a*                   s.loop1        s.loop1 → a s.loop1 | ε
//! a+                   a s.loop1      s.loop1 → a s.loop1 | ε
//! sep1<a, ",">         a s.loop1      s.loop1 → "," a s.loop1 | ε
//! ```

use std::collections::{BTreeMap, HashMap, VecDeque};

use grammar_core::{Grammar, IdVec, ProductionId, RuleId, Sets, Symbol, TokenId, TokenSet, health};

use super::ebnf::{Ebnf, Term, WrittenId};
use super::model::Subject;
use super::wording::production_text;
use crate::terminal::tree::Tree;

pub(crate) struct TopDown {
    /// The written rules come first, in their order. The tokens are those of the LR grammar.
    pub(crate) grammar: Grammar,
    pub(crate) sets: Sets,
    /// For each rule but the augmented ones, the written rule that it is, or is a part of.
    owners: IdVec<RuleId, WrittenId>,
    reachable: IdVec<RuleId, bool>,
    /// Whether each rule can begin with a left-recursive one.
    reaches_cycle: IdVec<RuleId, bool>,
    /// The tokens on which each production is chosen.
    pub(crate) predict: IdVec<ProductionId, TokenSet>,
}

/// Productions of one rule that the same tokens predict.
pub(crate) struct Clash {
    pub(crate) productions: Vec<ProductionId>,
    pub(crate) tokens: TokenSet,
}

impl TopDown {
    pub(crate) fn new(subject: &Subject) -> Self {
        Self::of(&subject.ebnf, &subject.grammar)
    }

    /// `lr` gives the tokens.
    pub(crate) fn of(ebnf: &Ebnf, lr: &Grammar) -> Self {
        let Lowering { grammar, owners, .. } = Lowering::run(ebnf, lr);
        let sets = Sets::new(&grammar);
        let predict = grammar.productions.iter().map(|production| {
            let mut tokens = TokenSet::new();
            if sets.add_first(&production.symbols, &mut tokens) {
                tokens.union_with(sets.follow(production.rule));
            }
            tokens
        });
        let mut top_down = Self {
            predict: predict.collect(),
            reachable: health::reachable(&grammar),
            reaches_cycle: IdVec::default(),
            grammar,
            sets,
            owners,
        };
        top_down.reaches_cycle = top_down.find_cycles();
        top_down
    }

    /// Whether the rule stands for a shorthand.
    pub(crate) fn is_helper(&self, rule: RuleId) -> bool {
        self.owner(rule).top_down() != rule
    }

    /// The written rule that this one is, or is a part of.
    pub(crate) fn owner(&self, rule: RuleId) -> WrittenId {
        self.owners[rule]
    }

    /// Adds the tokens that the term can begin with, and says whether it can be empty.
    pub(crate) fn add_first(&self, term: &Term, into: &mut TokenSet) -> bool {
        match term {
            Term::Token(token) => self.sets.add_first(&[Symbol::Token(*token)], into),
            Term::Rule(rule) => self.sets.add_first(&[Symbol::Rule(rule.top_down())], into),
            Term::Sequence(parts) => parts.iter().all(|part| self.add_first(part, into)),
            Term::Choice(choices) => {
                choices.iter().filter(|choice| self.add_first(choice, into)).count() > 0
            }
            Term::Optional(inner) => {
                self.add_first(inner, into);
                true
            }
            Term::Repeat { item, separator, .. } => {
                let is_nullable = self.add_first(item, into);
                if is_nullable && let Some(separator) = separator {
                    self.add_first(separator, into);
                }
                is_nullable
            }
        }
    }

    /// Puts the production's rule in a tree, and gives the depth for its symbols. A helper rule
    /// gets no node, so that a repetition's items are siblings.
    pub(crate) fn add_node(&self, tree: &mut Tree, id: ProductionId, depth: usize) -> usize {
        let production = &self.grammar.productions[id];
        if self.is_helper(production.rule) {
            return depth;
        }
        tree.push(depth, &self.grammar.rules[production.rule].name);
        if production.symbols.is_empty() {
            tree.push(depth + 1, "ε");
        }
        depth + 1
    }

    /// The rules that an entry uses, without the augmented ones.
    pub(crate) fn rules(&self) -> impl Iterator<Item = RuleId> {
        self.owners.ids().filter(|&rule| self.reachable[rule])
    }

    /// One cell of the table.
    pub(crate) fn choices(&self, rule: RuleId, token: TokenId) -> Vec<ProductionId> {
        let productions = self.grammar.rules[rule].productions.iter().copied();
        productions.filter(|&id| self.predict[id].contains(token)).collect()
    }

    pub(crate) fn is_ll1(&self) -> bool {
        self.rules().all(|rule| self.contested(rule).is_empty())
    }

    /// The tokens that predict more than one of the rule's productions.
    fn contested(&self, rule: RuleId) -> TokenSet {
        let mut seen = TokenSet::new();
        let mut contested = TokenSet::new();
        for &production in &self.grammar.rules[rule].productions {
            contested.union_with(&seen.intersection(&self.predict[production]));
            seen.union_with(&self.predict[production]);
        }
        contested
    }

    pub(crate) fn clashes(&self, rule: RuleId) -> Vec<Clash> {
        let mut groups: BTreeMap<Vec<ProductionId>, TokenSet> = BTreeMap::new();
        for token in &self.contested(rule) {
            groups.entry(self.choices(rule, token)).or_default().insert(token);
        }
        groups.into_iter().map(|(productions, tokens)| Clash { productions, tokens }).collect()
    }

    /// The rules that a production can begin with.
    fn left_corners(&self, production: ProductionId) -> impl Iterator<Item = RuleId> {
        let mut is_open = true;
        self.grammar.productions[production].symbols.iter().map_while(move |&symbol| match symbol {
            Symbol::Rule(rule) if is_open => {
                is_open = self.sets.nullable(rule);
                Some(rule)
            }
            _ => None,
        })
    }

    /// Peels off the rules that begin only with tokens, or with rules already peeled off.
    fn find_cycles(&self) -> IdVec<RuleId, bool> {
        let rules = &self.grammar.rules;
        let mut corners_left: IdVec<RuleId, usize> = vec![0; rules.len()].into();
        let mut begun: IdVec<RuleId, Vec<RuleId>> = vec![Vec::new(); rules.len()].into();
        for (id, production) in self.grammar.productions.with_ids() {
            for corner in self.left_corners(id) {
                corners_left[production.rule] += 1;
                begun[corner].push(production.rule);
            }
        }
        let mut peeled: Vec<_> = rules.ids().filter(|&rule| corners_left[rule] == 0).collect();
        while let Some(corner) = peeled.pop() {
            for &rule in &begun[corner] {
                corners_left[rule] -= 1;
                peeled.extend((corners_left[rule] == 0).then_some(rule));
            }
        }
        corners_left.iter().map(|&count| count > 0).collect()
    }

    /// The fewest productions by which the rule comes to begin with itself.
    pub(crate) fn left_recursion(&self, start: RuleId) -> Option<Vec<ProductionId>> {
        let mut reached_by = HashMap::new();
        let mut queue = VecDeque::from([start]);
        while !reached_by.contains_key(&start) {
            for &production in &self.grammar.rules[queue.pop_front()?].productions {
                for corner in self.left_corners(production).filter(|&it| self.reaches_cycle[it]) {
                    reached_by.entry(corner).or_insert_with(|| {
                        queue.push_back(corner);
                        production
                    });
                }
            }
        }
        let mut chain = vec![reached_by[&start]];
        loop {
            match self.grammar.productions[chain[0]].rule {
                rule if rule == start => return Some(chain),
                rule => chain.insert(0, reached_by[&rule]),
            }
        }
    }

    /// What [`Self::left_recursion`] gave, for a message.
    pub(crate) fn chain_text(&self, chain: &[ProductionId]) -> String {
        let texts = chain.iter().map(|&id| format!("`{}`", production_text(&self.grammar, id)));
        texts.collect::<Vec<_>>().join(", then ")
    }
}

struct Lowering {
    grammar: Grammar,
    /// Those of the current written rule and its helper rules, to be numbered rule by rule.
    productions: Vec<(RuleId, Vec<Symbol>)>,
    owners: IdVec<RuleId, WrittenId>,
    /// The written rule being lowered.
    owner: WrittenId,
    /// How many helper rules it has so far.
    helpers: usize,
}

impl Lowering {
    fn run(ebnf: &Ebnf, lr: &Grammar) -> Self {
        let mut grammar = Grammar { tokens: lr.tokens.clone(), ..Grammar::default() };
        for rule in ebnf.rules.iter() {
            grammar.add_rule(rule.name.clone());
        }
        let mut lowering = Self {
            grammar,
            productions: Vec::new(),
            owners: ebnf.rules.ids().collect(),
            owner: WrittenId(0),
            helpers: 0,
        };
        for (id, rule) in ebnf.rules.with_ids() {
            lowering.owner = id;
            lowering.helpers = 0;
            lowering.add_alternatives(id.top_down(), &rule.alternatives);
            lowering.productions.sort_by_key(|&(rule, _)| rule);
            for (rule, symbols) in lowering.productions.drain(..) {
                lowering.grammar.add_production(rule, symbols);
            }
        }
        for &entry in &ebnf.entries {
            lowering.grammar.add_entry(entry.top_down());
        }
        lowering
    }

    fn add_alternatives(&mut self, rule: RuleId, alternatives: &[Term]) {
        for alternative in alternatives {
            let symbols = self.symbols(alternative);
            self.productions.push((rule, symbols));
        }
    }

    /// Each use has a rule of its own, because what follows it differs from place to place.
    fn helper(&mut self, kind: &str) -> RuleId {
        self.helpers += 1;
        self.owners.push(self.owner);
        let name =
            format!("{}.{kind}{}", self.grammar.rules[self.owner.top_down()].name, self.helpers);
        self.grammar.add_rule(name)
    }

    /// Defines the rule as these symbols, or none.
    fn or_nothing(&mut self, rule: RuleId, symbols: Vec<Symbol>) -> Symbol {
        self.productions.push((rule, symbols));
        self.productions.push((rule, Vec::new()));
        Symbol::Rule(rule)
    }

    fn symbols(&mut self, term: &Term) -> Vec<Symbol> {
        match term {
            Term::Token(token) => vec![Symbol::Token(*token)],
            Term::Rule(rule) => vec![Symbol::Rule(rule.top_down())],
            Term::Sequence(parts) => parts.iter().flat_map(|part| self.symbols(part)).collect(),
            Term::Choice(choices) => {
                let rule = self.helper("choice");
                self.add_alternatives(rule, choices);
                vec![Symbol::Rule(rule)]
            }
            // `a*` is `a+` without its first `a`: the loop alone.
            Term::Optional(inner) if matches!(**inner, Term::Repeat { separator: None, .. }) => {
                Vec::from_iter(self.symbols(inner).pop())
            }
            Term::Optional(inner) => {
                let rule = self.helper("option");
                let symbols = self.symbols(inner);
                vec![self.or_nothing(rule, symbols)]
            }
            Term::Repeat { item, separator, trailing } => {
                let rule = self.helper("loop");
                let mut once = self.symbols(item);
                once.push(Symbol::Rule(rule));
                let mut again = separator.as_ref().map_or(Vec::new(), |it| self.symbols(it));
                if *trailing {
                    let rest = self.helper("option");
                    again.push(self.or_nothing(rest, once.clone()));
                } else {
                    again.extend(&once);
                }
                self.or_nothing(rule, again);
                once
            }
        }
    }
}
