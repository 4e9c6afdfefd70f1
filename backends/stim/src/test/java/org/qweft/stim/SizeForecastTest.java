package org.qweft.stim;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class SizeForecastTest {
  private static List<String> warnings(int megabytes) throws IOException {
    List<String> warnings = new ArrayList<>();
    String megabyte = "x".repeat(1_000_000);
    try (SizeForecast out = new SizeForecast(Writer.nullWriter(), warnings::add)) {
      for (int written = 1; written <= 30; written++) {
        out.write(megabyte);
        out.reached((double) written / megabytes);
      }
    }
    return warnings;
  }

  @Test
  void onlyALargeFileIsAnnouncedAndOnceAfterItsFirstTenth() throws IOException {
    assertThat(warnings(300)).singleElement().asString().contains("about 300 MB");
    assertThat(warnings(60)).isEmpty();
  }
}
