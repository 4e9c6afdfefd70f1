package org.qweft.qasm;

import java.util.List;
import java.util.stream.IntStream;
import org.qweft.api.internal.Emitter;
import org.qweft.api.internal.Store;
import org.qweft.api.program.Expr;
import org.qweft.api.program.Operator;

/** Casts and assignments between classical types. */
final class Conversions {
  private static final Expr TURN = Expr.real(2 * Math.PI);

  private final Emitter emitter;
  private final Dialect dialect;

  Conversions(Emitter emitter, Dialect dialect) {
    this.emitter = emitter;
    this.dialect = dialect;
  }

  /** A register of bits reads as an unsigned integer. */
  static Value.Scalar scalar(Token at, Value value) {
    if (value instanceof Value.Scalar scalar) {
      return scalar;
    }
    if (value instanceof Value.Bits bits) {
      return new Value.Scalar(
          new Type(Type.Kind.UINT, bits.stores().size()),
          Expr.of(Operator.PACK, bits.stores().stream().map(Store::read).toList()));
    }
    throw at.error(
        "a number is needed here, not " + (value instanceof Value.Array ? "an array" : "a qubit"));
  }

  /** The value as a number, with angles in radians. */
  static Expr number(Token at, Value value) {
    Value.Scalar scalar = scalar(at, value);
    Type type = scalar.type();
    return type.kind() == Type.Kind.ANGLE && type.width() > 0
        ? Expr.of(Operator.MULTIPLY, scalar.store().read(), tick(type))
        : scalar.store().read();
  }

  static Expr truth(Token at, Value value) {
    Value.Scalar scalar = scalar(at, value);
    Expr read = scalar.store().read();
    return scalar.type().equals(Type.BOOL)
        ? read
        : Expr.of(Operator.NOT, Expr.of(Operator.NOT, read));
  }

  static Expr convert(Token at, Value value, Type type) {
    if (type.kind() == Type.Kind.BOOL) {
      return truth(at, value);
    }
    if (type.kind() == Type.Kind.FLOAT) {
      return Expr.of(Operator.REAL, number(at, value));
    }
    if (type.kind() == Type.Kind.ANGLE
        && value instanceof Value.Scalar old
        && old.type().kind() == Type.Kind.ANGLE
        && old.type().width() > 0
        && type.width() >= old.type().width()) {
      // Through radians, a wide angle would lose its lowest bits.
      return Expr.of(
          Operator.SHIFT_LEFT,
          old.store().read(),
          Expr.integer((long) type.width() - old.type().width()));
    }
    if (type.kind() == Type.Kind.ANGLE && !(value instanceof Value.Bits && type.width() > 0)) {
      Expr radians = Expr.of(Operator.REAL, number(at, value));
      if (type.width() == 0) {
        Expr turns = Expr.of(Operator.FLOOR, Expr.of(Operator.DIVIDE, radians, TURN));
        return Expr.of(Operator.SUBTRACT, radians, Expr.of(Operator.MULTIPLY, turns, TURN));
      }
      Expr ticks =
          Expr.of(Operator.ADD, Expr.of(Operator.DIVIDE, radians, tick(type)), Expr.real(0.5));
      Expr nearest = Expr.of(Operator.INTEGER, Expr.of(Operator.FLOOR, ticks));
      // A tie goes to the even neighbour.
      Expr odd = Expr.of(Operator.AND, Expr.of(Operator.EQUAL, nearest, ticks), nearest);
      return wrap(Expr.of(Operator.SUBTRACT, nearest, odd), type);
    }
    Value.Scalar scalar = scalar(at, value);
    Expr read = scalar.store().read();
    return scalar.type().equals(type) && type.width() > 0
        ? read
        : wrap(scalar.type().heldAsReal() ? Expr.of(Operator.INTEGER, read) : read, type);
  }

  static Expr wrap(Expr integer, Type type) {
    return Expr.of(
        type.kind() == Type.Kind.INT ? Operator.SIGNED : Operator.UNSIGNED,
        integer,
        Expr.integer(type.bits()));
  }

  private static Expr tick(Type angle) {
    return Expr.real(Math.scalb(2 * Math.PI, -angle.width()));
  }

  /** The value's bits, as many as its type has. */
  List<Store> bits(Token at, Value value) {
    return value instanceof Value.Bits bits
        ? bits.stores()
        : bits(at, value, scalar(at, value).type().bits());
  }

  /** The value's lowest bits. */
  List<Store> bits(Token at, Value value, int width) {
    Value.Scalar scalar = scalar(at, value);
    if (scalar.type().heldAsReal()) {
      throw at.error("a real number has no bits: cast it to int or to angle[n]");
    }
    emitter.spend(at, width);
    Expr whole = emitter.snapshot(scalar.store().read());
    return IntStream.range(0, width)
        .mapToObj(
            i ->
                Store.fixed(
                    Expr.of(
                        Operator.AND,
                        Expr.of(Operator.SHIFT_RIGHT, whole, Expr.integer(i)),
                        Expr.ONE)))
        .toList();
  }

  void assign(Token at, Value target, Value value) {
    if (target instanceof Value.Scalar scalar) {
      write(at, scalar.store(), convert(at, value, scalar.type()));
    } else if (target instanceof Value.Bits bits) {
      assignBits(at, bits.stores(), value);
    } else if (target instanceof Value.Array array && value instanceof Value.Array items) {
      sameSize(at, array.items().size(), items.items().size(), "items");
      List<Value> copies = items.items().stream().map(this::copy).toList();
      for (int i = 0; i < copies.size(); i++) {
        assign(at, array.items().get(i), copies.get(i));
      }
    } else {
      throw at.error(
          target instanceof Value.Array
              ? "an array needs an array as its value"
              : "a qubit cannot be assigned to");
    }
  }

  /** The value as it is now, whatever is assigned later. */
  Value copy(Value value) {
    if (value instanceof Value.Array array
        && array.items() instanceof TableItems own
        && own.first instanceof Expr.Constant) {
      return value;
    }
    if (value instanceof Value.Scalar scalar) {
      return new Value.Scalar(scalar.type(), emitter.snapshot(scalar.store().read()));
    }
    if (value instanceof Value.Bits bits) {
      return new Value.Bits(
          bits.stores().stream().map(bit -> Store.fixed(emitter.snapshot(bit.read()))).toList());
    }
    return value instanceof Value.Array array
        ? new Value.Array(array.items().stream().map(this::copy).toList())
        : value;
  }

  private void assignBits(Token at, List<Store> targets, Value value) {
    List<Store> sources;
    if (value instanceof Value.Bits bits && !dialect.legacy()) {
      sameSize(at, targets.size(), bits.stores().size(), "bits");
      sources = ((Value.Bits) copy(bits)).stores();
    } else {
      sources = bits(at, value, targets.size());
    }
    for (int i = 0; i < targets.size(); i++) {
      write(at, targets.get(i), sources.get(i).read());
    }
  }

  static void sameSize(Token at, int targets, int sources, String what) {
    if (targets != sources) {
      throw at.error("the sizes differ: " + sources + " " + what + " go into " + targets);
    }
  }

  static Store writable(Token at, Store store) {
    if (store.slot < 0) {
      throw at.error("a constant cannot be assigned to");
    }
    return store;
  }

  void write(Token at, Store store, Expr value) {
    emitter.write(writable(at, store), value);
  }
}
