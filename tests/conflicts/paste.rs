//! Follows each `help:` as a user would, by pasting its text where it says.

use grammar_syntax::Analysis;
use grammar_testkit::{Rng, cases};

/// The errors of a grammar, or `None` if it has some that are not about conflicts.
fn conflict_errors(body: &str) -> Option<Vec<String>> {
    let mut analysis = Analysis::new(body.parse().unwrap());
    if analysis.diagnostics.has_errors() {
        return None;
    }
    analysis.report_conflicts();
    let errors = analysis.diagnostics.finish().into_iter().filter(|it| it.is_error());
    Some(errors.map(|error| error.message).collect())
}

/// The grammar with the message's snippets pasted in, if it has any.
fn pasted(body: &str, message: &str) -> Option<String> {
    let mut lines: Vec<String> = body.lines().map(str::to_owned).collect();
    let header = lines.iter().position(|line| line.contains("struct ")).unwrap();
    let help = message.split_once("\nhelp: ")?.1;
    for snippet in
        help.split("\nBut then").next()?.lines().filter_map(|line| line.strip_prefix("  "))
    {
        let (code, place) = snippet.split_once("  // ").unwrap_or((snippet, ""));
        let at = place.rsplit_once("line ").map_or(header, |it| it.1.parse::<usize>().unwrap() - 1);
        let line = &mut lines[at];
        if code.starts_with("#![") {
            let option = code.split_once('(').unwrap().0;
            lines.retain(|line| !line.contains(option));
            lines.insert(0, code.to_owned());
        } else if code.starts_with("#[inline]") {
            line.insert_str(0, code);
        } else if code.starts_with("#[") {
            // A rule with one alternative may be written on one line.
            let is_whole_rule = line.ends_with('}');
            line.insert_str(if is_whole_rule { line.find('{').unwrap() + 1 } else { 0 }, code);
        } else if place.starts_with("in place of") {
            *line = format!("{code}{}", line.split_once(';').unwrap().1);
        } else {
            line.push_str(code);
        }
    }
    let edited = lines.join("\n");
    (edited != body.trim_end_matches('\n')).then_some(edited)
}

fn counts(body: &str) -> usize {
    Analysis::new(body.parse().unwrap()).lowered.expect(body).table.conflicts.len()
}

#[test]
fn the_cases_compile_once_their_fixes_are_pasted() {
    let mut fixed = 0;
    for file in std::fs::read_dir("tests/conflicts/cases").unwrap() {
        let path = file.unwrap().path();
        let text = std::fs::read_to_string(&path).unwrap();
        let Some((_, body)) = text.split_once("\ngrammar::grammar! {\n") else { continue };
        let mut body = body.split_once("\n}\n").unwrap().0.to_owned();
        let mut errors = conflict_errors(&body).unwrap();
        while let Some(edited) = errors.iter().find_map(|error| pasted(&body, error)) {
            let left = conflict_errors(&edited).expect(&edited);
            assert_eq!(left.len(), errors.len() - 1, "{}\n{edited}\n{left:#?}", path.display());
            (body, errors) = (edited, left);
            fixed += 1;
        }
        assert!(errors.is_empty() || body.contains("#![conflicts"), "no fix: {errors:#?}");
    }
    assert!(fixed >= 35, "only {fixed} fixes");
}

/// The `help:` for a grammar with one cause.
fn help(body: &str) -> String {
    let [error] = &conflict_errors(body).unwrap()[..] else { panic!("not one cause") };
    error.split_once("\nhelp: ").unwrap().1.to_owned()
}

#[test]
fn beside_a_guard_try_is_not_offered_and_a_lost_input_is_named() {
    let lookahead = r#"struct Parser;
        pub s { a "x" "y", b "x" "z", "g" if true }
        a { "a", a "a" }
        b { "a", b "a" }"#;
    assert!(help(lookahead).ends_with("since a grammar with a guard cannot have it"));
    let generics = r#"struct Parser;
        left "<" ">";
        pub e { e "<" e, e ">" e, atom }
        atom { "n", "n" "<" "n" ">" "(" e ")", "(" e ")", "g" if true }"#;
    let help = help(generics);
    assert!(help.contains("#[shift(\"<\")]") && !help.contains("#[try]"), "{help}");
    assert!(help.contains("syntax error:\n  \"n\" \"<\" \"g\"\n"), "{help}");
}

#[test]
fn a_guard_is_suggested_only_where_the_grammar_can_have_one() {
    let body = r#"struct Parser; pub s { a, b } a { "n" } b { "n" }"#;
    assert!(help(body).contains("a guard"));
    assert!(!help(&format!(r#"{body} pub t {{ #[try] "t" }}"#)).contains("a guard"));
}

fn random_symbol(rng: &mut Rng, depth: usize) -> String {
    let kind = rng.below(if depth == 0 { 20 } else { 1 });
    let mut inner = || random_symbol(rng, depth + 1);
    match kind {
        1 | 2 => format!("{}?", inner()),
        3 => format!("{}*", inner()),
        4 => format!("{}+", inner()),
        5 => format!("({} {})?", inner(), inner()),
        6 => format!("({} | {})", inner(), inner()),
        7 => format!("sep_end<{}, \",\">", inner()),
        8 => format!("pair<{}>", inner()),
        9 => "{ () }".to_owned(),
        _ => {
            rng.pick(&["a", "a", "b", "c", "\"+\"", "\"*\"", "\"-\"", "\"x\"", "\"y\""]).to_owned()
        }
    }
}

fn random_body(rng: &mut Rng) -> String {
    let mut body = "struct Parser;\n".to_owned();
    body += rng.pick(&["", "", "left \"+\";\n", "left \"-\";\nright \"*\";\n"]);
    for name in ["pub a", "b", "c"] {
        body += &format!("{name} {{\n");
        for _ in 0..=rng.below(2) {
            let symbols: Vec<String> = (0..=rng.below(3)).map(|_| random_symbol(rng, 0)).collect();
            body += &format!("{},\n", symbols.join(" "));
        }
        body += &format!("{},\n}}\n", rng.pick(&["\"n\"", "\"n\"", "\"m\"", "\"k\""]));
    }
    body + "pair<X> { X X }"
}

#[test]
fn pasted_fixes_remove_conflicts_from_random_grammars_with_shorthands() {
    let (mut messages, mut fixed) = (0, 0);
    for seed in cases(40) {
        let body = random_body(&mut Rng::new(seed));
        let errors = conflict_errors(&body).unwrap_or_default();
        for error in &errors {
            assert!(
                !error.contains("sep1<") && !error.contains("a'"),
                "a helper rule:\n{body}\n{error}"
            );
            messages += 1;
            let Some(edited) = pasted(&body, error) else { continue };
            assert!(errors.len() > 1 || counts(&edited) == 0, "{body}\n{error}");
            // Inlining and writing out multiply the conflicts of other causes.
            let left = conflict_errors(&edited).expect(&edited);
            assert!(!left.contains(error), "{body}\n{error}");
            fixed += 1;
        }
    }
    println!("{messages} messages, {fixed} fixes");
    assert!(fixed >= 10 && fixed * 10 >= messages * 9);
}

#[test]
fn repetitions_that_inlined_rules_tie_in_a_circle_are_spelled_out_once() {
    let body = r#"struct Parser;
        pub start { a+ e }
        #[inline] a { "(" b+, "a" "a" "a" }
        #[inline] b { "[" a+ "]", "b" "b" "b" "b" }
        e { e "+" e, "n" }"#;
    assert!(conflict_errors(body).unwrap().iter().any(|error| error.contains("conflict on \"+\"")));
}

#[test]
fn causes_past_the_twentieth_are_counted() {
    let names: Vec<String> = (0..25).map(|i| format!("e{i}")).collect();
    let mut body = format!("struct Parser; pub start {{ {} }}", names.join(", "));
    body.extend(names.iter().map(|e| format!("\n{e} {{ {e} \"+{e}\" {e}, \"{e}\" }}")));
    let errors = conflict_errors(&body).unwrap();
    assert_eq!(errors.len(), 21);
    assert!(errors[20].starts_with("5 more causes of conflicts, at lines 22, 23, 24, 25 and 26\n"));
}
