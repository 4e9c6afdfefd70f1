package org.qweft.atoms;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntBinaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.qweft.api.code.Code;
import org.qweft.api.estimate.Timetable;
import org.qweft.api.internal.calls.Doubling;
import org.qweft.api.internal.calls.PortLogic;
import org.qweft.api.moves.Action;
import org.qweft.api.moves.Pattern;
import org.qweft.api.patches.PatchFloor;
import org.qweft.api.program.Expr;
import org.qweft.api.program.Operator;
import org.qweft.api.schedule.Basis;
import org.qweft.api.schedule.Cell;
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
    final GppmWriter.Shape load;
    private final Map<Integer, GppmWriter.Shape> joins = new HashMap<>();

    Intake(MagicPort port) {
      this.port = port;
      strip = Block.of(port.strip());
      patches = Block.of(port.patches());
      load = gppms.shape(port.load());
    }

    GppmWriter.Shape join(int place) {
      return joins.computeIfAbsent(place, key -> gppms.shape(port.join(place)));
    }
  }

  /**
   * One part in its zones.
   *
   * @param lines those that have a patch
   * @param spots the dock's spot for the state of each gate
   * @param arrival takes the patches from the dock into their block
   */
  private record Part(
      Step.Consume.Part cells,
      Intake intake,
      int host,
      int first,
      int loader,
      List<Integer> lines,
      List<Terminal> spots,
      Routine arrival) {
    int patches() {
      return loader + 1;
    }
  }

  private final Script script;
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
    script = works.script();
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
    double arrival = deliver(consume, parts, waiting, corrections, earliest);

    PatchRoutines patches =
        script.kept(List.of("corrections"), () -> new PatchRoutines(script, corrections.motion));
    List<Integer> slots =
        IntStream.range(0, corrections.floor.slots())
            .mapToObj(slot -> slotZone(waiting, corrections, slot))
            .toList();
    script.add(
        arrival,
        zones.number(waiting),
        List.of(script.part(patches.completion(), slots, List.of(), Action.NONE)),
        1,
        "corrections");
    zones.busy(waiting, arrival, 0);
    int reading = patches.reading(PatchRoutines.Turn.PLAIN);
    zones.repeat(waiting, new Zones.Round(patches.idleRound(0), slots, reading, reading), 0);
    int joined = script.newSlots(parts.size() * code.side());
    double begin = 0;
    double chosen = 0;
    for (int i = 0; i < parts.size(); i++) {
      Part part = parts.get(i);
      double visit =
          write(
              part,
              consume.guard(),
              joined + i * code.side(),
              arrival,
              Math.max(earliest, zones.ready(part.host())));
      begin = i == 0 ? visit : begin;
      chosen = Math.max(chosen, gppms.read() + script.decoding);
    }
    zones.idleUntil(waiting, chosen);
    correct(consume, parts, joined, patches, slots, zones.number(waiting), chosen);
    zones.busy(waiting, chosen + motion.readout(), 0);
    zones.release(waiting);
    works
        .outcomes()
        .know(works.outcomes().write(0, 0), chosen + motion.readout() + script.decoding);
    return begin;
  }

  private int slotZone(int waiting, PatchAtoms corrections, int slot) {
    return script.kept(
        List.of("correction", waiting, slot),
        () -> {
          script.zones.add(
              Script.slot(
                  "correction",
                  grid.origin(waiting, 1) + corrections.pitch * corrections.floor.column(slot),
                  grid.origin(waiting, 0) + corrections.pitch * corrections.floor.row(slot),
                  corrections.pitch / Routine.SITE));
          return script.zones.size() - 1;
        });
  }

  /**
   * The outcomes of the joins, from that slot on, choose how the correction patches are read.
   * Paulis make up the rest.
   */
  private void correct(
      Step.Consume consume,
      List<Part> parts,
      int firstJoined,
      PatchRoutines patches,
      List<Integer> slots,
      int zone,
      double time) {
    int each = slots.size() / consume.gates();
    Doubling doubling =
        new Doubling(script.schedule, new Expr.Slot(script.testSlot()), () -> script.newSlots(1));
    int firstRead = script.newSlots(slots.size());
    List<Step.Measure> decisions = new ArrayList<>();
    IntBinaryOperator joined =
        (gate, part) -> firstJoined + part * code.side() + line(parts.get(part).cells(), gate);
    for (int gate = 0; gate < consume.gates(); gate++) {
      for (int patch = 0; patch < each; patch++) {
        int selector = joined.applyAsInt(gate, patch % parts.size());
        if (parts.size() == 1) {
          Step.Assign off = doubling.offInTest(script.newSlots(1), selector, consume.site());
          script.add(new Action.Assign(off.slot(), off.value()));
          selector = off.slot();
        }
        // The first patch of a state lies at the far end of its row.
        decisions.add(
            new Step.Measure(
                slots.get((gate + 1) * each - 1 - patch),
                Basis.X,
                List.of(new Cell(0, 0)),
                firstRead + gate * each + patch,
                selector,
                consume.site()));
      }
    }
    patches.read(decisions, zone, time, "corrections");
    for (int gate = 0; gate < consume.gates(); gate++) {
      int own = gate;
      List<Expr> products =
          IntStream.range(0, parts.size())
              .<Expr>mapToObj(part -> new Expr.Slot(joined.applyAsInt(own, part)))
              .toList();
      List<Expr> read =
          IntStream.range(0, each)
              .<Expr>mapToObj(patch -> new Expr.Slot(firstRead + own * each + patch))
              .toList();
      for (int i = 0; i < parts.size(); i++) {
        Step.Consume.Part cells = parts.get(i).cells();
        Expr flip = PortLogic.flip(i, products, read);
        script.frame(
            consume.guard() == Step.ALWAYS
                ? flip
                : Expr.of(Operator.SELECT, new Expr.Slot(consume.guard()), flip, Expr.ZERO),
            cells.basis(),
            zones.number(parts.get(i).host()),
            new BlockReadings(zones.block(parts.get(i).host()))
                .logical(cells.basis(), cells.cells().get(gate)));
      }
    }
  }

  private static int line(Step.Consume.Part part, int gate) {
    return part.basis() == Basis.Z ? part.cells().get(gate).row() : part.cells().get(gate).column();
  }

  private Part part(Step.Consume.Part part, int host, int first) {
    boolean rows = part.basis() == Basis.Z;
    List<Integer> own =
        part.cells().stream().map(cell -> rows ? cell.row() : cell.column()).toList();
    // A column port always has a patch for each line. Those without a gate are fresh, in +.
    List<Integer> lines = own.size() == 1 ? own : IntStream.range(0, code.side()).boxed().toList();
    Intake intake =
        script.kept(
            List.of("intake", part.basis(), lines),
            () ->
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
        lines,
        own.stream().map(line -> dock.terminal(lines.indexOf(line))).toList(),
        dock.load(
            IntStream.range(0, lines.size())
                .filter(patch -> !own.contains(lines.get(patch)))
                .boxed()
                .toList(),
            part.basis().other()));
  }

  /**
   * Brings the states to the docks and their correction patches to their slots, and returns when
   * all are there.
   */
  private double deliver(
      Step.Consume consume,
      List<Part> parts,
      int waiting,
      PatchAtoms corrections,
      double earliest) {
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
      List<Courier.Parcel> own =
          works
              .yards()
              .take(
                  consume.state(),
                  consume.parts().stream().map(Step.Consume.Part::basis).toList(),
                  goals);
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

  /** Stores the product of each line of the strip with the data, from that slot on. */
  private double write(Part part, int guard, int firstSlot, double arrival, double earliest) {
    Intake intake = part.intake();
    Basis basis = part.cells().basis();
    int strip = part.first() + STRIP;
    boolean hasFresh = part.lines().size() > part.spots().size();
    double loaded =
        Math.max(
            loaded(part, earliest), zones.run(part.patches(), arrival, part.arrival(), "supply"));
    zones.hold(
        part.patches(),
        intake.patches,
        hasFresh ? 1 : 0,
        hasFresh ? List.of(basis.other()) : Zones.BOTH);
    gppms.make(intake.strip, basis, rounds, strip, loaded);
    BlockReadings between = new BlockReadings(intake.strip);
    gppms.write(
        intake.load,
        rounds,
        part.loader(),
        List.of(strip, part.patches()),
        loaded,
        GppmWriter.Guards.NONE);
    gppms.flip(intake.load, part.loader(), strip, basis, between.logicals(basis));
    zones.read(
        part.patches(),
        basis,
        Step.ALWAYS,
        strip,
        basis.other(),
        cells(between, basis, basis.other(), part.lines(), 0));
    Cell any = part.cells().cells().get(0);
    int place = basis == Basis.Z ? any.column() : any.row();
    GppmWriter.Shape join = intake.join(place);
    double begin =
        gppms.write(
            join,
            rounds,
            part.first(),
            List.of(part.host(), strip),
            earliest,
            new GppmWriter.Guards(guard, List.of()));
    gppms.store(join, part.first(), firstSlot);
    BlockReadings host = new BlockReadings(zones.block(part.host()));
    zones.read(
        strip,
        basis.other(),
        guard,
        part.host(),
        basis,
        cells(host, basis, basis, host.lines(0), place));
    return begin;
  }

  /**
   * Logical operators at that place of those lines, which are rows in a port for Z, and columns in
   * one for X.
   */
  private static Pattern cells(
      BlockReadings block, Basis port, Basis basis, List<Integer> lines, int place) {
    return port == Basis.Z
        ? block.logicals(basis, lines, List.of(place))
        : block.logicals(basis, List.of(place), lines);
  }
}
