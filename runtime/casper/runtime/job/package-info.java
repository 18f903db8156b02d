/**
 * A pass as an engine's adapter sees it: a {@code Job} with numbered tasks, each of which calls a {@code SliceRunner}
 * and returns a {@code SliceReport} as bytes. {@code SharedJob} is the job of an embedded engine, which copies nothing.
 */
package casper.runtime.job;
