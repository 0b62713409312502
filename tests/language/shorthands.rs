//! `?`, `*`, `+`, groups, choices and separated lists.

use crate::support::Failed;
use grammar::grammar;

grammar! {
    struct Short;
    skip " ";
    token N: u8 = r"[0-9]" => |text| text.parse()?;
    token ID = r"[x-z]";

    pub optional: (Option<u8>, bool, Option<Option<&str>>) { N? "-"? ("(" ID? ")")? }
    pub negated: i16 { neg:"-"? n:N => if neg { -i16::from(n) } else { n.into() } }
    pub lists: (Vec<u8>, Vec<&str>, usize, usize) { N* ID+ "-"* "+"+ }
    pub twice: (usize, usize) { "a"* "m" "a"* }
    pub groups: (u8, (u8, &str), Vec<(&str, u8)>) { ("(" ")") ("," N) (N _:N ID) (ID "=" N)* }
    pub dropped: (usize, bool, u8) { (_:N)* (_:ID)? _:("," N)+ ";" N }
    pub choices: (u8, &str) { ("+" | "-" "-") (N | "(" N ")") op:("*" | ("/" | "%")) }
    pub nested: Vec<Vec<u8>> { ("(" N* ")")+ }
    pub or_empty: u8 { ("a" | "m" | ()) N }
    pub signs: (Vec<&str>, Option<&str>) { (sign:("+" | "-"))* (mark:"%")? }
    pub any: Vec<u8> { sep<N, ","> }
    pub some: Vec<(&str, u8)> { sep1<(ID N), ("," | ";")> }
    pub trailing: Vec<u8> { "(" sep_end<N, ","> ")" }
    pub valued_separator: Vec<u8> { sep_end<N, ID> }
    pub counted: usize { sep<"a", ","> }
    pub table: Vec<Vec<u8>> { sep1<sep<N, ",">, ";"> }
    pub holes: Vec<Option<u8>> { sep1<N?, ","> }
}

#[test]
fn optional_parts() {
    assert_eq!(Short.parse_optional("").unwrap(), (None, false, None));
    assert_eq!(Short.parse_optional("1 ()").unwrap(), (Some(1), false, Some(None)));
    assert_eq!(Short.parse_optional("- (x)").unwrap(), (None, true, Some(Some("x"))));
    assert_eq!(["-3", "3"].map(|input| Short.parse_negated(input).unwrap()), [-3, 3]);
}

#[test]
fn repetitions_give_lists_or_counts() {
    assert_eq!(Short.parse_lists("x +").unwrap(), (vec![], vec!["x"], 0, 1));
    assert_eq!(Short.parse_lists("12 xy --- ++").unwrap(), (vec![1, 2], vec!["x", "y"], 3, 2));
    assert_eq!(Short.parse_lists("1 +").described(), "UnexpectedToken 2..3 [ID, N]");
    assert_eq!(Short.parse_twice("a a m a").unwrap(), (2, 1));
    assert_eq!(Short.parse_nested("(12)()(3)").unwrap(), [vec![1, 2], vec![], vec![3]]);
}

#[test]
fn groups_and_choices() {
    assert_eq!(Short.parse_groups("() ,1 23x y=4").unwrap(), (1, (2, "x"), vec![("y", 4)]));
    assert_eq!(Short.parse_dropped("12 x ,3,4; 5").unwrap(), (2, true, 5));
    assert_eq!(Short.parse_choices("-- (1) %").unwrap(), (1, "%"));
    assert_eq!(Short.parse_choices("+ 2 *").unwrap(), (2, "*"));
    assert_eq!(["a1", "2"].map(|input| Short.parse_or_empty(input).unwrap()), [1, 2]);
    assert_eq!(Short.parse_signs("+-%").unwrap(), (vec!["+", "-"], Some("%")));
}

#[test]
fn separated_lists() {
    assert!(Short.parse_any("").unwrap().is_empty());
    assert_eq!(Short.parse_any("1,2,3").unwrap(), [1, 2, 3]);
    assert_eq!(Short.parse_any("1,").described(), "UnexpectedEnd 2..2 [N]");
    assert_eq!(Short.parse_some("x1;y2,z3").unwrap(), [("x", 1), ("y", 2), ("z", 3)]);
    assert_eq!(Short.parse_some("").described(), "UnexpectedEnd 0..0 [ID]");
    let trailing =
        ["()", "(1)", "(1,)", "(1,2,)"].map(|input| Short.parse_trailing(input).unwrap());
    assert_eq!(trailing, [vec![], vec![1], vec![1], vec![1, 2]]);
    assert_eq!(Short.parse_trailing("(,)").described(), "UnexpectedToken 1..2 [), N]");
    assert_eq!(Short.parse_valued_separator("1x2y").unwrap(), [1, 2]);
    assert_eq!(Short.parse_counted("a,a").unwrap(), 2);
    assert_eq!(Short.parse_table("1,2;;3").unwrap(), [vec![1, 2], vec![], vec![3]]);
    assert_eq!(Short.parse_holes(",1,").unwrap(), [None, Some(1), None]);
}

#[test]
fn long_lists_need_no_depth() {
    let input = "1,".repeat(200_000);
    assert_eq!(Short.parse_trailing(&format!("({input})")).unwrap().len(), 200_000);
    assert_eq!(Short.parse_twice(&("a".repeat(200_000) + "m")).unwrap(), (200_000, 0));
}

#[test]
fn shorthands_cause_no_conflict_that_spelling_out_avoids() {
    grammar! {
        struct Close;
        pub s: u8 {
            "a"? "b"? "c"? "x" "1" => |_, _, _| 1,
            "a"? "b"? "d"? "x" "2" => |_, _, _| 2,
            "a" "x" "3" => 3,
            ("p" | "q") ("r" | "s") ("t" | "u") "4" => 4,
            ("p" | "r") ("r" | "t") ("t" | "v") "5" => 5,
            "l"* "x" "6" => |_| 6,
            "l"+ "y" => |_| 7,
            "(" sep_end<"i", ","> ")" => |_| 8,
            "(" sep1<"i", ","> "," "..." ")" => |_| 9,
            "[" spanned<"i"> "," "a" => |_| 10,
            "[" "i" "," "b" => 11,
        }
    }
    let inputs = "abx1 bx2 ax3 prt4 prt5 x6 lly (i,) (i,i,...) [i,a [i,b";
    assert!(inputs.split(' ').map(|input| Close.parse_s(input).unwrap()).eq(1..=11));
}

#[test]
fn twenty_four_optional_parts() {
    grammar! {
        struct Many;
        pub s: u32 {
            "a"? "b"? "c"? "d"? "e"? "f"? "g"? "h"? "i"? "j"? "k"? "l"?
            "m"? "n"? "o"? "p"? "q"? "r"? "s"? "t"? "u"? "v"? "w"? "x"?
            => |a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q, r, s, t, u, v, w, x| {
                let all = [a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q, r, s, t, u, v, w, x];
                all.into_iter().rev().fold(0, |bits, is_there| bits << 1 | u32::from(is_there))
            },
        }
    }
    assert_eq!(Many.parse_s("").unwrap(), 0);
    assert_eq!(Many.parse_s("acx").unwrap(), 1 | 1 << 2 | 1 << 23);
    assert_eq!(Many.parse_s("va").described(), "UnexpectedToken 1..2 [end of input, w, x]");
}

#[test]
fn an_action_is_emitted_once_however_often_it_is_written_out() {
    use std::sync::atomic::{AtomicU8, Ordering};
    grammar! {
        struct Once;
        pub calls: u8 {
            _:"a"? _:"b"? => { static CALLS: AtomicU8 = AtomicU8::new(0); CALLS.fetch_add(1, Ordering::Relaxed) }
        }
    }
    assert_eq!(["", "a", "b", "ab"].map(|input| Once.parse_calls(input).unwrap()), [0, 1, 2, 3]);
}

#[test]
fn labels_in_groups_are_hidden_from_actions() {
    fn n() -> u8 {
        9
    }
    grammar! {
        struct Hidden;
        token N: u8 = r"[0-9]" => |text| text.parse()?;
        pub s: (u8, u8) { group:("(" n:N ")") => (group, n()) }
    }
    assert_eq!(Hidden.parse_s("(1)").unwrap(), (1, 9));
}

#[test]
fn spaces_between_marks_are_optional() {
    grammar! {
        struct Tight;
        token N:Vec<u8>=r"[0-9]"=>|text|text.into();
        p<X>:Option<X>{"(" X?")"}
        pub s:(usize,bool){a:sep<p<p<N>>,",">b:"-"?=>(a.len(),b),"+"+=>|n|(n,true),_:"a"*c:@span "b"=>(c.end,false)}
        pub t:Vec<(&str,std::ops::Range<usize>)>{sep<spanned<op:"+">,",">}
    }
    assert_eq!(Tight.parse_s("((1)),()-").unwrap(), (2, true));
    assert_eq!(Tight.parse_s("aab").unwrap(), (3, false));
    assert_eq!(Tight.parse_t("+,+").unwrap(), [("+", 0..1), ("+", 2..3)]);
}

#[test]
fn many_optional_parts_around_a_block_and_a_dangling_else() {
    struct Seen(Vec<usize>);
    grammar! {
        impl Seen;
        pub s {
            "z",
            #[shift("else")]
            "(" a:"a"? "b"? "c"* "d"? "e"? "f"? "g"? "h"? "i"? "j"? "k"? l:"l"*
            { self.0.push(usize::from(*a) + l) }
            "m"? "n"? "o"? "p"? "q"? "r"? "s"? "t"? "u"? "v"? "w"? "x"? ")" s ("else" s)?,
            "(" "a" "!",
        }
    }
    let mut seen = Seen(Vec::new());
    seen.parse_s("(acclllx)()zelse(a!elsez").unwrap();
    assert_eq!(seen.0, [4, 0]);
}

#[test]
fn error_may_stand_in_shorthands_and_arguments() {
    grammar! {
        struct Mended;
        token N: u8 = r"[0-9]" => |text| text.parse()?;
        or<X, Y>: Option<X> { X => |x| Some(x), _:Y => None }
        pub s: (Vec<Option<u8>>, bool) { sep<or<N, error>, ","> ";" ("(" error ")")? }
    }
    assert_eq!(Mended.parse_s("1,2;").unwrap(), (vec![Some(1), Some(2)], false));
    assert_eq!(Mended.recover_s("1,((((((,2;").value, Some((vec![Some(1), None, Some(2)], false)));
}

#[test]
fn nested_lists_of_any_length_keep_their_items_apart() {
    #[derive(Debug, PartialEq)]
    enum Node {
        Leaf(usize),
        List(Vec<Node>),
    }

    grammar! {
        struct Lists;
        token NUM: usize = r"[0-9]+" => |text| text.parse()?;

        pub(self) node: Node { n:NUM => Node::Leaf(n), "[" all:sep<node, ","> "]" => Node::List(all) }
    }

    // The runtime keeps up to 32 items of each open list in one buffer.
    fn sample(lengths: &[usize], next: &mut usize) -> (Node, String) {
        *next += 1;
        let [length, inner @ ..] = lengths else { return (Node::Leaf(*next), next.to_string()) };
        let items =
            (0..*length).map(|index| sample(if index % 31 == 1 { inner } else { &[] }, next));
        let (nodes, texts): (Vec<_>, Vec<_>) = items.unzip();
        (Node::List(nodes), format!("[{}]", texts.join(",")))
    }
    for outer in [2, 32, 33, 64, 100] {
        for inner in [0, 1, 31, 32, 33, 65] {
            let (node, text) = sample(&[outer, inner, 33], &mut 0);
            assert_eq!(Lists.parse_node(&text).unwrap(), node);
        }
    }
}

#[test]
fn a_grammar_may_have_no_token() {
    grammar! {
        struct Empty;
        pub(self) nothing { () }
    }

    assert!(Empty.parse_nothing("").is_ok());
    assert_eq!(Empty.parse_nothing("x").unwrap_err().span(), 0..1);
}
