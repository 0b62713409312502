//! The `struct` or `impl` line.

use super::Parser;
use super::cursor::{Cursor, Parsed};
use super::raw_attribute::RawAttribute;
use crate::Diagnostic;
use crate::rust::{Code, flattened, is_keyword, is_punct};
use crate::tree::Header;
use proc_macro2::{Span, TokenStream, TokenTree};

pub(super) fn missing(span: Span) -> Diagnostic {
    Diagnostic::error(span, "a grammar starts with a header, which names the parser")
        .help("write `pub struct Parser;`, or `impl MyType;` to put the methods on your own type")
}

impl Cursor {
    /// After the header, `struct` and `impl` can name rules.
    pub(super) fn at_header(&mut self, started: bool) -> bool {
        (self.at_word("struct") || self.at_word("impl"))
            && !(self.names_rule() && (started || !self.has_punct(1, "<")))
    }
}

impl Parser<'_> {
    pub(super) fn header(
        &mut self,
        cursor: &mut Cursor,
        attributes: &[RawAttribute],
        visibility: TokenStream,
    ) -> Parsed<()> {
        let keyword = cursor.expect_ident("`struct` or `impl`")?;
        let conditions =
            attributes.iter().filter(|raw| raw.is("cfg")).flat_map(RawAttribute::tokens).collect();
        let header = if keyword == "struct" {
            let mut declaration: TokenStream =
                attributes.iter().flat_map(RawAttribute::tokens).collect();
            declaration.extend(visibility.into_iter().chain([keyword.clone().into()]));
            struct_header(cursor, declaration, conditions)?
        } else {
            let stray = attributes
                .iter()
                .find(|raw| !raw.is("doc") && !raw.is("cfg"))
                .map(RawAttribute::location);
            if let Some(location) =
                stray.or(visibility.into_iter().next().map(|word| word.span().into()))
            {
                let message = "an `impl` header takes no visibility, and no attribute but `#[cfg]`";
                self.diagnostics.push(Diagnostic::error(location, message));
            }
            impl_header(cursor, conditions)?
        };
        if self.tree.interface.header.is_some() {
            let error = Diagnostic::error(keyword.span(), "a grammar has only one header");
            return Err(error.help("Rust items go outside the macro"));
        }
        let is_struct = header.declaration.is_some();
        self.tree.interface.header = Some(header);
        self.semicolon(cursor).map_err(|error| match is_struct {
            true => error
                .help("for fields or generics, declare the type outside and write `impl MyType;`"),
            false => error.help("the rules follow the header, with no braces around them"),
        })
    }
}

fn struct_header(
    cursor: &mut Cursor,
    declaration: TokenStream,
    conditions: TokenStream,
) -> Parsed<Header> {
    let name = cursor.expect_ident("the parser's name")?;
    if is_keyword(&name) {
        let message = format!("`{name}` is a keyword of Rust, so it cannot name the parser");
        return Err(Diagnostic::error(name.span(), message));
    }
    let self_type = Code { location: name.span().into(), tokens: TokenTree::from(name).into() };
    Ok(Header {
        declaration: Some(declaration),
        conditions,
        self_type,
        generics: TokenStream::new(),
        declares_input: false,
        where_clause: TokenStream::new(),
    })
}

fn impl_header(cursor: &mut Cursor, conditions: TokenStream) -> Parsed<Header> {
    let mut generics = TokenStream::new();
    if cursor.has_punct(0, "<") && cursor.eat("<") {
        generics.extend(cursor.angled_until(|cursor| cursor.has_punct(0, ">")));
        cursor.expect(">")?;
    }

    let self_type = cursor.rust_type()?;
    let mut where_clause = TokenStream::new();
    if cursor.at_word("where") {
        where_clause.extend(cursor.angled_until(|cursor| {
            let is_lifetime = cursor.taken_since(0).last().is_some_and(|last| is_punct(last, "'"));
            cursor.looks_like_item() && !cursor.names_rule() && !is_lifetime
        }));
    }
    let tokens: Vec<TokenTree> = flattened(&generics).collect();
    let declares_input = tokens.windows(2).any(|pair| {
        matches!(pair, [TokenTree::Punct(tick), TokenTree::Ident(name)]
            if tick.as_char() == '\'' && name == "input")
    });
    Ok(Header { declaration: None, conditions, self_type, generics, declares_input, where_clause })
}
