//! Hands the original loop what the prologue has computed of its header, so that a costly call is made once:
//!
//! ```java
//! for (Row row : (evaluated ? source : load(file)))
//! ```
//!
//! If the call throws, nothing is handed over, and the loop makes the call again to throw for itself.

use super::edit::Edit;
use super::lines::{Lines, commented, encodable};
use super::syntax::Expr;
use super::writer::Writer;
use crate::ir::{Term, Type, VarId, variable};

/// The locals that carry one value from the prologue to the header.
#[derive(Clone)]
pub struct Carrier {
    var: VarId,
    value: Expr,
    is_evaluated: Expr,
}

impl Writer<'_> {
    /// Declares the carriers, and gives the edits that make the header use them.
    pub fn declare_carriers(&mut self, text: &str, out: &mut Lines) -> Vec<Edit> {
        let (fragment, mut edits) = (self.fragment, vec![]);
        let begin = format!("/* casper: begin {} */", commented(&fragment.id));
        for (region, var) in &fragment.evaluated_once {
            // The loop's own variables are declared inside these names' scope.
            let mut fresh = |hint: &str| loop {
                let name = self.names.fresh(hint);
                if !fragment.origin.text.contains(&name) {
                    break name;
                }
            };
            let (value, is_evaluated, ty) = (fresh("headerValue"), fresh("hasHeaderValue"), &self.variable(*var).ty);
            let value = self.declare(value, ty, self.term(&Term::default_of(ty)), out);
            let is_evaluated = self.declare(is_evaluated, &Type::BOOL, self.term(&Term::bool(false)), out);
            for (at, code) in [(region.start, format!("({is_evaluated} ? {value} :")), (region.end, ")".to_owned())] {
                edits.push(Edit {
                    at: at as usize,
                    text: encodable(&format!("{begin} {code} /* casper: end */"), text),
                });
            }
            self.scope.carriers.push(Carrier { var: *var, value, is_evaluated });
        }
        edits
    }

    /// Fills the carriers of the values that have been computed by now.
    pub fn fill_carriers(&mut self, out: &mut Lines) {
        let (ready, waiting): (Vec<_>, _) =
            std::mem::take(&mut self.scope.carriers).into_iter().partition(|carrier| self.is_declared(carrier.var));
        self.scope.carriers = waiting;
        for Carrier { var, value, is_evaluated } in ready {
            out.push(format!("{value} = {};", self.term(&variable(&self.fragment.variables, var))));
            out.push(format!("{is_evaluated} = true;"));
        }
    }
}
