//! A position in a list of Rust tokens.

use crate::tree::Text;
use crate::{Diagnostic, Location};
use proc_macro2::{Delimiter, Group, Ident, Spacing, Span, TokenStream, TokenTree};

pub(super) type Parsed<T> = Result<T, Diagnostic>;

/// `macro_rules!` wraps its fragments in invisible groups. The methods that read the grammar's
/// notation see through them; the `whole` ones, for Rust code, keep them for their precedence.
pub(super) struct Cursor {
    /// The tokens left, last first.
    rest: Vec<TokenTree>,
    taken: Vec<TokenTree>,
    /// The span of the last token taken.
    pub(super) previous: Span,
    /// The closing delimiter, if this is the inside of a group.
    close: Option<Span>,
    /// Whether `if` after a symbol opens a guard. It does unless some symbol has that name.
    pub(super) reads_guards: bool,
}

impl Cursor {
    pub(super) fn new(tokens: TokenStream) -> Self {
        let mut rest: Vec<TokenTree> = tokens.into_iter().collect();
        rest.reverse();
        Self {
            rest,
            taken: Vec::new(),
            previous: Span::call_site(),
            close: None,
            reads_guards: false,
        }
    }

    pub(super) fn inside(group: &Group) -> Self {
        let previous = group.span_open();
        let close = Some(group.span_close());
        Self { previous, close, ..Self::new(group.stream()) }
    }

    pub(super) fn peek_whole(&self, ahead: usize) -> Option<&TokenTree> {
        self.rest.get(self.rest.len().checked_sub(ahead + 1)?)
    }

    pub(super) fn next_whole(&mut self) -> Option<TokenTree> {
        let token = self.rest.pop()?;
        self.previous = token.span();
        self.taken.push(token.clone());
        Some(token)
    }

    /// The position, for `taken_since`.
    pub(super) fn mark(&self) -> usize {
        self.taken.len()
    }

    pub(super) fn taken_since(&self, mark: usize) -> &[TokenTree] {
        &self.taken[mark..]
    }

    /// Puts back what was taken since `mark`.
    pub(super) fn rewind(&mut self, mark: usize) {
        self.rest.extend(self.taken.drain(mark..).rev());
        self.previous = self.taken.last().map_or(self.previous, TokenTree::span);
    }

    /// Has `token` read in place of the next one.
    pub(super) fn replace_next(&mut self, token: TokenTree) {
        self.rest.pop();
        self.rest.push(token);
    }

    pub(super) fn peek(&mut self) -> Option<&TokenTree> {
        while let Some(TokenTree::Group(group)) = self.rest.last()
            && group.delimiter() == Delimiter::None
        {
            let inner: Vec<TokenTree> = group.stream().into_iter().collect();
            // Without its group, `&$object` could become `&dyn A + B`.
            if matches!(&inner[..], [TokenTree::Ident(word), _, ..] if word == "dyn") {
                break;
            }
            self.rest.pop();
            self.rest.extend(inner.into_iter().rev());
        }
        self.rest.last()
    }

    pub(super) fn next(&mut self) -> Option<TokenTree> {
        self.peek();
        self.next_whole()
    }

    pub(super) fn is_empty(&mut self) -> bool {
        self.peek().is_none()
    }

    /// The span of the next token, or of the end.
    pub(super) fn span(&mut self) -> Span {
        self.peek().map(TokenTree::span).or(self.close).unwrap_or(self.previous)
    }

    /// Whether the next token is on a later line than the last, or might be, if the host gives no
    /// lines. The lines of what another macro writes mean nothing. So this may only choose how to
    /// report a mistake that is certain, and where to go on after it.
    pub(super) fn at_new_line(&self) -> bool {
        self.peek_whole(0).map(TokenTree::span).is_some_and(|next| {
            !Location::from(next).has_line() || next.start().line > self.previous.end().line
        })
    }

    /// From `first` to the last token taken.
    pub(super) fn since(&self, first: Span) -> Location {
        Location { first, last: self.previous }
    }

    /// Whether `operator` is spelt from `ahead` tokens on.
    pub(super) fn has_punct(&self, ahead: usize, operator: &str) -> bool {
        operator.chars().enumerate().all(|(index, letter)| {
            matches!(self.peek_whole(ahead + index), Some(TokenTree::Punct(punct))
                if punct.as_char() == letter
                    && (index + 1 == operator.len() || punct.spacing() == Spacing::Joint))
        })
    }

    pub(super) fn at(&mut self, operator: &str) -> bool {
        self.peek();
        self.has_punct(0, operator)
    }

    pub(super) fn eat(&mut self, operator: &str) -> bool {
        let found = self.at(operator);
        if found {
            for _ in 0..operator.len() {
                self.next_whole();
            }
        }
        found
    }

    pub(super) fn expect(&mut self, operator: &str) -> Parsed<()> {
        if self.eat(operator) { Ok(()) } else { Err(self.expected(&format!("`{operator}`"))) }
    }

    pub(super) fn at_word(&mut self, word: &str) -> bool {
        matches!(self.peek(), Some(TokenTree::Ident(name)) if name == word)
    }

    pub(super) fn eat_word(&mut self, word: &str) -> Option<Ident> {
        if self.at_word(word) { self.ident() } else { None }
    }

    pub(super) fn ident(&mut self) -> Option<Ident> {
        let TokenTree::Ident(name) = self.peek()? else { return None };
        let name = name.clone();
        self.next_whole();
        Some(name)
    }

    pub(super) fn expect_ident(&mut self, what: &str) -> Parsed<Ident> {
        self.ident().ok_or_else(|| self.expected(what))
    }

    pub(super) fn at_group(&mut self, delimiter: Delimiter) -> bool {
        matches!(self.peek(), Some(TokenTree::Group(group)) if group.delimiter() == delimiter)
    }

    pub(super) fn group(&mut self, delimiter: Delimiter) -> Option<Group> {
        let TokenTree::Group(group) = self.peek()? else { return None };
        let group = (group.delimiter() == delimiter).then(|| group.clone())?;
        self.next_whole();
        Some(group)
    }

    /// A string, plain or raw, of text or of bytes, if one is next.
    pub(super) fn text(&mut self) -> Option<Text> {
        let text = text(self.peek()?)?;
        self.next_whole();
        Some(text)
    }

    /// The value of a string of text, if one is next.
    pub(super) fn string(&mut self) -> Option<String> {
        text(self.peek()?).filter(|text| !text.is_byte_string)?;
        Some(self.text()?.value)
    }

    pub(super) fn number(&mut self) -> Parsed<usize> {
        let Some(syn::Lit::Int(number)) = self.peek().and_then(literal) else {
            return Err(self.expected("a number"));
        };
        self.next_whole();
        number
            .base10_parse()
            .map_err(|_| Diagnostic::error(self.previous, "this number is out of range"))
    }

    pub(super) fn expect_end(&mut self, what: &str) -> Parsed<()> {
        if self.is_empty() { Ok(()) } else { Err(self.expected(what)) }
    }

    /// The error for finding something other than `what`.
    pub(super) fn expected(&mut self, what: &str) -> Diagnostic {
        let is_arrow = self.at("=>");
        let found = match self.peek() {
            _ if is_arrow => "=>".to_owned(),
            Some(TokenTree::Group(group)) => match group.delimiter() {
                Delimiter::Parenthesis => "(".to_owned(),
                Delimiter::Bracket => "[".to_owned(),
                Delimiter::Brace | Delimiter::None => "{".to_owned(),
            },
            Some(token) => token.to_string(),
            None => return Diagnostic::error(self.previous, format!("expected {what} after this")),
        };
        Diagnostic::error(self.span(), format!("expected {what}, found `{}`", printable(&found)))
    }
}

/// The token's value, if it is a string.
pub(super) fn text(token: &TokenTree) -> Option<Text> {
    let literal = literal(token)?;
    let (bytes, is_byte_string) = match &literal {
        _ if !literal.suffix().is_empty() => return None,
        syn::Lit::Str(string) => (string.value().into_bytes(), false),
        syn::Lit::ByteStr(string) => (string.value(), true),
        _ => return None,
    };
    let value =
        String::from_utf8(bytes.clone()).unwrap_or_else(|_| bytes.escape_ascii().to_string());
    let raw = token.to_string().trim_start_matches('b').starts_with('r');
    Some(Text { value, bytes, raw, is_byte_string, span: token.span() })
}

fn literal(token: &TokenTree) -> Option<syn::Lit> {
    let TokenTree::Literal(literal) = token else { return None };
    Some(syn::Lit::new(literal.clone()))
}

/// A token's text, short and with no control characters.
fn printable(token: &str) -> String {
    let shown = token.chars().take(40).map(|letter| match letter.is_control() {
        true => letter.escape_debug().to_string(),
        false => letter.to_string(),
    });
    shown.collect::<String>() + if token.chars().nth(40).is_some() { "…" } else { "" }
}
