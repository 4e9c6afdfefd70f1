package org.qweft.qir;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.qweft.api.InputException;
import org.qweft.api.Source;

/** A cursor over the tokens of LLVM text. */
final class LlvmLexer {
  private final Source source;
  private final String text;
  private int at;
  private int line;
  private int lineStart;
  private String token = "";
  private int tokenLine;
  private int tokenColumn;
  private int lastLine;

  LlvmLexer(Source source, int offset, int line) {
    this.source = source;
    this.text = source.text();
    this.at = offset;
    this.lineStart = offset;
    this.line = line;
    take();
  }

  /** The next token, or the empty string at the end. Quoted names lose their quotes. */
  String peek() {
    return token;
  }

  boolean is(String expected) {
    return token.equals(expected);
  }

  boolean startsWith(String prefix) {
    return token.startsWith(prefix);
  }

  boolean isWord() {
    return !token.isEmpty()
        && Character.isLetter(token.charAt(0))
        && !token.endsWith(":")
        && !token.startsWith("c\"");
  }

  /** Whether the next token is on the line of the last one. */
  boolean sameLine() {
    return !token.isEmpty() && tokenLine == lastLine;
  }

  Position position() {
    return new Position(source.name(), tokenLine, tokenColumn);
  }

  boolean accept(String expected) {
    boolean found = is(expected);
    if (found) {
      take();
    }
    return found;
  }

  void expect(String expected) {
    if (!accept(expected)) {
      throw unexpected("'" + expected + "'");
    }
  }

  /** Takes a name with that sigil, and returns it without. */
  String name(String sigil) {
    if (!startsWith(sigil) || token.length() == 1) {
      throw unexpected("a name that begins with " + sigil);
    }
    return take().substring(1);
  }

  <T> List<T> list(String close, Supplier<T> item) {
    List<T> items = new ArrayList<>();
    while (!accept(close)) {
      if (!items.isEmpty() && !accept(",")) {
        throw unexpected("',' or '" + close + "'");
      }
      items.add(item.get());
    }
    return items;
  }

  /** Skips a token, or all from an opening bracket to its partner. */
  void skip() {
    int open = 0;
    do {
      if (token.isEmpty()) {
        throw unexpected("more");
      }
      open += (is("(") || is("[") || is("{") ? 1 : 0) - (is(")") || is("]") || is("}") ? 1 : 0);
      take();
    } while (open > 0);
  }

  void skipLine() {
    while (sameLine() && !is("}")) {
      skip();
    }
  }

  InputException unexpected(String wanted) {
    return position()
        .error(
            "expected "
                + wanted
                + " but found "
                + (token.isEmpty()
                    ? "the end of the file"
                    : "'" + token.substring(0, Math.min(40, token.length())) + "'"));
  }

  String take() {
    String taken = token;
    lastLine = tokenLine;
    skipBlanks();
    tokenLine = line;
    tokenColumn = at - lineStart + 1;
    int start = at;
    char first = next();
    boolean sigil = "%@!#$".indexOf(first) >= 0;
    if (sigil || text.startsWith("c\"", at)) {
      at++;
    }
    if (next() == '"') {
      int end = text.indexOf('"', at + 1);
      if (end < 0) {
        throw position().error("this string has no closing quote");
      }
      token =
          first == '%' || first == '@'
              ? first + text.substring(at + 1, end)
              : text.substring(start, end + 1);
      while (at <= end) {
        step();
      }
    } else {
      while (Character.isLetterOrDigit(next()) || "_.$-+".indexOf(next()) >= 0) {
        at++;
      }
      at = Math.min(text.length(), Math.max(at, start + 1));
      token = text.substring(start, at);
    }
    if (next() == ':') {
      token = token.replace("\"", "") + text.charAt(at++);
    }
    return taken;
  }

  private void skipBlanks() {
    boolean comment = false;
    while (at < text.length()
        && (comment
            || next() == ';'
            || Character.isWhitespace(next())
            || Character.isSpaceChar(next()))) {
      comment = next() != '\n' && (comment || next() == ';');
      step();
    }
  }

  private void step() {
    if (text.charAt(at++) == '\n') {
      line++;
      lineStart = at;
    }
  }

  private char next() {
    return at < text.length() ? text.charAt(at) : '\0';
  }
}
