package org.qweft.host;

import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import org.qweft.api.service.MoveChecker;

/**
 * What a circuit does, free of how its qubits are numbered and of how many rounds it waits: a hash
 * of each data qubit's past at its readout, and of the data that each check meets.
 */
final class GateHistory implements MoveChecker.Listener {
  final Set<Long> data = new HashSet<>();
  final Set<Long> checks = new HashSet<>();

  private final boolean ordered;
  private final Map<Integer, Long> pasts = new HashMap<>();
  private final Set<Integer> checking = new HashSet<>();

  /** With {@code ordered}, a check must also meet its data in the same order. */
  GateHistory(boolean ordered) {
    this.ordered = ordered;
  }

  /** The two resets just before a tick are those of a round. */
  static GateHistory ofStim(String circuit, boolean ordered) {
    GateHistory history = new GateHistory(ordered);
    List<String> lines =
        circuit.lines().filter(line -> line.matches("(RX?|MX?|C[XZ]|H|S|S_DAG) .*|TICK")).toList();
    for (int i = 0; i < lines.size(); i++) {
      String[] words = lines.get(i).split(" ");
      boolean round = lines.subList(i, Math.min(lines.size(), i + 3)).contains("TICK");
      history.hear(
          round ? "round" : "",
          words[0].replaceAll("^[RM]$", "$0Z"),
          Arrays.stream(words).skip(1).mapToInt(Integer::parseInt).toArray());
    }
    return history;
  }

  @Override
  public void hear(String event, String operation, int[] atoms) {
    long name = operation.hashCode();
    for (int i = 0; i < atoms.length; i++) {
      int atom = atoms[i];
      if (operation.startsWith("R")) {
        checking.remove(atom);
        pasts.put(atom, event.startsWith("round") && checking.add(atom) ? name : mix(name, i));
      } else if (operation.startsWith("M")) {
        (checking.contains(atom) ? checks : data).add(mix(pasts.get(atom), name));
      } else if (operation.startsWith("C")) {
        couple(name, operation.equals("CZ") ? 0 : 1, atom, atoms[++i]);
      } else {
        pasts.put(atom, mix(pasts.get(atom), name));
      }
    }
  }

  private void couple(long name, int turn, int control, int target) {
    long first = pasts.get(control);
    long second = pasts.get(target);
    if (!checking.contains(target)) {
      meet(control, first, mix(second, name));
    }
    if (!checking.contains(control)) {
      meet(target, second, mix(first, name + turn));
    }
  }

  private void meet(int atom, long own, long partner) {
    pasts.put(atom, ordered || !checking.contains(atom) ? mix(own, partner) : own + partner);
  }

  private static long mix(long a, long b) {
    return new SplittableRandom(31 * a + new SplittableRandom(b).nextLong()).nextLong();
  }
}
