package org.qweft.report;

import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.qweft.api.Quantities;
import org.qweft.api.estimate.Estimate;
import org.qweft.api.estimate.MachineResult;

/** Says which machine is best, in each of the three things that an architect pays for. */
final class Verdict {
  private Verdict() {}

  /** Empty unless two machines have a design. */
  static String of(Estimate estimate) {
    List<MachineResult> machines =
        estimate.machines().stream().filter(machine -> machine.best().isPresent()).toList();
    if (machines.size() < 2) {
      return "";
    }
    return "Best in atom-seconds: "
        + best(machines, point -> point.physicalQubits() * point.runtime().doubleValue())
        + "; in atoms: "
        + best(machines, Estimate.Point::physicalQubits)
        + "; in time: "
        + best(machines, point -> point.runtime().doubleValue())
        + ".";
  }

  /** The margin is over the next best, so that no win is claimed over the weakest alone. */
  private static String best(List<MachineResult> machines, ToDoubleFunction<Estimate.Point> cost) {
    ToDoubleFunction<MachineResult> of =
        machine -> cost.applyAsDouble(machine.best().orElseThrow());
    List<MachineResult> sorted = machines.stream().sorted(Comparator.comparingDouble(of)).toList();
    double margin = of.applyAsDouble(sorted.get(1)) / of.applyAsDouble(sorted.get(0));
    return Double.isNaN(margin) || margin == 1
        ? "a tie"
        : sorted.get(0).title().replace("surface-code ", "")
            + (Double.isFinite(margin) ? ", by " + Quantities.digits(margin) + "x" : "");
  }
}
