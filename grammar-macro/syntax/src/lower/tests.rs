//! What the lowered grammar says of guards, marks, mistakes and trees.

use super::{Extent, GuardProgram, Local, Lowered, Shape, Step, TypeId, Value};
use crate::Analysis;
use crate::checked::Kinds;
use grammar_core::{ProductionId, Symbol};
use std::collections::BTreeMap;

fn analysed(rules: &str) -> (crate::checked::Checked, Lowered) {
    let Analysis { checked, lowered, diagnostics, .. } = Analysis::new(rules.parse().unwrap());
    assert!(!diagnostics.has_errors(), "{:?}", diagnostics.finish());
    (checked, lowered.unwrap())
}

fn lowered(rules: &str) -> Lowered {
    analysed(&format!("struct P; {rules}")).1
}

/// The production that is written like `rule: a b`.
#[track_caller]
fn production(Lowered { grammar, .. }: &Lowered, wanted: &str) -> ProductionId {
    let written = |id: ProductionId| {
        let production = &grammar.productions[id];
        let symbols = production.symbols.iter().map(|&symbol| format!(" {}", grammar.name(symbol)));
        format!("{}:{}", grammar.rules[production.rule].name, symbols.collect::<String>())
    };
    let all = || grammar.productions.ids().map(written).collect::<Vec<_>>();
    let found = grammar.productions.ids().find(|&id| written(id) == wanted);
    found.unwrap_or_else(|| panic!("{:#?}", all()))
}

/// A value, made of the names of the symbols that gave its parts.
#[derive(Clone, Debug, PartialEq)]
enum Term {
    Of(String),
    Optional(Option<Box<Term>>),
    Tuple(Vec<Term>),
}

/// What the guard of a production gets. Checks that it leaves the stacks as they were.
fn arguments_of_guard(lowered: &Lowered, written: &str) -> Vec<Term> {
    let id = production(lowered, written);
    let symbols = &lowered.grammar.productions[id].symbols;
    let term = |symbol| Term::Of(lowered.grammar.name(symbol).to_owned());
    let mut stacks = BTreeMap::<TypeId, Vec<Term>>::new();
    for &symbol in symbols {
        let value_type = match symbol {
            Symbol::Token(token) => lowered.values.tokens[token],
            Symbol::Rule(rule) => lowered.discards[rule].values.first().copied(),
        };
        value_type.inspect(|&id| stacks.entry(id).or_default().push(term(symbol)));
    }
    let before = stacks.clone();
    let mut locals = BTreeMap::<Local, Term>::new();
    let GuardProgram { steps, answer } = lowered.guards[id].as_ref().unwrap();
    for step in steps {
        let (local, value) = match step {
            Step::Let(local, value) => (local, value),
            Step::Push(local, id) => {
                stacks.get_mut(id).unwrap().push(locals.remove(local).unwrap());
                continue;
            }
            Step::Extend(..) => panic!("a guard changes no list"),
        };
        let mut take = |local: &Local| locals.remove(local).expect("a variable is moved once");
        let value = match value {
            Value::Pop(id) => stacks.get_mut(id).unwrap().pop().unwrap(),
            Value::Peek(id, over) => stacks[id].iter().nth_back(*over).unwrap().clone(),
            Value::Borrow(local) => locals[local].clone(),
            Value::Text(_, over) => term(*symbols.iter().nth_back(*over).unwrap()),
            Value::Optional(item) => Term::Optional(item.as_ref().map(take).map(Box::new)),
            Value::Tuple(items) | Value::Ask(_, items) => {
                Term::Tuple(items.iter().map(take).collect())
            }
            Value::Unwrap(local) => match take(local) {
                Term::Optional(Some(item)) => *item,
                other => panic!("{other:?}"),
            },
            Value::Field(local, index) => match &locals[local] {
                Term::Tuple(items) => items[*index].clone(),
                other => panic!("{other:?}"),
            },
            _ => panic!("these grammars need no other step"),
        };
        locals.insert(*local, value);
    }
    assert_eq!(stacks, before);
    let Some(Term::Tuple(arguments)) = locals.remove(answer) else { panic!("nothing is asked") };
    arguments
}

#[test]
fn a_guard_sees_its_labels_and_leaves_the_stacks_alone() {
    let lowered = lowered(
        r#"token ID = r"[a-z]+";
        pub s { w:a x:(b ID c)? y:d z:ID if f(w, x, y, z) }
        a: u8 { "1" => 1 } b: u8 { "2" => 2 } c: i8 { "3" => 3 } d: u8 { "4" => 4 }"#,
    );
    let of = |name: &str| Term::Of(name.to_owned());
    let group = Term::Optional(Some(Box::new(Term::Tuple(vec![of("b"), of("ID"), of("c")]))));
    assert_eq!(
        arguments_of_guard(&lowered, "s: a b ID c d ID"),
        [of("a"), group, of("d"), of("ID")]
    );
    let absent = Term::Optional(None);
    assert_eq!(arguments_of_guard(&lowered, "s: a d ID"), [of("a"), absent, of("d"), of("ID")]);
}

#[test]
fn guards_and_marks_turn_conflicts_into_forks() {
    let with = |first: &str| {
        let Lowered { table, .. } =
            lowered(&format!(r#"pub s {{ a "x" "1", b "x" "2" }} {first} b {{ "n" }}"#));
        (table.conflicts.len(), table.forks.len())
    };
    assert_eq!(with(r#"a { "n" }"#), (1, 0));
    assert_eq!(with(r#"a { "n" if f() }"#), (0, 1));
    assert_eq!(with(r#"a { #[try] "n" }"#), (0, 1));
    assert_eq!(with(r#"#[try] a { "n" }"#), (0, 1));
    assert_eq!(with(r#"a { i } #[inline] i { #[try] "n" }"#), (0, 1));
    assert_eq!(with(r#"#[try] a { i "x"? } i { "n" }"#).0, 1, "a mark does not cover a named rule");
}

#[test]
fn a_mistake_keeps_its_place_when_it_is_inlined() {
    let lowered = lowered(
        r#"pub s { "a" op "b", #[error("outer")] op "c", "(" only ")" }
        #[inline] op { "==", #[error("inner")] "=" "!" }
        only { #[error("only")] "x" }"#,
    );
    let extents = |written| {
        let mistakes = lowered.mistakes[production(&lowered, written)].iter();
        mistakes
            .map(|it| it.extent)
            .map(|Extent { length, above }| (length, above))
            .collect::<Vec<_>>()
    };
    assert_eq!(extents(r#"s: "a" "==" "b""#), []);
    assert_eq!(extents(r#"s: "a" "=" "!" "b""#), [(2, 1)]);
    assert_eq!(extents(r#"s: "=" "!" "c""#), [(2, 1), (3, 0)]);
    let valid: Vec<_> = lowered.is_valid.ids().filter(|&id| lowered.is_valid[id]).collect();
    assert_eq!(valid, [r#"s: "a" "==" "b""#, "s': s"].map(|it| production(&lowered, it)));
}

#[test]
fn each_instance_of_a_template_has_its_own_stand_in() {
    let lowered = lowered(
        r#"pub s { list<a> list<b> end }
        #[missing] list<X>: Vec<X> { "[" X* "]" }
        a: u8 { "1" => 1 } b: i8 { "2" => 2 } #[missing] end { ";" }"#,
    );
    let stand_ins = lowered.stand_ins.with_ids().filter_map(|(rule, steps)| {
        let pushed = match steps.as_deref()? {
            [Step::Let(_, Value::Call(..)), Step::Push(_, id)] => {
                &lowered.values.types.all[*id].text
            }
            _ => "",
        };
        Some((lowered.grammar.rules[rule].name.as_str(), pushed))
    });
    assert_eq!(
        stand_ins.collect::<Vec<_>>(),
        [("end", ""), ("list<a>", "Vec<u8>"), ("list<b>", "Vec<i8>")]
    );
}

fn shown(shapes: &[Shape], kinds: &Kinds) -> String {
    let each = shapes.iter().map(|shape| match shape {
        Shape::Symbol(index) => index.to_string(),
        Shape::Node(kind, inner) => format!("{}({})", kinds.variants[*kind], shown(inner, kinds)),
        Shape::Labelled(field, inner) => {
            format!("{}:[{}]", kinds.fields[*field], shown(inner, kinds))
        }
        Shape::Separator(inner) => format!("~{}", shown(inner, kinds)),
    });
    each.collect::<Vec<_>>().join(" ")
}

#[test]
fn productions_make_nodes_and_name_their_children() {
    let (checked, lowered) = analysed(
        r##"#![tree(Kind)] struct P;
        skip " "; #[node(COMMENT)] skip r"#.*";
        token NAME = r"[a-z]+"; #[node(Semi)] token ";";
        pub file { only:call, call call+ }
        call { callee:NAME "(" args:sep_end<arg, ","> ")" ";" }
        #[node(Argument)] arg {
            NAME, inner:type, #[node(Negated)] sign operand:arg, pair<key:type>, #[node(Inner)] call
        }
        #[inline] sign { "+", #[node(Minus)] "-" }
        pair<X> { "<" first:X rest:(NAME | "!" "!") ">" }
        type { "[" (item:NAME)+ "]" }"##,
    );
    let kinds = checked.kinds.as_ref().unwrap();
    let variants =
        "Literal Skipped Error NAME Semi COMMENT file call Argument sign type Negated Inner Minus";
    assert_eq!(kinds.variants.join(" "), variants);
    let shapes = |written| &lowered.shapes[production(&lowered, written)];
    for (written, expected) in [
        ("file: call", "0"),
        ("file: call call+", "file(0 1)"),
        ("call+: call+ call", "0 1"),
        (r#"call: NAME "(" ")" ";""#, "call(callee:[0] 1 2 3)"),
        (r#"call: NAME "(" sep1<arg, ","> "," ")" ";""#, "call(callee:[0] 1 args:[2 ~3] 4 5)"),
        (r#"sep1<arg, ",">: sep1<arg, ","> "," arg"#, "0 ~1 2"),
        ("arg: NAME", "Argument(0)"),
        ("arg: type", "0"),
        ("arg: call", "Inner(0)"),
        (r#"arg: "+" arg"#, "Negated(0 operand:[1])"),
        (r#"arg: "-" arg"#, "Negated(Minus(0) operand:[1])"),
        ("arg: pair<type>", "Argument(0)"),
        (r#"pair<type>: "<" type "!" "!" ">""#, "0 key:[first:[1]] rest:[2 3] 4"),
        ("(NAME)+: (NAME)+ NAME", "0 item:[1]"),
    ] {
        assert_eq!(shown(&shapes(written).inside, kinds), expected, "{written}");
    }
    assert_eq!(shown(shapes("file: call").at_root.as_slice(), kinds), "file(only:[0])");
    assert_eq!(shapes("arg: type").at_root, None);
}
