//! The body of `Actions::reduce`: each production's program as Rust.

use super::Parser;
use super::fusion::{self, Fusion};
use super::names::{at, code, number, variable};
use super::tokens::missing;
use crate::lower::{BlameId, Extent, GuardProgram, Local, Step, Value};
use grammar_core::{IdVec, ProductionId, RuleId, StateId, TokenId};
use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::quote_spanned;
use std::collections::BTreeMap;

/// More arms than this go into closures of their own. An unoptimised function has stack space for
/// all its arms at once, and takes rustc more than linear time.
const ARMS_PER_FUNCTION: usize = 128;

impl Parser<'_> {
    pub(super) fn reduce_body(&self) -> TokenStream {
        let has_code = |&id: &ProductionId| !self.lowered.programs[id].is_empty();
        let productions: Vec<ProductionId> = self.lowered.programs.ids().filter(has_code).collect();
        let fusions = fusion::plan(self.lowered, self.checked);
        if productions.len() <= 4 * ARMS_PER_FUNCTION {
            return self.reduce_match(&productions, &fusions);
        }
        let chunks = productions.chunks(ARMS_PER_FUNCTION).map(|chunk| {
            let first = number(chunk[0].index());
            let last = number(chunk[chunk.len() - 1].index());
            let inner = self.reduce_match(chunk, &fusions);
            code!(#first..=#last => (|| #inner)(),)
        });
        code!(match __production.0 { #(#chunks)* _ => __grammar::Ok(__tables.shape(__production)) })
    }

    fn reduce_match(
        &self,
        productions: &[ProductionId],
        fusions: &IdVec<ProductionId, Vec<Fusion>>,
    ) -> TokenStream {
        let mut arms = BTreeMap::<(RuleId, usize, &[Step], &[Fusion]), Vec<_>>::new();
        for &id in productions {
            let production = &self.lowered.grammar.productions[id];
            let key = (
                production.rule,
                production.symbols.len(),
                &self.lowered.programs[id][..],
                &fusions[id][..],
            );
            arms.entry(key).or_default().push(number(id.index()));
        }
        let arms = arms.into_iter().map(|((rule, length, program, fusions), ids)| {
            let alone = self.reduction(program, length, rule);
            if fusions.is_empty() {
                return code!(#(#ids)|* => #alone,);
            }
            let fused = fusions.iter().map(|fusion| {
                let condition = is_among(&fusion.states);
                let both = self.reduction(&fusion.program, fusion.length, fusion.rule);
                code!(if #condition #both else)
            });
            let shape = shape(length, rule);
            code!(#(#ids)|* => { let __state = __frames.state_after(__tables, #shape).0; #(#fused)* #alone })
        });
        code!(__grammar::Ok(match __production.0 { #(#arms)* _ => __tables.shape(__production) }))
    }

    /// The arms of `Actions::insert_rule`.
    pub(super) fn stand_in_arms(&self) -> Vec<TokenStream> {
        let arms = self.lowered.stand_ins.with_ids().filter_map(|(rule, program)| {
            let steps = program.as_ref()?.iter().map(|step| self.step(step));
            let rule = number(rule.index());
            Some(code!(#rule => { #(#steps)* }))
        });
        arms.collect()
    }

    /// The arms of `Actions::guard`.
    pub(super) fn guard_arms(&self) -> Vec<TokenStream> {
        let arms = self.lowered.guards.with_ids().filter_map(|(id, guard)| {
            let GuardProgram { steps, answer } = guard.as_ref()?;
            let steps = steps.iter().map(|step| self.step(step));
            let id = number(id.index());
            let answer = name(*answer);
            Some(code!(#id => { #(#steps)* #answer }))
        });
        arms.collect()
    }

    fn reduction(&self, program: &[Step], length: usize, rule: RuleId) -> TokenStream {
        let steps = match self.lowered.stand_ins[rule] {
            Some(_) => self.program_with_stand_in(program, rule),
            None => self.program(program),
        };
        let shape = shape(length, rule);
        code!({ #steps #shape })
    }

    /// If an action fails, the rule's `#[missing]` value is to take the place of all its symbols. So
    /// those whose values the program has not taken yet are dropped.
    fn program_with_stand_in(&self, program: &[Step], rule: RuleId) -> TokenStream {
        let can_fail = |step: &Step| self.lowered.can_fail(step, self.checked);
        if !program.iter().any(can_fail) {
            return self.program(program);
        }
        let error = &self.target.error_type;
        let steps = program.iter().enumerate().map(|(index, step)| {
            let Some(Step::Let(local, value)) = Some(step).filter(|step| can_fail(step)) else {
                return self.step(step);
            };
            // The program would end with just the rule's value, so work back from there.
            let mut left = self.lowered.discards[rule].values.clone();
            for later in program[index + 1..].iter().rev() {
                match *later {
                    Step::Let(_, Value::Pop(from)) => left.push(from),
                    Step::Push(_, onto) => {
                        let pushed = left.iter().rposition(|&other| other == onto);
                        pushed.map(|index| left.remove(index));
                    }
                    _ => {}
                }
            }
            let stacks = left.into_iter().map(|value| self.stacks.of(value));
            let local = name(*local);
            let value = self.value(value);
            code! {
                #[allow(clippy::redundant_closure_call)]
                let #local = match (|| __grammar::Result::<_, __grammar::Failure<#error>>::Ok(#value))() {
                    __grammar::Ok(__value) => __value,
                    __grammar::Err(__failure) => { #(let _ = #stacks.pop();)* return __grammar::Err(__failure); }
                };
            }
        });
        steps.collect()
    }

    fn program(&self, program: &[Step]) -> TokenStream {
        let steps =
            |steps: &[Step]| -> TokenStream { steps.iter().map(|step| self.step(step)).collect() };
        match program {
            // A list's first item may wait with the others, and need no allocation yet.
            [before @ .., Step::Let(list, Value::List(Some(item))), Step::Push(pushed, onto)]
                if list == pushed =>
            {
                let before = steps(before);
                let stack = self.stacks.of(*onto);
                let item = name(*item);
                code!(#before #stack.push_list_of(#item);)
            }
            _ => steps(program),
        }
    }

    fn step(&self, step: &Step) -> TokenStream {
        match *step {
            Step::Let(local, ref value @ Value::Convert(_, _, blame)) => {
                let local = name(local);
                let wanted = &self.lowered.values.blamed_types[&blame];
                let value = self.value(value);
                code!(let #local: #wanted = #value;)
            }
            Step::Let(local, ref value) => {
                let local = name(local);
                let value = self.value(value);
                code!(let #local = #value;)
            }
            Step::Push(value, onto) => {
                let stack = self.stacks.of(onto);
                let value = name(value);
                code!(#stack.push(#value);)
            }
            Step::Extend(item, list) => match (self.stacks.of(list), item.map(name)) {
                (stack, Some(item)) => code!(#stack.push_item(#item);),
                (stack, None) => code!(*#stack.top() += 1;),
            },
        }
    }

    /// A variable's value, as an expression that covers the blamed symbols.
    fn blamed(&self, value: Local, blame: BlameId) -> TokenStream {
        let location = self.lowered.values.blames[blame];
        let value = name(value);
        // The user's own spans, or rustc would say that the mistake is the macro's.
        let open = quote_spanned!(location.first=> (#value,));
        let close = quote_spanned!(location.last=> .0);
        code!(#open #close)
    }

    fn value(&self, value: &Value) -> TokenStream {
        let names = |locals: &[Local]| locals.iter().copied().map(name).collect::<Vec<_>>();
        match *value {
            Value::Pop(from) => {
                let stack = self.stacks.of(from);
                code!(#stack.pop())
            }
            Value::Peek(from, above) => {
                let stack = self.stacks.of(from);
                let above = number(above);
                code!(#stack.peek(#above))
            }
            Value::Borrow(local) => {
                let local = name(local);
                code!(&#local)
            }
            Value::Text(token, above) => self.text(token, above),
            Value::Span(extent) => {
                let extent = extent_arguments(extent);
                code!(__frames.span(#extent))
            }
            Value::Call(function, ref arguments, extent) => {
                let method = self.private_method("action", function.index());
                let arguments = names(arguments);
                let can_fail = self.lowered.values.functions[function].action.can_fail();
                checked_call(code!(self.#method(#(#arguments),*)), can_fail, extent)
            }
            Value::Ask(guard, ref arguments) => {
                let method = self.private_method("guard", guard.index());
                let arguments = names(arguments);
                code!(self.#method(#(#arguments),*))
            }
            Value::Unwrap(option) => {
                let option = name(option);
                code!(#option.unwrap_or_else(|| __grammar::broken_invariant()))
            }
            Value::Field(tuple, index) => {
                let tuple = name(tuple);
                let index = Literal::usize_unsuffixed(index);
                code!(#tuple.#index)
            }
            Value::Tuple(ref items) if items.len() == 1 => {
                let item = name(items[0]);
                code!(#item)
            }
            Value::Tuple(ref items) => {
                let items = names(items);
                code!((#(#items),*))
            }
            // The `let` gives the type that it is coerced to.
            Value::Convert(local, _, blame) => self.blamed(local, blame),
            Value::Same(local, wanted, blame) => {
                let wanted = self.type_tokens(wanted);
                let value = self.blamed(local, blame);
                let span = at(self.lowered.values.blames[blame].first);
                quote_spanned!(span=> __grammar::SameType::<#wanted>::same(#value))
            }
            Value::Optional(item) => {
                item.map(name).map_or(code!(__grammar::None), |item| code!(__grammar::Some(#item)))
            }
            Value::List(item) => item
                .map(name)
                .map_or(code!(__grammar::Vec::new()), |item| code!(__grammar::Vec::from([#item]))),
            Value::Bool(value) => code!(#value),
            Value::Count(count) => code!(#count),
        }
    }

    /// A token's text. If repair inserted the token, that is its `#[missing]` value or its literal.
    fn text(&self, id: TokenId, above: usize) -> TokenStream {
        let token = &self.checked.tokens[id];
        let position = number(above);
        let declared = match self.target.interface.byte_input {
            Some(_) => {
                let bytes = Literal::byte_string(&token.bytes);
                code!(&#bytes[..])
            }
            None => {
                let literal = token.literal.as_deref().unwrap_or_default();
                code!(#literal)
            }
        };
        if self.target.interface.token_type.is_some() {
            return declared;
        }
        let inserted = missing(token).filter(|_| self.lowered.values.tokens[id].is_none()).map_or(
            declared,
            |action| {
                let method = self.private_method("missing", id.index());
                checked_call(code!(self.#method()), action.can_fail(), Extent { length: 1, above })
            },
        );
        code! {
            match __frames.token_span(#position) {
                __grammar::Some(__span) => __grammar::text_of(__input, __span),
                _ => #inserted,
            }
        }
    }
}

/// Whether `__state` is one of `states`. Comparisons would become a jump table, which is slower.
fn is_among(states: &[StateId]) -> TokenStream {
    if states.iter().all(|state| state.0 < u64::BITS) {
        let bits: u64 = states.iter().map(|state| 1 << state.0).sum();
        return code!(__state < 64 && #bits >> __state & 1 == 1);
    }
    let states = states.iter().map(|state| number(state.index()));
    code!(let #(#states)|* = __state)
}

fn shape(length: usize, rule: RuleId) -> TokenStream {
    let length = number(length);
    let rule = number(rule.index());
    code!(__grammar::Shape { length: #length, rule: __grammar::RuleId(#rule) })
}

fn name(local: Local) -> Ident {
    variable(local.0, Span::mixed_site())
}

fn extent_arguments(Extent { length, above }: Extent) -> TokenStream {
    let length = number(length);
    let above = number(above);
    code!(#length, #above)
}

/// The call's value. Its error ends the reduction, spanning the extent.
fn checked_call(call: TokenStream, can_fail: bool, extent: Extent) -> TokenStream {
    if !can_fail {
        return call;
    }
    let extent = extent_arguments(extent);
    code! {
        match #call {
            __grammar::Ok(__value) => __value,
            __grammar::Err(__error) => return __grammar::Err(__grammar::Failure(__error, __frames.span(#extent))),
        }
    }
}
