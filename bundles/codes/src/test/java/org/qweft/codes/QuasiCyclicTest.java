package org.qweft.codes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.qweft.api.Source;
import org.qweft.api.code.Code;
import org.qweft.codes.catalogue.Catalogue;

class QuasiCyclicTest {
  /** The paper's table. A generator is given by the powers of x in each of its blocks. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      3 | 2,2,2;1,2,-             | [[117,9,4]]  | 0,1,0+1
      3 | 2,2,2,-;2,-,2,2;2,2,1,2 | [[225,9,6]]  | 0,0+2,2,0+2
      4 | 3,3,-,3;3,2,3,2;3,3,2,- | [[400,16,8]] | 0,0+1+2,0+1,1+2
      5 | 4,-,4,3;-,3,3,4;3,4,-,3 | [[625,25,9]] | 0,1+2+3,0+2+3,1+2
      """)
  void thePapersCodesHaveItsParametersAndGenerators(
      int side, String checks, String parameters, String generator) {
    QuasiCyclic code = QuasiCyclic.parse(side, checks);
    assertThat(code.square()).hasToString(parameters);
    assertThat(code.expand().generator())
        .isEqualTo(QuasiCyclic.parse(side, generator).expand().checks());
  }

  @Test
  void everyCatalogueLineHasTheFiguresOfItsMatrixAndEachSideReachesDistanceForty() {
    List<Code> codes = new Catalogue().catalogue();
    assertThat(codes)
        .allMatch(code -> code.equals(QuasiCyclic.parse(code.side(), code.exponents()).square()));
    assertThat(codes.stream().filter(code -> code.d() >= 40).map(Code::side).distinct())
        .containsExactlyElementsOf(IntStream.rangeClosed(2, 20).boxed().toList());
  }

  @Test
  void aStretchedCodeHasTheParametersThatItsMatrixGives() {
    Catalogue catalogue = new Catalogue();
    for (Code base :
        catalogue.catalogue().stream()
            .filter(code -> code.side() <= 16 && code.d() <= 26)
            .toList()) {
      QuasiCyclic matrix = QuasiCyclic.parse(base.side(), base.exponents());
      assertThat(matrix.stretch(2).square().d()).isEqualTo(2 * base.d());
      Code offered = catalogue.smallest(base.side(), 3 * base.d()).orElseThrow();
      assertThat(offered).isEqualTo(QuasiCyclic.parse(base.side(), offered.exponents()).square());

      assertThat(
              Optional.of(catalogue.named(Source.of("code", offered.parameters()), false))
                  .map(Code::n))
          .contains(offered.n());
    }
  }

  @Test
  void dependentChecksAreRefused() {
    assertThatThrownBy(() -> QuasiCyclic.parse(4, "0+1,0+1").square())
        .hasMessageContaining("independent");
  }
}
