package org.qweft.api.moves;

import java.util.List;
import java.util.stream.Stream;

/**
 * A table of sets of traps, such as all X checks of a block. Its members are numbered row by row.
 * The member in row j and column i has, for each term, the crossings of {@code xs[i]} and {@code
 * ys[j]}. A product code so needs a list for each of its lines, and not for each of its checks.
 */
public record Pattern(List<Term> terms) {
  public static final Pattern NONE = new Pattern(List.of());

  /** All terms of a pattern have equally many lists along each axis. */
  public record Term(List<List<Integer>> xs, List<List<Integer>> ys) {}

  public Pattern {
    terms = List.copyOf(terms);
  }

  public static Pattern of(List<List<Integer>> xs, List<List<Integer>> ys) {
    return new Pattern(List.of(new Term(xs, ys)));
  }

  /** Each member has the traps of the same member of the other pattern too. */
  public Pattern plus(Pattern other) {
    return new Pattern(Stream.concat(terms.stream(), other.terms.stream()).toList());
  }

  public Pattern shifted(int right, int down) {
    return new Pattern(
        terms.stream().map(term -> new Term(plus(term.xs, right), plus(term.ys, down))).toList());
  }

  private static List<List<Integer>> plus(List<List<Integer>> lines, int shift) {
    return lines.stream().map(own -> own.stream().map(line -> line + shift).toList()).toList();
  }

  public int members() {
    return terms.isEmpty() ? 0 : terms.get(0).xs.size() * terms.get(0).ys.size();
  }
}
