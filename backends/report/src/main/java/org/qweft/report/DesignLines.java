package org.qweft.report;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.qweft.api.Quantities;
import org.qweft.api.estimate.Design;
import org.qweft.api.estimate.Estimate;
import org.qweft.api.estimate.Factory;
import org.qweft.api.estimate.Uncertainty;
import org.qweft.api.schedule.Sector;

/** The lines of the text report that describe the chosen design and its range. */
final class DesignLines {
  private DesignLines() {}

  static String floor(Estimate estimate) {
    return "Floor     "
        + Quantities.digits(estimate.footprint().area())
        + " mm^2, "
        + Quantities.count(estimate.footprint().aods())
        + " AODs";
  }

  static String machine(Design design) {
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

  static void design(List<String> lines, Estimate estimate) {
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

  private static String stages(Factory factory) {
    String feeder =
        factory.design().factories().stream()
            .map(DesignLines::stages)
            .collect(Collectors.joining());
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

  /** Each edge of the band has a best design of its own, so either may have the more qubits. */
  static String range(Estimate estimate, Uncertainty range) {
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
}
