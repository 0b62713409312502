use std::collections::HashSet;

use crate::{CALC, SCRIPT, assert_has, rules, run, textbook};

fn report(file: &str, format: &str) -> String {
    run(&["report", file, "--format", format]).exits(0).to_owned()
}

#[test]
fn sets_and_predictions_are_the_known_ones() {
    let text = report(&textbook("optional-bd"), "text");
    assert_has(&text, r#"A nullable yes FIRST "b" "d" FOLLOW "a""#);
    assert_has(&text, r#"B nullable yes FIRST "b" FOLLOW "a" "d""#);
    assert_has(&text, r#"B → ε predict "a" "d""#);
    assert_has(&text, "The grammar is LL(1).");
    assert_has(&report(&textbook("brackets"), "text"), r#"conflict between 2, 3 on "(""#);
}

#[test]
fn states_show_lookaheads_moves_and_what_was_merged() {
    let text = report(&textbook("two-c"), "text");
    assert_has(&text, r#"State 0 S' → • S $ + S → • C C $ + C → • "c" C "c" "d""#);
    assert_has(&text, r#"C → "d" • $ "c" "d" reduce C → "d" on $ "c" "d""#);
    assert_has(&text, "collection has 10 states");
    assert_eq!(text.matches("merged from").count(), 3);
    assert_has(&text, r#"$ "c" "d" S C 0 s1 s2 3 4"#);
}

#[test]
fn what_precedence_decided_is_listed() {
    let expected = r#"expr → expr "+" expr
        reduce left-associative on "+" "-"
        shift the token binds tighter on "*" "/""#;
    assert_has(&report(CALC, "text"), expected);
    assert_has(&report(SCRIPT, "text"), r#"error non-associative on "<""#);
    assert_has(&report(SCRIPT, "text"), r#"shift #[shift] asks for it on "else""#);
}

#[test]
fn conflicts_come_first_with_both_trees_even_if_they_are_accepted() {
    let accepted = "grammar! { #![conflicts(shift_reduce = 1, reduce_reduce = 0)] struct G;
        pub s { \"i\" s, \"i\" s \"e\" s, \"a\" } }";
    for file in [textbook("dangling-else"), crate::scratch("accepted.rs", accepted)] {
        let html = report(&file, "html");
        let first = html.split("<article").nth(1).unwrap();
        assert!(first.starts_with(" id=\"conflict-1\""));
        assert_eq!(first.matches("<figure>").count(), 2);
    }
}

#[test]
fn the_page_stands_alone_and_every_link_leads_somewhere() {
    let html = report(SCRIPT, "html");
    let values = |attribute| html.split(attribute).skip(1).map(|it| it.split('"').next().unwrap());
    let ids: HashSet<_> = values(" id=\"").collect();
    assert!(values("href=\"").count() > 500);
    for link in values("href=\"") {
        assert!(link.strip_prefix('#').is_some_and(|id| ids.contains(id)), "{link}");
    }
    assert!(!html.contains("src=") && !html.contains("url("));
    assert_eq!(html.matches("<svg").count(), values(" id=\"rule-").count());
}

#[test]
fn grammar_text_stays_text() {
    let file =
        rules(r#"pub s { s "</script><img x>" s, "&lt;", "\\", "\"]; a -> b", "\x1b[31m" }"#);
    let html = report(&file, "html");
    assert!(!html.contains("<img") && html.matches("</script>").count() == 1);
    assert!(html.contains("&amp;lt;") && !html.contains("\"&lt;\""));
    for format in ["text", "html", "dot"] {
        assert!(!report(&file, format).contains('\x1b'));
    }
    // Outside its strings, the graph has nothing of the grammar's.
    let dot = report(&file, "dot").replace("\\\\", "").replace("\\\"", "");
    let outside: String = dot.split('"').step_by(2).collect();
    assert!(!outside.contains("a -> b") && !outside.contains("img"), "{outside}");
}

#[test]
fn a_long_alternative_is_not_written_whole_in_each_of_its_states() {
    let text = report(&rules(&format!("pub s {{ {} }}", r#""a" "#.repeat(1_000))), "text");
    assert!(text.contains(r#"s → … "a""#) && text.len() < 500_000, "{}", text.len());
}

#[test]
fn the_graph_has_every_state_and_edge() {
    let dot = report(&textbook("two-c"), "dot");
    assert_eq!((dot.matches("\"State ").count(), dot.matches(" -> ").count()), (7, 10));
    assert_eq!(report(&textbook("dangling-else"), "dot").matches("color=red").count(), 1);
}

/// A state with many long items, an item with many long names, and one very long name.
fn graphs_with_long_labels() -> [String; 3] {
    let words = |count: usize| -> String {
        (0..count).map(|n| format!(r#""{}{n}" "#, "&".repeat(50))).collect()
    };
    let items: String = (0..16).map(|n| format!(r#""a" {} "{n}","#, words(6))).collect();
    [items, words(50), format!("{:?}", "é".repeat(9_000))]
        .map(|alternatives| report(&rules(&format!("pub s {{ {alternatives} }}")), "dot"))
}

#[test]
fn no_string_in_the_graph_is_too_long_for_graphviz() {
    for dot in graphs_with_long_labels() {
        let dot = dot.replace("\\\\", "..").replace("\\\"", "..");
        assert!(dot.split('"').all(|string| string.len() < 16_000));
    }
}

#[test]
#[ignore = "needs Graphviz"]
fn graphviz_draws_long_labels() {
    for dot in graphs_with_long_labels() {
        let mut graphviz = std::process::Command::new("dot");
        let drawn = graphviz.args(["-Tsvg", &crate::scratch("graph.dot", &dot)]).output().unwrap();
        assert!(drawn.status.success(), "{}", String::from_utf8_lossy(&drawn.stderr));
        let svg = String::from_utf8(drawn.stdout).unwrap();
        assert_eq!(svg.matches(">State ").count(), dot.matches("\"State ").count());
        assert_eq!(svg.matches('•').count(), dot.matches('•').count());
    }
}
