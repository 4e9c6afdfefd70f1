package org.qweft.qir;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.LongStream;
import org.qweft.api.internal.Emitter;
import org.qweft.api.internal.Store;
import org.qweft.api.program.Expr;

/**
 * The program's memory. A pointer is a plain integer, far above the numbers of qubits and results.
 */
final class Memory {
  /** A block of memory. One made by the runtime as an array has the size of its items. */
  record Allocation(
      long base, long bytes, long itemBytes, Emitter.Birth birth, Map<Long, Store> cells) {}

  private static final long FIRST = 1L << 48;

  private final Emitter emitter;
  private final NavigableMap<Long, Allocation> allocations = new TreeMap<>();
  private long next = FIRST;

  /** The type that each cell was last stored with. */
  private final NavigableMap<Long, Type> types = new TreeMap<>();

  Memory(Emitter emitter) {
    this.emitter = emitter;
  }

  static long known(Expr value) {
    if (value instanceof Expr.Constant constant) {
      return constant.value().longValue();
    }
    throw new ArithmeticException(
        "this qubit, address or size depends on a measurement, but must be known before the program runs");
  }

  long allocate(long items, long itemBytes) {
    if (items < 0 || itemBytes < 0 || (double) items * itemBytes > Type.MAX_BYTES) {
      throw new ArithmeticException("an allocation needs from 0 to " + Type.MAX_BYTES + " bytes");
    }
    long base = next;
    allocations.put(
        base,
        new Allocation(
            base, items * itemBytes, Math.max(1, itemBytes), emitter.now(), new HashMap<>()));
    next += items * itemBytes + Long.BYTES;
    return base;
  }

  /** Every later allocation lies at or beyond this address. */
  long end() {
    return next;
  }

  Allocation allocation(long address) {
    Map.Entry<Long, Allocation> entry = allocations.floorEntry(address);
    if (entry == null || address - entry.getKey() > entry.getValue().bytes()) {
      throw new ArithmeticException("this pointer does not point to memory");
    }
    return entry.getValue();
  }

  Store cell(long address) {
    Allocation allocation = allocation(address);
    if (address == allocation.base() + allocation.bytes()) {
      throw new ArithmeticException("this address is past the end of its memory");
    }
    return allocation.cells().computeIfAbsent(address, key -> emitter.variable(allocation.birth()));
  }

  List<Expr> load(long address, Type type) {
    return type.leaves().stream()
        .map(
            leaf -> {
              requireWhole(address + leaf.offset(), leaf.type());
              Expr value = emitter.snapshot(cell(address + leaf.offset()).read());
              return value.equals(Expr.ZERO) ? Operations.zero(leaf.type()) : value;
            })
        .toList();
  }

  void store(long address, Type type, List<Expr> values) {
    List<Type.Leaf> leaves = type.leaves();
    if (leaves.size() != values.size()) {
      throw new ArithmeticException("this value does not fit its type");
    }
    for (int i = 0; i < leaves.size(); i++) {
      requireWhole(address + leaves.get(i).offset(), leaves.get(i).type());
      types.put(address + leaves.get(i).offset(), leaves.get(i).type());
      emitter.write(cell(address + leaves.get(i).offset()), values.get(i));
    }
  }

  /** Copies the cells that have been written, and clears the others. */
  void copy(long to, long from, long bytes) {
    Map<Long, Expr> values = new TreeMap<>();
    allocation(from)
        .cells()
        .forEach(
            (address, cell) -> {
              if (address >= from && address < from + bytes) {
                values.put(address - from, emitter.snapshot(cell.read()));
              }
            });
    Map<Long, Type> copied = new TreeMap<>(types.subMap(from, from + Math.max(0, bytes)));
    clear(to, bytes);
    copied.forEach((address, type) -> types.put(address - from + to, type));
    values.forEach((offset, value) -> emitter.write(cell(to + offset), value));
  }

  void clear(long from, long bytes) {
    types.subMap(from, from + Math.max(0, bytes)).clear();
    allocation(from)
        .cells()
        .forEach(
            (address, cell) -> {
              if (address >= from && address < from + bytes) {
                emitter.write(cell, Expr.ZERO);
              }
            });
  }

  /** The items of a runtime array. */
  List<Expr> items(long array) {
    Allocation allocation = allocation(array);
    return LongStream.range(0, allocation.bytes() / allocation.itemBytes())
        .mapToObj(i -> cell(array + i * allocation.itemBytes()).read())
        .toList();
  }

  /** Memory holds values and not bytes, so a part of one, or several at once, would read wrong. */
  private void requireWhole(long address, Type type) {
    Map.Entry<Long, Type> old = types.lowerEntry(address + type.bytes());
    if (old != null
        && old.getKey() + old.getValue().bytes() > address
        && (old.getKey() != address
            || old.getValue().bytes() != type.bytes()
            || (old.getValue().kind() == Type.Kind.REAL) != (type.kind() == Type.Kind.REAL))) {
      throw new ArithmeticException(
          "this memory was written with another type, and reading its bytes is not supported");
    }
  }
}
