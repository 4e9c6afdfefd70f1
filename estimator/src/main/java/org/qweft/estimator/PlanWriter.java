package org.qweft.estimator;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;
import org.qweft.api.code.GppmShape;
import org.qweft.api.program.Site;
import org.qweft.api.schedule.Hyperedges;
import org.qweft.api.schedule.Role;
import org.qweft.api.schedule.Schedule;
import org.qweft.api.schedule.Step;
import org.qweft.api.schedule.Synthesis;
import org.qweft.api.service.Strategy;

/** Packs a schedule's steps into tapes as they come, and keeps none of the top-level ones. */
final class PlanWriter implements Strategy.Sink {
  private static final int MAX_REMEMBERED = 4096;
  private static final int PAGE_BITS = 9;

  /** A GPPM's shape by its place among the shapes, and among the things that are counted. */
  private record Shape(int place, int thing) {}

  private final int side;
  private final boolean bySite;
  private final List<Role> roles = new ArrayList<>();
  private final List<Tape> routines = new ArrayList<>();
  private final Numbering<Object> things = new Numbering<>();
  private final Numbering<GppmShape> shapes = new Numbering<>();

  /** Most GPPMs join one cell to one of another block, and a compiler shares their edges. */
  private final IdentityHashMap<Hyperedges, Shape> pairShapes = new IdentityHashMap<>();

  /** How many rotations each tape has at each site. Their GPPMs are known only at the end. */
  private final IdentityHashMap<Tape, Map<Site, Long>> rotations = new IdentityHashMap<>();

  private final List<Tape> finished = new ArrayList<>();

  /**
   * By page of slots, the tape in hand's signal for each. One that another tape wrote is known by
   * now, for a barrier lies between.
   */
  private Map<Integer, int[]> signals = new HashMap<>();

  private int[] page = new int[0];
  private int pageNumber = -1;
  private Tape tape = new Tape();
  private @Nullable Site site;
  private int[] read = new int[16];
  private int reads;
  private final IntConsumer reader = this::read;

  PlanWriter(int side, boolean bySite) {
    this.side = side;
    this.bySite = bySite;
    // So each of these is numbered by its ordinal.
    Arrays.stream(Plan.Counted.values()).forEach(things::number);
  }

  @Override
  public void block(Role role) {
    roles.add(role);
  }

  @Override
  public void routine(List<Step> steps) {
    routines.add(tape(steps));
  }

  /** The schedule's steps must be those that were heard. */
  Plan finish(Schedule schedule, double writtenRotations) {
    Tape standIn = tape(schedule.synthesis().map(Synthesis::standIn).orElse(List.of()));
    long gppms = standIn.steps.stream().filter(Step.Gppm.class::isInstance).count();
    finished.add(tape);
    for (Tape each : finished) {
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
    tape.steps = schedule.steps();
    return new Plan(schedule, tape, standIn, things, shapes.items(), writtenRotations);
  }

  private Tape tape(List<Step> steps) {
    Tape outer = tape;
    Map<Integer, int[]> outerSignals = signals;
    Tape inner = new Tape();
    enter(inner, new HashMap<>());
    inner.steps = steps;
    steps.forEach(this::step);
    finished.add(inner);
    enter(outer, outerSignals);
    return inner;
  }

  private void enter(Tape next, Map<Integer, int[]> itsSignals) {
    tape = next;
    signals = itsSignals;
    pageNumber = -1;
    site = null;
  }

  @Override
  public void step(Step step) {
    if (bySite && !step.site().equals(site)) {
      site = step.site();
      tape.add(Tape.SITE, 1).put(things.number(step.site()));
    }
    // Tests for final classes are much quicker than tests for interfaces.
    if (step instanceof Step.Gppm gppm) {
      gppm(gppm);
    } else if (step instanceof Step.Frame frame) {
      frame.condition().forEachSlot(reader);
      putReads(tape.add(Tape.FRAME, 1 + reads).put(frame.block()));
    } else if (step instanceof Step.Prepare prepare) {
      tape.add(Tape.PREPARE, 1).put(prepare.block());
      if (roles.get(prepare.block()) == Role.SCRATCH) {
        tape.pools |= 1 << Pool.SCRATCH;
        count(Plan.Counted.SCRATCH);
      }
    } else if (step instanceof Step.Measure measure) {
      tape.add(Tape.MEASURE, 2)
          .put(measure.block())
          .put(write(measure.firstOutcome(), measure.cells().size()));
    } else if (step instanceof Step.Assign assign) {
      assign.value().forEachSlot(reader);
      putReads(tape.add(Tape.ASSIGN, 1 + reads).put(write(assign.slot(), 1)));
    } else if (step instanceof Step.HSwap fold) {
      tape.add(Tape.FOLD, 2).put(fold.block()).put(1);
    } else if (step instanceof Step.CzS fold) {
      tape.add(Tape.FOLD, 2).put(fold.block()).put(2);
    } else if (step instanceof Step.Translate translate) {
      tape.add(Tape.TRANSLATE, 2).put(translate.block()).put(signal(translate.guard()));
    } else if (step instanceof Step.Supply supply) {
      int pool = Pool.of(supply.state());
      tape.add(Tape.SUPPLY, 1 + supply.blocks().size()).put(pool);
      supply.blocks().forEach(tape::put);
      tape.pools |= 1 << pool;
      tape.count(things.number(supply.state()), 1);
    } else if (step instanceof Step.Rotate) {
      tape.add(Tape.REGION, 1).put(-1);
      count(Plan.Counted.ROTATION);
      tape.rotations++;
      rotations
          .computeIfAbsent(tape, key -> new LinkedHashMap<>())
          .merge(bySite ? step.site() : Site.NONE, 1L, Long::sum);
    } else {
      rare(step);
    }
  }

  private void rare(Step step) {
    if (step instanceof Step.Inject inject) {
      tape.add(Tape.PREPARE, 1).put(inject.block());
    } else if (step instanceof Step.Cnot cnot) {
      // The second block travels, and data stays at home if it can.
      boolean targetStays =
          roles.get(cnot.target()) == Role.DATA && roles.get(cnot.control()) != Role.DATA;
      tape.add(Tape.CNOT, 2)
          .put(targetStays ? cnot.target() : cnot.control())
          .put(targetStays ? cnot.control() : cnot.target());
      count(Plan.Counted.CNOT);
    } else if (step instanceof Step.Switch change) {
      tape.add(Tape.SWITCH, 2).put(change.from()).put(change.to());
      tape.pools |= 1 << Pool.ANCILLA;
      count(
          roles.get(change.to()) == Role.STORE ? Plan.Counted.SWITCH_OUT : Plan.Counted.SWITCH_IN);
    } else if (step instanceof Step.Branch branch) {
      region(List.of(tape(branch.then()), tape(branch.otherwise())), BigDecimal.ONE);
      count(Plan.Counted.BRANCH);
    } else if (step instanceof Step.Repeat loop) {
      region(List.of(tape(loop.body())), new BigDecimal(loop.passes()));
    } else if (step instanceof Step.While loop) {
      region(List.of(tape(loop.body())), null);
      count(Plan.Counted.WHILE);
    } else if (step instanceof Step.Call call) {
      region(List.of(routines.get(call.routine())), BigDecimal.ONE);
    }
  }

  private void gppm(Step.Gppm gppm) {
    int pattern = 0;
    if (!gppm.selectors().isEmpty()) {
      gppm.selectors().forEach(this::read);
      tape.add(Tape.PATTERN, 1 + reads);
      pattern = tape.newSignal();
      putReads(tape.put(pattern));
    }
    Shape shape = shape(gppm);
    List<Integer> blocks = gppm.blocks();
    tape.add(Tape.GPPM, 4 + blocks.size())
        .put(shape.place())
        .put(signal(gppm.guard()))
        .put(pattern)
        .put(write(gppm.firstOutcome(), gppm.products()));
    for (int i = 0; i < blocks.size(); i++) {
      tape.put(blocks.get(i));
    }
    tape.pools |= 1 << Pool.ANCILLA;
    tape.count(shape.thing(), 1);
    if (bySite) {
      tape.count(things.number(gppm.site()), 1);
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
      known = new Shape(shapes.number(shape), things.number(shape));
      if (pair && pairShapes.size() < MAX_REMEMBERED) {
        pairShapes.put(gppm.spanning(), known);
      }
    }
    return known;
  }

  private void region(List<Tape> arms, @Nullable BigDecimal passes) {
    tape.add(Tape.REGION, 1).put(tape.regions.size());
    tape.regions.add(new Tape.Region(arms, passes));
  }

  @SuppressWarnings("EnumOrdinal")
  private void count(Plan.Counted thing) {
    tape.count(thing.ordinal(), 1);
  }

  private void read(int slot) {
    if (reads == read.length) {
      read = Arrays.copyOf(read, 2 * reads);
    }
    read[reads++] = signal(slot);
  }

  private void putReads(Tape entry) {
    for (int i = 0; i < reads; i++) {
      entry.put(read[i]);
    }
    reads = 0;
  }

  private int write(int first, int count) {
    int signal = tape.newSignal();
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
