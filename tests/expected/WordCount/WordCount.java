import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A keyed count. */
class WordCount {
    static Map<String, Integer> count(List<String> words) {
        Map<String, Integer> counts = new HashMap<>();
        // casper: begin WordCount.count.1
        // Summary of the proved plan:
        // | counts = reduce(map(words, word -> emit(word, 1)), (a, b) -> a + b)
        translated: {
            planned: {
                casper.runtime.Run run;
                casper.runtime.state.Outputs outputs;
                try {
                    List<String> wordsIn = words;
                    if (!casper.runtime.Casper.wanted("WordCount.count.1", casper.runtime.Casper.size(wordsIn), 30)) {
                        break planned;
                    }
                    casper.runtime.state.Known known = new casper.runtime.state.Known();
                    Map<String, Integer> countsIn = counts;
                    if (!known.admits(wordsIn)) throw new casper.runtime.GuardFailed("the methods of this List were not analysed");
                    if (wordsIn == null) throw new casper.runtime.GuardFailed("`words` is null");
                    run = new casper.runtime.Run("WordCount.count.1", 1, 30);
                    outputs = new casper.runtime.state.Outputs();
                    List<? extends String> elements = run.elements(wordsIn);
                    int keyLimit = casper.runtime.state.Costs.keyLimit(casper.runtime.Casper.size(wordsIn), 30);
                    casper.runtime.state.Cells<Integer> countsOut = outputs.cells("counts", countsIn, null, Integer.class, casper.runtime.state.Access.entry(casper.runtime.state.Access.Insert.MERGE, false));
                    run.keyed();
                    List<casper.runtime.state.Log> parts = run.over(elements.size(), slice -> {
                        casper.runtime.state.Log part = new casper.runtime.state.Log();
                        casper.runtime.state.Table countsPart = new casper.runtime.state.Table(1, false, 1, 0).upTo(keyLimit).notingRepeats();
                        countsPart.combinedBy((earlier, slot, later, from) -> {
                            earlier.set(slot, 0, (int) earlier.getLong(slot, 0) + (int) later.getLong(from, 0));
                        });
                        for (int at = (int) slice.from, end = (int) slice.to; at < end; at++) {
                            String word = elements.get(at);
                            int slot = countsPart.slot(word);
                            countsPart.set(slot, 0, (int) countsPart.getLong(slot, 0) + 1);
                        }
                        return part.addObject(countsPart);
                    });
                    for (casper.runtime.state.Log part : parts) {
                        casper.runtime.state.Table countsPart = part.next();
                        for (int key = 0; key < countsPart.size(); key++) {
                            int countsValue = (int) countsPart.getLong(key, 0);
                            int slot = countsOut.slotOf(countsPart, key);
                            countsOut.put(slot, Integer.valueOf(countsOut.get(slot) == null ? countsValue : countsOut.get(slot).intValue() + countsValue));
                        }
                        countsOut.endSlice(countsPart);
                    }
                    outputs.check();
                } catch (Throwable failure) {
                    casper.runtime.Casper.abandon("WordCount.count.1", failure);
                    break planned;
                }
                outputs.commit();
                run.committed();
                break translated;
            }
            // The original loop follows. It runs on small inputs, and whenever the plan gives up.
        // casper: end
        for (String word : words) {
            counts.merge(word, 1, Integer::sum);
        }
        /* casper: begin WordCount.count.1 */ } /* casper: end */
        return counts;
    }
}
