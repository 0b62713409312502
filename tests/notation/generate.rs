//! Random grammars that are well typed, but may have conflicts or rules that never finish.

use crate::model::{
    Action, Alternative, Item, LITERALS, Label, List, Model, Output, Rule, Symbol, TEXT, TOKENS,
    TYPED, gathered_type, type_of, types_of,
};
use crate::spell::{Spelt, spell};
use grammar_core::{Algorithm, Associativity};
use grammar_testkit::Rng;

struct Generator<'a> {
    rng: &'a mut Rng,
    rules: Vec<Rule>,
    /// The rule that is being written.
    current: usize,
    /// Literals in use. With fewer, alternatives are more alike.
    literals: Vec<char>,
    has_blocks: bool,
    /// The last number of an action, a block or a label.
    numbered: usize,
    /// The labels that a block could look at, each with whether one has.
    in_sight: Vec<(usize, bool)>,
    has_list: bool,
}

/// A random grammar, and then the same with ever fewer alternatives until it has no conflict. So
/// the last two are on either side of the line that the front end has to find.
pub fn shrinking_models(rng: &mut Rng, mut each: impl FnMut(&Model, &Spelt, &mut Rng)) {
    let mut model = random_model(rng);
    loop {
        let spelt = spell(&model).inspect(|spelt| each(&model, spelt, rng));
        let rules = 0..model.rules.len();
        let spare: Vec<usize> =
            rules.filter(|&rule| model.rules[rule].alternatives.len() > 1).collect();
        if spelt.is_some_and(|spelt| spelt.table.conflicts.is_empty()) || spare.is_empty() {
            break;
        }
        let alternatives = &mut model.rules[rng.pick(&spare)].alternatives;
        alternatives.remove(1 + rng.below(alternatives.len() - 1));
    }
}

fn random_model(rng: &mut Rng) -> Model {
    use Algorithm::{Ielr, Lalr, Lr1, Slr};
    use Associativity::{Left, NonAssoc, Right, Unspecified};
    let mut levels = Vec::new();
    if rng.percent(50) {
        levels.extend(
            (0..3).map(|_| {
                (rng.pick(&[Left, Left, Right, Right, NonAssoc, Unspecified]), Vec::new())
            }),
        );
        for token in TOKENS {
            if rng.percent(95) {
                levels[rng.below(3)].1.push(token);
            }
        }
        levels.retain(|(_, tokens)| !tokens.is_empty());
    }
    let rules = (0..=rng.below(4)).map(|index| {
        let is_template = index > 0 && rng.percent(35);
        let output = match rng.below(5) {
            0 if index > 0 => Output::None,
            1 | 2 if is_template => Output::Parameter,
            _ => Output::Node,
        };
        Rule {
            is_template,
            is_inline: index > 0 && rng.percent(40),
            output,
            alternatives: Vec::new(),
        }
    });
    let mut generator = Generator {
        rules: rules.collect(),
        current: 0,
        literals: LITERALS.take(3 + rng.below(5)).collect(),
        has_blocks: rng.percent(50),
        numbered: 0,
        in_sight: Vec::new(),
        has_list: false,
        rng,
    };
    for index in 0..generator.rules.len() {
        generator.current = index;
        for _ in 0..=generator.rng.below(3) {
            let alternative = generator.alternative(!levels.is_empty());
            generator.rules[index].alternatives.push(alternative);
        }
    }
    let rules = generator.rules;
    for alternative in rules.iter().flat_map(|rule| &rule.alternatives) {
        // `#[prec]` must name a token that has a precedence.
        if let Some(token) =
            alternative.prec.filter(|token| !levels.iter().any(|level| level.1.contains(token)))
        {
            levels[0].1.push(token);
        }
    }
    Model { algorithm: rng.pick(&[Lalr, Lalr, Lalr, Ielr, Lr1, Slr]), levels, rules }
}

impl Generator<'_> {
    fn number(&mut self) -> usize {
        self.numbered += 1;
        self.numbered
    }

    fn token(&mut self) -> char {
        if self.rng.percent(70) {
            self.rng.pick(&self.literals)
        } else {
            self.rng.pick(&[TEXT, TYPED])
        }
    }

    fn alternative(&mut self, has_levels: bool) -> Alternative {
        self.has_list = false;
        let length = 1 + self.rng.below(5);
        let uses_labels = self.rng.percent(50);
        let mut items = self.sequence(length, 2, uses_labels);
        // Operators, whose conflicts precedence can settle.
        if has_levels && self.current == 0 && !self.rules[0].alternatives.is_empty() {
            let label = Label::Name(self.number());
            let operand = Item { label, symbol: Symbol::Rule(0, None) };
            if self.rng.percent(70) {
                items.insert(self.rng.pick(&[0, 1]), Item::plain(Symbol::Token(self.token())));
                items.insert(0, Item { label: Label::Name(self.number()), ..operand.clone() });
            }
            if self.rng.percent(70) {
                items.insert(items.len() - usize::from(self.rng.percent(20)), operand);
            }
        }
        let output = self.rules[self.current].output;
        if output == Output::Parameter {
            self.drop_values(&mut items);
            items.insert(self.rng.below(items.len() + 1), Item::plain(Symbol::Parameter));
        }
        let types = types_of(&items, &self.rules);
        let needs_action = output == Output::Node && types != ["node"];
        let action =
            (needs_action || output != Output::Parameter && self.rng.percent(50)).then(|| Action {
                id: self.number(),
                closure: (!uses_labels).then_some(types.len()),
                can_fail: self.rng.percent(50),
            });
        // What attributes do to repetitions is not modelled.
        let prec = (has_levels && !self.has_list && self.rng.percent(20)).then(|| self.token());
        let shift = (has_levels && !self.has_list && self.rng.percent(15)).then(|| self.token());
        Alternative { items, action, prec, shift }
    }

    /// A label that a block looks at moves into a group, whose value can then be dropped.
    fn drop_values(&mut self, items: &mut Vec<Item>) {
        if items.iter().any(|item| matches!(item.label, Label::Name(_))) {
            *items = vec![Item::plain(Symbol::Group(vec![std::mem::take(items)]))];
        }
        for item in items.iter_mut().filter(|item| type_of(&item.symbol, &self.rules).is_some()) {
            item.label = Label::Drop;
        }
    }

    /// Unless `keeps_labels`, only labels that a block looks at stay.
    fn sequence(&mut self, length: usize, depth: usize, keeps_labels: bool) -> Vec<Item> {
        let (outer, mut items) = (self.in_sight.len(), Vec::new());
        for _ in 0..length {
            if self.has_blocks && self.rng.percent(12) {
                let seen = self.in_sight.iter_mut().filter(|_| self.rng.percent(70)).map(
                    |(label, is_seen)| {
                        *is_seen = true;
                        *label
                    },
                );
                let seen = seen.collect();
                items.push(Item::plain(Symbol::Block(self.number(), seen)));
            }
            let symbol = if self.rng.percent(8) { Symbol::Span } else { self.symbol(depth) };
            let can_be_labelled = type_of(&symbol, &self.rules).is_some() || is_literal(&symbol);
            let label = match self.rng.below(10) {
                0 if symbol != Symbol::Span => Label::Drop,
                1..8 if can_be_labelled => Label::Name(self.number()),
                _ => Label::None,
            };
            if let (Label::Name(label), false) = (label, symbol == Symbol::Span) {
                self.in_sight.push((label, false));
            }
            items.push(Item { label, symbol });
        }
        let own = self.in_sight.split_off(outer);
        for item in items.iter_mut().filter(|_| !keeps_labels) {
            if matches!(item.label, Label::Name(label) if !own.contains(&(label, true))) {
                item.label = Label::None;
            }
        }
        items
    }

    fn symbol(&mut self, depth: usize) -> Symbol {
        match self.rng.below(if depth == 0 { 11 } else { 22 }) {
            0..2 if self.rules[self.current].is_template => Symbol::Parameter,
            0..8 => Symbol::Token(self.token()),
            8..12 => self.rule(depth),
            12..16 => Symbol::Optional(Box::new(self.symbol(depth - 1))),
            16..18 => {
                self.has_list = true;
                let separator = self.rng.percent(50).then(|| self.token());
                let may_be_empty = self.rng.percent(65);
                let may_trail = separator.is_some() && may_be_empty && self.rng.percent(50);
                let item = Box::new(self.symbol(depth - 1));
                Symbol::List(List { item, separator, may_be_empty, may_trail })
            }
            18 => Symbol::Spanned(Box::new(self.symbol(depth - 1))),
            _ => self.group(depth - 1),
        }
    }

    /// A symbol whose blocks cannot see the labels so far.
    fn apart(&mut self, depth: usize) -> Symbol {
        let outer = std::mem::take(&mut self.in_sight);
        let symbol = self.symbol(depth);
        self.in_sight = outer;
        symbol
    }

    fn rule(&mut self, depth: usize) -> Symbol {
        let index = self.rng.below(self.rules.len()).max(self.rng.below(self.rules.len()));
        let (user, used) = (&self.rules[self.current], &self.rules[index]);
        if user.is_inline && used.is_inline && index <= self.current {
            return Symbol::Token(self.token());
        }
        if !used.is_template {
            return Symbol::Rule(index, None);
        }
        // A template passes on nothing larger than it got, and so never grows.
        let argument = match user.is_template {
            true => Symbol::Parameter,
            false if depth == 0 => Symbol::Token(TYPED),
            false => self.apart(depth - 1),
        };
        let argument = match type_of(&argument, &self.rules) {
            Some(_) => argument,
            None => Symbol::Spanned(Box::new(argument)),
        };
        Symbol::Rule(index, Some(Box::new(argument)))
    }

    fn group(&mut self, depth: usize) -> Symbol {
        let mut branches = Vec::new();
        for _ in 0..self.rng.pick(&[1, 2, 2, 3]) {
            let length = self.rng.pick(&[1, 1, 2, 3]);
            branches.push(self.sequence(length, depth, false));
        }
        if self.rng.percent(8) {
            branches = vec![Vec::new()];
        }
        let first = gathered_type(&branches[0], &self.rules);
        if branches.iter().any(|branch| gathered_type(branch, &self.rules) != first) {
            let value = self.rng.pick(&[None, Some(TEXT), Some(TYPED)]);
            for branch in &mut branches {
                self.drop_values(branch);
                branch.extend(value.map(|token| Item::plain(Symbol::Token(token))));
            }
        }
        Symbol::Group(branches)
    }
}

/// Whether a label gets its text.
fn is_literal(symbol: &Symbol) -> bool {
    match symbol {
        Symbol::Token(token) => LITERALS.contains(token),
        Symbol::Group(branches) => branches.iter().all(|branch| {
            matches!(&branch[..], [Item { label: Label::None, symbol }] if is_literal(symbol))
        }),
        _ => false,
    }
}
