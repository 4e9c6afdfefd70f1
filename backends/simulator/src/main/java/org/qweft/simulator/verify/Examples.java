package org.qweft.simulator.verify;

import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.qweft.api.program.Algorithm;
import org.qweft.api.program.Program;
import org.qweft.api.program.Register;

/** One of an algorithm's own examples for each branch. */
final class Examples {
  private final Program program;
  private final List<Algorithm.Example> examples;
  private final long[] before;

  Examples(Algorithm.Arithmetic arithmetic, long seed) {
    program = arithmetic.program();
    RandomGenerator random = new SplittableRandom(seed);
    examples =
        Stream.generate(() -> arithmetic.examples().apply(random)).limit(Branches.COUNT).toList();
    before = values(Algorithm.Example::before);
  }

  /** The input qubit's first value in each branch. */
  long before(int qubit) {
    return before[qubit];
  }

  /** Throws a {@link Fault} unless the walk has ended in the examples' results, with one sign. */
  void check(Walk walk) {
    long[] after = values(Algorithm.Example::after);
    for (Register register : program.registers()) {
      for (int qubit = register.first(); qubit < register.first() + register.size(); qubit++) {
        if (walk.state.values(qubit) != after[qubit]) {
          throw new Fault(
              0,
              register.name() + " does not end with the value of the algorithm's own arithmetic");
        }
      }
    }
    if (IntStream.range(0, Branches.COUNT)
        .anyMatch(branch -> Math.abs(walk.state.phase(branch)) > Check.TOLERANCE)) {
      throw new Fault(0, "the branches end with different signs");
    }
  }

  /** For each qubit, its value in each branch. A register that an example does not name is 0. */
  private long[] values(Function<Algorithm.Example, Map<String, BigInteger>> side) {
    long[] values = new long[program.qubits()];
    for (int branch = 0; branch < examples.size(); branch++) {
      for (Register register : program.registers()) {
        BigInteger value =
            side.apply(examples.get(branch)).getOrDefault(register.name(), BigInteger.ZERO);
        for (int bit = 0; bit < register.size(); bit++) {
          values[register.first() + bit] |= value.testBit(bit) ? 1L << branch : 0;
        }
      }
    }
    return values;
  }
}
