package org.qweft.estimator;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.qweft.api.code.GppmShape;
import org.qweft.api.program.Expr;
import org.qweft.api.program.Site;
import org.qweft.api.schedule.MagicState;
import org.qweft.api.schedule.Role;
import org.qweft.api.schedule.Schedule;
import org.qweft.api.schedule.Step;

/** A schedule, made ready to be priced on many designs. */
final class Plan {
  /** What a {@link Tally} counts, beside GPPM shapes, magic-state batches and GPPMs by site. */
  enum Counted {
    SCRATCH,
    CNOT,
    SWITCH_IN,
    SWITCH_OUT,
    ROTATION,
    WHILE,
    BRANCH
  }

  final Schedule schedule;
  final List<GppmShape> shapes = new ArrayList<>();
  final List<Site> sites = new ArrayList<>();
  final Tape root;

  /** The program's rotations. One that is synthesised leaves no instruction to count. */
  final double writtenRotations;

  private final Map<GppmShape, Integer> shapeNumbers = new HashMap<>();
  private final Map<Site, Integer> siteNumbers = new HashMap<>();
  private final List<Tape> routines = new ArrayList<>();
  private final int[] signalOf;
  private final Tape[] signalTape;
  private final Tape standIn;

  Plan(Schedule schedule, double writtenRotations) {
    this.writtenRotations = writtenRotations;
    this.schedule = schedule;
    signalOf = new int[schedule.slots()];
    signalTape = new Tape[schedule.slots()];
    standIn = new Tape();
    schedule.synthesis().ifPresent(synthesis -> fill(standIn, synthesis.standIn()));
    schedule.routines().forEach(routine -> routines.add(tape(routine)));
    root = tape(schedule.steps());
  }

  boolean takesWholeBlocks() {
    return Arrays.stream(MagicState.values())
        .anyMatch(state -> state.fillsBlock() && (root.pools >> Pool.of(state) & 1) == 1);
  }

  boolean isStore(int block) {
    return schedule.blocks().get(block) == Role.STORE;
  }

  int blocks(Role role) {
    return Collections.frequency(schedule.blocks(), role);
  }

  private Tape tape(List<Step> steps) {
    return fill(new Tape(), steps);
  }

  private Tape fill(Tape tape, List<Step> steps) {
    tape.steps = steps;
    for (Step step : steps) {
      int site = number(step.site(), siteNumbers, sites);
      if (step instanceof Step.Instruction instruction) {
        instruction(tape, instruction, site);
      } else if (step instanceof Step.Frame frame) {
        tape.add(Tape.FRAME, site, withSignals(tape, frame.block(), frame.condition()));
      } else if (step instanceof Step.Assign assign) {
        tape.add(Tape.ASSIGN, site, withSignals(tape, tape.signals, assign.value()));
        write(tape, assign.slot(), 1);
      } else if (step instanceof Step.Supply supply) {
        int pool = Pool.of(supply.state());
        tape.add(Tape.SUPPLY, site, join(supply.blocks(), pool));
        tape.pools |= 1 << pool;
        tape.count(supply.state());
      } else if (step instanceof Step.Branch branch) {
        region(
            tape,
            site,
            new Tape.Region(
                List.of(tape(branch.then()), tape(branch.otherwise())), BigDecimal.ONE, false));
        tape.count(Counted.BRANCH);
      } else if (step instanceof Step.Repeat loop) {
        region(
            tape,
            site,
            new Tape.Region(List.of(tape(loop.body())), new BigDecimal(loop.passes()), false));
      } else if (step instanceof Step.While loop) {
        region(tape, site, new Tape.Region(List.of(tape(loop.body())), null, false));
        tape.count(Counted.WHILE);
      } else if (step instanceof Step.Call call) {
        region(
            tape,
            site,
            new Tape.Region(List.of(routines.get(call.routine())), BigDecimal.ONE, false));
      }
    }
    return tape;
  }

  private void instruction(Tape tape, Step.Instruction step, int site) {
    if (step instanceof Step.Gppm gppm) {
      GppmShape shape = GppmShape.of(gppm, schedule.side());
      int guard = signal(tape, gppm.guard());
      int pattern = gppm.selectors().isEmpty() ? 0 : latest(tape, gppm.selectors());
      tape.add(
          Tape.GPPM,
          site,
          join(
              gppm.blocks(),
              number(shape, shapeNumbers, shapes),
              guard,
              pattern,
              write(tape, gppm.firstOutcome(), gppm.products())));
      tape.pools |= 1 << Pool.ANCILLA;
      tape.count(shape);
      tape.count(step.site());
    } else if (step instanceof Step.Prepare prepare) {
      tape.add(Tape.PREPARE, site, prepare.block(), scratch(prepare.block()));
      if (scratch(prepare.block()) == 1) {
        tape.pools |= 1 << Pool.SCRATCH;
        tape.count(Counted.SCRATCH);
      }
    } else if (step instanceof Step.Inject inject) {
      tape.add(Tape.PREPARE, site, inject.block(), 0);
    } else if (step instanceof Step.Measure measure) {
      tape.add(
          Tape.MEASURE,
          site,
          measure.block(),
          scratch(measure.block()),
          write(tape, measure.firstOutcome(), measure.cells().size()));
    } else if (step instanceof Step.Cnot cnot) {
      // The second block travels, and data stays at home if it can.
      boolean targetStays =
          schedule.blocks().get(cnot.target()) == Role.DATA
              && schedule.blocks().get(cnot.control()) != Role.DATA;
      tape.add(
          Tape.CNOT,
          site,
          targetStays ? cnot.target() : cnot.control(),
          targetStays ? cnot.control() : cnot.target());
      tape.count(Counted.CNOT);
    } else if (step instanceof Step.HSwap fold) {
      tape.add(Tape.FOLD, site, fold.block(), 1);
    } else if (step instanceof Step.CzS fold) {
      tape.add(Tape.FOLD, site, fold.block(), 2);
    } else if (step instanceof Step.Translate translate) {
      tape.add(Tape.TRANSLATE, site, translate.block(), signal(tape, translate.guard()));
    } else if (step instanceof Step.Switch change) {
      tape.add(Tape.SWITCH, site, change.from(), change.to());
      tape.pools |= 1 << Pool.ANCILLA;
      tape.count(isStore(change.to()) ? Counted.SWITCH_OUT : Counted.SWITCH_IN);
    } else {
      region(tape, site, new Tape.Region(List.of(standIn), BigDecimal.ONE, true));
      tape.count(Counted.ROTATION);
      standIn.counts.forEach(
          (key, count) -> {
            if (key instanceof GppmShape) {
              tape.counts.merge(step.site(), count, Long::sum);
            }
          });
    }
  }

  private static void region(Tape tape, int site, Tape.Region region) {
    tape.add(Tape.REGION, site, tape.regions.size());
    tape.regions.add(region);
    region.arms().forEach(arm -> tape.pools |= arm.pools);
  }

  private int scratch(int block) {
    return schedule.blocks().get(block) == Role.SCRATCH ? 1 : 0;
  }

  private int write(Tape tape, int first, int count) {
    Arrays.fill(signalOf, first, first + count, tape.signals);
    Arrays.fill(signalTape, first, first + count, tape);
    return tape.signals++;
  }

  /** A slot that another tape wrote is known by now, for a barrier lies between. */
  @SuppressWarnings("ReferenceEquality")
  private int signal(Tape tape, int slot) {
    return slot != Step.ALWAYS && signalTape[slot] == tape ? signalOf[slot] : 0;
  }

  /** A signal for the last of these slots. Its entry has no step of its own. */
  private int latest(Tape tape, List<Integer> slots) {
    tape.add(
        Tape.PATTERN,
        0,
        join(slots.stream().map(slot -> signal(tape, slot)).toList(), tape.signals));
    return tape.signals++;
  }

  private int[] withSignals(Tape tape, int first, Expr value) {
    List<Integer> signals = new ArrayList<>();
    value.forEachSlot(slot -> signals.add(signal(tape, slot)));
    return join(signals, first);
  }

  private static int[] join(List<Integer> tail, int... head) {
    int[] all = Arrays.copyOf(head, head.length + tail.size());
    for (int i = 0; i < tail.size(); i++) {
      all[head.length + i] = tail.get(i);
    }
    return all;
  }

  private static <T> int number(T item, Map<T, Integer> numbers, List<T> items) {
    return numbers.computeIfAbsent(
        item,
        key -> {
          items.add(item);
          return items.size() - 1;
        });
  }
}
