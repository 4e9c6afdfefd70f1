package org.qweft.api.schedule;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.List;

/** Disjoint sets of rows, or of columns. Each is kept in rising order. */
public record Hyperedges(List<List<Integer>> edges) {
  public Hyperedges {
    List<List<Integer>> copy = new ArrayList<>(edges.size());
    BitSet seen = new BitSet();
    for (List<Integer> edge : edges) {
      for (int line : edge) {
        if (line < 0 || seen.get(line)) {
          throw new IllegalArgumentException("hyperedges must be disjoint, and count from 0");
        }
        seen.set(line);
      }
      copy.add(edge.size() < 2 ? List.copyOf(edge) : edge.stream().sorted().toList());
    }
    if (copy.isEmpty() || copy.contains(List.<Integer>of())) {
      throw new IllegalArgumentException("a GPPM needs hyperedges, and none may be empty");
    }
    edges = List.copyOf(copy);
  }

  /** One edge for each line. */
  public static Hyperedges singletons(Collection<Integer> lines) {
    List<List<Integer>> edges = new ArrayList<>(lines.size());
    lines.forEach(line -> edges.add(List.of(line)));
    return new Hyperedges(edges);
  }
}
