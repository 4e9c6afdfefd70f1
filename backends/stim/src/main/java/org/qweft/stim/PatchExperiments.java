package org.qweft.stim;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.qweft.api.schedule.Basis;
import org.qweft.gadgets.Processor;

/** The circuits of a calibration on surface-code patches of one distance, at one error rate. */
record PatchExperiments(int distance, double errorRate) {
  /** By experiment, the distances that it is run at. */
  static final Map<String, List<Integer>> DISTANCES =
      Map.of(
          "surface", List.of(3, 5, 7, 9, 11, 13, 15, 17),
          "patches", List.of(3, 5, 7, 9, 11, 15),
          "folds", List.of(3, 5, 7, 9, 11, 15),
          "loss", List.of(7));

  List<Experiments.Task> named(String name) {
    return name.equals("loss")
        ? Experiments.loss(rate -> new PatchExperiments(distance, rate).plain(Basis.Z), errorRate)
        : Stream.of(Basis.values())
            .map(basis -> name.equals("surface") ? plain(basis) : gates(name, basis))
            .toList();
  }

  /** Stim generates this circuit itself. */
  private Experiments.Task plain(Basis basis) {
    return task("", "surface", basis, distance);
  }

  /**
   * A gate in each of 2d rounds: transversal CNOTs back and forth between two patches, or an S on
   * one. Of the two folds, S has the more gates.
   */
  private Experiments.Task gates(String name, Basis basis) {
    StringBuilder text = new StringBuilder();
    StimCircuit circuit = new StimCircuit(text, errorRate);
    PatchCircuits patches = new PatchCircuits(circuit, new Processor(circuit, distance), distance);
    int count = name.equals("folds") ? 1 : 2;
    IntStream.range(0, count).forEach(slot -> patches.prepare(slot, basis));
    for (int gate = 0; gate < 2 * distance; gate++) {
      patches.round();
      if (count == 1) {
        patches.quarterTurn(0, Basis.Z);
      } else {
        patches.cnot(gate % 2, 1 - gate % 2);
      }
    }
    IntStream.range(0, count)
        .forEach(slot -> circuit.observable(slot, patches.measure(slot, basis)));
    return task(text.toString(), name, basis, 2 * distance);
  }

  private Experiments.Task task(String circuit, String name, Basis basis, int rounds) {
    return new Experiments.Task(
        circuit,
        Map.of(
            "experiment", name,
            "basis", basis.name(),
            "d", distance,
            "rounds", rounds,
            "p", errorRate));
  }
}
