//! What a `token` or a `skip` matches.
//!
//! The same words mean different things to the two kinds of lexer. With ours, `"x" if f` is a
//! literal with a function to call; under `type Token` it is a Rust pattern with a condition.

use super::{Reported, Resolved, Resolver, needs_own_lexer};
use crate::rust::{self, Code};
use crate::tree::{Attributes, GuardForm, Matcher, MatcherKind, Name, Text, TokenDeclaration};
use crate::{Diagnostic, Location};
use proc_macro2::Span;

/// What a declaration matches, once it is known which lexer the grammar has.
pub(super) enum Matched {
    Text {
        text: Text,
        guard: Option<Code>,
    },
    Empty {
        guard: Option<Code>,
    },
    /// Under `type Token`: a Rust pattern, with its guard.
    Rust(Code),
}

impl Matched {
    pub(super) fn literal(&self) -> Option<&Text> {
        match self {
            Self::Text { text, .. } if !text.raw => Some(text),
            _ => None,
        }
    }
}

const IN_YOUR_LEXER: &str = "do this in the lexer that makes the tokens";

pub(super) const TWO_TOKENS: &str = "declare two tokens, and a rule that takes either";

impl Resolver<'_> {
    pub(super) fn matched(&mut self, declaration: &TokenDeclaration) -> Resolved<Matched> {
        match self.is_external() {
            true => self.rust_pattern(declaration),
            false => self.text_or_empty(declaration),
        }
    }

    /// What a declaration matches with the built-in lexer.
    fn text_or_empty(&mut self, declaration: &TokenDeclaration) -> Resolved<Matched> {
        let name = declaration.name.as_ref();
        let Some(Matcher { kind, guard, code }) = &declaration.matcher else {
            let Some(Name::Literal(literal)) = name else { return Err(Reported) };
            return Ok(Matched::Text { text: literal.clone(), guard: None });
        };
        let text = match (kind, name) {
            (MatcherKind::Other, _) => {
                let error = Diagnostic::error(
                    code.location,
                    "expected one literal or one pattern, in a string",
                );
                let help = "for tokens from another lexer, set `type Token = …;`";
                return self.fail_once("type Token".to_owned(), |_| error.help(help));
            }
            (_, Some(Name::Literal(literal))) => {
                let error = Diagnostic::error(
                    literal.span,
                    "a literal matches its own text, so it takes no `=`",
                );
                let help =
                    "give the token a name, and set what errors call it with `#[name = \"…\"]`";
                return self.fail(error.help(help));
            }
            (MatcherKind::Text(text), _) => Some(text),
            (MatcherKind::Empty, _) => None,
        };
        if let Some(guard) = guard {
            if let Some(span) = guard.code.use_of_self() {
                self.diagnostics.push(guard_uses_self(span).help(
                    "the lexer depends only on the text, which `At` gives; to ask `self`, put a guard on an \
                     alternative, as in `name:NAME if self.is_type(name)`",
                ));
            } else if guard.form == GuardForm::Condition {
                let error = Diagnostic::error(
                    guard.code.location,
                    "a token's guard is a closure or a function's path",
                );
                self.diagnostics.push(error.help("write it like `if |at| at.previous() == \")\"`"));
            }
        }
        let guard = guard.as_ref().map(|guard| guard.code.clone());
        let Some(text) = text else {
            self.require_bare(declaration, code.location)?;
            return Ok(Matched::Empty { guard });
        };
        self.require_encoding(text)?;
        Ok(Matched::Text { text: text.clone(), guard })
    }

    /// Refuses what an empty token cannot have. `unit` is its `()`.
    fn require_bare(&mut self, declaration: &TokenDeclaration, unit: Location) -> Resolved<()> {
        let TokenDeclaration { attributes, modes, name, value_type, action, .. } = declaration;
        if name.is_none() {
            let error = Diagnostic::error(unit.first, "a `skip` must match some text");
            return self.fail(error.help("for a token with no text, write `token NAME = ();`"));
        }
        if let Some(continued) = attributes.continued {
            let error = Diagnostic::error(continued, "an empty token cannot continue another");
            return self.fail(error.help(TWO_TOKENS));
        }
        let repair = [
            attributes.missing.as_ref().map(|it| (it.location, "`#[missing]`")),
            attributes.error.as_ref().map(|it| (it.location, "`#[error]`")),
        ];
        let code = value_type.as_ref().or(action.as_ref().map(|action| &action.body));
        let error = if let Some(code) = code {
            Diagnostic::error(code.location, "an empty token has no value and no action")
                .help("give them to an alternative that uses it")
        } else if let Some((location, what)) =
            lexical_attributes(attributes).chain(repair.into_iter().flatten()).next()
        {
            Diagnostic::error(
                location,
                format!("an empty token takes no {}", what.trim_end_matches(" on a token")),
            )
            .help("remove it")
        } else if !modes.is_empty() {
            Diagnostic::error(unit.first, "an empty token is in no mode: the parser asks for it")
                .help("declare it outside the `mode`")
        } else {
            return Ok(());
        };
        self.fail(error)
    }

    /// What a declaration matches under `type Token`.
    fn rust_pattern(&mut self, declaration: &TokenDeclaration) -> Resolved<Matched> {
        let TokenDeclaration { attributes, name, matcher, .. } = declaration;
        let Some(name) = name else {
            let Some(Matcher { code, .. }) = matcher else { return Err(Reported) };
            let error = needs_own_lexer(code.location, "`skip`");
            return self.fail(error.help("filter the iterator of tokens instead"));
        };
        if let Some(continued) = attributes.continued {
            let error = needs_own_lexer(continued, "`#[continued]` on a token");
            return self.fail(error.help("join the Rust patterns with `|`"));
        }
        for (location, what) in lexical_attributes(attributes) {
            _ = self.require_own_lexer(location, what, IN_YOUR_LEXER);
        }
        let form = format!("write it like `token {} = Token::Variant;`", name.notation());
        let Some(Matcher { kind, guard, code }) = matcher else {
            let error =
                Diagnostic::error(name.span(), "under `type Token`, a token needs a Rust pattern");
            return self.fail(error.help(form));
        };
        // Strings and `()` are Rust patterns too, and right if the tokens are of such a type.
        let token_type = self.checked.interface.token_type.as_ref();
        let may_be_unit =
            token_type.is_some_and(|written| rust::text(&written.tokens).ends_with("()"));
        let error = match (kind, guard) {
            (MatcherKind::Text(text), None) if text.raw && !text.is_byte_string => {
                needs_own_lexer(code.location, "a regular expression").help(form)
            }
            (MatcherKind::Empty, _) if !may_be_unit => {
                needs_own_lexer(code.location, "an empty token").help("have your lexer make the token")
            }
            (_, Some(guard)) if guard.form == GuardForm::Closure => {
                needs_own_lexer(guard.code.location, "a guard that takes an `At`")
                    .help("here a guard is a condition on what the pattern binds, as in a `match`")
            }
            _ => match guard.as_ref().and_then(|guard| guard.code.use_of_self()) {
                Some(span) => guard_uses_self(span).help(
                    "decide in the iterator that makes the tokens, or put a guard on an alternative, which has `self`",
                ),
                None => return Ok(Matched::Rust(code.clone())),
            },
        };
        self.fail(error)
    }
}

/// Tokens are told apart without the parser's type, so that repair can do it ahead of the actions.
fn guard_uses_self(span: Span) -> Diagnostic {
    Diagnostic::error(span, "a token's guard cannot use `self`")
}

/// The attributes that say how text is matched.
fn lexical_attributes(
    attributes: &Attributes,
) -> impl Iterator<Item = (Location, &'static str)> + use<> {
    let all = [
        (attributes.soft, "`#[soft]`"),
        (attributes.try_mark, "`#[try]` on a token"),
        (attributes.pop, "`#[pop]`"),
        (attributes.push.as_ref().map(|it| it.location), "`#[push]`"),
        (attributes.switch.as_ref().map(|it| it.location), "`#[switch]`"),
        (attributes.scan.as_ref().map(|it| it.location), "`#[scan]`"),
        (attributes.scan_at.as_ref().map(|it| it.location), "`#[scan_at]`"),
    ];
    all.into_iter().filter_map(|(location, what)| Some((location?, what)))
}
