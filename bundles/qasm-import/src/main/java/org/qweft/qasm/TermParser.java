package org.qweft.qasm;

import java.math.BigInteger;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Parses expressions and types, by precedence climbing. */
final class TermParser {
  static final Set<String> TYPES =
      Set.of(
          "qubit",
          "bit",
          "bool",
          "int",
          "uint",
          "float",
          "angle",
          "complex",
          "duration",
          "stretch",
          "array");

  private static final int POWER = 13;

  private final Tokens tokens;
  private final Dialect dialect;
  private boolean legacyAngle;

  TermParser(Tokens tokens, Dialect dialect) {
    this.tokens = tokens;
    this.dialect = dialect;
  }

  Term term() {
    return binary(1);
  }

  Term angle() {
    legacyAngle = dialect.legacy();
    Term angle = term();
    legacyAngle = false;
    return angle;
  }

  /** A name with its indices. */
  Term operand() {
    return indexed(new Term.Name(tokens.expect(Token.Kind.WORD, "a qubit or a register")));
  }

  Term indexed(Term base) {
    Term term = base;
    int levels = 0;
    for (; tokens.accept("["); levels++) {
      tokens.descend();
      List<Term> indices = tokens.list("]", this::index);
      if (indices.isEmpty()) {
        throw base.at().error("an index is missing between the brackets");
      }
      term = new Term.Index(base.at(), term, indices);
    }
    tokens.ascend(levels);
    return term;
  }

  /** A single index or a range. */
  Term index() {
    Token at = tokens.peek();
    Term first = at.is(":") ? null : term();
    if (first != null && !tokens.peek().is(":")) {
      return first;
    }
    tokens.expect(":");
    Term second = bound();
    return tokens.accept(":")
        ? new Term.Range(at, first, second, bound())
        : new Term.Range(at, first, null, second);
  }

  private @Nullable Term bound() {
    Token next = tokens.peek();
    return next.is("]") || next.is(":") || next.is(",") ? null : term();
  }

  Term.TypeName type() {
    if (!TYPES.contains(tokens.peek().text())) {
      throw tokens.unexpected("a type");
    }
    Token at = tokens.take();
    if (at.is("complex")) {
      throw at.error("complex numbers are not supported");
    }
    if (!at.is("array")) {
      return new Term.TypeName(at, at.text(), width(), List.of(), false);
    }
    tokens.expect("[");
    if (tokens.peek().is("array") || tokens.peek().is("qubit")) {
      throw tokens.unexpected("a classical type");
    }
    Term.TypeName element = type();
    tokens.expect(",");
    if (tokens.accept("#dim")) {
      tokens.expect("=");
      tokens.list("]", this::term);
      return new Term.TypeName(at, element.name(), element.width(), List.of(), true);
    }
    return new Term.TypeName(
        at, element.name(), element.width(), tokens.list("]", this::term), true);
  }

  @Nullable Term width() {
    if (!tokens.accept("[")) {
      return null;
    }
    Term width = term();
    tokens.expect("]");
    return width;
  }

  private Term binary(int least) {
    tokens.descend();
    int levels = 1;
    Term left = unary();
    while (tokens.peek().kind() == Token.Kind.SIGN) {
      String sign = legacyAngle && tokens.peek().is("^") ? "**" : tokens.peek().text();
      int precedence = precedence(sign);
      if (precedence < least) {
        break;
      }
      Token at = tokens.take();
      left = new Term.Binary(at, sign, left, binary(precedence == POWER ? POWER : precedence + 1));
      // A long chain is a deep tree too.
      tokens.descend();
      levels++;
    }
    tokens.ascend(levels);
    return left;
  }

  private static int precedence(String sign) {
    return switch (sign) {
      case "++" -> 1;
      case "||" -> 2;
      case "&&" -> 3;
      case "|" -> 4;
      case "^" -> 5;
      case "&" -> 6;
      case "==", "!=" -> 7;
      case "<", "<=", ">", ">=" -> 8;
      case "<<", ">>" -> 9;
      case "+", "-" -> 10;
      case "*", "/", "%" -> 11;
      case "**" -> POWER;
      default -> 0;
    };
  }

  private Term unary() {
    Token at = tokens.peek();
    if (at.is("-") || at.is("+") || at.is("!") || at.is("~")) {
      return new Term.Unary(tokens.take(), binary(POWER));
    }
    return indexed(primary());
  }

  private Term primary() {
    Token at = tokens.peek();
    if (tokens.accept("(")) {
      Term inner = term();
      tokens.expect(")");
      return inner;
    }
    if (tokens.accept("{")) {
      return new Term.Braces(at, tokens.list("}", this::term));
    }
    return switch (at.kind()) {
      case NUMBER, DURATION, CYCLES -> new Term.Literal(tokens.take(), number(at));
      case STRING -> new Term.BitString(tokens.take());
      case WORD -> word(at);
      default -> throw tokens.unexpected("an expression");
    };
  }

  private Term word(Token at) {
    String keyword = legacyAngle ? "" : dialect.keyword(at);
    if (TYPES.contains(keyword)) {
      Term.TypeName type = type();
      tokens.expect("(");
      Term operand = term();
      tokens.expect(")");
      return new Term.Cast(at, type, operand);
    }
    tokens.take();
    if (keyword.equals("measure")) {
      return new Term.Measure(at, operand());
    }
    if (keyword.equals("durationof")) {
      return skipDurationOf(at);
    }
    return tokens.accept("(") ? new Term.Call(at, tokens.list(")", this::term)) : new Term.Name(at);
  }

  // The gates inside are only timed, never run, and no timing reaches the schedule.
  private Term skipDurationOf(Token at) {
    tokens.expect("(");
    for (int open = 1; open > 0; ) {
      if (tokens.peek().kind() == Token.Kind.END) {
        throw tokens.unexpected("')'");
      }
      Token token = tokens.take();
      open += (token.is("(") ? 1 : 0) - (token.is(")") ? 1 : 0);
    }
    return new Term.Literal(at, 1.0);
  }

  private Number number(Token at) {
    String text = at.text();
    int prefix = text.length() > 1 ? "box".indexOf(Character.toLowerCase(text.charAt(1))) : -1;
    try {
      if (prefix >= 0) {
        return new BigInteger(text.substring(2), new int[] {2, 8, 16}[prefix]);
      }
      if (!legacyAngle
          && at.kind() == Token.Kind.NUMBER
          && text.indexOf('.') < 0
          && text.indexOf('e') < 0
          && text.indexOf('E') < 0) {
        return text.length() < 18 ? BigInteger.valueOf(Long.parseLong(text)) : new BigInteger(text);
      }
      double real = Double.parseDouble(text);
      if (Double.isInfinite(real)) {
        throw at.error(at.quoted() + " is too large for a real number");
      }
      return real;
    } catch (NumberFormatException e) {
      throw at.error(at.quoted() + " is not a number");
    }
  }
}
