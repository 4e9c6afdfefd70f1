package org.qweft.qasm;

import static java.util.Objects.requireNonNull;

import java.math.BigInteger;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.qweft.api.internal.ControlFlow;
import org.qweft.api.internal.Emitter;
import org.qweft.api.internal.Store;
import org.qweft.api.program.Expr;
import org.qweft.api.program.Operator;

/** Indices, inclusive ranges and index sets. */
final class Indexing {
  /** An arithmetic progression. */
  record Progression(BigInteger first, BigInteger step, BigInteger count) {
    BigInteger get(long i) {
      return first.add(step.multiply(BigInteger.valueOf(i)));
    }
  }

  /** The value of each run-time index in the arm that is being read. */
  private final IdentityHashMap<Term, BigInteger> assumed = new IdentityHashMap<>();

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

  static Progression progression(BigInteger first, BigInteger step, BigInteger last) {
    BigInteger span = last.subtract(first);
    return new Progression(
        first,
        step,
        span.signum() * step.signum() < 0
            ? BigInteger.ZERO
            : span.divide(step).add(BigInteger.ONE));
  }

  BigInteger step(Term.Range range, Scope scope) {
    BigInteger step = range.step() == null ? BigInteger.ONE : known(range.step(), scope);
    if (step.signum() == 0) {
      throw range.at().error("a range's step cannot be 0");
    }
    return step;
  }

  /**
   * Runs a statement. Where an index in the terms depends on a measurement, each of its values gets
   * an arm.
   */
  void forEachIndex(List<Term> terms, Scope scope, ControlFlow control, Runnable statement) {
    for (int t = 0; t < terms.size(); t++) {
      if (terms.get(t) instanceof Term.Index term
          && term.indices().size() == 1
          && mayBeOpen(term.indices().get(0))) {
        Term index = term.indices().get(0);
        Expr value = Conversions.number(index.at(), evaluator.evaluate(index, scope));
        List<Term> rest = terms.subList(t + 1, terms.size());
        Consumer<BigInteger> arm =
            position -> {
              BigInteger outer = assumed.put(index, position);
              forEachIndex(rest, scope, control, statement);
              assumed.compute(index, (key, ignored) -> outer);
            };
        if (value instanceof Expr.Constant) {
          arm.accept(known(index.at(), new Value.Scalar(Type.INT, value)));
        } else {
          Value base = evaluator.evaluate(term.base(), scope);
          int size = evaluator.arithmetic.size(term.at(), base, 0);
          Expr fromEnd = Expr.of(Operator.ADD, value, Expr.integer(size));
          bisect(
              emitter.snapshot(
                  Expr.of(
                      Operator.SELECT, Expr.of(Operator.LESS, value, Expr.ZERO), fromEnd, value)),
              -1,
              size + 1,
              size,
              control,
              arm);
        }
        return;
      }
    }
    statement.run();
  }

  private static boolean mayBeOpen(Term index) {
    return !(index instanceof Term.Literal
        || index instanceof Term.Range
        || index instanceof Term.Braces);
  }

  /** The two ends stand for every value out of range, at which the statement does nothing. */
  private static void bisect(
      Expr index, int from, int to, int size, ControlFlow control, Consumer<BigInteger> arm) {
    int middle = (from + to) >> 1;
    if (to - from > 1) {
      control.branch(
          Expr.of(Operator.LESS, index, Expr.integer(middle)),
          () -> bisect(index, from, middle, size, control, arm),
          () -> bisect(index, middle, to, size, control, arm));
    } else if (from >= 0 && from < size) {
      arm.accept(BigInteger.valueOf(from));
    }
  }

  Value select(Token name, Value base, List<Term> indices, Scope scope) {
    if (indices.isEmpty()) {
      return base;
    }
    Term index = indices.get(0);
    List<Term> rest = indices.subList(1, indices.size());
    boolean many = index instanceof Term.Range || index instanceof Term.Braces;
    if (base instanceof Value.Array array && !many) {
      return select(name, item(name, array, index, scope), rest, scope);
    }
    if (base instanceof Value.Array array) {
      List<Value> items =
          pick(name, array.items(), "items", index, scope).stream()
              .map(item -> select(name, item, rest, scope))
              .toList();
      return new Value.Array(items);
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
    if (base instanceof Value.Scalar number && !many && !number.type().heldAsReal()) {
      Expr place = Expr.integer(position(name, number.type().bits(), "bits", index, scope));
      return new Value.Scalar(Type.BOOL, Expr.of(Operator.BIT, number.store().read(), place));
    }
    List<Store> bits = pick(name, conversions.bits(name, base), "bits", index, scope);
    return many ? new Value.Bits(bits) : new Value.Scalar(Type.BOOL, bits.get(0));
  }

  /** An index that is left to run time picks from a table. */
  private Value item(Token name, Value.Array array, Term index, Scope scope) {
    int size = array.items().size();
    Value value =
        assumed.containsKey(index)
            ? new Value.Scalar(Type.INT, new Expr.Constant(requireNonNull(assumed.get(index))))
            : evaluator.evaluate(index, scope);
    Expr place = Conversions.number(index.at(), value);
    Optional<TableItems> table =
        place instanceof Expr.Constant || !Conversions.scalar(index.at(), value).type().isInteger()
            ? Optional.empty()
            : evaluator.tables.of(name, array);
    return table.isPresent()
        ? table
            .get()
            .at(
                Expr.of(
                    Operator.SELECT,
                    Expr.of(Operator.LESS, place, Expr.ZERO),
                    Expr.of(Operator.ADD, place, Expr.integer(size)),
                    place))
        : array.items().get(position(name, size, "items", known(index.at(), value)));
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
    BigInteger written =
        assumed.containsKey(index) ? requireNonNull(assumed.get(index)) : known(index, scope);
    return position(name, size, what, written);
  }

  private int position(Token name, int size, String what, BigInteger written) {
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
