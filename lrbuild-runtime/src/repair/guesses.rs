//! Repairs that undo one slip, at the wrong token or some way before it (Burke and Fisher, "A
//! Practical Method for LR and LL Syntactic Error Diagnosis and Recovery", 1987).
//!
//! `retrun x` fails at `x`, as `retrun` is a fine name. So near the error every insertion, deletion
//! and replacement is tried. Further back only the slips are that a parser is slow to notice: a
//! misspelt keyword, `=` for `==`, a forgotten keyword, closer or separator, and a string that has
//! run on.

use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;

use super::doubt::{self, Doubt, Kind};
use super::explorer::{Explorer, Step, Trial};
use super::input::Lexed;
use super::race::Rival;
use crate::tables::{END, Terminal};

/// Up to this many tokens back, any single edit is tried.
const NEAR: usize = 3;
/// How many tokens after the error are searched for a quote without a partner.
const LINE_TOKENS: usize = 64;
/// How many places a string is cut at, from its end.
const MAX_CUTS: usize = 64;
/// A run of this many stray closers can go at once, and then as many again.
const MAX_RUN: usize = 1000;

/// A token, and the parser before it. The first is the one that the parser rejects, and the others
/// lie before it, the nearest first.
#[derive(Clone, Copy)]
pub(super) struct Place {
    pub trial: Trial,
    pub lexed: Lexed,
}

struct Guesser<'a, 'e> {
    explorer: &'a mut Explorer<'e>,
    places: &'a [Place],
    deadline: u64,
    rivals: Vec<Rival>,
}

/// Those that get the parser past the error, found within about this much work.
pub(super) fn guesses(explorer: &mut Explorer<'_>, places: &[Place], work: u64) -> Vec<Rival> {
    let mut guesser = Guesser {
        deadline: explorer.engine.work + work,
        explorer,
        places,
        rivals: Vec::new(),
    };
    if work > 0 {
        guesser.cut_strings();
    }
    if places[0].lexed.terminal.is_some() {
        guesser.drop_closers();
        (0..places.len()).for_each(|back| guesser.edit(back));
    }
    guesser.rivals
}

impl Guesser<'_, '_> {
    fn text(&self, lexed: Lexed) -> &str {
        self.explorer
            .input
            .text()
            .get(lexed.span())
            .unwrap_or_default()
    }

    fn kind(&self, terminal: Terminal) -> Kind {
        self.explorer
            .kinds
            .get(terminal as usize)
            .copied()
            .unwrap_or(Kind::Value)
    }

    fn add(&mut self, back: usize, steps: &[Step], doubt: Doubt) {
        if self.explorer.engine.work >= self.deadline {
            return;
        }
        let mark = self.explorer.engine.mark();
        let edited = (steps.iter()).try_fold(self.places[back].trial, |trial, &it| {
            self.explorer.take(trial, it)
        });
        match edited.and_then(|it| self.explorer.hold_past(it, self.places[0].lexed)) {
            Some(trial) => self
                .rivals
                .push(Rival::new(back, steps.to_vec(), doubt, trial)),
            None => self.explorer.engine.release(mark),
        }
    }

    fn edit(&mut self, back: usize) {
        let lexed = self.places[back].lexed;
        let Some(own) = lexed
            .terminal
            .filter(|_| self.explorer.engine.work < self.deadline)
        else {
            return;
        };
        let (vocabulary, end) = (self.explorer.vocabulary, lexed.end.position);
        // An input that just stops is not mended by taking more of it away.
        let is_near = back == 0 || (back <= NEAR && self.places[0].lexed.terminal != Some(END));
        let distance = back.min(NEAR) as Doubt + u32::from(back > 0) + u32::from(!is_near);
        let is_written = own != END && !lexed.span().is_empty();
        let written = match self.text(lexed) {
            "" => vocabulary.literal(own).unwrap_or_default(),
            text => text.get(..text.len().min(32)).unwrap_or_default(),
        };
        let written = String::from(written);
        if own != END && is_near {
            self.add(back, &[Step::Delete], self.kind(own).deletion() + distance);
        }
        for &terminal in self.explorer.insertable {
            let kind = self.kind(terminal);
            if is_near || kind.is_punctuation() || kind == Kind::Keyword {
                // A forgotten token is often noticed only at the start of the next line.
                let nearness = if kind == Kind::Value {
                    2 * distance
                } else {
                    distance.saturating_sub(1)
                };
                self.add(back, &[Step::Insert(terminal)], kind.insertion() + nearness);
            }
            let is_closer = |kind| kind == Kind::Closer;
            let hides = |meant: &&str| match kind {
                Kind::Keyword => self.kind(own) == Kind::Value,
                _ => meant.strip_prefix(&written) == Some(&written),
            };
            let doubt = (vocabulary.literal(terminal))
                .filter(|meant| is_near || hides(meant))
                .and_then(|meant| doubt::misspelling(&written, meant))
                .or((is_closer(kind) && is_closer(self.kind(own)))
                    .then_some(doubt::WRONG_CLOSER + distance))
                .or((back <= 1 && is_near)
                    .then(|| doubt::WRONG_TOKEN + kind.insertion() / 4 + distance));
            if let Some(doubt) = doubt.filter(|_| is_written && terminal != own) {
                self.add(back, &[Step::Replace { terminal, end }], doubt);
            }
        }
    }

    /// Deletes each longer run of the closers that follow.
    fn drop_closers(&mut self) {
        let (mut trial, mut steps) = (self.places[0].trial, Vec::new());
        while steps.len() < MAX_RUN {
            let terminal = self.explorer.read(trial).terminal;
            let is_stray = terminal.is_some_and(|it| self.kind(it) == Kind::Closer);
            let Some(next) = is_stray.then(|| self.explorer.delete(trial)).flatten() else {
                break;
            };
            steps.push(Step::Delete);
            trial = next;
            if steps.len() > 1 && self.explorer.holds(trial) {
                self.add(0, &steps, Kind::Closer.deletion() + 1);
            }
        }
    }

    /// `f("a, "b")` is a string, a name, and a quote that is never closed. Any of the strings on that
    /// line may be the one whose end was forgotten.
    fn cut_strings(&mut self) {
        let error = self.places[0].lexed;
        let (mut trial, mut open) = (self.places[0].trial, None);
        for _ in 0..LINE_TOKENS {
            let lexed = self.explorer.read(trial);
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
            trial.cursor = lexed.skipped();
        }
        for back in 0..self.places.len() {
            let Place { mut lexed, trial } = self.places[back];
            // The prefix of an open `b"…` has been read as a name.
            let next = back.checked_sub(1).map(|it| self.places[it].lexed);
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
            let doubt = match open {
                Some(_) if is_on_line => doubt::OPEN_STRING,
                _ if back <= NEAR && error.terminal.is_some() => doubt::LONG_STRING,
                _ if self.text(lexed).contains('\n') => doubt::LONG_STRING,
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
                    .outcomes(lexed, trial.branch, self.explorer.engine),
            };
            let Some(&terminal) = terminals
                .iter()
                .find(|it| self.explorer.insertable.contains(it))
            else {
                continue;
            };
            for length in cuts(self.text(lexed), lexed.terminal.is_none()) {
                let end = lexed.start.position + length;
                self.add(back, &[Step::Cut { terminal, end }], doubt);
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

/// The lengths at which a string might have been meant to end, the likeliest first. On one line that
/// is the longest. A string that has run over several lines ends with one of them.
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
