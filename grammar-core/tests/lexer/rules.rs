//! The lexer's rules, refusals and limits, case by case.

use grammar_core::lexer::{
    Candidate, Definitions, Dfa, Encoding, LexerStateId, Pattern, PatternId, Shadowed, TooLarge,
    fold_case,
};

/// Tokens in mode 0. `'text` is a literal, and `~` before either kind makes it soft.
pub fn build(tokens: &[&str]) -> Result<Dfa, TooLarge> {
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

/// What matches at the start of `text`, which is in the middle of a line.
pub fn matches_in(dfa: &Dfa, mode: usize, text: &str) -> Vec<(PatternId, usize)> {
    dfa.matches_at(mode, format!(" {text}").as_bytes(), 1)
}

pub fn matches(tokens: &[&str], text: &str) -> Vec<(u32, usize)> {
    matches_in(&build(tokens).unwrap(), 0, text).into_iter().map(|(id, end)| (id.0, end)).collect()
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
fn a_lazy_pattern_takes_the_match_that_it_prefers() {
    assert_eq!(matches(&[r"//[^\n]*|(?s:/\*.*?\*/)"], "// b\nc"), [(0, 4)]);
    assert_eq!(matches(&[r#""(\\.|.)*?""#], r#""a\"b" "c""#), [(0, 6)]);
    assert_eq!(matches(&["<.*?>[a-z]*"], "<a>bc>"), [(0, 5)]);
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
    assert_eq!(dfa.shadowed, [Shadowed { pattern: PatternId(3), mode: 0, twins: by.clone(), by }]);
}

#[test]
fn a_winner_is_a_twin_if_it_wins_nothing_else() {
    let twins = |tokens: &[&str]| build(tokens).unwrap().shadowed.remove(0).twins;
    assert_eq!(twins(&["a+", "aa*"]), [PatternId(0)]);
    assert_eq!(twins(&["a+", "a"]), []);
    assert_eq!(twins(&["a", "a$"]), []);
    assert_eq!(twins(&["a", "^a"]), []);
}

#[test]
fn a_letter_that_case_folding_adds_does_not_save_a_shadowed_pattern() {
    let is_shadowed = |tokens: &[&str]| !build(tokens).unwrap().shadowed.is_empty();
    for keyword in ["(?i)from", "(?i)select", "(?i)key", "(?i:k)ey", "(?i)[a-z]{2}"] {
        assert!(is_shadowed(&["[a-zA-Z]+", keyword]), "{keyword}");
    }
    assert!(is_shadowed(&["[a-zA-ZåÅ]+", "(?i)år"]));
    for meant in ["ſelect", "(?i)ſelect", "(?i)größe", "(?i)select!?", r"\x{212A}"] {
        assert!(!is_shadowed(&["[a-zA-Z]+", meant]), "{meant}");
    }
}

#[test]
fn a_literal_that_ignores_case_folds_letters_outside_ascii() {
    for (literal, text, is_same) in [
        ("größe", "GRÖßE", true),
        ("größe", "GRÖẞE", true),
        ("größe", "GRÖSSE", false),
        ("ΟΔΌΣ", "οδός", true),
        ("если", "ЕСЛИ", true),
        ("k", "\u{212A}", false),
        ("i", "İ", false),
    ] {
        let pattern = Pattern::literal(literal, true, Encoding::Utf8).unwrap();
        let candidate = Candidate { pattern, refusable: false, modes: vec![0] };
        let dfa = Dfa::build(&vec![candidate].into(), 1).unwrap();
        assert_eq!(matches_in(&dfa, 0, text) == [(PatternId(0), text.len())], is_same, "{text}");
        let [one, other] = [literal, text].map(|it| fold_case(it.as_bytes(), Encoding::Utf8));
        assert_eq!(one == other, is_same, "{text}");
    }
}

#[test]
fn a_crowd_of_literals_is_not_blamed_on_one_pattern() {
    let words: Vec<String> = (0..8_000).map(|number| format!("'w{number:04}word")).collect();
    let refusal = |count: usize, other| {
        let tokens: Vec<&str> = words[..count].iter().map(String::as_str).chain([other]).collect();
        build(&tokens).unwrap_err().to_string()
    };
    assert!(refusal(8_000, "[a-z]+").starts_with("the 8001 literals and patterns together"));
    assert!(refusal(4_000, "(a|b)*a(a|b){20}").starts_with("this pattern makes"));
}

#[test]
fn an_empty_mode_starts_dead() {
    assert_eq!(build(&["a"]).unwrap().starts[1].input, LexerStateId::DEAD);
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
        let found = matches_in(&dfa, 0, &format!("{char}{char}"));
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
        ("a(?=b)c", "only be at the end"),
        ("(?!if)[a-z]+", "only be at the end"),
        ("(a$|b)c", "`$` can only be at the end"),
        (r"a\zb?", r"`\z` can only be at the end"),
        (r"\bif\b", "a token starts where the last one ended"),
        ("a?^b", "only be at the start"),
        ("a(?=^b)", "only be at the start"),
        ("(a(?!b))+", "cannot be repeated"),
        ("(^a){2}", "cannot be repeated"),
        (r"a(?=\s*b)", "no bounded length"),
        ("a(?=b{257})", "more than 256 characters"),
        ("(?<!a)b", "cannot look behind"),
        (r"a\B", "only word boundary"),
        ("$", "`@end`"),
        ("{DIGIT}+", "no `pattern` called `DIGIT`"),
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
