//! Names and spans in generated code.
//!
//! Our own tokens have the mixed-site span: the user's code cannot see our variables, and lints know
//! that the code is not the user's. Our names also start with `__`, since a constant of the user's
//! would turn a variable of the same name into a pattern.

use super::Target;
use crate::rust::unraw;
use proc_macro2::{Ident, Literal, Span};

/// `quote!` with our span.
macro_rules! code {
    ($($tokens:tt)*) => { quote::quote_spanned!(proc_macro2::Span::mixed_site()=> $($tokens)*) };
}
pub(super) use code;

/// Our span, at a place of the user's that errors should point to.
pub(super) fn at(place: Span) -> Span {
    Span::mixed_site().located_at(place)
}

/// The variable with this number.
pub(super) fn variable(index: usize, span: Span) -> Ident {
    Ident::new(&format!("__{index}"), span)
}

pub(super) fn number(value: usize) -> Literal {
    Literal::usize_unsuffixed(value)
}

impl Target<'_> {
    /// A private method. Two grammars on one type have different entries, so the first tells them apart.
    pub(super) fn private_method(&self, kind: &str, index: usize) -> Ident {
        let entry = self.interface.entries.first().map(|entry| unraw(&entry.name));
        Ident::new(&format!("__{}_{kind}_{index}", entry.unwrap_or_default()), Span::mixed_site())
    }
}
