package org.qweft.host.internal.sweep;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.qweft.api.Quantities;
import org.qweft.api.estimate.Conditions;
import org.qweft.api.estimate.Estimate;
import org.qweft.api.estimate.MachineResult;

/**
 * A sweep as a figure. Each machine has a colour, and each program or further setting a kind of
 * dashes.
 */
public final class SweepPlot {
  private static final List<String> DASHES =
      List.of("none", "6 3", "2 2", "8 2 2 2", "12 3", "1 4");

  private final SweepTable table;
  private final Map<String, List<MachineResult>> machines;
  private final SvgFigure figure = new SvgFigure();

  public SweepPlot(SweepTable table) {
    this.table = table;
    machines = table.machines();
    machines.values().removeIf(results -> results.stream().allMatch(own -> own.best().isEmpty()));
  }

  /**
   * Atoms, time and atom-seconds against the first property, or across the files if none is varied.
   */
  public String svg() {
    List<String> keys = table.keys();
    Function<SweepTable.Line, String> label =
        line -> keys.isEmpty() ? line.program() : line.value(keys.get(0));
    Map<String, Double> places = places(table.lines().stream().map(label).distinct().toList());
    ToDoubleFunction<SweepTable.Line> across = line -> places.getOrDefault(label.apply(line), 0.0);
    Map<String, List<SweepTable.Line>> series =
        keys.isEmpty() ? Map.of("", table.lines()) : series(1);
    SortedMap<Double, String> ticks = new TreeMap<>();
    places.forEach(
        (text, place) ->
            ticks.put(
                place,
                keys.isEmpty() || Double.isNaN(Quantities.number(text))
                    ? text
                    : Quantities.digits(Quantities.number(text))));
    Map<String, ToDoubleFunction<Estimate.Point>> figures = new LinkedHashMap<>();
    figures.put("atoms", Estimate.Point::physicalQubits);
    figures.put(SvgFigure.RUNTIME, SweepPlot::seconds);
    figures.put("atom-seconds", point -> point.physicalQubits() * seconds(point));
    figures.forEach(
        (title, value) ->
            figure.panel(
                keys.isEmpty() ? "program" : Conditions.label(keys.get(0)),
                ticks,
                title,
                curves(
                    series,
                    (line, machine) ->
                        Stream.of(
                            new SvgFigure.Dot(
                                across.applyAsDouble(line),
                                line.machine(machine).map(value::applyAsDouble).orElse(0.0),
                                extrapolates(line, machine))))));
    return finish(series);
  }

  /** Every machine's frontier of atoms against time. */
  public String frontiers() {
    Map<String, List<SweepTable.Line>> series = series(0);
    DoubleSummaryStatistics powers =
        table.lines().stream()
            .flatMap(line -> machines.keySet().stream().flatMap(machine -> frontier(line, machine)))
            .mapToDouble(point -> Math.log10(seconds(point)))
            .filter(Double::isFinite)
            .summaryStatistics();
    int low = powers.getCount() == 0 ? 0 : (int) Math.floor(powers.getMin());
    int span = Math.max(low + 1, (int) Math.ceil(powers.getMax())) - low;
    SortedMap<Double, String> ticks = new TreeMap<>();
    SvgFigure.marks(low, low + span, true)
        .forEach((power, name) -> ticks.put((power - low) / span, name));
    figure.panel(
        SvgFigure.RUNTIME,
        ticks,
        "atoms",
        curves(
            series,
            (line, machine) ->
                frontier(line, machine)
                    .map(
                        point ->
                            new SvgFigure.Dot(
                                Math.max(0, Math.log10(seconds(point)) - low) / span,
                                (double) point.physicalQubits(),
                                extrapolates(line, machine)))));
    return finish(series);
  }

  /** The lines by their program and their settings, but for the first so many. */
  private Map<String, List<SweepTable.Line>> series(int skipped) {
    return table.lines().stream()
        .collect(
            Collectors.groupingBy(
                line ->
                    line.program()
                        + table.keys().stream()
                            .skip(skipped)
                            .map(key -> ", " + Conditions.label(key) + " " + line.value(key))
                            .collect(Collectors.joining()),
                LinkedHashMap::new,
                Collectors.toList()));
  }

  private List<SvgFigure.Curve> curves(
      Map<String, List<SweepTable.Line>> series,
      BiFunction<SweepTable.Line, String, Stream<SvgFigure.Dot>> dots) {
    List<SvgFigure.Curve> all = new ArrayList<>();
    for (List<SweepTable.Line> lines : series.values()) {
      String dashes = DASHES.get(all.size() / Math.max(1, machines.size()) % DASHES.size());
      machines.forEach(
          (machine, results) ->
              all.add(
                  new SvgFigure.Curve(
                      results.get(0).colour(),
                      dashes,
                      lines.stream().flatMap(line -> dots.apply(line, machine)).toList())));
    }
    return all;
  }

  private String finish(Map<String, List<SweepTable.Line>> series) {
    machines
        .values()
        .forEach(results -> figure.legend(results.get(0).colour(), "none", title(results)));
    int row = 0;
    for (Map.Entry<String, List<SweepTable.Line>> own : series.entrySet()) {
      String dashes = DASHES.get(row++ % DASHES.size());
      if (series.size() > 1
          && own.getValue().stream().anyMatch(line -> line.estimate().isPresent())) {
        figure.legend("black", dashes, own.getKey());
      }
    }
    if (series.size() == 1 && !series.containsKey("")) {
      figure.note(series.keySet().iterator().next());
    }
    figure.note(table.caption() + ".");
    table.lines().stream()
        .filter(line -> !line.mark().isEmpty())
        .map(SweepTable.Line::program)
        .distinct()
        .forEach(name -> figure.note(name + " is priced from counts, as a model."));
    return figure.svg();
  }

  /**
   * Numbers lie to scale, which is logarithmic over a decade or more. Other values are evenly
   * spaced.
   */
  private static Map<String, Double> places(List<String> values) {
    DoubleSummaryStatistics numbers =
        values.stream().mapToDouble(Quantities::number).summaryStatistics();
    DoubleUnaryOperator scale =
        numbers.getMin() > 0 && numbers.getMax() >= 9.9 * numbers.getMin() ? Math::log : x -> x;
    double low = scale.applyAsDouble(numbers.getMin());
    double span = scale.applyAsDouble(numbers.getMax()) - low;
    Map<String, Double> places = new LinkedHashMap<>();
    values.forEach(
        value ->
            places.put(
                value,
                span > 0
                    ? 0.04 + 0.92 * (scale.applyAsDouble(Quantities.number(value)) - low) / span
                    : (places.size() + 0.5) / values.size()));
    return places;
  }

  private static Stream<Estimate.Point> frontier(SweepTable.Line line, String architecture) {
    return line.estimate().stream()
        .flatMap(estimate -> estimate.machines().stream())
        .filter(machine -> machine.architecture().equals(architecture))
        .flatMap(machine -> machine.frontier().stream());
  }

  /** A memory's title names its stores' family, which may differ along one curve. */
  private static String title(List<MachineResult> results) {
    return results.stream()
        .filter(result -> result.best().isPresent())
        .map(MachineResult::title)
        .distinct()
        .collect(Collectors.joining(" or "));
  }

  private static boolean extrapolates(SweepTable.Line line, String machine) {
    return line.result(machine).filter(MachineResult::isExtrapolated).isPresent();
  }

  private static double seconds(Estimate.Point point) {
    return point.runtime().doubleValue() / 1e9;
  }
}
