//! A class whose initialiser only hands constants to the JDK, as most helpers' do:
//!
//! ```java
//! static final Pattern WORD = Pattern.compile("\\w+");
//! ```
//!
//! Nothing shows when such an initialiser runs, unless it throws. So generated code **rehearses** it: it makes the same
//! calls itself, and if they succeed the plan need not wait for the program to initialise the class.

use super::naming::spelled_constant;
use crate::analysis::effects::Effects;
use crate::ir::JavaType;
use crate::java::Program;
use crate::java::ast::{Expr, ExprKind, Symbol};
use crate::java::program::{ClassId, MethodId, Visibility};

/// The methods that take little time on constants, by their classes. A constructor is `<init>`.
const QUICK: [(&[&str], &[&str]); 10] = [
    (&["java.util.regex.Pattern"], &["compile", "quote"]),
    (&["java.lang.String"], &["toCharArray", "split"]),
    (&["java.nio.charset.Charset"], &["forName"]),
    (&["java.math.BigDecimal", "java.math.BigInteger", "java.math.MathContext"], &["<init>", "valueOf"]),
    (&["java.util.List", "java.util.Set", "java.util.Map"], &["of", "entry", "ofEntries"]),
    (&["java.util.Arrays"], &["asList"]),
    (&["java.util.Collections"], &["unmodifiableList", "unmodifiableSet", "unmodifiableMap"]),
    (&["java.util.ArrayList", "java.util.HashSet", "java.util.LinkedHashSet", "java.util.TreeSet"], &["<init>"]),
    (&["java.time.LocalDate", "java.time.LocalTime", "java.time.Duration", "java.time.ZoneId"], &["of", "parse"]),
    (&["java.time.format.DateTimeFormatter"], &["ofPattern", "withLocale", "withZone", "withResolverStyle"]),
];

/// The calls of this class's initialiser, as Java that means the same anywhere. `user` is the loop's class.
pub fn rehearsal(program: &Program, effects: &Effects<'_>, name: &str, user: ClassId) -> Option<Vec<String>> {
    let class = ClassId(program.classes.iter().position(|class| class.name == name)? as u32);
    let values = effects.static_values(class, user)?.into_iter().filter(|value| value.constant.is_none());
    values.map(|value| spelled(program, value)).collect()
}

/// `None` if the expression needs anything but constants and quick calls of the JDK.
fn spelled(program: &Program, expr: &Expr) -> Option<String> {
    let all =
        |exprs: &[Expr]| Some(exprs.iter().map(|it| spelled(program, it)).collect::<Option<Vec<_>>>()?.join(", "));
    let of_jdk = |owner: ClassId, access: Visibility| {
        let class = program.class(owner);
        let is_open =
            class.name.starts_with("java.") && class.access == Visibility::Public && access == Visibility::Public;
        is_open.then(|| JavaType::class(&class.name, vec![]))
    };
    let quick = |id: MethodId| {
        let (method, owner) = (program.method(id), program.class(program.method(id).owner).name.as_str());
        QUICK
            .iter()
            .any(|(classes, names)| classes.contains(&owner) && names.contains(&method.name.as_str()))
            .then_some(method)
    };
    Some(match &expr.kind {
        _ if expr.constant.is_some() => spelled_constant(expr)?,
        ExprKind::Paren(inner) => spelled(program, inner)?,
        ExprKind::Name { symbol: Symbol::Field(id), .. } | ExprKind::Select { symbol: Symbol::Field(id), .. } => {
            let field = Some(program.field(*id)).filter(|field| field.is_static && field.is_final)?;
            format!("{}.{}", of_jdk(field.owner, field.access)?, field.name)
        }
        ExprKind::Call { target, name, args, method: Some(id), .. } => {
            let method = quick(*id)?;
            let owner = of_jdk(method.owner, method.access)?;
            let names_class = |it: &Expr| matches!(it.kind, ExprKind::Name { .. } | ExprKind::Select { .. });
            let receiver = match target.as_deref() {
                Some(target) if !method.is_static => spelled(program, target)?,
                target => target.is_none_or(names_class).then(|| owner.to_string())?,
            };
            // Without its type arguments, `List.<String[]>of(array)` would select the method that spreads the array.
            let is_array = |ty: &JavaType| ty.component().is_some();
            let spreads = args.iter().zip(&method.params).any(|(arg, param)| is_array(&arg.ty) && !is_array(param));
            let spreads = spreads || method.is_varargs && args.iter().any(|arg| is_array(&arg.ty));
            format!("{receiver}.{name}({})", all(args).filter(|_| !spreads)?)
        }
        ExprKind::New { outer: None, args, body: None, constructor: Some(id) } => {
            let constructor = quick(*id)?;
            let diamond = if program.class(constructor.owner).type_parameters.is_empty() { "" } else { "<>" };
            format!("new {}{diamond}({})", of_jdk(constructor.owner, constructor.access)?, all(args)?)
        }
        ExprKind::NewArray { elements: Some(elements), .. } => {
            let component = expr.ty.component().filter(|it| it.prim().is_some() || it.is_string())?;
            format!("new {component}[] {{{}}}", all(elements)?)
        }
        _ => return None,
    })
}
