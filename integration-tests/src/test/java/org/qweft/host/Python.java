package org.qweft.host;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Runs the independent judges in a Python environment of their own, made on first use. */
public final class Python {
  private static final Path SCRIPTS = Harness.ROOT.resolve("integration-tests/src/test/python");
  private static final Path ENVIRONMENT = Harness.ROOT.resolve("integration-tests/target/venv");

  private Python() {}

  /** Returns what the script printed. */
  public static synchronized String run(String script, Path argument)
      throws IOException, InterruptedException {
    Path wanted = SCRIPTS.resolve("requirements.txt");
    Path installed = ENVIRONMENT.resolve("installed.txt");
    String python = ENVIRONMENT.resolve("bin/python").toString();
    if (!Files.exists(installed) || Files.mismatch(wanted, installed) >= 0) {
      Harness.execute(SCRIPTS, "python3", "-m", "venv", "--clear", ENVIRONMENT.toString());
      Harness.execute(
          SCRIPTS,
          python,
          "-m",
          "pip",
          "install",
          "--quiet",
          "--no-compile",
          "-r",
          wanted.toString());
      Files.copy(wanted, installed);
    }
    return Harness.execute(SCRIPTS, python, "-B", script, argument.toString());
  }
}
