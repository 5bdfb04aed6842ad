//! What happens at a token that the parser refuses: the mistake is described, and a repair is planned.

use alloc::vec::Vec;

use super::{Entry, Event, Finding, Repairer, WINDOW};
use crate::engine::Reach;
use crate::error::TOO_AMBIGUOUS;
use crate::message::Insight;
use crate::repair::explorer::{Step, Trial};
use crate::repair::guesses::Place;
use crate::repair::input::{Lexed, Lookahead};
use crate::repair::planner::Plan;
use crate::repair::race::SURE;
use crate::scan::Cursor;
use crate::tables::END;

/// After so many wild repairs in close succession, further errors count as part of the last mistake.
const MAX_WILD_REPAIRS: usize = 2;

impl Repairer {
    #[cold]
    pub(super) fn repair(&mut self, input: &mut dyn Lookahead, mut lexed: Lexed) {
        if core::mem::take(&mut self.calm) >= SURE {
            self.wild_repairs = 0;
        }
        let is_cascade = self.wild_repairs >= MAX_WILD_REPAIRS;
        let is_new = !core::mem::replace(&mut self.is_mending, true) && !is_cascade;
        let finding = is_new.then(|| self.finding(input, lexed));
        self.plan.clear();
        if is_new {
            self.found_at = lexed.start.position;
            // An unfinished token may have made a fault of the rest of the input.
            lexed = self.read(input);
        }
        let is_cut_off = finding
            .as_ref()
            .is_some_and(|it| it.insight.ends_inside_token());
        let mut from = self.trial.cursor;
        let plan = match lexed.terminal {
            None if !is_new || is_cut_off || lexed.span().is_empty() => Plan::default(),
            // The parser is content, and the lexer's open mode is all that is wrong.
            Some(END) if is_new && self.engine.accepts(self.trial.branch, END) => Plan::default(),
            _ => self.plan(input, lexed, &mut from),
        };
        self.wild_repairs += usize::from(plan.is_wild);
        // Before the first token, the plan may start after skipped text that has had no event yet.
        let start = core::mem::replace(&mut self.trial.cursor, from);
        if let Some(mut finding) = finding {
            finding.insight.is_clear = plan.is_clear;
            finding.insight.is_tied = plan.is_tied;
            finding.insight.runner_up = plan
                .runner_up
                .map(|it| self.engine.table.terminals[it as usize]);
            finding.insight.is_cut = matches!(plan.steps[..], [Step::Cut { .. }]);
            self.findings.push_back(finding);
            self.emit(Event::Mistake, Reach::default());
        }
        self.plan = plan.steps;
        self.plan.reverse();
        if !self.plan.is_empty() {
            if start != self.trial.cursor {
                self.skip_to(input, start);
            }
        } else if lexed.terminal.is_none() {
            self.skip(lexed);
        } else if !self.engine.accepts(self.trial.branch, END) {
            self.has_given_up = true;
            self.emit(Event::End(None), Reach::default());
        }
    }

    /// Takes the first step from `start`, and has its event cover the skipped text before that.
    fn skip_to(&mut self, input: &mut dyn Lookahead, start: Cursor) {
        let Some(step) = self.plan.pop() else { return };
        let (from, first) = (
            core::mem::replace(&mut self.trial.cursor, start),
            self.ready.len(),
        );
        self.edit(input, step);
        if let Some(entry) = self.ready.get_mut(first) {
            entry.from = from;
        }
    }

    /// Goes back to where the plan starts, and sets `from` to the end of the last token before it.
    fn plan(&mut self, input: &mut dyn Lookahead, lexed: Lexed, from: &mut Cursor) -> Plan {
        let is_first = self.trial.cursor.position == 0;
        if is_first {
            self.trial.cursor.position = input.first_position(lexed.start.position);
        }
        let earlier = self.window[self.released..].iter().rev().take(WINDOW);
        let earlier = earlier.filter_map(|&(branch, Entry { event, from, .. })| match event {
            Event::Kept(lexed) => Some(Place {
                trial: Trial {
                    branch,
                    cursor: from,
                },
                lexed,
            }),
            _ => None,
        });
        let mut places = Vec::from_iter(
            [Place {
                trial: self.trial,
                lexed,
            }]
            .into_iter()
            .chain(earlier),
        );
        if let [_, .., first] = &mut places[..]
            && first.trial.cursor.position == 0
        {
            first.trial.cursor.position = input.first_position(first.lexed.start.position);
        }
        let plan = self.planner.plan(&mut self.engine, input, &places);
        self.trial = places[plan.back].trial;
        if plan.back > 0 {
            *from = self.window[self.window.len() - plan.back].1.from;
            self.window.truncate(self.window.len() - plan.back);
        } else if is_first {
            self.trial = self
                .planner
                .first_place(&mut self.engine, input, self.trial, &plan.steps);
        }
        plan
    }

    fn finding(&mut self, input: &mut dyn Lookahead, lexed: Lexed) -> Finding {
        let (branch, is_overwhelmed) = (self.trial.branch, self.engine.is_overwhelmed);
        let open = input
            .open_mode(lexed.start)
            .filter(|_| lexed.terminal == Some(END));
        let expected = match open {
            Some((_, closers)) => closers.to_vec(),
            None if is_overwhelmed => [TOO_AMBIGUOUS].into(),
            None => self.engine.expected_at(branch),
        };
        let previous = self
            .window
            .last()
            .and_then(|(before, entry)| match entry.event {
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
        let insight = Insight {
            expected: lexed.terminal.is_none().then(|| expected.clone()),
            unfinished: unfinished.flatten(),
            opener: open.map(|(position, _)| position),
            follows_mistake: open.is_some_and(|it| it.0 < self.found_at),
            example: example.map(|it| it.text),
            uneven,
            ..Insight::default()
        };
        Finding {
            lexed,
            last_end: self.trial.cursor.position,
            expected,
            insight,
        }
    }
}
