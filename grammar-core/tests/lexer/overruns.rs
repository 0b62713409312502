//! Skips that run over a token, and those that only seem to.

use grammar_core::lexer::{Candidate, Definitions, Encoding, Pattern, PatternId};

use crate::rules::{build, matches_in};

/// The skip's text and then the token's, if the one runs over the other.
fn overrun(token: &str, skip: &str) -> Option<[String; 2]> {
    let pattern = Pattern::regex(skip, &Definitions::default(), Encoding::Utf8).unwrap();
    let candidate = Candidate { pattern, refusable: false, modes: vec![0] };
    let dfa = build(&[token, skip]).unwrap();
    let found = dfa.overruns(PatternId(1), &candidate).pop()?;
    let both = format!("{}{}", found.before, found.text);
    assert_eq!(
        dfa.matches_at(0, both.as_bytes(), found.before.len())[0],
        (PatternId(0), found.text.len())
    );
    assert_eq!(matches_in(&dfa, 0, &both)[0], (PatternId(1), both.len()));
    Some([found.before, found.text])
}

#[test]
fn a_run_of_spaces_takes_the_tokens_that_it_can_match() {
    for (token, skip, text) in [
        (r"\n", r"\s+", "\n"),
        ("'\n", r"[ \t\n]+", "\n"),
        (r"~\n", r"\s+", "\n"),
        (r"(\r?\n)+", r"\s+", "\n"),
        (r"\n\n", r"\s+", "\n\n"),
        (r"\n", r"(\s|#[^\n]*)+", "\n"),
        ("',", r"[ ,]+", ","),
        ("'\u{2028}", r"\s+", "\u{2028}"),
    ] {
        assert_eq!(overrun(token, skip).unwrap(), [" ", text], "{token} and {skip}");
    }
}

#[test]
fn a_skip_that_passes_a_line_break_takes_what_starts_the_line() {
    assert_eq!(overrun("^ +", r"\s+").unwrap(), ["\n", " "]);
    assert_eq!(overrun("^ +", r" +|\n"), None);
    assert_eq!(overrun("^#", r"\s+"), None);
}

#[test]
fn a_comment_may_contain_a_token() {
    for (token, skip) in [
        (r"\n", r"[ \t]+"),
        (r"\n", r"\s"),
        (r"\n", r"(?s)/\*.*?\*/"),
        (r"\n", r"#[^\n]*\n?"),
        (r"\n", r"[ \t]+|\\\n"),
        ("'#", "#.*"),
        ("///.*", "//.*"),
        (r"/\*\*[^*]*\*/", r"/\*([^*]|\*+[^*/])*\*+/"),
        ("[a-z]+", r"(\s|#.*)+"),
        (r#""[^"]*""#, r"\s+"),
    ] {
        assert_eq!(overrun(token, skip), None, "{token} and {skip}");
    }
}
