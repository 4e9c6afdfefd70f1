package org.qweft.codes;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.qweft.api.code.Travel;

/**
 * The gate pulses that carry out a classical code's checks along one direction of a block.
 *
 * <p>The bits lie on the first lines and the checks on the next. Either kind of line may ride in an
 * AOD, which keeps their order, and slide over the other kind. So a pulse is a set of Tanner-graph
 * edges of which no two cross, and a circulant is two runs of such edges. A line that has no gate
 * in a pulse waits a third of a site from the nearest atom.
 */
public final class Sweep {
  /** A gate between a check's line and a bit's line, each counted from the first of its kind. */
  public record Edge(int check, int bit) {}

  /** Places are in thirds of a site. A moving line's home is one third past its site. */
  public static final int THIRDS = 3;

  /** The home's distance from the lane that a sweep runs in, in sites. */
  private static final double SIDESTEP = 1.0 / 6;

  /**
   * How far from home the moving lines are in a pulse, in thirds: the bits onward, the checks back.
   */
  private record Reach(int least, int most) {}

  /**
   * A pulse whose edges differ in length by at most this has shorter moves, but holds fewer edges.
   */
  private static final int NARROW = 6;

  private final int bits;
  private final int checks;
  private final List<List<Edge>> pulses;
  private final List<Reach> reaches = new ArrayList<>();
  private final List<Integer> strides = new ArrayList<>();

  /** The sweep of least travel among a few ways to fill the pulses. */
  public static Sweep of(BitMatrix matrix) {
    Sweep wide = new Sweep(matrix, Integer.MAX_VALUE);
    Sweep narrow = new Sweep(matrix, NARROW);
    return narrow.effort() < wide.effort() ? narrow : wide;
  }

  private double effort() {
    Travel travel = travel(List.of());
    return travel.whole() + travel.halved();
  }

  /**
   * Each pulse takes the nearest edges that still fit, so the lines move outward in short steps.
   */
  private Sweep(BitMatrix matrix, int spread) {
    bits = matrix.columns();
    checks = matrix.rows();
    List<Edge> edges = new ArrayList<>();
    for (int check = 0; check < checks; check++) {
      for (int bit : matrix.support(check)) {
        edges.add(new Edge(check, bit));
      }
    }
    edges.sort((a, b) -> (a.check() - a.bit()) - (b.check() - b.bit()));
    pulses = firstFit(edges, spread);
    int[] before = new int[bits + checks + 1];
    for (List<Edge> pulse : pulses) {
      int[] onward = shifts(pulse, true, bits);
      int[] back = shifts(pulse, false, checks + 1);
      int least = Integer.MAX_VALUE;
      int most = 0;
      int stride = 0;
      for (int line = 0; line < before.length; line++) {
        int shift = line < bits ? onward[line] : -back[line - bits];
        least = Math.min(least, shift);
        most = Math.max(most, shift);
        stride = Math.max(stride, Math.abs(shift - before[line]));
        before[line] = shift;
      }
      reaches.add(new Reach(least, most));
      strides.add(stride);
    }
  }

  private List<List<Edge>> firstFit(List<Edge> edges, int spread) {
    List<Integer> shortest = new ArrayList<>();
    List<List<Edge>> all = new ArrayList<>();
    Comparator<Edge> byCheck = (a, b) -> a.check() - b.check();
    for (Edge edge : edges) {
      for (int i = 0; ; i++) {
        if (i == all.size()) {
          all.add(new ArrayList<>());
          shortest.add(edge.check() - edge.bit());
        }
        if (edge.check() - edge.bit() - shortest.get(i) > spread) {
          continue;
        }
        List<Edge> pulse = all.get(i);
        int at = -1 - Collections.binarySearch(pulse, edge, byCheck);
        if (at >= 0
            && (at == 0 || fits(pulse.get(at - 1), edge))
            && (at == pulse.size() || fits(edge, pulse.get(at)))) {
          pulse.add(at, edge);
          break;
        }
      }
    }
    return all;
  }

  /** Two lines can wait between two sites, whichever kind moves. */
  private static boolean fits(Edge first, Edge next) {
    int checks = next.check() - first.check();
    int bits = next.bit() - first.bit();
    return checks > 0 && bits > 0 && checks - 1 <= 2 * bits && bits - 1 <= 2 * checks;
  }

  /** The number of bit lines, which is also the site of the first check line. */
  public int bits() {
    return bits;
  }

  /**
   * The number of check lines. A check that is added later lies beyond them by its first bit's
   * number.
   */
  public int checks() {
    return checks;
  }

  /** The matrix's own pulses, then one for each gap that the added edges bridge. */
  List<List<Edge>> pulses(List<Edge> added) {
    Map<Integer, List<Edge>> byGap = new TreeMap<>();
    added.forEach(edge -> byGap.computeIfAbsent(gap(edge), gap -> new ArrayList<>()).add(edge));
    byGap.values().forEach(pulse -> pulse.sort(Comparator.comparingInt(Edge::check)));
    return Stream.concat(pulses.stream(), byGap.values().stream()).map(List::copyOf).toList();
  }

  /** How far an added edge's bit lies past its check's first bit. */
  int gap(Edge edge) {
    return edge.bit() - (edge.check() - checks);
  }

  /**
   * How far each of the first {@code count} bit lines, or check lines, is from its home in a pulse,
   * in thirds.
   */
  public int[] shifts(List<Edge> pulse, boolean bitsMove, int count) {
    int[] shifts = new int[count];
    int home = THIRDS * (bitsMove ? 0 : bits) + 1;
    int lastLine = -1;
    int lastSite = 0;
    for (int i = 0; i <= pulse.size(); i++) {
      int line = count;
      int site = 0;
      if (i < pulse.size()) {
        Edge edge = pulse.get(i);
        line = bitsMove ? edge.bit() : edge.check();
        site = bitsMove ? bits + edge.check() : edge.bit();
        shifts[line] = THIRDS * (site - line) - home;
      }
      for (int idle = lastLine + 1; idle < line; idle++) {
        int place;
        if (i == 0) {
          place = THIRDS * (site - line + idle) + 1;
        } else if (i == pulse.size() || site - lastSite == line - lastLine) {
          place = THIRDS * (lastSite + idle - lastLine) + 1;
        } else {
          // The waiting lines share out the two places between each pair of sites.
          int slot = (2 * (idle - lastLine) - 1) * (site - lastSite) / (line - lastLine - 1);
          place = THIRDS * (lastSite + slot / 2) + 1 + slot % 2;
        }
        shifts[idle] = place - THIRDS * idle - home;
      }
      lastLine = line;
      lastSite = site;
    }
    return shifts;
  }

  /** The first pulse of the second half of a sweep of that many pulses. */
  public static int half(int pulses) {
    return (pulses + 1) / 2;
  }

  /** The travel of a sweep whose added edges bridge these gaps, in rising order. */
  public Travel travel(List<Integer> gaps) {
    int count = pulses.size() + gaps.size();
    double whole = 0;
    for (double leg : legs(gaps, 0, count)) {
      whole += Math.sqrt(leg);
    }
    double halved = 0;
    for (double leg : halvedLegs(gaps)) {
      halved += 2 * Math.sqrt(leg);
    }
    return new Travel(bits + checks, count, whole, halved);
  }

  /**
   * The moves of one half, in which one AOD makes the first pulses while the other makes the last.
   */
  public double[] halvedLegs(List<Integer> gaps) {
    int count = pulses.size() + gaps.size();
    double[] near = legs(gaps, 0, half(count));
    double[] far = legs(gaps, half(count), count);
    for (int i = 0; i < far.length; i++) {
      near[i] = Math.max(near[i], far[i]);
    }
    return near;
  }

  /** The lengths, in sites, of the moves from home through some pulses and back. */
  public double[] legs(List<Integer> gaps, int from, int to) {
    double[] legs = new double[from == to ? 0 : to - from + 1];
    for (int i = from; i < to; i++) {
      Reach now = reach(gaps, i);
      double out = Math.hypot(Math.max(now.most(), -now.least()) / (double) THIRDS, SIDESTEP);
      if (i == from) {
        legs[0] = out;
      } else {
        Reach last = reach(gaps, i - 1);
        int stride =
            i < pulses.size()
                ? strides.get(i)
                : Math.max(now.most() - last.least(), last.most() - now.least());
        legs[i - from] = stride / (double) THIRDS;
      }
      legs[i - from + 1] = out;
    }
    return legs;
  }

  private Reach reach(List<Integer> gaps, int pulse) {
    if (pulse < pulses.size()) {
      return reaches.get(pulse);
    }
    int shift = THIRDS * (bits + checks - gaps.get(pulse - pulses.size()));
    return new Reach(shift - 1, shift + 1);
  }
}
