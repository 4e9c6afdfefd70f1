package org.qweft.qasm;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** A statement as written. */
sealed interface Clause {
  Token at();

  record Include(Token at) implements Clause {}

  /** The qualifier is const, input, output, readonly, mutable or empty. */
  record Declare(Token at, String qualifier, Term.TypeName type, @Nullable Term value)
      implements Clause {}

  record Alias(Token at, Term value) implements Clause {}

  /** An opaque gate has no body. */
  record DefineGate(
      Token at, List<Token> parameters, List<Token> qubits, @Nullable List<Clause> body)
      implements Clause {}

  /** An extern has no body. */
  record DefineFunction(
      Token at,
      List<Declare> parameters,
      Term.@Nullable TypeName result,
      @Nullable List<Clause> body)
      implements Clause {}

  record Modifier(Token at, @Nullable Term argument) {}

  record GateCall(Token at, List<Modifier> modifiers, List<Term> angles, List<Term> operands)
      implements Clause {}

  /**
   * A gate call or a loop that, with the others so marked in its gate's body, multiplies to the
   * identity.
   */
  record Uncontrolled(Token at, Clause statement) implements Clause {}

  /** The sign is that of a compound assignment, or empty. */
  record Assign(Token at, Term target, String sign, Term value) implements Clause {}

  record Evaluate(Token at, Term value) implements Clause {}

  record Reset(Token at, Term qubits) implements Clause {}

  /** A barrier, a delay or a pragma: its operands are checked, and the note is reported. */
  record Ignored(Token at, List<Term> operands, String note) implements Clause {}

  record Block(Token at, List<Clause> body) implements Clause {}

  record If(Token at, Term condition, List<Clause> then, List<Clause> otherwise)
      implements Clause {}

  record For(Token at, Term.@Nullable TypeName type, Token index, Term values, List<Clause> body)
      implements Clause {}

  record While(Token at, Term condition, List<Clause> body) implements Clause {}

  record Case(List<Term> labels, List<Clause> body) {}

  record Switch(Token at, Term value, List<Case> cases, List<Clause> otherwise) implements Clause {}

  /** A break, continue, return or end. */
  record Jump(Token at, @Nullable Term value) implements Clause {}
}
