package org.qweft.api.internal.calls;

import java.math.BigInteger;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.LongStream;
import org.qweft.api.program.Expr;
import org.qweft.api.program.Operator;
import org.qweft.api.program.Table;

/**
 * Writes expressions as the maps, lists and numbers of qweft's JSON formats, and collects their
 * tables.
 */
public final class ExprTrees {
  /** A table that makes its entries on demand is written out only up to this size. */
  private static final int MOST_MADE_ENTRIES = 100_000;

  private final Map<Table, Integer> tables = new LinkedHashMap<>();

  public Object of(Expr value) {
    if (value instanceof Expr.Constant constant) {
      return constant.value() instanceof BigInteger integer
          ? integer
          : Map.of("real", constant.value());
    } else if (value instanceof Expr.Slot slot) {
      return Map.of("slot", slot.index());
    } else if (value instanceof Expr.Operation operation) {
      return object(
          "apply",
          name(operation.operator()),
          "to",
          operation.operands().stream().map(this::of).toList());
    } else if (value instanceof Expr.External external) {
      return object(
          "extern", external.name(), "to", external.arguments().stream().map(this::of).toList());
    } else if (value instanceof Expr.Entry entry) {
      return object("entry", of(entry.place()), "of", of(entry.table()), "bits", entry.bits());
    }
    return Map.of(
        "table", tables.computeIfAbsent(((Expr.Data) value).table(), key -> tables.size()));
  }

  public static String name(Operator operator) {
    return operator.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /**
   * The tables that the expressions so far name by their places. A large one is named, but not
   * written.
   */
  public List<Map<String, Object>> tables() {
    return tables.keySet().stream()
        .map(
            table -> {
              Map<String, Object> own = object("name", table.name(), "size", table.size());
              if (table.isGiven() || table.size() <= MOST_MADE_ENTRIES) {
                own.put("entries", LongStream.range(0, table.size()).mapToObj(table::get).toList());
              }
              return own;
            })
        .toList();
  }

  /** A table that a file names without its entries. */
  public static Table absent(String name, long size) {
    return Table.onDemand(
        name,
        size,
        place -> {
          throw new ArithmeticException(
              "the file does not hold the table " + name + ", so it can be estimated but not run");
        });
  }

  private static Map<String, Object> object(Object... keysAndValues) {
    Map<String, Object> object = new LinkedHashMap<>();
    for (int i = 0; i < keysAndValues.length; i += 2) {
      object.put((String) keysAndValues[i], keysAndValues[i + 1]);
    }
    return object;
  }
}
