//! Builds the lexer's automaton from a grammar's patterns, and reports those that get in each
//! other's way.

use crate::checked::{Checked, Pattern};
use crate::diagnostic::listed;
use crate::{Diagnostic, Diagnostics, Lint};
use grammar_core::IdVec;
use grammar_core::lexer::{
    self, Candidate, DefinitionError, Definitions, Dfa, NamedPattern, Overrun, PatternId, Shadowed,
};
use std::collections::BTreeSet;

/// How many of the patterns that shadow another are named.
const WINNERS_SHOWN: usize = 8;

/// Pattern `i` of the automaton is `checked.patterns[i]`. `None` under `type Token`, and after an
/// error that leaves no automaton.
pub(crate) fn build_lexer(checked: &Checked, diagnostics: &mut Diagnostics) -> Option<Dfa> {
    if checked.interface.token_type.is_some() {
        return None;
    }
    let patterns = Patterns::read(checked, diagnostics);
    let built = Dfa::build(&patterns.candidates, checked.modes.len());
    let dfa = diagnostics.keep(built.map_err(|error| {
        Diagnostic::error(patterns.written[error.culprit].location, error.to_string())
    }))?;
    patterns.report_shadowed(&dfa, diagnostics);
    if !diagnostics.has_errors() {
        patterns.warn_of_overruns(&dfa, diagnostics);
        patterns.require_skipped_line_breaks(&dfa, diagnostics);
    }
    (patterns.written.len() == checked.patterns.len()).then_some(dfa)
}

fn read_definitions(checked: &Checked, diagnostics: &mut Diagnostics) -> Definitions {
    let named = checked.named_patterns.iter();
    let named: Vec<_> =
        named.map(|it| NamedPattern { name: &it.name, source: it.source.as_deref() }).collect();
    let (definitions, errors) = Definitions::new(&named, checked.interface.encoding());
    for DefinitionError { index, error } in errors {
        let location = checked.named_patterns[index].location;
        diagnostics.push(Diagnostic::error(location, error.to_string()));
    }
    definitions
}

/// A grammar's patterns, without those that have an error of their own.
struct Patterns<'a> {
    checked: &'a Checked,
    written: IdVec<PatternId, &'a Pattern>,
    candidates: IdVec<PatternId, Candidate>,
}

impl<'a> Patterns<'a> {
    fn read(checked: &'a Checked, diagnostics: &mut Diagnostics) -> Self {
        let definitions = read_definitions(checked, diagnostics);
        let ignore_case = checked.interface.options.ignore_case;
        let encoding = checked.interface.encoding();
        let mut patterns =
            Self { checked, written: IdVec::default(), candidates: IdVec::default() };
        for written in &checked.patterns {
            let read = match written.is_regex {
                true => lexer::Pattern::regex(&written.source, &definitions, encoding),
                false => lexer::Pattern::literal(&written.bytes, ignore_case, encoding),
            };
            match read {
                Ok(pattern) => {
                    patterns.written.push(written);
                    patterns.candidates.push(Candidate {
                        pattern: pattern.with_priority(written.depth),
                        refusable: written.soft || written.guard.is_some(),
                        modes: [&written.modes[..], &written.inherited_by].concat(),
                    });
                }
                Err(error) if error.is_inherited() => {}
                Err(error) => {
                    diagnostics.push(Diagnostic::error(written.location, error.to_string()));
                }
            }
        }
        patterns
    }

    fn name(&self, id: PatternId) -> String {
        let pattern = self.written[id];
        match pattern.token {
            Some(token) => self.checked.tokens[token].notation.clone(),
            None if pattern.is_regex => format!("skip r{:?}", pattern.source).replace(r"\\", r"\"),
            None => format!("skip {:?}", pattern.source),
        }
    }

    fn report_shadowed(&self, dfa: &Dfa, diagnostics: &mut Diagnostics) {
        let mut reported = BTreeSet::new();
        for shadowed in &dfa.shadowed {
            // A mode may well hide what it inherits.
            if self.written[shadowed.pattern].modes.contains(&shadowed.mode)
                && !diagnostics.is_full()
                && reported.insert(shadowed.pattern)
            {
                diagnostics.push(self.never_matches(shadowed));
            }
        }
    }

    fn never_matches(&self, shadowed: &Shadowed) -> Diagnostic {
        let location = self.written[shadowed.pattern].location;
        let loser = self.name(shadowed.pattern);
        if shadowed.by.is_empty() {
            let message = format!("`{loser}` can never match: no text meets all its conditions");
            let help = "its anchors and lookaheads contradict each other, or what it matches";
            return Diagnostic::error(location, message).help(help);
        }
        let mode = match self.checked.modes.len() {
            1 => String::new(),
            _ => format!(" in the mode `{}`", self.checked.modes[shadowed.mode]),
        };
        let winners = listed(shadowed.by.iter().take(WINNERS_SHOWN).map(|&id| self.name(id)), "or");
        let message =
            format!("`{loser}` can never match{mode}: all that it matches goes to {winners}");
        Diagnostic::error(location, message).help(self.way_out(shadowed))
    }

    /// Advises a change of order only where that would not just move the trouble.
    fn way_out(&self, Shadowed { pattern: loser, by, twins, .. }: &Shadowed) -> String {
        let wins_by_order =
            |id: &&PatternId| self.written[**id].is_regex == self.written[*loser].is_regex;
        let Some(&first) = by.iter().find(wins_by_order) else {
            return match self.candidates[*loser].refusable {
                true => {
                    "on a tie a literal wins: write this one as a literal too, and put it first"
                }
                false => "on a tie a literal wins: remove one of them",
            }
            .to_owned();
        };
        if let Some(&twin) = twins.iter().find(wins_by_order)
            && !self.candidates[*loser].refusable
        {
            let name = self.name(twin);
            return match self.written[twin].scan.is_some() || self.written[*loser].scan.is_some() {
                true => format!(
                    "a scan function says where a match ends, and cannot pass it to another pattern. \
                     Make the patterns differ, or choose with a guard on `{name}`: `if |at| …`"
                ),
                false => format!(
                    "in the other order `{name}` could never match. Remove one, make the patterns \
                     differ, or choose with a guard on `{name}`: `if |at| …`"
                ),
            };
        }
        let line = self.written[first].location.line();
        match by.iter().find_map(|&skip| Some((skip, self.overrun_after_move(*loser, skip)?))) {
            Some((skip, Overrun { text, .. })) => format!(
                "{}. Moving this one up is not enough, since the longest match wins",
                self.narrow(skip, &text)
            ),
            None => format!("on a tie the earlier pattern wins: move this one above line {line}"),
        }
    }

    /// How `skip` would still run over `token`, if that came first.
    fn overrun_after_move(&self, token: PatternId, skip: PatternId) -> Option<Overrun> {
        if self.written[token].token.is_none() || !self.is_plain_skip(skip) {
            return None;
        }
        let pair =
            [token, skip].map(|id| Candidate { modes: vec![0], ..self.candidates[id].clone() });
        let pair: IdVec<PatternId, Candidate> = pair.into_iter().collect();
        let skip = PatternId(1);
        Dfa::build(&pair, 1).ok()?.overruns(skip, &pair[skip]).pop()
    }

    /// Whether it is a skip whose pattern alone says what it takes.
    fn is_plain_skip(&self, id: PatternId) -> bool {
        let Pattern { token, is_regex, guard, scan, .. } = self.written[id];
        token.is_none() && *is_regex && guard.is_none() && scan.is_none()
    }

    /// The advice for a skip that takes a token's `text`.
    fn narrow(&self, skip: PatternId, text: &str) -> String {
        let line = self.written[skip].location.line();
        let example = match text.contains(['\n', '\r']) {
            true => r#", as `r"[ \t]+"` does"#,
            false => "",
        };
        format!("make the skip on line {line} stop before {text:?}{example}")
    }

    /// Layout sees only the line breaks that are skipped. A scan function may take any.
    fn require_skipped_line_breaks(&self, dfa: &Dfa, diagnostics: &mut Diagnostics) {
        let Some(layout) = self.checked.layout else { return };
        let is_skip = |pattern: &Pattern| pattern.token.is_none() && !pattern.joins;
        let skips_in = |mode| {
            let matches = ["\n", "\r\n"].map(|text| dfa.matches_at(mode, text.as_bytes(), 0));
            matches.concat().iter().any(|&(id, _)| is_skip(self.written[id]))
        };
        let scans = self.written.iter().any(|it| is_skip(it) && it.scan.is_some());
        if !scans && !(0..self.checked.modes.len()).any(skips_in) {
            let message = "`layout` makes its tokens from skipped line breaks, but none is skipped";
            let help = r#"add `skip r"\s+";`, and have no token match a line break"#;
            diagnostics.push(Diagnostic::error(layout.location, message).help(help));
        }
    }

    fn warn_of_overruns(&self, dfa: &Dfa, diagnostics: &mut Diagnostics) {
        let lint = Lint::SkippedToken;
        let is_checked = |id: PatternId| !self.written[id].allow.has(lint);
        for skip in self.written.ids().filter(|&id| self.is_plain_skip(id) && is_checked(id)) {
            for Overrun { pattern, before, text } in dfa.overruns(skip, &self.candidates[skip]) {
                if self.written[pattern].token.is_none() || !is_checked(pattern) {
                    continue;
                }
                let message = format!(
                    "`{}` runs over `{}`: it takes all of {:?}, which is the longer match. \
                     Either {}, or write `#[allow({})]`",
                    self.name(skip),
                    self.name(pattern),
                    before + &text,
                    self.narrow(skip, &text),
                    lint.name(),
                );
                let location = self.written[skip].location;
                diagnostics.push(Diagnostic { lint: Some(lint), location, message });
            }
        }
    }
}
