package org.qweft.api.program;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigInteger;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PrimitivesTest {
  /**
   * The counts are those of Gidney (arXiv:1709.06648, arXiv:2505.15917) and Berry et al.
   * (arXiv:1902.02134).
   */
  @ParameterizedTest
  @CsvSource({
    "SUBTRACT, false, 0, -1, 9", "ADD, true, 0, -1, 19", "ADD_CONSTANT, true, 0, -1, 9",
        "COMPARE, false, 0, -1, 10",
    "SWAP, true, 0, -1, 10", "XOR_CONSTANT, true, 0, -1, 0", "LOOKUP, false, 64, -1, 57",
        "LOOKUP, true, 50, -1, 49",
    "UNLOOKUP, false, 64, -1, 8", "UNLOOKUP, false, 64, 2, 16"
  })
  void eachOnTenBitsHasItsPublishedToffolis(
      Primitive primitive, boolean isControlled, int entries, int oneHotBits, int toffolis) {
    Primitives.Shape shape = new Primitives.Shape(primitive, isControlled, 10, entries, oneHotBits);
    WorkQubits work = new WorkQubits();
    work.declare(shape.operands());
    Statement call =
        new Primitives(new AtomicInteger()::getAndIncrement)
            .call(
                shape,
                IntStream.range(0, shape.operands()).boxed().toList(),
                Collections.nCopies(primitive.arguments(), Expr.ZERO),
                work,
                Site.NONE);
    assertThat(toffolis(List.of(call))).isEqualTo(toffolis);
  }

  private static int toffolis(List<Statement> body) {
    return body.stream()
        .mapToInt(
            own ->
                own instanceof Statement.Call call
                    ? toffolis(call.subroutine().body())
                    : own instanceof Statement.Apply apply
                            && Set.of(Gate.AND, Gate.CCZ).contains(apply.gate())
                        ? 1
                        : 0)
        .sum();
  }

  @Test
  void aTablesEntryIsTheSumOfTheCoefficientsWithinItsAddress() {
    Table table = Table.onDemand("squares", 40, place -> BigInteger.valueOf(place * place));
    for (int address = 0; address < 27; address++) {
      int own = address;
      assertThat(
              IntStream.rangeClosed(0, own)
                  .filter(bits -> (bits & ~own) == 0)
                  .mapToObj(bits -> table.coefficient(13, bits))
                  .reduce(BigInteger::xor))
          .contains(table.get(13 + own));
    }
  }
}
