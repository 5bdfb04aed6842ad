//! Collects the Rust around `grammar;` into a [`Header`], and adds the built-in lexer's `'input`.
//!
//! ```text
//! before:  grammar<T, 'a>(names: &'a T);
//! after:   generics 'input, 'a, T; parameter names: &'a T
//! ```

use super::declarations::{Declarations, LexerKind};
use super::report::Report;
use super::validate::distinct;
use crate::collections::StableSort;
use crate::diagnostic::Diagnostic;
use crate::program::{Code, Header, Parameter, Type};
use crate::syntax::ast;

pub(super) fn lower(file: &ast::File, declarations: &Declarations, report: &mut Report) -> Header {
    let header = &file.header;
    let names = header.parameters.iter().map(|(name, _)| name);
    distinct(names.clone(), "the parameter", report);
    let mut generics = header.generics.clone();
    if declarations.lexer == LexerKind::BuiltIn {
        generics.retain(|it| it != "'input");
        generics.insert(0, "'input".to_owned());
        for name in names.filter(|name| name.text == "input") {
            let error = Diagnostic::error("the built-in lexer already has a parameter `input`");
            report.push(
                error
                    .at(name.span)
                    .help("actions can use it without declaring it"),
            );
        }
    }
    generics.stable_sort_by_key(|it| !it.starts_with('\''));
    let parameters = header.parameters.iter().map(|(name, ty)| Parameter {
        name: name.text.clone(),
        ty: Type(ty.clone()),
    });
    Header {
        items: file.items.iter().map(|it| code(&it.1)).collect(),
        uses: file.uses.iter().map(|it| code(&it.path)).collect(),
        attributes: file.inner_attributes.clone(),
        generics,
        bounds: header.bounds.clone(),
        parameters: parameters.collect(),
    }
}

pub(super) fn code(code: &ast::Code) -> Code {
    Code {
        text: code.text.clone(),
        span: code.span,
    }
}
