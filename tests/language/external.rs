//! `type Token`: tokens from another lexer.

use crate::support::Failed;
use grammar::{ErrorKind, grammar};
use std::ops::Range;

/// Has no trait at all.
enum Tok<'a> {
    Plus,
    Minus,
    Num(f64),
    Word(&'a str),
    Owned(String),
    Pair { left: u8, right: Box<u8> },
    Broken(&'static str),
    Stray,
}

grammar! {
    struct Sums;
    type Token = Tok<'input>;
    token "+" = Tok::Plus;
    token MINUS = Tok::Minus;
    token NUM: f64 = Tok::Num(n) => n;
    token "let" = Tok::Word("let" | "var");
    token UPPER: &'input str = Tok::Word(word) if word.starts_with(char::is_uppercase) => word;
    token WORD: (&str, Range<usize>) = Tok::Word(word) => |span| (word, span);
    token LONG: String = Tok::Owned(text) if text.len() > 3 => text;
    token OWNED: String = Tok::Owned(mut text) => { text.push('!'); text };
    token PAIR: u8 = Tok::Pair { left, right } => left + *right;
    token BROKEN: f64 = Tok::Broken(why) => Err(why)?;
    left "+" MINUS;

    pub sum: f64 { sum "+" sum => |a, b| a + b, sum MINUS sum => |a, b| a - b, NUM, BROKEN }
    pub binding: (&str, &'input str, (&'input str, Range<usize>)) { keyword:"let" UPPER WORD }
    pub owned: (String, String, u8) { OWNED LONG PAIR }
    pub spans: (Range<usize>, Range<usize>, Range<usize>) { spanned<"+"> spanned<()> _:NUM @span }
}

#[test]
fn bare_tokens_have_spans_that_count_tokens() {
    assert_eq!(Sums.parse_sum([Tok::Num(5.0), Tok::Minus, Tok::Num(2.0)]).unwrap(), 3.0);
    assert_eq!(Sums.parse_spans(vec![Tok::Plus, Tok::Num(0.0)]).unwrap(), (0..1, 1..1, 0..2));
    let twice = [Tok::Num(1.0), Tok::Num(2.0)];
    assert_eq!(Sums.parse_sum(twice).described(), "UnexpectedToken 1..2 [+, MINUS, end of input]");
    assert_eq!(Sums.parse_sum([Tok::Num(1.0), Tok::Plus]).placed(), "UnexpectedEnd 2..2");
    assert_eq!(Sums.parse_sum(Vec::<Tok>::new()).placed(), "UnexpectedEnd 0..0");
}

#[test]
fn tokens_may_come_with_spans_and_errors() {
    let spanned = [(Tok::Plus, 2..3), (Tok::Num(0.0), 7..9)];
    assert_eq!(Sums.parse_spans(spanned).unwrap(), (2..3, 3..3, 2..9));
    assert_eq!(
        Sums.parse_sum([(Tok::Num(1.0), 0..1), (Tok::Plus, 4..5)]).placed(),
        "UnexpectedEnd 5..5"
    );

    struct LexerError;
    let lexed = [(Ok(Tok::Num(1.0)), 0..1), (Err(LexerError), 2..4)];
    assert_eq!(Sums.parse_sum(lexed).placed(), "InvalidToken 2..4");
    assert_eq!(Sums.parse_sum([Tok::Num(1.0), Tok::Stray]).placed(), "InvalidToken 1..2");
}

#[test]
fn a_failing_token_keeps_the_lexers_error() {
    let error = Sums.parse_sum([(Tok::Broken("bad digit"), 3..5)]).unwrap_err();
    assert_eq!(error.span(), 3..5);
    assert!(matches!(error.kind(), ErrorKind::Action(why) if why.to_string() == "bad digit"));
}

#[test]
fn patterns_are_tried_in_order_and_may_borrow_or_move() {
    let text = String::from("var Big small");
    let binding = Sums.parse_binding(text.split(' ').map(Tok::Word)).unwrap();
    assert_eq!(binding, ("let", "Big", ("small", 2..3)));
    let pair = Tok::Pair { left: 1, right: Box::new(2) };
    let owned = [Tok::Owned("a".into()), Tok::Owned("long".into()), pair];
    assert_eq!(Sums.parse_owned(owned).unwrap(), ("a!".into(), "long".into(), 3));
}

#[test]
fn no_token_is_read_past_the_error() {
    let mut read = 0;
    let endless = std::iter::repeat_with(|| Tok::Num(1.0)).inspect(|_| read += 1);
    assert_eq!(Sums.parse_sum(endless).placed(), "UnexpectedToken 1..2");
    assert_eq!(read, 2);
}

#[test]
fn the_token_type_may_be_a_primitive_a_reference_or_a_tuple() {
    grammar! {
        struct Chars;
        type Token = char;
        token "," = ',' | ';';
        token DIGIT: u32 = digit @ '0'..='9' => digit.to_digit(10).ok_or("no digit")?;
        token OTHER: char = other => other;
        pub digits: (Vec<u32>, char) { sep<DIGIT, ","> OTHER }
    }
    assert_eq!(Chars.parse_digits("1,2;3x".chars()).unwrap(), (vec![1, 2, 3], 'x'));

    grammar! {
        struct Arguments;
        type Token = &str;
        token "-v" = "-v" | "--verbose";
        token "-o" = "-o";
        token FILE: &str = file => file;
        pub line: (usize, &str) { "-v"* "-o" FILE }
    }
    assert_eq!(Arguments.parse_line("-v --verbose -o out".split(' ')).unwrap(), (2, "out"));

    grammar! {
        struct Borrowed;
        type Token = &'input Tok<'input>;
        token "+" = Tok::Plus;
        token OWNED: &str = Tok::Owned(text) => text;
        token NUM: f64 = &Tok::Num(n) => n;
        pub s: (&str, f64) { OWNED "+" NUM }
    }
    let tokens = [Tok::Owned("a".into()), Tok::Plus, Tok::Num(1.0)];
    assert_eq!(Borrowed.parse_s(&tokens).unwrap(), ("a", 1.0));

    grammar! {
        struct Kinds;
        type Token = (u8, &str);
        token NAME: &str = (0, text) => text;
        token "," = (1, _);
        pub names: Vec<&str> { sep1<NAME, ","> }
    }
    assert_eq!(Kinds.parse_names([(0, "a"), (1, ","), (0, "b")]).unwrap(), ["a", "b"]);
}

#[test]
fn the_token_type_may_be_generic_and_actions_use_self() {
    enum Item<T> {
        Value(T),
        Comma,
    }
    struct Gather<T>(Vec<T>);
    grammar! {
        impl<T> Gather<T>;
        type Token = Item<T>;
        token VALUE: () = Item::Value(value) => self.0.push(value);
        token "," = Item::Comma;
        pub count: usize { sep<VALUE, ","> }
    }
    let mut gather = Gather(Vec::new());
    assert_eq!(gather.parse_count([Item::Value('a'), Item::Comma, Item::Value('b')]).unwrap(), 2);
    assert_eq!(gather.0, ['a', 'b']);
}

#[test]
fn labelled_literals_give_their_text_as_declared() {
    grammar! {
        struct Signs;
        type Token = Tok<'_>;
        token "+" = Tok::Plus;
        token "-" = Tok::Minus;
        token WORD: &str = Tok::Word(word) => word;
        pub sign: &'static str { sign:("+" | "-") }
        pub mixed: Vec<&str> { (WORD | plus:"+")* }
    }
    assert_eq!(Signs.parse_sign([Tok::Minus]).unwrap(), "-");
    let word = String::from("a");
    assert_eq!(Signs.parse_mixed([Tok::Word(&word), Tok::Plus]).unwrap(), ["a", "+"]);
}

#[test]
fn empty_tokens_from_an_indenting_lexer_count_in_spans() {
    let dedent_last = [(Tok::Plus, 2..3), (Tok::Num(0.0), 8..8)];
    assert_eq!(Sums.parse_spans(dedent_last).unwrap(), (2..3, 3..3, 2..8));
    let indent_first = [(Tok::Plus, 4..4), (Tok::Num(0.0), 6..8)];
    assert_eq!(Sums.parse_spans(indent_first).unwrap(), (4..4, 4..4, 4..8));
}

#[test]
fn attributes_blocks_and_templates_work_on_external_tokens() {
    struct Seen(Vec<f64>);
    grammar! {
        impl Seen;
        type Token = Tok<'input>;
        token "+" = Tok::Plus;
        #[name = "a number"] #[missing(0.5)] token NUM: f64 = Tok::Num(n) => n;
        token WORD = Tok::Word(_) | Tok::Owned(..);
        twice<X>: (X, X) { X X }
        pub s: (f64, f64) { WORD op:"+" (n:NUM { self.0.push(n + op.len() as f64) } "+")* WORD twice<NUM> => |_, _, pair| pair }
    }
    let tokens = || {
        [
            Tok::Word(""),
            Tok::Plus,
            Tok::Num(1.0),
            Tok::Plus,
            Tok::Owned(String::new()),
            Tok::Num(3.0),
        ]
    };
    let mut seen = Seen(Vec::new());
    assert_eq!(seen.parse_s(tokens()).described(), "UnexpectedEnd 6..6 [a number]");
    assert_eq!(seen.recover_s(tokens()).value, Some((3.0, 0.5)));
    assert_eq!(seen.0, [2.0, 2.0]);
}
