package org.qweft.qasm;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.qweft.api.internal.Emitter;
import org.qweft.api.program.Expr;
import org.qweft.api.program.Table;

/** Turns arrays of known whole numbers into tables. Equal arrays share one. */
final class Tables {
  private final Emitter emitter;
  private final Map<List<BigInteger>, Table> known = new HashMap<>();

  Tables(Emitter emitter) {
    this.emitter = emitter;
  }

  /** The array as it is now, or nothing if it is ragged, or has a real or a measured item. */
  Optional<TableItems> of(Token name, Value.Array array) {
    if (array.items() instanceof TableItems own) {
      return Optional.of(own);
    }
    List<Integer> dimensions = new ArrayList<>();
    Value leaf = array;
    for (;
        leaf instanceof Value.Array inner && !inner.items().isEmpty();
        leaf = inner.items().get(0)) {
      dimensions.add(inner.items().size());
    }
    List<BigInteger> entries = new ArrayList<>();
    if (!(leaf instanceof Value.Scalar first) || !collect(array, dimensions, entries)) {
      return Optional.empty();
    }
    emitter.spend(name, entries.size() / 16);
    Table table = known.computeIfAbsent(entries, key -> Table.of(name.text(), key));
    return Optional.of(new TableItems(first.type(), new Expr.Data(table), Expr.ZERO, dimensions));
  }

  private static boolean collect(Value value, List<Integer> dimensions, List<BigInteger> entries) {
    if (dimensions.isEmpty()) {
      return value instanceof Value.Scalar scalar
          && scalar.type().isInteger()
          && scalar.store().read() instanceof Expr.Constant constant
          && constant.value() instanceof BigInteger entry
          && entries.add(entry);
    }
    return value instanceof Value.Array array
        && array.items().size() == dimensions.get(0)
        && array.items().stream()
            .allMatch(item -> collect(item, dimensions.subList(1, dimensions.size()), entries));
  }
}
