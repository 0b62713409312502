use crate::syntax::parse;

#[test]
fn the_sample_parses() {
    assert_eq!(parse(include_str!("../sample.py")).unwrap().len(), 5);
}
