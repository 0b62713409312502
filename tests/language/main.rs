//! The grammar language, tried the way users write it. A warning in any expansion fails the build.

#![deny(warnings)]

mod actions;
mod blocks;
mod conditions;
mod drops;
mod external;
mod fragments;
mod headers;
mod inline;
mod macros;
mod methods;
mod modes;
mod names;
mod new_words;
mod options;
mod precedence;
mod shorthands;
mod soft;
mod spans;
mod support;
mod templates;
mod tokens;
mod valid_rust;
