//! Turns C code and C comments into the lines of Rust comments.

const TAB_WIDTH: usize = 8;

/// Text that is safe on one line of a comment or a terminal: control characters, and those that
/// reorder the text around them (which rustc refuses), are written as escapes.
pub(crate) fn printable(text: &str) -> String {
    let mut line = String::with_capacity(text.len());
    for c in text.chars() {
        if c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}') {
            line.extend(c.escape_default());
        } else {
            line.push(c);
        }
    }
    line
}

/// The lines of an action, without its braces and its indentation.
pub(super) fn code_lines(action: &str) -> Vec<String> {
    dedent(action.strip_prefix('{').and_then(|code| code.strip_suffix('}')).unwrap_or(action))
}

/// The lines of a comment, without its delimiters and the stars down its left side.
pub(super) fn comment_lines(comment: &str) -> Vec<String> {
    let body = comment.strip_prefix("/*").and_then(|body| body.strip_suffix("*/"));
    let body = body.unwrap_or_else(|| comment.trim_start_matches('/')).trim_matches('*');
    let mut later = body.lines().skip(1).map(str::trim_start);
    if later.all(|line| line.is_empty() || line.starts_with('*')) {
        let lines = body.lines().map(|line| line.trim_start().trim_start_matches('*'));
        dedent(&lines.collect::<Vec<_>>().join("\n"))
    } else {
        dedent(body)
    }
}

/// The first line follows the opening delimiter, so its own indentation means nothing.
fn dedent(text: &str) -> Vec<String> {
    let mut lines: Vec<_> = text.lines().map(|line| printable(&detab(line.trim_end()))).collect();
    let indentation = |line: &String| line.len() - line.trim_start_matches(' ').len();
    let later = lines.iter().skip(1).filter(|line| !line.is_empty());
    let common = later.map(indentation).min().unwrap_or(0);
    for (index, line) in lines.iter_mut().enumerate() {
        line.drain(..if index == 0 { indentation(line) } else { common.min(line.len()) });
    }
    while lines.last().is_some_and(String::is_empty) {
        lines.pop();
    }
    lines.into_iter().skip_while(String::is_empty).collect()
}

fn detab(line: &str) -> String {
    let mut spaced = String::with_capacity(line.len());
    for (index, piece) in line.split('\t').enumerate() {
        if index > 0 {
            spaced.extend(std::iter::repeat_n(' ', TAB_WIDTH - spaced.len() % TAB_WIDTH));
        }
        spaced.push_str(piece);
    }
    spaced
}
