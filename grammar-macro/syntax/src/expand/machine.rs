//! The `impl` of the runtime's `Actions`, through which the machine calls the user's code.

use super::Parser;
use super::names::{code, number};
use crate::lower::{Lowered, Step, TypeId, Value};
use crate::tree::Header;
use proc_macro2::TokenStream;
use std::collections::{BTreeMap, BTreeSet};

/// The types that are ever on a stack, in the order of the tuple of stacks.
pub(super) struct Stacks(Vec<TypeId>);

impl Stacks {
    pub(super) fn new(lowered: &Lowered) -> Self {
        let mut types: BTreeSet<TypeId> = lowered.values.tokens.iter().flatten().copied().collect();
        types.extend(lowered.discards.iter().flat_map(|discard| discard.values.clone()));
        types.extend(lowered.programs.iter().flatten().filter_map(|step| match step {
            Step::Push(_, stack) | Step::Let(_, Value::Pop(stack)) => Some(*stack),
            _ => None,
        }));
        Self(types.into_iter().collect())
    }

    /// The stack for a type, in a function with the variable `__stacks`.
    pub(super) fn of(&self, value_type: TypeId) -> TokenStream {
        let index = number(self.0.partition_point(|&other| other < value_type));
        code!(__stacks.#index)
    }
}

impl Parser<'_> {
    pub(super) fn machine(&self, tables: &TokenStream) -> TokenStream {
        let Header { generics, self_type, where_clause, .. } = self.target.header;
        let (self_type, lifetime, error) =
            (&self_type.tokens, &self.target.input_lifetime, &self.target.error_type);
        let token =
            self.target.interface.token_type.as_ref().map_or(code!(()), |code| code.tokens.clone());
        let types = self.stacks.0.iter().map(|&id| self.type_tokens(id));
        let kinds: Vec<TokenStream> = self.stacks.0.iter().map(|&id| self.stack_kind(id)).collect();

        let (stacks, index) = (code!(__stacks: &mut Self::Stacks), code!(::core::primitive::usize));
        let done = code!(__grammar::Result<(), #error>);

        let shift = with_arms(self.shift_arms(), |arms| {
            code! {
                #[inline(always)]
                fn shift(
                    &mut self, #stacks, __input: &'input ::core::primitive::str,
                    __lexeme: __grammar::Lexeme, __token: #token,
                ) -> #done {
                    __grammar::Ok(match __lexeme.token { #arms _ => {} })
                }
            }
        });
        let insert = with_arms(self.insert_arms(), |arms| {
            code! {
                #[inline]
                fn insert(&mut self, #stacks, __token: #index) -> #done {
                    __grammar::Ok(match __token { #arms _ => {} })
                }
            }
        });
        let discard = with_arms(
            self.discard_arms(),
            |arms| code!(#[inline] fn discard(#stacks, __symbol: #index) { match __symbol { #arms _ => {} } }),
        );
        let width = with_arms(
            self.width_arms(),
            |arms| code!(#[inline] fn width(__symbol: #index) -> #index { match __symbol { #arms _ => 1 } }),
        );
        let (classify, reduce) = (self.classify(), self.reduce_body());
        code! {
            #[allow(unreachable_code, clippy::unused_unit)]
            impl<#lifetime #generics> __grammar::Actions<'input, __Grammar> for #self_type #where_clause {
                type Token = #token;
                type Error = #error;
                type Stacks = (#(__grammar::#kinds<#types>,)*);

                #[inline(always)]
                fn tables() -> &'static __grammar::Tables { const { &#tables } }

                #[inline]
                fn stacks() -> Self::Stacks { (#(__grammar::#kinds::EMPTY,)*) }

                #[inline(always)]
                fn reduce(
                    &mut self, #stacks, __frames: __grammar::Frames<'_, 'input>, __production: #index,
                ) -> __grammar::Result<__grammar::Shape, __grammar::Failure<#error>> {
                    let __tables = <Self as __grammar::Actions<'input, __Grammar>>::tables();
                    #reduce
                }

                #classify #shift #insert #discard #width
            }
        }
    }

    fn stack_kind(&self, stack: TypeId) -> TokenStream {
        let (mut is_list, mut is_peeked_at) = (false, false);
        for step in self.lowered.programs.iter().flatten() {
            match *step {
                Step::Extend(Some(_), list) => is_list |= list == stack,
                Step::Let(_, Value::Peek(from, _)) => is_peeked_at |= from == stack,
                _ => {}
            }
        }
        if is_list && !is_peeked_at { code!(Lists) } else { code!(Stack) }
    }

    /// Symbols are numbered tokens first, then rules.
    fn discard_arms(&self) -> Vec<TokenStream> {
        let tokens = self.lowered.values.tokens.iter().map(Option::as_slice);
        let rules = self.lowered.discards.iter().map(|discard| &discard.values[..]);
        let mut arms = BTreeMap::<&[TypeId], Vec<_>>::new();
        for (symbol, values) in
            tokens.chain(rules).enumerate().filter(|(_, values)| !values.is_empty())
        {
            arms.entry(values).or_default().push(number(symbol));
        }
        let arms = arms.into_iter().map(|(values, symbols)| {
            let stacks = values.iter().map(|&value| self.stacks.of(value));
            code!(#(#symbols)|* => { #(let _ = #stacks.pop();)* })
        });
        arms.collect()
    }

    fn width_arms(&self) -> Vec<TokenStream> {
        let wide =
            self.lowered.discards.iter().enumerate().filter(|(_, discard)| discard.symbols > 1);
        let arms = wide.map(|(rule, discard)| {
            let (symbol, width) =
                (number(self.checked.tokens.len() + rule), number(discard.symbols));
            code!(#symbol => #width,)
        });
        arms.collect()
    }
}

/// A method that matches on these arms, or nothing if the trait's default will do.
fn with_arms(
    arms: Vec<TokenStream>,
    method: impl FnOnce(TokenStream) -> TokenStream,
) -> Option<TokenStream> {
    (!arms.is_empty()).then(|| method(arms.into_iter().collect()))
}
