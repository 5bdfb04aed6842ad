//! Turns the text given to `lrbuild parse` into an [`Input`]: a sequence of terminals with their
//! spans.
//!
//! [`Tokenizer`] runs the grammar's own lexer, so `1+2` might give `NUM "+" NUM`. [`TokenNames`]
//! reads the same terminals from their names, as in `NUM + NUM`. Both stop at the first lexical
//! error, and keep the tokens before it.

use std::collections::HashMap;
use std::ops::Range;

use lrbuild_runtime::internal::{Cursor, Fault, Found, Scanner};
use lrbuild_runtime::v2::{LexerTable, LineRules};

use crate::diagnostic::{Diagnostic, Span, nearest};
use crate::grammar::{Grammar, TerminalId};
use crate::interpret::Recogniser;
use crate::lexer::Lexer;
use crate::live;

#[derive(Clone, Debug, Default)]
pub(crate) struct Input<'a> {
    pub text: &'a str,
    /// Without the `$`.
    pub terminals: Vec<TerminalId>,
    /// The span of each token in `text`.
    pub spans: Vec<Span>,
    /// The lexical error that ended the tokens early, if any.
    pub fault: Option<Diagnostic>,
}

pub(crate) struct Tokenizer {
    table: &'static LexerTable<'static>,
    layout: Option<&'static LineRules>,
}

impl Tokenizer {
    pub fn new(grammar: &Grammar, lexer: &Lexer) -> Self {
        Self {
            table: live::lexer_table(grammar, lexer),
            layout: live::line_rules(grammar, lexer),
        }
    }

    /// Lexes `text`. Each token is fed to `parser`, which decides where contextual terminals may
    /// match. Without a parser they match everywhere.
    pub fn read<'t>(&self, text: &'t str, mut parser: Option<Recogniser<'_>>) -> Input<'t> {
        let mut scanner =
            Scanner::<()>::new(self.table, |_, _| Ok(0), text).with_layout(self.layout);
        let (mut input, mut cursor) = (Input::new(text), Cursor::default());
        loop {
            let mut accepts = |it| {
                parser
                    .as_mut()
                    .is_none_or(|parser| parser.accepts(TerminalId(it)))
            };
            let piece = scanner.next(cursor, &mut accepts, |_| true);
            let span = Span::new(piece.start.position, piece.end.position);
            match piece.found {
                Found::Token(terminal) => {
                    input.push(TerminalId(terminal), span);
                    parser.take_if(|parser| !parser.feed(TerminalId(terminal)));
                }
                Found::End | Found::Skipped(_) => {
                    input.fault = scanner.open_mode(piece.end.modes).map(|(at, _)| {
                        Diagnostic::error("what opens here is never closed").at(Span::new(at, at))
                    });
                    return input;
                }
                Found::Fault(ref fault) => {
                    let words = match fault {
                        Fault::Uneven => "this line's indentation matches no open block".to_owned(),
                        _ => format!("no token begins with {:?}", &text[piece.span()]),
                    };
                    input.fault = Some(Diagnostic::error(words).at(span));
                    return input;
                }
            }
            cursor = piece.end;
        }
    }
}

/// Maps written words to terminals. If a word is one terminal's name and another's synonym, the
/// name wins.
pub(crate) struct TokenNames<'a> {
    grammar: &'a Grammar,
    words: HashMap<String, TerminalId>,
    /// The words with white space inside, the longest first.
    phrases: Vec<String>,
}

impl<'a> TokenNames<'a> {
    /// A terminal may be written as its name or one of `synonyms`. If that is quoted, it may also
    /// have the other kind of quotes, or none.
    pub fn new(grammar: &'a Grammar, synonyms: Vec<(String, TerminalId)>) -> Self {
        let names = grammar.terminals.enumerate().skip(1);
        let mut all: Vec<_> = names
            .map(|(id, it)| (it.name.clone(), id))
            .chain(synonyms)
            .collect();
        let bare: Vec<_> = all
            .iter()
            .filter_map(|(word, id)| Some((unquoted(word)?, *id)))
            .collect();
        for (text, id) in bare {
            all.extend([(format!("'{text}'"), id), (format!("\"{text}\""), id)]);
            all.extend((!text.contains(char::is_whitespace)).then_some((text, id)));
        }
        let words: HashMap<_, _> = all.into_iter().rev().collect();
        let phrases = words
            .keys()
            .filter(|word| word.trim().contains(char::is_whitespace));
        let mut phrases: Vec<_> = phrases.cloned().collect();
        phrases.sort_by_key(|phrase| std::cmp::Reverse(phrase.len()));
        Self {
            grammar,
            words,
            phrases,
        }
    }

    /// Reads names separated by white space. A final `$` means the end of input, unless the grammar
    /// has a terminal of that name.
    pub fn read<'t>(&self, text: &'t str) -> Input<'t> {
        let mut input = Input::new(text);
        let mut rest = text.trim_start_matches('\u{feff}').trim_start();
        while !rest.is_empty() {
            let is_here = |phrase: &&String| {
                let after = rest.strip_prefix(phrase.as_str());
                after.is_some_and(|it| it.is_empty() || it.starts_with(char::is_whitespace))
            };
            let length = self.phrases.iter().find(is_here).map(String::len);
            let length = length
                .or(rest.find(char::is_whitespace))
                .unwrap_or(rest.len());
            let (word, start) = (&rest[..length], text.len() - rest.len());
            rest = rest[length..].trim_start();
            match self.words.get(word) {
                Some(&terminal) => input.push(terminal, Span::new(start, start + length)),
                None if word == "$" && rest.is_empty() => {}
                None => {
                    input.fault = Some(self.unknown(word).at(Span::new(start, start + length)));
                    break;
                }
            }
        }
        input
    }

    fn unknown(&self, word: &str) -> Diagnostic {
        const MAX_QUOTED_LEN: usize = 60;
        let quoted: String = word.chars().take(MAX_QUOTED_LEN).collect();
        let error = Diagnostic::error(format!("the grammar has no token `{quoted}`"));
        match nearest(
            word,
            self.grammar.terminals.iter().skip(1).map(|it| &*it.name),
        ) {
            Some(name) if word.len() > 2 => error.help(format!("did you mean `{name}`?")),
            _ => error.help("this input is the names of tokens, with spaces between them"),
        }
    }
}

fn unquoted(word: &str) -> Option<String> {
    let inside = |mark: char| word.strip_prefix(mark)?.strip_suffix(mark);
    let text = inside('"').or(inside('\'')).filter(|it| !it.is_empty())?;
    Some(
        text.replace("\\\"", "\"")
            .replace("\\'", "'")
            .replace("\\\\", "\\"),
    )
}

impl<'a> Input<'a> {
    fn new(text: &'a str) -> Self {
        Self {
            text,
            ..Self::default()
        }
    }

    /// Returns the span of a range of tokens. A range past the last token gives the empty span at
    /// that token's end.
    pub fn span(&self, tokens: Range<usize>) -> Span {
        let end = self.spans.last().map_or(0, |span| span.end);
        match self.spans.get(tokens) {
            Some([first, .., last]) => first.to(*last),
            Some([only]) => *only,
            _ => Span::new(end, end),
        }
    }

    fn push(&mut self, terminal: TerminalId, span: Span) {
        self.terminals.push(terminal);
        self.spans.push(span);
    }
}
