package org.qweft.stim;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.qweft.api.LimitException;
import org.qweft.api.program.Expr;
import org.qweft.api.program.Operator;
import org.qweft.api.schedule.Schedule;
import org.qweft.api.schedule.Step;
import org.qweft.gadgets.Parity;

/** A schedule's classical logic, where every bit that matters is a parity of measurements. */
final class ParityLogic {
  private static final int MAX_INPUTS = 12;
  private static final int MAX_DEPTH = 64;

  /** Values whose slots name entries of {@code bits}. */
  private final Map<Integer, Expr> slots = new HashMap<>();

  private final Map<Integer, Integer> depths = new HashMap<>();
  private final List<Parity> bits = new ArrayList<>();

  void store(int slot, Parity bit) {
    bits.add(bit);
    slots.put(
        slot,
        bit.isConstant() ? Expr.integer(bit.flipped() ? 1 : 0) : new Expr.Slot(bits.size() - 1));
    depths.remove(slot);
  }

  void assign(int slot, Expr value) {
    Expr resolved = resolve(value);
    Parity bit = parity(resolved, false);
    if (bit != null) {
      store(slot, bit);
    } else {
      // Not a parity yet, but one of its bits may be.
      int[] depth = {1};
      value.forEachSlot(read -> depth[0] += depths.getOrDefault(read, 0));
      boolean isKnown = resolved instanceof Expr.Constant || resolved instanceof Expr.Data;
      boolean tooDeep = depth[0] > MAX_DEPTH && !isKnown;
      slots.put(slot, tooDeep ? new Expr.External("", List.of()) : resolved);
      depths.put(slot, isKnown ? 0 : Math.min(depth[0], MAX_DEPTH));
    }
  }

  /** Whether the value is other than 0, or null if that is not a parity. */
  @Nullable Parity test(Expr value) {
    return parity(resolve(value), true);
  }

  private Expr resolve(Expr value) {
    return value.with(slot -> slots.getOrDefault(slot, Expr.ZERO));
  }

  /** Tries every value of the inputs. */
  private @Nullable Parity parity(Expr value, boolean asTruth) {
    Set<Integer> read = new TreeSet<>();
    value.forEachSlot(read::add);
    List<Integer> inputs = List.copyOf(read);
    if (inputs.size() > MAX_INPUTS) {
      return null;
    }
    boolean[] table = new boolean[1 << inputs.size()];
    for (int row = 0; row < table.length; row++) {
      if (!(evaluate(value, inputs, row) instanceof Expr.Constant result)
          || !(asTruth || result.equals(Expr.ZERO) || result.equals(Expr.ONE))) {
        return null;
      }
      table[row] = Operator.isTrue(result.value());
      int lowest = row & -row;
      if (table[row] != (table[row ^ lowest] ^ table[lowest] ^ table[0])) {
        return null;
      }
    }
    return IntStream.range(0, inputs.size())
        .filter(i -> table[1 << i] != table[0])
        .mapToObj(i -> bits.get(inputs.get(i)))
        .reduce(table[0] ? Parity.ONE : Parity.ZERO, Parity::plus);
  }

  private static Expr evaluate(Expr value, List<Integer> inputs, int row) {
    return value.with(slot -> Expr.integer(row >> inputs.indexOf(slot) & 1));
  }

  /**
   * Whether more than a Pauli depends on a measurement, so that no one circuit stands for all
   * shots. It tries the logic without any gates.
   */
  static boolean decidesGates(Schedule schedule) {
    int[] measurements = {0};
    PhysicalMachine logic =
        (step, controller) -> {
          controller.on(step.guard());
          int first = 0;
          int count = 0;
          if (step instanceof Step.Frame frame) {
            controller.parity(frame.condition());
          } else if (step instanceof Step.Measure measure) {
            controller.on(measure.selector());
            first = measure.firstOutcome();
            count = measure.cells().size();
          } else if (step instanceof Step.Gppm gppm) {
            gppm.selectors().forEach(controller::on);
            first = gppm.firstOutcome();
            count = gppm.products();
          }
          IntStream.range(first, first + count)
              .forEach(slot -> controller.store(slot, Parity.of(IntStream.of(measurements[0]++))));
        };
    try {
      new PhysicalRun(schedule, logic, new CliffordShots(logic)).run(part -> {});
      return false;
    } catch (LimitException e) {
      return true;
    }
  }
}
