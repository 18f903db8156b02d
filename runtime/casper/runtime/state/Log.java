package casper.runtime.state;

import casper.runtime.GuardFailed;
import casper.runtime.Part;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A sequence of values that are read back once, in the order in which they were added. It holds either all that a slice
 * computed, or the operands that a slice may not combine itself.
 *
 * <p>API: generated code or the user's own code calls this.
 */
public final class Log extends Part {
    private static final long[] NONE = {};

    /**
     * The limit on a slice's operands. It is twice the elements of the longest round, so only an inner loop can reach
     * it.
     */
    static final int MOST_OPERANDS = 1 << 23;

    private final List<Object> objects = new ArrayList<>();
    private long[] numbers = NONE;
    private int numberCount;
    private int values;
    private int mostValues = Integer.MAX_VALUE;

    private int numbersRead;
    private int objectsRead;

    /** Says that the loop itself keeps none of these values, so that the slice gives up before they fill the memory. */
    public Log ofOperands() {
        mostValues = MOST_OPERANDS;
        return this;
    }

    /** Starts a value, whose components follow. */
    public Log value() {
        if (values == mostValues) {
            throw tooManyOperands();
        }
        values++;
        return this;
    }

    static GuardFailed tooManyOperands() {
        return new GuardFailed("a slice has too many values that must be combined in order");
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
