//! Packs the parse table: always compressed, and dense as well if that fits the cache.

use super::overlay::{SparseRow, overlay};
use super::{TooLarge, check};
use crate::{Grammar, Move, ProductionId, Table};

const ERROR_CELL: u16 = 0xFFFF;
const ACCEPT_CELL: u16 = 0xFFFE;

/// The largest dense table, in cells: 256 kB, which fits a second-level cache.
const MAX_DENSE_CELLS: usize = 128 * 1024;

/// The arrays of the runtime's `Tables`.
#[derive(Debug)]
#[allow(missing_docs, reason = "each field is documented where it is read")]
pub struct PackedParser {
    pub state_count: usize,

    pub rows: Vec<u16>,
    pub entries: Vec<u16>,
    pub dense: Vec<u16>,
    pub shapes: Vec<u16>,
    pub symbols: Vec<u16>,
}

impl PackedParser {
    /// `runs_code` tells whether reducing by a production does anything to the values.
    pub fn new(
        grammar: &Grammar,
        table: &Table,
        runs_code: &dyn Fn(ProductionId) -> bool,
    ) -> Result<Self, TooLarge> {
        let (state_count, production_count) = (table.rows.len(), grammar.productions.len());
        check(state_count + production_count, "states and productions")?;
        check(grammar.tokens.len() + grammar.rules.len(), "tokens and rules")?;
        let mut shapes = Vec::new();
        for production in grammar.productions.iter() {
            check(production.symbols.len(), "symbols in one alternative")?;
            shapes.extend([production.symbols.len() as u16, production.rule.0 as u16]);
        }

        let (sparse, symbols) = sparse_rows(grammar, table);
        let (rows, entries) = overlay(&sparse);
        let columns = grammar.tokens.len() + 1 + grammar.rules.len();
        let fits = columns * state_count <= MAX_DENSE_CELLS;
        let dense = if fits { Dense { grammar, sparse, runs_code }.cells(table) } else { vec![] };
        Ok(Self { state_count, rows, entries, dense, shapes, symbols })
    }
}

/// A row for each state and then each rule, and the symbol that leads to each state.
///
/// A state's most frequent reduction becomes its default. That never lets a wrong token be shifted,
/// and an error that `nonassoc` asks for stays as a cell of its own.
fn sparse_rows(grammar: &Grammar, table: &Table) -> (Vec<SparseRow>, Vec<u16>) {
    let (states, tokens) = (table.rows.len() as u16, grammar.tokens.len());
    let reductions = states..states + grammar.productions.len() as u16;
    let counts = &mut vec![0; 1 << 16];
    let mut symbols = vec![0; states as usize];
    let mut gotos = vec![Vec::new(); grammar.rules.len()];
    let mut rows = Vec::new();
    for (state, row) in table.rows.with_ids() {
        let mut cells = Vec::with_capacity(row.moves.len());
        for &(token, step) in &row.moves {
            let cell = match step {
                Move::Shift(target) => {
                    symbols[target.index()] = token.0 as u16;
                    target.0 as u16
                }
                Move::Reduce(production) => states + production.0 as u16,
                Move::Accept => ACCEPT_CELL,
                Move::Error => ERROR_CELL,
            };
            cells.push((token.0 as u16, cell));
        }
        for &(rule, target) in &row.gotos {
            symbols[target.index()] = (tokens + rule.index()) as u16;
            gotos[rule.index()].push((state.0 as u16, target.0 as u16));
        }
        rows.push(SparseRow::new(cells, tokens + 1, reductions.clone(), ERROR_CELL, counts));
    }
    for cells in gotos {
        rows.push(SparseRow::new(cells, states as usize, 0..states, 0, counts));
    }
    (rows, symbols)
}

/// Builds the dense table, which takes short cuts through states that can only reduce.
struct Dense<'a> {
    grammar: &'a Grammar,
    sparse: Vec<SparseRow>,
    runs_code: &'a dyn Fn(ProductionId) -> bool,
}

impl Dense<'_> {
    fn cells(&self, table: &Table) -> Vec<u16> {
        let (states, tokens) = (self.state_count(), self.grammar.tokens.len() + 1);
        let defaults: Vec<u16> = self.sparse[..states].iter().map(|row| row.default).collect();
        let mut cells = defaults.repeat(tokens);
        cells.resize((tokens + self.grammar.rules.len()) * states, 0);
        for (state, row) in table.rows.iter().enumerate() {
            for &(token, cell) in &self.sparse[state].cells {
                cells[token as usize * states + state] = if (cell as usize) < states {
                    self.past_unit_reductions(state, cell)
                } else {
                    cell
                };
            }
            for &(rule, target) in &row.gotos {
                cells[(tokens + rule.index()) * states + state] =
                    self.past_unit_reductions(state, target.0 as u16);
            }
        }
        cells
    }

    fn state_count(&self) -> usize {
        self.sparse.len() - self.grammar.rules.len()
    }

    /// Where the parser gets to from `target`, just above `from`, by reductions that only rename the
    /// symbol on top.
    fn past_unit_reductions(&self, from: usize, mut target: u16) -> u16 {
        // No chain is longer, unless the grammar has a cycle.
        for _ in 0..self.grammar.rules.len() {
            let Some(id) = self.only_reduction(target) else { break };
            let production = &self.grammar.productions[id];
            if production.symbols.len() != 1 || (self.runs_code)(id) {
                break;
            }
            let gotos = &self.sparse[self.state_count() + production.rule.index()];
            let found = gotos.cells.binary_search_by_key(&(from as u16), |cell| cell.0);
            target = found.map_or(gotos.default, |index| gotos.cells[index].1);
        }
        target
    }

    fn only_reduction(&self, state: u16) -> Option<ProductionId> {
        let row = &self.sparse[state as usize];
        (row.cells.is_empty() && row.default != ERROR_CELL)
            .then(|| ProductionId(u32::from(row.default) - self.state_count() as u32))
    }
}
