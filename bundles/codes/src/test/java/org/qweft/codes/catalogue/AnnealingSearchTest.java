package org.qweft.codes.catalogue;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.qweft.api.code.Code;
import org.qweft.api.schedule.Basis;
import org.qweft.api.service.CodeSearch;
import org.qweft.codes.ProductCode;
import org.qweft.codes.QuasiCyclic;

class AnnealingSearchTest {
  @Test
  void aSeedRepeatsASearchThatMatchesThePapersCodeWithinTheCheckWeight() {
    CodeSearch.Goal goal = new CodeSearch.Goal(4, 8, 7, 5, 0.05);
    List<Code> found = new AnnealingSearch().search(goal, done -> {});
    assertThat(new AnnealingSearch().search(goal, done -> {})).isEqualTo(found);
    Code last = found.get(found.size() - 1);
    assertThat(last).hasToString("[[400,16,8]]");
    assertThat(
            ProductCode.power(QuasiCyclic.parse(4, last.exponents()).expand(), 2)
                .checks(Basis.X)
                .heaviestRow())
        .isLessThanOrEqualTo(7);
  }
}
