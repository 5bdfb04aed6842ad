//! A background thread that processes snapshots. If several of one grammar are waiting, it
//! processes only the newest.

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::mpsc::{self, Sender};
use std::thread;

use indexmap::IndexMap;

use super::snapshot::Snapshot;

/// The usual stack size of a main thread, which is where the same stages run in a build.
const STACK_BYTES: usize = 8 << 20;

pub(super) struct Worker(Sender<Arc<Snapshot>>);

impl Worker {
    pub fn new(work: impl Fn(&Arc<Snapshot>) + Send + 'static) -> Self {
        let (sender, jobs) = mpsc::channel::<Arc<Snapshot>>();
        spawn(move || {
            let mut waiting = IndexMap::<PathBuf, _>::new();
            loop {
                let next = waiting.is_empty().then(|| jobs.recv().ok()).flatten();
                waiting.extend(
                    next.into_iter()
                        .chain(jobs.try_iter())
                        .map(|it| (it.root.clone(), it)),
                );
                match waiting.shift_remove_index(0) {
                    Some((_, snapshot)) => work(&snapshot),
                    None => break,
                }
            }
        });
        Self(sender)
    }

    pub fn submit(&self, snapshot: &Arc<Snapshot>) {
        _ = self.0.send(Arc::clone(snapshot));
    }
}

pub(super) fn spawn(work: impl FnOnce() + Send + 'static) {
    if let Err(cause) = thread::Builder::new().stack_size(STACK_BYTES).spawn(work) {
        super::transport::log(&format!("cannot start a thread: {cause}"));
    }
}
