//! A grammar and its verification conditions as a Sketch program.

use std::cell::RefCell;
use std::sync::LazyLock;

use serde::Serialize;
use tera::{Context, Tera};

use super::encode::{CHOSEN, Encoder, constant, defined, hole_name, kind, names, sort};
use crate::ir::{Constant, Kind, Problem, Site, Term, Variable};
use crate::search::algebra::{all, distinct, subterms};
use crate::search::grammar::{CandidatePart, Grammar, Hole, HoleChoice, Template};

const TEMPLATES: [(&str, &str); 5] = [
    ("macros.sk", include_str!("../../../sketch-templates/macros.sk.tera")),
    ("program.sk", include_str!("../../../sketch-templates/program.sk.tera")),
    ("template.sk", include_str!("../../../sketch-templates/template.sk.tera")),
    ("prelude.sk", include_str!("../../../sketch-templates/prelude.sk.tera")),
    ("blocked.sk", include_str!("../../../sketch-templates/blocked.sk.tera")),
];

/// An input has three bits, which pick one of this many values.
const POOL: usize = 8;

static TERA: LazyLock<tera::Result<Tera>> = LazyLock::new(|| {
    let mut tera = Tera::default();
    tera.add_raw_templates(TEMPLATES).map(|()| tera)
});

#[derive(Serialize)]
struct ProgramView {
    class: String,
    problem: Vec<String>,
    blocked_file: String,
    chosen: Decision,
    ordered_keys: bool,
    /// The code of a map's missing value, or of a set's missing member.
    absent: &'static str,
    state: Tuple,
    sites: Vec<SiteView>,
    templates: Vec<TemplateView>,
    integers: Vec<i64>,
    floats: Vec<i64>,
    opaque: Vec<(String, usize)>,
}

/// Variables that are passed together, and the pools that they are drawn from.
#[derive(Serialize)]
struct Tuple {
    size: usize,
    names: Vec<String>,
    kinds: Vec<&'static str>,
}

#[derive(Serialize)]
struct SiteView {
    terminals: Tuple,
    given: String,
    fails: String,
    update: Vec<String>,
}

#[derive(Serialize)]
struct TemplateView {
    value: Tuple,
    holes: Vec<HoleView>,
    emits: Vec<(String, Vec<String>)>,
    apply: Vec<String>,
    combine: Option<Vec<String>>,
    admits: String,
    invariant: String,
}

#[derive(Serialize)]
struct Decision {
    name: String,
    options: usize,
    bits: u32,
}

#[derive(Serialize)]
struct HoleView {
    decision: Decision,
    purpose: String,
    sort: &'static str,
    parameters: String,
    options: Vec<String>,
}

impl Decision {
    fn new(name: String, options: usize) -> Decision {
        Decision { name, options, bits: options.next_power_of_two().ilog2().max(1) }
    }
}

impl Tuple {
    fn new(prefix: char, variables: &[Variable]) -> Tuple {
        let kinds = variables.iter().map(|variable| kind(&variable.ty)).collect();
        Tuple { size: variables.len(), names: names(prefix, variables), kinds }
    }
}

fn render(name: &str, view: &impl Serialize) -> Result<String, String> {
    let tera = TERA.as_ref().map_err(|error| format!("{error:?}"))?;
    Context::from_serialize(view).and_then(|context| tera.render(name, &context)).map_err(|error| format!("{error:?}"))
}

/// The program includes `blocked_file`.
pub fn program(Grammar { problem, class, templates, .. }: &Grammar, blocked_file: &str) -> Result<String, String> {
    let (state, opaque) = (Tuple::new('s', &problem.state), RefCell::default());
    let encoder = Encoder { state: &state.names, terminals: &[], holes: &[], opaque: &opaque };
    let sites: Vec<SiteView> = problem.sites.iter().map(|site| site_view(site, encoder)).collect();
    let template = |(index, template)| template_view(index, template, &sites, encoder);
    let templates: Vec<TemplateView> = templates.iter().enumerate().map(template).collect();
    let comment = |line: &str| line.chars().map(|c| if c == ' ' || c.is_ascii_graphic() { c } else { '?' }).collect();
    let view = ProgramView {
        class: class.to_string(),
        problem: problem.to_string().lines().map(comment).collect(),
        blocked_file: blocked_file.to_owned(),
        chosen: Decision::new(CHOSEN.to_owned(), templates.len()),
        ordered_keys: problem.ordered_keys,
        absent: if problem.state.iter().any(|cell| cell.ty.is_ref()) { "nil()" } else { "0" },
        integers: pool(problem, |it| matches!(it, Constant::Int(_)), &[0, 1, -1, 2, 3, -2], POOL),
        floats: pool(problem, |it| matches!(it, Constant::Float(_)), &[0, -1, 1, -2, 2], POOL - 1),
        opaque: opaque.take().into_iter().collect(),
        state,
        sites,
        templates,
    };
    render("program.sk", &view)
}

/// A later option for `admits` admits fewer states, so each step down its list adds this much to a candidate's rank.
const NARROWING: usize = 8;

/// The holes of a template whose later options admit fewer states.
fn narrowing(grammar: &Grammar, template: usize) -> impl Iterator<Item = usize> {
    let holes = grammar.templates[template].holes.iter().enumerate();
    holes.filter(|(_, hole)| hole.part == CandidatePart::Admits).map(|(number, _)| number)
}

/// Lower is better: earlier templates are cheaper, and earlier options admit more states.
pub fn rank(grammar: &Grammar, choice: &HoleChoice) -> usize {
    let options = narrowing(grammar, choice.template).filter_map(|hole| choice.options[hole]);
    choice.template + NARROWING * options.sum::<usize>()
}

/// With `below`, it also blocks every answer of that rank or a higher one.
pub fn blocked(grammar: &Grammar, choices: &[HoleChoice], below: Option<usize>) -> Result<String, String> {
    #[derive(Serialize)]
    struct View {
        answers: Vec<Vec<(String, usize)>>,
        ranks: Vec<String>,
        below: Option<usize>,
    }
    let rank = |template: usize| {
        let add = |sum, hole| format!("{sum} + {NARROWING} * {}()", hole_name(template, hole));
        narrowing(grammar, template).fold(template.to_string(), add)
    };
    let answer = |choice: &HoleChoice| {
        let count = grammar.templates.get(choice.template)?.holes.len();
        let holes = choice.decisions().filter(|(hole, _)| *hole < count);
        let holes = holes.map(|(hole, option)| (hole_name(choice.template, hole), option));
        Some([(CHOSEN.to_owned(), choice.template)].into_iter().chain(holes).collect())
    };
    let ranks = (0..grammar.templates.len()).map(rank).collect();
    render("blocked.sk", &View { answers: choices.iter().filter_map(answer).collect(), ranks, below })
}

/// Small inputs would never reach a constant that the step compares with, so some of those are among them.
fn pool(problem: &Problem, wanted: fn(&Constant) -> bool, small: &[i64], size: usize) -> Vec<i64> {
    let terms = subterms(problem.sites.iter().flat_map(|site| site.update.iter().chain([&site.given, &site.fails])));
    let compared = terms.iter().filter(|term| sort(term.ty()) == "bit").flat_map(Term::children);
    let constants = compared.filter_map(|term| match term.kind() {
        Kind::Const(value) if wanted(value) => Some(constant(value)),
        _ => None,
    });
    let values =
        distinct(small[..4].iter().copied().chain(constants.flat_map(|it| [it, it + 1])).chain(small.to_vec()));
    values.into_iter().cycle().take(size).collect()
}

fn site_view(site: &Site, encoder: Encoder) -> SiteView {
    let terminals = Tuple::new('x', &site.terminals);
    let encoder = Encoder { terminals: &terminals.names, ..encoder };
    let updates = site.fails.disjoin(&all(site.update.iter().map(defined)));
    SiteView {
        given: encoder.term(&all([defined(&site.given), site.given.clone(), defined(&site.fails), updates])),
        fails: encoder.term(&site.fails),
        update: site.update.iter().map(|term| encoder.code(term)).collect(),
        terminals,
    }
}

fn template_view(index: usize, template: &Template, sites: &[SiteView], encoder: Encoder) -> TemplateView {
    let reducer = &template.outline.reducer;
    let terminals =
        |part| if let CandidatePart::Emit { site } = part { sites[site].terminals.names.as_slice() } else { &[] };
    let scalars = |names: &[String]| names.iter().map(|name| ("int".to_owned(), name.clone())).collect::<Vec<_>>();
    let value = |name: &str| (format!("int[{}]", reducer.value.len()), name.to_owned());
    let parameters = |part| match part {
        CandidatePart::Emit { .. } => scalars(terminals(part)),
        CandidatePart::Combine => vec![value("a"), value("b")],
        CandidatePart::Admits => [scalars(encoder.state), vec![value("a")]].concat(),
        CandidatePart::Invariant => vec![value("a")],
    };
    let call = |(number, hole): (usize, &Hole)| {
        let arguments: Vec<String> = parameters(hole.part).into_iter().map(|(_, name)| name).collect();
        format!("fill_{}({})", hole_name(index, number), arguments.join(", "))
    };
    let calls: Vec<String> = template.holes.iter().enumerate().map(call).collect();
    let within = |part| Encoder { terminals: terminals(part), holes: &calls, ..encoder };
    let codes = |part, terms: &[Term]| terms.iter().map(|term| within(part).code(term)).collect::<Vec<_>>();
    let hole = |(number, hole): (usize, &Hole)| HoleView {
        decision: Decision::new(hole_name(index, number), hole.options.len()),
        purpose: match hole.part {
            CandidatePart::Emit { site } => format!("a value that site {site} emits"),
            CandidatePart::Combine => "a component of the combination".to_owned(),
            CandidatePart::Admits => "the states that are admitted".to_owned(),
            CandidatePart::Invariant => "the invariant".to_owned(),
        },
        sort: sort(&hole.ty),
        parameters: parameters(hole.part)
            .iter()
            .map(|(ty, name)| format!("{ty} {name}"))
            .collect::<Vec<_>>()
            .join(", "),
        options: hole.options.iter().map(|option| within(hole.part).term(option)).collect(),
    };
    let emits = template.outline.emits.iter().enumerate().map(|(site, emit)| (CandidatePart::Emit { site }, emit));
    TemplateView {
        value: Tuple::new('v', &reducer.value),
        holes: template.holes.iter().enumerate().map(hole).collect(),
        emits: emits.map(|(part, emit)| (within(part).term(&emit.guard), codes(part, &emit.value))).collect(),
        apply: codes(CandidatePart::Combine, &reducer.apply),
        combine: reducer.combine.as_ref().map(|terms| codes(CandidatePart::Combine, terms)),
        admits: within(CandidatePart::Admits).term(&reducer.admits),
        invariant: within(CandidatePart::Invariant).term(&reducer.invariant),
    }
}
