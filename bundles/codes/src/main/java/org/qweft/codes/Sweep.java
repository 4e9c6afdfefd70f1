package org.qweft.codes;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.qweft.api.code.Legs;
import org.qweft.api.code.Travel;

/**
 * The gate pulses that carry out a classical code's checks along one direction of a block.
 *
 * <p>Each bit and each check has a line of sites. Either kind of line may ride in an AOD, which
 * keeps their order, and slide over the other kind. So a pulse is a set of Tanner-graph edges of
 * which no two cross. A line that has no gate in a pulse waits a third of a site from the nearest
 * atom.
 */
public final class Sweep {
  /** A gate between a check's line and a bit's line, each counted from the first of its kind. */
  public record Edge(int check, int bit) {}

  /** Places are in thirds of a site. A moving line's home is one third past its site. */
  public static final int THIRDS = 3;

  /** The home's distance from the lane that a sweep runs in, in sites. */
  private static final double SIDESTEP = 1.0 / 6;

  /**
   * How far from home the moving lines are in a pulse, in thirds: the checks onward, the bits back.
   */
  private record Reach(int least, int most) {}

  /**
   * A pulse whose edges differ in length by at most this has shorter moves, but holds fewer edges.
   */
  private static final int NARROW = 6;

  /** The site of each line, rising. The checks' include those that are kept for added ones. */
  private final int[] bitSites;

  private final int[] checkSites;
  private final Sites sites;
  private final List<List<Edge>> pulses;
  private final List<Reach> reaches = new ArrayList<>();
  private final List<Integer> strides = new ArrayList<>();

  /** How far a line passes the block's edge in the matrix's own pulses, in thirds. */
  private int overhang;

  /** The sweep of a code whose bits all lie before its checks. */
  public static Sweep of(BitMatrix matrix) {
    return of(matrix, Sites.separate(matrix));
  }

  /** The sweep of least travel among a few ways to fill the pulses. */
  static Sweep of(BitMatrix matrix, Sites sites) {
    Sweep wide = new Sweep(matrix, sites, Integer.MAX_VALUE);
    Sweep narrow = new Sweep(matrix, sites, NARROW);
    return narrow.effort() < wide.effort() ? narrow : wide;
  }

  double effort() {
    Travel travel = travel(List.of());
    return travel.whole().roots() + 2 * travel.half().roots();
  }

  /** Each pulse takes the next edges by length that still fit, so the lines move in short steps. */
  private Sweep(BitMatrix matrix, Sites sites, int spread) {
    this.sites = sites;
    bitSites = rising(sites.bits(), List.of());
    checkSites = rising(sites.checks(), sites.spares());
    List<Edge> edges = new ArrayList<>();
    for (int check = 0; check < matrix.rows(); check++) {
      for (int bit : matrix.support(check)) {
        edges.add(new Edge(checkLine(check), bitLine(bit)));
      }
    }
    edges.sort((a, b) -> gap(a) != gap(b) ? gap(a) - gap(b) : a.check() - b.check());
    pulses = firstFit(edges, spread);
    int[] before = new int[sites.size()];
    for (List<Edge> pulse : pulses) {
      int[] back = shifts(pulse, true, bits());
      int[] onward = shifts(pulse, false, checks());
      int least = 0;
      int most = 0;
      int stride = 0;
      for (int line = 0; line < before.length; line++) {
        int shift = line < back.length ? -back[line] : onward[line - back.length];
        least = Math.min(least, shift);
        most = Math.max(most, shift);
        stride = Math.max(stride, Math.abs(shift - before[line]));
        before[line] = shift;
        int place =
            line < back.length
                ? THIRDS * bitSites[line] + back[line]
                : THIRDS * checkSites[line - back.length] + shift;
        overhang = Math.max(overhang, Math.max(-place, place - THIRDS * (sites.size() - 1)));
      }
      reaches.add(new Reach(least, most));
      strides.add(stride);
    }
  }

  private static int[] rising(List<Integer> some, List<Integer> more) {
    int[] all = new int[some.size() + more.size()];
    for (int i = 0; i < all.length; i++) {
      all[i] = i < some.size() ? some.get(i) : more.get(i - some.size());
    }
    Arrays.sort(all);
    return all;
  }

  private List<List<Edge>> firstFit(List<Edge> edges, int spread) {
    List<Integer> shortest = new ArrayList<>();
    List<List<Edge>> all = new ArrayList<>();
    Comparator<Edge> byCheck = (a, b) -> a.check() - b.check();
    for (Edge edge : edges) {
      for (int i = 0; ; i++) {
        if (i == all.size()) {
          all.add(new ArrayList<>());
          shortest.add(gap(edge));
        }
        if (gap(edge) - shortest.get(i) > spread) {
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
  private boolean fits(Edge first, Edge next) {
    int checks = next.check() - first.check();
    int bits = next.bit() - first.bit();
    return checks > 0
        && bits > 0
        && checks - 1 <= 2 * (bitSites[next.bit()] - bitSites[first.bit()])
        && bits - 1 <= 2 * (checkSites[next.check()] - checkSites[first.check()]);
  }

  /** The number of bit lines. */
  public int bits() {
    return bitSites.length;
  }

  /** The number of check lines, with those that are kept for added checks. */
  public int checks() {
    return checkSites.length;
  }

  /** The site of a check line or of a bit line. */
  public int site(boolean check, int line) {
    return (check ? checkSites : bitSites)[line];
  }

  int bitLine(int bit) {
    return Arrays.binarySearch(bitSites, sites.bits().get(bit));
  }

  /** The checks that may be added follow the matrix's own, one for each information bit. */
  int checkLine(int check) {
    int added = check - sites.checks().size();
    return Arrays.binarySearch(
        checkSites, added < 0 ? sites.checks().get(check) : sites.spares().get(added));
  }

  /** The matrix's own pulses, then one for each gap that the added edges bridge. */
  List<List<Edge>> pulses(List<Edge> added) {
    Map<Integer, List<Edge>> byGap = new TreeMap<>();
    added.forEach(edge -> byGap.computeIfAbsent(gap(edge), gap -> new ArrayList<>()).add(edge));
    byGap.values().forEach(pulse -> pulse.sort(Comparator.comparingInt(Edge::check)));
    return Stream.concat(pulses.stream(), byGap.values().stream()).map(List::copyOf).toList();
  }

  /** How many sites an edge's bit lies past its check. */
  int gap(Edge edge) {
    return bitSites[edge.bit()] - checkSites[edge.check()];
  }

  /**
   * How far each of the first {@code count} bit lines, or check lines, is from its home in a pulse,
   * in thirds. A waiting line rides along with its neighbours, in one of the two slots after a
   * site.
   */
  public int[] shifts(List<Edge> pulse, boolean bitsMove, int count) {
    int[] homes = bitsMove ? bitSites : checkSites;
    int[] shifts = new int[Math.max(count, homes.length)];
    int lastLine = -1;
    int lastSite = 0;
    for (int i = 0; i <= pulse.size(); i++) {
      int line = homes.length;
      int site = 0;
      if (i < pulse.size()) {
        Edge edge = pulse.get(i);
        line = bitsMove ? edge.bit() : edge.check();
        site = bitsMove ? checkSites[edge.check()] : bitSites[edge.bit()];
        shifts[line] = THIRDS * (site - homes[line]) - 1;
      }
      int slot = 2 * lastSite - 1;
      for (int idle = lastLine + 1; idle < line; idle++) {
        if (i == 0 || i == pulse.size()) {
          slot = slotAt(homes[idle] + (i == 0 ? site - homes[line] : lastSite - homes[lastLine]));
        } else {
          int even =
              2 * lastSite
                  + 2
                      * (site - lastSite)
                      * (homes[idle] - homes[lastLine])
                      / (homes[line] - homes[lastLine]);
          slot = Math.min(Math.max(even, slot + 1), 2 * site - (line - idle));
        }
        shifts[idle] = THIRDS * ((slot >> 1) - homes[idle]) + (slot & 1);
      }
      lastLine = line;
      lastSite = site;
    }
    return shifts.length == count ? shifts : Arrays.copyOf(shifts, count);
  }

  /** Beyond the block's edges the lines close up, so they overhang only half as far. */
  private int slotAt(int site) {
    return site + Math.max(0, Math.min(site, sites.size()));
  }

  /** The first pulse of the second half of a sweep of that many pulses. */
  public static int half(int pulses) {
    return (pulses + 1) / 2;
  }

  /** The travel of a sweep whose added edges bridge these gaps, in rising order. */
  public Travel travel(List<Integer> gaps) {
    int count = pulses.size() + gaps.size();
    double[] whole = legs(gaps, 0, count);
    double[] ranges = new double[whole.length];
    int least = 0;
    int most = 0;
    for (int leg = 0; leg < ranges.length; leg++) {
      Reach reach = reach(gaps, Math.min(leg, count - 1));
      least = Math.min(least, reach.least());
      most = Math.max(most, reach.most());
      ranges[leg] = (most - least) / (double) THIRDS;
    }
    // A line passes through both halves while one AOD holds it.
    double[] half = halvedLegs(gaps);
    double[] halfRanges = new double[half.length];
    Arrays.fill(halfRanges, (most - least) / (double) THIRDS);
    int beyond = overhang / THIRDS;
    for (int gap : gaps) {
      beyond = Math.max(beyond, Math.abs(gap) / 2 + 1);
    }
    return new Travel(
        sites.size(), count, beyond + 1, new Legs(whole, ranges), new Legs(half, halfRanges));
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
      double way = farthest(reach(gaps, i)) / (double) THIRDS;
      double out = Math.sqrt(way * way + SIDESTEP * SIDESTEP);
      legs[i - from] = i == from ? out : stride(gaps, i) / (double) THIRDS;
      legs[i - from + 1] = out;
    }
    return legs;
  }

  /**
   * The longest move into a pulse from the one before. All lines move alike between two added ones.
   */
  private int stride(List<Integer> gaps, int pulse) {
    int added = pulse - pulses.size();
    if (added != 0) {
      return added < 0 ? strides.get(pulse) : THIRDS * (gaps.get(added) - gaps.get(added - 1)) + 1;
    }
    Reach now = reach(gaps, pulse);
    Reach last = reach(gaps, pulse - 1);
    return Math.max(now.most() - last.least(), last.most() - now.least());
  }

  private static int farthest(Reach reach) {
    return Math.max(reach.most(), -reach.least());
  }

  private Reach reach(List<Integer> gaps, int pulse) {
    if (pulse < pulses.size()) {
      return reaches.get(pulse);
    }
    int shift = THIRDS * gaps.get(pulse - pulses.size());
    return new Reach(Math.min(0, shift) - 1, Math.max(0, shift) + 1);
  }
}
