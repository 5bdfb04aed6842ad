//! Every construct of the grammar language, compiled and run. The grammars are in
//! `grammars/language`.

mod actions;
mod external;
mod instances;
mod recovery;
mod rules;
mod rust;
mod timing;

/// Includes parsers beside the types that their grammars import.
macro_rules! parsers {
    ($($name:ident),+) => {$(
        lrbuild_runtime::include_parser!($name, concat!("language/", stringify!($name), ".rs"));
    )+};
}
use parsers;
