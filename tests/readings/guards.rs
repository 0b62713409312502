//! `if` on alternatives.

use crate::sorted;
use grammar::{ErrorKind, Status, grammar};
use std::cell::RefCell;

#[derive(Default)]
struct C<'input> {
    types: Vec<&'input str>,
    asked: RefCell<Vec<String>>,
}

impl C<'_> {
    fn ask(&self, question: &str, answer: bool) -> bool {
        self.asked.borrow_mut().push(question.to_owned());
        answer
    }
}

/// A value that is neither `Copy` nor `Clone`.
struct Number(u32);

grammar! {
    impl<'input> C<'input>;
    skip " ";
    token NAME = r"[a-z]+";
    token NUM: Number = r"[0-9]+" => |text| Number(text.parse()?);
    left "-";

    pub(self) block: Vec<String> { (statement ";")* }
    statement: String {
        "typedef" name:NAME => { self.types.push(name); format!("type {name}") },
        of:type_name "*" NAME => format!("pointer to {of}"),
        left:variable "*" NAME => format!("{left} times"),
        "new" of:type_name => format!("new {of}"),
    }
    type_name: &str { name:NAME if self.ask(name, self.types.contains(&name)) => name }
    variable: &str { NAME }

    pub(self) size: &'static str { small "." => "small", even "." => "even", odd "!" => "odd" }
    small { n:NUM if self.ask("small", n.0 < 10) }
    even { n:NUM if self.ask("even", n.0.is_multiple_of(2)) }
    odd { n:NUM if self.ask("odd", n.0 % 2 == 1) }

    pub(self) row: (usize, Option<u32>) {
        "[" all:NUM* "]" last:NUM? if last.as_ref().is_none_or(|last| last.0 as usize == all.len())
            => (all.len(), last.map(|last| last.0)),
    }

    pub(self) difference: u32 { n:NUM => n.0, a:difference "-" b:difference if a >= b => a - b }

    pub(self) groups: Vec<usize> { group* }
    group: usize { "x" => 1, "(" inner:groups ")" => inner.len(), "<" all:pair => all }
    pair: usize { "y" if self.types.is_empty() => 1, "y" "x" => 2 }
}

#[test]
fn a_guard_sees_what_earlier_actions_did() {
    let kinds = C::default().parse_block("a * b; typedef a; a * b; c * d;").unwrap();
    assert_eq!(kinds, ["a times", "type a", "pointer to a", "c times"]);
}

#[test]
fn guards_are_asked_in_order_and_only_if_the_next_token_can_follow() {
    let ask = |input| {
        let mut c = C::default();
        (c.parse_size(input).ok(), c.asked.take().join(" "))
    };
    assert_eq!(ask("2."), (Some("small"), "small".into()));
    assert_eq!(ask("12."), (Some("even"), "small even".into()));
    assert_eq!(ask("13."), (None, "small even".into()));
    assert_eq!(ask("3!"), (Some("odd"), "odd".into()));
    assert_eq!(ask("3;"), (None, String::new()));
    // `*` follows a type elsewhere, so the merged state has it.
    let mut c = C::default();
    assert_eq!(sorted(c.parse_block("new a *").unwrap_err().expected()), ";");
    assert!(c.asked.take().is_empty());
}

#[test]
fn a_guard_borrows_the_values_and_leaves_them_to_the_action() {
    assert_eq!(C::default().parse_row("[7 8] 2").unwrap(), (2, Some(2)));
    assert_eq!(C::default().parse_row("[]").unwrap(), (0, None));
    assert_eq!(C::default().parse_row("[7 8] 3").unwrap_err().span(), 0..7);
}

#[test]
fn precedence_decides_first() {
    assert_eq!(C::default().parse_difference("9 - 3 - 2").unwrap(), 4);
    // To shift would give 1 - (3 - 2), but precedence has thrown that move away.
    assert_eq!(C::default().parse_difference("1 - 3 - 2").unwrap_err().span(), 0..5);
}

#[test]
fn a_guard_that_says_no_leaves_the_other_move() {
    assert_eq!(C::default().parse_groups("< y x").unwrap(), [1, 1]);
    assert_eq!(C { types: vec!["a"], ..C::default() }.parse_groups("< y x").unwrap(), [2]);
}

#[test]
fn with_no_move_left_the_text_is_refused() {
    let error = C::default().parse_block("new int;").unwrap_err();
    assert!(matches!(error.kind(), ErrorKind::Refused { .. }));
    assert_eq!(error.to_string(), "`int` is not a `type_name`");
    assert_eq!((error.span(), error.expected().len()), (4..7, 0));
}

#[test]
fn recovery_takes_a_refusal_for_a_failed_action() {
    let mut c = C::default();
    let recovered = c.recover_block("new a; new b; c * d e * f;");
    let spans: Vec<_> = recovered.errors.iter().map(|error| error.span()).collect();
    assert_eq!((recovered.value, spans), (None, vec![4..5, 20..21]));
    assert_eq!(c.asked.take(), ["a"]);
}

#[test]
fn repair_asks_no_guard_until_it_has_chosen() {
    let mut c = C::default();
    let recovered = c.recover_block("typedef a; a b; c * d;");
    assert_eq!(recovered.value.unwrap(), ["type a", "pointer to a", "c times"]);
    assert_eq!(c.asked.take(), ["a", "c"]);
}

#[test]
fn status_takes_a_guard_to_go_either_way() {
    let mut c = C::default();
    let mut parser = c.block_parser();
    parser.feed("new int; a * b;");
    assert_eq!(parser.status(), Status::Complete);
    assert!(c.asked.take().is_empty());
    assert!(matches!(c.finish_block(&parser).unwrap_err().kind(), ErrorKind::Refused { .. }));
}
