use crate::ast::*;
use crate::syntax::parse;

fn messages(source: &str) -> Vec<String> {
    parse(source).unwrap_err().iter().map(ToString::to_string).collect()
}

#[test]
fn the_sample_calls_methods_that_are_declared_later() {
    let class = parse(include_str!("sample.csx")).unwrap();
    let methods: Vec<_> = class.methods.iter().map(|method| method.name.text).collect();
    assert_eq!((class.fields.len(), methods), (2, vec!["main", "add", "even"]));
}

#[test]
fn an_inner_declaration_hides_an_outer_one_to_the_end_of_its_block() {
    let source = "class C { int x; void f() { { x = 1; bool x; x = true; } x = 2; } }";
    let class = parse(source).unwrap();
    let [Stmt::Block(inner), after] = &class.methods[0].body[..] else { panic!() };
    let target = |stmt: &Stmt| match stmt {
        Stmt::Assign(variable, _) => variable.declared_at.clone().unwrap().start,
        other => panic!("{other:?}"),
    };
    let [field, local] = ["x; void", "x; x = true"].map(|text| source.find(text).unwrap());
    assert_eq!([&inner[0], &inner[2], after].map(target), [field, local, field]);
}

#[test]
fn an_else_goes_with_the_nearest_if() {
    let class = parse("class C { void f() { if (true) if (false) f(); else f(); } }").unwrap();
    let Stmt::If(_, inner, None) = &class.methods[0].body[0] else { panic!() };
    assert!(matches!(**inner, Stmt::If(_, _, Some(_))));
}

#[test]
fn undeclared_names_are_reported() {
    assert_eq!(
        messages(
            "class C { int a = a; void f(int p) { { int b; } b = g(); } int h() { return p; } }"
        ),
        [
            "`a` is not declared",
            "`b` is not declared",
            "`g` is not a method of this class",
            "`p` is not declared",
        ]
    );
}

#[test]
fn names_declared_twice_are_reported() {
    assert_eq!(
        messages("class C { int a; bool a; void f(int p) { int p; int a; } int f() {} }"),
        [
            "`a` is already declared in this scope",
            "`p` is already declared in this scope",
            "`f` is already a method of this class",
        ]
    );
}

#[test]
fn names_are_still_checked_after_syntax_errors() {
    let source = "class C { int a int b; void f() { a = (b + 1; c = 9999999999; } }";
    let errors = parse(source).unwrap_err();
    let faults: Vec<_> = errors.iter().map(|error| &source[error.span()]).collect();
    assert_eq!(faults, ["int", ";", "c", "9999999999"]);
}
