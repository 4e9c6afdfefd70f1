package org.qweft.api.code;

import java.util.BitSet;
import java.util.List;
import org.qweft.api.schedule.Hyperedges;
import org.qweft.api.schedule.Step;

/**
 * All that a GPPM's cost depends on.
 *
 * @param spanning the edges that may span blocks, which the ancilla merges
 * @param shared the edges that the blocks share, which the mask picks out
 */
public record GppmShape(int blocks, Lines spanning, Lines shared) {
  private static final int LARGEST_CLOSED_UP = 6;

  /**
   * The edges of one direction.
   *
   * @param used the lines that lie in an edge
   * @param singles the edges of one line
   * @param gaps the distances that the added checks bridge, sorted. A block counts as twice its
   *     side.
   * @param first the first line, where the ancilla {@linkplain #closesUp closes up}, and else 0
   */
  public record Lines(int used, int edges, int singles, List<Integer> gaps, int first) {
    public Lines {
      gaps = List.copyOf(gaps);
    }
  }

  /**
   * Whether it has one edge across the blocks, with one line of each. Its ancilla then holds only
   * the codewords of those lines.
   */
  public boolean isNarrow(int side) {
    return spanning.edges() == 1
        && spanning.used() == blocks
        && spanning.gaps().stream().allMatch(gap -> gap > side);
  }

  /**
   * Whether a narrow GPPM's ancilla is laid out afresh, without the lines that it has lost. Each
   * pair of lines then has a sweep of its own, so this is done on small grids only.
   */
  public static boolean closesUp(int blocks, int side) {
    return blocks <= 2 && side <= LARGEST_CLOSED_UP;
  }

  /** The shape of a GPPM on blocks of that grid side. */
  public static GppmShape of(Step.Gppm gppm, int side) {
    GppmShape shape =
        new GppmShape(
            gppm.blocks().size(),
            lines(gppm.spanning(), side, true),
            lines(gppm.shared(), side, false));
    Lines own = shape.spanning;
    return shape.isNarrow(side) && closesUp(shape.blocks, side)
        ? new GppmShape(
            shape.blocks,
            new Lines(own.used, 1, own.singles, own.gaps, gppm.spanning().edges().get(0).get(0)),
            shape.shared)
        : shape;
  }

  /** An ancilla chains each line to the next, and a mask has one check over the whole edge. */
  private static Lines lines(Hyperedges lines, int side, boolean chained) {
    BitSet gaps = new BitSet();
    int used = 0;
    int singles = 0;
    for (List<Integer> edge : lines.edges()) {
      used += edge.size();
      singles += edge.size() == 1 ? 1 : 0;
      for (int i = 1; i < edge.size(); i++) {
        int from = edge.get(chained ? i - 1 : 0);
        int to = edge.get(i);
        gaps.set(to - from + (to / side - from / side) * side);
      }
    }
    return new Lines(
        used,
        lines.edges().size(),
        singles,
        gaps.isEmpty() ? List.of() : gaps.stream().boxed().toList(),
        0);
  }
}
