//! `#[inline]` rules.

use crate::support::Failed;
use grammar::grammar;

#[test]
fn inlining_removes_a_conflict_and_keeps_values() {
    grammar! {
        struct Paths;
        token ID = r"[a-z]";
        #[inline] pub root: bool { () => false, "::" => true }
        #[inline] maybe<X>: Option<X> { () => None, X => |x| Some(x) }
        pub s: (bool, Option<&str>, &str) { root maybe<(ID ".")> ID, ID "!" => |id| (false, None, id) }
    }
    assert_eq!(Paths.parse_s("::a.b").unwrap(), (true, Some("a"), "b"));
    assert_eq!(Paths.parse_s("a").unwrap(), (false, None, "a"));
    assert_eq!(Paths.parse_s("a!").unwrap(), (false, None, "a"));
    assert!(Paths.parse_root("::").unwrap());
}

#[test]
fn a_failing_inlined_action_spans_its_own_alternative() {
    grammar! {
        struct Failing;
        skip " ";
        token ID = r"[a-z]+";
        #[inline] number: u8 { "#" ID => |id| id.parse()? }
        pub s: u8 { "(" number ")", "[" _:number "]" => 0 }
    }
    assert_eq!(Failing.parse_s("( # x )").placed(), "Action 2..5");
    assert_eq!(Failing.parse_s("[ # x ]").placed(), "Action 2..5");
}

#[test]
fn an_inlined_action_runs_once_just_before_the_next_block_or_action() {
    struct Log(String);
    grammar! {
        impl Log;
        #[inline] a { "a" => self.0.push('a') }
        #[inline] both { a b => self.0.push('2') }
        b { "b" => self.0.push('b') }
        pub late { a b a b => self.0.push('!') }
        pub block { a b { self.0.push('|') } a { self.0.push('|') } b => self.0.push('!') }
        pub nested { both a? both b }
        pub repeated { (a b)+ }
    }
    let run = |parse: fn(&mut Log, &str) -> Result<(), grammar::Error>, input| {
        let mut log = Log(String::new());
        parse(&mut log, input).unwrap();
        log.0
    };
    assert_eq!(run(|log, input| log.parse_late(input), "abab"), "bbaa!");
    assert_eq!(run(|log, input| log.parse_block(input), "abab"), "ba|a|b!");
    assert_eq!(run(|log, input| log.parse_nested(input), "abaabb"), "bbba2aa2");
    assert_eq!(run(|log, input| log.parse_repeated(input), "abab"), "baba");
}

#[test]
fn precedence_comes_through_an_inlined_rule() {
    grammar! {
        struct Calc;
        token N: i32 = r"[0-9]" => |text| text.parse()?;
        left "+" "-";
        left "*";
        right NEG;
        #[inline] operator: fn(i32, i32) -> i32 {
            "+" => i32::wrapping_add, "-" => i32::wrapping_sub, "*" => i32::wrapping_mul,
        }
        #[inline] negation: i32 { #[prec(NEG)] "-" e => |e| -e }
        pub e: i32 { N, negation, e operator e => |a, operator, b| operator(a, b) }
    }
    assert_eq!(Calc.parse_e("9-2*3-1").unwrap(), 2);
    assert_eq!(Calc.parse_e("-1+2").unwrap(), 1);
}

#[test]
fn hundreds_of_copies() {
    struct Bits(u32);
    grammar! {
        impl Bits;
        #[inline] bit { "0" => self.0 *= 2, "1" => self.0 = self.0.checked_mul(2).ok_or("overflow")? + 1 }
        #[inline] three { bit bit bit }
        pub s: u32 { three three three => self.0 }
    }
    for number in [0, 1, 200, 341, 511] {
        assert_eq!(Bits(0).parse_s(&format!("{number:09b}")).unwrap(), number);
    }
    assert_eq!(Bits(1 << 23).parse_s("101010101").placed(), "Action 8..9");
}
