//! The lexer's rules, refusals and limits, case by case.

use grammar_core::lexer::{
    Candidate, Definitions, Dfa, DfaStateId, Encoding, Pattern, PatternId, Shadowed, TooLarge,
};

/// Tokens in mode 0. `'text` is a literal, and `~` before either kind makes it soft.
fn build(tokens: &[&str]) -> Result<Dfa, TooLarge> {
    let candidate = |token: &&str| {
        let text = token.trim_start_matches('~');
        let pattern = match text.strip_prefix('\'') {
            Some(literal) => Pattern::literal(literal, false, Encoding::Utf8),
            None => Pattern::regex(text, &Definitions::default(), Encoding::Utf8),
        };
        Candidate { pattern: pattern.unwrap(), refusable: token.starts_with('~'), modes: vec![0] }
    };
    Dfa::build(&tokens.iter().map(candidate).collect(), 2)
}

fn matches(tokens: &[&str], text: &str) -> Vec<(u32, usize)> {
    build(tokens).unwrap().matches(0, text).into_iter().map(|(id, end)| (id.0, end)).collect()
}

fn refusal(source: &str) -> String {
    Pattern::regex(source, &Definitions::default(), Encoding::Utf8).unwrap_err().to_string()
}

#[test]
fn the_longest_match_wins_then_a_literal_then_the_earlier() {
    let tokens = ["[a-z]+", "[a-z0-9]+", "'if", "'.", "'..."];
    assert_eq!(matches(&tokens, "if "), [(2, 2)]);
    assert_eq!(matches(&tokens, "iffy"), [(0, 4)]);
    assert_eq!(matches(&tokens, "if2"), [(1, 3)]);
    assert_eq!(matches(&tokens, "..x"), [(3, 1)]);
    assert_eq!(matches(&tokens, "é"), []);
}

#[test]
fn a_lazy_pattern_ends_at_its_shortest_match() {
    assert_eq!(matches(&[r"(?s)/\*.*?\*/"], "/* é\n**/ */"), [(0, 9)]);
    assert_eq!(matches(&["a+?", "a+b"], "aab"), [(1, 3)]);
    assert_eq!(matches(&["(?U)a+"], "aaa"), [(0, 1)]);
}

#[test]
fn soft_tokens_come_with_the_next_best() {
    assert_eq!(matches(&["~'>>", "'>"], ">>"), [(0, 2), (1, 1)]);
    assert_eq!(matches(&["~[^=]+", "~'on", "[a-z]+"], "on é="), [(0, 5), (1, 2), (2, 2)]);
}

#[test]
fn shadowing_names_every_winner_but_no_soft_one() {
    let dfa = build(&["~[a-z]", "[a-m]", "[n-z]", "[a-z]"]).unwrap();
    let by = vec![PatternId(1), PatternId(2)];
    assert_eq!(dfa.shadowed, [Shadowed { pattern: PatternId(3), mode: 0, by }]);
}

#[test]
fn an_empty_mode_starts_dead() {
    assert_eq!(build(&["a"]).unwrap().starts[1].input, DfaStateId::DEAD);
    assert_eq!(build(&[]).unwrap().state_count(), 1);
}

#[test]
fn strings_and_comments_need_no_states_for_utf8() {
    let dfa = build(&[r#""([^"\\]|\\.)*""#, "#.*"]).unwrap();
    // Dead, start, in a string, after a backslash, after a string, in a comment.
    assert_eq!(dfa.state_count(), 6);
    assert!(dfa.classes[0x80..].iter().all(|&class| class == dfa.classes[b'x' as usize]));
}

#[test]
fn a_unicode_class_has_exactly_the_characters_that_std_gives_it() {
    let dfa = build(&[r"\p{White_Space}", r"\p{Cc}", "(?s)."]).unwrap();
    for char in ('\0'..='\u{3100}').chain(('\0'..=char::MAX).step_by(61)) {
        let id = [char.is_whitespace(), char.is_control(), true].iter().position(|&is| is).unwrap();
        let found = dfa.matches(0, &format!("{char}{char}"));
        assert_eq!(found, [(PatternId(id as u32), char.len_utf8())], "{char:?}");
    }
}

#[test]
fn keywords_share_the_states_of_a_unicode_identifier() {
    let identifier = r"\p{XID_Start}\p{XID_Continue}*";
    let keywords: Vec<String> = (0..100).map(|number| format!("'k{number:02}word")).collect();
    let tokens: Vec<&str> = keywords.iter().map(String::as_str).chain([identifier]).collect();
    // One state for each distinct prefix of a keyword.
    let prefixes = 1 + 10 + 100 * 5;
    let alone = build(&[identifier]).unwrap().state_count();
    assert_eq!(build(&tokens).unwrap().state_count(), alone + prefixes);
    assert_eq!(matches(&tokens, "k07wordλ→"), [(100, 9)]);
}

#[test]
fn bad_syntax_is_shown_with_a_caret() {
    assert_eq!(
        refusal("é[z-a]"),
        "bad pattern: invalid character class range, the start must be <= the end\n    \
         é[z-a]\n      ^^^"
    );
    assert!(refusal("(?x) a\n b(\n c").contains("\n     b(\n      ^\nhelp: "));
    assert!(refusal(&format!("{0}){0}", "a".repeat(5_000))).len() < 400);
}

#[test]
fn each_refusal_says_what_is_wrong() {
    let deep = format!("{}a{}", "(".repeat(50_000), ")".repeat(50_000));
    for (source, words) in [
        ("a(?=b)", "look-around"),
        ("(?<!a)b", "look-around"),
        ("^a", "anchor"),
        ("a(b|$)", "anchor"),
        (r"if\b", "word boundary"),
        (r"\<=", "leave out the backslash"),
        (r"(a)\1", "backreference"),
        ("a*", "empty string"),
        ("", "empty string"),
        ("a[b&&c]", "matches nothing"),
        ("(?-u:.)", "invalid UTF-8"),
        (r"\p{Elvish}", "property not found"),
        ("+", "put `\\` before it"),
        (&deep, "nested more than 100 deep"),
        ("((a{9999}){9999}){4294967295}", "too large"),
    ] {
        assert!(refusal(source).contains(words), "{source:.40}: {}", refusal(source));
    }
    assert!(
        Pattern::literal("", false, Encoding::Utf8)
            .unwrap_err()
            .to_string()
            .contains("cannot be empty")
    );
}

#[test]
fn an_automaton_past_the_limit_blames_the_right_pattern() {
    for culprit in ["(a|b)*a(a|b){30}", r"\w{200}", "(a?){20000}b", "a{40000}"] {
        let refused = build(&["[a-z]+", "'abababababababababababababababababab", culprit, r"\w"]);
        assert_eq!(refused.unwrap_err().culprit, PatternId(2), "{culprit}");
    }
}

#[test]
fn an_automaton_just_under_the_limit_is_built() {
    assert_eq!(build(&["a{29998}"]).unwrap().state_count(), 30_000);
}
