package org.qweft.simulator;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.qweft.api.schedule.Basis;
import org.qweft.api.schedule.Cell;
import org.qweft.api.schedule.Grid;

/** The cells of one block. A cell gets a qubit only when something touches it. */
final class Block {
  /** A cell that has no qubit yet. Cells that start out entangled share one seed. */
  private static final class Seed {
    private final IntFunction<Integer> qubitOfPart;

    Seed(Supplier<int[]> make) {
      int[][] made = new int[1][];
      qubitOfPart =
          part -> {
            if (made[0] == null) {
              made[0] = make.get();
            }
            return made[0][part];
          };
    }
  }

  /** One part of a seed, with an H still to come if {@code turned}. */
  private record Pending(Seed seed, int part, boolean turned) {}

  private final QuantumState state;
  private final int side;

  /** Only a store may have another number of them than its side. */
  private final int columns;

  private Map<Integer, Integer> qubits = new TreeMap<>();
  private Map<Integer, Pending> pending = new TreeMap<>();

  /** The state of every other cell. */
  private Basis rest;

  /** Whether CZ-S has acted on the other cells, all in +. */
  private boolean folded;

  Block(QuantumState state, Grid grid, Basis basis) {
    this.state = state;
    side = grid.rows();
    columns = grid.columns();
    this.rest = basis;
  }

  /** Puts one state across the same cell of each block, to be made at its first use. */
  static void plant(List<Block> blocks, Cell cell, Supplier<int[]> make) {
    Seed seed = new Seed(make);
    for (int part = 0; part < blocks.size(); part++) {
      blocks.get(part).pending.put(blocks.get(part).place(cell), new Pending(seed, part, false));
    }
  }

  int qubit(Cell cell) {
    return qubit(place(cell));
  }

  private int place(Cell cell) {
    return cell.row() * columns + cell.column();
  }

  private int mirror(int place) {
    return place % side * side + place / side;
  }

  private int qubit(int place) {
    Integer known = qubits.get(place);
    if (known != null) {
      return known;
    }
    Pending seed = pending.remove(place);
    int qubit = seed == null ? state.create(rest) : seed.seed().qubitOfPart.apply(seed.part());
    qubits.put(place, qubit);
    if (seed != null && seed.turned()) {
      state.h(qubit);
    }
    if (folded) {
      if (mirror(place) != place) {
        qubits.put(mirror(place), state.create(rest));
      }
      foldAt(place);
    }
    return qubit;
  }

  private void foldAt(int place) {
    if (mirror(place) == place) {
      state.s(qubit(place));
    } else {
      state.cz(qubit(place), qubit(mirror(place)));
    }
  }

  private void unfold() {
    if (folded) {
      IntStream.range(0, side * side).forEach(this::qubit);
    }
    folded = false;
  }

  private boolean isPlain(int place) {
    return !qubits.containsKey(place) && !pending.containsKey(place);
  }

  void czS() {
    unfold();
    if (qubits.isEmpty() && pending.isEmpty() && rest == Basis.X) {
      folded = true;
    } else {
      IntStream.range(0, side * side).filter(place -> place <= mirror(place)).forEach(this::foldAt);
    }
  }

  void hSwap() {
    move(this::mirror);
    qubits.values().forEach(state::h);
    pending.replaceAll((place, seed) -> new Pending(seed.seed(), seed.part(), !seed.turned()));
    rest = rest.other();
  }

  void translate(int rows, int columns) {
    move(
        place ->
            Math.floorMod((long) place / side + rows, side) * side
                + Math.floorMod((long) place % side + columns, side));
  }

  private void move(IntUnaryOperator to) {
    unfold();
    qubits = moved(qubits, to);
    pending = moved(pending, to);
  }

  private static <T> Map<Integer, T> moved(Map<Integer, T> cells, IntUnaryOperator to) {
    Map<Integer, T> moved = new TreeMap<>();
    cells.forEach((place, content) -> moved.put(to.applyAsInt(place), content));
    return moved;
  }

  void cnotOnto(Block target) {
    unfold();
    target.unfold();
    for (int place = 0; place < side * side; place++) {
      boolean idle =
          (isPlain(place) && rest == Basis.Z) || (target.isPlain(place) && target.rest == Basis.X);
      if (!idle) {
        state.cnot(qubit(place), target.qubit(place));
      }
    }
  }

  /** Ends the block, and returns the listed cells' bits. */
  List<Boolean> measure(Basis basis, List<Cell> cells) {
    cells.forEach(this::qubit);
    Map<Integer, Boolean> bits = new HashMap<>();
    qubits.forEach((place, qubit) -> bits.put(place, state.destroy(basis, qubit)));
    return cells.stream().map(cell -> requireNonNull(bits.get(place(cell)))).toList();
  }
}
