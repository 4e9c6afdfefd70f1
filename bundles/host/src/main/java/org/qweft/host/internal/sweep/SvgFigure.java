package org.qweft.host.internal.sweep;

import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SortedMap;
import java.util.function.DoubleUnaryOperator;

/** Panels with a logarithmic axis upwards, side by side, above one legend. */
final class SvgFigure {
  /** A place across, from 0 to 1, and a value. A value that is not above 0 breaks the line. */
  record Dot(double across, double value) {}

  record Curve(String colour, String dashes, List<Dot> dots) {}

  /** From one place across to another. */
  record Band(double from, double to) {}

  private static final String SHADE = "#fdf0dc";
  private static final int LEFT = 64;
  private static final int TOP = 12;
  private static final int WIDTH = 280;
  private static final int HEIGHT = 210;
  private static final int PANEL = LEFT + WIDTH + 26;
  private static final int LINE = 16;
  private static final int MAX_TICKS = 5;

  private final StringBuilder out = new StringBuilder();
  private int panels;
  private int legendRows;

  void panel(
      String across,
      SortedMap<Double, String> ticks,
      String upwards,
      List<Curve> curves,
      List<Band> shaded) {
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
    shaded.forEach(
        band ->
            add(
                "<rect x='%.1f' width='%.1f' height='%d' fill='%s' shape-rendering='crispEdges'/>",
                WIDTH * band.from(), WIDTH * (band.to() - band.from()), HEIGHT, SHADE));
    for (int power = low; power <= high; power += (high - low) / 8 + 1) {
      add(
          "<path d='M0 %.1f h%d' stroke='#ddd'/><text x='-6' y='%1$.1f' dy='4' text-anchor='end'>10<tspan dy='-5' font-size='9'>%d</tspan></text>",
          down.applyAsDouble(power), WIDTH, power);
    }
    double last = -1;
    for (Map.Entry<Double, String> tick : ticks.entrySet()) {
      if (tick.getKey() - last >= 0.99 / MAX_TICKS) {
        last = tick.getKey();
        add("<path d='M%.1f %d v4' stroke='black'/>", WIDTH * last, HEIGHT);
        text(WIDTH * last, HEIGHT + LINE, "middle", tick.getValue());
      }
    }
    add(
        "<rect width='%d' height='%d' fill='none' stroke='black'/><text transform='translate(-46 %d) rotate(-90)' text-anchor='middle'>%s</text>",
        WIDTH, HEIGHT, HEIGHT / 2, upwards);
    text(WIDTH / 2.0, HEIGHT + 2 * LINE + 2, "middle", across);
    curves.forEach(curve -> draw(curve, down));
    add("</g>");
  }

  private void draw(Curve curve, DoubleUnaryOperator down) {
    StringBuilder path = new StringBuilder();
    boolean joined = false;
    for (Dot dot : curve.dots().stream().sorted(Comparator.comparingDouble(Dot::across)).toList()) {
      if (dot.value() > 0) {
        double y = down.applyAsDouble(Math.log10(dot.value()));
        path.append(
            String.format(Locale.ROOT, "%s%.1f %.1f", joined ? "L" : "M", WIDTH * dot.across(), y));
        add(
            "<circle cx='%.1f' cy='%.1f' r='2.5' fill='%s'/>",
            WIDTH * dot.across(), y, curve.colour());
      }
      joined = dot.value() > 0;
    }
    add(
        "<path d='%s' fill='none' stroke='%s' stroke-width='1.5' stroke-dasharray='%s'/>",
        path, curve.colour(), curve.dashes());
  }

  void legend(String colour, String dashes, String name) {
    legend(colour, dashes, 2, name);
  }

  private void legend(String colour, String dashes, int thickness, String name) {
    int y = TOP + HEIGHT + 58 + LINE * legendRows++;
    add(
        "<path d='M%d %d h22' stroke='%s' stroke-width='%d' stroke-dasharray='%s'/>",
        LEFT, y - 4, colour, thickness, dashes);
    text(LEFT + 28, y, "start", name);
  }

  String svg() {
    legend(SHADE, "none", 10, "error rates are extrapolated beyond the samples");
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
