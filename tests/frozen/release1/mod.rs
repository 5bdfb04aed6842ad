//! The public API of release 0.1.0, as a program of that time uses it.

mod command;
mod generator;
mod runtime;
