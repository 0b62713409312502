//! Generated parsers on any input: parsing, recovery, rendering, trees and the parser objects end
//! without a panic, and agree with one another.
//!
//! The first byte picks the grammar and the size of the pieces that are fed. The rest is its input.

#![no_main]

mod grammars;
mod laws;

use grammars::{Blocks, Chars, Frames, Scoped, Script, Text};
use laws::{check_agreement, check_feeding, check_recovered, check_tree};

/// Checks the entry `all` by every way in but trees, and gives what `parse_all` does.
macro_rules! check_all {
    ($grammar:expr, $text:expr, $piece_size:expr) => {{
        let parsed = $grammar.parse_all($text);
        let recovered = $grammar.recover_all($text);
        check_agreement(&parsed, &recovered);
        check_recovered(&recovered, $text);
        let mut parser = $grammar.all_parser();
        check_feeding(&mut parser, $text, $piece_size, &parsed);
        // A traced parse lexes by the tables alone, and takes no short cuts.
        let traced = parser.trace(|_| {});
        let finished = $grammar.finish_all_recovering(&traced);
        // It spends its steps differently, so once the searches run short its repairs may differ.
        check_agreement(&parsed, &finished);
        check_recovered(&finished, $text);
        parsed
    }};
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((&choice, bytes)) = data.split_first() else { return };
    let piece_size = 1 + usize::from(choice / 8);
    let text = &*String::from_utf8_lossy(bytes);
    match choice % 8 {
        0 => check_tree(&Text.tree_all(text), text, &check_all!(Text, text, piece_size)),
        1 => check_tree(&Blocks.tree_all(text), text, &check_all!(Blocks, text, piece_size)),
        2 => check_tree(&Script.tree_all(text), text, &check_all!(Script, text, piece_size)),
        3 => check_tree(&Frames.tree_all(bytes), bytes, &check_all!(Frames, bytes, piece_size)),
        4 => {
            let recovered = Scoped::default().recover_all(text);
            check_agreement(&Scoped::default().parse_all(text), &recovered);
            check_recovered(&recovered, text);
            // `status()` asks no guard, so it may find a fault later than a parse does.
            let mut parser = Scoped::default().all_parser();
            parser.feed(text);
            assert!(parser.status() == grammar::Status::Complete || !recovered.errors.is_empty());
        }
        5 => {
            let parsed = Text.parse_forgiving(text);
            let recovered = Text.recover_forgiving(text);
            check_agreement(&parsed, &recovered);
            check_recovered(&recovered, text);
            check_tree(&Text.tree_forgiving(text), text, &parsed);
        }
        6 => {
            let parsed = Script.parse_header(text);
            check_agreement(&parsed, &Script.recover_header(text));
            check_tree(&Script.tree_header(text), text, &parsed);
            check_feeding(&mut Script.header_parser(), text, piece_size, &parsed);
        }
        _ => {
            let parsed = Chars.parse_items(text.chars());
            check_agreement(&parsed, &Chars.recover_items(text.chars()));
            let mut parser = Chars.items_parser();
            let fed = text.chars().try_for_each(|token| parser.feed(token));
            assert_eq!(fed.and_then(|()| parser.finish()).ok(), parsed.ok());
        }
    }
});
