//! From typed syntax trees to fragments.

mod effects;
