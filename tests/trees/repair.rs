//! Trees of input with errors.

use crate::support::{Kind, Lang, brief, check, texts};
use grammar::ErrorKind;

#[test]
fn what_repair_inserts_is_empty_and_has_a_name() {
    let tree = Lang.tree_expr("f(1 ");
    assert_eq!(brief(&tree), "expr[call[f ( expr[1] ‹)›] _]");
    assert_eq!(tree.errors().len(), 1);
}

#[test]
fn half_typed_code_keeps_its_shape() {
    let tree = Lang.tree_file("fn f {\n g(1,\n let x = 2 +\n}\nfn k { m(); }");
    let count = |kind| tree.root().descendants().filter(|node| node.kind() == kind).count();
    let kinds = [Kind::function, Kind::call, Kind::binding, Kind::sum, Kind::Error];
    assert_eq!(kinds.map(count), [2, 2, 1, 1, 0], "{tree}");
}

#[test]
fn repair_inserts_a_whole_rule_sooner_than_drop_a_token() {
    let tree = Lang.tree_expr("f(1,)");
    let last = tree.root().children().next().unwrap().fields("args").last().unwrap();
    assert_eq!(
        (last.kind(), last.span(), last.missing().is_some()),
        (Kind::expr, 4..4, true),
        "{tree}"
    );
    let tree = Lang.tree_expr(" ");
    check(&tree, " ");
    assert!(tree.root().descendants().any(|node| node.missing().is_some()));
}

#[test]
fn what_repair_drops_is_under_an_error_that_no_label_names() {
    let tree = Lang.tree_expr("f(1, //a\n $ //b\n 2) )");
    assert_eq!(
        brief(&tree),
        "expr[call[f ( expr[1] , _ //a _ Error[$] _ //b _ expr[2] )] _ Error[)]]"
    );
    assert_eq!(texts(tree.root().children().next().unwrap().fields("args")), ["1", "2"]);
}

#[test]
fn all_that_lies_past_the_limit_on_depth_is_an_error() {
    let source = "fn a {} fn b ".to_owned() + &"{".repeat(1000);
    let tree = Lang.tree_file(&source);
    check(&tree, &source);
    assert!(matches!(tree.errors()[0].kind(), ErrorKind::TooDeep { .. }));
    let children: Vec<_> = tree.root().children().collect();
    assert_eq!((tree.root().kind(), children[0].kind()), (Kind::file, Kind::function));
    let rest = children.last().unwrap();
    assert_eq!(rest.kind(), Kind::Error);
    assert_eq!(rest.span(), tree.errors()[0].span().start..source.len());
}

#[test]
fn a_million_errors_give_a_tree() {
    let source = "fn f { g() } ".repeat(1_000_000);
    let tree = Lang.tree_file(&source);
    assert_eq!(tree.errors().len(), 100);
    assert_eq!(texts(tree.root().leaves()).concat(), source);
    assert_eq!(tree.root().children().filter(|node| node.kind() == Kind::function).count(), 99);
}
