package org.qweft.host.internal.sweep;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.qweft.api.estimate.Estimate;
import org.qweft.api.schedule.Architecture;

/**
 * Qubits and runtime against a sweep's first property, side by side, with lattice surgery dashed.
 */
public final class SweepPlot {
  /** Okabe and Ito's colours, which colour-blind readers can tell apart. */
  private static final List<String> COLOURS =
      List.of("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000");

  private static final int LEFT = 64;
  private static final int TOP = 12;
  private static final int WIDTH = 280;
  private static final int HEIGHT = 210;
  private static final int PANEL = LEFT + WIDTH + 26;
  private static final int LEGEND = TOP + HEIGHT + 58;
  private static final int LINE = 16;
  private static final int MAX_TICKS = 5;

  private final String key;
  private final Map<String, List<SweepTable.Line>> series = new LinkedHashMap<>();
  private final Map<String, Double> across = new LinkedHashMap<>();
  private final StringBuilder out = new StringBuilder();

  public SweepPlot(SweepTable table) {
    key = table.keys().get(0);
    table
        .lines()
        .forEach(
            line ->
                series
                    .computeIfAbsent(
                        line.program()
                            + table.keys().stream()
                                .skip(1)
                                .map(
                                    other ->
                                        ", " + SweepTable.label(other) + " " + line.value(other))
                                .collect(Collectors.joining()),
                        name -> new ArrayList<>())
                    .add(line));
    List<String> values = table.lines().stream().map(line -> line.value(key)).distinct().toList();
    DoubleSummaryStatistics numbers =
        values.stream().mapToDouble(SweepTable::number).summaryStatistics();
    DoubleUnaryOperator scale =
        numbers.getMin() > 0 && numbers.getMax() >= 9.9 * numbers.getMin() ? Math::log : x -> x;
    double low = scale.applyAsDouble(numbers.getMin());
    double span = scale.applyAsDouble(numbers.getMax()) - low;
    values.forEach(
        value ->
            across.put(
                value,
                WIDTH
                    * (span > 0
                        ? 0.04 + 0.92 * (scale.applyAsDouble(SweepTable.number(value)) - low) / span
                        : (across.size() + 0.5) / values.size())));
  }

  public String svg() {
    int height = LEGEND + LINE * series.size() + 8;
    add(
        "<svg xmlns='http://www.w3.org/2000/svg' width='%d' height='%d' viewBox='0 0 %1$d %2$d' font-family='Helvetica, Arial, sans-serif' font-size='12'>",
        2 * PANEL, height);
    add("<desc>qweft-sweep, version 1</desc><rect width='100%%' height='100%%' fill='white'/>");
    panel(
        0,
        "physical qubits",
        estimate -> estimate.qubits().total().doubleValue(),
        patches -> (double) patches.physicalQubits());
    panel(
        PANEL,
        "runtime (s)",
        estimate -> estimate.runtime().total().doubleValue() / 1e9,
        patches -> patches.runtime().doubleValue() / 1e9);
    text(
        LEFT,
        LEGEND,
        "start",
        "Solid: the chosen design. Dashed: surface-code patches on the same atoms.");
    int row = 0;
    for (String name : series.keySet()) {
      add(
          "<path d='M%d %d h22' stroke='%s' stroke-width='2'/>",
          LEFT, LEGEND + LINE * (row + 1) - 4, COLOURS.get(row % COLOURS.size()));
      text(LEFT + 28, LEGEND + LINE * ++row, "start", name);
    }
    return out + "</svg>\n";
  }

  private void panel(
      int offset,
      String title,
      Function<Estimate, Double> own,
      Function<Estimate.Point, Double> other) {
    List<Function<SweepTable.Line, Optional<Double>>> curves =
        List.of(
            line -> line.estimate().map(own).filter(y -> y > 0),
            line -> line.machine(Architecture.PATCHES).map(other).filter(y -> y > 0));
    DoubleSummaryStatistics all =
        series.values().stream()
            .flatMap(List::stream)
            .flatMap(line -> curves.stream().flatMap(curve -> curve.apply(line).stream()))
            .mapToDouble(Math::log10)
            .summaryStatistics();
    int low = all.getCount() == 0 ? 0 : (int) Math.floor(all.getMin());
    int high = Math.max(low + 1, (int) Math.ceil(all.getMax()));
    DoubleUnaryOperator down = power -> HEIGHT * (high - power) / (high - low);
    add("<g transform='translate(%d %d)'>", offset + LEFT, TOP);
    for (int power = low; power <= high; power += (high - low) / 8 + 1) {
      add(
          "<path d='M0 %.1f h%d' stroke='#ddd'/><text x='-6' y='%1$.1f' dy='4' text-anchor='end'>10<tspan dy='-5' font-size='9'>%d</tspan></text>",
          down.applyAsDouble(power), WIDTH, power);
    }
    double last = -WIDTH;
    for (Map.Entry<String, Double> tick :
        across.entrySet().stream().sorted(Map.Entry.comparingByValue()).toList()) {
      if (tick.getValue() - last >= (double) WIDTH / MAX_TICKS - 1) {
        last = tick.getValue();
        double number = SweepTable.number(tick.getKey());
        add("<path d='M%.1f %d v4' stroke='black'/>", last, HEIGHT);
        text(
            last,
            HEIGHT + LINE,
            "middle",
            Double.isNaN(number)
                ? tick.getKey()
                : new BigDecimal(number, new MathContext(2)).stripTrailingZeros().toPlainString());
      }
    }
    add(
        "<rect width='%d' height='%d' fill='none' stroke='black'/><text transform='translate(-46 %d) rotate(-90)' text-anchor='middle'>%s</text>",
        WIDTH, HEIGHT, HEIGHT / 2, title);
    text(WIDTH / 2.0, HEIGHT + 2 * LINE + 2, "middle", SweepTable.label(key));
    int row = 0;
    for (List<SweepTable.Line> lines : series.values()) {
      String colour = COLOURS.get(row++ % COLOURS.size());
      for (int curve = 0; curve < curves.size(); curve++) {
        StringBuilder path = new StringBuilder();
        boolean joined = false;
        for (SweepTable.Line line :
            lines.stream().sorted(Comparator.comparingDouble(this::x)).toList()) {
          Optional<Double> y =
              curves.get(curve).apply(line).map(value -> down.applyAsDouble(Math.log10(value)));
          if (y.isPresent()) {
            path.append(
                String.format(Locale.ROOT, "%s%.1f %.1f", joined ? "L" : "M", x(line), y.get()));
            add(
                "<circle cx='%.1f' cy='%.1f' r='2.5' stroke='%s' fill='%s'/>",
                x(line), y.get(), colour, curve == 0 ? colour : "white");
          }
          joined = y.isPresent();
        }
        add(
            "<path d='%s' fill='none' stroke='%s' stroke-width='1.5' stroke-dasharray='%s'/>",
            path, colour, curve == 0 ? "none" : "5 3");
      }
    }
    add("</g>");
  }

  private double x(SweepTable.Line line) {
    return requireNonNull(across.get(line.value(key)));
  }

  private void text(double x, double y, String anchor, String text) {
    add(
        "<text x='%.1f' y='%.1f' text-anchor='%s'>%s</text>",
        x,
        y,
        anchor,
        text.replace("&", "&amp;")
            .replace("<", "&lt;")
            .replace(">", "&gt;")
            .replaceAll("\\p{Cc}", " "));
  }

  @SuppressWarnings("AnnotateFormatMethod")
  private void add(String format, Object... values) {
    out.append(String.format(Locale.ROOT, format, values)).append('\n');
  }
}
