package org.qweft.blocks.packed;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;
import org.qweft.api.LimitException;
import org.qweft.api.code.GppmShape;
import org.qweft.api.program.Site;
import org.qweft.api.schedule.Hyperedges;
import org.qweft.api.schedule.InstructionKind;
import org.qweft.api.schedule.Role;
import org.qweft.api.schedule.Schedule;
import org.qweft.api.schedule.Step;
import org.qweft.api.schedule.Synthesis;
import org.qweft.api.service.Strategy;
import org.qweft.machine.Numbering;

/** Packs a schedule's steps into sequences as they come, and keeps none of the top-level ones. */
public final class SchedulePacker implements Strategy.Sink {
  private static final int MAX_REMEMBERED = 4096;
  private static final int PAGE_BITS = 9;

  /**
   * A GPPM's shape by its place among the shapes, and among the things that are counted, and the
   * factories that make its ancilla.
   */
  private record Shape(int place, int thing, int pool) {}

  private final int side;
  private final boolean bySite;
  private final List<Role> roles = new ArrayList<>();
  private final Set<InstructionKind> kinds = EnumSet.noneOf(InstructionKind.class);
  private final List<PackedSteps> routines = new ArrayList<>();
  private final Numbering<Object> things = new Numbering<>();
  private final Numbering<GppmShape> shapes = new Numbering<>();

  /** Most GPPMs join one cell to one of another block, and a compiler shares their edges. */
  private final IdentityHashMap<Hyperedges, Shape> pairShapes = new IdentityHashMap<>();

  /** How many rotations each sequence has at each site. Their GPPMs are known only at the end. */
  private final IdentityHashMap<PackedSteps, Map<Site, Long>> rotations = new IdentityHashMap<>();

  private final List<PackedSteps> finished = new ArrayList<>();

  /**
   * For each slot, the signal that says when its value is known in the current sequence. Slots run
   * into the millions and a body touches few, so they are kept in pages of 512, by slot / 512. A
   * slot that another sequence wrote has signal 0, for a barrier lies between.
   */
  private Map<Integer, int[]> signals = new HashMap<>();

  private int[] page = new int[0];
  private int pageNumber = -1;
  private PackedSteps sequence = new PackedSteps();
  private @Nullable Site site;
  private int[] read = new int[16];
  private int reads;
  private final IntConsumer reader = this::read;

  public SchedulePacker(int side, boolean bySite) {
    this.side = side;
    this.bySite = bySite;
    // So each of these is numbered by its ordinal.
    Arrays.stream(PackedSchedule.Counted.values()).forEach(things::number);
  }

  @Override
  public void block(Role role) {
    roles.add(role);
  }

  @Override
  public void routine(List<Step> steps) {
    routines.add(sequence(steps));
  }

  /** The schedule's steps must be those that were heard. */
  public PackedSchedule finish(Schedule schedule, double writtenRotations) {
    PackedSteps standIn = sequence(schedule.synthesis().map(Synthesis::standIn).orElse(List.of()));
    long gppms =
        standIn.steps.stream()
            .filter(step -> step instanceof Step.Gppm || step instanceof Step.Consume)
            .count();
    if (kinds.contains(InstructionKind.CONSUME) && kinds.contains(InstructionKind.SUPPLY)) {
      throw new LimitException(
          0, "a schedule takes its magic states by supply or by consume, not by both");
    }
    finished.add(sequence);
    for (PackedSteps each : finished) {
      each.regions.forEach(region -> region.arms().forEach(arm -> each.pools |= arm.pools));
      Map<Site, Long> own = rotations.getOrDefault(each, Map.of());
      own.forEach(
          (at, times) -> {
            each.pools |= standIn.pools;
            for (int thing = 0; thing < standIn.counts.length; thing++) {
              if (standIn.counts[thing] > 0 && !(things.items().get(thing) instanceof Site)) {
                each.count(thing, times * standIn.counts[thing]);
              }
            }
            if (bySite) {
              each.count(things.number(at), times * gppms);
            }
          });
    }
    sequence.steps = schedule.steps();
    return new PackedSchedule(
        schedule,
        sequence,
        standIn,
        things,
        shapes.items(),
        kinds,
        writtenRotations,
        finished.stream().mapToLong(each -> each.size).sum());
  }

  private PackedSteps sequence(List<Step> steps) {
    PackedSteps outer = sequence;
    Map<Integer, int[]> outerSignals = signals;
    PackedSteps inner = new PackedSteps();
    enter(inner, new HashMap<>());
    inner.steps = steps;
    steps.forEach(this::step);
    finished.add(inner);
    enter(outer, outerSignals);
    return inner;
  }

  private void enter(PackedSteps next, Map<Integer, int[]> itsSignals) {
    sequence = next;
    signals = itsSignals;
    pageNumber = -1;
    site = null;
  }

  @Override
  public void step(Step step) {
    if (bySite && !step.site().equals(site)) {
      site = step.site();
      sequence.add(PackedSteps.SITE, 1).put(things.number(step.site()));
    }
    kinds.add(step.kind());
    switch (step.kind()) {
      case GPPM -> gppm((Step.Gppm) step);
      case FRAME -> {
        Step.Frame frame = (Step.Frame) step;
        frame.condition().forEachSlot(reader);
        putReads(sequence.add(PackedSteps.FRAME, 1 + reads).put(frame.block()));
      }
      case PREPARE -> prepare((Step.Prepare) step);
      case INJECT -> sequence.add(PackedSteps.PREPARE, 1).put(((Step.Inject) step).block());
      case MEASURE -> {
        Step.Measure measure = (Step.Measure) step;
        sequence
            .add(PackedSteps.MEASURE, 2)
            .put(measure.block())
            .put(write(measure.firstOutcome(), measure.cells().size()));
      }
      case ASSIGN -> {
        Step.Assign assign = (Step.Assign) step;
        assign.value().forEachSlot(reader);
        putReads(sequence.add(PackedSteps.ASSIGN, 1 + reads).put(write(assign.slot(), 1)));
      }
      case H_SWAP, CZ_S -> {
        sequence
            .add(PackedSteps.FOLD, 2)
            .put(step.blocks().get(0))
            .put(step instanceof Step.HSwap ? 1 : 2);
        sequence.count(things.number(step.kind()), 1);
      }
      case TRANSLATE -> {
        sequence
            .add(PackedSteps.TRANSLATE, 2)
            .put(((Step.Translate) step).block())
            .put(signal(step.guard()));
        sequence.count(things.number(step.kind()), 1);
      }
      case SUPPLY -> supply((Step.Supply) step);
      case CONSUME -> consume((Step.Consume) step);
      case ROTATE -> rotate((Step.Rotate) step);
      case CNOT -> cnot((Step.Cnot) step);
      case QUARTER_TURN, ROUND, TRANSFER ->
          throw new LimitException(
              step.site().line(), "only patches have the instruction " + step.kind().jsonName());
      case SWITCH -> codeSwitch((Step.Switch) step);
      case BRANCH -> {
        region(step.bodies().stream().map(this::sequence).toList(), BigDecimal.ONE);
        count(PackedSchedule.Counted.BRANCH);
      }
      case REPEAT ->
          region(
              List.of(sequence(step.bodies().get(0))),
              new BigDecimal(((Step.Repeat) step).passes()));
      case WHILE -> {
        region(List.of(sequence(step.bodies().get(0))), null);
        count(PackedSchedule.Counted.WHILE);
      }
      case CALL -> region(List.of(routines.get(((Step.Call) step).routine())), BigDecimal.ONE);
    }
  }

  private void prepare(Step.Prepare prepare) {
    sequence.add(PackedSteps.PREPARE, 1).put(prepare.block());
    if (roles.get(prepare.block()) == Role.SCRATCH) {
      sequence.pools |= 1 << Turns.SCRATCH;
      count(PackedSchedule.Counted.SCRATCH);
    }
  }

  private void supply(Step.Supply supply) {
    int pool = Turns.of(supply.state());
    sequence.add(PackedSteps.SUPPLY, 1 + supply.blocks().size()).put(pool);
    supply.blocks().forEach(sequence::put);
    sequence.pools |= 1 << pool;
    sequence.count(things.number(supply.state()), 1);
  }

  private void consume(Step.Consume consume) {
    int port = Turns.portOf(consume.state());
    int factories = Turns.of(consume.state());
    sequence
        .add(PackedSteps.CONSUME, 4 + consume.parts().size())
        .put(port)
        .put(factories)
        .put(consume.gates())
        .put(signal(consume.guard()));
    consume.parts().forEach(part -> sequence.put(part.block()));
    sequence.pools |= 1 << port | 1 << factories;
    count(PackedSchedule.Counted.portOf(consume.state()));
    sequence.count(things.number(consume.state()), consume.gates());
    if (consume.gates() > 1) {
      things.number(PackedSchedule.COLUMNS);
    }
    if (bySite) {
      sequence.count(things.number(consume.site()), consume.parts().size());
    }
  }

  private void rotate(Step.Rotate rotate) {
    Site at = rotate.site();
    read(rotate.guard());
    rotate.angle().forEachSlot(reader);
    putReads(sequence.add(PackedSteps.REGION, 2 + reads).put(-1).put(rotate.block()));
    count(PackedSchedule.Counted.ROTATION);

    rotations
        .computeIfAbsent(sequence, key -> new LinkedHashMap<>())
        .merge(bySite ? at : Site.NONE, 1L, Long::sum);
  }

  /** The second block of the entry travels, and data stays at home if it can. */
  private void cnot(Step.Cnot cnot) {
    boolean targetStays =
        roles.get(cnot.target()) == Role.DATA && roles.get(cnot.control()) != Role.DATA;
    sequence
        .add(PackedSteps.CNOT, 2)
        .put(targetStays ? cnot.target() : cnot.control())
        .put(targetStays ? cnot.control() : cnot.target());
    count(PackedSchedule.Counted.CNOT);
  }

  private void codeSwitch(Step.Switch change) {
    sequence.add(PackedSteps.SWITCH, 2).put(change.from()).put(change.to());
    sequence.pools |= 1 << Turns.ANCILLA;
    count(
        roles.get(change.to()) == Role.STORE
            ? PackedSchedule.Counted.SWITCH_OUT
            : PackedSchedule.Counted.SWITCH_IN);
  }

  private void gppm(Step.Gppm gppm) {
    int pattern = 0;
    if (!gppm.selectors().isEmpty()) {
      gppm.selectors().forEach(this::read);
      sequence.add(PackedSteps.PATTERN, 1 + reads);
      pattern = sequence.newSignal();
      putReads(sequence.put(pattern));
    }
    Shape shape = shape(gppm);
    List<Integer> blocks = gppm.blocks();
    sequence
        .add(PackedSteps.GPPM, 4 + blocks.size())
        .put(shape.place())
        .put(signal(gppm.guard()))
        .put(pattern)
        .put(write(gppm.firstOutcome(), gppm.products()));
    for (int i = 0; i < blocks.size(); i++) {
      sequence.put(blocks.get(i));
    }
    sequence.pools |= 1 << shape.pool();
    sequence.count(shape.thing(), 1);
    if (bySite) {
      sequence.count(things.number(gppm.site()), 1);
    }
  }

  private Shape shape(Step.Gppm gppm) {
    boolean pair =
        gppm.blocks().size() == 2
            && gppm.products() == 1
            && gppm.shared().edges().get(0).size() == 1;
    Shape known = pair ? pairShapes.get(gppm.spanning()) : null;
    if (known == null) {
      GppmShape shape = GppmShape.of(gppm, side);
      known =
          new Shape(
              shapes.number(shape),
              things.number(shape),
              shape.isNarrow(side) ? Turns.NARROW : Turns.ANCILLA);
      if (pair && pairShapes.size() < MAX_REMEMBERED) {
        pairShapes.put(gppm.spanning(), known);
      }
    }
    return known;
  }

  private void region(List<PackedSteps> arms, @Nullable BigDecimal passes) {
    sequence.add(PackedSteps.REGION, 1).put(sequence.regions.size());
    sequence.regions.add(new PackedSteps.Region(arms, passes));
  }

  @SuppressWarnings("EnumOrdinal")
  private void count(PackedSchedule.Counted thing) {
    sequence.count(thing.ordinal(), 1);
  }

  private void read(int slot) {
    if (reads == read.length) {
      read = Arrays.copyOf(read, 2 * reads);
    }
    read[reads++] = signal(slot);
  }

  private void putReads(PackedSteps entry) {
    for (int i = 0; i < reads; i++) {
      entry.put(read[i]);
    }
    reads = 0;
  }

  private int write(int first, int count) {
    int signal = sequence.newSignal();
    for (int slot = first; slot < first + count; slot++) {
      page(slot)[slot & ((1 << PAGE_BITS) - 1)] = signal;
    }
    return signal;
  }

  private int signal(int slot) {
    return slot == Step.ALWAYS ? 0 : page(slot)[slot & ((1 << PAGE_BITS) - 1)];
  }

  private int[] page(int slot) {
    if (slot >> PAGE_BITS != pageNumber) {
      pageNumber = slot >> PAGE_BITS;
      page = signals.computeIfAbsent(pageNumber, number -> new int[1 << PAGE_BITS]);
    }
    return page;
  }
}
