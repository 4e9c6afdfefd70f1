package org.qweft.qasm;

import java.math.BigInteger;
import java.util.List;
import java.util.stream.IntStream;
import org.qweft.api.internal.Emitter;
import org.qweft.api.internal.Store;
import org.qweft.api.program.Expr;

/** Indices, inclusive ranges and index sets. */
final class Indexing {
  /** An arithmetic progression. */
  record Progression(BigInteger first, BigInteger step, BigInteger count) {
    BigInteger get(long i) {
      return first.add(step.multiply(BigInteger.valueOf(i)));
    }
  }

  private final Evaluator evaluator;
  private final Conversions conversions;
  private final Emitter emitter;

  Indexing(Evaluator evaluator, Conversions conversions, Emitter emitter) {
    this.evaluator = evaluator;
    this.conversions = conversions;
    this.emitter = emitter;
  }

  static BigInteger known(Token at, Value value) {
    if (!(Conversions.number(at, value) instanceof Expr.Constant constant)) {
      throw at.error(
          "this value depends on a measurement, but must be known before the program runs");
    }
    if (!(constant.value() instanceof BigInteger integer)) {
      throw at.error("an integer is needed here, not " + constant.value());
    }
    return integer;
  }

  BigInteger known(Term term, Scope scope) {
    return known(term.at(), evaluator.evaluate(term, scope));
  }

  /** The values of a loop's range. */
  Progression progression(Term.Range range, Scope scope) {
    if (range.first() == null || range.last() == null) {
      throw range.at().error("a loop's range needs both ends");
    }
    return progression(known(range.first(), scope), step(range, scope), known(range.last(), scope));
  }

  private static Progression progression(BigInteger first, BigInteger step, BigInteger last) {
    BigInteger span = last.subtract(first);
    return new Progression(
        first,
        step,
        span.signum() * step.signum() < 0
            ? BigInteger.ZERO
            : span.divide(step).add(BigInteger.ONE));
  }

  private BigInteger step(Term.Range range, Scope scope) {
    BigInteger step = range.step() == null ? BigInteger.ONE : known(range.step(), scope);
    if (step.signum() == 0) {
      throw range.at().error("a range's step cannot be 0");
    }
    return step;
  }

  Value select(Token name, Value base, List<Term> indices, Scope scope) {
    if (indices.isEmpty()) {
      return base;
    }
    Term index = indices.get(0);
    List<Term> rest = indices.subList(1, indices.size());
    boolean many = index instanceof Term.Range || index instanceof Term.Braces;
    if (base instanceof Value.Array array) {
      List<Value> items =
          pick(name, array.items(), "items", index, scope).stream()
              .map(item -> select(name, item, rest, scope))
              .toList();
      return many ? new Value.Array(items) : items.get(0);
    }
    if (!rest.isEmpty()) {
      throw name.error(name.text() + " has too many indices");
    }
    if (base instanceof Value.Qubits qubits) {
      if (!qubits.register()) {
        throw name.error(name.text() + " is a single qubit, and takes no index");
      }
      return new Value.Qubits(pick(name, qubits.qubits(), "qubits", index, scope), many);
    }
    List<Store> bits = pick(name, conversions.bits(name, base), "bits", index, scope);
    return many ? new Value.Bits(bits) : new Value.Scalar(Type.BOOL, bits.get(0));
  }

  private <T> List<T> pick(Token name, List<T> items, String what, Term index, Scope scope) {
    if (index instanceof Term.Braces set) {
      return set.items().stream()
          .map(item -> items.get(position(name, items.size(), what, item, scope)))
          .toList();
    }
    if (!(index instanceof Term.Range range)) {
      return List.of(items.get(position(name, items.size(), what, index, scope)));
    }
    BigInteger step = step(range, scope);
    int end = items.size() - 1;
    int first =
        range.first() != null
            ? position(name, items.size(), what, range.first(), scope)
            : step.signum() > 0 ? 0 : end;
    int last =
        range.last() != null
            ? position(name, items.size(), what, range.last(), scope)
            : step.signum() > 0 ? end : 0;
    Progression positions = progression(BigInteger.valueOf(first), step, BigInteger.valueOf(last));
    if (positions.count().signum() == 0 || items.isEmpty()) {
      throw range.at().error("this range of " + name.text() + " is empty");
    }
    emitter.spend(name, positions.count().longValue());
    return IntStream.range(0, positions.count().intValue())
        .mapToObj(i -> items.get(positions.get(i).intValue()))
        .toList();
  }

  private int position(Token name, int size, String what, Term index, Scope scope) {
    BigInteger written = known(index, scope);
    boolean fromEnd = written.signum() < 0 && !evaluator.legacy();
    BigInteger position = fromEnd ? written.add(BigInteger.valueOf(size)) : written;
    if (position.signum() < 0 || position.compareTo(BigInteger.valueOf(size)) >= 0) {
      throw name.error(
          name.text()
              + "["
              + written
              + "] is out of range: "
              + name.text()
              + " has "
              + size
              + " "
              + what);
    }
    return position.intValue();
  }
}
