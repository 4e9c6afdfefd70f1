package org.qweft.api.program;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A named body on its own numbering of qubits. Calls share it, so it is compared by identity. */
public final class Subroutine {
  /**
   * Says that the body is one of the paper's routines.
   *
   * @param width the size of each of its registers
   * @param operands how many of a call's qubits are not work qubits
   */
  public record Known(Routine routine, int width, int operands) {}

  private final String name;
  private final List<Statement> body;
  private final List<Integer> parameters;
  private final int workQubits;
  private final @Nullable Known known;
  private final boolean isStated;

  /** A subroutine with no classical parameters and no work qubits. */
  public Subroutine(String name, List<Statement> body) {
    this(name, body, List.of(), 0);
  }

  /**
   * A subroutine that is compiled once for all values of its parameters.
   *
   * @param parameters the slots that get a call's arguments. Nothing else may write them.
   * @param workQubits how many of its last qubits begin and end in 0, so that any free ones will do
   */
  public Subroutine(String name, List<Statement> body, List<Integer> parameters, int workQubits) {
    this(name, body, parameters, workQubits, null, false);
  }

  Subroutine(
      String name,
      List<Statement> body,
      List<Integer> parameters,
      int workQubits,
      @Nullable Known known,
      boolean isStated) {
    this.name = name;
    this.body = List.copyOf(body);
    this.parameters = List.copyOf(parameters);
    this.workQubits = workQubits;
    this.known = known;
    this.isStated = isStated;
  }

  /** The same subroutine with other statements, which do the same on the same qubits. */
  public Subroutine with(List<Statement> otherBody, List<Integer> otherParameters) {
    return new Subroutine(name, otherBody, otherParameters, workQubits, known, isStated);
  }

  public List<Integer> parameters() {
    return parameters;
  }

  public int workQubits() {
    return workQubits;
  }

  /** Whether the body only stands in for a {@link StatedCost}, and computes nothing. */
  public boolean isStated() {
    return isStated;
  }

  public String name() {
    return name;
  }

  public List<Statement> body() {
    return body;
  }

  public Optional<Known> known() {
    return Optional.ofNullable(known);
  }
}
