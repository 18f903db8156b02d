//! A fragment's guards in words, and a summary as a dataflow.

use super::Operator;
use crate::ir::{Formula, Fragment, Function, Guard, Reach, Stmt, Summary, walk};

const OPERATORS: [&str; 6] = ["map", "reduce", "join", "scan", "scatter", "fold"];

/// What is checked at run time. If one check fails, the original loop runs.
pub fn guards(fragment: &Fragment) -> Vec<String> {
    let mut guards = Vec::new();
    for block in [&fragment.prologue, &fragment.step] {
        walk(block, &mut |stmt| {
            if let Stmt::Require { why, .. } = stmt {
                guards.push(why.clone());
            }
        });
    }
    let inputs = |reach: &Reach| {
        let names = reach.roots.iter().map(|id| &*fragment.variables[id.0 as usize].name).filter(|it| !it.is_empty());
        Some(names.collect::<Vec<_>>().join(", ")).filter(|names| !names.is_empty()).unwrap_or("the inputs".into())
    };
    guards.extend(fragment.guards.iter().map(|guard| match guard {
        Guard::Unaliased { outputs, reach } => {
            let outputs: Vec<&str> = outputs.iter().map(|id| &*fragment.output(*id).name).collect();
            format!("{} can be reached from {}", outputs.join(" or "), inputs(reach))
        }
        Guard::KnownClasses { reach, .. } => {
            format!("an object in {} is of a class that was not analysed", inputs(reach))
        }
    }));
    guards.extend(fragment.initialised.iter().map(|class| format!("the program has not initialised `{class}` yet")));
    let containers = fragment.outputs.iter().filter(|output| output.parent.is_none() && !output.path.is_empty());
    guards.extend(containers.map(|output| {
        format!("`{}` is shared with another output, or is in a container that is no plain JDK class", output.name)
    }));
    guards.extend(fragment.source.falls_back_if().map(str::to_owned));
    guards.push("the loop's code throws".into());
    let mut seen = std::collections::BTreeSet::new();
    guards.retain(|guard| seen.insert(guard.clone()));
    guards
}

/// One tree for each equation, with the output at its root.
pub fn dataflow(summary: &Summary) -> Vec<Operator> {
    let output = |(target, value): &(Formula, Formula)| Operator {
        operator: "output".into(),
        detail: target.to_string(),
        inputs: vec![flow(value)],
    };
    summary.definitions.iter().map(output).collect()
}

fn flow(expr: &Formula) -> Operator {
    if let Some((operator, args)) = operation(expr) {
        let sources = if operator == "join" { 2 } else { 1 };
        let (inputs, rest) = args.split_at(sources.min(args.len()));
        let detail = rest.iter().map(Formula::to_string).collect::<Vec<_>>().join(", ");
        return Operator { operator: operator.into(), detail, inputs: inputs.iter().map(flow).collect() };
    }
    let (mut rest, mut inputs) = (expr.clone(), Vec::new());
    while let Some(inner) = first_operation(&rest) {
        inputs.push(flow(&inner));
        rest.replace(&inner, &Formula::name(format!("#{}", inputs.len())));
    }
    Operator { operator: if inputs.is_empty() { "source" } else { "apply" }.into(), detail: rest.to_string(), inputs }
}

fn operation(expr: &Formula) -> Option<(&str, &[Formula])> {
    match expr {
        Formula::Apply(Function::Named(name), args) if OPERATORS.contains(&&**name) => Some((name, args)),
        _ => None,
    }
}

fn first_operation(expr: &Formula) -> Option<Formula> {
    let mut first = None;
    expr.walk(&mut |part| first = first.or(operation(part).map(|_| part)));
    first.cloned()
}
