package org.qweft.qir;

import java.math.BigInteger;
import java.util.List;
import java.util.stream.LongStream;

/** What an instruction works on. */
sealed interface Operand {
  Type type();

  record Local(Type type, String name) implements Operand {}

  record Global(Type type, String name) implements Operand {}

  record Literal(Type type, Number value) implements Operand {}

  /** All zeros: null, undef and zeroinitializer. */
  record Zero(Type type) implements Operand {}

  record Aggregate(Type type, List<Operand> parts) implements Operand {}

  /** A constant expression, such as inttoptr. */
  record Computed(Type type, Instruction instruction) implements Operand {}

  /** A string constant. */
  static Operand bytes(Type type, LongStream values) {
    return new Aggregate(
        type,
        values
            .<Operand>mapToObj(value -> new Literal(type.part(0), BigInteger.valueOf((byte) value)))
            .toList());
  }
}
