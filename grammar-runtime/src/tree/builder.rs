//! The sink that builds a tree.
//!
//! Each symbol on the parse stack stands for a row of subtrees that have no parent yet: one for a token
//! or a rule, and any number for a list. The rows are the end of the records, with the gaps between
//! them, so to make a node is to add one record.

use super::gap::{Gap, Piece};
use super::marks::{Lists, Mark, Marks};
use super::recipe::{ERROR, FieldId, KindId, Op, Recipe, Recipes, SKIPPED};
use super::records::{FAR_END, Record, Records};
use crate::format::{Form, Lexeme, ProductionId, Shape, SymbolId, Tables};
use crate::machine::{Failed, Frames, Sink, Skipped};
use alloc::{borrow::ToOwned, vec::Vec};
use core::ops::Range;

/// With this many, no more tokens are taken. It leaves room in an `i32` for the reductions to come.
const MAX_RECORDS: usize = 1 << 30;

/// The most records to make room for before they are needed.
const MOST_RESERVED: usize = 1 << 24;

/// The children that a label must reach for that to be remembered.
const LONG_ROW: usize = 16;

/// Where a symbol is in the records. It ends where the next one's gap starts.
#[derive(Clone, Copy)]
struct Symbol {
    /// The first record of the gap before it.
    gap: u32,
    first: u32,
    /// If not, it has no gap, and sits right after the token before it.
    has_text: bool,
}

impl Symbol {
    #[inline(always)]
    fn blank(index: usize) -> Self {
        Self { gap: index as u32, first: index as u32, has_text: false }
    }
}

/// Siblings that have all been given a label.
struct LabelledRow {
    field: FieldId,
    records: Range<usize>,
}

pub(super) struct Builder {
    recipes: &'static Recipes,
    records: Records,
    lists: Lists,
    symbols: Vec<Symbol>,
    gap: Gap,
    /// A template such as `chain<X> { X, left:chain<X> "+" X }` labels the same children again and
    /// again. To pass over these keeps that linear. They are in the order of their starts.
    long_rows: Vec<LabelledRow>,
    /// `None` if a rule has been inserted since.
    last_production: Option<ProductionId>,
    /// The symbols of the last production with [`Op::MayBeRoot`].
    root_symbols: Vec<Symbol>,
}

/// A builder, and a function that gives the tables as a constant.
pub(super) struct TreeSink<F>(pub(super) Builder, pub(super) F);

impl<F: Fn() -> &'static Tables> Sink<()> for TreeSink<F> {
    #[inline(always)]
    fn tables(&self) -> &'static Tables {
        self.1()
    }

    #[inline(always)]
    fn shift(&mut self, lexeme: Lexeme, _: Option<()>) -> Result<(), Failed> {
        if lexeme.end >= FAR_END as usize || self.0.records.len() >= MAX_RECORDS {
            return Err(Failed(lexeme.span()));
        }
        if lexeme.form == Form::Written && lexeme.start < lexeme.end {
            self.0.shift_written(lexeme);
        } else {
            self.0.shift_other(self.tables(), lexeme);
        }
        Ok(())
    }

    #[inline(always)]
    fn reduce(&mut self, _: Frames, production: ProductionId) -> Result<Shape, Failed> {
        let shape = self.tables().shape(production);
        self.0.last_production = Some(production);
        self.0.reduce(&self.0.recipes.productions[production.index()], shape.length);
        Ok(shape)
    }

    #[inline]
    fn skip(&mut self, Skipped { pattern, span }: Skipped) -> Result<(), Failed> {
        let kind = self.0.recipes.patterns[pattern.index()];
        if let Some(skip) = piece(kind, span).filter(|_| kind != SKIPPED) {
            self.0.gap.add_skip(skip);
        }
        Ok(())
    }

    fn needs_no_values(&self) -> bool {
        true
    }

    fn drop_token(&mut self, lexeme: Lexeme) {
        let kind = self.0.recipes.tokens.get(lexeme.token.index()).map_or(ERROR, |&kind| kind);
        if let Some(token) = piece(kind, lexeme.span()).filter(|_| lexeme.form == Form::Written) {
            self.0.gap.add_dropped(token);
        }
    }

    fn drop_symbol(&mut self, _: SymbolId, _: Range<usize>) {
        self.0.drop_symbol();
    }
}

/// `None` if it is empty, or lies past the limit.
fn piece(kind: KindId, span: Range<usize>) -> Option<Piece> {
    let fits = !span.is_empty() && span.end < FAR_END as usize;
    fits.then_some(Piece { kind, start: span.start as u32, end: span.end as u32 })
}

impl Builder {
    pub(super) fn new(recipes: &'static Recipes, input_length: usize) -> Self {
        Self {
            recipes,
            records: Records(Vec::with_capacity((input_length / 2 + 8).min(MOST_RESERVED))),
            lists: Lists::new(recipes.fields),
            symbols: Vec::with_capacity(32),
            gap: Gap::default(),
            long_rows: Vec::new(),
            last_production: None,
            root_symbols: Vec::new(),
        }
    }

    #[inline(always)]
    fn shift_written(&mut self, lexeme: Lexeme) {
        let gap = self.records.len() as u32;
        self.gap.fill(&mut self.records, lexeme.start as u32);
        self.symbols.push(Symbol { gap, first: self.records.len() as u32, has_text: true });
        let kind = self.recipes.tokens[lexeme.token.index()];
        self.records.0.push(Record::childless(kind, Marks::LEAF, lexeme.end as u32));
    }

    fn shift_other(&mut self, tables: &Tables, lexeme: Lexeme) {
        let gap = self.records.len();
        if lexeme.form == Form::GivenUp
            && let Some(first) = self.gap.add_garbage(&mut self.records, lexeme.end as u32)
        {
            self.symbols.push(Symbol { gap: gap as u32, first: first as u32, has_text: true });
            return self.records.wrap_from(first, ERROR, Marks::BRANCH);
        }
        self.symbols.push(Symbol::blank(gap));
        if lexeme.form == Form::InsertedRule {
            let rule = lexeme.rule(tables);
            let marks = self.lists.with(Marks::BRANCH, Mark::Missing(tables.guide.rule_name(rule)));
            self.last_production = None;
            return self.records.wrap_from(gap, self.recipes.rules[rule.index()], marks);
        }
        let marks = match lexeme.form {
            Form::Inserted => {
                self.lists.with(Marks::LEAF, Mark::Missing(tables.token_name(lexeme.token)))
            }
            _ => Marks::LEAF,
        };
        self.records.wrap_from(gap, self.recipes.tokens[lexeme.token.index()], marks);
    }

    fn drop_symbol(&mut self) {
        let Some(Symbol { gap, first, has_text }) = self.symbols.pop() else { return };
        self.forget_rows_from(gap as usize);
        if has_text {
            self.gap.add_popped(&mut self.records, gap as usize, first as usize);
        } else {
            self.records.0.truncate(gap as usize);
        }
    }

    #[inline(always)]
    fn reduce(&mut self, &Recipe(ops, kind): &Recipe, length: usize) {
        let base = self.symbols.len() - length;
        if length == 0 {
            self.symbols.push(Symbol::blank(self.records.len()));
        }
        for &op in ops {
            match op {
                Op::Label(from, to, field) => self.label(self.row(among(base, from, to)), field),
                _ => self.apply(op, base),
            }
        }
        if !self.symbols[base].has_text {
            self.join_text(base..self.symbols.len());
        }
        let first = self.symbols[base].first as usize;
        self.symbols.truncate(base + 1);
        if let Some(kind) = kind {
            self.records.wrap_from(first, kind, Marks::BRANCH);
        }
    }

    /// The production's symbols are those from `base` on.
    fn apply(&mut self, op: Op, base: usize) {
        match op {
            Op::Label(from, to, field) => self.label(self.row(among(base, from, to)), field),
            Op::Separate(from, to) => {
                let mut row = self.row(among(base, from, to));
                while let Some(child) = row.next_back() {
                    self.records.0[child].marks = self.records.0[child].marks.closed();
                    row.end = self.records.first(child);
                }
            }
            Op::Node(from, to, kind) => {
                let symbols = among(base, from, to);
                self.join_text(symbols.clone());
                let row = self.row(symbols.clone());
                self.forget_rows_from(row.end);
                self.records.wrap(row, kind);
                for later in &mut self.symbols[symbols.end..] {
                    later.gap += 1;
                    later.first += 1;
                }
            }
            Op::Blank(index) => {
                let index = base + usize::from(index);
                self.symbols.insert(index, Symbol::blank(self.gap_before(index)));
            }
            Op::MayBeRoot => self.symbols[base..].clone_into(&mut self.root_symbols),
        }
    }

    /// The records of some symbols.
    #[inline(always)]
    fn row(&self, symbols: Range<usize>) -> Range<usize> {
        self.symbols[symbols.start].first as usize..self.gap_before(symbols.end)
    }

    #[inline(always)]
    fn gap_before(&self, symbol: usize) -> usize {
        self.symbols.get(symbol).map_or(self.records.len(), |symbol| symbol.gap as usize)
    }

    #[inline(always)]
    fn label(&mut self, row: Range<usize>, field: FieldId) {
        if !row.is_empty() && self.records.first(row.end - 1) == row.start {
            let only = &mut self.records.0[row.end - 1];
            only.marks = self.lists.labelled(only.marks, field);
        } else {
            self.label_each(row, field);
        }
    }

    fn label_each(&mut self, row: Range<usize>, field: FieldId) {
        self.forget_rows_from(row.start + 1);
        let mut here =
            self.long_rows.iter_mut().rev().take_while(|it| it.records.start == row.start);
        let known = here.find(|known| known.field == field);
        // If that row has got a parent since, the walk goes past its end.
        let labelled_end = known.as_ref().map_or(row.start, |known| known.records.end);
        let mut after = row.end;
        let mut count = 0;
        while after > row.start && after != labelled_end {
            let child = &mut self.records.0[after - 1];
            child.marks = self.lists.labelled(child.marks, field);
            after = self.records.first(after - 1);
            count += 1;
        }
        match known {
            Some(known) => known.records = row,
            None if count >= LONG_ROW => self.long_rows.push(LabelledRow { field, records: row }),
            None => {}
        }
    }

    fn forget_rows_from(&mut self, index: usize) {
        while self.long_rows.pop_if(|known| known.records.start >= index).is_some() {}
    }

    /// Some symbols are about to become one. If it starts with empty ones, they move across the gap
    /// to its first token, since a node never starts with skipped text.
    fn join_text(&mut self, symbols: Range<usize>) {
        let Some(empties) = self.symbols[symbols.clone()].iter().position(|it| it.has_text) else {
            return;
        };
        if empties == 0 {
            return;
        }
        let start = self.symbols[symbols.start].first as usize;
        let written = self.symbols[symbols.start + empties];
        let gap_length = written.first - written.gap;
        if start < written.gap as usize && gap_length > 0 {
            self.forget_rows_from(start);
            let end = self.records.end_before(written.first as usize);
            let moved = &mut self.records.0[start..written.first as usize];
            moved.rotate_right(gap_length as usize);
            moved[gap_length as usize..].iter_mut().for_each(|empty| empty.end = end);
        }
        let (head, rest) = self.symbols[symbols].split_at_mut(1);
        head[0] = Symbol { first: head[0].first + gap_length, has_text: true, ..head[0] };
        for symbol in &mut rest[..empties - 1] {
            *symbol = Symbol::blank((symbol.first + gap_length) as usize);
        }
        rest[empties - 1].gap = written.first;
    }

    /// The tree of an input that was accepted. `kind` is the root's if repair has inserted the whole entry.
    pub(super) fn accept(mut self, mut kind: KindId, input_length: usize) -> (Records, Lists) {
        if let Some(ProductionId(last)) = self.last_production {
            if let Some((_, recipe)) = self.recipes.at_root.iter().find(|&&(id, _)| id == last) {
                self.symbols = core::mem::take(&mut self.root_symbols);
                self.reduce(recipe, self.symbols.len());
            }
            // The root is made again, with the gaps on both sides of it.
            kind = self.records.unwrap_last().unwrap_or(kind);
        }
        self.gap.fill(&mut self.records, offset(input_length));
        self.finish(kind)
    }

    /// The tree of an input whose parse has ended early. The root has what was on the stack, and the
    /// rest as an error.
    pub(super) fn give_up(mut self, kind: KindId, input_length: usize) -> (Records, Lists) {
        let first = self.records.len();
        let end = offset(input_length);
        let popped = self.gap.add_garbage(&mut self.records, 0);
        if self.records.end_before(self.records.len()) < end {
            self.records.0.push(Record::childless(ERROR, Marks::LEAF, end));
        }
        if first < self.records.len() {
            self.records.wrap_from(popped.unwrap_or(first), ERROR, Marks::BRANCH);
        }
        self.finish(kind)
    }

    fn finish(mut self, kind: KindId) -> (Records, Lists) {
        self.records.wrap_from(0, kind, Marks::BRANCH);
        self.records.0.shrink_to_fit();
        (self.records, self.lists)
    }
}

/// The place on the stack of some of a production's symbols.
#[inline(always)]
fn among(base: usize, from: u16, to: u16) -> Range<usize> {
    base + usize::from(from)..base + usize::from(to)
}

fn offset(position: usize) -> u32 {
    u32::try_from(position).unwrap_or(FAR_END)
}
