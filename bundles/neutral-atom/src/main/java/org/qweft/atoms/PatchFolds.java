package org.qweft.atoms;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.qweft.api.moves.Move;
import org.qweft.api.patches.BeatShape;
import org.qweft.api.schedule.Basis;

/**
 * Writes the S and H gates of one patch, while its checks are set down. {@link PatchMotion}
 * explains them.
 */
final class PatchFolds {
  private static final double SIXTH = 1.0 / Routine.SITE;
  private static final List<Integer> SLOT = List.of(0);
  private static final double DIAGONAL = Math.sqrt(2);

  /** An atom of the unrotated code: a data qubit (lattice 0) or an inner check (lattice 1). */
  private record Atom(int lattice, int row, int column) {}

  private final PatchAtoms atoms;
  private final Routine out;
  private final Motion motion;

  private final int d;

  PatchFolds(PatchAtoms atoms, Routine out) {
    this.atoms = atoms;
    this.out = out;
    motion = atoms.motion.motion();

    d = atoms.code.d;
  }

  /** Without the gates, the patch is only mirrored. */
  void hadamard(boolean withGates) {
    gates(withGates);
    transpose(0, own(false));
  }

  /**
   * The atoms below the diagonal step aside, go to their mirrors' places for a CZ, and come back.
   */
  void quarterTurn(Basis axis) {
    gates(axis == Basis.X);
    out.on(Move.Kind.GATE, motion.gate(), "s", diagonal(d, 0));
    out.on(Move.Kind.GATE, 0, "s_dag", diagonal(d - 1, PatchAtoms.HALF));
    stepAside(0, 1);
    List<Atom> mirrored = transpose(1, own(true));
    pick(atoms.core(0, d).stream().map(half -> half.shifted(1, -1)).toList(), 1, mirrored);
    out.pulse("cz", List.of());
    out.drop();
    transpose(1, mirrored);
    stepAside(1, 0);
    gates(axis == Basis.X);
  }

  /** An H on each atom, or else a wait as long. */
  private void gates(boolean areOn) {
    out.on(
        areOn ? Move.Kind.GATE : Move.Kind.WAIT,
        motion.gate(),
        areOn ? "h" : "",
        areOn ? atoms.core(0, d) : List.of());
  }

  private List<Routine.Goal> diagonal(int length, int offset) {
    return IntStream.range(0, length)
        .mapToObj(i -> atoms.grid(-1, SLOT, new int[] {i}, new int[] {i}, offset))
        .toList();
  }

  private List<Atom> own(boolean belowDiagonal) {
    List<Atom> all = new ArrayList<>();
    for (int lattice = 0; lattice < 2; lattice++) {
      for (int row = 0; row < d - lattice; row++) {
        for (int column = 0; column < (belowDiagonal ? row : d - lattice); column++) {
          all.add(new Atom(lattice, row, column));
        }
      }
    }
    return all;
  }

  /**
   * Moves the atoms below the diagonal from one layer to another. Layer 1 lies a sixth up and
   * right.
   */
  private void stepAside(int from, int to) {
    for (int first = 1; first < d; first += BeatShape.LEAST_AODS) {
      List<Routine.Goal> loads = new ArrayList<>();

      for (int row = first; row < Math.min(d, first + BeatShape.LEAST_AODS); row++) {
        Routine.Goal data =
            atoms.grid(loads.size(), SLOT, new int[] {row}, PatchAtoms.upTo(row), 0);
        int lattices = row < d - 1 ? 2 : 1;
        loads.add(
            new Routine.Goal(
                    data.aod(), withChecks(data.xs(), lattices), withChecks(data.ys(), lattices))
                .shifted(from, -from));
      }
      pick(loads, from, own(true));
      out.move(
          loads.stream().map(goal -> goal.shifted(to - from, from - to)).toList(),
          DIAGONAL * SIXTH);
      out.drop();
    }
  }

  private static int[] withChecks(int[] lines, int lattices) {
    return Arrays.stream(lines)
        .flatMap(line -> IntStream.range(0, lattices).map(i -> line + i * PatchAtoms.HALF))
        .toArray();
  }

  /**
   * Returns where the atoms then are. Those that go up and those that go down keep to lanes of
   * their own.
   */
  private List<Atom> transpose(int layer, List<Atom> start) {
    List<Atom> now = start;
    for (PatchMotion.Exchange exchange : atoms.motion.exchanges()) {
      List<Routine.Goal> loads = new ArrayList<>();

      for (int convoy = 0; convoy < BeatShape.LEAST_AODS; convoy++) {
        int lattice = convoy / 2;
        int way = way(convoy);
        loads.add(
            atoms
                .grid(
                    loads.size(),
                    SLOT,
                    lines(exchange, way > 0),
                    lines(exchange, way < 0),
                    lattice * PatchAtoms.HALF)
                .shifted(layer, -layer));
      }
      pick(loads, layer, now);
      int far = Routine.SITE * exchange.shift();
      shift(loads, 1, 0, DIAGONAL * SIXTH);
      shift(loads, 1, far, DIAGONAL * exchange.shift());
      shift(loads, 0, far, DIAGONAL * SIXTH);
      out.drop();
      now =
          now.stream()
              .map(
                  atom ->
                      new Atom(
                          atom.lattice(),
                          atom.row() - way(exchange, atom) * exchange.shift(),
                          atom.column() + way(exchange, atom) * exchange.shift()))
              .toList();
    }
    return now;
  }

  private void shift(Collection<Routine.Goal> homes, int lane, int far, double sites) {
    out.move(
        homes.stream()
            .map(
                home ->
                    home.shifted(way(home.aod()) * (lane + far), way(home.aod()) * (lane - far)))
            .toList(),
        sites);
  }

  /** 1 for up and right, -1 for down and left, and 0 for staying. */
  private static int way(PatchMotion.Exchange exchange, Atom atom) {
    int row = exchange.digit(atom.row());
    int column = exchange.digit(atom.column());
    return Math.max(row, column) == exchange.high() && Math.min(row, column) == exchange.low()
        ? Integer.signum(row - column)
        : 0;
  }

  private static int way(int aod) {
    return aod % 2 == 0 ? 1 : -1;
  }

  private int[] lines(PatchMotion.Exchange exchange, boolean high) {
    return IntStream.range(0, atoms.motion.box())
        .filter(line -> exchange.digit(line) == (high ? exchange.high() : exchange.low()))
        .toArray();
  }

  /** Each patch of the loads has these atoms in that layer. */
  private void pick(List<Routine.Goal> loads, int layer, List<Atom> present) {
    int side = atoms.pitch / PatchAtoms.HALF;
    BitSet filled = new BitSet();
    present.forEach(
        atom ->
            filled.set(
                (2 * atom.row() + atom.lattice()) * side + 2 * atom.column() + atom.lattice()));
    IntUnaryOperator line = place -> Math.floorMod(place, atoms.pitch) / PatchAtoms.HALF;
    out.pick(
        loads,
        load ->
            load.count(
                (x, y) ->
                    filled.get(line.applyAsInt(y + layer) * side + line.applyAsInt(x - layer))));
  }
}
