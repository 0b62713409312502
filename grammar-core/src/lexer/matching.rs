//! Runs a [`Dfa`] as it stands, for the checks that come before it is packed. Parsers run the packed form.

use super::{Accept, Dfa, Encoding, LexerStateId, Lookahead, PatternId};

impl Dfa {
    /// The patterns that match at offset `at` of `input`, each with the length of its longest
    /// match: best first, down to the first that is not refusable.
    pub fn matches_at(&self, mode: usize, input: &[u8], at: usize) -> Vec<(PatternId, usize)> {
        let starts = self.starts[mode];
        let (before, rest) = input.split_at(at);
        let start = match before {
            [] => starts.input,
            b"\xEF\xBB\xBF" if self.encoding == Encoding::Utf8 => starts.input,
            [.., b'\n'] => starts.line,
            [.., b'\r'] if !rest.starts_with(b"\n") => starts.line,
            _ => starts.elsewhere,
        };
        self.matches_from(start, rest)
    }

    fn matches_from(&self, start: LexerStateId, text: &[u8]) -> Vec<(PatternId, usize)> {
        let accepts: Vec<_> = self.accepts_along(start, text).collect();
        let mut matches: Vec<(PatternId, usize)> = Vec::new();
        for (accepts, length) in accepts.into_iter().rev() {
            for accept in accepts.iter().filter(|accept| self.holds(accept, &text[length..])) {
                if matches.iter().all(|&(longer, _)| longer != accept.pattern) {
                    matches.push((accept.pattern, length));
                }
                if !self.refusable[accept.pattern] {
                    return matches;
                }
            }
        }
        matches
    }

    /// The accepts of each state on a run that has any, and how many bytes lead there.
    fn accepts_along(
        &self,
        start: LexerStateId,
        text: &[u8],
    ) -> impl Iterator<Item = (&[Accept], usize)> {
        let states = text.iter().scan(start, |state, &byte| {
            *state = self.step(*state, byte);
            (*state != LexerStateId::DEAD).then_some(*state)
        });
        let accepts = states.map(|state| self.accepts[state].as_slice());
        accepts.zip(1..).filter(|(accepts, _)| !accepts.is_empty())
    }

    fn holds(&self, accept: &Accept, after: &[u8]) -> bool {
        accept.lookahead.is_none_or(|Lookahead { start, negated }| {
            let found = self.accepts_along(start, after).any(|(accepts, length)| {
                accepts.iter().any(|accept| self.holds(accept, &after[length..]))
            });
            found != negated
        })
    }
}
