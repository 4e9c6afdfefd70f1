package org.qweft.qir;

import java.util.List;
import java.util.stream.IntStream;
import org.qweft.api.program.Expr;

/** A call of a function that the module only declares. */
record Call(String name, List<Type> types, List<Expr> arguments, Type result, Position at) {
  Expr argument(int index) {
    if (index >= arguments.size()) {
      throw at.error("@" + name + " needs more arguments");
    }
    return arguments.get(index);
  }

  long known(int index) {
    return Memory.known(argument(index));
  }

  List<Expr> ofKind(Type.Kind kind) {
    return IntStream.range(0, types.size())
        .filter(i -> types.get(i).kind() == kind)
        .mapToObj(arguments::get)
        .toList();
  }
}
