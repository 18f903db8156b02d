/**
 * Divides data by key where one JVM should not get all of it. {@code Bucket} lets the workers combine tables with many
 * keys, and {@code ShuffleJoin} sends each slice only the rows of a join that it asks for. Both keep the loop's order.
 * Neither knows how objects travel; that is left to {@code ship}.
 */
package casper.runtime.shuffle;
