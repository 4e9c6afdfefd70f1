package org.qweft.qasm;

import java.util.AbstractList;
import java.util.List;
import java.util.Objects;
import org.qweft.api.program.Expr;
import org.qweft.api.program.Operator;

/**
 * The items of an array that lies in a table, row after row. The table and the place may be left to
 * run time.
 */
final class TableItems extends AbstractList<Value> {
  final Type type;
  final Expr table;
  final Expr first;
  final List<Integer> dimensions;

  TableItems(Type type, Expr table, Expr first, List<Integer> dimensions) {
    this.type = type;
    this.table = table;
    this.first = first;
    this.dimensions = dimensions;
  }

  Value at(Expr index) {
    List<Integer> rest = dimensions.subList(1, dimensions.size());
    long stride = rest.stream().mapToLong(size -> size).reduce(1, (a, b) -> a * b);
    Expr place = stride == 1 ? index : Expr.of(Operator.MULTIPLY, index, Expr.integer(stride));
    place = first.equals(Expr.ZERO) ? place : Expr.of(Operator.ADD, first, place);
    return rest.isEmpty()
        ? new Value.Scalar(type, Expr.entry(table, place, 0))
        : new Value.Array(new TableItems(type, table, place, rest));
  }

  @Override
  public Value get(int index) {
    return at(Expr.integer(Objects.checkIndex(index, size())));
  }

  @Override
  public int size() {
    return dimensions.get(0);
  }
}
