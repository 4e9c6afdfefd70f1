package org.qweft.qir;

import java.util.ArrayList;
import java.util.List;

/**
 * An LLVM type, laid out as on a 64-bit machine.
 *
 * @param size an integer's or a real's bits, or an array's length
 * @param parts a struct's fields, an array's element, or a function's result and parameters
 */
record Type(Kind kind, long size, List<Type> parts, long bytes, int alignment) {
  enum Kind {
    VOID,
    INTEGER,
    REAL,
    POINTER,
    ARRAY,
    STRUCT,
    FUNCTION,
    OTHER
  }

  /** One scalar of a value, and where it lies in memory. */
  record Leaf(long offset, Type type) {}

  static final Type VOID = new Type(Kind.VOID, 0, List.of(), 0, 1);
  static final Type OTHER = new Type(Kind.OTHER, 0, List.of(), 0, 1);
  static final Type POINTER = new Type(Kind.POINTER, 64, List.of(), 8, 8);
  static final Type BOOL = scalar(Kind.INTEGER, 1);
  static final Type DOUBLE = scalar(Kind.REAL, 64);
  static final long MAX_BYTES = 1 << 26;

  static Type scalar(Kind kind, long bits) {
    if (bits < 1 || bits > 4096) {
      throw new ArithmeticException("a number needs from 1 to 4096 bits");
    }
    int bytes = Integer.highestOneBit((int) (bits + 7) / 8 * 2 - 1);
    return new Type(kind, bits, List.of(), bytes, Math.min(8, bytes));
  }

  static Type array(long length, Type element) {
    if (length < 0 || length > MAX_BYTES) {
      throw new ArithmeticException("an array may hold at most " + MAX_BYTES + " items");
    }
    return bounded(
        new Type(Kind.ARRAY, length, List.of(element), length * element.bytes, element.alignment));
  }

  static Type struct(List<Type> fields) {
    int alignment = fields.stream().mapToInt(Type::alignment).max().orElse(1);
    long end = 0;
    for (Type field : fields) {
      end = align(end, field.alignment) + field.bytes;
    }
    return bounded(new Type(Kind.STRUCT, fields.size(), fields, align(end, alignment), alignment));
  }

  /** A struct whose fields have no padding between them. */
  static Type packed(List<Type> fields) {
    return struct(
        fields.stream()
            .map(field -> new Type(field.kind, field.size, field.parts, field.bytes, 1))
            .toList());
  }

  static Type function(List<Type> resultAndParameters) {
    return new Type(Kind.FUNCTION, 0, resultAndParameters, 0, 1);
  }

  private static Type bounded(Type type) {
    if (type.bytes > MAX_BYTES) {
      throw new ArithmeticException("a type may take at most " + MAX_BYTES + " bytes");
    }
    return type;
  }

  private static long align(long offset, int alignment) {
    return Math.floorDiv(offset + alignment - 1, alignment) * alignment;
  }

  boolean isAggregate() {
    return kind == Kind.ARRAY || kind == Kind.STRUCT;
  }

  /** The element or field with that index. */
  Type part(long index) {
    if (!isAggregate() || (kind == Kind.STRUCT && (index < 0 || index >= size))) {
      throw new ArithmeticException("the type has no part " + index);
    }
    return parts.get(kind == Kind.ARRAY ? 0 : (int) index);
  }

  long offset(long index) {
    long offset = kind == Kind.ARRAY ? index * part(index).bytes : 0;
    for (int field = 0; kind == Kind.STRUCT && field < index; field++) {
      offset = align(offset, part(field).alignment) + part(field).bytes;
    }
    return align(offset, part(index).alignment);
  }

  List<Leaf> leaves() {
    if (!isAggregate() || bytes == 0) {
      return bytes == 0 ? List.of() : List.of(new Leaf(0, this));
    }
    List<Leaf> leaves = new ArrayList<>();
    for (long i = 0; i < size; i++) {
      long offset = offset(i);
      part(i).leaves().forEach(leaf -> leaves.add(new Leaf(offset + leaf.offset(), leaf.type())));
    }
    return leaves;
  }
}
