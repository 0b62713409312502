//! A fragment of `macro_rules!` means in a grammar what it would in plain Rust.

use grammar::grammar;

#[test]
fn an_expression_in_a_type_stays_one_operand() {
    struct Count<const N: usize>;
    impl<const N: usize> Count<N> {
        fn get(&self) -> usize {
            N
        }
    }
    macro_rules! sized {
        ($n:expr) => {
            grammar! {
                struct Sized;
                token T: [u8; 2 * $n] = "t" => |_| Default::default();
                repeated<X>: [X; 2 * $n] { x:X => |x: X| -> [X; 2 * $n] { [x; 2 * $n] } }
                pub array: [u8; 2 * $n] { T }
                pub braced: Count<{ 2 * $n }> { "a" => Count }
                pub bare: Count<$n> { "a" => Count::<$n>, "(" bare ")" => |inner: Count<$n>| inner }
                pub nested: usize { all:repeated<T> => all.len() }
            }
        };
    }
    sized!(1 + 2);
    assert_eq!(Sized.parse_array("t").unwrap().len(), 6);
    assert_eq!(Sized.parse_braced("a").unwrap().get(), 6);
    assert_eq!(Sized.parse_bare("a").unwrap().get(), 3);
    assert_eq!(Sized.parse_nested("t").unwrap(), 6);
}

#[test]
fn an_expression_in_brackets_stays_one_operand() {
    macro_rules! scaled {
        ($n:expr, $negative:literal) => {
            grammar! {
                struct Scaled;
                #[missing(i32::abs(2 * $n))] token N: i32 = r"[0-9]" => |_| $negative.pow(2);
                pub s: i32 { "a" => i32::abs(2 * $n), "b" => { [2 * $n][0] }, "c" N ";", "d" => { $negative.pow(2) } }
            }
        };
    }
    scaled!(1 + 2, -3_i32);
    assert_eq!(["a", "b", "c1;", "d"].map(|input| Scaled.parse_s(input).unwrap()), [6, 6, 9, 9]);
    assert_eq!(Scaled.recover_s("c;").value, Some(6));
}

#[test]
fn paths_patterns_and_types() {
    #[derive(Debug, PartialEq)]
    struct Wrap<T> {
        inner: T,
    }
    macro_rules! wrapped {
        ($path:path, $pattern:pat, $ty:ty) => {
            grammar! {
                struct Wrapped;
                type Token = Wrap<u8>;
                token LOW: u8 = Wrap { inner: n @ $pattern } => n;
                token OTHER: bool = $path { inner } if inner as $ty < 9 => inner as $ty < 4;
                pub low: $path { inner:LOW => $path { inner } }
                pub unwrapped: u8 { low => |$path { inner }| inner }
                pub other: bool { OTHER }
            }
        };
    }
    wrapped!(Wrap<u8>, 1 | 2, u32);
    let one = |inner| [Wrap { inner }];
    assert_eq!(Wrapped.parse_low(one(2)).unwrap(), Wrap { inner: 2 });
    assert_eq!(Wrapped.parse_unwrapped(one(1)).unwrap(), 1);
    assert_eq!(
        [3, 4, 9].map(|n| Wrapped.parse_other(one(n)).ok()),
        [Some(true), Some(false), None]
    );
}

#[test]
fn a_pattern_with_alternatives_stays_one_pattern() {
    macro_rules! bound {
        ($pattern:pat) => {
            grammar! {
                struct Bound;
                type Token = &'static u8;
                token LOW: u8 = &$pattern => 0;
                token N: u8 = n @ &_ => *n;
                pub s: Vec<u8> { (LOW | N)* }
            }
        };
    }
    bound!(1 | 2);
    assert_eq!(Bound.parse_s(&[1, 2, 3]).unwrap(), [0, 0, 3]);
}

#[test]
fn a_fragment_from_a_later_line() {
    macro_rules! spread {
        ($test:tt $operand:expr, $field:tt, $method:ident, $ty:ident, $left:ident) => {
            grammar! {
                struct Spread;
                token $left = "-";
                left "+" $left;
                pub s: u32 {
                    "a" => if $test { 1 } else { 2 },
                    "b" => 1 + $operand,
                    "c" => (5_u8, 6_u8).$field.$method(2) as $ty,
                    s "+" s => |a, b| a + b,
                    s $left s => |a, b| a - b,
                }
            }
        };
    }
    spread!(
        true
        3,
        1,
        pow,
        u32,
        left
    );
    assert_eq!(Spread.parse_s("c-b+a").unwrap(), 33);
}
