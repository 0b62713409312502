//! One private method for each piece of the user's code.

use super::names::{at, code, variable};
use super::{Parser, Target, editor};
use crate::checked::Checked;
use crate::lower::{Function, TypeId, Values};
use crate::rust::{Action, Allow, Code, flattened, is_word};
use crate::tree::Label;
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote_spanned;

/// A method that runs an action.
pub(super) struct PrivateMethod<'a> {
    pub(super) name: Ident,
    pub(super) action: &'a Action,
    pub(super) allow: &'a Allow,
    /// What follows `&mut self,`. A closure's parameters are bound to the numbered variables.
    pub(super) parameters: TokenStream,
    /// `None` if the action runs for its effects.
    pub(super) output: Option<TokenStream>,
}

impl Parser<'_> {
    pub(super) fn type_tokens(&self, id: TypeId) -> &TokenStream {
        &self.lowered.values.types.all[id].tokens
    }

    pub(super) fn private_method(&self, kind: &str, index: usize) -> Ident {
        self.target.private_method(kind, index)
    }
}

/// Writes the methods that hold the user's code. They need no automaton.
pub(super) struct Functions<'a> {
    pub(super) target: &'a Target<'a>,
    pub(super) checked: &'a Checked,
    pub(super) values: &'a Values,
}

impl Functions<'_> {
    pub(super) fn all(&self) -> TokenStream {
        self.target.implement(
            [self.token_functions(), self.action_functions(), self.guard_functions()]
                .into_iter()
                .collect(),
        )
    }

    /// The methods for rules' actions and mid-rule blocks.
    fn action_functions(&self) -> TokenStream {
        let functions = self
            .values
            .functions
            .iter()
            .enumerate()
            .filter(|(_, function)| !function.is_empty_block());
        let methods = functions.map(|(index, function)| PrivateMethod {
            name: self.target.private_method("action", index),
            action: &function.action,
            allow: &self.checked.alternatives[function.alternative].allow,
            parameters: self.parameters(function),
            output: function.written_output.clone(),
        });
        methods.map(|method| self.method(&method, |body| body)).collect()
    }

    fn parameters(&self, function: &Function) -> TokenStream {
        let each = function.parameters.iter().enumerate().map(|(index, parameter)| {
            let value_type = &self.values.types.all[parameter.value_type].tokens;
            let Some(Label::Name { name, mutable }) = &parameter.label else {
                let name = variable(index, Span::mixed_site());
                return code!(#name: #value_type,);
            };
            let has_other_use = parameter.seen_as.is_some() || self.checked.kinds.is_some();
            let allow = has_other_use.then(|| code!(#[allow(unused_variables)]));
            match function.is_block {
                true => code!(#allow #name: &#value_type,),
                false => code!(#allow #mutable #name: #value_type,),
            }
        });
        each.collect()
    }

    /// `enclose` may put the body inside something that binds more variables.
    ///
    /// The method returns a `Result` only if the action can fail, which leaves rustc less to do.
    pub(super) fn method(
        &self,
        method: &PrivateMethod,
        enclose: impl FnOnce(TokenStream) -> TokenStream,
    ) -> TokenStream {
        let PrivateMethod { name, action, allow, parameters, output } = method;
        let lifetime = &self.target.input_lifetime;
        let error_type = &self.target.error_type;
        let allowed = &allow.others;
        let value_type = output.clone().unwrap_or_else(|| code!(()));
        let value = if output.is_some() { code!(__value) } else { code!(()) };
        let (result_type, result) = match action.can_fail() {
            true => {
                (code!(__grammar::Result<#value_type, #error_type>), code!(__grammar::Ok(#value)))
            }
            false => (value_type, value),
        };
        let receiver = receiver(&action.body);
        let statements = statements(action, output.as_ref());
        let body = enclose(code! {
            #statements
            #[allow(unreachable_code)]
            return #result;
        });
        let hidden = editor::hidden();
        code! {
            #hidden
            #[inline]
            #[allow(unused_braces, unused_parens, clippy::diverging_sub_expression, #(#allowed),*)]
            fn #name<#lifetime>(&mut #receiver, #parameters) -> #result_type { #body }
        }
    }
}

/// `self` with the hygiene of the user's own, which differs if `macro_rules!` wrote the grammar.
pub(super) fn receiver(code: &Code) -> Ident {
    let written = flattened(&code.tokens).find(|token| is_word(token, &["self"]));
    Ident::new("self", written.map_or(code.location.first, |token| token.span()))
}

/// Binds a closure's parameters, and runs the body into `__value`.
fn statements(action: &Action, output: Option<&TokenStream>) -> TokenStream {
    let mut statements = TokenStream::new();
    for (index, pattern) in
        action.closure.iter().flat_map(|closure| &closure.parameters).enumerate()
    {
        let span = at(pattern.location.first);
        let pattern = &pattern.tokens;
        let value = variable(index, span);
        statements.extend(quote_spanned!(span=> let #pattern = #value;));
    }
    // If the expression is unfinished, rustc complains of this semicolon.
    let end = at(action.body.location.last);
    let body = &action.body.tokens;
    let semicolon = quote_spanned!(end=> ;);
    let declared = action.closure.as_ref().and_then(|closure| closure.output.as_ref());
    statements.extend(match (declared, output) {
        (None, None) if action.body.is_unit() => code!(),
        (None, None) => code!(#body #semicolon),
        (None, Some(output)) => code!(let __value: #output = #body #semicolon),
        (Some(declared), _) => {
            let span = at(declared.location.first);
            let declared = &declared.tokens;
            let convert =
                output.map(|output| quote_spanned!(span=> let __value: #output = __value;));
            code!(let __value: #declared = #body #semicolon #convert)
        }
    });
    statements
}
