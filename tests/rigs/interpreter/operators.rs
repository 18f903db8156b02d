//! The meaning of `map`, `reduce`, `join`, `scan`, `fold` and `scatter`.

use indexmap::IndexMap;

use super::heap::{int, number};
use super::notation::{AfterAction, Datum, Evaluator, Pair};
use super::{Interpreted, Trouble, library, unsupported};
use crate::ir::{Formula, Function};
use crate::ir::{Op, Value};

const LONGEST_RANGE: i64 = 5000;

fn operator(expr: &Formula) -> (&str, &[Formula]) {
    if let Formula::Apply(Function::Named(name), args) = expr { (name, args) } else { ("", &[]) }
}

fn pair(a: Datum, b: Datum) -> Datum {
    Datum::Tuple(vec![a, b])
}

impl Evaluator<'_> {
    /// The new value of `target`, from its start value.
    pub fn define(&mut self, target: &Formula, value: &Formula) -> Interpreted<Datum> {
        let mut state = self.expr(target)?;
        let (name, args) = operator(value);
        let pairs = match (name, args) {
            ("fold", _) => return self.fold(args),
            ("scatter", [source, step]) => {
                for element in self.sequence(source)? {
                    if self.call(step, element)?.0 == AfterAction::Stop {
                        break;
                    }
                }
                return self.expr(target);
            }
            ("map", _) => self.pairs(value)?,
            ("reduce" | "update" | "collect" | "scatter", [pairs, ..]) => self.pairs(pairs)?,
            _ => return Err(Trouble::Faulty(format!("{value} defines nothing"))),
        };
        for (keys, sent) in pairs {
            let old = if keys.is_empty() { state.clone() } else { Datum::Value(self.read(&state, &keys)?) };
            let is_absent = !keys.is_empty() && old == Datum::Value(Value::Null);
            let new = match (name, args, old) {
                ("reduce", [_, _], _) if is_absent => sent,
                ("reduce", [_, combine, start], _) if is_absent => {
                    let start = self.expr(start)?;
                    self.apply(combine, pair(start, sent))?
                }
                ("reduce" | "update", [_, step, ..], old) => self.apply(step, pair(old, sent))?,
                ("collect", _, Datum::Value(Value::Seq(items))) => {
                    Datum::Value(Value::Seq(items.iter().cloned().chain([sent.value()?]).collect::<Vec<_>>().into()))
                }
                _ => sent,
            };
            match &mut state {
                Datum::Cells(_, written) => drop(written.insert(keys, new.value()?)),
                _ => state = new,
            }
        }
        Ok(state)
    }

    /// Also gives the parameter as the lambda left it.
    fn call(&mut self, lambda: &Formula, argument: Datum) -> Interpreted<(AfterAction, Datum)> {
        let Formula::Lambda(parameter, body) = lambda else { return unsupported(lambda) };
        let outer = std::mem::replace(&mut self.frame, self.scope.len());
        let result = self.bind(parameter, argument).and_then(|()| Ok((self.block(body)?, self.expr(parameter)?)));
        self.scope.truncate(std::mem::replace(&mut self.frame, outer));
        result
    }

    fn apply(&mut self, lambda: &Formula, argument: Datum) -> Interpreted<Datum> {
        match self.call(lambda, argument)?.0 {
            AfterAction::Next(Some(value)) => Ok(value),
            _ => Err(Trouble::Faulty(format!("{lambda} has no value"))),
        }
    }

    /// The last state, and each element with the state before it.
    fn scan(&mut self, args: &[Formula]) -> Interpreted<(Datum, Vec<Datum>)> {
        let [source, start, step] = args else { return unsupported("this fold") };
        let (mut state, mut seen) = (self.expr(start)?, vec![]);
        for element in self.sequence(source)? {
            seen.push(pair(state.clone(), element.clone()));
            let (flow, parameters) = self.call(step, pair(state, element))?;
            state = parameters.components(2)?.swap_remove(0);
            match flow {
                AfterAction::Next(value) => state = value.unwrap_or(state),
                AfterAction::Break | AfterAction::Stop => break,
            }
        }
        Ok((state, seen))
    }

    pub fn fold(&mut self, args: &[Formula]) -> Interpreted<Datum> {
        Ok(self.scan(args)?.0)
    }

    fn pairs(&mut self, expr: &Formula) -> Interpreted<Vec<Pair>> {
        match operator(expr) {
            ("map", [source, transformer]) => {
                let (elements, outer) = (self.sequence(source)?, std::mem::take(&mut self.emitted));
                for element in elements {
                    if self.call(transformer, element)?.0 == AfterAction::Stop {
                        break;
                    }
                }
                Ok(std::mem::replace(&mut self.emitted, outer))
            }
            ("reduce", [pairs, combine, start @ ..]) => {
                let mut reduced: IndexMap<Vec<Value>, Datum> = IndexMap::new();
                if let ([start], ("map", [source, _])) = (start, operator(pairs)) {
                    for row in self.rows(source)? {
                        reduced.insert(vec![row.value()?], self.expr(start)?);
                    }
                }
                for (keys, sent) in self.pairs(pairs)? {
                    let new = match reduced.get(&keys) {
                        Some(old) => self.apply(combine, pair(old.clone(), sent))?,
                        None => sent,
                    };
                    reduced.insert(keys, new);
                }
                Ok(reduced.into_iter().collect())
            }
            _ => Err(Trouble::Faulty(format!("{expr} has no keys"))),
        }
    }

    fn rows(&mut self, source: &Formula) -> Interpreted<Vec<Datum>> {
        match operator(source) {
            ("cells", [_, height, _]) => self.range(std::slice::from_ref(height)),
            ("nest", [rows, _]) => self.sequence(rows),
            _ => unsupported(source),
        }
    }

    fn range(&mut self, args: &[Formula]) -> Interpreted<Vec<Datum>> {
        let (start, count, step) = match self.values(args)?.as_slice() {
            [count] => (int(0), number(count)?, int(1)),
            [start, count] => (start.clone(), number(count)?, int(1)),
            [start, count, step] => (start.clone(), number(count)?, step.clone()),
            _ => return unsupported("this range"),
        };
        if count > LONGEST_RANGE {
            return unsupported("so long a range");
        }
        let at =
            |k| library::arithmetic(Op::Add, &[start.clone(), library::arithmetic(Op::Mul, &[int(k), step.clone()])?]);
        (0..count).map(|k| at(k).map(Datum::Value)).collect()
    }

    pub fn sequence(&mut self, expr: &Formula) -> Interpreted<Vec<Datum>> {
        let mut elements = vec![];
        match operator(expr) {
            ("range", args) => return self.range(args),
            ("scan", args) => return Ok(self.scan(args)?.1),
            ("reduce", _) => {
                for (keys, value) in self.pairs(expr)? {
                    elements.push(Datum::Tuple(keys.into_iter().map(Datum::Value).chain([value]).collect()));
                }
            }
            ("cells", [matrix, _, width]) => {
                let (matrix, columns) = (self.value(matrix)?, self.range(std::slice::from_ref(width))?);
                for row in self.rows(expr)? {
                    for column in &columns {
                        let line = self.world.heap.element(&matrix, &row.clone().value()?)?.clone();
                        let cell = self.world.heap.element(&line, &column.clone().value()?)?.clone();
                        elements.push(Datum::Tuple(vec![row.clone(), column.clone(), Datum::Value(cell)]));
                    }
                }
            }
            ("nest", [_, Formula::Lambda(parameter, body)]) => {
                let Some(columns) = body.first().and_then(|only| only.exprs().pop()) else { return unsupported(expr) };
                for row in self.rows(expr)? {
                    self.scope.push((parameter.to_string(), row.clone()));
                    elements.extend(self.sequence(columns)?.into_iter().map(|column| pair(row.clone(), column)));
                    self.scope.pop();
                }
            }
            ("join", [relation, key, probe]) => {
                let probe = self.expr(probe)?;
                return self.partners(relation, key, &probe);
            }
            ("join", [left, right, left_key, right_key]) => {
                for element in self.sequence(left)? {
                    let probe = self.apply(left_key, element.clone())?;
                    elements.extend(
                        self.partners(right, right_key, &probe)?.into_iter().map(|it| pair(element.clone(), it)),
                    );
                }
            }
            _ => {
                let container = self.value(expr)?;
                elements.extend(self.world.heap.elements(&container)?.into_iter().map(Datum::Value));
            }
        }
        Ok(elements)
    }

    fn partners(&mut self, relation: &Formula, key: &Formula, probe: &Datum) -> Interpreted<Vec<Datum>> {
        let mut found = vec![];
        for element in self.sequence(relation)? {
            if *library::key(&self.apply(key, element.clone())?.value()?)? == probe.clone().value()? {
                found.push(element);
            }
        }
        Ok(found)
    }
}
