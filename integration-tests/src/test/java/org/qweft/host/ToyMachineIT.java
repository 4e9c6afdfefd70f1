package org.qweft.host;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A machine from a plugin's jar, which nothing else in qweft knows of. */
class ToyMachineIT {
  private static final String PROGRAM = "qreg q[3]; h q; ccx q[0], q[1], q[2];";

  /** Its 100 atoms need 1 ms, and its workers of 10 atoms each share 40 ms of work. */
  private static final String TOY =
      """
      import java.math.BigInteger;
      import java.util.*;
      import org.qweft.api.code.*;
      import org.qweft.api.estimate.*;
      import org.qweft.api.patches.PatchCode;
      import org.qweft.api.schedule.*;
      import org.qweft.api.service.*;
      import org.qweft.machine.*;
      import org.qweft.machine.context.*;

      public class Toy implements Machine {
        public String name() { return "toy"; }
        public Label label(String family) { return new Label("toy machine", 40, "#cc79a7"); }
        public boolean isCandidate(Goal goal) { return false; }
        public boolean isForced(Context context) { return false; }
        public List<Plan> plans(Form form, Context context) { return List.of(new Only()); }
        public List<Plan> adopt(Compiled saved, Context context) { return List.of(new Only()); }

        record Only() implements Plan, Compilation, Builds, Build {
          public Record key() { return this; }
          public List<Double> position() { return List.of(); }
          public boolean isSeed() { return true; }
          public Optional<Compilation> compile(Optional<Sample> sample) { return Optional.of(this); }
          public Schedule schedule() {
            return new Schedule(1, List.of(), 0, 0, List.of(), List.of(), List.of(), Optional.empty());
          }
          public long size() { return 1; }
          public Builds builds(Context context) { return this; }
          public List<List<Integer>> starts() { return List.of(List.of(0)); }
          public double leastError(List<Integer> at) { return at.get(0) == 0 ? 0 : 1 / 0.0; }
          public Build at(List<Integer> at) { return this; }
          public Cost fixed() { return new Cost(100, 0, 0, 0, 0); }
          public List<Pool> pools() { return List.of(Pool.of(1, 1000, new Cost(10, 0, 0, 0, 0))); }
          public Profile profile() { return new Profile.Builder(1).add(1e6, 4e7).build(); }
          public Replayed replay(Sizes sizes) {
            return new Run(100 + 10 * sizes.count(0), (long) (1e6 + 4e7 / sizes.count(0)));
          }
        }

        record Run(long atoms, long nanos) implements Replayed {
          public Figures figures() { return new Figures(atoms, 0, 0, 0, nanos, 0); }
          public Estimate.Point point() {
            return new Estimate.Point(atoms, 0, BigInteger.valueOf(nanos), 0, new PatchCode(3));
          }
          public Details describe() {
            Sector sector = Architecture.patches().sectors().get(0);
            return new Details(
                new Design("toy", List.of(new SectorDesign(sector, new PatchCode(3), 1, atoms)), 0, 0, List.of()),
                List.of(new Share("data", "data", atoms)),
                new Breakdown(nanos, List.of(new Share("all", "the whole run", nanos))),
                List.of(new Share("data", "data", 0)),
                new Estimate.Work(1, BigInteger.ZERO, BigInteger.ZERO, BigInteger.ONE, nanos),
                List.of(), Footprint.NONE);
          }
          public Timetable timetable(int limit) { throw new UnsupportedOperationException(); }
          public List<String> assumptions() { return List.of(); }
          public double errorRate() { return 0; }
          public double errorUnder(Context other) { return 0; }
          public List<Setting> neighbours() { return List.of(); }
        }
      }
      """;

  @TempDir static Path folder;

  @BeforeAll
  static void build() throws IOException, InterruptedException {
    Files.writeString(folder.resolve("Toy.java"), TOY);
    Files.writeString(
        Files.createDirectories(folder.resolve("toy")).resolve("toy.xml"),
        "<scr:component xmlns:scr='http://www.osgi.org/xmlns/scr/v1.3.0' name='toy'><implementation class='Toy'/>"
            + "<service><provide interface='org.qweft.machine.Machine'/></service></scr:component>");
    Files.writeString(
        folder.resolve("manifest.txt"),
        "Bundle-ManifestVersion: 2\nBundle-SymbolicName: toy\nService-Component: toy.xml\nDynamicImport-Package: org.qweft.*\n");
    Files.createDirectory(folder.resolve("plugins"));
    String libraries =
        Harness.BUNDLES.resolveSibling("lib/qweft-api.jar")
            + File.pathSeparator
            + Harness.BUNDLES.resolve("qweft-machine-api.jar");
    Harness.execute(folder, "javac", "-cp", libraries, "-d", "toy", "Toy.java");
    Harness.execute(folder, "jar", "cfm", "plugins/toy.jar", "manifest.txt", "-C", "toy", ".");
  }

  private static Harness.Result qweft(String... arguments) {
    return Harness.piped(
        PROGRAM,
        Map.of(),
        Stream.concat(
                Stream.of(arguments), Stream.of("--plugins", folder.resolve("plugins").toString()))
            .toArray(String[]::new));
  }

  /** The product (100 + 10 n) (1 + 40 / n) is least at n = 20. */
  @Test
  void theSearchSizesItsPoolAndTheReportShowsIt() {
    assertThat(qweft("estimate", "-").out())
        .containsPattern("toy machine +300 +3 ms")
        .contains("Best in atom-seconds: toy machine");
    JsonNode chosen =
        qweft("estimate", "-", "--set=qweft.architecture=toy", "--format=json").json();
    assertThat(chosen.at("/design/architecture").asText()).isEqualTo("toy");
    assertThat(chosen.at("/physicalCounts/physicalQubits").asInt()).isEqualTo(300);
  }

  @Test
  void itHasColumnsInASweepAndACurveInItsPlot() {
    String vary = "--vary=qweft.budget=1e-2,1e-3";
    assertThat(qweft("sweep", "-", vary).out()).contains("toyQubits,toyRuntime", ",300,3000000,");
    assertThat(qweft("sweep", "-", vary, "--format=svg").out()).contains("toy machine", "#cc79a7");
  }

  @Test
  void thePageHasItsTitleItsColourAndItsFrontier() throws IOException {
    Path page = folder.resolve("page.html");
    qweft("compile", "-", "--backend=html", "-o", page.toString());
    assertThat(Files.readString(page))
        .containsPattern(
            "\"title\":\"toy machine\",\"colour\":\"#cc79a7\",[^\\[]*\"frontier\":\\[\\{");
  }
}
