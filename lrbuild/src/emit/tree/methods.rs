//! Writes the methods of a parser type that return a tree.

use codegen::Function;

use crate::emit::context::Context;
use crate::emit::direct;

/// Returns `tree`, and for a grammar without actions `parse` and `repair` too.
///
/// - `start` is a state of the tree's table, and `repair_start` of the table of `parse`. Repair
///   runs on the latter, so that `tree` and `repair` make the same repairs.
/// - `direct` names the entry's function, if there is direct code.
/// - `generic` declares a method with the grammar's generics, given its name and its result.
pub(in crate::emit) fn methods(
    context: &Context<'_>,
    [start, repair_start]: [u32; 2],
    direct: Option<&str>,
    generic: &dyn Fn(&str, &str) -> Function,
) -> Vec<Function> {
    let is_alone = context.program.has_only_a_tree();
    let mut patterns = context.lexer.iter().flat_map(|it| it.patterns.iter());
    // The arguments do not determine the grammar's generics, and only hooks need them.
    let is_generic = is_alone || patterns.any(|it| it.hook.is_some());
    let (hook, error) = match is_generic {
        true => (
            format!("{}::__HOOK", context.values_path()),
            &*context.program.types.error.0,
        ),
        false => ("__rt::no_hook".to_owned(), "&'static str"),
    };
    let method = |name: &str, doc: &str, result: &str| {
        let mut method = Function::new(name);
        method
            .vis("pub")
            .generic("'input")
            .arg_ref_self()
            .ret(result);
        if is_generic {
            method = generic(name, result);
        }
        method.doc(doc).arg("input", "&'input str");
        method
    };
    let tree = format!("self::tree::Tree<'input, {error}>");
    let table = "&self::tree::__TREE";
    let slow = format!("__rt::Slow::new(&__LEXER, {hook}, __TABLE.invalid(), input)");
    let fast = context.fast_scanner(true);
    let mut parse = format!("__rt::parse_tree({table}, {start}, {slow}, {fast})");
    if let Some(function) = direct {
        let (condition, code) = (direct::condition(context), "__Direct::<(), _>");
        parse = format!(
            "('parse: {{
    {}break 'parse __rt::parse_tree_directly({table}, ({start}, __DEPTH), &mut {slow}, {fast}, {code}::{function}, {code}::descend);
    {parse}
}})",
            condition.replace('\n', "\n    "),
        );
    }

    let doc = "Gives the tree of any input, with the mistakes in it. It runs no action.";
    let mut any = method("tree", doc, &tree);
    any.line(format!("{parse}.unwrap_or_else(|_| {{"))
        .line(format!("    let __text = __rt::Text::over({});", context.scanner(&hook)))
        .line(format!("    let __repair = __rt::Repair::new(&__TABLE, {repair_start}, &__VOCABULARY, __text).with_hints(&__HINTS);"))
        .line(format!("    __rt::repair_tree({table}, {start}, __repair, input)"))
        .line("})");
    if !is_alone {
        return vec![any];
    }

    let doc = "Gives the tree of a right input.\n\n# Errors\n\nThe first error of the lexer or the grammar.";
    let result = format!("__rt::Result<{tree}, {}>", context.parse_error());
    let mut right = method("parse", doc, &result);
    right.line(parse);

    let doc = "Gives what `tree` does, in the form that parsers with actions have.";
    let mut repair = method(
        "repair",
        doc,
        &format!("__rt::Repaired<{tree}, usize, {error}>"),
    );
    // Without `for`, an error type that is not `Clone` would break the whole module.
    repair.bound(format!("for<'__a> {error}"), "__rt::Clone");
    repair.line("self.tree(input).__into_repaired()");
    vec![any, right, repair]
}
