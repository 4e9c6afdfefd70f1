package org.qweft.replay;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TableauTest {
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5, 6, 7, 8})
  void aProductThatWasJustMeasuredRepeatsItsValueThroughAMirroredCircuit(int seed) {
    SplittableRandom random = new SplittableRandom(seed);
    Tableau state = new Tableau();
    int[] qubits = IntStream.range(0, 12).map(any -> state.create()).toArray();
    Tableau.Product product = new Tableau.Product(true, new int[] {0, 3, 4, 9});
    for (int round = 0; round < 10; round++) {
      boolean before = state.measure(List.of(product), random)[0];
      Deque<Runnable> undo = new ArrayDeque<>();
      for (int gate = 0; gate < 60; gate++) {
        int a = random.nextInt(qubits.length);
        int b = (a + 1 + random.nextInt(qubits.length - 1)) % qubits.length;
        Runnable own =
            List.<Runnable>of(
                    () -> state.hadamard(a),
                    () -> state.phase(a),
                    () -> state.cnot(a, b),
                    () -> state.cz(a, b))
                .get(random.nextInt(4));
        own.run();
        // Each of these gates has order 2 or 4.
        IntStream.range(0, 3).forEach(any -> undo.push(own));
      }
      undo.forEach(Runnable::run);
      state.pauli(false, new int[] {3});
      boolean[] singles = state.read(true, product.qubits(), random);
      assertThat(singles[0] ^ singles[1] ^ singles[2] ^ singles[3]).isEqualTo(!before);
      state.hadamard(round);
      state.cnot(round, round + 1);
    }
  }

  @Test
  void theProductOfXxAndZzIsMinusYy() {
    Tableau state = new Tableau();
    int[] pair = {state.create(), state.create()};
    state.hadamard(0);
    state.cnot(0, 1);
    Arrays.stream(pair).forEach(state::phase);
    assertThat(
            state.measure(
                List.of(new Tableau.Product(true, pair), new Tableau.Product(false, pair)), null))
        .containsExactly(true, false);
  }
}
