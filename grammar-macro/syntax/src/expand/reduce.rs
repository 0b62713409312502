//! The body of `Actions::reduce`: each production's program as Rust.

use super::Parser;
use super::names::{at, code, number, variable};
use super::tokens::missing;
use crate::lower::{BlameId, Extent, GuardProgram, Local, Step, Value};
use grammar_core::{ProductionId, RuleId, Symbol, TokenId};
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
        if productions.len() <= 2 * ARMS_PER_FUNCTION {
            return self.reduce_match(&productions);
        }
        let chunks = productions.chunks(ARMS_PER_FUNCTION).map(|chunk| {
            let (first, last) = (number(chunk[0].index()), number(chunk[chunk.len() - 1].index()));
            let inner = self.reduce_match(chunk);
            code!(#first..=#last => (|| #inner)(),)
        });
        code!(match __production.0 { #(#chunks)* _ => __grammar::Ok(__tables.shape(__production)) })
    }

    fn reduce_match(&self, productions: &[ProductionId]) -> TokenStream {
        let mut arms = BTreeMap::<(Option<RuleId>, usize, &[Step]), Vec<_>>::new();
        for &id in productions {
            let production = &self.lowered.grammar.productions[id];
            let is_left_recursive =
                production.symbols.first() == Some(&Symbol::Rule(production.rule));
            let key = (
                (!is_left_recursive).then_some(production.rule),
                production.symbols.len(),
                &self.lowered.programs[id][..],
            );
            arms.entry(key).or_default().push(number(id.index()));
        }
        let arms = arms.into_iter().map(|((rule, length, program), ids)| {
            let length = number(length);
            let reduced = match rule.map(|rule| number(rule.index())) {
                Some(rule) => code!(Shape { length: #length, rule: __grammar::RuleId(#rule) }),
                None => code!(Shape { length: #length, rule: __grammar::Shape::FIRST_SYMBOL }),
            };
            let steps = self.program(program);
            code!(#(#ids)|* => { #steps __grammar::#reduced })
        });
        code!(__grammar::Ok(match __production.0 { #(#arms)* _ => __tables.shape(__production) }))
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

    /// Makes room for the result first, where that is sure to last, so that it is built in place.
    fn program(&self, program: &[Step]) -> TokenStream {
        let steps =
            |steps: &[Step]| -> TokenStream { steps.iter().map(|step| self.step(step)).collect() };
        // A list with its first item is an empty one, extended.
        let (before, opening, last) = match program {
            [
                before @ ..,
                Step::Let(list, Value::List(item @ Some(_))),
                Step::Push(pushed, onto),
            ] if list == pushed => {
                let stack = self.stacks.of(*onto);
                (
                    before,
                    Some(code!(#stack.push(__grammar::Vec::new());)),
                    Step::Extend(*item, *onto),
                )
            }
            [before @ .., last] => (before, None, last.clone()),
            [] => return code!(),
        };
        let pushes = before.iter().any(|step| matches!(step, Step::Push(..)));
        let pops = |stack| {
            before
                .iter()
                .any(|step| matches!(step, Step::Let(_, Value::Pop(from)) if *from == stack))
        };
        let before = steps(before);
        match last {
            Step::Push(value, onto) if !pushes => {
                let (stack, value) = (self.stacks.of(onto), name(value));
                let room = (!pops(onto)).then(|| code!(#stack.make_room();));
                code!(#room #before #stack.put(#value);)
            }
            Step::Extend(Some(item), list) if !pushes && !pops(list) => {
                let (stack, item) = (self.stacks.of(list), name(item));
                code!(#opening #stack.make_room_for_item(); #before #stack.put_item(#item);)
            }
            _ => {
                let last = self.step(&last);
                code!(#before #opening #last)
            }
        }
    }

    fn step(&self, step: &Step) -> TokenStream {
        match *step {
            Step::Let(local, ref value @ Value::Convert(_, _, blame)) => {
                let (local, wanted, value) =
                    (name(local), &self.lowered.values.blamed_types[&blame], self.value(value));
                code!(let #local: #wanted = #value;)
            }
            Step::Let(local, ref value) => {
                let (local, value) = (name(local), self.value(value));
                code!(let #local = #value;)
            }
            Step::Push(value, onto) => {
                let (stack, value) = (self.stacks.of(onto), name(value));
                code!(#stack.push(#value);)
            }
            Step::Extend(item, list) => match (self.stacks.of(list), item.map(name)) {
                (stack, Some(item)) => code!(#stack.make_room_for_item(); #stack.put_item(#item);),
                (stack, None) => code!(*#stack.top() += 1;),
            },
        }
    }

    /// A variable's value, as an expression that covers the blamed symbols.
    fn blamed(&self, value: Local, blame: BlameId) -> TokenStream {
        let (location, value) = (self.lowered.values.blames[blame], name(value));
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
                let (stack, above) = (self.stacks.of(from), number(above));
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
                let (method, arguments) =
                    (self.private_method("action", function.index()), names(arguments));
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
            Value::Tuple(ref items) => {
                let items = names(items);
                code!((#(#items),*))
            }
            // The `let` gives the type that it is coerced to.
            Value::Convert(local, _, blame) => self.blamed(local, blame),
            Value::Same(local, wanted, blame) => {
                let (wanted, value) = (self.type_tokens(wanted), self.blamed(local, blame));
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
        let (token, position) = (&self.checked.tokens[id], number(above));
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

fn name(local: Local) -> Ident {
    variable(local.0, Span::mixed_site())
}

fn extent_arguments(Extent { length, above }: Extent) -> TokenStream {
    let (length, above) = (number(length), number(above));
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
