package org.qweft.report;

import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.osgi.service.component.annotations.Component;
import org.qweft.api.Property;
import org.qweft.api.Quantities;
import org.qweft.api.estimate.Breakdown;
import org.qweft.api.estimate.Estimate;
import org.qweft.api.estimate.Explanation;
import org.qweft.api.estimate.MachineResult;
import org.qweft.api.estimate.Provenance;
import org.qweft.api.estimate.SiteCost;
import org.qweft.api.program.LogicalCounts;
import org.qweft.api.service.Backend;

/** The answer and the verdict on one screen, and the rest on request. */
@Component
public final class TextReport implements Backend {

  private static final Property<Boolean> FULL =
      Property.flag(
          "qweft.report.full",
          false,
          "whether the text report has the breakdowns, the factories, the range and the baselines");

  @Override
  public List<Property<?>> properties() {
    return List.of(FULL);
  }

  @Override
  public String name() {
    return "text";
  }

  @Override
  public String description() {
    return "the estimate, for people";
  }

  @Override
  public void write(Request request, Outputs outputs) throws IOException {
    Estimate estimate = request.estimate();
    Provenance provenance = request.provenance();
    boolean isFull = provenance.settings().get(FULL);
    List<String> lines = new ArrayList<>();
    answer(lines, estimate, provenance.input());
    TextTables.machines(lines, estimate);
    lines.addAll(List.of("", program(estimate.logicalCounts())));
    if (isFull) {
      lines.add("");
      details(lines, estimate);
      TextTables.baselines(lines, estimate);
    } else {
      lines.add(DesignLines.machine(estimate.design()));
      lines.add("Atoms     " + shares(estimate.qubits()));
      lines.add(DesignLines.floor(estimate));
      estimate.uncertainty().ifPresent(range -> lines.add(DesignLines.range(estimate, range)));
    }
    TextTables.frontier(lines, "Frontier", estimate.frontier());
    estimate.machines().stream()
        .filter(machine -> !machine.architecture().equals(estimate.design().architecture()))
        .forEach(
            machine ->
                TextTables.frontier(lines, "Frontier of " + machine.title(), machine.frontier()));
    if (provenance.settings().get(SiteCost.WANTED)) {
      estimate
          .calls()
          .ifPresentOrElse(
              root -> lines.addAll(CallTree.lines(root)),
              () ->
                  TextTables.sites(
                      lines,
                      estimate,
                      "Subroutine",
                      site -> site.subroutine().isEmpty() ? "(top level)" : site.subroutine()));
      TextTables.sites(
          lines,
          estimate,
          "Source line",
          site -> site.line() == 0 ? "(no line)" : "line " + site.line());
    }
    estimate.explanation().ifPresent(why -> explanation(lines, why));
    lines.add("");
    estimate.warnings().forEach(warning -> lines.add("! " + warning));
    estimate.assumptions().stream()
        .filter(assumption -> isFull || !assumption.contains("the baselines"))
        .forEach(assumption -> lines.add("- " + assumption));
    lines.add(
        String.join(", ", provenance.conditions().phrases())
            + ", error model "
            + estimate.models().get("errors"));
    lines.add(
        "qweft "
            + provenance.version()
            + ", input "
            + provenance.inputSha256().substring(0, 12)
            + (isFull ? "" : "; --full shows more"));
    Writer out = outputs.open("estimate.txt");
    for (String line : lines) {
      out.write(Units.plain(line).stripTrailing() + "\n");
    }
  }

  private static void answer(List<String> lines, Estimate estimate, String input) {
    String machine =
        estimate.machines().stream()
            .filter(own -> own.architecture().equals(estimate.design().architecture()))
            .map(MachineResult::title)
            .findFirst()
            .orElse(estimate.design().kind());
    lines.add(
        input
            + " on "
            + machine
            + ": "
            + Quantities.count(estimate.qubits().total())
            + " atoms for "
            + Quantities.time(estimate.runtime().total())
            + ", error "
            + Quantities.digits(estimate.errors().total().doubleValue())
            + " of the budget "
            + Quantities.digits(estimate.budget()));
    estimate
        .algorithm()
        .ifPresent(
            algorithm ->
                lines.add(
                    "All shots of "
                        + algorithm.name()
                        + " take "
                        + Quantities.time(
                            algorithm.shots() * estimate.runtime().total().doubleValue())
                        + ", in "
                        + Quantities.digits(algorithm.shots())
                        + " on average; all other figures are for one shot."));
    if (estimate.fromCounts()) {
      lines.add(
          "From counts: these figures are a model. They price a serial stand-in, not a program's gates.");
    }
    lines.addAll(Verdict.sentences(estimate));
  }

  private static String program(LogicalCounts counts) {
    return "Program   %s qubits, %s T, %s CCZ, %s rotations, %s measurements"
        .formatted(
            Stream.of(
                    counts.numQubits(),
                    counts.tCount(),
                    counts.cczCount(),
                    counts.rotationCount(),
                    counts.measurementCount())
                .map(Quantities::count)
                .toArray());
  }

  private static String shares(Breakdown whole) {
    return whole.parts().stream()
        .filter(part -> part.amount().doubleValue() > 0)
        .map(
            part ->
                part.label()
                    + " "
                    + Units.percent(part.amount().doubleValue(), whole.total().doubleValue()))
        .collect(Collectors.joining("; "));
  }

  private static void details(List<String> lines, Estimate estimate) {
    TextTables.breakdown(lines, "Physical qubits", estimate.qubits(), Quantities::count);
    TextTables.breakdown(lines, "Runtime", estimate.runtime(), Quantities::time);
    lines.add(
        TextTables.row("Error", Quantities.digits(estimate.errors().total().doubleValue()), "", "")
                .stripTrailing()
            + "  of the budget "
            + Quantities.digits(estimate.budget()));
    String shares = shares(estimate.errors());
    if (!shares.isEmpty()) {
      lines.add("  " + shares);
    }
    lines.add("");
    DesignLines.design(lines, estimate);
    estimate
        .uncertainty()
        .ifPresent(
            range -> {
              lines.add(DesignLines.range(estimate, range));
              range
                  .chosen()
                  .ifPresent(
                      errors ->
                          lines.add(
                              String.format(
                                  Locale.ROOT,
                                  "          each edge has a design of its own; this one fails there with %.1e and %.1e",
                                  errors.best(),
                                  errors.worst())));
              if (!range.otherModels().isEmpty()) {
                lines.add(
                    "          under other error models: "
                        + range.otherModels().entrySet().stream()
                            .map(
                                other ->
                                    other.getKey()
                                        + " "
                                        + other
                                            .getValue()
                                            .map(
                                                point ->
                                                    Quantities.count(point.physicalQubits())
                                                        + " qubits")
                                            .orElse("no design"))
                            .collect(Collectors.joining("; ")));
              }
            });
  }

  private static void explanation(List<String> lines, Explanation why) {
    lines.addAll(List.of("", "Why this design"));
    why.reasons().forEach(reason -> lines.add("  " + reason));
    alternatives(lines, "Designs that were not chosen", why.rejected());
    alternatives(lines, "What would help, most first", why.levers());
  }

  private static void alternatives(
      List<String> lines, String title, List<Explanation.Alternative> all) {
    lines.addAll(List.of("", title));
    all.forEach(
        other ->
            lines.addAll(
                List.of(
                    "  " + other.name() + ": " + other.verdict(),
                    "      --set " + other.setting())));
  }
}
