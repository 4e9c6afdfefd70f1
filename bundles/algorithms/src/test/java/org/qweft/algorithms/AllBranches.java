package org.qweft.algorithms;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.qweft.api.internal.calls.Slots;
import org.qweft.api.internal.calls.Statements;
import org.qweft.api.program.Gate;
import org.qweft.api.program.Program;
import org.qweft.api.program.Statement;

/**
 * Runs gates on every value of some qubits at once, with one bit of a long array for each branch.
 */
final class AllBranches {
  final double[] phases;
  private final BitSet[] qubits;
  private final BitSet signs = new BitSet();
  private final BitSet turned = new BitSet();
  private final int branches;
  private final Slots slots;
  private final Random outcomes = new Random(7);

  /** In each branch, the input qubits hold the branch's number. */
  AllBranches(Program program, List<Integer> inputs) {
    branches = 1 << inputs.size();
    phases = new double[branches];
    qubits = Stream.generate(BitSet::new).limit(program.qubits()).toArray(BitSet[]::new);
    slots = new Slots(program.slots(), program.slots(), external -> 0);
    for (int bit = 0; bit < inputs.size(); bit++) {
      for (int first = 1 << bit; first < branches; first += 2 << bit) {
        qubits[inputs.get(bit)].set(first, first + (1 << bit));
      }
    }
  }

  static List<Integer> qubits(Program program, String name) {
    return program.registers().stream()
        .filter(own -> own.name().matches(name))
        .flatMap(own -> IntStream.range(own.first(), own.first() + own.size()).boxed())
        .toList();
  }

  int value(List<Integer> register, int branch) {
    int value = 0;
    for (int bit = 0; bit < register.size(); bit++) {
      value |= qubits[register.get(bit)].get(branch) ? 1 << bit : 0;
    }
    return value;
  }

  boolean isZero(int qubit) {
    return qubits[qubit].isEmpty();
  }

  boolean hasOneSign() {
    return signs.isEmpty() || signs.cardinality() == branches;
  }

  void run(List<Statement> body, IntUnaryOperator to) {
    for (Statement statement : body) {
      if (statement instanceof Statement.Apply apply) {
        apply(apply.gate(), Statements.mapped(apply.qubits(), to));
      } else if (statement instanceof Statement.Measure measure) {
        int qubit = to.applyAsInt(measure.qubit());
        assertThat(turned.get(qubit)).as("only X is measured").isTrue();
        boolean outcome = outcomes.nextBoolean();
        signs.xor(outcome ? qubits[qubit] : new BitSet());
        qubits[qubit].set(0, branches, outcome);
        turned.clear(qubit);
        slots.store(measure.slot(), outcome);
      } else if (statement instanceof Statement.Phase phase) {
        qubits[to.applyAsInt(phase.qubit())].stream()
            .forEach(branch -> phases[branch] += slots.number(phase.angle()).doubleValue());
      } else if (statement instanceof Statement.Assign assign) {
        slots.assign(assign.slot(), assign.value());
      } else if (statement instanceof Statement.Branch branch) {
        run(slots.test(branch.condition()) ? branch.then() : branch.otherwise(), to);
      } else if (statement instanceof Statement.Repeat loop) {
        IntStream.range(0, loop.passes().intValueExact()).forEach(pass -> run(loop.body(), to));
      } else {
        Statement.Call call = (Statement.Call) statement;
        run(call.assignments(), to);
        run(call.subroutine().body(), Statements.mapped(call.qubits(), to)::get);
      }
    }
  }

  private void apply(Gate gate, List<Integer> on) {
    switch (gate) {
      case H -> turned.flip(on.get(0));
      case Z, CZ, MINUS -> signs.xor(product(on));
      case X, CX -> qubits[on.get(on.size() - 1)].xor(product(on.subList(0, on.size() - 1)));
      case AND, UNAND -> {
        BitSet both = product(on.subList(0, 2));
        assertThat(qubits[on.get(2)].equals(gate == Gate.AND ? new BitSet() : both))
            .as("the target of %s", gate)
            .isTrue();
        qubits[on.get(2)].xor(both);
      }
      default -> throw new AssertionError(gate);
    }
  }

  private BitSet product(List<Integer> on) {
    BitSet all = new BitSet();
    all.set(0, branches);
    on.forEach(qubit -> all.and(qubits[qubit]));
    return all;
  }
}
