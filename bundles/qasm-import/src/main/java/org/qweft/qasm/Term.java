package org.qweft.qasm;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** An expression as written. */
sealed interface Term {
  Token at();

  record Literal(Token at, Number value) implements Term {}

  record BitString(Token at) implements Term {}

  record Name(Token at) implements Term {}

  record Unary(Token at, Term operand) implements Term {}

  record Binary(Token at, String sign, Term left, Term right) implements Term {}

  record Call(Token at, List<Term> arguments) implements Term {}

  record Cast(Token at, TypeName type, Term operand) implements Term {}

  record Index(Token at, Term base, List<Term> indices) implements Term {}

  record Range(Token at, @Nullable Term first, @Nullable Term step, @Nullable Term last)
      implements Term {}

  record Braces(Token at, List<Term> items) implements Term {}

  record Measure(Token at, Term qubits) implements Term {}

  /** A type as written. An array has dimensions, and the name and width of its elements. */
  record TypeName(
      Token at, String name, @Nullable Term width, List<Term> dimensions, boolean array) {}
}
