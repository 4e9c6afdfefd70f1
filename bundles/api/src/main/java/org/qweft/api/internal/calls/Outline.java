package org.qweft.api.internal.calls;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;
import org.qweft.api.program.Statement;

/**
 * Statements as the body of a subroutine, on a numbering of their own.
 *
 * @param qubits for each qubit of the body, the one that the statements had
 */
public record Outline(List<Statement> body, List<Integer> qubits) {
  /**
   * The operands come first, then any other qubits in the order of their first use, and then the
   * work qubits.
   */
  public static Outline of(
      List<Statement> statements, List<Integer> operands, IntPredicate isWork) {
    Set<Integer> order = new LinkedHashSet<>(operands);
    Set<Integer> work = new LinkedHashSet<>();
    Statements.forEach(
        statements,
        statement ->
            Statements.qubits(statement)
                .forEach(qubit -> (isWork.test(qubit) ? work : order).add(qubit)));
    order.addAll(work);
    Map<Integer, Integer> numbers = new HashMap<>();
    order.forEach(qubit -> numbers.put(qubit, numbers.size()));
    return new Outline(
        Statements.on(statements, qubit -> requireNonNull(numbers.get(qubit))), List.copyOf(order));
  }
}
