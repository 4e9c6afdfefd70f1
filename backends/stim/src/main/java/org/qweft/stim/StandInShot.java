package org.qweft.stim;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeSet;
import java.util.function.IntFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.qweft.api.internal.calls.Slots;
import org.qweft.api.program.Expr;
import org.qweft.api.program.Operator;
import org.qweft.api.program.Site;
import org.qweft.api.schedule.Basis;
import org.qweft.api.schedule.Cell;
import org.qweft.api.schedule.Grid;
import org.qweft.api.schedule.MagicState;
import org.qweft.api.schedule.Schedule;
import org.qweft.api.schedule.Step;
import org.qweft.gadgets.Parity;

/**
 * One shot of a schedule on patches that takes magic states, as a Clifford circuit with no
 * feed-forward.
 *
 * <p>Stabiliser states stand in for the magic ones. A seed picks the outcome of each random
 * readout, and with it every branch. Stim's own outcome may differ, so a Pauli in the frame then
 * steers the state to the chosen one's. Every other readout has a known value, and is an
 * observable.
 */
final class StandInShot implements PhysicalMachine.Controller {
  static final String MEANING =
      "one shot, whose branches the seed %d chose. A CCZ state has one control in a basis state, which is exact on basis states. "
          + "A T state is an i-state, with the compiled corrections, so a program with T gates gives another result than its own.";

  /** The condition of a frame that steers. */
  private static final Expr STEERED = new Expr.External("", List.of());

  private static final Cell CELL = new Cell(0, 0);

  private record Place(int block, Cell cell) {}

  private final Schedule schedule;
  private final PhysicalMachine machine;
  private final RandomGenerator random;
  private final LogicalTableau state;
  private final Slots slots;
  private final Map<Place, Integer> qubits = new HashMap<>();
  private final List<Place> places = new ArrayList<>();
  private final Set<Integer> live = new HashSet<>();

  /** For each slot, the parity of measurements that is 1 if a fault has changed its value. */
  private final Map<Integer, Parity> faults = new HashMap<>();

  private final List<Parity> known = new ArrayList<>();
  private Parity latest = Parity.ZERO;

  StandInShot(Schedule schedule, PhysicalMachine machine, long seed) {
    this.schedule = schedule;
    this.machine = machine;
    random = new SplittableRandom(seed);
    state = new LogicalTableau(random);
    slots =
        new Slots(
            schedule.slots(),
            schedule.variables(),
            external -> {
              throw new ArithmeticException("the extern " + external.name() + " has no body");
            });
  }

  /**
   * The result's bits, and then for each readout with a known value a parity that is 0 if it has
   * it.
   */
  List<Parity> observables() {
    return Stream.concat(
            schedule.outputs().stream()
                .flatMap(output -> output.bits().stream())
                .map(bit -> fault(bit).plus(parity(bit))),
            known.stream())
        .toList();
  }

  @Override
  public void assign(int slot, Expr value) {
    faults.put(slot, fault(value));
    slots.assign(slot, value);
  }

  /** A value changes with each of its bits whose flip alone would change it. */
  private Parity fault(Expr value) {
    Set<Integer> read = new TreeSet<>();
    value.forEachSlot(read::add);
    Parity sum = Parity.ZERO;
    for (int slot : read) {
      Parity own = faults.getOrDefault(slot, Parity.ZERO);
      if (!own.equals(Parity.ZERO)
          && slots.test(value)
              != slots.test(
                  value.with(
                      each ->
                          each == slot
                              ? Expr.of(Operator.NOT, new Expr.Slot(slot))
                              : new Expr.Slot(each)))) {
        sum = sum.plus(own);
      }
    }
    return sum;
  }

  @Override
  public boolean on(int guard) {
    return guard == Step.ALWAYS || slots.test(new Expr.Slot(guard));
  }

  @Override
  public Parity parity(Expr condition) {
    return condition.equals(STEERED) ? latest : slots.test(condition) ? Parity.ONE : Parity.ZERO;
  }

  @Override
  public void store(int slot, Parity bit) {
    latest = bit;
  }

  @Override
  public void execute(Step step) {
    if (step instanceof Step.Supply supply) {
      standIn(supply).forEach(this::execute);
      return;
    }
    machine.execute(step, this);
    if (!on(step.guard())) {
      return;
    }
    if (step instanceof Step.Prepare prepare) {
      live.add(prepare.block());
      Grid grid = schedule.grid(prepare.block());
      IntStream.range(0, grid.cells())
          .forEach(
              i ->
                  state.reset(
                      qubit(prepare.block(), new Cell(i % grid.rows(), i / grid.rows())),
                      prepare.basis()));
    } else if (step instanceof Step.Cnot cnot) {
      state.cnot(qubit(cnot.control(), CELL), qubit(cnot.target(), CELL));
    } else if (step instanceof Step.HSwap turn) {
      state.hadamard(qubit(turn.block(), CELL));
    } else if (step instanceof Step.QuarterTurn turn) {
      state.quarterTurn(qubit(turn.block(), CELL), turn.basis());
    } else if (step instanceof Step.Frame frame
        && !frame.condition().equals(STEERED)
        && slots.test(frame.condition())) {
      state.pauli(qubit(frame.block(), frame.cell()), frame.basis());
    } else if (step instanceof Step.Transfer transfer) {
      transfer(transfer);
    } else if (step instanceof Step.Measure measure) {
      measure(measure);
    }
  }

  private void transfer(Step.Transfer transfer) {
    for (int row = 0; row < transfer.patches().size(); row++) {
      int slot = transfer.patches().get(row);
      int cell = qubit(transfer.store(), new Cell(row, transfer.column()));
      int patch = qubit(slot, CELL);
      if (transfer.mode() == Step.Transfer.Mode.WRITE_BACK) {
        live.remove(slot);
      } else {
        live.add(slot);
        state.reset(patch, transfer.mode() == Step.Transfer.Mode.COPY ? Basis.Z : Basis.X);
      }
      if (transfer.mode() == Step.Transfer.Mode.COPY) {
        state.cnot(cell, patch);
      } else {
        state.swap(cell, patch);
      }
    }
  }

  private void measure(Step.Measure measure) {
    LogicalTableau.Outcome outcome =
        state.measure(qubit(measure.block(), CELL), measure.basis(this::on));
    live.remove(measure.block());
    latest = latest.plus(outcome.value() ? Parity.ONE : Parity.ZERO);
    slots.store(measure.firstOutcome(), outcome.value());
    faults.put(measure.firstOutcome(), outcome.steering().isEmpty() ? latest : Parity.ZERO);
    outcome
        .steering()
        .ifPresentOrElse(
            pauli -> {
              for (Basis basis : Basis.values()) {
                (basis == Basis.X ? pauli.x : pauli.z)
                    .stream()
                        .mapToObj(places::get)
                        .filter(place -> live.contains(place.block()))
                        .forEach(
                            place ->
                                machine.execute(
                                    new Step.Frame(
                                        place.block(),
                                        place.cell(),
                                        basis,
                                        STEERED,
                                        measure.site()),
                                    this));
              }
            },
            () -> known.add(latest));
  }

  /**
   * Plain steps that make the state's stand-in. They take rounds of their own, which a factory
   * would.
   */
  private List<Step> standIn(Step.Supply supply) {
    Site site = supply.site();
    List<Integer> on = supply.blocks();
    IntFunction<Basis> axis = part -> supply.axes().isEmpty() ? Basis.Z : supply.axes().get(part);
    List<Step> steps = new ArrayList<>();
    if (supply.state() == MagicState.T) {
      for (int slot : on) {
        steps.add(new Step.Prepare(slot, Basis.X, site));
        steps.add(new Step.QuarterTurn(slot, Basis.Z, Step.ALWAYS, site));
      }
      on.stream()
          .skip(1)
          .forEach(correction -> steps.add(new Step.Cnot(on.get(0), correction, site)));
      if (axis.apply(0) == Basis.X) {
        steps.add(new Step.HSwap(on.get(0), site));
      }
      return steps;
    }
    // The second patch is a control of every Toffoli that the compiler writes. Where it is 1, the
    // others share a CZ.
    boolean isOn = random.nextBoolean();
    steps.add(new Step.Prepare(on.get(0), axis.apply(0).other(), site));
    steps.add(new Step.Prepare(on.get(1), axis.apply(1), site));
    steps.add(new Step.Prepare(on.get(2), isOn ? axis.apply(0) : axis.apply(2).other(), site));
    if (isOn) {
      steps.add(new Step.Frame(on.get(1), CELL, axis.apply(1).other(), Expr.ONE, site));
      steps.add(
          axis.apply(0) == Basis.Z
              ? new Step.Cnot(on.get(0), on.get(2), site)
              : new Step.Cnot(on.get(2), on.get(0), site));
      if (axis.apply(0) == axis.apply(2)) {
        steps.add(new Step.HSwap(on.get(2), site));
      }
    }
    return steps;
  }

  private int qubit(int block, Cell cell) {
    return qubits.computeIfAbsent(
        new Place(block, cell),
        place -> {
          places.add(place);
          return state.add();
        });
  }
}
