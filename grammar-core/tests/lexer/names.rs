//! Named patterns, and the mistakes in them.

use grammar_core::lexer::{Candidate, Definitions, Dfa, Encoding, NamedPattern, Pattern};

use crate::rules::matches_in;

/// Reads `NAME=source` declarations, and gives their errors as `NAME: message`.
fn define(declarations: &[impl AsRef<str>]) -> (Definitions, Vec<String>) {
    let split = declarations.iter().map(|it| it.as_ref().split_once('=').unwrap());
    let named: Vec<_> = split.map(|(name, it)| NamedPattern { name, source: Some(it) }).collect();
    let (definitions, errors) = Definitions::new(&named, Encoding::Utf8);
    let errors = errors.iter().map(|it| format!("{}: {}", named[it.index].name, it.error));
    (definitions, errors.collect())
}

fn length(declarations: &[&str], source: &str, text: &str) -> Option<usize> {
    let pattern = Pattern::regex(source, &define(declarations).0, Encoding::Utf8).unwrap();
    let candidate = Candidate { pattern, refusable: false, modes: vec![0] };
    let dfa = Dfa::build(&vec![candidate].into(), 1).unwrap();
    matches_in(&dfa, 0, text).first().map(|&(_, length)| length)
}

#[test]
fn a_name_is_one_group() {
    assert_eq!(length(&["A=a|b"], "x{A}{2}y", "xbay"), Some(4));
    assert_eq!(length(&["A={B}+", "B=b{C}", "C=c?"], "{A}", "bcbbx"), Some(4));
}

#[test]
fn a_name_may_follow_a_word_boundary() {
    assert_eq!(length(&["END=$", "END_2=$"], r"a\b{END}|b\b{END_2}", "b"), Some(1));
}

#[test]
fn flags_reach_into_a_name_but_not_out_of_it() {
    assert_eq!(length(&["A=a"], "(?i){A}(?-i){A}+", "AaA"), Some(2));
    assert_eq!(length(&["A=(?i)a"], "{A}b+", "AbB"), Some(2));
    assert_eq!(length(&["A=a b"], "(?x) {A} c", "a bc"), Some(4));
}

#[test]
fn braces_in_a_class_an_escape_or_a_comment_are_no_name() {
    assert_eq!(length(&["L=x"], "[{L}]+", "{L}x"), Some(3));
    assert_eq!(length(&["L=x"], r"\p{L}{L}", "éx"), Some(3));
    assert_eq!(length(&["AB=x"], r"\x{AB}\{AB}", "«{AB}"), Some(6));
    assert_eq!(length(&[], "(?x) a # {MISSING}", "a"), Some(1));
}

#[test]
fn a_mistake_is_reported_once_where_it_is() {
    for (declarations, start) in [
        (&["A=a{A}"][..], "A: the pattern `A` uses itself\n    a{A}\n     ^^^"),
        (
            &["A={B}", "B={C}", "C={A}{B}", "D={A}"],
            "C: the pattern `C` uses itself, through `A`, then `B`",
        ),
        (&["A={B}{B}", "B=["], "B: bad pattern"),
        (
            &["A={b}", "B=b"],
            "A: there is no `pattern` called `b`\n    {b}\n    ^^^\nhelp: did you mean `{B}`?",
        ),
        (&["A=a{B}", "B=^b"], "A: `^` and `\\A` can only be at the start"),
    ] {
        let (definitions, errors) = define(declarations);
        assert!(matches!(&errors[..], [only] if only.starts_with(start)), "{errors:?}");
        assert!(Pattern::regex("{A}", &definitions, Encoding::Utf8).unwrap_err().is_inherited());
    }
}

#[test]
fn names_cannot_get_round_the_limits() {
    for (count, source, words) in [(60, "{NEXT}{NEXT}", "too large"), (5_000, "{NEXT}", "nested")] {
        let link = |n: usize| format!("N{n}={}", source.replace("NEXT", &format!("N{}", n + 1)));
        let chain: Vec<String> = (0..count).map(link).chain([format!("N{count}=a")]).collect();
        let (_, errors) = define(&chain);
        assert!(matches!(&errors[..], [only] if only.contains(words)), "{errors:?}");
    }
}
