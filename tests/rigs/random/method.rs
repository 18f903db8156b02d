//! A random method: declarations, one loop, and a `return` of what the loop changed.

use std::sync::LazyLock;

use fastrand::Rng;
use indexmap::IndexMap;
use regex::Regex;

use super::expression::Ty;

const FOLDER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/random");
const IMPORTS: &str = "import java.io.*;\nimport java.math.*;\nimport java.nio.file.*;\nimport java.util.*;\n";

/// A file of `tests/random`.
pub fn data(name: &str) -> String {
    std::fs::read_to_string(format!("{FOLDER}/{name}")).unwrap()
}

pub struct Method {
    pub seed: u64,
    /// The name of the class that holds only this method.
    pub class: String,
    /// The class's file.
    pub text: String,
    /// Declared before the loop: each name with its initial value.
    pub locals: Vec<(String, String)>,
    /// The variables whose values it returns, in an array.
    pub returned: Vec<String>,
}

pub struct Generator {
    pub rng: Rng,
    /// Expressions that may be used here and do not depend on an output.
    pub leaves: Vec<(Ty, String)>,
    /// Outputs that are variables.
    pub scalars: Vec<(Ty, String)>,
    /// How likely a leaf is to read an output.
    pub feedback: f64,
    /// How likely an update is to be one of `tests/random/statements.txt`.
    pub awkwardness: f64,
    /// Most updates are of `tests/random/costly.txt`, and the loop's work is compared too.
    pub is_costly: bool,
    /// The innermost loop's index, and an object that belongs to its element.
    pub index: Option<String>,
    pub cell: Option<String>,
    /// Inside a lambda no local may be assigned, and there is nothing to break out of.
    pub in_lambda: bool,
    /// Whether `continue` would skip the loop's own increment.
    pub may_continue: bool,
    pub loops: usize,
    pub labelled: bool,
    parameters: IndexMap<String, String>,
    locals: Vec<(String, String, String)>,
    returned: Vec<String>,
    names: usize,
}

impl Method {
    /// The seed alone decides the method, so that a failure can be run again by itself.
    pub fn new(seed: u64) -> Method {
        let mut rng = Rng::with_seed(seed);
        let mut generator = Generator {
            feedback: if rng.f64() < 0.3 { 0.12 } else { 0.0 },
            awkwardness: if seed % 2 == 1 { 0.75 } else { 0.0 },
            is_costly: seed % 5 == 4,
            rng,
            leaves: vec![],
            scalars: vec![],
            index: None,
            cell: None,
            in_lambda: false,
            may_continue: true,
            loops: 0,
            labelled: false,
            parameters: IndexMap::new(),
            locals: vec![],
            returned: vec![],
            names: 0,
        };
        let body = generator.outer_loop();
        let Generator { parameters, locals, returned, labelled, .. } = generator;
        let class = format!("Loop{seed}");
        let parameters: Vec<String> = parameters.iter().map(|(name, ty)| format!("{ty} {name}")).collect();
        let mut lines: Vec<String> = locals.iter().map(|(ty, name, start)| format!("{ty} {name} = {start};")).collect();
        lines.push(format!("{}{body}", if labelled { "outer: " } else { "" }));
        lines.push(format!("return new Object[] {{{}}};", returned.join(", ")));
        let text = format!("static Object run({}) throws Exception {}", parameters.join(", "), braces(&lines));
        Method::read(format!("{IMPORTS}\nclass {class} extends Shared {}\n", braces(&[text])))
    }

    /// The methods of `tests/random/regressions`, each of which once showed a fault.
    pub fn stored() -> Vec<Method> {
        let files = std::fs::read_dir(format!("{FOLDER}/regressions")).unwrap();
        let mut all: Vec<_> =
            files.map(|it| Method::read(std::fs::read_to_string(it.unwrap().path()).unwrap())).collect();
        all.sort_by_key(|method| method.seed);
        all
    }

    /// The class's name ends in the seed, which still decides whether floats are strict.
    fn read(text: String) -> Method {
        static PARTS: LazyLock<Regex> = LazyLock::new(|| {
            let parts =
                r"class (?<class>\D+(?<seed>\d+)) .*\n.*\n(?<locals>(?:.* = .*;\n)*)(?s:.*)\{(?<returned>.*)\};";
            Regex::new(parts).unwrap()
        });
        let parts = PARTS.captures(&text).expect("a method as the generator writes it");
        let local = |line: &str| {
            let (declared, start) = line.trim_end_matches(';').split_once(" = ")?;
            Some((declared.rsplit(' ').next()?.to_owned(), start.to_owned()))
        };
        Method {
            seed: parts["seed"].parse().unwrap(),
            class: parts["class"].to_owned(),
            locals: parts["locals"].lines().filter_map(local).collect(),
            returned: parts["returned"].split_terminator(", ").map(str::to_owned).collect(),
            text: text.clone(),
        }
    }

    pub fn file_name(&self) -> String {
        format!("{}.java", self.class)
    }

    /// The id of its outermost loop.
    pub fn loop_id(&self) -> String {
        format!("{}.run.1", self.class)
    }

    /// Whether it calls something that `Shared.java` counts.
    pub fn does_counted_work(&self) -> bool {
        ["costly(", "loaded(", "slowly(", "broken(", "metric("].iter().any(|call| self.text.contains(call))
    }
}

pub fn braces(statements: &[String]) -> String {
    let lines: String = statements.iter().flat_map(|it| it.lines()).map(|line| format!("    {line}\n")).collect();
    format!("{{\n{lines}}}")
}

impl Generator {
    pub fn chance(&mut self, probability: f64) -> bool {
        self.rng.f64() < probability
    }

    pub fn pick<T: Clone>(&mut self, options: &[T]) -> T {
        options[self.rng.usize(..options.len())].clone()
    }

    pub fn fresh(&mut self, stem: &str) -> String {
        self.names += 1;
        format!("{stem}{}", self.names)
    }

    pub fn parameter(&mut self, ty: &str, name: &str) -> String {
        self.parameters.insert(name.to_owned(), ty.to_owned());
        name.to_owned()
    }

    pub fn local(&mut self, ty: &str, stem: &str, start: &str) -> String {
        let name = self.fresh(stem);
        self.locals.push((ty.to_owned(), name.clone(), start.to_owned()));
        name
    }

    /// A variable that the loop will change: the caller's, or the method's own.
    pub fn output(&mut self, ty: &str, stem: &str, start: &str) -> String {
        let name = if self.chance(0.5) {
            let name = self.fresh(stem);
            self.parameter(ty, &name)
        } else {
            self.local(ty, stem, start)
        };
        self.give_back(&name);
        name
    }

    pub fn give_back(&mut self, name: &str) {
        self.returned.push(name.to_owned());
    }

    /// Often one that the loop changes elsewhere too.
    pub fn container(&mut self, ty: &str, stem: &str, start: &str) -> String {
        let locals = self.locals.iter().map(|(ty, name, _)| (name, ty));
        let mut earlier = self.parameters.iter().chain(locals).filter(|(name, it)| *it == ty && name.starts_with(stem));
        match earlier.next().map(|(name, _)| name.clone()) {
            Some(name) if self.chance(0.5) => name,
            _ => self.output(ty, stem, start),
        }
    }

    /// A place of this type that can be assigned.
    pub fn scalar(&mut self, ty: Ty) -> String {
        let earlier: Vec<String> = self.scalars.iter().filter(|it| it.0 == ty).map(|it| it.1.clone()).collect();
        if !earlier.is_empty() && self.chance(0.2) {
            return self.pick(&earlier);
        }
        let name = match (ty, self.rng.usize(if self.in_lambda { 0..3 } else { 0..14 })) {
            (Ty::Int, 0) => "tally".to_owned(),
            (Ty::Long, 0) => "mass".to_owned(),
            (Ty::Int, 1) => self.parameter("Cell", "meter") + ".count",
            (Ty::Long, 1) => self.parameter("Cell", "meter") + ".total",
            (Ty::Bool, 1) => self.parameter("Cell", "meter") + ".marked",
            (_, 0..3) => {
                let name = self.fresh("slot");
                self.parameter(&format!("{}[]", ty.name()), &name) + "[0]"
            }
            (Ty::Int, 3) => self.output("Integer", "boxed", "0"),
            _ => {
                let start = self.constant(ty);
                self.output(ty.name(), "acc", &start)
            }
        };
        self.scalars.push((ty, name.clone()));
        name
    }
}
