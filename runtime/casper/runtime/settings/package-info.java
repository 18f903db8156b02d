/**
 * What steers a run and reports on it: the {@code casper.*} properties, the constants of the cost model, and the trace.
 */
package casper.runtime.settings;
