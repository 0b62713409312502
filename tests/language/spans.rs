//! `@span` and `spanned`.

use grammar::grammar;
use std::ops::Range;

type Span = Range<usize>;

grammar! {
    struct Spans;
    skip " ";
    token ID = r"[a-z]";

    pub declaration: Span { d ";" }
    d: Span { "let" _:ID? @span }
    pub anywhere: (Span, Span, Span) { @span "(" @span ")" @span }
    pub labelled: Span { all:@span "(" ID ")" => all }
    pub empty_ends: Span { "(" padded ")" }
    padded: Span { nothing _:ID* nothing @span }
    nothing { () }
    pub innermost: ((&str, Span), Vec<Span>, Span) { "(" (ID @span) ("," _:ID @span)* ")" @span }
    pub wrapped: ((&str, Span), Span, (Vec<&str>, Span), (bool, Span)) {
        spanned<ID> spanned<"="> spanned<ID*> spanned<";"?>
    }
    pub each: Vec<(&str, Span)> { sep<spanned<ID>, ","> }
    pub branches: Span { "(" ("+" @span | "-" "-" @span | @span) ")" }
    pub outer: (Span, Span) { "(" inlined ")" @span }
    #[inline] inlined: Span { "+"? "-"? @span => |_, _, span| span }
    pub only: Span { @span }
    pub trailing: Span { "(" spanned<sep_end<ID, ",">> ")" => |(_, span)| span }
}

#[test]
fn empty_parts_and_skipped_text_add_nothing() {
    assert_eq!(Spans.parse_declaration("let   ;").unwrap(), 0..3);
    assert_eq!(Spans.parse_declaration(" let x ;").unwrap(), 1..6);
    assert_eq!(Spans.parse_empty_ends("(  a b  )").unwrap(), 3..6);
    assert_eq!(Spans.parse_trailing("( a, b , )").unwrap(), 2..8);
}

#[test]
fn a_phrase_with_no_token_is_at_the_end_of_the_token_before() {
    assert_eq!(Spans.parse_empty_ends(" (   )").unwrap(), 2..2);
    assert_eq!(Spans.parse_branches("(  )").unwrap(), 1..1);
    assert_eq!(Spans.parse_only("   ").unwrap(), 0..0);
    assert_eq!(
        Spans.parse_wrapped("a =  ").unwrap(),
        (("a", 0..1), 2..3, (vec![], 3..3), (false, 3..3))
    );
}

#[test]
fn span_covers_the_whole_wherever_it_stands() {
    assert_eq!(Spans.parse_anywhere(" ( ) ").unwrap(), (1..4, 1..4, 1..4));
    assert_eq!(Spans.parse_labelled("( a )").unwrap(), 0..5);
}

#[test]
fn span_belongs_to_the_innermost_group_or_inlined_alternative() {
    assert_eq!(
        Spans.parse_innermost("( a , b ,c)").unwrap(),
        (("a", 2..3), vec![4..7, 8..10], 0..11)
    );
    assert_eq!(Spans.parse_branches("( - - )").unwrap(), 2..5);
    assert_eq!(Spans.parse_outer("( + - )").unwrap(), (2..5, 0..7));
    assert_eq!(Spans.parse_outer("(   )").unwrap(), (1..1, 0..5));
}

#[test]
fn spanned_pairs_a_value_with_its_span() {
    let wrapped = Spans.parse_wrapped("a = b c ;").unwrap();
    assert_eq!(wrapped, (("a", 0..1), 2..3, (vec!["b", "c"], 4..7), (true, 8..9)));
    assert_eq!(Spans.parse_each("a , b").unwrap(), [("a", 0..1), ("b", 4..5)]);
}
