package org.qweft.host.internal.engine;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.qweft.api.Progress;

class RisingProgressTest {
  @Test
  void progressFallsOnlyWhenTheNextProgramBegins() {
    List<Double> heard = new ArrayList<>();
    Progress progress = new RisingProgress((stage, done) -> heard.add(done));
    List.of(0.0, 0.9, 0.3, 1.0, 0.0, 0.2).forEach(done -> progress.report("searching", done));
    assertThat(heard).containsExactly(0.0, 0.9, 0.9, 1.0, 0.0, 0.2);
  }
}
