//! Holds the built-in models against the real JDK, and checks the errors in users' files.

use std::collections::BTreeSet;
use std::time::{Duration, Instant};

use super::{Action, BUILTIN, Flow, Kind, Member, Models, Rule, Selector, parse};
use crate::tools::Toolbox;

const OBSERVER: [(&str, &str); 4] = [
    ("Observe.java", include_str!("../../tests/models/Observe.java")),
    ("Probe.java", include_str!("../../tests/models/Probe.java")),
    ("Samples.java", include_str!("../../tests/models/Samples.java")),
    ("Snapshot.java", include_str!("../../tests/models/Snapshot.java")),
];

/// A member as `Observe.java` describes it.
struct Described {
    lineage: Vec<String>,
    name: String,
    params: Vec<String>,
}

impl Described {
    fn parse(text: &str) -> Described {
        let parts: Vec<_> = text.split('|').collect();
        let list = |text: &str| text.split_terminator(',').map(str::to_owned).collect::<Vec<_>>();
        let mut lineage = list(parts[0]);
        if parts[3] == "true" {
            lineage.truncate(1);
        }
        Described { lineage, name: parts[1].to_owned(), params: list(parts[2]) }
    }

    fn rule<'m>(&self, models: &'m Models) -> Option<(&'m Rule, &'m Kind)> {
        let lineage: Vec<_> = self.lineage.iter().map(String::as_str).collect();
        let found = models.rule(&lineage, &Member { owner: lineage[0], name: &self.name, params: &self.params })?;
        Some((found.rule, &found.model.kind))
    }
}

/// Whether a flow can be this operand itself, and not only hold its parts.
fn can_be(flow: &Flow, operand: &Flow) -> bool {
    match flow {
        Flow::Either(flows) => flows.iter().any(|flow| can_be(flow, operand)),
        Flow::Do(Action::New | Action::View, _) => false,
        Flow::Do(Action::Key, operands) => can_be(&operands[1], operand),
        Flow::Do(_, operands) => can_be(&operands[0], operand),
        // An operand that was just added comes back as an item.
        Flow::Part(whole, _) => **whole != *operand && whole.any(&|it| it == operand),
        _ => flow == operand,
    }
}

/// Whether the rule allows for something that the method was seen to do.
fn allows(rule: &Rule, kind: &Kind, is_constructor: bool, seen: &str) -> bool {
    let (what, operand) = seen.split_once(':').unwrap_or((seen, ""));
    let operand = operand.parse().map_or(if operand == "input" { Flow::Input } else { Flow::This }, Flow::Argument);
    let anywhere = |test: &dyn Fn(&Flow) -> bool| rule.flows().any(|flow| flow.any(test));
    let does = |actions: &[Action], test: &dyn Fn(&[Flow]) -> bool| {
        anywhere(&|flow| matches!(flow, Flow::Do(action, operands) if actions.contains(action) && test(operands)))
    };
    let mentions = |flow: &Flow| flow.any(&|it| *it == operand);
    let is_stored = does(&[Action::Add, Action::Sorted], &|operands| operands[1..].iter().any(mentions));
    match what {
        "ran" => true,
        "throws" => !rule.total,
        // Only the code that made a confined object can use it, so its changes are nobody else's.
        "changes" if operand == Flow::This && matches!(kind, Kind::Confined(_)) => true,
        "changes" => does(&[Action::Write, Action::Add, Action::Advance], &|operands| can_be(&operands[0], &operand)),
        "stores" => is_stored,
        "returns" if is_constructor => is_stored,
        "returns" => rule.result.as_ref().is_some_and(mentions),
        "is" => rule.result.as_ref().is_some_and(|result| can_be(result, &operand)),
        "views" => does(&[Action::View], &|operands| mentions(&operands[0])),
        "calls" => {
            anywhere(&|flow| matches!(flow, Flow::Apply(function, _) if **function == operand))
                || does(&[Action::Compare, Action::Sorted], &|operands| operands.get(1) == Some(&operand))
        }
        "equal" => does(&[Action::Equal, Action::Key], &|_| true),
        "hash" => does(&[Action::Hash, Action::Formatted, Action::Key], &|_| true),
        "compare" => does(&[Action::Compare, Action::Key], &|_| true),
        "text" => does(&[Action::Text, Action::Quoted, Action::Formatted], &|_| true),
        _ => false,
    }
}

/// From Debian's `libcommons-lang3-java`.
const COMMONS_LANG: &str = "/usr/share/java/commons-lang3.jar";

#[test]
fn the_built_in_models_describe_their_libraries() {
    let tools = Toolbox::default();
    let classes = tools.compile_embedded("observer", &OBSERVER, &["-Xlint", "-Werror"]).unwrap();
    let java = tools.java().unwrap().args(["-Xmx256m", "-XX:TieredStopAtLevel=1", "-cp"]);
    let java = java.arg(std::env::join_paths([&classes, std::path::Path::new(COMMONS_LANG)]).unwrap());
    let is_observed = |class: &str| class.starts_with("java.") || class.starts_with("org.apache.commons.lang3.");
    let jvm = java.arg("Observe").serve().unwrap();
    let ask = |question: &str| {
        jvm.send(format!("{question}\n"));
        jvm.read_line(Instant::now() + Duration::from_secs(300)).unwrap_or_else(|error| panic!("{question}: {error}"))
    };
    let models = Models::builtin();
    let (mut wrong, mut ran, mut unrun) = (BTreeSet::new(), BTreeSet::new(), BTreeSet::new());
    let sections = |&(file, text)| parse::parse(file, text, false).unwrap().into_iter().map(move |it| (file, it));
    for (file, section) in BUILTIN.iter().flat_map(sections) {
        // The installed JDK may be too old for these.
        let rules = section.model.rules.iter().filter(|_| file != "newer.models");
        let mut unmatched: Vec<_> = rules.map(|(selector, _)| selector).collect();
        for class in section.classes.iter().filter(|class| is_observed(class)) {
            for (number, member) in ask(class).trim().split_terminator(';').map(Described::parse).enumerate() {
                unmatched.retain(|selector| selector.fit(&member.name, &member.params).is_none());
                // The analysis itself knows what these four do.
                let is_protocol = member.params.len() == usize::from(["equals", "compareTo"].contains(&&*member.name))
                    && ["equals", "compareTo", "hashCode", "toString"].contains(&&*member.name);
                let Some((rule, kind)) = member.rule(&models).filter(|(rule, _)| rule.effect.is_none() && !is_protocol)
                else {
                    continue;
                };
                let name = format!("{}.{}({})", member.lineage[0], member.name, member.params.join(", "));
                let seen = ask(&number.to_string());
                let unexpected = seen.split_whitespace().filter(|it| !allows(rule, kind, member.name == "new", it));
                wrong.extend(unexpected.map(|it| format!("{name} {it}")));
                if seen.contains("ran") { &mut ran } else { &mut unrun }.insert(name);
            }
        }
        if is_observed(&section.classes[0]) {
            // Not listed: static fields, and an interface's `toString`.
            let is_unlisted =
                |it: &Selector| matches!(it, Selector::Name(name) if name.starts_with('.') || name == "toString");
            unmatched.retain(|selector| !section.model.family && !is_unlisted(selector));
            wrong.extend(unmatched.iter().map(|selector| format!("{}: nothing is {selector:?}", section.classes[0])));
        }
    }
    assert!(wrong.is_empty(), "{}", Vec::from_iter(wrong).join("\n"));
    let unrun: Vec<_> = unrun.difference(&ran).collect();
    println!("{} members ran; no sample suits these {}: {unrun:?}", ran.len(), unrun.len());
    assert!(unrun.len() * 10 < ran.len());
}

#[test]
fn the_built_in_models_admit_members_one_by_one() {
    for section in BUILTIN.iter().flat_map(|(file, text)| parse::parse(file, text, false).unwrap()) {
        for (selector, _) in section.model.rules.iter().filter(|(_, rule)| rule.effect.is_none() && !rule.unknown) {
            let is_wide = match selector {
                Selector::Prefix(_) => true,
                Selector::Name(name) | Selector::Arity(name, _) => name == "new",
                Selector::Typed(..) => false,
            };
            assert!(!is_wide && !section.model.family, "{}: {selector:?}", section.classes[0]);
        }
    }
}

#[test]
fn a_rule_that_leaves_something_out_is_noticed() {
    let mut models = Models::default();
    models.add("a", "class A: collection\n m: total; return new(this.items)", true).unwrap();
    let (rule, kind) = Described::parse("A|m|Object|false").rule(&models).unwrap();
    assert!(allows(rule, kind, false, "returns:this"));
    for seen in ["throws", "changes:this", "stores:0", "returns:0", "is:this", "views:this", "calls:0", "hash", "acts"]
    {
        assert!(!allows(rule, kind, false, seen), "{seen}");
    }
}

#[test]
fn a_users_rule_takes_precedence_member_by_member() {
    let mut models = Models::builtin();
    models.add("a", "\u{feff}class java.lang.Math: immutable\r\n  abs: effect \"is # odd\" # why\r\n", true).unwrap();
    let effect =
        |text| Described::parse(text).rule(&models).unwrap().0.effect.as_ref().map(|it| it.description.clone());
    assert_eq!(effect("java.lang.Math|abs|int|true").as_deref(), Some("is # odd"));
    assert_eq!(effect("java.lang.Math|sqrt|double|true"), None);
}

#[test]
fn errors_name_the_line_and_the_cause() {
    let nested = format!("class A: mutable\n m: {}", "(".repeat(10_000));
    for (text, expected) in [
        ("m: pure", "my.models:1: a rule must follow"),
        ("\nclass A: frozen", "my.models:2: `frozen` is no kind of class"),
        ("class A: mutable\n m: clean", "my.models:2: `clean` is not known"),
        ("class A: mutable\n m: write", "`write` takes 1 operand(s)"),
        ("class A: mutable\n m: return this.values", "`.values` is no part"),
        ("class A: mutable\n m: return 0; return 1", "a rule has one `return`"),
        ("class A: mutable\n m: return in", "only inside `function(..)`"),
        ("class A: mutable\n m: pure\n m: total", "my.models:3: `m` already has a rule"),
        ("class A: mutable\n m pure", "my.models:2: cannot read this from column"),
        (&nested, "at most 100 parentheses"),
    ] {
        let error = Models::default().add("my.models", text, true).unwrap_err().to_string();
        assert!(error.contains(expected), "{error}");
    }
    let missing = Models::load(&["absent.models".into()]).err().unwrap().to_string();
    assert!(missing.starts_with("cannot read the models in absent.models"), "{missing}");
}
