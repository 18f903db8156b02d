/**
 * The adapter for Flink. It runs each job as one DataStream job in batch mode, on an embedded cluster if none is set.
 */
package casper.runtime.flink;
