package org.qweft.lifted;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.qweft.api.schedule.Basis;
import org.qweft.codes.BitMatrix;

/**
 * A CSS code whose qubits and checks lie in rows, with the couplings of its round.
 *
 * @param data the width of each row, and likewise for the checks
 * @param phases in their order. Within one, no row of data meets both kinds of check, so its
 *     couplings may run in any order.
 */
record RowCode(
    List<Integer> data, List<Integer> xChecks, List<Integer> zChecks, List<Phase> phases) {
  /** Couplings of the X checks and of the Z checks. */
  record Phase(List<Coupling> x, List<Coupling> z) {
    static Phase empty() {
      return new Phase(new ArrayList<>(), new ArrayList<>());
    }

    List<Coupling> of(Basis basis) {
      return basis == Basis.X ? x : z;
    }
  }

  /** A code with a cyclic symmetry, whose rows are all as wide as that. */
  static RowCode lifted(int lift, int data, int xChecks, int zChecks, List<Phase> phases) {
    return new RowCode(
        Collections.nCopies(data, lift),
        Collections.nCopies(xChecks, lift),
        Collections.nCopies(zChecks, lift),
        phases);
  }

  /**
   * The unrotated surface code. Each check meets the qubit above it, those to its left and right,
   * and the one below.
   */
  static RowCode patch(int d) {
    List<Phase> phases = Stream.generate(Phase::empty).limit(4).toList();
    for (int row = 0; row < 2 * d - 1; row++) {
      Basis basis = row % 2 == 0 ? Basis.Z : Basis.X;
      int left = basis == Basis.Z ? 0 : -1;
      List<Coupling> own =
          List.of(
              new Coupling(row / 2, row - 1, 0),
              new Coupling(row / 2, row, left),
              new Coupling(row / 2, row, left + 1),
              new Coupling(row / 2, row + 1, 0));
      for (int i = 0; i < own.size(); i++) {
        if (own.get(i).data() >= 0 && own.get(i).data() < 2 * d - 1) {
          phases.get(i).of(basis).add(own.get(i));
        }
      }
    }
    return new RowCode(
        IntStream.range(0, 2 * d - 1).mapToObj(row -> d - row % 2).toList(),
        Collections.nCopies(d - 1, d),
        Collections.nCopies(d, d - 1),
        phases);
  }

  List<Integer> checks(Basis basis) {
    return basis == Basis.X ? xChecks : zChecks;
  }

  /** The check matrices of a code whose rows are all of one width. */
  CheckMatrices matrices() {
    return new CheckMatrices(matrix(Basis.X), matrix(Basis.Z), data.get(0));
  }

  private BitMatrix matrix(Basis basis) {
    int lift = data.get(0);
    List<List<Integer>> supports =
        Stream.<List<Integer>>generate(ArrayList::new)
            .limit((long) lift * checks(basis).size())
            .toList();
    for (Coupling own : phases.stream().flatMap(phase -> phase.of(basis).stream()).toList()) {
      for (int column = Math.max(0, -own.offset());
          column < Math.min(lift, lift - own.offset());
          column++) {
        supports.get(lift * own.check() + column).add(lift * own.data() + column + own.offset());
      }
    }
    return BitMatrix.of(supports, lift * data.size());
  }
}
