//! `#[cfg]`. Here `test` is set, and `miri` and `target_os = "none"` are not.

use crate::support::Failed;
use grammar::grammar;

#[test]
fn alternatives_rules_and_tokens_come_and_go() {
    grammar! {
        struct Items;

        #[cfg(test)] skip " ";
        #[cfg(not(test))] skip "_";
        #[cfg(target_os = "none")] token NUM: Unknown = r"[0-9]+" => unknown();
        #[cfg(not(target_os = "none"))] token NUM: u8 = r"[0-9]+" => |text| text.parse()?;

        pub item: u8 {
            NUM,
            #[cfg(all(test, not(miri)))] "on" inner,
            #[cfg(any(miri, not(test)))] "off" undefined => unknown(),
            #[cfg(test)] #[cfg(miri)] "both" => 0,
        }
        #[cfg(test)] inner: u8 { "a" => 1 }
        #[cfg(not(test))] inner: u8 { "a" => 2 }
        #[cfg(any())] #[continued] inner { "b" => 3 }
        #[cfg(all())] #[continued] inner { "c" => 4 }
        #[cfg(false)] pub other { "x" }
    }
    impl Items {
        fn parse_other(&self) {}
    }
    assert_eq!(Items.parse_item(" 7").unwrap(), 7);
    assert_eq!(Items.parse_item("on a").unwrap(), 1);
    assert_eq!(Items.parse_item("").described(), "UnexpectedEnd 0..0 [NUM, on]");
    assert_eq!(Items.parse_item("on").described(), "UnexpectedEnd 2..2 [a, c]");
    assert_eq!(Items.parse_item("_7").placed(), "InvalidToken 0..1");
    Items.parse_other();
}

#[test]
fn precedence_settings_and_modes_come_and_go() {
    struct Minus;
    grammar! {
        #[cfg(test)] impl Minus;
        #[cfg(miri)] type Error = Unknown;
        #[cfg(not(miri))] type Error = std::num::ParseIntError;
        #[cfg(miri)] type Input = [u8];

        mode main {
            #[cfg(miri)] token NUM = "n";
            #[cfg(true)] token NUM: i8 = r"[0-9]+" => |text| text.parse()?;
        }
        #[cfg(miri)] mode other { token NUM = "n"; }
        #[cfg(miri)] left "-";
        #[cfg(not(miri))] right "-";

        pub expr: i8 { NUM, a:expr "-" b:expr => a - b }
    }
    let result: Result<i8, grammar::Error<std::num::ParseIntError>> = Minus.parse_expr("5-3-1");
    assert_eq!(result.unwrap(), 3);
}

#[test]
fn attributes_may_be_conditional() {
    grammar! {
        struct Named;

        #[cfg_attr(test, name = "a word", cfg_attr(miri, unknown))] token WORD = r"[a-z]+";
        #[cfg_attr(miri, name = "a number", cfg(false))] token NUM = r"[0-9]+";
        #[cfg_attr(test, cfg(miri))] token NUM = "n";

        pub item { WORD, NUM }
    }
    assert_eq!(Named.parse_item("").described(), "UnexpectedEnd 0..0 [NUM, a word]");
}

#[test]
fn a_macro_may_write_the_conditions_and_the_actions() {
    mod facade {
        pub use grammar as inner;
    }
    macro_rules! parser {
        ($condition:meta, #[$attribute:meta], $system:literal, $value:expr) => {
            grammar! {
                #![crate = facade::inner]
                struct Made;
                pub item: u8 {
                    #[cfg($condition)] "a" => $value * 2,
                    #[$attribute] "b" => 0,
                    #[cfg(not(target_os = $system))] "c" => self.three(),
                }
            }
        };
    }
    parser!(test, #[cfg(miri)], "none", 1 + 2);
    impl Made {
        fn three(&self) -> u8 {
            3
        }
    }
    assert_eq!(Made.parse_item("a").unwrap(), 6);
    assert_eq!(Made.parse_item("c").unwrap(), 3);
    assert_eq!(Made.parse_item("").described(), "UnexpectedEnd 0..0 [a, c]");
}

/// As many as a grammar may test. Their combinations could never be built.
#[test]
#[expect(unexpected_cfgs)]
fn a_hundred_options_take_one_parser() {
    macro_rules! parser {
        ($($name:ident)*) => {
            grammar! {
                struct Many;
                pub item: u8 {
                    $(#[cfg(any(
                        $name = "0", $name = "1", $name = "2", $name = "3", $name = "4",
                        $name = "5", $name = "6", $name = "7", $name = "8"
                    ))] "x" => 0,)*
                    #[cfg(test)] "x" => 1,
                }
            }
        };
    }
    parser!(a b c d e f g h i j k);
    assert_eq!(Many.parse_item("x").unwrap(), 1);
}
