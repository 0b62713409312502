//! The `impl` of the runtime's `Actions`, through which the machine calls the user's code.

use super::names::{code, number};
use super::{Parser, lexer};
use crate::lower::{Step, TypeId, Value};
use crate::packed::Packed;
use crate::tree::Header;
use grammar_core::pack::coded::Plan;
use proc_macro2::TokenStream;
use std::collections::BTreeMap;

impl Parser<'_> {
    pub(super) fn machine(&self, packed: &Packed) -> TokenStream {
        let Header { generics, self_type, where_clause, .. } = self.target.header;
        let self_type = &self_type.tokens;
        let lifetime = &self.target.input_lifetime;
        let error = &self.target.error_type;
        let input = self.target.interface.input_type();
        let token =
            self.target.interface.token_type.as_ref().map_or(code!(()), |code| code.tokens.clone());
        let types = self.stacks.types().iter().map(|&id| self.type_tokens(id));
        let kinds: Vec<TokenStream> =
            self.stacks.types().iter().map(|&id| self.stack_kind(id)).collect();

        let stacks = code!(__stacks: &mut Self::Stacks);
        let index = code!(::core::primitive::usize);
        let done = code!(__grammar::Result<(), #error>);
        let shifted = code!(__input: &'input #input, __lexeme: __grammar::Lexeme, __token: #token);
        let phrase = code! {
            #stacks, __input: &'input #input, __frames: __grammar::Frames<'_>, __production: __grammar::ProductionId
        };
        let failure = code!(__grammar::Failure<#error>);

        let shift = with_arms(self.shift_arms(false), |arms| {
            code! {
                #[inline(always)]
                fn shift(&mut self, #stacks, #shifted) -> #done {
                    __grammar::Ok(match __lexeme.token.0 { #arms _ => {} })
                }
            }
        });
        let provoke = with_arms(self.shift_arms(true), |arms| {
            code! {
                #[inline]
                fn provoke(&mut self, #shifted) -> #done {
                    __grammar::Ok(match __lexeme.token.0 { #arms _ => {} })
                }
            }
        });
        let skip = with_arms(self.skip_arms(), |arms| {
            code! {
                #[inline]
                fn skip(
                    &mut self, __pattern: __grammar::PatternId, __text: &'input #input, __span: ::core::ops::Range<#index>,
                ) -> #done {
                    __grammar::Ok(match __pattern.0 { #arms _ => {} })
                }
            }
        });
        let insert = with_arms(self.insert_arms(), |arms| {
            code! {
                #[inline]
                fn insert(&mut self, #stacks, __token: __grammar::TokenId) -> #done {
                    __grammar::Ok(match __token.0 { #arms _ => {} })
                }
            }
        });
        let insert_rule = with_arms(self.stand_in_arms(), |arms| {
            code! {
                #[inline]
                fn insert_rule(
                    &mut self, #stacks, __frames: __grammar::Frames<'_>, __rule: __grammar::RuleId,
                ) -> __grammar::Result<(), #failure> {
                    __grammar::Ok(match __rule.0 { #arms _ => {} })
                }
            }
        });
        let has_stand_ins = insert_rule.is_some();
        let guard = with_arms(self.guard_arms(), |arms| {
            code! {
                #[inline]
                fn guard(&mut self, #phrase) -> __grammar::Result<::core::primitive::bool, #failure> {
                    __grammar::Ok(match __production.0 { #arms _ => true })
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
        let lex = packed.lexer.as_ref().map(|lexer| lexer::method(&Plan::new(lexer)));
        let tables = self.tables(packed);
        let classify = self.classify();
        let reduce = self.reduce_body();
        code! {
            #[allow(unreachable_code, clippy::unused_unit)]
            impl<#lifetime #generics> __grammar::Actions<'input, __Grammar> for #self_type #where_clause {
                type Token = #token;
                type Input = #input;
                type Error = #error;
                const HAS_STAND_INS: ::core::primitive::bool = #has_stand_ins;
                type Stacks = (#(__grammar::#kinds<#types>,)*);

                #[inline(always)]
                fn tables() -> &'static __grammar::Tables { const { &#tables } }

                #[inline]
                fn stacks() -> Self::Stacks { (#(__grammar::#kinds::EMPTY,)*) }

                #[inline(always)]
                fn reduce(&mut self, #phrase) -> __grammar::Result<__grammar::Shape, #failure> {
                    let __tables = <Self as __grammar::Actions<'input, __Grammar>>::tables();
                    #reduce
                }

                #[cold]
                #[inline]
                fn background(__error: &#error) -> __grammar::Background {
                    use __grammar::{HasAdvice as _, HasCauses as _};
                    let __probe = &&__grammar::Probe(__error);
                    __grammar::Background { cause: __probe.__causes(), advice: __probe.__advice() }
                }

                #lex #classify #shift #provoke #skip #insert #insert_rule #guard #discard #width
            }
        }
    }

    /// The runtime's type for a stack. Lists that grow get one of their own, unless a block or a
    /// guard looks at them.
    fn stack_kind(&self, stack: TypeId) -> TokenStream {
        let mut is_list = false;
        let mut is_peeked_at = false;
        let guards = self.lowered.guards.iter().flatten().flat_map(|guard| &guard.steps);
        for step in self.lowered.programs.iter().flatten().chain(guards) {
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
            let symbol = number(self.checked.tokens.len() + rule);
            let width = number(discard.symbols);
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
