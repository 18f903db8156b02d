/**
 * Cuts a source into slices, runs a task on each, and ends the slices that no longer matter or take too long. It knows
 * sources only as {@code Source}, and Spark, Hadoop and Flink only as {@code Engine}. Without an engine, a pass runs on
 * the JDK's threads.
 */
package casper.runtime.schedule;
