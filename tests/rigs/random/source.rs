//! Random loop heads.

use super::expression::Ty;
use super::method::{Generator, braces};

impl Generator {
    pub fn outer_loop(&mut self) -> String {
        let ty = self.pick(&[Ty::Int, Ty::Int, Ty::Int, Ty::Int, Ty::Long, Ty::Double, Ty::Byte, Ty::Char, Ty::Str]);
        let array = |generator: &mut Generator| generator.parameter(&format!("{}[]", ty.name()), "xs");
        let list = |generator: &mut Generator| generator.parameter(&format!("List<{}>", ty.boxed()), "xs");
        match self.rng.usize(..30) {
            // A costly loop gets no grid, since each row would make many calls for one element.
            27.. if self.is_costly => {
                self.parameter("int[]", "xs");
                self.with("for (int x : loaded(xs))", &[(Ty::Int, "x")])
            }
            0..4 => {
                array(self);
                self.with(&format!("for ({} x : xs)", ty.name()), &[(ty, "x")])
            }
            4..8 => {
                list(self);
                let declared = self.pick(&[ty.name(), ty.boxed(), "var"]);
                self.with(&format!("for ({declared} x : xs)"), &[(ty, "x")])
            }
            8..14 => {
                let (element, size) = if self.chance(0.7) {
                    (array(self) + "[i]", "xs.length")
                } else {
                    (list(self) + ".get(i)", "xs.size()")
                };
                let head = self.counter("i", size);
                self.index = Some("i".to_owned());
                self.with(&head, &[(ty, &element), (ty, &element), (Ty::Int, "i")])
            }
            14 | 15 => {
                let index = self.local("int", "at", "0");
                self.give_back(&index);
                (self.index, self.may_continue) = (Some(index.clone()), false);
                let element = format!("{}[{index}]", array(self));
                let body = self.body(&[(ty, &element), (Ty::Int, &index)]);
                let body = braces(&[body, vec![format!("{index}++;")]].concat());
                match self.chance(0.7) {
                    true => format!("while ({index} < xs.length) {body}"),
                    false => format!("do {body} while ({index} < xs.length);"),
                }
            }
            16 => {
                let collection = list(self) + ".iterator()";
                let iterator = self.local(&format!("Iterator<{}>", ty.boxed()), "it", &collection);
                let body = [vec![format!("{} x = {iterator}.next();", ty.boxed())], self.body(&[(ty, "x")])].concat();
                format!("while ({iterator}.hasNext()) {}", braces(&body))
            }
            17 => {
                self.in_lambda = true;
                format!("{}.forEach(x -> {});", list(self), braces(&self.body(&[(ty, "x")])))
            }
            18..22 => {
                self.parameter("List<Item>", "items");
                let fields = [
                    (Ty::Int, "item.id()"),
                    (Ty::Long, "item.size()"),
                    (Ty::Double, "item.weight()"),
                    (Ty::Str, "item.name()"),
                ];
                self.with("for (Item item : items)", &fields)
            }
            22..24 => {
                let cells = self.pick(&["Cell[]", "List<Cell>"]);
                self.parameter(cells, "cells");
                self.cell = Some("cell".to_owned());
                let fields = [
                    (Ty::Int, "cell.count"),
                    (Ty::Int, "cell.doubled()"),
                    (Ty::Long, "cell.total"),
                    (Ty::Bool, "cell.marked"),
                ];
                self.with("for (Cell cell : cells)", &fields)
            }
            24 => {
                self.parameter("Map<String, Integer>", "stock");
                let parts = [(Ty::Str, "entry.getKey()"), (Ty::Int, "entry.getValue()")];
                self.with("for (Map.Entry<String, Integer> entry : stock.entrySet())", &parts)
            }
            25 => {
                let collection = self.pick(&["Set<Integer>", "Collection<Integer>", "Iterable<Integer>"]);
                self.parameter(collection, "xs");
                self.with("for (int x : xs)", &[(Ty::Int, "x")])
            }
            26 => {
                self.parameter("Path", "file");
                let reader = self.local("BufferedReader", "reader", "Files.newBufferedReader(file)");
                self.give_back(&reader);
                let head = format!("for (String line = {reader}.readLine(); line != null; line = {reader}.readLine())");
                self.with(&head, &[(Ty::Str, "line")])
            }
            _ => {
                self.parameter("int[][]", "grid");
                self.index = Some("i".to_owned());
                self.with("for (int i = 0; i < grid.length; i++)", &[(Ty::Int, "i"), (Ty::Int, "grid[i].length")])
            }
        }
    }

    fn counter(&mut self, i: &str, size: &str) -> String {
        match self.rng.usize(..12) {
            0 | 1 => format!("for (int {i} = {size} - 1; {i} >= 0; {i}--)"),
            2 => format!("for (int {i} = 1; {i} < {size}; {i} += 2)"),
            3 => format!("for (int {i} = 0; {i} <= {size} - 2; ++{i})"),
            4 => format!("for (int {i} = 0; {i} != {size}; {i} += 1)"),
            5 => format!(
                "for (int {i} = {}; {i} < {}; {i}++)",
                self.parameter("int", "from"),
                self.parameter("int", "to")
            ),
            6 => format!("for (int {i} = {size} - 1; {i} > 0; {i} -= 3)"),
            _ => format!("for (int {i} = 0; {i} < {size}; {i}++)"),
        }
    }

    pub fn inner_loop(&mut self) -> String {
        let (index, cell, may_continue, in_lambda) =
            (self.index.clone(), self.cell.clone(), self.may_continue, self.in_lambda);
        self.may_continue = true;
        let (y, has_row) = (self.fresh("y"), self.leaves.iter().any(|it| it.1 == "grid[i].length"));
        let text = match self.rng.usize(..5) {
            0..2 if has_row => self.with(&format!("for (int {y} : grid[i])"), &[(Ty::Int, &y), (Ty::Int, &y)]),
            _ if has_row => {
                let (head, element) = (self.counter(&y, "grid[i].length"), format!("grid[i][{y}]"));
                self.with(&head, &[(Ty::Int, &element), (Ty::Int, &element), (Ty::Int, &y)])
            }
            0..3 if self.leaves.iter().any(|it| it.0 == Ty::Str) => {
                let head = format!("for (String {y} : {}.split(\" \"))", self.expression(Ty::Str, 0));
                self.with(&head, &[(Ty::Str, &y)])
            }
            0 => self.with(&format!("for (int {y} = 0; {y} < 3; {y}++)"), &[(Ty::Int, &y)]),
            1 => {
                self.parameter("int[]", "others");
                self.with(&format!("for (int {y} : others)"), &[(Ty::Int, &y)])
            }
            _ => {
                self.parameter("List<Pair>", "pairs");
                let (left, right) = (format!("{y}.left()"), format!("{y}.right()"));
                let joins = match self.chance(0.6) {
                    true => format!("{left} == {}", self.expression(Ty::Int, 0)),
                    false => format!("{right}.equals({})", self.expression(Ty::Str, 0)),
                };
                let body = braces(&self.body(&[(Ty::Int, &left), (Ty::Str, &right)]));
                format!("for (Pair {y} : pairs) {}", braces(&[format!("if ({joins}) {body}")]))
            }
        };
        (self.index, self.cell, self.may_continue, self.in_lambda) = (index, cell, may_continue, in_lambda);
        text
    }

    fn with(&mut self, head: &str, leaves: &[(Ty, &str)]) -> String {
        format!("{head} {}", braces(&self.body(leaves)))
    }

    fn body(&mut self, leaves: &[(Ty, &str)]) -> Vec<String> {
        let outer = self.leaves.len();
        self.leaves.extend(leaves.iter().map(|(ty, leaf)| (*ty, (*leaf).to_owned())));
        self.loops += 1;
        let count = if self.loops == 1 {
            self.pick(if self.awkwardness > 0.0 || self.is_costly { &[1, 1, 1, 1, 2] } else { &[1, 1, 2, 2, 3] })
        } else {
            1
        };
        let body = self.statements(count, 2 / self.loops);
        self.loops -= 1;
        self.leaves.truncate(outer);
        body
    }
}
