//! Fills the holes of the statements in `tests/random/statements.txt`, which explains them, and in `costly.txt`.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use regex::{Captures, Regex};

use super::expression::Ty;
use super::method::{Generator, data};

static AWKWARD: LazyLock<Vec<String>> = LazyLock::new(|| templates("statements.txt"));
static COSTLY: LazyLock<Vec<String>> = LazyLock::new(|| templates("costly.txt"));

fn templates(file: &str) -> Vec<String> {
    data(file).lines().filter(|line| !line.is_empty() && !line.starts_with('#')).map(str::to_owned).collect()
}

static HOLE: LazyLock<Regex> = LazyLock::new(|| {
    Regex::new(r"\$(?:<(?<changed>[^$]+?)>|\((?<given>.+?)\)|\[(?<local>.+?)=(?<start>.+?)\])?(?<name>[A-Za-z]+)")
        .unwrap()
});

impl Generator {
    pub fn awkward(&mut self) -> String {
        self.filled(&AWKWARD)
    }

    pub fn costly(&mut self) -> String {
        self.filled(&COSTLY)
    }

    fn filled(&mut self, templates: &[String]) -> String {
        let (template, mut filled) = (self.pick(templates), BTreeMap::new());
        let fill = |hole: &Captures| filled.entry(hole[0].to_owned()).or_insert_with(|| self.hole(hole)).clone();
        HOLE.replace_all(&template, fill).into_owned()
    }

    fn hole(&mut self, hole: &Captures) -> String {
        let (name, part) = (&hole["name"], |name| hole.name(name).map(|it| it.as_str()));
        if let Some(ty) = part("changed") {
            let class = match ty.split('<').next() {
                Some("List") => "ArrayList<>",
                Some("Set") => "LinkedHashSet<>",
                Some("Map") => "LinkedHashMap<>",
                _ => ty,
            };
            return self.container(ty, name, &format!("new {class}()"));
        }
        match (part("given"), part("local"), name) {
            (Some(ty), ..) => self.parameter(ty, name),
            (_, Some(ty), _) => {
                let local = self.local(ty, name, &hole["start"]);
                if self.chance(0.3) {
                    self.give_back(&local);
                }
                local
            }
            (.., "i" | "j") => format!("(+{})", self.value(Ty::Int)),
            (.., "l") => format!("(+{})", self.value(Ty::Long)),
            (.., "d") => format!("(+{})", self.value(Ty::Double)),
            (.., "s") => self.value(Ty::Str),
            (.., "c" | "e") => self.condition(),
            (.., "A" | "B") => self.primitive(Ty::Int),
            (.., "F") => self.scalar(Ty::Bool),
            (.., "X") if self.in_lambda => "return".to_owned(),
            (.., "X") => self.pick(&["break", "break", "return -1"]).to_owned(),
            (.., "L") => self.scalar(Ty::Long),
            (.., "D") => self.scalar(Ty::Double),
            (.., "S") => self.scalar(Ty::Str),
            _ => self.fresh(name),
        }
    }

    /// A box does not take every compound assignment.
    fn primitive(&mut self, ty: Ty) -> String {
        std::iter::repeat_with(|| self.scalar(ty)).find(|name| !name.starts_with("boxed")).unwrap_or_default()
    }
}
