package org.qweft.machine.context;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.qweft.api.Settings;

/**
 * What the search makes small. A small weight on the other quantity keeps it from growing for
 * nothing.
 */
public record Objective(double qubitWeight, double timeWeight) {
  public static final Objective QUBITS = new Objective(1, 1e-3);
  public static final Objective TIME = new Objective(1e-2, 1);
  public static final Objective SPACE_TIME = new Objective(1, 1);

  static Objective of(Settings settings) {
    return switch (settings.get(Options.OBJECTIVE)) {
      case "qubits" -> QUBITS;
      case "time" -> TIME;
      default -> SPACE_TIME;
    };
  }

  public double score(double qubits, double nanos) {
    return qubitWeight * Math.log1p(qubits) + timeWeight * Math.log1p(nanos);
  }

  /** The items that no other beats in both qubits and time, by rising qubits. */
  public static <T> List<T> frontier(
      List<T> items, ToDoubleFunction<T> qubits, ToDoubleFunction<T> time) {
    List<T> frontier = new ArrayList<>();
    items.stream()
        .sorted(Comparator.comparingDouble(qubits).thenComparingDouble(time))
        .forEachOrdered(
            item -> {
              if (frontier.isEmpty()
                  || time.applyAsDouble(item)
                      < 0.99 * time.applyAsDouble(frontier.get(frontier.size() - 1))) {
                frontier.add(item);
              }
            });
    return frontier;
  }
}
