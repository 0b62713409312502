//! Packs the lexer's automaton.

use super::{Layout, Lexer, Sections, TooLarge, check};
use crate::lexer::Starts;
use grammar_format::{Accept, Section};
use std::collections::BTreeMap;

pub(super) fn pack(lexer: &Lexer, sections: &mut Sections) -> Result<(), TooLarge> {
    let dfa = lexer.dfa;
    check(dfa.state_count(), "lexer states")?;
    check(lexer.meanings.len(), "patterns")?;

    let mut lists = Vec::new();
    let mut known = BTreeMap::new();
    let accepts = dfa.accepts.iter().map(|accepts| {
        *known.entry(accepts).or_insert_with(|| {
            let start = lists.len() as u16;
            lists.extend(accepts.iter().map(|accept| accept.encode()));
            lists.push(Accept::END_OF_LIST);
            start
        })
    });
    sections.set(Section::Accepts, accepts.collect());
    check(lists.len(), "matches in the states of its lexer")?;
    sections.set(Section::AcceptLists, lists.concat());

    let starts =
        dfa.starts.iter().flat_map(|&Starts { input, line, elsewhere }| [input, line, elsewhere]);
    sections.set(Section::Starts, starts.map(|state| state.0 as u16).collect());
    sections.set(Section::Classes, dfa.classes.map(u16::from).into());
    sections.set(Section::Edges, dfa.next.iter().map(|state| state.0 as u16).collect());
    sections.set(Section::Patterns, lexer.meanings.iter().flat_map(|it| it.encode()).collect());
    let empty_tokens = lexer.empty_tokens.iter().flat_map(|it| it.encode());
    sections.set(Section::EmptyTokens, empty_tokens.collect());
    sections.set(Section::Layout, lexer.layout.into_iter().flat_map(Layout::encode).collect());
    if lexer.entry_modes.iter().any(|&mode| mode != 0) {
        let modes = lexer.entry_modes.iter().map(|&mode| mode as u16);
        sections.set(Section::EntryModes, modes.collect());
    }
    Ok(())
}
