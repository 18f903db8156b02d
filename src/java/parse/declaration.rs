//! Compilation units, classes, members and variables.

use super::{Builder, Pair, Parts, Rule, SyntaxFault, has_modifier};
use crate::ir::JavaType;
use crate::java::ast::{
    ClassDecl, ClassKind, CompilationUnit, Declarator, Expr, ExprKind, FieldDecl, Import, LocalId, Member, MethodDecl,
    ModuleDecl, Span, Variable,
};

impl Builder<'_> {
    /// `stem` is the file's name without `.java`.
    pub(super) fn compilation_unit(&mut self, pair: Pair<'_>, stem: &str) -> Result<CompilationUnit, SyntaxFault> {
        let (mut unit, mut members, mut first_loose) = (CompilationUnit::default(), Vec::new(), None);
        let mut extent: Option<Span> = None;
        for part in Parts::of(pair) {
            let span = self.span(&part);
            match part.as_rule() {
                Rule::package => unit.package = Some(dotted(&Parts::of(part).expect(Rule::name))),
                Rule::import => {
                    let mut parts = Parts::after_keyword(part);
                    let is_static = parts.take_if(Rule::kw_static).is_some();
                    let name = dotted(&parts.part()) + parts.next().map_or("", |_| ".*");
                    unit.imports.push(Import { span, name, is_static });
                }
                Rule::module => unit.module = Some(module(part)),
                Rule::member => {
                    self.member(part, &[], &mut members)?;
                    if !matches!(members.last(), Some(Member::Class(_))) {
                        first_loose.get_or_insert(span.start);
                    }
                    extent = Some(Span { end: span.end, ..extent.unwrap_or(span) });
                }
                _ => {}
            }
        }
        if let (Some(loose), Some(span)) = (first_loose, extent) {
            let has_main = members.iter().any(|it| matches!(it, Member::Method(method) if method.name == "main"));
            if !has_main || unit.package.is_some() {
                return Err(SyntaxFault::new(loose, "this must be inside a class; is there a `}` too many?"));
            }
            let (kind, name) = (ClassKind::Class, stem.to_owned());
            members = vec![Member::Class(ClassDecl { span, kind, name, components: vec![], members, id: None })];
            unit.is_compact = true;
        }
        let classes =
            members.into_iter().filter_map(|it| if let Member::Class(class) = it { Some(class) } else { None });
        Ok(CompilationUnit { classes: classes.collect(), ..unit })
    }

    /// `span` includes the modifiers, which `pair` does not.
    pub(super) fn class(&mut self, span: Span, pair: Pair<'_>) -> Result<ClassDecl, SyntaxFault> {
        let mut parts = Parts::of(pair);
        let kind = match parts.part().as_rule() {
            Rule::kw_interface => ClassKind::Interface,
            Rule::kw_enum => ClassKind::Enum,
            Rule::kw_record => ClassKind::Record,
            Rule::annotation_interface => ClassKind::Annotation,
            _ => ClassKind::Class,
        };
        let name = parts.part().as_str().to_owned();
        let mut class = ClassDecl { span, kind, name, components: vec![], members: vec![], id: None };
        for part in parts {
            match part.as_rule() {
                Rule::parameters if kind == ClassKind::Record => class.components = self.parameters(part),
                Rule::parameters => {
                    return Err(SyntaxFault::new(self.span(&part).start, "expected `{`, but found `(`"));
                }
                Rule::class_body | Rule::enum_body => class.members = self.members(part, &class.components)?,
                _ => {}
            }
        }
        Ok(class)
    }

    pub(super) fn anonymous_class(&mut self, body: Pair<'_>) -> Result<Box<ClassDecl>, SyntaxFault> {
        let (span, members) = (self.span(&body), self.members(body, &[])?);
        let (kind, name) = (ClassKind::Class, String::new());
        Ok(Box::new(ClassDecl { span, kind, name, components: vec![], members, id: None }))
    }

    fn members(&mut self, body: Pair<'_>, components: &[Variable]) -> Result<Vec<Member>, SyntaxFault> {
        self.nested(self.span(&body), |this| {
            let mut members = Vec::new();
            for member in Parts::of(body) {
                this.member(member, components, &mut members)?;
            }
            Ok(members)
        })
    }

    fn member(
        &mut self,
        pair: Pair<'_>,
        components: &[Variable],
        members: &mut Vec<Member>,
    ) -> Result<(), SyntaxFault> {
        let span = self.span(&pair);
        let mut parts = Parts::of(pair);
        let (modifiers, part) = (parts.part(), parts.part());
        match part.as_rule() {
            Rule::class => members.push(Member::Class(self.class(span, part)?)),
            Rule::block => {
                let is_static = has_modifier(modifiers, "static");
                members.push(Member::Initializer { is_static, body: self.stmt(part)? });
            }
            Rule::constructor | Rule::method => members.push(Member::Method(self.method(span, part, components)?)),
            Rule::field => {
                for declarator in Parts::of(part).only(Rule::declarator) {
                    let span = self.span(&declarator);
                    let Declarator { variable, init } = self.declarator(declarator, false)?;
                    members.push(Member::Field(FieldDecl { span, name: variable.name, init, id: None }));
                }
            }
            _ => {
                let span = Span { start: self.span(&part).start, ..span };
                let args = parts.take_if(Rule::arguments).map(|args| self.exprs(args)).transpose()?.unwrap_or_default();
                let body = parts.next().map(|body| self.anonymous_class(body)).transpose()?;
                let creation = Expr::new(span, ExprKind::New { outer: None, args, body, constructor: None });
                members.push(Member::EnumConstant { name: part.as_str().to_owned(), creation });
            }
        }
        Ok(())
    }

    fn method(&mut self, span: Span, pair: Pair<'_>, components: &[Variable]) -> Result<MethodDecl, SyntaxFault> {
        let is_constructor = pair.as_rule() == Rule::constructor;
        let mut parts = Parts::of(pair);
        let type_parameters = parts.take_if(Rule::type_parameters).into_iter().flat_map(Parts::of);
        let type_parameters = type_parameters.map(|it| Parts::of(it).expect(Rule::identifier).as_str().to_owned());
        let name = parts.expect(Rule::identifier);
        let name = if is_constructor { "<init>" } else { name.as_str() }.to_owned();
        let params = parts.take_if(Rule::parameters).map(|params| self.parameters(params));
        let body = parts.seek(Rule::block).map(|body| self.stmt(body)).transpose()?;
        let compact = params.is_none();
        let params = params.unwrap_or_else(|| components.to_vec());
        Ok(MethodDecl { span, name, compact, type_parameters: type_parameters.collect(), params, body, id: None })
    }

    pub(super) fn parameters(&self, pair: Pair<'_>) -> Vec<Variable> {
        Parts::of(pair).filter(|part| part.as_rule() != Rule::receiver).map(|part| self.variable(part)).collect()
    }

    /// A bare name, or a declaration whose children are modifiers, types and then the name.
    pub(super) fn variable(&self, pair: Pair<'_>) -> Variable {
        match pair.as_rule() {
            Rule::identifier => return self.named_variable(&pair, false),
            Rule::any_pattern => return Variable { ty: JavaType::Void, ..self.named_variable(&pair, false) },
            _ => {}
        }
        let mut parts = Parts::of(pair);
        let is_final = has_modifier(parts.expect(Rule::modifiers), "final");
        self.named_variable(&parts.expect(Rule::identifier), is_final)
    }

    pub(super) fn declarator(&mut self, pair: Pair<'_>, is_final: bool) -> Result<Declarator, SyntaxFault> {
        let mut parts = Parts::of(pair);
        let variable = self.named_variable(&parts.part(), is_final);
        let init = parts.find(|part| part.as_rule() != Rule::dimension).map(|init| self.expr(init)).transpose()?;
        Ok(Declarator { variable, init })
    }

    fn named_variable(&self, name: &Pair<'_>, is_final: bool) -> Variable {
        let name_span = self.span(name);
        let (id, name) = (LocalId(name_span.start), name.as_str().to_owned());
        Variable { id, name, name_span, is_final, ty: JavaType::Unknown }
    }
}

fn module(pair: Pair<'_>) -> ModuleDecl {
    let mut parts = Parts::of(pair);
    let mut module = ModuleDecl { name: dotted(&parts.expect(Rule::name)), ..ModuleDecl::default() };
    for directive in parts {
        let is_transitive = Parts::of(directive.clone()).seek(Rule::kw_transitive).is_some();
        let mut parts = Parts::of(directive);
        let (keyword, first) = (parts.part(), dotted(&parts.expect(Rule::name)));
        match keyword.as_str() {
            "requires" => module.requires.push((first, is_transitive)),
            "exports" => module.exports.push((first, parts.only(Rule::name).map(|name| dotted(&name)).collect())),
            _ => {}
        }
    }
    module
}

fn dotted(name: &Pair<'_>) -> String {
    name.as_str().replace(' ', "")
}
