//! Packs the parse table: always compressed, and dense as well if that fits the cache.

use super::overlay::{Overlay, SparseRow, overlay};
use super::renaming::Dense;
use super::{Guide, Parser, Sections, TooLarge, check};
use crate::{Grammar, Move, Production, ProductionId, RuleId, Table};
use grammar_format::{self as format, ForkId, MoveCells, NONE, Section, Tables};
use std::collections::BTreeMap;

pub(super) fn pack(parser: &Parser, sections: &mut Sections) -> Result<(), TooLarge> {
    let Parser { grammar, table, .. } = *parser;
    let first_fork = table.rows.len() + grammar.productions.len();
    check(first_fork, "states and productions")?;
    check(grammar.tokens.len() + grammar.rules.len(), "tokens and rules")?;
    let mut shapes = Vec::new();
    for production in grammar.productions.iter() {
        check(production.symbols.len(), "symbols in one alternative")?;
        shapes.extend([production.symbols.len() as u16, production.rule.0 as u16]);
    }

    let move_cells = MoveCells { first_reduction: table.rows.len(), first_fork };
    let sparse = Sparse::new(grammar, table, parser.guide, move_cells);
    check(first_fork + sparse.forks.len(), "states, productions and marked moves")?;
    let eager = sparse.eager();
    // There is also a column for the invalid token, and one for the unread token.
    let token_columns = grammar.tokens.len() + 2;
    if (token_columns + grammar.rules.len()) * table.rows.len() <= parser.max_dense_cells {
        let mut cells = sparse.dense(table, &eager, parser.is_heard);
        let renames_to = |cell| {
            let id = sparse.cells.reduction(cell)?;
            let production = &grammar.productions[id];
            (production.symbols.len() == 1 && !(parser.is_heard)(id)).then_some(production.rule)
        };
        let mut dense = Dense {
            cells: &mut cells,
            height: Tables::dense_column(table.rows.len()),
            tokens: token_columns,
            renames_to: &renames_to,
        };
        sections.set(Section::GotoColumns, dense.add_short_cuts(table, parser.max_dense_cells));
        sections.set(Section::Dense, cells);
    }
    let Overlay { rows, entries } = overlay(&sparse.rows);
    sections.set(Section::Rows, rows);
    sections.set(Section::Entries, entries);
    sections.set(Section::Shapes, shapes);
    sections.set(Section::Symbols, sparse.symbols);
    sections.set(Section::Eager, eager);
    sections.set(Section::Forks, sparse.forks);
    sections.set(Section::Detours, sparse.detours);
    Ok(())
}

/// The table with each move as a cell.
///
/// A state's most frequent reduction becomes its default. That never lets a wrong token be shifted,
/// and an error that `nonassoc` asks for stays as a cell of its own.
struct Sparse<'a> {
    grammar: &'a Grammar,
    cells: MoveCells,
    /// One for each state, and then for each rule.
    rows: Vec<SparseRow>,
    /// The symbol that leads to each state.
    symbols: Vec<u16>,
    forks: Vec<u16>,
    /// The moves that only known mistakes need. The rows have errors in their place.
    detours: Vec<u16>,
}

impl<'a> Sparse<'a> {
    fn new(grammar: &'a Grammar, table: &Table, guide: Option<&Guide>, cells: MoveCells) -> Self {
        let state_count = table.rows.len();
        let token_count = grammar.tokens.len();
        let mut sparse = Self {
            grammar,
            cells,
            rows: Vec::new(),
            symbols: vec![0; state_count],
            forks: Vec::new(),
            detours: Vec::new(),
        };
        let reductions = cells.first_reduction as u16..cells.first_fork as u16;
        let counts = &mut vec![0; 1 << 16];
        let mut known_forks = BTreeMap::new();
        let mut gotos = vec![Vec::new(); grammar.rules.len()];
        for (state, row) in table.rows.with_ids() {
            let mut moves = Vec::with_capacity(row.moves.len());
            for &(token, chosen) in &row.moves {
                let mut cell = sparse.cell(token.0 as u16, chosen);
                if guide.is_some_and(|guide| guide.is_detour(state, chosen)) {
                    sparse.detours.extend([state.0 as u16, token.0 as u16, cell]);
                    cell = NONE;
                }
                moves.push((token.0 as u16, cell));
            }
            for fork in table.forks_in(state) {
                let token = fork.token.0 as u16;
                let list: Vec<u16> =
                    fork.moves.iter().map(|&chosen| sparse.cell(token, chosen)).collect();
                let id = *known_forks.entry(list).or_insert_with_key(|list| {
                    let id = ForkId(sparse.forks.len() as u32);
                    sparse.forks.extend(list.iter().chain([&NONE]));
                    id
                });
                let index = moves.partition_point(|&(other, _)| other < token);
                moves[index].1 = cells.encode(format::Move::Fork(id));
            }
            for &(rule, target) in &row.gotos {
                sparse.symbols[target.index()] = (token_count + rule.index()) as u16;
                gotos[rule.index()].push((state.0 as u16, target.0 as u16));
            }
            let row = SparseRow::new(moves, token_count + 1, reductions.clone(), NONE, counts);
            sparse.rows.push(row);
        }
        for targets in gotos {
            let row = SparseRow::new(targets, state_count, 0..state_count as u16, 0, counts);
            sparse.rows.push(row);
        }
        sparse
    }

    /// The cell for a move on a token. For a shift, it also notes the token in `symbols`.
    fn cell(&mut self, token: u16, chosen: Move) -> u16 {
        self.cells.encode(match chosen {
            Move::Shift(target) => {
                self.symbols[target.index()] = token;
                format::Move::Shift(target)
            }
            Move::Reduce(production) => format::Move::Reduce(production),
            Move::Accept => format::Move::Accept,
            Move::Error => format::Move::Error,
        })
    }

    fn state_count(&self) -> usize {
        self.symbols.len()
    }

    fn goto(&self, from: u16, rule: RuleId) -> u16 {
        let row = &self.rows[self.state_count() + rule.index()];
        let found = row.cells.binary_search_by_key(&from, |cell| cell.0);
        found.map_or(row.default, |index| row.cells[index].1)
    }

    /// The production that a state reduces by whatever follows, if there is one.
    fn only_reduction(&self, state: u16) -> Option<(ProductionId, &'a Production)> {
        let row = &self.rows[usize::from(state)];
        match self.cells.decode(row.default) {
            format::Move::Reduce(id) if row.cells.is_empty() => {
                Some((id, &self.grammar.productions[id]))
            }
            _ => None,
        }
    }

    /// For each state, the cell of its eager reduction, or `NONE`.
    fn eager(&self) -> Vec<u16> {
        let is_eager = |state| self.only_reduction(state).is_some() && !self.piles_up(state);
        let states = 0..self.state_count() as u16;
        states
            .map(|state| if is_eager(state) { self.rows[usize::from(state)].default } else { NONE })
            .collect()
    }

    /// Whether reductions that need no lookahead would put empty symbols on `state` for ever.
    /// Conflicts that were settled for an empty production can do that.
    fn piles_up(&self, state: u16) -> bool {
        let mut stack = vec![state];
        // No more are needed for a state to come twice, unless a rule derives itself.
        for _ in 0..self.state_count() * self.grammar.rules.len().min(64) {
            let Some((_, production)) = self.only_reduction(stack[stack.len() - 1]) else {
                return false;
            };
            if production.symbols.len() >= stack.len() {
                return false;
            }
            stack.truncate(stack.len() - production.symbols.len());
            let next = self.goto(stack[stack.len() - 1], production.rule);
            if stack.contains(&next) {
                break;
            }
            stack.push(next);
        }
        true
    }

    /// The dense table, which takes short cuts through states that can only rename.
    fn dense(
        &self,
        table: &Table,
        eager: &[u16],
        is_heard: &dyn Fn(ProductionId) -> bool,
    ) -> Vec<u16> {
        let state_count = self.state_count();
        let defaults: Vec<u16> = self.rows[..state_count].iter().map(|row| row.default).collect();
        let column = Tables::dense_column(state_count);
        let padded = |cells: &[u16]| [cells, &vec![NONE; column - state_count]].concat();
        let mut dense = padded(&defaults).repeat(self.grammar.tokens.len() + 1);
        dense.extend(padded(eager));
        let first_goto = dense.len();
        dense.resize(first_goto + self.grammar.rules.len() * column, 0);
        for (state, row) in table.rows.iter().enumerate() {
            let past_renamings = |target| self.past_renamings(state as u16, target, is_heard);
            for &(token, cell) in &self.rows[state].cells {
                let is_shift = usize::from(cell) < state_count;
                dense[usize::from(token) * column + state] =
                    if is_shift { past_renamings(cell) } else { cell };
            }
            for &(rule, target) in &row.gotos {
                dense[first_goto + rule.index() * column + state] = past_renamings(target.0 as u16);
            }
        }
        dense
    }

    /// Where the parser gets to from `target`, just above `from`, by reductions that only rename the
    /// symbol on top.
    fn past_renamings(
        &self,
        from: u16,
        mut target: u16,
        is_heard: &dyn Fn(ProductionId) -> bool,
    ) -> u16 {
        // No chain is longer, unless the grammar has a cycle.
        for _ in 0..self.grammar.rules.len() {
            match self.only_reduction(target) {
                Some((id, production)) if production.symbols.len() == 1 && !is_heard(id) => {
                    target = self.goto(from, production.rule);
                }
                _ => break,
            }
        }
        target
    }
}
