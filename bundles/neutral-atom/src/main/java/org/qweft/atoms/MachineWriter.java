package org.qweft.atoms;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.qweft.api.Cancellation;
import org.qweft.api.LimitException;
import org.qweft.api.code.BlockCode;
import org.qweft.api.code.Code;
import org.qweft.api.estimate.Rolled;
import org.qweft.api.estimate.Timetable;
import org.qweft.api.moves.Action;
import org.qweft.api.moves.Clause;
import org.qweft.api.moves.Move;
import org.qweft.api.moves.MovePlan;
import org.qweft.api.moves.Pattern;
import org.qweft.api.program.Expr;
import org.qweft.api.program.Operator;
import org.qweft.api.schedule.Basis;
import org.qweft.api.schedule.Cell;
import org.qweft.api.schedule.Hyperedges;
import org.qweft.api.schedule.Step;
import org.qweft.codes.ProductCode;
import org.qweft.codes.ProductMap;
import org.qweft.codes.QuasiCyclic;
import org.qweft.gadgets.Ppm;

/**
 * Plans a stretch of a machine of blocks. Each instruction keeps its time unless a corridor is
 * taken. It then waits, and so does whatever depends on it and has no time to spare.
 */
final class MachineWriter implements Stretch {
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
  private final Script script;
  private final Block own;
  private final Block store;

  /**
   * The most that any outcome so far is late. A guarded instruction may need that one through a
   * frame.
   */
  private double lateness;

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
    script = works.script();
    ports = timetable.ports().map(port -> new IntakeWriter(works, zones, gppms, code, port));
    own = block(script, code);
    store = block(script, storeCode);
    works.live().stream().forEach(zone -> zones.hold(zone, blockAt(zone), 0));
  }

  /** Moves are planned for hypergraph products, and refused for a plugin's family. */
  static Code product(BlockCode code) {
    if (code instanceof Code product) {
      return product;
    }
    throw new LimitException(0, "the family of " + code.parameters() + " has no planned moves");
  }

  static Block block(Script script, BlockCode family) {
    Code code = product(family);
    return script.kept(
        List.of("block", code),
        () ->
            Block.of(
                ProductCode.power(
                    QuasiCyclic.parse(code.circulant(), code.exponents()).expand(), 2)));
  }

  /**
   * An instruction, its place in the stretch, and the times of the slots that it reads and writes.
   */
  private record Job(
      Timetable.Entry entry, int place, Outcomes.Signal needs, Outcomes.Signal gives) {}

  /**
   * The instructions are planned in the order of their times, and listed in that of the schedule.
   */
  @Override
  public void write(List<Rolled.Item> items) {
    Outcomes outcomes = works.outcomes();
    List<Job> jobs = new ArrayList<>();
    for (int place = 0; place < items.size(); place++) {
      Timetable.Entry entry = (Timetable.Entry) items.get(place);
      Step step = entry.step();
      script.atPlace(place);
      if (step instanceof Step.Assign assign) {
        outcomes.assign(assign);
        script.add(new Action.Assign(assign.slot(), assign.value()));
      } else if (step instanceof Step.Frame frame) {
        int zone = entry.zones().get(0);
        script.frame(
            frame.condition(),
            frame.basis(),
            zones.number(zone),
            new BlockReadings(blockAt(zone)).logical(frame.basis(), frame.cell()));
      } else if (step instanceof Step.Gppm gppm) {
        Outcomes.Signal needs =
            outcomes.of(Stream.concat(Stream.of(gppm.guard()), gppm.selectors().stream()).toList());
        jobs.add(
            new Job(entry, place, needs, outcomes.write(gppm.firstOutcome(), gppm.products())));
      } else {
        jobs.add(
            new Job(
                entry,
                place,
                outcomes.of(List.of(step.guard())),
                step instanceof Step.Measure measure
                    ? outcomes.write(measure.firstOutcome(), measure.cells().size())
                    : outcomes.write(0, 0)));
      }
    }
    jobs.sort(Comparator.comparingDouble(job -> job.entry().start()));
    for (Job job : jobs) {
      Cancellation.check();
      script.atPlace(job.place());
      script.atLine(job.entry().step().site().line());
      write(job);
    }
    script.atPlace(items.size());
  }

  @Override
  public void fill(BitSet wanted) {
    BitSet live = zones.live();
    wanted.stream()
        .filter(zone -> !live.get(zone))
        .forEach(
            zone -> {
              prepare(zone, zones.ready(zone), Basis.Z);
              zones.hold(zone, blockAt(zone), 1, List.of(Basis.Z));
            });
  }

  @Override
  public void give(HandOver handOver) {
    double end = finish();
    List<Cell> cells = requireNonNull(handOver.state()).cells(code.side());
    for (int zone : handOver.outputs()) {
      BlockReadings block = new BlockReadings(blockAt(zone));
      UnaryOperator<Pattern> placed =
          own -> own.shifted(grid.origin(zone, 1), grid.origin(zone, 0));
      Function<Basis, List<Pattern>> logicals =
          basis -> cells.stream().map(cell -> placed.apply(block.logical(basis, cell))).toList();
      script.gives.add(
          new MovePlan.Encoding(
              List.of(placed.apply(block.supports(Basis.X))),
              List.of(placed.apply(block.supports(Basis.Z))),
              logicals.apply(Basis.X),
              logicals.apply(Basis.Z)));
    }
    BitSet live = zones.live();
    script.give(end, handOver.accepted(), live.stream().mapToObj(zones::number).toList());
    live.stream()
        .forEach(
            zone -> {
              zones.release(zone);
              zones.busy(zone, end, 0);
            });
  }

  @Override
  public double finish() {
    double end = zones.allReady(Math.max(works.outcomes().latest(), works.courier().lastArrival()));
    zones.finish(end);
    return end;
  }

  @Override
  public BitSet live() {
    return zones.live();
  }

  private void write(Job job) {
    Timetable.Entry entry = job.entry();
    Step step = entry.step();
    int zone = entry.zones().get(0);
    double start = Math.max(entry.start(), zones.ready(zone));
    int lines = code.shape().lines();
    switch (step.kind()) {
      case PREPARE -> prepare(zone, start, ((Step.Prepare) step).basis());
      case INJECT -> begin(zone, start, this::inject, List.of(), "inject");
      case MEASURE -> {
        lateness = Math.max(lateness, start - entry.start());
        Step.Measure measure = (Step.Measure) step;
        works
            .outcomes()
            .know(job.gives(), zones.read(zone, start, measure.basis()) + script.decoding);
        BlockReadings block = new BlockReadings(blockAt(zone));
        List<Clause> bits =
            measure.cells().stream()
                .map(cell -> Clause.observables(block.logical(measure.basis(), cell)))
                .toList();
        script.decode(
            zones.number(zone),
            block.readout(measure.basis(), bits),
            Step.ALWAYS,
            zones.number(zone),
            measure.firstOutcome());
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
      case GPPM -> gppm((Step.Gppm) step, job);
      case CONSUME -> {
        lateness =
            Math.max(
                lateness,
                ports.orElseThrow().write((Step.Consume) step, entry, after(job)) - entry.start());
      }
      case SWITCH -> codeSwitch(zone, entry.zones().get(1), entry.factory(), start);
      case TRANSLATE -> {
        Step.Translate shift = (Step.Translate) step;
        double begun = Math.max(start, after(job));
        Routine moves =
            script.kept(
                List.of("translate", shift.rows(), shift.columns()),
                () ->
                    RearrangementWriter.of(
                        zones.block(zone),
                        motion,
                        Folds.translation(code.side(), shift.rows(), shift.columns()),
                        Map.of()));
        zones.idleUntil(zone, begun);
        zones.busy(zone, begun + moves.duration(), 0);
        Action.Part part = script.part(moves, List.of(zones.number(zone)), List.of(), Action.NONE);
        script.add(
            new Action.Event(
                begun,
                zones.number(zone),
                List.of(part),
                1,
                shift.guard(),
                List.of(),
                "translate",
                script.line()));
      }
      case H_SWAP -> fold(zone, start, "h-swap", () -> Folds.hSwap(lines), Map.of("h", own.data()));
      case CZ_S ->
          fold(
              zone,
              start,
              "cz-s",
              () -> Folds.czS(lines),
              Map.of("s", diagonal(own.atoms(0)), "s_dag", diagonal(own.atoms(3))));
      case ROTATE -> throw BeatPlanner.unsynthesised(step);
      case QUARTER_TURN, ROUND, TRANSFER, FRAME, ASSIGN, BRANCH, REPEAT, WHILE, CALL ->
          throw new IllegalArgumentException("a timetable holds no " + step.kind());
    }
  }

  private void gppm(Step.Gppm gppm, Job job) {
    Timetable.Entry entry = job.entry();
    GppmWriter.Shape shape =
        script.kept(
            List.of("gppm", gppm.basis(), gppm.blocks().size(), gppm.rows(), gppm.columns()),
            () ->
                gppms.shape(
                    new Ppm(
                        gppm.basis(),
                        Collections.nCopies(gppm.blocks().size(), own.code()),
                        List.of(gppm.rows(), gppm.columns()))));
    if (!gppm.selectors().isEmpty()) {
      zones.busy(entry.factory(), job.needs().time(), 0);
      zones.busy(entry.factory() + 1, job.needs().time(), 0);
    }
    double begin =
        gppms.write(
            shape,
            code.d(),
            entry.factory(),
            entry.zones(),
            gppm.selectors().isEmpty() ? after(job) : entry.start() + lateness,
            new GppmWriter.Guards(gppm.guard(), gppm.selectors()));
    gppms.store(shape, entry.factory(), gppm.firstOutcome());
    for (int product = 0; product < gppm.products() && !gppm.selectors().isEmpty(); product++) {
      int slot = gppm.firstOutcome() + product;
      script.add(
          new Action.Assign(
              slot,
              Expr.of(
                  Operator.SELECT,
                  new Expr.Slot(gppm.selector(product)),
                  new Expr.Slot(slot),
                  Expr.ZERO)));
    }
    works
        .outcomes()
        .know(job.gives(), Math.max(job.needs().time(), gppms.read() + script.decoding));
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

  private double after(Job job) {
    return Math.max(
        job.needs().time(),
        job.entry().start() + (job.entry().step().guard() == Step.ALWAYS ? 0 : lateness));
  }

  private void prepare(int zone, double start, Basis basis) {
    begin(
        zone,
        start,
        routine -> routine.on(Move.Kind.RESET, 0, basis.name(), blockAt(zone).data()),
        List.of(basis),
        "prepare");
  }

  /**
   * A block's atoms are in place before it is due. Its preparation settles the checks of those
   * bases.
   */
  private void begin(
      int zone, double start, Consumer<Routine> preparation, List<Basis> known, String label) {
    Routine routine = new Routine(motion).on(Move.Kind.LOAD, 0, "", blockAt(zone).all());
    preparation.accept(routine);
    zones.run(zone, start, routine, label);
    zones.hold(zone, blockAt(zone), distanceAt(zone), known);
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
                    works.yards().take(supply.state(), List.of(), goals),
                    Double.NEGATIVE_INFINITY,
                    vacant,
                    due,
                    "supply"));
    for (int zone : entry.zones()) {

      zones.run(
          zone,
          arrival,
          new Routine(motion).on(Move.Kind.FILL, 0, "", blockAt(zone).checks()),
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
    gppms.visit(booked, "cnot", Step.ALWAYS);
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
    teleport(
        new Ppm(Basis.Z, List.of(source.code(), between.code()), List.of(all, pairs)),
        from,
        middle,
        factory,
        distanceAt(from),
        made);
    double second =
        Math.max(
            zones.ready(middle), zones.ready(to) + distanceAt(to) * zones.round(target).duration());
    prepare(to, second - distanceAt(to) * zones.round(target).duration(), Basis.Z);
    teleport(
        new Ppm(Basis.X, List.of(between.code(), target.code()), List.of(pairs, all)),
        middle,
        to,
        factory + 1,
        distanceAt(to),
        second);
  }

  private void teleport(Ppm ppm, int from, int to, int factory, int rounds, double earliest) {
    GppmWriter.Shape shape = gppms.shape(ppm);
    Basis other = ppm.basis().other();
    BlockReadings goal = new BlockReadings(zones.block(to));
    gppms.write(shape, rounds, factory, List.of(from, to), earliest, GppmWriter.Guards.NONE);
    gppms.flip(shape, factory, to, other, goal.logicals(other));
    zones.read(from, other, Step.ALWAYS, to, ppm.basis(), goal.logicals(ppm.basis()));
  }

  private void fold(
      int zone,
      double start,
      String label,
      Supplier<Rearrangement> rearrangement,
      Map<String, List<Routine.Goal>> gates) {
    Routine moves =
        script.kept(
            List.of(label),
            () -> RearrangementWriter.of(zones.block(zone), motion, rearrangement.get(), gates));
    zones.busy(zone, zones.run(zone, start, moves, label), 1);
  }

  private static List<Routine.Goal> diagonal(Routine.Goal quarter) {
    return Arrays.stream(quarter.xs())
        .mapToObj(place -> new Routine.Goal(-1, new int[] {place}, new int[] {place}))
        .toList();
  }
}
