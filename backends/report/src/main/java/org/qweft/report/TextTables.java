package org.qweft.report;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.qweft.api.Quantities;
import org.qweft.api.estimate.Breakdown;
import org.qweft.api.estimate.Estimate;
import org.qweft.api.estimate.MachineResult;
import org.qweft.api.estimate.Share;
import org.qweft.api.estimate.SiteCost;
import org.qweft.api.program.Site;

/** The tables of the text report, which all have the same columns. */
final class TextTables {
  private static final int MAX_LINES = 20;

  private TextTables() {}

  static void breakdown(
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

  static void frontier(List<String> lines, String title, List<Estimate.Point> points) {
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

  static void machines(List<String> lines, Estimate estimate) {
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
  static void baselines(List<String> lines, Estimate estimate) {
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

  static void sites(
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

  static String row(String label, String first, String second, String third) {
    return String.format(
        "%-32s%14s%12s%" + (third.isEmpty() ? 2 : 7) + "s", label, first, second, third);
  }
}
