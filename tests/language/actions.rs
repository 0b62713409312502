//! Rules, and what follows `=>`.

use crate::support::Failed;
use grammar::{ErrorKind, grammar};
use std::collections::BTreeMap;

#[derive(Debug, PartialEq)]
struct Point {
    x: i32,
    y: i32,
}

#[test]
fn closures_take_the_values_in_order_and_bind_as_let_does() {
    grammar! {
        struct Closures;
        skip " ";
        token N: i32 = r"[0-9]+" => |text: &str| text.parse()?;
        pub s: i32 {
            "typed" N "," N => |a: i32, b: i32,| a - b,
            "tuple" (N N) _:N => |(a, b)| a - b,
            "fields" point => |Point { x, y: other }| x - other,
            "mutable" N+ => |mut all| all.pop().unwrap_or(0),
            "reference" N => |ref n| *n,
            "ignored" N N => |_, _n| 0,
            "none" => || 7,
            "returns" N => |n| -> i32 { n + 1 },
            "moves" N => move |n| n,
            "labelled" op:"+" N => |op, n| n + op.len() as i32,
            "either" result => |(Ok(n) | Err(n))| n,
            "generic" map => |map: BTreeMap<i32, i32>| map[&1],
        }
        point: Point { x:N y:N => Point { x, y } }
        result: Result<i32, i32> { N => |n| Err(n) }
        map: BTreeMap<i32, i32> { (N N)* => |pairs| pairs.into_iter().collect::<BTreeMap<_, _>>() }
    }
    let inputs = "typed 5, 3;tuple 5 3 9;fields 5 3;mutable 1 2;reference 2;ignored 1 1;none;returns 1;\
                  moves 2;labelled + 1;either 2;generic 1 2";
    let values: Vec<_> = inputs.split(';').map(|input| Closures.parse_s(input).unwrap()).collect();
    assert_eq!(values, [2, 2, 2, 2, 2, 0, 7, 2, 2, 2, 2, 2]);
}

#[test]
fn any_expression_ends_at_its_comma() {
    fn pair<A, B>(a: A, b: B) -> (A, B) {
        (a, b)
    }
    grammar! {
        #![allow(clippy::all)]
        struct Expressions;
        token N: i32 = r"[0-9]" => |text| text.parse()?;
        pub s: i32 {
            "a" a:N b:N => if a < b { a } else { b },
            "b" a:N b:N => pair::<i32, i32>(a, b).1,
            "c" a:N b:N => a << 1 | b >> 1,
            "d" a:N => match a { 0 | 1 => 1, _ => 2 },
            "e" a:N => 'found: { if a > 0 { break 'found a; } 9 },
            "f" a:N b:N => { a } - { b },
            "g" a:N => <Result<i32, ()>>::Ok(a).unwrap_or(0),
            "h" a:N b:N => [a, b].iter().fold(0, |sum, n| sum + n),
            "i" a:N b:N => i32::from(a < b || b > a + 1),
            "j" a:N => a as u8 as i32,
            "k" mut a:N => { a += 1; a },
            "l" a:N => loop { if a > 0 { break a } },
            "m" a:N b:N => if let Some(c) = a.checked_sub(b)
                && c < 5
            {
                c
            }
            else {
                0
            },
            "n" a:N => match
                a { n => n },
            "o" a:N => const { 1 + 1 } * a,
            "p" a:N => a as
                i32,
            "q" a:N => if
                a > 0 { 1 } else if
                a < 0 { 2 } else { 3 },
            "z" => { 0 }
        }
    }
    let inputs = "a12 b12 c12 d5 e0 f53 g4 h12 i12 j3 k1 l1 m53 n4 o3 p1 q0 z";
    let values: Vec<_> =
        inputs.split(' ').map(|input| Expressions.parse_s(input).unwrap()).collect();
    assert_eq!(values, [1, 2, 3, 2, 9, 2, 4, 3, 1, 3, 2, 1, 2, 4, 6, 1, 3, 0]);
}

#[test]
fn with_no_action_values_pass_through_or_make_a_tuple() {
    grammar! {
        struct Defaults;
        token N: u8 = r"[0-9]" => |text| text.parse()?;
        token ID = r"[a-z]";
        pub one: u8 { "(" N ")", _:ID N }
        pub three: (u8, &str, u8) { N ID "," one }
        pub none { N ID, "-" => vec![5].pop(), "+" N => |n| n.checked_sub(1).ok_or("zero")? }
        pub unit: () { "(" ")", N => |_| () }
        pub after_unit: u8 { _:unit ";" none ";" N }
        pub coerced: Box<dyn std::fmt::Debug> { boxed }
        boxed: Box<u8> { N => |n| Box::new(n) }
    }
    assert_eq!(Defaults.parse_three("1a,b2").unwrap(), (1, "a", 2));
    assert!(Defaults.parse_none("-").is_ok());
    assert_eq!(Defaults.parse_none("+0").placed(), "Action 0..2");
    assert_eq!(Defaults.parse_after_unit("();1a;3").unwrap(), 3);
    assert_eq!(format!("{:?}", Defaults.parse_coerced("4").unwrap()), "4");
}

#[test]
fn a_closure_in_parentheses_is_the_value() {
    grammar! {
        struct Functions;
        token N: i32 = r"[0-9]" => |text| text.parse()?;
        pub operator: fn(i32, i32) -> i32 { "+" => (|a, b| a + b), "*" => i32::wrapping_mul }
        pub adder: Box<dyn Fn(i32) -> i32> { n:N => Box::new(move |x| x + n) }
        pub measure: fn(&str) -> &str { "t" => str::trim }
        pub applied: i32 { N operator N => |a, operator, b| operator(a, b) }
    }
    assert_eq!(Functions.parse_applied("3+4").unwrap(), 7);
    assert_eq!(Functions.parse_applied("3*4").unwrap(), 12);
    assert_eq!(Functions.parse_adder("3").unwrap()(1), 4);
    assert_eq!(Functions.parse_measure("t").unwrap()(" a "), "a");
}

#[test]
fn actions_may_leave_early() {
    macro_rules! bail {
        ($message:expr) => {
            return Err($message.into())
        };
    }
    grammar! {
        struct Early;
        skip " ";
        pub s: u8 { "(" inner ")" }
        inner: u8 {
            "a" "b" => Err("question")?,
            "c" => return Err("return".into()),
            "d" => bail!("macro"),
            "e" => { if true { return Ok(1); } 2 },
            "f" => unreachable!(),
            () => Err("empty")?,
        }
    }
    let message = |input| match Early.parse_s(input).unwrap_err().into_kind() {
        ErrorKind::Action(error) => error.to_string(),
        other => panic!("{other:?}"),
    };
    assert_eq!(["(a b)", "(c)", "(d)"].map(message), ["question", "return", "macro"]);
    assert_eq!(Early.parse_s("( a  b )").placed(), "Action 2..6");
    assert_eq!(Early.parse_s("(  )").placed(), "Action 1..1");
    assert_eq!(Early.parse_s("(e)").unwrap(), 1);
}

#[test]
fn an_action_that_only_has_effects_may_discard_a_result() {
    struct Set(Vec<u8>);
    grammar! {
        impl Set;
        pub s { "a" => self.0.pop(), "b" => { self.0.push(1); }, "c" { self.0.pop() } "d", "e" => () }
    }
    let mut set = Set(vec![1, 2]);
    for input in ["a", "b", "cd", "e"] {
        set.parse_s(input).unwrap();
    }
    assert_eq!(set.0, [1]);
}

#[test]
fn lifetimes_left_out_of_types_are_the_inputs() {
    #[derive(Debug, PartialEq)]
    struct Name<'a>(&'a str);
    grammar! {
        struct Elided;
        token ID = r"[a-z]";
        pub all: (Name<'_>, Vec<&str>, &'static str, &[u8], std::borrow::Cow<'_, str>) {
            a:ID b:ID* "." c:ID => (Name(a), b, "fixed", c.as_bytes(), c.into()),
        }
        pub lazy: (Box<dyn Fn(&str) -> bool + '_>, &str) { id:ID => (Box::new(move |other| other == id), id) }
        pub function: fn(&str) -> Result<&str, &str> { _:ID => (|text| Ok(text)) }
        pub within: Result<Box<dyn Fn(u8) -> u8>, &str> { id:ID => Err(id) }
    }
    let input = String::from("ab.c");
    let all = Elided.parse_all(&input).unwrap();
    assert_eq!(all, (Name("a"), vec!["b"], "fixed", &b"c"[..], "c".into()));
    assert!(Elided.parse_lazy(&input[..1]).unwrap().0("a"));
    assert_eq!(Elided.parse_function("a").unwrap()(&input), Ok("ab.c"));
    assert_eq!(Elided.parse_within(&input[..1]).unwrap().err(), Some("a"));
}

#[test]
fn a_continued_rule_gains_alternatives() {
    grammar! {
        struct Parts;
        pub s: u8 { "a" => 1 }
        other: u8 { "b" => 2 }
        #[continued] s { other, "c" s => |n| n + 10 }
    }
    assert_eq!(["a", "b", "cb"].map(|input| Parts.parse_s(input).unwrap()), [1, 2, 12]);
}

#[test]
fn empty_rules_make_no_false_conflict() {
    grammar! { struct Empty; pub s { a b "x" } a { c } b { c } c { () } }
    assert!(Empty.parse_s("x").is_ok());
}

#[test]
fn one_type_under_several_names() {
    type Number = u32;
    grammar! {
        struct Aliases;
        token N: Number = r"[0-9]" => |text| text.parse()?;
        pub s: Vec<u32> { (N | plain | full)* }
        plain: u32 { "p" N }
        full: core::primitive::u32 { "f" plain }
    }
    assert_eq!(Aliases.parse_s("1p2fp3").unwrap(), [1, 2, 3]);
}

#[test]
fn more_types_than_a_tuple_has_traits_for() {
    macro_rules! sized {
        ($($size:literal $text:literal)*) => {
            grammar! {
                struct Sized;
                $(token $text: [u8; $size] => [0; $size];)*
                pub s: usize { $($text => |array| array.len(),)* }
            }
        };
    }
    sized!(0 "a" 1 "b" 2 "c" 3 "d" 4 "e" 5 "f" 6 "g" 7 "h" 8 "i" 9 "j" 10 "k" 11 "l" 12 "m" 100_000 "n");
    assert_eq!(["a", "m", "n"].map(|input| Sized.parse_s(input).unwrap()), [0, 12, 100_000]);
}

#[test]
fn values_may_be_invariant_or_borrow_mutably() {
    use std::cell::Cell;
    struct Slots<'a>(std::slice::IterMut<'a, u8>);
    grammar! {
        impl<'a> Slots<'a>;
        token ID = r"[a-z]";
        slot: (&'a mut u8, Cell<&str>) { id:ID => (self.0.next().ok_or("full")?, Cell::new(id)) }
        pub all: Vec<(&'a mut u8, Cell<&str>)> { slot* }
    }
    let mut bytes = [0; 2];
    for (slot, id) in Slots(bytes.iter_mut()).parse_all(&String::from("ab")).unwrap() {
        *slot = id.get().as_bytes()[0];
    }
    assert_eq!(&bytes, b"ab");
}
