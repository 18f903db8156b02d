//! Loops: over one slice of the fragment's source, and over the whole of an inner one.

use super::cuts::splits;
use super::inline::inline;
use super::lines::Lines;
use super::rounds::polls;
use super::syntax::{Expr, Precedence};
use super::types::{generic, java_type, jdk, object, support};
use super::writer::Writer;
use crate::ir::{Definitions, JavaType, Kind, Op, Prim, Reader, Source, Stmt, Term, Type, VarId, can_stop};

/// A source whose terms have been evaluated, so that a slice can go to any of its elements.
#[derive(Clone)]
pub enum Opened {
    Range { index: VarId, start: Expr, step: Expr, count: Expr },
    List { element: VarId, list: Expr, item: Type },
    File { line: VarId, file: Expr },
}

impl Opened {
    /// What `Run.rounds` takes.
    pub fn whole(&self) -> String {
        if let Opened::List { list, .. } = self { list.text.clone() } else { self.extent() }
    }

    /// What `Run.over` takes.
    pub fn extent(&self) -> String {
        match self {
            Opened::Range { count, .. } => count.text.clone(),
            Opened::List { list, .. } => format!("{list}.size()"),
            Opened::File { file, .. } => file.text.clone(),
        }
    }
}

/// The type of what iterating a collection gives, where its type argument says so.
fn item_type(collection: &Type) -> Type {
    let class = java_type(collection);
    let is_jdk = class.class_name().is_some_and(|name| name.starts_with("java.util.") || name == "java.lang.Iterable");
    match (class.component(), class.args()) {
        (Some(component), _) => Type::of(component),
        (_, [item]) if is_jdk => Type::Ref(item.upper_bound()),
        _ => object(),
    }
}

/// The `int` that this `long` was widened from.
fn narrow(term: &Term) -> Option<Term> {
    match (term.operands(Op::Cast), term.as_int()) {
        (Some([inner]), _) if *inner.ty() == Type::INT => Some(inner.clone()),
        (_, Some(value)) if i32::try_from(value).is_ok() => Some(Term::int(value, Prim::Int)),
        _ => None,
    }
}

/// The `n` of `for (int i = start; i < n; i++)`.
fn bound(start: &Term, step: &Term, count: &Term) -> Option<Term> {
    match count.operands(Op::Sub) {
        _ if step.as_int() != Some(1) || *start.ty() != Type::INT => None,
        Some([end, from]) if narrow(from).as_ref() == Some(start) => narrow(end),
        _ => narrow(count).filter(|_| start.as_int() == Some(0)),
    }
}

impl Writer<'_> {
    /// About how many elements there are, without opening the source.
    pub fn estimated_size(&self, source: &Source) -> Expr {
        match source {
            Source::Range { count, .. } => self.term(narrow(count).as_ref().unwrap_or(count)),
            Source::Elements { collection, .. } => {
                let method = if self.fragment.refuses_ranges { "sizeUnlessRange" } else { "size" };
                self.types.call(&support("Casper"), method, &[&self.operand(collection)], &Type::LONG)
            }
            Source::Lines { path, charset, reader, .. } => {
                self.text_file(path, charset.as_ref(), *reader).dot("estimatedLines()", &Type::LONG)
            }
            Source::Matches { source, .. } => self.estimated_size(source),
        }
    }

    /// With `may_leave`, a collection is copied only as far as the rounds get.
    pub fn open(&mut self, source: &Source, may_leave: bool, out: &mut Lines) -> Opened {
        match source {
            Source::Range { index, start, step, count } => Opened::Range {
                index: *index,
                start: self.once("start", start, out),
                step: self.once("step", step, out),
                count: self.once("count", &narrow(count).unwrap_or_else(|| count.clone()), out),
            },
            Source::Elements { element, collection } => {
                let item = item_type(collection.ty());
                let upper = Some(java_type(&item)).filter(|item| *item != JavaType::object()).map(Box::new);
                let ty = Type::Ref(generic(jdk("util.List"), JavaType::Wildcard { upper, lower: None }));
                let mut source = self.typed(collection);
                if java_type(&source.ty).args().is_empty() {
                    // A raw argument would make the call unchecked.
                    let any = generic(jdk("lang.Iterable"), JavaType::Wildcard { upper: None, lower: None });
                    source = self.types.exactly(source, &Type::Ref(any));
                }
                if self.fragment.refuses_ranges {
                    out.push(format!("{}.requireNoRange({source});", self.scope.run));
                }
                let method = if may_leave { "firstElements" } else { "elements" };
                let elements = Expr::primary(format!("{}.{method}({source})", self.scope.run), &ty);
                Opened::List { element: *element, list: self.local("elements", &ty, elements, out), item }
            }
            Source::Lines { line, path, charset, reader, skip } => {
                let whole = self.text_file(path, charset.as_ref(), *reader);
                let file = if *skip == 0 { whole } else { whole.dot(format!("skip({skip})"), &whole.ty) };
                Opened::File { line: *line, file: self.local("lines", &file.ty.clone(), file, out) }
            }
            Source::Matches { source, .. } => self.open(source, may_leave, out),
        }
    }

    /// An expression that costs nothing to repeat.
    pub fn once(&mut self, hint: &str, term: &Term, out: &mut Lines) -> Expr {
        let value = self.term(term);
        if term.children().is_empty() { value } else { self.local(hint, term.ty(), value, out) }
    }

    fn text_file(&self, path: &Term, charset: Option<&Term>, reader: Reader) -> Expr {
        let (class, charsets) = (support("TextFile"), jdk("nio.charset.Charset"));
        let charset = match charset.map(|charset| self.typed(charset)) {
            Some(name) if java_type(&name.ty).is_string() => {
                self.types.call(&charsets, "forName", &[&name], &object()).text
            }
            Some(charset) => charset.text,
            None if reader == Reader::Strict => {
                format!("{}.UTF_8", self.types.owner(&jdk("nio.charset.StandardCharsets")))
            }
            None => self.types.call(&charsets, "defaultCharset", &[], &object()).text,
        };
        let style = match reader {
            Reader::Strict => "strict",
            Reader::Lenient => "lenient",
            Reader::Scanner => "scanned",
        };
        self.types.call(&class, style, &[&self.typed(path), &charset], &Type::Ref(class.clone()))
    }

    /// Declares the source's element at `position`, an `int` or a `long`.
    pub fn element_at(&mut self, source: &Opened, position: &Expr, out: &mut Lines) {
        match source {
            Opened::Range { index, start, step, .. } => {
                let ty = &self.variable(*index).ty;
                let mut value = position.cast_to(ty.prim().unwrap_or(Prim::Int));
                if step.text.trim_end_matches('L') != "1" {
                    value = value.binary("*", Precedence::Multiplicative, &self.types.exactly(step.clone(), ty), ty);
                }
                if start.text.trim_end_matches('L') != "0" {
                    value = self.types.exactly(start.clone(), ty).binary("+", Precedence::Additive, &value, ty);
                }
                self.define(*index, value, "index", out);
            }
            Opened::List { element, list, item } => {
                self.define(*element, list.dot(format!("get({position})"), item), "element", out);
            }
            Opened::File { .. } => unreachable!("lines have no positions"),
        }
    }

    /// The loop over the elements of `slice`.
    pub fn over_slice(&mut self, source: &Opened, slice: &str, body: &[Stmt], out: &mut Lines) {
        let mut kept = self.declare_speculation(body, out);
        kept.extend(splits(self.fragment, body).into_keys());
        let body = &inline(self.fragment, self.plan, body, &kept);
        let line = if let Opened::File { line, .. } = source { Some(*line) } else { None };
        let cuts_line = self.declare_substrings(body, line, slice, out);
        let stops = can_stop(body);
        let label = if stops { self.names.fresh("scan") } else { String::new() };
        let prefix = if stops { format!("{label}: ") } else { String::new() };
        let go_on = if polls(self.fragment) { format!(" && !{slice}.cancelled()") } else { String::new() };
        let (mut keyword, mut head) = ("for", String::new());
        let lines = self.nested(|writer, lines| {
            writer.scope.label = label;
            writer.scope.slice = Some(slice.to_owned());
            let bounds =
                [format!("{slice}.from"), format!("{slice}.to")].map(|bound| Expr::primary(bound, &Type::LONG));
            head = match source {
                // A line that is only cut never becomes a string.
                Opened::File { line, .. } if cuts_line => {
                    let text = Expr::primary(format!("{slice}.line()"), &writer.variable(*line).ty);
                    writer.scope.leaves.insert(Kind::Var(*line), text);
                    lines.push(format!("{}.elements++;", writer.scope.part));
                    keyword = "while";
                    format!("{slice}.advance()")
                }
                Opened::File { line, .. } => {
                    let (line, part) = (writer.introduce(*line, "line"), &writer.scope.part);
                    lines.push(format!("{part}.elements++;"));
                    format!("{} {line}; ({line} = {slice}.nextLine()) != null; ", writer.types.declared(&Type::Text))
                }
                Opened::Range { index, start, step, count } if writer.counts(*index, step) => {
                    let at = |bound: &Expr| match (start.text.as_str(), step.text.as_str()) {
                        ("0", "1") if count.ty == Type::INT => bound.cast_to(Prim::Int),
                        _ => writer.index_at(start, step, bound),
                    };
                    let (first, end) = (at(&bounds[0]), at(&bounds[1]));
                    writer.counted(*index, &first, &end, step, &go_on)
                }
                _ => {
                    let prim = if matches!(source, Opened::List { .. }) { Prim::Int } else { Prim::Long };
                    let (at, end) = (writer.names.fresh("at"), writer.names.fresh("end"));
                    writer.element_at(source, &Expr::primary(&at, &Type::Prim(prim)), lines);
                    let [from, to] = bounds.map(|bound| bound.cast_to(prim));
                    format!("{} {at} = {from}, {end} = {to}; {at} < {end}{go_on}; {at}++", prim.keyword())
                }
            };
            writer.block(body, &Default::default(), lines);
        });
        out.braced(format!("{prefix}{keyword} ({head})"), lines);
    }

    /// Whether the index itself can drive the loop, which is the form that the JIT compiles best.
    fn counts(&self, index: VarId, step: &Expr) -> bool {
        self.variable(index).ty == Type::INT && step.text.parse::<i32>().is_ok_and(|step| step != 0)
    }

    fn index_at(&self, start: &Expr, step: &Expr, position: &Expr) -> Expr {
        self.types.call(&support("state.Ranges"), "at", &[start, step, position], &Type::INT)
    }

    fn counted(&mut self, index: VarId, first: &Expr, end: &Expr, step: &Expr, go_on: &str) -> String {
        let (index, limit) = (self.introduce(index, "index"), self.names.fresh("end"));
        let (test, advance) = match step.text.as_str() {
            "1" => ("<", format!("{index}++")),
            "-1" => (">", format!("{index}--")),
            by => (if by.starts_with('-') { ">" } else { "<" }, format!("{index} += {by}")),
        };
        format!("int {index} = {first}, {limit} = {end}; {index} {test} {limit}{go_on}; {advance}")
    }

    /// An inner loop.
    pub fn each(&mut self, source: &Source, out: &mut Lines, body: impl FnOnce(&mut Self, &mut Lines)) {
        let start = match source {
            Source::Range { start, step, count, .. } if bound(start, step, count).is_none() => {
                Some([("start", start), ("step", step)].map(|(hint, term)| self.snapshot(hint, term, out)))
            }
            _ => None,
        };
        let mut head = String::new();
        let lines = self.nested(|writer, lines| {
            head = match (source, start) {
                (Source::Range { index, count, .. }, Some([start, step])) => {
                    writer.stepping(*index, start, step, count, lines)
                }
                (Source::Range { index, start, step, count }, None) => {
                    let end = writer.term(&bound(start, step, count).expect("the range has a bound"));
                    writer.counted(*index, &writer.term(start), &end, &writer.term(step), "")
                }
                (Source::Elements { element, collection }, _) => writer.iterating(*element, collection, lines),
                (Source::Matches { .. }, _) => writer.matching(source, lines),
                (Source::Lines { .. }, _) => unreachable!("only the outermost loop reads lines"),
            };
            body(writer, lines);
        });
        out.braced(format!("for ({head})"), lines);
    }

    /// The term's present value, whatever the loop assigns.
    fn snapshot(&mut self, hint: &str, term: &Term, out: &mut Lines) -> Expr {
        let is_input = term.as_var().is_some_and(|var| Definitions::of(&self.fragment.prologue).sole(var).is_some());
        let value = self.term(term);
        if is_input || term.as_int().is_some() { value } else { self.local(hint, term.ty(), value, out) }
    }

    fn stepping(&mut self, index: VarId, start: Expr, step: Expr, count: &Term, lines: &mut Lines) -> String {
        let count = self.term(count);
        if self.counts(index, &step) {
            return self.counted(index, &start, &self.index_at(&start, &step, &count), &step, "");
        }
        let (at, end) = (self.names.fresh("at"), self.names.fresh("end"));
        let head = format!("long {at} = 0, {end} = {count}; {at} < {end}; {at}++");
        self.element_at(&Opened::Range { index, start, step, count }, &Expr::primary(at, &Type::LONG), lines);
        head
    }

    fn iterating(&mut self, element: VarId, collection: &Term, lines: &mut Lines) -> String {
        let (collection, item) = (self.typed(collection), item_type(collection.ty()));
        let name = if java_type(&item) == java_type(&self.variable(element).ty) {
            self.introduce(element, "element")
        } else {
            let name = self.names.fresh("item");
            self.define(element, Expr::primary(&name, &item), "element", lines);
            name
        };
        format!("{} {name} : {collection}", self.types.declared(&item))
    }
}
