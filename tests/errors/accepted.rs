//! Grammars that are close to an error or a warning, and must get none.

#![deny(deprecated)]

use grammar::grammar;

#[test]
fn a_token_is_not_unused_if_a_later_pattern_of_it_reports_an_error() {
    grammar! {
        struct Numbers;
        token PREFIX: () = "0x";
        #[continued] token PREFIX = "0b" => Err("no digits")?;
        pub(self) zero { "0" }
    }
    assert_eq!(Numbers.parse_zero("0b").unwrap_err().to_string(), "no digits");
}

#[test]
fn the_enum_of_kinds_is_as_visible_as_the_most_visible_entry() {
    mod outer {
        pub(crate) mod inner {
            grammar::grammar! {
                #![tree(Kind)]
                pub(crate) struct Pairs;
                pub(self) one { "a" }
                pub(crate) two { one one }
                pub(super) three { two one }
            }
        }
    }
    use outer::inner::{Kind, Pairs};
    assert_eq!(Pairs.tree_two("aa").root().kind(), Kind::two);
}

/// `pair` is reduced straight after `value`, which has a stand-in, but it is `pair` that fails.
#[test]
fn a_missing_text_that_fails_is_reported_once() {
    grammar! {
        struct Pairs;
        #[missing(Err("no name")?)] token NAME = r"[a-z]";
        token NUM: u32 = r"[0-9]" => |text| text.parse()?;

        pub(self) all: Vec<(u32, (&str, u64))> { (NUM pair ";")* }
        pair: (&str, u64) { name:NAME "=" value:value => (name, value) }
        #[missing(99)] value: u64 { "(" number:NUM ")" => number.into() }
    }
    let errors = Pairs.recover_all("1=(2);3b=(4);").errors;
    let messages: Vec<String> = errors.iter().map(ToString::to_string).collect();
    assert_eq!(messages, ["expected NAME, found `=` (inserted NAME)", "no name"]);
}
