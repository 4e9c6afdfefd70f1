package org.qweft.api.program;

import java.util.List;

/** A register of the result, lowest bit first. */
public record Output(String name, List<Expr> bits) {
  public Output {
    bits = List.copyOf(bits);
  }
}
