//! Trees on which a recursive or a quadratic walk would not end.

use crate::support::{Kind, Lang};
use grammar::grammar;
use std::{fmt::Write, iter::successors};

#[test]
fn a_million_items_can_be_walked_in_every_way() {
    let source = format!("f({}1)", "1,".repeat(999_999));
    let tree = Lang.tree_expr(&source);
    let call = tree.root().children().next().unwrap();
    let callee = call.field("callee");
    let mut count = 0;
    for item in call.fields("args") {
        assert_eq!(item.parent().unwrap().children().next(), callee);
        assert_eq!(item.next_sibling().unwrap().previous_sibling(), Some(item));
        if count % 10 == 0 {
            assert_eq!(tree.leaf_at(item.span().start).unwrap().parent(), Some(item));
        }
        count += 1;
    }
    assert_eq!(count, 1_000_000);
}

#[test]
fn a_deep_tree_is_walked_printed_and_dropped() {
    const DEPTH: usize = 100_000;
    let source = "1".to_owned() + &"+1".repeat(DEPTH);
    let tree = Lang.tree_expr(&source);
    assert_eq!(tree.root().descendants().filter(|node| node.kind() == Kind::sum).count(), DEPTH);
    assert_eq!(successors(tree.leaf_at(0), |node| node.parent()).count(), DEPTH + 2);
    assert_eq!(successors(Some(tree.root()), |node| node.field("left")).count(), DEPTH + 1);
    let mut outline = String::new();
    write!(outline, "{tree}").unwrap();
    assert!(outline.contains(" [100001] NUMBER 0..1 \"1\"\n"));
    assert!(outline.len() < 200 * outline.lines().count());
}

grammar! {
    #![tree(Link)]
    struct Chains;

    pub(self) sum { chain<term> }
    chain<X> { X, added:chain<X> "+" X, reduced:chain<X> "-" X }
    term { "1", "(" chain<term> ")" }
}

#[test]
fn a_recursive_template_labels_each_child_once() {
    let inner = format!("(1{})", "+1".repeat(20));
    let source = format!("1{}+1", format!("+{inner}-1{}", "+1-1".repeat(50)).repeat(2_000));
    let tree = Chains.tree_sum(&source);
    let count = tree.root().children().count();
    assert_eq!(tree.root().fields("added").count(), count - 2);
    assert_eq!(tree.root().fields("reduced").count(), count - 4);
    let nested = tree.root().children().filter(|node| node.text() == inner);
    assert!(nested.map(|node| node.fields("added").count()).eq([39; 2_000]));
}
