package org.qweft.simulator.verify;

import java.math.BigInteger;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntToLongFunction;
import java.util.function.IntUnaryOperator;
import java.util.function.LongPredicate;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import org.qweft.api.Cancellation;
import org.qweft.api.LimitException;
import org.qweft.api.internal.calls.BasisMaps;
import org.qweft.api.internal.calls.Slots;
import org.qweft.api.program.Expr;
import org.qweft.api.program.Gate;
import org.qweft.api.program.Program;
import org.qweft.api.program.Site;
import org.qweft.api.program.Statement;

/** One pass of {@link Branches} through a program, for one sequence of outcomes. */
final class Walk {
  /**
   * What is drawn at random.
   *
   * @param inputs for each qubit, its value in each branch if it turns out to be an input
   * @param outcomes that of each measurement in X, by its number in the run
   */
  record Draws(
      IntToLongFunction inputs, LongPredicate outcomes, ToIntFunction<String> classicalInputs) {}

  final Branches state;

  /** The qubits that are inputs, by where they began. */
  final BitSet inputs = new BitSet();

  /** The measurements in X so far, and the site of the one with the number {@link #sought}. */
  long measurements;

  long sought = -1;
  Site found = Site.NONE;

  private final Program program;
  private final Draws draws;
  private final boolean findsInputs;
  private final long maxSteps;
  private final Slots slots;

  /**
   * The slots that differ between the branches, each with the values that were measured into it.
   */
  private final Map<Integer, Long> varying = new HashMap<>();

  /** For a qubit that nothing but Paulis and moves has acted on, where it began, and else -1. */
  private final int[] origins;

  private final int[] lastLines;
  private final BitSet measured = new BitSet();
  private Site site = Site.NONE;
  private long steps;

  /** With no {@code known} inputs, the program's opening Hadamards tell them. */
  Walk(Program program, Draws draws, Optional<BitSet> known, long maxSteps) {
    this.program = program;
    this.draws = draws;
    this.maxSteps = maxSteps;
    findsInputs = known.isEmpty();
    state = new Branches(program.qubits());
    slots = new Slots(program.slots(), program.slots(), this::external);
    origins = IntStream.range(0, program.qubits()).toArray();
    lastLines = new int[program.qubits()];
    known.ifPresent(inputs::or);
    inputs.stream().forEach(qubit -> state.sample(qubit, draws.inputs().applyAsLong(qubit)));
  }

  /** Runs the whole program. */
  Walk run() {
    try {
      run(program.body(), qubit -> qubit);
    } catch (Branches.Splits e) {
      throw refuse("this gate splits a basis state in two");
    } catch (ArithmeticException e) {
      throw new LimitException(site.line(), String.valueOf(e.getMessage()));
    }
    return this;
  }

  /** The line of the last gate that may have changed the qubit's value. */
  int lastLine(int qubit) {
    return lastLines[qubit];
  }

  /** The bit that was measured into the slot, in each branch. */
  long measured(int slot) {
    return varying.containsKey(slot)
        ? varying.get(slot)
        : slots.test(new Expr.Slot(slot)) ? Branches.ALL : 0;
  }

  private void run(List<Statement> body, IntUnaryOperator to) {
    spend();
    for (int place = 0; place < body.size(); place++) {
      Statement statement = body.get(place);
      site = statement.site();
      spend();
      if (statement instanceof Statement.Apply apply) {
        List<Integer> on = apply.qubits();
        if (findsInputs
            && apply.gate() == Gate.H
            && origins[to.applyAsInt(on.get(0))] >= 0
            && BasisMaps.opens(body, place)) {
          int origin = origins[to.applyAsInt(on.get(0))];
          inputs.set(origin);
          state.sample(to.applyAsInt(on.get(0)), draws.inputs().applyAsLong(origin));
        }
        gate(
            apply.gate(),
            on.isEmpty() ? -1 : to.applyAsInt(on.get(0)),
            on.size() < 2 ? -1 : to.applyAsInt(on.get(1)),
            on.size() < 3 ? -1 : to.applyAsInt(on.get(2)));
      } else {
        other(statement, to);
      }
    }
  }

  private void other(Statement statement, IntUnaryOperator to) {
    if (statement instanceof Statement.Phase phase) {
      if (!isWaiting(to.applyAsInt(phase.qubit()))) {
        state.apply(
            Unitary.phase(slots.number(shared(phase.angle())).doubleValue()),
            to.applyAsInt(phase.qubit()));
      }
    } else if (statement instanceof Statement.Measure measure) {
      long values = measure(to.applyAsInt(measure.qubit()));
      slots.store(measure.slot(), values != 0);
      varying.compute(
          measure.slot(), (slot, old) -> values == 0 || values == Branches.ALL ? null : values);
    } else if (statement instanceof Statement.Reset reset) {
      reset(to.applyAsInt(reset.qubit()));
    } else if (statement instanceof Statement.Assign assign) {
      boolean varies = varies(assign.value());
      slots.assign(assign.slot(), varies ? Expr.ZERO : assign.value());
      varying.compute(assign.slot(), (slot, old) -> varies ? Long.valueOf(0) : null);
    } else if (statement instanceof Statement.Branch branch) {
      run(slots.test(shared(branch.condition())) ? branch.then() : branch.otherwise(), to);
    } else if (statement instanceof Statement.Repeat loop) {
      for (long pass = 0; pass < loop.passes().doubleValue(); pass++) {
        run(loop.body(), to);
      }
    } else if (statement instanceof Statement.While loop) {
      while (slots.test(shared(loop.condition()))) {
        run(loop.body(), to);
      }
    } else {
      Statement.Call call = (Statement.Call) statement;
      int[] qubits = call.qubits().stream().mapToInt(to::applyAsInt).toArray();
      run(call.assignments(), to);
      run(call.subroutine().body(), qubit -> qubits[qubit]);
    }
  }

  /** The operands that the gate does not have are -1. */
  private void gate(Gate gate, int a, int b, int c) {
    switch (gate) {
      case X -> state.apply(Unitary.X, written(a, !findsInputs));
      case Z -> {
        // Among compiled gates, a Z before an input's H is an X after it. So no written Z may come
        // first.
        origins[a] = findsInputs ? -1 : origins[a];
        state.pauli(Unitary.Z, a, Branches.ALL);
      }
      case Y -> {
        gate(Gate.Z, a, b, c);
        gate(Gate.X, a, b, c);
      }
      case H -> state.apply(Unitary.H, written(a, true));
      case CX -> {
        if (!isWaiting(a)) {
          origins[a] = -1;
          state.cnot(a, written(b, true));
        }
      }
      case CZ, CCZ -> sign(a, b, c);
      case SWAP -> {
        state.swap(a, b);
        int origin = origins[a];
        origins[a] = origins[b];
        origins[b] = origin;
        lastLines[a] = site.line();
        lastLines[b] = site.line();
      }
      case AND, UNAND -> {
        long product = state.control(a) & state.control(b);
        if (state.control(c) != (gate == Gate.AND ? 0 : product)) {
          throw new Fault(
              site.line(),
              gate == Gate.AND
                  ? "the target of this AND is not in 0"
                  : "the target of this undone AND does not hold the product of its controls");
        }
        state.pauli(Unitary.X, written(c, true), product);
      }
      case BARRIER, MINUS -> {}
    }
  }

  /** A qubit with a pending matrix takes a Z where the others are 1. */
  private void sign(int a, int b, int c) {
    int target = c >= 0 && !state.isPlain(c) ? c : state.isPlain(b) ? a : b;
    long where = Branches.ALL;
    for (int qubit : c < 0 ? new int[] {a, b} : new int[] {a, b, c}) {
      where &= qubit == target ? Branches.ALL : state.control(qubit);
      origins[qubit] = -1;
    }
    state.pauli(Unitary.Z, state.isPlain(target) ? target : written(target, true), where);
  }

  /**
   * Whether it is an input that is sampled already, but is in truth still in 0, as its H has not
   * come.
   */
  private boolean isWaiting(int qubit) {
    return !findsInputs && origins[qubit] >= 0 && inputs.get(origins[qubit]);
  }

  private int written(int qubit, boolean endsFreshness) {
    origins[qubit] = endsFreshness ? -1 : origins[qubit];
    lastLines[qubit] = site.line();
    measured.clear(qubit);
    return qubit;
  }

  private long measure(int qubit) {
    if (isWaiting(qubit)) {
      return 0;
    } else if (!state.isPlain(qubit)) {
      found = measurements == sought ? site : found;
      state.project(written(qubit, true), draws.outcomes().test(measurements++));
    }
    measured.set(qubit);
    return state.values(qubit);
  }

  /**
   * Among compiled gates, a reset stands for a gadget that takes its operand to be in 0 already.
   */
  private void reset(int qubit) {
    boolean wasMeasured = measured.get(qubit);
    long values = measure(qubit);
    if (values != 0 && values != Branches.ALL) {
      throw wasMeasured
          ? refuse("this reset follows a measurement that tells the branches apart")
          : new Fault(
              site.line(),
              "this qubit is reset, but its value differs between branches, so it was not uncomputed");
    } else if (values != 0) {
      state.apply(Unitary.X, written(qubit, false));
    }
  }

  private boolean varies(Expr value) {
    boolean[] any = {false};
    if (!varying.isEmpty()) {
      value.forEachSlot(slot -> any[0] |= varying.containsKey(slot));
    }
    return any[0];
  }

  private Expr shared(Expr value) {
    if (varies(value)) {
      throw refuse("this depends on a measurement that tells the branches apart");
    }
    return value;
  }

  private Number external(Expr.External external) {
    if (!external.name().startsWith(BasisMaps.INPUT)) {
      throw new LimitException(
          site.line(),
          "the extern " + external.name() + " has no body, so the program cannot be followed");
    }
    return BigInteger.valueOf(draws.classicalInputs().applyAsInt(external.name()));
  }

  private void spend() {
    if ((++steps & 0xffff) == 0) {
      Cancellation.check();
    }
    if (steps > maxSteps) {
      throw tooLong(site.line(), maxSteps);
    }
  }

  static LimitException tooLong(int line, long maxSteps) {
    return new LimitException(
        line, "the run takes more than " + maxSteps + " steps: raise qweft.verify.max-steps");
  }

  private LimitException refuse(String cause) {
    return new LimitException(
        site.line(),
        cause
            + ": verify takes only programs that map basis states to basis states after their opening Hadamards");
  }
}
