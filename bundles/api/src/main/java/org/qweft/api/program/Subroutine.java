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
  private final @Nullable Known known;

  public Subroutine(String name, List<Statement> body) {
    this(name, body, null);
  }

  Subroutine(String name, List<Statement> body, @Nullable Known known) {
    this.name = name;
    this.body = List.copyOf(body);
    this.known = known;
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
