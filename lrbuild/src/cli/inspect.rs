//! `lrbuild analyze`, `lrbuild rewrite` and `lrbuild report`. All three accept a grammar with
//! conflicts.

use std::io::{self, Read, Write};
use std::path::Path;

use super::arguments::{Analyze, GrammarFile, Report, Rewrite};
use super::console::{Console, Failure, Outcome};
use super::load;
use crate::collections::IdVec;
use crate::diagnostic::{Diagnostic, Diagnostics, Severity, Source};
use crate::grammar::{self, ConflictCounts, Grammar, Shortest, TerminalId};
use crate::lower::{self, Features};
use crate::syntax::{self, ast};
use crate::workbench::analyze::{self, Summary};
use crate::workbench::precedence::Method;
use crate::workbench::print::{TokenDeclarations, print_rewritten};
use crate::workbench::report::{self, MARK};
use crate::workbench::rewrite::{self, Steps};
use crate::{files, yacc};

pub(super) fn analyze(call: &Analyze, console: &mut Console<'_>) -> Outcome {
    let source = load::source(&call.file.path, console)?;
    let (grammar, _) = &console.stage(&source, |diagnostics| {
        rules(&call.file, &source, diagnostics)
    })?;
    if call.json {
        return Ok(writeln!(
            console.stdout,
            "{:#}",
            Summary::new(grammar).json()
        )?);
    }
    if !(call.items || call.table || call.ll1 || call.relations) {
        return Ok(Summary::new(grammar).write(console.stdout)?);
    }
    let build = |diagnostics: &mut _| load::build(grammar, call.tables.algorithm, diagnostics);
    let automaton = (call.items || call.table)
        .then(|| console.stage(&source, build))
        .transpose()?;
    let mut is_first = true;
    let mut part = |is_wanted: bool, write: &dyn Fn(&mut dyn Write) -> io::Result<()>| {
        if is_wanted && !std::mem::take(&mut is_first) {
            writeln!(console.stdout)?;
        }
        if is_wanted {
            write(console.stdout)
        } else {
            Ok(())
        }
    };
    if let Some(automaton) = &automaton {
        part(call.items, &|out| {
            analyze::write_item_sets(out, grammar, automaton)
        })?;
        part(call.table, &|out| {
            analyze::write_action_table(out, grammar, automaton)
        })?;
    }
    part(call.ll1, &|out| analyze::write_ll1_table(out, grammar))?;
    part(call.relations, &|out| {
        analyze::write_relations(out, grammar, Method::Simple)
    })?;
    Ok(part(call.relations, &|out| {
        analyze::write_relations(out, grammar, Method::Operator)
    })?)
}

pub(super) fn rewrite(call: &Rewrite, console: &mut Console<'_>) -> Outcome {
    if call.matrices && call.method != Some(rewrite::Method::Matrix) {
        return Err(
            console.bad_call("only `--left-recursion --method matrix` has matrices to show")
        );
    }
    let source = load::source(&call.file.path, console)?;
    let (grammar, tokens) = console.stage(&source, |diagnostics| {
        rules(&call.file, &source, diagnostics)
    })?;
    let steps = Steps {
        left_recursion: call.left_recursion.then(|| call.method.unwrap_or_default()),
        left_factor: call.left_factor,
    };
    let mut matrices = String::new();
    let result = rewrite::rewrite(&grammar, steps, call.matrices.then_some(&mut matrices))
        .map_err(|error| console.wrong(&source, &error))?;
    let declarations = match &tokens {
        Declarations::Yacc(spellings) => TokenDeclarations::Yacc(spellings),
        Declarations::Lr(file) => TokenDeclarations::Lr(&source, file),
    };
    let (text, conflicts) =
        print_rewritten(&result, declarations, &matrices, &features(&call.file));
    console.stdout.write_all(text.as_bytes())?;
    let warning = match conflicts {
        Ok(counts) if counts == ConflictCounts::default() => return Ok(()),
        Ok(counts) => Diagnostic::warning(format!("the result has {}", load::describe(counts)))
            .note("its rules derive the same sentences, but its parser may not accept them all"),
        Err(limit) => {
            Diagnostic::warning(format!("the result does not generate: {}", limit.message))
        }
    };
    console.show(&source, &warning);
    Ok(())
}

pub(super) fn report(call: &Report, console: &mut Console<'_>) -> Outcome {
    let (output, to_stdout) = (&call.output, call.output == Path::new("-"));
    let source = load::source(&call.file.path, console)?;
    if !to_stdout && !is_ours_to_replace(output) {
        let output = output.display();
        console.error(&format!(
            "`{output}` is no report of lrbuild's, and is left as it is"
        ));
        return Err(Failure::Wrong);
    }
    let (grammar, automaton) = console.stage(&source, |diagnostics| {
        let grammar = call.file.load(&source, diagnostics)?.grammar;
        let automaton = load::build(&grammar, call.tables.algorithm, diagnostics)?;
        Some((grammar, automaton))
    })?;
    let text = match load::has_extension(output, &["dot", "gv"]) {
        true => report::dot(&grammar, &automaton),
        false => report::html(&load::title(&call.file.path), &source, &grammar, &automaton),
    };
    if to_stdout {
        return Ok(console.stdout.write_all(text.as_bytes())?);
    }
    let named = |cause| io::Error::other(format!("`{}`: {cause}", output.display()));
    Ok(files::replace(output, &text).map_err(named)?)
}

/// Whether `path` is missing, empty or an earlier report.
fn is_ours_to_replace(path: &Path) -> bool {
    const MARKED_WITHIN: u64 = 200;
    if !path.is_file() {
        return !path.exists();
    }
    let mut head = Vec::new();
    let read =
        std::fs::File::open(path).and_then(|it| it.take(MARKED_WITHIN).read_to_end(&mut head));
    read.is_ok() && (head.is_empty() || String::from_utf8_lossy(&head).contains(MARK))
}

enum Declarations {
    Yacc(IdVec<TerminalId, yacc::TokenSpelling>),
    Lr(Box<ast::File>),
}

fn features(file: &GrammarFile) -> Features {
    file.options(None).features
}

/// Reads the rules without building a lexer. If every entry derives a sentence, errors such as a
/// cycle become warnings, as these verbs are used to study and remove them.
fn rules(
    file: &GrammarFile,
    source: &Source,
    diagnostics: &mut Diagnostics,
) -> Option<(Grammar, Declarations)> {
    let (grammar, tokens) = if load::is_yacc(&file.path) {
        let yacc = yacc::read(source, diagnostics)?;
        (yacc.grammar, Declarations::Yacc(yacc.spellings))
    } else {
        let syntax = syntax::parse(source, diagnostics);
        let program = lower::lower(&syntax, &features(file), diagnostics)?;
        (program.grammar, Declarations::Lr(Box::new(syntax)))
    };
    let (mut faults, shortest) = (Diagnostics::default(), Shortest::new(&grammar));
    grammar::check(&grammar, &mut faults);
    let has_sentences = grammar
        .entries
        .iter()
        .all(|it| shortest.production(it.rule).is_some());
    for mut fault in faults.iter().cloned() {
        if has_sentences {
            fault.severity = Severity::Warning;
        }
        diagnostics.push(fault);
    }
    Some((grammar, tokens))
}
