package org.qweft.compiler.routine;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.qweft.compiler.Programs;
import org.qweft.compiler.strategy.LayeredStrategy;

class AdderTest {
  @Property(tries = 40, seed = "1")
  void theSumIsRightWhereItSpansBlocks(
      @ForAll @IntRange(max = 63) int a, @ForAll @IntRange(max = 63) int b) {
    String qasm =
        "qreg a[6]; qreg b[6]; creg c[6];"
            + set("a", a)
            + set("b", b)
            + "qweft_add a, b; measure b -> c;";
    assertThat(Programs.results(Programs.compile(new LayeredStrategy(), qasm, 2)))
        .containsExactly(Integer.toBinaryString(64 + (a + b) % 64).substring(1));
  }

  private static String set(String register, int value) {
    return IntStream.range(0, 6)
        .filter(bit -> (value >> bit & 1) == 1)
        .mapToObj(bit -> "x " + register + "[" + bit + "];")
        .collect(Collectors.joining());
  }
}
