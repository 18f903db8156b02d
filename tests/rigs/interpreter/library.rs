//! The operators and the JDK's methods, on the heap's values.

use indexmap::{IndexMap, IndexSet};

use super::heap::{Heap, Object, boxed, int, number, string, truth, unboxed};
use super::{Interpreted, NULL_POINTER, Trouble, World, unsupported};
use crate::ir::{Environment, Kind, Op, Prim, Term, Type, Value, operate};

/// An environment without variables, for operators whose operands are values already.
struct Closed;

impl Environment for Closed {
    type Error = Trouble;

    fn lookup(&mut self, term: &Term, _: &[Value]) -> Interpreted<Value> {
        unsupported(term)
    }

    fn opaque(&mut self, op: Op, args: &[Value], _: &Term) -> Interpreted<Value> {
        opaque(op, args)
    }
}

/// The operators that `eval` leaves to its environment, but for `Apply`.
pub fn opaque(op: Op, args: &[Value]) -> Interpreted<Value> {
    match (op, args) {
        (Op::Known, _) => Ok(Value::Bool(true)),
        (Op::Text, [Value::Boxed(_, inner)]) => opaque(op, std::slice::from_ref(inner)),
        // Rust and Java print short decimals alike.
        (Op::Text, [value]) => match value.as_float().map(|it| format!("{it:?}")) {
            Some(text) if text.len() < 7 && !text.contains(['e', 'i']) && !text.contains(".000") => {
                Ok(Value::text(&text))
            }
            _ => unsupported("the text of this value"),
        },
        _ => unsupported(format!("{op:?}")),
    }
}

fn typed(op: Op, args: &[Value], from: Prim, to: Type) -> Interpreted<Value> {
    operate(op, args, &Term::op(op, vec![Term::new(Kind::Null, Type::Prim(from))], to), &mut Closed)
}

pub fn cast(value: &Value, to: Prim) -> Interpreted<Value> {
    let (from, value) = unboxed(value)?;
    Ok(boxed(to, typed(Op::Cast, &[value], from, Type::Prim(to))?))
}

/// Applies an operator with Java's promotions and exceptions.
pub fn arithmetic(op: Op, args: &[Value]) -> Interpreted<Value> {
    let prims = args.iter().map(|arg| Ok(unboxed(arg)?.0)).collect::<Interpreted<Vec<_>>>()?;
    let shifts = matches!(op, Op::Shl | Op::Shr | Op::Ushr);
    let widest = if shifts { prims[0] } else { prims.iter().copied().fold(prims[0], Prim::max) };
    let prim = if widest == Prim::Boolean { widest } else { widest.max(Prim::Int) };
    let args = args.iter().map(|arg| Ok(unboxed(&cast(arg, prim)?)?.1)).collect::<Interpreted<Vec<_>>>()?;
    if matches!(op, Op::Div | Op::Rem) && args[1] == Value::Int(0) {
        return Err(Trouble::Thrown("ArithmeticException"));
    }
    let result = if matches!(op, Op::Eq | Op::Lt | Op::Le | Op::Before) { Prim::Boolean } else { prim };
    Ok(boxed(result, typed(op, &args, prim, Type::Prim(result))?))
}

/// `String.valueOf`.
pub fn text(value: &Value) -> Interpreted<Vec<u16>> {
    match typed(Op::Text, std::slice::from_ref(value), Prim::Int, Type::Text)? {
        Value::Text(units) => Ok(units.to_vec()),
        other => unsupported(format!("{other:?} as text")),
    }
}

pub fn before(args: &[Value]) -> Interpreted<Value> {
    Ok(truth(typed(Op::Before, args, Prim::Int, Type::BOOL)?.is_true()))
}

/// Objects are compared by identity here, which would be wrong for a record or a list.
pub fn key(value: &Value) -> Interpreted<&Value> {
    if matches!(value, Value::Object(_)) { unsupported("an object's equals") } else { Ok(value) }
}

pub fn constant(name: &str) -> Option<Value> {
    let value = match name {
        "Integer.MAX_VALUE" => int(i32::MAX.into()),
        "Integer.MIN_VALUE" => int(i32::MIN.into()),
        "Long.MAX_VALUE" => boxed(Prim::Long, Value::Int(i64::MAX)),
        "Long.MIN_VALUE" => boxed(Prim::Long, Value::Int(i64::MIN)),
        _ => return None,
    };
    Some(value)
}

/// A `HashMap` keeps its order here too, which is one of those that Java allows.
pub fn create(world: &mut World, class: &str, args: &[Value]) -> Interpreted<Value> {
    let class = class.rsplit('.').next().unwrap_or(class);
    Ok(world.heap.allocate(match (class, args, world.classes.get(class).cloned()) {
        (_, _, Some(mut fields)) => {
            fields.values_mut().zip(args).for_each(|(field, arg)| field.clone_from(arg));
            Object::Fields(fields)
        }
        ("ArrayList", [], _) => Object::List(vec![]),
        ("LinkedHashSet", [], _) => Object::Set(IndexSet::new()),
        ("LinkedHashMap" | "HashMap", [], _) => Object::Map(IndexMap::new()),
        ("StringBuilder", [], _) => Object::Builder(vec![]),
        _ => return unsupported(format!("new {class}")),
    }))
}

/// The creations that the notation has to quote: `new C<T>()` and `new int[n]`.
pub fn create_quoted(world: &mut World, code: &str, args: &[Value]) -> Interpreted<Value> {
    match (code.trim_start_matches('(').strip_prefix("new ").and_then(|rest| rest.split_once(['<', '['])), args) {
        (Some((class, rest)), []) if rest.ends_with(">()") => create(world, class, args),
        (Some(("int", rest)), _) => {
            let length = match (rest.trim_end_matches([']', ')']), args) {
                ("#0", [length]) => number(length)?.try_into().ok(),
                (digits, _) => digits.parse().ok(),
            };
            length.map_or_else(
                || unsupported(code),
                |length| Ok(world.heap.allocate(Object::Array(vec![int(0); length]))),
            )
        }
        _ => unsupported(code),
    }
}

pub fn call_static(class: &str, name: &str, args: &[Value]) -> Interpreted<Value> {
    let overflow = Trouble::Thrown("ArithmeticException");
    let class = class.rsplit('.').next().unwrap_or(class);
    match (class, name, args) {
        ("Math" | "Integer" | "Long" | "Double", "max", _) => arithmetic(Op::Max, args),
        ("Math" | "Integer" | "Long" | "Double", "min", _) => arithmetic(Op::Min, args),
        ("Integer" | "Long" | "Double", "sum", _) => arithmetic(Op::Add, args),
        ("Math", "abs", _) => arithmetic(Op::Abs, args),
        ("Math", "floorMod", [a, b]) => {
            let (prim, rest) = unboxed(&arithmetic(Op::Rem, args)?)?;
            let rest = rest.as_int().unwrap_or_default();
            let wraps = rest != 0 && (number(a)? < 0) != (number(b)? < 0);
            Ok(boxed(prim, Value::Int(if wraps { rest + number(b)? } else { rest })))
        }
        ("Math", "addExact", [a, b]) => {
            let (sum, exact) = (arithmetic(Op::Add, args)?, number(a)?.checked_add(number(b)?));
            if exact == Some(number(&sum)?) { Ok(sum) } else { Err(overflow) }
        }
        ("Math", "sqrt", [a]) => {
            let value = unboxed(&cast(a, Prim::Double)?)?.1.as_float().unwrap_or(f64::NAN);
            Ok(boxed(Prim::Double, Value::float(value.sqrt())))
        }
        ("Integer", "bitCount", [a]) => Ok(int((number(a)? as i32).count_ones().into())),
        ("Integer", "parseInt", [Value::Null]) => Err(Trouble::Thrown("NumberFormatException")),
        ("Integer", "parseInt", [Value::String(units)]) => {
            let parsed = String::from_utf16_lossy(units).parse::<i32>();
            parsed.map(|value| int(value.into())).map_err(|_| Trouble::Thrown("NumberFormatException"))
        }
        ("String", "valueOf", [value]) => Ok(Value::String(text(value)?.into())),
        ("Objects", "equals", [a, b]) => Ok(truth(key(a)? == b)),
        _ => unsupported(format!("{class}.{name}")),
    }
}

pub fn call(heap: &mut Heap, receiver: &Value, name: &str, args: &[Value]) -> Interpreted<Value> {
    let pair = |(key, value): (&Value, &Value)| {
        Object::Fields(IndexMap::from([("getKey".to_owned(), key.clone()), ("getValue".to_owned(), value.clone())]))
    };
    match (receiver, name, args) {
        (Value::Null, ..) => return Err(NULL_POINTER),
        (_, "equals", [other]) => return Ok(truth(key(receiver)? == other)),
        (Value::String(units), ..) => return string_method(heap, units, name, args),
        _ => {}
    }
    let object = match (heap.get(receiver)?, name, args) {
        (Object::List(_), "get", [index]) => return heap.element(receiver, index).cloned(),
        (Object::List(items), "size", []) => return Ok(int(items.len() as i64)),
        (Object::Set(items), "size", []) => return Ok(int(items.len() as i64)),
        (Object::Map(entries), "size", []) => return Ok(int(entries.len() as i64)),
        (Object::List(items), "contains", [item]) => return Ok(truth(items.contains(key(item)?))),
        (Object::Set(items), "contains", [item]) => return Ok(truth(items.contains(key(item)?))),
        (Object::Map(entries), "containsKey", [at]) => return Ok(truth(entries.contains_key(key(at)?))),
        (Object::Map(entries), "get", [at]) => return Ok(entries.get(key(at)?).cloned().unwrap_or(Value::Null)),
        (Object::Map(entries), "getOrDefault", [at, or]) => return Ok(entries.get(key(at)?).unwrap_or(or).clone()),
        // A record's accessor, or an entry's.
        (Object::Fields(fields), _, []) if fields.contains_key(name) => return Ok(fields[name].clone()),
        // An iterator that has not moved yet can stand for its list.
        (Object::List(items), "iterator", []) => Object::List(items.clone()),
        (Object::Map(entries), "keySet", []) => Object::List(entries.keys().cloned().collect()),
        (Object::Map(entries), "values", []) => Object::List(entries.values().cloned().collect()),
        (Object::Map(entries), "entrySet", []) => {
            let pairs: Vec<Object> = entries.iter().map(pair).collect();
            Object::List(pairs.into_iter().map(|pair| heap.allocate(pair)).collect())
        }
        _ => return unsupported(format!("the method {name}")),
    };
    Ok(heap.allocate(object))
}

fn string_method(heap: &mut Heap, units: &[u16], name: &str, args: &[Value]) -> Interpreted<Value> {
    let outside = Trouble::Thrown("StringIndexOutOfBoundsException");
    let position = |index| Ok::<_, Trouble>(usize::try_from(number(index)?).unwrap_or(usize::MAX));
    let ascii = || String::from_utf16(units).ok().filter(|text| text.is_ascii()).map_or_else(|| unsupported(name), Ok);
    Ok(match (name, args) {
        ("length", []) => int(units.len() as i64),
        ("isEmpty", []) => truth(units.is_empty()),
        ("hashCode", []) => int(units.iter().fold(0i32, |h, c| h.wrapping_mul(31).wrapping_add((*c).into())).into()),
        ("charAt", [at]) => boxed(Prim::Char, Value::Int((*units.get(position(at)?).ok_or(outside)?).into())),
        ("substring", [from]) => Value::String(units.get(position(from)?..).ok_or(outside)?.into()),
        ("startsWith" | "compareTo", [Value::Null]) => return Err(NULL_POINTER),
        ("startsWith", [Value::String(prefix)]) => truth(units.starts_with(prefix)),
        ("compareTo", [Value::String(other)]) => {
            let first = units.iter().zip(other.iter()).find(|(a, b)| a != b);
            int(first.map_or(units.len() as i64 - other.len() as i64, |(a, b)| i64::from(*a) - i64::from(*b)))
        }
        ("trim", []) => string(ascii()?.trim_matches(|c| c <= ' ')),
        ("toLowerCase", []) => string(&ascii()?.to_lowercase()),
        ("split", [Value::String(by)]) if **by == [u16::from(b' ')] || **by == [u16::from(b',')] => {
            let mut parts: Vec<&[u16]> = units.split(|unit| *unit == by[0]).collect();
            while !units.is_empty() && parts.pop_if(|last| last.is_empty()).is_some() {}
            heap.allocate(Object::Array(parts.into_iter().map(|part| Value::String(part.into())).collect()))
        }
        _ => return unsupported(format!("String.{name}")),
    })
}

/// Whether `catch (class e)` takes the exception.
pub fn catches(class: &str, thrown: &str) -> bool {
    let class = class.rsplit('.').next().unwrap_or(class);
    thrown.ends_with(class)
        || ["RuntimeException", "Throwable"].contains(&class)
        || (class, thrown) == ("IllegalArgumentException", "NumberFormatException")
}
