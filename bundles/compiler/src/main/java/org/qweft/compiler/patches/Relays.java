package org.qweft.compiler.patches;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.qweft.api.patches.PatchFloor;
import org.qweft.api.program.Expr;
import org.qweft.api.program.Site;
import org.qweft.api.schedule.Step;
import org.qweft.api.service.PatchCompiler;
import org.qweft.compiler.beats.Patch;
import org.qweft.compiler.beats.TaskGraph;
import org.qweft.compiler.emit.StepWriter;
import org.qweft.compiler.ir.Bits;

/**
 * Couples distant patches through a line of guests, so that no flight is long. All patches wait for
 * a beat's longest flight, and run no round meanwhile.
 *
 * <p>Each guest is coupled to its two neighbours, all at once, and is read out about the other
 * axis. That joins the two ends, and leaves each a Pauli from every second outcome.
 */
final class Relays {
  /**
   * In slots along rows and columns. A relay takes two more beats, which a shorter flight does not
   * repay.
   */
  private static final int LONGEST_FLIGHT = 18;

  private static final int HOP = LONGEST_FLIGHT / 2;

  /** Beyond this the hops grow instead, or a vast floor would spend its berths on one CNOT. */
  private static final int MOST_PAIRS = 16;

  private final StepWriter out;
  private final TaskGraph graph;
  private final PatchFloor floor;
  private final int berths;

  Relays(StepWriter out, TaskGraph graph, PatchFloor floor, int berths) {
    this.out = out;
    this.graph = graph;
    this.floor = floor;
    this.berths = berths;
  }

  /**
   * On a floor this wide, the noise of one flight across it would set the distance of every patch.
   */
  static boolean areVital(PatchFloor floor) {
    return floor.columns() > 3 * LONGEST_FLIGHT;
  }

  /** As {@link TaskGraph#couple}. It takes a relay only where the berths are given out in order. */
  void couple(TaskGraph.Use a, TaskGraph.Use b, int guard, Site site) {
    int from = a.patch().slot();
    int to = b.patch().slot();
    int distance = floor.distance(from, to);
    int count =
        !graph.isOrdered() || distance <= LONGEST_FLIGHT
            ? 0
            : 2
                * Math.min(
                    Math.min(MOST_PAIRS, (distance / HOP + 1) / 2),
                    (berths - graph.guests() - PatchCompiler.Target.LEAST_REACTIVE_BERTHS) / 2);
    if (count <= 0) {
      graph.couple(a, b, guard, site);
      return;
    }
    List<TaskGraph.Use> line = new ArrayList<>(List.of(a));
    for (int i = 1; i <= count; i++) {
      TaskGraph.Use guest =
          new TaskGraph.Use(
              Patch.near(floor.between(from, to, i / (count + 1.0))),
              i % 2 == 0 ? a.axis() : b.axis());
      Patch.prepare(List.of(guest.patch()), guest.axis().other(), Expr.ZERO, site);
      line.add(guest);
    }
    line.add(b);
    graph.together(
        List.of(a, b),
        List.of(),
        () -> {
          // The pairs within the line go first, since they wait for nothing.
          IntStream.concat(
                  IntStream.iterate(1, i -> i < count, i -> i + 2),
                  IntStream.iterate(0, i -> i <= count, i -> i + 2))
              .forEach(
                  i ->
                      graph.couple(
                          line.get(i), line.get(i + 1), i == count ? guard : Step.ALWAYS, site));
        });
    Expr[] sums = {Expr.ZERO, Expr.ZERO};
    for (int i = 1; i <= count; i++) {
      int outcome = out.slots(1);
      graph.readOut(line.get(i).otherAxis(), outcome, site);
      sums[i % 2] = Bits.xor(sums[i % 2], Bits.of(outcome));
    }
    graph.pauli(a, sums[0], site);
    graph.pauli(b, Bits.guarded(guard, sums[1]), site);
  }
}
