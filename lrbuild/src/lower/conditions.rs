//! Evaluates the `if` of a macro's alternative, for [`super::expand`].
//!
//! ```text
//! before:  Value<K> = { "x", "x" "{" "}" if K == "any" };
//! after:   Value<"any"> = { "x", "x" "{" "}" };
//!          Value<"plain"> = { "x" };
//! ```

use std::collections::HashMap;

use regex_automata::nfa::thompson::{self, pikevm::PikeVM};

use super::drafts::{Atom, Drafts};
use super::report::Report;
use crate::diagnostic::Diagnostic;
use crate::syntax::ast::{Condition, Spelling};

/// The largest compiled regex, in bytes. A real condition only picks among a few short words.
const MAX_REGEX_SIZE: usize = 1 << 20;

#[derive(Default)]
pub(super) struct Conditions<'a> {
    regexes: HashMap<&'a str, Result<PikeVM, String>>,
}

impl<'a> Conditions<'a> {
    /// Whether `condition` holds for `argument`. If it cannot be evaluated, that is reported and
    /// the result is false.
    pub fn holds(
        &mut self,
        condition: &'a Condition,
        argument: Atom,
        drafts: &Drafts,
        report: &mut Report,
    ) -> bool {
        let outcome = literal(argument, drafts)
            .ok_or_else(|| {
                let (name, parameter) = (drafts.name(argument), &condition.parameter.text);
                format!("a condition needs a string literal, but `{parameter}` is `{name}`")
            })
            .and_then(|text| self.matches(condition, text));
        outcome
            .map(|it| it != condition.negated)
            .unwrap_or_else(|message| {
                report.push(Diagnostic::error(message).at(condition.span));
                false
            })
    }

    fn matches(&mut self, condition: &'a Condition, text: &str) -> Result<bool, String> {
        if !condition.is_regex {
            return Ok(text == condition.text);
        }
        let entry = self.regexes.entry(&condition.text);
        match entry.or_insert_with(|| compile(&condition.text)) {
            Ok(regex) => Ok(regex.is_match(&mut regex.create_cache(), text)),
            Err(reason) => Err(format!("invalid regex in a condition: {reason}")),
        }
    }
}

fn literal<'a>(atom: Atom, drafts: &'a Drafts) -> Option<&'a str> {
    let Atom::Token(token) = atom else {
        return None;
    };
    match &drafts.tokens[token].spelling {
        Spelling::Literal(text) => Some(text),
        Spelling::Name(_) | Spelling::Regex(_) => None,
    }
}

fn compile(pattern: &str) -> Result<PikeVM, String> {
    let syntax = regex_syntax::parse(pattern).map_err(|error| match error {
        regex_syntax::Error::Parse(error) => error.kind().to_string(),
        regex_syntax::Error::Translate(error) => error.kind().to_string(),
        other => other.to_string(),
    })?;
    let config = thompson::Config::new().nfa_size_limit(Some(MAX_REGEX_SIZE));
    let nfa = thompson::Compiler::new()
        .configure(config)
        .build_from_hir(&syntax);
    let nfa = nfa.map_err(|error| error.to_string())?;
    PikeVM::new_from_nfa(nfa).map_err(|error| error.to_string())
}
