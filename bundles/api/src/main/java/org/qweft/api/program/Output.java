package org.qweft.api.program;

import java.util.List;

/** A register of the result, lowest bit first. */
public record Output(String name, List<Expr> bits) {
  /** The name of the one-bit register that says that a shot has failed, and so has no result. */
  public static final String FAILED = "<failed>";

  public Output {
    bits = List.copyOf(bits);
  }
}
