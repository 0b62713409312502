//! Small grammars whose lexers look at more than a token's own text.

use grammar::grammar;

grammar! {
    pub struct Blocks;
    skip r"\s+";
    layout NEWLINE INDENT DEDENT;
    brackets "(" ")";
    token NAME = r"[a-z]+";
    pub file { statement+ }
    statement { value NEWLINE, "if" value ":" NEWLINE INDENT statement+ DEDENT }
    value { _:NAME, "(" value ")" }
}

grammar! {
    pub struct Anchors;
    skip r"\s+";
    token TITLE = r"^#[a-z]+$";
    token CALL = r"[a-z]+(?=\()";
    token NAME = r"[a-z]+";
    pub file { item+ }
    item { _:TITLE, _:CALL "(" _:NAME ")", _:NAME }
}

grammar! {
    pub struct Empties;
    skip r" +";
    token AUTO = ();
    pub file { line+ }
    line { "a" "=" "b" (";" | AUTO), "c" ("!" | @end) }
}

grammar! {
    pub struct Modes;
    #[switch(value)] skip ":";
    token KEY = r"[a-z]+";
    mode value {
        #[switch(main)] token NUMBER = r"[0-9]+";
    }
    pub pairs { (_:KEY _:NUMBER)+ }
    #[mode(value)] pub number { _:NUMBER }
}

grammar! {
    pub struct Bytes;
    type Input = [u8];
    token HIGH = br"[\x80-\xfe]";
    pub packet { b"\xff" _:HIGH+ b"\0" }
}

grammar! {
    pub struct Prefix;
    skip r" +";
    pub header { ("use" ";")* _:@rest }
}
