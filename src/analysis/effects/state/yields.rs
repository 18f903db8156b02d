//! Collects the objects that `yield` statements give to their `switch` expressions.

use super::Value;

#[derive(Default)]
pub struct Yields {
    /// What the code yields to a `switch` around it.
    outward: Value,
    /// One value for each `switch` expression that is being evaluated, the innermost last.
    open: Vec<Value>,
}

impl Yields {
    pub fn open_switch(&mut self) {
        self.open.push(Value::new());
    }

    pub fn close_switch(&mut self) -> Value {
        self.open.pop().expect("a switch is opened before it is closed")
    }

    pub fn add(&mut self, value: &Value) {
        self.open.last_mut().unwrap_or(&mut self.outward).extend(value);
    }

    pub fn outward(&self) -> &Value {
        &self.outward
    }
}
