package org.qweft.simulator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.qweft.api.schedule.Basis;

/** Judges the simulator's state by a plain vector of amplitudes. */
class QuantumStateTest {
  private static final int QUBITS = 4;
  private static final int SHOTS = 2000;

  /** An H, an S, a T or a CNOT. */
  private record Gate(int kind, int on, int control) {}

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5, 6, 7, 8})
  void aRandomCircuitHasTheVectorsDistribution(int seed) {
    Random random = new Random(seed);
    List<Gate> gates =
        Stream.generate(() -> random.nextInt(QUBITS))
            .limit(40)
            .map(on -> new Gate(random.nextInt(4), on, (on + 1 + random.nextInt(3)) % QUBITS))
            .toList();
    int[] counts = new int[1 << QUBITS];
    IntStream.range(0, SHOTS).forEach(shot -> counts[shot(gates, random)]++);

    double[][] vector = vector(gates);
    for (int bits = 0; bits < counts.length; bits++) {
      double mean = SHOTS * (Math.pow(vector[bits][0], 2) + Math.pow(vector[bits][1], 2));
      assertThat((double) counts[bits]).isCloseTo(mean, within(1e-6 + 5 * Math.sqrt(mean)));
    }
  }

  private static int shot(List<Gate> gates, Random random) {
    QuantumState state = new QuantumState(random, 1 << 12);
    int[] qubits = IntStream.range(0, QUBITS).map(any -> state.create(Basis.Z)).toArray();
    for (Gate gate : gates) {
      switch (gate.kind()) {
        case 0 -> state.h(qubits[gate.on()]);
        case 1 -> state.s(qubits[gate.on()]);
        case 2 -> state.rotate(Basis.Z, Math.PI / 4, qubits[gate.on()]);
        default -> state.cnot(qubits[gate.control()], qubits[gate.on()]);
      }
    }
    return IntStream.range(0, QUBITS)
        .map(i -> state.measure(Basis.Z, qubits[i]) ? 1 << i : 0)
        .sum();
  }

  /** The real and the imaginary part of each amplitude. */
  private static double[][] vector(List<Gate> gates) {
    double[][] vector = new double[1 << QUBITS][2];
    vector[0][0] = 1;
    for (Gate gate : gates) {
      for (int zero = 0; zero < vector.length; zero++) {
        int one = zero | 1 << gate.on();
        double[] a = vector[zero];
        double[] b = vector[one];
        if (one == zero) {
          continue;
        } else if (gate.kind() == 0) {
          double root = Math.sqrt(2);
          vector[zero] = new double[] {(a[0] + b[0]) / root, (a[1] + b[1]) / root};
          vector[one] = new double[] {(a[0] - b[0]) / root, (a[1] - b[1]) / root};
        } else if (gate.kind() < 3) {
          double cos = Math.cos(Math.PI / 2 / gate.kind());
          double sin = Math.sin(Math.PI / 2 / gate.kind());
          vector[one] = new double[] {cos * b[0] - sin * b[1], sin * b[0] + cos * b[1]};
        } else if ((zero >> gate.control() & 1) == 1) {
          vector[zero] = b;
          vector[one] = a;
        }
      }
    }
    return vector;
  }
}
