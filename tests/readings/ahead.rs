//! `#[try]` on alternatives and rules.

use crate::sorted;
use grammar::{ErrorKind, Status, grammar};

#[derive(Default)]
struct Arrows {
    actions: Vec<String>,
}

impl Arrows {
    fn note(&mut self, action: String) -> String {
        self.actions.push(action.clone());
        action
    }
}

grammar! {
    impl Arrows;
    skip " ";
    #[missing("?")] token NAME = r"[a-z]+";
    token NUM: u8 = r"[0-9]+" => |text| text.parse()?;
    right "=>";
    left "+";

    pub(self) program: String { all:(expr ";")* => all.join("; ") }
    pub(self) expr: String {
        name:NAME => self.note(name.to_owned()),
        n:NUM => n.to_string(),
        a:expr "+" b:expr => self.note(format!("{a}+{b}")),
        "(" all:sep1<expr, ","> ")" => self.note(format!("[{}]", all.join(" "))),
        #[try] "(" names:sep<NAME, ","> ")" "=>" body:expr span:@span => {
            self.note(format!("fn@{span:?} {}: {body}", names.join(" ")))
        },
    }
}

#[test]
fn only_the_actions_of_the_last_reading_run_and_each_once() {
    let actions = |input| {
        let mut parser = Arrows::default();
        parser.parse_expr(input).unwrap();
        parser.actions
    };
    assert_eq!(actions("(a, b)"), ["a", "b", "[a b]"]);
    assert_eq!(actions("(a, b) => c"), ["c", "fn@0..11 a b: c"]);
    assert_eq!(
        actions("((a) => b + c)"),
        ["b", "c", "b+c", "fn@1..13 a: b+c", "[fn@1..13 a: b+c]"]
    );
}

#[test]
fn it_reads_however_far_it_takes() {
    let names = vec!["a"; 12_000].join(",");
    assert!(Arrows::default().parse_expr(&format!("({names})")).unwrap().starts_with('['));
    assert!(Arrows::default().parse_expr(&format!("({names})=>a")).unwrap().starts_with("fn"));
}

#[test]
fn the_error_is_where_the_last_reading_failed() {
    let error = |input| {
        let error = Arrows::default().parse_expr(input).unwrap_err();
        (error.span(), sorted(error.expected()))
    };
    assert_eq!(error("(a, b) c"), (7..8, "+ => end of input".into()));
    assert_eq!(error("(a, 1) => c"), (7..9, "+ end of input".into()));
    assert_eq!(error("(a, b"), (5..5, ") + ,".into()));
    assert_eq!(error("(a, $"), (4..5, "( NAME NUM".into()));
}

#[test]
fn an_action_can_fail_as_the_parser_catches_up() {
    let error = Arrows::default().parse_expr("(a, 300)").unwrap_err();
    assert!(matches!(error.kind(), ErrorKind::Action(_)));
    assert_eq!(error.span(), 4..7);
    let recovered = Arrows::default().recover_program("(a, 300); (a, b) => ;");
    let spans: Vec<_> = recovered.errors.iter().map(|error| error.span()).collect();
    assert_eq!(spans, [4..7, 20..21]);
}

#[test]
fn repair_works_inside_and_after_an_undecided_stretch() {
    let recover = |input| {
        let recovered = Arrows::default().recover_program(input);
        (recovered.errors.len(), recovered.value.unwrap())
    };
    assert_eq!(recover("(a, b,, c) => d;").0, 1);
    assert_eq!(recover("(a, b $, c) => d;"), (1, "fn@0..16 a b c: d".into()));
    assert_eq!(recover("(a, b, ) => d;"), (1, "fn@0..13 a b ?: d".into()));
    assert_eq!(recover("(a, b => d;"), (1, "fn@0..10 a b: d".into()));
    assert_eq!(recover("(a, b; (c) => d + ;"), (2, "[a b]; fn@7..17 c: d+?".into()));
}

#[test]
fn a_text_parser_answers_for_all_readings() {
    let mut arrows = Arrows::default();
    let mut parser = arrows.expr_parser();
    parser.feed("(a, b");
    assert_eq!(parser.status(), Status::Incomplete);
    parser.feed(") ");
    assert_eq!(parser.status(), Status::Complete);
    assert_eq!(sorted(parser.expected()), "+ => end of input");
    parser.feed("=> c");
    assert_eq!(arrows.finish_expr(&parser).unwrap(), "fn@0..11 a b: c");
    assert_eq!(arrows.actions.len(), 2);
}

grammar! {
    #![max_depth(20)]
    struct Ties;
    skip " ";

    pub(self) braces: &'static str { map => "map", block => "block", set => "set" }
    map { "{" "}", "{" "k" "}", "{" "m" "}" }
    #[try] block { "{" "}", "{" "b" "}" }
    #[try] set { "{" "}", "{" "k" "}", "{" "b" "}" }

    pub(self) run: &'static str { flat "." => "flat", deep "!" => "deep" }
    #[try] flat { "x", flat "x" }
    deep { "x", "x" deep }

    pub(self) hidden: usize { #[try] nothing inner:hidden "b" => inner + 1, "a" => 0 }
    #[try] nothing { () }

    pub(self) dense { pairs ";" }
    #[try] pairs { "n", "n" pairs "n", "n" pairs pairs "n" }
}

#[test]
fn marked_moves_win_in_the_order_written() {
    let winners = ["{}", "{k}", "{b}", "{m}"].map(|input| Ties.parse_braces(input).unwrap());
    assert_eq!(winners, ["block", "set", "block", "map"]);
}

#[test]
fn max_depth_counts_only_the_reading_that_wins() {
    assert_eq!(Ties.parse_run(&("x".repeat(100) + ".")).unwrap(), "flat");
    assert_eq!(Ties.parse_run("xxx!").unwrap(), "deep");
    let error = Ties.parse_run(&("x".repeat(100) + "!")).unwrap_err();
    assert!(matches!(error.kind(), ErrorKind::TooDeep { .. }));
}

#[test]
fn left_recursion_may_hide_behind_an_empty_rule() {
    assert_eq!(["a", "ab", "abbb"].map(|input| Ties.parse_hidden(input).unwrap()), [0, 1, 3]);
}

#[test]
fn past_the_budget_it_is_too_ambiguous() {
    Ties.parse_dense("nnnnnn;").unwrap();
    let input = "n".repeat(10_000) + ";";
    let error = Ties.parse_dense(&input).unwrap_err();
    assert!(matches!(error.kind(), ErrorKind::TooAmbiguous { .. }));
    let recovered = Ties.recover_dense(&input);
    assert_eq!((recovered.value, recovered.errors.len()), (None, 1));
    assert_eq!(recovered.errors[0].span(), error.span());
}

grammar! {
    struct Matches;
    skip " ";
    token NAME = r"[a-z]+";
    #[try] token "match";
    #[soft] token "case";

    pub(self) statements: Vec<String> { (statement ";")* }
    statement: String {
        "match" subject:expr ":" => format!("match on {subject}"),
        "match" subject:expr "?" "case" => format!("case of {subject}"),
        target:NAME "=" value:expr => format!("set {target} to {value}"),
        expr,
    }
    expr: String {
        name:NAME => name.to_owned(),
        "(" expr ")",
        callee:expr "(" argument:expr ")" => format!("{callee} of {argument}"),
    }
}

#[test]
fn a_tried_token_is_also_the_next_best_match() {
    let input = "match x:; match = match; match (x); match (match):; match; match (case) ? case;";
    let all = [
        "match on x",
        "set match to match",
        "match of x",
        "match on match",
        "match",
        "case of case",
    ];
    assert_eq!(Matches.parse_statements(input).unwrap(), all);
    assert_eq!(Matches.recover_statements(input).into_result().unwrap(), all);
    let mut parser = Matches.statements_parser();
    for index in 0..input.len() {
        parser.feed(&input[index..=index]);
        assert!(!matches!(parser.status(), Status::Wrong(_)), "{}", parser.text());
    }
    assert_eq!(parser.status(), Status::Complete);
}

#[test]
fn errors_and_repair_see_both_meanings_of_a_tried_token() {
    let error = Matches.parse_statements("match (x) =").unwrap_err();
    assert_eq!(sorted(error.expected()), "( : ; ?");
    let recovered = Matches.recover_statements("match (x:; match (y; match = z;");
    assert_eq!(recovered.value.unwrap(), ["match on x", "match of y", "set match to z"]);
    assert_eq!(recovered.errors.len(), 2);
}
