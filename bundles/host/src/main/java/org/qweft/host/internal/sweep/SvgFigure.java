package org.qweft.host.internal.sweep;

import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.qweft.api.Quantities;

/** Panels with a logarithmic axis upwards, side by side, above one legend. */
final class SvgFigure {
  /** A place across, from 0 to 1, and a value. A value that is not above 0 breaks the line. */
  record Dot(double across, double value, boolean isExtrapolated) {}

  record Curve(String colour, String dashes, List<Dot> dots) {}

  /** Round times in seconds, about a decade apart. */
  private static final double[] TIMES = {
    1e-6,
    1e-5,
    1e-4,
    1e-3,
    1e-2,
    0.1,
    1,
    10,
    120,
    1200,
    7200,
    72_000,
    864_000,
    8_640_000,
    63_115_200,
    631_152_000,
    6_311_520_000.0
  };

  /** The quantity of the upward axis whose values are seconds. */
  static final String RUNTIME = "runtime";

  private static final int LEFT = 76;
  private static final int TOP = 12;
  private static final int WIDTH = 280;
  private static final int HEIGHT = 210;
  private static final int PANEL = LEFT + WIDTH + 26;
  private static final int LINE = 16;
  private static final int MAX_TICKS = 5;

  private final StringBuilder out = new StringBuilder();
  private int panels;
  private boolean hasHollowDots;
  private int legendRows;

  void panel(String across, SortedMap<Double, String> ticks, String upwards, List<Curve> curves) {
    DoubleSummaryStatistics all =
        curves.stream()
            .flatMap(curve -> curve.dots().stream())
            .filter(dot -> dot.value() > 0)
            .mapToDouble(dot -> Math.log10(dot.value()))
            .summaryStatistics();
    int low = all.getCount() == 0 ? 0 : (int) Math.floor(all.getMin());
    int high = Math.max(low + 1, (int) Math.ceil(all.getMax()));
    DoubleUnaryOperator down = power -> HEIGHT * (high - power) / (high - low);
    add("<g transform='translate(%d %d)'>", PANEL * panels++ + LEFT, TOP);
    SortedMap<Double, String> marks = marks(low, high, upwards.equals(RUNTIME));
    marks.forEach(
        (power, name) -> {
          add("<path d='M0 %.1f h%d' stroke='#ddd'/>", down.applyAsDouble(power), WIDTH);
          text(-6, down.applyAsDouble(power) + 4, "end", name);
        });
    double last = -1;
    for (Map.Entry<Double, String> tick : ticks.entrySet()) {
      if (tick.getKey() - last >= 0.99 / MAX_TICKS) {
        last = tick.getKey();
        add("<path d='M%.1f %d v4' stroke='black'/>", WIDTH * last, HEIGHT);
        text(WIDTH * last, HEIGHT + LINE, "middle", tick.getValue());
      }
    }
    add(
        "<rect width='%d' height='%d' fill='none' stroke='black'/><text transform='translate(-58 %d) rotate(-90)' text-anchor='middle'>%s</text>",
        WIDTH, HEIGHT, HEIGHT / 2, upwards);
    text(WIDTH / 2.0, HEIGHT + 2 * LINE + 2, "middle", across);
    curves.forEach(curve -> draw(curve, down));
    add("</g>");
  }

  /** At most nine labels for an axis between these powers of ten, by their own powers. */
  static SortedMap<Double, String> marks(int low, int high, boolean areSeconds) {
    double[] values =
        (areSeconds
                ? DoubleStream.concat(
                    Arrays.stream(TIMES),
                    DoubleStream.iterate(
                        10 * TIMES[TIMES.length - 1], Double::isFinite, time -> 10 * time))
                : IntStream.rangeClosed(low, high).mapToDouble(power -> Math.pow(10, power)))
            .filter(value -> Math.log10(value) >= low && Math.log10(value) <= high)
            .toArray();
    SortedMap<Double, String> marks = new TreeMap<>();
    if (areSeconds && values.length < 2) {
      values = new double[] {Math.pow(10, low), Math.pow(10, high)};
    }
    for (int i = 0; i < values.length; i += values.length / 9 + 1) {
      marks.put(
          Math.log10(values[i]),
          areSeconds ? Quantities.time(1e9 * values[i]) : Quantities.digits(values[i]));
    }
    return marks;
  }

  private void draw(Curve curve, DoubleUnaryOperator down) {
    StringBuilder path = new StringBuilder();
    boolean joined = false;
    int start = out.length();
    for (Dot dot : curve.dots().stream().sorted(Comparator.comparingDouble(Dot::across)).toList()) {
      if (dot.value() > 0) {
        double y = down.applyAsDouble(Math.log10(dot.value()));
        path.append(
            String.format(Locale.ROOT, "%s%.1f %.1f", joined ? "L" : "M", WIDTH * dot.across(), y));
        add(
            "<circle cx='%.1f' cy='%.1f' r='3' stroke='%s' fill='%s'/>",
            WIDTH * dot.across(),
            y,
            curve.colour(),
            dot.isExtrapolated() ? "white" : curve.colour());
        hasHollowDots |= dot.isExtrapolated();
      }
      joined = dot.value() > 0;
    }
    // The line goes beneath its dots, so that a hollow one stays hollow.
    out.insert(
        start,
        "<path d='%s' fill='none' stroke='%s' stroke-width='1.5' stroke-dasharray='%s'/>\n"
            .formatted(path, curve.colour(), curve.dashes()));
  }

  void legend(String colour, String dashes, String name) {
    add(
        "<path d='M%d %d h22' stroke='%s' stroke-width='2' stroke-dasharray='%s'/>",
        LEFT, nextRow() - 4, colour, dashes);
    text(LEFT + 28, nextRow(), "start", name);
    legendRows++;
  }

  /** A sentence under the legend. */
  void note(String sentence) {
    // A letter is about 6 units wide.
    for (String line :
        sentence.replaceAll("(.{1," + panels * PANEL / 6 + "})( |$)", "$1\n").split("\n", 0)) {
      text(12, nextRow(), "start", line);
      legendRows++;
    }
  }

  private int nextRow() {
    return TOP + HEIGHT + 58 + LINE * legendRows;
  }

  String svg() {
    if (hasHollowDots) {
      note("Hollow dots: error rates are extrapolated beyond the samples.");
    }
    return String.format(
        Locale.ROOT,
        "<svg xmlns='http://www.w3.org/2000/svg' width='%d' height='%d' viewBox='0 0 %1$d %2$d' font-family='Helvetica, Arial, sans-serif' font-size='12'>"
            + "<desc>qweft-sweep, version "
            + SweepTable.VERSION
            + "</desc><rect width='100%%' height='100%%' fill='white'/>%n%s</svg>%n",
        panels * PANEL + 20,
        TOP + HEIGHT + 58 + LINE * legendRows,
        out);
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
