/**
 * Auto mode, which decides for each execution whether the original loop runs or its plan, and whether a cluster pays.
 * It starts from the translator's estimate of the work, and corrects that by the clock. It does not choose among a
 * fragment's plans: generated code does that, with {@code state.Costs}.
 */
package casper.runtime.auto;
