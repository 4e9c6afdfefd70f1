package org.qweft.atoms;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.qweft.api.code.BlockShape;
import org.qweft.api.schedule.Basis;
import org.qweft.codes.Lines;
import org.qweft.codes.ProductCode;

/**
 * Where an HGP code's atoms lie in a zone. Rows and columns each hold a classical code's bits and
 * checks. The data are where lines of one kind cross, and the checks a third of a site off the
 * other crossings. Each of these four sets is a quarter. Axis 0 runs down, and a sector says which
 * axes hold checks.
 */
record Block(ProductCode code, List<Lines> lines) {
  static final List<Integer> DATA = List.of(0, 3);
  private static final int CHECK_OFFSET = Routine.SITE / 3;

  static Block of(ProductCode code) {
    return new Block(code, code.factors().stream().map(factor -> factor.code().lines()).toList());
  }

  /** Blocks of one code may lie differently, and to compare their lines takes long. */
  @Override
  public boolean equals(@Nullable Object other) {
    return this == other;
  }

  @Override
  public int hashCode() {
    return System.identityHashCode(this);
  }

  static int sector(Basis checks) {
    return checks == Basis.Z ? 1 : 2;
  }

  static boolean holdsChecks(int sector, int axis) {
    return (sector >> axis & 1) == 1;
  }

  /** The place of each of a sector's lines, in the code's own order. */
  int[] places(int sector, int axis) {
    Lines along = lines.get(axis);
    int offset = DATA.contains(sector) ? 0 : CHECK_OFFSET;
    boolean checks = holdsChecks(sector, axis);
    return (checks ? along.checks() : along.bits())
        .stream()
            .mapToInt(line -> Routine.SITE * along.sweep().site(checks, line) + offset)
            .toArray();
  }

  Routine.Goal atoms(int sector) {
    int[] xs = places(sector, 1);
    int[] ys = places(sector, 0);
    Arrays.sort(xs);
    Arrays.sort(ys);
    return new Routine.Goal(-1, xs, ys);
  }

  /** In the order of the code's qubits, so that a reset or a readout says which atom is which. */
  List<Routine.Goal> data() {
    return DATA.stream()
        .map(sector -> new Routine.Goal(-1, places(sector, 1), places(sector, 0)))
        .toList();
  }

  List<Routine.Goal> all() {
    return IntStream.range(0, 4).mapToObj(this::atoms).toList();
  }

  BlockShape shape() {
    return new BlockShape(code.factors().get(0).code().size(), code.factors().get(1).code().size());
  }

  /** The two quarters of the data, each in an AOD of its own. */
  List<Routine.Goal> halves() {
    return List.of(atoms(DATA.get(0)).in(0), atoms(DATA.get(1)).in(1));
  }

  List<Routine.Goal> checks() {
    return List.of(atoms(sector(Basis.Z)), atoms(sector(Basis.X)));
  }
}
