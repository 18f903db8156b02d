//! Rewrites that keep a summary's meaning and bring it closer to how the paper would write it.

use std::collections::BTreeMap;

use super::names::Names;
use super::syntax::{Action, Binary, Formula, Function};
use super::tidy::{HEAP, PRIME, names_in, occurrences, replace};

/// Marks the name of a parameter whose lambda mentions nothing else, so that no other name can clash with it.
pub const CLOSED: &str = "#closed ";
/// Marks the name of a parameter that this module introduced. `rename` gives it its final spelling.
const INTRODUCED: &str = "#new ";

pub fn polish(mut value: Formula, names: &Names) -> Formula {
    value.rewrite(&mut |part| {
        if let Formula::Lambda(_, body) = part {
            hide_heap(body);
        } else if let Some(args) = part.arguments(HEAP) {
            *part = args[0].clone();
        }
    });
    value.rewrite(&mut |part| over_elements(part, names));
    value.rewrite(&mut |part| while map_over_join(part).is_some() {});
    rename(&mut value, names);
    value.rewrite(&mut |part| {
        if let Formula::Field(object, field) = part
            && let Formula::Name(path) = &**object
        {
            *part = Formula::Name(format!("{path}.{field}"));
        }
    });
    value
}

/// Drops the variables that stand for the heap, which only served to keep operations in order.
fn hide_heap(block: &mut Vec<Action>) {
    let is_heap = |expr: &Formula| matches!(expr, Formula::Name(name) if name.starts_with(HEAP));
    block.retain_mut(|action| {
        action.blocks_mut().into_iter().for_each(hide_heap);
        let Action::Assign(target, value) = &*action else { return true };
        let mut targets = if let Formula::Tuple(parts) = target { parts.clone() } else { vec![target.clone()] };
        targets.retain(|target| !is_heap(target));
        let acts = matches!(value, Formula::Apply(..) | Formula::Index(..) | Formula::Field(..) | Formula::Binary(..));
        let keep = acts || !targets.is_empty();
        *action = if targets.is_empty() {
            Action::Eval(value.clone())
        } else {
            Action::Assign(Formula::tuple(targets), value.clone())
        };
        keep
    });
}

/// The array or list whose every index this source gives, and its element at `index`.
fn indexed(source: &Formula, index: &Formula) -> Option<(Formula, Formula)> {
    match source.arguments("range")? {
        [Formula::Field(array, field)] if field == "length" => {
            Some((Formula::clone(array), Formula::index(Formula::clone(array), index.clone())))
        }
        [Formula::Apply(Function::Method(size), list)] if size == "size" && list.len() == 1 => Some((
            list[0].clone(),
            Formula::Apply(Function::Method("get".to_owned()), vec![list[0].clone(), index.clone()]),
        )),
        _ => None,
    }
}

/// Makes `source` range over the elements in place of their indices, if `scope` uses the index only to get the element.
fn unindex(source: &mut Formula, index: &Formula, scope: &mut [Action], names: &Names) -> Option<()> {
    let (container, element) = indexed(source, index)?;
    let mut bindings = 0;
    let mut count = |part: &Formula| {
        if let Formula::Lambda(parameter, _) = part {
            bindings += usize::from(names_in(parameter).contains(&index.to_string()));
        }
    };
    scope.iter().for_each(|action| action.walk(&mut count));
    let is_output = names_in(&container).iter().any(|name| names.outputs.contains(name));
    if is_output || occurrences(scope, index) != bindings + occurrences(scope, &element) {
        return None;
    }
    replace(scope, &element, index);
    *source = container;
    Some(())
}

fn element_name(index: &Formula, names: &Names) -> Formula {
    let hint = names.element_hints.get(&index.to_string()).map_or("v", String::as_str);
    Formula::Name(format!("{INTRODUCED}{index} {hint}"))
}

fn over_elements(expr: &mut Formula, names: &Names) {
    if let Formula::Lambda(_, body) = expr {
        return loops_over_elements(body, names);
    }
    let Formula::Apply(Function::Named(operator), args) = expr else { return };
    let Some(Formula::Lambda(parameter, _)) = args.last() else { return };
    let index = match (operator.as_str(), &**parameter) {
        ("map" | "fold", Formula::Tuple(parts)) => parts.last().cloned(),
        ("map", name) => Some(name.clone()),
        _ => None,
    };
    let Some(index @ Formula::Name(_)) = index else { return };
    let mut source = args[0].arguments("scan").unwrap_or(args)[0].clone();
    let (indices, mut scope) = (source.clone(), [Action::Eval(expr.clone())]);
    if unindex(&mut source, &index, &mut scope, names).is_some()
        && let [Action::Eval(Formula::Apply(operator, mut args))] = scope
    {
        match &mut args[0] {
            Formula::Apply(_, scan) if scan.len() == 3 && scan[0] == indices => scan[0] = source,
            direct => *direct = source,
        }
        *expr = Formula::Apply(operator, args);
        expr.replace(&index, &element_name(&index, names));
    }
}

fn loops_over_elements(block: &mut [Action], names: &Names) {
    for action in block {
        action.blocks_mut().into_iter().for_each(|inner| loops_over_elements(inner, names));
        if let Action::For(index, source, body) = action
            && unindex(source, index, body, names).is_some()
        {
            let element = element_name(index, names);
            replace(body, index, &element);
            *index = element;
        }
    }
}

/// Turns a `map` whose lambda only loops over its element's partners into a `map` over a `join`.
fn map_over_join(expr: &mut Formula) -> Option<()> {
    let [source, Formula::Lambda(outer, body)] = expr.arguments("map")? else { return None };
    let [Action::For(inner, partners, body)] = body.as_slice() else { return None };
    let [relation, key, probe] = partners.arguments("join")? else { return None };
    if body.iter().any(|action| action.any(&|action| *action == Action::Break)) || source.arguments("scan").is_some() {
        return None;
    }
    let probe = Formula::function(Formula::clone(outer), probe.clone());
    let join = Formula::call("join", vec![source.clone(), relation.clone(), probe, key.clone()]);
    *expr = Formula::call(
        "map",
        vec![join, Formula::lambda(Formula::Tuple(vec![Formula::clone(outer), inner.clone()]), body.clone())],
    );
    Some(())
}

/// Writes a loop such as the row-wise mean as the paper's Figure 1 does. If each element emits, at its own index, a
/// function of one accumulation from a constant, then the accumulation becomes a `reduce` by that index, and the
/// function a second `map`.
pub fn row_wise(pairs: &Formula) -> Option<Formula> {
    let [rows, Formula::Lambda(row, body)] = pairs.arguments("map")? else { return None };
    let [Action::Eval(emit)] = body.as_slice() else { return None };
    let [key, result] = emit.arguments("emit")? else { return None };
    let mut folds = vec![];
    result.walk(&mut |part| folds.extend(part.arguments("fold").map(|args| (part, args))));
    let [(fold, [columns, start @ Formula::Literal(_), Formula::Lambda(parameters, step)])] = folds.as_slice() else {
        return None;
    };
    let (Formula::Tuple(parameters), [Action::Eval(step)]) = (&**parameters, step.as_slice()) else { return None };
    let [total, column] = parameters.as_slice() else { return None };
    let (guard, step) = match step {
        Formula::Cond(guard, step, otherwise) if **otherwise == *total => (Some(&**guard), &**step),
        _ => (None, step),
    };
    let [a, b] = ["a", "b"].map(|name| Formula::Name(format!("{CLOSED}{name}")));
    let (combine, value) = split(step, total, a.clone(), b.clone())?;
    let reads_total = guard.into_iter().chain([value]).any(|expr| !names_in(expr).is_disjoint(&names_in(total)));
    // A fold under a condition is not evaluated for every row.
    let mut lazy = false;
    result.walk(&mut |part| {
        let conditional = matches!(part, Formula::Cond(..) | Formula::Binary(Binary::And | Binary::Or, ..));
        lazy |= conditional && occurrences(&[Action::Eval(part.clone())], fold) > 0;
    });
    if key != &**row || rows.arguments("range").is_none() || reads_total || lazy {
        return None;
    }

    let [k, v] = ["k", "v"].map(|name| Formula::Name(format!("{INTRODUCED}{name}")));
    let emit = Action::Eval(Formula::call("emit", vec![key.clone(), value.clone()]));
    let mut body = vec![guard.map_or(emit.clone(), |guard| Action::If(guard.clone(), vec![emit], vec![]))];
    let mut parameters = vec![key.clone(), column.clone()];
    let cells = match (matrix(&body, key, column), rows.arguments("range"), columns.arguments("range")) {
        (Some((matrix, cell)), Some([height]), Some([width])) if names_in(width).is_disjoint(&names_in(key)) => {
            replace(&mut body, &cell, &v);
            parameters.push(v.clone());
            Formula::call("cells", vec![matrix, height.clone(), width.clone()])
        }
        _ => Formula::call("nest", vec![rows.clone(), Formula::function(key.clone(), columns.clone())]),
    };
    let mapped = Formula::call("map", vec![cells, Formula::lambda(Formula::Tuple(parameters), body)]);
    let reduced =
        Formula::call("reduce", vec![mapped, Formula::function(Formula::Tuple(vec![a, b]), combine), start.clone()]);
    let mut last = emit_with(result, fold, key, &k, &v);
    last = Formula::function(Formula::Tuple(vec![k, v]), last);
    Some(Formula::call("map", vec![reduced, last]))
}

fn emit_with(result: &Formula, fold: &Formula, row: &Formula, k: &Formula, v: &Formula) -> Formula {
    let mut result = result.clone();
    result.replace(fold, v);
    result.replace(row, k);
    Formula::call("emit", vec![k.clone(), result])
}

/// If `step` is `total op value` with an associative `op`, returns `a op b` and the value.
fn split<'a>(step: &'a Formula, total: &Formula, a: Formula, b: Formula) -> Option<(Formula, &'a Formula)> {
    use Binary::{Add, BitAnd, BitOr, BitXor, Mul};
    match step {
        Formula::Binary(op @ (Add | Mul | BitAnd | BitOr | BitXor), left, value) if **left == *total => {
            Some((Formula::binary(*op, a, b), value))
        }
        _ => ["min", "max"].into_iter().find_map(|name| match step.arguments(name)? {
            [left, value] if left == total => Some((Formula::call(name, vec![a.clone(), b.clone()]), value)),
            _ => None,
        }),
    }
}

/// An input that every turn of the body reads at `[row][column]`, and that read.
fn matrix(body: &[Action], row: &Formula, column: &Formula) -> Option<(Formula, Formula)> {
    let mut found = None;
    body[0].exprs()[0].walk(&mut |part| {
        if let Formula::Index(line, at) = part
            && let Formula::Index(matrix, of) = &**line
            && (&**of, &**at) == (row, column)
            && matches!(**matrix, Formula::Name(_))
        {
            found = Some((Formula::clone(matrix), part.clone()));
        }
    });
    found
}

/// Gives each bound name the shortest spelling that is free in this definition.
fn rename(value: &mut Formula, names: &Names) {
    let hint = |name: &str| match name.strip_prefix(INTRODUCED) {
        Some(rest) => rest.rsplit(' ').next().map(str::to_owned),
        None if name.ends_with(PRIME) => {
            let stem = name.trim_end_matches(PRIME);
            Some(names.local_hints.get(stem).map_or(stem, String::as_str).to_owned())
        }
        None => names.local_hints.get(name).cloned(),
    };
    let mut fresh = Names::default();
    fresh.taken.extend(names_in(value).into_iter().filter(|name| hint(name).is_none()));
    let mut spellings = BTreeMap::new();
    let mut spell = |name: &mut String| {
        if let Some(closed) = name.strip_prefix(CLOSED) {
            *name = closed.to_owned();
        } else if let Some(hint) = hint(name) {
            *name = spellings.entry(name.clone()).or_insert_with(|| fresh.fresh(&hint)).clone();
        }
    };
    value.rewrite(&mut |part| match part {
        Formula::Name(name) => spell(name),
        Formula::Lambda(_, body) => each_catch(body, &mut spell),
        _ => {}
    });
}

fn each_catch(block: &mut [Action], visit: &mut dyn FnMut(&mut String)) {
    for action in block {
        if let Action::Try(_, catches) = action {
            catches.iter_mut().for_each(|catch| visit(&mut catch.name));
        }
        action.blocks_mut().into_iter().for_each(|inner| each_catch(inner, visit));
    }
}
