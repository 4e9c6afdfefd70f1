package org.qweft.compiler.layout;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** Moves qubits to other places by exchanging pairs, in two layers however many move. */
public final class Exchanges {
  private Exchanges() {}

  /**
   * The pairs of places whose qubits are exchanged, in order. A qubit that is only in the way goes
   * to a place that another has left.
   *
   * @param goals for the place of each qubit that must move, the place that it must reach
   */
  public static List<List<Integer>> reaching(Map<Integer, Integer> goals) {
    Set<Integer> reached = Set.copyOf(goals.values());
    Map<Integer, Integer> left = new TreeMap<>(goals);
    List<List<Integer>> chains = new ArrayList<>();
    // Open chains go first, so that each is followed from its beginning.
    for (boolean isOpen : List.of(true, false)) {
      for (int first : List.copyOf(left.keySet())) {
        if (left.containsKey(first) && !(isOpen && reached.contains(first))) {
          List<Integer> chain = new ArrayList<>(List.of(first));
          for (Integer next = left.remove(first);
              next != null && next != first;
              next = left.remove(next)) {
            chain.add(next);
          }
          chains.add(chain);
        }
      }
    }
    // A rotation of a ring by one place is the product of two reflections.
    List<List<Integer>> pairs = new ArrayList<>();
    for (int axis = 0; axis < 2; axis++) {
      for (List<Integer> ring : chains) {
        for (int i = 0; i < ring.size(); i++) {
          int mirror = Math.floorMod(axis - i, ring.size());
          if (i < mirror) {
            pairs.add(List.of(ring.get(i), ring.get(mirror)));
          }
        }
      }
    }
    return pairs;
  }
}
