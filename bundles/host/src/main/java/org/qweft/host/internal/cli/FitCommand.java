package org.qweft.host.internal.cli;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.qweft.api.InputException;
import org.qweft.api.Quantities;
import org.qweft.api.estimate.Estimate;
import org.qweft.api.service.Backend;
import org.qweft.host.internal.engine.Engine;
import org.qweft.host.internal.engine.Input;
import org.qweft.host.internal.engine.InputFiles;
import org.qweft.host.internal.sweep.Fit;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Says how large a program each machine can run within the limits. */
@Command(
    name = "fit",
    description = "Finds the largest size of a program that has a design within the limits.",
    footer = {
      "",
      "Example:",
      "  qweft fit adder-n.qasm --vary n=1:256 --set qweft.limits.qubits=20000"
    })
final class FitCommand implements Runnable {

  private static final Pattern RANGE = Pattern.compile("([^=]+)=(\\d{1,18}):(\\d{1,18})");

  @Parameters(
      paramLabel = "FILE",
      description = "A program with an input, or an algorithm; - is standard input.")
  String file = "";

  @Option(
      names = "--vary",
      required = true,
      paramLabel = "KEY=FROM:TO",
      description = "The input or property that gives the size, and its whole values.")
  String varied = "";

  @Mixin final FormatOption format = new FormatOption();
  @Mixin final ConfigOptions options = new ConfigOptions();

  private final Supplier<Engine> engine;
  private final Terminal terminal;

  FitCommand(Supplier<Engine> engine, Terminal terminal) {
    this.engine = engine;
    this.terminal = terminal;
  }

  /** One machine in the table. */
  record Row(
      String machine,
      String largest,
      String atoms,
      String time,
      @JsonProperty("AODs") String aods,
      @JsonProperty("mm^2") String area,
      @JsonProperty("the next size") String next) {}

  @Override
  public void run() {
    Matcher parts = RANGE.matcher(varied.strip());
    if (!parts.matches()) {
      throw new InputException(
          "--vary", "'" + varied + "' is not KEY=FROM:TO with whole numbers, such as n=2:64");
    }
    Fit.Range range =
        new Fit.Range(
            parts.group(1).strip(), Long.parseLong(parts.group(2)), Long.parseLong(parts.group(3)));
    Fit fit =
        new Fit(
            engine.get(),
            new Input(InputFiles.read(file, terminal.in()), null),
            options.configuration(engine.get(), terminal),
            range);
    Fit.Result result = fit.run();
    Backend.Request head = requireNonNull(result.head().design());
    head.estimate().warnings().forEach(warning -> terminal.say("warning: " + warning));
    if (format.value == Terminal.Format.JSON) {
      terminal.json(fit.json(result));
      return;
    }
    terminal
        .out()
        .println(
            "The largest "
                + range.key()
                + " from "
                + range.from()
                + " to "
                + range.to()
                + " that has a design:");
    terminal.table(format.value, result.machines().stream().map(FitCommand::row).toList());
    terminal.out().println(String.join(", ", head.provenance().conditions().phrases()) + ".");
    List<Estimate> estimates =
        result.machines().stream()
            .map(Fit.Largest::design)
            .filter(Objects::nonNull)
            .map(Backend.Request::estimate)
            .toList();
    if (estimates.stream().anyMatch(Estimate::isExtrapolated)) {
      terminal.out().println("* Its error rates are extrapolated beyond the samples.");
    }
    if (estimates.stream().anyMatch(Estimate::fromCounts)) {
      terminal.out().println("From counts: these figures are a model.");
    }
  }

  private static Row row(Fit.Largest own) {
    Fit.Stop stop = own.next();
    String next =
        stop == null
            ? "is beyond the range"
            : stop.value()
                + (stop.limits().isEmpty()
                    ? ": " + stop.reason()
                    : " passes " + String.join(", ", stop.limits()));
    if (own.design() == null) {
      return new Row(own.machine().title(), "none", "", "", "", "", next);
    }
    Estimate estimate = own.design().estimate();
    return new Row(
        own.machine().title() + (estimate.isExtrapolated() ? "*" : ""),
        String.valueOf(own.value()),
        Quantities.count(estimate.qubits().total()),
        Quantities.time(estimate.runtime().total()),
        Quantities.count(estimate.footprint().aods()),
        Quantities.digits(estimate.footprint().area()),
        next);
  }
}
