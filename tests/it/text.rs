//! Text from the user's files stays text in all that Casper writes.

use assert_cmd::Command;
use serde_json::Value;

use crate::support::{Printed, Sandbox};

const FOLDER: &str = "it's \"{{ x }}\" *";
const FILE: &str = "<script>\\u000a $(x).java";
const SOURCE: &str = r#"class Marks {
    static int count(String[] words) {
        int n = 0;
        for (String word : words) { // </script><!-- */ {{ 1 + 1 }} {% raw %} \\u000a "
            if (word.equals("</script> */ {{ n }} \\u000a \" ' \n")) n++; /* <img src=x> */
        }
        return n;
    }

    public static void main(String[] args) {
        System.out.println(count(new String[] {"2", "</script> */ {{ n }} \\u000a \" ' \n"}));
    }
}
"#;

#[test]
fn markup_in_strings_comments_and_names_stays_text() {
    let path = format!("{FOLDER}/{FILE}");
    let sandbox = Sandbox::with(&[(&path, SOURCE)]);
    let mut run = sandbox.casper(&["run", &path, "-o", "casper-out"]);
    run.args(crate::support::PLAIN).assert().success().stdout("1\n").warns("1 translated");
    sandbox.casper(&["audit"]).assert().success();

    let page = sandbox.read("casper-out/report.html");
    let data = page.split_once("type=\"application/json\">").unwrap().1.split_once("</script>").unwrap().0;
    assert!(!data.contains('<'));
    assert_eq!(serde_json::from_str::<Value>(data).unwrap()["report"]["fragments"][0]["file"], path);

    let mut browser = Command::new(which::which("chromium").expect("`scripts/test` installs Chromium"));
    browser.args(["--headless", "--no-sandbox", "--disable-background-networking", "--disable-component-update"]);
    browser.args(["--host-resolver-rules=MAP * ~NOTFOUND", "--dump-dom"]);
    browser.arg(format!("--user-data-dir={}", sandbox.path("profile").display()));
    let shown = browser.arg(format!("file://{}#Marks.count.1", sandbox.path("casper-out/report.html").display()));
    let shown = shown.assert().success().says("<h3>Translation</h3>").says("&lt;img src=x&gt;").says("1 of 1 loops");
    assert!(!shown.out().contains("<img"));
}
