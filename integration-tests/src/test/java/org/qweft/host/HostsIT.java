package org.qweft.host;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** qweft from other programs, as the manual tells their authors to use it. */
class HostsIT {
  private static final String PROGRAM =
      "qreg q[2]; creg c[2]; x q[0]; t q[0]; cx q[0], q[1]; measure q -> c;";

  @Test
  void aPlainClassPathAndAStockFelixGiveTheCommandLinesEstimate(@TempDir Path folder)
      throws Exception {
    DocsPage page = DocsPage.read("java.md").before("## Strange");
    page.writeFiles(folder);
    String qubits =
        Harness.estimate(PROGRAM, "qweft.budget=0.01").at("/physicalCounts/physicalQubits")
            + " qubits\n";
    assertThat(
            page.runShell(
                folder,
                "FELIX=" + Harness.ROOT.resolve("integration-tests/target/dependency/felix.jar")))
        .startsWith(qubits + "{11=10}\n")
        .endsWith("\n" + qubits);
  }

  @Test
  void theBundlesAreFoundOnAFlatClassPathToo(@TempDir Path folder) throws Exception {
    DocsPage.read("java.md").before("## Strange").writeFiles(folder);
    assertThat(
            Harness.execute(
                folder,
                "bash",
                "-ec",
                "mkdir jars; cp \"$0\"/*/*.jar jars; java -cp 'jars/*' Host.java",
                Harness.BUNDLES.getParent().toString()))
        .contains("{11=10}");
  }

  @Test
  void aSmallHeapIsEnoughWithNoOtherOption(@TempDir Path folder) throws Exception {
    String launcher = Harness.BUNDLES.resolveSibling("bin/qweft").toString();
    assertThat(
            Harness.execute(
                folder,
                "env",
                "QWEFT_JAVA_OPTIONS=-Xmx256m",
                "bash",
                launcher,
                "estimate",
                Harness.ADDER))
        .contains(Harness.qweft("estimate", Harness.ADDER).out());
  }

  @Test
  void thePythonPackagePassesItsTests() throws Exception {
    assertThat(Python.pytest("bundles/python-plugin/src", "bundles/python-plugin/tests"))
        .containsPattern("\\d+ passed")
        .doesNotContain("skipped");
  }
}
