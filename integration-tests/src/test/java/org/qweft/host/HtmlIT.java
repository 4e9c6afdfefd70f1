package org.qweft.host;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HtmlIT {
  @Test
  void thePageIsSmallAndHoldsNoMarkupFromTheProgram(@TempDir Path folder) throws Exception {
    Path hostile =
        Files.copy(
            Path.of(Harness.ADDER),
            folder.resolve("<img src=x onerror=alert(1)><!--<script>{{data}}$1.qasm"));
    Path huge =
        Files.writeString(
            folder.resolve("huge.qasm"),
            "qubit[8] q; for int i in [1:1000000] { cx q[0], q[1]; t q[1]; h q[0]; }");
    Path empty = Files.writeString(folder.resolve("empty.qasm"), "qreg q[1];");
    for (Map.Entry<String, Path> page :
        Map.of("hostile", hostile, "huge", huge, "empty", empty).entrySet()) {
      Path output = folder.resolve(page.getKey() + ".html");
      Harness.Result result =
          Harness.qweft(
              "compile",
              page.getValue().toString(),
              "--backend",
              "html",
              "--set=qweft.explain=" + page.getKey().equals("empty"),
              "-o",
              output.toString());
      assertThat(result.status()).as(result.err()).isZero();
      assertThat(Files.readString(output))
          .hasSizeLessThan(1_500_000)
          .doesNotContain("<img", "{{page")
          .doesNotContainPattern("(src|href)=\"(?!data:)");
    }
  }
}
