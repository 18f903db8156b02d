//! Reads the notation back.

use std::str::FromStr;

use pest::Parser;
use pest::error::{Error, ErrorVariant};
use pest::iterators::{Pair, Pairs};

use super::syntax::{Action, Binary, Catch, Formula, Function, Literal, Summary, Unary};
use crate::ir::Prim;

/// How deep brackets may nest.
pub const MAX_BRACKETS: usize = 48;
/// How many operators may stand above one operand.
pub const MAX_DEPTH: usize = 500;

#[derive(pest_derive::Parser)]
#[grammar = "../grammar/ir.pest"]
struct Grammar;

#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct ParseError(Box<Error<Rule>>);

type Parsed<T> = Result<T, ParseError>;

impl FromStr for Summary {
    type Err = ParseError;

    fn from_str(text: &str) -> Parsed<Summary> {
        let definitions = parse(Rule::summary, text)?.filter(|pair| pair.as_rule() == Rule::definition).map(|pair| {
            let mut parts = pair.into_inner();
            Ok((expr(next(&mut parts), 0)?, expr(next(&mut parts), 0)?))
        });
        Ok(Summary { definitions: definitions.collect::<Parsed<_>>()? })
    }
}

impl FromStr for Formula {
    type Err = ParseError;

    fn from_str(text: &str) -> Parsed<Formula> {
        expr(next(&mut parse(Rule::lone_expr, text)?), 0)
    }
}

fn parse(rule: Rule, text: &str) -> Parsed<Pairs<'_, Rule>> {
    if let Some(span) = too_deep(text).and_then(|at| pest::Span::new(text, at, at + 1)) {
        return Err(error(span, format!("brackets nest more than {MAX_BRACKETS} deep")));
    }
    Ok(next(&mut Grammar::parse(rule, text).map_err(|error| ParseError(Box::new(error)))?).into_inner())
}

/// The offset of the first bracket past the limit.
fn too_deep(text: &str) -> Option<usize> {
    let (mut depth, mut quote) = (0usize, None);
    let mut bytes = text.bytes().enumerate();
    while let Some((at, byte)) = bytes.next() {
        match (quote, byte) {
            (Some(_), b'\\') => drop(bytes.next()),
            (Some(mark), _) => quote = (mark != byte).then_some(mark),
            (None, b'"' | b'\'' | b'`') => quote = Some(byte),
            (None, b'(' | b'[' | b'{') if depth == MAX_BRACKETS => return Some(at),
            (None, b'(' | b'[' | b'{') => depth += 1,
            (None, b')' | b']' | b'}') => depth = depth.saturating_sub(1),
            (None, _) => {}
        }
    }
    None
}

fn error(span: pest::Span<'_>, message: String) -> ParseError {
    ParseError(Box::new(Error::new_from_span(ErrorVariant::CustomError { message }, span)))
}

fn next<'a>(pairs: &mut impl Iterator<Item = Pair<'a, Rule>>) -> Pair<'a, Rule> {
    pairs.next().expect("the grammar requires this part")
}

fn exprs(pair: Pair<'_, Rule>, depth: usize) -> Parsed<Vec<Formula>> {
    pair.into_inner().map(|part| expr(part, depth + 1)).collect()
}

/// Builds the formula for `pair`. `depth` is an upper bound on the number of operators above it.
fn expr(pair: Pair<'_, Rule>, depth: usize) -> Parsed<Formula> {
    let (rule, span, text) = (pair.as_rule(), pair.as_span(), pair.as_str());
    let mut parts = pair.clone().into_inner();
    let depth = depth + if matches!(rule, Rule::expr | Rule::binary) { parts.len() / 2 } else { 0 };
    let depth = depth + if rule == Rule::operand { parts.len() - 1 } else { 0 };
    if depth > MAX_DEPTH {
        return Err(error(span, format!("operators nest more than {MAX_DEPTH} deep")));
    }
    Ok(match rule {
        Rule::expr => conditional(parts, depth)?,
        Rule::binary => climb(&mut parts, 0, depth)?,
        Rule::operand => operand(parts, depth)?,
        Rule::name | Rule::hole => Formula::name(text),
        Rule::group | Rule::patterns => Formula::tuple(exprs(pair, depth)?),
        Rule::lambda => Formula::lambda(expr(next(&mut parts), depth)?, actions(next(&mut parts), depth + 1)?),
        Rule::call | Rule::create | Rule::quoted => {
            let head = next(&mut parts).as_str();
            let function = match rule {
                Rule::call => Function::Named(head.to_owned()),
                Rule::create => Function::New(head.to_owned()),
                _ => Function::Quoted(String::from_utf16_lossy(&unquote(head))),
            };
            Formula::Apply(function, exprs(next(&mut parts), depth)?)
        }
        _ => Formula::Literal(literal(rule, text).ok_or_else(|| error(span, format!("{text} is out of range")))?),
    })
}

fn conditional(parts: Pairs<'_, Rule>, depth: usize) -> Parsed<Formula> {
    let mut parts = parts.rev();
    let mut result = expr(next(&mut parts), depth)?;
    while let Some(then) = parts.next() {
        result = Formula::cond(expr(next(&mut parts), depth)?, expr(then, depth)?, result);
    }
    Ok(result)
}

/// Parses binary operators by precedence climbing. It takes only those that bind more tightly than `above`.
fn climb(parts: &mut Pairs<'_, Rule>, above: u8, depth: usize) -> Parsed<Formula> {
    let mut left = expr(next(parts), depth)?;
    let tighter = |pair: Pair<'_, Rule>| Binary::TABLE.into_iter().find(|row| row.1 == pair.as_str() && row.2 > above);
    while let Some((op, _, precedence)) = parts.peek().and_then(tighter) {
        parts.next();
        left = Formula::binary(op, left, climb(parts, precedence, depth)?);
    }
    Ok(left)
}

fn operand(mut parts: Pairs<'_, Rule>, depth: usize) -> Parsed<Formula> {
    let mut prefixes = vec![];
    let mut result = loop {
        let part = next(&mut parts);
        prefixes.push(match (part.as_rule(), part.as_str()) {
            (Rule::prefix, "!") => Unary::Not,
            (Rule::prefix, "~") => Unary::BitNot,
            (Rule::prefix, _) => Unary::Neg,
            (Rule::cast, _) => {
                let keyword = part.into_inner().as_str();
                Unary::Cast(Prim::ALL.into_iter().find(|prim| prim.keyword() == keyword).expect("a primitive type"))
            }
            _ => break expr(part, depth)?,
        });
    };
    for suffix in parts {
        let rule = suffix.as_rule();
        let mut inner = suffix.into_inner();
        let first = next(&mut inner);
        result = match (rule, inner.next()) {
            (Rule::index, _) => Formula::index(result, expr(first, depth)?),
            (_, None) => Formula::Field(Box::new(result), first.as_str().to_owned()),
            (_, Some(args)) => Formula::Apply(
                Function::Method(first.as_str().to_owned()),
                std::iter::once(result).chain(exprs(args, depth)?).collect(),
            ),
        };
    }
    Ok(prefixes.into_iter().rev().fold(result, |operand, op| Formula::Unary(op, Box::new(operand))))
}

fn actions(pair: Pair<'_, Rule>, depth: usize) -> Parsed<Vec<Action>> {
    match pair.as_rule() {
        Rule::body => actions(next(&mut pair.into_inner()), depth),
        Rule::block => pair.into_inner().map(|part| action(part, depth + 1)).collect(),
        _ => Ok(vec![action(pair, depth + 1)?]),
    }
}

fn action(pair: Pair<'_, Rule>, depth: usize) -> Parsed<Action> {
    let rule = pair.as_rule();
    let mut parts = pair.into_inner();
    Ok(match rule {
        Rule::leave => Action::Break,
        Rule::stop => Action::Stop,
        Rule::branch => Action::If(
            expr(next(&mut parts), depth)?,
            actions(next(&mut parts), depth)?,
            parts.next().map_or(Ok(vec![]), |part| actions(part, depth))?,
        ),
        Rule::each => Action::For(
            expr(next(&mut parts), depth)?,
            expr(next(&mut parts), depth)?,
            actions(next(&mut parts), depth)?,
        ),
        Rule::attempt => Action::Try(
            actions(next(&mut parts), depth)?,
            parts.map(|handler| catch(handler, depth)).collect::<Parsed<_>>()?,
        ),
        _ => match (expr(next(&mut parts), depth)?, parts.next()) {
            (target, Some(value)) => Action::Assign(target, expr(value, depth)?),
            (value, None) => Action::Eval(value),
        },
    })
}

fn catch(handler: Pair<'_, Rule>, depth: usize) -> Parsed<Catch> {
    let mut parts = handler.into_inner().rev();
    let body = actions(next(&mut parts), depth)?;
    let name = next(&mut parts).as_str().to_owned();
    Ok(Catch { classes: parts.rev().map(|class| class.as_str().to_owned()).collect(), name, body })
}

fn literal(rule: Rule, text: &str) -> Option<Literal> {
    Some(match rule {
        Rule::constant => text.parse().map_or(Literal::Null, Literal::Bool),
        Rule::string => Literal::Str(unquote(text)),
        Rule::character => Literal::Char(<[u16; 1]>::try_from(unquote(text)).ok()?[0]),
        Rule::special => {
            let (class, name) = text.split_once('.')?;
            let value = match name {
                "NaN" => f64::NAN,
                "POSITIVE_INFINITY" => f64::INFINITY,
                _ => f64::NEG_INFINITY,
            };
            if class == "Float" { Literal::Float((value as f32).to_bits()) } else { Literal::Double(value.to_bits()) }
        }
        _ => match (text.strip_suffix('L'), text.strip_suffix('f')) {
            (Some(digits), _) => Literal::Long(digits.parse().ok()?),
            (_, Some(digits)) => Literal::Float(digits.parse::<f32>().ok()?.to_bits()),
            _ if text.contains(['.', 'e']) => Literal::Double(text.parse::<f64>().ok()?.to_bits()),
            _ => Literal::Int(text.parse().ok()?),
        },
    })
}

fn unquote(text: &str) -> Vec<u16> {
    let mut units = vec![];
    let mut chars = text[1..text.len() - 1].chars();
    while let Some(c) = chars.next() {
        match (c == '\\').then(|| chars.next()).flatten() {
            Some('u') => units.extend(u16::from_str_radix(&chars.by_ref().take(4).collect::<String>(), 16)),
            Some('n') => units.push(b'\n'.into()),
            Some('r') => units.push(b'\r'.into()),
            Some('t') => units.push(b'\t'.into()),
            escaped => units.extend_from_slice(escaped.unwrap_or(c).encode_utf16(&mut [0; 2])),
        }
    }
    units
}
