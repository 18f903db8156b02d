//! Makes a transformer short: drops what its results do not need, inlines temporaries, and writes an inner loop that
//! only accumulates as a `fold`.

use std::collections::BTreeSet;

use super::syntax::{Action, Binary, Formula, Function};

/// Marks an expression that reads objects which this iteration changes. Such an expression must not be moved.
pub const HEAP: &str = "#heap";
/// Is appended to the name of a fold's parameter, so that the parameter does not hide the variable outside the fold.
pub const PRIME: char = '\'';
/// An access such as `rows[i].length` of up to this many nodes is repeated, not named.
const SHORT: usize = 6;

/// The names whose values are still needed.
pub type Live = BTreeSet<String>;

/// The names that are needed after a `break`, a `stop` or an exception.
#[derive(Clone, Default)]
struct Exits {
    on_break: Live,
    on_stop: Live,
    /// `None` outside a `try`.
    on_throw: Option<Live>,
}

/// Shortens `body`, keeping every `Eval` and `stop`, and the final values of `results`. Also returns the names that are
/// read on entry.
pub fn tidy(mut body: Vec<Action>, results: &Live) -> (Vec<Action>, Live) {
    let exits = Exits { on_stop: results.clone(), on_break: results.clone(), on_throw: None };
    loop {
        let (shorter, live) = block(&body, results, &exits);
        if shorter == body {
            return (body, live);
        }
        body = shorter;
    }
}

pub fn names_in(expr: &Formula) -> Live {
    let mut found = Live::new();
    expr.walk(&mut |part| found.extend(if let Formula::Name(name) = part { Some(name.clone()) } else { None }));
    found
}

pub fn occurrences(actions: &[Action], wanted: &Formula) -> usize {
    let mut count = 0;
    actions.iter().for_each(|action| action.walk(&mut |part| count += usize::from(part == wanted)));
    count
}

pub fn replace(actions: &mut [Action], old: &Formula, new: &Formula) {
    actions.iter_mut().for_each(|action| action.rewrite(&mut |part| part.swap(old, new)));
}

/// The names that an assignment to `target` changes.
fn changed(target: &Formula) -> Live {
    match target {
        Formula::Index(cells, _) => changed(cells),
        _ => names_in(target),
    }
}

fn assigned(actions: &[Action]) -> Live {
    let of = |action: &Action| match action {
        Action::Assign(target, _) => changed(target),
        _ => action.blocks().into_iter().flat_map(|inner| assigned(inner)).collect(),
    };
    actions.iter().flat_map(of).collect()
}

fn block(actions: &[Action], after: &Live, exits: &Exits) -> (Vec<Action>, Live) {
    let (mut rest, mut live) = (vec![], after.clone());
    for action in actions.iter().rev() {
        live.extend(exits.on_throw.iter().flatten().cloned());
        match keep(action, &mut live, exits) {
            Some(kept) if !inline(&kept, &mut rest, after, exits) => rest.insert(0, kept),
            _ => {}
        }
    }
    (rest, live)
}

/// The shortened action, or `None` if it is not needed. `live` is given as it is after the action, and is left as it is
/// before.
fn keep(action: &Action, live: &mut Live, exits: &Exits) -> Option<Action> {
    let kept = match action {
        Action::Eval(_) => action.clone(),
        Action::Break | Action::Stop => {
            live.clone_from(if *action == Action::Break { &exits.on_break } else { &exits.on_stop });
            action.clone()
        }
        Action::Assign(target, value) => {
            let throws = exits.on_throw.is_some() && may_throw(value);
            if target == value || changed(target).is_disjoint(live) && !throws {
                return None;
            }
            if matches!(target, Formula::Index(..)) {
                live.extend(names_in(target));
            } else if !throws {
                *live = &*live - &changed(target);
            }
            live.extend(names_in(value));
            return Some(action.clone());
        }
        Action::If(cond, then, otherwise) => {
            let ((then, mut before), (otherwise, more)) = (block(then, live, exits), block(otherwise, live, exits));
            before.extend(more);
            branch(cond.clone(), then, otherwise, &std::mem::replace(live, before))?
        }
        Action::For(element, source, body) => each(element, source, body, live, exits)?,
        Action::Try(body, catches) => {
            let mut catches = catches.clone();
            let mut on_throw = exits.on_throw.clone().unwrap_or_default();
            for catch in &mut catches {
                let needs;
                (catch.body, needs) = block(&catch.body, live, exits);
                on_throw.extend(needs);
            }
            if catches.iter().all(|catch| catch.body.is_empty()) && block(body, live, exits).0.is_empty() {
                return None;
            }
            let (body, before) = block(body, live, &Exits { on_throw: Some(on_throw), ..exits.clone() });
            *live = before;
            Action::Try(body, catches)
        }
    };
    live.extend(action.exprs().last().into_iter().flat_map(|expr| names_in(expr)));
    Some(kept)
}

fn branch(cond: Formula, then: Vec<Action>, otherwise: Vec<Action>, after: &Live) -> Option<Action> {
    Some(match (then.as_slice(), otherwise.as_slice()) {
        ([], []) => return None,
        ([], _) => return branch(cond.negated(), otherwise, then, after),
        // The `if` becomes a conditional value only if the variable is needed afterwards. One that is kept only because
        // its value may throw has no earlier value for the other branch.
        ([Action::Assign(x @ Formula::Name(name), a)], []) if after.contains(name) => {
            Action::Assign(x.clone(), Formula::cond(cond, a.clone(), x.clone()))
        }
        ([Action::Assign(x, a)], [Action::Assign(y, b)]) if x == y && matches!(x, Formula::Name(_)) => {
            Action::Assign(x.clone(), Formula::cond(cond, a.clone(), b.clone()))
        }
        ([Action::If(inner, then, none)], []) if none.is_empty() => {
            Action::If(Formula::binary(Binary::And, cond, inner.clone()), then.clone(), vec![])
        }
        _ => Action::If(cond, then, otherwise),
    })
}

fn each(element: &Formula, source: &Formula, body: &[Action], live: &mut Live, exits: &Exits) -> Option<Action> {
    let inside = Exits { on_break: live.clone(), ..exits.clone() };
    let mut head = live.clone();
    let body = loop {
        let (body, before) = block(body, &head, &inside);
        if before.is_subset(&head) {
            break body;
        }
        head.extend(before);
    };
    let has = |test: &dyn Fn(&Action) -> bool| body.iter().any(|action| action.any(test));
    let acts = has(&|action| matches!(action, Action::Eval(_) | Action::Stop | Action::Assign(Formula::Index(..), _)));
    let caught = exits.on_throw.is_some();
    if !acts && !caught && assigned(&body).is_disjoint(live) {
        return None;
    }
    let state = &assigned(&body) & &head;
    *live = head;
    if acts || caught || state.iter().any(|name| name.starts_with(HEAP)) {
        return Some(Action::For(element.clone(), source.clone(), body));
    }
    let outer = Formula::tuple(state.iter().map(Formula::name).collect());
    let mut step = fold_step(&state, element.clone(), body);
    for name in &state {
        let unused =
            (1..).map(|n| format!("{name}{}", PRIME.to_string().repeat(n))).find(|n| !names_in(&step).contains(n));
        step.replace(&Formula::name(name), &Formula::Name(unused?));
    }
    Some(Action::Assign(outer.clone(), Formula::call("fold", vec![source.clone(), outer, step])))
}

/// The lambda `(state, element) -> body` of a `fold` or `scan`.
pub fn fold_step(state: &Live, element: Formula, body: Vec<Action>) -> Formula {
    let pattern = Formula::tuple(state.iter().map(Formula::name).collect());
    let (mut body, _) = tidy(body, state);
    if let Some(Action::Assign(target, value)) = body.last().cloned()
        && target == pattern
    {
        body.pop();
        body.push(Action::Eval(value));
    }
    Formula::lambda(Formula::Tuple(vec![pattern, element]), body)
}

fn may_throw(expr: &Formula) -> bool {
    let mut found = false;
    expr.walk(&mut |part| {
        found |= matches!(
            part,
            Formula::Apply(..)
                | Formula::Index(..)
                | Formula::Field(..)
                | Formula::Binary(Binary::Div | Binary::Rem, ..)
        );
    });
    found
}

fn is_short(expr: &Formula) -> bool {
    let (mut nodes, mut plain) = (0, true);
    expr.walk(&mut |part| {
        nodes += 1;
        plain &= match part {
            Formula::Apply(Function::Method(_), args) => args.len() == 1,
            other => matches!(other, Formula::Name(_) | Formula::Literal(_) | Formula::Index(..) | Formula::Field(..)),
        };
    });
    plain && nodes <= SHORT
}

/// Puts an assignment's value in place of its uses in `rest`, the remainder of its block, if nothing else needs it.
fn inline(action: &Action, rest: &mut [Action], after: &Live, exits: &Exits) -> bool {
    let Action::Assign(target @ Formula::Name(name), value) = action else { return false };
    let reads = names_in(value);
    let caught = exits.on_throw.as_ref().is_some_and(|live| live.contains(name) || may_throw(value));
    if caught || name.starts_with(HEAP) || reads.iter().any(|read| read.starts_with(HEAP)) {
        return false;
    }
    let next = rest.iter().position(|action| assigned(std::slice::from_ref(action)).contains(name));
    let mut reached: Vec<Action> = rest[..next.unwrap_or(rest.len())].to_vec();
    match next.map(|at| &rest[at]) {
        Some(Action::Assign(again, value)) if !matches!(again, Formula::Index(..)) => {
            reached.push(Action::Eval(value.clone()))
        }
        None if !after.contains(name) => {}
        _ => return false,
    }
    let escapes = |action: &Action| match action {
        Action::Break => exits.on_break.contains(name),
        Action::Stop => exits.on_stop.contains(name),
        _ => false,
    };
    let Some(last) = reached.iter().rposition(|action| occurrences(std::slice::from_ref(action), target) > 0) else {
        return false;
    };
    let crossed = &reached[..last + usize::from(!reached[last].blocks().is_empty())];
    if reached.iter().any(|action| action.any(&escapes))
        || !assigned(crossed).is_disjoint(&reads)
        || occurrences(&reached, target) > 1 && !is_short(value)
    {
        return false;
    }
    for action in &mut rest[..=last] {
        match action {
            Action::Assign(again, later) if changed(again).contains(name) => later.replace(target, value),
            _ => replace(std::slice::from_mut(action), target, value),
        }
    }
    true
}
