package org.qweft.qir;

import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.LongStream;

/** Parses the types and operands of LLVM text. */
final class ValueParser {
  private static final int MAX_DEPTH = 200;
  private static final Pattern INTEGER_TYPE = Pattern.compile("i\\d{1,9}");
  private static final Set<String> TYPE_WORDS =
      Set.of("void", "ptr", "double", "float", "half", "label", "metadata", "opaque", "token");
  private static final Set<String> ZERO_WORDS =
      Set.of("null", "undef", "poison", "zeroinitializer", "false");

  private final LlvmLexer in;
  private final Function<String, Type> namedType;
  private int depth;

  ValueParser(LlvmLexer in, Function<String, Type> namedType) {
    this.in = in;
    this.namedType = namedType;
  }

  /** Skips linkage, flags and attributes, up to a type. */
  void skipToType() {
    while (in.isWord()
        && !TYPE_WORDS.contains(in.peek())
        && !INTEGER_TYPE.matcher(in.peek()).matches()) {
      skipAttribute();
    }
  }

  /** Skips a parameter's attributes, up to its value. */
  void skipAttributes() {
    while (in.startsWith("\"")
        || in.is("=")
        || (in.isWord()
            && !ZERO_WORDS.contains(in.peek())
            && !in.is("true")
            && !opensExpression())) {
      skipAttribute();
    }
  }

  private void skipAttribute() {
    String word = in.take();
    if (in.is("(") || word.equals("align") || word.equals("cc")) {
      in.skip();
    }
  }

  private boolean opensExpression() {
    return in.is("getelementptr")
        || Instruction.CASTS.contains(in.peek())
        || Instruction.INTEGER_OPERATIONS.contains(in.peek());
  }

  Type type() {
    descend();
    // A pointer's target does not matter, and may be the very type that is being defined.
    String name = in.startsWith("%") ? in.name("%") : null;
    Type type = name == null ? plainType() : in.is("*") ? Type.OTHER : namedType.apply(name);
    while (in.sameLine() && (in.is("*") || in.is("(") || in.is("addrspace"))) {
      if (in.accept("(")) {
        in.list(")", () -> in.accept("...") ? Type.OTHER : type());
        type = Type.function(List.of(type));
      } else if (in.accept("*")) {
        type = Type.POINTER;
      } else {
        skipAttribute();
      }
    }
    depth--;
    return type;
  }

  private Type plainType() {
    if (in.accept("[")) {
      long length = count();
      in.expect("x");
      Type element = type();
      in.expect("]");
      return Type.array(length, element);
    }
    if (in.accept("{")) {
      return Type.struct(in.list("}", this::type));
    }
    if (in.is("<")) {
      Position at = in.position();
      in.take();
      if (!in.accept("{")) {
        throw at.error("vectors are not supported");
      }
      Type packed = Type.packed(in.list("}", this::type));
      in.expect(">");
      return packed;
    }
    if (INTEGER_TYPE.matcher(in.peek()).matches()) {
      return Type.scalar(Type.Kind.INTEGER, Long.parseLong(in.take().substring(1)));
    }
    if (!TYPE_WORDS.contains(in.peek())) {
      throw in.unexpected("a type");
    }
    return switch (in.take()) {
      case "void" -> Type.VOID;
      case "ptr" -> Type.POINTER;
      case "double" -> Type.DOUBLE;
      case "half" -> Type.scalar(Type.Kind.REAL, 16);
      case "float" -> Type.scalar(Type.Kind.REAL, 32);
      default -> Type.OTHER;
    };
  }

  long count() {
    if (!in.peek().matches("\\d{1,18}")) {
      throw in.unexpected("a whole number");
    }
    return Long.parseLong(in.take());
  }

  Operand typed() {
    Type type = type();
    if (type.kind() == Type.Kind.OTHER) {
      while (!in.is(",") && !in.is(")")) {
        in.skip();
      }
      return new Operand.Zero(type);
    }
    skipAttributes();
    return value(type);
  }

  Operand value(Type type) {
    descend();
    Operand value = plainValue(type);
    depth--;
    return value;
  }

  private Operand plainValue(Type type) {
    if (in.startsWith("%")) {
      return new Operand.Local(type, in.name("%"));
    }
    if (in.startsWith("@")) {
      return new Operand.Global(type, in.name("@"));
    }
    if (in.accept("true")) {
      return new Operand.Literal(type, BigInteger.ONE);
    }
    if (in.accept("<")) {
      Operand packed = value(type);
      in.expect(">");
      return packed;
    }
    if (in.startsWith("c\"")) {
      return Operand.bytes(type, unescaped(in.take()));
    }
    if (ZERO_WORDS.contains(in.peek())) {
      in.take();
      return new Operand.Zero(type);
    }
    if (in.is("[") || in.is("{")) {
      return new Operand.Aggregate(type, in.list(in.take().equals("[") ? "]" : "}", this::typed));
    }
    return opensExpression() ? new Operand.Computed(type, expression(type)) : number(type);
  }

  private Instruction expression(Type type) {
    Position at = in.position();
    String opcode = in.take();
    while (in.isWord()) {
      in.take();
    }
    in.expect("(");
    Type element = type;
    if (opcode.equals("getelementptr")) {
      element = type();
      in.expect(",");
    }
    List<Operand> operands =
        in.list(
            ")",
            () -> {
              Operand operand = typed();
              if (in.accept("to")) {
                type();
              }
              return operand;
            });
    return new Instruction("", opcode, element, operands, List.of(), at);
  }

  private Operand number(Type type) {
    String text = in.peek();
    Number number;
    if (type.kind() == Type.Kind.REAL && text.matches("0xH\\p{XDigit}{4}")) {
      number = Reals.fromBits(Long.parseLong(text.substring(3), 16), 16);
    } else if (type.kind() == Type.Kind.REAL && text.matches("0x\\p{XDigit}{1,16}")) {
      number = Double.longBitsToDouble(Long.parseUnsignedLong(text.substring(2), 16));
    } else if (type.kind() == Type.Kind.REAL && text.matches("[-+]?\\d+\\.?\\d*([eE][-+]?\\d+)?")) {
      number = Double.parseDouble(text);
    } else if (type.kind() == Type.Kind.INTEGER && text.matches("-?\\d{1,1300}")) {
      number = new BigInteger(text);
    } else {
      throw in.unexpected("a value of this type");
    }
    in.take();
    return new Operand.Literal(type, number);
  }

  private void descend() {
    if (++depth > MAX_DEPTH) {
      throw in.position().error("this is nested more than " + MAX_DEPTH + " deep");
    }
  }

  /** The bytes of c"...", in which a backslash comes before two hex digits or another backslash. */
  private static LongStream unescaped(String token) {
    byte[] text = token.substring(2, token.length() - 1).getBytes(StandardCharsets.UTF_8);
    LongStream.Builder bytes = LongStream.builder();
    for (int i = 0; i < text.length; ) {
      boolean escapes = text[i] == '\\' && i + 1 < text.length;
      boolean hex =
          escapes
              && i + 2 < text.length
              && HexFormat.isHexDigit(text[i + 1])
              && HexFormat.isHexDigit(text[i + 2]);
      bytes.add(
          hex
              ? 16L * HexFormat.fromHexDigit(text[i + 1]) + HexFormat.fromHexDigit(text[i + 2])
              : text[i]);
      i += hex ? 3 : escapes && text[i + 1] == '\\' ? 2 : 1;
    }
    return bytes.build();
  }
}
