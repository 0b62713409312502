//! `#![…]` options and `type Error`.

use crate::support::Failed;
use grammar::{ErrorKind, grammar};

#[test]
fn every_algorithm_gives_the_same_values_and_errors() {
    macro_rules! under {
        ($($algorithm:ident)*) => {$({
            grammar! {
                #![algorithm($algorithm)]
                struct Nest;
                pub depth: u8 { "(" depth ")" => |depth| depth + 1, "[" depth "]", "x" => 0 }
            }
            assert_eq!(Nest.parse_depth("([(x)])").unwrap(), 2);
            assert_eq!(Nest.parse_depth("([x)").described(), "UnexpectedToken 3..4 []]");
            assert_eq!(Nest.parse_depth("x)").described(), "UnexpectedToken 1..2 [end of input]");
        })*};
    }
    under!(lr0 slr lalr ielr lr1);
}

#[test]
fn ielr_and_lr1_take_what_lalr_cannot() {
    macro_rules! under {
        ($($algorithm:ident)*) => {$({
            grammar! {
                #![algorithm($algorithm)]
                struct Split;
                pub s: char { "a" e "c", "a" f "d", "b" f "c", "b" e "d" }
                e: char { "x" => 'e' }
                f: char { "x" => 'f' }
            }
            let found = ["axc", "axd", "bxc", "bxd"].map(|input| Split.parse_s(input).unwrap());
            assert_eq!(found, ['e', 'f', 'f', 'e']);
        })*};
    }
    under!(ielr lr1);
}

#[test]
fn ignore_case_covers_literals_only() {
    grammar! {
        #![ignore_case]
        struct Sql;
        skip " ";
        token ID = r"[a-z]+";
        token HEX = r"(?i)0x[0-9a-f]";
        pub select: (&str, &str) { word:"select" (ID | HEX) "é"? => |word, item, _| (word, item) }
        pub kelvin { "k" "K" }
        pub size { "größe" "GRÖẞE" }
    }
    assert_eq!(Sql.parse_select("SeLeCt a é").unwrap(), ("SeLeCt", "a"));
    assert_eq!(Sql.parse_select("select 0XF").unwrap(), ("select", "0XF"));
    assert_eq!(Sql.parse_select("select A").placed(), "InvalidToken 7..8");
    assert_eq!(Sql.parse_select("select a É").unwrap(), ("select", "a"));
    assert!(Sql.parse_size("GRÖßE Größe").is_ok());
    assert!(Sql.parse_kelvin("K k").is_ok());
    assert_eq!(Sql.parse_kelvin("\u{212a} k").placed(), "InvalidToken 0..3");
}

#[test]
fn max_depth_counts_symbols_on_the_stack() {
    grammar! { #![max_depth(3)] struct Shallow; pub s { "a" s, "b" } pub flat: usize { "a"* } }
    assert!(Shallow.parse_s("aab").is_ok());
    assert_eq!(Shallow.parse_s("aaab").placed(), "TooDeep 3..4");
    assert_eq!(Shallow.parse_flat(&"a".repeat(1000)).unwrap(), 1000);
}

#[test]
fn deep_input_never_overflows_the_native_stack() {
    grammar! { struct Usual; pub s { "(" s ")", () } pub right { "(" right, "." } }
    grammar! { #![max_depth(1_000_000)] struct Deep; pub s: u32 { "(" s ")" => |n| n + 1, () => 0 } }
    let input = "(".repeat(100_000) + &")".repeat(100_000);
    assert_eq!(Usual.parse_s(&input).placed(), "TooDeep 10000..10001");
    assert!(Usual.parse_right(&("(".repeat(9_999) + ".")).is_ok());
    assert_eq!(Deep.parse_s(&input).unwrap(), 100_000);
}

#[test]
fn accepted_conflicts_are_resolved_as_yacc_does() {
    grammar! {
        #![conflicts(shift_reduce = 1, reduce_reduce = 2)]
        #![allow(never_reduced)]
        struct Yacc;
        pub e: String { e "-" e => |a, b| format!("({a}-{b})"), second, first }
        first: String { "x" => "first".into() }
        second: String { "x" => "second".into() }
    }
    assert_eq!(Yacc.parse_e("x-x-x").unwrap(), "(first-(first-first))");
}

#[test]
fn allow_silences_our_warnings_and_passes_others_on() {
    grammar! {
        #![allow(unused_rule, unused_token, unused_precedence, unused_variables)]
        struct Everywhere;
        token SPARE = r"[0-9]";
        left "+";
        pub s: u8 { x:"x" => 1 }
        spare { "+" }
    }
    grammar! {
        struct Each;
        #[allow(unused_token)] token SPARE = r"[0-9]";
        #[allow(unused_variables)] token ONE: u8 = r"x" => |text| 1;
        #[allow(unused_precedence)] left "+";
        #[allow(unused_mut)]
        pub s: u8 { ONE => |mut one| one, #[allow(unused_variables, non_snake_case)] Plus:"+" => 2 }
        #[allow(unused_rule)] spare { "+" }
    }
    assert_eq!(Everywhere.parse_s("x").unwrap(), 1);
    assert_eq!(Each.parse_s("+").unwrap(), 2);
}

mod facade {
    pub use ::grammar as parsing;
}

#[test]
fn crate_path_may_be_a_reexport() {
    grammar! { #![crate = crate::options::facade::parsing] struct Absolute; pub s: usize { "x"* } }
    grammar! { #![crate = facade::parsing] struct Relative; pub s: usize { "x"* } }
    assert_eq!(Absolute.parse_s("xx").unwrap(), 2);
    assert_eq!(Relative.parse_s("x").unwrap(), 1);
}

#[test]
fn the_error_type_needs_no_trait_and_may_borrow() {
    enum Mistake<'a> {
        Number,
        Reserved(&'a str),
    }
    impl From<std::num::ParseIntError> for Mistake<'_> {
        fn from(_: std::num::ParseIntError) -> Self {
            Self::Number
        }
    }
    grammar! {
        struct Strict;
        type Error = Mistake<'input>;
        token NUM: u8 = r"[0-9]+" => |text| text.parse()?;
        token ID = r"[a-z]+";
        pub s: u8 { NUM, ID => |id| return Err(Mistake::Reserved(id)) }
    }
    let kind = |input| Strict.parse_s(input).err().map(grammar::Error::into_kind);
    assert!(kind("255").is_none());
    assert!(matches!(kind("256"), Some(ErrorKind::Action(Mistake::Number))));
    assert!(matches!(kind("if"), Some(ErrorKind::Action(Mistake::Reserved("if")))));
}

#[test]
fn the_error_type_may_be_generic_or_infallible() {
    struct Convert<T>(std::marker::PhantomData<T>);
    grammar! {
        impl<T: std::str::FromStr> Convert<T>;
        type Error = T::Err;
        token ANY: T = r".+" => |text| text.parse()?;
        pub any: T { ANY }
    }
    assert_eq!(Convert::<bool>(std::marker::PhantomData).parse_any("yes").placed(), "Action 0..3");

    grammar! { struct Safe; type Error = std::convert::Infallible; pub s: String { x:"x" => format!("{x}!") } }
    assert_eq!(Safe.parse_s("x").unwrap(), "x!");
}

#[test]
fn options_combine_and_take_extreme_values() {
    grammar! {
        #![ignore_case]
        #![max_depth(4_000_000_000)]
        #![algorithm(ielr)]
        #![conflicts(shift_reduce = 1,)]
        struct Mixed;
        skip " ";
        #[soft] token "As";
        token ID = r"[a-zA-Z]+";
        pub e: String { ID => |id| id.into(), e "AS" e => |a, b| format!("({a} {b})") }
    }
    assert_eq!(Mixed.parse_e("as aS AS as x").unwrap(), "(as (AS x))");

    grammar! { #![max_depth(1)] struct One; pub s { "a", "b" "c" } }
    assert!(One.parse_s("a").is_ok());
    assert_eq!(One.parse_s("bc").placed(), "TooDeep 1..2");
}
