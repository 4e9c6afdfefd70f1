package org.qweft.gadgets;

import static java.util.Objects.requireNonNull;

import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.qweft.api.schedule.Basis;
import org.qweft.codes.ProductCode;

/** So many unrotated patches as one block, in which their lines along that axis are interleaved. */
record PatchBundle(ProductCode patches, int side, int distance, int axis) {
  /** The sectors of a product: bit x bit, the Z checks, the X checks, and check x check. */
  private static final int BITS = 0;

  private static final int Z_CHECKS = 1;
  private static final int X_CHECKS = 2;
  private static final int CHECKS = 3;

  CodeBlock join(Processor processor, List<ColumnPort.Patch> rows) {
    int[] atoms = new int[Math.toIntExact(patches.size(0))];
    for (int row = 0; row < side; row++) {
      Iterator<Integer> own = rows.get(row).data().iterator();
      data(row).forEachOrdered(qubit -> atoms[qubit] = own.next());
    }
    CodeBlock block = processor.attach(patches, atoms);
    for (int row = 0; row < side; row++) {
      int own = row;
      ColumnPort.Patch patch = rows.get(row);
      patch
          .xChecks()
          .forEach(
              (qubit, sign) ->
                  block
                          .expected(Basis.X)[
                          element(X_CHECKS, own, qubit / distance, qubit % distance)] =
                      sign);
      patch
          .zChecks()
          .forEach(
              (qubit, sign) ->
                  block
                          .expected(Basis.Z)[
                          element(Z_CHECKS, own, qubit / distance, qubit % distance)] =
                      sign);
      block.correct(Basis.X, cell(row), patch.x());
      block.correct(Basis.Z, cell(row), patch.z());
    }
    return block;
  }

  IntStream data(int patch) {
    int inner = distance - 1;
    return IntStream.concat(
        IntStream.range(0, distance * distance)
            .map(i -> element(BITS, patch, i / distance, i % distance)),
        IntStream.range(0, inner * inner).map(i -> element(CHECKS, patch, i / inner, i % inner)));
  }

  Map<Integer, Parity> checks(CodeBlock block, Basis basis, int patch) {
    return IntStream.range(0, distance * distance)
        .filter(qubit -> (basis == Basis.X ? qubit % distance : qubit / distance) < distance - 1)
        .boxed()
        .collect(
            Collectors.toMap(
                qubit -> qubit,
                qubit ->
                    requireNonNull(
                        block
                            .expected(basis)[
                            element(
                                basis == Basis.X ? X_CHECKS : Z_CHECKS,
                                patch,
                                qubit / distance,
                                qubit % distance)])));
  }

  private List<Integer> cell(int patch) {
    return axis == 0 ? List.of(patch, 0) : List.of(0, patch);
  }

  private int element(int sector, int patch, int row, int column) {
    return patches
        .elements(
            sector,
            List.of(
                List.of(axis == 0 ? row * side + patch : row),
                List.of(axis == 0 ? column : column * side + patch)))[0];
  }
}
