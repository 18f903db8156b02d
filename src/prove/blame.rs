//! Works out which obligation and which groups are at fault, from the lines at which Dafny complains.

use super::dafny::Complaint;
use super::verdict::{Obligation, Verdict};

/// A script, and what each of its lines is about.
pub struct Marked {
    pub text: String,
    /// For each line, its obligation, and its group if it concerns just one.
    about: Vec<(Obligation, Option<usize>)>,
}

impl Marked {
    /// Takes out the marks `//@ OBLIGATION [GROUP]`, by which the templates say what the following lines are about. The
    /// user's text never starts a line, so it cannot be taken for a mark.
    pub fn new(rendered: &str) -> Marked {
        let (mut marked, mut current) = (Marked { text: String::new(), about: vec![] }, (Obligation::Shape, None));
        for line in rendered.lines() {
            if let Some(mut words) = line.strip_prefix("//@").map(str::split_whitespace) {
                let obligation = serde_json::from_value(words.next().into()).expect("a mark names an obligation");
                current = (obligation, words.next().and_then(|group| group.parse().ok()));
            } else {
                marked.text.extend([line.trim_end(), "\n"]);
                marked.about.push(current);
            }
        }
        marked
    }

    pub fn about(&self, line: usize) -> Option<(Obligation, Option<usize>)> {
        self.about.get(line.checked_sub(1)?).copied()
    }

    /// Blames the earliest obligation that failed, since a later one may have failed only as a consequence.
    pub fn blame(&self, file: &str, errors: &[&Complaint]) -> Verdict {
        let fault = |error: &&Complaint| {
            let locations = error.locations.iter().filter(|location| location.file == file);
            let marks: Vec<_> = locations.filter_map(|location| self.about(location.line)).collect();
            let of_group = marks.iter().rev().find(|(_, group)| group.is_some());
            of_group.or(marks.last()).copied().unwrap_or((Obligation::Shape, None))
        };
        let faults: Vec<_> = errors.iter().map(fault).collect();
        let obligation = faults.iter().map(|(obligation, _)| *obligation).min().unwrap_or(Obligation::Shape);
        let mut groups: Vec<usize> =
            faults.iter().filter(|fault| fault.0 == obligation).filter_map(|it| it.1).collect();
        groups.sort_unstable();
        groups.dedup();
        Verdict::Rejected { groups, obligation }
    }
}
