/**
 * The sources that are in memory or on an engine: a range of positions, a collection, and a distributed list.
 *
 * <p>A new kind of source is a subclass of {@code schedule.Source}, which says how to measure, cut and read it.
 * Generated code hands one to {@code Run.over}, {@code Run.rounds} or {@code Run.sample}, and no other class needs to
 * know of it. The lines of a file, in {@code text}, are the example of a source that streams its elements.
 */
package casper.runtime.source;
