//! Builds the [`LexerSpec`] of the built-in lexer, for [`super::terminals`]. It expands `_` and
//! fragments, resolves the names of modes, and adds the default skipping of white space.
//!
//! ```text
//! before:  match { "if" } else { r"[a-z]+" => NAME, _ }     pub S = "if" NAME "(";
//!
//! after:   pattern      tier   terminal
//!          r"[a-z]+"    2      NAME
//!          "("          2      "("            from `_`
//!          "if"         1      "if"
//!          r"\s+"       0      none           the default skipping
//! ```
//!
//! A grammar without a `match` block is treated as if it had `match { _ }`.

use std::cmp::Reverse;
use std::collections::HashMap;

use super::fragments::Fragments;
use super::header::code;
use super::report::Report;
use super::terminals::{TerminalBuilder, report_undeclared};
use crate::collections::{Id, IdVec, StableSort};
use crate::diagnostic::{Diagnostic, Span};
use crate::program::{LexerSpec, Mode, ModeId, Pattern, PatternText, Switch};
use crate::syntax::ast::{self, Attributes, File, MatchEntry, Name, Spelling};

impl TerminalBuilder<'_> {
    pub fn built_in(
        &mut self,
        file: &File,
        used: &[&ast::Token],
        undeclared: &[&ast::Token],
        report: &mut Report,
    ) -> LexerSpec {
        let implicit = ast::Mode::implicit_main(file.header.span);
        let is_main = |mode: &&ast::Mode| mode.name.text == ast::Mode::MAIN;
        let main = file.modes.iter().find(is_main).unwrap_or(&implicit);
        let others = file.modes.iter().filter(|mode| !is_main(mode));
        let modes: Vec<_> = std::iter::once(main).chain(others).collect();
        let mut entries = modes.iter().flat_map(|mode| &mode.entries);
        if entries.all(|entry| entry.pattern.is_some()) {
            let help = "list it there, or add `_` to stand for all that are not listed";
            report_undeclared(undeclared, "`match`", help, self.declarations, report);
        }
        let ids = mode_ids(file, &modes, report);
        let header = &file.header.attributes;
        let fragments = Fragments::new(file, report);
        let mut lowered = IdVec::<ModeId, Mode>::new();
        for mode in &modes {
            let entries = expand_entries(mode, undeclared, report);
            let mut patterns =
                Vec::from_iter(entries.iter().map(|it| self.pattern(it, &ids, header)));
            patterns.retain_mut(|pattern| match &mut pattern.text {
                PatternText::Regex(regex) => (fragments.expand(regex, pattern.span, report))
                    .map(|it| *regex = it)
                    .is_some(),
                PatternText::Literal { .. } => true,
            });
            let id = lowered.push(Mode { patterns });
            if is_main(mode) || mode.includes_main {
                skip_white_space(&mut lowered[id], main.name.span);
            }
        }
        LexerSpec {
            modes: lowered,
            layout: self.layout(file, used, report),
            reclassifications: self.reclassifications(file, report),
        }
    }

    fn pattern(
        &mut self,
        entry: &PatternEntry,
        modes: &HashMap<&str, ModeId>,
        header: &Attributes,
    ) -> Pattern {
        let attributes = &entry.written.attributes;
        let id = |name: &Option<Name>| modes.get(name.as_ref()?.text.as_str()).copied();
        let (text, ignore_case) = (entry.text.to_owned(), header.case_insensitive);
        Pattern {
            text: if entry.is_literal {
                PatternText::Literal { text, ignore_case }
            } else {
                PatternText::Regex(text)
            },
            tier: Pattern::DEFAULT_SKIP_TIER + 1 + entry.written.tier,
            terminal: entry.token.map(|token| self.terminal(token)),
            switch: (id(&attributes.push).map(Switch::Push))
                .or(id(&attributes.switch).map(Switch::Replace))
                .or(attributes.pop.then_some(Switch::Pop)),
            contextual: attributes.contextual,
            hook: attributes.scan.as_ref().map(code),
            may_lose: header.allow_unused || attributes.allow_unused,
            trivia_name: attributes.node.as_ref().map(|it| it.text.clone()),
            trivia: 0,
            continues_line: attributes.continuation,
            span: entry.span,
        }
    }
}

/// Numbers the modes. It also checks that every mode that a token enters exists, that every mode is
/// used, and that every pushed mode can be left.
fn mode_ids<'a>(
    file: &File,
    modes: &[&'a ast::Mode],
    report: &mut Report,
) -> HashMap<&'a str, ModeId> {
    let names = modes.iter().map(|mode| mode.name.text.as_str());
    let ids: HashMap<_, _> = names.clone().zip((0..).map(ModeId::new)).collect();
    let (mut is_entered, mut pushed) = (IdVec::filled(false, modes.len()), Vec::new());
    for entry in modes.iter().flat_map(|mode| &mode.entries) {
        let Attributes { push, switch, .. } = &entry.attributes;
        let Some(Name { text, span }) = push.as_ref().or(switch.as_ref()) else {
            continue;
        };
        let meant = ids.get(text.as_str()).or_else(|| {
            let error = Diagnostic::error(format!("there is no mode `{text}`")).at(*span);
            ids.get(report.unknown(error, text, names.clone())?)
        });
        if let Some(&id) = meant {
            is_entered[id] = true;
            pushed.extend(push.as_ref().map(|_| id));
        }
    }
    for mode in modes.iter().skip(1).filter(|it| !it.is_included) {
        let Name { text, span } = &mode.name;
        if !is_entered[ids[text.as_str()]] && !file.header.attributes.allow_unused {
            let warning = Diagnostic::warning(format!("the mode `{text}` is never used"));
            let help = format!("enter it with `#[push({text})]`");
            report.push(warning.at(*span).help(help));
        }
    }
    pushed.stable_sort();
    for mode in pushed.into_iter().map(|it| modes[it.index()]) {
        let leaves = |it: &MatchEntry| it.attributes.pop || it.attributes.switch.is_some();
        if !mode.entries.iter().any(leaves) {
            report.push(never_left(&mode.name));
        }
    }
    ids
}

fn never_left(Name { text, span }: &Name) -> Diagnostic {
    Diagnostic::error(format!("the mode `{text}` is pushed, but never popped"))
        .at(*span)
        .note("an input that ends in a pushed mode is an error")
        .help("put `#[pop]` on the token that ends the mode")
}

/// An entry with a pattern of its own, or one of the tokens that `_` stands for.
struct PatternEntry<'a> {
    written: &'a MatchEntry,
    is_literal: bool,
    text: &'a str,
    token: Option<&'a ast::Token>,
    span: Span,
}

/// Returns the mode's patterns in the order of terminal ids, with `_` replaced by the `undeclared`
/// tokens. A pattern that repeats an earlier one is reported and dropped, unless either is
/// contextual.
fn expand_entries<'a>(
    mode: &'a ast::Mode,
    undeclared: &[&'a ast::Token],
    report: &mut Report,
) -> Vec<PatternEntry<'a>> {
    let mut entries = Vec::new();
    let mut seen = HashMap::<_, &MatchEntry>::new();
    let mut add = |written: &'a MatchEntry, pattern: &'a Spelling, token, span| {
        if let Some(earlier) = seen.get(pattern).filter(|_| !written.attributes.contextual) {
            return report.push(repeated(pattern, earlier, written, span));
        }
        if !written.attributes.contextual {
            seen.insert(pattern, written);
        }
        let (Spelling::Literal(text) | Spelling::Regex(text) | Spelling::Name(text)) = pattern;
        entries.push(PatternEntry {
            written,
            is_literal: matches!(pattern, Spelling::Literal(_)),
            text,
            token,
            span,
        });
    };
    for written in &mode.entries {
        if let Some(pattern) = &written.pattern {
            add(written, pattern, written.token.as_ref(), written.span);
        }
    }
    // Of several `_`, the last counts.
    if let Some(rest) = mode.entries.iter().rfind(|entry| entry.pattern.is_none()) {
        for &token in undeclared {
            add(rest, &token.spelling, Some(token), token.span);
        }
    }
    entries.stable_sort_by_key(|it| (Reverse(it.written.tier), it.is_literal, it.text));
    entries
}

fn repeated(
    pattern: &Spelling,
    earlier: &MatchEntry,
    later: &MatchEntry,
    span: Span,
) -> Diagnostic {
    if later.pattern.is_some() {
        return Diagnostic::error(format!("the pattern `{pattern}` is listed twice"))
            .label(span, "listed again here")
            .label(earlier.span, "first listed here");
    }
    let explanation = match &earlier.token {
        Some(token) => format!("here it is given the name `{}`", token.spelling),
        None => "here it is skipped".to_owned(),
    };
    Diagnostic::error(format!("the lexer never gives the token `{pattern}`"))
        .at(span)
        .label(earlier.span, explanation)
}

/// Adds the default skipping of white space, unless the mode already skips something. As in
/// lalrpop, it beats a token of the same length.
fn skip_white_space(main: &mut Mode, span: Span) {
    if main.patterns.iter().all(|it| it.terminal.is_some()) {
        main.patterns.push(Pattern {
            text: PatternText::Regex(r"\s+".to_owned()),
            tier: Pattern::DEFAULT_SKIP_TIER,
            terminal: None,
            switch: None,
            contextual: false,
            hook: None,
            may_lose: true,
            trivia_name: None,
            trivia: 0,
            continues_line: false,
            span,
        });
    }
}
