package org.qweft.qir;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;

/** Reads one function's instructions from bitcode. */
final class BitcodeFunction {
  private static final List<String> REAL_TESTS =
      List.of(
          "false", "oeq", "ogt", "oge", "olt", "ole", "one", "ord", "uno", "ueq", "ugt", "uge",
          "ult", "ule", "une", "true");
  private static final List<String> INTEGER_TESTS =
      List.of("eq", "ne", "ugt", "uge", "ult", "ule", "sgt", "sge", "slt", "sle");

  /** The count of blocks, and debugging information. */
  private static final Set<Integer> IGNORED = Set.of(1, 33, 35, 55, 60, 61, 62, 63, 64, 65);

  private final List<Type> types;
  private final BitcodeValues values;

  BitcodeFunction(List<Type> types, BitcodeValues values) {
    this.types = types;
    this.values = values;
  }

  Map<String, List<Instruction>> read(Bitstream.Entry body) {
    values.addConstants(body);
    Map<String, List<Instruction>> blocks = new LinkedHashMap<>();
    List<Instruction> block = new ArrayList<>();
    for (Bitstream.Entry entry : body.records()) {
      if (!IGNORED.contains(entry.code)) {
        Instruction instruction = new Fields(entry).instruction();
        block.add(
            instruction.type().kind() == Type.Kind.VOID
                ? instruction
                : instruction.named(values.addLocal(instruction.resultType()).name()));
        if (instruction.endsBlock()) {
          blocks.put(String.valueOf(blocks.size()), block);
          block = new ArrayList<>();
        }
      }
    }
    if (blocks.isEmpty() || !block.isEmpty()) {
      throw body.damaged("a function's last block has no end");
    }
    return blocks;
  }

  /** A cursor over one record. Values are numbered backwards from the next result. */
  private final class Fields {
    private final Bitstream.Entry entry;
    private final List<Operand> operands = new ArrayList<>();
    private final List<String> labels = new ArrayList<>();
    private int at;

    Fields(Bitstream.Entry entry) {
      this.entry = entry;
    }

    Instruction instruction() {
      return switch (entry.code) {
        case 2 -> {
          Type type = value(typed());
          yield done(
              entry.item(
                  type.kind() == Type.Kind.REAL
                      ? Instruction.REAL_OPERATIONS
                      : Instruction.INTEGER_OPERATIONS,
                  next()),
              type);
        }
        case 3 -> {
          typed();
          Type type = type();
          yield done(entry.item(Instruction.CASTS, next()), type);
        }
        case 10 -> {
          if (hasNext()) {
            typed();
          }
          yield done("ret", Type.VOID);
        }
        case 11 -> {
          label();
          if (hasNext()) {
            label();
            value(Type.BOOL);
          }
          yield done("br", Type.VOID);
        }
        case 12 -> {
          value(type());
          label();
          while (hasNext()) {
            operands.add(values.get(entry, next()));
            label();
          }
          yield done("switch", Type.VOID);
        }
        case 15 -> done("unreachable", Type.VOID);
        case 16 -> {
          Type type = type();
          while (at + 1 < entry.fields.length) {
            add(BitcodeValues.signed(next()), () -> type);
            label();
          }
          yield done("phi", type);
        }
        case 19 -> {
          operands.add(values.get(entry, entry.field(2)));
          yield done("alloca", type());
        }
        case 20 -> {
          typed();
          yield done("load", type());
        }
        case 26, 27 -> aggregate();
        case 28 -> {
          boolean real = value(typed()).kind() == Type.Kind.REAL;
          yield done(
              real
                  ? "fcmp " + entry.item(REAL_TESTS, next())
                  : "icmp " + entry.item(INTEGER_TESTS, next() - 32),
              Type.BOOL);
        }
        case 29 -> {
          Type type = value(typed());
          typed();
          Collections.rotate(operands, 1);
          yield done("select", type);
        }
        case 34 -> call();
        case 43 -> {
          next();
          Type element = type();
          while (hasNext()) {
            typed();
          }
          yield done("getelementptr", element);
        }
        case 44 -> {
          typed();
          typed();
          Collections.reverse(operands);
          yield done("store", Type.VOID);
        }
        case 56 -> done("fneg", typed());
        case 58 -> done("freeze", typed());
        default ->
            throw entry.at.error(
                "the bitcode has a kind of instruction (" + entry.code + ") that is not supported");
      };
    }

    private Instruction aggregate() {
      Type whole = typed();
      if (entry.code == 27) {
        typed();
      }
      while (hasNext()) {
        operands.add(new Operand.Literal(Type.POINTER, BigInteger.valueOf(next())));
      }
      return entry.code == 27
          ? done("insertvalue", whole)
          : done(
              "extractvalue",
              Operations.select(whole, operands.subList(1, operands.size())).type());
    }

    private Instruction call() {
      next();
      boolean hasMathFlags = (next() >> 17 & 1) == 1;
      if (hasMathFlags) {
        next();
      }
      Type function = type();
      if (function.kind() != Type.Kind.FUNCTION) {
        throw entry.damaged("a call has no function type");
      }
      typed();
      for (Type parameter : function.parts().subList(1, function.parts().size())) {
        if (parameter.kind() == Type.Kind.OTHER) {
          next();
          operands.add(new Operand.Zero(parameter));
        } else {
          value(parameter);
        }
      }
      while (hasNext()) {
        typed();
      }
      return done("call", function.parts().get(0));
    }

    private Instruction done(String opcode, Type type) {
      return new Instruction("", opcode, type, operands, labels, entry.at);
    }

    private boolean hasNext() {
      return at < entry.fields.length;
    }

    private long next() {
      return entry.field(at++);
    }

    private Type type() {
      return entry.item(types, next());
    }

    private void label() {
      labels.add(String.valueOf(next()));
    }

    /** A value that is followed by its type only if it is not defined yet. */
    private Type typed() {
      return add(distance(), this::type);
    }

    /** The writer stores a forward distance as a negative 32-bit number. */
    private int distance() {
      return (int) next();
    }

    private Type value(Type type) {
      return add(distance(), () -> type);
    }

    private Type add(long distance, Supplier<Type> type) {
      long id = values.size() - distance;
      operands.add(
          distance > 0 ? values.get(entry, id) : new Operand.Local(type.get(), String.valueOf(id)));
      return operands.get(operands.size() - 1).type();
    }
  }
}
