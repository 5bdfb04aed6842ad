//! Writes `__TABLE`, the parse table.

use super::arrays::{Arrays, option, slice};
use super::context::Context;
use super::text::indent;
use crate::table::{Matrix, Table};

pub(super) fn table(context: &Context<'_>, table: &Table) -> String {
    let grammar = &context.program.grammar;
    let mut arrays = Arrays::new("__TABLE");
    let fields = [
        slice(
            "terminals",
            grammar
                .terminals
                .iter()
                .map(|it| format!("{:?}", it.name_at_run_time())),
        ),
        format!("recovery: {},", option(grammar.error.map(|it| it.0))),
        format!("first_plain: {},", table.first_plain()),
        format!("first_shift: {},", table.first_shift()),
        arrays.cells("shapes", &table.shapes()),
        layout(&table.matrix, &mut arrays),
    ];
    arrays.constant("Table", &fields)
}

fn layout(matrix: &Matrix, arrays: &mut Arrays) -> String {
    let (variant, fields) = match matrix {
        Matrix::Dense { width, cells } => (
            "Dense",
            vec![format!("width: {width},"), arrays.cells("cells", cells)],
        ),
        Matrix::Packed(packed) => {
            let fields = vec![
                arrays.cells("kind_rows", &packed.kind_rows),
                arrays.cells("state_actions", &packed.state_actions),
                arrays.cells("action_bases", &packed.action_bases),
                arrays.cells("goto_bases", &packed.goto_bases),
                arrays.cells("terminal_actions", &packed.terminal_actions),
                arrays.bytes("kinds", &packed.kinds),
                arrays.cells("cells", &packed.cells),
                format!("bias: {},", packed.bias),
            ];
            ("Packed", fields)
        }
    };
    format!(
        "layout: __rt::Layout::{variant} {{\n{}\n}},",
        indent(&fields.join("\n"), 1)
    )
}
