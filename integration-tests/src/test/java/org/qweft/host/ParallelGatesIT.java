package org.qweft.host;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.qweft.api.schedule.Schedule;

class ParallelGatesIT {

  private static String ladder(List<Integer> qubits, IntUnaryOperator parent) {
    return "h q["
        + qubits.get(0)
        + "];"
        + IntStream.range(1, qubits.size())
            .mapToObj(
                i -> "cx q[" + qubits.get(parent.applyAsInt(i)) + "], q[" + qubits.get(i) + "];")
            .collect(Collectors.joining());
  }

  @ParameterizedTest
  @CsvSource({"4, 16", "4, 11", "8, 64", "12, 127", "16, 256"})
  void aGhzStateOnOneBlockTakesFourGppms(int side, int width) {
    List<Integer> qubits = IntStream.range(0, width).boxed().toList();
    for (IntUnaryOperator parent :
        List.<IntUnaryOperator>of(i -> i - 1, i -> 0, i -> (i - 1) / 2)) {
      Schedule schedule =
          Harness.compile(
              "qreg q[%d]; creg c[%<d]; %s measure q -> c;"
                  .formatted(width, ladder(qubits, parent)),
              side);
      assertThat(Harness.gppms(schedule)).isLessThanOrEqualTo(4);
      assertThat(Harness.run(schedule, 16)).containsOnlyKeys("0".repeat(width), "1".repeat(width));
    }
  }

  @Test
  void aGhzStateOnAnyCellsHasBothItsStabilisers() {
    Random random = new Random(1);
    for (int trial = 0; trial < 60; trial++) {
      List<Integer> qubits = new ArrayList<>(IntStream.range(0, 30).boxed().toList());
      Collections.shuffle(qubits, random);
      List<Integer> members = qubits.subList(0, 2 + random.nextInt(29));
      String start = "qreg q[30]; creg c[30];" + ladder(members, random::nextInt);
      String readout =
          members.stream()
              .map(qubit -> "measure q[%d] -> c[%<d];".formatted(qubit))
              .collect(Collectors.joining());
      int side = 3 + trial % 3;
      assertThat(
              Harness.run(Harness.compile(start + readout, side), 24).keySet().stream()
                  .map(result -> result.replace("0", "").length()))
          .containsExactlyInAnyOrder(0, members.size());
      assertThat(Harness.run(Harness.compile(start + "h q;" + readout, side), 8).keySet())
          .allMatch(result -> result.replace("0", "").length() % 2 == 0);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {4, 6, 8, 12, 16})
  void aRandomCliffordLayerOnAWholeBlockTakesAtMostTenGppmsForEachRow(int side) {
    Random random = new Random(side);
    List<Integer> qubits = new ArrayList<>(IntStream.range(0, side * side).boxed().toList());
    double mean = 0;
    for (int trial = 0; trial < 10; trial++) {
      StringBuilder layer = new StringBuilder("qreg q[" + side * side + "]; x q;");
      qubits.forEach(
          qubit ->
              layer.append(List.of("id", "h", "s").get(random.nextInt(3)) + " q[" + qubit + "];"));
      Collections.shuffle(qubits, random);
      IntStream.range(0, qubits.size() / 2)
          .forEach(
              i ->
                  layer.append(
                      "cx q[" + qubits.get(2 * i) + "], q[" + qubits.get(2 * i + 1) + "];"));
      long gppms = Harness.gppms(Harness.compile(layer.toString(), side));
      assertThat(gppms).isLessThanOrEqualTo(10L * side);
      mean += gppms / 10.0;
    }
    System.out.printf("A random Clifford layer on k = %d takes %.1f GPPMs%n", side * side, mean);
  }

  @ParameterizedTest
  @CsvSource({
    "'h q; s q; sxdg q; sx q; s q; h q;', 1",
    "'sx q; x q; z q; z q; sxdg q;', 1",
    "'h q; sdg q; z q; h q; h q; sdg q; h q;', 0",
    "'sx q; s q; h q;', 0"
  })
  void anSOnAWholeBlockTakesOneGppmForEachLine(String gates, String bit) {
    assertThat(Harness.gppms(Harness.compile("qreg q[25]; s q;", 5))).isEqualTo(5);
    assertThat(
            Harness.run(
                Harness.compile("qreg q[25]; creg c[25];" + gates + "measure q -> c;", 5), 5))
        .containsOnlyKeys(bit.repeat(25));
  }

  @Test
  void bellPairsBetweenWholeRegistersTakeNoGppm() {
    Schedule schedule =
        Harness.compile(
            "qreg a[16]; qreg b[16]; creg c[16]; creg e[16]; h a; cx a, b; measure a -> c; measure b -> e;",
            4);
    assertThat(Harness.gppms(schedule)).isZero();
    assertThat(Harness.run(schedule, 10).keySet())
        .hasSizeGreaterThan(5)
        .allMatch(result -> result.matches("(\\d+) \\1"));
  }
}
