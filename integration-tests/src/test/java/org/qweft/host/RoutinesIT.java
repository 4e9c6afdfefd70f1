package org.qweft.host;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.qweft.api.schedule.Schedule;

/** The routines of qweft.inc, run on the simulator. */
class RoutinesIT {
  @ParameterizedTest
  @CsvSource({"layered, 2", "layered, 3", "gate-by-gate, 2"})
  void theAdderIsRightOnAllInputsOfFourBits(String strategy, int side) {
    for (int input = 0; input < 256; input++) {
      assertAdds(4, input % 16, input / 16, input % 3, side, strategy);
    }
  }

  @ParameterizedTest
  @CsvSource({"9, 3", "16, 4", "16, 3", "9, 5", "9, 2", "1, 2"})
  void theAdderIsRightOnRandomInputs(int bits, int side) {
    Random random = new Random(bits);
    for (int trial = 0; trial < 12; trial++) {
      assertAdds(
          bits, random.nextInt(1 << bits), random.nextInt(1 << bits), trial % 3, side, "layered");
    }
  }

  /** Plain Toffolis take the sum away again, so any phase that the adder left would show. */
  @ParameterizedTest
  @CsvSource({"3, 2", "4, 2", "5, 2", "4, 3"})
  void theAdderKeepsASuperposition(int bits, int side) {
    StringBuilder undo = new StringBuilder();
    for (int low = 0; low <= bits; low++) {
      for (int i = low % bits; i <= bits; i++) {
        String controls =
            IntStream.range(low % bits, i)
                .mapToObj(j -> "b[" + j + "], ")
                .collect(Collectors.joining());
        undo.append(
            "ctrl(%d) @ x %s, %s%s;"
                .formatted(
                    i - low % bits + 1,
                    low == bits ? "cin[0]" : "a[" + low + "]",
                    controls,
                    i == bits ? "cout[0]" : "b[" + i + "]"));
      }
    }
    String hadamards = "h a; h b[0]; h b[2]; h cin;";
    String text =
        "OPENQASM 3; qubit[1] cin; qubit[%d] a; qubit[%<d] b; qubit[1] cout;".formatted(bits)
            + hadamards
            + "qweft_full_add cin, a, b, cout;"
            + undo
            + hadamards
            + "let all = cin ++ a ++ b ++ cout; bit[%d] c = measure all;".formatted(2 * bits + 2);
    assertThat(Harness.run(Harness.compile(text, side), 12))
        .containsOnlyKeys("0".repeat(2 * bits + 2));
  }

  @Test
  void theAdderRunsInALoopAndUnderACondition() {
    String text =
        "OPENQASM 3; qubit[4] a; qubit[4] b; x a[0]; x a[2]; bit m = measure a[0]; for int i in [1:301] { qweft_add a, b; } if (m) { qweft_add a, b; } bit[4] c = measure b;";
    assertThat(Harness.run(Harness.compile(text, 2), 2))
        .containsOnlyKeys(binary(302 * 5 % 16, 4) + " 1");
  }

  @ParameterizedTest
  @ValueSource(ints = {4, 8, 12, 16})
  void theAdderTakesFourGppmsForEachBitAndAFewForEachRow(int side) {
    long gppms =
        Harness.gppms(
            Harness.compile(
                "qreg a[%d]; qreg b[%<d]; qweft_add a, b;".formatted(side * side), side));
    assertThat(gppms).isLessThanOrEqualTo(4L * side * side + 20L * side);
  }

  @ParameterizedTest
  @CsvSource({"16, 4, 3", "25, 5, 3", "7, 4, 12", "20, 3, 0"})
  void aShiftMovesEachStateOn(int width, int side, long most) {
    String setUp =
        "qreg q[%d]; qreg r[%d]; creg c[%d]; z q; x q[1]; x q[%d]; x q[3]; h q[3]; h q[4];"
            .formatted(width, width == 7 ? 2 : side * side, width, width - 1);
    Schedule schedule =
        Harness.compile(setUp + "qweft_shift q; h q[4]; h q[5]; measure q -> c;", side);
    assertThat(Harness.run(schedule, 5)).containsOnlyKeys(binary(0b10101, width));
    assertThat(Harness.gppms(schedule)).isLessThanOrEqualTo(most);
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3, 7})
  void hadamardsOnAWholeBlockTakeThreeGppmsForEachRow(int side) {
    String text = "qreg q[%d]; creg c[%<d]; x q[1]; qweft_h q;".formatted(side * side);
    assertThat(Harness.gppms(Harness.compile(text, side))).isBetween(1L, 3L * side);
    assertThat(Harness.run(Harness.compile(text + "z q[2]; h q; measure q -> c;", side), 4))
        .containsOnlyKeys(binary(0b110, side * side));
    assertThat(Harness.run(Harness.compile(text + "qweft_h q; measure q -> c;", side), 4))
        .containsOnlyKeys(binary(0b10, side * side));
  }

  /** The cells fill four rows of two columns, and the rows all differ. */
  @Test
  void teleportationGoesAlongTheSmallerCount() {
    String cells = "[{0, 5, 8, 9, 12}]";
    String setUp = "OPENQASM 3; qubit[16] a; qubit[16] b; z a; x a[5]; x a[1];";
    String move = "qweft_teleport a%s, b%<s;".formatted(cells);
    Schedule schedule =
        Harness.compile(setUp + move + "let ab = a ++ b; bit[32] c = measure ab;", 4);
    assertThat(Harness.gppms(schedule)).isEqualTo(4);
    assertThat(Harness.run(schedule, 8)).containsOnlyKeys(binary(1 << 21 | 2, 32));
    assertThat(
            Harness.run(
                Harness.compile(
                    setUp
                        + "sx a[5]; sx a[8];"
                        + move
                        + "sx b[5]; sx b[8]; let ab = a ++ b; bit[32] c = measure ab;",
                    4),
                8))
        .containsOnlyKeys(binary(1 << 24 | 2, 32));
  }

  @ParameterizedTest
  @CsvSource({"8, 6", "16, 8", "13, 8"})
  void aDiagonalIsMeasuredInLogDepth(int side, long gppms) {
    int k = side * side;
    String diagonal = "q[0:%d:%d]".formatted(side + 1, k - 1);
    assertThat(
            Harness.gppms(
                Harness.compile("qreg q[%d]; x q; qweft_reset_diagonal q;".formatted(k), side)))
        .isEqualTo(gppms);
    // The other cells are in the other basis, so they would show any disturbance.
    String turn = "h %1$s; s %1$s; h %1$s; s %1$s; h %1$s; s %1$s;".formatted(diagonal);
    for (String setUp : List.of("h q; h " + diagonal + ";", "h q; h " + diagonal + ";" + turn)) {
      String text =
          "OPENQASM 3; qubit[%1$d] q; x q; %2$s barrier q; bit[%4$d] m = measure %3$s; h %3$s; h q; x %3$s; bit[%1$d] c = measure q;"
              .formatted(k, setUp, diagonal, side);
      assertThat(Harness.run(Harness.compile(text, side), 2))
          .containsOnlyKeys(
              IntStream.range(0, k)
                      .mapToObj(i -> i % (side + 1) == 0 ? "0" : "1")
                      .collect(Collectors.joining())
                  + " "
                  + "1".repeat(side));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "qweft_i_states q; sdg q; h q;",
        "qweft_t_states q; barrier q; tdg q; h q;",
        "qweft_ccz_states q; barrier q; ccz q[0:2], q[3:5], q[6:8]; h q;",
        "qweft_ghz q; cx q[0], q[1:8]; h q[0];"
      })
  void theStatesAreWhatTheyAreCalled(String gates) {
    assertThat(
            Harness.run(
                Harness.compile(
                    "OPENQASM 3; include \"qweft.inc\"; qubit[9] q;"
                        + gates
                        + "bit[9] c = measure q;",
                    3),
                8))
        .containsOnlyKeys("0".repeat(9));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "qweft_add a, b; | differ in size",
        "qweft_add a, a; | same qubit twice",
        "qweft_half_add a; | not 4 qubits",
        "qweft_reset_diagonal b; | square",
        "inv @ qweft_shift a; | no modifier",
        "qweft_h(1) a; | 0 parameters"
      })
  void aBadCallIsRefusedAtItsPlace(String call, String cause) {
    assertThat(Harness.piped("qubit[4] a; qubit[6] b;\n" + call, Map.of(), "estimate", "-").err())
        .startsWith("<stdin>:2:")
        .contains(cause);
  }

  /** The kind is 0 for a plain sum, 1 with a carry out, and 2 with a carry in too. */
  private static void assertAdds(int bits, int a, int b, int kind, int side, String strategy) {
    StringBuilder text =
        new StringBuilder(
            "OPENQASM 3; qubit[%d] a; qubit[%<d] b; qubit[2] c; x c[0];".formatted(bits));
    IntStream.range(0, 2 * bits)
        .filter(i -> ((i < bits ? a >> i : b >> i - bits) & 1) == 1)
        .forEach(i -> text.append("x %s[%d];".formatted(i < bits ? "a" : "b", i % bits)));
    text.append(
            List.of(
                    "qweft_add a, b;",
                    "qweft_half_add a, b, c[1];",
                    "qweft_full_add c[0], a, b, c[1];")
                .get(kind))
        .append(
            "bit[%d] u = measure a; let s = b ++ c[1:1]; bit[%d] y = measure s;"
                .formatted(bits, bits + 1));
    long sum = kind == 0 ? (a + b) % (1 << bits) : a + b + kind / 2;
    assertThat(Harness.run(Harness.compile(text.toString(), side, "qweft.strategy", strategy), 2))
        .as("%s", text)
        .containsOnlyKeys(binary(sum, bits + 1) + " " + binary(a, bits));
  }

  private static String binary(long value, int bits) {
    return BigInteger.valueOf(value).setBit(bits).toString(2).substring(1);
  }

  @Test
  void thePapersStrategyMakesAGhzStateOfABlockInFourGppms() {
    String ladder = "OPENQASM 3; qubit[16] q; h q[0]; for int i in [1:15] cx q[i - 1], q[i];";
    assertThat(Harness.gppms(Harness.compile(ladder, 4, "qweft.strategy", "paper"))).isEqualTo(4);
  }
}
