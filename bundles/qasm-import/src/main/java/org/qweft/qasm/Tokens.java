package org.qweft.qasm;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.qweft.api.InputException;

/** The parsers' cursor: one token of look-ahead, and a bound on nesting. */
final class Tokens {
  static final int MAX_DEPTH = 1000;

  private final Lexer lexer;
  private @Nullable Token last;
  private Token next;
  private int depth;

  Tokens(Lexer lexer) {
    this.lexer = lexer;
    next = lexer.next();
  }

  Token peek() {
    return next;
  }

  Token take() {
    Token taken = next;
    last = taken;
    next = lexer.next();
    return taken;
  }

  boolean accept(String text) {
    boolean found = next.is(text);
    if (found) {
      take();
    }
    return found;
  }

  void expect(String text) {
    if (accept(text)) {
      return;
    }
    if (text.equals(";") && last != null && last.line() < next.line()) {
      throw new InputException(
          last.file(),
          last.line(),
          last.column() + last.text().length(),
          "expected ';' after " + last.quoted());
    }
    throw unexpected("'" + text + "'");
  }

  Token expect(Token.Kind kind, String what) {
    if (next.kind() != kind) {
      throw unexpected(what);
    }
    return take();
  }

  Token name() {
    return expect(Token.Kind.WORD, "a name");
  }

  /** Items between commas, up to a closing sign that is left in place. */
  <T> List<T> listUntil(String close, Supplier<T> item) {
    List<T> items = new ArrayList<>();
    while (!next.is(close)) {
      items.add(item.get());
      if (!accept(",")) {
        break;
      }
    }
    return items;
  }

  /** The same, and takes the closing sign. */
  <T> List<T> list(String close, Supplier<T> item) {
    List<T> items = listUntil(close, item);
    expect(close);
    return items;
  }

  void descend() {
    if (++depth > MAX_DEPTH) {
      throw next.error("this is nested more than " + MAX_DEPTH + " deep");
    }
  }

  void ascend(int levels) {
    depth -= levels;
  }

  InputException unexpected(String wanted) {
    return next.error("expected " + wanted + " but found " + next.quoted());
  }
}
