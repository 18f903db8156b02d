//! Random expressions, each of exactly the type asked for.

use super::method::Generator;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ty {
    Bool,
    Byte,
    Short,
    Char,
    Int,
    Long,
    Float,
    Double,
    Str,
}

impl Ty {
    pub fn name(self) -> &'static str {
        ["boolean", "byte", "short", "char", "int", "long", "float", "double", "String"][self as usize]
    }

    pub fn boxed(self) -> &'static str {
        ["Boolean", "Byte", "Short", "Character", "Integer", "Long", "Float", "Double", "String"][self as usize]
    }

    pub fn is_floating(self) -> bool {
        matches!(self, Ty::Float | Ty::Double)
    }
}

impl Generator {
    pub fn numeric(&mut self) -> Ty {
        use Ty::{Byte, Char, Double, Float, Int, Long, Short};
        self.pick(&[Int, Int, Int, Int, Int, Int, Long, Long, Long, Double, Double, Float, Byte, Short, Char])
    }

    pub fn constant(&mut self, ty: Ty) -> String {
        let options: &[&str] = match ty {
            Ty::Bool => &["false", "true"],
            Ty::Byte => &["(byte) 0", "(byte) 100"],
            Ty::Short => &["(short) 0", "(short) -3"],
            Ty::Char => &["'a'", "'0'"],
            Ty::Int => &["0", "0", "1", "1", "2", "3", "5", "7", "-1", "31", "Integer.MAX_VALUE", "Integer.MIN_VALUE"],
            Ty::Long => &["0L", "0L", "1L", "3L", "-2L", "4294967296L", "Long.MIN_VALUE"],
            Ty::Float => &["0.0f", "1.5f"],
            Ty::Double => &["0.0", "0.0", "1.0", "0.5", "-2.0"],
            Ty::Str => &["\"\"", "\"a\"", "\"fog\"", "\",\""],
        };
        self.pick(options).to_owned()
    }

    /// An expression that depends on the loop's element, if there is one of this type.
    pub fn value(&mut self, ty: Ty) -> String {
        let depth = self.pick(&[0, 0, 1, 1, 2]);
        self.expression(ty, depth)
    }

    fn leaf(&mut self, ty: Ty) -> String {
        let reads_output = self.chance(self.feedback);
        let among = if reads_output { &self.scalars } else { &self.leaves };
        let fitting: Vec<String> = among.iter().filter(|it| it.0 == ty).map(|it| it.1.clone()).collect();
        if !fitting.is_empty() {
            return self.pick(&fitting);
        }
        let (from, leaf) = self.pick(&self.leaves.clone());
        match (from, ty) {
            _ if from == ty => leaf,
            (Ty::Str, Ty::Bool) => format!("{leaf}.isEmpty()"),
            (Ty::Str, _) => cast(ty, Ty::Int, format!("{leaf}.length()")),
            (_, Ty::Str) => format!("(\"k\" + {leaf})"),
            (Ty::Bool, _) => cast(ty, Ty::Int, format!("({leaf} ? 1 : 0)")),
            (_, Ty::Bool) => format!("({leaf} {} {})", self.pick(&[">", "<=", "=="]), self.pick(&[0, 1, 3])),
            // A box can only be cast to a wider type.
            _ => cast(ty, from, format!("(+{leaf})")),
        }
    }

    fn operand(&mut self, ty: Ty, depth: usize) -> String {
        match self.rng.usize(..10) {
            0..3 => self.constant(ty),
            3 if ty == Ty::Int && self.chance(0.3) => "limit".to_owned(),
            3 | 4 => self.parameter(ty.name(), &format!("given{}", ty.boxed())),
            _ => self.expression(ty, depth),
        }
    }

    pub fn expression(&mut self, ty: Ty, depth: usize) -> String {
        let Some(depth) = depth.checked_sub(1) else { return self.leaf(ty) };
        if ty == Ty::Bool {
            return self.test(depth);
        }
        let (a, b) = (self.expression(ty, depth), self.operand(ty, depth));
        match (ty, self.rng.usize(..20)) {
            (_, 0 | 1) => format!("({} ? {a} : {b})", self.test(0)),
            (Ty::Str, 2..7) => format!("({a} + {b})"),
            (Ty::Str, 7..12) => {
                let other = self.pick(&[Ty::Int, Ty::Long, Ty::Char, Ty::Bool]);
                format!("({a} + {})", self.leaf(other))
            }
            (Ty::Str, _) => format!("{a}.{}", self.pick(&["trim()", "toLowerCase()", "toLowerCase()", "substring(1)"])),
            (Ty::Byte | Ty::Short | Ty::Char, _) => {
                format!("(({}) ({a} {} {b}))", ty.name(), self.pick(&["+", "*", "^"]))
            }
            (_, 2..9) => format!("({a} {} {b})", self.pick(&["+", "-", "*"])),
            (_, 9) => format!("({a} {} {b})", self.pick(&["/", "%"])),
            (_, 10) => format!("Math.{}({a}, {b})", self.pick(&["min", "max"])),
            (_, 11) => format!("({}({a}))", self.pick(&["Math.abs", "-"])),
            (_, 12) => {
                let from = self.numeric();
                cast(ty, from, format!("(+{})", self.expression(from, depth)))
            }
            (Ty::Double, 13) => format!("Math.sqrt({a})"),
            (Ty::Float | Ty::Double, _) => format!("({a} * {})", self.leaf(Ty::Int)),
            (_, 13 | 14) => format!("({a} {} {b})", self.pick(&["&", "|", "^"])),
            (_, 15) => format!("({a} {} {})", self.pick(&["<<", ">>", ">>>"]), self.operand(Ty::Int, 0)),
            (_, 16) => format!("({a} {} {})", self.pick(&["/", "%"]), self.pick(&[2, 3, -1])),
            (Ty::Long, _) => format!("({a} * {})", self.leaf(Ty::Int)),
            _ => self.call(&a, &b),
        }
    }

    /// An `int`, from a call or a look-up.
    fn call(&mut self, a: &str, b: &str) -> String {
        match self.rng.usize(..10) {
            0 => format!("clamp({a}, -2, {b})"),
            1 => format!("digits({a})"),
            2 => format!("Integer.bitCount({a})"),
            3 => format!("Math.addExact({a}, {b})"),
            4 => format!("{}[Math.floorMod({a}, 2)]", self.parameter("int[]", "table")),
            5 => format!("{}.getOrDefault({a}, {b})", self.parameter("Map<Integer, Integer>", "rates")),
            6 => format!("{}.{}", self.leaf(Ty::Str), self.pick(&["length()", "hashCode()"])),
            7 if self.leaves.iter().any(|it| it.0 == Ty::Str) => format!("Integer.parseInt({})", self.leaf(Ty::Str)),
            8 => format!("(switch ({a} & 3) {{ case 0 -> {b}; case 1, 2 -> 4; default -> {a}; }})"),
            _ => format!("Math.floorMod({a}, 3)"),
        }
    }

    pub fn condition(&mut self) -> String {
        let depth = self.pick(&[0, 0, 0, 1]);
        self.test(depth)
    }

    fn test(&mut self, depth: usize) -> String {
        let has_text = self.leaves.iter().any(|it| it.0 == Ty::Str);
        match self.rng.usize(..12) {
            0..6 if depth > 0 => {
                let (a, b) = (self.test(depth - 1), self.test(depth - 1));
                format!("({}{a} {} {b})", self.pick(&["", "", "!"]), self.pick(&["&&", "||", "&&", "||", "^", "&"]))
            }
            6..9 if has_text => {
                let (a, b) = (self.leaf(Ty::Str), self.operand(Ty::Str, 0));
                match self.rng.usize(..4) {
                    0 => format!("{a}.startsWith({b})"),
                    1 => format!("({a}.compareTo({b}) < 0)"),
                    2 => format!("({a} != null)"),
                    _ => format!("{a}.equals({b})"),
                }
            }
            9 => format!("({} % 2 == 0)", self.leaf(Ty::Int)),
            10 if self.chance(0.4) => {
                format!("{}.contains({})", self.parameter("Set<Integer>", "wanted"), self.leaf(Ty::Int))
            }
            _ => {
                let ty = self.numeric();
                let (a, b) = (self.expression(ty, depth), self.operand(ty, 0));
                format!("(+{a} {} {b})", self.pick(&["<", "<=", ">", ">=", "==", "!="]))
            }
        }
    }
}

fn cast(to: Ty, from: Ty, operand: String) -> String {
    if to == from && to == Ty::Int { operand } else { format!("(({}) {operand})", to.name()) }
}
