//! Grammars that `macro_rules!` writes, with every kind of fragment.

use grammar::grammar;

#[test]
fn idents_literals_types_and_expressions() {
    macro_rules! operators {
        ($visibility:vis $name:ident: $value:ty = $pattern:literal, $depth:literal;
         $($side:ident $operator:literal $action:expr;)*) => {
            grammar! {
                #![max_depth($depth)]
                $visibility struct $name;
                token NUM: $value = $pattern => |text| text.parse::<$value>()?;
                $($side $operator;)*
                pub e: $value { NUM, $(#[prec($operator)] e $operator e => $action,)* }
                pub list: Vec<$value> { sep<e, ","> }
            }
        };
    }
    operators! {
        pub(crate) Sums: i64 = r"[0-9]+", 100;
        left "-" |a, b| a - b;
        right "^" |a: i64, b| a.pow(u32::try_from(b)?);
    }
    operators! { Private: f32 = r"[0-9]", 5; left "/" |a, b| a / b; }
    assert_eq!(Sums.parse_list("9-2^1^5-1,3").unwrap(), [6, 3]);
    assert_eq!(Private.parse_e("1/2").unwrap(), 0.5);
}

#[test]
fn an_expression_fragment_keeps_its_precedence() {
    macro_rules! scaled {
        ($factor:expr, $literal:expr, $pattern:expr) => {
            grammar! {
                struct Scaled;
                token N: i32 = $pattern => |text| text.parse::<i32>()? * $factor;
                pub s: i32 { "a" n:N => $factor * n, $literal => $factor, "c" N => |n| { n * $factor } }
            }
        };
    }
    scaled!(1 + 2, "b", r"[0-9]");
    assert_eq!(["a2", "b", "c2"].map(|input| Scaled.parse_s(input).unwrap()), [18, 3, 18]);
}

#[test]
fn blocks_statements_items_paths_patterns_and_attributes() {
    macro_rules! everything {
        ($(#[$outer:meta])* $name:ident, #[$soft:meta], #[$option:meta], $scan:path, $label:ident, $block:block,
         $action:block, $statement:stmt, $item:item, $pattern:pat_param, $error:path, $entry:vis) => {
            grammar! {
                #![$option]
                $(#[$outer])* struct $name;
                type Error = $error;
                #[$soft] #[scan($scan)] token REST = r"#";
                $entry s: usize {
                    "a" $label:REST $block "b"? => $action,
                    "c" $label:REST => { $item $statement $label.len() },
                    "d" (REST @span) => |$pattern| $action,
                }
            }
        };
    }
    everything!(
        /// Documented.
        #[derive(Debug)]
        All, #[soft], #[ignore_case], self::rest, text, { assert_eq!(*text, "#1") },
        { text.len() + 10 }, let text = &text[ONE..], const ONE: usize = 1;, (text, _), std::fmt::Error, pub
    );
    assert_eq!(["A#1", "c#12", "d#"].map(|input| All.parse_s(input).unwrap()), [12, 2, 11]);
}

fn rest(text: &str) -> Option<usize> {
    Some(text.len())
}

#[test]
fn headers_lifetimes_and_self() {
    struct Names<'a>(Vec<&'a str>);
    macro_rules! collect {
        ($lifetime:lifetime, $owner:ty, $id:ident, $action:expr) => {
            grammar! {
                impl<$lifetime> $owner;
                token ID = r"[a-z]";
                pub s: &$lifetime str { $id:ID { self.0.push("block") } "." => { $action; $id } }
            }
        };
    }
    collect!('input, Names<'input>, id, self.0.push(id));
    let mut names = Names(Vec::new());
    assert_eq!(names.parse_s("a.").unwrap(), "a");
    assert_eq!(names.0, ["block", "a"]);
}

#[test]
fn token_patterns() {
    enum Tok {
        Plus,
        Minus,
        Num(u8),
    }
    macro_rules! external {
        ($token:ty; $($text:literal = $pattern:pat,)* => $number:pat, $guard:expr => $value:expr) => {
            grammar! {
                struct External;
                type Token = $token;
                $(token $text = $pattern;)*
                token NUM: u8 = $number if !$guard => $value;
                pub s: Vec<u8> { sep<NUM, ($($text)|*)> }
            }
        };
    }
    external!(Tok; "sign" = Tok::Plus | Tok::Minus, => Tok::Num(n), n == 0 || n > 9 => n);
    assert_eq!(External.parse_s([Tok::Num(1), Tok::Minus, Tok::Num(2)]).unwrap(), [1, 2]);
    assert!(External.parse_s([Tok::Num(1), Tok::Plus, Tok::Num(10)]).is_err());
}

#[test]
fn rules_as_token_trees_through_two_macros() {
    macro_rules! with_numbers {
        ($($rules:tt)*) => {
            grammar! {
                struct Shared;
                skip " ";
                token N: u8 = r"[0-9]" => |text| text.parse()?;
                parens<X>: X { "(" X ")" }
                $($rules)*
            }
        };
    }
    macro_rules! list_of {
        ($name:ident, $symbol:ty, $value:ty) => {
            with_numbers! { pub $name: Vec<$value> { items:$symbol* => items } }
        };
    }
    list_of!(all, parens<N>, u8);
    assert_eq!(Shared.parse_all("(1) (2)").unwrap(), [1, 2]);
}

#[test]
fn lines_mean_nothing_in_what_a_macro_writes() {
    macro_rules! spread {
        ($first:tt $second:tt $third:tt) => {
            grammar! { struct Spread; pub s: u8 { "x" => if $first $second else $third, "y" => match $first { true => 3, false => 4 } } }
        };
    }
    spread!(
        true
        { 1 }
        { 2 }
    );
    assert_eq!(["x", "y"].map(|input| Spread.parse_s(input).unwrap()), [1, 3]);
}

#[test]
fn a_crate_path_and_a_type_with_bounds() {
    macro_rules! exported {
        ($bounded:ty) => {
            $crate::macros::parsing::grammar! {
                #![crate = $crate::macros::parsing]
                struct Exported;
                pub s: &$bounded { "x" => &7 }
            }
        };
    }
    exported!(dyn std::fmt::Debug + Sync);
    assert_eq!(format!("{:?}", Exported.parse_s("x").unwrap()), "7");
}

pub(crate) use ::grammar as parsing;
