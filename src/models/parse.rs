//! Parses the text of a model file into class models.

use std::sync::Arc;

use pest::Parser;
use pest::iterators::Pair;

use super::ModelError;
use super::rule::{Action, ClassModel, Effect, Flow, Kind, Part, Rule, Selector};
use crate::cost::work::LIBRARY_CALL;

mod grammar {
    #[derive(pest_derive::Parser)]
    #[grammar = "../grammar/models.pest"]
    pub struct Line;
}
use grammar::Rule as Syntax;

/// The parser recurses on parentheses, so this limit keeps a line from overflowing the stack.
const MOST_PARENTHESES: usize = 100;

/// The classes that one `class` line names, and their model.
pub struct Section {
    pub classes: Vec<String>,
    pub model: ClassModel,
}

pub fn parse(file: &str, text: &str, is_users: bool) -> Result<Vec<Section>, ModelError> {
    let mut sections = vec![];
    let text = text.trim_start_matches('\u{feff}').replace("\r\n", "\n");
    let mut lines = text.split(['\n', '\r']).enumerate();
    while let Some((index, line)) = lines.next() {
        let mut line = line.to_owned();
        while line.trim_end().ends_with(',')
            && !line.contains('#')
            && let Some((_, more)) = lines.next()
        {
            line.push_str(more);
        }
        add_line(&mut sections, &line, is_users).map_err(|message| ModelError::Invalid {
            file: file.to_owned(),
            line: index + 1,
            message,
        })?;
    }
    Ok(sections)
}

fn add_line(sections: &mut Vec<Section>, line: &str, is_users: bool) -> Result<(), String> {
    if line.matches('(').count() > MOST_PARENTHESES {
        return Err(format!("a line may have at most {MOST_PARENTHESES} parentheses"));
    }
    for pair in grammar::Line::parse(Syntax::line, line).map_err(|error| syntax_error(&error))? {
        match pair.as_rule() {
            Syntax::header => sections.push(header(pair, is_users)?),
            Syntax::rule => {
                let section = sections.last_mut().ok_or("a rule must follow a line such as `class a.B: immutable`")?;
                add_rule(&mut section.model, pair)?;
            }
            _ => {}
        }
    }
    Ok(())
}

fn syntax_error(error: &pest::error::Error<Syntax>) -> String {
    let (pest::error::LineColLocation::Pos((_, column)) | pest::error::LineColLocation::Span((_, column), _)) =
        error.line_col;
    format!("cannot read this from column {column}: a line is `class NAME: KIND` or `METHODS: CLAUSE; CLAUSE`")
}

fn number(pair: &Pair<Syntax>) -> usize {
    pair.as_str().parse().expect("the grammar admits nine digits at most")
}

fn unquoted(pair: &Pair<Syntax>) -> String {
    pair.as_str().trim_matches('"').to_owned()
}

fn only(pair: Pair<Syntax>) -> Pair<Syntax> {
    pair.into_inner().next().expect("the grammar gives it one part")
}

fn header(pair: Pair<Syntax>, is_users: bool) -> Result<Section, String> {
    let mut classes = vec![];
    let mut model = ClassModel { kind: Kind::Open, family: false, cost: LIBRARY_CALL, is_users, rules: vec![] };
    for part in pair.into_inner() {
        match part.as_rule() {
            Syntax::class_name => classes.push(part.as_str().to_owned()),
            Syntax::kind => model.kind = kind(part)?,
            Syntax::family => model.family = true,
            Syntax::cost => model.cost = number(&only(part)) as u32,
            _ => {}
        }
    }
    Ok(Section { classes, model })
}

fn kind(pair: Pair<Syntax>) -> Result<Kind, String> {
    let whole = pair.as_str().trim();
    let words: Vec<_> = pair.into_inner().map(|word| unquoted(&word)).collect();
    Ok(match (words[0].as_str(), words.get(1).cloned()) {
        ("immutable", None) => Kind::Immutable,
        ("collection", None) => Kind::Collection,
        ("mutable", None) => Kind::Mutable,
        ("open", None) => Kind::Open,
        ("confined", effect) => Kind::Confined(effect),
        ("function", Some(method)) => Kind::Function(method),
        _ => {
            return Err(format!(
                "`{whole}` is no kind of class: use immutable, mutable, collection, confined, open or `function METHOD`"
            ));
        }
    })
}

fn add_rule(model: &mut ClassModel, pair: Pair<Syntax>) -> Result<(), String> {
    let mut selectors = vec![];
    let mut rule = Rule::default();
    for part in pair.into_inner() {
        let text = part.as_str().trim();
        match part.as_rule() {
            Syntax::effect => {
                rule.effect = Some(Effect { acts: text.starts_with("effect"), description: unquoted(&only(part)) })
            }
            Syntax::result if rule.result.is_some() => return Err("a rule has one `return`; join with `|`".into()),
            Syntax::result => rule.result = Some(flow(only(part), false)?),
            Syntax::flow => match text.split(['#', ' ', '\t']).next() {
                Some("pure") => {}
                Some("total") => rule.total = true,
                Some("slight") => rule.slight = true,
                Some("diverges") => rule.diverges = true,
                Some("unknown") => rule.unknown = true,
                _ => rule.steps.push(flow(part, false)?),
            },
            _ => selectors.push((text, selector(part))),
        }
    }
    let rule = Arc::new(rule);
    for (text, selector) in selectors {
        if model.rules.iter().any(|(other, _)| *other == selector) {
            return Err(format!("`{text}` already has a rule in this class"));
        }
        model.rules.push((selector, rule.clone()));
    }
    Ok(())
}

fn selector(pair: Pair<Syntax>) -> Selector {
    let (syntax, text) = (pair.as_rule(), pair.as_str());
    let parts: Vec<_> = pair.into_inner().collect();
    let owned = |part: &Pair<Syntax>| part.as_str().to_owned();
    match syntax {
        Syntax::prefix => Selector::Prefix(text.trim_end_matches('*').to_owned()),
        Syntax::typed => Selector::Typed(owned(&parts[0]), parts[1..].iter().map(owned).collect()),
        Syntax::arity => Selector::Arity(owned(&parts[0]), number(&parts[1])),
        _ => Selector::Name(text.to_owned()),
    }
}

fn flows(pair: Pair<Syntax>, in_function: bool) -> Result<Vec<Flow>, String> {
    pair.into_inner().map(|input| flow(input, in_function)).collect()
}

fn flow(pair: Pair<Syntax>, in_function: bool) -> Result<Flow, String> {
    let mut chains = pair.into_inner().map(|part| chain(part, in_function)).collect::<Result<Vec<_>, _>>()?;
    Ok(if chains.len() == 1 { chains.remove(0) } else { Flow::Either(chains) })
}

fn chain(pair: Pair<Syntax>, in_function: bool) -> Result<Flow, String> {
    let mut parts = pair.into_inner().peekable();
    let first = parts.next().expect("the grammar gives a chain a head");
    let mut head = match (first.as_rule(), first.as_str()) {
        (Syntax::number, _) => Flow::Argument(number(&first)),
        (Syntax::flow, _) => flow(first, in_function)?,
        (_, "this") => Flow::This,
        (_, "none") => Flow::None,
        (_, "made") => Flow::Made,
        (_, "shared") => Flow::Shared,
        (_, "in") if in_function => Flow::Input,
        (_, "in") => return Err("`in` has a meaning only inside `function(..)`".into()),
        (_, name) => {
            let operands = parts.next_if(|part| part.as_rule() == Syntax::inputs);
            action(name, operands.map(|pair| flows(pair, in_function || name == "function")).transpose()?)?
        }
    };
    for part in parts {
        head = match part.as_rule() {
            Syntax::inputs => Flow::Apply(Box::new(head), flows(part, in_function)?),
            _ => match only(part).as_str() {
                "items" => Flow::Part(Box::new(head), Part::Items),
                "keys" => Flow::Part(Box::new(head), Part::Keys),
                "order" => Flow::Part(Box::new(head), Part::Order),
                other => return Err(format!("`.{other}` is no part: use .items, .keys or .order")),
            },
        };
    }
    Ok(head)
}

fn action(name: &str, operands: Option<Vec<Flow>>) -> Result<Flow, String> {
    if name == "function" {
        let [body] = operands.unwrap_or_default().try_into().map_err(|_| "`function` takes one operand")?;
        return Ok(Flow::Function(Box::new(body)));
    }
    let Some(&(_, action, least, most)) = Action::ALL.iter().find(|(known, ..)| *known == name) else {
        let names = Action::ALL.map(|(name, ..)| name).join(", ");
        return Err(format!(
            "`{name}` is not known: use pure, total, slight, diverges, unknown, effect, return, {names}"
        ));
    };
    match operands {
        Some(operands) if (least..=most).contains(&operands.len()) => Ok(Flow::Do(action, operands)),
        _ if least == most => Err(format!("`{name}` takes {least} operand(s), in parentheses")),
        _ => Err(format!("`{name}` takes {least} to {most} operands, in parentheses")),
    }
}
