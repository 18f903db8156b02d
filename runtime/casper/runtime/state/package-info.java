/**
 * What a plan computes with: the tables and logs of the slices, the pending writes to the loop's outputs, and the
 * guards on the heap. Nothing here changes the program's objects before {@code Outputs.commit}.
 *
 * <p>Generated code calls the classes whose comments mark them as API, so they stay in this package for
 * good. The others are their helpers, and the interfaces through which a table is shipped or shuffled.
 */
package casper.runtime.state;
