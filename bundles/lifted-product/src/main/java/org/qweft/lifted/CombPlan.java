package org.qweft.lifted;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BinaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.qweft.api.schedule.Basis;
import org.qweft.api.stores.CombRound;

/**
 * Rows at their sites, and the chains of a round in their order. Plans of separate blocks can be
 * joined.
 */
record CombPlan(
    List<CombRound.Row> data,
    List<CombRound.Row> xChecks,
    List<CombRound.Row> zChecks,
    List<PulseOrder.Pair> pulses) {
  /**
   * The rows of data lie so many sites apart, which leaves room between them for rows of checks
   * that wait.
   */
  static CombPlan of(RowCode code, int spacing) {
    int height =
        Math.max(
            spacing * code.data().size(), Math.max(code.xChecks().size(), code.zChecks().size()));
    List<CombRound.Row> data = spread(code.data(), height);
    return new CombPlan(
        data,
        spread(code.xChecks(), height),
        spread(code.zChecks(), height),
        PulseOrder.of(code.phases(), row -> data.get(row).site()));
  }

  private static List<CombRound.Row> spread(List<Integer> widths, int height) {
    return IntStream.range(0, widths.size())
        .mapToObj(
            row -> new CombRound.Row((int) ((long) row * height / widths.size()), widths.get(row)))
        .toList();
  }

  List<CombRound.Row> checks(Basis basis) {
    return basis == Basis.X ? xChecks : zChecks;
  }

  /** The other block lies below this one, and has its pulses afterwards. */
  CombPlan above(CombPlan other) {
    int height =
        1
            + Stream.of(data, xChecks, zChecks)
                .flatMap(List::stream)
                .mapToInt(CombRound.Row::site)
                .max()
                .orElse(0);
    BinaryOperator<List<CombRound.Row>> join =
        (own, lower) ->
            Stream.concat(
                    own.stream(),
                    lower.stream().map(row -> new CombRound.Row(row.site() + height, row.width())))
                .toList();
    return new CombPlan(
        join.apply(data, other.data),
        join.apply(xChecks, other.xChecks),
        join.apply(zChecks, other.zChecks),
        Stream.concat(
                pulses.stream(),
                other.pulses.stream()
                    .map(
                        pulse ->
                            new PulseOrder.Pair(
                                pulse.x().below(xChecks.size(), height),
                                pulse.z().below(zChecks.size(), height))))
            .toList());
  }

  /** With more phases at the end. */
  CombPlan then(List<RowCode.Phase> phases) {
    return new CombPlan(
        data,
        xChecks,
        zChecks,
        Stream.concat(pulses.stream(), PulseOrder.of(phases, row -> data.get(row).site()).stream())
            .toList());
  }

  /**
   * Places every row in every pulse. A row that is not needed makes for its next dock, as far as
   * the move allows at no cost.
   */
  CombRound round() {
    Path x = new Path(Basis.X);
    Path z = new Path(Basis.Z);
    List<CombRound.Pulse> placed = new ArrayList<>();
    for (int pulse = 0; pulse < pulses.size(); pulse++) {
      int across = Math.max(x.across(pulse), z.across(pulse));
      int down = Math.max(x.down(pulse), z.down(pulse));
      placed.add(
          new CombRound.Pulse(x.advance(pulse, across, down), z.advance(pulse, across, down)));
    }
    return new CombRound(data, xChecks, zChecks, placed);
  }

  /** One comb's way through the round. */
  private final class Path {
    private final List<Chain> chains;

    /** For each pulse, the place that suits the later pulses best. */
    private final int[][] wantedLeads = new int[pulses.size() + 1][];

    private final int[] wantedOffsets = new int[pulses.size() + 1];
    private int[] leads;
    private int offset;

    Path(Basis basis) {
      chains = pulses.stream().map(pulse -> pulse.of(basis)).toList();
      leads =
          IntStream.range(0, checks(basis).size())
              .map(row -> checks(basis).get(row).site() - row)
              .toArray();
      wantedLeads[chains.size()] = leads;
      for (int pulse = chains.size() - 1; pulse >= 0; pulse--) {
        wantedLeads[pulse] = chains.get(pulse).nearest(wantedLeads[pulse + 1]);
        wantedOffsets[pulse] =
            chains.get(pulse).rows().isEmpty()
                ? wantedOffsets[pulse + 1]
                : chains.get(pulse).offset();
      }
    }

    int across(int pulse) {
      return chains.get(pulse).rows().isEmpty() ? 0 : Math.abs(wantedOffsets[pulse] - offset);
    }

    int down(int pulse) {
      int[] nearest = chains.get(pulse).nearest(leads);
      return IntStream.range(0, leads.length)
          .map(row -> Math.abs(nearest[row] - leads[row]))
          .max()
          .orElse(0);
    }

    CombRound.Stop advance(int pulse, int across, int down) {
      offset = towards(offset, wantedOffsets[pulse], across);
      leads =
          chains
              .get(pulse)
              .nearest(
                  IntStream.range(0, leads.length)
                      .map(row -> towards(leads[row], wantedLeads[pulse][row], down))
                      .toArray());
      return new CombRound.Stop(
          offset,
          IntStream.range(0, leads.length).mapToObj(row -> leads[row] + row).toList(),
          chains.get(pulse).rows());
    }
  }

  private static int towards(int from, int to, int step) {
    return Math.max(from - step, Math.min(from + step, to));
  }
}
