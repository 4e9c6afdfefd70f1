package org.qweft.stim;

import static java.util.Objects.requireNonNull;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.io.Writer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.qweft.api.InputException;

/** A virtual environment with the sampling code and its packages, made on first use. */
final class PythonEnvironment {
  private static final String PACKAGE = "qweft_calibration";
  private static final List<String> FILES =
      List.of(
          "__init__.py",
          "__main__.py",
          "collect.py",
          "fit.py",
          "decoding.py",
          "spectrum.py",
          "curves.py",
          "law.py",
          "factors.py",
          "pages.py",
          "beam.py",
          "graph.py",
          "lanes.py",
          "loss.py",
          "noise.py",
          "relay.py",
          "report.py",
          "samples.py",
          "tasks.py",
          "requirements.txt");
  private static final boolean WINDOWS = File.separatorChar == '\\';

  private final Path folder;
  private final Writer progress;

  PythonEnvironment(Path folder, Writer progress) {
    this.folder = folder.toAbsolutePath();
    this.progress = progress;
  }

  /**
   * The list of what is installed is written last, so an install that was cut short is made again.
   */
  void install() throws IOException, InterruptedException {
    Path code = Files.createDirectories(folder.resolve("code").resolve(PACKAGE));
    try (FileChannel channel =
        FileChannel.open(
            folder.resolve(".lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
      channel.lock();
      boolean changed = false;
      for (String name : FILES) {
        changed |=
            !Files.exists(code.resolve(name))
                || !Arrays.equals(shipped(name), Files.readAllBytes(code.resolve(name)));
      }
      // Numba notices a change only in the file that it compiles, so all are written together.
      for (String name : changed ? FILES : List.<String>of()) {
        Files.write(code.resolve(name), shipped(name));
      }
      Path wanted = code.resolve("requirements.txt");
      Path installed = folder.resolve("installed.txt");
      if (!Files.exists(installed)
          || !Files.exists(python())
          || Files.mismatch(wanted, installed) >= 0) {
        progress.append("qweft: installing Stim, sinter and Numba in " + folder + "\n").flush();
        if (execute(WINDOWS ? "python" : "python3", "-m", "venv", folder.resolve("venv").toString())
                != 0
            || execute(
                    python().toString(),
                    "-m",
                    "pip",
                    "install",
                    "--quiet",
                    "--no-compile",
                    "--disable-pip-version-check",
                    "-r",
                    wanted.toString())
                != 0) {
          throw new InputException(
              "calibrate",
              "its packages could not be installed: it needs Python 3.11 or later, with venv and pip");
        }
        Files.copy(wanted, installed, StandardCopyOption.REPLACE_EXISTING);
      }
    }
  }

  private byte[] shipped(String name) throws IOException {
    try (InputStream in =
        requireNonNull(getClass().getResourceAsStream("/" + PACKAGE + "/" + name))) {
      return in.readAllBytes();
    }
  }

  int run(String argument) throws IOException, InterruptedException {
    return execute(python().toString(), "-m", PACKAGE, argument);
  }

  private Path python() {
    return folder.resolve(WINDOWS ? "venv/Scripts/python.exe" : "venv/bin/python");
  }

  private int execute(String... command) throws IOException, InterruptedException {
    ProcessBuilder builder =
        new ProcessBuilder(command)
            .directory(folder.resolve("code").toFile())
            .redirectErrorStream(true);
    builder
        .environment()
        .putAll(Map.of("PYTHONUTF8", "1", "OMP_NUM_THREADS", "1", "OPENBLAS_NUM_THREADS", "1"));
    // The packages are compiled as they are first imported, which must be kept.
    builder.environment().remove("PYTHONDONTWRITEBYTECODE");
    Process process = builder.start();
    try (Reader output = process.inputReader(StandardCharsets.UTF_8)) {
      char[] buffer = new char[1024];
      for (int count = output.read(buffer); count >= 0; count = output.read(buffer)) {
        progress.write(buffer, 0, count);
        progress.flush();
      }
      return process.waitFor();
    } finally {
      process.destroy();
    }
  }
}
