//! Rules that take symbols as parameters.

use grammar::grammar;
use std::collections::BTreeMap;

#[derive(Debug, PartialEq)]
enum Tree<T> {
    Leaf(T),
    Node(Vec<Tree<T>>),
}

grammar! {
    struct Templates;
    skip " ";
    token N: u8 = r"[0-9]" => |text| text.parse()?;
    token ID = r"[a-z]";

    parens<X>: X { "(" X ")" }
    pair<K, V>: (K, V) { K ":" V }
    between<Open, X, Close>: X { _:Open X _:Close }
    map<K, V>: BTreeMap<K, V> { "{" sep_end<pair<K, V>, ","> "}" => |pairs| pairs.into_iter().collect() }
    tree<X>: Tree<X> { X => |leaf: X| Tree::Leaf(leaf), "[" tree<X>* "]" => |nodes| Tree::Node(nodes) }
    alternating<A, B>: usize { () => 0, _:A rest:alternating<B, A> => rest + 1 }
    skipped<X> { X X }
    text<X>: &str { text:X }
    or_default<X>: X { X? => |value| value.unwrap_or_default() }
    boxed<X,>: Box<X> { value:X => Box::new(value) }

    pub simple: (u8, &str) { parens<N> parens<ID> }
    pub valueless: u8 { parens<"+"> parens<(_:N)> skipped<N> N }
    pub of_group: (u8, Option<&str>) { parens<(N ID?)> }
    pub of_choice: Vec<u8> { parens<(N | "-" N)*> }
    pub of_template: (&str, (u8, u8)) { pair<ID, parens<pair<N, N>>> }
    pub delimited: u8 { between<"<", N, ID> }
    pub maps: BTreeMap<&str, BTreeMap<u8, bool>> { map<ID, map<N, "+"?>> }
    pub trees: (Tree<u8>, Tree<&str>) { tree<N> tree<ID> }
    pub alternation: usize { alternating<N, "+"> }
    pub texts: (&str, &str, &str) { text<"+"> text<("-" | ":")> text<ID> }
    pub defaults: (u8, &str, Box<u8>) { or_default<N> or_default<ID> ";" boxed<N,> }
    pub suffixed: (Vec<u8>, Option<&str>) { parens<N>+ ";" parens<ID>? }
}

#[test]
fn a_parameter_stands_for_its_symbols_type() {
    assert_eq!(Templates.parse_simple("(1)(a)").unwrap(), (1, "a"));
    assert_eq!(Templates.parse_valueless("(+)(1) 2 3 4").unwrap(), 4);
    assert_eq!(Templates.parse_delimited("<1a").unwrap(), 1);
    assert_eq!(Templates.parse_defaults("a;1").unwrap(), (0, "a", Box::new(1)));
}

#[test]
fn an_argument_is_any_symbol() {
    assert_eq!(Templates.parse_of_group("(1a)").unwrap(), (1, Some("a")));
    assert_eq!(Templates.parse_of_choice("(1-2)").unwrap(), [1, 2]);
    assert_eq!(Templates.parse_of_template("a:(1:2)").unwrap(), ("a", (1, 2)));
    assert_eq!(Templates.parse_texts("+:a").unwrap(), ("+", ":", "a"));
    assert_eq!(Templates.parse_suffixed("(1)(2);").unwrap(), (vec![1, 2], None));
    let maps = Templates.parse_maps("{a: {1: +, 2:,}, b: {}}").unwrap();
    assert_eq!(format!("{maps:?}"), r#"{"a": {1: true, 2: false}, "b": {}}"#);
}

#[test]
fn templates_may_recurse() {
    let (numbers, name) = Templates.parse_trees("[1[]] a").unwrap();
    assert_eq!(numbers, Tree::Node(vec![Tree::Leaf(1), Tree::Node(vec![])]));
    assert_eq!(name, Tree::Leaf("a"));
    assert_eq!(Templates.parse_alternation("1+2+3").unwrap(), 5);
    assert!(Templates.parse_alternation("1++").is_err());
}

#[test]
fn templates_use_precedence() {
    grammar! {
        struct Operators;
        token ID: String = r"[a-z]" => |text| text.into();
        left "+";
        left "*";
        right NEG;
        #[inline] binary<Op>: String { a:e op:Op b:e => format!("({a}{op}{b})") }
        prefix<Op>: String { #[prec(NEG)] op:Op a:e => format!("({op}{a})") }
        like<Level, Op>: String { #[prec(Level)] op:Op a:e => format!("({op}{a})") }
        pub e: String { ID, binary<"+">, binary<"*">, prefix<"-">, like<"+", "!"> }
    }
    assert_eq!(Operators.parse_e("-a*b+c*d+e").unwrap(), "((((-a)*b)+(c*d))+e)");
    assert_eq!(Operators.parse_e("!a*b+c").unwrap(), "((!(a*b))+c)");
}

#[test]
fn a_parameter_hides_a_rule_and_a_users_template_hides_a_built_in() {
    grammar! {
        struct Hiding;
        token N: u8 = r"[0-9]" => |text| text.parse()?;
        pub item: (usize, Vec<u8>) { sep<N> twice<N> }
        sep<item>: usize { item* ";" => |items| items.len() }
        twice<item>: Vec<item> { item item => |item, other: item| vec![item, other] }
    }
    assert_eq!(Hiding.parse_item("123;45").unwrap(), (3, vec![4, 5]));

    grammar! { struct Plain; pub count: usize { sep<spanned, sep> } sep { ",", ";" } spanned { "x" } }
    assert_eq!(Plain.parse_count("x,x;x").unwrap(), 3);
}
