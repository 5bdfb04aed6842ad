//! `lrbuild generate`, which writes a grammar's parser, and `lrbuild import`, which converts a yacc
//! grammar to `.lr`. `generate` imports a yacc grammar in memory first.

use std::path::Path;

use super::arguments::{Generate, Import};
use super::console::{Console, Outcome};
use super::load;
use crate::Algorithm;
use crate::diagnostic::{Diagnostic, Source};
use crate::files::{GeneratedFile, runtime_dependency};
use crate::options::Runtime;
use crate::workbench::print;
use crate::yacc;

pub(super) fn generate(call: &Generate, console: &mut Console<'_>) -> Outcome {
    let (path, mut options) = (&call.file.path, call.file.options(call.tables.algorithm));
    let place = call.output.as_ref().filter(|it| *it != Path::new("-"));
    let found = || {
        runtime_dependency(place.unwrap_or(path))
            .name
            .map(Runtime::Found)
    };
    options.runtime = call.runtime.clone().or_else(found).unwrap_or_default();
    let mut source = load::source(path, console)?;
    if load::is_yacc(path) {
        let text = imported(path, &source, None, options.algorithm, console)?;
        source = Source::new(format!("{} as imported", source.name()), &text);
    }
    let code = console.stage(&source, |diagnostics| {
        crate::pipeline::generate(&source, &options, diagnostics)
    })?;
    let generated = GeneratedFile::new(path, &code);
    let done = match &call.output {
        Some(output) if call.check => generated.check(output, &options.flags()),
        Some(output) if output != Path::new("-") => generated.vendor(output),
        _ => return Ok(console.stdout.write_all(generated.text.as_bytes())?),
    };
    done.map_err(|error| console.fail(&error))
}

/// Reads the file as yacc whatever its extension, but refuses `.lr` and `.lalrpop`.
pub(super) fn import(call: &Import, console: &mut Console<'_>) -> Outcome {
    if load::has_extension(&call.path, &["lr", "lalrpop"]) {
        let path = call.path.display();
        return Err(console.bad_call(&format!("`{path}` is no yacc file, and needs no import")));
    }
    let source = load::yacc_source(&call.path, console)?;
    let text = imported(
        &call.path,
        &source,
        call.lexer.as_deref(),
        call.tables.algorithm,
        console,
    )?;
    Ok(console.stdout.write_all(text.as_bytes())?)
}

/// Returns the `.lr` text for a yacc grammar. `lexer` is the `.l` file that `--lexer` names.
fn imported(
    path: &Path,
    source: &Source,
    lexer: Option<&Path>,
    algorithm: Option<Algorithm>,
    console: &mut Console<'_>,
) -> Outcome<String> {
    let mut yacc = console.stage(source, |it| load::read_yacc(source, it))?;
    let beside = Some(path.with_extension("l")).filter(|it| it.exists());
    let lexer = match (&yacc.grmtools, lexer.or(beside.as_deref())) {
        (Some(_), Some(path)) => {
            let source = load::source(path, console)?;
            console.stage(&source, |it| Some(yacc::read_lexer(&source, it)))?
        }
        (None, Some(_)) if lexer.is_some() => {
            return Err(console.bad_call("`--lexer` is only for a grammar in grmtools' dialect"));
        }
        _ => Vec::new(),
    };
    console.stage(source, |diagnostics| {
        if yacc.grmtools.is_some() && lexer.is_empty() {
            let warning = Diagnostic::warning(
                "there is no `.l` file of the same name, so each token matches its own name",
            );
            diagnostics.push(warning.help("name it with `lrbuild import --lexer FILE`"));
        }
        let automaton = load::build(&yacc.grammar, algorithm, diagnostics)?;
        load::honour_expect(&mut yacc.grammar, &automaton);
        load::summarise_conflicts(&mut yacc.grammar, &automaton, diagnostics);
        yacc.grammar.algorithm = algorithm.or(yacc.grammar.algorithm);
        Some(print::import(
            &load::title(path),
            source,
            &yacc,
            &lexer,
            &automaton,
            diagnostics,
        ))
    })
}
