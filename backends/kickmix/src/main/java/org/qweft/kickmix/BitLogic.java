package org.qweft.kickmix;

import static java.util.Objects.requireNonNull;

import java.math.BigInteger;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BinaryOperator;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.qweft.api.program.Expr;
import org.qweft.api.program.Operator;

/**
 * A program's classical logic in kickmix's bits. No bit is written twice, so a value is a list of
 * parities of bits, lowest first. Only an AND, or a parity that a gate needs, takes instructions.
 */
final class BitLogic {
  /** The XOR of these bits, and of 1 if it is flipped. */
  record Parity(Set<Integer> bits, boolean flipped) {
    static final Parity ZERO = new Parity(Set.of(), false);
    static final Parity ONE = new Parity(Set.of(), true);

    static Parity of(int bit) {
      return new Parity(Set.of(bit), false);
    }

    static Parity sum(List<Parity> terms) {
      Set<Integer> odd = new TreeSet<>();
      boolean flipped = false;
      for (Parity term : terms) {
        term.bits.stream().filter(bit -> !odd.remove(bit)).forEachOrdered(odd::add);
        flipped ^= term.flipped;
      }
      return new Parity(odd, flipped);
    }

    Parity plus(Parity other) {
      return sum(List.of(this, other));
    }
  }

  private final Consumer<String> out;
  private final Map<Integer, Expr> known = new HashMap<>();
  private final Map<Integer, List<Parity>> measured = new HashMap<>();
  private int bits;

  BitLogic(Consumer<String> out) {
    this.out = out;
  }

  int newBit() {
    return bits++;
  }

  /** The value, with all worked out that depends on no outcome. */
  Expr resolved(Expr value) {
    return withEntries(
        value.with(
            slot ->
                measured.containsKey(slot)
                    ? new Expr.Slot(slot)
                    : known.getOrDefault(slot, Expr.ZERO)));
  }

  /** The entries of a table that is made on demand stay unread until they are needed, as here. */
  private static Expr withEntries(Expr value) {
    if (value instanceof Expr.Entry entry
        && entry.table() instanceof Expr.Data data
        && withEntries(entry.place()) instanceof Expr.Constant place) {
      return new Expr.Constant(data.table().coefficient(place.value().longValue(), entry.bits()));
    }
    return value instanceof Expr.Operation operation
        ? Expr.of(
            operation.operator(), operation.operands().stream().map(BitLogic::withEntries).toList())
        : value;
  }

  /** The slot takes the value where the condition holds. */
  void assign(int slot, Expr value, Parity condition) {
    Expr own = resolved(value);
    if ((own instanceof Expr.Constant || own instanceof Expr.Data)
        && (condition.equals(Parity.ONE) || own.equals(resolved(new Expr.Slot(slot))))) {
      known.put(slot, own);
      measured.remove(slot);
    } else {
      store(slot, number(own), condition);
    }
  }

  void store(int slot, List<Parity> value, Parity condition) {
    measured.put(
        slot,
        condition.equals(Parity.ONE)
            ? value
            : select(condition, value, number(resolved(new Expr.Slot(slot)))));
  }

  /** Whether the value is other than 0. */
  Parity test(Expr value) {
    Expr own = resolved(value);
    return own instanceof Expr.Constant constant
        ? truth(Operator.isTrue(constant.value()))
        : any(number(own));
  }

  Parity and(Parity a, Parity b) {
    if (a.bits().isEmpty() || b.bits().isEmpty()) {
      return a.bits().isEmpty() ? (a.flipped() ? b : a) : b.flipped() ? a : b;
    }
    int first = bit(a);
    int second = bit(b.plus(Parity.ONE));
    int product = newBit();
    out.accept("BIT_STORE1 b" + product + " if b" + first);
    out.accept("BIT_STORE0 b" + product + " if b" + second);
    return Parity.of(product);
  }

  /** A bit that holds the parity. */
  int bit(Parity parity) {
    if (parity.bits().size() == 1 && !parity.flipped()) {
      return parity.bits().iterator().next();
    }
    int own = newBit();
    out.accept((parity.flipped() ? "BIT_STORE1 b" : "BIT_STORE0 b") + own);
    parity.bits().forEach(bit -> out.accept("BIT_INVERT b" + own + " if b" + bit));
    return own;
  }

  /** The bits of a resolved value, which must be a whole number from 0 up. */
  private List<Parity> number(Expr value) {
    if (value instanceof Expr.Slot slot) {
      return requireNonNull(measured.get(slot.index()));
    } else if (value instanceof Expr.Constant constant
        && constant.value() instanceof BigInteger whole
        && whole.signum() >= 0) {
      return IntStream.range(0, whole.bitLength())
          .mapToObj(place -> truth(whole.testBit(place)))
          .toList();
    } else if (value instanceof Expr.Operation operation) {
      return operation(operation.operator(), operation.operands());
    }
    throw unfit();
  }

  private List<Parity> operation(Operator operator, List<Expr> operands) {
    if (operator == Operator.PACK) {
      return operands.stream().map(own -> any(number(own))).toList();
    } else if (operator == Operator.BIT
        && operands.get(1).equals(Expr.ZERO)
        && operands.get(0) instanceof Expr.Operation inner
        && inner.operator() == Operator.POPCOUNT) {
      return List.of(Parity.sum(number(inner.operands().get(0))));
    }
    List<Parity> a = number(operands.get(0));
    return switch (operator) {
      case NOT -> List.of(any(a).plus(Parity.ONE));
      case SELECT -> select(any(a), number(operands.get(1)), number(operands.get(2)));
      case XOR -> bitwise(a, number(operands.get(1)), Parity::plus);
      case AND -> bitwise(a, number(operands.get(1)), this::and);
      case OR -> bitwise(a, number(operands.get(1)), this::or);
      case EQUAL ->
          List.of(any(bitwise(a, number(operands.get(1)), Parity::plus)).plus(Parity.ONE));
      case BIT -> List.of(at(a, count(operands.get(1))));
      case SHIFT_RIGHT -> a.subList(Math.min(a.size(), count(operands.get(1))), a.size());
      case SHIFT_LEFT ->
          Stream.concat(
                  Collections.nCopies(count(operands.get(1)), Parity.ZERO).stream(), a.stream())
              .toList();
      case UNSIGNED -> a.subList(0, Math.min(a.size(), count(operands.get(1))));
      case SIGNED -> {
        if (a.size() >= count(operands.get(1))) {
          throw unfit();
        }
        yield a;
      }
      default -> throw unfit();
    };
  }

  private List<Parity> select(Parity condition, List<Parity> then, List<Parity> otherwise) {
    return bitwise(then, otherwise, (a, b) -> b.plus(and(condition, a.plus(b))));
  }

  private Parity or(Parity a, Parity b) {
    return and(a.plus(Parity.ONE), b.plus(Parity.ONE)).plus(Parity.ONE);
  }

  private Parity any(List<Parity> value) {
    return value.size() == 1 ? value.get(0) : value.stream().reduce(Parity.ZERO, this::or);
  }

  private static List<Parity> bitwise(List<Parity> a, List<Parity> b, BinaryOperator<Parity> each) {
    return IntStream.range(0, Math.max(a.size(), b.size()))
        .mapToObj(place -> each.apply(at(a, place), at(b, place)))
        .toList();
  }

  private static Parity at(List<Parity> value, int place) {
    return place < value.size() ? value.get(place) : Parity.ZERO;
  }

  private static int count(Expr value) {
    if (value instanceof Expr.Constant constant) {
      return constant.value().intValue();
    }
    throw unfit();
  }

  private static Parity truth(boolean value) {
    return value ? Parity.ONE : Parity.ZERO;
  }

  private static ArithmeticException unfit() {
    return new ArithmeticException(
        "kickmix has only logic on bits, and this computes more with an outcome");
  }
}
