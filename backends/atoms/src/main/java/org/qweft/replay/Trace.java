package org.qweft.replay;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What one pass of a routine does to the atoms that it touches, as their places have shown. The
 * atoms are numbered from 0, and places count from the zone's first atom.
 */
final class Trace {
  /** Stands for the place of an atom that is not there, before the pass or after it. */
  static final long NOWHERE = Long.MIN_VALUE;

  /**
   * One operation.
   *
   * @param name as in Stim, or HIDE, TAKE or GIVE
   * @param atoms pairs follow each other, control first
   */
  @SuppressWarnings("ArrayRecordComponent")
  record Operation(String name, int when, double time, int[] atoms) {}

  /** Where an atom begins and ends. */
  static final class Atom {
    final long from;
    long to;

    /** When it first gets light, and when last. */
    double first = Double.POSITIVE_INFINITY;

    double last = Double.NEGATIVE_INFINITY;

    Atom(long from) {
      this.from = from;
      to = from;
    }
  }

  final List<Atom> atoms = new ArrayList<>();
  final List<Operation> operations = new ArrayList<>();

  /** The same as a measurement of checks, if it is one. */
  Optional<CheckRound> round = Optional.empty();

  /** Where it takes atoms from, and their places on the machine. */
  Yards.@Nullable Source source;

  long[] taken = new long[0];

  private final Map<Long, Integer> resting = new HashMap<>();

  /** The atom that rests at that place. */
  int at(int x, int y) {
    return resting.computeIfAbsent(StillAtoms.key(x, y), this::add);
  }

  private int add(long from) {
    atoms.add(new Atom(from));
    return atoms.size() - 1;
  }

  int fresh() {
    return add(NOWHERE);
  }

  /** Takes the atom from that place. Unless it is set down, it is gone. */
  int lift(int x, int y) {
    int atom = at(x, y);
    resting.remove(StillAtoms.key(x, y));
    atoms.get(atom).to = NOWHERE;
    return atom;
  }

  void set(int x, int y, int atom) {
    atoms.get(atom).to = StillAtoms.key(x, y);
    resting.put(atoms.get(atom).to, atom);
  }

  void add(Operation operation) {
    operations.add(operation);
    for (int number : operation.atoms()) {
      Atom atom = atoms.get(number);
      atom.first = Math.min(atom.first, operation.time());
      atom.last = operation.time();
    }
  }

  void finish() {
    resting.clear();
    round = CheckRound.of(operations, atoms.size(), any -> false);
  }
}
