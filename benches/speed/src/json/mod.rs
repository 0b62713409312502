//! JSON into `common::Json`.

mod by_bytes;
mod generated;
mod with_logos;

use crate::timing::{Contender, agreeing};

pub fn contenders(input: &str) -> Vec<Contender<'_>> {
    let mut field = agreeing(
        &[
            ("logos", with_logos::parse),
            ("parse", generated::parse),
            ("recover", generated::recover),
            ("bytes", by_bytes::parse),
        ],
        input,
    );
    let serde_json = |input| serde_json::from_str::<serde_json::Value>(input).ok();
    field.push(Contender::new("serde_json", serde_json, input));
    field
}
