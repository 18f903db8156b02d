//! The generated code as text, and the choices that it makes at run time. `tests/cases` compares its results.

use assert_cmd::Command;
use regex::Regex;
use serde_json::Value;

use crate::support::{Printed, Sandbox, class_path, files_below};

fn trace(sandbox: &Sandbox) -> Vec<Value> {
    sandbox.read("trace.jsonl").lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

const OLD_STYLE: &str = "import java.util.*;

public class Old {
\tstatic Map<String, Integer> count(List<String> words) {
\t\tMap<String, Integer> counts = new TreeMap<String, Integer>();
\t\tfor (String word : words) {
\t\t\tcounts.put(word, counts.containsKey(word) ? counts.get(word) + 1 : 1);
\t\t} // stays here
\t\treturn counts;
\t}
}
";

#[test]
fn it_looks_like_its_file_and_needs_no_newer_java() {
    let original = OLD_STYLE.replace('\n', "\r\n");
    let sandbox = Sandbox::with(&[("Old.java", &original)]);
    sandbox.translate(&["Old.java"]).success();
    let translated = sandbox.read("casper-out/java/Old.java");

    assert!(translated.contains("run.over("), "{translated}");
    assert!(
        translated.split("\r\n").all(|line| !line.contains('\n') && !line.trim_start_matches('\t').starts_with(' '))
    );
    let ours = Regex::new(r"(?s)// casper: begin.*?// casper: end\s*|\s*/\* casper: begin.*?casper: end \*/").unwrap();
    assert_eq!(ours.replace_all(&translated, ""), original);

    let mut javac = Command::new("javac");
    javac.args(["--release", "8", "-Xlint:all,-options", "-Werror", "-d"]).arg(sandbox.path("classes"));
    javac.args(files_below(&sandbox.path("casper-out/java"), "java")).assert().success();
}

const CHOICES: &str = "import java.util.*;

public class Choices {
    static int distinct(List<Integer> values) {
        Set<Integer> seen = new HashSet<>();
        for (Integer value : values) {
            seen.add(value);
        }
        return seen.size();
    }

    static void triple(int[] values) {
        for (int i = 0; i < values.length; i++) {
            values[i] *= 3;
        }
    }

    public static void main(String[] args) {
        List<Integer> values = new ArrayList<>(Collections.nCopies(30_000_000, 7));
        Collections.copy(values, java.util.stream.IntStream.range(0, 1_000_000).boxed().toList());
        System.out.println(distinct(values));
        triple(new int[40_000_000]);
    }
}
";

#[test]
fn auto_mode_keeps_to_the_loop_where_the_plan_would_be_slower() {
    let sandbox = Sandbox::with(&[("Choices.java", CHOICES)]);
    sandbox.translate(&["Choices.java"]).success();
    sandbox.compile(&["casper-out/java"], "classes", ".");
    let options = ["-XX:ActiveProcessorCount=2", "-Dcasper.trace=trace.jsonl", "Choices"];
    sandbox.java("classes").args(options).assert().success().says("1000000");

    let runs = trace(&sandbox);
    let ran: Vec<_> = runs.iter().map(|run| run["ran"].as_str().unwrap()).collect();
    assert_eq!(ran, ["loop", "loop"], "{runs:?}");
    assert!(runs[0]["why"].as_str().unwrap().contains("too many keys"), "{runs:?}");
}

const TOTALS: &str = "import java.util.*;

public class Totals {
    static <T extends Number> long total(int factor, final Collection<T> numbers, boolean... unused) throws Exception {
        long total = 0;
        for (T number : numbers) {
            total += factor * number.longValue();
        }
        return total;
    }
}
";

const CALLER: &str = r#"import java.util.List;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;

public class Caller {
    public static void main(String[] args) throws Exception {
        SparkConf conf = new SparkConf().setMaster("local[2]").setAppName("caller").set("spark.ui.enabled", "false");
        conf.set("spark.driver.host", "127.0.0.1").set("spark.driver.bindAddress", "127.0.0.1");
        try (JavaSparkContext spark = new JavaSparkContext(conf)) {
            System.out.println("total " + Totals.total(10, spark.parallelize(List.of(1, 2, 3, 4, 5), 3)));
        }
    }
}
"#;

#[test]
fn an_overload_runs_the_plan_on_the_partitions_of_an_rdd() {
    let sandbox = Sandbox::with(&[("Totals.java", TOTALS), ("caller/Caller.java", CALLER)]);
    let options = ["--rdd-overloads", "--synthesizer", "builtin", "--timeout", "600"];
    sandbox.casper(&["translate", "Totals.java"]).args(options).assert().success();
    let jars = class_path("spark");
    sandbox.compile(&["casper-out/java", "caller"], "classes", &jars);
    let options = ["--add-opens=java.base/sun.nio.ch=ALL-UNNAMED", "-Dcasper.trace=trace.jsonl", "Caller"];
    sandbox.java(&format!("classes:{jars}")).args(options).assert().success().says("total 150");

    let runs = trace(&sandbox);
    assert_eq!((&runs[0]["ran"], &runs[0]["slices"]), (&"engine".into(), &3.into()), "{runs:?}");
}
