//! Problems in a few words: `(Cond (Lt s x) x s)`, over variables declared as `int s, Long t`.

use crate::ir::{Constant, JavaType, Kind, Op, OperationId, Prim, Problem, Site, Term, Type, Variable};
use crate::search::algebra::is_comparison;

/// Sites are separated by `|`. Each is `TERMINALS: UPDATE...`, then any of `given TERM` and `fails TERM`. Flags
/// follow the state, after `;`. A terminal named `FIXED` is the same for every element.
pub fn problem(state: &str, sites: &str) -> Problem {
    let (state, flags) = state.split_once(';').unwrap_or((state, ""));
    let state = variables(state);
    Problem {
        sites: sites.split('|').map(|text| site(&state, text)).collect(),
        state,
        keyed: flags.contains("map") || flags.contains("array"),
        ordered_keys: flags.contains("map"),
        may_regroup: flags.contains("regroup"),
    }
}

fn variables(text: &str) -> Vec<Variable> {
    let declared = text.split(',').filter_map(|declaration| declaration.trim().split_once(' '));
    declared.map(|(ty, name)| Variable { name: name.to_owned(), ty: type_named(ty) }).collect()
}

fn type_named(name: &str) -> Type {
    match (Prim::ALL.into_iter().find(|prim| prim.keyword() == name), name) {
        (Some(prim), _) => Type::Prim(prim),
        (_, "text") => Type::Text,
        (_, "list") => Type::Seq(Box::new(type_named("Object"))),
        (_, "BigDecimal") => Type::Ref(JavaType::class("java.math.BigDecimal", vec![])),
        _ => Type::Ref(JavaType::class(&format!("java.lang.{name}"), vec![])),
    }
}

fn site(state: &[Variable], text: &str) -> Site {
    let (terminals, text) = text.split_once(':').unwrap();
    let terminals = variables(terminals);
    let spaced = text.replace('(', " ( ").replace(')', " ) ");
    let mut reader = Reader { words: spaced.split_whitespace().rev().collect(), state, terminals: &terminals };
    let update = state.iter().map(|_| reader.term()).collect();
    let (mut given, mut fails) = (Term::bool(true), Term::bool(false));
    while let Some(word) = reader.words.pop() {
        *if word == "given" { &mut given } else { &mut fails } = reader.term();
    }
    let fixed = (0..terminals.len()).filter(|index| terminals[*index].name == "FIXED").collect();
    Site { terminals, fixed, given, update, fails }
}

struct Reader<'a> {
    words: Vec<&'a str>,
    state: &'a [Variable],
    terminals: &'a [Variable],
}

impl Reader<'_> {
    fn term(&mut self) -> Term {
        let word = self.words.pop().unwrap();
        if word != "(" {
            return self.atom(word);
        }
        let (head, mut args) = (self.words.pop().unwrap(), vec![]);
        while self.words.pop_if(|word| *word == ")").is_none() {
            args.push(self.term());
        }
        let last = args.last().unwrap();
        let (op, ty) = match (head, last.ty()) {
            ("null?", _) => return last.is_null(),
            ("some?", _) => return last.is_null().negated(),
            ("f", _) => (Op::Apply(OperationId(0)), Type::INT),
            ("score", _) => (Op::Apply(OperationId(1)), Type::Prim(Prim::Double)),
            ("Box", Type::Prim(prim)) => (Op::Box, Type::Ref(JavaType::Prim(*prim).boxed())),
            ("Unbox", Type::Ref(java)) => (Op::Unbox, Type::Prim(java.unboxed().unwrap())),
            ("Text", _) => (Op::Text, Type::Text),
            ("String", _) => (Op::String, type_named("String")),
            ("Cond", ty) => (Op::Cond, ty.clone()),
            _ => match serde_json::from_value(head.into()) {
                Ok(op) => (op, if is_comparison(op) { Type::BOOL } else { args[0].ty().clone() }),
                Err(_) => (Op::Cast, type_named(head)),
            },
        };
        Term::op(op, args, ty)
    }

    fn atom(&self, word: &str) -> Term {
        let leaf = |among: &[Variable], kind: fn(usize) -> Kind| {
            among.iter().position(|it| it.name == word).map(|index| Term::new(kind(index), among[index].ty.clone()))
        };
        let double = |value: f64| Term::new(Kind::Const(Constant::Float(value.to_bits())), Type::Prim(Prim::Double));
        (leaf(self.state, Kind::State).or_else(|| leaf(self.terminals, Kind::Terminal)))
            .or_else(|| word.parse().ok().map(Term::bool))
            .or_else(|| word.parse().ok().map(|value| Term::int(value, Prim::Int)))
            .or_else(|| word.strip_suffix('L')?.parse().ok().map(|value| Term::int(value, Prim::Long)))
            .or_else(|| word.parse().ok().map(double))
            .unwrap_or_else(|| Term::text(word.trim_matches('"').encode_utf16().collect()))
    }
}
