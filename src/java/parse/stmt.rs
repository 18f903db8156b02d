//! Statements, switches and patterns.

use super::{Builder, Pair, Parts, Rule, SyntaxFault, has_modifier};
use crate::ir::JavaType;
use crate::java::ast::{Case, CaseLabel, Catch, Expr, ExprKind, Pattern, Span, Stmt, StmtKind, Switch};

impl Builder<'_> {
    /// A `statement`, or any of its alternatives.
    pub(super) fn stmt(&mut self, pair: Pair<'_>) -> Result<Stmt, SyntaxFault> {
        let span = self.span(&pair);
        let pair = if pair.as_rule() == Rule::statement { Parts::of(pair).part() } else { pair };
        let kind = self.nested(span, |this| this.stmt_kind(span, pair))?;
        Ok(Stmt { span, kind })
    }

    fn boxed_stmt(&mut self, pair: Pair<'_>) -> Result<Box<Stmt>, SyntaxFault> {
        self.stmt(pair).map(Box::new)
    }

    fn stmts(&mut self, parts: Parts<'_>) -> Result<Vec<Stmt>, SyntaxFault> {
        parts.map(|part| self.stmt(part)).collect()
    }

    fn stmt_kind(&mut self, span: Span, pair: Pair<'_>) -> Result<StmtKind, SyntaxFault> {
        let rule = pair.as_rule();
        let mut parts = Parts::of(pair.clone());
        Ok(match rule {
            Rule::empty_statement => StmtKind::Empty,
            Rule::block => StmtKind::Block(self.stmts(parts)?),
            Rule::expression => StmtKind::Expr(self.statement_expr(pair)?),
            Rule::rule_value => StmtKind::Expr(self.expr(parts.part())?),
            Rule::switch => StmtKind::Switch(self.switch(pair)?),
            Rule::local_class => StmtKind::Class(Box::new(self.class(span, parts.expect(Rule::class))?)),
            Rule::local_variables => {
                let is_final = has_modifier(parts.part(), "final");
                let declarators = parts.only(Rule::declarator).map(|part| self.declarator(part, is_final));
                StmtKind::Local(declarators.collect::<Result<_, _>>()?)
            }
            Rule::labeled_statement => {
                StmtKind::Labelled { label: parts.part().as_str().to_owned(), body: self.boxed_stmt(parts.part())? }
            }
            Rule::for_statement => self.for_statement(Parts::after_keyword(pair))?,
            Rule::try_statement => self.try_statement(Parts::after_keyword(pair))?,
            _ => self.keyword_statement(rule, Parts::after_keyword(pair))?,
        })
    }

    fn keyword_statement(&mut self, rule: Rule, mut parts: Parts<'_>) -> Result<StmtKind, SyntaxFault> {
        Ok(match rule {
            Rule::if_statement => StmtKind::If {
                cond: self.expr(parts.part())?,
                then: self.boxed_stmt(parts.part())?,
                otherwise: parts.seek(Rule::statement).map(|part| self.boxed_stmt(part)).transpose()?,
            },
            Rule::while_statement => {
                StmtKind::While { cond: self.expr(parts.part())?, body: self.boxed_stmt(parts.part())? }
            }
            Rule::do_statement => StmtKind::DoWhile {
                body: self.boxed_stmt(parts.part())?,
                cond: self.expr(parts.expect(Rule::expression))?,
            },
            Rule::synchronized_statement => {
                StmtKind::Synchronized { lock: self.expr(parts.part())?, body: self.boxed_stmt(parts.part())? }
            }
            Rule::assert_statement => {
                StmtKind::Assert { cond: self.expr(parts.part())?, message: self.optional_expr(parts.next())? }
            }
            Rule::return_statement => StmtKind::Return(self.optional_expr(parts.next())?),
            Rule::throw_statement => StmtKind::Throw(self.expr(parts.part())?),
            Rule::yield_statement => StmtKind::Yield(self.expr(parts.part())?),
            Rule::break_statement => StmtKind::Break(parts.next().map(|label| label.as_str().to_owned())),
            Rule::continue_statement => StmtKind::Continue(parts.next().map(|label| label.as_str().to_owned())),
            other => unreachable!("{other:?} is not a statement"),
        })
    }

    fn statement_expr(&mut self, pair: Pair<'_>) -> Result<Expr, SyntaxFault> {
        let expr = self.expr(pair)?;
        match expr.kind {
            ExprKind::Assign { .. } | ExprKind::Step { .. } | ExprKind::Call { .. } | ExprKind::New { .. } => Ok(expr),
            _ => Err(SyntaxFault::new(expr.span.start, "this is not a statement: it neither assigns nor calls")),
        }
    }

    fn for_statement(&mut self, mut parts: Parts<'_>) -> Result<StmtKind, SyntaxFault> {
        if let Some(header) = parts.take_if(Rule::for_each) {
            let mut header = Parts::of(header);
            let (variable, source) = (self.variable(header.part()), self.expr(header.part())?);
            return Ok(StmtKind::ForEach { variable, source, body: self.boxed_stmt(parts.part())? });
        }
        Ok(StmtKind::For {
            init: self.stmts(Parts::of(parts.part()))?,
            cond: self.optional_expr(parts.take_if(Rule::expression))?,
            update: Parts::of(parts.part()).map(|part| self.statement_expr(part)).collect::<Result<_, _>>()?,
            body: self.boxed_stmt(parts.part())?,
        })
    }

    fn try_statement(&mut self, mut parts: Parts<'_>) -> Result<StmtKind, SyntaxFault> {
        let mut resources = Vec::new();
        for resource in parts.take_if(Rule::resources).into_iter().flat_map(Parts::of) {
            resources.push(match resource.as_rule() {
                Rule::expression => Stmt { span: self.span(&resource), kind: StmtKind::Expr(self.expr(resource)?) },
                _ => self.stmt(resource)?,
            });
        }
        let body = self.boxed_stmt(parts.part())?;
        let mut catches = Vec::new();
        while let Some(clause) = parts.take_if(Rule::catch_clause) {
            catches.push(Catch {
                types: Parts::of(clause.clone()).only(Rule::java_type).map(|_| JavaType::Unknown).collect(),
                variable: self.variable(clause.clone()),
                body: self.stmt(Parts::of(clause).expect(Rule::block))?,
            });
        }
        let finally = parts.next().map(|clause| self.boxed_stmt(Parts::after_keyword(clause).part())).transpose()?;
        Ok(StmtKind::Try { resources, body, catches, finally })
    }

    pub(super) fn switch(&mut self, pair: Pair<'_>) -> Result<Switch, SyntaxFault> {
        let mut parts = Parts::after_keyword(pair);
        let selector = self.boxed_expr(parts.part())?;
        Ok(Switch { selector, cases: parts.map(|part| self.case(part)).collect::<Result<_, _>>()? })
    }

    fn case(&mut self, pair: Pair<'_>) -> Result<Case, SyntaxFault> {
        let mut case = Case { span: self.span(&pair), labels: vec![], guard: None, arrow: false, body: vec![] };
        for part in Parts::of(pair) {
            match part.as_rule() {
                Rule::kw_case => {}
                Rule::kw_default => case.labels.push(CaseLabel::Default),
                Rule::label_expression => case.labels.push(CaseLabel::Value(self.expr(part)?)),
                Rule::type_pattern | Rule::record_pattern | Rule::any_pattern => {
                    case.labels.push(CaseLabel::Pattern(self.pattern(part)?));
                }
                Rule::guard => case.guard = Some(self.expr(Parts::after_keyword(part).part())?),
                Rule::arrow => case.arrow = true,
                _ => case.body.push(self.stmt(part)?),
            }
        }
        Ok(case)
    }

    pub(super) fn pattern(&mut self, pair: Pair<'_>) -> Result<Pattern, SyntaxFault> {
        if pair.as_rule() != Rule::record_pattern {
            return Ok(Pattern::Binding(self.variable(pair)));
        }
        let span = self.span(&pair);
        let parts = self.nested(span, |this| Parts::of(pair).skip(1).map(|part| this.pattern(part)).collect())?;
        Ok(Pattern::Record { span, parts, record: None })
    }
}
