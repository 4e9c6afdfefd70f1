package org.qweft.qasm;

import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The names that a block of the program can see. */
final class Scope {
  private final @Nullable Scope outer;
  private final Map<String, Value> names = new LinkedHashMap<>();

  Scope(@Nullable Scope outer) {
    this.outer = outer;
  }

  @Nullable Value find(String name) {
    Value value = names.get(name);
    return value != null || outer == null ? value : outer.find(name);
  }

  void declare(Token name, Value value) {
    if (names.putIfAbsent(name.text(), value) != null) {
      throw name.error(name.text() + " is already declared");
    }
  }
}
