package org.qweft.api.program;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.qweft.api.Property;

/**
 * The counts of something that has no gates. It is priced as a serial stand-in: each gate shares a
 * qubit with the one before, and an H or a barrier keeps it from merging with its neighbours.
 *
 * @param cnotsPerToffoli counts leave out the Cliffords, which are not free here
 */
public record StatedCost(
    BigInteger tCount,
    BigInteger cczCount,
    BigInteger rotationCount,
    BigInteger measurementCount,
    int cnotsPerToffoli) {
  /** The stand-in's gates act on the qubits 0 to 2. */
  public static final int QUBITS = 3;

  public static final Property<Integer> CNOTS =
      Property.count(
          "qweft.counts.cnots-per-toffoli",
          "6",
          0,
          "the CNOTs assumed for each Toffoli of a bare list of counts or of a stated cost");

  /** The same, with a part of each count. */
  public StatedCost part(UnaryOperator<BigInteger> part) {
    return new StatedCost(
        part.apply(tCount),
        part.apply(cczCount),
        part.apply(rotationCount),
        part.apply(measurementCount),
        cnotsPerToffoli);
  }

  /** The stand-in's gates. Its measurements go to the slot. */
  public List<Statement> gates(int slot, Site site) {
    Statement h = new Statement.Apply(Gate.H, List.of(0), site);
    Statement barrier = new Statement.Apply(Gate.BARRIER, List.of(0), site);
    Statement cnots =
        new Statement.Repeat(
            BigInteger.valueOf(cnotsPerToffoli),
            List.of(new Statement.Apply(Gate.CX, List.of(0, 1), site), barrier),
            site);
    return Stream.of(
            new Statement.Repeat(
                cczCount,
                List.of(new Statement.Apply(Gate.CCZ, List.of(0, 1, 2), site), barrier, cnots),
                site),
            new Statement.Repeat(
                tCount, List.of(new Statement.Phase(0, Expr.real(Math.PI / 4), site), h), site),
            new Statement.Repeat(
                rotationCount, List.of(new Statement.Phase(0, Expr.real(1), site), h), site),
            new Statement.Repeat(
                measurementCount, List.of(new Statement.Measure(0, slot, site), h), site))
        .filter(loop -> loop.passes().signum() > 0)
        .map(Statement.class::cast)
        .toList();
  }

  /**
   * A subroutine with this cost. It changes each of its qubits by a gate that costs nothing, so
   * that a memory must fetch them all.
   *
   * @param slot one that nothing else uses
   */
  public Subroutine leaf(int operands, int workQubits, int slot, Site site) {
    int width = Math.max(operands + workQubits, cczCount.signum() > 0 ? QUBITS : 1);
    List<Statement> body = new ArrayList<>();
    for (int qubit = width - 1; qubit >= 0; qubit--) {
      body.add(new Statement.Apply(Gate.Y, List.of(qubit), site));
      body.add(new Statement.Apply(Gate.BARRIER, List.of(qubit), site));
    }
    body.addAll(gates(slot, site));
    return new Subroutine(site.subroutine(), body, List.of(), width - operands, null, true);
  }
}
