package org.qweft.report;

import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import org.qweft.api.Quantities;
import org.qweft.api.estimate.Estimate;
import org.qweft.api.estimate.MachineResult;
import org.qweft.api.schedule.Architecture;

/**
 * Says whether qLDPC codes or the surface code are best, in each of the three things that an
 * architect pays for.
 */
final class Verdict {
  private static final Set<String> SURFACE_MACHINES =
      Set.of(Architecture.PATCHES, Architecture.YOKED);

  private Verdict() {}

  /** Empty unless two machines have a design. */
  static String of(Estimate estimate) {
    return String.join(" ", sentences(estimate));
  }

  static List<String> sentences(Estimate estimate) {
    List<MachineResult> machines =
        estimate.machines().stream().filter(machine -> machine.best().isPresent()).toList();
    return machines.size() < 2
        ? List.of()
        : List.of(
            "Best in atom-seconds: "
                + best(machines, point -> point.physicalQubits() * point.runtime().doubleValue()),
            "Best in atoms: " + best(machines, Estimate.Point::physicalQubits),
            "Best in time: " + best(machines, point -> point.runtime().doubleValue()));
  }

  /**
   * The margin is over the other side's best machine, so that no win is claimed over a weak rival.
   */
  private static String best(List<MachineResult> machines, ToDoubleFunction<Estimate.Point> cost) {
    ToDoubleFunction<MachineResult> of =
        machine -> cost.applyAsDouble(machine.best().orElseThrow());
    List<MachineResult> sorted = machines.stream().sorted(Comparator.comparingDouble(of)).toList();
    MachineResult first = sorted.get(0);
    MachineResult rival =
        sorted.stream()
            .filter(own -> isSurface(own) != isSurface(first))
            .findFirst()
            .orElse(sorted.get(1));
    double margin = of.applyAsDouble(rival) / of.applyAsDouble(first);
    return Double.isNaN(margin) || margin == 1
        ? "a tie."
        : first.title()
            + (Double.isFinite(margin) ? ", by " + Quantities.digits(margin) + "x" : ",")
            + " over "
            + rival.title()
            + ".";
  }

  private static boolean isSurface(MachineResult machine) {
    return SURFACE_MACHINES.contains(machine.architecture());
  }
}
