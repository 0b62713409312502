//! Writes the Rust for a grammar: tables, one function for each action, and the methods.
//!
//! All but the `struct` goes inside a `const _`, so that nothing is added to the user's namespace
//! and actions still see every item around the macro.
//!
//! ```text
//! struct Calc;
//! const _: () = {
//!     use ::grammar::__private as __grammar;
//!     impl Calc { fn __expr_action_0(&mut self, a: i64, b: i64) -> i64 { … } … }     `actions`
//!     const _: () = {
//!         struct __Grammar;
//!         static __CELLS: [u8; N] = *b"…";                                           `tables`
//!         impl Calc { pub fn parse_expr(…) … }                                       `methods`
//!         impl __grammar::Actions<'input, __Grammar> for Calc { … }                  `machine`
//!     };
//! };
//! ```
//!
//! With errors, the inner `const` has only stubs of the methods, and `mentions` stands in for
//! `actions`.

mod actions;
mod cfg;
mod editor;
mod fusion;
mod guards;
mod kinds;
mod lexer;
mod machine;
mod mentions;
mod methods;
mod names;
mod outline;
mod recipes;
mod reduce;
mod report;
mod stacks;
mod tables;
#[cfg(test)]
mod tests;
mod tokens;

use crate::checked::Checked;
use crate::limits::MAX_CFG_OPTIONS;
use crate::lower::{Lowered, Values};
use crate::packed::Packed;
use crate::tree::{Header, Interface, Tree};
use crate::{
    Analysis, Configuration, Diagnostic, Diagnostics, Location, lower, parse, parse_configured,
    resolve,
};
use actions::Functions;
use cfg::Inquiry;
use grammar_core::lexer::Dfa;
use names::code;
use outline::Outline;
use proc_macro2::{Ident, Span, TokenStream};
use report::report;
use stacks::Stacks;

/// The expansion for the body of a `grammar!`, whatever that holds.
pub fn expand(input: TokenStream) -> TokenStream {
    if let Some(inquiry) = Inquiry::resume(&input) {
        return inquiry
            .ask()
            .unwrap_or_else(|| expand_configured(inquiry.body.clone(), &inquiry.configuration()));
    }
    let mut diagnostics = Diagnostics::default();
    let tree = parse(input.clone(), &mut diagnostics);
    let inquiry = Inquiry::new(crate_path(&tree.interface), &tree.tested_options, input.clone());
    let question = inquiry.ask().filter(|_| tree.tested_options.len() <= MAX_CFG_OPTIONS);
    question.unwrap_or_else(|| expand_tree(&input, tree, diagnostics))
}

/// The expansion for one configuration, which leaves rustc no condition of the grammar's to decide.
pub fn expand_configured(input: TokenStream, configuration: &Configuration) -> TokenStream {
    let mut diagnostics = Diagnostics::default();
    let tree = parse_configured(input.clone(), configuration, &mut diagnostics);
    expand_tree(&input, tree, diagnostics)
}

fn crate_path(interface: &Interface) -> TokenStream {
    let written = interface.options.crate_path.as_ref();
    written.map_or_else(|| code!(::grammar), |path| path.tokens.clone())
}

fn expand_tree(input: &TokenStream, tree: Tree, mut diagnostics: Diagnostics) -> TokenStream {
    let first_token = input.clone().into_iter().next();
    let has_lines = first_token.is_none_or(|token| Location::from(token.span()).has_line());
    let outline = Outline::new(&tree);
    let checked = resolve(tree, &mut diagnostics);
    let mut analysis = Analysis::of_checked(checked, diagnostics);
    // With conflicts alone there is still a parser, whose actions rustc can check in the same build.
    let is_sound = !analysis.diagnostics.has_errors();
    analysis.report_conflicts();
    let Analysis { checked, lexer, lowered, mut diagnostics } = analysis;
    let Some(header) = &checked.interface.header else {
        return diagnostics.finish().iter().map(report).collect();
    };
    let target = Target::new(&checked.interface, header);
    let parser = lowered.as_ref().filter(|_| is_sound).and_then(|lowered| {
        let parser =
            Parser { target: &target, checked: &checked, lowered, stacks: Stacks::new(lowered) };
        parser.items(lexer.as_ref()).map_err(|error| diagnostics.push(error)).ok()
    });
    let mut diagnostics = diagnostics.finish();
    if editor::is_host() && !has_lines {
        diagnostics.iter_mut().for_each(|it| it.message = editor::without_lines(&it.message));
    }

    let functions =
        |values: &Values| Functions { target: &target, checked: &checked, values }.all();
    let users_code = match lowered.as_ref().filter(|_| parser.is_some()) {
        Some(lowered) => Some(functions(&lowered.values)),
        None if editor::is_host() => lower::values(&checked).as_ref().map(functions),
        None => Some(mentions::mentions(&outline, &target)),
    };
    let names = editor::is_host().then(|| editor::names(&outline, &target));
    let items = parser.unwrap_or_else(|| methods::stubs(&target));

    let self_type = &header.self_type.tokens;
    let declaration =
        header.declaration.as_ref().map(|opening| quote::quote!(#opening #self_type;));
    let reports = diagnostics.iter().map(report);
    let crate_path = &target.crate_path;
    let conditions = &header.conditions;
    let allowed = &checked.interface.options.allow.others;
    // What only the actions use is not dead code, even while nothing calls the parser.
    let keep_alive = declaration.as_ref().map(|_| code!(let _ = #self_type;));
    // A crate may forbid the lint, so it is allowed only where it can fire.
    let non_local = declaration.is_none().then(|| code!(non_local_definitions,));
    let kinds = checked.kinds.as_ref().map(|kinds| kinds::declaration(kinds, &checked.interface));
    let hidden = editor::hidden();
    // The order matters to an editor, and so does keeping our items out of the actions' scope.
    code! {
        #declaration
        #conditions
        // These lints would blame the user for the signatures that we make of their types.
        #[allow(
            #non_local clippy::borrowed_box, clippy::box_collection,
            clippy::boxed_local, clippy::ptr_arg, clippy::redundant_allocation, clippy::ref_option,
            clippy::too_many_arguments, clippy::type_complexity, clippy::unnecessary_box_returns,
            #(#allowed),*
        )]
        const _: () = {
            #hidden
            use #crate_path::__private as __grammar;
            #names
            #users_code
            const _: () = { #items };
            #keep_alive
        };
        #kinds
        #(#reports)*
    }
}

/// The type that gets the methods, and what their signatures are made of.
struct Target<'a> {
    interface: &'a Interface,
    header: &'a Header,
    crate_path: TokenStream,
    error_type: TokenStream,
    /// `'input,` if each function has to declare it, else nothing.
    input_lifetime: TokenStream,
}

impl<'a> Target<'a> {
    fn new(interface: &'a Interface, header: &'a Header) -> Self {
        let error_type = interface.error_type.as_ref().map(|written| written.tokens.clone());
        Self {
            interface,
            header,
            crate_path: crate_path(interface),
            error_type: error_type.unwrap_or_else(|| code!(__grammar::DefaultError)),
            input_lifetime: if header.declares_input { code!() } else { code!('input,) },
        }
    }

    /// An inherent `impl` with these functions.
    fn implement(&self, functions: TokenStream) -> TokenStream {
        let Header { generics, self_type, where_clause, .. } = self.header;
        let self_type = &self_type.tokens;
        code!(impl<#generics> #self_type #where_clause { #functions })
    }
}

/// A grammar with no errors but perhaps conflicts.
struct Parser<'a> {
    target: &'a Target<'a>,
    checked: &'a Checked,
    lowered: &'a Lowered,
    stacks: Stacks,
}

impl Parser<'_> {
    fn items(&self, lexer: Option<&Dfa>) -> Result<TokenStream, Diagnostic> {
        let packed = Packed::new(self.checked, self.lowered, lexer)?;
        let statics =
            tables::byte_string(&Ident::new("__CELLS", Span::mixed_site()), &packed.bytes);
        let machine = self.machine(&packed);
        let methods = self.methods();
        let recipes = self.checked.kinds.as_ref().map(|kinds| self.recipes(kinds));
        let rule_names = self.rule_names();
        Ok(code! {
            struct __Grammar;
            #statics
            #rule_names
            #recipes
            #methods
            #machine
        })
    }
}
