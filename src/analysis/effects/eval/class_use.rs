//! The uses of a class that make the JVM run its initialiser. `initialisers` judges what that does.
//!
//! ```java
//! Rates.of(code)    new Money(cents)    switch (colour) { .. }
//! ```

use crate::analysis::effects::fault::Fallible;
use crate::analysis::effects::query::Query;
use crate::ir::JavaType;
use crate::java::program::ClassId;

/// The code uses a class in a way that initialises it.
pub fn initialise(query: &mut Query, class: ClassId) -> Fallible<()> {
    let users: Vec<_> = [query.frames.code()].into_iter().chain(query.frames.root()).map(|code| code.class).collect();
    if query.initialiser.class().is_some() {
        if !users.iter().any(|user| query.effects.is_initialised(class, *user)) {
            query.initialiser.note_use(class);
        }
    } else if let Some(guarded) = query.effects.guard_for_use(class, &users)? {
        query.findings.guard_initialised(guarded);
    }
    Ok(())
}

/// The code makes a lambda of this type. As with any class, that initialises the interfaces with default methods.
pub fn implement(query: &mut Query, ty: &JavaType) -> Fallible<()> {
    if let JavaType::Intersection(parts) = ty {
        return parts.iter().try_for_each(|part| implement(query, part));
    }
    let classes = query.classes;
    let interfaces = classes.class_of(ty).into_iter().flat_map(|class| classes.lineage(class));
    let mut started = interfaces.filter(|it| classes.is_users(**it) && !classes.is_bare_interface(**it));
    started.try_for_each(|class| initialise(query, *class))
}

/// The code switches on a value of this type.
pub fn switch_on(query: &mut Query, selector: &JavaType) -> Fallible<()> {
    let user = query.frames.code().class;
    if query.initialiser.class().is_none()
        && let Some(guarded) = query.effects.guard_for_selector(user, selector)
    {
        query.findings.guard_initialised(guarded);
    }
    query.effects.enums_behind_switch(user, selector).into_iter().try_for_each(|class| initialise(query, class))
}

/// The code runs a method of a class that this JVM has initialised already. A worker's JVM will do so again.
pub fn reinitialise(query: &Query, class: ClassId) -> Fallible<()> {
    if query.initialiser.class().is_some() { Ok(()) } else { query.effects.check_initialiser(class, &[class]) }
}
