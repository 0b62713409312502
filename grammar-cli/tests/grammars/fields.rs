// Imported from fields.lalrpop.

// Fields, on another lexer, with positions beside parts that may be empty.

use super::{Place, Word};

type ParseError<'a> = lalrpop_util::ParseError<Place, Word<'a>, char>;

/// What the actions have as `self`.
#[allow(dead_code)]
struct Parser<'tokens, 'a> {
    tokens: lalrpop_support::AnyTokens<'tokens, Place, Word<'a>, char>,
    recoveries: usize,
}

grammar::grammar! {
    #![max_depth(1_000_000_000)]
    impl<'tokens, 'a> Parser<'tokens, 'a>;
    type Error = ParseError<'a>;
    type Token = Word<'a>;

    token NAME: &'a str = Word::Name { text: value } => value;
    #[name = "pair"] token PAIR: (u8, u8) = Word::Pair(value_1, value_2) => (value_1, value_2);
    token ":" = Word::Sign(':');
    token "@" = Word::Sign('@');
    #[name = "!"] token BANG: Word<'a> = token @ Word::Sign('!') => token;
    token ";" = Word::Sign(';');

    pub fields: Vec<String> { field+ }

    field: String {
        token_span:spanned<_:NAME> bang:spanned<BANG?> ":" t:spanned<type?> ";" span:@span => {
            let (bang, bang_span) = bang;
            let (t, t_span) = t;
            let a = self.tokens.start(&span);
            let b = self.tokens.end(&token_span);
            let c = if !bang_span.is_empty() {
                self.tokens.start(&bang_span)
            } else {
                self.tokens.end(&bang_span)
            };
            let d = self.tokens.end(&bang_span);
            let e = if !t_span.is_empty() {
                self.tokens.start(&t_span)
            } else {
                self.tokens.end(&t_span)
            };
            let f = if !t_span.is_empty() {
                self.tokens.end(&t_span)
            } else {
                self.tokens.start(&t_span)
            };
            format!("{:?} {bang:?} {t:?}", [a, b, c, d, e, f].map(|place| place.0))
        },
        "@" tagged_span:spanned<tagged> ";" => {
            let end = self.tokens.loose_end(&tagged_span);
            format!("{end:?}")
        },
        recovery ";" => "broken".to_owned(),
    }

    type: (u8, u8) { PAIR }

    tagged { NAME tags }

    tags {
        ("@" NAME)* span:@span => {
            self.tokens.note_if_empty(&span);
        },
    }

    // LALRPOP's `!`. The true error is known only once the parse has ended.
    #[inline] recovery: lalrpop_util::ErrorRecovery<Place, Word<'a>, char> {
        span:spanned<error> => {
            self.recoveries += 1;
            let error = lalrpop_util::ParseError::InvalidToken { location: self.tokens.start(&span) };
            lalrpop_util::ErrorRecovery { error, dropped_tokens: Vec::new() }
        },
    }
}

// The rest is LALRPOP's interface. It can go once callers use `parse_NAME`.

#[derive(Default)]
#[allow(dead_code, missing_docs)]
pub struct FieldsParser;

#[allow(dead_code, missing_docs, clippy::all)]
impl FieldsParser {
    pub fn new() -> Self {
        Self
    }

    pub fn parse<'a>(
        &self,
        lexer: impl IntoIterator<Item: lalrpop_support::Triple<Place, Word<'a>, char>>,
    ) -> core::result::Result<Vec<String>, ParseError<'a>> {
        let tokens = lalrpop_support::tokens(lexer, true);
        let mut parser = Parser { tokens: &tokens, recoveries: 0 };
        let recovered = parser.recover_fields(tokens.iter());
        let result = lalrpop_support::settle(recovered, parser.recoveries);
        tokens.finish(result)
    }
}

#[allow(dead_code, clippy::type_complexity)]
mod lalrpop_support {
    extern crate alloc;

    use alloc::{string::String, vec::Vec};
    use core::{cell::RefCell, ops::Range};
    use grammar::{Error, ErrorKind};
    use lalrpop_util::ParseError;

    /// Stands between the lexer and the parser, whose spans count tokens, and keeps the locations.
    pub struct Tokens<L, T, E, I: ?Sized>(RefCell<State<L, T, E, I>>);

    pub type AnyTokens<'a, L, T, E> =
        &'a Tokens<L, T, E, dyn Iterator<Item = Result<(L, T, L), E>> + 'a>;

    struct State<L, T, E, I: ?Sized> {
        places: Vec<Place<L>>,
        /// For errors: the last token, and those before it if the parser recovers.
        last: Option<T>,
        earlier: Option<Vec<T>>,
        /// Whether `last` was read for its location, and the parser has yet to ask for it.
        is_ahead: bool,
        failure: Option<E>,
        has_ended: bool,
        lexer: I,
    }

    struct Place<L> {
        start: L,
        end: L,
        /// In LALRPOP, a phrase whose last rule matches nothing ends where the next token starts.
        precedes_empty_rule: bool,
    }

    pub fn tokens<L, T, E>(
        lexer: impl IntoIterator<Item: Triple<L, T, E>>,
        recovers: bool,
    ) -> Tokens<L, T, E, impl Iterator<Item = Result<(L, T, L), E>>> {
        Tokens(RefCell::new(State {
            places: Vec::with_capacity(32),
            last: None,
            earlier: recovers.then(Vec::new),
            is_ahead: false,
            failure: None,
            has_ended: false,
            lexer: lexer.into_iter().map(|item| item.into_result()),
        }))
    }

    impl<L, T: Clone, E, I: Iterator<Item = Result<(L, T, L), E>> + ?Sized> State<L, T, E, I> {
        #[inline(always)]
        fn read(&mut self) -> Option<T> {
            if self.has_ended {
                return None;
            }
            match self.lexer.next() {
                Some(Ok((start, token, end))) => {
                    self.places.push(Place { start, end, precedes_empty_rule: false });
                    if let Some(earlier) = &mut self.earlier {
                        earlier.extend(self.last.take());
                    }
                    self.last = Some(token.clone());
                    return Some(token);
                }
                Some(Err(error)) => self.failure = Some(error),
                None => {}
            }
            self.has_ended = true;
            None
        }
    }

    impl<L: Clone + Default, T: Clone, E, I> Tokens<L, T, E, I>
    where
        I: Iterator<Item = Result<(L, T, L), E>> + ?Sized,
    {
        pub fn iter(&self) -> impl Iterator<Item = T> + '_ {
            core::iter::from_fn(move || {
                let state = &mut *self.0.borrow_mut();
                if core::mem::take(&mut state.is_ahead) { state.last.clone() } else { state.read() }
            })
        }

        /// The start of the first token in the span or after it, or else the end of the last.
        #[inline]
        pub fn start(&self, span: &Range<usize>) -> L {
            let known = self.0.borrow().places.get(span.start).map(|place| place.start.clone());
            known.unwrap_or_else(|| self.read_start(span.start))
        }

        fn read_start(&self, index: usize) -> L {
            let state = &mut *self.0.borrow_mut();
            state.is_ahead = state.read().is_some();
            let end = state.places.last().map(|place| &place.end);
            state.places.get(index).map(|place| &place.start).or(end).cloned().unwrap_or_default()
        }

        /// The end of the last token in the span or before it.
        #[inline]
        pub fn end(&self, span: &Range<usize>) -> L {
            let state = self.0.borrow();
            state.places.get(span.end.wrapping_sub(1)).map(|it| it.end.clone()).unwrap_or_default()
        }

        pub fn next(&self, span: &Range<usize>) -> L {
            self.start(&(span.end..span.end))
        }

        #[inline]
        pub fn loose_end(&self, span: &Range<usize>) -> L {
            let last = span.end.wrapping_sub(1);
            let is_loose = self.0.borrow().places.get(last).is_none_or(|it| it.precedes_empty_rule);
            if is_loose { self.next(span) } else { self.end(span) }
        }

        #[inline]
        pub fn note_if_empty(&self, span: &Range<usize>) {
            if let Some(place) = self.0.borrow_mut().places.get_mut(span.end.wrapping_sub(1)) {
                place.precedes_empty_rule |= span.is_empty();
            }
        }

        pub fn finish<V>(
            &self,
            result: Result<V, Error<ParseError<L, T, E>>>,
        ) -> Result<V, ParseError<L, T, E>> {
            let state = &mut *self.0.borrow_mut();
            // To the parser, the lexer's failure was the end of the input.
            if let Some(error) = state.failure.take() {
                return Err(ParseError::User { error });
            }
            result.map_err(|error| {
                let index = error.span().start;
                let expected = expected(&error);
                let token = state.earlier.iter().flatten().nth(index).or(state.last.as_ref());
                match (error.into_kind(), token, state.places.get(index)) {
                    (ErrorKind::Action(error), ..) => error,
                    (_, Some(token), Some(place)) => {
                        let token = (place.start.clone(), token.clone(), place.end.clone());
                        ParseError::UnrecognizedToken { token, expected }
                    }
                    _ => {
                        let location = state.places.last().map(|it| it.end.clone()).unwrap_or_default();
                        ParseError::UnrecognizedEof { location, expected }
                    }
                }
            })
        }
    }

    /// What a lexer for LALRPOP gives.
    pub trait Triple<L, T, E> {
        fn into_result(self) -> Result<(L, T, L), E>;
    }

    impl<L, T, E> Triple<L, T, E> for (L, T, L) {
        #[inline(always)]
        fn into_result(self) -> Result<(L, T, L), E> {
            Ok(self)
        }
    }

    impl<L, T, E> Triple<L, T, E> for Result<(L, T, L), E> {
        #[inline(always)]
        fn into_result(self) -> Self {
            self
        }
    }

    /// LALRPOP goes on only after an error that a `!` takes. `recoveries` counts those.
    pub fn settle<T, E>(
        recovered: grammar::Recovered<T, E>,
        recoveries: usize,
    ) -> Result<T, Error<E>> {
        let grammar::Recovered { value, mut errors, .. } = recovered;
        let is_taken = |error: &Error<E>| matches!(error.repairs(), [grammar::Repair::Skip { .. }]);
        match (value, errors.iter().position(|error| !is_taken(error))) {
            (Some(value), None) if errors.len() <= recoveries => Ok(value),
            (_, first_left) => Err(errors.remove(first_left.unwrap_or(0))),
        }
    }

    fn expected<E>(error: &Error<E>) -> Vec<String> {
        let found = TERMINALS.iter().filter(|(ours, _)| error.expected().any(|it| it == *ours));
        found.map(|(_, theirs)| String::from(*theirs)).collect()
    }

    /// In LALRPOP's order, each terminal's name here and there.
    #[rustfmt::skip]
    const TERMINALS: &[(&str, &str)] = &[
        ("NAME", "name"), ("pair", "\"pair\""), (":", "\":\""), ("@", "\"@\""), ("!", "\"!\""),
        (";", "\";\""),
    ];
}
