//! From the front end's analysis to a [`Subject`].

use std::collections::HashMap;

use grammar_syntax::Analysis;
use grammar_syntax::checked::Pattern;

use super::ebnf::ebnf;
use crate::subject::{Lexer, PatternRole, Subject};

/// `aliases` are other names for tokens, each with the token's name in the grammar.
pub(super) fn subject(
    name: String,
    analysis: Analysis,
    aliases: &[(String, String)],
) -> Option<Subject> {
    let Analysis { checked, lexer, lowered, .. } = analysis;
    let lowered = lowered?;
    let role = |pattern: &Pattern| PatternRole {
        token: pattern.token,
        literal: (!pattern.is_regex).then(|| pattern.source.clone()),
        soft: pattern.soft,
        scans: pattern.scan.is_some(),
        mode_change: pattern.mode_change,
    };
    let tokens = || checked.tokens.with_ids();
    let by_name: HashMap<_, _> = tokens().map(|(id, token)| (&token.notation, id)).collect();
    let aliases =
        aliases.iter().filter_map(|(alias, name)| Some((alias.clone(), *by_name.get(name)?)));
    let literals = tokens().filter_map(|(id, token)| Some((token.literal.clone()?, id)));
    Some(Subject {
        name,
        ebnf: ebnf(&checked),
        grammar: lowered.grammar,
        automaton: lowered.automaton,
        table: lowered.table,
        lexer: lexer
            .map(|dfa| Lexer { dfa, patterns: checked.patterns.iter().map(role).collect() }),
        synonyms: aliases.chain(literals).collect(),
        max_depth: checked.interface.options.depth_limit(),
    })
}
