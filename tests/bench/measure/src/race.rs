//! Times contestants in turn, round after round, so that a busy moment hits them all alike.

use std::fmt::Debug;
use std::hint::black_box;
use std::time::{Duration, Instant};

/// One run, which gives a result to compare and the time that counts.
type Run<'a, T> = Box<dyn FnMut() -> (T, Duration) + 'a>;

pub struct Race<'a, T> {
    contestants: Vec<(&'static str, Run<'a, T>)>,
}

/// Each contestant's median time, in the order in which they entered.
pub struct Times(pub Vec<(&'static str, Duration)>);

impl<'a, T: PartialEq + Debug> Race<'a, T> {
    pub fn new() -> Self {
        Self {
            contestants: Vec::new(),
        }
    }

    /// Dropping the result is not timed.
    pub fn enter(self, name: &'static str, run: impl Fn() -> T + 'a) -> Self {
        self.enter_timed(name, move || timed(&run))
    }

    pub fn enter_timed(
        mut self,
        name: &'static str,
        run: impl FnMut() -> (T, Duration) + 'a,
    ) -> Self {
        // Lets a profiler see only what it should: `ONLY='lrbuild;lalrpop'`.
        let only = std::env::var("ONLY");
        if only.is_err() || only.is_ok_and(|it| it.split(';').any(|it| it == name)) {
            self.contestants.push((name, Box::new(run)));
        }
        self
    }

    /// Panics unless every run gives the same result.
    pub fn run(mut self, rounds: usize) -> Times {
        let mut times = vec![Vec::new(); self.contestants.len()];
        let mut expected = None;
        for round in 0..rounds {
            for turn in 0..times.len() {
                // A contestant inherits the heap of the one before. So the order alternates, and
                // a large request first makes the allocator tidy up after the last result.
                let index = [turn, times.len() - 1 - turn][round % 2];
                drop(black_box(Vec::<u8>::with_capacity(1 << 16)));
                let (name, run) = &mut self.contestants[index];
                let (result, time) = run();
                times[index].push(time);
                match &expected {
                    Some(expected) => assert!(result == *expected, "{name} has another result"),
                    None => expected = Some(result),
                }
            }
        }
        let medians = times.into_iter().map(|mut times| {
            times.sort();
            times[times.len() / 2]
        });
        Times(
            self.contestants
                .iter()
                .map(|it| it.0)
                .zip(medians)
                .collect(),
        )
    }
}

/// This thread's time on the processor, which other programs disturb less than the clock.
pub fn timed<T>(run: impl FnOnce() -> T) -> (T, Duration) {
    let start = cpu_time::ThreadTime::now();
    (black_box(run()), start.elapsed())
}

/// The time on the clock, for work that other processes do.
pub fn waited<T>(run: impl FnOnce() -> T) -> (T, Duration) {
    let start = Instant::now();
    (run(), start.elapsed())
}

impl Times {
    /// Prints each time, its share of the first contestant's, and the speed as a multiple.
    pub fn print(&self, title: &str) {
        println!("\n{title}");
        for (name, time) in &self.0 {
            let speed = self.0[0].1.as_secs_f64() / time.as_secs_f64();
            println!(
                "  {name:<28} {time:>10.2?} {:>7.3} {speed:>8.2}×",
                1.0 / speed
            );
        }
    }
}
