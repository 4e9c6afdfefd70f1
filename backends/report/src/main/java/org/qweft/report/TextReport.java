package org.qweft.report;

import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.osgi.service.component.annotations.Component;
import org.qweft.api.Property;
import org.qweft.api.Quantities;
import org.qweft.api.estimate.Breakdown;
import org.qweft.api.estimate.Design;
import org.qweft.api.estimate.Estimate;
import org.qweft.api.estimate.Explanation;
import org.qweft.api.estimate.Factory;
import org.qweft.api.estimate.MachineResult;
import org.qweft.api.estimate.Provenance;
import org.qweft.api.estimate.Share;
import org.qweft.api.estimate.SiteCost;
import org.qweft.api.estimate.Uncertainty;
import org.qweft.api.program.LogicalCounts;
import org.qweft.api.program.Site;
import org.qweft.api.schedule.Sector;
import org.qweft.api.service.Backend;

/** The answer and the verdict on one screen, and the rest on request. */
@Component
public final class TextReport implements Backend {

  private static final int MAX_LINES = 20;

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
    machines(lines, estimate);
    lines.addAll(List.of("", program(estimate.logicalCounts())));
    if (isFull) {
      lines.add("");
      details(lines, estimate);
      baselines(lines, estimate);
    } else {
      lines.add(machine(estimate.design()));
      lines.add("Atoms     " + shares(estimate.qubits()));
      lines.add(floor(estimate));
      estimate.uncertainty().ifPresent(range -> lines.add(range(estimate, range)));
    }
    frontier(lines, "Frontier", estimate.frontier());
    estimate.machines().stream()
        .filter(machine -> !machine.architecture().equals(estimate.design().architecture()))
        .forEach(machine -> frontier(lines, "Frontier of " + machine.title(), machine.frontier()));
    if (provenance.settings().get(SiteCost.WANTED)) {
      estimate
          .calls()
          .ifPresentOrElse(
              root -> lines.addAll(CallTree.lines(root)),
              () ->
                  sites(
                      lines,
                      estimate,
                      "Subroutine",
                      site -> site.subroutine().isEmpty() ? "(top level)" : site.subroutine()));
      sites(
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
        "qweft "
            + provenance.version()
            + ", input "
            + provenance.inputSha256().substring(0, 12)
            + ", p = "
            + provenance.settings().values().get("qweft.hardware.error-rate")
            + ", hardware profile "
            + provenance.settings().values().get("qweft.hardware.profile")
            + ", error model "
            + estimate.models().get("errors")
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

  private static String floor(Estimate estimate) {
    return "Floor     "
        + Quantities.digits(estimate.footprint().area())
        + " mm^2, "
        + Quantities.count(estimate.footprint().aods())
        + " AODs";
  }

  private static void details(List<String> lines, Estimate estimate) {
    breakdown(lines, "Physical qubits", estimate.qubits(), Quantities::count);
    breakdown(lines, "Runtime", estimate.runtime(), Quantities::time);
    lines.add(
        row("Error", Quantities.digits(estimate.errors().total().doubleValue()), "", "")
                .stripTrailing()
            + "  of the budget "
            + Quantities.digits(estimate.budget()));
    String shares = shares(estimate.errors());
    if (!shares.isEmpty()) {
      lines.add("  " + shares);
    }
    lines.add("");
    design(lines, estimate);
    estimate
        .uncertainty()
        .ifPresent(
            range -> {
              lines.add(range(estimate, range));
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

  private static void breakdown(
      List<String> lines, String title, Breakdown breakdown, Function<Number, String> format) {
    lines.add(row(title, format.apply(breakdown.total()), "", ""));
    for (Share part : breakdown.parts()) {
      double amount = part.amount().doubleValue();
      if (amount > 0) {
        lines.add(
            row(
                "  " + part.label(),
                format.apply(part.amount()),
                Units.percent(amount, breakdown.total().doubleValue()),
                ""));
      }
    }
  }

  private static String machine(Design design) {
    String stores = design.home().blocks() + " ";
    if (isPatches(design)) {
      return "Design    "
          + (design.memory().isPresent()
              ? stores
                  + Sector.title(design.home().code().family())
                  + " stores "
                  + design.home().code().parameters()
                  + ", ports "
                  + design.ancillaFactories()
                  + "; "
              : "")
          + "surface-code patches "
          + design.processor().code().parameters()
          + ": data "
          + design.processor().blocks()
          + ", berths "
          + design.scratchBlocks();
    }
    return "Design    "
        + design.kind()
        + " "
        + design.processor().code().parameters()
        + (design.memory().isPresent()
            ? "; " + stores + "stores of " + design.home().code().parameters()
            : "")
        + "; data blocks "
        + design.processor().blocks()
        + ", scratch blocks "
        + design.scratchBlocks()
        + ", ancilla factories "
        + design.ancillaFactories();
  }

  private static boolean isPatches(Design design) {
    return design.processor().code().family().equals(Sector.PATCHES);
  }

  private static void design(List<String> lines, Estimate estimate) {
    Design design = estimate.design();
    Estimate.Work work = estimate.work();
    lines.add(machine(design));
    design
        .factories()
        .forEach(
            factory ->
                lines.add(
                    "          "
                        + factory.copies()
                        + " x "
                        + factory.state()
                        + " factory: "
                        + stages(factory)));
    lines.add(
        "Schedule  "
            + (work.gppms().signum() == 0 && isPatches(design)
                ? "as long as "
                : Quantities.count(work.gppms())
                    + " GPPMs ("
                    + Quantities.count(work.dataGppms())
                    + " outside the factories), ")
            + Quantities.count(work.rounds())
            + " rounds of "
            + Quantities.time(work.roundNanos()));
    lines.add(floor(estimate));
    lines.add(
        "Limits    qubits go most to "
            + estimate.qubits().largest().label()
            + ", and time to "
            + estimate.runtime().largest().label());
  }

  /** Each edge of the band has a best design of its own, so either may have the more qubits. */
  private static String range(Estimate estimate, Uncertainty range) {
    List<Estimate.Point> edges =
        Stream.of(range.best(), range.worst()).flatMap(Optional::stream).toList();
    return "Range     "
        + span(
            estimate.qubits().total(),
            edges.stream().map(Estimate.Point::physicalQubits),
            Quantities::count)
        + " qubits and "
        + span(
            estimate.runtime().total(),
            edges.stream().map(Estimate.Point::runtime),
            Quantities::time)
        + (range.worst().isPresent()
            ? " over the fit's 95% band"
            : ", but no design at the worse edge of the fit's 95% band");
  }

  private static String span(
      Number own, Stream<? extends Number> others, Function<Number, String> format) {
    DoubleSummaryStatistics all =
        Stream.concat(Stream.of(own), others).mapToDouble(Number::doubleValue).summaryStatistics();
    return format.apply(all.getMin()) + " to " + format.apply(all.getMax());
  }

  private static String stages(Factory factory) {
    String feeder =
        factory.design().factories().stream().map(TextReport::stages).collect(Collectors.joining());
    if (factory.stage().equals("switch")) {
      return feeder;
    }
    return (feeder.isEmpty() ? "" : feeder + ", ")
        + factory.stage().replace(" gathered", "")
        + (factory.design().processor().code().family().equals(Sector.PATCH_BLOCKS)
            ? " (patches, d = "
            : " (d = ")
        + factory.design().processor().code().d()
        + ")";
  }

  private static void frontier(List<String> lines, String title, List<Estimate.Point> points) {
    if (!points.isEmpty()) {
      lines.addAll(List.of("", row(title, "qubits", "runtime", "")));
    }
    points.forEach(
        point ->
            lines.add(
                row(
                    "  " + point.code().parameters(),
                    Quantities.count(point.physicalQubits()),
                    Quantities.time(point.runtime()),
                    "")));
  }

  private static void machines(List<String> lines, Estimate estimate) {
    if (!estimate.machines().isEmpty()) {
      lines.addAll(List.of("", row("Machines", "qubits", "runtime", "") + "atom-seconds"));
    }
    for (MachineResult machine : estimate.machines()) {
      String name = "  " + machine.title();
      lines.add(
          machine
              .best()
              .map(
                  point ->
                      row(
                              name,
                              Quantities.count(point.physicalQubits()),
                              Quantities.time(point.runtime()),
                              "")
                          + Quantities.digits(
                              point.physicalQubits() * point.runtime().doubleValue() / 1e9)
                          + (machine.isExtrapolated() ? ", extrapolated" : ""))
              .orElse(name + ": no design. " + machine.reason()));
    }
  }

  /** They are a check and no rival, since they leave out Cliffords, routing and parallel gates. */
  private static void baselines(List<String> lines, Estimate estimate) {
    if (!estimate.baselines().isEmpty()) {
      lines.add(row("Surface code, from counts", "qubits", "runtime", ""));
    }
    estimate
        .baselines()
        .forEach(
            baseline ->
                lines.add(
                    row(
                        "  " + baseline.label() + ", d = " + baseline.distance(),
                        Quantities.count(baseline.physicalQubits()),
                        Quantities.time(baseline.runtime()),
                        "")));
  }

  private static void sites(
      List<String> lines, Estimate estimate, String title, Function<Site, String> name) {
    Map<String, SiteCost> sums = new LinkedHashMap<>();
    estimate
        .sites()
        .forEach(
            cost ->
                sums.merge(
                    name.apply(cost.site()),
                    cost,
                    (a, b) ->
                        new SiteCost(a.site(), a.gppms().add(b.gppms()), a.nanos() + b.nanos())));
    lines.addAll(List.of("", row(title, "GPPMs", "time", "share")));
    sums.entrySet().stream()
        .sorted(Comparator.comparingDouble(entry -> -entry.getValue().nanos()))
        .limit(MAX_LINES)
        .forEachOrdered(
            entry -> {
              SiteCost cost = entry.getValue();
              lines.add(
                  row(
                      "  " + entry.getKey(),
                      Quantities.count(cost.gppms()),
                      Quantities.time(cost.nanos()),
                      Units.percent(cost.nanos(), estimate.runtime().total().doubleValue())));
            });
    if (sums.size() > MAX_LINES) {
      lines.add("  and " + (sums.size() - MAX_LINES) + " more, which --format json lists");
    }
  }

  private static String row(String label, String first, String second, String third) {
    return String.format(
        "%-32s%14s%12s%" + (third.isEmpty() ? 2 : 7) + "s", label, first, second, third);
  }
}
