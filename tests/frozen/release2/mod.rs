//! The public API that the second release added, as a program of that time uses it.

mod command;
mod generator;
