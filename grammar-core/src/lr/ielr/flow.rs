//! Where, within one state, an item's lookaheads come from.
//!
//! ```text
//! S → a • A          the kernel item
//! A → • B x          has the lookaheads of the kernel item, since `A` ends that
//! B → • b            always has `x`
//! ```

use crate::bit_matrix::BitMatrix;
use crate::digraph::Digraph;
use crate::lr::lalr::{Gotos, read_sets};
use crate::{Automaton, Grammar, Item, RuleId, StateId, Symbol, TokenId, TokenSet, health};

pub(super) struct Flow<'a> {
    grammar: &'a Grammar,
    automaton: &'a Automaton,
    gotos: Gotos,
    /// For each goto, the tokens that follow it whatever the kernel's lookaheads are.
    always: BitMatrix,
    /// For each goto, the positions of the kernel items whose lookaheads follow it.
    inherited: BitMatrix,
}

impl<'a> Flow<'a> {
    pub(super) fn new(grammar: &'a Grammar, automaton: &'a Automaton) -> Self {
        let nullable = health::nullable(grammar);
        // The rule after the dot, if the production can end with it.
        let last_rule = |rest: &[Symbol]| match rest {
            [Symbol::Rule(rule), after @ ..] => {
                after.iter().all(|symbol| symbol.is_among(&nullable)).then_some(*rule)
            }
            _ => None,
        };
        let mut units = Vec::new();
        for (rule, definition) in grammar.rules.with_ids() {
            for &production in &definition.productions {
                if let Some(inner) = last_rule(&grammar.productions[production].symbols) {
                    units.push((rule.0, inner.0));
                }
            }
        }
        let units = Digraph::new(grammar.rules.len(), &units);

        let gotos = Gotos::new(automaton);
        let reads = read_sets(grammar, automaton, &nullable);
        let widest = automaton.states.iter().map(|state| state.kernel.len()).max().unwrap_or(0);
        let mut always = BitMatrix::new(gotos.count, grammar.tokens.len());
        let mut inherited = BitMatrix::new(gotos.count, widest);
        let mut includes = Vec::new();
        for (id, state) in automaton.states.with_ids() {
            for (position, item) in state.kernel.iter().enumerate() {
                if let Some(rule) = last_rule(item.rest(grammar)) {
                    inherited.insert(gotos.on(automaton, id, rule), position as u32);
                }
            }
            for position in state.shift_count()..state.transitions.len() {
                let (Symbol::Rule(rule), target) = state.transitions[position] else { continue };
                let goto = gotos.at(id, position);
                always.union_from(goto, &reads, target.index());
                for &inner in units.successors(rule.index()) {
                    let inner = gotos.on(automaton, id, RuleId(inner));
                    includes.push((inner as u32, goto as u32));
                }
            }
        }
        let includes = Digraph::new(gotos.count, &includes);
        includes.gather(&mut always);
        includes.gather(&mut inherited);
        Self { grammar, automaton, gotos, always, inherited }
    }

    /// The goto whose followers are the item's lookaheads, unless the item is in the kernel.
    fn goto(&self, state: StateId, item: Item) -> Option<usize> {
        let rule = self.grammar.productions[item.production].rule;
        let in_kernel = item.dot > 0 || self.grammar.accepts(item.production);
        (!in_kernel).then(|| self.gotos.on(self.automaton, state, rule))
    }

    /// The positions of the kernel items that can give `token` to `item`, or `None` if the item
    /// has that lookahead in any case.
    pub(super) fn sources(&self, state: StateId, item: Item, token: TokenId) -> Option<Vec<u32>> {
        match self.goto(state, item) {
            None => Some(vec![self.automaton.states[state].kernel_position(item) as u32]),
            Some(goto) if self.always.contains(goto, token.0) => None,
            Some(goto) => Some(self.inherited.columns(goto)),
        }
    }

    /// The item's lookaheads within `filter`, given those of the kernel, which may be left empty.
    pub(super) fn lookaheads(
        &self,
        state: StateId,
        item: Item,
        kernel: &[TokenSet],
        filter: &TokenSet,
    ) -> TokenSet {
        if filter.is_empty() {
            return TokenSet::new();
        }
        let (mut lookaheads, sources) = match self.goto(state, item) {
            None => {
                (TokenSet::new(), vec![self.automaton.states[state].kernel_position(item) as u32])
            }
            Some(goto) => (self.always.to_set(goto), self.inherited.columns(goto)),
        };
        for source in sources {
            if let Some(inherited) = kernel.get(source as usize) {
                lookaheads.union_with(inherited);
            }
        }
        lookaheads.intersection(filter)
    }
}
