//! Loops over the lines of a file that the method has just opened.

use super::header::{Element, Header, Next, Parts};
use super::provenance::Value;
use super::{Lowered, Lowering};
use crate::analysis::interlude::Interlude;
use crate::analysis::liveness::is_live_after;
use crate::analysis::origin::{Definition, defined_by, definition};
use crate::analysis::syntax::{Node, always_evaluates, as_local, receiver_of, statements, unparenthesised};
use crate::ir::{Constant, JavaType, Reader, Source, Type};
use crate::java::ast::{BinaryOp, Expr, ExprKind, LocalId, Stmt, StmtKind, Variable};

/// How the loop gets each line.
struct Reading<'p> {
    reader: &'p Expr,
    /// The variable that gets the line; `None` for a `Scanner`.
    line: Option<(LocalId, Option<&'p Variable>)>,
    /// The first line is read before the loop, and each next one at the end of the body.
    ahead: bool,
    /// How often the loop names the reader.
    uses: usize,
    body: &'p [Stmt],
    update: &'p [Expr],
    conds: Vec<&'p Expr>,
}

struct Opened<'p> {
    path: &'p Expr,
    charset: Option<&'p Expr>,
    kind: Reader,
    /// A buffer may be larger than the default, and so decode further ahead of the loop than a plan checks.
    has_large_buffer: bool,
}

/// The size of the buffer that a `BufferedReader` or a `BufferedInputStream` has unless it is given one.
const DEFAULT_BUFFER: i64 = 8192;

/// `x` of `x != null` or `x == null`.
pub fn null_tested(cond: &Expr, by: BinaryOp) -> Option<&Expr> {
    let ExprKind::Binary { op, left, right } = &unparenthesised(cond).kind else { return None };
    let other = |null: &Expr, other| (matches!(null.kind, ExprKind::Null) && *op == by).then(|| unparenthesised(other));
    other(right, left).or_else(|| other(left, right))
}

/// `line` and `reader` of `line = reader.readLine()`.
fn read_into(expr: &Expr) -> Option<(LocalId, &Expr)> {
    let ExprKind::Assign { target, op: None, value } = &expr.kind else { return None };
    as_local(target).zip(receiver_of(value, "readLine"))
}

fn reading<'p>(parts: &Parts<'p>) -> Option<Reading<'p>> {
    let conds = parts.conds.get(1..).unwrap_or_default().to_vec();
    let plain =
        |reader, line| Reading { reader, line, ahead: false, uses: 1, body: parts.body, update: parts.update, conds };
    let first = parts.conds.first().filter(|cond| cond.constant.is_none());
    let Some(first) = first else {
        // `while (true) { line = reader.readLine(); if (line == null) break; .. }`
        let [read, Stmt { kind: StmtKind::If { cond, then, otherwise: None }, .. }, body @ ..] = parts.body else {
            return None;
        };
        let line = as_local(null_tested(cond, BinaryOp::Eq)?)?;
        let reader = receiver_of(defined_by(read, line)?, "readLine")?;
        let declared = Node::Stmt(read).declared();
        let ends = matches!(statements(then), [Stmt { kind: StmtKind::Break(None), .. }]) && declared.len() < 2;
        let is_endless = parts.conds.iter().all(|cond| cond.constant == Some(Constant::Bool(true)));
        return (ends && is_endless)
            .then(|| Reading { body, ..plain(reader, Some((line, declared.first().copied()))) });
    };
    if let Some(scanner) = receiver_of(first, "hasNextLine") {
        return Some(Reading { uses: 2, ..plain(scanner, None) });
    }
    let tested = null_tested(first, BinaryOp::Ne)?;
    if let Some((line, reader)) = read_into(tested) {
        return Some(plain(reader, Some((line, None))));
    }
    let line = as_local(tested)?;
    match (parts.update, parts.body) {
        ([update], _) => {
            let (_, reader) = read_into(update).filter(|(into, _)| *into == line)?;
            let ahead = !parts.init.iter().any(|stmt| defined_by(stmt, line).is_some());
            Some(Reading { ahead, update: &[], ..plain(reader, Some((line, None))) })
        }
        ([], [body @ .., Stmt { kind: StmtKind::Expr(last), .. }]) if parts.always_reaches(last.span, false) => {
            let (_, reader) = read_into(last).filter(|(into, _)| *into == line)?;
            Some(Reading { ahead: true, body, ..plain(reader, Some((line, None))) })
        }
        _ => None,
    }
}

impl<'p> Lowering<'_, 'p> {
    pub(super) fn lines(&mut self, parts: &Parts<'p>) -> Lowered<Option<Header<'p>>> {
        let Some(reading) = reading(parts).filter(|_| !parts.tests_last) else { return Ok(None) };
        let (scope, at) = (self.frame().scope, parts.stmt.span);
        let stranger = || {
            self.no_source("its reader is not one that this method has just opened on a file")
                .help("open the file in the loop's method, with `Files.newBufferedReader`, `FileReader` or `Scanner`")
        };
        let local = as_local(reading.reader).filter(|_| self.is_outermost(parts.stmt)).ok_or_else(stranger)?;
        let found = definition(scope, at, local).ok_or_else(stranger)?;
        let opened = self.opened(found.value, &found).ok_or_else(stranger)?;
        let method = if reading.line.is_some() { "readLine" } else { "nextLine" };
        let is_read =
            |value: Option<&Expr>| value.and_then(|value| receiver_of(value, method)).and_then(as_local) == Some(local);
        let mut skip = self.lines_read(&found, local, method).ok_or_else(stranger)?;
        let mut init: Vec<&Stmt> = parts.init.iter().collect();
        let is_fit = match reading.line {
            _ if parts.uses(local) != reading.uses => false,
            Some((line, _)) if is_live_after(scope, at, line) && !at.range().contains(&(line.0 as usize)) => false,
            Some((line, _)) if reading.ahead => {
                skip = skip.wrapping_sub(1);
                let is_last = |first: &Definition| first.between.iter().all(|node| node.uses(local) == 0);
                definition(scope, at, line).is_some_and(|first| {
                    is_read(Some(first.value)) && is_last(&first) && first.stmt.span.start > found.stmt.span.start
                })
            }
            Some((line, _)) if !parts.update.is_empty() && reading.update.is_empty() => {
                skip = skip.wrapping_sub(1);
                matches!(init.pop(), Some(first) if is_read(defined_by(first, line)) && Node::Stmt(first).declared().len() < 2)
            }
            _ => true,
        };
        if !is_fit || init.iter().any(|stmt| Node::Stmt(stmt).uses(local) > 0) {
            return Err(self.no_source("it uses its reader, or its last line, for more than one line in each round"));
        }
        if opened.has_large_buffer
            && opened.kind == Reader::Strict
            && !(reading.conds.is_empty() && self.goes_on(reading.body))
        {
            let why = "it may stop early, and its reader's buffer may fail on malformed bytes far beyond that line";
            return Err(self.no_source(why).help("leave the buffer at its default size"));
        }
        if opened.kind == Reader::Scanner && self.is_read_later(local) {
            return Err(self.no_source("its `Scanner` is used afterwards, and remembers how far it has looked ahead"));
        }
        let path = self.expr(opened.path)?.term;
        let charset = opened.charset.map(|charset| self.expr(charset)).transpose()?.map(|charset| charset.term);
        init.into_iter().try_for_each(|stmt| self.stmt(stmt))?;
        let line = self.declare_element("line", Type::Ref(JavaType::string()));
        let advance = self.is_read_later(local).then(|| format!("{}.{method}();", self.text(reading.reader.span)));
        let next = Next { value: Value::plain(self.term(line), JavaType::string()), advance };
        let element = match reading.line {
            Some((local, declared)) => Element::Line { local, declared, next, ahead: reading.ahead },
            None => {
                let span = parts.sole_call(local, method);
                Element::Taken(span.ok_or_else(|| self.no_source("each round must start with one `nextLine()`"))?, next)
            }
        };
        let source = Source::Lines { line, path, charset, reader: opened.kind, skip };
        let header = Header::new(source, format!("lines({})", self.brief(opened.path.span)), element, reading.body);
        Ok(Some(Header { conds: reading.conds, update: reading.update, ..header }))
    }

    /// `for (String line : Files.readAllLines(path))`. That fails on malformed bytes anywhere in the file, so the loop
    /// must not end early.
    pub(super) fn all_lines(
        &mut self,
        stmt: &'p Stmt,
        variables: &'p [Variable],
        source: &'p Expr,
        body: &'p [Stmt],
    ) -> Lowered<Option<Header<'p>>> {
        let (Some((name, [path, charset @ ..])), [variable]) = (self.made_by(source), variables) else {
            return Ok(None);
        };
        if name != "java.nio.file.Files.readAllLines" || !self.is_outermost(stmt) || !self.goes_on(body) {
            return Ok(None);
        }
        let (name, path) = (format!("lines({})", self.brief(path.span)), self.expr(self.file_named(path))?.term);
        let charset = charset.first().map(|charset| self.expr(charset)).transpose()?.map(|charset| charset.term);
        charset.iter().for_each(|charset| self.require_present(charset));
        let line = self.declare_element("", Type::Ref(JavaType::string()));
        let element = Element::Declared(variable, Value::plain(self.term(line), JavaType::string()));
        let source = Source::Lines { line, path, charset, reader: Reader::Strict, skip: 0 };
        Ok(Some(Header::new(source, name, element, body)))
    }

    /// Whether only an exception can end the loop before its last line.
    fn goes_on(&self, body: &[Stmt]) -> bool {
        let is_own_round = |jump: &&Stmt| match &jump.kind {
            StmtKind::Continue(label) => label.as_deref().is_none_or(|label| self.context.labels().contains(&label)),
            _ => false,
        };
        body.iter().all(|part| Node::Stmt(part).jumps_out().iter().all(is_own_round))
    }

    /// `new C(args)` or `C.method(args)`, as the name `C` or `C.method`.
    fn made_by(&self, expr: &'p Expr) -> Option<(String, &'p [Expr])> {
        let name = |id, with_method: bool| {
            let method = self.program.method(id);
            let owner = &self.program.class(method.owner).name;
            if with_method { format!("{owner}.{}", method.name) } else { owner.clone() }
        };
        match &unparenthesised(expr).kind {
            ExprKind::New { constructor: Some(id), args, body: None, .. } => Some((name(*id, false), args)),
            ExprKind::Call { method: Some(id), args, .. } => Some((name(*id, true), args)),
            _ => None,
        }
    }

    fn opened(&self, expr: &'p Expr, found: &Definition<'p>) -> Option<Opened<'p>> {
        let (scope, at) = (self.frame().scope, self.context.stmt.span);
        if let Some(local) = as_local(expr) {
            let inner = definition(scope, at, local).filter(|inner| inner.stmt.span.start < found.stmt.span.start)?;
            let earlier = inner.between.iter().copied().filter(|node| node.span().start < found.stmt.span.start);
            let beside = Node::Stmt(found.stmt).children().into_iter().filter(|part| !part.span().contains(expr.span));
            let is_private = self.uses_but_closing(local).len() == 1
                && earlier.chain(beside).all(|node| self.interlude().leaves_files(node, None));
            return self.opened(inner.value, &inner).filter(|_| is_private);
        }
        let (name, args) = self.made_by(expr)?;
        let is_charset = |arg: &&Expr| arg.ty.is_string() || arg.ty.is_class("java.nio.charset.Charset");
        let (first, charset) = (args.first()?, args.get(1).filter(is_charset));
        let is_file = ["java.io.File", "java.nio.file.Path"].iter().any(|class| first.ty.is_class(class));
        let of_file = |kind| Some(Opened { path: self.file_named(first), charset, kind, has_large_buffer: false });
        let opened = match name.as_str() {
            "java.io.BufferedReader" | "java.io.BufferedInputStream" => {
                let (inner, size) = (self.opened(first, found)?, args.get(1));
                let is_large =
                    size.is_some_and(|size| !matches!(size.constant, Some(Constant::Int(..=DEFAULT_BUFFER))));
                let leaves_file = size
                    .map(Node::Expr)
                    .is_none_or(|size| self.interlude().leaves_files(size, None) && !self.interlude().may_write(size));
                return leaves_file.then_some(Opened { has_large_buffer: inner.has_large_buffer || is_large, ..inner });
            }
            _ if charset.is_some_and(|charset| self.interlude().may_write(Node::Expr(charset))) => None,
            _ if args.len() != 1 + charset.iter().len() => None,
            "java.nio.file.Files.newBufferedReader" => of_file(Reader::Strict),
            "java.io.FileReader" | "java.io.FileInputStream" | "java.nio.file.Files.newInputStream"
                if is_file || first.ty.is_string() =>
            {
                of_file(Reader::Lenient)
            }
            "java.util.Scanner" if is_file => of_file(Reader::Scanner),
            "java.io.InputStreamReader" => Some(Opened { charset, ..self.opened(first, found)? }),
            _ => None,
        }?;
        let is_unchanged = |part: &Expr| {
            let is_local =
                Node::Expr(part).expressions().all(|inner| inner.constant.is_some() || as_local(inner).is_some());
            let is_idle = |node: &Node<'p>| !self.interlude().may_write(*node);
            found.keeps_locals_of(part) && (is_local || found.between.iter().all(is_idle))
        };
        [Some(opened.path), opened.charset].into_iter().flatten().all(is_unchanged).then_some(opened)
    }

    /// Without the conversions between the ways to name a file.
    fn file_named(&self, path: &'p Expr) -> &'p Expr {
        const CONVERSIONS: [&str; 3] = ["java.io.File", "java.nio.file.Paths.get", "java.nio.file.Path.of"];
        match self.made_by(path) {
            Some((name, [only])) if CONVERSIONS.contains(&name.as_str()) && only.ty.is_string() => only,
            Some((name, [])) if name == "java.nio.file.Path.toFile" || name == "java.io.File.toPath" => {
                receiver_of(path, name.rsplit('.').next().unwrap_or_default())
                    .map_or(path, |inner| self.file_named(inner))
            }
            _ => path,
        }
    }

    fn interlude(&self) -> Interlude<'_, 'p> {
        Interlude { program: self.program, effects: self.effects, file: self.frame().file }
    }

    /// The lines that are read between the opening and the loop.
    fn lines_read(&self, found: &Definition<'p>, reader: LocalId, method: &str) -> Option<u32> {
        let is_call = |expr: &Expr, name| {
            matches!(expr.kind, ExprKind::Call { .. }) && receiver_of(expr, name).and_then(as_local) == Some(reader)
        };
        let mut count = 0;
        for node in &found.between {
            let (part, tests) = match node {
                Node::Stmt(Stmt { kind: StmtKind::If { cond, then, otherwise: None }, .. })
                    if is_call(cond, "hasNextLine") =>
                {
                    (Node::Stmt(statements(then).first()?), 1)
                }
                _ => (*node, 0),
            };
            let reads =
                part.expressions().filter(|expr| is_call(expr, method) && always_evaluates(part, expr.span)).count();
            if node.uses(reader) != reads + tests || !self.interlude().leaves_files(*node, Some(reader)) {
                return None;
            }
            count += reads as u32;
        }
        Some(count)
    }

    fn uses_but_closing(&self, local: LocalId) -> Vec<&'p Expr> {
        let all = || self.frame().scope.expressions();
        let harmless = |expr: &'p Expr| match &expr.kind {
            ExprKind::Assign { target, op: None, .. } => Some(&**target),
            _ => receiver_of(expr, "close")
                .or_else(|| null_tested(expr, BinaryOp::Ne))
                .or_else(|| null_tested(expr, BinaryOp::Eq)),
        };
        let excused: Vec<_> = all().filter_map(harmless).map(|expr| expr.span).collect();
        all()
            .filter(|expr| {
                matches!(expr.kind, ExprKind::Name { .. })
                    && as_local(expr) == Some(local)
                    && !excused.contains(&expr.span)
            })
            .collect()
    }

    fn is_read_later(&self, reader: LocalId) -> bool {
        let at = self.context.stmt.span;
        let is_repeated = self.context.ancestors.iter().any(|node| node.is_loop() && node.carries(reader));
        self.uses_but_closing(reader)
            .iter()
            .any(|used| used.span.start >= at.end || is_repeated && used.span.end <= at.start)
    }
}
