package org.qweft.host;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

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
    assertThat(DocsPage.read("concepts.md").runShell(folder)).contains("Physical qubits", "legal");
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

  /** Runs a line of the manual in this process, with its output in the folder. */
  private static String run(String line, Path folder) {
    String[] words =
        line.replace("docs/examples/", Harness.ROOT + "/docs/examples/")
            .replaceAll(" (?=\\w+\\.(json|svg))", " " + folder + "/")
            .split(" ", -1);
    Harness.Result result = Harness.qweft(Arrays.copyOfRange(words, 1, words.length));
    assertThat(result.status()).as("%s: %s", line, result.err()).isZero();
    return result.out();
  }

  @ParameterizedTest
  @ValueSource(strings = {"commands.md", "algorithms.md", "atoms.md", "memory.md"})
  void aPagesCommandsRun(String page, @TempDir Path folder) throws IOException {
    List<String> lines = DocsPage.read(page).blocks("sh").stream().flatMap(String::lines).toList();
    assertThat(lines).isNotEmpty();
    for (String line : lines) {
      String out = run(line, folder);
      if (line.startsWith("qweft fit")) {
        assertSection("docs/" + page, "```text\n" + out + "```\n");
      }
    }
  }

  @Test
  void theExamplesOfOpenQasmAndOfCountsHaveEstimates() throws IOException {
    for (String program :
        List.of(
            DocsPage.read("large-programs.md").blocks("qasm").get(0),
            DocsPage.read("inputs.md").blocks("json").get(0))) {
      assertThat(
              Harness.estimate(
                      program,
                      "qweft.architecture=patches",
                      "qweft.machines=chosen",
                      "qweft.details=false")
                  .at("/logicalCounts/cczCount")
                  .longValue())
          .isPositive();
    }
  }

  @Test
  void theAlgebraOfTheCodesPageKeepsItsAssertions(@TempDir Path folder) throws Exception {
    Files.writeString(
        folder.resolve("Example.java"),
        "import java.util.*; import org.qweft.api.schedule.*; import org.qweft.codes.*; class Example { public static void main(String[] any) { %s System.out.println(cnot.at(0)); } }"
            .formatted(DocsPage.read("codes.md").blocks("java").get(0)));
    String jars =
        Harness.BUNDLES + "/*" + File.pathSeparator + Harness.BUNDLES.resolveSibling("lib") + "/*";
    assertThat(Harness.execute(folder, "java", "-ea", "-cp", jars, "Example.java")).isNotBlank();
  }

  @Test
  void everyLinkHasItsTargetAndNoCommandStandsOutsideATestedBlock() throws IOException {
    List<Path> pages;
    try (Stream<Path> files = Files.list(Harness.ROOT.resolve("docs"))) {
      pages =
          Stream.concat(files, Stream.of(Harness.ROOT.resolve("README.md")))
              .filter(file -> file.toString().endsWith(".md"))
              .toList();
    }
    List<String> broken = new ArrayList<>();
    for (Path page : pages) {
      String text = Files.readString(page);
      assertThat(new DocsPage(text).blocks("text"))
          .as("%s", page)
          .noneMatch(block -> block.startsWith("qweft "));
      for (MatchResult link :
          Pattern.compile("]\\(([\\w./-]*)(?:#([\\w-]+))?\\)")
              .matcher(text.replaceAll("`[^`]*`", ""))
              .results()
              .toList()) {
        Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
        if (!Files.exists(target)
            || (link.group(2) != null && !anchors(target).contains(link.group(2)))) {
          broken.add(page.getFileName() + ": " + link.group());
        }
      }
    }
    assertThat(broken).isEmpty();
  }

  private static List<String> anchors(Path page) throws IOException {
    return Files.readAllLines(page).stream()
        .filter(line -> line.startsWith("#"))
        .map(
            line -> line.replaceAll("^#+ |[^\\w -]", "").replace(' ', '-').toLowerCase(Locale.ROOT))
        .toList();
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
