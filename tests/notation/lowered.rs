//! Checks the front end alone, which is quick: its table and programs run on an interpreter.

use crate::meaning::{Call, Outcome, Value, meaning, span};
use crate::model::{Model, TYPED, notation};
use crate::{generate::shrinking_models, random_inputs, spell::Spelt};
use grammar_core::{Move, StateId, TokenId};
use grammar_syntax::lower::{Discard, Extent, Local, Lowered, RuleKind, Step, TypeId};
use grammar_syntax::{Diagnostics, lower, parse, resolve, rust::flattened};
use grammar_testkit::{Rng, cases};
use std::collections::BTreeMap;
use std::ops::Range;

/// How many grammars there were of each sort, each sort being a part of the one before.
#[derive(Debug, Default)]
struct Tally {
    grammars: usize,
    with_no_conflict: usize,
    with_helper_rules: usize,
    settled_by_precedence: usize,
    inputs: usize,
}

#[test]
fn lowering_means_the_same_as_spelling_everything_out() {
    let mut tally = Tally::default();
    for seed in cases(2_000) {
        shrinking_models(&mut Rng::new(seed), |model, spelt, rng| {
            check(model, spelt, rng, &mut tally)
        });
    }
    println!("{tally:?}");
    assert!(tally.settled_by_precedence * 100 > tally.grammars, "the check has become too easy");
}

fn check(model: &Model, spelt: &Spelt, rng: &mut Rng, tally: &mut Tally) {
    let (source, mut diagnostics) = (model.to_string(), Diagnostics::default());
    let checked = resolve(parse(source.parse().unwrap(), &mut diagnostics), &mut diagnostics);
    let lowered = lower(&checked, &mut diagnostics);
    assert!(!diagnostics.has_errors(), "{:?}\n{source}", diagnostics.finish());
    let lowered = lowered.unwrap();
    tally.grammars += 1;
    let is_clean = spelt.table.conflicts.is_empty();
    let agree = lowered.table.conflicts.is_empty() == is_clean;
    assert!(agree || !spelt.has_exact_conflicts(), "spelt out, it is clean: {is_clean}\n{source}");
    if !is_clean || !agree {
        return;
    }
    let has_helper = lowered.rules.iter().any(|rule| rule.kind == RuleKind::Shorthand);
    tally.with_no_conflict += 1;
    tally.with_helper_rules += usize::from(has_helper);
    tally.settled_by_precedence += usize::from(has_helper && !spelt.table.decisions.is_empty());
    for input in random_inputs(rng, spelt) {
        tally.inputs += 1;
        assert_eq!(run(&lowered, &input), meaning(spelt, &input), "{input:?}\n{source}");
    }
}

struct Machine<'a> {
    lowered: &'a Lowered,
    input: &'a [char],
    /// Each state, and the number of tokens read when it was entered.
    frames: Vec<(StateId, usize)>,
    stacks: BTreeMap<TypeId, Vec<Value>>,
    /// For each frame, the type of each value that was on a stack when it was entered.
    stacked: Vec<Vec<TypeId>>,
    calls: Vec<Call>,
}

fn run(lowered: &Lowered, input: &[char]) -> Outcome {
    let Lowered { grammar, table, .. } = lowered;
    let id = |&token: &char| {
        grammar.tokens.with_ids().find(|(_, known)| known.name == notation(token)).unwrap().0
    };
    let mut machine = Machine {
        lowered,
        input,
        frames: vec![(StateId(0), 0)],
        stacks: BTreeMap::new(),
        stacked: vec![Vec::new()],
        calls: Vec::new(),
    };
    loop {
        let (state, at) = *machine.frames.last().unwrap();
        let token = input.get(at).map_or(TokenId::END, id);
        match table.rows[state].move_on(token) {
            Some(Move::Shift(next)) => {
                machine.frames.push((next, at + 1));
                if let Some(stack) = lowered.values.tokens[token] {
                    let value =
                        machine.call(0, &[Value::of(TYPED.to_string())], Some(span(at..at + 1)));
                    machine.stack(stack).push(value);
                }
                machine.check_discard(lowered.values.tokens[token].as_slice(), 1);
            }
            // Precedence can make a parser reduce empty productions for ever.
            Some(Move::Reduce(production)) if machine.frames.len() < 1_000 => {
                machine.run(&lowered.programs[production]);
                let production = &grammar.productions[production];
                machine.frames.truncate(machine.frames.len() - production.symbols.len());
                let below = &table.rows[machine.frames.last().unwrap().0];
                machine.frames.push((below.goto(production.rule).unwrap(), at));
                let Discard { values, symbols } = &lowered.discards[production.rule];
                machine.check_discard(values, *symbols);
            }
            Some(Move::Accept) => {
                let left: Vec<Value> = machine.stacks.into_values().flatten().collect();
                assert_eq!(left.len(), 1, "{left:?}");
                return Ok((format!("{:?}", left[0]), machine.calls));
            }
            _ => return Err(at),
        }
    }
}

impl Machine<'_> {
    fn stack(&mut self, id: TypeId) -> &mut Vec<Value> {
        self.stacks.entry(id).or_default()
    }

    /// If recovery popped the newest symbol, the stacks would have to be as they were before it.
    fn check_discard(&mut self, values: &[TypeId], symbols: usize) {
        let now: Vec<TypeId> =
            self.stacks.iter().flat_map(|(&id, stack)| stack.iter().map(move |_| id)).collect();
        self.stacked.truncate(self.frames.len() - 1);
        let mut rebuilt = [&self.stacked[self.stacked.len() - symbols], values].concat();
        rebuilt.sort();
        assert_eq!(rebuilt, now);
        self.stacked.push(now);
    }

    fn tokens(&self, Extent { length, above }: Extent) -> Range<usize> {
        let last = self.frames.len() - 1 - above;
        self.frames[last - length].1..self.frames[last].1
    }

    fn call(&mut self, id: usize, arguments: &[Value], span: Option<Range<usize>>) -> Value {
        self.calls.push(Call::new(id, arguments, span));
        Value::Shown(self.calls.last().unwrap().shown.clone())
    }

    fn run(&mut self, program: &[Step]) {
        let mut locals = BTreeMap::new();
        for step in program {
            let mut take = |local: Local| locals.remove(&local).expect("a variable is used once");
            match *step {
                Step::Let(local, ref value) => {
                    let value = self.value(value, take);
                    locals.insert(local, value);
                }
                Step::Push(local, onto) => self.stack(onto).push(take(local)),
                Step::Extend(item, list) => {
                    self.stack(list).last_mut().unwrap().extend(item.map(take))
                }
            }
        }
    }

    fn value(&mut self, value: &lower::Value, mut take: impl FnMut(Local) -> Value) -> Value {
        use lower::Value as V;
        match *value {
            V::Pop(from) => self.stack(from).pop().unwrap(),
            V::Peek(from, above) => self.stack(from).iter().nth_back(above).unwrap().clone(),
            V::Borrow(local) | V::Convert(local, ..) | V::Same(local, ..) => take(local),
            V::Text(_, above) => {
                Value::of(self.input[self.tokens(Extent { length: 1, above }).start].to_string())
            }
            V::Span(extent) => Value::of(span(self.tokens(extent))),
            V::Call(function, ref arguments, extent) => {
                let action = &self.lowered.values.functions[function].action;
                // The first number is the field in `self.0`.
                let id = flattened(&action.body.tokens)
                    .filter_map(|token| token.to_string().parse().ok())
                    .nth(1);
                let arguments: Vec<Value> = arguments.iter().copied().map(take).collect();
                self.call(
                    id.unwrap(),
                    &arguments,
                    action.can_fail().then(|| span(self.tokens(extent))),
                )
            }
            V::Tuple(ref items) => {
                Value::tuple(&items.iter().copied().map(take).collect::<Vec<_>>())
            }
            V::Optional(item) => Value::of(item.map(take)),
            V::List(item) => Value::List(item.map(take).into_iter().collect()),
            V::Bool(value) => Value::of(value),
            V::Count(count) => Value::Count(count),
            V::Ask(..) | V::Unwrap(_) | V::Field(..) => unreachable!("only a guard does this"),
        }
    }
}
