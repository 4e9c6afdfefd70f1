package org.qweft.compiler.patches;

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
 * Cuts a lookup's word into <em>tiles</em>: groups of patches that lie together. Each row of the
 * lookup has a copy of its control in the middle of each tile, so that all its CNOTs are short
 * flights.
 */
final class Tiles {
  /** In slots from its middle. Flights within a wider tile would make every beat slow and noisy. */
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
  record Tile(List<Integer> slots, int middle, int radius) {}

  /** The copy in one tile is made from that in another. Both are places in {@link #all}. */
  record Hop(int from, int to) {}

  private final PatchFloor floor;
  private final List<Tile> tiles = new ArrayList<>();

  /**
   * A patch takes one CNOT in a beat, so a tile gains nothing by having fewer patches than there
   * are rows.
   *
   * @param atOnce the most tiles for which all rows have berths at once
   * @param inTurn the most if rows wait for each other's berths, which is worth it only to shorten
   *     flights
   */
  Tiles(PatchFloor floor, List<Integer> word, int rows, int atOnce, int inTurn) {
    this.floor = floor;
    tiles.add(tile(word));
    while (true) {
      Optional<Tile> worst =
          tiles.stream()
              .filter(
                  tile ->
                      (tile.slots().size() > rows && tiles.size() < atOnce)
                          || (tile.radius() > WIDEST && tiles.size() < inTurn))
              .max(Comparator.comparingLong(tile -> time(tile.slots().size(), tile.radius())));
      if (worst.isEmpty()) {
        if (System.getenv("QT") != null && word.size() > 400) {
          System.err.println(
              "TILES " + tiles.stream().map(t -> t.slots().size() + "r" + t.radius()).toList());
        } // DBG
        return;
      }
      tiles.remove(worst.get());
      tiles.addAll(halves(worst.get(), rows));
    }
  }

  List<Tile> all() {
    return tiles;
  }

  /** The place of the tile whose middle is nearest to the slot. */
  int nearest(int slot) {
    return Collections.min(
        IntStream.range(0, tiles.size()).boxed().toList(),
        Comparator.comparingInt(tile -> floor.distance(slot, tiles.get(tile).middle())));
  }

  /**
   * The hops that take a copy from the first tile to all others, beat by beat. In each beat every
   * copy so far goes to the tile within its reach that lies farthest from all that have one.
   */
  List<Hop> spread(int first) {
    List<Hop> hops = new ArrayList<>();
    List<Integer> reached = new ArrayList<>(List.of(first));
    int[] gaps = IntStream.range(0, tiles.size()).map(tile -> distance(first, tile)).toArray();
    gaps[first] = -1;
    while (reached.size() < tiles.size()) {
      int reach = Math.max(HOP, Arrays.stream(gaps).filter(gap -> gap >= 0).min().orElseThrow());
      for (int from : List.copyOf(reached)) {
        IntStream.range(0, tiles.size())
            .filter(to -> gaps[to] >= 0 && distance(from, to) <= reach)
            .boxed()
            .max(Comparator.comparingInt(to -> gaps[to]))
            .ifPresent(
                to -> {
                  hops.add(new Hop(from, to));
                  reached.add(to);
                  Arrays.setAll(
                      gaps, tile -> tile == to ? -1 : Math.min(gaps[tile], distance(to, tile)));
                });
      }
    }
    return hops;
  }

  private int distance(int tile, int other) {
    return floor.distance(tiles.get(tile).middle(), tiles.get(other).middle());
  }

  private static long time(int patches, int radius) {
    return (long) patches * (BARE_BEAT + radius);
  }

  /**
   * The straight cut whose parts are quickest. A tile with many patches is cut after a multiple of
   * the rows.
   */
  private List<Tile> halves(Tile tile, int rows) {
    int size = tile.slots().size();
    int step = size > rows && tile.radius() <= WIDEST ? rows : 1;
    List<Tile> best = List.of();
    long least = Long.MAX_VALUE;
    for (IntUnaryOperator line : List.<IntUnaryOperator>of(floor::row, floor::column)) {
      List<Integer> sorted =
          tile.slots().stream().sorted(Comparator.comparingInt(line::applyAsInt)).toList();
      int[] before = radii(sorted);
      List<Integer> backwards = new ArrayList<>(sorted);
      Collections.reverse(backwards);
      int[] after = radii(backwards);
      for (int cut = step; cut < size; cut += step) {
        long time = time(cut, before[cut - 1]) + time(size - cut, after[size - cut - 1]);
        if (time < least) {
          least = time;
          best = List.of(tile(sorted.subList(0, cut)), tile(sorted.subList(cut, size)));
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

  private Tile tile(List<Integer> slots) {
    IntSummaryStatistics rows = slots.stream().mapToInt(floor::row).summaryStatistics();
    IntSummaryStatistics columns = slots.stream().mapToInt(floor::column).summaryStatistics();
    int middle =
        (rows.getMin() + rows.getMax()) / 2 * floor.columns()
            + (columns.getMin() + columns.getMax()) / 2;
    return new Tile(slots, middle, radii(slots)[slots.size() - 1]);
  }
}
