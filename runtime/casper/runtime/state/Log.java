package casper.runtime.state;

import casper.runtime.Part;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Values that are read back once, in the order of their adding: all that a slice computed, or what it may not combine. */
public final class Log extends Part {
    private static final long[] NONE = {};

    private final List<Object> objects = new ArrayList<>();
    private long[] numbers = NONE;
    private int numberCount;
    private int values;

    private int numbersRead;
    private int objectsRead;

    /** Starts a value, whose components follow. */
    public Log value() {
        values = Math.incrementExact(values);
        return this;
    }

    public int size() {
        return values;
    }

    public Log add(long number) {
        if (numberCount == numbers.length) {
            numbers = Arrays.copyOf(numbers, Math.max(4, Math.multiplyExact(numberCount, 2)));
        }
        numbers[numberCount++] = number;
        return this;
    }

    public Log add(double number) {
        return add(Double.doubleToRawLongBits(number));
    }

    public Log add(boolean truth) {
        return add(truth ? 1L : 0L);
    }

    public Log addObject(Object object) {
        objects.add(object);
        return this;
    }

    @Override
    public List<Object> objects() {
        return objects;
    }

    public long nextLong() {
        return numbers[numbersRead++];
    }

    public double nextDouble() {
        return Double.longBitsToDouble(nextLong());
    }

    public boolean nextBoolean() {
        return nextLong() != 0;
    }

    public <T> T next() {
        return Unchecked.<T>cast(objects.get(objectsRead++));
    }
}
