//! Expressions, with Java's operator precedence.

use super::{Builder, Pair, Parts, Rule, SyntaxFault};
use crate::ir::JavaType;
use crate::java::ast::{BinaryOp, Expr, ExprKind, LambdaBody, Span, Symbol, UnaryOp};

impl Expr {
    pub(super) fn new(span: Span, kind: ExprKind) -> Expr {
        Expr { span, kind, ty: JavaType::Unknown, constant: None }
    }
}

impl Builder<'_> {
    /// An `expression`, `label_expression` or `array_initializer`.
    pub(super) fn expr(&mut self, pair: Pair<'_>) -> Result<Expr, SyntaxFault> {
        let span = self.span(&pair);
        self.nested(span, |this| {
            if pair.as_rule() == Rule::array_initializer {
                let elements = Some(this.exprs(pair)?);
                return Ok(Expr::new(span, ExprKind::NewArray { dimensions: vec![], elements, bare: true }));
            }
            let parts = pair.into_inner();
            let links =
                parts.clone().filter(|part| !matches!(part.as_rule(), Rule::operand | Rule::last_operand)).count();
            this.chain(span, links, |this| this.expression(span, Parts::new(parts)))
        })
    }

    pub(super) fn boxed_expr(&mut self, pair: Pair<'_>) -> Result<Box<Expr>, SyntaxFault> {
        self.expr(pair).map(Box::new)
    }

    pub(super) fn optional_expr(&mut self, pair: Option<Pair<'_>>) -> Result<Option<Expr>, SyntaxFault> {
        pair.map(|pair| self.expr(pair)).transpose()
    }

    /// The children of `pair`.
    pub(super) fn exprs(&mut self, pair: Pair<'_>) -> Result<Vec<Expr>, SyntaxFault> {
        Parts::of(pair).map(|part| self.expr(part)).collect()
    }

    fn expression(&mut self, span: Span, mut parts: Parts<'_>) -> Result<Expr, SyntaxFault> {
        let Some(first) = parts.take_if(Rule::operand) else { return self.operand(parts) };
        let left = self.operations(first, &mut parts, 0)?;
        let Some(next) = parts.next() else { return Ok(left) };
        let kind = if next.as_rule() == Rule::assignment_operator {
            let op = next.as_str().strip_suffix('=').and_then(binary_operator).map(|(op, _)| op);
            ExprKind::Assign { target: Box::new(left), op, value: self.boxed_expr(parts.part())? }
        } else {
            let then = self.boxed_expr(next)?;
            ExprKind::Conditional { cond: Box::new(left), then, otherwise: self.boxed_expr(parts.part())? }
        };
        Ok(Expr::new(span, kind))
    }

    /// Precedence climbing: `first`, with the operators after it that bind tighter than `floor`.
    fn operations(&mut self, first: Pair<'_>, parts: &mut Parts<'_>, floor: u8) -> Result<Expr, SyntaxFault> {
        let (span, inner) = (self.span(&first), first.into_inner());
        let mut left = self.chain(span, inner.len() - 1, |this| this.operand(Parts::new(inner)))?;
        while let Some(operator) = parts.0.next_if(|operator| precedence(operator) > floor) {
            let start = left.span.start;
            let (end, kind) = if operator.as_rule() == Rule::instanceof {
                let end = self.span(&operator).end;
                let pattern = Parts::after_keyword(operator).find(|tested| tested.as_rule() != Rule::java_type);
                let pattern = pattern.map(|pattern| self.pattern(pattern).map(Box::new)).transpose()?;
                (end, ExprKind::InstanceOf { operand: Box::new(left), pattern })
            } else {
                let (op, precedence) = binary_operator(operator.as_str()).expect("it has a precedence");
                let right = self.operations(parts.part(), parts, precedence)?;
                (right.span.end, ExprKind::Binary { op, left: Box::new(left), right: Box::new(right) })
            };
            left = Expr::new(Span { start, end }, kind);
        }
        Ok(left)
    }

    /// Prefix operators and casts, a primary, then selectors.
    fn operand(&mut self, mut parts: Parts<'_>) -> Result<Expr, SyntaxFault> {
        let mut prefixes = Vec::new();
        while let Some(prefix) = parts.take_if(Rule::prefix_operator).or_else(|| parts.take_if(Rule::cast)) {
            prefixes.push(prefix);
        }
        let mut expr = self.primary(&mut parts)?;
        for selector in parts {
            let span = Span { start: expr.span.start, end: self.span(&selector).end };
            expr = Expr::new(span, self.selector(Box::new(expr), selector)?);
        }
        for prefix in prefixes.iter().rev() {
            let span = Span { start: self.span(prefix).start, end: expr.span.end };
            expr = Expr::new(span, prefixed(prefix.as_str(), Box::new(expr)));
        }
        Ok(expr)
    }

    fn primary(&mut self, parts: &mut Parts<'_>) -> Result<Expr, SyntaxFault> {
        let type_arguments = parts.take_if(Rule::type_arguments);
        let pair = parts.part();
        let mut span = self.span(type_arguments.as_ref().unwrap_or(&pair));
        if let Some(args) = parts.take_if(Rule::arguments) {
            span.end = self.span(&args).end;
            return Ok(Expr::new(span, self.call(None, &pair, args)?));
        }
        let kind = match pair.as_rule() {
            Rule::identifier => ExprKind::Name { name: pair.as_str().to_owned(), symbol: Symbol::Unresolved },
            Rule::kw_this => ExprKind::This { qualified: false },
            Rule::kw_super => ExprKind::Super { qualified: false },
            Rule::type_operand => ExprKind::Type,
            Rule::parenthesized => ExprKind::Paren(self.boxed_expr(Parts::of(pair).part())?),
            Rule::new => self.creation(None, pair)?,
            Rule::switch => ExprKind::Switch(self.switch(pair)?),
            Rule::lambda => self.lambda(pair)?,
            _ if pair.as_str() == "null" => ExprKind::Null,
            _ => ExprKind::Literal,
        };
        Ok(Expr::new(span, kind))
    }

    fn selector(&mut self, target: Box<Expr>, pair: Pair<'_>) -> Result<ExprKind, SyntaxFault> {
        let rule = pair.as_rule();
        if rule == Rule::postfix_operator {
            return Ok(ExprKind::Step { target, increment: pair.as_str() == "++", prefix: false });
        }
        let mut parts = Parts::of(pair);
        parts.take_if(Rule::type_arguments);
        let part = parts.part();
        if let Some(args) = parts.next() {
            return self.call(Some(target), &part, args);
        }
        Ok(match (rule, part.as_rule()) {
            (Rule::index, _) => ExprKind::Index { array: target, index: self.boxed_expr(part)? },
            (Rule::method_reference, _) => ExprKind::MethodRef { target, name: part.as_str().to_owned(), method: None },
            (_, Rule::kw_this) => ExprKind::This { qualified: true },
            (_, Rule::kw_super) => ExprKind::Super { qualified: true },
            (_, Rule::kw_class) => ExprKind::ClassLiteral,
            (_, Rule::new) => self.creation(Some(target), part)?,
            _ => ExprKind::Select { target, name: part.as_str().to_owned(), symbol: Symbol::Unresolved },
        })
    }

    fn call(&mut self, target: Option<Box<Expr>>, name: &Pair<'_>, args: Pair<'_>) -> Result<ExprKind, SyntaxFault> {
        let name = name.as_str().to_owned();
        Ok(ExprKind::Call { target, name, args: self.exprs(args)?, method: None, spread: false })
    }

    fn creation(&mut self, outer: Option<Box<Expr>>, pair: Pair<'_>) -> Result<ExprKind, SyntaxFault> {
        let mut parts = Parts::of(pair);
        parts.expect(Rule::created_type);
        if let Some(args) = parts.take_if(Rule::arguments) {
            let args = self.exprs(args)?;
            let body = parts.next().map(|body| self.anonymous_class(body)).transpose()?;
            return Ok(ExprKind::New { outer, args, body, constructor: None });
        }
        let mut dimensions = Vec::new();
        while let Some(length) = parts.take_if(Rule::length) {
            dimensions.push(self.expr(Parts::of(length).expect(Rule::expression))?);
        }
        let elements = parts.seek(Rule::array_initializer).map(|elements| self.exprs(elements)).transpose()?;
        Ok(ExprKind::NewArray { dimensions, elements, bare: false })
    }

    fn lambda(&mut self, pair: Pair<'_>) -> Result<ExprKind, SyntaxFault> {
        let mut parts = Parts::of(pair);
        let (params, body) = (parts.part(), parts.part());
        let params = match params.as_rule() {
            Rule::identifier => vec![self.variable(params)],
            _ => self.parameters(params),
        };
        let body = match body.as_rule() {
            Rule::block => LambdaBody::Block(Box::new(self.stmt(body)?)),
            _ => LambdaBody::Expr(self.boxed_expr(body)?),
        };
        Ok(ExprKind::Lambda { params, body })
    }
}

fn prefixed(prefix: &str, operand: Box<Expr>) -> ExprKind {
    match prefix {
        "++" | "--" => ExprKind::Step { target: operand, increment: prefix == "++", prefix: true },
        "+" => ExprKind::Unary { op: UnaryOp::Plus, operand },
        "-" => ExprKind::Unary { op: UnaryOp::Minus, operand },
        "!" => ExprKind::Unary { op: UnaryOp::Not, operand },
        "~" => ExprKind::Unary { op: UnaryOp::Complement, operand },
        _ => ExprKind::Cast(operand),
    }
}

const RELATIONAL: u8 = 7;

/// Zero for what is not a binary operator.
fn precedence(pair: &Pair<'_>) -> u8 {
    match pair.as_rule() {
        Rule::instanceof => RELATIONAL,
        Rule::binary_operator => binary_operator(pair.as_str()).map_or(0, |(_, precedence)| precedence),
        _ => 0,
    }
}

fn binary_operator(text: &str) -> Option<(BinaryOp, u8)> {
    Some(match text {
        "||" => (BinaryOp::Or, 1),
        "&&" => (BinaryOp::And, 2),
        "|" => (BinaryOp::BitOr, 3),
        "^" => (BinaryOp::BitXor, 4),
        "&" => (BinaryOp::BitAnd, 5),
        "==" => (BinaryOp::Eq, 6),
        "!=" => (BinaryOp::Ne, 6),
        "<" => (BinaryOp::Lt, RELATIONAL),
        "<=" => (BinaryOp::Le, RELATIONAL),
        ">" => (BinaryOp::Gt, RELATIONAL),
        ">=" => (BinaryOp::Ge, RELATIONAL),
        "<<" => (BinaryOp::Shl, 8),
        ">>" => (BinaryOp::Shr, 8),
        ">>>" => (BinaryOp::Ushr, 8),
        "+" => (BinaryOp::Add, 9),
        "-" => (BinaryOp::Sub, 9),
        "*" => (BinaryOp::Mul, 10),
        "/" => (BinaryOp::Div, 10),
        "%" => (BinaryOp::Rem, 10),
        _ => return None,
    })
}
