//! Makes the core grammar from the copies of every arm.

use super::compile::{Block, Compiled, Element, compile};
use super::origin::{Origin, RuleKind, RuleOrigin, WrittenPart};
use super::pending::Slot;
use super::phrases::{Arm, Atom, Cover, PhraseId, PhraseKind, Phrases};
use super::program::{Discard, Extent, GuardProgram, Local, Mistake, Step, Value};
use super::shapes::{Shaper, Shapes};
use super::write_out::{Copies, Mark, Writer};
use crate::Diagnostic;
use crate::checked::Checked;
use crate::limits::MAX_WRITTEN_SYMBOLS;
use grammar_core::{Grammar, IdVec, Item, ProductionId, RuleId, Symbol, TryMark, TryRank};
use std::collections::BTreeMap;
use std::ops::Range;

/// A core grammar, with what goes with each of its rules and productions.
#[derive(Default)]
pub(super) struct Assembly {
    pub(super) grammar: Grammar,
    pub(super) rules: IdVec<RuleId, RuleOrigin>,
    pub(super) discards: IdVec<RuleId, Discard>,
    pub(super) stand_ins: IdVec<RuleId, Option<Vec<Step>>>,
    pub(super) origins: IdVec<ProductionId, Origin>,
    pub(super) programs: IdVec<ProductionId, Vec<Step>>,
    pub(super) guards: IdVec<ProductionId, Option<GuardProgram>>,
    pub(super) mistakes: IdVec<ProductionId, Vec<Mistake>>,
    pub(super) shapes: IdVec<ProductionId, Shapes>,
    pub(super) provenances: IdVec<ProductionId, Option<Provenance>>,
}

/// The copy that a production is made from.
pub(super) struct Provenance {
    /// An index into the list of all arms' [`Copies`].
    pub(super) arm: usize,
    /// An index into their `each`.
    pub(super) copy: usize,
    /// The index of each symbol's mark.
    pub(super) marks: Vec<usize>,
    /// How many symbols from the left have no bearing on its precedence.
    pub(super) settled: usize,
}

impl Assembly {
    /// The mark that the item's next symbol is made from.
    pub(super) fn mark(&self, arms: &[Copies], item: Item) -> Option<Mark> {
        let provenance = self.provenances[item.production].as_ref()?;
        Some(arms[provenance.arm].each[provenance.copy][provenance.marks[item.dot as usize]])
    }
}

/// The symbols of a production that one arm stands for.
struct Stretch<'a> {
    arm: &'a Arm,
    symbols: Range<usize>,
}

impl Stretch<'_> {
    fn try_mark(&self) -> Option<TryMark> {
        let rank = TryRank(self.arm.alternative.0);
        self.arm.is_tried.then(|| TryMark { rank, symbols: self.symbols.clone() })
    }

    /// `length` is that of the production.
    fn mistake(&self, length: usize) -> Option<Mistake> {
        let extent = Extent { length: self.symbols.len(), above: length - self.symbols.end };
        self.arm.is_mistake.then_some(Mistake { alternative: self.arm.alternative, extent })
    }
}

struct Assembler<'a> {
    phrases: &'a Phrases,
    checked: &'a Checked,
    assembly: Assembly,
    rule_of: IdVec<PhraseId, Option<RuleId>>,
    /// By the symbols to their left, and what they do.
    blocks: BTreeMap<(Vec<Symbol>, Block), RuleId>,
    /// A repetition that inherits values is a rule for each list of their slots.
    heirs: BTreeMap<(PhraseId, Vec<Slot>), RuleId>,
    /// Those that have no productions yet.
    new_heirs: Vec<(PhraseId, Vec<Slot>)>,
}

/// `arms` are in the order written, which ranks productions in a reduce/reduce conflict.
pub(super) fn assemble(writer: &Writer, arms: &[Copies]) -> Result<Assembly, Diagnostic> {
    let &Writer { phrases, checked, .. } = writer;
    let rule_of = vec![None; phrases.all.len()].into();
    let mut assembler = Assembler {
        phrases,
        checked,
        assembly: Assembly::default(),
        rule_of,
        blocks: BTreeMap::new(),
        heirs: BTreeMap::new(),
        new_heirs: Vec::new(),
    };
    for token in checked.tokens.iter().skip(assembler.assembly.grammar.tokens.len()) {
        assembler.assembly.grammar.add_token(token.notation.clone(), None);
    }
    for (id, token) in checked.tokens.with_ids() {
        assembler.assembly.grammar.tokens[id].precedence = token.precedence;
    }
    let used = used_phrases(phrases, arms);
    let is_one_rule = |id: PhraseId| used[id] && !phrases.inherits(Atom::Phrase(id));
    for id in phrases.all.ids().filter(|&id| is_one_rule(id)) {
        assembler.rule_of[id] = Some(assembler.add_phrase(id));
    }
    for (index, copies) in arms.iter().enumerate().filter(|(_, copies)| is_one_rule(copies.phrase))
    {
        (0..copies.each.len()).try_for_each(|copy| assembler.add_copy(copies, index, copy, &[]))?;
    }
    let mut marks = 0;
    while let Some((heir, slots)) = assembler.new_heirs.pop() {
        for (index, copies) in arms.iter().enumerate().filter(|(_, copies)| copies.phrase == heir) {
            marks += copies.each.iter().map(Vec::len).sum::<usize>();
            if marks > MAX_WRITTEN_SYMBOLS {
                return Err(writer.too_many(heir, copies.arm));
            }
            (0..copies.each.len())
                .try_for_each(|copy| assembler.add_copy(copies, index, copy, &slots))?;
        }
    }
    for &entry in &phrases.entries {
        assembler.add_entry(entry);
    }
    Ok(assembler.assembly)
}

/// The user's rules, and the helper rules that some copy still refers to.
fn used_phrases(phrases: &Phrases, arms: &[Copies]) -> IdVec<PhraseId, bool> {
    let mut uses: IdVec<PhraseId, Vec<&Copies>> = vec![Vec::new(); phrases.all.len()].into();
    arms.iter().for_each(|copies| uses[copies.phrase].push(copies));
    let is_named = |&id: &PhraseId| matches!(phrases.all[id].kind, PhraseKind::Named(_));
    let mut pending: Vec<PhraseId> =
        phrases.all.ids().filter(is_named).chain(phrases.entries.clone()).collect();
    let mut used: IdVec<PhraseId, bool> = vec![false; phrases.all.len()].into();
    while let Some(id) = pending.pop() {
        if std::mem::replace(&mut used[id], true) {
            continue;
        }
        for mark in uses[id].iter().flat_map(|copies| &copies.each).flatten() {
            if let Mark::Leaf(part) = mark
                && let Atom::Phrase(inner) = part.atom
            {
                pending.push(inner);
            }
        }
    }
    used
}

impl<'a> Assembler<'a> {
    fn add_rule(&mut self, name: String, origin: RuleOrigin, discard: Discard) -> RuleId {
        self.describe_rule(origin, discard);
        let rule = self.assembly.grammar.add_rule(name);
        self.assembly.grammar.rules[rule].is_helper = !matches!(origin.kind, RuleKind::Named(_));
        rule
    }

    fn describe_rule(&mut self, origin: RuleOrigin, discard: Discard) {
        self.assembly.rules.push(origin);
        self.assembly.discards.push(discard);
        self.assembly.stand_ins.push(None);
    }

    fn describe_production(
        &mut self,
        origin: Origin,
        program: Vec<Step>,
        provenance: Option<Provenance>,
    ) {
        self.assembly.origins.push(origin);
        self.assembly.programs.push(program);
        self.assembly.guards.push(None);
        self.assembly.mistakes.push(Vec::new());
        self.assembly.shapes.push(Shapes::default());
        self.assembly.provenances.push(provenance);
    }

    fn add_phrase(&mut self, id: PhraseId) -> RuleId {
        let phrase = &self.phrases.all[id];
        let kind = match phrase.kind {
            PhraseKind::Named(definition) | PhraseKind::Inline(definition) => {
                RuleKind::Named(definition)
            }
            PhraseKind::Shorthand => RuleKind::Shorthand,
            PhraseKind::Repetition => RuleKind::Repetition,
        };
        let discard = Discard { values: phrase.value.into_iter().collect(), symbols: 1 };
        let origin = RuleOrigin { kind, location: phrase.location };
        let rule = self.add_rule(phrase.name.clone(), origin, discard);
        if matches!(kind, RuleKind::Named(id) if self.checked.definitions[id].missing.is_some()) {
            let steps = phrase.missing.zip(phrase.value).map(|(function, value_type)| {
                let call = Value::Call(function, Vec::new(), Extent { length: 0, above: 0 });
                vec![Step::Let(Local(0), call), Step::Push(Local(0), value_type)]
            });
            self.assembly.stand_ins[rule] = Some(steps.unwrap_or_default());
        }
        rule
    }

    fn rule(&mut self, phrase: PhraseId, slots: &[Slot]) -> RuleId {
        let key = (phrase, slots.to_vec());
        self.rule_of[phrase].or_else(|| self.heirs.get(&key).copied()).unwrap_or_else(|| {
            let rule = self.add_phrase(phrase);
            self.new_heirs.push(key.clone());
            self.heirs.insert(key, rule);
            rule
        })
    }

    fn add_entry(&mut self, phrase: PhraseId) {
        let rule = self.rule(phrase, &[]);
        self.assembly.grammar.add_entry(rule);
        let origin = RuleOrigin { kind: RuleKind::Augmented, ..self.assembly.rules[rule] };
        self.describe_rule(origin, Discard { values: Vec::new(), symbols: 1 });
        let parts =
            vec![WrittenPart { notation: self.phrases.all[phrase].name.clone(), symbols: 0..1 }];
        self.describe_production(Origin { parts, ..Origin::default() }, Vec::new(), None);
    }

    fn add_copy(
        &mut self,
        copies: &Copies,
        index: usize,
        copy: usize,
        slots: &[Slot],
    ) -> Result<(), Diagnostic> {
        let arm = &self.phrases.all[copies.phrase].arms[copies.arm];
        let written = &copies.each[copy];
        let Compiled { elements, parts, program, guard } =
            compile(self.phrases, copies.phrase, copies.arm, written, slots)?;
        let rule = self.rule(copies.phrase, slots);
        let mut symbols = Vec::with_capacity(elements.len());
        let mut marks = Vec::new();
        for (element, mark) in elements {
            symbols.push(match element {
                Element::Token(token) => Symbol::Token(token),
                Element::Phrase(phrase, slots) => Symbol::Rule(self.rule(phrase, &slots)),
                Element::Block(block) => Symbol::Rule(self.block(&symbols, block)),
            });
            marks.push(mark);
        }
        let (cover, deciding_mark) = self.cover(&arm.cover, written);
        let settled = marks.partition_point(|&mark| mark < deciding_mark);
        let stretches = self.stretches(arm, written, &marks);
        let tries = stretches.iter().filter_map(Stretch::try_mark).collect();
        let mistakes = stretches.iter().filter_map(|it| it.mistake(symbols.len())).collect();

        let shapes = self.checked.kinds.as_ref().map(|kinds| {
            let shaper = Shaper { phrases: self.phrases, checked: self.checked, kinds };
            shaper.shapes(copies.phrase, arm, written, &marks)
        });

        let id = self.assembly.grammar.add_production(rule, symbols);
        let production = &mut self.assembly.grammar.productions[id];
        production.level = cover.prec.flatten();
        production.shifts = cover.shifts;
        production.guarded = guard.is_some();
        production.tries = tries;
        let names =
            arm.parts.iter().map(|part| self.phrases.name(part.atom, self.checked).to_owned());
        let parts =
            names.zip(parts).map(|(notation, symbols)| WrittenPart { notation, symbols }).collect();
        let origin = Origin { alternative: Some(arm.alternative), parts, covered_by: cover.by };
        self.describe_production(
            origin,
            program,
            Some(Provenance { arm: index, copy, marks, settled }),
        );
        self.assembly.guards[id] = guard;
        self.assembly.mistakes[id] = mistakes;
        self.assembly.shapes[id] = shapes.unwrap_or_default();
        Ok(())
    }

    /// The arms that are written out in a copy, each after those inside it, and last the copy's own.
    /// `symbol_marks` has the index of each symbol's mark.
    fn stretches(&self, own: &'a Arm, marks: &[Mark], symbol_marks: &[usize]) -> Vec<Stretch<'a>> {
        let mut stretches = Vec::new();
        let mut starts = Vec::new();
        for (index, &mark) in marks.iter().enumerate() {
            let position = || symbol_marks.partition_point(|&mark| mark < index);
            match mark {
                Mark::Leaf(_) => {}
                Mark::Open => starts.push(position()),
                Mark::Close(_, phrase, arm) => {
                    let symbols = starts.pop().unwrap_or_default()..position();
                    stretches.push(Stretch { arm: &self.phrases.all[phrase].arms[arm], symbols });
                }
            }
        }
        stretches.push(Stretch { arm: own, symbols: 0..symbol_marks.len() });
        stretches
    }

    /// The attributes of a copy with its final precedence, and the index of the mark after the one
    /// that decided that. An inlined alternative's `#[prec]` counts as a token at its end.
    fn cover(&self, own: &Cover, marks: &[Mark]) -> (Cover, usize) {
        let mut cover = Cover { prec: None, ..own.clone() };
        let mut deciding_mark = 0;
        for (index, mark) in marks.iter().enumerate() {
            let prec = match *mark {
                Mark::Leaf(part) => match part.atom {
                    Atom::Token(token) | Atom::Text(token) => Some(
                        self.checked.tokens[token].precedence.map(|precedence| precedence.level),
                    ),
                    _ => None,
                },
                Mark::Close(_, phrase, arm) => {
                    let inner = &self.phrases.all[phrase].arms[arm].cover;
                    cover.shifts.extend_from_slice(&inner.shifts);
                    cover.by.extend_from_slice(&inner.by);
                    inner.prec
                }
                Mark::Open => None,
            };
            if prec.is_some() {
                cover.prec = prec;
                deciding_mark = index + 1;
            }
        }
        if own.prec.is_some() {
            cover.prec = own.prec;
            deciding_mark = marks.len();
        }
        (cover, deciding_mark)
    }

    fn block(&mut self, left: &[Symbol], block: Block) -> RuleId {
        let key = (left.to_vec(), block);
        if let Some(&rule) = self.blocks.get(&key) {
            return rule;
        }
        let Block { function, program, discard } = key.1.clone();
        let function = &self.phrases.values.functions[function];
        let origin = RuleOrigin { kind: RuleKind::Block, location: function.action.body.location };
        let rule = self.add_rule("{…}".to_owned(), origin, discard);
        self.assembly.grammar.add_production(rule, Vec::new());
        self.describe_production(
            Origin { alternative: Some(function.alternative), ..Origin::default() },
            program,
            None,
        );
        self.blocks.insert(key, rule);
        rule
    }
}
