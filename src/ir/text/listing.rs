//! Listings: the whole of a fragment, problem, candidate or plan, for people to read.

use std::fmt::{self, Display, Formatter};

use super::names::{Names, class};
use super::print::commas;
use super::syntax::Formula;
use crate::ir::{Candidate, Fragment, Guard, Plan, Problem, Root, Source, Stmt, Term, Type, Variable};

impl Display for Type {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Type::Prim(prim) => f.write_str(prim.keyword()),
            Type::Ref(java) => f.write_str(&class(java)),
            Type::Text => f.write_str("text"),
            Type::Seq(element) => write!(f, "seq<{element}>"),
            Type::Heap => f.write_str("heap"),
        }
    }
}

/// Shows variables and outputs by their numbers. `Names::term` shows them by the user's names.
impl Display for Term {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        Names::default().term(self).fmt(f)
    }
}

#[derive(Default)]
struct Listing {
    text: String,
    depth: usize,
}

impl Listing {
    fn line(&mut self, text: impl Display) {
        for line in text.to_string().lines() {
            self.text += &format!("{}{line}\n", "    ".repeat(self.depth));
        }
    }

    fn nested(&mut self, head: impl Display, body: impl FnOnce(&mut Listing)) {
        self.line(format_args!("{head} {{"));
        self.depth += 1;
        body(self);
        self.depth -= 1;
        self.line("}");
    }

    fn block(&mut self, names: &Names, head: impl Display, block: &[Stmt]) {
        self.nested(head, |listing| block.iter().for_each(|stmt| listing.stmt(names, stmt)));
    }

    fn each(&mut self, names: &Names, source: &Source, body: &[Stmt]) {
        let element = names.variable(source.element());
        let mut head = format!("for ({element} : {})", names.source(source));
        if let Source::Matches { build, key, probe, .. } = source {
            self.block(names, format_args!("index {element} by {} after", names.term(key)), build);
            head += &format!(" matching {}", names.term(probe));
        }
        self.block(names, head, body);
    }

    fn stmt(&mut self, names: &Names, stmt: &Stmt) {
        match stmt {
            Stmt::Assign(var, term) => self.line(format_args!("{} = {}", names.variable(*var), names.term(term))),
            Stmt::Run { operation, args, results } => {
                let targets = commas(results.iter().map(|var| names.variable(*var)));
                let assign = if results.is_empty() { "" } else { " = " };
                self.line(format_args!("{targets}{assign}run {}", names.operation(*operation, args)));
            }
            Stmt::Write { output, keys, value } => {
                self.line(format_args!("{} := {}", names.cell(*output, keys), names.term(value)));
            }
            Stmt::Emit { group, keys, value } => {
                let parts = names.terms(keys).into_iter().chain([Formula::tuple(names.terms(value))]);
                self.line(format_args!("emit({}) to group {group}", commas(parts)));
            }
            Stmt::If { cond, then, otherwise } => {
                self.block(names, format_args!("if ({})", names.term(cond)), then);
                if !otherwise.is_empty() {
                    self.block(names, "else", otherwise);
                }
            }
            Stmt::Each { source, body } => self.each(names, source, body),
            Stmt::Break => self.line("break"),
            Stmt::Try { body, catches } => {
                self.block(names, "try", body);
                for handler in catches {
                    let classes = handler.classes.iter().map(class).collect::<Vec<_>>().join(" | ");
                    let head = format!("catch ({classes} {})", names.variable(handler.exception));
                    self.block(names, head, &handler.body);
                }
            }
            Stmt::Stop(exit) => self.line(format_args!("stop by exit {exit}")),
            Stmt::Require { cond, why } => self.line(format_args!("require {}  // {why}", names.term(cond))),
            Stmt::Fail { why } => self.line(format_args!("fail  // {why}")),
        }
    }
}

impl Display for Fragment {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let names = Names::of(self, &self.variables);
        let mut listing = Listing::default();
        listing.line(format_args!("fragment {} ({}:{})", self.id, self.origin.file, self.origin.region.line));
        for (id, output) in self.output_ids().zip(&self.outputs) {
            let keys: String = output.keys.iter().map(|key| format!("[{key}]")).collect();
            let root = match &output.root {
                Root::Local(_) => "a local".to_owned(),
                Root::Static(_) => "a static field".to_owned(),
                Root::Object(var) => format!("in {}", names.variable(*var)),
                Root::Key => "in its key".to_owned(),
                Root::Temporary => "temporary".to_owned(),
                Root::Advance(code) => format!("repeats `{code}`"),
            };
            let start = output.start.iter().map(|start| format!(" = {}", names.term(start))).collect::<String>();
            listing.line(format_args!("output {}{keys}: {}{start}  // {root}", names.output(id), output.cell));
        }
        for guard in &self.guards {
            let (claim, reach) = match guard {
                Guard::Unaliased { outputs, reach } => {
                    (format!("{} unaliased", commas(outputs.iter().map(|id| names.output(*id)))), reach)
                }
                Guard::KnownClasses { types, reach } => (format!("{} known", commas(types.iter().map(class))), reach),
            };
            listing.line(format_args!("guard {claim} in {}", commas(reach.roots.iter().map(|v| names.variable(*v)))));
        }
        self.exits.iter().enumerate().for_each(|(n, exit)| listing.line(format_args!("exit {n}: {exit:?}")));
        listing.block(&names, "prologue", &self.prologue);
        listing.each(&names, &self.source, &self.step);
        f.write_str(&listing.text)
    }
}

fn typed(names: &[Formula], variables: &[Variable]) -> String {
    commas(names.iter().zip(variables).map(|(name, variable)| format!("{} {name}", variable.ty)))
}

impl Problem {
    /// The names of the state, and of one site's terminals.
    pub fn names(&self, site: Option<usize>) -> Names<'static> {
        let mut names = Names::default();
        names.state = names.declare(&self.state);
        names.terminals = names.declare(site.map_or(&[], |site| &self.sites[site].terminals));
        names
    }
}

impl Display for Problem {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let flags =
            [(self.keyed, ", keyed"), (self.ordered_keys, ", keys in order"), (self.may_regroup, ", may regroup")];
        let flags: String = flags.into_iter().filter_map(|(set, text)| set.then_some(text)).collect();
        let mut listing = Listing::default();
        listing.line(format_args!("state ({}){flags}", typed(&self.names(None).state, &self.state)));
        for (n, site) in self.sites.iter().enumerate() {
            let names = self.names(Some(n));
            listing.nested(format_args!("site {n} ({})", typed(&names.terminals, &site.terminals)), |listing| {
                if site.given.as_bool() != Some(true) {
                    listing.line(format_args!("given {}", names.term(&site.given)));
                }
                if site.fails.as_bool() != Some(false) {
                    listing.line(format_args!("fails if {}", names.term(&site.fails)));
                }
                for (state, update) in names.state.iter().zip(&site.update) {
                    listing.line(format_args!("{state} := {}", names.term(update)));
                }
            });
        }
        f.write_str(&listing.text)
    }
}

impl Names<'_> {
    /// Names the components of a reducer's two values: `a` and `b`, or `a1`, `a2` and so on.
    pub(super) fn with_values(mut self, width: usize) -> Self {
        let mut value = |stem: &str| {
            let hint = |n: usize| if width == 1 { stem.to_owned() } else { format!("{stem}{n}") };
            (1..=width).map(|n| Formula::Name(self.prefix.to_owned() + &self.fresh(&hint(n)))).collect()
        };
        (self.left, self.right) = (value("a"), value("b"));
        self
    }
}

impl Candidate {
    /// One line for each site's emit, and for each part of the reducer.
    pub fn listing(&self, problem: &Problem) -> String {
        let mut lines = vec![];
        for (n, emit) in self.emits.iter().enumerate() {
            let names = problem.names(Some(n));
            let guard = match emit.guard.as_bool() {
                Some(true) => String::new(),
                _ => format!("if ({}) ", names.term(&emit.guard)),
            };
            let value = Formula::tuple(names.terms(&emit.value));
            lines.push(format!("map: ({}) -> {guard}emit({value})", commas(&names.terminals)));
        }
        let reducer = &self.reducer;
        let names = problem.names(None).with_values(reducer.value.len());
        let [state, a, b] = [&names.state, &names.left, &names.right].map(|parts| Formula::tuple(parts.clone()));
        let tuple = |terms: &[Term]| Formula::tuple(names.terms(terms));
        let notes = [(reducer.commutative, ", commutative"), (reducer.regroups, ", regroups")];
        let notes: String = notes.into_iter().filter_map(|(set, text)| set.then_some(text)).collect();
        lines.extend(reducer.combine.iter().map(|terms| format!("reduce: ({a}, {b}) -> {}{notes}", tuple(terms))));
        lines.push(format!("apply: ({state}, {a}) -> {}", tuple(&reducer.apply)));
        lines.extend(reducer.identity.iter().map(|terms| format!("identity: {}", tuple(terms))));
        for (label, term) in [("admits", &reducer.admits), ("invariant", &reducer.invariant)] {
            if term.as_bool() != Some(true) {
                lines.push(format!("{label}: {}", names.term(term)));
            }
        }
        lines.join("\n")
    }
}

impl Plan {
    pub fn listing(&self, fragment: &Fragment) -> String {
        let names = Names::of(fragment, &self.variables);
        let mut listing = Listing::default();
        for (n, group) in self.groups.iter().enumerate() {
            let outputs = commas(group.outputs.iter().map(|id| names.output(*id)));
            listing.nested(format_args!("group {n} ({outputs})"), |listing| {
                listing.line(&group.problem);
                listing.line(group.candidate.listing(&group.problem));
            });
        }
        if !self.scattered.is_empty() {
            listing.line(format_args!("scatters {}", commas(self.scattered.iter().map(|id| names.output(*id)))));
        }
        for (n, pass) in self.passes.iter().enumerate() {
            let stops = if pass.stops_on_state { ", stops on the state" } else { "" };
            let head = format!("pass {n}: emits {:?}, runs {:?}{stops}", pass.emitting, pass.running);
            listing.nested(head, |listing| {
                listing.each(&names, &fragment.source, pass.gated.as_ref().unwrap_or(&pass.body))
            });
        }
        listing.text
    }
}
