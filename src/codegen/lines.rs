//! Lines of Java, each with its depth. They get the file's indentation and line ends only when they are rendered.

use include_dir::{Dir, include_dir};
use tera::{Context, Tera};

use crate::java::Formatting;

static TEMPLATES: Dir = include_dir!("$CARGO_MANIFEST_DIR/java-templates");

/// A line may hold the user's own line breaks. What follows those is never indented, since it may be a text block.
#[derive(Clone, Debug, Default)]
pub struct Lines(Vec<(usize, String)>);

impl Lines {
    pub fn push(&mut self, text: impl Into<String>) {
        self.0.push((0, text.into()));
    }

    pub fn append(&mut self, other: Lines) {
        self.0.extend(other.0);
    }

    /// Appends `inner`, one level deeper.
    pub fn nest(&mut self, inner: Lines) {
        self.0.extend(inner.0.into_iter().map(|(depth, text)| (depth + 1, text)));
    }

    /// Appends `head { body }`.
    pub fn braced(&mut self, head: impl AsRef<str>, body: Lines) {
        self.push(format!("{} {{", head.as_ref()));
        self.nest(body);
        self.push("}");
    }

    /// Appends `{ body }`.
    pub fn bare_block(&mut self, body: Lines) {
        self.push("{");
        self.nest(body);
        self.push("}");
    }

    /// Continues the last block: `} head { body }`.
    pub fn continued(&mut self, head: impl AsRef<str>, body: Lines) {
        self.0.pop();
        self.braced(format!("}} {}", head.as_ref()), body);
    }

    /// Appends a line comment for each line of `text`.
    pub fn comment(&mut self, text: &str) {
        text.lines().for_each(|line| self.push(format!("// {}", commented(line))));
    }

    /// Appends `text` as a quotation in comments, in lines of a moderate length.
    pub fn quote(&mut self, text: &str) {
        const WIDTH: usize = 100;
        for line in text.lines() {
            let mut shown = "|".to_owned();
            for word in line.split(' ') {
                if shown.len() + word.len() >= WIDTH && shown.len() > WIDTH / 2 {
                    self.comment(&std::mem::replace(&mut shown, "|    ".to_owned()));
                }
                shown = format!("{shown} {word}");
            }
            self.comment(&shown);
        }
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// A template's line `@name` stands for the lines of that slot.
    pub fn from_template(name: &str, values: &[(&str, String)], slots: &[(&str, &Lines)]) -> Lines {
        let template = TEMPLATES.get_file(name).and_then(|file| file.contents_utf8()).expect("an embedded template");
        let mut context = Context::new();
        values.iter().for_each(|(key, value)| context.insert(*key, value));
        let mut lines = Lines::default();
        for line in template.lines() {
            let text = line.trim_start();
            let depth = (line.len() - text.len()) / 4;
            match slots.iter().find(|(slot, _)| text.strip_prefix('@') == Some(slot)) {
                Some((_, slot)) => lines.0.extend(slot.0.iter().map(|(own, text)| (depth + own, text.clone()))),
                None => lines.0.push((depth, Tera::one_off(text, &context, false).expect("a well-formed template"))),
            }
        }
        lines
    }

    /// The text for a place that is already indented by `margin`. It ends at the same margin, on a new line.
    pub fn render(&self, formatting: &Formatting, margin: &str) -> String {
        let line = |(depth, text): &(usize, String)| format!("{}{text}\n{margin}", formatting.indent.repeat(*depth));
        formatting.end_lines(&self.0.iter().map(line).collect::<String>())
    }
}

impl From<String> for Lines {
    fn from(line: String) -> Lines {
        Lines(vec![(0, line)])
    }
}

/// Text that cannot end a line comment. Java decodes `\u000a` even there, but not `\\u000a`.
pub fn commented(text: &str) -> String {
    let visible: String = text.chars().map(|c| if c.is_control() { ' ' } else { c }).collect();
    if visible.contains("\\u") { visible.replace('\\', "\\\\") } else { visible }
}

/// Escapes the characters that `file` does not have, which its encoding may not have either.
pub fn encodable(generated: &str, file: &str) -> String {
    let spell = |c: char| match c.is_ascii() || file.contains(c) {
        true => c.to_string(),
        false => c.encode_utf16(&mut [0; 2]).iter().map(|unit| format!("\\u{unit:04x}")).collect(),
    };
    generated.chars().map(spell).collect()
}
