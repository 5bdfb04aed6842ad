//! How a printed grammar spells and declares its terminals.

use std::collections::{BTreeSet, HashMap, HashSet};

use super::Listing;
use super::names::{Names, is_identifier};
use crate::collections::IdVec;
use crate::diagnostic::Source;
use crate::grammar::{Grammar, Symbol, TerminalId};
use crate::syntax::ast::{self, SymbolKind};
use crate::yacc;

/// The token declarations of the file that a grammar came from.
#[derive(Clone, Copy)]
pub(crate) enum TokenDeclarations<'a> {
    Yacc(&'a IdVec<TerminalId, yacc::TokenSpelling>),
    Grmtools(&'a super::GrmtoolsFile<'a>),
    Lr(&'a Source, &'a ast::File),
}

pub(super) struct TokenSection {
    /// How the rules write each terminal. `None` for a terminal that is left out.
    pub spellings: IdVec<TerminalId, Option<String>>,
    pub uses: String,
    /// `grammar;`
    pub header: String,
    /// `match`, `mode` and `extern`.
    pub blocks: String,
}

impl TokenSection {
    pub fn new(listing: &Listing<'_>, names: &mut Names) -> Self {
        match listing.declarations {
            TokenDeclarations::Yacc(spellings) => from_yacc(listing, spellings, names),
            TokenDeclarations::Grmtools(grmtools_file) => grmtools_file.tokens(listing, names),
            TokenDeclarations::Lr(source, file) => Self {
                spellings: lr_spellings(listing.grammar, file),
                uses: lr_uses(file),
                header: lr_header(&file.header),
                blocks: (file.token_blocks.iter())
                    .map(|span| format!("{}\n", &source.text[span.range()]))
                    .collect::<Vec<_>>()
                    .join("\n"),
            },
        }
    }
}

/// Declares each terminal to match its own name. A terminal that only `%prec` names becomes a
/// precedence name, with no entry in `match`.
fn from_yacc(
    listing: &Listing<'_>,
    written: &IdVec<TerminalId, yacc::TokenSpelling>,
    names: &mut Names,
) -> TokenSection {
    let grammar = listing.grammar;
    let symbols = grammar.productions.iter().flat_map(|it| &it.symbols);
    let used: HashSet<_> = symbols.collect();
    let marked: HashSet<_> = listing.prec_tokens.iter().flatten().collect();
    let named = written.enumerate().filter(|(_, it)| it.literal.is_none());
    let mut texts: HashSet<_> = named
        .skip(1)
        .map(|(id, _)| grammar.terminals[id].name.clone())
        .collect();
    let mut spellings = IdVec::filled(None, grammar.terminals.len());
    let (mut entries, mut blanks) = (String::new(), BTreeSet::new());
    for (id, terminal) in grammar.terminals.enumerate().skip(1) {
        let (name, is_used) = (&terminal.name, used.contains(&Symbol::Terminal(id)));
        if !is_used && marked.contains(&id) {
            spellings[id] = Some(names.give(name));
            continue;
        } else if grammar.error == Some(id) {
            spellings[id] = is_used.then(|| "!".to_owned());
            continue;
        }
        let (spelling, entry) = match &written[id].literal {
            None => {
                let identifier = names.give(name);
                (identifier.clone(), format!("{name:?} => {identifier}"))
            }
            Some(literal) => {
                let text = unclaimed_text(literal, name, &mut texts);
                blanks.extend(text.chars().next().filter(|it| it.is_whitespace()));
                (format!("{text:?}"), format!("{text:?}"))
            }
        };
        let excuse = if is_used { "" } else { "#[allow(unused)] " };
        let alias = written[id].alias.as_ref().map(|it| format!(" // {it:?}"));
        entries += &format!("    {excuse}{entry},{}\n", alias.unwrap_or_default());
        spellings[id] = Some(spelling);
    }
    if !blanks.is_empty() {
        let blanks: String = blanks.iter().map(|&it| in_class(it)).collect();
        entries += &format!("    r\"[\\s--[{blanks}]]+\" => {{ }},\n");
    }
    TokenSection {
        spellings,
        uses: String::new(),
        header: "grammar;\n".to_owned(),
        blocks: match entries.is_empty() {
            true => entries,
            false => format!("match {{\n{entries}}}\n"),
        },
    }
}

/// Chooses a text for a literal terminal that no other terminal matches. If a terminal named `a`
/// already matches `a`, the terminal `'a'` matches the text with its quotes.
fn unclaimed_text(literal: &str, quoted: &str, texts: &mut HashSet<String>) -> String {
    let mut text = literal.to_owned();
    while text.is_empty() || !texts.insert(text.clone()) {
        text = if text == literal {
            quoted.to_owned()
        } else {
            format!("'{text}'")
        };
    }
    text
}

fn in_class(blank: char) -> String {
    match blank {
        '\n' | '\r' | '\t' => blank.escape_default().to_string(),
        _ => format!("\\x{{{:x}}}", blank as u32),
    }
}

/// Returns how a `.lr` file writes each terminal: as its name, but a regex as a raw string and a
/// name that is not an identifier in backticks.
fn lr_spellings(grammar: &Grammar, file: &ast::File) -> IdVec<TerminalId, Option<String>> {
    let mut rewritten = HashMap::new();
    for rule in &file.rules {
        rule.walk(&mut |symbol| match &symbol.kind {
            SymbolKind::Word(spelling @ ast::Spelling::Regex(regex)) => {
                rewritten.insert(spelling.to_string(), crate::syntax::raw_string(regex));
            }
            SymbolKind::Word(ast::Spelling::Name(name)) if !is_identifier(name) => {
                rewritten.insert(name.clone(), format!("`{name}`"));
            }
            _ => {}
        });
    }
    let names = grammar.terminals.iter().map(|terminal| &terminal.name);
    names
        .map(|name| Some(rewritten.get(name).unwrap_or(name).clone()))
        .collect()
}

/// Returns the `use` declarations to keep. With the actions gone, only `extern` or the lexer's
/// functions can need them.
fn lr_uses(file: &ast::File) -> String {
    let mut entries = file.modes.iter().flat_map(|mode| &mode.entries);
    let is_needed = !file.externs.is_empty()
        || entries.any(|it| it.attributes.scan.is_some() || !it.attributes.reclassify.is_empty());
    let uses = file.uses.iter().filter(|_| is_needed);
    uses.map(|it| format!("use {};\n", it.path.text)).collect()
}

fn lr_header(header: &ast::Header) -> String {
    let list = |open: &str, items: &[String], close: &str| match items {
        [] => String::new(),
        _ => format!("{open}{}{close}", items.join(", ")),
    };
    let case = header
        .attributes
        .case_insensitive
        .then_some("#[case_insensitive]\n");
    let unused = header
        .attributes
        .allow_unused
        .then_some("#[allow(unused)]\n");
    // Keep `#[tree]`, as the copied entries of `match` may have a `#[node]`.
    let tree = header.attributes.tree.map(|_| "#[tree(actions)]\n");
    let attributes: String = case.into_iter().chain(unused).chain(tree).collect();
    let (generics, bounds) = (
        list("<", &header.generics, ">"),
        list(" where ", &header.bounds, ""),
    );
    let parameters = header
        .parameters
        .iter()
        .map(|(name, ty)| format!("{}: {ty}", name.text));
    let parameters = list("(", &parameters.collect::<Vec<_>>(), ")");
    format!("{attributes}grammar{generics}{parameters}{bounds};\n")
}
