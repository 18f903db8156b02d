//! Renders the proof of one plan.

use std::collections::BTreeSet;
use std::sync::LazyLock;

use include_dir::{Dir, include_dir};
use serde::Serialize;
use tera::{Context, Tera};

use super::blame::Marked;
use super::encode::Encoder;
use super::expr::Slot;
use super::function::{self, Function};
use super::header::Header;
use super::lockstep::{Clause, Invariants, Lockstep};
use super::names::Names;
use super::reducer::{DafnyReducer, nests};
use super::shape::{self, Misshapen};
use super::slices::{self, Slices};
use super::vocabulary::{Sort, Unknown, Vocabulary};
use crate::ir::{Fragment, Op, Output, Plan};

static TEMPLATES: LazyLock<Tera> = LazyLock::new(|| {
    static FILES: Dir = include_dir!("$CARGO_MANIFEST_DIR/dafny-templates");
    let files = FILES.files().filter_map(|file| Some((file.path().to_str()?, file.contents_utf8()?)));
    let files = files.filter(|(name, _)| name.ends_with(".tera"));
    let mut tera = Tera::default();
    tera.add_raw_templates(files).expect("the templates parse");
    tera
});

pub struct Script {
    pub proof: Marked,
    /// The parts of the prelude that the proof includes.
    pub parts: BTreeSet<String>,
}

/// All that `script.dfy.tera` is given.
#[derive(Serialize)]
struct Page<'a> {
    #[serde(flatten)]
    header: Header,
    parts: &'a BTreeSet<String>,
    unknowns: &'a [Unknown],
    /// The loop's functions, then each pass's.
    sides: Vec<Vec<Listing>>,
    reducers: &'a [DafnyReducer],
    #[serde(flatten)]
    slices: Slices,
    locksteps: Vec<Lockstep>,
    lemmas: BTreeSet<&'a String>,
    has_boxes: bool,
    regroups: bool,
    /// Whether even the step for one element needs the hypothesis, as `sum + a + b` does.
    step_regroups: bool,
    hypothesis: &'static str,
}

/// One `Function`, as `function.dfy.tera` is given it.
#[derive(Serialize)]
struct Listing {
    name: String,
    purpose: String,
    fields: Vec<(String, Sort)>,
    promises: Vec<Clause>,
    lines: Vec<String>,
    can_fail: bool,
    /// Whether it runs over one slice, and not from the first element.
    is_sliced: bool,
}

/// `name` is the file name of the proof.
pub fn render(fragment: &Fragment, plan: &Plan, summary: &str, name: &str) -> Result<Script, Misshapen> {
    shape::check(fragment, plan)?;
    let mut words = Vocabulary::default();
    words.need("java.dfy");
    let output_names: Vec<String> = fragment.outputs.iter().map(|output| words.fresh(&output.name)).collect();
    let reducers = DafnyReducer::all(fragment, plan, &output_names, &mut words)?;
    if !plan.scattered.is_empty() {
        words.need("scatter.dfy");
    }

    let cells: Vec<Sort> = fragment.outputs.iter().map(|output| words.sort(&output.cell)).collect();
    let whole =
        |(output, cell): (&Output, &Sort)| if output.keys.is_empty() { cell.clone() } else { cell.inside("Table") };
    let outputs: Vec<Sort> = fragment.outputs.iter().zip(&cells).map(whole).collect();

    let mut names = Names::new(words, output_names, plan, &reducers);
    let step = Encoder::run(fragment, plan, &reducers, None, &mut names.words)?;
    let state = fragment.output_ids().map(Slot::Output).zip(outputs.iter().cloned()).collect();
    let mut sides = vec![function::of("Loop", &step, state, &mut names)];
    for (number, pass) in plan.passes.iter().enumerate() {
        let body = Encoder::run(fragment, plan, &reducers, Some(pass), &mut names.words)?;
        let state = slices::fields(plan, number, &body, &reducers, &outputs, &cells);
        sides.push(function::of(&format!("Pass{}", number + 1), &body, state, &mut names));
    }

    let mut invariants = Invariants { plan, reducers: &reducers, names: &mut names };
    let outermost: Vec<&Function> = sides[1..].iter().filter_map(|side| side.last()).collect();
    let slices = invariants.slices(&outermost, &outputs);
    let locksteps = invariants.lockstep(None, &sides).iter().flat_map(Lockstep::flattened).collect();
    let list = |(side, all): (usize, &Vec<Function>)| all.iter().map(|it| listing(side, it, &mut invariants)).collect();
    let nested = reducers.iter().filter(|it| nests(&plan.groups[it.group], &[Op::Mul]));
    let page = Page {
        header: Header::new(fragment, summary, name),
        sides: sides.iter().enumerate().map(list).collect(),
        parts: &names.words.parts,
        unknowns: &names.words.unknowns,
        reducers: &reducers,
        slices,
        locksteps,
        lemmas: reducers.iter().flat_map(|it| &it.simple_lemmas).chain(nested.flat_map(|it| &it.lemmas)).collect(),
        has_boxes: names.words.parts.iter().any(|part| part.starts_with("box-")),
        regroups: plan.regroups(),
        step_regroups: plan
            .groups
            .iter()
            .any(|it| it.candidate.reducer.regroups && nests(it, &[Op::Add, Op::Sub, Op::Mul])),
        hypothesis: if plan.regroups() { " && FloatsRegroup()" } else { "" },
    };
    let context = Context::from_serialize(page).expect("a page is an object");
    let text = TEMPLATES.render("script.dfy.tera", &context).expect("the templates fit the page");
    Ok(Script { proof: Marked::new(&text), parts: names.words.parts })
}

fn listing(side: usize, function: &Function, invariants: &mut Invariants) -> Listing {
    let whose = if side == 0 { "the loop".into() } else { format!("pass {side}") };
    let purpose = match function.id {
        None => format!("The state of {whose}, its step on one element, and its run over many."),
        Some((element, _)) => {
            format!("The inner loop over `{}` in {whose}.", invariants.names.slot(Slot::Variable(element)))
        }
    };
    Listing {
        name: function.name.clone(),
        purpose,
        fields: function.fields.iter().map(|(slot, sort)| (invariants.names.slot(*slot), sort.clone())).collect(),
        promises: invariants.promises(function, side > 0),
        lines: function.lines.clone(),
        can_fail: function.can_fail,
        is_sliced: side > 0 && function.id.is_none(),
    }
}
