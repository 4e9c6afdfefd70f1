package org.qweft.host.internal.cli;

import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.qweft.api.InfeasibleException;
import org.qweft.api.InputException;
import org.qweft.api.Quantities;
import org.qweft.api.Source;
import org.qweft.host.internal.config.Configuration;
import org.qweft.host.internal.engine.Engine;
import org.qweft.host.internal.engine.Input;
import org.qweft.host.internal.engine.InputFiles;
import org.qweft.host.internal.sweep.LatexTable;
import org.qweft.host.internal.sweep.Sweep;
import org.qweft.host.internal.sweep.SweepPlot;
import org.qweft.host.internal.sweep.SweepTable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Estimates programs over a grid of settings. */
@Command(
    name = "sweep",
    description = "Estimates programs under every combination of some properties' values.",
    footer = {
      "",
      "Examples:",
      "  qweft sweep adder.qasm --vary qweft.hardware.error-rate=1e-4:1e-3:5:log -o rates.svg",
      "  qweft sweep a.qasm b.qasm --vary qweft.objective=qubits,time --format latex"
    })
final class SweepCommand implements Callable<Integer> {
  private static final int MAX_POINTS = 100_000;
  private static final Pattern RANGE =
      Pattern.compile("([-+.\\deE]+):([-+.\\deE]+):(\\d{1,9})(:log)?");

  enum Format {
    CSV,
    LATEX,
    SVG
  }

  @Parameters(paramLabel = "FILE", arity = "1..*", description = "The programs.")
  List<String> files = new ArrayList<>();

  @Option(
      names = "--vary",
      paramLabel = "KEY=VALUES",
      description =
          "A list a,b,c (a;b;c if the values have commas), or a range FROM:TO:COUNT, with :log for equal ratios.")
  Map<String, String> varied = new LinkedHashMap<>();

  @Option(
      names = "--format",
      paramLabel = "FORMAT",
      description =
          "csv, latex or svg; by default the output's suffix, or csv. A plot has the first property across.")
  @Nullable Format format;

  @Option(
      names = {"-o", "--output"},
      paramLabel = "OUT",
      description = "The file to write; standard output by default.")
  String output = "-";

  @Mixin final ConfigOptions options = new ConfigOptions();

  @Option(names = "--frontier", description = "Plots each machine's atoms against its time.")
  private boolean frontier;

  private final Supplier<Engine> engine;
  private final Terminal terminal;

  SweepCommand(Supplier<Engine> engine, Terminal terminal) {
    this.engine = engine;
    this.terminal = terminal;
  }

  @Override
  public Integer call() {
    String name = output.toLowerCase(Locale.ROOT);
    Format chosen =
        format != null
            ? format
            : name.endsWith(".svg")
                ? Format.SVG
                : name.endsWith(".tex") ? Format.LATEX : Format.CSV;
    if (frontier && chosen != Format.SVG) {
      throw new InputException(
          "--frontier", "this is a plot: write an .svg file, or use estimate --frontier");
    } else if (chosen == Format.SVG && varied.isEmpty() && files.size() < 2 && !frontier) {
      throw new InputException(
          "--vary", "a plot needs a property to vary, several files or --frontier");
    }
    files.forEach(file -> OutputFiles.requireApart(file, output));
    List<Map<String, String>> points = points();
    Configuration configuration =
        options
            .configuration(engine.get(), terminal)
            .withSet(Map.of("qweft.details", "false", "qweft.frontier", String.valueOf(frontier)));
    List<Source> sources =
        files.stream().map(file -> InputFiles.read(file, terminal.in())).toList();
    List<SweepTable.Line> lines = new ArrayList<>();
    for (int i = 0; i < sources.size(); i++) {
      int before = i;
      Source source = sources.get(i);
      new Sweep(engine.get(), new Input(source, null), configuration)
          .run(
              points,
              result -> Map.of(),
              (stage, done) ->
                  engine
                      .get()
                      .services()
                      .progress()
                      .report(stage, (before + done) / sources.size()))
          .forEach(row -> lines.add(new SweepTable.Line(label(source, sources), row)));
    }
    if (lines.stream().allMatch(line -> line.row().estimate() == null)) {
      throw new InfeasibleException(lines.get(0).row().reason());
    }
    SweepTable table = new SweepTable(List.copyOf(varied.keySet()), lines);
    String text =
        switch (chosen) {
          case CSV -> table.csv();
          case LATEX -> LatexTable.of(table);
          case SVG -> frontier ? new SweepPlot(table).frontiers() : new SweepPlot(table).svg();
        };
    OutputFiles.write(output, terminal, outputs -> outputs.open(output).write(text));
    return 0;
  }

  /** A file's name, with only as many of its folders as tell it from the others. */
  private static String label(Source source, List<Source> all) {
    Path path = Path.of(source.name());
    Path end = path;
    for (int first = path.getNameCount() - 1; first >= 0; first--) {
      Path own = path.subpath(first, path.getNameCount());
      end = own;
      if (all.stream()
          .map(other -> Path.of(other.name()))
          .noneMatch(other -> !other.equals(path) && other.endsWith(own))) {
        break;
      }
    }
    return end.toString();
  }

  private List<Map<String, String>> points() {
    List<Map<String, String>> points = List.of(Map.of());
    for (Map.Entry<String, String> entry : varied.entrySet()) {
      List<String> values = values(entry.getKey(), entry.getValue());
      if ((long) points.size() * values.size() > MAX_POINTS) {
        throw new InputException("--vary", "a sweep may have at most " + MAX_POINTS + " points");
      }
      points =
          points.stream()
              .flatMap(
                  point ->
                      values.stream()
                          .map(
                              value -> {
                                Map<String, String> longer = new HashMap<>(point);
                                longer.put(entry.getKey(), value);
                                return longer;
                              }))
              .toList();
    }
    return points;
  }

  private static List<String> values(String key, String text) {
    Matcher range = RANGE.matcher(text.strip());
    if (!range.matches()) {
      return Arrays.stream(
              text.split(text.contains(";") || key.equals("qweft.code") ? ";" : ",", -1))
          .map(String::strip)
          .toList();
    }
    double from = Quantities.number(range.group(1));
    double to = Quantities.number(range.group(2));
    int count = Integer.parseInt(range.group(3));
    boolean ratios = range.group(4) != null;
    if (!Double.isFinite(to - from)
        || count < 2
        || count > MAX_POINTS
        || (ratios && (from <= 0 || to <= 0))) {
      throw new InputException(
          key,
          "a range is FROM:TO:COUNT with 2 to "
              + MAX_POINTS
              + " values, and with :log its ends must be above 0");
    }
    return IntStream.range(0, count)
        .mapToDouble(i -> i / (count - 1.0))
        .map(part -> ratios ? from * Math.pow(to / from, part) : from + (to - from) * part)
        .mapToObj(
            value -> new BigDecimal(value, new MathContext(8)).stripTrailingZeros().toPlainString())
        .toList();
  }
}
