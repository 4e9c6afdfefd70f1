package org.qweft.qir;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.LongStream;
import org.qweft.api.internal.Emitter;
import org.qweft.api.internal.Store;
import org.qweft.api.program.Expr;
import org.qweft.api.program.Operator;

/**
 * The program's memory. A pointer is a plain integer, far above the numbers of qubits and results.
 */
final class Memory {
  /** A block of memory. One made by the runtime as an array has the size of its items. */
  record Allocation(
      long base, long bytes, long itemBytes, Emitter.Birth birth, Map<Long, Store> cells) {}

  private static final long FIRST = 1L << 48;

  private static final Type BYTE = Type.scalar(Type.Kind.INTEGER, Byte.SIZE);

  private final Emitter emitter;
  private final NavigableMap<Long, Allocation> allocations = new TreeMap<>();
  private long next = FIRST;
  private long lowestUsed = Long.MAX_VALUE;

  /**
   * The type that each cell was first stored with. It never changes, so all arms of a branch agree
   * on it.
   */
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

  /** Runs the action, and returns whether it left alone all memory that was there before it. */
  boolean leavesOlderAlone(Runnable action) {
    long first = next;
    long outer = lowestUsed;
    lowestUsed = Long.MAX_VALUE;
    action.run();
    boolean leaves = lowestUsed >= first;
    lowestUsed = Math.min(lowestUsed, outer);
    return leaves;
  }

  Allocation allocation(long address) {
    lowestUsed = Math.min(lowestUsed, address);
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
              if (!isWhole(address + leaf.offset(), leaf.type())) {
                return loadBytes(address + leaf.offset(), leaf.type());
              }
              Expr value = emitter.snapshot(cell(address + leaf.offset()).read());
              return leaf.type().kind() == Type.Kind.REAL && isBits(value)
                  ? Operations.fromBits(value, leaf.type())
                  : value;
            })
        .toList();
  }

  void store(long address, Type type, List<Expr> values) {
    List<Type.Leaf> leaves = type.leaves();
    if (leaves.size() != values.size()) {
      throw new ArithmeticException("this value does not fit its type");
    }
    for (int i = 0; i < leaves.size(); i++) {
      long at = address + leaves.get(i).offset();
      Type own = leaves.get(i).type();
      if (isWhole(at, own)) {
        types.putIfAbsent(at, own);
        emitter.write(cell(at), values.get(i));
      } else {
        Expr bits = emitter.snapshot(Operations.toBits(values.get(i), own));
        LongStream.range(0, own.bytes())
            .forEach(offset -> storeByte(at + offset, byteOf(bits, offset)));
      }
    }
  }

  /** Copies the cells that have been written, and clears the others. */
  void copy(long to, long from, long bytes) {
    List<Runnable> writes = new ArrayList<>();
    Map<Long, Store> cells = new TreeMap<>(allocation(from).cells());
    cells.forEach(
        (address, cell) -> {
          Type type = types.get(address);
          long end = address + (type == null ? 1 : type.bytes());
          if (address >= from && end <= from + bytes) {
            Expr value = emitter.snapshot(cell.read());
            long target = address - from + to;
            writes.add(
                type == null
                    ? () -> storeUntyped(target, value)
                    : type.kind() == Type.Kind.REAL && isBits(value)
                        ? () ->
                            LongStream.range(0, type.bytes())
                                .forEach(part -> storeByte(target + part, byteOf(value, part)))
                        : () -> store(target, type, List.of(value)));
          } else {
            for (long part = Math.max(address, from); part < Math.min(end, from + bytes); part++) {
              Expr value = emitter.snapshot(loadByte(part));
              long target = part - from + to;
              writes.add(() -> storeByte(target, value));
            }
          }
        });
    clear(to, bytes);
    writes.forEach(Runnable::run);
  }

  /** A cell without a type is the runtime's, or was only read. */
  private void storeUntyped(long address, Expr value) {
    if (!value.equals(Expr.ZERO)) {
      emitter.write(cell(address), value);
    }
  }

  void clear(long from, long bytes) {
    new TreeMap<>(allocation(from).cells())
        .forEach(
            (address, cell) -> {
              long end = address + types.getOrDefault(address, BYTE).bytes();
              if (address >= from && end <= from + bytes) {
                emitter.write(cell, Expr.ZERO);
              } else {
                LongStream.range(Math.max(address, from), Math.min(end, from + bytes))
                    .forEach(part -> storeByte(part, Expr.ZERO));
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

  /**
   * Whether a value of this type is one cell, or lies where there is none yet. Otherwise it goes
   * byte by byte.
   */
  private boolean isWhole(long address, Type type) {
    Map.Entry<Long, Type> old = types.lowerEntry(address + type.bytes());
    return old == null
        || old.getKey() + old.getValue().bytes() <= address
        || (old.getKey() == address
            && old.getValue().size() == type.size()
            && (old.getValue().kind() == Type.Kind.REAL) == (type.kind() == Type.Kind.REAL));
  }

  /** The lowest byte comes first. */
  private Expr loadBytes(long address, Type type) {
    Expr bits = Expr.ZERO;
    for (long offset = 0; offset < type.bytes(); offset++) {
      bits =
          Expr.of(
              Operator.OR,
              bits,
              Expr.of(
                  Operator.SHIFT_LEFT,
                  loadByte(address + offset),
                  Expr.integer(Byte.SIZE * offset)));
    }
    return emitter.snapshot(Operations.fromBits(bits, type));
  }

  private Expr loadByte(long address) {
    Map.Entry<Long, Type> own = cellAround(address);
    return byteOf(bitsOf(own), address - own.getKey());
  }

  private void storeByte(long address, Expr value) {
    Map.Entry<Long, Type> own = cellAround(address);
    types.putIfAbsent(own.getKey(), own.getValue());
    Expr change =
        Expr.of(
            Operator.SHIFT_LEFT,
            Expr.of(Operator.XOR, value, loadByte(address)),
            Expr.integer(Byte.SIZE * (address - own.getKey())));
    Expr bits = Expr.of(Operator.XOR, bitsOf(own), change);
    boolean noNumber =
        own.getValue().kind() == Type.Kind.REAL
            && isBits(bits)
            && !Reals.isFinite(known(bits), own.getValue().size());
    emitter.write(cell(own.getKey()), noNumber ? bits : Operations.fromBits(bits, own.getValue()));
  }

  private Expr bitsOf(Map.Entry<Long, Type> own) {
    Expr value = cell(own.getKey()).read();
    return own.getValue().kind() == Type.Kind.REAL && isBits(value)
        ? value
        : Operations.toBits(value, own.getValue());
  }

  /**
   * A real's cell holds an integer while it is cleared, or while its bytes are no finite number.
   */
  private static boolean isBits(Expr value) {
    return value instanceof Expr.Constant constant && constant.value() instanceof BigInteger;
  }

  private Map.Entry<Long, Type> cellAround(long address) {
    Map.Entry<Long, Type> old = types.floorEntry(address);
    return old != null && old.getKey() + old.getValue().bytes() > address
        ? old
        : Map.entry(address, BYTE);
  }

  private static Expr byteOf(Expr bits, long offset) {
    return Expr.of(
        Operator.UNSIGNED,
        Expr.of(Operator.SHIFT_RIGHT, bits, Expr.integer(Byte.SIZE * offset)),
        Expr.integer(Byte.SIZE));
  }
}
