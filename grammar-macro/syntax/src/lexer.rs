//! Builds the lexer's automaton from a grammar's patterns.

use crate::checked::{Checked, Pattern};
use crate::diagnostic::listed;
use crate::{Diagnostic, Diagnostics};
use grammar_core::IdVec;
use grammar_core::lexer::{self, Candidate, Definitions, Dfa, PatternId, Shadowed};

/// Pattern `i` of the automaton is `checked.patterns[i]`. `None` under `type Token`, and after an
/// error that leaves no automaton.
pub(crate) fn build_lexer(checked: &Checked, diagnostics: &mut Diagnostics) -> Option<Dfa> {
    if checked.interface.token_type.is_some() {
        return None;
    }
    let ignore_case = checked.interface.options.ignore_case;
    let encoding = checked.interface.encoding();
    let (mut candidates, mut sources) = (IdVec::default(), IdVec::<PatternId, &Pattern>::default());
    for written in &checked.patterns {
        let read = match written.is_regex {
            true => lexer::Pattern::regex(&written.source, &Definitions::default(), encoding),
            false => lexer::Pattern::literal(&written.bytes, ignore_case, encoding),
        };
        let read = read.map_err(|error| Diagnostic::error(written.location, error.to_string()));
        if let Some(pattern) = diagnostics.keep(read) {
            candidates.push(Candidate {
                pattern,
                refusable: written.soft || written.guard.is_some(),
                modes: [&written.modes[..], &written.inherited_by].concat(),
            });
            sources.push(written);
        }
    }
    let built = Dfa::build(&candidates, checked.modes.len());
    let dfa = diagnostics
        .keep(built.map_err(|error| {
            Diagnostic::error(sources[error.culprit].location, error.to_string())
        }))?;
    let mut reported = Vec::new();
    for shadowed in &dfa.shadowed {
        // A mode may well hide what it inherits.
        if sources[shadowed.pattern].modes.contains(&shadowed.mode)
            && !reported.contains(&shadowed.pattern)
        {
            reported.push(shadowed.pattern);
            diagnostics.push(never_matches(checked, &sources, shadowed));
        }
    }
    (sources.len() == checked.patterns.len()).then_some(dfa)
}

fn never_matches(
    checked: &Checked,
    sources: &IdVec<PatternId, &Pattern>,
    shadowed: &Shadowed,
) -> Diagnostic {
    let name = |pattern: &Pattern| match pattern.token {
        Some(token) => checked.tokens[token].notation.clone(),
        None => format!("skip {}{:?}", if pattern.is_regex { "r" } else { "" }, pattern.source)
            .replace(r"\\", r"\"),
    };
    let loser = sources[shadowed.pattern];
    let winners = shadowed.by.iter().map(|&winner| sources[winner]);
    let mode = match checked.modes.len() {
        1 => String::new(),
        _ => format!(" in the mode `{}`", checked.modes[shadowed.mode]),
    };
    let message = format!(
        "`{}` can never match{mode}: all that it matches goes to {}",
        name(loser),
        listed(winners.clone().take(8).map(name), "or")
    );
    let help = match winners.clone().find(|winner| winner.is_regex) {
        Some(winner) => format!(
            "on a tie the earlier pattern wins: move this one above line {}",
            winner.location.line()
        ),
        None => "on a tie a literal wins: remove one of them".to_owned(),
    };
    Diagnostic::error(loser.location, message).help(help)
}
