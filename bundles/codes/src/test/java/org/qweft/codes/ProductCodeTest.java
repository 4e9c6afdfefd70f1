package org.qweft.codes;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.qweft.api.schedule.Basis;

class ProductCodeTest {
  private static final ClassicalCode BASE = QuasiCyclic.parse(3, "0+1,0").expand();

  @ParameterizedTest
  @CsvSource({"2, 45, 9", "3, 324, 27", "4, 2673, 81"})
  void aProductHasTheSizeOfTheKunnethFormulaAndConjugateLogicalOperators(
      int dimensions, int n, int k) {
    ProductCode code = ProductCode.power(BASE, dimensions);
    assertThat(code.size(0)).isEqualTo(n);
    assertThat(code.complex().homology(dimensions - dimensions / 2)).isEqualTo(k);
    Function<Basis, BitMatrix> logicals =
        basis ->
            BitMatrix.of(
                code.cells().stream()
                    .map(cell -> Arrays.stream(code.logical(basis, cell)).boxed().toList())
                    .toList(),
                n);
    for (Basis basis : Basis.values()) {
      assertThat(code.checks(basis.other()).times(logicals.apply(basis).transpose()).heaviestRow())
          .isZero();
    }
    assertThat(logicals.apply(Basis.X).times(logicals.apply(Basis.Z).transpose()))
        .isEqualTo(BitMatrix.of(IntStream.range(0, k).mapToObj(List::of).toList(), k));
  }

  @Test
  void theWorkedExampleOfTheDocsHolds() {
    ClassicalCode base = QuasiCyclic.parse(3, "2,2,2;1,2,-").expand();
    ProductCode data = ProductCode.hypergraph(base, base);
    ClassicalMap merged =
        ClassicalMap.identity(base).augment(List.of(List.of(0, 1))).puncture(Set.of(2));
    ProductCode ancilla = data.with(1, merged.from());
    ProductMap cnot =
        new ProductMap(ancilla, data, Basis.Z, List.of(ClassicalMap.identity(base), merged));
    assertThat(data.size(0)).isEqualTo(117);
    assertThat(ancilla.complex().homology(1)).isEqualTo(3);
    assertThat(cnot.commutes()).isTrue();
  }

  @Test
  void aMapThatExchangesTwoBitsDoesNotCommute() {
    ClassicalMap crossed =
        new ClassicalMap(BASE, BASE, List.of(1, 0, 2, 3, 4, 5), List.of(0, 1, 2));
    ProductCode code = ProductCode.power(BASE, 2);
    assertThat(crossed.commutes()).isFalse();
    assertThat(
            new ProductMap(code, code, Basis.X, List.of(crossed, ClassicalMap.identity(BASE)))
                .commutes())
        .isFalse();
  }
}
