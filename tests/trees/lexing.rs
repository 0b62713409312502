//! Trees with layout, empty tokens, modes, `#[try]` and bytes.

use crate::support::brief;
use grammar::grammar;

grammar! {
    #![tree(Line)]
    pub struct Indented;

    skip r"[ \t\n]+";
    #[node(COMMENT)] skip r"#[^\n]*";
    layout NEWLINE INDENT DEDENT;
    brackets "(" ")";
    token NAME = r"[a-z]+";

    pub file { line* }
    line { NAME ("(" NAME* ")")? NEWLINE, "if" NAME ":" NEWLINE block }
    block { INDENT line+ DEDENT }
}

#[test]
fn layout_tokens_are_empty_leaves() {
    assert_eq!(
        brief(&Indented.tree_file("if a: #1\n  b(\nc)\n#2\nd")),
        "file[line[if _ a : NEWLINE _ #1 _ block[INDENT line[b ( _ c ) NEWLINE] DEDENT]] \
         _ #2 _ line[d NEWLINE]]"
    );
}

grammar! {
    #![tree(Script)]
    pub struct Scripts;

    skip r"\s+";
    #[node(COMMENT)] skip r"/\*[^*]*\*/";
    token NAME = r"[a-z]+";
    token AUTO = ();
    #[try] token "print";
    #[push(text)] token OPEN = "\"";
    #[push(main)] token "{";
    #[pop] token "}";
    mode text {
        token TEXT = r#"[^"$]+"#;
        #[push(main)] token "${";
        #[pop] token CLOSE = "\"";
    }

    pub file { statement* ("!" @rest)? }
    statement { "print" "(" expr ")" ":" expr end, expr end, "{" statement* "}", "@" error "." }
    #[inline] end { ";", AUTO }
    expr { NAME, NAME "(" expr ")", string, "<" expr ">", #[node(lambda)] "<" parameter ">" "->" NAME }
    #[try] parameter { NAME }
    string { OPEN (TEXT | "${" expr "}")* CLOSE }
}

#[test]
fn an_empty_token_is_a_leaf_and_is_not_missing() {
    assert_eq!(
        brief(&Scripts.tree_file("a b; ! $$")),
        "file[statement[expr[a] AUTO] _ statement[expr[b] ;] _ ! _ $$]"
    );
}

#[test]
fn repair_does_not_open_a_string_that_would_swallow_the_rest() {
    grammar! {
        #![tree(Kind)]
        struct Lets;

        skip " ";
        token NAME = r"[a-z]+";
        #[push(text)] token OPEN = r"f?'";
        mode text {
            token TEXT = r"[^']";
            #[pop] token CLOSE = r"'";
        }

        pub(self) file { statement* }
        statement { "let" NAME "=" "(" value ")" ";" }
        value { "0", OPEN TEXT* CLOSE? }
    }
    let tree = Lets.tree_file("let a = (let b = (0); let c = (0);");
    assert_eq!(tree.root().children().filter(|it| it.kind() == Kind::statement).count(), 3);
    assert!(tree.root().leaves().all(|leaf| leaf.kind() != Kind::OPEN));
}

#[test]
fn modes_decide_what_is_skipped() {
    assert_eq!(
        brief(&Scripts.tree_file("\"/**/${/**/a}\";")),
        "file[statement[string[\" /**/ ${ /**/ expr[a] } \"] ;]]"
    );
    let tree = Scripts.tree_file("\"/**/${/**/a}\";");
    let kinds = [1, 7].map(|offset| tree.leaf_at(offset).unwrap().kind());
    assert_eq!(kinds, [Script::TEXT, Script::COMMENT]);
}

#[test]
fn only_the_reading_that_wins_is_in_the_tree() {
    assert_eq!(
        brief(&Scripts.tree_file("< a /**/> -> b;<a>;")),
        "file[statement[lambda[< _ parameter[a] _ /**/ > _ -> _ b] ;] statement[expr[< expr[a] >] ;]]"
    );
    let first_kind = |source| Scripts.tree_file(source).leaf_at(0).unwrap().kind();
    assert_eq!(["print(a): b", "print(a)"].map(first_kind), [Script::Literal, Script::NAME]);
}

#[test]
fn what_error_matches_is_an_error_node() {
    assert_eq!(
        brief(&Scripts.tree_file("@ a /**/ ; . @.")),
        "file[statement[@ _ Error[a _ /**/ _ ;] _ .] _ statement[@ Error .]]"
    );
}

grammar! {
    #![tree(Field)]
    struct Bytes;
    type Input = [u8];

    skip br"\x00";
    token HIGH = br"[\x80-\xFF]+";

    pub(self) fields { HIGH* }
}

#[test]
fn a_tree_of_bytes_gives_bytes() {
    let tree = Bytes.tree_fields(b"\xFF\0\x80a");
    let text: &[u8] = tree.leaf_at(0).unwrap().text();
    assert_eq!(text, b"\xFF");
    let outline = r#"fields 0..4
  HIGH 0..1 "\xff"
  Skipped 1..2 "\x00"
  HIGH 2..3 "\x80"
  Error 3..4
    Error 3..4 "a"
"#;
    assert_eq!(tree.to_string(), outline);
}
