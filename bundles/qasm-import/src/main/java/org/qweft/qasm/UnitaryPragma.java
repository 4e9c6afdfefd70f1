package org.qweft.qasm;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;

/** The gate that Braket writes as a pragma with a matrix. */
final class UnitaryPragma {
  private static final String REAL = "(?:\\d+\\.?\\d*|\\.\\d+)(?:[eE][-+]?\\d+)?";
  private static final Pattern COMPLEX =
      Pattern.compile("(?=.)(?:([-+]?" + REAL + ")(?=[-+]|$))?(?:([-+]?" + REAL + ")im)?");
  private static final Pattern MATRIX =
      Pattern.compile("unitary\\(\\[\\[([^],]*),([^],]*)],\\[([^],]*),([^],]*)]]\\)");
  private static final double TOLERANCE = 1e-6;

  private UnitaryPragma() {}

  /** The same gate as a U, but for a global phase. */
  static Clause.GateCall of(Token pragma, Term operand) {
    Matcher matrix = MATRIX.matcher(pragma.text().replaceAll("\\s", ""));
    if (!matrix.matches()) {
      throw pragma.error("only a unitary on one qubit can be compiled: write this one as gates");
    }
    double[] sizes = new double[4];
    double[] phases = new double[4];
    for (int i = 0; i < 4; i++) {
      Matcher entry = COMPLEX.matcher(matrix.group(i + 1));
      if (!entry.matches()) {
        throw pragma.error("expected a complex number, not " + matrix.group(i + 1));
      }
      double real = entry.group(1) == null ? 0 : Double.parseDouble(entry.group(1));
      double imaginary = entry.group(2) == null ? 0 : Double.parseDouble(entry.group(2));
      sizes[i] = Math.hypot(real, imaginary);
      phases[i] = Math.atan2(imaginary, real);
    }
    double orthogonality =
        sizes[0] * sizes[2] * (1 + Math.cos(phases[0] + phases[3] - phases[1] - phases[2]));
    if (Math.abs(sizes[0] - sizes[3])
            + Math.abs(sizes[1] - sizes[2])
            + Math.abs(Math.hypot(sizes[0], sizes[2]) - 1)
            + orthogonality
        > TOLERANCE) {
      throw pragma.error("this matrix is not unitary");
    }
    double theta = 2 * Math.atan2(sizes[2], sizes[0]);
    double phi = Math.min(sizes[0], sizes[2]) < TOLERANCE ? 0 : phases[2] - phases[0];
    double lambda =
        sizes[2] < TOLERANCE ? phases[3] - phases[0] : phases[1] + Math.PI - phases[2] + phi;
    Token name =
        new Token(
            Token.Kind.WORD, "U", pragma.file(), pragma.line(), pragma.column(), pragma.mainLine());
    return new Clause.GateCall(
        name,
        List.of(),
        DoubleStream.of(theta, phi, lambda)
            .<Term>mapToObj(angle -> new Term.Literal(name, angle))
            .toList(),
        List.of(operand));
  }
}
