//! The elements of a POM, and Maven's rules by which one POM inherits them from another.

use std::fs;
use std::path::Path;
use std::sync::LazyLock;

use encoding_rs::{Encoding, UTF_8};
use regex::{Captures, Regex};
use roxmltree::{Document, Node, ParsingOptions};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Element {
    pub name: String,
    pub text: String,
    pub children: Vec<Element>,
    /// `combine.children="append"`: its children come after the inherited ones, and do not replace them.
    appends: bool,
    /// `combine.self="override"`: it inherits nothing.
    overrides: bool,
}

impl Element {
    /// The root element of a file.
    pub fn read(file: &Path) -> Result<Element, String> {
        static ENTITY: LazyLock<Regex> = LazyLock::new(|| Regex::new(r"&[A-Za-z]\w*;").expect("a valid pattern"));
        static DECLARED: LazyLock<regex::bytes::Regex> = LazyLock::new(|| {
            regex::bytes::Regex::new(r#"^\s*<\?xml[^>]*encoding\s*=\s*["']([\w-]+)"#).expect("a valid pattern")
        });
        let unreadable = |error: &dyn std::fmt::Display| format!("{}: cannot be read: {error}", file.display());
        let bytes = fs::read(file).map_err(|error| unreadable(&error))?;
        let declared = DECLARED.captures(&bytes).and_then(|found| Encoding::for_label(&found[1]));
        let xml = declared.map_or(UTF_8, Encoding::output_encoding).decode(&bytes).0;
        // Maven knows HTML's entities, which turn up in the names of developers.
        let xml = ENTITY.replace_all(&xml, |entity: &Captures<'_>| if &entity[0] == "&amp;" { "&amp;" } else { "?" });
        let options = ParsingOptions { allow_dtd: true, ..ParsingOptions::default() };
        let document = Document::parse_with_options(xml.trim_start(), options).map_err(|error| unreadable(&error))?;
        Ok(Element::of(document.root_element()))
    }

    fn of(node: Node<'_, '_>) -> Element {
        let text: String = node.children().filter(Node::is_text).filter_map(|part| part.text()).collect();
        Element {
            name: node.tag_name().name().to_owned(),
            text: text.trim().to_owned(),
            children: node.children().filter(Node::is_element).map(Element::of).collect(),
            appends: node.attribute("combine.children") == Some("append"),
            overrides: node.attribute("combine.self") == Some("override"),
        }
    }

    /// The elements at a path such as `build/plugins/plugin`, where `*` stands for any name.
    pub fn all(&self, path: &str) -> Vec<&Element> {
        path.split('/').fold(vec![self], |found, name| {
            found.into_iter().flat_map(|it| &it.children).filter(|child| name == "*" || child.name == name).collect()
        })
    }

    pub fn texts(&self, path: &str) -> Vec<&str> {
        self.all(path).into_iter().map(|it| it.text.as_str()).collect()
    }

    pub fn text_at(&self, path: &str) -> Option<&str> {
        self.texts(path).pop()
    }

    /// Removes the elements, at any depth, for which `is_dropped` holds.
    pub fn without(mut self, is_dropped: &impl Fn(&Element) -> bool) -> Element {
        self.children =
            self.children.into_iter().filter(|it| !is_dropped(it)).map(|it| it.without(is_dropped)).collect();
        self
    }

    /// This element, completed by what it inherits. Plugins are matched by their artifact, and executions by their id.
    pub fn over(mut self, inherited: &Element) -> Element {
        if self.overrides {
            return self;
        }
        let is_joined = self.appends || ["goals", "modules", "subprojects"].contains(&self.name.as_str());
        let own = std::mem::take(&mut self.children);
        let is_inherited = |old: &&Element| is_joined || own.iter().all(|new| new.key() != old.key());
        self.children = inherited.children.iter().filter(is_inherited).cloned().collect();
        for (place, new) in own.iter().enumerate() {
            let rank = own[..place].iter().filter(|earlier| earlier.key() == new.key()).count();
            let old = inherited.children.iter().filter(|old| old.key() == new.key()).nth(rank);
            self.children.push(old.filter(|_| !is_joined).map_or_else(|| new.clone(), |old| new.clone().over(old)));
        }
        self
    }

    fn key(&self) -> (&str, Option<&str>) {
        match self.name.as_str() {
            "plugin" => (&self.name, self.text_at("artifactId")),
            "execution" => (&self.name, self.text_at("id").filter(|id| *id != "default")),
            name => (name, None),
        }
    }
}
