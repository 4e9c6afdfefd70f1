package org.qweft.stim;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeSet;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.qweft.api.internal.calls.Doubling;
import org.qweft.api.internal.calls.PortLogic;
import org.qweft.api.internal.calls.Slots;
import org.qweft.api.program.Expr;
import org.qweft.api.program.Operator;
import org.qweft.api.program.Site;
import org.qweft.api.schedule.Basis;
import org.qweft.api.schedule.Cell;
import org.qweft.api.schedule.MagicState;
import org.qweft.api.schedule.Schedule;
import org.qweft.api.schedule.Step;
import org.qweft.gadgets.Parity;

/**
 * One shot of a schedule that takes magic states, as a Clifford circuit with no feed-forward.
 *
 * <p>Stabiliser states stand in for the magic ones. A seed picks the outcome of each random
 * readout, and with it every branch. Stim's own outcome may differ, so a Pauli in the frame then
 * steers the state to the chosen one's. Every other readout has a known value, and is an
 * observable.
 */
final class StandInShot implements PhysicalMachine.Controller {
  static final String MEANING =
      "one shot, whose branches the seed %d chose. A CCZ state has one control in a basis state, which is exact on basis states. "
          + "Each T gate acts as an S.";

  /** The condition of a frame that steers. */
  private static final Expr STEERED = new Expr.External("", List.of());

  /** The outcomes of one gate at a magic port: three joins and six correction patches. */
  private static final int PORT_SLOTS = 9;

  private static final Cell CELL = new Cell(0, 0);

  private final Schedule schedule;
  private final PhysicalMachine machine;
  private final RandomGenerator random;
  private final LogicalCells cells;
  private final LogicalTableau state;
  private final Doubling doubling;
  private final Slots slots;

  /** What the machine has stored since the latest instruction began. */
  private final List<Parity> stored = new ArrayList<>();

  /** For each slot, the parity of measurements that is 1 if a fault has changed its value. */
  private final Map<Integer, Parity> faults = new HashMap<>();

  private final List<Parity> known = new ArrayList<>();
  private Parity latest = Parity.ZERO;

  StandInShot(Schedule schedule, PhysicalMachine machine, long seed) {
    this.schedule = schedule;
    this.machine = machine;
    random = new SplittableRandom(seed);
    cells = new LogicalCells(schedule, random);
    state = cells.state;
    // A slot of the doubling's own is read by the very next step.
    doubling = new Doubling(schedule, Expr.ONE, schedule::slots);
    slots =
        new Slots(
            schedule.slots() + 1 + PORT_SLOTS,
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
    execute(new Step.Assign(slot, value, Site.NONE));
  }

  private void set(int slot, Expr value) {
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
    stored.add(bit);
  }

  @Override
  public void execute(Step step) {
    doubling.of(step).forEach(this::run);
  }

  private void run(Step step) {
    stored.clear();
    if (step instanceof Step.Assign assign) {
      set(assign.slot(), assign.value());
    } else if (step instanceof Step.Supply supply) {
      (schedule.architecture().computesOnPatches() ? standIn(supply) : inBlocks(supply))
          .forEach(this::run);
    } else if (step instanceof Step.Gppm gppm) {
      machine.execute(step, this);
      List<List<Integer>> products = cells.products(gppm);
      measure(
          gppm.basis(),
          IntStream.range(0, products.size())
              .mapToObj(
                  i ->
                      on(gppm.guard()) && on(gppm.selector(i))
                          ? products.get(i)
                          : List.<Integer>of())
              .toList(),
          i -> gppm.firstOutcome() + i);
    } else if (step instanceof Step.Measure measure) {
      // The cells that it does not list are read too, and may be entangled with others.
      List<Cell> all =
          Stream.concat(measure.cells().stream(), cells.cells(measure.block()).stream())
              .distinct()
              .toList();
      machine.execute(
          new Step.Measure(
              measure.block(), measure.basis(), all, 0, measure.selector(), measure.site()),
          this);
      cells.live.remove(measure.block());
      measure(
          measure.basis(this::on),
          all.stream().map(cell -> List.of(cells.qubit(measure.block(), cell))).toList(),
          i -> i < measure.cells().size() ? measure.firstOutcome() + i : -1);
    } else if (step instanceof Step.Consume consume) {
      IntStream.range(0, on(consume.guard()) ? consume.gates() : 0)
          .forEach(gate -> consume(consume, gate));
    } else if (on(step.guard())) {
      machine.execute(step, this);
      cells.apply(step);
      if (step instanceof Step.Frame frame && slots.test(frame.condition())) {
        state.pauli(cells.qubit(frame.block(), frame.cell()), frame.basis());
      }
    }
  }

  /**
   * Takes the products that the machine has just stored. Each goes to its slot, unless that is -1.
   * An empty one was not measured.
   */
  private void measure(Basis basis, List<List<Integer>> products, IntUnaryOperator slot) {
    List<Parity> bits = new ArrayList<>(stored);
    for (int i = 0; i < products.size(); i++) {
      LogicalTableau.Outcome outcome = state.measure(products.get(i), basis);
      latest = bits.get(i).plus(outcome.value() ? Parity.ONE : Parity.ZERO);
      if (slot.applyAsInt(i) >= 0) {
        slots.store(slot.applyAsInt(i), outcome.value());
        faults.put(slot.applyAsInt(i), outcome.steering().isEmpty() ? latest : Parity.ZERO);
      }
      if (outcome.steering().isPresent()) {
        LogicalTableau.Row pauli = outcome.steering().get();
        steer(pauli);
        IntStream.range(i + 1, products.size())
            .filter(later -> pauli.anticommutes(basis, products.get(later)))
            .forEach(later -> bits.set(later, bits.get(later).plus(latest)));
      } else if (slot.applyAsInt(i) >= 0 && !products.get(i).isEmpty()) {
        known.add(latest);
      }
    }
  }

  private void steer(LogicalTableau.Row pauli) {
    for (Basis basis : Basis.values()) {
      (basis == Basis.X ? pauli.x : pauli.z)
          .stream()
              .mapToObj(cells::place)
              .filter(place -> cells.live.contains(place.block()))
              .forEach(
                  place ->
                      machine.execute(
                          new Step.Frame(place.block(), place.cell(), basis, STEERED, Site.NONE),
                          this));
    }
  }

  /** One gate through the magic port, on patches whose numbers follow those of the blocks. */
  private void consume(Step.Consume consume, int gate) {
    Site site = consume.site();
    int parts = consume.parts().size();
    int first = schedule.blocks().size();
    int firstSlot = schedule.slots() + 1;
    int corrections = parts == 1 ? 1 : 2 * parts;
    standIn(
            new Step.Supply(
                consume.state(),
                IntStream.range(first, first + (parts == 1 ? 2 : parts)).boxed().toList(),
                site))
        .forEach(this::run);
    for (int pair = 0; parts > 1 && pair < parts; pair++) {
      int own = first + parts + pair;
      Stream.of(
              new Step.Prepare(own, Basis.X, site),
              new Step.Prepare(own + parts, Basis.Z, site),
              new Step.Cnot(own, own + parts, site),
              new Step.HSwap(own + parts, site),
              new Step.Cnot(first + (pair + 1) % parts, own, site),
              new Step.Cnot(first + (pair + 2) % parts, own + parts, site))
          .forEach(this::run);
    }
    for (int i = 0; i < parts; i++) {
      Step.Consume.Part part = consume.parts().get(i);
      int cell = cells.qubit(part.block(), part.cells().get(gate));
      int patch = cells.qubit(first + i, CELL);
      if (part.basis() == Basis.X) {
        run(new Step.HSwap(first + i, site));
      }
      stored.clear();
      stored.addAll(
          machine.join(
              new Step.Consume.Part(
                  part.block(), part.basis(), part.cells().subList(gate, gate + 1)),
              List.of(first + i)));
      state.cnot(part.basis() == Basis.Z ? cell : patch, part.basis() == Basis.Z ? patch : cell);
      cells.live.remove(first + i);
      int slot = firstSlot + i;
      measure(part.basis(), List.of(List.of(patch)), any -> slot);
    }
    for (int i = 0; i < corrections; i++) {
      // With its angle doubled, a T gate needs no S.
      run(
          new Step.Measure(
              first + parts + i,
              Basis.X,
              List.of(CELL),
              firstSlot + parts + i,
              parts == 1 ? Step.ALWAYS : firstSlot + i % parts,
              site));
    }
    List<Expr> bits =
        IntStream.range(firstSlot, firstSlot + parts + corrections)
            .<Expr>mapToObj(Expr.Slot::new)
            .toList();
    for (int i = 0; i < parts; i++) {
      Step.Consume.Part part = consume.parts().get(i);
      run(
          new Step.Frame(
              part.block(),
              part.cells().get(gate),
              part.basis(),
              PortLogic.flip(i, bits.subList(0, parts), bits.subList(parts, bits.size())),
              site));
    }
  }

  /**
   * CZ-S makes S states on a diagonal, and a whole block of them is injected. A CCZ state's control
   * reads 0.
   */
  private static List<Step> inBlocks(Step.Supply supply) {
    Site site = supply.site();
    List<Integer> on = supply.blocks();
    if (supply.state() == MagicState.T_BLOCK) {
      return List.of(new Step.Inject(on.get(0), site));
    }
    return on.size() == 1
        ? List.of(new Step.Prepare(on.get(0), Basis.X, site), new Step.CzS(on.get(0), site))
        : IntStream.range(0, on.size())
            .<Step>mapToObj(
                part -> new Step.Prepare(on.get(part), part == 1 ? Basis.Z : Basis.X, site))
            .toList();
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
}
