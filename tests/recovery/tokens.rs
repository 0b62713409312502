//! Recovery and the parser object under `type Token`.

use crate::{assumed, sorted};
use grammar::{ErrorKind, TokenParser, grammar};
use std::{cell::RefCell, ops::Range};

enum Tok<'a> {
    Word(&'a str),
    Equals,
    Semi,
    Unknown,
    Bad(&'static str),
}
use Tok::{Bad, Equals, Semi, Unknown, Word};

grammar! {
    struct Pairs;
    type Token = Tok<'input>;
    type Error = &'static str;
    token "=" = Equals;
    token ";" = Semi;
    #[missing("?")] token WORD: &'input str = Word(word) => word;
    #[allow(unused_token)] token BAD: () = Bad(why) => Err(why)?;

    pub(self) pairs: Vec<(&'input str, &'input str)> { (WORD "=" WORD ";")* }
}

#[test]
fn recovers() {
    let input = [Word("a"), Word("b"), Semi, Unknown, Word("c"), Equals, Semi];
    let recovered = Pairs.recover_pairs(input);
    let errors = ["1..2 inserted `=`", "3..4 deleted an invalid token", "6..7 inserted WORD"];
    assert_eq!(assumed(&recovered), errors);
    assert_eq!(recovered.value.unwrap(), [("a", "b"), ("c", "?")]);
}

#[test]
fn keeps_the_lexers_spans() {
    const FAR: usize = usize::MAX - 10;
    let input: [(Result<Tok, ()>, Range<usize>); 4] =
        [(Ok(Word("a")), 0..1), (Err(()), 2..4), (Ok(Equals), 5..6), (Ok(Word("b")), FAR..FAR + 1)];
    let spans: Vec<_> = Pairs.recover_pairs(input).errors.iter().map(|e| e.span()).collect();
    assert_eq!(spans, [2..4, FAR + 1..FAR + 1]);
}

#[test]
fn a_token_that_reports_ends_it() {
    let recovered = Pairs.recover_pairs([Word("a"), Word("b"), Bad("why"), Semi]);
    assert_eq!(assumed(&recovered), ["1..2 inserted `=`", "2..3 why"]);
    assert_eq!(recovered.value, None);
}

#[test]
fn reads_a_bounded_way_ahead() {
    let endless = std::iter::repeat_with(|| [Word("a"), Word("b"), Semi]).flatten();
    assert_eq!(Pairs.recover_pairs(endless).errors.len(), 100);
}

#[test]
fn a_wrong_token_is_refused_and_the_parse_goes_on() {
    struct Holder(
        TokenParser<'static, Tok<'static>, Vec<(&'static str, &'static str)>, &'static str>,
    );
    let Holder(mut parser) = Holder(Pairs.pairs_parser());
    assert!(parser.is_complete());
    parser.feed(Word("a")).unwrap();
    let error = parser.feed(Semi).unwrap_err();
    assert_eq!((error.span(), error.to_string()), (1..2, "expected `=`, found `;`".into()));
    assert_eq!((parser.is_complete(), sorted(parser.expected())), (false, vec!["="]));
    for token in [Equals, Word("b"), Semi] {
        parser.feed(token).unwrap();
    }
    assert_eq!(parser.finish().unwrap(), [("a", "b")]);
}

#[test]
fn finishes_with_or_without_recovery() {
    let word = String::from("a");
    let started = || {
        let mut parser = Pairs.pairs_parser();
        parser.feed(Word(&word)).unwrap();
        parser
    };
    let error = started().finish().unwrap_err();
    assert!(matches!(error.kind(), ErrorKind::UnexpectedEnd { .. }));
    assert_eq!(error.span(), 1..1);
    let recovered = started().finish_recovering([Word("b"), Semi]);
    assert_eq!(assumed(&recovered), ["1..2 inserted `=`"]);
    assert_eq!(recovered.value.unwrap(), [("a", "b")]);
    assert_eq!(started().max_errors(1).finish_recovering([Word("b"), Semi]).value, None);
}

#[test]
fn nothing_follows_a_failed_action_or_a_full_stack() {
    let mut failed = Pairs.pairs_parser();
    assert_eq!(failed.feed(Bad("why")).unwrap_err().into_kind(), ErrorKind::Action("why"));
    let mut full = Pairs.pairs_parser().max_depth(0);
    assert!(matches!(full.feed(Word("a")).unwrap_err().kind(), ErrorKind::TooDeep { .. }));
    for mut parser in [failed, full] {
        assert_eq!((parser.is_complete(), parser.expected().len()), (false, 0));
        assert!(parser.feed(Word("a")).is_err());
        assert_eq!(
            parser.finish().unwrap_err().to_string(),
            "an earlier error has ended this parse"
        );
    }
}

#[test]
fn actions_run_as_tokens_are_fed() {
    struct Runner<'a, T>(&'a RefCell<Vec<String>>, T);
    grammar! {
        impl<'a, T: ToString> Runner<'a, T>;
        type Token = Tok<'input>;
        token ";" = Semi;
        token WORD: &'input str = Word(word) => word;
        pub(self) script { script command, () }
        command { word:WORD ";" => self.0.borrow_mut().push(self.1.to_string() + word) }
    }
    let log = RefCell::new(Vec::new());
    let mut runner = Runner(&log, "run ");
    let mut parser = runner.script_parser().trace(|step| log.borrow_mut().push(step.to_string()));
    parser.feed(Word("a")).unwrap();
    parser.feed(Semi).unwrap();
    assert_eq!(
        *log.borrow(),
        [
            "reduce script → () at 0..0",
            "shift WORD at 0..1",
            "shift ; at 1..2",
            "reduce command → WORD ; at 0..2",
            "run a",
            "reduce script → script command at 0..2",
        ]
    );
}
