package casper.runtime;

/** What one slice computed. Generated code adds a field for each output. */
public class Part {
    /** Not 0 when the loop left early in this slice; generated code numbers the exits. */
    public int exit;

    /** How many lines a slice of a file visited. Only the trace reads it. */
    public long elements;
}
