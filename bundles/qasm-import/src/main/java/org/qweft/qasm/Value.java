package org.qweft.qasm;

import java.util.List;
import org.qweft.api.internal.Store;
import org.qweft.api.program.Expr;

/** What a name or an expression stands for. Lists are shared, so that slices are aliases. */
sealed interface Value {
  /** A number. A single bit is a scalar of type bool. */
  record Scalar(Type type, Store store) implements Value {
    Scalar(Type type, Expr value) {
      this(type, Store.fixed(value));
    }
  }

  /** A register of bits, lowest first. */
  record Bits(List<Store> stores) implements Value {}

  record Array(List<Value> items) implements Value {}

  /** One qubit, or a register over which a gate is broadcast. */
  record Qubits(List<Integer> qubits, boolean register) implements Value {}
}
