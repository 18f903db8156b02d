//! Looks at a tree through its serialised form, so that no kind of node can be forgotten.

use serde_json::Value;

use crate::java::File;

/// Every JSON object of the file's tree, parents first.
pub fn nodes(file: &File, mut visit: impl FnMut(&Value)) {
    let tree = serde_json::to_value(&file.unit).unwrap();
    let mut pending = vec![&tree];
    while let Some(value) = pending.pop() {
        match value {
            Value::Object(entries) => {
                visit(value);
                pending.extend(entries.values().rev());
            }
            Value::Array(items) => pending.extend(items.iter().rev()),
            _ => {}
        }
    }
}

pub fn text<'a>(file: &'a File, span: &Value) -> &'a str {
    let offset = |end: &str| span[end].as_u64().unwrap() as usize;
    &file.text[offset("start")..offset("end")]
}

/// The variant's name and its fields, if the node is an expression.
pub fn expression(node: &Value) -> Option<(&str, &Value)> {
    node.get("constant")?;
    match &node["kind"] {
        Value::String(name) => Some((name, &Value::Null)),
        kind => kind.as_object()?.iter().next().map(|(name, fields)| (name.as_str(), fields)),
    }
}

/// The text of every node that the oracle should have resolved and did not.
pub fn unresolved(file: &File) -> Vec<String> {
    let mut found = Vec::new();
    nodes(file, |node| {
        let is_unknown = node["ty"].to_string().contains("\"Unknown\"");
        let lacks = match expression(node) {
            Some(("Name" | "Select", it)) => it["symbol"] == "Unresolved" || is_unknown && it["symbol"] != "Package",
            Some(("Call", it)) => is_unknown || it["method"].is_null(),
            Some(("New", it)) => is_unknown || it["constructor"].is_null(),
            Some(("MethodRef", it)) => is_unknown || it["method"].is_null() && it["target"]["ty"]["Array"].is_null(),
            Some(("Literal", _)) => is_unknown || node["constant"].is_null(),
            _ => is_unknown || node.get("id").is_some_and(Value::is_null),
        };
        if lacks {
            found.push(text(file, node.get("span").unwrap_or(&node["name_span"])).to_owned());
        }
    });
    found
}
