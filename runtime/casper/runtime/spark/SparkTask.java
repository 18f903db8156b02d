package casper.runtime.spark;

import casper.runtime.job.SliceRunner;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import org.apache.spark.TaskContext;
import org.apache.spark.TaskContext$;

/** Makes each task's {@link SliceRunner.Context} on its executor. */
final class SparkTask implements Serializable {
    private static final long serialVersionUID = 1;

    private final JobInputs inputs;
    private final boolean partitioned;

    SparkTask(JobInputs inputs, boolean partitioned) {
        this.inputs = inputs;
        this.partitioned = partitioned;
    }

    SliceRunner.Context of(TaskContext task, Iterator<?> elements) {
        return new SliceRunner.Context() {
            private final List<Object> pieces = new ArrayList<>();

            @Override
            public byte[] input(String digest) {
                return inputs.get(digest, place -> {
                    elements.forEachRemaining(pieces::add);
                    return (byte[]) pieces.get(place);
                });
            }

            @Override
            public boolean killed() {
                return task.isInterrupted();
            }

            @Override
            public Iterator<?> partition() {
                return partitioned ? new Partition(task, elements) : null;
            }
        };
    }

    /** The RDD's own functions run on the slice's thread, and may look for their task there. */
    private static final class Partition implements Iterator<Object> {
        private final TaskContext task;
        private final ClassLoader loader = Thread.currentThread().getContextClassLoader();
        private final Iterator<?> elements;
        private boolean started;

        Partition(TaskContext task, Iterator<?> elements) {
            this.task = task;
            this.elements = elements;
        }

        @Override
        public boolean hasNext() {
            if (!started) {
                started = true;
                TaskContext$.MODULE$.setTaskContext(task);
                Thread.currentThread().setContextClassLoader(loader);
            }
            return elements.hasNext();
        }

        @Override
        public Object next() {
            if (!hasNext()) {
                throw new NoSuchElementException();
            }
            return elements.next();
        }
    }
}
