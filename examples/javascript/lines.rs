//! The guards of the tokens that depend on line breaks, after section 11.9 of the standard.

use grammar::At;

const LINE_BREAKS: [char; 4] = ['\n', '\r', '\u{2028}', '\u{2029}'];

/// Whether a line break comes between the last token and this one. One in a comment counts.
pub fn on_new_line(at: At) -> bool {
    at.gap().contains(LINE_BREAKS)
}

pub fn may_end_statement(at: At) -> bool {
    on_new_line(at) || at.after().is_empty() || at.after().starts_with('}')
}

/// Whether the token after this one is on the same line.
pub fn line_goes_on(at: At) -> bool {
    let is_blank = |c: char| (c.is_whitespace() || c == '\u{FEFF}') && !LINE_BREAKS.contains(&c);
    let mut rest = at.after().trim_start_matches(is_blank);
    while let Some((comment, after)) = rest.strip_prefix("/*").and_then(|it| it.split_once("*/")) {
        if comment.contains(LINE_BREAKS) {
            return false;
        }
        rest = after.trim_start_matches(is_blank);
    }
    !rest.starts_with(LINE_BREAKS) && !rest.starts_with("//")
}
