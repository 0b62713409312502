//! `type Input = [u8];`.

use crate::ways_in::{WaysIn, check};
use grammar::{At, grammar};

grammar! {
    struct Frames;
    type Input = [u8];

    skip b"\0";
    token WORD = r"\w+";
    token GREEK = r"(?u)\p{Greek}+";
    token HIGH = br"[\xF0-\xFE]+";
    #[scan(counted)] token COUNTED = br"(?s)\x01.";
    token ECHO = b"+" if |at| at.previous() == at.text();

    pub(self) all: String { items:item* => items.join(" ") }
    item: String {
        word:WORD => format!("word({})", word.escape_ascii()),
        word:GREEK => format!("greek({})", word.len()),
        b"\x02" body:HIGH b"\xFF" => format!("high({})", body.escape_ascii()),
        frame:COUNTED => format!("counted({})", frame[2..].escape_ascii()),
        ECHO => "echo".into(),
        sign:("+" | b"-") => sign.escape_ascii().to_string(),
    }
}

fn counted(rest: &[u8]) -> Option<usize> {
    Some(2 + usize::from(rest[1]))
}

const FRAMES: WaysIn<[u8]> = ways_in!(Frames);

#[test]
fn tokens_are_bytes_and_unicode_is_off_until_asked_for() {
    check::<[u8]>(
        |bytes| FRAMES.read(bytes),
        &[
            (b"a_1\0\xCE\xBB\xCE\xBB", "word(a_1) greek(4)"),
            (b"\x02\xF0\xFE\xFF", r"high(\xf0\xfe)"),
            (b"\x01\x03\xFF\0\x80a\x01\x00", r"counted(\xff\x00\x80) word(a) counted()"),
            (b"+\0+-", "+ echo -"),
            (b"\x02\xF0\x80", r"2..3 expected `\xff`, found invalid token `\x80`"),
        ],
    );
    for (bytes, start) in [("aé".as_bytes(), "1..2 "), ("\u{FEFF}a".as_bytes(), "0..1 ")] {
        assert!(FRAMES.read(bytes).starts_with(start));
    }
}

#[test]
fn bytes_can_be_repaired_and_fed() {
    assert_eq!(FRAMES.repaired(b"\x02\xF0a"), r"high(\xf0) word(a) | 2..3 inserted `\xff`");
    assert_eq!(FRAMES.status(b"\x01\x03ab"), "incomplete");
    assert_eq!(FRAMES.status(b"\xCE"), "incomplete");
    assert_eq!(FRAMES.expected(b"\x02"), ["HIGH"]);
}

#[test]
fn layout_and_rest_work_on_bytes() {
    fn is_near(at: At<[u8]>) -> bool {
        at.gap().is_empty()
    }
    grammar! {
        struct Message;
        type Input = [u8];
        skip r"\s+";
        token NAME = br"[a-z\x80-\xFF]+";
        token NEAR = ":" if is_near;
        layout NEWLINE;
        pub(self) all: String {
            names:(NAME NEAR NEWLINE)* rest:@rest => format!("{} {}", names.len(), rest.escape_ascii()),
        }
    }
    assert_eq!(ways_in!(Message).read(&b"a:\r\n\xE9:\n\0\xFF"[..]), r"2 \x00\xff");
}

#[test]
fn the_ways_in_agree() {
    let fragments: [&[u8]; 10] =
        [b"a", b"\0", b"\x01", b"\x02", b"\xCE", b"\xBB", b"\xF0", b"\xFF", b"+", b"-"];
    FRAMES.check_random_texts(&fragments, false);
}
