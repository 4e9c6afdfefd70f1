package org.qweft.host;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.qweft.api.Source;
import org.qweft.api.schedule.MagicState;
import org.qweft.api.schedule.Role;
import org.qweft.api.schedule.Schedule;
import org.qweft.api.schedule.Step;
import org.qweft.host.internal.config.Configuration;

/** Wide layers of CNOTs and Toffolis, in every frame, judged by plain logic on bits. */
class StrategiesIT {
  /** These gates do nothing but turn the qubit's H frame. */
  private static final String TURN = "gate turn a { h a; s a; h a; s a; h a; s a; }";

  /** Each shape gives the gates between two blocks of that side, as pairs of qubits. */
  enum Shape {
    RANDOM,
    CELLWISE,
    TRANSPOSED,
    FAN_OUT,
    FAN_IN,
    TANGLE;

    List<List<Integer>> gates(int side, Random random) {
      int k = side * side;
      List<Integer> shuffled = new ArrayList<>(IntStream.range(0, 2 * k).boxed().toList());
      Collections.shuffle(shuffled, random);
      return IntStream.range(0, k)
          .mapToObj(
              i ->
                  switch (this) {
                    case RANDOM -> shuffled.subList(2 * i, 2 * i + 2);
                    case CELLWISE -> List.of(i, k + i);
                    case TRANSPOSED -> List.of(i, k + i % side * side + i / side);
                    case FAN_OUT -> List.of(0, 1 + i + k / 2);
                    case FAN_IN -> List.of(1 + i + k / 2, 0);
                    case TANGLE -> List.of(random.nextInt(3), 3 + random.nextInt(2 * k - 3));
                  })
          .toList();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"layered", "paper", "gate-by-gate"})
  void cnotsActRightInBothBases(String strategy) {
    Random random = new Random(1);
    for (Shape shape : Shape.values()) {
      for (int trial = 0; trial < 16; trial++) {
        int side = trial < 8 ? 3 : 6;
        int k = side * side;
        boolean dual = trial % 2 == 1;
        int[] bits = random.ints(2L * k, 0, 2).toArray();
        StringBuilder text =
            start(bits, k, trial / 2).append(dual ? "h q;" : "").append("barrier q;");
        for (List<Integer> gate : shape.gates(side, random)) {
          text.append("cx q[%d], q[%d];".formatted(gate.toArray()));
          bits[gate.get(dual ? 0 : 1)] ^= bits[gate.get(dual ? 1 : 0)];
        }
        Schedule schedule =
            Harness.compile(
                text + (dual ? "h q;" : "") + "measure q -> c;", side, "qweft.strategy", strategy);
        assertThat(Harness.run(schedule, 2))
            .as("%s %d", shape, trial)
            .containsOnlyKeys(result(bits));
      }
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {8, 12, 16})
  void noLayerBetweenTwoBlocksTakesMoreThanFourGppmsForEachRow(int side) {
    int k = side * side;
    for (Shape shape : EnumSet.range(Shape.CELLWISE, Shape.FAN_IN)) {
      for (String gate : List.of("cx", "cz")) {
        String text =
            "qreg q["
                + 2 * k
                + "]; x q;"
                + shape.gates(side, new Random(1)).stream()
                    .map(pair -> (gate + " q[%d], q[%d];").formatted(pair.toArray()))
                    .collect(Collectors.joining());
        assertThat(Harness.gppms(Harness.compile(text, side)))
            .as("%s %s", gate, shape)
            .isLessThanOrEqualTo(shape.name().startsWith("FAN") ? 10 : 4L * side);
        if (!shape.name().startsWith("FAN")) {
          assertThat(Harness.gppms(Harness.compile(text, side, "qweft.strategy", "paper")))
              .isLessThanOrEqualTo((long) (4 * Math.pow(k, 0.75)));
        }
      }
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void toffolisFromWholeBlocksActRight(boolean aligned) {
    Random random = new Random(2);
    for (int trial = 0; trial < 16; trial++) {
      int k = 9;
      int[] bits = random.ints(3L * k, 0, 2).toArray();
      StringBuilder text = start(bits, k, trial).append("barrier q;");
      List<List<Integer>> places =
          IntStream.range(0, 3)
              .mapToObj(
                  block -> {
                    List<Integer> cells =
                        new ArrayList<>(
                            IntStream.range(block * k, (block + 1) * k).boxed().toList());
                    if (!aligned) {
                      Collections.shuffle(cells, random);
                    }
                    return cells;
                  })
              .toList();
      for (int i = 0; i < k - trial / 8; i++) {
        int[] on = {places.get(0).get(i), places.get(1).get(i), places.get(2).get(i)};
        text.append("ccx q[%d], q[%d], q[%d];".formatted(on[0], on[1], on[2]));
        bits[on[2]] ^= bits[on[0]] & bits[on[1]];
      }
      Schedule schedule = Harness.compile(text + "measure q -> c;", 3);
      assertThat(supplies(schedule)).containsExactly(MagicState.CCZ_BLOCK);
      assertThat(Harness.run(schedule, 3)).containsOnlyKeys(result(bits));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "turn a;", "turn b; turn e;"})
  void magicFromWholeBlocksLeavesNoPhase(String frames) {
    String gates =
        "t a; tdg b; ccx a, b, e; barrier a, b, e; ccx a, b, e; barrier a, b, e; t b; barrier b; t a; sdg a;";
    Schedule schedule =
        Harness.compile(
            TURN
                + "qreg a[4]; qreg b[4]; qreg e[4]; creg c[4]; creg d[4]; creg f[4]; z a;"
                + frames
                + "h a; h b; barrier a, b, e;"
                + gates
                + "h a; h b; measure a -> c; measure b -> d; measure e -> f;",
            2);
    assertThat(supplies(schedule)).contains(MagicState.T_BLOCK, MagicState.CCZ_BLOCK);
    assertThat(Harness.run(schedule, 20)).containsOnlyKeys("0000 0000 0000");
  }

  @ParameterizedTest
  @CsvSource({"gate-by-gate, 3", "paper, 3"})
  void randomProgramsGiveTheStateVectorsDistribution(String strategy, int side) {
    for (int seed = 0; seed < 20; seed++) {
      RandomCircuit circuit = new RandomCircuit(seed, 4, 30);
      Harness.assertFollows(
          Harness.run(Harness.compile(circuit.qasm(), side, "qweft.strategy", strategy), 300),
          circuit.distribution(),
          circuit.qasm());
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 4, 20})
  void theStrategyPatchesIsTheMemoryAndRunsLoopsRight(int stride) {
    int[] bits = new Random(stride).ints(24, 0, 2).toArray();
    StringBuilder text = start(bits, 24, 0);
    String body =
        IntStream.iterate(0, i -> i + stride < 24, i -> i + stride)
            .mapToObj(i -> "cx q[%d], q[%d];".formatted(i, i + stride))
            .collect(Collectors.joining());
    for (int pass = 0; pass < 6001; pass++) {
      IntStream.iterate(0, i -> i + stride < 24, i -> i + stride)
          .forEach(i -> bits[i + stride] ^= bits[i]);
    }
    Schedule schedule =
        Harness.ENGINE
            .estimate(
                Source.of(
                    "loop",
                    text + "for int i in [1:6001] {" + body + "barrier q[0]; } measure q -> c;"),
                Configuration.of(
                    Harness.properties(
                        "qweft.strategy",
                        "patches",
                        "qweft.patches.blocks",
                        "2",
                        "qweft.code",
                        "52,4,4",
                        "qweft.machines",
                        "chosen")))
            .compiled()
            .schedule();
    assertThat(schedule.architecture().name()).isEqualTo("memory");
    assertThat(schedule.blocks()).contains(Role.STORE);
    assertThat(schedule.steps()).anyMatch(Step.Repeat.class::isInstance);
    assertThat(Harness.run(schedule, 1)).containsOnlyKeys(result(bits));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "cx q[0], q[1]; cx q[1], q[0]; cx q[1], q[0]; cx q[0], q[1]; | 0",
        "cx q[0], q[1]; t q[0]; cz q[0], q[2]; cx q[0], q[1]; cz q[2], q[0]; tdg q[0]; | 0",
        "ccx q[0], q[1], q[2]; ccx q[1], q[0], q[2]; rz(0.3) q[1]; rz(-0.3) q[1]; | 0",
        "t q[1]; cx q[0], q[1]; t q[1]; cx q[0], q[1]; tdg q[1]; cx q[1], q[0]; x q[0]; t q[0]; | 6",
        "cx q[0], q[1]; barrier q; cx q[0], q[1]; | 4",
        "cx q[0], q[1]; x q[0]; cx q[0], q[1]; | 4",
        "cx q[0], q[1]; s q[1]; cx q[0], q[1]; | 5"
      })
  void gatesCancelOnlyWhereTheyMay(String gates, long gppms) {
    assertThat(Harness.gppms(Harness.compile("qreg q[3]; x q;" + gates, 3))).isEqualTo(gppms);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "cz w, q[2]; | 1",
        "cx q[2], q[0]; s w; cx q[2], q[0]; | 1",
        "cx q[2], q[0]; | 2",
        "cx q[2], w; | 0",
        "cx q[2], w; s w; | 2",
        "x q[0]; | 2",
        "h q[1]; t q[1]; h q[1]; | 2"
      })
  void aToffoliThatUndoesAnAndTakesNoMagicState(String between, int toffolis) {
    String text =
        "qreg q[3]; qreg w[1]; creg c[3]; creg e[1]; h q; ccx q[0], q[1], w;"
            + between
            + "ccx q[1], q[0], w; h q; measure q -> c; measure w -> e;";
    Schedule schedule = Harness.compile(text, 1);
    assertThat(supplies(schedule).stream().filter(state -> state.blocks() == 3)).hasSize(toffolis);
    Map<String, Double> plain = new HashMap<>();
    Harness.run(Harness.compile(text, 2, "qweft.strategy", "gate-by-gate"), 3000)
        .forEach((result, count) -> plain.put(result, count / 3000.0));
    Harness.assertFollows(Harness.run(schedule, 200), plain, text);
  }

  @Test
  void registersThatActAsWholesAreLinedUp() {
    assertThat(
            Harness.gppms(
                Harness.compile(
                    "qreg one[1]; qreg a[10]; qreg b[10]; qreg c[10]; x a; cx a, b; cx b, c; cx c, a;",
                    4)))
        .isZero();
  }

  @Test
  void aProductOfXAndZIsMeasuredThroughHSwap() {
    String setUp =
        TURN
            + "qreg a[4]; qreg b[4]; qreg r[1]; creg c[1]; x a[1]; x b[0]; x b[2]; x b[3]; x r; h a; turn a; barrier a;";
    Schedule schedule =
        Harness.compile(setUp + "h r; cx r[0], a; cz r[0], b; h r; measure r -> c;", 4);
    assertThat(Harness.gppms(schedule) - Harness.gppms(Harness.compile(setUp, 4))).isEqualTo(4);
    assertThat(Harness.run(schedule, 10)).containsOnlyKeys("1");
  }

  /** Sets the bits, and turns the frames of the blocks that the mask names. */
  private static StringBuilder start(int[] bits, int k, int turned) {
    StringBuilder text =
        new StringBuilder(TURN + "qreg q[%d]; creg c[%<d]; z q;".formatted(bits.length));
    IntStream.range(0, bits.length)
        .forEach(
            i ->
                text.append(
                    (bits[i] == 1 ? "x q[%1$d];" : "")
                        .concat((turned >> i / k & 1) == 1 ? "turn q[%1$d];" : "")
                        .formatted(i)));
    return text;
  }

  private static String result(int[] bits) {
    return new StringBuilder(
            Arrays.stream(bits).mapToObj(String::valueOf).collect(Collectors.joining()))
        .reverse()
        .toString();
  }

  private static List<MagicState> supplies(Schedule schedule) {
    return schedule.steps().stream()
        .filter(Step.Supply.class::isInstance)
        .map(step -> ((Step.Supply) step).state())
        .toList();
  }
}
