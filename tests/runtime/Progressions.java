import casper.runtime.Part;
import casper.runtime.Rounds;
import casper.runtime.Run;
import casper.runtime.Slice;
import casper.runtime.Task;
import casper.runtime.schedule.Cursor;
import casper.runtime.schedule.Source;
import casper.runtime.schedule.SourceSlice;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.stream.LongStream;

/** A kind of source that the support has never heard of needs only its own class. */
public final class Progressions {
    /** The multiples of three below a limit, as texts. Every number is an offset, so not every offset is an element. */
    static final class Multiples extends Source {
        private static final long serialVersionUID = 1;

        private final long limit;

        Multiples(long limit) {
            this.limit = limit;
        }

        @Override
        public long measure() {
            return limit / 3;
        }

        @Override
        protected long[] cut(int slices) {
            return evenly(slices, 0, limit);
        }

        @Override
        protected boolean hasPositions() {
            return false;
        }

        @Override
        protected <P extends Part> P read(SourceSlice slice, Task<P> task, long mostElements, Iterator<?> partition)
                throws Throwable {
            Iterator<Long> numbers =
                    LongStream.range(slice.from, slice.to).filter(k -> k % 3 == 0).limit(mostElements).iterator();
            slice.readFrom(new Cursor() {
                private String current;

                @Override
                public boolean next() {
                    current = numbers.hasNext() ? numbers.next().toString() : null;
                    return current != null;
                }

                @Override
                public Object element() {
                    return current;
                }
            });
            return task.run(slice);
        }
    }

    private static Suite.Holder collect(Slice slice) throws IOException {
        List<String> texts = new ArrayList<>();
        while (slice.advance()) {
            texts.add(slice.line());
        }
        Suite.Holder part = new Suite.Holder(texts);
        part.elements = texts.size();
        return part;
    }

    private static List<String> firstMultiples(int count) {
        return LongStream.range(0, count).mapToObj(k -> Long.toString(3 * k)).toList();
    }

    private static List<?> joined(List<Suite.Holder> parts) {
        return parts.stream().flatMap(part -> ((List<?>) part.value).stream()).toList();
    }

    public static void aPassVisitsEachElementInOrder() throws Throwable {
        Run run = Suite.run();
        Suite.equal(firstMultiples(34), joined(run.over(new Multiples(100), Progressions::collect)));
        run.committed();
        Suite.contains(Suite.lastTrace(), "\"elements\": 34");
    }

    public static void soDoTheRounds() throws Throwable {
        List<Suite.Holder> parts = new ArrayList<>();
        for (Rounds rounds = Suite.run().rounds(new Multiples(100)).expectingExit(); rounds.next(); ) {
            parts.addAll(rounds.over(Progressions::collect));
        }
        Suite.equal(true, parts.size() > 5);
        Suite.equal(firstMultiples(34), joined(parts));
    }

    public static void aSampleHasTheFirstElements() throws Throwable {
        Suite.Holder sample = Suite.run().sample(new Multiples(1 << 20), Progressions::collect);
        Suite.equal(firstMultiples(Run.SAMPLE), sample.value);
    }
}
