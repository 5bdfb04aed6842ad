//! The repair rules: each proposes candidates that undo one common slip, at the rejected token or
//! some way before it. This follows Burke and Fisher, "A Practical Method for LR and LL Syntactic
//! Error Diagnosis and Recovery" (1987).
//!
//! Looking back matters because a parser notices some slips late. `retrun x;` fails at `x`, as
//! `retrun` is a valid name, and the repair replaces the token one back by `return`.
//!
//! | Rule | Proposes |
//! |---|---|
//! | `cut_strings` | ending a string whose closing quote was forgotten |
//! | `drop_closers` | deleting a run of stray closing brackets |
//! | `edit`, near the error | any insertion or deletion, and replacements |
//! | `edit`, further back | a forgotten keyword or punctuation, a misspelt keyword, `==` for `=` |
//!
//! A rule hands its edits and their cost to [`Guesser::add`], which keeps them only if they get the
//! parser past the error. To add a rule, write such a method and call it from [`guesses`].

use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;

use super::cost::{self, Category, Cost};
use super::explorer::{Configuration, Explorer, Step};
use super::input::Lexed;
use super::race::Candidate;
use crate::tables::{END, Terminal};

/// Up to this many tokens before the error, every insertion and deletion is tried.
const NEAR: usize = 3;
/// How many tokens after the error are searched for a quote without a partner.
const LINE_TOKENS: usize = 64;
/// How many cuts of a string are tried at line ends, and how many within its first line.
const MAX_CUTS: usize = 64;
/// One repair deletes at most this many stray closers. A longer run takes further repairs.
const MAX_RUN: usize = 1000;

/// A token at which a repair may start, and the configuration before it. In a list of these, index
/// 0 is the rejected token, and index `back` lies that many tokens earlier.
#[derive(Clone, Copy)]
pub(super) struct Checkpoint {
    pub config: Configuration,
    pub lexed: Lexed,
}

struct Guesser<'a, 'e> {
    explorer: &'a mut Explorer<'e>,
    checkpoints: &'a [Checkpoint],
    deadline: u64,
    candidates: Vec<Candidate>,
}

/// Runs the rules, and returns the candidates that they find within about `work`.
pub(super) fn guesses(
    explorer: &mut Explorer<'_>,
    checkpoints: &[Checkpoint],
    work: u64,
) -> Vec<Candidate> {
    let mut guesser = Guesser {
        deadline: explorer.engine.work + work,
        explorer,
        checkpoints,
        candidates: Vec::new(),
    };
    if work > 0 {
        guesser.cut_strings();
    }
    if checkpoints[0].lexed.terminal.is_some() {
        guesser.drop_closers();
        (0..checkpoints.len()).for_each(|back| guesser.edit(back));
    }
    guesser.candidates
}

impl Guesser<'_, '_> {
    fn text(&self, lexed: Lexed) -> &str {
        self.explorer
            .input
            .text()
            .get(lexed.span())
            .unwrap_or_default()
    }

    fn category(&self, terminal: Terminal) -> Category {
        self.explorer
            .categories
            .get(terminal as usize)
            .copied()
            .unwrap_or(Category::Value)
    }

    /// Tries `steps` from `back` tokens before the error. They become a candidate if parsing then
    /// gets past the error. The steps must all be edits: `Step::Keep` cannot stand between them.
    fn add(&mut self, back: usize, steps: &[Step], cost: Cost) {
        if self.explorer.engine.work >= self.deadline {
            return;
        }
        let mark = self.explorer.engine.mark();
        let edited = (steps.iter()).try_fold(self.checkpoints[back].config, |config, &it| {
            self.explorer.take(config, it)
        });
        match edited.and_then(|it| self.explorer.hold_past(it, self.checkpoints[0].lexed)) {
            Some(config) => {
                self.candidates
                    .push(Candidate::new(back, steps.to_vec(), cost, config))
            }
            None => self.explorer.engine.release(mark),
        }
    }

    /// Tries single edits at the token that lies `back` tokens before the error.
    fn edit(&mut self, back: usize) {
        let lexed = self.checkpoints[back].lexed;
        let Some(own) = lexed
            .terminal
            .filter(|_| self.explorer.engine.work < self.deadline)
        else {
            return;
        };
        let (vocabulary, end) = (self.explorer.vocabulary, lexed.end.position);
        // An input that ends too early is not repaired by deleting more of it.
        let is_near =
            back == 0 || (back <= NEAR && self.checkpoints[0].lexed.terminal != Some(END));
        let distance = back.min(NEAR) as Cost + u32::from(back > 0) + u32::from(!is_near);
        let is_written = own != END && !lexed.span().is_empty();
        let written = match self.text(lexed) {
            "" => vocabulary.literal(own).unwrap_or_default(),
            text => text.get(..text.len().min(32)).unwrap_or_default(),
        };
        let written = String::from(written);
        if own != END && is_near {
            self.add(
                back,
                &[Step::Delete],
                self.category(own).deletion() + distance,
            );
        }
        for &terminal in self.explorer.insertable {
            let category = self.category(terminal);
            if is_near || category.is_punctuation() || category == Category::Keyword {
                // A forgotten token is often noticed only at the start of the next line.
                let nearness = if category == Category::Value {
                    2 * distance
                } else {
                    distance.saturating_sub(1)
                };
                self.add(
                    back,
                    &[Step::Insert(terminal)],
                    category.insertion() + nearness,
                );
            }
            let is_closer = |category| category == Category::Closer;
            // The replacements that are tried far from the error: a keyword for a name, and a
            // doubled symbol for a single one.
            let hides = |meant: &&str| match category {
                Category::Keyword => self.category(own) == Category::Value,
                _ => meant.strip_prefix(&written) == Some(&written),
            };
            let cost = (vocabulary.literal(terminal))
                .filter(|meant| is_near || hides(meant))
                .and_then(|meant| cost::misspelling(&written, meant))
                .or((is_closer(category) && is_closer(self.category(own)))
                    .then_some(cost::WRONG_CLOSER + distance))
                .or((back <= 1 && is_near)
                    .then(|| cost::WRONG_TOKEN + category.insertion() / 4 + distance));
            if let Some(cost) = cost.filter(|_| is_written && terminal != own) {
                self.add(back, &[Step::Replace { terminal, end }], cost);
            }
        }
    }

    /// Tries deleting the first two, three or more of the closers that start at the error.
    fn drop_closers(&mut self) {
        let (mut config, mut steps) = (self.checkpoints[0].config, Vec::new());
        while steps.len() < MAX_RUN {
            let terminal = self.explorer.read(config).terminal;
            let is_stray = terminal.is_some_and(|it| self.category(it) == Category::Closer);
            let Some(next) = is_stray.then(|| self.explorer.delete(config)).flatten() else {
                break;
            };
            steps.push(Step::Delete);
            config = next;
            if steps.len() > 1 && self.explorer.holds(config) {
                self.add(0, &steps, Category::Closer.deletion() + 1);
            }
        }
    }

    /// Tries ending a string early. `f("a, "b")` lexes as a string, a name, and a quote that is
    /// never closed. Any string on that line may be the one whose closing quote was forgotten.
    fn cut_strings(&mut self) {
        let error = self.checkpoints[0].lexed;
        let (mut config, mut open) = (self.checkpoints[0].config, None);
        for _ in 0..LINE_TOKENS {
            let lexed = self.explorer.read(config);
            let gap = self
                .explorer
                .input
                .text()
                .get(error.start.position..lexed.start.position);
            if lexed.terminal == Some(END)
                || self.explorer.engine.work >= self.deadline
                || gap.is_none_or(|it| it.contains('\n'))
            {
                break;
            } else if lexed.terminal.is_none() && is_quoted(self.text(lexed)) {
                open = Some(lexed);
                break;
            }
            config.cursor = lexed.skipped();
        }
        for back in 0..self.checkpoints.len() {
            let Checkpoint { mut lexed, config } = self.checkpoints[back];
            // The prefix of an open `b"…` has been read as a name.
            let next = back.checked_sub(1).map(|it| self.checkpoints[it].lexed);
            if let Some(next) =
                next.filter(|it| it.terminal.is_none() && it.start.position == lexed.end.position)
                && self.text(lexed).bytes().all(|it| it.is_ascii_alphabetic())
            {
                (lexed.terminal, lexed.end) = (None, next.end);
            }
            let gap = self
                .explorer
                .input
                .text()
                .get(lexed.end.position..error.start.position);
            let is_on_line = gap.is_none_or(|it| !it.contains('\n'));
            let cost = match open {
                Some(_) if is_on_line => cost::OPEN_STRING,
                _ if back <= NEAR && error.terminal.is_some() => cost::LONG_STRING,
                _ if self.text(lexed).contains('\n') => cost::LONG_STRING,
                _ => continue,
            };
            if !is_quoted(self.text(lexed)) {
                continue;
            }
            let terminals = match lexed.terminal {
                Some(terminal) => vec![terminal],
                None => self
                    .explorer
                    .input
                    .outcomes(lexed, config.branch, self.explorer.engine),
            };
            let Some(&terminal) = terminals
                .iter()
                .find(|it| self.explorer.insertable.contains(it))
            else {
                continue;
            };
            for length in cuts(self.text(lexed), lexed.terminal.is_none()) {
                let end = lexed.start.position + length;
                self.add(back, &[Step::Cut { terminal, end }], cost);
            }
        }
    }
}

/// Whether a text starts like a string, with at most a short prefix such as `rb`.
pub(super) fn is_quoted(text: &str) -> bool {
    let prefix = text
        .bytes()
        .take(3)
        .take_while(u8::is_ascii_alphabetic)
        .count();
    text[prefix..].starts_with(['"', '\'', '`'])
}

/// Returns the lengths at which a string may have been meant to end, the likeliest first. Within a
/// line, longer is likelier. A string that spans lines most likely ends with one of those lines.
fn cuts(text: &str, may_be_whole: bool) -> Vec<usize> {
    let opener = text.find(['"', '\'', '`']).map_or(0, |it| it + 1);
    let line_ends = text
        .match_indices('\n')
        .map(|it| text[..it.0].trim_end().len());
    let first_line = text.split('\n').next().unwrap_or_default();
    let stops = first_line
        .char_indices()
        .rev()
        .filter(|it| !it.1.is_alphanumeric())
        .map(|it| it.0);
    let all = (may_be_whole.then_some(text.len()).into_iter())
        .chain(line_ends.take(MAX_CUTS))
        .chain(stops.take(MAX_CUTS));
    all.filter(|&it| it >= opener).collect()
}
