//! The front end of the grammar language.
