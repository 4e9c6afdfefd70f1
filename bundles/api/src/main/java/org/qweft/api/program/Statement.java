package org.qweft.api.program;

import java.math.BigInteger;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;

/** One step of a {@link Program}. Qubits and slots are numbered from 0. */
public sealed interface Statement {
  Site site();

  /** A gate, with its controls first. */
  record Apply(Gate gate, List<Integer> qubits, Site site) implements Statement {
    public Apply {
      qubits = List.copyOf(qubits);
      if (qubits.size() != gate.arity()) {
        throw new IllegalArgumentException(gate + " acts on " + gate.arity() + " qubits");
      }
    }
  }

  /** Multiplies the qubit's 1 state by e^(i angle): S, T and every rotation. */
  record Phase(int qubit, Expr angle, Site site) implements Statement {
    private static final double TOLERANCE = 1e-9;

    /** The angle in eighths of a turn, from 0 to 7, or nothing for an arbitrary rotation. */
    public OptionalInt eighths() {
      if (angle instanceof Expr.Constant constant) {
        double radians = Math.IEEEremainder(constant.value().doubleValue(), 2 * Math.PI);
        double nearest = Math.rint(radians / (Math.PI / 4));
        if (Math.abs(radians - nearest * Math.PI / 4) <= TOLERANCE) {
          return OptionalInt.of(Math.floorMod((int) nearest, 8));
        }
      }
      return OptionalInt.empty();
    }
  }

  /** Measures in Z and stores the bit. */
  record Measure(int qubit, int slot, Site site) implements Statement {}

  /** Returns the qubit to 0. */
  record Reset(int qubit, Site site) implements Statement {}

  /** Stores a classical value. */
  record Assign(int slot, Expr value, Site site) implements Statement {}

  /** Takes the first arm if the condition is not 0. */
  record Branch(Expr condition, List<Statement> then, List<Statement> otherwise, Site site)
      implements Statement {
    public Branch {
      then = List.copyOf(then);
      otherwise = List.copyOf(otherwise);
    }
  }

  /** A counted loop. */
  record Repeat(BigInteger passes, List<Statement> body, Site site) implements Statement {
    public Repeat {
      body = List.copyOf(body);
    }
  }

  /** A loop that ends on an outcome. The condition is tested before each pass. */
  record While(Expr condition, List<Statement> body, Site site) implements Statement {
    public While {
      body = List.copyOf(body);
    }
  }

  /**
   * Runs a subroutine, whose qubit i is {@code qubits.get(i)}.
   *
   * @param arguments a value for each of the subroutine's parameters
   */
  record Call(Subroutine subroutine, List<Integer> qubits, List<Expr> arguments, Site site)
      implements Statement {
    public Call {
      qubits = List.copyOf(qubits);
      arguments = List.copyOf(arguments);
      if (arguments.size() != subroutine.parameters().size()) {
        throw new IllegalArgumentException(
            subroutine.name() + " takes " + subroutine.parameters().size() + " argument(s)");
      }
    }

    /** A call with no classical arguments. */
    public Call(Subroutine subroutine, List<Integer> qubits, Site site) {
      this(subroutine, qubits, List.of(), site);
    }

    /** The same call on other qubits. */
    public Call on(List<Integer> others) {
      return new Call(subroutine, others, arguments, site);
    }

    /** What passes the arguments, and so comes before the body. */
    public List<Statement> assignments() {
      return arguments.isEmpty()
          ? List.of()
          : IntStream.range(0, arguments.size())
              .<Statement>mapToObj(
                  i -> new Assign(subroutine.parameters().get(i), arguments.get(i), site))
              .toList();
    }
  }
}
