//! Lowers the `layout` block and `#[reclassify]`, which both add terminals that have no pattern.
//!
//! ```text
//! layout { newline NEWLINE; indent INDENT; dedent DEDENT; }     adds NEWLINE, INDENT, DEDENT
//! match { #[reclassify(TYPE if is_type)] r"\w+" => NAME }       adds TYPE
//! ```

use super::header::code;
use super::report::Report;
use super::terminals::TerminalBuilder;
use crate::diagnostic::Diagnostic;
use crate::grammar::TerminalId;
use crate::program::{Layout, Reclassification};
use crate::syntax::ast::{self, File, Spelling, Token};

impl TerminalBuilder<'_> {
    /// Call this after all patterns have their terminals. `used` are the tokens in the rules.
    pub(super) fn layout(
        &mut self,
        file: &File,
        used: &[&Token],
        report: &mut Report,
    ) -> Option<Layout> {
        let Some(layout) = file.layouts.first() else {
            let entries = file.modes.iter().flat_map(|mode| &mode.entries);
            for entry in entries.filter(|it| it.attributes.continuation) {
                report.error("`#[continuation]` needs a `layout` block", entry.span);
            }
            return None;
        };
        if let Some(second) = file.layouts.get(1) {
            report.duplicate("`layout`", layout.span, second.span);
        }
        let after = layout
            .after
            .as_ref()
            .map(|it| self.with_patterns(it, report));
        let brackets = self.with_patterns(&layout.brackets, report);
        let line_end =
            self.inserted_terminal(layout.newline.as_ref(), "a line break", true, used, report);
        let indent = self.inserted_terminal(
            layout.indent.as_ref(),
            "an indented line",
            false,
            used,
            report,
        );
        let dedent = self.inserted_terminal(
            layout.dedent.as_ref(),
            "the end of the indented block",
            false,
            used,
            report,
        );
        let missing = match (line_end, indent, dedent) {
            (None, ..) => "newline",
            (_, None, Some(_)) => "indent",
            (_, Some(_), None) => "dedent",
            (Some(line_end), ..) => {
                if indent.is_some()
                    && (indent == dedent || [indent, dedent].contains(&Some(line_end)))
                {
                    report.error(
                        "`newline`, `indent` and `dedent` need a token each",
                        layout.span,
                    );
                }
                return Some(Layout {
                    line_end,
                    blocks: indent.zip(dedent),
                    after,
                    brackets,
                    span: layout.span,
                });
            }
        };
        let error = Diagnostic::error(format!("the layout has no `{missing}`")).at(layout.span);
        report.push(error.help(format!("add `{missing} {};`", missing.to_uppercase())));
        None
    }

    /// Returns the terminals of `tokens`, and reports any that no pattern produces.
    fn with_patterns(&self, tokens: &[Token], report: &mut Report) -> Vec<TerminalId> {
        let each = tokens.iter().filter_map(|Token { spelling, span }| {
            if !self.ids.contains_key(spelling) {
                let error = Diagnostic::error(format!("the lexer has no token `{spelling}`"));
                report.push(error.at(*span));
            }
            self.ids.get(spelling).copied()
        });
        each.collect()
    }

    /// Returns the terminal of a token that layout inserts, adding it if it is new.
    fn inserted_terminal(
        &mut self,
        token: Option<&Token>,
        display: &str,
        may_have_pattern: bool,
        used: &[&Token],
        report: &mut Report,
    ) -> Option<TerminalId> {
        let token = token?;
        let spelling = &token.spelling;
        let has_pattern = self.ids.contains_key(spelling) || !matches!(spelling, Spelling::Name(_));
        if has_pattern && !may_have_pattern {
            let error = Diagnostic::error(format!(
                "`{spelling}` has a pattern, and so cannot mark a block"
            ));
            report.push(error.at(token.span).help("choose a new name"));
        } else if used.iter().all(|it| it.spelling != *spelling) {
            report.error(
                format!("layout gives `{spelling}`, but no rule takes it"),
                token.span,
            );
        }
        let terminal = self.terminal(token);
        if !has_pattern {
            self.grammar.terminals[terminal].display = Some(display.to_owned());
        }
        Some(terminal)
    }

    pub(super) fn reclassifications(
        &mut self,
        file: &File,
        report: &mut Report,
    ) -> Vec<Reclassification> {
        let mut all = Vec::<Reclassification>::new();
        for entry in file.modes.iter().flat_map(|mode| &mode.entries) {
            for ast::Reclassify { token, test } in &entry.attributes.reclassify {
                let Some(from) = &entry.token else {
                    report.error(
                        "only a token with a pattern can be reclassified",
                        token.span,
                    );
                    continue;
                };
                if let Some(tree) = file.header.attributes.tree {
                    let error = Diagnostic::error("a grammar with a tree cannot reclassify tokens")
                        .at(token.span)
                        .label(tree.span, "the tree is asked for here")
                        .note("`tree` takes no parameters, and runs no actions");
                    report.push(error);
                }
                // An included mode repeats its entries.
                if all.iter().all(|it| it.test.span != test.span) {
                    all.push(Reclassification {
                        from: self.terminal(from),
                        to: self.terminal(token),
                        test: code(test),
                    });
                }
            }
        }
        all
    }
}
