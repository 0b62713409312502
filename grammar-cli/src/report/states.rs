//! The sections about the automaton: its table, and each state.

use std::collections::{BTreeMap, BTreeSet};

use grammar_core::{
    Algorithm, Automaton, IdVec, Item, ItemLookaheads, Move, Row, StateId, Symbol, TokenId,
    TokenSet,
};

use super::builder::{Builder, MAX_GRID_COLUMNS, MAX_GRID_ROWS, number};
use super::document::{Anchor, Block, Card, Line, Section, Style};
use crate::subject::Subject;
use crate::terminal::text::count;

/// If closure adds more items than this to a state, each rule gets one line for all of its own.
const MAX_CLOSURE_ITEMS: usize = 40;
/// A state with more shifts than this refers to an earlier state that has most of them.
const MAX_OWN_SHIFTS: usize = 40;
/// The most LALR states for which the canonical collection is built.
const MAX_LALR_STATES: usize = 500;
/// The most states of a canonical collection that is listed.
const MAX_CANONICAL_STATES: usize = 3_000;
/// The most states named as leading to another.
const MAX_PREDECESSORS: usize = 12;

/// The canonical LR(1) states that went into each LALR state.
struct Canonical<'a> {
    automaton: &'a Automaton,
    lookaheads: ItemLookaheads<'a>,
    members: IdVec<StateId, Vec<StateId>>,
}

fn shifts(row: &Row) -> impl Iterator<Item = (TokenId, StateId)> {
    row.moves.iter().filter_map(|&(token, chosen)| match chosen {
        Move::Shift(target) => Some((token, target)),
        _ => None,
    })
}

impl<'a> Builder<'a> {
    fn reachable_rows(&self) -> impl Iterator<Item = (StateId, &'a Row)> + use<'a> {
        self.subject.table.rows.with_ids().filter(|(_, row)| row.reachable)
    }

    pub(super) fn action_table(&self) -> Section {
        let grammar = &self.subject.grammar;
        let mut columns = BTreeSet::new();
        for (_, row) in self.reachable_rows().take(MAX_GRID_ROWS) {
            columns.extend(row.moves.iter().map(|&(token, _)| Symbol::Token(token)));
            columns.extend(row.gotos.iter().map(|&(rule, _)| Symbol::Rule(rule)));
        }
        let title = "Action and goto table";
        if self.subject.table.state_count() > MAX_GRID_ROWS || columns.len() > MAX_GRID_COLUMNS {
            let note = "The table is too large for a grid. Each state below lists its own row.";
            return Section::new(title, vec![Block::Words(note.into())], Vec::new());
        }
        let heading = columns.iter().map(|&symbol| self.symbol(grammar, symbol));
        let mut grid = vec![[Line::default()].into_iter().chain(heading).collect()];
        for (state, row) in self.reachable_rows() {
            let cells = columns.iter().map(|&symbol| match symbol {
                Symbol::Token(token) => self.cell(state, row, token),
                Symbol::Rule(rule) => row.goto(rule).map(Line::state).unwrap_or_default(),
            });
            grid.push([Line::state(state)].into_iter().chain(cells).collect());
        }
        let productions = grammar.productions.ids().filter(|&id| !grammar.accepts(id));
        let productions = productions
            .map(|id| vec![Line::quiet(format!("r{}", number(id))), self.production(grammar, id)]);
        let key = "s4 shifts and goes to state 4, and r2 reduces production 2. In a conflict, the \
                   move that is taken comes first.";
        let has_marked = self.subject.marked_conflicts().next().is_some();
        let key = key.to_owned()
            + if has_marked { " A | parts the moves of a marked conflict." } else { "" };
        let blocks =
            vec![Block::Words(key.into()), Block::Grid(grid), Block::Rows(productions.collect())];
        Section::new(title, blocks, Vec::new())
    }

    fn cell(&self, state: StateId, row: &Row, token: TokenId) -> Line {
        let Some(chosen) = row.move_on(token) else { return Line::default() };
        let moves = self.subject.table.moves_on(state, token).into_iter().map(|made| match made {
            Move::Shift(to) => Line::styled(format!("s{}", to.0), Style::Link(Anchor::State(to))),
            Move::Reduce(production) => format!("r{}", number(production)).into(),
            Move::Accept => "acc".into(),
            Move::Error => "err".into(),
        });
        let line = Line::join(moves, "|");
        let conflicts = self.conflicts_in(state).iter().filter(|conflict| conflict.token == token);
        let losers =
            conflicts.flat_map(|it| &it.reductions).filter(|&&id| Move::Reduce(id) != chosen);
        losers
            .fold(line, |line, &id| line + Line::styled(format!("/r{}", number(id)), Style::Alert))
    }

    pub(super) fn states(&mut self) -> Section {
        let subject = self.subject;
        let grammar = &subject.grammar;
        let is_lalr = subject.automaton.algorithm == Algorithm::Lalr;
        let collection = (is_lalr && subject.automaton.states.len() <= MAX_LALR_STATES)
            .then(|| Automaton::build(grammar, Algorithm::Lr1).ok())
            .flatten()
            .filter(|collection| collection.states.len() <= MAX_CANONICAL_STATES);
        let canonical = collection.as_ref().map(|automaton| Canonical {
            automaton,
            lookaheads: ItemLookaheads::new(grammar, automaton),
            members: automaton.merge_by_core().members,
        });

        let mut intro =
            "Each item is followed by its lookaheads. Closure adds those marked +.".to_owned();
        match &collection {
            Some(collection) => {
                let states = count(collection.states.len(), "state");
                intro += &format!(
                    " The canonical LR(1) collection has {states}, numbered as by --algorithm lr1."
                );
            }
            None if is_lalr => intro += " The canonical LR(1) collection is too large to list.",
            None => {}
        }
        if subject.table.state_count() < subject.table.rows.len() {
            intro += " A missing number is a state that precedence has made unreachable.";
        }

        let lookaheads = ItemLookaheads::new(grammar, &subject.automaton);
        let mut predecessors: IdVec<_, _> = vec![Vec::new(); subject.table.rows.len()].into();
        for (state, row) in self.reachable_rows() {
            let forks = subject.table.forks_in(state).iter().flat_map(|fork| &fork.moves[1..]);
            let later =
                forks.filter_map(|made| if let Move::Shift(to) = made { Some(*to) } else { None });
            let shifted = shifts(row).map(|shift| shift.1).chain(later);
            let targets = shifted.chain(row.gotos.iter().map(|goto| goto.1));
            targets.for_each(|target| predecessors[target].push(state));
        }
        let mut cards = Vec::new();
        let mut models = Vec::new();
        for (state, row) in self.reachable_rows() {
            let mut blocks =
                vec![self.items(state, &lookaheads), self.moves(state, row, &mut models)];
            blocks.extend(self.conflict_lines(state));
            blocks.extend(self.fork_lines(state));
            blocks.extend(reached_from(&predecessors[state]));
            if let Some(canonical) = &canonical {
                blocks.extend(self.merged(state, canonical));
            }
            cards.push(Card::new(Anchor::State(state), format!("State {}", state.0), blocks));
        }
        Section::new("States", vec![Block::Words(intro.into())], cards)
    }

    fn items(&mut self, id: StateId, lookaheads: &ItemLookaheads<'_>) -> Block {
        let grammar = &self.subject.grammar;
        let state = &self.subject.automaton.states[id];
        let mut items = state.items(grammar);
        let added = items.split_off(state.kernel.len());
        let mut rows = Vec::new();
        for item in items {
            let line = self.item(item);
            rows.push(vec![line, self.tokens(&lookaheads.get(id, item))]);
        }
        let rule_of = |item: &Item| grammar.productions[item.production].rule;
        for group in added.chunk_by(|a, b| rule_of(a) == rule_of(b)) {
            let tokens = self.tokens(&lookaheads.get(id, group[0]));
            if added.len() > MAX_CLOSURE_ITEMS && group.len() > 1 {
                let rule = self.symbol(grammar, Symbol::Rule(rule_of(&group[0])));
                let all = Line::quiet(format!(" → • … ({})", count(group.len(), "item")));
                rows.push(vec![Line::quiet("+ ") + rule + all, tokens]);
                continue;
            }
            for item in group {
                let line = self.item(*item);
                rows.push(vec![Line::quiet("+ ") + line, tokens.clone()]);
            }
        }
        Block::Rows(rows)
    }

    /// `models` are the earlier states that list many shifts in full.
    fn moves(&mut self, state: StateId, row: &Row, models: &mut Vec<StateId>) -> Block {
        let Subject { grammar, table, .. } = self.subject;
        let mut rows = Vec::new();
        let mut own: Vec<_> = shifts(row).collect();
        if own.len() > MAX_OWN_SHIFTS {
            let shared = models.iter().map(|&model| {
                let agrees = |&&(token, target): &&(TokenId, StateId)| {
                    table.rows[model].move_on(token) == Some(Move::Shift(target))
                };
                (model, own.iter().filter(agrees).map(|shift| shift.0).collect::<TokenSet>())
            });
            match shared.max_by_key(|(_, tokens)| tokens.len()) {
                Some((model, tokens)) if own.len() - tokens.len() <= MAX_OWN_SHIFTS / 2 => {
                    own.retain(|&(token, _)| !tokens.contains(token));
                    let line = Line::quiet("as in state ") + Line::state(model);
                    rows.push(vec![
                        Line::quiet("shift"),
                        line + Line::quiet(" on ") + self.tokens(&tokens),
                    ]);
                }
                _ => models.push(state),
            }
        }
        let edges = own.iter().map(|&(token, target)| (Symbol::Token(token), target));
        rows.extend(self.edges("shift", edges));

        let mut others: BTreeMap<Move, TokenSet> = BTreeMap::new();
        for &(token, chosen) in row.moves.iter().filter(|it| !matches!(it.1, Move::Shift(_))) {
            others.entry(chosen).or_default().insert(token);
        }
        for (chosen, tokens) in others {
            let (label, what) = match chosen {
                Move::Reduce(id) => ("reduce", self.production(grammar, id) + " "),
                Move::Error => ("error", "by nonassoc ".into()),
                _ => ("accept", Line::default()),
            };
            rows.push(vec![Line::quiet(label), what + Line::quiet("on ") + self.tokens(&tokens)]);
        }
        rows.extend(
            self.edges("goto", row.gotos.iter().map(|&(rule, to)| (Symbol::Rule(rule), to))),
        );
        Block::Rows(rows)
    }

    fn edges(
        &self,
        label: &str,
        edges: impl Iterator<Item = (Symbol, StateId)>,
    ) -> Option<Vec<Line>> {
        let grammar = &self.subject.grammar;
        let edges = edges.map(|(symbol, to)| self.symbol(grammar, symbol) + " " + Line::state(to));
        let line = Line::join(edges, ", ");
        (!line.0.is_empty()).then(|| vec![Line::quiet(label), line])
    }

    fn merged(&mut self, state: StateId, canonical: &Canonical<'_>) -> Vec<Block> {
        let members = &canonical.members[state];
        if let [only] = members[..] {
            return vec![Block::Words(Line::quiet(format!("canonical state {}", only.0)))];
        }
        let mut rows = Vec::new();
        for &member in members {
            let kernel = canonical.automaton.states[member].kernel.iter();
            let mut sets: Vec<_> = kernel.map(|&it| canonical.lookaheads.get(member, it)).collect();
            if sets.iter().all(|set| *set == sets[0]) {
                sets.truncate(1);
            }
            let sets = Line::join(sets.iter().map(|set| self.tokens(set)), " | ");
            rows.push(vec![member.0.to_string().into(), sets]);
        }
        let label =
            Line::quiet("merged from these canonical states, with their kernels' lookaheads:");
        vec![Block::Words(label), Block::Rows(rows)]
    }
}

fn reached_from(predecessors: &[StateId]) -> Option<Block> {
    let (named, others) = predecessors.split_at(predecessors.len().min(MAX_PREDECESSORS));
    let mut line =
        Line::quiet("reached from ") + Line::join(named.iter().copied().map(Line::state), ", ");
    if !others.is_empty() {
        line = line + format!(" and {} more", others.len());
    }
    (!named.is_empty()).then_some(Block::Words(line))
}
