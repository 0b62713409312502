//! The part of an error that does not depend on the grammar's types, and its wording.

use super::words::{describe, is_end, name, quote, source_text};
use super::{ErrorKind, Expected, glyph};
use crate::format::{Form, Lexeme, ProductionId, Tables, Text, TokenId};
use crate::machine::{Simulator, Trial};
use alloc::{format, string::String, vec::Vec};
use core::{fmt, ops::Range};

/// The most repairs that a message spells out.
const REPAIRS_IN_WORDS: usize = 4;

/// One thing that recovery assumed about the input.
///
/// ```
/// use grammar::Repair;
/// # grammar::grammar! {
/// #     struct List;
/// #     skip r"\s+";
/// #     token NUM: u8 = r"[0-9]+" => |text| text.parse()?;
/// #     pub list: Vec<u8> { "[" sep<NUM, ","> "]" }
/// # }
/// // `List` parses lists of bytes, such as `[1, 2]`.
/// let errors = List.recover_list("[1 2]").errors;
/// assert!(matches!(errors[0].repairs(), [Repair::Insert { token: ",", at: 2, .. }]));
/// ```
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Repair {
    /// A token or a rule was missing. If it replaces a token, the `Delete` of that comes next.
    #[non_exhaustive]
    Insert {
        /// Its name, as in [`Error::expected`](super::Error::expected), or as messages call the rule.
        token: &'static str,
        /// The end of the token before it.
        at: usize,
    },
    /// A token should not have been there.
    #[non_exhaustive]
    Delete {
        /// Where it is.
        span: Range<usize>,
    },
    /// A stretch was given up, for an `error` alternative or as a last resort. It may start before
    /// the error, and so cover earlier repairs.
    #[non_exhaustive]
    Skip {
        /// From its first token to its last.
        span: Range<usize>,
    },
}

/// Another place that explains an error, such as the bracket that is still open.
///
/// ```
/// # grammar::grammar! {
/// #     struct List;
/// #     skip r"\s+";
/// #     token NUM: u8 = r"[0-9]+" => |text| text.parse()?;
/// #     pub list: Vec<u8> { "[" sep<NUM, ","> "]" }
/// # }
/// // `List` parses lists of bytes, such as `[1, 2]`.
/// let error = List.parse_list("[1, 2").unwrap_err();
/// let note = &error.notes()[0];
/// assert_eq!((note.span(), note.message()), (0..1, "this `[` is still open"));
/// ```
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Note {
    pub(crate) span: Range<usize>,
    pub(crate) message: String,
}

impl Note {
    /// Where it is, in the units of [`Error::span`](super::Error::span).
    pub fn span(&self) -> Range<usize> {
        self.span.clone()
    }

    /// What there is to see, such as ``this `[` is still open``.
    pub fn message(&self) -> &str {
        &self.message
    }
}

/// An error, but for the value that a failed action returned.
#[derive(Clone, PartialEq, Eq)]
pub(crate) struct Report {
    pub(crate) kind: ErrorKind<()>,
    pub(crate) span: Range<usize>,
    /// What to point at, which is `span` unless a person would look elsewhere.
    pub(crate) shown: Range<usize>,
    pub(super) expected: Vec<&'static str>,
    pub(super) repairs: Vec<Repair>,
    pub(crate) message: String,
    pub(crate) note: Option<Note>,
    pub(crate) hint: Option<String>,
    /// If a string or the like is broken, where it seems to end.
    pub(crate) broken_until: Option<usize>,
    /// The first few things assumed, in words, and how many there are in all.
    assumed: String,
    assumptions: usize,
}

impl Report {
    fn new(kind: ErrorKind<()>, span: Range<usize>, message: String) -> Self {
        let expected = Vec::new();
        let repairs = Vec::new();
        let assumed = String::new();
        let shown = span.clone();
        Self {
            kind,
            span,
            shown,
            expected,
            repairs,
            message,
            note: None,
            hint: None,
            broken_until: None,
            assumed,
            assumptions: 0,
        }
    }

    /// `found` can follow none of `trials`.
    pub(crate) fn syntax(
        simulator: Simulator,
        trials: &[Trial],
        found: Lexeme,
        text: Text,
    ) -> Self {
        let tables = simulator.tables;
        let mut what = describe(tables, found, text);
        let indentation =
            |message: &str| Self::new(ErrorKind::Indentation, found.span(), message.into());
        let kind = match found.form {
            Form::Unaligned => return indentation("this indentation matches no outer level"),
            Form::MixedTabs => {
                return indentation(
                    "this indentation mixes tabs and spaces, so it depends on the width of a tab",
                );
            }
            _ if is_end(found, text) => {
                what = name(tables, TokenId::END);
                ErrorKind::UnexpectedEnd
            }
            _ if found.token == tables.invalid_token() => {
                if !text.is_empty() {
                    what.insert_str(0, "invalid token ");
                }
                ErrorKind::InvalidToken
            }
            _ => ErrorKind::UnexpectedToken,
        };
        let expected = Expected::new(simulator, trials);
        let wanted = expected.in_words(simulator, trials, found.token);
        let mut message = if wanted.is_empty() {
            format!("found {what}, but nothing can come here")
        } else {
            format!("expected {wanted}, found {what}")
        };
        let is_expected = |token| trials.iter().any(|trial| simulator.can_take(trial, token));
        if tables.guide.beaten_by(found.token).any(is_expected) {
            message += &format!(", which was read as {}", name(tables, found.token));
        }
        Self { expected: expected.names(tables), ..Self::new(kind, found.span(), message) }
    }

    /// Adds that the lexer would have read `token` in another mode than `mode`.
    pub(crate) fn missing_from_mode(&mut self, tables: &Tables, token: TokenId, mode: &str) {
        self.message +=
            &format!("; the lexer is in the mode `{mode}`, which has no {}", name(tables, token));
    }

    /// The guard of `production` does not hold for `span`.
    pub(crate) fn refused(
        tables: &Tables,
        production: ProductionId,
        span: Range<usize>,
        text: Text,
    ) -> Self {
        let guarded = tables.attachments.guarded.iter().find(|guarded| guarded.0 == production);
        let rule = glyph::escape(guarded.map_or("", |guarded| guarded.1));
        let article = if rule.starts_with(['a', 'e', 'i', 'o', 'u']) { "an" } else { "a" };
        let message = match source_text(text, span.clone()) {
            phrase if phrase.is_empty() => format!("this is not {article} `{rule}`"),
            phrase => format!("{} is not {article} `{rule}`", quote(&phrase)),
        };
        Self::new(ErrorKind::Refused, span, message)
    }

    pub(crate) fn too_ambiguous(span: Range<usize>) -> Self {
        Self::new(
            ErrorKind::TooAmbiguous,
            span,
            "too ambiguous: this can be read in too many ways".into(),
        )
    }

    pub(crate) fn into_too_large(self) -> Self {
        Self::new(ErrorKind::TooLarge, self.span, "the input is too large for a tree".into())
    }

    pub(crate) fn too_deep(span: Range<usize>, limit: usize) -> Self {
        let message =
            format!("nested too deeply: the parser's stack is limited to {limit} symbols");
        Self::new(ErrorKind::TooDeep, span, message)
    }

    /// `found` was fed to a parser object that an earlier error has ended.
    pub(crate) fn after_failure(found: Lexeme) -> Self {
        let kind = match found.token {
            TokenId::END => ErrorKind::UnexpectedEnd,
            _ => ErrorKind::UnexpectedToken,
        };
        Self::new(kind, found.span(), "an earlier error has ended this parse".into())
    }

    pub(crate) fn mistake(span: Range<usize>, message: &str) -> Self {
        Self::new(ErrorKind::Mistake, span, message.into())
    }

    pub(crate) fn action(span: Range<usize>) -> Self {
        Self::new(ErrorKind::Action(()), span, String::new())
    }

    /// A token or a rule was inserted at `at`, perhaps in place of `old`.
    pub(crate) fn inserted(
        &mut self,
        tables: &Tables,
        new: Lexeme,
        old: Option<Lexeme>,
        text: Text,
    ) {
        let (token, words) = match new.form {
            Form::InsertedRule => {
                let name = tables.guide.rule_name(new.rule(tables));
                (name, glyph::escape(name))
            }
            _ => (tables.token_name(new.token), name(tables, new.token)),
        };
        let repair = Repair::Insert { token, at: new.start };
        let Some(old) = old else { return self.assume(repair, "inserted ", &words) };
        self.assume(repair, "replaced ", &format!("{} with {words}", describe(tables, old, text)));
        self.repairs.push(Repair::Delete { span: old.span() });
    }

    pub(crate) fn deleted(&mut self, tables: &Tables, lexeme: Lexeme, text: Text) {
        let repair = Repair::Delete { span: lexeme.span() };
        self.assume(repair, "deleted ", &describe(tables, lexeme, text));
    }

    /// `span` was given up, and the parse goes on at `next`.
    pub(crate) fn skipped(
        &mut self,
        tables: &Tables,
        span: Range<usize>,
        next: Lexeme,
        text: Text,
    ) {
        self.assume(Repair::Skip { span }, "resumed at ", &describe(tables, next, text));
    }

    fn assume(&mut self, repair: Repair, verb: &str, object: &str) {
        if self.assumptions < REPAIRS_IN_WORDS {
            self.assumed += if self.repairs.is_empty() { "" } else { ", " };
            self.assumed += verb;
            self.assumed += object;
        }
        self.assumptions += 1;
        self.repairs.push(repair);
    }

    pub(super) fn debug(&self, kind: &dyn fmt::Debug, f: &mut fmt::Formatter) -> fmt::Result {
        let mut fields = f.debug_struct("Error");
        fields.field("kind", kind).field("span", &self.span);
        if !self.message.is_empty() {
            fields.field("message", &format!("{self}"));
        }
        fields.finish()
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.message)?;
        match self.assumptions {
            0 => Ok(()),
            1..=REPAIRS_IN_WORDS => write!(f, " ({})", self.assumed),
            count => write!(f, " ({} and {} more)", self.assumed, count - REPAIRS_IN_WORDS),
        }
    }
}
