// Imported from blocks.lalrpop.

type ParseError = lalrpop_util::ParseError<usize, char, ()>;

// Blocks, on a lexer whose offsets will do for spans, although its braces have no width.

grammar::grammar! {
    #![max_depth(1_000_000_000)]
    pub struct Parser;
    type Error = ParseError;
    type Token = char;

    token "{" = '{';
    token "}" = '}';
    token "x" = 'x';

    pub block: String {
        "{" items:item* "}" span:@span => {
            let (l, r) = (span.start, span.end);
            format!("{l}{items:?}{r}")
        },
    }

    item: usize { "x" span:@span => span.start }
}

// The rest is LALRPOP's interface. It can go once callers use `parse_NAME`.

#[derive(Default)]
#[allow(dead_code, missing_docs)]
pub struct BlockParser;

#[allow(dead_code, missing_docs, clippy::all)]
impl BlockParser {
    pub fn new() -> Self {
        Self
    }

    pub fn parse(
        &self,
        lexer: impl IntoIterator<Item: lalrpop_support::Triple<usize, char, ()>>,
    ) -> core::result::Result<String, ParseError> {
        let mut tokens = lalrpop_support::tokens(lexer);
        let mut parser = Parser;
        let result = parser.parse_block(&mut tokens);
        tokens.finish(result)
    }
}

#[allow(dead_code, clippy::type_complexity)]
mod lalrpop_support {
    extern crate alloc;

    use alloc::{string::String, vec::Vec};
    use core::ops::Range;
    use grammar::{Error, ErrorKind};
    use lalrpop_util::ParseError;

    /// Stands between the lexer and the parser, and keeps what an error needs.
    pub struct Tokens<T, E, I> {
        lexer: I,
        last: Option<T>,
        failure: Option<E>,
    }

    pub fn tokens<T, E, I: IntoIterator>(lexer: I) -> Tokens<T, E, I::IntoIter> {
        Tokens { lexer: lexer.into_iter(), last: None, failure: None }
    }

    impl<T: Clone, E, I: Iterator<Item: Triple<usize, T, E>>> Iterator for Tokens<T, E, I> {
        type Item = (T, Range<usize>);

        #[inline(always)]
        fn next(&mut self) -> Option<Self::Item> {
            match self.lexer.next()?.into_result() {
                Ok((start, token, end)) => {
                    self.last = Some(token.clone());
                    Some((token, start..end))
                }
                Err(error) => {
                    self.failure = Some(error);
                    None
                }
            }
        }
    }

    impl<T, E, I> Tokens<T, E, I> {
        pub fn finish<V>(
            self,
            result: Result<V, Error<ParseError<usize, T, E>>>,
        ) -> Result<V, ParseError<usize, T, E>> {
            // To the parser, the lexer's failure was the end of the input.
            if let Some(error) = self.failure {
                return Err(ParseError::User { error });
            }
            result.map_err(|error| {
                let Range { start, end } = error.span();
                let expected = expected(&error);
                match (error.into_kind(), self.last) {
                    (ErrorKind::Action(error), _) => error,
                    (ErrorKind::UnexpectedEnd { .. }, _) | (_, None) => {
                        ParseError::UnrecognizedEof { location: end, expected }
                    }
                    (_, Some(token)) => {
                        ParseError::UnrecognizedToken { token: (start, token, end), expected }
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

    fn expected<E>(error: &Error<E>) -> Vec<String> {
        let found = TERMINALS.iter().filter(|(ours, _)| error.expected().any(|it| it == *ours));
        found.map(|(_, theirs)| String::from(*theirs)).collect()
    }

    /// In LALRPOP's order, each terminal's name here and there.
    #[rustfmt::skip]
    const TERMINALS: &[(&str, &str)] = &[
        ("{", "\"{\""), ("}", "\"}\""), ("x", "\"x\""),
    ];
}
