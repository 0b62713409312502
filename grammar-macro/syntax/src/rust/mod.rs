//! The user's Rust, which the front end carries to the expansion as tokens.

use crate::limits::MAX_NESTING;
use crate::{Lint, Location};
use proc_macro2::{Delimiter, Group, Ident, Spacing, Span, TokenStream, TokenTree};

/// Some of the user's Rust.
#[derive(Clone)]
pub struct Code {
    /// The tokens, with their own spans.
    pub tokens: TokenStream,
    /// Where they are.
    pub location: Location,
}

impl Code {
    /// `None` if there are no tokens.
    pub(crate) fn new(tokens: Vec<TokenTree>) -> Option<Self> {
        let location = Location { first: tokens.first()?.span(), last: tokens.last()?.span() };
        Some(Self { tokens: tokens.into_iter().collect(), location })
    }

    /// Its first `self` that is a value, and so not that of `self::name`.
    pub(crate) fn use_of_self(&self) -> Option<Span> {
        let tokens: Vec<TokenTree> = flattened(&self.tokens).collect();
        let is_value = |&(index, token): &(usize, &TokenTree)| {
            is_word(token, &["self"])
                && !tokens.get(index + 1).is_some_and(|next| is_punct(next, ":"))
        };
        // A function inside it may have a `self` of its own.
        let outside_functions = tokens.iter().take_while(|token| !is_word(token, &["fn"]));
        outside_functions.enumerate().find(is_value).map(|(_, token)| token.span())
    }

    /// Whether it might leave its function with an error. A macro may hide a `?`.
    pub(crate) fn can_fail(&self) -> bool {
        let mut after_name = false;
        flattened(&self.tokens).any(|token| {
            let leaves = match &token {
                TokenTree::Punct(punct) => {
                    let calls = after_name && punct.spacing() == Spacing::Alone;
                    punct.as_char() == '?' || punct.as_char() == '!' && calls
                }
                TokenTree::Ident(name) => name == "return",
                _ => false,
            };
            after_name = matches!(token, TokenTree::Ident(_));
            leaves
        })
    }

    /// Whether it is `()`.
    pub fn is_unit(&self) -> bool {
        flattened(&self.tokens).nth(MAX_NESTING).is_none() && text(&self.tokens) == "()"
    }
}

/// What follows `=>`, or a mid-rule block.
#[derive(Clone)]
pub struct Action {
    /// `Some` if it is written as a closure.
    pub closure: Option<Closure>,
    /// The expression.
    pub body: Code,
}

/// A closure's head.
#[derive(Clone)]
pub struct Closure {
    /// Each a pattern, perhaps with a type.
    pub parameters: Vec<Code>,
    /// What follows `->`.
    pub output: Option<Code>,
    /// From one `|` to the other.
    pub location: Location,
}

impl Action {
    /// Whether it might leave its function with an error.
    pub fn can_fail(&self) -> bool {
        self.body.can_fail()
    }
}

impl From<Code> for Action {
    /// An expression that is no closure.
    fn from(body: Code) -> Self {
        Self { closure: None, body }
    }
}

/// The names in `allow(…)` attributes.
#[derive(Clone, Default)]
pub struct Allow {
    /// Ours.
    pub lints: Vec<Lint>,
    /// Those of rustc and its tools, which pass to the actions.
    pub others: Vec<TokenStream>,
}

impl Allow {
    /// What an item allows, together with what encloses it.
    pub(crate) fn within(mut self, outer: &Self) -> Self {
        self.lints.extend_from_slice(&outer.lints);
        self.others.extend_from_slice(&outer.others);
        self
    }

    /// Whether the warning is silenced.
    pub fn has(&self, lint: Lint) -> bool {
        self.lints.contains(&lint)
    }
}

/// Every token, each group followed by its contents. It does not recurse, so any depth is safe.
pub fn flattened(tokens: &TokenStream) -> impl Iterator<Item = TokenTree> + use<> {
    let mut open = vec![tokens.clone().into_iter()];
    std::iter::from_fn(move || {
        loop {
            let Some(token) = open.last_mut()?.next() else {
                open.pop();
                continue;
            };
            if let TokenTree::Group(group) = &token {
                open.push(group.stream().into_iter());
            }
            return Some(token);
        }
    })
}

/// Whether Rust keeps the word for itself.
pub(crate) fn is_keyword(word: &Ident) -> bool {
    syn::parse2::<Ident>(TokenTree::from(word.clone()).into()).is_err()
}

/// Whether the word can name something in Rust, with an `r#` if need be.
pub(crate) fn can_be_raw(word: &str) -> bool {
    !["_", "crate", "self", "Self", "super"].contains(&word)
}

/// A name without its `r#`.
pub fn unraw(name: &Ident) -> String {
    let name = name.to_string();
    name.strip_prefix("r#").map(str::to_owned).unwrap_or(name)
}

/// A type as people write it, whatever its spacing in the source.
pub fn text(tokens: &TokenStream) -> String {
    let mut text = String::new();
    for token in tokens.clone() {
        let piece = match token {
            TokenTree::Group(group) => {
                let inner = self::text(&group.stream());
                match group.delimiter() {
                    Delimiter::Parenthesis => format!("({inner})"),
                    Delimiter::Bracket => format!("[{inner}]"),
                    Delimiter::Brace => format!("{{{inner}}}"),
                    Delimiter::None => inner,
                }
            }
            other => other.to_string(),
        };
        let is_word = |letter: char| letter.is_alphanumeric() || letter == '_';
        if text.ends_with([',', ';']) || text.ends_with(is_word) && piece.starts_with(is_word) {
            text.push(' ');
        }
        text += &piece;
    }
    text
}

/// The group with other contents.
pub(crate) fn regrouped(group: &Group, contents: TokenStream) -> TokenTree {
    let mut new = Group::new(group.delimiter(), contents);
    new.set_span(group.span());
    new.into()
}

/// Whether the token is one of these marks.
pub(crate) fn is_punct(token: &TokenTree, letters: &str) -> bool {
    matches!(token, TokenTree::Punct(punct) if letters.contains(punct.as_char()))
}

/// Whether the token is one of these words.
pub(crate) fn is_word(token: &TokenTree, words: &[&str]) -> bool {
    matches!(token, TokenTree::Ident(word) if words.contains(&word.to_string().as_str()))
}

/// The tokens inside, if this is a fragment of `macro_rules!`. One that was passed on may be
/// wrapped several times.
pub(crate) fn fragment(token: &TokenTree) -> Option<Vec<TokenTree>> {
    let inside = |token: &TokenTree| match token {
        TokenTree::Group(group) if group.delimiter() == Delimiter::None => {
            Some(group.stream().into_iter().collect::<Vec<_>>())
        }
        _ => None,
    };
    let mut tokens = inside(token)?;
    while let [only] = &tokens[..]
        && let Some(inner) = inside(only)
    {
        tokens = inner;
    }
    Some(tokens)
}

/// The tokens in a group. The delimiters are ours, so no lint asks the user to remove them.
pub(crate) fn enclosed(delimiter: Delimiter, tokens: Vec<TokenTree>, place: Span) -> TokenTree {
    let mut group = Group::new(delimiter, tokens.into_iter().collect());
    group.set_span(Span::mixed_site().located_at(place));
    group.into()
}
