package org.qweft.compiler.placement;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.qweft.api.patches.PatchFloor;

/**
 * Cuts a lookup's word into <em>segments</em>: groups of patches that lie together. Each row of the
 * lookup has a copy of its control in the middle of each segment, so that all its CNOTs are short
 * flights.
 */
public final class Segments {
  /**
   * In slots from its middle. Flights within a wider segment would make every beat slow and noisy.
   */
  private static final int WIDEST = 12;

  /** A copy is made from another within so many slots, if there is one. */
  private static final int HOP = 12;

  /** A beat with no flight takes about as long as a flight over so many more slots. */
  private static final int BARE_BEAT = 5;

  /**
   * Some slots of the word.
   *
   * @param radius the longest flight from the middle
   */
  public record Segment(List<Integer> slots, int middle, int radius) {}

  /** The copy in one segment is made from that in another. Both are places in {@link #all}. */
  public record Hop(int from, int to) {}

  private final PatchFloor floor;
  private final List<Segment> segments = new ArrayList<>();

  /**
   * A patch takes one CNOT in a beat, so a segment gains nothing by having fewer patches than there
   * are rows.
   *
   * @param atOnce the most segments for which all rows have berths at once
   * @param inTurn the most if rows wait for each other's berths, which is worth it only to shorten
   *     flights
   */
  public Segments(PatchFloor floor, List<Integer> word, int rows, int atOnce, int inTurn) {
    this.floor = floor;
    segments.add(segment(word));
    while (true) {
      Optional<Segment> worst =
          segments.stream()
              .filter(
                  segment ->
                      (segment.slots().size() > rows && segments.size() < atOnce)
                          || (segment.radius() > WIDEST && segments.size() < inTurn))
              .max(
                  Comparator.comparingLong(
                      segment -> time(segment.slots().size(), segment.radius())));
      if (worst.isEmpty()) {
        return;
      }
      segments.remove(worst.get());
      segments.addAll(halves(worst.get(), rows));
    }
  }

  public List<Segment> all() {
    return segments;
  }

  /** The place of the segment whose middle is nearest to the slot. */
  public int nearest(int slot) {
    return Collections.min(
        IntStream.range(0, segments.size()).boxed().toList(),
        Comparator.comparingInt(segment -> floor.distance(slot, segments.get(segment).middle())));
  }

  /**
   * The hops that take a copy from the first segment to all others, beat by beat. In each beat
   * every copy so far goes to the segment within its reach that lies farthest from all that have
   * one.
   */
  public List<Hop> spread(int first) {
    List<Hop> hops = new ArrayList<>();
    List<Integer> reached = new ArrayList<>(List.of(first));
    int[] gaps =
        IntStream.range(0, segments.size()).map(segment -> distance(first, segment)).toArray();
    gaps[first] = -1;
    while (reached.size() < segments.size()) {
      int reach = Math.max(HOP, Arrays.stream(gaps).filter(gap -> gap >= 0).min().orElseThrow());
      for (int from : List.copyOf(reached)) {
        IntStream.range(0, segments.size())
            .filter(to -> gaps[to] >= 0 && distance(from, to) <= reach)
            .boxed()
            .max(Comparator.comparingInt(to -> gaps[to]))
            .ifPresent(
                to -> {
                  hops.add(new Hop(from, to));
                  reached.add(to);
                  Arrays.setAll(
                      gaps,
                      segment ->
                          segment == to ? -1 : Math.min(gaps[segment], distance(to, segment)));
                });
      }
    }
    return hops;
  }

  private int distance(int segment, int other) {
    return floor.distance(segments.get(segment).middle(), segments.get(other).middle());
  }

  private static long time(int patches, int radius) {
    return (long) patches * (BARE_BEAT + radius);
  }

  /**
   * The straight cut whose parts are quickest. A segment with many patches is cut after a multiple
   * of the rows.
   */
  private List<Segment> halves(Segment segment, int rows) {
    int size = segment.slots().size();
    int step = size > rows && segment.radius() <= WIDEST ? rows : 1;
    List<Segment> best = List.of();
    long least = Long.MAX_VALUE;
    for (IntUnaryOperator line : List.<IntUnaryOperator>of(floor::row, floor::column)) {
      List<Integer> sorted =
          segment.slots().stream().sorted(Comparator.comparingInt(line::applyAsInt)).toList();
      int[] before = radii(sorted);
      List<Integer> backwards = new ArrayList<>(sorted);
      Collections.reverse(backwards);
      int[] after = radii(backwards);
      for (int cut = step; cut < size; cut += step) {
        long time = time(cut, before[cut - 1]) + time(size - cut, after[size - cut - 1]);
        if (time < least) {
          least = time;
          best = List.of(segment(sorted.subList(0, cut)), segment(sorted.subList(cut, size)));
        }
      }
    }
    return best;
  }

  /**
   * For each slot, half the width plus half the height of the box around it and those before it.
   */
  private int[] radii(List<Integer> slots) {
    IntSummaryStatistics rows = new IntSummaryStatistics();
    IntSummaryStatistics columns = new IntSummaryStatistics();
    int[] radii = new int[slots.size()];
    for (int i = 0; i < radii.length; i++) {
      rows.accept(floor.row(slots.get(i)));
      columns.accept(floor.column(slots.get(i)));
      radii[i] = (rows.getMax() - rows.getMin() + columns.getMax() - columns.getMin() + 1) / 2;
    }
    return radii;
  }

  private Segment segment(List<Integer> slots) {
    IntSummaryStatistics rows = slots.stream().mapToInt(floor::row).summaryStatistics();
    IntSummaryStatistics columns = slots.stream().mapToInt(floor::column).summaryStatistics();
    int middle =
        (rows.getMin() + rows.getMax()) / 2 * floor.columns()
            + (columns.getMin() + columns.getMax()) / 2;
    return new Segment(slots, middle, radii(slots)[slots.size() - 1]);
  }
}
