package org.qweft.host.internal.sweep;

import java.io.File;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BiFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.qweft.api.Quantities;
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
                keys.isEmpty()
                    ? new File(text).getName()
                    : Double.isNaN(Quantities.number(text))
                        ? text
                        : Quantities.digits(Quantities.number(text))));
    NavigableSet<Double> sorted = new TreeSet<>(places.values());
    List<SvgFigure.Band> shaded =
        table.lines().stream()
            .filter(SweepPlot::extrapolates)
            .map(across::applyAsDouble)
            .distinct()
            .map(
                x ->
                    new SvgFigure.Band(
                        (x + Objects.requireNonNullElse(sorted.lower(x), -x)) / 2,
                        (x + Objects.requireNonNullElse(sorted.higher(x), 2 - x)) / 2))
            .toList();
    Map<String, ToDoubleFunction<Estimate.Point>> figures = new LinkedHashMap<>();
    figures.put("atoms", Estimate.Point::physicalQubits);
    figures.put("runtime (s)", SweepPlot::seconds);
    figures.put("atom-seconds", point -> point.physicalQubits() * seconds(point));
    figures.forEach(
        (title, value) ->
            figure.panel(
                keys.isEmpty() ? "program" : SweepTable.label(keys.get(0)),
                ticks,
                title,
                curves(
                    series,
                    (line, machine) ->
                        Stream.of(
                            new SvgFigure.Dot(
                                across.applyAsDouble(line),
                                line.machine(machine).map(value::applyAsDouble).orElse(0.0)))),
                shaded));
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
    IntStream.rangeClosed(0, span)
        .forEach(i -> ticks.put((double) i / span, Quantities.digits(Math.pow(10, low + i))));
    figure.panel(
        "runtime (s)",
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
                                (double) point.physicalQubits()))),
        table.lines().stream().anyMatch(SweepPlot::extrapolates)
            ? List.of(new SvgFigure.Band(0, 1))
            : List.of());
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
                            .map(key -> ", " + SweepTable.label(key) + " " + line.value(key))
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
    for (String name : series.keySet()) {
      if (!name.isEmpty()) {
        figure.legend("black", DASHES.get(row++ % DASHES.size()), name);
      }
    }
    table.lines().stream()
        .filter(line -> !line.mark().isEmpty())
        .map(line -> new File(line.program()).getName())
        .distinct()
        .forEach(
            name -> figure.legend("none", "none", name + " is priced from counts, as a model"));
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
    boolean anyDesign = results.stream().anyMatch(result -> result.best().isPresent());
    return results.stream()
        .filter(result -> result.best().isPresent() || !anyDesign)
        .map(MachineResult::title)
        .distinct()
        .collect(Collectors.joining(" or "));
  }

  private static boolean extrapolates(SweepTable.Line line) {
    return line.estimate().filter(Estimate::isExtrapolated).isPresent();
  }

  private static double seconds(Estimate.Point point) {
    return point.runtime().doubleValue() / 1e9;
  }
}
