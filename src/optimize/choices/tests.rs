//! The choices for small loops, from Java source.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use super::choose;
use crate::cost::rank;
use crate::ir::{Accumulation, Executable, Fragment, Intrinsic, PassChoices, Plan, Separator, TextReaderKind, VarId};
use crate::rigs::lifting::{self, Proof, on_large_stack};

const LOOPS: &str = r#"
import java.nio.file.*;
import java.util.*;
import java.util.regex.*;

class Loops {
    static long sum(int[] prices) {
        long total = 0;
        for (int i = 0; i < prices.length; i++) total += prices[i] * 2;
        return total;
    }
    static void histogram(int[] pixels, int[] counts) {
        for (int pixel : pixels) counts[pixel & 255]++;
    }
    static double norm(double[] row) { double sum = 0; for (double x : row) sum += x * x; return sum; }
    static void gradient(List<double[]> rows, double[] sums) {
        for (double[] row : rows) {
            double weight = norm(row);
            for (int j = 0; j < row.length; j++) sums[j] += weight * row[j];
        }
    }
    static void words(List<String> words, Map<String, Integer> counts) {
        for (String word : words) counts.merge(word, 1, Integer::sum);
    }
    static void scale(double[] from, double[] to) {
        for (int i = 0; i < from.length; i++) to[i] = from[i] * 2;
    }
    static long file(Path path) throws Exception {
        long total = 0;
        try (java.io.BufferedReader reader = Files.newBufferedReader(path)) {
            String line;
            while ((line = reader.readLine()) != null) total += Long.parseLong(line.split(",")[7]);
        }
        return total;
    }
    static int matches(List<String> lines, Pattern pattern) {
        int total = 0;
        for (String line : lines) {
            Matcher matcher = pattern.matcher(line);
            if (matcher.find()) total += Integer.parseInt(matcher.group(1));
        }
        return total;
    }
    static class Own { String[] split(String at) { return new String[] {at}; } }
    static int namesake(List<Own> all) {
        int total = 0;
        for (Own own : all) total += Integer.parseInt(own.split(",")[0], 16);
        return total;
    }
    static int first(List<Integer> values) {
        int found = 0;
        for (int value : values) if (value < 0) { found = value; break; }
        return found;
    }
    static void digits(int[] numbers, List<int[]> found) {
        for (int number : numbers) {
            int rest = number;
            while (rest > 9) { rest /= 10; found.add(new int[] {number, rest}); }
        }
    }
    static long series(long[] ends) {
        long total = 0;
        for (long end : ends) for (long n = 0; n < end; n++) total += n ^ end;
        return total;
    }
    static void trees(List<List<String>> keys, TreeMap<List<String>, Integer> counts) {
        for (List<String> key : keys) counts.merge(key, 1, Integer::sum);
    }
    static void letters(List<String> words, Map<String, Integer> counts, int times) {
        for (String word : words) for (int n = 0; n < times; n++) counts.merge(word, n, Integer::sum);
    }
    static String title(int[] scores, String report) {
        int best = 0;
        String title = "";
        for (int score : scores) if (score > best) { best = score; title = report + score; }
        return title + best;
    }
    static boolean[] find(List<String> text, String key1, String key2) {
        boolean found1 = false, found2 = false;
        for (String word : text) {
            if (word.equals(key1)) found1 = true;
            if (word.equals(key2)) found2 = true;
        }
        return new boolean[] {found1, found2};
    }
}"#;

/// The outermost loop of each method with its plans, cheapest first.
static LIFTED: LazyLock<BTreeMap<String, (Fragment, Vec<Plan>)>> = LazyLock::new(|| {
    on_large_stack(|| {
        let program = lifting::resolve(&[("Loops.java".to_owned(), LOOPS.to_owned())]);
        let lift = |(_, fragment): (_, Result<Fragment, _>)| {
            let fragment = fragment.unwrap();
            let plans = lifting::search(&fragment, Proof::Skipped).unwrap();
            let kept = rank(&fragment, &plans).kept.into_iter().map(|at| plans[at].clone()).collect();
            (fragment.id.clone(), (fragment, kept))
        };
        lifting::analyse(&program, |site| site.id.ends_with(".1")).into_iter().map(lift).collect()
    })
});

fn chosen(method: &str) -> Executable {
    let (fragment, plans) = &LIFTED[&format!("Loops.{method}.1")];
    choose(fragment, plans, true)
}

fn last_pass(method: &str) -> PassChoices {
    chosen(method).alternatives[0].passes.last().unwrap().clone()
}

fn accumulation(method: &str) -> Accumulation {
    last_pass(method).accumulators.into_values().next().unwrap()
}

fn names(method: &str, variables: impl IntoIterator<Item = VarId>) -> Vec<&'static str> {
    let (fragment, _) = &LIFTED[&format!("Loops.{method}.1")];
    variables.into_iter().map(|var| fragment.variables[var.0 as usize].name.as_str()).collect()
}

#[test]
fn each_kind_of_group_gets_its_accumulator() {
    assert_eq!(accumulation("sum"), Accumulation::Locals { always_emits: true });
    assert_eq!(accumulation("file"), Accumulation::Locals { always_emits: false });
    assert_eq!(accumulation("words"), Accumulation::Table);
    let Accumulation::Dense { array } = accumulation("histogram") else { panic!("the histogram is not dense") };
    assert_eq!(names("histogram", [array]), ["counts"]);
}

#[test]
fn only_a_table_is_shuffled() {
    assert_eq!(["words", "histogram", "sum"].map(|method| last_pass(method).may_shuffle), [true, false, false]);
}

#[test]
fn arrays_at_the_loops_index_are_columns() {
    let columns = last_pass("scale").columns.unwrap();
    assert_eq!(names("scale", columns.read), ["from"]);
    assert_eq!(Vec::from_iter(columns.filled.into_values()), [None]);
    assert_eq!(last_pass("words").columns, None);
}

#[test]
fn a_temporary_with_one_use_is_inlined() {
    assert_eq!(names("sum", last_pass("sum").slice_loop.inlined), [""]);
}

#[test]
fn splits_and_matchers_are_read_in_place() {
    let reader = |method| last_pass(method).slice_loop.texts.readers.remove(0);
    let (row, matcher) = (reader("file"), reader("matches"));
    assert_eq!(row.kind, TextReaderKind::Row { separator: Separator::Character(','), limit: 0 });
    assert_eq!((row.reads_bytes, row.makes_array), (true, false));
    assert_eq!((matcher.kind, matcher.reads_bytes), (TextReaderKind::Match, false));
    assert_eq!(chosen("file").fast_splits, BTreeMap::from([(",".to_owned(), ',')]));
}

#[test]
fn analysis_marks_the_jdks_own_method_and_no_namesake_or_overload() {
    let marks = |method: &str| {
        let (fragment, _) = &LIFTED[&format!("Loops.{method}.1")];
        let marks = fragment.operations.iter().filter_map(|operation| operation.intrinsic);
        marks.filter(|mark| *mark != Intrinsic::Name).collect::<Vec<_>>()
    };
    assert_eq!(marks("matches"), [Intrinsic::Matcher, Intrinsic::Find, Intrinsic::Group, Intrinsic::ParseInt]);
    assert_eq!(marks("namesake"), []);
}

#[test]
fn a_fragment_without_marks_keeps_its_creations_and_unbounded_loops_and_gets_no_readers() {
    let unmarked = |method: &str| {
        let (mut fragment, plans) = LIFTED[&format!("Loops.{method}.1")].clone();
        fragment.operations.iter_mut().for_each(|operation| operation.intrinsic = None);
        (fragment, plans)
    };
    let (fragment, _) = unmarked("digits");
    let recognised = fragment.operations.iter().filter_map(|operation| operation.intrinsic());
    assert_eq!(Vec::from_iter(recognised), [Intrinsic::UnboundedLoop, Intrinsic::New]);
    let (fragment, plans) = unmarked("file");
    assert_eq!(choose(&fragment, &plans, true).alternatives[0].passes[0].slice_loop.texts.readers, []);
}

#[test]
fn a_loop_that_may_leave_or_be_refused_runs_in_rounds() {
    let rounds = |method| chosen(method).alternatives[0].rounds.map(|it| (it.expects_exit, it.only_for_refusal));
    assert_eq!(["sum", "first", "trees"].map(rounds), [None, Some((true, false)), Some((false, true))]);
    assert_eq!(chosen("trees").alternatives[0].late_refusers.outputs.len(), 1);
    assert!(chosen("first").guards.copies_source_lazily);
}

#[test]
fn only_a_slice_that_may_take_long_polls() {
    let polling = |method| last_pass(method).slice_loop;
    assert_eq!(["sum", "series"].map(polling).map(|it| (it.polls, it.polling_loops.len())), [(false, 0), (true, 1)]);
}

#[test]
fn an_inner_loop_remembers_the_slot_of_an_object() {
    assert_eq!(["letters", "words"].map(|method| last_pass(method).slice_loop.key_sites.len()), [1, 0]);
}

#[test]
fn work_that_the_loop_may_skip_is_bounded() {
    assert_eq!(names("title", chosen("title").guards.short_operands), ["report"]);
    assert!(last_pass("title").slice_loop.timed.is_some_and(|timed| !timed.is_empty()));
    assert_eq!(last_pass("sum").slice_loop.timed, None);
}

#[test]
fn only_several_plans_are_sampled() {
    let samples = |method| chosen(method).alternatives.into_iter().map(|it| it.sample).collect::<Vec<_>>();
    assert_eq!(samples("sum"), [None]);
    let is_charged = samples("find").into_iter().map(|sample| !sample.unwrap().passes[0].charges.is_empty());
    assert_eq!(Vec::from_iter(is_charged), [true, true]);
}

#[test]
fn the_estimate_knows_files_and_inner_loops() {
    let estimate = |method| chosen(method).estimate;
    let known = ["sum", "file", "letters"].map(estimate).map(|it| (it.is_lower_bound, it.inner_loops.len()));
    assert_eq!(known, [(false, 0), (true, 0), (false, 1)]);
    assert!(estimate("scale").overhead.is_some());
}

#[test]
fn without_optimising_only_the_bounds_on_work_remain() {
    for (id, (fragment, plans)) in &*LIFTED {
        let [fast, plain] = [true, false].map(|optimize| choose(fragment, plans, optimize));
        assert!(plain.fast_splits.is_empty() && plain.prologue.inlined.is_empty(), "{id}");
        assert_eq!((&plain.guards, plain.alternatives.len()), (&fast.guards, fast.alternatives.len()), "{id}");
        for (fast, plain) in fast.alternatives.iter().zip(&plain.alternatives) {
            // Without its dense arrays, `gradient` needs rounds in their place.
            let has_same_rounds = (plain.rounds, &plain.late_refusers) == (fast.rounds, &fast.late_refusers);
            assert_eq!(has_same_rounds, id != "Loops.gradient.1", "{id}");
            for (fast, plain) in fast.passes.iter().zip(&plain.passes) {
                assert!(!plain.may_shuffle && plain.columns.is_none(), "{id}");
                assert!(!plain.accumulators.values().any(|it| matches!(it, Accumulation::Dense { .. })), "{id}");
                let (fast, plain) = (&fast.slice_loop, &plain.slice_loop);
                assert!(plain.inlined.is_empty() && plain.texts.readers.is_empty(), "{id}");
                let bounds =
                    [fast, plain].map(|it| (it.polls, it.polling_loops.len(), it.key_sites.len(), it.timed.is_some()));
                assert_eq!(bounds[0], bounds[1], "{id}");
            }
        }
    }
}

#[test]
fn an_executable_is_read_back_from_json_as_it_was() {
    for (fragment, plans) in LIFTED.values() {
        let executable = choose(fragment, plans, true);
        assert_eq!(
            serde_json::from_str::<Executable>(&serde_json::to_string(&executable).unwrap()).unwrap(),
            executable
        );
    }
}

/// A table would find an index that is out of range only after all the costly work.
#[test]
fn a_regrouped_sum_gets_dense_arrays_despite_its_limit_and_else_rounds() {
    let (fragment, plans) = &LIFTED["Loops.gradient.1"];
    assert!(plans[0].regroups() && fragment.costly_call(&fragment.step).is_some());
    assert!(matches!(last_pass("gradient").accumulators[&0], Accumulation::Dense { .. }));
    assert!(choose(fragment, plans, false).alternatives[0].rounds.is_some());
}
