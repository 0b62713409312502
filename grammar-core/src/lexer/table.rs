//! Lays the automaton out as a dense table over the fewest classes of bytes.

use super::LexerStateId;
use super::alphabet::Alphabet;
use super::chars::CharDfa;
use super::utf8::Tries;

/// The fields of the same names in [`super::Dfa`].
pub(super) struct Table {
    pub(super) classes: [u8; 256],
    pub(super) class_count: usize,
    pub(super) next: Vec<LexerStateId>,
}

pub(super) fn tabulate(dfa: &CharDfa, alphabet: &Alphabet, tries: &Tries) -> Table {
    let state_count = dfa.states.len() + tries.inner_rows.len();
    let high_row = |state: usize| match tries.lead_row_of.get(state) {
        Some(&row) => tries.lead_rows[row as usize].as_slice(),
        None => tries.inner_rows.get((state - dfa.states.len()) as u32),
    };

    // First a column for each class that has ASCII characters, and for each byte that starts a run.
    // Classes are numbered in order of their first character, so those come first.
    let mut column_of = [0; 256];
    let mut ascii_columns = 0;
    for (column, &class) in column_of.iter_mut().zip(&alphabet.interval_classes[..0x80]) {
        *column = class as usize;
        ascii_columns = ascii_columns.max(*column + 1);
    }
    let mut starts_run = [false; 256];
    for state in 0..state_count {
        for run in high_row(state).chunks(2) {
            starts_run[run[0] as usize] = true;
        }
    }
    let mut column_count = ascii_columns;
    for byte in 0x80..256 {
        column_count += usize::from(starts_run[byte]);
        column_of[byte] = column_count - 1;
    }

    let mut cells = vec![0; column_count * state_count];
    let cells = cells.as_mut_slice();
    for (id, state) in dfa.states.iter().enumerate() {
        let mut rest = state.edges.as_slice();
        while let [edge, others @ ..] = rest
            && (edge.class as usize) < ascii_columns
        {
            cells[edge.class as usize * state_count + id] = edge.target;
            rest = others;
        }
    }
    for state in 0..state_count {
        let mut row = high_row(state);
        let mut column = column_count;
        while let [earlier @ .., byte, target] = row {
            while column > column_of[*byte as usize] {
                column -= 1;
                cells[column * state_count + state] = *target;
            }
            row = earlier;
        }
    }

    // Then equal columns become one class.
    let mut distinct: Vec<&[u32]> = Vec::new();
    let mut class_of = Vec::with_capacity(column_count);
    for column in cells.chunks(state_count) {
        let class = distinct.iter().position(|&known| known == column).unwrap_or(distinct.len());
        if class == distinct.len() {
            distinct.push(column);
        }
        class_of.push(class as u8);
    }

    let class_count = distinct.len();
    let mut next = vec![LexerStateId::DEAD; state_count * class_count];
    let table = next.as_mut_slice();
    for (class, column) in distinct.into_iter().enumerate() {
        let mut state = 0;
        while state < state_count {
            table[state * class_count + class] = LexerStateId(column[state]);
            state += 1;
        }
    }
    Table { classes: column_of.map(|column| class_of[column]), class_count, next }
}
