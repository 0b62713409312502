//! Mid-rule blocks.

use crate::support::Failed;
use grammar::grammar;

#[derive(Default)]
struct Log(Vec<String>);

impl Log {
    fn note(&mut self, what: impl std::fmt::Debug) {
        self.0.push(format!("{what:?}").replace('"', ""));
    }

    fn take(&mut self) -> String {
        std::mem::take(&mut self.0).join(" ")
    }
}

grammar! {
    impl Log;
    skip " ";
    token N: u8 = r"[0-9]" => |text| text.parse()?;
    token ID = r"[a-z]";

    pub scope { "{" { self.note("open") } (name | scope)* { self.note("close") } "}" }
    name { id:ID => self.note(id) }
    pub sees: u8 { a:N b:N op:"+" id:ID { self.note((*a, *b, *op, *id)) } c:N { self.note(a + c) } => a + b + c }
    pub closure: u8 { a:N { self.note(a) } N => |a, b| a + b }
    pub passes: (u8, u8) { a:N { self.note(format!("{a}")) } N }
    pub optional: Option<u8> { n:N? neg:"-"? { self.note((n, neg)) } "+"? ID => n }
    pub lists { all:N* pair:(ID "=" N) { self.note((all, pair)) } ";" }
    pub grouped { a:N ("," b:N { self.note((a, b)) } ID)? ";" }
    pub repeated: usize { (_:N { self.note("item") } | _:(id:ID { self.note(id) }))* }
    pub first { { self.note("start") } N, }
    pub failing { N ID { Err("stop")? } N }
    pub shadowed { a:N ";" (a:ID { self.note(a) }) { self.note(a) } ";" }
    pub located { n:spanned<N> { self.note(&n.1) } ";" }
    pub only_block: u8 { a:N { self.note(a) } b:N => b }
    pub changed: Vec<u8> { mut all:N+ { self.note(all.len()) } ";" => { all.reverse(); all } }
    scoped<X>: X { { self.note("in") } x:X { self.note(x) } }
    pub templated { scoped<N> scoped<ID>, scoped<ID> }
}

#[test]
fn blocks_run_when_the_parser_gets_there() {
    let mut log = Log::default();
    log.parse_scope("{ a { b } c }").unwrap();
    assert_eq!(log.take(), "open a open b close c close");
    log.parse_first("1").unwrap();
    log.parse_templated("1 a").unwrap();
    assert_eq!(log.take(), "start in 1 in a");
    assert_eq!(log.parse_repeated("a 1 b").unwrap(), 3);
    assert_eq!(log.take(), "a item b");
}

#[test]
fn blocks_see_the_labels_to_their_left_by_reference() {
    let mut log = Log::default();
    assert_eq!(log.parse_sees("1 2 + x 4").unwrap(), 7);
    assert_eq!(log.take(), "(1, 2, +, x) 5");
    assert_eq!(log.parse_closure("1 2").unwrap(), 3);
    assert_eq!(log.parse_passes("3 4").unwrap(), (3, 4));
    assert_eq!(log.parse_only_block("5 6").unwrap(), 6);
    assert_eq!(log.parse_changed("1 2;").unwrap(), [2, 1]);
    assert_eq!(log.take(), "1 3 5 2");
    log.parse_shadowed("1; a;").unwrap();
    log.parse_located("  1;").unwrap();
    assert_eq!(log.take(), "a 1 2..3");
}

#[test]
fn blocks_next_to_shorthands() {
    let mut log = Log::default();
    assert_eq!(log.parse_optional("1 + a").unwrap(), Some(1));
    assert_eq!(log.parse_optional("- a").unwrap(), None);
    assert_eq!(log.take(), "(Some(1), false) (None, true)");
    log.parse_lists("a = 3;").unwrap();
    log.parse_lists("1 2 a = 3;").unwrap();
    assert_eq!(log.take(), "([], (a, 3)) ([1, 2], (a, 3))");
    log.parse_grouped("1;").unwrap();
    log.parse_grouped("1, 2 a;").unwrap();
    assert_eq!(log.take(), "(1, 2)");
}

#[test]
fn a_failing_block_ends_the_parse() {
    assert_eq!(Log::default().parse_failing(" 1 a 2").placed(), "Action 1..4");
}

#[test]
fn a_block_in_a_repetition_sees_the_labels_before_it() {
    grammar! {
        impl Log;
        token ID = r"[a-z]";
        token N: u8 = r"[0-9]" => |text| text.parse()?;
        pub declaration { ty:ID ":" sep1<(name:ID { self.note((ty, name)) }), ","> }
        #[inline] logged { "!" => self.note("inlined") }
        pub nested: u8 {
            a:N "-"? b:("," N)? logged N ("(" c:N (N { self.note((a, b, c)) })* ")")* => a,
        }
    }
    let mut log = Log::default();
    log.parse_declaration("t:a,b").unwrap();
    assert_eq!(log.take(), "(t, a) (t, b)");
    assert_eq!(log.parse_nested("1,2!9(399)(4)(59)").unwrap(), 1);
    assert_eq!(log.take(), "inlined (1, Some(2), 3) (1, Some(2), 3) (1, Some(2), 5)");
    assert_eq!(log.parse_nested("6-!9(79)").unwrap(), 6);
    assert_eq!(log.take(), "inlined (6, None, 7)");
}

#[test]
fn copies_of_a_block_after_the_same_symbols_are_one_rule() {
    grammar! {
        impl Log;
        #[inline] item { { self.note("start") } "x" => self.note("end") }
        pub two_or_three { item item? item }
    }
    let mut log = Log::default();
    log.parse_two_or_three("xx").unwrap();
    assert_eq!(log.take(), "start end start end");
    assert!(log.parse_two_or_three("xxx").is_ok());
}
