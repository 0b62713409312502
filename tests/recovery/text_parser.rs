//! Text that is fed piece by piece.

use crate::{Lang, sorted};
use grammar::{ErrorKind, Status, TextParser, grammar};

fn fed(text: &str) -> TextParser {
    let mut parser = Lang.program_parser();
    parser.feed(text);
    parser
}

#[test]
fn a_token_may_straddle_pieces() {
    let source = "let größe = [12 <= 3, \"a b\"]; /* c */ print größe;";
    let mut parser = Lang.program_parser();
    for (at, character) in source.char_indices() {
        parser.feed(&character.to_string());
        assert!(!matches!(parser.status(), Status::Wrong(_)), "{at}");
        assert_eq!(parser.status(), fed(parser.text()).status());
    }
    assert_eq!(Lang.finish_program(&parser).unwrap(), Lang.parse_program(source).unwrap());
}

#[test]
fn tells_incomplete_from_wrong() {
    for text in ["", "print 1;", "print 1; /**/ "] {
        assert_eq!(fed(text).status(), Status::Complete, "{text}");
    }
    // `pri` is a name and `/` an operator, but they may grow into a keyword and a comment.
    for text in ["print", "print (1\n", "print \"a\n", "print 1; /* a", "pri", "/", "let let"] {
        assert_eq!(fed(text).status(), Status::Incomplete, "{text}");
    }
    for (text, at) in
        [("print )", 6), ("pri ", 0), ("prx", 0), ("print 1 2", 8), ("$", 0), ("} \"", 0)]
    {
        let Status::Wrong(error) = fed(text).status() else { panic!("{text}") };
        assert_eq!(error.span().start, at);
        assert_eq!(error.to_string(), Lang.parse_program(text).unwrap_err().to_string());
    }
}

#[test]
fn what_is_wrong_stays_wrong() {
    grammar! {
        struct Decimal;
        token NUM = r"[0-9]+(\.[0-9]+)?";
        pub(self) number { "=" NUM }
    }
    for (start, is_wrong) in [("", true), ("=", false)] {
        let mut parser = Decimal.number_parser();
        for piece in [start.to_owned() + "1", ".".into(), "5".into()] {
            parser.feed(&piece);
            assert_eq!(matches!(parser.status(), Status::Wrong(_)), is_wrong, "{parser:?}");
        }
    }
}

#[test]
fn a_scan_function_may_wait_for_more() {
    grammar! {
        struct Nested;
        #[scan(comment)] skip r"\(";
        pub(self) word { "a" }
    }
    fn comment(rest: &str) -> Option<usize> {
        let mut depth = 0;
        let last = rest.bytes().position(|byte| {
            depth += i32::from(byte == b'(') - i32::from(byte == b')');
            depth == 0
        });
        Some(last? + 1)
    }
    let mut parser = Nested.word_parser();
    for piece in ["a(", "(b)", "c"] {
        parser.feed(piece);
        assert_eq!(parser.status(), Status::Incomplete);
    }
    parser.feed(")");
    assert_eq!(parser.status(), Status::Complete);
}

#[test]
fn tells_what_may_come_next() {
    assert_eq!(sorted(fed("").expected()), ["end of input", "let", "print", "{"]);
    assert_eq!(sorted(fed("{ let x").expected()), ["="]);
    assert_eq!(sorted(fed("{ pri").expected()), ["let", "print", "{", "}"]);
}

#[test]
fn a_long_token_in_small_pieces() {
    let mut parser = fed("print \"");
    (0..200_000).for_each(|_| parser.feed("ab"));
    parser.feed("\";");
    assert_eq!(parser.status(), Status::Complete);
}

#[test]
fn values_borrow_from_the_parser_which_borrows_nothing() {
    grammar! {
        struct Words;
        skip r" +";
        token WORD = r"[a-z]+";
        pub(self) words: Vec<&'input str> { WORD* }
    }
    let mut parser = Words.words_parser();
    parser.feed(&String::from("ab c"));
    let mut parser = std::thread::spawn(move || parser).join().unwrap();
    assert_eq!(Words.finish_words(&parser).unwrap(), ["ab", "c"]);
    parser.feed("d");
    assert_eq!(Words.finish_words(&parser).unwrap(), ["ab", "cd"]);
}

#[test]
fn sets_the_depth_limit() {
    let nested = |depth| format!("print {}1{};", "(".repeat(depth), ")".repeat(depth));
    let parser = fed(&nested(10)).max_depth(5);
    let Status::Wrong(error) = parser.status() else { panic!() };
    assert!(matches!(error.kind(), ErrorKind::TooDeep { .. }));
    assert_eq!(Lang.finish_program(&parser).unwrap_err().span(), error.span());

    let parser = fed(&nested(20_000));
    assert!(Lang.finish_program(&parser).is_err());
    let parser = parser.max_depth(usize::MAX);
    assert_eq!(parser.status(), Status::Complete);
    assert_eq!(Lang.finish_program(&parser).unwrap(), "print 1;");
}

#[test]
fn sets_the_error_limit() {
    let source = "print 1 + 1 ".repeat(150);
    let recovered = Lang.finish_program_recovering(&fed(&source).max_errors(3));
    assert_eq!((recovered.errors.len(), recovered.value), (3, None));
    let recovered = Lang.finish_program_recovering(&fed(&source).max_errors(1000));
    assert_eq!((recovered.errors.len(), recovered.value.is_some()), (150, true));
}

#[test]
fn traces_each_step() {
    let mut steps = Vec::new();
    let mut parser = Lang.expr_parser().trace(|step| steps.push(step.to_string()));
    parser.feed("(1 ] + x");
    assert_eq!(Lang.finish_expr_recovering(&parser).value.as_deref(), Some("(1 + x)"));
    assert_eq!(
        steps,
        [
            "shift ( at 0..1",
            "shift a number at 1..2",
            "reduce expr → a number at 1..2",
            "shift ) at 2..2",
            "discard ] at 3..4",
            "reduce expr → ( expr ) at 0..2",
            "shift + at 5..6",
            "shift a name at 7..8",
            "reduce expr → a name at 7..8",
            "reduce expr → expr + expr at 0..8",
        ]
    );
}
