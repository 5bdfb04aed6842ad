//! The built-in lexer, through compiled parsers.

mod lua;
mod luac;

// The benchmark's grammar looks for it here.
use lrbuild_tests::lua_tree;
