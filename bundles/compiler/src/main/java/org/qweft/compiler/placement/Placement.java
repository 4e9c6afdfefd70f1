package org.qweft.compiler.placement;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.SplittableRandom;
import org.qweft.api.patches.PatchCompiler;
import org.qweft.api.patches.PatchFloor;
import org.qweft.api.program.Program;
import org.qweft.compiler.layout.Layout;

/**
 * The slot of each qubit's patch. The other slots are berths: places for magic states and other
 * short-lived patches. Qubits that meet often are put near each other.
 */
public final class Placement {
  /** The first placement snakes up and down strips of this many columns. */
  private static final int STRIP = 6;

  private static final int TRIES_PER_QUBIT = 400;

  /** Bounds the time spent on a large program, in partners looked at. */
  private static final long MOST_WORK = 40_000_000;

  private final PatchFloor floor;
  private final int[] slots;
  private final int[] occupants;
  private final BitSet seats = new BitSet();
  private final Partners partners;
  private long work;

  /** The more berths are wanted, the more of every three columns are left to them. */
  public Placement(Program program, Layout layout, int berths) {
    int qubits = layout.cells();
    int seatsInThree = berths == 0 ? 3 : 2 * berths <= qubits + 2 * PatchCompiler.Target.LEAST_BERTHS ? 2 : 1;
    floor = PatchFloor.of(Math.max(3 * ((qubits + seatsInThree - 1) / seatsInThree), qubits + Math.max(4, Math.min(berths, 2 * qubits))));
    partners = new Partners(program, layout);
    slots = new int[qubits];
    occupants = new int[floor.slots()];
    Arrays.fill(occupants, -1);
    int[] order = partners.order();
    int placed = 0;
    for (int slot : snake()) {
      if (seatsInThree == 3 || (floor.column(slot) % 3 == 1) == (seatsInThree == 1)) {
        seats.set(slot);
        if (placed < qubits) {
          put(order[placed++], slot);
        }
      }
    }
    improve();
  }

  public PatchFloor floor() { return floor; }

  public int qubits() { return slots.length; }

  public int slot(int cell) { return slots[cell]; }

  public boolean isBerth(int slot) { return occupants[slot] < 0; }

  private List<Integer> snake() {
    List<Integer> path = new ArrayList<>();
    for (int left = 0; left < floor.columns(); left += STRIP) {
      int width = Math.min(STRIP, floor.columns() - left);
      for (int i = 0; i < floor.rows(); i++) {
        int row = left / STRIP % 2 == 0 ? i : floor.rows() - 1 - i;
        for (int j = 0; j < width; j++) {
          path.add(row * floor.columns() + left + (i % 2 == 0 ? j : width - 1 - j));
        }
      }
    }
    return path;
  }

  /** Tries qubits beside their partners, and keeps each exchange that shortens the ways. */
  private void improve() {
    SplittableRandom random = new SplittableRandom(0);
    for (long i = 0; i < (long) TRIES_PER_QUBIT * slots.length && work++ < MOST_WORK; i++) {
      int qubit = (int) (i % slots.length);
      int[] others = partners.others[qubit];
      int near = others.length == 0 ? slots[qubit] : slots[others[random.nextInt(others.length)]];
      int row = floor.row(near) + random.nextInt(-2, 3);
      int column = floor.column(near) + random.nextInt(-3, 4);
      if (others.length > 0 && row >= 0 && column >= 0 && column < floor.columns() && seats.get(row * floor.columns() + column)) {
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

  /** Distances are squared, because a beat lasts as long as its longest flight. */
  private double cost(int qubit) {
    double sum = 0;
    for (int i = 0; qubit >= 0 && i < partners.others[qubit].length; i++, work++) {
      int other = slots[partners.others[qubit][i]];
      double way = Math.abs(floor.row(other) - floor.row(slots[qubit])) + Math.abs(floor.column(other) - floor.column(slots[qubit]));
      sum += partners.weights[qubit][i] * way * way;
    }
    return sum;
  }
}
