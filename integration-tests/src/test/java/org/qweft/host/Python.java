package org.qweft.host;

import java.io.IOException;
import java.nio.file.Path;

/** Runs the independent judges in a Python environment of their own, which the build makes. */
public final class Python {
  private static final Path SCRIPTS = Harness.ROOT.resolve("integration-tests/src/test/python");
  private static final Path ENVIRONMENT = Harness.ROOT.resolve("integration-tests/target/venv");

  private static final String INTERPRETER = ENVIRONMENT.resolve("bin/python").toString();

  /**
   * The packages are installed uncompiled, so without a cache each process would compile them
   * again.
   */
  private static final String WRITE_BYTECODE = "PYTHONDONTWRITEBYTECODE=";

  private static final String CACHE = "PYTHONPYCACHEPREFIX=" + ENVIRONMENT.resolve("cache");

  private Python() {}

  /** Returns what the script printed. */
  public static String run(String script, Path argument) throws IOException, InterruptedException {
    return Harness.execute(
        SCRIPTS, "env", WRITE_BYTECODE, CACHE, INTERPRETER, script, argument.toString());
  }

  /** Runs a folder of tests on the sources in another. Both are named from the project's root. */
  static String pytest(String sources, String tests) throws IOException, InterruptedException {
    return Harness.execute(
        Harness.ROOT,
        "env",
        "PYTHONPATH=" + Harness.ROOT.resolve(sources),
        WRITE_BYTECODE,
        CACHE,
        INTERPRETER,
        "-m",
        "pytest",
        "-q",
        "--tb=short",
        "-p",
        "no:cacheprovider",
        tests);
  }
}
