//! Character encodings. The JDK decodes them (`runtime/oracle/Decoder.java`), since other libraries read several, such
//! as Shift_JIS and Big5, differently from javac.

use std::borrow::Cow;
use std::fmt::{self, Write};
use std::io;
use std::str::FromStr;
use std::sync::{Mutex, OnceLock, PoisonError};
use std::time::{Duration, Instant};

use crate::tools::process::Server;
use crate::tools::{ToolError, Toolbox};

const DECODER: &[(&str, &str)] = &[("Decoder.java", include_str!("../../runtime/oracle/Decoder.java"))];
const PATIENCE: Duration = Duration::from_secs(600);

static TOOLS: OnceLock<Toolbox> = OnceLock::new();

/// Names the JDK that decodes. Without this call it is the one that the environment names.
pub fn decode_with(tools: &Toolbox) {
    TOOLS.get_or_init(|| tools.clone());
}

/// The JDK's own name for an encoding.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Charset(Cow<'static, str>);

impl Charset {
    pub const UTF_8: Charset = Charset(Cow::Borrowed("UTF-8"));

    /// The encoding that the first bytes give away: a byte-order mark, or the zero byte that an ASCII character has in
    /// UTF-16.
    pub(super) fn evident(bytes: &[u8]) -> Option<Charset> {
        match bytes {
            [0xef, 0xbb, 0xbf, ..] => Some(Charset::UTF_8),
            [0xfe, 0xff, ..] | [0, 1..0x80, ..] => Some(Charset("UTF-16BE".into())),
            [0xff, 0xfe, ..] | [1..0x80, 0, ..] => Some(Charset("UTF-16LE".into())),
            _ => None,
        }
    }

    /// Bytes that the encoding does not define become U+FFFD, as in javac.
    pub(super) fn decode(&self, bytes: &[u8]) -> io::Result<String> {
        String::from_utf8(ask("decode", &[self.0.as_bytes(), bytes])?).map_err(io::Error::other)
    }

    /// The file with these ranges of its UTF-16 units replaced, and with every other byte as it was.
    pub(super) fn edit(&self, bytes: &[u8], edits: &[(usize, usize, String)]) -> io::Result<Vec<u8>> {
        let edits = edits.iter().flat_map(|(start, end, text)| [start.to_string(), end.to_string(), text.clone()]);
        let edits: Vec<String> = edits.collect();
        let words: Vec<&[u8]> =
            [self.0.as_bytes(), bytes].into_iter().chain(edits.iter().map(String::as_bytes)).collect();
        ask("edit", &words)
    }
}

impl FromStr for Charset {
    type Err = String;

    fn from_str(name: &str) -> Result<Charset, String> {
        // A project in UTF-8, as most are, starts no JVM for this.
        if name.trim().eq_ignore_ascii_case("UTF-8") {
            return Ok(Charset::UTF_8);
        }
        match ask("name", &[name.trim().as_bytes()]) {
            Ok(name) => Ok(Charset(String::from_utf8_lossy(&name).into_owned().into())),
            Err(error) if error.kind() == io::ErrorKind::InvalidInput => Err(format!(
                "`{name}` is not an encoding that the JDK knows, such as UTF-8, ISO-8859-1, windows-1252 or Shift_JIS"
            )),
            Err(error) => Err(format!("the JDK cannot be asked about the encoding `{name}`: {error}")),
        }
    }
}

/// A name that `javac -encoding` takes.
impl fmt::Display for Charset {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

/// One JVM, started on first use, answers all requests. Its refusals have the kind `InvalidInput`.
fn ask(request: &str, words: &[&[u8]]) -> io::Result<Vec<u8>> {
    static JVM: OnceLock<Result<Mutex<Server>, ToolError>> = OnceLock::new();
    let jvm = JVM.get_or_init(|| start().map(Mutex::new)).as_ref().map_err(|error| io::Error::other(error.clone()))?;
    let jvm = jvm.lock().unwrap_or_else(PoisonError::into_inner);
    jvm.send(words.iter().fold(request.to_owned(), |line, word| line + " " + &hex(word)) + "\n");
    let (deadline, mut remarks) = (Instant::now() + PATIENCE, String::new());
    loop {
        let line = jvm.read_line(deadline).map_err(|error| io::Error::other(format!("java: {error}{remarks}")))?;
        match line.split_once(' ') {
            Some(("ok", answer)) => return unhex(answer),
            Some(("error", why)) => {
                return Err(io::Error::new(io::ErrorKind::InvalidInput, String::from_utf8_lossy(&unhex(why)?)));
            }
            // The JVM prints lines of its own, such as "Picked up JAVA_TOOL_OPTIONS".
            _ => remarks += &format!("\n{line}"),
        }
    }
}

fn start() -> Result<Server, ToolError> {
    let tools = TOOLS.get_or_init(Toolbox::default);
    let classes = tools.compile_embedded("decoder", DECODER, &[])?;
    let java = tools.java()?.args(["-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-XX:-UsePerfData", "-cp"]);
    Ok(java.arg(classes).arg("casper.oracle.Decoder").serve()?)
}

fn hex(bytes: &[u8]) -> String {
    bytes.iter().fold(String::new(), |mut text, byte| {
        let _ = write!(text, "{byte:02x}");
        text
    })
}

fn unhex(text: &str) -> io::Result<Vec<u8>> {
    let byte = |pair| u8::from_str_radix(&String::from_utf8_lossy(pair), 16).map_err(io::Error::other);
    text.as_bytes().chunks(2).map(byte).collect()
}
