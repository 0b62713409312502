//! Rust that is easily cut in the wrong place, and surroundings that generated code must fit into.

use grammar::grammar;
use std::collections::BTreeMap;

#[test]
fn casts() {
    trait Two<A, B> {
        fn get(&self) -> u8;
    }
    impl Two<u8, u8> for u8 {
        fn get(&self) -> u8 {
            *self
        }
    }
    const MAX: usize = 4;
    grammar! {
        struct Casts;
        token N: u8 = r"[0-9]" => |text| text.parse()?;
        pub small: bool { n:N => n as usize <= MAX, "-" N => |n| n as usize > MAX }
        pub object: &'static dyn Two<u8, u8> { "a" => &1_u8 as &dyn Two<u8, u8>, "b" => &2 }
        pub pointer: *const BTreeMap<u8, u8> { n:N => n as *const BTreeMap<u8, u8>, "-" => std::ptr::null() }
    }
    assert_eq!(
        ["4", "5", "-5"].map(|input| Casts.parse_small(input).unwrap()),
        [true, false, true]
    );
    assert_eq!(Casts.parse_object("a").unwrap().get(), 1);
    assert_eq!(Casts.parse_pointer("8").unwrap().addr(), 8);
}

#[test]
fn an_ampersand_in_a_constant_is_an_operator() {
    const N: usize = 7;
    struct Count<const C: usize>;
    grammar! {
        struct Constants;
        pub array: [&str; N & 3] { a:"a" => [a; 3] }
        pub count: Count<{ N & 1 }> { "a" => Count::<1> }
    }
    assert_eq!(Constants.parse_array("a").unwrap(), ["a"; 3]);
    assert!(Constants.parse_count("a").is_ok());
}

#[test]
fn a_template_parameter_named_like_an_associated_type() {
    grammar! {
        struct Lazy;
        token N: u8 = r"[0-9]" => |text| text.parse()?;
        each<Item>: Box<dyn Iterator<Item = Item>> { all:Item* => Box::new(all.into_iter()) }
        first<Item>: Option<<Vec<Item> as IntoIterator>::Item> { mut all:each<Item> => all.next() }
        pub s: Option<u8> { first<N> }
    }
    assert_eq!(Lazy.parse_s("42").unwrap(), Some(4));
}

#[test]
fn statics_named_like_the_parameters_of_methods() {
    #[allow(non_upper_case_globals)]
    static input: u8 = 3;
    #[allow(non_upper_case_globals)]
    const parser: u8 = 4;
    grammar! {
        struct Statics;
        pub s: u8 { "a" => input * parser }
    }
    assert_eq!(Statics.parse_s("a").unwrap(), 12);
}

mod strict {
    #![forbid(dead_code, non_snake_case, non_upper_case_globals, non_camel_case_types)]
    #![forbid(unused_imports, unreachable_pub, non_local_definitions, unused_variables, unused_mut)]

    fn seven() -> u8 {
        7
    }

    macro_rules! written {
        ($name:ident, $value:ty) => {
            grammar::grammar! {
                struct $name;
                #[missing(0)] token N: $value = r"[0-9]" => |text| text.parse()?;
                pub Upper: $value { N }
                #[allow(unused_rule)] spare: $value { "b" => seven() }
            }
        };
    }

    written!(NeverCalled, u8);
    grammar::grammar! {
        struct Strict;
        pub Upper: u8 { "a" => seven() }
    }

    #[test]
    fn lints_may_be_forbidden() {
        assert_eq!(Strict.parse_Upper("a").unwrap(), 7);
    }
}

#[test]
fn a_choice_may_mix_types_where_its_value_is_dropped() {
    grammar! {
        struct Mixed;
        token ID = r"[a-z]";
        token N: u8 = r"[0-9]" => |text| text.parse()?;
        parens<X> { "(" X ")" }
        pub params { sep<("/" | "*" ID), ","> }
        pub unlabelled: u8 { (ID | "-" N)+ ":" n:N => n }
        pub dropped: u8 { _:(ID | "-" N)? N }
        pub separated: Vec<u8> { sep<N, (ID | ",")> }
        pub argument: u8 { parens<(ID | N)> N }
    }
    assert!(Mixed.parse_params("*a,/").is_ok());
    assert_eq!(Mixed.parse_unlabelled("a-1:2").unwrap(), 2);
    assert_eq!(Mixed.parse_dropped("-12").unwrap(), 2);
    assert_eq!(Mixed.parse_separated("1a2,3").unwrap(), [1, 2, 3]);
    assert_eq!(Mixed.parse_argument("(1)2").unwrap(), 2);
}

#[test]
#[allow(clippy::no_effect, reason = "the block is what is tested")]
fn a_block_that_only_names_the_value() {
    grammar! {
        struct Peg;
        pub e: u8 { "1" => 1, "(" inner:e ")" { inner } }
    }
    assert_eq!(Peg.parse_e("((1))").unwrap(), 1);
}

#[test]
#[allow(clippy::unnecessary_cast, reason = "the cast is what breaks across lines")]
fn declarations_may_break_across_lines_anywhere() {
    enum Tok {
        Number { value: u8 },
        Minus,
    }
    grammar! {
        struct Broken;
        type Token = Tok;
        token N: u8 = Tok::
            Number { value } if value
            as u32 > 0 => value
            as u8;
        token left = Tok::Minus;
        right
            left
            NEG;
        pub e: u8 { N, a:e left b:e => a - b, #[prec(NEG)] left e }
    }
    let number = |value| Tok::Number { value };
    let tokens = [number(9), Tok::Minus, number(5), Tok::Minus, number(1)];
    assert_eq!(Broken.parse_e(tokens).unwrap(), 5);
}
