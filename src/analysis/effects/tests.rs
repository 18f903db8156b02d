//! Checks the claims in `tests/effects`: a line `//= KEY VALUE; KEY VALUE` describes the method after it.
//!
//! The question is about the method's body; with the key `call`, about the call that is its only statement.

use std::collections::BTreeSet;

use super::{Base, Effects, Footprint, Impurity, Location, Touch};
use crate::ir::{JavaType, Reason};
use crate::java::ast::{Member, MethodDecl, StmtKind};
use crate::java::program::FileId;
use crate::java::{File, Program, load};
use crate::models::Models;
use crate::pipeline::STACK_BYTES;
use crate::tools::Toolbox;

const CLAIMS: [(&str, &str); 5] = [
    ("Memory.java", include_str!("../../../tests/effects/Memory.java")),
    ("Overrides.java", include_str!("../../../tests/effects/Overrides.java")),
    ("Libraries.java", include_str!("../../../tests/effects/Libraries.java")),
    ("Work.java", include_str!("../../../tests/effects/Work.java")),
    ("Initialisers.java", include_str!("../../../tests/effects/Initialisers.java")),
];

fn with_program(sources: &[(&str, &str)], check: impl FnOnce(&Effects) + Send) {
    let run = || {
        let files = sources.iter().map(|(path, text)| File::parse(*path, *text).unwrap()).collect();
        let program = load(files, None, &Toolbox::default(), std::time::Duration::from_secs(600)).unwrap();
        assert!(program.errors.is_empty(), "{:#?}", program.errors);
        check(&Effects::new(&program, &Models::builtin(), &["Audit.note*".into(), "System.err.println".into()]));
    };
    std::thread::scope(|scope| {
        std::thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, run).unwrap();
    });
}

fn methods(program: &Program, file: usize) -> impl Iterator<Item = &MethodDecl> {
    program.files[file].unit.classes[0].members.iter().filter_map(|member| match member {
        Member::Method(method) => Some(method),
        _ => None,
    })
}

fn ask(effects: &Effects, file: usize, method: &MethodDecl, as_call: bool) -> Result<Footprint, Impurity> {
    let body = method.body.as_ref().unwrap();
    let StmtKind::Block(stmts) = &body.kind else { panic!("a body is a block") };
    match stmts.first().map(|stmt| &stmt.kind) {
        Some(StmtKind::Expr(call) | StmtKind::Return(Some(call))) if as_call => {
            effects.of_call(FileId(file as u32), call)
        }
        _ => effects.of_stmt(FileId(file as u32), body),
    }
}

fn describe(program: &Program, method: &MethodDecl, footprint: &Footprint, key: &str) -> String {
    let base = |base: &Base| match base {
        Base::Local(id) => method.params.iter().find(|param| param.id == *id).unwrap().name.clone(),
        Base::Static(id) => program.field(*id).name.clone(),
        Base::Argument(number) => number.to_string(),
        Base::Receiver => "receiver".into(),
        Base::This => "this".into(),
    };
    let path = |from, deep| base(from) + if deep { ".." } else { "." };
    let touch = |touch| {
        let &Touch { base: ref from, deep, ref location } = touch;
        path(from, deep)
            + &match location {
                Location::Field(id) => program.field(*id).name.clone(),
                Location::Elements(ty) => format!("{}[]", ty.prim().map_or("Object", |prim| prim.keyword())),
                other => format!("{other:?}"),
            }
    };
    let short = |name: &str| name.rsplit(['.', '$']).next().unwrap().to_owned();
    let words: BTreeSet<String> = match key {
        "reads" => footprint.reads.iter().map(touch).collect(),
        "writes" => footprint.writes.iter().map(touch).collect(),
        "stored" => footprint.stored.iter().map(base).collect(),
        "from" => footprint.result_from.iter().map(base).collect(),
        "open" => footprint.open.iter().map(|it| path(&it.base, it.deep) + &short(&it.ty.to_string())).collect(),
        "known" => footprint.known_classes.iter().map(|it| short(it)).collect(),
        "excluded" => footprint.excluded_classes.iter().map(|it| short(it)).collect(),
        "ignored" => footprint.ignored_calls.clone(),
        "initialised" => footprint.initialised.iter().map(|it| short(it)).collect(),
        "new" => return footprint.result_is_new.to_string(),
        "throws" => return footprint.may_throw.to_string(),
        "diverges" => return footprint.may_diverge.to_string(),
        "costly" => return footprint.is_costly.to_string(),
        "allocates" => return footprint.allocates.to_string(),
        _ => panic!("no key `{key}`"),
    };
    if words.is_empty() { "-".into() } else { Vec::from_iter(words).join(" ") }
}

fn mismatches(effects: &Effects, file: usize, method: &MethodDecl, claims: &str) -> Vec<String> {
    let answer = ask(effects, file, method, claims.starts_with("call;"));
    let check = |claim: &str| {
        let (key, wanted) = claim.split_once(' ').unwrap();
        let found = match (&answer, key) {
            (Err(why), "impure") if why.message.contains(wanted) => return None,
            (Err(why), "help") => why.help.clone().unwrap_or("-".into()),
            (Err(why), "at") => effects.program.files[file].text[why.span.range()].to_owned(),
            (Err(why), _) => why.message.clone(),
            (Ok(_), "impure" | "at" | "help") => "pure".into(),
            (Ok(footprint), _) => describe(effects.program, method, footprint, key),
        };
        (found != wanted).then(|| format!("{}: {key}: wanted `{wanted}`, found `{found}`", method.name))
    };
    claims.split("; ").filter(|claim| *claim != "call").filter_map(check).collect()
}

#[test]
fn the_claims_hold() {
    with_program(&CLAIMS, |effects| {
        let (mut wrong, mut checked) = (vec![], 0);
        for (file, (_, text)) in CLAIMS.iter().enumerate() {
            for method in methods(effects.program, file) {
                let line = text[..method.span.start as usize].trim_end().lines().last().unwrap();
                if let Some(claims) = line.trim().strip_prefix("//= ") {
                    wrong.extend(mismatches(effects, file, method, claims));
                    checked += 1;
                }
            }
        }
        assert!(wrong.is_empty(), "{}", wrong.join("\n"));
        assert_eq!(checked, CLAIMS.iter().map(|(_, text)| text.matches("//= ").count()).sum::<usize>());
        types_are_classified(effects);
    });
}

fn types_are_classified(effects: &Effects) {
    let ty = |name: &str| JavaType::class(&format!("Overrides${name}"), vec![]);
    for (name, is_immutable) in
        [("Point", true), ("Colour", true), ("Tagged", false), ("Gauge", false), ("Shape", false)]
    {
        assert_eq!(effects.is_immutable(&ty(name)), is_immutable, "{name}");
    }
    assert_eq!(effects.of_key(&ty("Point")).unwrap().reads.len(), 3);
    assert!(effects.of_key(&ty("Colour")).unwrap().writes.is_empty());
    assert_eq!(effects.of_key(&ty("Cached")).unwrap().writes.len(), 1);
    assert!(effects.of_to_string(&ty("Point")).unwrap().allocates);
    assert!(effects.of_to_string(&ty("Square")).unwrap_err().message.contains("address"));

    let method = |class: &str, name: &str| {
        let class = effects.class_named(&format!("Overrides${class}")).unwrap();
        *effects.program.class(class).methods.iter().find(|it| effects.program.method(**it).name == name).unwrap()
    };
    let is_open =
        |class, name, receiver| effects.sole_target(method(class, name), &ty(receiver)).map(|(.., open)| open);
    assert_eq!(is_open("Shape", "area", "Shape"), None);
    assert_eq!(is_open("Shape", "area", "Square"), Some(false));
    assert_eq!(is_open("Account", "balance", "Account"), Some(true));
}

#[test]
fn large_call_graphs_end_in_an_answer_or_a_refusal() {
    let chain = |count: usize, body: &dyn Fn(usize) -> String| (0..count).map(body).collect::<String>();
    let text = format!(
        "class Large {{ Object a(int[] x) {{ return w50(x, x); }} Object all(int[] x) {{ return w0(x, x); }} int b() {{ return d0(); }} String c(String s) {{ return s{}; }}\n{}\
         static Object w60(Object x, Object y) {{ return x; }}\n{}static int d1000() {{ return 0; }} }}",
        " + s".repeat(5000),
        chain(60, &|n| format!(
            "static Object w{n}(Object x, Object y) {{ w{0}(new int[1], y); return w{0}(x, new Object[] {{y}}); }}\n",
            n + 1
        )),
        chain(1000, &|n| format!("static int d{n}() {{ return d{}() + 1; }}\n", n + 1)),
    );
    with_program(&[("Large.java", &text)], |effects| {
        let answers: Vec<_> =
            methods(effects.program, 0).take(4).map(|method| ask(effects, 0, method, false)).collect();
        assert!(!answers[0].as_ref().unwrap().result_from.is_empty());
        assert_eq!(answers[1].as_ref().unwrap_err().code, Reason::TooLarge);
        assert_eq!(answers[2].as_ref().unwrap_err().code, Reason::TooLarge);
        assert!(answers[3].as_ref().unwrap().allocates);
    });
}
