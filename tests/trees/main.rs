//! `#![tree]`: the shape of trees, their methods, and the promise that every input has one.

mod lexing;
mod methods;
mod random;
mod repair;
mod shapes;
mod size;
mod support;
