//! How a character of the input looks in a terminal.

use alloc::string::String;

/// `text` on one line, with nothing in it that a terminal would obey.
pub(crate) fn escape(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for character in text.chars() {
        push(&mut escaped, character);
    }
    escaped
}

/// Appends `character` or its escape.
pub(super) fn push(text: &mut String, character: char) {
    if is_unprintable(character) {
        text.extend(character.escape_default());
    } else {
        text.push(character);
    }
}

/// Control characters, and those that cannot be seen or that reorder or break the line.
fn is_unprintable(character: char) -> bool {
    character.is_control()
        || matches!(
            character as u32,
            0xAD | 0x61C | 0x200B | 0x200E | 0x200F | 0x2028..=0x202E | 0x2060..=0x206F | 0xFEFF
        )
}
