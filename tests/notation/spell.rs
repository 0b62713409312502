//! Spells a grammar out by brute force: every shorthand and inlined rule multiplies its alternative.

use crate::model::{Action, Item, Label, List, Model, Symbol, TOKENS, type_of};
use grammar_core::{
    Automaton, Grammar, IdVec, Level, Precedence, ProductionId, RuleId, Table, TokenId, health,
};
use std::collections::{BTreeMap, BTreeSet};

/// Larger grammars are left out of the check.
const MAX_PRODUCTIONS: usize = 80;

/// A derivation. In a production's own, the rules have no children yet.
#[derive(Clone, Debug)]
pub struct Tree {
    pub label: Label,
    pub kind: Kind,
    pub children: Vec<Tree>,
}

impl Tree {
    fn has_seeing_block(&self) -> bool {
        matches!(&self.kind, Kind::Block(_, labels) if !labels.is_empty())
            || self.children.iter().any(Self::has_seeing_block)
    }
}

#[derive(Clone, Debug)]
pub enum Kind {
    Token(char),
    /// Its one child is the production's tree.
    Rule {
        id: RuleId,
        inherits: bool,
    },
    Span,
    Block(usize, Vec<usize>),
    Alternative {
        action: Option<Action>,
        has_value: bool,
        prec: Option<char>,
        shift: Option<char>,
    },
    Group,
    Optional {
        has_value: bool,
    },
    /// Its children's values are its items, but for a first that is the list so far.
    List {
        has_value: bool,
        extends: bool,
    },
}

pub struct Spelt {
    pub grammar: Grammar,
    pub table: Table,
    /// `None` for the empty production of a block.
    pub trees: IdVec<ProductionId, Option<Tree>>,
    /// Whether a block looks out of a repetition, or may see other types in each instance of a
    /// template. That takes rules that are not modelled, and so may cause more conflicts.
    has_split_blocks: bool,
}

impl Spelt {
    /// Whether the front end must find a conflict just if there is one here. As in Yacc, what
    /// precedence makes of several reductions on one token depends on their order, which differs.
    /// And where precedence cuts states off, a helper rule's goto may keep their conflicts in sight.
    pub fn has_exact_conflicts(&self) -> bool {
        let Table { rows, decisions, conflicts, .. } = &self.table;
        let mut places: BTreeSet<_> = conflicts.iter().map(|at| (at.state, at.token)).collect();
        !self.has_split_blocks
            && rows.iter().all(|row| row.reachable)
            && decisions.iter().all(|at| places.insert((at.state, at.token)))
    }
}

struct Speller<'a> {
    model: &'a Model,
    grammar: Grammar,
    trees: IdVec<ProductionId, Option<Tree>>,
    /// Rules, lists and blocks, by a text that is equal just if they are.
    rules: BTreeMap<String, RuleId>,
    queue: Vec<(RuleId, Symbol)>,
    /// The first argument of each template with a block that sees a label.
    first_arguments: BTreeMap<usize, Symbol>,
    has_split_blocks: bool,
}

pub fn token_id(token: char) -> TokenId {
    TokenId(2 + u32::from(token) - u32::from(TOKENS.start))
}

/// `None` if it is too large, or has a rule that never finishes or that derives itself.
pub fn spell(model: &Model) -> Option<Spelt> {
    let mut grammar = Grammar::default();
    for token in TOKENS {
        let precedence = (0..).zip(&model.levels).find(|(_, level)| level.1.contains(&token));
        let precedence = precedence
            .map(|(level, &(associativity, _))| Precedence { level: Level(level), associativity });
        grammar.add_token(token.to_string(), precedence);
    }
    let mut speller = Speller {
        model,
        grammar,
        trees: IdVec::default(),
        rules: BTreeMap::new(),
        queue: Vec::new(),
        first_arguments: BTreeMap::new(),
        has_split_blocks: false,
    };
    for (index, _) in model.rules.iter().enumerate().filter(|(_, rule)| !rule.is_template) {
        speller.rule(Symbol::Rule(index, None));
    }
    while let Some((rule, symbol)) = speller.queue.pop() {
        let trees = match &symbol {
            Symbol::Rule(index, argument) => speller.alternatives(*index, argument.as_deref())?,
            Symbol::List(list) => speller.repetition(list)?,
            _ => unreachable!("nothing else is a rule"),
        };
        trees.into_iter().for_each(|tree| speller.add_production(rule, tree));
    }
    let Speller { mut grammar, trees, has_split_blocks, .. } = speller;
    if trees.len() > MAX_PRODUCTIONS
        || health::productive(&grammar).contains(&false)
        || !health::cycles(&grammar).is_empty()
    {
        return None;
    }
    grammar.add_entry(RuleId(0));
    let table = Table::new(&grammar, &Automaton::build(&grammar, model.algorithm).ok()?);
    Some(Spelt { grammar, table, trees, has_split_blocks })
}

fn tree(kind: Kind, children: Vec<Tree>) -> Tree {
    Tree { label: Label::None, kind, children }
}

fn dropped(token: char) -> Item {
    Item { label: Label::Drop, symbol: Symbol::Token(token) }
}

impl Speller<'_> {
    fn rule(&mut self, symbol: Symbol) -> Tree {
        let inherits = matches!(&symbol, Symbol::List(list) if list.inherits());
        self.has_split_blocks |= inherits;
        let id = *self.rules.entry(symbol.to_string()).or_insert_with_key(|name| {
            let rule = self.grammar.add_rule(name.clone());
            self.queue.push((rule, symbol));
            rule
        });
        tree(Kind::Rule { id, inherits }, Vec::new())
    }

    fn alternatives(&mut self, index: usize, argument: Option<&Symbol>) -> Option<Vec<Tree>> {
        let (rule, mut all) = (&self.model.rules[index], Vec::new());
        for written in &rule.alternatives {
            let mut items = written.items.clone();
            for (item, argument) in items.iter_mut().zip(argument.into_iter().cycle()) {
                substitute(&mut item.symbol, argument);
            }
            let has_value = rule.output != crate::model::Output::None;
            let kind = Kind::Alternative {
                action: written.action,
                has_value,
                prec: written.prec,
                shift: written.shift,
            };
            all.extend(self.copies(kind, &items)?);
        }
        if let Some(argument) = argument.filter(|_| all.iter().any(Tree::has_seeing_block)) {
            let first = self.first_arguments.entry(index).or_insert_with(|| argument.clone());
            self.has_split_blocks |= first != argument;
        }
        Some(all)
    }

    fn repetition(&mut self, list: &List) -> Option<Vec<Tree>> {
        let has_value = type_of(&list.item, &self.model.rules).is_some();
        let item = Item::plain((*list.item).clone());
        let mut all =
            self.copies(Kind::List { has_value, extends: false }, std::slice::from_ref(&item))?;
        let more: Vec<Item> = list.separator.map(dropped).into_iter().chain([item]).collect();
        for mut copy in self.copies(Kind::List { has_value, extends: true }, &more)? {
            copy.children.insert(0, self.rule(Symbol::List(list.clone())));
            all.push(copy);
        }
        Some(all)
    }

    /// One tree of the kind for each way to spell the items.
    fn copies(&mut self, kind: Kind, items: &[Item]) -> Option<Vec<Tree>> {
        let mut copies = vec![tree(kind, Vec::new())];
        for item in items {
            let ways = self
                .ways(&item.symbol)
                .filter(|ways| ways.len() * copies.len() <= MAX_PRODUCTIONS)?;
            let longer = copies.iter().flat_map(|copy| {
                ways.iter().map(|way| {
                    let mut copy = copy.clone();
                    copy.children.push(Tree { label: item.label, ..way.clone() });
                    copy
                })
            });
            copies = longer.collect();
        }
        Some(copies)
    }

    fn ways(&mut self, symbol: &Symbol) -> Option<Vec<Tree>> {
        let leaf = |kind| tree(kind, Vec::new());
        let has_value = |inner| type_of(inner, &self.model.rules).is_some();
        Some(match symbol {
            Symbol::Token(token) => vec![leaf(Kind::Token(*token))],
            Symbol::Span => vec![leaf(Kind::Span)],
            Symbol::Block(id, labels) => vec![leaf(Kind::Block(*id, labels.clone()))],
            Symbol::Parameter => unreachable!("it has been substituted"),
            Symbol::Rule(index, argument) if self.model.rules[*index].is_inline => {
                self.alternatives(*index, argument.as_deref())?
            }
            Symbol::Rule(..) => vec![self.rule(symbol.clone())],
            Symbol::Optional(inner) => {
                let kind = Kind::Optional { has_value: has_value(inner) };
                [vec![leaf(kind.clone())], self.copies(kind, &[Item::plain((**inner).clone())])?]
                    .concat()
            }
            Symbol::Spanned(inner) => {
                self.copies(Kind::Group, &[(**inner).clone(), Symbol::Span].map(Item::plain))?
            }
            Symbol::Group(branches) => {
                let each = branches.iter().map(|items| self.copies(Kind::Group, items));
                each.collect::<Option<Vec<_>>>()?.concat()
            }
            Symbol::List(list) => {
                let empty = leaf(Kind::List { has_value: has_value(&list.item), extends: false });
                let some =
                    Symbol::List(List { may_be_empty: false, may_trail: false, ..list.clone() });
                let mut ways = vec![self.rule(some.clone())];
                ways.extend(list.may_be_empty.then_some(empty));
                if let Some(separator) = list.separator.filter(|_| list.may_trail) {
                    ways.extend(
                        self.copies(Kind::Group, &[Item::plain(some), dropped(separator)])?,
                    );
                }
                ways
            }
        })
    }

    fn add_production(&mut self, rule: RuleId, tree: Tree) {
        let mut flat = Flat::default();
        self.flatten(&tree, &mut flat);
        let id = self.grammar.add_production(rule, flat.symbols);
        let precedence =
            flat.last.and_then(|token| self.grammar.tokens[token_id(token)].precedence);
        self.grammar.productions[id].level = precedence.map(|precedence| precedence.level);
        self.grammar.productions[id].shifts = flat.shifts;
        self.trees.push(Some(tree));
    }

    fn flatten(&mut self, tree: &Tree, flat: &mut Flat) {
        use grammar_core::Symbol::{Rule, Token};
        let start = flat.symbols.len();
        tree.children.iter().for_each(|child| self.flatten(child, flat));
        match tree.kind {
            Kind::Token(token) => {
                flat.symbols.push(Token(token_id(token)));
                flat.last = Some(token);
            }
            Kind::Rule { id, .. } => flat.symbols.push(Rule(id)),
            Kind::Block(id, ref labels) => {
                let seen: Vec<_> =
                    flat.labelled.iter().filter(|(label, _)| labels.contains(label)).collect();
                let key =
                    format!("{id} {:?} {seen:?} {:?}", flat.symbols, std::mem::take(&mut flat.due));
                let rule = *self.rules.entry(key).or_insert_with(|| {
                    let rule = self.grammar.add_rule(format!("block{id}"));
                    self.grammar.add_production(rule, Vec::new());
                    self.trees.push(None);
                    rule
                });
                flat.symbols.push(Rule(rule));
            }
            Kind::Alternative { action, prec, shift, .. } => {
                flat.last = prec.or(flat.last);
                flat.shifts.extend(shift.map(token_id));
                flat.due
                    .extend(action.map(|action| format!("{start} {action:?} {:?}", tree.children)));
            }
            _ => {}
        }
        if let Label::Name(label) = tree.label {
            flat.labelled.push((label, format!("{start} {tree:?}")));
        }
    }
}

/// A production so far.
#[derive(Default)]
struct Flat {
    symbols: Vec<grammar_core::Symbol>,
    /// The token that gives it its precedence.
    last: Option<char>,
    shifts: Vec<TokenId>,
    /// Copies of a block cannot be one rule if they see different things, or run different actions.
    labelled: Vec<(usize, String)>,
    due: Vec<String>,
}

fn substitute(symbol: &mut Symbol, argument: &Symbol) {
    match symbol {
        Symbol::Parameter => *symbol = argument.clone(),
        Symbol::Rule(_, Some(inner))
        | Symbol::Optional(inner)
        | Symbol::Spanned(inner)
        | Symbol::List(List { item: inner, .. }) => substitute(inner, argument),
        Symbol::Group(branches) => {
            branches.iter_mut().flatten().for_each(|item| substitute(&mut item.symbol, argument));
        }
        _ => {}
    }
}
