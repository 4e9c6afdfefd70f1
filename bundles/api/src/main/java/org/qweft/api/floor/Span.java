package org.qweft.api.floor;

/**
 * The sites that a block needs along one direction.
 *
 * @param before the free sites before its first line, for lines that overhang while they move
 * @param lines its rows or its columns at rest
 * @param sweep how far apart the places lie that one line visits in a syndrome round
 */
public record Span(int before, int lines, int after, int sweep) {
  public static final Span NONE = new Span(0, 0, 0, 0);

  public int size() {
    return before + lines + after;
  }

  /** The least span that has room for both. */
  public Span max(Span other) {
    int most = Math.max(lines, other.lines);
    return new Span(
        Math.max(before, other.before),
        most,
        Math.max(lines + after, other.lines + other.after) - most,
        Math.max(sweep, other.sweep));
  }

  /** The same lines, with at least so many free sites on each side. */
  public Span within(int leastBefore, int leastAfter) {
    return max(new Span(leastBefore, lines, leastAfter, sweep));
  }
}
