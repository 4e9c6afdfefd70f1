package org.qweft.atoms;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.qweft.api.Cancellation;
import org.qweft.api.LimitException;
import org.qweft.api.code.BlockCode;
import org.qweft.api.code.Code;
import org.qweft.api.estimate.Timetable;
import org.qweft.api.moves.Move;
import org.qweft.api.schedule.Basis;
import org.qweft.api.schedule.Hyperedges;
import org.qweft.api.schedule.Step;
import org.qweft.codes.ProductCode;
import org.qweft.codes.ProductMap;
import org.qweft.codes.QuasiCyclic;
import org.qweft.gadgets.Ppm;

/**
 * Plans one machine's timetable. Each instruction keeps its time unless a corridor is taken. It
 * then waits, and so does whatever depends on it and has no time to spare.
 */
final class MachineWriter {
  private final Grid grid;
  private final Zones zones;
  private final Code code;
  private final Works works;
  private final Code storeCode;
  private final Timetable timetable;
  private final AtomArray array;
  private final Motion motion;
  private final Visits visits;
  private final GppmWriter gppms;
  private final Optional<IntakeWriter> ports;
  private final Map<List<Object>, GppmWriter.Pattern> patterns = new HashMap<>();
  private final Block own;
  private final Block store;
  private final Map<Object, Routine> rearrangements = new HashMap<>();

  /** The most that any outcome so far is late. A guarded instruction may need that one. */
  private double lateness;

  private double end;

  MachineWriter(Timetable timetable, Works works) {
    this.works = works;
    this.timetable = timetable;
    code = product(timetable.code());
    storeCode = product(timetable.storeCode());
    array = works.array();
    motion = array.motion();
    grid = works.lot().grid;
    zones = new Zones(works.script(), 0);
    visits = new Visits(grid, works.traffic());
    gppms = new GppmWriter(works, zones);
    works.script().decoding = array.decoding(code.shape());
    ports = timetable.ports().map(port -> new IntakeWriter(works, zones, gppms, code, port));
    own = block(code);
    store = storeCode.equals(code) ? own : block(storeCode);
  }

  /** Moves are planned for hypergraph products, and refused for a plugin's family. */
  static Code product(BlockCode code) {
    if (code instanceof Code product) {
      return product;
    }
    throw new LimitException(0, "the family of " + code.parameters() + " has no planned moves");
  }

  static Block block(BlockCode family) {
    Code code = product(family);
    return Block.of(
        ProductCode.power(QuasiCyclic.parse(code.circulant(), code.exponents()).expand(), 2));
  }

  /** Returns the machine's duration. */
  double write() {

    for (Timetable.Entry entry : timetable.entries()) {
      Cancellation.check();
      works.script().atLine(entry.step().site().line());

      write(entry);
    }
    IntStream.range(0, grid.rooms.size()).forEach(zone -> end = Math.max(end, zones.ready(zone)));
    IntStream.range(0, grid.rooms.size()).forEach(zone -> zones.idleUntil(zone, end));

    return end + array.decoding(code.shape());
  }

  private void write(Timetable.Entry entry) {
    Step step = entry.step();
    int zone = entry.zones().get(0);
    double start = Math.max(entry.start(), zones.ready(zone));
    int lines = code.shape().lines();
    switch (step.kind()) {
      case PREPARE ->
          begin(
              zone,
              start,
              routine ->
                  routine.on(
                      Move.Kind.RESET,
                      0,
                      ((Step.Prepare) step).basis().name(),
                      blockAt(zone).data()),
              "prepare");
      case INJECT -> begin(zone, start, this::inject, "inject");
      case MEASURE -> {
        lateness = Math.max(lateness, start - entry.start());
        zones.read(zone, start, ((Step.Measure) step).basis());
      }
      case SUPPLY -> receive((Step.Supply) step, entry);
      case CNOT -> {
        int target = entry.zones().get(1);
        // The target travels, unless that would move data to a block that is not.
        boolean controlTravels = isData(target) && !isData(zone);
        cnot(
            controlTravels ? target : zone,
            controlTravels ? zone : target,
            controlTravels,
            entry.start());
      }
      case GPPM -> gppm((Step.Gppm) step, entry);
      case CONSUME -> {
        lateness =
            Math.max(
                lateness,
                ports.orElseThrow().write((Step.Consume) step, entry, after(step.guard(), entry))
                    - entry.start());
      }
      case SWITCH -> codeSwitch(zone, entry.zones().get(1), entry.factory(), start);
      case TRANSLATE -> {
        Step.Translate shift = (Step.Translate) step;
        rearrange(
            zone,
            Math.max(start, after(shift.guard(), entry)),
            List.of(shift.rows(), shift.columns()),
            "translate",
            0,
            () -> Folds.translation(code.side(), shift.rows(), shift.columns()),
            Map.of());
      }
      case H_SWAP ->
          rearrange(
              zone, start, "h", "h-swap", 1, () -> Folds.hSwap(lines), Map.of("h", own.data()));
      case CZ_S ->
          rearrange(
              zone,
              start,
              "s",
              "cz-s",
              1,
              () -> Folds.czS(lines),
              Map.of("s", diagonal(own.atoms(0)), "s_dag", diagonal(own.atoms(3))));
      case ROTATE -> throw BeatPlanner.unsynthesised(step);
      case QUARTER_TURN, ROUND, TRANSFER, FRAME, ASSIGN, BRANCH, REPEAT, WHILE, CALL ->
          throw new IllegalArgumentException("a timetable holds no " + step.kind());
    }
  }

  private void gppm(Step.Gppm gppm, Timetable.Entry entry) {
    GppmWriter.Pattern ppm =
        patterns.computeIfAbsent(
            List.of(gppm.basis(), gppm.blocks().size(), gppm.rows(), gppm.columns()),
            key ->
                gppms.pattern(
                    new Ppm(
                        gppm.basis(),
                        Collections.nCopies(gppm.blocks().size(), own.code()),
                        List.of(gppm.rows(), gppm.columns()))));
    double begin =
        gppms.write(
            ppm,
            code.d(),
            entry.factory(),
            entry.zones(),
            gppm.selectors().isEmpty() ? after(gppm.guard(), entry) : entry.start() + lateness);
    lateness = Math.max(lateness, begin - entry.start());
  }

  private Block blockAt(int zone) {
    return timetable.zones().get(zone).equals("store") ? store : own;
  }

  private int distanceAt(int zone) {
    return (timetable.zones().get(zone).equals("store") ? storeCode : code).d();
  }

  private boolean isData(int zone) {
    return timetable.zones().get(zone).equals("data");
  }

  private double after(int guard, Timetable.Entry entry) {
    return entry.start() + (guard == Step.ALWAYS ? 0 : lateness);
  }

  /** A block's first atoms are in place before the run. */
  private void begin(int zone, double start, Consumer<Routine> preparation, String label) {
    Routine routine = new Routine(motion);
    if (zones.needsAtoms(zone)) {
      routine.on(Move.Kind.LOAD, 0, "", blockAt(zone).all());
    }
    preparation.accept(routine);
    zones.run(zone, start, routine, label);
    zones.hold(zone, blockAt(zone), distanceAt(zone));
  }

  /** The gates that make the seeds are part of their reset. */
  private void inject(Routine routine) {
    int side = code.side();
    Routine.Goal bits = own.atoms(0);
    int[] places = own.places(0, 0);
    int[] others = Arrays.stream(places).skip(side).sorted().toArray();
    Routine.Goal information = bits.with(0, Arrays.copyOf(places, side));
    List<Routine.Goal> seeds = List.of(information.with(1, information.ys()));
    routine
        .on(Move.Kind.RESET, 0, "Z", List.of(information))
        .on(Move.Kind.RESET, 0, "X", List.of(bits.with(0, others), own.atoms(3)))
        .on(Move.Kind.GATE, 0, "h", seeds)
        .on(Move.Kind.GATE, 0, "t", seeds);
  }

  /** The data of each block come from a factory, and get fresh checks. */
  private void receive(Step.Supply supply, Timetable.Entry entry) {
    double vacant =
        entry.zones().stream().mapToDouble(zones::ready).reduce(entry.start(), Math::max);
    entry.zones().forEach(zone -> zones.empty(zone, vacant));
    boolean isMade = works.yards().has(supply.state());
    List<Terminal> goals =
        entry.zones().stream()
            .map(zone -> Terminal.of(grid, zone, blockAt(zone).halves(), 0).toSpine())
            .toList();
    double due = Math.max(vacant, entry.end());
    double arrival =
        Math.max(
            due,
            works
                .courier()
                .send(
                    isMade ? works.yards().take(supply.state(), goals) : List.of(),
                    Double.NEGATIVE_INFINITY,
                    vacant,
                    due,
                    "supply"));
    for (int zone : entry.zones()) {
      zones.needsAtoms(zone);
      zones.run(
          zone,
          arrival,
          new Routine(motion)
              .on(Move.Kind.FILL, 0, "", isMade ? blockAt(zone).checks() : blockAt(zone).all()),
          "supply");
      zones.hold(zone, blockAt(zone), 0);
    }
  }

  private void cnot(int host, int traveller, boolean travellerControls, double earliest) {
    ProductMap identity = ProductMap.identity(own.code());
    ProductMap map =
        new ProductMap(
            own.code(), own.code(), travellerControls ? Basis.X : Basis.Z, identity.factors());
    double again = grid.entering() + 2 * grid.trip().time();
    List<Visits.Wish> wishes = new ArrayList<>();
    GppmWriter.convoys(motion)
        .forEach(
            sectors ->
                wishes.add(
                    new Visits.Wish(
                        Trip.of(map, own, own, sectors, ""),
                        traveller,
                        host,
                        List.of(0, 1),
                        wishes.size() * again)));
    List<Visits.Booked> booked = new ArrayList<>();
    visits.book(
        wishes,
        Math.max(earliest, zones.ready(host)),
        zones.ready(traveller),
        (departure, claims) -> true,
        booked);
    gppms.visit(booked, "cnot");
    zones.hold(traveller, own, 1);
  }

  /** Two teleportations, one for each factor, through a block that has one factor of each code. */
  private void codeSwitch(int from, int to, int factory, double earliest) {
    int side = code.side();
    Hyperedges all = Hyperedges.singletons(IntStream.range(0, side).boxed().toList());
    Hyperedges pairs =
        new Hyperedges(
            IntStream.range(0, side).mapToObj(line -> List.of(line, side + line)).toList());
    Block source = blockAt(from);
    Block target = blockAt(to);
    Block between = Block.of(source.code().with(1, target.code().factors().get(1).code()));
    int middle = factory + 2;
    int rounds = Math.min(distanceAt(to), distanceAt(from));
    double made = Math.max(earliest, zones.ready(middle) + gppms.making(between, rounds));
    gppms.make(between, Basis.X, rounds, middle, made);
    zones.hold(middle, between, 0);
    gppms.write(
        gppms.pattern(
            new Ppm(Basis.Z, List.of(source.code(), between.code()), List.of(all, pairs))),
        distanceAt(from),
        factory,
        List.of(from, middle),
        made);
    zones.read(from, zones.ready(from), Basis.X);
    double second =
        Math.max(
            zones.ready(middle), zones.ready(to) + distanceAt(to) * zones.round(target).duration());
    begin(
        to,
        second - distanceAt(to) * zones.round(target).duration(),
        routine -> routine.on(Move.Kind.RESET, 0, "Z", target.data()),
        "prepare");
    gppms.write(
        gppms.pattern(
            new Ppm(Basis.X, List.of(between.code(), target.code()), List.of(pairs, all))),
        distanceAt(to),
        factory + 1,
        List.of(middle, to),
        second);
    zones.read(middle, zones.ready(middle), Basis.Z);
  }

  private void rearrange(
      int zone,
      double start,
      Object key,
      String label,
      int rounds,
      Supplier<Rearrangement> rearrangement,
      Map<String, List<Routine.Goal>> gates) {
    double done =
        zones.run(
            zone,
            start,
            rearrangements.computeIfAbsent(
                key,
                unused ->
                    RearrangementWriter.of(zones.block(zone), motion, rearrangement.get(), gates)),
            label);
    zones.busy(zone, done, rounds);
  }

  private static List<Routine.Goal> diagonal(Routine.Goal quarter) {
    return Arrays.stream(quarter.xs())
        .mapToObj(place -> new Routine.Goal(-1, new int[] {place}, new int[] {place}))
        .toList();
  }
}
