//! Both features under `type Token`, and in its parser object.

use crate::sorted;
use grammar::{ErrorKind, grammar};

enum Tok {
    Word(String),
    Mark(char),
}

fn lex(text: &str) -> impl Iterator<Item = Tok> {
    text.chars().map(|c| if c.is_alphabetic() { Tok::Word(c.into()) } else { Tok::Mark(c) })
}

grammar! {
    struct Tuples;
    type Token = Tok;
    token "," = Tok::Mark(',');
    token "=" = Tok::Mark('=');
    token ";" = Tok::Mark(';');
    #[missing("?".into())] token WORD: String = Tok::Word(word) => word;

    pub(self) block: String { all:(statement ";")* => all.join(" ") }
    statement: String {
        values,
        targets:sep1<target, ","> "=" values:values => format!("{}={values}", targets.concat()),
    }
    values: String { all:sep1<value, ","> => all.concat() }
    value: String { WORD }
    #[try] target: String { word:WORD => word.to_uppercase() }
}

#[test]
fn tokens_wait_for_the_reading_that_wins() {
    assert_eq!(Tuples.parse_block(lex("a,b,c;d,e=f,g;")).unwrap(), "abc DE=fg");
    let error = Tuples.parse_block(lex("a,b c")).unwrap_err();
    assert_eq!((error.span(), sorted(error.expected())), (3..4, ", ; =".into()));
}

#[test]
fn repair_keeps_the_waiting_tokens_in_order() {
    let recovered = Tuples.recover_block(lex("a,b$,c=d;e,f,g"));
    assert_eq!(recovered.errors.len(), 2);
    assert_eq!(recovered.value.unwrap(), "ABC=d efg");
}

#[test]
fn a_wrong_token_leaves_the_readings_as_they_were() {
    let mut parser = Tuples.block_parser();
    lex("a,b").for_each(|token| parser.feed(token).unwrap());
    assert!(parser.feed(Tok::Word("x".into())).is_err());
    assert_eq!((parser.is_complete(), sorted(parser.expected())), (false, ", ; =".into()));
    lex(",c").for_each(|token| parser.feed(token).unwrap());
    assert_eq!(parser.finish_recovering(lex("=d;")).into_result().unwrap(), "ABC=d");
}

grammar! {
    struct Capitals;
    type Token = Tok;
    token "." = Tok::Mark('.');
    token WORD: String = Tok::Word(word) => word;

    pub(self) names: Vec<String> { (name ".")* }
    name: String { word:WORD if word.starts_with(char::is_uppercase) => word }
}

#[test]
fn a_refusal_ends_a_token_parser() {
    assert_eq!(Capitals.parse_names(lex("A.B.")).unwrap(), ["A", "B"]);
    let mut parser = Capitals.names_parser();
    lex("A.b").for_each(|token| parser.feed(token).unwrap());
    let error = parser.feed(Tok::Mark('.')).unwrap_err();
    assert!(matches!(error.kind(), ErrorKind::Refused { .. }));
    assert_eq!((error.span(), error.to_string()), (2..3, "this is not a `name`".into()));
    assert!(parser.finish().is_err());
}
