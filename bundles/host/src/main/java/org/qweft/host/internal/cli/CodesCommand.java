package org.qweft.host.internal.cli;

import java.io.File;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.qweft.api.InputException;
import org.qweft.api.Progress;
import org.qweft.api.Settings;
import org.qweft.api.Source;
import org.qweft.api.code.BlockCode;
import org.qweft.api.code.Code;
import org.qweft.api.service.CodeCatalogue;
import org.qweft.api.service.CodeModel;
import org.qweft.api.service.CodeSearch;
import org.qweft.api.service.GadgetModel;
import org.qweft.api.service.HardwareModel;
import org.qweft.api.service.Services;
import org.qweft.api.stores.StoreCode;
import org.qweft.host.internal.config.Configuration;
import org.qweft.host.internal.engine.Engine;
import org.qweft.host.internal.engine.InputFiles;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Lists, shows and searches codes. */
@Command(name = "codes", description = "Lists the catalogue's codes.")
final class CodesCommand implements Runnable {

  @Option(
      names = "--format",
      paramLabel = "FORMAT",
      description = Commands.FORMAT,
      scope = CommandLine.ScopeType.INHERIT)
  Terminal.Format format = Terminal.Format.TEXT;

  @Mixin final ConfigOptions listOptions = new ConfigOptions();

  @Option(
      names = "-k",
      paramLabel = "K",
      description = "Lists only codes with so many logical qubits.")
  private int cells;

  @Option(
      names = "--min-distance",
      paramLabel = "D",
      description = "Lists only codes of at least that distance.")
  private int leastDistance;

  @Option(
      names = "--max-atoms",
      paramLabel = "N",
      description = "Lists only codes with at most so many atoms in a block.")
  private long mostAtoms = Long.MAX_VALUE;

  private final Supplier<Engine> engine;
  private final Terminal terminal;

  CodesCommand(Supplier<Engine> engine, Terminal terminal) {
    this.engine = engine;
    this.terminal = terminal;
  }

  @Override
  public void run() {
    settings(listOptions);
    // The exponents are wider than a terminal, and "codes show" has them.
    List<CodeFacts.Product> rows =
        engine.get().services().first(CodeCatalogue.class).catalogue().stream()
            .filter(
                code ->
                    (cells == 0 || code.k() == cells)
                        && code.d() >= leastDistance
                        && code.shape().atoms() <= mostAtoms)
            .map(code -> CodeFacts.Product.of(code, format == Terminal.Format.JSON))
            .toList();
    terminal.table(format, rows);
  }

  @Command(description = "Shows one code, and what a measurement costs in 2, 3 and 4 dimensions.")
  void show(
      @Parameters(
              paramLabel = "CODE",
              arity = "0..1",
              description =
                  "A name as for qweft.memory.code, or a check matrix's file; qweft.code by default.")
          @Nullable String name,
      @Mixin ConfigOptions options) {
    Settings settings = settings(options);
    Services services = engine.get().services();
    String chosen = name != null ? name : settings.values().getOrDefault("qweft.code", "");
    if (chosen.equals("auto")) {
      throw new InputException("codes show", "name a code, such as 117,9,4");
    }
    BlockCode named =
        chosen.equals("-") || new File(chosen).exists()
            ? services
                .first(CodeCatalogue.class)
                .read(InputFiles.read(chosen, terminal.in()), false)
            : CodeModel.parse(
                services.all(CodeModel.class), Source.of("codes show", chosen), false);
    HardwareModel.Machine machine =
        services
            .named(
                HardwareModel.class,
                settings.values().getOrDefault("qweft.hardware.model", ""),
                "qweft.hardware.model")
            .machine(settings);
    if (named instanceof StoreCode store) {
      print(CodeFacts.StoreInFull.of(store, machine));
      return;
    }
    if (!(named instanceof Code code)) {
      throw new InputException("codes show", "nothing more is known of " + named.parameters());
    }
    List<GadgetModel.PpmCost> ppms = services.first(GadgetModel.class).acrossDimensions(code);
    print(
        new CodeFacts.ProductInFull(
            CodeFacts.Product.of(code, true),
            code.cyclic(),
            code.shape().layers(),
            Math.round(machine.round(code.shape())),
            format == Terminal.Format.JSON ? ppms : null));
    if (format == Terminal.Format.TEXT) {
      terminal
          .out()
          .println(
              "\nMeasuring one cell: the qubits of its ancilla and masks, and the rounds that make them");
      terminal.table(format, ppms);
    }
  }

  private void print(Record facts) {
    if (format == Terminal.Format.JSON) {
      terminal.json(facts);
      return;
    }
    Terminal.fields(facts)
        .forEach(
            (key, value) ->
                terminal
                    .out()
                    .printf("%-17s%s%s%n", key, value, key.equals("roundTime") ? " ns" : ""));
  }

  @Command(description = "Lists the published codes of other families, which serve as stores.")
  void stores(@Mixin ConfigOptions options) {
    settings(options);
    terminal.table(
        format,
        engine.get().services().all(CodeModel.class).stream()
            .flatMap(
                family ->
                    family.grids().stream().flatMap(grid -> family.smallest(grid, 1).stream()))
            .filter(StoreCode.class::isInstance)
            .map(code -> CodeFacts.Store.of((StoreCode) code))
            .toList());
  }

  @Command(
      description =
          "Searches quasi-cyclic codes, and lists the best of each size up to the distance.")
  void search(
      @Option(
              names = "--side",
              required = true,
              paramLabel = "L",
              description = "The grid side: k is its square.")
          int side,
      @Option(
              names = "--distance",
              required = true,
              paramLabel = "D",
              description = "The distance to reach.")
          int distance,
      @Option(
              names = "--check-weight",
              defaultValue = "7",
              paramLabel = "W",
              description = "The most qubits in a check; 7 by default.")
          int weight,
      @Option(names = "--seed", defaultValue = "1", paramLabel = "S", description = "1 by default.")
          long seed,
      @Option(
              names = "--effort",
              defaultValue = "1",
              paramLabel = "E",
              description = "About the seconds spent on each size; 1 by default.")
          double effort,
      @Mixin ConfigOptions options) {
    settings(options);
    Progress bar = new ProgressBar(terminal);
    List<Code> found =
        engine
            .get()
            .services()
            .first(CodeSearch.class)
            .search(
                new CodeSearch.Goal(side, distance, weight, seed, effort),
                done -> bar.report("searching", done));
    terminal.table(format, found.stream().map(code -> CodeFacts.Product.of(code, true)).toList());
  }

  private Settings settings(ConfigOptions options) {
    return Configuration.settings(
        options.configuration(engine.get(), terminal).resolve(engine.get().properties()));
  }
}
