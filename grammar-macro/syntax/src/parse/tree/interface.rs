//! What shapes a parser's methods: the options, the header, the `type` lines and the entries.

use crate::Location;
use crate::rust::{Allow, Code};
use grammar_core::Algorithm;
use grammar_core::lexer::Encoding;
use proc_macro2::{Ident, TokenStream};

/// All that is needed to declare the parser's methods, even if the grammar has errors.
#[derive(Clone, Default)]
pub struct Interface {
    /// The `#![…]` lines.
    pub options: Options,
    /// `None` only after an error.
    pub header: Option<Header>,
    /// `type Error`.
    pub error_type: Option<Code>,
    /// `type Token`.
    pub token_type: Option<Code>,
    /// Where `type Input = [u8]` is written.
    pub byte_input: Option<Location>,
    /// In the order written, which is that of the core grammar's entries.
    pub entries: Vec<Entry>,
}

impl Interface {
    /// What the input is made of.
    pub fn encoding(&self) -> Encoding {
        if self.byte_input.is_some() { Encoding::Bytes } else { Encoding::Utf8 }
    }

    /// The type that the input and a token's text refer to.
    pub(crate) fn input_type(&self) -> TokenStream {
        match self.encoding() {
            Encoding::Utf8 => quote::quote!(::core::primitive::str),
            Encoding::Bytes => quote::quote!([::core::primitive::u8]),
        }
    }

    /// That type as users write it.
    pub(crate) fn input_type_name(&self) -> &'static str {
        if self.byte_input.is_some() { "[u8]" } else { "str" }
    }

    /// Whether a type, as `rust::text` gives it, is that of a token's text.
    pub(crate) fn is_text_type(&self, text: &str) -> bool {
        let referent = text.strip_prefix("&'input").or(text.strip_prefix('&'));
        referent.is_some_and(|referent| referent.trim_start() == self.input_type_name())
    }

    /// The methods that each entry has.
    pub(crate) fn methods(&self) -> Vec<Method> {
        let mut methods = vec![Method::Parse, Method::Recover, Method::Parser];
        // A `TokenParser` has a `finish` of its own.
        if self.token_type.is_none() {
            methods.extend([Method::Finish, Method::FinishRecovering]);
        }
        if self.options.tree.is_some() {
            methods.push(Method::Tree);
        }
        methods
    }
}

/// The `#![…]` lines.
#[derive(Clone, Default)]
pub struct Options {
    /// `#![algorithm]`.
    pub algorithm: Algorithm,
    /// Where that is written.
    pub algorithm_location: Option<Location>,
    /// `#![ignore_case]`.
    pub ignore_case: bool,
    /// `#![max_depth]`.
    pub max_depth: Option<usize>,
    /// `#![conflicts]`.
    pub conflicts: Option<AcceptedConflicts>,
    /// `#![allow]`.
    pub allow: Allow,
    /// The enum in `#![tree]`.
    pub tree: Option<Ident>,
    /// `#![crate]`.
    pub crate_path: Option<Code>,
}

impl Options {
    /// The most symbols on the parse stack, whether or not `#![max_depth]` says.
    pub fn depth_limit(&self) -> usize {
        self.max_depth.unwrap_or(10_000)
    }
}

/// The counts in `#![conflicts]`.
#[derive(Clone, Copy)]
pub struct AcceptedConflicts {
    /// 0 if left out.
    pub shift_reduce: usize,
    /// 0 if left out.
    pub reduce_reduce: usize,
    /// The option.
    pub location: Location,
}

/// The type that gets the methods.
#[derive(Clone)]
pub struct Header {
    /// For a `struct` header: its attributes, visibility and keyword.
    pub declaration: Option<TokenStream>,
    /// The `#[cfg]` among those attributes, which must cover the methods too.
    pub conditions: TokenStream,
    /// The type.
    pub self_type: Code,
    /// The generic parameters, without their angle brackets.
    pub generics: TokenStream,
    /// Whether `'input` is among them.
    pub declares_input: bool,
    /// With its keyword, or empty.
    pub where_clause: TokenStream,
}

/// A rule with a visibility.
#[derive(Clone)]
pub struct Entry {
    /// The rule's name.
    pub name: Ident,
    /// That of the methods.
    pub visibility: TokenStream,
    /// The rule's `#[doc]` attributes.
    pub docs: TokenStream,
    /// `None` if the rule has no value.
    pub value_type: Option<Code>,
}

/// One of an entry's methods.
#[derive(Clone, Copy)]
pub(crate) enum Method {
    Parse,
    Recover,
    Parser,
    Finish,
    FinishRecovering,
    Tree,
}

impl Method {
    pub(crate) fn name(self, entry: &Entry) -> String {
        let rule = crate::rust::unraw(&entry.name);
        match self {
            Self::Parse => format!("parse_{rule}"),
            Self::Recover => format!("recover_{rule}"),
            Self::Parser => format!("{rule}_parser"),
            Self::Finish => format!("finish_{rule}"),
            Self::FinishRecovering => format!("finish_{rule}_recovering"),
            Self::Tree => format!("tree_{rule}"),
        }
    }
}
