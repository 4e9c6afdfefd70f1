package org.qweft.host.internal.cli;

import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.qweft.api.InputException;
import org.qweft.api.Source;
import org.qweft.api.code.BlockCode;
import org.qweft.api.code.Code;
import org.qweft.api.service.Calibrator;
import org.qweft.api.service.CodeModel;
import org.qweft.api.service.Services;
import org.qweft.api.stores.StoreCode;
import org.qweft.host.internal.config.Configuration;
import org.qweft.host.internal.engine.Engine;
import org.qweft.host.internal.engine.InputFiles;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Measures the error model. */
@Command(
    name = "calibrate",
    description =
        "Measures the error model with Stim, and fits it. Run it again to add to the samples.",
    footer = {
      "",
      "Examples:",
      "  qweft calibrate -o mine --time-limit 600",
      "  qweft estimate adder.qasm --set qweft.calibration=mine/calibration.json"
    })
final class CalibrateCommand implements Callable<Integer> {
  private static final double MAX_RATE = 0.02;

  @Option(
      names = {"-o", "--output"},
      paramLabel = "DIR",
      description = "The folder for the samples and the fit; calibration by default.")
  Path folder = Path.of("calibration");

  @Option(
      names = "--time-limit",
      paramLabel = "SECONDS",
      description = "Stops sampling after this long; 3600 by default, and 0 for no limit.")
  double seconds = 3600;

  @Option(
      names = "--experiment",
      paramLabel = "NAME",
      split = ",",
      description =
          "memory, spectrum, cnot, gppm, port, injection, idle, loss, quits, surface, patches or folds; all by default.")
  List<String> experiments = new ArrayList<>();

  @Option(
      names = "--code",
      paramLabel = "CODE",
      description = "A code to sample, as for qweft.memory.code. It may be repeated.")
  List<String> codes = new ArrayList<>();

  @Option(
      names = "--error-rate",
      paramLabel = "P",
      split = ",",
      description = "The error rates to sample.")
  List<Double> rates = new ArrayList<>();

  @Option(
      names = "--circuit",
      paramLabel = "FILE",
      description = "Samples a whole circuit of the stim backend.")
  List<String> circuits = new ArrayList<>();

  @Option(
      names = "--decoder",
      paramLabel = "NAME",
      description = "relay-beam, the default, or one of sinter's.")
  String decoder = "";

  @Option(
      names = "--max-shots",
      paramLabel = "N",
      description = "The most shots of one task; 10000000 by default.")
  long shots = 10_000_000;

  @Option(
      names = "--max-errors",
      paramLabel = "N",
      description = "The failures at which a task is done; 60 by default.")
  long errors = 60;

  @Option(
      names = "--workers",
      paramLabel = "N",
      description = "Local processes; one for each core by default.")
  int workers = Runtime.getRuntime().availableProcessors();

  @Option(
      names = "--scheduler",
      paramLabel = "ADDRESS",
      description = "Samples on the Dask cluster with this scheduler.")
  String scheduler = "";

  @Option(
      names = "--environment",
      paramLabel = "DIR",
      description = "Where the Python packages are installed; in your cache folder by default.")
  @Nullable Path environment;

  @Option(
      names = "--export",
      description =
          "Writes the experiments' circuits into the folder, and samples nothing. A spectrum has none: use memory.")
  boolean export;

  @Mixin final ConfigOptions options = new ConfigOptions();

  private final Supplier<Engine> engine;
  private final Terminal terminal;

  CalibrateCommand(Supplier<Engine> engine, Terminal terminal) {
    this.engine = engine;
    this.terminal = terminal;
  }

  @Override
  public Integer call() throws InterruptedException {
    String fixed =
        Configuration.settings(
                options.configuration(engine.get(), terminal).resolve(engine.get().properties()))
            .values()
            .getOrDefault("qweft.code", "auto");
    require(seconds >= 0 && Double.isFinite(seconds), "--time-limit", "a number from 0 up");
    require(shots > 0, "--max-shots", "a whole number from 1 up");
    require(errors > 0, "--max-errors", "a whole number from 1 up");
    require(workers > 0, "--workers", "a whole number from 1 up");
    rates.forEach(
        rate ->
            require(
                rate > 0 && rate <= MAX_RATE,
                "--error-rate",
                "a number above 0 and up to " + MAX_RATE));
    Services services = engine.get().services();
    Path cache =
        Path.of(
            terminal
                .environment()
                .getOrDefault(
                    "XDG_CACHE_HOME",
                    Path.of(System.getProperty("user.home"), ".cache").toString()));
    List<BlockCode> named =
        (codes.isEmpty() && !fixed.equals("auto") ? List.of(fixed) : codes)
            .stream()
                .map(
                    code ->
                        CodeModel.parse(
                            services.all(CodeModel.class), Source.of("--code", code), true))
                .toList();
    require(
        named.stream().allMatch(code -> code instanceof Code || code instanceof StoreCode),
        "--code",
        "a code whose circuit qweft knows");
    Calibrator.Job job =
        new Calibrator.Job(
            folder,
            experiments,
            named.stream().filter(Code.class::isInstance).map(Code.class::cast).toList(),
            rates,
            circuits.stream().map(file -> InputFiles.read(file, terminal.in())).toList(),
            new Calibrator.Effort(decoder, shots, errors, seconds, workers, scheduler),
            environment != null ? environment : cache.resolve("qweft/calibration"),
            named.stream().filter(StoreCode.class::isInstance).map(StoreCode.class::cast).toList());
    try {
      if (export) {
        List<Source> written = services.first(Calibrator.class).circuits(job, services);
        require(!written.isEmpty(), "--experiment", "one that has circuits, such as memory");
        Files.createDirectories(folder);
        for (Source circuit : written) {
          String file = folder.resolve(circuit.name()).toString();
          OutputFiles.write(file, terminal, outputs -> outputs.open(file).write(circuit.text()));
        }
      } else {
        services.first(Calibrator.class).calibrate(job, services, terminal.err());
      }
    } catch (IOException e) {
      throw new InputException(
          folder.toString(),
          "cannot calibrate: "
              + (e instanceof FileAlreadyExistsException
                  ? "this is a file, not a folder"
                  : InputFiles.cause(e)));
    }
    return 0;
  }

  private static void require(boolean holds, String option, String wanted) {
    if (!holds) {
      throw new InputException(option, "this must be " + wanted);
    }
  }
}
