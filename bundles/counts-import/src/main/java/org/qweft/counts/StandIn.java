package org.qweft.counts;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.qweft.api.program.Expr;
import org.qweft.api.program.Gate;
import org.qweft.api.program.LogicalCounts;
import org.qweft.api.program.Site;
import org.qweft.api.program.StatedCost;
import org.qweft.api.program.Statement;
import org.qweft.api.program.Subroutine;

/**
 * A serial program with the given counts. Its gates act on three of the qubits that it computes on.
 * Between them it touches the other qubits in turn, by gates that cost nothing but need the qubit
 * at hand: only a machine with a memory pays for those.
 */
final class StandIn {
  /**
   * The stored qubits of one pass are touched in chunks, with an equal share of the gates after
   * each.
   */
  private static final int CHUNK = 32;

  private static final int MOST_PER_PASS = 1024;
  private static final Site SITE = Site.NONE;

  /**
   * How the program uses a memory.
   *
   * @param computing the qubits that are always at hand
   * @param reads how often another qubit is fetched
   * @param writes how many of those are changed
   */
  record Locality(int computing, BigInteger reads, BigInteger writes) {}

  private final StatedCost cost;

  StandIn(LogicalCounts counts, int cnots) {
    cost =
        new StatedCost(
            counts.tCount(),
            counts.cczCount(),
            counts.rotationCount(),
            counts.measurementCount(),
            cnots);
  }

  List<Statement> body(int qubits, Locality locality) {
    int touched =
        locality
            .reads()
            .min(BigInteger.valueOf(Math.min(MOST_PER_PASS, qubits - locality.computing())))
            .intValue();
    if (touched == 0) {
      return gates(UnaryOperator.identity());
    }
    int chunks = (touched + CHUNK - 1) / CHUNK;
    BigInteger passes =
        locality.reads().add(BigInteger.valueOf(touched - 1L)).divide(BigInteger.valueOf(touched));
    BigInteger shares = passes.multiply(BigInteger.valueOf(chunks));
    double written = touched * locality.writes().doubleValue() / locality.reads().doubleValue();
    List<Integer> computing = IntStream.range(0, locality.computing()).boxed().toList();
    Statement atHand =
        new Statement.Call(
            new Subroutine("", computing.stream().map(StandIn::read).toList()), computing, SITE);
    List<Statement> pass = new ArrayList<>();
    for (int first = 0; first < touched; first += CHUNK) {
      pass.add(atHand);
      for (int i = first; i < Math.min(touched, first + CHUNK); i++) {
        pass.add(
            i < written ? gate(Gate.Y, locality.computing() + i) : read(locality.computing() + i));
      }
      pass.addAll(gates(count -> count.divide(shares)));
    }
    return Stream.concat(
            Stream.of(new Statement.Repeat(passes, pass, SITE)),
            gates(count -> count.mod(shares)).stream())
        .toList();
  }

  private List<Statement> gates(UnaryOperator<BigInteger> part) {
    return cost.part(part).gates(0, SITE);
  }

  private static Statement read(int qubit) {
    return new Statement.Phase(qubit, Expr.real(0), SITE);
  }

  private static Statement gate(Gate gate, Integer... qubits) {
    return new Statement.Apply(gate, List.of(qubits), SITE);
  }
}
