package org.qweft.compiler.layout;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.qweft.api.program.Program;
import org.qweft.compiler.Programs;

class LayoutTest {
  @Property(tries = 50, seed = "1")
  void everyQubitHasACellOfItsOwn(
      @ForAll @IntRange(min = 1, max = 40) int a,
      @ForAll @IntRange(min = 1, max = 40) int b,
      @ForAll @IntRange(min = 1, max = 6) int side) {
    Layout layout = layout("qreg a[%d]; qreg b[%d];".formatted(a, b), side);
    assertThat(IntStream.range(0, a + b).mapToObj(layout::home))
        .doesNotHaveDuplicates()
        .allMatch(cell -> cell >= 0 && cell < layout.cells());
    assertThat(layout.cells()).isLessThan(a + b + side * side);
  }

  @Test
  void registersThatActAsWholesLineUpCellByCell() {
    Layout layout = layout("qreg a[7]; qreg b[7]; cx a, b;", 3);
    assertThat(IntStream.range(0, 7).mapToObj(i -> layout.home(7 + i) - layout.home(i)))
        .containsOnly(9);
  }

  @Test
  void aShortLoopIsUnrolledAndALongOneIsNot() {
    for (int passes : List.of(10, 100_000)) {
      Program program =
          Programs.read("OPENQASM 3; qubit q; for int i in [1:" + passes + "] { h q; }");
      assertThat(new UnrollPolicy(program).unrolls(program.body().get(0))).isEqualTo(passes == 10);
    }
  }

  private static Layout layout(String qasm, int side) {
    Program program = Programs.read(qasm);
    return new Layout(program, new QubitUsage(program, true), side);
  }
}
