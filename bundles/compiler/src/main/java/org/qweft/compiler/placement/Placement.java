package org.qweft.compiler.placement;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.qweft.api.Memo;
import org.qweft.api.patches.PatchFloor;
import org.qweft.api.program.Program;
import org.qweft.api.service.PatchCompiler;
import org.qweft.compiler.layout.Layout;

/**
 * The slot of each qubit's patch. The other slots are berths: places for magic states and other
 * short-lived patches. Qubits that meet often are put near each other.
 */
public final class Placement {
  /** The first placement snakes up and down strips, as many seats wide as serves best. */
  private static final int[] STRIPS = {2, 4, 8, 16};

  private static final int TRIES_PER_QUBIT = 400;

  /** Bounds the time spent on a large program, in partners looked at. */
  private static final long MOST_WORK = 15_000_000;

  /** The placements that are kept have so many slots in all. */
  private static final int MOST_SLOTS = 100_000;

  private final PatchFloor floor;
  private final int[] slots;
  private final int[] occupants;
  private final BitSet seats = new BitSet();
  private final Partners partners;
  private long work;

  /** All that a placement depends on. Every wide floor of a program is the same, for example. */
  private record Key(PatchFloor floor, int seatsInThree, Partners partners) {}

  /** The placements that have been searched, so that none is searched twice. */
  public static final class Known {
    private final Memo<Key, Placement> placements =
        new Memo<>(MOST_SLOTS, own -> own.floor.slots());

    public Placement of(Program program, Layout layout, PatchCompiler.Target target) {
      return placements.get(key(program, layout, target), Placement::new);
    }
  }

  /** Of every three columns, berths get none, one, or on a wide floor two. */
  private static Key key(Program program, Layout layout, PatchCompiler.Target target) {
    int qubits = layout.cells();
    int berths = target.berths();
    boolean wide = target.wide() || berths > qubits / 2 + PatchCompiler.Target.LEAST_BERTHS;
    int seatsInThree = berths == 0 ? 3 : wide ? 1 : 2;
    IntPredicate seated = seated(seatsInThree);
    // Two rows give every qubit two berths beside it.
    PatchFloor floor =
        IntStream.iterate(
                qubits
                    + Math.max(
                        target.reactive() ? PatchCompiler.Target.LEAST_REACTIVE_BERTHS : 4,
                        Math.min(berths, 2 * qubits)),
                size -> size + 1)
            .mapToObj(PatchFloor::of)
            .filter(
                own ->
                    own.rows() > 1
                        && own.rows() * IntStream.range(0, own.columns()).filter(seated).count()
                            >= qubits)
            .findFirst()
            .orElseThrow();
    return new Key(floor, seatsInThree, new Partners(program, layout));
  }

  private static IntPredicate seated(int seatsInThree) {
    return column -> seatsInThree == 3 || column % 3 == 1 || (seatsInThree == 2 && column % 3 == 2);
  }

  private Placement(Key key) {
    floor = key.floor();
    partners = key.partners();
    slots = new int[partners.others.length];
    occupants = new int[floor.slots()];
    int[] order = partners.order();
    int[] columns =
        IntStream.range(0, floor.columns()).filter(seated(key.seatsInThree())).toArray();
    List<int[]> paths =
        new ArrayList<>(Arrays.stream(STRIPS).mapToObj(strip -> snake(columns, strip)).toList());
    Arrays.stream(paths.get(0)).forEach(seats::set);
    // Where all qubits meet a few busy ones, those belong in the middle.
    paths.add(
        seats.stream()
            .boxed()
            .sorted(
                Comparator.comparingDouble(
                    slot ->
                        Math.hypot(
                            floor.row(slot) - floor.rows() / 2.0,
                            floor.column(slot) - floor.columns() / 2.0)))
            .mapToInt(slot -> slot)
            .toArray());
    seat(order, Collections.min(paths, Comparator.comparingDouble(path -> seat(order, path))));
    improve();
  }

  public PatchFloor floor() {
    return floor;
  }

  public int qubits() {
    return slots.length;
  }

  public int slot(int cell) {
    return slots[cell];
  }

  public boolean isBerth(int slot) {
    return occupants[slot] < 0;
  }

  /** Seats the qubits along a path, and returns the cost. */
  private double seat(int[] order, int[] path) {
    Arrays.fill(occupants, -1);
    IntStream.range(0, order.length).forEach(i -> put(order[i], path[i]));
    return Arrays.stream(order).mapToDouble(this::cost).sum();
  }

  private int[] snake(int[] columns, int strip) {
    IntStream.Builder path = IntStream.builder();
    for (int left = 0; left < columns.length; left += strip) {
      int width = Math.min(strip, columns.length - left);
      for (int i = 0; i < floor.rows(); i++) {
        int row = left / strip % 2 == 0 ? i : floor.rows() - 1 - i;
        for (int j = 0; j < width; j++) {
          path.add(row * floor.columns() + columns[left + (i % 2 == 0 ? j : width - 1 - j)]);
        }
      }
    }
    return path.build().toArray();
  }

  /** Tries qubits beside their partners, and keeps each exchange that shortens the ways. */
  private void improve() {
    work = 0;
    SplittableRandom random = new SplittableRandom(0);
    for (long i = 0; i < (long) TRIES_PER_QUBIT * slots.length && work++ < MOST_WORK; i++) {
      int qubit = (int) (i % slots.length);
      int[] others = partners.others[qubit];
      int near = others.length == 0 ? slots[qubit] : slots[others[random.nextInt(others.length)]];
      int row = floor.row(near) + random.nextInt(-2, 3);
      int column = floor.column(near) + random.nextInt(-3, 4);
      if (others.length > 0
          && row >= 0
          && column >= 0
          && column < floor.columns()
          && seats.get(row * floor.columns() + column)) {
        tryAt(qubit, row * floor.columns() + column);
      }
    }
  }

  private void tryAt(int qubit, int slot) {
    int old = slots[qubit];
    int other = occupants[slot];
    double before = cost(qubit) + cost(other);
    put(other, old);
    put(qubit, slot);
    if (cost(qubit) + cost(other) > before) {
      put(other, slot);
      put(qubit, old);
    }
  }

  private void put(int qubit, int slot) {
    occupants[slot] = qubit;
    if (qubit >= 0) {
      slots[qubit] = slot;
    }
  }

  /**
   * Long ways count far more than short ones, because a beat lasts as long as its longest flight.
   */
  private double cost(int qubit) {
    double sum = 0;
    for (int i = 0; qubit >= 0 && i < partners.others[qubit].length; i++, work++) {
      int other = slots[partners.others[qubit][i]];
      double down = Math.abs(floor.row(other) - floor.row(slots[qubit]));
      double across = Math.abs(floor.column(other) - floor.column(slots[qubit]));
      sum += partners.weights[qubit][i] * (down * down * down + across * across * across);
    }
    return sum;
  }
}
