package org.qweft.host;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The docs' references are printed by the program. Run with -DupdateDocs to rewrite them. */
class DocsIT {
  @Test
  void thePropertiesPageListsWhatTheProgramDoes() throws IOException {
    String rows =
        Harness.qweft("config", "--format", "json")
            .json()
            .valueStream()
            .map(
                row ->
                    "| `%s` | %s | %s |\n"
                        .formatted(
                            row.get("key").asText(),
                            (row.get("default").asText() + " " + row.get("unit").asText()).strip(),
                            row.get("meaning").asText()))
            .collect(Collectors.joining());
    assertSection(
        "docs/properties.md", "\n| key | default | meaning |\n|---|---|---|\n" + rows + "\n");
  }

  @Test
  void theReadmeShowsTheExamplesEstimate() throws IOException {
    assertSection(
        "README.md",
        "```\n"
            + Harness.qweft("estimate", Harness.ADDER)
                .out()
                .replace(Harness.ROOT + File.separator, "")
            + "```\n");
  }

  @Test
  void theToffoliOfTheConceptsPageRunsAndCostsWhatItSays(@TempDir Path folder) throws Exception {
    assertThat(DocsPage.read("concepts.md").runShell(folder)).contains("Why this design", "legal");
    String estimate =
        Harness.qweft(
                "estimate",
                folder.resolve("toffoli.qasm").toString(),
                "--full",
                "--set",
                "qweft.architecture=blocks")
            .out();
    assertSection(
        "docs/concepts.md",
        "```text\n"
            + estimate.substring(estimate.indexOf("Physical qubits"), estimate.indexOf("Floor"))
            + "```\n");
  }

  private static void assertSection(String page, String expected) throws IOException {
    Path file = Harness.ROOT.resolve(page);
    String text = Files.readString(file);
    int start = text.indexOf("<!-- printed -->\n") + "<!-- printed -->\n".length();
    int end = text.indexOf("<!-- end -->", start);
    if (System.getProperty("updateDocs") != null) {
      Files.writeString(file, text.substring(0, start) + expected + text.substring(end));
    }
    assertThat(Files.readString(file))
        .as("%s; mvn verify -DupdateDocs rewrites it", page)
        .contains("<!-- printed -->\n" + expected + "<!-- end -->");
  }
}
