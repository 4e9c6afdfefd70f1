package org.qweft.codes.catalogue;

import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.qweft.api.Source;
import org.qweft.api.code.Code;
import org.qweft.codes.BitMatrix;
import org.qweft.codes.ClassicalCode;
import org.qweft.codes.MatrixFile;
import org.qweft.codes.QuasiCyclic;

/** Makes a hypergraph product of a user's check matrix. */
final class MatrixReader {
  private static final int MAX_BITS = 2000;

  private final Source source;

  MatrixReader(Source source) {
    this.source = source;
  }

  Code read() {
    return read(UnaryOperator.identity());
  }

  /**
   * The product of the independent checks keeps the bit x bit qubits and their distance, on fewer
   * atoms.
   */
  Code readStore() {
    return read(ClassicalCode::withIndependentChecks);
  }

  private Code read(UnaryOperator<ClassicalCode> tidy) {
    BitMatrix checks = MatrixFile.read(source, MAX_BITS);
    if (checks.rows() > checks.columns() && checks.kernel().rows() == 0) {
      throw source.error(
          0,
          "the checks leave no information bit. The matrix has more rows than columns, so it may be transposed: an alist gives its columns first");
    }
    try {
      return canonical(tidy.apply(new ClassicalCode(checks))).square();
    } catch (IllegalArgumentException e) {
      throw source.error(0, String.valueOf(e.getMessage()));
    }
  }

  /**
   * Keeps a cyclic symmetry where there is one. Otherwise moves the information bits to the front.
   */
  private QuasiCyclic canonical(ClassicalCode code) {
    BitMatrix generator = code.generator();
    int k = generator.rows();
    if (k == 0 || k != code.dimension() || code.checks().rows() == 0) {
      throw source.error(
          0,
          k == 0
              ? "the checks leave no information bit"
              : "the checks must be independent: "
                  + (k - code.dimension())
                  + " of "
                  + code.checks().rows()
                  + " follow from the others");
    }
    for (int first = 0; code.length() % k == 0 && first < code.length(); first += k) {
      int shift = first;
      Optional<QuasiCyclic> cyclic =
          QuasiCyclic.of(
              new ClassicalCode(
                  code.checks()
                      .moveColumns(
                          bit -> Math.floorMod(bit - shift, code.length()), code.length())),
              k);
      if (cyclic.isEmpty()) {
        break;
      }
      if (cyclic.get().expand().isCanonical()) {
        return cyclic.get();
      }
    }
    List<Integer> order =
        IntStream.concat(
                IntStream.range(0, k).map(i -> generator.row(i).nextSetBit(0)),
                IntStream.range(0, code.length()))
            .distinct()
            .boxed()
            .toList();
    return QuasiCyclic.of(
            new ClassicalCode(code.checks().moveColumns(order::indexOf, code.length())), 1)
        .orElseThrow();
  }
}
