//! The code between the opening of a file and the loop over its lines:
//!
//! ```java
//! BufferedReader in = new BufferedReader(new FileReader(job.path));
//! System.out.println("header: " + in.readLine());
//! while ((line = in.readLine()) != null) { .. }
//! ```
//!
//! A plan evaluates the path and opens the file again, so this code must change neither.

use super::effects::{Effects, Footprint, names_type, symbol};
use super::syntax::{Node, as_local};
use crate::ir::JavaType;
use crate::java::Program;
use crate::java::ast::{Expr, ExprKind, LocalId, Stmt, StmtKind, Symbol};
use crate::java::program::FileId;

const FOR_FILES: [&str; 7] = [
    "java.io.File",
    "java.io.InputStream",
    "java.io.PrintStream",
    "java.io.Reader",
    "java.nio.charset.Charset",
    "java.nio.file.Path",
    "java.util.Scanner",
];

pub struct Interlude<'a, 'p> {
    pub program: &'p Program,
    pub effects: &'a Effects<'p>,
    pub file: FileId,
}

impl Interlude<'_, '_> {
    /// Whether the code may change a field, an array or a collection of the program's.
    pub fn may_write(&self, code: Node) -> bool {
        let is_io = |call: &Expr| self.owner(call).is_some_and(is_io_class);
        !self.passes(code, &is_io, &|footprint| footprint.writes.is_empty())
    }

    /// Whether no file can have changed. Calls on `reader` are the caller's to check.
    pub fn leaves_files(&self, code: Node, reader: Option<LocalId>) -> bool {
        let is_excused = |call: &Expr| {
            let ExprKind::Call { target: Some(target), .. } = &call.kind else { return false };
            reader.is_some() && as_local(target) == reader || self.is_standard_stream(target)
        };
        self.passes(code, &is_excused, &|_| true)
    }

    /// Whether the code's footprint passes the test, leaving out the excused calls. The footprint is taken of the
    /// largest pieces without such a call, since Java makes calls that are not written: `toString`, `close`,
    /// initialisers.
    fn passes(&self, code: Node, is_excused: &dyn Fn(&Expr) -> bool, test: &dyn Fn(&Footprint) -> bool) -> bool {
        // No guard checks the classes that this code calls, and one that analysis has not seen may do anything.
        let holds = |footprint: Footprint| footprint.open.is_empty() && test(&footprint);
        let parts_pass = || code.children().into_iter().all(|part| self.passes(part, is_excused, test));
        match code {
            Node::Expr(expr) if self.is_standard_stream(expr) => true,
            Node::Expr(expr) if code.expressions().any(is_excused) => {
                let calls_nothing = match &expr.kind {
                    ExprKind::Assign { target, .. } => as_local(target).is_some(),
                    kind => matches!(kind, ExprKind::Paren(_) | ExprKind::Unary { .. } | ExprKind::Binary { .. }),
                };
                let is_inert = |part: &Node| matches!(part, Node::Expr(operand) if self.is_inert(&operand.ty));
                let has_inert_operands = || code.children().iter().all(is_inert);
                let call_passes =
                    || self.owner(expr).is_some() && self.effects.of_call(self.file, expr).is_ok_and(holds);
                ((is_excused(expr) || calls_nothing) && has_inert_operands() || call_passes()) && parts_pass()
            }
            Node::Stmt(Stmt { kind, .. }) if code.expressions().any(is_excused) => {
                use StmtKind::{Block, Expr, If, Local, Return, Throw};
                matches!(kind, Block(_) | Local(_) | Expr(_) | If { .. } | Return(_) | Throw(_)) && parts_pass()
            }
            Node::Expr(expr) => names_type(expr) || self.effects.of_expr(self.file, expr).is_ok_and(holds),
            Node::Stmt(stmt) => self.effects.of_stmt(self.file, stmt).is_ok_and(holds),
            Node::Class(_) | Node::Method(_) => false,
        }
    }

    /// Whether a value of this type can be printed or passed on without running or changing anything of the program's.
    fn is_inert(&self, ty: &JavaType) -> bool {
        let is_extended = |name: &str| {
            let own = self.program.classes.iter().filter(|class| class.file.is_some());
            own.map(|class| JavaType::class(&class.name, vec![])).any(|own| self.effects.is_subtype(&own, name))
        };
        let is_for_files = FOR_FILES.iter().any(|class| self.effects.is_subtype(ty, class));
        matches!(ty, JavaType::Prim(_) | JavaType::Null)
            || ty.is_string()
            || ty.unboxed().is_some()
            || is_for_files && ty.class_name().is_some_and(|name| !is_extended(name))
    }

    /// The class that declares the method or constructor which this expression calls.
    fn owner(&self, call: &Expr) -> Option<&str> {
        let (ExprKind::Call { method: id, .. } | ExprKind::New { constructor: id, body: None, .. }) = &call.kind else {
            return None;
        };
        Some(&self.program.class(self.program.method((*id)?).owner).name)
    }

    fn is_standard_stream(&self, expr: &Expr) -> bool {
        let Some(Symbol::Field(id)) = symbol(expr) else { return false };
        let field = self.program.field(id);
        self.program.class(field.owner).name == "java.lang.System" && ["out", "err"].contains(&field.name.as_str())
    }
}

fn is_io_class(name: &str) -> bool {
    name.starts_with("java.io.") || name == "java.util.Scanner"
}
