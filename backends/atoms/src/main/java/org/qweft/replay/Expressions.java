package org.qweft.replay;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.qweft.api.internal.calls.ExprTrees;
import org.qweft.api.program.Expr;
import org.qweft.api.program.Operator;
import org.qweft.api.program.Table;

/** Reads the expressions of one machine. */
final class Expressions {
  private static final Map<String, Operator> OPERATORS =
      Arrays.stream(Operator.values())
          .collect(Collectors.toMap(ExprTrees::name, operator -> operator));

  private final List<Table> tables;
  private final int slots;
  private final IdentityHashMap<JsonNode, Expr> known = new IdentityHashMap<>();

  Expressions(List<Table> tables, int slots) {
    this.tables = tables;
    this.slots = slots;
  }

  static Table table(JsonNode table) {
    String name = table.path("name").asText();
    Illegal.unless(
        table.path("entries").valueStream().allMatch(JsonNode::isIntegralNumber),
        "the entries of the table " + name + " must be whole numbers");
    return table.has("entries")
        ? Table.of(name, table.get("entries").valueStream().map(JsonNode::bigIntegerValue).toList())
        : ExprTrees.absent(name, table.path("size").asLong());
  }

  /** Shots run side by side, so each expression must have been read once before them. */
  Expr of(JsonNode node) {
    return known.computeIfAbsent(node, this::read);
  }

  private Expr read(JsonNode node) {
    if (node.isIntegralNumber()) {
      return new Expr.Constant(node.bigIntegerValue());
    } else if (node.path("real").isNumber()) {
      return Expr.real(node.get("real").doubleValue());
    } else if (node.has("slot")) {
      return new Expr.Slot(below(node.get("slot"), slots));
    } else if (node.has("table")) {
      return new Expr.Data(tables.get(below(node.get("table"), tables.size())));
    } else if (node.has("entry")) {
      return new Expr.Entry(
          read(node.path("of")), read(node.get("entry")), below(node.path("bits"), 1 << 30));
    }
    List<Expr> operands = node.path("to").valueStream().map(this::read).toList();
    if (node.has("extern")) {
      return new Expr.External(node.get("extern").asText(), operands);
    }
    Operator operator = OPERATORS.get(node.path("apply").asText());
    if (operator == null || !operator.takes(operands.size())) {
      throw new Illegal("this is no expression: " + node);
    }
    return new Expr.Operation(operator, operands);
  }

  private static int below(JsonNode number, int end) {
    Illegal.unless(
        number.isInt() && number.intValue() >= 0 && number.intValue() < end,
        "an expression names a slot or a table that there is not");
    return number.intValue();
  }
}
