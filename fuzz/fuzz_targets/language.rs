//! The grammar language: any text expands without a panic, and always to the same Rust. If it is a
//! grammar, its tables then parse any text without a panic or a hang.
//!
//! The first byte picks one of [`HEADERS`], or none. The grammar follows, and after a NUL the text.

#![no_main]

use std::sync::atomic::{AtomicUsize, Ordering};

use grammar_format::{Attachments, GuardFn, ScanFn, Tables, Text};
use grammar_runtime::__private::inspect;
use grammar_syntax::packed::Packed;
use grammar_syntax::{Analysis, Configuration, expand, expand_configured};
use proc_macro2::TokenStream;

/// Bytes outside ASCII stand for these, so that a small change often leaves a grammar that gets far.
#[rustfmt::skip]
const WORDS: &[&str] = &[
    // Symbols.
    " a ", " b ", " s ", " X ", " ID ", " NUM ", r#" "+" "#, r#" "x" "#, r#" "y" "#, r#" "(" "#,
    r#" ")" "#, " error ", " () ", " @span ", " @end ", " @rest ", " AUTO ", " NL ", " IN ", " OUT ",
    "?", "*", "+", " | ", ", ", " l:", " m:", " _:", " { f(l) } ", " { g(m)? } ", " {} ",
    " sep<", " sep1<", " sep_end<", " spanned<", " t<", " t<a> ", r#", "+"> "#, "> ", " (", ") ",
    // Actions, guards and attributes.
    " => l, ", " => |v| v?, ", " => |v, w| 0, ", " if f(l) ", " if true, ",
    r#" #[prec("+")] "#, " #[prec(X)] ", r#" #[shift("x")] "#, " #[try] ", r#" #[error("no")] "#,
    " #[node(N)] ", " #[cfg(unix)] ", " #[cfg(not(unix))] ",
    // Each of these ends a rule, and starts another.
    " } a { ", " } b: u8 { ", " } #[inline] a: u8 { ", " } #[inline] b { ", " } #[try] a { ",
    " } t<X>: X { ", " } #[inline] t<X> { ", " } #[continued] s { ", " } pub a { ",
    " } #[mode(m)] pub b { ", r#" } #[name = "b"] #[missing(0)] b: u8 { "#,
    " } #[cfg(any(unix, windows))] a { ",
    r#" } left "+" "x"; a { "#, r#" } nonassoc "y" X; b { "#, r#" } #[soft] token "x"; a { "#,
    r#" } #[try] token "x"; b { "#, r#" } #[error("no")] token BAD = "!"; a { "#,
    r#" } mode m { #[pop] token "y"; } b { "#, r#" } #[push(m)] token "x"; a { "#,
    r#" } mode m: main { #[switch(main)] token "y"; } b { "#,
    " } token AUTO = () if |at| true; a { ", " } token X = (); b { ",
    r#" } token X = "x" if f; a { "#, r#" } #[scan_at(f)] token X = "<"; a { "#,
    r##" } skip r"^#.*$" => |text| f(text); b { "##, r#" } #[joins] skip r"\\\n"; a { "#,
    r#" } #[continued] token NUM = r"0x{D}" => |t| 0; b { "#, r#" } brackets "(" ")"; a { "#,
    // Patterns.
    r#" } token X = r""#, r#" } pattern P = r""#, r#" } skip r""#, r#""; a { "#, r#""; b { "#,
    "{D}", "{P}", "(?=", "(?!", "(?i)", "(?u)", "(?s)", ".*?", "+?", r"\b", r"\z", r"\A", r"\n",
    r"\w", r"\xff", "[^a]", "{2,3}", "é", "ſ",
];

const HEADERS: [&str; 8] = [
    "struct P;",
    "#![algorithm(ielr)] struct P;",
    "#![algorithm(lr0)] struct P;",
    "#![algorithm(lr1)] struct P;",
    "#![tree(Kind)] struct P;",
    "#![tree(Kind)] struct P; layout NL IN OUT;",
    "struct P; layout NL; token AUTO = () if f;",
    "struct P; type Input = [u8];",
];

const TOKENS: &str = r#"
    pattern D = r"[0-9]+"; skip r"[ \t\r\n]+";
    token ID = r"[A-Z]+"; token NUM: u8 = r"{D}" => |t| t.parse()?;"#;

/// The runtime takes `'static` tables, so they are leaked. Past this many bytes no grammar is run.
const MAX_LEAKED: usize = 1 << 30;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((&choice, data)) = data.split_first() else { return };
    let mut parts = data.splitn(2, |&byte| byte == 0);
    let mut body = spell(parts.next().unwrap_or_default());
    if let Some(header) = HEADERS.get(usize::from(choice % 16)) {
        body = format!("{header} {TOKENS} pub s {{ {body} }}");
    }
    if let Ok(tokens) = body.parse::<TokenStream>() {
        check_expansion(&tokens);
        if let Some(text) = parts.next() {
            run(Analysis::new(tokens), text);
        }
    }
    proc_macro2::extra::invalidate_current_thread_spans();
});

fn spell(bytes: &[u8]) -> String {
    let mut text = String::new();
    for &byte in bytes {
        match byte.checked_sub(128) {
            Some(word) => text += WORDS[usize::from(word) % WORDS.len()],
            None => text.push(byte.into()),
        }
    }
    text
}

fn check_expansion(tokens: &TokenStream) {
    let expansion = expand(tokens.clone()).to_string();
    let unix: Configuration = ["unix".parse().unwrap()].into();
    let configured = expand_configured(tokens.clone(), &unix).to_string();
    // With a condition, the first only asks rustc about it.
    if !tokens.to_string().contains("cfg") {
        assert_eq!(expansion, configured, "the expansion must be reproducible");
    }
}

/// Parses from each entry on the tables alone. Yacc's defaults settle any conflicts.
fn run(analysis: Analysis, bytes: &[u8]) {
    let Analysis { checked, lexer: Some(lexer), lowered: Some(lowered), diagnostics } = &analysis
    else {
        return;
    };
    let text = match checked.interface.byte_input {
        Some(_) => Some(Text::of_bytes(bytes)),
        None => str::from_utf8(bytes).ok().map(Text::of_str),
    };
    let Some(text) = text.filter(|_| !diagnostics.has_errors()) else { return };
    let Some(tables) = Packed::new(checked, lowered, Some(lexer)).ok().and_then(leak) else {
        return;
    };
    for entry in 0..lowered.grammar.entries.len() {
        if let Err(fault) = inspect::text(tables, entry, text, |_| {}) {
            assert!(bytes.get(fault.error.span()).is_some());
            _ = fault.error.render_bytes(bytes).to_string();
        }
    }
}

fn leak(packed: Packed<'_>) -> Option<&'static Tables> {
    static LEAKED: AtomicUsize = AtomicUsize::new(0);
    const GUARD: GuardFn = |site| site.start % 3 != 2;
    const SCAN: ScanFn = |site| (site.start % 5 != 4).then_some(site.end - site.start);

    let size = packed.bytes.len() + size_of::<Tables>();
    if LEAKED.fetch_add(size, Ordering::Relaxed) > MAX_LEAKED {
        return None;
    }
    let attachments = Attachments {
        max_depth: 200,
        token_names: vec!["token"; packed.token_names.len()].leak(),
        mode_names: vec!["mode"; packed.mode_names.len()].leak(),
        scans: vec![SCAN; packed.hooks.scans.len()].leak(),
        guards: vec![GUARD; packed.hooks.guards.len()].leak(),
        ..Attachments::NONE
    };
    Some(Box::leak(Box::new(Tables::new(packed.bytes.leak(), attachments))))
}
