package org.qweft.api.program;

import java.util.List;

/** A named body on its own numbering of qubits. Calls share it, so it is compared by identity. */
public final class Subroutine {
  private final String name;
  private final List<Statement> body;

  public Subroutine(String name, List<Statement> body) {
    this.name = name;
    this.body = List.copyOf(body);
  }

  public String name() {
    return name;
  }

  public List<Statement> body() {
    return body;
  }
}
