//! Writes direct code: the automaton as functions that call each other, with values in locals.
//!
//! The input is the table's graph of states, and the output is the `impl` of `__Direct`. It is
//! recursive ascent that descends wherever states agree on what starts in them, much as in
//! Horspool's "Recursive Ascent-Descent Parsing" (1993). For the usual grammar of sums and
//! products, `1 + 2` makes these calls:
//!
//! ```text
//! sum_0                the entry
//!   sum_1              a region: shifts 1, and returns it as a Sum
//!   rest_of_sum_3      the state after Sum "+", called with the value 1
//!     factor_2         a region: shifts 2, and returns it as a Factor
//! ```
//!
//! Direct code makes exactly the table's shifts and reductions, with exact lookaheads. At anything
//! else, such as an error or a fork, it *stops*: each function *spills* its locals to the value
//! stacks, and the driver continues from the same state. The driver *descends* into direct code
//! again where a region starts. The runtime's `Direct` describes that hand-over.
//!
//! An unoptimised build would gain nothing from direct code, and so leaves it out by default.
//!
//! # Adding an optimisation
//!
//! | To change | Edit |
//! |---|---|
//! | Which code states share | `regions` |
//! | What is a function, and what is written in place | `writer::edges` |
//! | The code of a state and its gotos | `writer`, `frame` |
//! | The test of the lookahead | `terminals` |
//! | The code for values, locations and trees | `semantics` |
//! | Which functions a large grammar gets | `budget` |
//!
//! The driver's code for the same values is in `emit::reductions`.
//!
//! Stopping is always correct, so a fast path needs to cover only the common case. The tests of
//! `emit` run each parser both on tables and on direct code, and compare the results.

mod budget;
mod frame;
mod regions;
mod semantics;
mod terminals;
mod writer;

use indexmap::IndexSet;

use super::context::{Context, names, parameter_type};
use super::text::{indent_by_braces, join, list, wrap};
use crate::backend::Backend;
use crate::grammar::Symbol;
use crate::program::{TokenSource, TreeSpec};
use crate::table::{RowId, Table};
use frame::variant;
use regions::Regions;
use semantics::Semantics;
use terminals::Terminals;
use writer::{Function, MAX_SLOTS, Writer};

/// The stack depth at which direct code stops. The runtime has 256 slots, and up to three functions
/// can push states after one check of the depth.
const MAX_DEPTH: usize = 255 - 3 * (MAX_SLOTS + 1);
/// The scanner is inlined at each shift if all the copies together have at most this many states.
const MAX_INLINE_SCANNER_STATES: usize = 1000;
/// The number of states that an external lexer counts as.
const EXTERNAL_SCANNER_STATES: usize = 20;

pub(super) struct DirectCode {
    pub items: String,
    /// The name of each entry's function that computes values.
    pub entries: Vec<String>,
    /// The name of each entry's function that builds a tree.
    pub tree_entries: Vec<String>,
    /// Whether the code that computes values inlines the scanner at each shift.
    pub has_own_scanners: bool,
}

/// Returns the `#[cfg]` line that keeps direct code out of debug builds, or nothing if the grammar
/// always wants it.
pub(super) fn condition(context: &Context<'_>) -> &'static str {
    match context.program.backend {
        Backend::Direct => "",
        _ => "#[cfg(not(debug_assertions))]\n",
    }
}

/// Writes the direct code, or returns `None` if the parser has only tables.
pub(super) fn code(context: &Context<'_>) -> Option<DirectCode> {
    context.table.graph.as_ref()?;
    let mut shared = SharedItems {
        terminals: Terminals::new(&context.program.grammar),
        arities: IndexSet::new(),
        items: vec![
            "struct __Direct<V, S>(__rt::PhantomData<(V, S)>);".to_owned(),
            format!("const __DEPTH: usize = {MAX_DEPTH};"),
        ],
    };
    let (mut entries, mut tree_entries, mut has_own_scanners) = (Vec::new(), Vec::new(), false);
    if !context.program.has_only_a_tree() {
        (entries, has_own_scanners) = shared.add(context, context.table, None);
    }
    if let Some((tree, table)) = context.program.tree.as_ref().zip(context.tree_table) {
        (tree_entries, _) = shared.add(context, table, Some(tree));
    }
    let enums = shared.arities.iter().map(|count| {
        let types = list((0..*count).map(|it| format!("T{it}")));
        format!(
            "enum __Of{count}<{types}> {{ {} }}",
            list((0..*count).map(|it| format!("V{it}(T{it})")))
        )
    });
    let items = shared
        .items
        .iter()
        .cloned()
        .chain(enums)
        .chain([shared.terminals.module(context.runtime)]);
    let head = condition(context);
    let items = join(items.map(|it| format!("{head}{it}")), "\n\n");
    Some(DirectCode {
        items,
        entries,
        tree_entries,
        has_own_scanners,
    })
}

/// Writes the block of `parse` that runs direct code and returns. `index` and `function` identify
/// the entry, `tokens` is an external lexer's iterator, and `result` takes the value from its stack
/// if the driver finishes the parse.
pub(super) fn parse(
    context: &Context<'_>,
    index: usize,
    function: &str,
    tokens: Option<&str>,
    result: &str,
) -> String {
    let source = match tokens {
        Some(tokens) => format!(
            "let __source = __rt::External::new({tokens}, {}::__terminal, __TABLE.invalid());",
            context.values_path()
        ),
        None => format!(
            "let mut __slow = __rt::Slow::new(&__LEXER, {}::__HOOK, __TABLE.invalid(), input);
    let __source = __rt::Lexer::new(&mut __slow, {});",
            context.values_path(),
            context.fast_scanner(false)
        ),
    };
    let semantics = Semantics {
        context,
        tree: None,
    };
    format!(
        "{condition}{{
    {source}
    let mut __direct = __rt::Direct::new(&__TABLE, __DEPTH, __source, {marks}, {values}::__new(), ({parameters}));
    __direct.begin({start});
    return match __Direct::<{values}, _>::{function}(&mut __direct, 0) {{
        __rt::Some(__value) => __rt::Ok(__value),
        __rt::None => __Direct::<{values}, _>::drive(&mut __direct, {start}).map(|mut __values| {result}),
    }};
}}",
        condition = condition(context),
        marks = if semantics.is_located() { "__rt::Places::new()" } else { "()" },
        values = context.values_path(),
        parameters = String::from_iter(names(&context.parameters).map(|it| it + ", ")),
        start = context.table.starts[index],
    )
}

/// The items that the code for values and the code for a tree both use.
struct SharedItems {
    terminals: Terminals,
    /// Each `N` for which the code needs the enum `__OfN`, a choice of `N` values.
    arities: IndexSet<usize>,
    items: Vec<String>,
}

impl SharedItems {
    /// Writes the functions for one table. Returns the names of the entries' functions, and whether
    /// the scanner is inlined.
    fn add(
        &mut self,
        context: &Context<'_>,
        table: &Table,
        tree: Option<&TreeSpec>,
    ) -> (Vec<String>, bool) {
        let (grammar, graph) = (
            &context.program.grammar,
            table.graph.as_ref().expect("a table for direct code"),
        );
        let semantics = Semantics { context, tree };
        let mut writer = Writer {
            semantics,
            grammar,
            graph,
            regions: &Regions::new(grammar, graph),
            terminals: &mut self.terminals,
            functions: IndexSet::new(),
            chosen: None,
            calls: Vec::new(),
            predecessor_counts: writer::predecessor_counts(graph),
            arities: &mut self.arities,
        };
        let starts = table.starts.iter().map(|&it| RowId(table.ordinal(it)));
        let entries = Vec::from_iter(
            starts
                .zip(&grammar.entries)
                .map(|(start, it)| Function::Entry(start, it.rule)),
        );
        if tree.is_none() && context.program.backend != Backend::Direct {
            budget::choose(&mut writer, &entries);
        }
        let entries = entries.into_iter().map(|it| writer.name(it)).collect();
        let mut functions = vec![descend(&mut writer)];
        while let Some(function) = writer.functions.get_index(functions.len() - 1).cloned() {
            functions.push(writer.function(&function));
        }

        let scanner = context.lexer.map_or(EXTERNAL_SCANNER_STATES, |_| {
            context.hot_graphs.iter().map(|it| it.states.len()).sum()
        });
        let has_layout = context.lexer.is_some_and(|it| it.layout.is_some());
        let shifts: usize = functions
            .iter()
            .map(|it| it.matches("p.shift(").count())
            .sum();
        let is_inline = shifts * scanner <= MAX_INLINE_SCANNER_STATES
            && !has_layout
            && grammar.terminals.len() <= 64;
        for (function, code) in writer.functions.iter().zip(&mut functions[1..]) {
            // Every cycle of calls passes through a closed state, so regions can always be inlined.
            if is_inline && matches!(function, Function::Region(_)) {
                code.insert_str(0, "#[inline(always)]\n");
            }
        }
        functions.extend(tree.is_none().then(|| drive(context)));
        let code = functions.join("\n");
        let (parser, head) = match tree {
            Some(_) => (
                format!("__rt::DirectTree<__S, {is_inline}>"),
                "impl<__S: __rt::Source<Location = usize>> __Direct<(), __S> ".to_owned(),
            ),
            None => values_head(semantics, is_inline),
        };
        self.items.push(format!(
            "const _: () = {{\nuse self::__rt::{{None, Some}};\n\nmacro_rules! __p {{ () => {{ &mut {parser} }} }}\n\n{head}{{\n{}}}\n}};",
            indent_by_braces(&code)
        ));
        (entries, is_inline)
    }
}

/// Returns the type of the parser argument `p`, and the head of the `impl`.
fn values_head(semantics: Semantics<'_>, is_inline: bool) -> (String, String) {
    let context = semantics.context;
    let values = format!("__Values{}", context.value_generics.arguments());
    let marks = match semantics.is_located() {
        true => format!("__rt::Places<{}>", context.program.types.location.0),
        false => "()".to_owned(),
    };
    let parameters = String::from_iter(
        context
            .parameters
            .iter()
            .map(|it| parameter_type(it) + ", "),
    );
    let (generics, clause) = (
        context.value_generics.brackets(&["__S"]),
        context.value_generics.clause(&[&context.source_bound()]),
    );
    (
        format!("__rt::Direct<__S, {marks}, {values}, ({parameters}), {is_inline}>"),
        format!("impl{generics} __Direct<{values}, __S>{clause}"),
    )
}

/// Writes `descend`, the driver's way into direct code. It runs the region of the given state, if
/// the lookahead starts that region.
fn descend(writer: &mut Writer<'_>) -> String {
    let Semantics { context, tree } = writer.semantics;
    let mut arms = String::new();
    for (index, (region, states)) in writer.regions.all.iter().enumerate() {
        // The driver is as fast for a region that only shifts one token and reduces it.
        if states.is_empty()
            || !writer.is_chosen(&Function::Region(index))
            || region.gotos.is_empty()
                && region
                    .shifts
                    .iter()
                    .all(|it| writer.graph[it.1].only_reduces())
        {
            continue;
        }
        let exits = region.exits.iter().enumerate().map(|(index, &rule)| {
            let stack = writer.semantics.stack(Symbol::Rule(rule));
            let push = stack.map(|it| format!("values.{}.push(v); ", context.stacks[it]));
            format!(
                "Some({}) => {{ {}p.finish({}); return }} ",
                variant(index, region.exits.len(), "v"),
                push.unwrap_or_default(),
                rule.0
            )
        });
        let exits = String::from_iter(exits);
        let first = writer
            .terminals
            .pattern(&Vec::from_iter(region.shifts.iter().map(|it| it.0)));
        let states = wrap(states.iter().map(|&it| writer.graph[it].number), " | ");
        arms += &format!(
            "{} => match p.terminal {{ {first} => match Self::{}(p, 0) {{ {exits}_ => {{}} }}, _ => return }},\n",
            states.trim_end_matches([' ', '|']),
            writer.name(Function::Region(index)),
        );
    }
    let body = format!("match state {{\n{arms}_ => return,\n}}\n");
    if tree.is_some() {
        return format!("fn descend(p: __p!(), state: u32) {{\n{body}}}\n");
    }
    let parameters = format!(
        "p: __p!(), state: u32, values: &mut __Values{}",
        context.value_generics.arguments()
    );
    let signature = context
        .method_generics
        .signature("descend", &[], &parameters, "()");
    format!("{signature}{{\n{body}Self::unspill(&mut p.spilled, values);\n}}\n")
}

/// Writes `drive`, which runs the driver to finish a parse after direct code has stopped, and
/// `unspill`, which moves the spilled values to the driver's stacks.
fn drive(context: &Context<'_>) -> String {
    let values = format!("__Values{}", context.value_generics.arguments());
    let result = format!("__rt::Result<{values}, {}>", context.parse_error());
    let stacks = context
        .stacks
        .iter()
        .map(|it| format!("values.{it}.unspill(&mut spilled.{it});"));
    format!(
        "#[inline(never)]
{signature}{{
let mut values = {path}::__new();
Self::unspill(&mut p.spilled, &mut values);
__rt::parse(&mut values, start, p, |values, action, p, spans| {{
if action < {first_shift} {{
return values.__reduce(action, &mut p.source, spans, {parameters});
}}
Self::descend(p, action - {first_shift}, values);
__rt::Ok(__rt::Shape::plain(0, 0))
}})?;
__rt::Ok(values)
}}

#[inline(never)]
fn unspill(spilled: &mut {values}, values: &mut {values}) {{
{stacks}
}}
",
        signature =
            context
                .method_generics
                .signature("drive", &[], "p: __p!(), start: u32", &result),
        path = context.values_path(),
        first_shift = context.table.first_shift(),
        parameters = list((0..context.parameters.len()).map(|it| format!("p.parameters.{it}"))),
        stacks = wrap(stacks, " "),
    )
}

/// Whether a grammar gets direct code.
pub(crate) fn suits(
    program: &crate::program::Program,
    automaton: &crate::automaton::Automaton,
) -> bool {
    /// With more states, rustc would take minutes to optimise the code.
    const MAX_STATES: usize = 4000;
    let reclassifies =
        matches!(&program.tokens, TokenSource::BuiltIn(it) if !it.reclassifications.is_empty());
    let is_early = |it: &crate::grammar::Production| it.timing == crate::grammar::Timing::Early;
    program.backend != Backend::Tables
        && automaton.states.len() <= MAX_STATES
        && !reclassifies
        && !program.grammar.productions.iter().any(is_early)
}
