//! How a file ends and indents its lines, so that new text can look the same.

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Formatting {
    pub line_end: &'static str,
    /// One level: a tab, or some spaces.
    pub indent: String,
}

impl Formatting {
    /// What most of the text's lines do; LF and four spaces where it does not say.
    pub fn of(text: &str) -> Formatting {
        let crlf = text.matches("\r\n").count();
        let ends =
            [("\r", text.matches('\r').count() - crlf), ("\r\n", crlf), ("\n", text.matches('\n').count() - crlf)];
        let line_end = ends.iter().max_by_key(|(_, count)| count).map_or("\n", |(end, _)| end);

        // Only the line after a `{` counts: comments and continued lines are indented by other rules.
        let lines: Vec<&str> = text.split(['\n', '\r']).filter(|line| !line.trim().is_empty()).collect();
        let opened = lines.windows(2).filter(|pair| pair[0].trim_end().ends_with('{'));
        let steps: Vec<&str> = opened.filter_map(|pair| margin(pair[1]).strip_prefix(margin(pair[0]))).collect();
        let units = ["        ", "   ", "  ", "\t", "    "];
        let indent = units.into_iter().max_by_key(|unit| steps.iter().filter(|step| *step == unit).count());
        Formatting { line_end, indent: indent.unwrap_or("    ").to_owned() }
    }

    /// Turns each bare `\n` into the file's line end.
    pub fn end_lines(&self, text: &str) -> String {
        let ended = |line: &str| match line.strip_suffix('\n') {
            Some(content) if !content.ends_with('\r') => format!("{content}{}", self.line_end),
            _ => line.to_owned(),
        };
        text.split_inclusive('\n').map(ended).collect()
    }
}

fn margin(line: &str) -> &str {
    &line[..line.len() - line.trim_start_matches([' ', '\t']).len()]
}
