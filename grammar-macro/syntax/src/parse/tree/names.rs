//! String literals, and the ways to refer to a token.

use proc_macro2::{Ident, Span};

/// A string literal's value.
#[derive(Clone)]
pub(crate) struct Text {
    /// With escapes for any bytes that are not UTF-8.
    pub(crate) value: String,
    pub(crate) bytes: Vec<u8>,
    /// A raw string is a pattern.
    pub(crate) raw: bool,
    /// Whether it has the prefix `b`.
    pub(crate) is_byte_string: bool,
    pub(crate) span: Span,
}

impl Text {
    /// As messages show a literal. `b"a"` and `"a"` are one token, so they are shown alike.
    pub(crate) fn notation(&self) -> String {
        literal_notation(&self.bytes)
    }
}

pub(crate) fn literal_notation(bytes: &[u8]) -> String {
    match str::from_utf8(bytes) {
        Ok(text) => format!("{text:?}"),
        Err(_) => format!("b\"{}\"", bytes.escape_ascii()),
    }
}

/// A token that is built in, and written with `@`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum BuiltIn {
    End,
    Rest,
}

impl BuiltIn {
    pub(crate) fn notation(self) -> &'static str {
        match self {
            Self::End => "@end",
            Self::Rest => "@rest",
        }
    }
}

/// A token as it is referred to.
#[derive(Clone)]
pub(crate) enum Name {
    Ident(Ident),
    Literal(Text),
    BuiltIn(BuiltIn, Span),
}

impl Name {
    pub(crate) fn span(&self) -> Span {
        match self {
            Self::Ident(name) => name.span(),
            Self::Literal(text) => text.span,
            Self::BuiltIn(_, span) => *span,
        }
    }

    /// As messages show it.
    pub(crate) fn notation(&self) -> String {
        match self {
            Self::Ident(name) => crate::rust::unraw(name),
            Self::Literal(text) => text.notation(),
            Self::BuiltIn(token, _) => token.notation().to_owned(),
        }
    }
}
