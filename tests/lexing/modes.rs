//! Modes that inherit, `#[switch]`, `#[continued]` and entries that start in a mode.

use crate::ways_in::{WaysIn, check};
use grammar::grammar;

grammar! {
    struct Query;

    skip " ";
    #[switch(main)] skip "\n";
    token NAME = r"[a-z]+";
    token NUM: u32 = r"[0-9]+" => |text| text.parse()?;
    #[continued] token NUM = r"0x[0-9a-f]+" => |text| u32::from_str_radix(&text[2..], 16)?;
    #[switch(filter)] token "where";
    mode filter: main {
        token "and";
        token FIELD = r"[a-c]+";
        #[continued] token NUM = r"#+" => |text| text.len() as u32;
    }
    #[push(quoted)] token OPEN = "<";
    mode quoted {
        token TEXT = r"[a-z ]+";
        #[pop] token CLOSE = ">";
    }

    pub(self) all: String { items:item* => items.join(" ") }
    #[mode(filter)] pub(self) condition: String { items:item* => items.join(" ") }
    item: String {
        name:NAME => name.into(),
        name:FIELD => format!("field({name})"),
        number:NUM => number.to_string(),
        "where" => "WHERE".into(),
        "and" => "AND".into(),
        OPEN text:TEXT ("," _:TEXT)? CLOSE => format!("text({text})"),
    }
}

const QUERY: WaysIn = ways_in!(Query);

#[test]
fn a_mode_has_its_parents_tokens_and_its_own_win_ties() {
    check(
        |text| QUERY.read(text),
        &[
            ("a and where a and az", "a and WHERE field(a) AND az"),
            ("where <a> a\na", "WHERE text(a) field(a) a"),
            ("10 0x10 where ### 0xf", "10 16 WHERE 3 15"),
        ],
    );
}

#[test]
fn an_entry_may_start_in_a_mode() {
    assert_eq!(Query.parse_condition("a and").unwrap(), "field(a) AND");
    assert_eq!(Query.recover_condition("a $ and").value.unwrap(), "field(a) AND");
    let mut parser = Query.condition_parser();
    parser.feed("##");
    assert_eq!(parser.status(), grammar::Status::Complete);
    assert_eq!(Query.finish_condition(&parser).unwrap(), "2");
}

#[test]
fn an_error_says_when_a_token_is_only_missing_from_the_mode() {
    check(
        |text| QUERY.read(text),
        &[
            (
                "<a,b>",
                "2..3 expected `>` or `,`, found invalid token `,`; \
                 the lexer is in the mode `quoted`, which has no `,`",
            ),
            ("<a1>", "2..3 expected `>` or `,`, found invalid token `1`"),
        ],
    );
}

#[test]
fn the_ways_in_agree() {
    QUERY.check_random_texts(&["a", "and", "where", " ", "\n", "#", "<", ">", ",", "0x1 "], false);
}
