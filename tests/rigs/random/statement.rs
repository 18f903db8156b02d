//! Random statements: control flow, and the ways in which loops change things.

use super::expression::Ty;
use super::method::{Generator, braces};

impl Generator {
    /// `count` of the statements change something. Jumps and temporaries are not counted.
    pub fn statements(&mut self, count: usize, depth: usize) -> Vec<String> {
        let (outer, mut statements) = (self.leaves.len(), vec![]);
        for _ in 0..count {
            if self.chance(0.15) {
                statements.push(self.temporary());
            }
            if self.chance(0.12) {
                statements.push(self.jump());
            }
            statements.push(self.statement(depth));
        }
        if self.chance(0.04) {
            statements.push(self.jump());
        }
        self.leaves.truncate(outer);
        statements
    }

    fn block(&mut self, depth: usize) -> String {
        let count = self.pick(&[1, 1, 1, 2]);
        braces(&self.statements(count, depth))
    }

    fn temporary(&mut self) -> String {
        let (ty, name) = (if self.chance(0.15) { Ty::Str } else { self.numeric() }, self.fresh("t"));
        let mut text = format!("{} {name} = {};", ty.name(), self.expression(ty, 1));
        match self.rng.usize(..5) {
            0 => text += &format!("\nif ({}) {name} = {};", self.condition(), self.value(ty)),
            1 => {
                let y = self.fresh("y");
                let source = if self.leaves.iter().any(|it| it.1 == "grid[i].length") {
                    "grid[i]".to_owned()
                } else {
                    self.parameter("int[]", "others")
                };
                text += &format!("\nfor (int {y} : {source}) {name} += {y};");
            }
            _ => {}
        }
        self.leaves.extend([(ty, name.clone()), (ty, name)]);
        text
    }

    fn jump(&mut self) -> String {
        let jump = match self.rng.usize(..12) {
            0 => "throw new IllegalStateException(\"at \" + limit);".to_owned(),
            _ if self.in_lambda => "return;".to_owned(),
            1 | 2 => format!("return {};", self.value(Ty::Int)),
            3..6 if self.loops > 1 => {
                self.labelled = true;
                "break outer;".to_owned()
            }
            6 | 7 if self.loops > 1 && self.index.as_deref().is_none_or(|index| index == "i") => {
                self.labelled = true;
                "continue outer;".to_owned()
            }
            6.. if self.may_continue => "continue;".to_owned(),
            _ => "break;".to_owned(),
        };
        format!("if ({}) {jump}", self.condition())
    }

    fn statement(&mut self, depth: usize) -> String {
        let has_row = self.loops == 1 && self.leaves.iter().any(|it| it.1 == "grid[i].length");
        match (depth.checked_sub(1), self.rng.usize(..40)) {
            (Some(_), 0..25) if has_row => self.inner_loop(),
            (Some(depth), 0..7) => format!("if ({}) {}", self.condition(), self.block(depth)),
            (Some(depth), 7..9) => {
                format!("if ({}) {} else {}", self.condition(), self.block(depth), self.block(depth))
            }
            (Some(_), 9..12) if self.loops == 1 && !self.is_costly => self.inner_loop(),
            (Some(_), 12) => {
                let (selector, a, b, c) = (self.value(Ty::Int), self.update(), self.update(), self.update());
                let end = self.pick(&["", "\nbreak;"]);
                let cases =
                    [format!("case 0:\n{a}{end}"), format!("case 1:\ncase 3:\n{b}\nbreak;"), format!("default:\n{c}")];
                format!("switch ({selector} % 4) {}", braces(&cases))
            }
            (Some(_), 13) => {
                let (name, risky) = (self.fresh("t"), self.risky());
                let before = self.chance(0.3).then(|| self.update());
                self.leaves.push((Ty::Int, name.clone()));
                let body =
                    before.into_iter().chain([format!("int {name} = {risky};"), self.update()]).collect::<Vec<_>>();
                self.leaves.pop();
                let class = self.pick(&[
                    "RuntimeException",
                    "ArithmeticException | NumberFormatException",
                    "IndexOutOfBoundsException",
                ]);
                format!("try {} catch ({class} {}) {}", braces(&body), self.fresh("e"), braces(&[self.update()]))
            }
            _ => self.update(),
        }
    }

    fn risky(&mut self) -> String {
        match self.rng.usize(..3) {
            0 => format!("12 / {}", self.value(Ty::Int)),
            1 => format!("Integer.parseInt({})", self.value(Ty::Str)),
            _ => format!("{}[{}]", self.parameter("int[]", "table"), self.value(Ty::Int)),
        }
    }

    fn update(&mut self) -> String {
        if self.is_costly && self.chance(0.8) {
            return braces(&[self.costly()]);
        }
        if self.chance(self.awkwardness) {
            return braces(&[self.awkward()]);
        }
        match self.rng.usize(..20) {
            0..4 if self.cell.is_some() || self.index.is_some() => self.in_place_perhaps_repeated(),
            0..11 => self.accumulate(),
            11..14 => self.collect(),
            14..18 => self.group(),
            18 => self.histogram(),
            _ => self.several(),
        }
    }

    fn accumulate(&mut self) -> String {
        let ty = if self.chance(0.15) { self.pick(&[Ty::Bool, Ty::Bool, Ty::Str]) } else { self.numeric() };
        let value = self.value(ty);
        let to = self.scalar(ty);
        let is_narrow = matches!(ty, Ty::Byte | Ty::Short | Ty::Char);
        match (ty, self.rng.usize(..24)) {
            (_, 0 | 1) => format!("{to} = {value};"),
            (Ty::Bool, 2..7) => format!("{to} = {to} {} {value};", self.pick(&["&&", "||", "!="])),
            (Ty::Bool, 7..14) => format!("if ({value}) {to} = {};", self.pick(&["true", "false", &format!("!{to}")])),
            (Ty::Bool, _) => format!("{to} {}= {value};", self.pick(&["&", "|", "^"])),
            (Ty::Str, 2..7) => format!("if ({to} == null || {value}.compareTo({to}) > 0) {to} = {value};"),
            (Ty::Str, 7..10) => format!("{to} = {value} + {to};"),
            (Ty::Str, _) => format!("{to} += {value};"),
            (_, 2..5) => format!("if ({value} {} {to}) {to} = {value};", self.pick(&["<", ">", ">=", "<="])),
            (_, 5 | 6) => format!("{to}{};", self.pick(&["++", "++", "--"])),
            (_, 7..10) if !is_narrow => format!("{to} = Math.{}({to}, {value});", self.pick(&["min", "max"])),
            (_, 10) if !is_narrow => format!("{to} = {value} {} {to};", self.pick(&["+", "+", "-"])),
            (Ty::Int | Ty::Long, 11) => format!("{to} = {to} * 31 + {value};"),
            (Ty::Int | Ty::Long, 12) => format!("if ({to} == 0) {to} = {value};"),
            (Ty::Int | Ty::Long, 13) => format!("{to} = {} ? {to} + 1 : {};", self.condition(), self.pick(&["0", &to])),
            (_, 14 | 15) if !ty.is_floating() => format!("{to} {}= {value};", self.pick(&["^", "|", "&", "*"])),
            (_, 16) if !to.starts_with("boxed") => {
                let other = self.numeric();
                format!("{to} += {};", self.value(other))
            }
            _ => format!("{to} {}= {value};", self.pick(&["+", "+", "+", "-"])),
        }
    }

    /// Outputs that depend on each other.
    fn several(&mut self) -> String {
        let (value, other) = (self.value(Ty::Int), self.value(Ty::Int));
        let (a, b) = (self.scalar(Ty::Int), self.scalar(Ty::Int));
        match self.rng.usize(..7) {
            0..2 => format!("if ({value} {} {a}) {{ {a} = {value}; {b} = {other}; }}", self.pick(&[">", "<=", "<"])),
            2 => format!("{a} += {value};\n{b} = Math.max({b}, {a});"),
            3 => format!("{a} += {value};\n{}.add({a});", self.container("List<Integer>", "list", "new ArrayList<>()")),
            4 => format!("if ({value} < {a}) {b}++;\n{a} = {value};"),
            5 => format!("note({value});"),
            _ => format!("{}.add({value});", self.parameter("Cell", "meter")),
        }
    }

    fn collect(&mut self) -> String {
        let ty = self.pick(&[Ty::Int, Ty::Int, Ty::Str, Ty::Long]);
        let value = self.value(ty);
        let set = |generator: &mut Generator| {
            generator.container(&format!("Set<{}>", ty.boxed()), "set", "new LinkedHashSet<>()")
        };
        match (self.cell.clone(), self.rng.usize(..12)) {
            (Some(cell), 0..4) => format!("{}.add({cell});", self.container("List<Cell>", "list", "new ArrayList<>()")),
            (_, 0..5) => format!(
                "{}.add({value});",
                self.container(&format!("List<{}>", ty.boxed()), "list", "new ArrayList<>()")
            ),
            (_, 5..7) => format!("{}.add({value});", set(self)),
            (_, 7) => format!("if ({}.add({value})) {}++;", set(self), self.scalar(Ty::Int)),
            (_, 8) => {
                let list = self.container("List<Pair>", "list", "new ArrayList<>()");
                format!("{list}.add(new Pair({}, {}));", self.value(Ty::Int), self.value(Ty::Str))
            }
            _ => {
                let builder = self.container("StringBuilder", "text", "new StringBuilder()");
                format!("{builder}.append({value}){};", self.pick(&["", ".append(',')"]))
            }
        }
    }

    fn group(&mut self) -> String {
        let (key_type, key) = match self.rng.usize(..12) {
            0 => ("Size", format!("({} ? Size.LARGE : Size.SMALL)", self.condition())),
            1 => ("Pair", format!("new Pair({} % 2, \"a\")", self.value(Ty::Int))),
            2..7 => ("String", self.value(Ty::Str)),
            _ => ("Integer", self.value(Ty::Int)),
        };
        let (value, idiom) = (self.value(Ty::Int), self.rng.usize(..18));
        let values = ["List<Integer>", "List<Integer>", "Cell", "Set<Integer>", "int[]", "Double", "BigDecimal"]
            .get(idiom)
            .unwrap_or(&"Integer");
        let class = self.pick(&["LinkedHashMap", "LinkedHashMap", "LinkedHashMap", "HashMap"]);
        let map = self.container(&format!("Map<{key_type}, {values}>"), "map", &format!("new {class}<>()"));
        let (k, v) = (self.fresh("k"), self.fresh("v"));
        match idiom {
            0 => format!("{map}.computeIfAbsent({key}, {k} -> new ArrayList<>()).add({value});"),
            1 => format!(
                "List<Integer> {v} = {map}.get({key});\nif ({v} == null) {{ {v} = new ArrayList<>(); {map}.put({key}, {v}); }}\n{v}.add({value});"
            ),
            2 => format!("{map}.computeIfAbsent({key}, {k} -> new Cell()).add({value});"),
            3 => format!("{map}.computeIfAbsent({key}, {k} -> new LinkedHashSet<>()).add({value});"),
            4 => format!("{map}.computeIfAbsent({key}, {k} -> new int[2])[{value} & 1]++;"),
            5 => format!("{map}.merge({key}, {}, Double::sum);", self.value(Ty::Double)),
            6 => format!("{map}.merge({key}, BigDecimal.valueOf({value}, 1), BigDecimal::add);"),
            7 | 8 => {
                format!("{map}.merge({key}, {value}, {});", self.pick(&["Integer::sum", "Math::max", "Integer::min"]))
            }
            9 => format!(
                "{map}.merge({key}, {value}, ({k}, {v}) -> {});",
                self.pick(&[format!("{k} ^ {v}"), k.clone(), format!("{k} - {v}")])
            ),
            10 | 11 => format!("{map}.put({key}, {map}.getOrDefault({key}, {}) + {value});", self.pick(&[0, 0, 5])),
            12 => format!(
                "if ({map}.containsKey({key})) {map}.put({key}, {map}.get({key}) + {value}); else {map}.put({key}, 1);"
            ),
            13 => format!("{map}.put({key}, {value});"),
            14 => format!("{map}.putIfAbsent({key}, {value});"),
            15 => format!("{map}.compute({key}, ({k}, {v}) -> {v} == null ? 1 : {v} + 2);"),
            16 => format!("{map}.computeIfPresent({key}, ({k}, {v}) -> {v} + 1);"),
            _ => {
                format!("Integer {v} = {map}.get({key});\nif ({v} == null || {value} > {v}) {map}.put({key}, {value});")
            }
        }
    }

    fn histogram(&mut self) -> String {
        let (value, amount) = (self.value(Ty::Int), self.value(Ty::Int));
        let bins = self.container("int[]", "bins", "new int[4]");
        let at = self.pick(&[format!("{value} & 3"), format!("Math.floorMod({value}, 3)"), value]);
        match self.rng.usize(..5) {
            0 => format!("{bins}[{at}] = {amount};"),
            1 => format!("{bins}[{at}] = Math.max({bins}[{at}], {amount});"),
            2 => format!("{bins}[{at}] += {amount};"),
            _ => format!("{bins}[{at}]++;"),
        }
    }

    /// An inner loop around the update is what the optimiser hoists.
    fn in_place_perhaps_repeated(&mut self) -> String {
        let update = self.in_place();
        if !self.chance(0.5) {
            return update;
        }
        let (turn, turns) = (self.fresh("turn"), self.parameter("int", "turns"));
        format!("for (int {turn} = 0; {turn} < {turns} % 4; {turn}++) {{ {update} }}")
    }

    fn in_place(&mut self) -> String {
        let (value, operator) = (self.value(Ty::Int), self.pick(&["=", "=", "+=", "*="]));
        let (Some(index), None) = (self.index.clone(), &self.cell) else {
            return self.pick(&[
                format!("cell.count {operator} {value};"),
                format!("cell.total {operator} {value};"),
                format!("cell.marked = {value} > 1;"),
                format!("cell.add({value});"),
            ]);
        };
        let own = self.leaves.iter().rfind(|it| it.1.ends_with(']') && it.0 != Ty::Str).map(|it| it.1.clone());
        match (own, self.rng.usize(..10)) {
            (Some(element), 0..3) => format!("{element} += {value};"),
            (_, 3) => format!("{}.set({index}, {value});", self.parameter("List<Integer>", "slots")),
            (_, 4) => format!("{0}[{index} + 1] = {0}[{index}] + {value};", self.parameter("int[]", "out")),
            (_, 5) => format!("{}[{index} / 2] {operator} {value};", self.parameter("int[]", "out")),
            (_, 6) => format!("{}[{}++] = {value};", self.parameter("int[]", "out"), self.scalar(Ty::Int)),
            _ => format!("{}[{index}] {operator} {value};", self.parameter("int[]", "out")),
        }
    }
}
