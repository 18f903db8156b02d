//! What each reason's code means. The manual's page is the only copy of the texts.

const PAGE: &str = include_str!("../../docs/reasons.md");

/// Each code with its section: what it means, then what the user can do.
pub fn all() -> impl Iterator<Item = (&'static str, &'static str)> {
    PAGE.split("\n## ").skip(1).filter_map(|section| section.split_once('\n')).map(|(code, text)| (code, text.trim()))
}

pub fn section(code: &str) -> Option<&'static str> {
    all().find(|(known, _)| *known == code).map(|(_, text)| text)
}

/// The section's first paragraph, as one line of plain text.
pub fn meaning(code: &str) -> Option<String> {
    Some(section(code)?.split("\n\n").next()?.replace('\n', " ").replace('`', ""))
}

#[cfg(test)]
mod tests {
    use crate::ir::Reason;

    #[test]
    fn the_page_has_exactly_the_codes_that_exist() {
        // The only list of all codes is in serde's error for an unknown variant.
        let complaint = serde_json::from_str::<Reason>("\"?\"").unwrap_err().to_string();
        let mut codes: Vec<&str> = complaint.split('`').skip(3).step_by(2).collect();
        let mut explained: Vec<&str> = super::all().map(|(code, _)| code).collect();
        codes.sort_unstable();
        explained.sort_unstable();
        assert_eq!(explained, codes);
    }
}
