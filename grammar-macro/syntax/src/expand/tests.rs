//! The macro on input that is broken or past a limit: it answers with a located error, and never
//! panics. The wording of ordinary errors is tested in `tests/errors`.

use crate::expand::expand;
use proc_macro2::{Group, TokenStream, TokenTree};

/// Each error's message and line.
fn errors(body: TokenStream) -> Vec<(String, usize)> {
    let tokens: Vec<TokenTree> = expand(body).into_iter().collect();
    let errors = tokens.windows(3).filter_map(|window| match window {
        [TokenTree::Ident(name), _, TokenTree::Group(message)] if name == "compile_error" => {
            Some((message.stream().to_string(), message.span().end().line))
        }
        _ => None,
    });
    errors.collect()
}

/// `rules`, which are on the second line, are refused with one error that holds `words`.
#[track_caller]
fn assert_refused(rules: &str, words: &str) {
    let found = errors(format!("struct P;\n{rules}").parse().unwrap());
    assert!(matches!(&found[..], [(message, 2)] if message.contains(words)), "{found:?}");
}

#[track_caller]
fn assert_accepted(rules: &str) {
    assert_eq!(errors(format!("struct P;\n{rules}").parse().unwrap()), []);
}

fn each(count: usize, text: impl Fn(usize) -> String) -> String {
    (0..count).map(text).collect::<Vec<_>>().join(" ")
}

fn nested(open: &str, core: &str, close: &str, depth: usize) -> String {
    open.repeat(depth) + core + &close.repeat(depth)
}

/// Every way to stop typing, with the brackets closed as an editor would.
fn prefixes(tokens: TokenStream) -> Vec<TokenStream> {
    let mut all = Vec::new();
    let mut before = Vec::new();
    for token in tokens {
        all.push(before.iter().cloned().collect());
        if let TokenTree::Group(group) = &token {
            for inner in prefixes(group.stream()) {
                let mut cut = Group::new(group.delimiter(), inner);
                cut.set_span(group.span());
                all.push(before.iter().cloned().chain([cut.into()]).collect());
            }
        }
        before.push(token);
    }
    all
}

#[test]
fn a_body_cut_off_at_any_token_is_a_located_error() {
    // The entry comes last and ends in a name, so that no prefix is a whole grammar.
    let body = r#"
        #![algorithm(ielr)] #![conflicts(shift_reduce = 0)] #![allow(unused_rule, clippy::all)]
        impl<'input, B: Builder<Node = u8>> Reader<'input, B> where B: Clone;
        type Error = Box<dyn Fn(u8) -> u8 + Send>;
        #[scan(comment)] skip "(*";
        #[name = "a number"] #[missing(0)] token NUM: u32 = r"[0-9]+" => |text, _| text.parse()?;
        mode main, text { #[soft] #[push(text)] token "a" "b"; }
        left "+"; right NEG;
        #[inline] pair<K, V>: (K, V) { K ":" V }
        e: B::Node {
            #[prec(NEG)] #[shift("+")] "-" mut x:e { f(x) } _:NUM? @span => self.neg::<u8, u8>(x),
            sep_end<pair<NUM, ("a" | "b")+>, ","> error => |(a, b): (u8, u8)| -> u8 { a | b },
        }
        pub(in crate) all { last }"#;
    assert_all_cuts_are_located_errors(body);
}

#[test]
fn so_is_one_with_lexing_in_context() {
    let body = r#"
        #![tree(Kind)] struct P; type Input = [u8];
        pattern D = br"[0-9]"; layout NL IN OUT; brackets "(" ")", "[" "]";
        #[joins] #[node(Joint)] skip r"\\\n" => |_, span| self.note(span); skip r"\s+";
        token N = r"{D}+" if |at| at.gap().is_empty() => |text| text;
        #[continued] #[scan_at(f)] #[switch(m)] token N = b"\xff" if is_free;
        token AUTO = () if |at| true; #[error("no")] token BAD = "?";
        mode m: main { #[try] token "a"; }
        #[try] #[name = "e"] #[missing(0)] e: u8 {
            #[error("no")] #[node(Wrong)] x:"(" n:N ")" @end if n.is_empty() => 1, "[" "]" @rest => 2
        }
        #[mode(m)] pub all { last }"#;
    assert_all_cuts_are_located_errors(body);
}

fn assert_all_cuts_are_located_errors(body: &str) {
    let cuts = prefixes(body.parse().unwrap());
    assert!(cuts.len() > 150);
    for cut in cuts.into_iter().skip(1) {
        let found = errors(cut.clone());
        // Only a missing header has no token to point at.
        let is_located =
            |(message, line): &(String, usize)| *line > 1 || message.contains("header");
        assert!(!found.is_empty() && found.iter().all(is_located), "{cut}: {found:?}");
    }
}

#[test]
fn nesting_is_limited() {
    assert_accepted(&format!("pub s {{ {} }}", nested("(", r#""a""#, ")", 64)));
    assert_refused(&format!("pub s {{ {} }}", nested("(", r#""a""#, ")", 65)), "64 deep");
    let typed = |depth| format!(r#"pub s: {} {{ "a" => 0 }}"#, nested("Box<", "u8", ">", depth));
    assert_accepted(&typed(64));
    assert_refused(&typed(65), "64 deep");
    for (open, close) in [("(", ")"), ("spanned<", ">"), ("", "?"), ("(", ")+")] {
        assert_refused(&format!("pub s {{ {} }}", nested(open, "s", close, 2_000)), "64 deep");
    }
    for (open, close) in [("(", ",)"), ("Box<", ">"), ("&", ""), ("fn() -> ", ""), ("<", ">::A")] {
        let deep = nested(open, "u8", close, 2_000);
        assert_refused(&format!(r#"pub s: {deep} {{ "a" => 0 }}"#), "64 deep");
    }
    let pattern = nested("(", "a", ")", 2_000);
    assert_refused(&format!(r#"token T = r"{pattern}"; pub s {{ T }}"#), "100");
    assert_accepted(&format!(r#"pub s {{ "a" => {} }}"#, nested("(", "", ")", 2_000)));
}

#[test]
fn templates_are_limited() {
    assert_refused(r#"pub s { t<"a"> } t<X> { X, "(" t<X?> }"#, "never stops growing");
    let doubling = each(40, |n| format!("t{n}<X> {{ t{}<(X X)> }}", n + 1));
    assert_refused(&format!(r#"pub s {{ t0<"a"> }} {doubling} t40<X> {{ X }}"#), "50000 bytes");
    let forking = each(40, |n| format!("t{n}<X> {{ t{0}<a<X>> t{0}<b<X>> }}", n + 1));
    let rest = "t40<X> { X } a<X> { X } b<X> { X }";
    assert_refused(&format!(r#"pub s {{ t0<"a"> }} {forking} {rest}"#), "5000 different");
    let wide = nested("t<", r#""a""#, ">", 40);
    assert_refused(&format!("pub s {{ {wide} }} t<X>: (X, X) {{ X => f() }}"), "2000 tokens");
}

#[test]
fn writing_out_is_limited() {
    let optional = each(24, |n| format!(r#""k{n}"?"#));
    assert_accepted(&format!(r#"pub s {{ {optional} "end", "end" "end" }}"#));
    let bits = r#"#[inline] bit { "0", "1" }"#;
    assert_refused(&format!("pub s {{ {} }} {bits}", "bit ".repeat(60)), "4096 copies");
    assert_refused(&format!("pub s {{ {} }}", r#""a"? "#.repeat(60)), "4096 copies");
    let doubling = each(60, |n| format!("#[inline] r{n} {{ r{0} r{0} }}", n + 1));
    assert_refused(&format!(r#"pub s {{ r0 }} {doubling} r60 {{ "a" }}"#), "2000000 symbols");
    let down = each(5_000, |n| format!("#[inline] r{n} {{ r{} }}", n + 1));
    assert_refused(&format!(r#"pub s {{ r0 }} {down} r5000 {{ "a" }}"#), "256 deep");
    let up = each(5_000, |n| format!("#[inline] r{} {{ r{n} }}", n + 1));
    assert_refused(&format!(r#"pub s {{ r5000 }} r0 {{ "a" }} {up}"#), "256 deep");
}

#[test]
fn automata_are_limited() {
    let words = each(70_000, |n| format!(r#""k{n}""#));
    assert_refused(
        &format!(r#"token {words}; pub s {{ "k0" }}"#),
        "70000 literals and patterns together",
    );
    assert_refused(r#"token T = r"(a|b)*a(a|b){30}"; pub s { T }"#, "30000 states");
    assert_refused(r#"token T = r"((a{999}){999}){999}"; pub s { T }"#, "too large");
    // An LR(0) state has to remember which of the last twenty tokens were an "a".
    let ranks = each(20, |n| format!(r#"r{n} {{ "a" r{0}, "b" r{0} }}"#, n + 1));
    let rules = format!(r#"pub s {{ "a" s, "b" s, "a" r0 }} {ranks} r20 {{ "c" }}"#);
    let found = errors(format!("struct P; {rules}").parse().unwrap());
    assert!(matches!(&found[..], [(message, _)] if message.contains("50000 states")), "{found:?}");
}

#[test]
fn conditions_are_limited() {
    let options = each(101, |n| format!("o{n},"));
    assert_refused(&format!(r#"pub s {{ #[cfg(any({options}))] "a", "b" }}"#), "100 different");
    let deep = nested("not(", "true", ")", 2_000);
    assert_refused(&format!(r#"pub s {{ #[cfg({deep})] "a", "b" }}"#), "64 deep");
}

#[test]
fn errors_are_limited() {
    let unknown = each(2_000, |n| format!("unknown{n}"));
    assert_eq!(errors(format!("struct P; pub s {{ {unknown} }}").parse().unwrap()).len(), 100);
}
