//! What happens at a token that the parser rejects: the error is described, and a repair is
//! planned.

use alloc::vec::Vec;

use super::{Event, EventRecord, Rejection, Repairer, WINDOW};
use crate::engine::Reach;
use crate::error::TOO_AMBIGUOUS;
use crate::message::ErrorDetails;
use crate::repair::explorer::{Configuration, Step};
use crate::repair::guesses::Checkpoint;
use crate::repair::input::{Lexed, TokenReader};
use crate::repair::planner::Plan;
use crate::repair::race::TOKENS_TO_CONFIRM;
use crate::scan::Cursor;
use crate::tables::END;

/// After this many far-fetched repairs in close succession, further errors count as part of the
/// last mistake.
const MAX_FAR_FETCHED_REPAIRS: usize = 2;

impl Repairer {
    /// Handles the rejection of `lexed`: emits a mistake unless this continues the last one, and
    /// stores the steps of its repair in `self.plan`.
    #[cold]
    pub(super) fn repair(&mut self, input: &mut dyn TokenReader, mut lexed: Lexed) {
        if core::mem::take(&mut self.kept_since_error) >= TOKENS_TO_CONFIRM {
            self.far_fetched_repairs = 0;
        }
        let is_cascade = self.far_fetched_repairs >= MAX_FAR_FETCHED_REPAIRS;
        let is_new = !core::mem::replace(&mut self.is_repairing, true) && !is_cascade;
        let rejection = is_new.then(|| self.rejection(input, lexed));
        self.plan.clear();
        if is_new {
            self.found_at = lexed.start.position;
            // Read again: an unfinished token may have turned the rest of the input into a fault.
            lexed = self.read(input);
        }
        let is_cut_off = rejection
            .as_ref()
            .is_some_and(|it| it.details.ends_inside_token());
        let mut from = self.config.cursor;
        let plan = match lexed.terminal {
            None if !is_new || is_cut_off || lexed.span().is_empty() => Plan::default(),
            // The parser accepts the input, and only a mode of the lexer is left open.
            Some(END) if is_new && self.engine.accepts(self.config.branch, END) => Plan::default(),
            _ => self.plan(input, lexed, &mut from),
        };
        self.far_fetched_repairs += usize::from(plan.is_far_fetched);
        // Each event covers the skipped text before its token. A plan at the very start of the input
        // may begin after a comment, which the first event must then still cover.
        let start = core::mem::replace(&mut self.config.cursor, from);
        if let Some(mut rejection) = rejection {
            rejection.details.is_clear = plan.is_clear;
            rejection.details.is_tied = plan.is_tied;
            rejection.details.runner_up = plan
                .runner_up
                .map(|it| self.engine.table.terminals[it as usize]);
            rejection.details.is_cut = matches!(plan.steps[..], [Step::Cut { .. }]);
            // After a misspelt keyword, the parser was in the example's situation only by accident.
            if plan.is_clear && plan.back > 0 && matches!(plan.steps[..], [Step::Replace { .. }]) {
                rejection.details.example = None;
            }
            self.rejections.push_back(rejection);
            self.emit(Event::Mistake, Reach::default());
        }
        self.plan = plan.steps;
        self.plan.reverse();
        if !self.plan.is_empty() {
            if start != self.config.cursor {
                self.skip_to(input, start);
            }
        } else if lexed.terminal.is_none() {
            self.skip(lexed);
        } else if !self.engine.accepts(self.config.branch, END) {
            self.has_given_up = true;
            self.emit(Event::End(None), Reach::default());
        }
    }

    /// Takes the plan's first step at `start`, and makes its event cover the skipped text before
    /// it.
    fn skip_to(&mut self, input: &mut dyn TokenReader, start: Cursor) {
        let Some(step) = self.plan.pop() else { return };
        let (from, first) = (
            core::mem::replace(&mut self.config.cursor, start),
            self.ready.len(),
        );
        self.edit(input, step);
        if let Some(record) = self.ready.get_mut(first) {
            record.from = from;
        }
    }

    /// Plans a repair, and rewinds to where it starts. Sets `from` to the end of the last token
    /// before that point.
    fn plan(&mut self, input: &mut dyn TokenReader, lexed: Lexed, from: &mut Cursor) -> Plan {
        let is_first = self.config.cursor.position == 0;
        if is_first {
            self.config.cursor.position = input.first_position(lexed.start.position);
        }
        let earlier = self.window[self.released..].iter().rev().take(WINDOW);
        let earlier =
            earlier.filter_map(|&(branch, EventRecord { event, from, .. })| match event {
                Event::Kept(lexed) => Some(Checkpoint {
                    config: Configuration {
                        branch,
                        cursor: from,
                    },
                    lexed,
                }),
                _ => None,
            });
        let mut checkpoints = Vec::from_iter(
            [Checkpoint {
                config: self.config,
                lexed,
            }]
            .into_iter()
            .chain(earlier),
        );
        if let [_, .., first] = &mut checkpoints[..]
            && first.config.cursor.position == 0
        {
            first.config.cursor.position = input.first_position(first.lexed.start.position);
        }
        let plan = self.planner.plan(&mut self.engine, input, &checkpoints);
        self.config = checkpoints[plan.back].config;
        if plan.back > 0 {
            *from = self.window[self.window.len() - plan.back].1.from;
            self.window.truncate(self.window.len() - plan.back);
        } else if is_first {
            self.config = self.planner.first_insertion_point(
                &mut self.engine,
                input,
                self.config,
                &plan.steps,
            );
        }
        plan
    }

    /// Collects what a message needs to know of the error, before repair changes the parser's
    /// state.
    fn rejection(&mut self, input: &mut dyn TokenReader, lexed: Lexed) -> Rejection {
        let (branch, has_too_many_readings) =
            (self.config.branch, self.engine.has_too_many_readings);
        let open = input
            .open_mode(lexed.start)
            .filter(|_| lexed.terminal == Some(END));
        let expected = match open {
            Some((_, closers)) => closers.to_vec(),
            None if has_too_many_readings => [TOO_AMBIGUOUS].into(),
            None => self.engine.expected_at(branch),
        };
        let previous = self
            .window
            .last()
            .and_then(|(before, record)| match record.event {
                Event::Kept(lexed) => Some((lexed.start, *before)),
                _ => None,
            });
        let uneven = input.uneven(lexed);
        let looks_closer = self.can_afford() && uneven.is_none();
        let unfinished =
            looks_closer.then(|| input.unfinished(lexed, branch, previous, &mut self.engine));
        let mut examples = self
            .hints
            .examples
            .iter()
            .filter(|_| lexed.terminal.is_some());
        let example = examples.find(|it| {
            it.found.is_none_or(|found| Some(found) == lexed.terminal)
                && (self.engine.taking_states(branch, it.next).iter())
                    .any(|state| it.states.contains(state))
        });
        let details = ErrorDetails {
            expected: lexed.terminal.is_none().then(|| expected.clone()),
            unfinished: unfinished.flatten(),
            opener: open.map(|(position, _)| position),
            follows_mistake: open.is_some_and(|it| it.0 < self.found_at),
            example: example.map(|it| it.text),
            uneven,
            ..ErrorDetails::default()
        };
        Rejection {
            lexed,
            last_end: self.config.cursor.position,
            expected,
            details,
        }
    }
}
