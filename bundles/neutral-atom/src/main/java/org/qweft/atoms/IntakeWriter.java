package org.qweft.atoms;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.qweft.api.code.Code;
import org.qweft.api.estimate.Timetable;
import org.qweft.api.moves.Move;
import org.qweft.api.patches.BeatShape;
import org.qweft.api.patches.PatchFloor;
import org.qweft.api.schedule.Basis;
import org.qweft.api.schedule.Cell;
import org.qweft.api.schedule.MagicState;
import org.qweft.api.schedule.Step;
import org.qweft.gadgets.MagicPort;

/**
 * Plans a {@code consume}. Each part has these zones of the port: the ancilla that visits the data,
 * the strip, the ancilla that loads it, and the patches. The last two may come twice, for a column
 * and for a row of patches. The slots of the correction patches follow all parts' zones.
 */
final class IntakeWriter {
  private static final int STRIP = 1;
  private static final int LOADER = 2;
  private static final int ONE_WAY = 4;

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

  /**
   * One part in its zones.
   *
   * @param spots the dock's spot for the state of each gate
   * @param arrival takes the patches from the dock into their block
   */
  private record Part(
      Step.Consume.Part cells,
      Intake intake,
      int host,
      int first,
      int loader,
      List<Terminal> spots,
      Routine arrival) {
    int patches() {
      return loader + 1;
    }
  }

  private final Map<List<Object>, Intake> intakes = new HashMap<>();
  private final Works works;
  private final Motion motion;
  private final Grid grid;
  private final Zones zones;
  private final GppmWriter gppms;
  private final Code code;
  private final Timetable.Ports ports;
  private final int rounds;

  IntakeWriter(Works works, Zones zones, GppmWriter gppms, Code code, Timetable.Ports ports) {
    this.works = works;
    grid = works.lot().grid;
    motion = grid.motion();
    this.zones = zones;
    this.gppms = gppms;
    this.code = code;
    this.ports = ports;
    rounds = Math.max(ports.patchDistance(), code.d());
  }

  /**
   * Returns when the first part's block is visited: at {@code earliest}, unless something is late.
   */
  double write(Step.Consume consume, Timetable.Entry entry, double earliest) {
    List<Part> parts =
        IntStream.range(0, consume.parts().size())
            .mapToObj(
                i ->
                    part(
                        consume.parts().get(i),
                        entry.zones().get(i),
                        entry.factory() + ports.zones() * i))
            .toList();
    int waiting = entry.factory() + ports.zones() * parts.size();
    int pitch = ports.patchDistance() + 2;
    PatchAtoms corrections =
        new PatchAtoms(
            new PatchFloor(consume.gates(), grid.rooms.get(waiting).across().lines() / pitch),
            new PatchMotion(motion, ports.patchDistance()),
            pitch);
    double arrival = deliver(consume.state(), parts, waiting, corrections, earliest);

    List<Integer> slots = IntStream.range(0, corrections.floor.slots()).boxed().toList();
    PatchRoutines patches = new PatchRoutines(corrections, works.array(), BeatShape.LEAST_AODS);
    zones.run(
        waiting,
        arrival,
        new Routine(motion)
            .on(
                Move.Kind.FILL,
                0,
                "",
                slots.stream()
                    .flatMap(slot -> corrections.aroundCore(slot, ports.patchDistance()).stream())
                    .toList()),
        "corrections");
    zones.repeat(waiting, patches.idleRound(slots, 0), 0);
    List<Double> visits =
        parts.stream()
            .map(part -> write(part, arrival, Math.max(earliest, zones.ready(part.host()))))
            .toList();
    // The outcomes choose the basis. Z stands for either, as both take the same time.
    double chosen =
        Collections.max(visits) + grid.visit() + motion.readout() + works.script().decoding;
    zones.run(waiting, chosen, patches.readout(Map.of(Basis.Z, slots), List.of()), "corrections");
    zones.repeat(waiting, null, 0);
    return visits.get(0);
  }

  private Part part(Step.Consume.Part part, int host, int first) {
    boolean rows = part.basis() == Basis.Z;
    List<Integer> own =
        part.cells().stream().map(cell -> rows ? cell.row() : cell.column()).toList();
    // A column port always has a patch for each line. Those without a gate are fresh, in +.
    List<Integer> lines = own.size() == 1 ? own : IntStream.range(0, code.side()).boxed().toList();
    Intake intake =
        intakes.computeIfAbsent(
            List.of(part.basis(), lines),
            key ->
                new Intake(
                    new MagicPort(
                        zones.block(host).code(), ports.patchDistance(), part.basis(), lines)));
    int loader = first + LOADER + (rows ? 0 : ports.zones() - ONE_WAY);
    Dock dock = new Dock(grid, loader + 1, intake.patches, rows ? 0 : 1, lines.size());
    return new Part(
        part,
        intake,
        host,
        first,
        loader,
        own.stream().map(line -> dock.terminal(lines.indexOf(line))).toList(),
        dock.load(
            IntStream.range(0, lines.size())
                .filter(patch -> !own.contains(lines.get(patch)))
                .boxed()
                .toList()));
  }

  /**
   * Brings the states to the docks and their correction patches to their slots, and returns when
   * all are there.
   */
  private double deliver(
      MagicState state, List<Part> parts, int waiting, PatchAtoms corrections, double earliest) {
    List<Integer> targets =
        Stream.concat(parts.stream().map(Part::patches), Stream.of(waiting)).toList();
    double vacant =
        targets.stream().mapToDouble(zones::ready).max().orElseThrow() + MemoryPlanner.NANOSECOND;
    targets.forEach(zone -> zones.empty(zone, vacant));
    List<Courier.Parcel> parcels = new ArrayList<>();
    int columns = corrections.floor.columns();
    for (int gate = 0; gate < corrections.floor.rows(); gate++) {
      List<Terminal> goals = new ArrayList<>();
      for (Part part : parts) {
        goals.add(part.spots().get(gate));
      }
      // The first correction patch goes to the far end of its row, so that none passes another.
      for (int column = columns - 1; column >= 0; column--) {
        goals.add(
            Terminal.of(
                    grid,
                    waiting,
                    corrections.core(gate * columns + column, ports.patchDistance()),
                    1)
                .then(0, grid.lane(waiting, 0, 1))
                .toSpine());
      }
      List<Courier.Parcel> own = works.yards().take(state, goals);
      for (int patch = 0; patch < own.size(); patch++) {
        parcels.add(own.get(patch).inQueue(patch < parts.size() ? -1 - parcels.size() : gate));
      }
    }
    double due =
        Math.max(
            vacant,
            parts.stream()
                .mapToDouble(part -> loaded(part, earliest) - part.arrival().duration())
                .min()
                .orElseThrow());
    return Math.max(
        due, works.courier().send(parcels, Double.NEGATIVE_INFINITY, vacant, due, "supply"));
  }

  /** When the strip is to be loaded, for a visit to the data then. */
  private double loaded(Part part, double visit) {
    Block strip = part.intake().strip;
    return Math.max(
        visit - grid.visit(grid.crossing()) - zones.round(strip).duration(),
        zones.ready(part.first() + STRIP) + gppms.making(strip, rounds) + MemoryPlanner.NANOSECOND);
  }

  private double write(Part part, double arrival, double earliest) {
    Intake intake = part.intake();
    Basis basis = part.cells().basis();
    int strip = part.first() + STRIP;
    double loaded =
        Math.max(
            loaded(part, earliest), zones.run(part.patches(), arrival, part.arrival(), "supply"));
    zones.hold(part.patches(), intake.patches, 0);
    gppms.make(intake.strip, basis, rounds, strip, loaded);
    zones.hold(strip, intake.strip, 0);
    gppms.write(intake.load, rounds, part.loader(), List.of(strip, part.patches()), loaded);
    zones.read(part.patches(), zones.ready(part.patches()), basis);
    Cell any = part.cells().cells().get(0);
    double begin =
        gppms.write(
            intake.join(basis == Basis.Z ? any.column() : any.row()),
            rounds,
            part.first(),
            List.of(part.host(), strip),
            earliest);
    zones.read(strip, zones.ready(strip), basis.other());
    return begin;
  }
}
