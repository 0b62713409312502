//! A text's tokens, and what the parser made of them.

use std::convert::Infallible;
use std::ops::Range;

use grammar::{Error, ErrorKind};
use grammar_core::{ProductionId, TokenId};
use grammar_format::Form;
use grammar_runtime::__private::inspect::{self, Event};

use super::hooks::Guesses;

pub(crate) struct Lexeme {
    /// [`TokenId::ERROR`] for text that is no token.
    pub(crate) token: TokenId,
    pub(crate) span: Range<usize>,
    /// False for the tokens of layout and the empty ones, which have no text.
    pub(crate) is_written: bool,
}

/// What the LR parser did.
#[derive(Clone, Copy)]
pub(crate) enum Step {
    Shift,
    Reduce(ProductionId),
    /// Several readings took the token at this position. The winner's moves come later.
    ReadAhead {
        position: usize,
        /// The two tokens that its text could be, under `#[try]`.
        rivals: Option<[TokenId; 2]>,
    },
}

/// Why the LR parser did not accept.
pub(crate) struct Fault {
    /// Its tokens have the names that they have in the grammar. Its span is not to be used.
    pub(crate) error: Error<Infallible>,
    /// A token that would do, and the name of the lexer's mode, which lacks it.
    pub(crate) missing_from_mode: Option<(TokenId, &'static str)>,
}

impl From<inspect::Fault> for Fault {
    fn from(inspect::Fault { error, missing_from_mode }: inspect::Fault) -> Self {
        Self { error, missing_from_mode }
    }
}

impl Fault {
    pub(crate) fn is_too_deep(&self) -> bool {
        matches!(self.error.kind(), ErrorKind::TooDeep { .. })
    }

    pub(crate) fn is_too_ambiguous(&self) -> bool {
        matches!(self.error.kind(), ErrorKind::TooAmbiguous { .. })
    }

    /// Whether it is about a token that cannot come where it is.
    pub(crate) fn is_syntax_error(&self) -> bool {
        use ErrorKind::{InvalidToken, UnexpectedEnd, UnexpectedToken};
        matches!(
            self.error.kind(),
            InvalidToken { .. } | UnexpectedEnd { .. } | UnexpectedToken { .. }
        )
    }
}

/// Soft and empty tokens are judged by the LR parser, whichever parser then reads the tokens. After
/// a syntax error, soft tokens give way to their rivals, and no empty token is made.
pub(crate) struct Input<'a> {
    pub(crate) text: &'a str,
    /// All of them but the end.
    pub(crate) lexemes: Vec<Lexeme>,
    pub(crate) steps: Vec<Step>,
    /// `None` if the input is accepted.
    pub(crate) fault: Option<Fault>,
    pub(crate) guesses: Guesses,
    shifted: usize,
    last_rivals: Option<[TokenId; 2]>,
}

impl<'a> Input<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        Self {
            text,
            lexemes: Vec::new(),
            steps: Vec::new(),
            fault: None,
            guesses: Guesses::default(),
            shifted: 0,
            last_rivals: None,
        }
    }

    /// `invalid` is the runtime's token for text that is none.
    pub(super) fn record(&mut self, event: Event, invalid: TokenId) {
        match event {
            Event::Read { lexeme, .. } if lexeme.token == TokenId::END => {}
            Event::Read { lexeme, rival } => {
                let token = if lexeme.token == invalid { TokenId::ERROR } else { lexeme.token };
                let is_written = lexeme.form == Form::Written;
                self.lexemes.push(Lexeme { token, span: lexeme.span(), is_written });
                self.last_rivals = rival.map(|rival| [token, rival]);
            }
            Event::Undecided => {
                let position = self.lexemes.len().saturating_sub(1);
                self.steps.push(Step::ReadAhead { position, rivals: self.last_rivals.take() });
            }
            Event::Shift(lexeme) => {
                // It may have turned out to be the rival.
                self.lexemes[self.shifted].token = lexeme.token;
                self.shifted += 1;
                self.steps.push(Step::Shift);
            }
            Event::Reduce(production) => self.steps.push(Step::Reduce(production)),
        }
    }

    pub(super) fn spans_mut(&mut self) -> impl Iterator<Item = &mut Range<usize>> {
        let Guesses { guard, scan } = &mut self.guesses;
        self.lexemes.iter_mut().map(|lexeme| &mut lexeme.span).chain(guard).chain(scan)
    }

    /// The lookahead at a position: `None` where the text is no token.
    pub(crate) fn token(&self, position: usize) -> Option<TokenId> {
        let token = self.lexemes.get(position).map_or(TokenId::END, |lexeme| lexeme.token);
        (token != TokenId::ERROR).then_some(token)
    }

    pub(crate) fn span(&self, position: usize) -> Range<usize> {
        self.lexemes.get(position).map_or(self.text.len()..self.text.len(), |it| it.span.clone())
    }

    /// The lexemes that have text.
    pub(crate) fn written(&self) -> impl Iterator<Item = &Lexeme> {
        self.lexemes.iter().filter(|lexeme| lexeme.is_written)
    }

    /// With repeats.
    pub(crate) fn reductions(&self) -> impl Iterator<Item = ProductionId> {
        self.steps.iter().filter_map(|step| match step {
            Step::Reduce(production) => Some(*production),
            Step::Shift | Step::ReadAhead { .. } => None,
        })
    }
}
