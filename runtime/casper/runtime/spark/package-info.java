/**
 * The adapter for Spark. It runs each job on the program's own context, or on a spare one, and lets a loop range over
 * an RDD.
 */
package casper.runtime.spark;
