package org.qweft.host;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;

/** Runs the independent judges in a Python environment of their own, made on first use. */
public final class Python {
  private static final Path SCRIPTS = Harness.ROOT.resolve("integration-tests/src/test/python");
  private static final Path ENVIRONMENT = Harness.ROOT.resolve("integration-tests/target/venv");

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
        SCRIPTS, "env", WRITE_BYTECODE, CACHE, interpreter(), script, argument.toString());
  }

  /** Runs a folder of tests on the sources in another. Both are named from the project's root. */
  static String pytest(String sources, String tests) throws IOException, InterruptedException {
    return Harness.execute(
        Harness.ROOT,
        "env",
        "PYTHONPATH=" + Harness.ROOT.resolve(sources),
        WRITE_BYTECODE,
        CACHE,
        interpreter(),
        "-m",
        "pytest",
        "-q",
        "--tb=short",
        "-p",
        "no:cacheprovider",
        tests);
  }

  /** The tests run in several processes, so one installs while the others wait. */
  private static synchronized String interpreter() throws IOException, InterruptedException {
    Path wanted = SCRIPTS.resolve("requirements.txt");
    Path installed = ENVIRONMENT.resolve("installed.txt");
    String python = ENVIRONMENT.resolve("bin/python").toString();
    try (FileChannel lock =
        FileChannel.open(
            ENVIRONMENT.resolveSibling("venv.lock"),
            StandardOpenOption.CREATE,
            StandardOpenOption.WRITE)) {
      lock.lock();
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
    }
    return python;
  }
}
