//! Finds a **chain**: a loop that only loads a file into a list, and the loop after it that is the list's only reader.
//!
//! ```java
//! while ((line = in.readLine()) != null) orders.add(parse(line));
//! in.close();
//! long total = 0;
//! for (Order order : orders) total += order.price;
//! ```
//!
//! The two are one fragment: the first loop, with the second's body in place of `list.add(item)`. Its plan stands in
//! for the first loop and leaves the list empty, so that the second does nothing. That moves the second loop's work in
//! front of all that lies between them, which may therefore only close the file and declare variables.

use std::collections::BTreeSet;

use crate::analysis::effects::Effects;
use crate::analysis::loops::Context;
use crate::analysis::lower::may_start_chain;
use crate::analysis::origin::definition;
use crate::analysis::syntax::{Node, as_local, receiver_of, statements, unparenthesised};
use crate::ir::{Access, Declared, Exit, Fragment, Handover, JavaType, Takes};
use crate::java::ast::{BinaryOp, Declarator, Expr, ExprKind, LocalId, Stmt, StmtKind, Symbol, Variable};
use crate::java::program::FileId;
use crate::models::containers::Trait;

const READERS: [&str; 3] = ["java.io.Reader", "java.io.InputStream", "java.util.Scanner"];

pub struct Chain<'p> {
    pub list: LocalId,
    /// `list.add(item);`
    pub add: &'p Stmt,
    pub item: &'p Expr,
    /// The list's type argument.
    pub ty: &'p JavaType,
    /// `for (variable : list) body`
    pub second: &'p Stmt,
    pub variable: &'p Variable,
    pub body: &'p [Stmt],
    name: &'p str,
    /// The statement that holds the first loop, in the block of the second.
    holder: &'p Stmt,
    /// The variables that are declared between the two loops.
    between: Vec<&'p Declarator>,
}

/// The chain that starts at this loop. `first` is the fragment of that loop by itself.
pub fn find<'p>(context: &Context<'p>, first: &Fragment, effects: &Effects<'_>, file: FileId) -> Option<Chain<'p>> {
    let only_loads = may_start_chain(&first.source)
        && matches!(first.outputs.as_slice(), [only] if matches!(only.path.as_slice(), [(Access::Items, _)]))
        && first.exits.iter().all(|exit| *exit == Exit::Break);
    if !only_loads {
        return None;
    }
    let chain = Node::Stmt(context.stmt).descendants().find_map(|node| match node {
        Node::Stmt(add) => around(context, add, &readers(context, effects)),
        _ => None,
    })?;
    let is_exact = chain.has_own_locals(context.stmt)
        && chain.adds_finished_items(context.stmt, effects)
        && chain.between.iter().flat_map(|it| &it.init).all(|init| chain.may_come_first(init, effects, file))
        && chain.keeps_names();
    is_exact.then_some(chain)
}

/// The chain whose list this statement adds to.
fn around<'p>(context: &Context<'p>, add: &'p Stmt, readers: &BTreeSet<LocalId>) -> Option<Chain<'p>> {
    let StmtKind::Expr(Expr { kind: ExprKind::Call { target: Some(target), name, args, .. }, .. }) = &add.kind else {
        return None;
    };
    let (ExprKind::Name { name: list_name, symbol: Symbol::Local(list) }, "add", [item], [ty]) =
        (&target.kind, name.as_str(), args.as_slice(), target.ty.args())
    else {
        return None;
    };
    let made = definition(context.member(), context.stmt.span, *list)?.value;
    let is_empty = Trait::ChainList.holds_for(&made.ty)
        && matches!(&made.kind, ExprKind::New { args, body: None, .. } if args.iter().all(|it| it.ty.prim().is_some()));
    if !is_empty || matches!(ty, JavaType::Wildcard { .. }) || context.member().uses(*list) != 2 {
        return None;
    }
    let (holder, after) = way_out(context, *list, readers)?;
    let (second, between) = after.split_last()?;
    let StmtKind::ForEach { variable, source, body } = &second.kind else { return None };
    // After an early exit, the first loop could still have thrown.
    let goes_on = Node::Stmt(body).jumps_out().iter().all(|jump| matches!(jump.kind, StmtKind::Continue(None)));
    let mut declarators = vec![];
    for stmt in between {
        match &stmt.kind {
            StmtKind::Local(declared) => declarators.extend(declared),
            _ if only_closes(stmt, readers) => {}
            _ => return None,
        }
    }
    // A loop in a handler would be taken for a part of the fragment.
    let mut others = between.iter().chain([holder]).flat_map(|stmt| Node::Stmt(stmt).descendants());
    let is_alone = !others.any(|node| node.is_loop() && node.span().start >= context.stmt.span.end);
    (as_local(source) == Some(*list) && goes_on && is_alone).then(|| Chain {
        list: *list,
        add,
        item,
        ty,
        second,
        variable,
        body: statements(body),
        name: list_name,
        holder,
        between: declarators,
    })
}

/// Climbs to the block in which the list is next used, if only the file is closed on the way. Gives the statement that
/// holds the loop there, and those after it up to that use.
fn way_out<'p>(context: &Context<'p>, list: LocalId, readers: &BTreeSet<LocalId>) -> Option<(&'p Stmt, &'p [Stmt])> {
    let mut inner = context.stmt;
    for node in context.ancestors.iter().rev() {
        let Node::Stmt(outer) = *node else { return None };
        let closes = match &outer.kind {
            StmtKind::Block(stmts) => {
                let after = &stmts[stmts.iter().position(|stmt| stmt.span == inner.span)? + 1..];
                if let Some(used) = after.iter().position(|stmt| Node::Stmt(stmt).uses(list) > 0) {
                    return Some((inner, &after[..=used]));
                }
                after.iter().all(|stmt| only_closes(stmt, readers))
            }
            StmtKind::Try { resources, body, finally, .. } => {
                let is_reader = |resource: &Stmt| match &resource.kind {
                    StmtKind::Local(declared) => declared.iter().all(|it| readers.contains(&it.variable.id)),
                    StmtKind::Expr(expr) => as_local(expr).is_some_and(|local| readers.contains(&local)),
                    _ => false,
                };
                body.span == inner.span
                    && resources.iter().all(is_reader)
                    && finally.iter().all(|stmt| only_closes(stmt, readers))
            }
            _ => false,
        };
        inner = closes.then_some(outer)?;
    }
    None
}

/// The locals of the loop's reader and of those that it wraps. Since the loop has a source, they are the JDK's own.
fn readers(context: &Context<'_>, effects: &Effects<'_>) -> BTreeSet<LocalId> {
    let read = |expr| receiver_of(expr, "readLine").or_else(|| receiver_of(expr, "hasNextLine"));
    let mut next = Node::Stmt(context.stmt).expressions().find_map(read);
    let mut found = BTreeSet::new();
    while let Some(expr) = next.filter(|expr| READERS.iter().any(|class| effects.is_subtype(&expr.ty, class))) {
        next = match (as_local(expr), &unparenthesised(expr).kind) {
            (Some(local), _) => definition(context.member(), context.stmt.span, local)
                .filter(|_| found.insert(local))
                .map(|made| made.value),
            (None, ExprKind::New { args, .. }) => args.first(),
            _ => None,
        };
    }
    found
}

fn only_closes(stmt: &Stmt, readers: &BTreeSet<LocalId>) -> bool {
    let is_reader = |expr: &Expr| as_local(expr).is_some_and(|local| readers.contains(&local));
    let closes = |stmt: &Stmt| only_closes(stmt, readers);
    match &stmt.kind {
        StmtKind::Empty => true,
        StmtKind::Block(stmts) => stmts.iter().all(closes),
        StmtKind::Expr(expr) => receiver_of(expr, "close").is_some_and(is_reader),
        StmtKind::If { cond, then, otherwise: None } => {
            let is_test = matches!(&cond.kind, ExprKind::Binary { op: BinaryOp::Ne, left, right }
                if is_reader(left) && matches!(right.kind, ExprKind::Null));
            is_test && closes(then)
        }
        StmtKind::Try { resources, body, finally: None, .. } => resources.is_empty() && closes(body),
        _ => false,
    }
}

fn reads_a_line(expr: &Expr) -> bool {
    matches!(&expr.kind, ExprKind::Assign { target, value, .. }
        if as_local(target).is_some() && receiver_of(value, "readLine").is_some())
}

impl<'p> Chain<'p> {
    /// Whether neither loop mentions a local that the other assigns.
    fn has_own_locals(&self, first: &Stmt) -> bool {
        let (first, second) = (Node::Stmt(first), Node::Stmt(self.second));
        first.assigned().iter().all(|local| second.uses(*local) == 0)
            && second.assigned().iter().all(|local| first.uses(*local) == 0)
    }

    /// Whether the first loop leaves an item alone once it has added it, and has no handler around the `add`.
    fn adds_finished_items(&self, first: &'p Stmt, effects: &Effects<'_>) -> bool {
        let is_value = effects.is_immutable(self.ty);
        let mut around = Node::Stmt(first).descendants().filter(|node| node.span().contains(self.add.span));
        around.all(|node| {
            let Node::Stmt(stmt) = node else { return false };
            match &stmt.kind {
                StmtKind::Try { .. } => false,
                _ if is_value || stmt.span == self.add.span => true,
                StmtKind::If { .. } => true,
                StmtKind::Block(stmts) => {
                    stmts.iter().filter(|it| it.span.start >= self.add.span.end).all(|later| match &later.kind {
                        StmtKind::Expr(expr) => reads_a_line(expr),
                        kind => matches!(kind, StmtKind::Continue(_) | StmtKind::Break(_)),
                    })
                }
                StmtKind::For { update, .. } if !update.iter().all(reads_a_line) => false,
                _ => stmt.span == first.span,
            }
        })
    }

    /// Whether an initialiser gives the same before both loops, between them, and after them.
    fn may_come_first(&self, init: &Expr, effects: &Effects<'_>, file: FileId) -> bool {
        let is_between = |local: &LocalId| self.between.iter().any(|it| it.variable.id == *local);
        let assigned = [self.holder, self.second].into_iter().flat_map(|stmt| Node::Stmt(stmt).assigned());
        let is_pure = effects.of_expr(file, init).is_ok_and(|it| {
            it.reads.is_empty()
                && it.writes.is_empty()
                && it.open.is_empty()
                && it.initialised.is_empty()
                && it.ignored_calls.is_empty()
                && !it.may_diverge
        });
        is_pure
            && Node::Expr(init).assigned().is_empty()
            && !Node::Expr(init).descendants().any(|node| matches!(node, Node::Class(_)))
            && assigned.filter(|local| !is_between(local)).all(|local| Node::Expr(init).uses(local) == 0)
    }

    /// Whether every name means at the first loop what it means where it stands.
    fn keeps_names(&self) -> bool {
        let name = |expr: &'p Expr| if let ExprKind::Name { name, .. } = &expr.kind { Some(name) } else { None };
        let holder = Node::Stmt(self.holder);
        let declared: BTreeSet<&String> = holder.descendants().flat_map(Node::declared).map(|it| &it.name).collect();
        let inits = self.between.iter().flat_map(|it| &it.init).map(Node::Expr);
        let is_own =
            |expr: &&Expr| as_local(expr).is_some_and(|it| self.second.span.range().contains(&(it.0 as usize)));
        let later = inits.chain([Node::Stmt(self.second)]).flat_map(Node::expressions).filter(|expr| !is_own(expr));
        let moved: BTreeSet<&String> = self.between.iter().map(|it| &it.variable.name).collect();
        !holder.descendants().any(|node| matches!(node, Node::Stmt(Stmt { kind: StmtKind::Class(_), .. })))
            && later.filter_map(name).chain(moved.iter().copied()).all(|name| !declared.contains(name))
            && holder.expressions().filter_map(name).all(|name| !moved.contains(name))
    }

    /// The variables between the two loops, for code generation. `text` is that of the source file.
    pub fn handover(&self, text: &str) -> Handover {
        let assigned = Node::Stmt(self.second).assigned();
        let declared = |Declarator { variable, init }: &&Declarator| Declared {
            name: variable.name.clone(),
            ty: variable.ty.clone(),
            init: init.as_ref().map(|init| (init.span.start as usize, text[init.span.range()].to_owned())),
            takes: match init {
                Some(_) if assigned.contains(&variable.id) => Takes::Assignment,
                Some(init) if init.constant.is_none() && variable.ty.prim().is_none() => Takes::Initially,
                _ => Takes::Nothing,
            },
        };
        Handover {
            list: self.name.to_owned(),
            first: self.holder.span.start as usize,
            second: self.second.span.start as usize,
            variables: self.between.iter().map(declared).collect(),
        }
    }
}
