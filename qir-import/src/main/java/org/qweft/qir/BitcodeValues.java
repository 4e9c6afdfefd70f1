package org.qweft.qir;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * Bitcode's table of values: globals, constants, parameters and results, numbered in one sequence.
 */
final class BitcodeValues {
  private static final int CONSTANTS = 11;
  private static final int MAX_DEPTH = 200;

  private record Constant(Type type, Bitstream.Entry entry) {}

  private final List<Type> types;

  /** An operand, or a constant that is built on first use, since it may refer to later ones. */
  private final List<Object> values = new ArrayList<>();

  private int depth;

  BitcodeValues(List<Type> types) {
    this.types = types;
  }

  int size() {
    return values.size();
  }

  void truncate(int size) {
    values.subList(size, values.size()).clear();
  }

  void add(Operand value) {
    values.add(value);
  }

  Operand.Local addLocal(Type type) {
    Operand.Local local = new Operand.Local(type, String.valueOf(values.size()));
    values.add(local);
    return local;
  }

  void addConstants(Bitstream.Entry block) {
    Type type = Type.scalar(Type.Kind.INTEGER, 32);
    for (Bitstream.Entry entry : block.recordsIn(CONSTANTS)) {
      if (entry.code == 1) {
        type = entry.item(types, entry.field(0));
      } else {
        values.add(new Constant(type, entry));
      }
    }
  }

  Operand get(Bitstream.Entry user, long id) {
    if (user.item(values, id) instanceof Constant constant) {
      if (++depth > MAX_DEPTH) {
        throw user.damaged("a constant contains itself");
      }
      values.set((int) id, build(constant.type(), constant.entry()));
      depth--;
    }
    return (Operand) values.get((int) id);
  }

  static long signed(long field) {
    return field == 1 ? Long.MIN_VALUE : (field & 1) == 0 ? field >>> 1 : -(field >>> 1);
  }

  private Operand build(Type type, Bitstream.Entry entry) {
    return switch (entry.code) {
      case 2, 3, 26 -> new Operand.Zero(type);
      // The second kind of string leaves its closing 0 out.
      case 8, 9 ->
          Operand.bytes(
              type,
              LongStream.concat(
                  Arrays.stream(entry.fields), LongStream.of(0).filter(end -> entry.code == 9)));
      case 4 -> new Operand.Literal(type, BigInteger.valueOf(signed(entry.field(0))));
      case 5 ->
          new Operand.Literal(
              type,
              IntStream.range(0, entry.fields.length)
                  .mapToObj(
                      i ->
                          new BigInteger(Long.toUnsignedString(signed(entry.fields[i])))
                              .shiftLeft(64 * i))
                  .reduce(BigInteger.ZERO, BigInteger::or));
      case 6 -> raw(type, entry.field(0));
      case 7 ->
          new Operand.Aggregate(
              type, Arrays.stream(entry.fields).mapToObj(id -> get(entry, id)).toList());
      case 22 ->
          new Operand.Aggregate(
              type, Arrays.stream(entry.fields).mapToObj(bits -> raw(type.part(0), bits)).toList());
      case 10 ->
          computed(
              type,
              entry.item(Instruction.INTEGER_OPERATIONS, entry.field(0)),
              type,
              List.of(get(entry, entry.field(1)), get(entry, entry.field(2))),
              entry);
      case 11 ->
          computed(
              type,
              entry.item(Instruction.CASTS, entry.field(0)),
              type,
              List.of(get(entry, entry.field(2))),
              entry);
      case 12, 20, 24, 32 -> {
        List<Operand> operands = new ArrayList<>();
        for (int i = entry.code > 20 ? 3 : 2; i < entry.fields.length; i += 2) {
          operands.add(get(entry, entry.field(i)));
        }
        yield computed(type, "getelementptr", entry.item(types, entry.field(0)), operands, entry);
      }
      default ->
          throw entry.at.error(
              "the bitcode has a kind of constant (" + entry.code + ") that is not supported");
    };
  }

  private static Operand raw(Type type, long bits) {
    if (type.kind() != Type.Kind.REAL) {
      return new Operand.Literal(type, BigInteger.valueOf(bits));
    }
    return new Operand.Literal(type, Reals.fromBits(bits, type.size()));
  }

  private static Operand computed(
      Type type, String opcode, Type element, List<Operand> operands, Bitstream.Entry entry) {
    return new Operand.Computed(
        type, new Instruction("", opcode, element, operands, List.of(), entry.at));
  }
}
