//! The tokens that no pattern gives: those of the `layout` block, and the targets of `#[reclassify]`.

use super::header::code;
use super::report::Report;
use super::terminals::Builder;
use crate::diagnostic::Diagnostic;
use crate::grammar::TerminalId;
use crate::program::{Layout, Reclassification};
use crate::syntax::ast::{self, File, Spelling, Token};

impl Builder<'_> {
    /// It runs once all patterns have their terminals. `used` are the tokens in the rules.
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
        let line_end = self.made(layout.newline.as_ref(), "a line break", true, used, report);
        let indent = self.made(
            layout.indent.as_ref(),
            "an indented line",
            false,
            used,
            report,
        );
        let dedent = self.made(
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

    /// Tokens that the lexer finds in the text.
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

    /// A token that layout makes.
    fn made(
        &mut self,
        token: Option<&Token>,
        display: &str,
        may_be_written: bool,
        used: &[&Token],
        report: &mut Report,
    ) -> Option<TerminalId> {
        let token = token?;
        let spelling = &token.spelling;
        let is_written = self.ids.contains_key(spelling) || !matches!(spelling, Spelling::Name(_));
        if is_written && !may_be_written {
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
        if !is_written {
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
