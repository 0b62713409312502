//! What a table does with a row of tokens: the textbook LR driver, which at a fork makes each move
//! in turn. That takes exponential time at worst, so it is for examples and not for users' texts.

use crate::{Grammar, Move, ProductionId, StateId, Symbol, Table, TokenId};

/// How the readings of an input end. A guard goes either way.
pub struct Readings {
    /// For each reading that accepts, its reductions in order. Of two readings, the one with the
    /// better move where they part comes first.
    pub accepted: Vec<Vec<ProductionId>>,
    /// The most tokens that a reading took.
    pub furthest: usize,
}

impl Readings {
    /// Follows every reading from the start state of an entry. `None` if that takes more than
    /// `max_moves`.
    pub fn of(
        grammar: &Grammar,
        table: &Table,
        start: StateId,
        input: &[TokenId],
        max_moves: usize,
    ) -> Option<Self> {
        let mut readings = Self { accepted: Vec::new(), furthest: 0 };
        // Readings with the move that each is to make, the best last.
        let mut pending = Vec::new();
        let stack = vec![Frame { state: start, taken: 0 }];
        Reading { stack, reductions: Vec::new() }.branch(grammar, table, input, &mut pending);
        for _ in 0..max_moves {
            let Some((mut reading, chosen)) = pending.pop() else { return Some(readings) };
            let mut top = reading.top();
            match chosen {
                Move::Shift(state) => top = Frame { state, taken: top.taken + 1 },
                Move::Reduce(id) => {
                    let production = &grammar.productions[id];
                    reading.stack.truncate(reading.stack.len() - production.symbols.len());
                    top.state = table.rows[reading.top().state].goto(production.rule)?;
                    reading.reductions.push(id);
                }
                Move::Accept => {
                    readings.accepted.push(reading.reductions);
                    continue;
                }
                Move::Error => continue,
            }
            readings.furthest = readings.furthest.max(top.taken);
            reading.stack.push(top);
            reading.branch(grammar, table, input, &mut pending);
        }
        None
    }
}

#[derive(Clone, Copy, PartialEq)]
struct Frame {
    state: StateId,
    /// How many tokens had been taken when it was pushed.
    taken: usize,
}

#[derive(Clone)]
struct Reading {
    stack: Vec<Frame>,
    reductions: Vec<ProductionId>,
}

impl Reading {
    fn top(&self) -> Frame {
        self.stack[self.stack.len() - 1]
    }

    /// Hidden left recursion, as in `s → empty s "b"`, can pile up empty rules for ever. In a parse,
    /// each frame of the pile stands for one place in a production. A place comes again only in a
    /// phrase that starts here and ends sooner, since no rule derives itself. So it comes at most
    /// once for each end, and once more in the phrase that was under way.
    fn piles_up_in_vain(&self, grammar: &Grammar, tokens_left: usize) -> bool {
        let top = self.top();
        let since_shift = self.stack.iter().rev().take_while(|frame| frame.taken == top.taken);
        let repeats = since_shift.filter(|&&frame| frame == top).count();
        let for_one_place = tokens_left + 2;
        let Some(&last) = self.reductions.last().filter(|_| repeats > for_one_place) else {
            return false;
        };
        let piled = Symbol::Rule(grammar.productions[last].rule);
        let symbols = grammar.productions.iter().flat_map(|production| &production.symbols);
        repeats > for_one_place * symbols.filter(|&&symbol| symbol == piled).count()
    }

    /// Adds the reading to `pending` once for each move that it can make.
    fn branch(
        self,
        grammar: &Grammar,
        table: &Table,
        input: &[TokenId],
        pending: &mut Vec<(Self, Move)>,
    ) {
        let top = self.top();
        if self.piles_up_in_vain(grammar, input.len() - top.taken) {
            return;
        }
        let token = input.get(top.taken).copied().unwrap_or(TokenId::END);
        if let Some((&best, others)) = table.moves_on(top.state, token).split_first() {
            pending.extend(others.iter().rev().map(|&other| (self.clone(), other)));
            pending.push((self, best));
        }
    }
}
