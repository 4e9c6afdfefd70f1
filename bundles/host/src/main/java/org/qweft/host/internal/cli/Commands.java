package org.qweft.host.internal.cli;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonPropertyOrder;
import java.io.IOException;
import java.math.BigInteger;
import java.util.List;
import java.util.Locale;
import java.util.SortedMap;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.qweft.api.InfeasibleException;
import org.qweft.api.InputException;
import org.qweft.api.Property;
import org.qweft.api.Quantities;
import org.qweft.api.Source;
import org.qweft.api.service.AlgorithmLibrary;
import org.qweft.api.service.Backend;
import org.qweft.api.service.MoveChecker;
import org.qweft.api.service.Verifier;
import org.qweft.host.internal.config.Configuration;
import org.qweft.host.internal.engine.Engine;
import org.qweft.host.internal.engine.Input;
import org.qweft.host.internal.engine.InputFiles;
import org.qweft.host.internal.engine.Workers;
import org.qweft.host.internal.server.Server;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The command line. */
@Command(
    name = "qweft",
    description =
        "Compiles and prices quantum programs on hypergraph-product codes in a neutral-atom array.",
    footer = {
      "",
      "Examples:",
      "  qweft estimate adder.qasm --set qweft.hardware.error-rate=1e-4",
      "  qweft compile adder.qasm --backend schedule -o adder.json",
      "  qweft run adder.json --shots 100",
      "  qweft compile adder.qasm --backend html -o adder.html",
      "  qweft sweep adder.qasm --vary qweft.budget=1e-2,1e-3,1e-4",
      "  source <(qweft completion)"
    })
public final class Commands {
  private static final int BAD_INPUT = 2;
  private static final int INFEASIBLE = 3;
  private static final int WRONG = 4;
  private static final String FILE =
      "OpenQASM, QIR, kickmix, an algorithm, logical counts or a saved schedule; - is standard input.";
  static final String FORMAT = "text (the default) or json.";

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Shows this help.")
  boolean help;

  @Option(
      names = {"-V", "--version"},
      versionHelp = true,
      description = "Shows the version.")
  boolean version;

  @CommandLine.Spec CommandLine.Model.@Nullable CommandSpec spec;

  private final CommandEngine engine;
  private final Terminal terminal;

  private Commands(CommandEngine engine, Terminal terminal) {
    this.engine = engine;
    this.terminal = terminal;
  }

  /** Runs one command, and returns its exit status. */
  public static int execute(Supplier<Engine> shipped, Terminal terminal, String... arguments) {
    try (CommandEngine engine = new CommandEngine(shipped, terminal)) {
      return execute(engine, terminal, arguments);
    }
  }

  private static int execute(CommandEngine engine, Terminal terminal, String... arguments) {
    CommandLine line =
        new CommandLine(new Commands(engine, terminal))
            .addSubcommand(new CodesCommand(engine, terminal))
            .addSubcommand(new CalibrateCommand(engine, terminal))
            .addSubcommand(new SweepCommand(engine, terminal))
            .addSubcommand(new FitCommand(engine, terminal))
            .setOut(terminal.out())
            .setErr(terminal.err())
            .setCaseInsensitiveEnumValuesAllowed(true)
            .setExpandAtFiles(false);
    line.setExecutionStrategy(
        parsed -> {
          for (CommandLine.ParseResult part = parsed; part != null; part = part.subcommand()) {
            if (part.hasMatchedOption("--plugins")) {
              engine.usePlugins(part.matchedOption("--plugins").getValue());
            }
          }
          return new CommandLine.RunLast().execute(parsed);
        });
    line.getCommandSpec().version("qweft " + Engine.VERSION);
    line.setParameterExceptionHandler(
        (e, ignored) -> {
          terminal.say("qweft: " + e.getMessage());
          if (arguments.length == 0) {
            line.usage(terminal.err());
          } else {
            terminal.say("See " + e.getCommandLine().getCommandSpec().qualifiedName() + " --help.");
          }
          return BAD_INPUT;
        });
    line.setExecutionExceptionHandler(
        (e, ignored, parsed) -> {
          if (e.getCause() instanceof OutOfMemoryError) {
            terminal.say("qweft: out of memory: give Java more with QWEFT_JAVA_OPTIONS=-Xmx16g");
            return BAD_INPUT;
          }
          if (!(e instanceof InputException) && !(e instanceof InfeasibleException)) {
            throw e;
          }
          terminal.say(e.getMessage());
          return e instanceof InfeasibleException ? INFEASIBLE : BAD_INPUT;
        });
    int status = line.execute(arguments);
    if (terminal.out().checkError() && status == 0) {
      terminal.say("qweft: cannot write to standard output");
      status = BAD_INPUT;
    }
    terminal.err().flush();
    return status;
  }

  @Command(description = "Prints what a program costs.")
  void estimate(
      @Parameters(paramLabel = "FILE", description = FILE) String file,
      @Mixin FormatOption format,
      @Option(names = "--frontier", description = "Lists the designs that trade qubits for time.")
          boolean frontier,
      @Option(names = "--by-source", description = "Shows the cost by subroutine and source line.")
          boolean bySource,
      @Option(
              names = "--full",
              description = "Adds the breakdowns, the factories, the range and the baselines.")
          boolean full,
      @Mixin ConfigOptions options) {
    if (full) {
      options.set.put("qweft.report.full", "true");
    }
    if (frontier) {
      options.set.put("qweft.frontier", "true");
    }
    if (bySource) {
      options.set.put("qweft.report.by-source", "true");
    }
    compile(file, format.value.name().toLowerCase(Locale.ROOT), "-", options);
  }

  @Command(description = "Says why a design was chosen, and what would help most.")
  void explain(
      @Parameters(paramLabel = "FILE", description = FILE) String file,
      @Mixin FormatOption format,
      @Mixin ConfigOptions options) {
    options.set.put("qweft.explain", "true");
    estimate(file, format, false, false, false, options);
  }

  @Command(description = "Writes a program's schedule with a backend.")
  void compile(
      @Parameters(paramLabel = "FILE", description = FILE) String file,
      @Option(
              names = "--backend",
              paramLabel = "NAME",
              defaultValue = "schedule",
              description = "One of qweft backends; schedule by default.")
          String name,
      @Option(
              names = {"-o", "--output"},
              paramLabel = "OUT",
              defaultValue = "-",
              description = "The file to write; standard output by default.")
          String output,
      @Mixin ConfigOptions options) {
    Backend backend = engine.get().services().named(Backend.class, name, "--backend");
    Source source = InputFiles.read(file, terminal.in());
    OutputFiles.requireApart(file, output);
    Backend.Request request =
        engine
            .get()
            .estimate(source, options.configuration(engine.get(), terminal).forBackend(backend));
    request.estimate().warnings().forEach(warning -> terminal.say("warning: " + warning));
    OutputFiles.write(output, terminal, outputs -> Engine.write(backend, request, outputs));
  }

  @Command(
      description =
          "Executes a program's compiled schedule, or a file of the atoms backend, on a simulator.")
  void run(
      @Parameters(paramLabel = "FILE", description = FILE) String file,
      @Option(
              names = "--shots",
              paramLabel = "N",
              defaultValue = "100",
              description = "How often; 100 by default.")
          long shots,
      @Option(names = "--seed", paramLabel = "S", description = "Makes the outcomes repeatable.")
          @Nullable Long seed,
      @Mixin ConfigOptions options) {
    if (shots < 1) {
      throw new InputException("--shots", "'" + shots + "' is not a whole number from 1 up");
    }
    Configuration configuration = options.configuration(engine.get(), terminal);
    terminal.json(
        engine
            .get()
            .results(
                new Input(InputFiles.read(file, terminal.in()), null),
                configuration,
                shots,
                seed != null ? seed : new SplittableRandom().nextLong()));
  }

  @Command(
      description =
          "Follows sampled basis states with their signs through a program's compiled gates.")
  int verify(
      @Parameters(
              paramLabel = "FILE",
              description = "OpenQASM, QIR, kickmix or an algorithm; - is standard input.")
          String file,
      @Option(
              names = "--seed",
              paramLabel = "S",
              description = "Chooses the states and the outcomes; 0 by default.")
          long seed,
      @Mixin ConfigOptions options) {
    Source source = InputFiles.read(file, terminal.in());
    Verifier.Verdict verdict =
        engine
            .get()
            .verify(new Input(source, null), options.configuration(engine.get(), terminal), seed);
    if (verdict.isRight()) {
      terminal.out().println(verdict.message());
    } else {
      terminal.say(source.name() + ":" + Math.max(1, verdict.line()) + ":1: " + verdict.message());
    }
    return verdict.isRight() ? 0 : WRONG;
  }

  @Command(description = "Replays a file of the atoms backend, and rejects an illegal move.")
  void check(
      @Parameters(paramLabel = "FILE", description = "The moves; - is standard input.") String file,
      @Mixin FormatOption format,
      @Mixin ConfigOptions options) {
    resolve(options);
    MoveChecker.Replay replay =
        engine
            .get()
            .services()
            .first(MoveChecker.class)
            .check(InputFiles.read(file, terminal.in()));
    terminal.table(
        format.value,
        List.of(
            new Checked(
                "legal",
                Quantities.whole(replay.duration()),
                replay.atoms(),
                replay.aods(),
                replay.pulses(),
                replay.pairs())));
  }

  @Command(description = "Answers JSON-RPC 2.0, one message a line, on standard input and output.")
  @SuppressWarnings("FutureReturnValueIgnored")
  void serve(
      @Option(
              names = "--parent",
              paramLabel = "PID",
              description = "Ends at once when that process does.")
          @Nullable Long parent,
      @Mixin ConfigOptions options)
      throws IOException {
    if (parent != null) {
      ProcessHandle.of(parent)
          .orElseThrow(() -> new InputException("--parent", "there is no process " + parent))
          .onExit()
          .thenRun(() -> Runtime.getRuntime().halt(1));
    }
    Configuration configuration =
        engine.once(
            loaded -> {
              Configuration given = options.configuration(loaded, terminal);
              given.resolve(loaded.properties());
              return given;
            });
    try (Workers workers = engine.server(configuration)) {
      new Server(workers, terminal.in(), terminal.out()).serve();
    }
  }

  @Command(
      description = "Prints the completion script for bash and zsh.",
      mixinStandardHelpOptions = true)
  void completion() {
    terminal.out().print(AutoComplete.bash("qweft", requireNonNull(spec).commandLine()));
  }

  @Command(description = "Lists the built-in algorithms with their parameters.")
  void algorithms(@Mixin FormatOption format, @Mixin ConfigOptions options) {
    resolve(options);
    terminal.table(
        format.value,
        engine.get().services().all(AlgorithmLibrary.class).stream()
            .flatMap(library -> library.parameters().stream())
            .toList());
  }

  @Command(description = "Lists the backends.")
  void backends(@Mixin FormatOption format, @Mixin ConfigOptions options) {
    resolve(options);
    terminal.table(
        format.value,
        engine.get().services().all(Backend.class).stream()
            .map(backend -> new Listed(backend.name(), backend.description()))
            .toList());
  }

  @Command(description = "Lists the properties, with each one's value and origin.")
  void config(@Mixin FormatOption format, @Mixin ConfigOptions options) {
    SortedMap<String, Configuration.Entry> entries = resolve(options);
    engine
        .get()
        .properties()
        .forEach(
            (key, property) ->
                entries.putIfAbsent(
                    key.endsWith(".") ? key + "NAME" : key,
                    new Configuration.Entry(property, "", "default")));
    terminal.table(
        format.value,
        entries.entrySet().stream()
            .map(
                entry -> {
                  Property<?> property = entry.getValue().property();
                  return new Setting(
                      entry.getKey(),
                      entry.getValue().value(),
                      property.defaultValue(),
                      property.unit(),
                      entry.getValue().origin(),
                      property.meaning());
                })
            .toList());
  }

  private SortedMap<String, Configuration.Entry> resolve(ConfigOptions options) {
    return options.configuration(engine.get(), terminal).resolve(engine.get().properties());
  }

  /** A move file that the checker has replayed. */
  record Checked(
      String moves,
      BigInteger nanoseconds,
      long atoms,
      long aods,
      BigInteger pulses,
      BigInteger pairs) {}

  /** A backend in the list of them. */
  record Listed(String name, String description) {}

  /** A property, with its value and the layer that gave it. */
  @JsonPropertyOrder({"key", "value", "default"})
  record Setting(
      String key,
      String value,
      @JsonProperty("default") String defaultValue,
      String unit,
      String origin,
      String meaning) {}
}
