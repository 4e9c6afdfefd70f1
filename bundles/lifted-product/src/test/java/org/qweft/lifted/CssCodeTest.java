package org.qweft.lifted;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.qweft.api.schedule.Basis;
import org.qweft.api.stores.CombRound;
import org.qweft.api.stores.Surgery;
import org.qweft.codes.BitMatrix;

class CssCodeTest {
  private static final List<CssFamily> FAMILIES = List.of(new LiftedProducts(), new Bicycles());

  private static CssCode code(String name) {
    return (CssCode)
        FAMILIES.stream().flatMap(family -> family.parse(name).stream()).findFirst().orElseThrow();
  }

  @ParameterizedTest
  @ValueSource(strings = {"144,12,12", "1122,148,20", "4350,1224,20", "5278,1480,24"})
  void aPublishedCodeHasItsParametersAndItsChecksCommute(String name) {
    CheckMatrices checks = code(name).checks();
    assertThat(name).startsWith(checks.n() + "," + checks.k() + ",");
    assertThat(checks.x().times(checks.z().transpose()).heaviestRow()).isZero();
    assertThat(code(code(name).definition())).isSameAs(code(name));
  }

  /**
   * The bicycle codes are from table 3 of Bravyi et al., and the last is Cain et al.'s first with
   * its columns exchanged.
   */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "bb:6,6:x^3+y+y^2:y^3+x+x^2|[[72,12,6]]",
        "bb:15,3:x9+y+y2:1+x2+x7|[[90,8,10]]",
        "bb:9,6:x3+y+y2:y3+x+x2|[[108,8,10]]",
        "bb:12,6:y+x3+y2:y3+x+x2|[[144,12,12]]",
        "bb:12,12:x3+y2+y7:y3+x+x2|[[288,12,18]]",
        "lp:33:0,0,0,0,0;14,0,19,11,26;13,0,2,15,21|[[1122,148,20]]"
      })
  void theSearchFindsThePublishedDistanceAndCallsItABound(String name, String parameters) {
    assertThat(code(name).parameters()).isEqualTo(parameters);
    assertThat(code(name).origin()).contains("upper bound");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"gross", "1122,148,20", "lp:4:0,1+2,-;1,0,3", "lp:6:0+1+2", "bb:5,1:1+x:1+x2"})
  void theBasisPassesTheChecksAndEachXAnticommutesWithItsZAlone(String name) {
    CssCode code = code(name);
    Function<Basis, BitMatrix> logicals =
        basis ->
            BitMatrix.of(
                IntStream.range(0, code.k()).mapToObj(cell -> code.logical(basis, cell)).toList(),
                (int) code.n());
    for (Basis basis : Basis.values()) {
      assertThat(
              logicals
                  .apply(basis)
                  .times(code.checks().of(basis.other()).transpose())
                  .heaviestRow())
          .isZero();
    }
    assertThat(logicals.apply(Basis.X).times(logicals.apply(Basis.Z).transpose()))
        .isEqualTo(
            BitMatrix.of(IntStream.range(0, code.k()).mapToObj(List::of).toList(), code.k()));
  }

  @Test
  void anOrbitOfLightOperatorsSharesOneGraph() {
    CssCode code = code("1122,148,20");
    assertThat(IntStream.range(0, 128).map(cell -> code.logical(Basis.Z, cell).size()))
        .containsOnly(24);
    assertThat(
            IntStream.range(0, 128).mapToObj(cell -> code.gadget(Basis.Z, cell).graph()).distinct())
        .hasSize(4);
  }

  @ParameterizedTest
  @ValueSource(strings = {"gross", "bb:6,6:x3+y+y2:y3+x+x2", "lp:4:0,1+2,-;1,0,3"})
  void aMergedCodeHasOneQubitFewerAndKeepsTheDistance(String name) {
    CssCode code = code(name);
    for (int cell = 0; cell < code.k(); cell += 5) {
      assertMerged(code.join(cell, code.d() | 1), code.k(), code.d());
      assertMerged(code.release(cell), code.k() - 1, code.d());
    }
  }

  private static void assertMerged(Surgery surgery, int k, int d) {
    CombRound round = surgery.round();
    int n = CombRound.size(round.data());
    CheckMatrices merged =
        new CheckMatrices(
            BitMatrix.of(round.supports(Basis.X), n), BitMatrix.of(round.supports(Basis.Z), n), 1);
    assertThat(merged.x().times(merged.z().transpose()).heaviestRow()).isZero();
    assertThat(merged.k()).isEqualTo(k);
    assertThat(merged.distanceBound()).isGreaterThanOrEqualTo(d);
  }

  @Test
  void noSetOfAnExpandedGraphsVerticesHasASparseCut() {
    for (int size = 2; size <= 18; size++) {
      Graph graph = new Graph(size);
      graph.expand(6);
      int all = size;
      IntUnaryOperator boundary =
          set ->
              (int)
                  graph.edges.stream()
                      .filter(edge -> (set >> edge.from() & 1) != (set >> edge.to() & 1))
                      .count();
      assertThat(
              IntStream.range(1, 1 << (size - 1))
                  .filter(
                      set ->
                          boundary.applyAsInt(set)
                              < Math.min(
                                  6, Math.min(Integer.bitCount(set), all - Integer.bitCount(set)))))
          .isEmpty();
    }
  }
}
