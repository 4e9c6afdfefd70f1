package org.qweft.qasm;

import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.qweft.api.Source;

/** Cuts OpenQASM text into tokens, on demand. */
final class Lexer {
  private static final int MAX_DIGITS = 400_000;
  private static final List<String> LONG_SIGNS =
      List.of(
          "**=", "<<=", ">>=", "->", "==", "!=", "<=", ">=", "<<", ">>", "&&", "||", "**", "++",
          "+=", "-=", "*=", "/=", "%=", "&=", "|=", "^=");
  private static final String SHORT_SIGNS = ";,()[]{}+-*/^%<>=!~&|:@";
  private static final List<String> SIGN_TEXTS =
      SHORT_SIGNS.chars().mapToObj(sign -> Character.toString(sign).intern()).toList();
  private static final Map<String, Double> TIME_UNITS =
      Map.of("ns", 1.0, "us", 1e3, "µs", 1e3, "μs", 1e3, "ms", 1e6, "s", 1e9, "dt", 1.0);

  /** The annotation of a gate call that needs no control when the gate around it has one. */
  static final String UNCONTROLLED = "@qweft.uncontrolled";

  private static final Pattern UNITARY =
      Pattern.compile("#?pragma[ \\t]+braket[ \\t]+(unitary[ \\t]*\\([^)\\n]*\\)?)");

  private final String file;
  private final String text;
  private final int includedAt;
  private int at;
  private int line = 1;
  private int lineStart;
  private int lastLine;

  /** The line of the include is 0 for the program's own file. */
  Lexer(Source source, int includedAt) {
    this.file = source.name();
    this.text = source.text();
    this.includedAt = includedAt;
  }

  Token next() {
    skipBlanks();
    int start = at;
    boolean opensLine = line != lastLine;
    lastLine = line;
    if (at >= text.length()) {
      return token(Token.Kind.END, "", start);
    }
    char c = peek(0);
    if (text.startsWith("#pragma", at) || (opensLine && opensPragma())) {
      Matcher gate = UNITARY.matcher(text).region(at, text.length());
      if (gate.lookingAt()) {
        at = gate.end();
        return token(Token.Kind.PRAGMA, gate.group(1), start);
      }
      skipLine();
      boolean known = text.substring(start, at).split("//", -1)[0].strip().equals(UNCONTROLLED);
      return token(Token.Kind.PRAGMA, known ? UNCONTROLLED : "pragma", start);
    }
    if (isDigit(c) || (c == '.' && isDigit(peek(1)))) {
      return number(start);
    }
    if (isLetter(text.codePointAt(at)) || c == '$' || c == '#') {
      at += Character.charCount(text.codePointAt(at));
      skipWord();
      return token(Token.Kind.WORD, text.substring(start, at), start);
    }
    if (c == '"' || c == '\'') {
      return string(start, c);
    }
    if ("=>*<&|+".indexOf(peek(1)) >= 0) {
      for (String sign : LONG_SIGNS) {
        if (text.startsWith(sign, at)) {
          at += sign.length();
          return token(Token.Kind.SIGN, sign, start);
        }
      }
    }
    if (SHORT_SIGNS.indexOf(c) < 0) {
      String shown =
          c > ' ' && c < 127 ? "'" + c + "'" : String.format("U+%04X", text.codePointAt(at));
      throw token(Token.Kind.SIGN, "", start).error("unexpected character " + shown);
    }
    at++;
    return token(Token.Kind.SIGN, SIGN_TEXTS.get(SHORT_SIGNS.indexOf(c)), start);
  }

  // An annotation is '@' joined to a word; a modifier's '@' does not open a line that way.
  private boolean opensPragma() {
    return (peek(0) == '@' && isLetter(peek(1)))
        || (text.startsWith("pragma", at) && Character.isWhitespace(peek(6)));
  }

  private Token number(int start) {
    boolean prefixed = peek(0) == '0' && "xXbBoO".indexOf(peek(1)) >= 0;
    if (prefixed) {
      skipWord();
    } else {
      skipDigits();
      if (peek(0) == '.') {
        at++;
        skipDigits();
      }
      int sign = peek(1) == '+' || peek(1) == '-' ? 1 : 0;
      if ((peek(0) == 'e' || peek(0) == 'E') && isDigit(peek(1 + sign))) {
        at += 1 + sign;
        skipDigits();
      }
    }
    int end = at;
    Token number = token(Token.Kind.NUMBER, text.substring(start, end).replace("_", ""), start);
    if (end - start > MAX_DIGITS) {
      throw number.error("a number may have at most " + MAX_DIGITS + " digits");
    }
    while (peek(0) == ' ' || peek(0) == '\t') {
      at++;
    }
    int unit = at;
    skipWord();
    if (at > unit && !prefixed && TIME_UNITS.containsKey(text.substring(unit, at))) {
      // Durations are held in nanoseconds, so that their ratios are right. A dt has no length, and
      // counts as one.
      return token(
          text.startsWith("dt", unit) ? Token.Kind.CYCLES : Token.Kind.DURATION,
          String.valueOf(
              Double.parseDouble(number.text())
                  * TIME_UNITS.getOrDefault(text.substring(unit, at), 1.0)),
          start);
    }
    at = end;
    return number;
  }

  private Token string(int start, char quote) {
    do {
      at++;
      if (at >= text.length() || peek(0) == '\n') {
        throw token(Token.Kind.STRING, "", start).error("this string has no closing quote");
      }
    } while (peek(0) != quote);
    return token(Token.Kind.STRING, text.substring(start + 1, at++), start);
  }

  private void skipBlanks() {
    while (at < text.length()) {
      char c = peek(0);
      if (c == '/' && peek(1) == '/') {
        skipLine();
      } else if (c == '/' && peek(1) == '*') {
        int end = text.indexOf("*/", at + 2);
        if (end < 0) {
          throw token(Token.Kind.SIGN, "", at).error("this comment has no closing */");
        }
        while (at < end + 2) {
          step();
        }
      } else if (Character.isWhitespace(c)
          || Character.isSpaceChar(c)
          || c == 0xFEFF
          || c == 0x1A) {
        step();
      } else {
        return;
      }
    }
  }

  private void step() {
    if (text.charAt(at++) == '\n') {
      line++;
      lineStart = at;
    }
  }

  private void skipLine() {
    while (at < text.length() && peek(0) != '\n') {
      at++;
    }
  }

  private void skipDigits() {
    while (isDigit(peek(0)) || (peek(0) == '_' && isDigit(peek(1)))) {
      at++;
    }
  }

  private void skipWord() {
    while (at < text.length()) {
      int c = text.codePointAt(at);
      if (!isLetter(c) && !isDigit(c) && Character.getType(c) != Character.NON_SPACING_MARK) {
        return;
      }
      at += Character.charCount(c);
    }
  }

  private char peek(int ahead) {
    return at + ahead < text.length() ? text.charAt(at + ahead) : '\0';
  }

  private Token token(Token.Kind kind, String content, int start) {
    return new Token(
        kind, content, file, line, start - lineStart + 1, includedAt > 0 ? includedAt : line);
  }

  private static boolean isDigit(int c) {
    return c >= '0' && c <= '9';
  }

  private static boolean isLetter(int c) {
    return c < 128
        ? c == '_' || ((c | 32) >= 'a' && (c | 32) <= 'z')
        : Character.isLetter(c) || Character.getType(c) == Character.LETTER_NUMBER;
  }
}
