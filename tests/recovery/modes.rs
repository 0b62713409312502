//! Recovery where the tokens depend on what came before.

use crate::assumed;
use grammar::grammar;

grammar! {
    struct Strings;
    skip r" +";
    token ID = r"[a-z]+";
    #[push(text)] token OPEN = "\"";
    #[push(main)] token "{";
    #[pop] token "}";
    mode text {
        token CHARS = r#"[^"$]+"#;
        #[push(main)] token "${";
        #[pop] token CLOSE = "\"";
    }

    pub(self) all: String { all:(value ";")* => all.join(";") }

    value: String {
        name:ID => name.to_owned(),
        "{" all:all "}" => format!("{{{all}}}"),
        OPEN parts:part* CLOSE => format!("<{}>", parts.join("|")),
    }

    part: String { text:CHARS => text.to_owned(), "${" value "}" }
}

#[track_caller]
fn check(source: &str, value: &str, errors: &[&str]) {
    let recovered = Strings.recover_all(source);
    assert_eq!(assumed(&recovered), errors);
    assert_eq!(recovered.value.as_deref(), Some(value));
}

#[test]
fn an_inserted_token_changes_the_mode() {
    check(r#""a ${b; c"; d;"#, "<a |b|; c>;d", &["6..7 inserted `}`"]);
    check(r#""a"#, "<a>", &["2..2 inserted `\"`, inserted `;`"]);
}

#[test]
fn a_deleted_token_need_not() {
    check(r#"a"; b; c;"#, "a;b;c", &["1..2 deleted `\"`"]);
    check(r#""${{a {; b;}} c"; d;"#, "<{a;b}| c>;d", &["6..7 deleted `{`"]);
}

#[test]
fn looking_ahead_leaves_the_mode_alone() {
    check(r#"a "b ${c} d"; e;"#, "a;<b |c| d>;e", &["2..3 inserted `;`"]);
}

grammar! {
    struct Soft;
    skip r" +";
    token ID = r"[a-z]+";
    #[soft] token "get" ">>";

    pub(self) all: String { all:(item ";")* => all.join(";") }

    item: String {
        "get" name:ID ":" ty:ty => format!("GET {name} {ty}"),
        "-" a:ID ">>" b:ID => format!("{a} SHR {b}"),
    }

    ty: String { name:ID => name.to_owned(), name:ID "<" ty:ty ">" => format!("{name}[{ty}]") }
}

#[test]
fn soft_tokens_follow_the_repair() {
    for (source, value, error) in [
        ("get a: b get get: c<d<get>>;", "GET a b;GET get c[d[get]]", "9..12 inserted `;`"),
        ("get a: b<c d>>;", "GET a b[c[d]]", "11..12 inserted `<`"),
        ("a >> get;", "a SHR get", "0..1 inserted `-`"),
    ] {
        let recovered = Soft.recover_all(source);
        assert_eq!(assumed(&recovered), [error]);
        assert_eq!(recovered.value.as_deref(), Some(value));
    }
}

/// There is more to delete than the search has steps for.
#[test]
fn panic_mode_finds_a_soft_keyword() {
    let recovered = Soft.recover_all(&format!("get a {} get b: c;", "<".repeat(150_000)));
    assert_eq!(assumed(&recovered), ["6..7 resumed at `get`"]);
    assert_eq!(recovered.value.as_deref(), Some("GET b c"));
}
