package org.qweft.host;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.qweft.api.Settings;
import org.qweft.api.Source;
import org.qweft.api.program.Output;
import org.qweft.api.schedule.Schedule;
import org.qweft.api.schedule.Step;
import org.qweft.api.service.Simulator;
import org.qweft.api.service.Strategy;
import org.qweft.host.internal.cli.Commands;
import org.qweft.host.internal.cli.Terminal;
import org.qweft.host.internal.engine.Engine;
import org.qweft.host.internal.engine.InputFiles;
import org.qweft.host.internal.osgi.ShippedBundles;

/** The built bundles in one framework, shared by all tests, behind the real command line. */
final class Harness {
  static final Path ROOT = Path.of(System.getProperty("project.root"));
  static final Path BUNDLES = ROOT.resolve("bundles/distribution/target/qweft/bundles");
  static final Path PROGRAMS = ROOT.resolve("integration-tests/src/test/resources/programs");
  static final String ADDER = ROOT.resolve("docs/examples/adder.qasm").toString();
  static final Engine ENGINE = new Engine(ShippedBundles.in(BUNDLES));
  static final ObjectMapper JSON = new ObjectMapper();

  record Result(int status, String out, String err) {
    JsonNode json() {
      assertThat(status).as(err).isZero();
      try {
        return JSON.readTree(out);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }

  private Harness() {}

  static Result qweft(String... arguments) {
    return piped("", Map.of(), arguments);
  }

  static Result piped(String input, Map<String, String> environment, String... arguments) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    Terminal terminal =
        new Terminal(
            new ByteArrayInputStream(input.getBytes(StandardCharsets.UTF_8)),
            new PrintWriter(out),
            new PrintWriter(err),
            environment);
    return new Result(
        Commands.execute(() -> ENGINE, terminal, arguments), out.toString(), err.toString());
  }

  static JsonNode estimate(String program, String... properties) {
    Stream<String> options =
        Arrays.stream(properties).flatMap(property -> Stream.of("--set", property));
    return piped(
            program,
            Map.of(),
            Stream.concat(Stream.of("estimate", "-", "--format", "json"), options)
                .toArray(String[]::new))
        .json();
  }

  /** Writes the program's file for a backend, under both lists of properties. */
  static Path compiled(
      String program, String backend, Path file, String[] machine, String... settings) {
    Stream<String> options =
        Stream.concat(Arrays.stream(machine), Arrays.stream(settings))
            .flatMap(setting -> Stream.of("--set", setting));
    Result result =
        piped(
            program,
            Map.of(),
            Stream.concat(
                    Stream.of("compile", "-", "--backend", backend, "-o", file.toString()), options)
                .toArray(String[]::new));
    assertThat(result.status()).as(result.err()).isZero();
    return file;
  }

  static Source source(Path file) {
    return InputFiles.read(file.toString(), InputStream.nullInputStream());
  }

  /** The properties come as keys and values in turn. */
  static Schedule compile(Source source, int side, String... properties) {
    Settings settings = new Settings(properties(properties));
    return ENGINE
        .services()
        .named(Strategy.class, settings.values().getOrDefault("qweft.strategy", "layered"), "test")
        .compile(
            ENGINE.program(source, settings),
            new Strategy.Target(side, 1e-3, 2, true, settings.values().containsValue("port"), true),
            settings);
  }

  static Schedule compile(String program, int side, String... properties) {
    return compile(Source.of("test.qasm", program), side, properties);
  }

  static Map<String, String> properties(String... keysAndValues) {
    return IntStream.range(0, keysAndValues.length / 2)
        .boxed()
        .collect(Collectors.toMap(i -> keysAndValues[2 * i], i -> keysAndValues[2 * i + 1]));
  }

  static long gppms(Schedule schedule) {
    return schedule.steps().stream().filter(Step.Gppm.class::isInstance).count();
  }

  static Map<String, Long> run(Schedule schedule, int shots) {
    return ENGINE.services().first(Simulator.class).run(schedule, shots, 1, Settings.DEFAULTS);
  }

  static Schedule withSteps(Schedule old, List<Step> steps, List<Output> outputs, int slots) {
    return new Schedule(
        old.side(),
        old.blocks(),
        old.variables(),
        slots,
        outputs,
        steps,
        old.routines(),
        old.synthesis());
  }

  /**
   * No impossible result may appear, and each other's count must lie within five standard
   * deviations.
   */
  static void assertFollows(Map<String, Long> counts, Map<String, Double> expected, String what) {
    long shots = counts.values().stream().mapToLong(Long::longValue).sum();
    counts
        .keySet()
        .forEach(
            result ->
                assertThat(expected.getOrDefault(result, 0.0))
                    .as("%s in %s", result, what)
                    .isGreaterThan(1e-9));
    expected.forEach(
        (result, p) ->
            assertThat((double) counts.getOrDefault(result, 0L))
                .as("%s in %s", result, what)
                .isCloseTo(shots * p, within(2 + 5 * Math.sqrt(shots * Math.abs(p * (1 - p))))));
  }

  /** Runs a process, and returns what it printed. */
  static String execute(Path folder, String... command) throws IOException, InterruptedException {
    Path log = Files.createTempFile("qweft-test", ".log");
    Process process =
        new ProcessBuilder(command)
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    try {
      assertThat(process.waitFor(10, TimeUnit.MINUTES))
          .as("%s ends%n%s", List.of(command), Files.readString(log))
          .isTrue();
      assertThat(process.exitValue())
          .as("%s%n%s", List.of(command), Files.readString(log))
          .isZero();
      return Files.readString(log);
    } finally {
      process.descendants().forEach(ProcessHandle::destroyForcibly);
      process.destroyForcibly();
      Files.delete(log);
    }
  }
}
