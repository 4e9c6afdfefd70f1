package org.qweft.atoms;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.qweft.api.code.BlockCosts;
import org.qweft.api.code.Code;
import org.qweft.api.estimate.Timetable;
import org.qweft.api.moves.Move;
import org.qweft.api.schedule.Basis;
import org.qweft.api.schedule.Cell;
import org.qweft.api.schedule.Step;
import org.qweft.gadgets.MagicPort;

/**
 * Plans a {@code consume}. Each part has four zones of the port: the ancilla that visits the data,
 * the one that loads the strip, the strip, and the patches, which arrive as a load.
 */
final class IntakeWriter {
  private static final int LOADER = 1;
  private static final int STRIP = 2;
  private static final int PATCHES = 3;

  /** What is the same for all parts on the same lines. */
  private final class Intake {
    final MagicPort port;
    final Block strip;
    final Block patches;
    final GppmWriter.Pattern load;
    private final Map<Integer, GppmWriter.Pattern> joins = new HashMap<>();

    Intake(MagicPort port) {
      this.port = port;
      strip = Block.of(port.strip());
      patches = Block.of(port.patches());
      load = gppms.pattern(port.load());
    }

    GppmWriter.Pattern join(int place) {
      return joins.computeIfAbsent(place, key -> gppms.pattern(port.join(place)));
    }
  }

  private final Map<List<Object>, Intake> intakes = new HashMap<>();
  private final Motion motion;
  private final Grid grid;
  private final Zones zones;
  private final GppmWriter gppms;
  private final Code code;
  private final int patchDistance;

  IntakeWriter(Grid grid, Zones zones, GppmWriter gppms, Code code, int patchDistance) {
    motion = grid.motion();
    this.grid = grid;
    this.zones = zones;
    this.gppms = gppms;
    this.code = code;
    this.patchDistance = patchDistance;
  }

  /**
   * Returns when the first part's block is visited: at {@code earliest}, unless something is late.
   */
  double write(Step.Consume consume, Timetable.Entry entry, double earliest) {
    double first = 0;
    for (int i = 0; i < consume.parts().size(); i++) {
      int host = entry.zones().get(i);
      double begin =
          write(
              consume.parts().get(i),
              entry.factory() + BlockCosts.Intake.ZONES * i,
              host,
              Math.max(earliest, zones.ready(host)));
      first = i == 0 ? begin : first;
    }
    return first;
  }

  private double write(Step.Consume.Part part, int first, int host, double earliest) {
    boolean rows = part.basis() == Basis.Z;
    Cell any = part.cells().get(0);
    // A column port always has a patch for each line. Those without a gate are in +.
    List<Integer> lines =
        part.cells().size() == 1
            ? List.of(rows ? any.row() : any.column())
            : IntStream.range(0, code.side()).boxed().toList();
    Intake port =
        intakes.computeIfAbsent(
            List.of(part.basis(), lines),
            key ->
                new Intake(
                    new MagicPort(zones.block(host).code(), patchDistance, part.basis(), lines)));
    Block strip = port.strip;
    Block patches = port.patches;
    int rounds = Math.max(patchDistance, code.d());
    double loaded =
        Math.max(
            earliest - grid.visit() - zones.round(strip).duration(),
            Math.max(
                    zones.ready(first + PATCHES),
                    zones.ready(first + STRIP) + gppms.making(strip, rounds))
                + 1);
    gppms.make(strip, part.basis(), rounds, first + STRIP, loaded);
    zones.hold(first + STRIP, strip, 0);
    zones.run(
        first + PATCHES,
        loaded - 0.5,
        new Routine(motion).on(Move.Kind.LOAD, 0, "", patches.all()),
        "supply");
    zones.hold(first + PATCHES, patches, 0);
    gppms.write(port.load, rounds, first + LOADER, List.of(first + STRIP, first + PATCHES), loaded);
    zones.read(first + PATCHES, zones.ready(first + PATCHES), part.basis());
    double begin =
        gppms.write(
            port.join(rows ? any.column() : any.row()),
            rounds,
            first,
            List.of(host, first + STRIP),
            earliest);
    zones.read(first + STRIP, zones.ready(first + STRIP), part.basis().other());
    return begin;
  }
}
