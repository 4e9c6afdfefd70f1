package org.qweft.atoms;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.qweft.api.LimitException;
import org.qweft.api.program.Expr;
import org.qweft.api.program.Operator;
import org.qweft.api.program.Site;
import org.qweft.api.schedule.Basis;
import org.qweft.api.schedule.Cell;
import org.qweft.api.schedule.Role;
import org.qweft.api.schedule.Step;

/**
 * Sorts the classical steps of a beat between its phases. The schedule lets a frame or an
 * assignment stand anywhere among a beat's instructions, but the floor runs all instructions of a
 * phase at once. So a Pauli on a patch that is already at work is carried through the patch's gates
 * in slots, and is added to its readout, or to its frame once the beat has ended.
 */
final class BeatLogic {
  /**
   * The phases after which steps may come. From 1 on, those before {@link #FLIGHTS} are the
   * decisions.
   */
  static final int START = 0;

  static final int FLIGHTS = 1 << 20;
  static final int EARLY_READOUT = FLIGHTS + 1;
  static final int ROUND = FLIGHTS + 2;

  private static final Cell CELL = new Cell(0, 0);

  /** The decisions, by their phase. */
  final NavigableMap<Integer, List<Step.Measure>> decisions = new TreeMap<>();

  private final Script script;
  private final Map<Integer, List<Step>> after = new HashMap<>();

  /** For each slot, the phases after which it was last written, and last needed. */
  private final Map<Integer, Integer> written = new HashMap<>();

  private final Map<Integer, Integer> needed = new HashMap<>();

  /** For each patch at work, the conditions of its X and of its Z. */
  private final Map<Integer, Map<Basis, Expr>> carried = new TreeMap<>();

  /** The plain readouts come in the phase {@code readout}. */
  BeatLogic(Script script, List<Step> steps, int readout) {
    this.script = script;
    for (Step step : steps) {
      if (step instanceof Step.Assign assign) {
        assign(assign.slot(), assign.value());
      } else if (step instanceof Step.Frame frame) {
        frame(frame);
      } else if (step instanceof Step.Cnot cnot) {
        require(cnot, cnot.guard(), FLIGHTS);
        add(cnot.target(), Basis.X, guarded(cnot.guard(), of(cnot.control(), Basis.X)));
        add(cnot.control(), Basis.Z, guarded(cnot.guard(), of(cnot.target(), Basis.Z)));
      } else if (step instanceof Step.QuarterTurn turn) {
        require(turn, turn.guard(), ROUND);
        add(
            turn.block(),
            turn.basis(),
            guarded(turn.guard(), of(turn.block(), turn.basis().other())));
      } else if (step instanceof Step.HSwap turn) {
        carried.put(
            turn.block(),
            new EnumMap<>(
                Map.of(Basis.X, of(turn.block(), Basis.Z), Basis.Z, of(turn.block(), Basis.X))));
      } else if (step instanceof Step.Measure measure) {
        measure(measure, readout);
      } else if (step instanceof Step.Transfer transfer) {
        transfer(transfer);
      } else {
        step.blocks().forEach(slot -> carried.put(slot, new EnumMap<>(Basis.class)));
      }
    }
    carried.forEach(
        (slot, paulis) ->
            paulis.forEach(
                (pauli, condition) -> {
                  if (!condition.equals(Expr.ZERO)) {
                    later(ROUND, new Step.Frame(slot, CELL, pauli, condition, Site.NONE));
                  }
                }));
  }

  /** The assignments and frames that follow that phase. */
  List<Step> after(int phase) {
    return after.getOrDefault(phase, List.of());
  }

  private void later(int phase, Step step) {
    after.computeIfAbsent(phase, key -> new ArrayList<>()).add(step);
  }

  private int phase(Expr value) {
    int[] phase = {START};
    value.forEachSlot(slot -> phase[0] = Math.max(phase[0], written.getOrDefault(slot, START)));
    return phase[0];
  }

  private void assign(int slot, Expr value) {
    int phase =
        Math.max(
            phase(value),
            Math.max(written.getOrDefault(slot, START), needed.getOrDefault(slot, START)));
    value.forEachSlot(read -> needed.merge(read, phase, Math::max));
    written.put(slot, phase);
    later(phase, new Step.Assign(slot, value, Site.NONE));
  }

  private void require(Step step, int slot, int phase) {
    if (written.getOrDefault(slot, START) >= phase) {
      throw new LimitException(
          step.site().line(),
          "this "
              + step.kind().jsonName()
              + " needs an outcome of its own beat: put a round before it");
    }
    needed.merge(slot, phase, Math::max);
  }

  private Expr of(int slot, Basis pauli) {
    return carried
        .computeIfAbsent(slot, key -> new EnumMap<>(Basis.class))
        .getOrDefault(pauli, Expr.ZERO);
  }

  private static Expr guarded(int guard, Expr bit) {
    return guard == Step.ALWAYS || bit.equals(Expr.ZERO)
        ? bit
        : Expr.of(Operator.SELECT, new Expr.Slot(guard), bit, Expr.ZERO);
  }

  /** The sum goes to a slot of its own, which no later assignment changes. */
  private void add(int slot, Basis pauli, Expr bit) {
    Expr sum = Expr.of(Operator.XOR, of(slot, pauli), bit);
    if (!bit.equals(Expr.ZERO)) {
      requireNonNull(carried.get(slot)).put(pauli, sum instanceof Expr.Constant ? sum : kept(sum));
    }
  }

  private Expr kept(Expr value) {
    int slot = script.newSlots(1);
    assign(slot, value);
    return new Expr.Slot(slot);
  }

  private void frame(Step.Frame frame) {
    if (phase(frame.condition()) == START && !carried.containsKey(frame.block())) {
      later(START, frame);
    } else if (script.schedule.blocks().get(frame.block()) == Role.STORE) {
      later(
          ROUND,
          new Step.Frame(
              frame.block(), frame.cell(), frame.basis(), kept(frame.condition()), frame.site()));
    } else {
      add(
          frame.block(),
          frame.basis(),
          Expr.of(Operator.SELECT, frame.condition(), Expr.ONE, Expr.ZERO));
    }
  }

  private void measure(Step.Measure measure, int readout) {
    int phase = readout;
    Expr flip = of(measure.block(), measure.basis().other());
    if (measure.isDecision()) {
      phase = written.getOrDefault(measure.selector(), START) + 1;
      require(measure, measure.selector(), Math.min(phase, FLIGHTS));
      decisions.computeIfAbsent(phase, key -> new ArrayList<>()).add(measure);
      Expr other = of(measure.block(), measure.basis());
      flip =
          other.equals(flip)
              ? flip
              : Expr.of(Operator.SELECT, new Expr.Slot(measure.selector()), other, flip);
    }
    carried.remove(measure.block());
    if (!measure.cells().isEmpty()) {
      written.put(measure.firstOutcome(), phase);
      if (!flip.equals(Expr.ZERO)) {
        assign(
            measure.firstOutcome(),
            Expr.of(Operator.XOR, new Expr.Slot(measure.firstOutcome()), flip));
      }
    }
  }

  /** A Pauli that a patch takes to its store becomes one on its cell. */
  private void transfer(Step.Transfer transfer) {
    if (after(ROUND).stream()
        .anyMatch(step -> step instanceof Step.Frame frame && frame.block() == transfer.store())) {
      throw new LimitException(
          transfer.site().line(),
          "this transfer needs an outcome of its own beat: put a round before it");
    }
    carried.put(transfer.store(), new EnumMap<>(Basis.class));
    for (int row = 0; row < transfer.patches().size(); row++) {
      Cell cell = new Cell(row, transfer.column());
      Map<Basis, Expr> paulis =
          carried.put(transfer.patches().get(row), new EnumMap<>(Basis.class));
      if (paulis != null && transfer.mode() == Step.Transfer.Mode.WRITE_BACK) {
        paulis.forEach(
            (pauli, condition) ->
                later(
                    ROUND,
                    new Step.Frame(transfer.store(), cell, pauli, condition, transfer.site())));
      }
    }
  }
}
