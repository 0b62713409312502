//! Which nodes a valid input has, and what their labels name.

use crate::support::{Kind, Lang, brief, texts};
use grammar::grammar;

#[test]
fn a_rule_makes_a_node_and_a_list_is_flat() {
    assert_eq!(
        brief(&Lang.tree_file("fn f{g(1,x);{}}")),
        "file[function[fn _ f block[{ effect[call[g ( expr[1] , expr[x] )] ;] block[{ }] }]]]"
    );
}

#[test]
fn one_other_rule_makes_a_node_only_at_the_root() {
    assert_eq!(brief(&Lang.tree_expr(" f() ")), "expr[_ call[f ( )] _]");
    assert_eq!(brief(&Lang.tree_expr("f(g())")), "expr[call[f ( call[g ( )] )]]");
    assert_eq!(brief(&Lang.tree_expr(" f()+1 ")), "sum[_ call[f ( )] + expr[1] _]");
}

#[test]
fn skipped_text_falls_to_the_innermost_node_with_tokens_on_both_sides() {
    assert_eq!(
        brief(&Lang.tree_file("//a\nfn f {//b\n g( ) ; } //c")),
        "file[//a _ function[fn _ f _ block[{ //b _ effect[call[g ( _ )] _ ;] _ }]] _ //c]"
    );
    assert_eq!(brief(&Lang.tree_file("")), "file[]");
    assert_eq!(brief(&Lang.tree_file("\u{FEFF} //a")), "file[_ //a]");
}

grammar! {
    #![tree(Part)]
    struct Parts;

    skip " ";
    token NAME = r"[a-z]+";

    pub(self) items { item* }
    item { bang query name:NAME bang ";" }
    bang { "!"? }
    query { "?"? }

    pub(self) inlined { "<" (marked "," | plain ";")* ">" }
    #[inline] #[node(Marked)] marked { first:nothing NAME last:nothing }
    #[inline] #[node(Nothing)] nothing { () }
    #[inline] plain { inner:NAME NAME }

    pub(self) labelled { all:(head:NAME ":" tail:wrapped<NAME>) rows:sep_end<(NAME "=" NAME), (";" ";")> }
    wrapped<X> { "(" inner:X ")" }

    pub(self) stepped { NAME { assert!(std::hint::black_box(false), "an action has run") } last:NAME }
}

#[test]
fn an_empty_node_stays_with_the_tokens_of_its_parent() {
    assert_eq!(
        brief(&Parts.tree_items(" a ; ? b ! ;")),
        "items[_ item[bang[] query[] a bang[] _ ;] _ item[bang[] query[?] _ b _ bang[!] _ ;]]"
    );
    assert_eq!(brief(&Parts.tree_inlined("<>")), "inlined[< >]");
    assert_eq!(
        brief(&Parts.tree_inlined("< a , b c;>")),
        "inlined[< _ Marked[Nothing[] a Nothing[]] _ , _ b _ c ; >]"
    );
}

#[test]
fn a_label_names_all_that_its_symbol_gives_but_for_separators() {
    let tree = Parts.tree_labelled("a : ( b ) c=d ;; e=f ;;");
    let fields = |label| texts(tree.root().fields(label));
    assert_eq!(fields("all"), ["a", ":", "(", "b", ")"]);
    assert_eq!(fields("head"), ["a"]);
    assert_eq!(fields("tail"), ["(", "b", ")"]);
    assert_eq!(fields("inner"), ["b"]);
    assert_eq!(fields("rows"), ["c", "=", "d", "e", "=", "f"]);
    assert!(fields("last").is_empty() && fields("unknown").is_empty());
}

#[test]
fn a_label_names_only_children() {
    let tree = Lang.tree_file("pub fn f { let x = 1; } fn g {}");
    let [f, g] = [0, 2].map(|index| tree.root().children().nth(index).unwrap());
    assert_eq!(texts(f.fields("name")), ["f"]);
    assert_eq!(f.field("public").unwrap().kind(), Kind::Literal);
    assert_eq!((g.field("public"), tree.root().field("name")), (None, None));
}

#[test]
fn no_action_runs() {
    let tree = Parts.tree_stepped("a b");
    assert_eq!(brief(&tree), "stepped[a _ b]");
    assert_eq!(texts(tree.root().fields("last")), ["b"]);
    assert!(Lang.parse_expr("999").is_err() && Lang.tree_expr("999").errors().is_empty());
}
