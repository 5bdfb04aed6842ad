//! Hover text. For a rule it shows the type, the documentation, the FIRST set and a short sentence.
//! For a terminal or a mode it shows the line that defines it.

use gen_lsp_types::{Contents, Hover, MarkupContent, MarkupKind};

use super::index::{DefinitionKind, Occurrence, Referent};
use super::navigation::Cursor;
use crate::diagnostic::{Diagnostics, Span};
use crate::grammar::{Analysis, Grammar, RuleId, Shortest, Symbol, TerminalId};
use crate::program::Program;
use crate::syntax::ast::Rule;

/// A longer list of terminals is truncated.
const MAX_TOKENS: usize = 24;
/// Bounds the expansion of a sentence. A rule that derives only the empty string can still take
/// exponentially many steps.
const MAX_STEPS: usize = 10_000;

pub(super) fn hover(cursor: &Cursor) -> Option<Hover> {
    let found = cursor.index.at(cursor.offset)?;
    let definition = cursor
        .index
        .all(&found.referent)
        .find(|it| it.defines.is_some())?;
    let rule = cursor
        .index
        .file
        .rules
        .iter()
        .position(|it| it.name.span == definition.span);
    let paragraphs = match rule {
        Some(rule) => describe_rule(cursor, rule),
        None => vec![describe_other(cursor, definition)],
    };
    let value = Vec::from_iter(paragraphs.into_iter().filter(|it| !it.is_empty())).join("\n\n");
    let contents = Contents::MarkupContent(MarkupContent::new(MarkupKind::Markdown, value));
    Some(Hover::new(
        contents,
        Some(cursor.snapshot.range(found.span)),
    ))
}

fn code_block(code: &str) -> String {
    format!("```lr\n{code}\n```")
}

fn describe_other(cursor: &Cursor, definition: &Occurrence) -> String {
    let source = &cursor.snapshot.source;
    if let Referent::Parameter(_, name) = &definition.referent {
        return format!("`{name}` is a parameter of this macro.");
    }
    let start = definition.span.start - source.line_before(definition.span.start).len();
    let line = source.text[start..].lines().next().unwrap_or_default();
    let kind = if definition.defines == Some(DefinitionKind::Mode) {
        "A mode of the lexer."
    } else {
        ""
    };
    format!(
        "{}\n{kind}",
        code_block(line.trim().trim_end_matches([',', '{']))
    )
}

fn describe_rule(cursor: &Cursor, index: usize) -> Vec<String> {
    let (text, file) = (&cursor.snapshot.source.text, &cursor.index.file);
    let rule = &file.rules[index];
    let lowered = rule
        .parameters
        .is_empty()
        .then(|| lowered(cursor, index))
        .flatten();
    let written = file
        .rust
        .iter()
        .filter(|it| rule.ty.is_some() && it.start > rule.name.span.start)
        .min();
    let inferred = lowered.as_ref().filter(|it| !it.0.has_only_a_tree());
    let inferred = inferred.map(|(program, id)| program.types.rules[*id].display());
    let ty = written
        .map(|it: &Span| text[it.range()].to_owned())
        .or(inferred);
    let docs = rule
        .docs
        .iter()
        .map(|it| it.strip_prefix(' ').unwrap_or(it));
    let mut paragraphs = vec![
        code_block(&signature(rule, ty)),
        Vec::from_iter(docs).join("\n"),
    ];
    if let Some((Program { grammar, .. }, id)) = &lowered {
        let mut first = grammar.no_terminals();
        let is_nullable = Analysis::new(grammar).add_first(&[Symbol::Rule(*id)], &mut first);
        let first = Vec::from_iter(first.iter());
        paragraphs.extend(
            (!first.is_empty()).then(|| format!("Starts with: {}", spelled(grammar, &first))),
        );
        paragraphs.extend(is_nullable.then(|| "It can be empty.".to_owned()));
        paragraphs.extend(
            sentence(grammar, *id).map(|it| format!("For example: {}", spelled(grammar, &it))),
        );
    }
    paragraphs
}

fn signature(rule: &Rule, ty: Option<String>) -> String {
    let visibility = rule.visibility.as_ref().map(|it| format!("{it} "));
    let parameters = Vec::from_iter(rule.parameters.iter().map(|it| &*it.text)).join(", ");
    let parameters = (!parameters.is_empty()).then(|| format!("<{parameters}>"));
    let pieces = [
        visibility,
        Some(rule.name.text.clone()),
        parameters,
        ty.map(|it| format!(": {it}")),
    ];
    pieces.into_iter().flatten().collect()
}

/// Lowers the grammar with the rule at `index` made `pub`, as lowering would drop that rule if it
/// were inlined or unused.
fn lowered(cursor: &Cursor, index: usize) -> Option<(Program, RuleId)> {
    let mut file = cursor.index.file.clone();
    let rule = &mut file.rules[index];
    let name = rule.name.text.clone();
    (rule.visibility, rule.attributes.inline) = (Some("pub".to_owned()), false);
    rule.attributes.flatten = None;
    let program = crate::lower::lower(
        &file,
        &cursor.snapshot.options.features,
        &mut Diagnostics::default(),
    )?;
    let id = program
        .grammar
        .rules
        .enumerate()
        .find(|it| it.1.name == name)?
        .0;
    Some((program, id))
}

/// Returns a short, non-empty sentence of `rule`, cut off once it passes [`MAX_TOKENS`].
fn sentence(grammar: &Grammar, rule: RuleId) -> Option<Vec<TerminalId>> {
    let shortest = Shortest::new(grammar);
    let bodies = grammar.rules[rule]
        .productions
        .iter()
        .map(|&it| &grammar.productions[it].symbols);
    let body = bodies
        .filter(|it| shortest.cost_of(it) > 0)
        .min_by_key(|it| shortest.cost_of(it))?;
    let (mut pending, mut sentence) = (Vec::from_iter(body.iter().rev().copied()), Vec::new());
    for _ in 0..MAX_STEPS {
        match pending.pop().filter(|_| sentence.len() <= MAX_TOKENS) {
            Some(Symbol::Terminal(terminal)) => sentence.push(terminal),
            Some(Symbol::Rule(rule)) => pending.extend(
                grammar.productions[shortest.production(rule)?]
                    .symbols
                    .iter()
                    .rev(),
            ),
            None => return Some(sentence),
        }
    }
    None
}

fn spelled(grammar: &Grammar, tokens: &[TerminalId]) -> String {
    let names = tokens
        .iter()
        .take(MAX_TOKENS)
        .map(|&it| &*grammar.terminals[it].name);
    let text = Vec::from_iter(names.chain((tokens.len() > MAX_TOKENS).then_some("…"))).join(" ");
    if text.contains('`') {
        format!("``` {text} ```")
    } else {
        format!("`{text}`")
    }
}
