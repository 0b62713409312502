//! The grammar language, from tokens to the expansion.

#![no_main]

#[path = "../../grammar-macro/src/expand/mod.rs"]
mod expand;
#[path = "../../grammar-macro/src/report.rs"]
mod report;

use proc_macro2::TokenStream;

/// Bytes outside ASCII stand for these, so that a small change often leaves a grammar that gets far.
#[rustfmt::skip]
const WORDS: &[&str] = &[
    " a ", " b ", " s ", " X ", " ID ", " NUM ", " \"+\" ", " \"x\" ", " \"y\" ", " error ", " () ",
    "?", "*", "+", " | ", ", ", " @span ", " l:", " m:", " _:", " { f(l) } ", " { g(m)? } ", " {} ",
    " sep<", " sep1<", " sep_end<", " spanned<", " t<", " t<a> ", ", \"+\"> ", "> ", " (", ") ",
    " => l, ", " => |v| v?, ", " => |v, w| 0, ", " #[prec(\"+\")] ", " #[prec(X)] ",
    " #[shift(\"x\")] ", " } a { ", " } b: u8 { ", " } #[inline] a: u8 { ", " } #[inline] b { ",
    " } t<X>: X { ", " } #[inline] t<X> { ", " } #[continued] s { ", " } pub a { ",
    " } left \"+\" \"x\"; a { ", " } nonassoc \"y\" X; b { ", " } #[soft] token \"x\"; a { ",
    " } mode m { #[pop] token \"y\"; } b { ",
];

const OPTIONS: [&str; 4] = ["", "#![algorithm(ielr)]", "#![algorithm(lr0)]", "#![algorithm(lr1)]"];
const TOKENS: &str = r#"token ID = r"[A-Z]+"; token NUM: u8 = r"[0-9]+" => |t| t.parse()?;"#;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((&choice, data)) = data.split_first() else { return };
    let mut text = String::new();
    for &byte in data {
        match byte.checked_sub(128) {
            Some(word) => text += WORDS[usize::from(word) % WORDS.len()],
            None => text.push(byte.into()),
        }
    }
    if let Some(option) = OPTIONS.get(usize::from(choice % 8)) {
        text = format!("{option} struct P; {TOKENS} pub s {{ {text} }}");
    }
    if let Ok(tokens) = text.parse::<TokenStream>() {
        let (first, second) = (expand::expand(tokens.clone()), expand::expand(tokens));
        assert_eq!(first.to_string(), second.to_string(), "the expansion must be reproducible");
    }
    proc_macro2::extra::invalidate_current_thread_spans();
});
