package org.qweft.replay;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The copies of the factories that lie within a machine's area, and its joins with them. It may
 * take the atoms that one of them has given, and carry those out. It may not enter one otherwise.
 */
final class Yards {
  /** The first version in which a factory lies within its user's area, and gives its atoms. */
  private static final int NESTED = 3;

  private final MoveFile file;
  private final MoveFile.Machine machine;
  private final MachineRun[] runs;
  private final boolean isNested;

  /**
   * For the machine with that number. {@code runs} will have those of its feeders before its own
   * begins. {@code fields} has the fields that its copies lie in, and gets those of its feeders.
   */
  Yards(MoveFile file, int number, MachineRun[] runs, long[] fields) {
    this.file = file;
    this.runs = runs;
    machine = file.machines().get(number);
    isNested = file.version() >= NESTED;
    List<MoveFile.Box> taken = new ArrayList<>();
    for (int feeder : machine.feeders()) {
      Illegal.unless(
          feeder > number && feeder < runs.length, "its feeder " + feeder + " is no later machine");
      MoveFile.Machine factory = file.machines().get(feeder);
      if (isNested) {
        Illegal.unless(
            factory.copies() > 0
                && factory.copiesInRow() > 0
                && factory.street() >= 0
                && across(factory) > 0
                && down(factory) > 0,
            "its feeder " + feeder + " has no copies, or no area");
        MoveFile.Box all =
            copy(factory, 0, 0).with(copy(factory, rows(factory) - 1, factory.copiesInRow() - 1));
        Illegal.unless(
            own().holds(all) && taken.stream().noneMatch(other -> other.isNearer(all, 1)),
            "the copies of its feeder " + feeder + " leave its area, or lie on those of another");
        taken.add(all);
        fields[feeder] =
            Math.multiplyExact(
                fields[number],
                fields(factory.copiesInRow(), across(factory))
                    * fields(rows(factory), down(factory)));
      }
    }
  }

  MoveFile.Box own() {
    return machine.area().shifted(-machine.area().left(), -machine.area().top());
  }

  private static int across(MoveFile.Machine factory) {
    return factory.area().right() - factory.area().left() + 1;
  }

  private static int down(MoveFile.Machine factory) {
    return factory.area().bottom() - factory.area().top() + 1 + factory.street();
  }

  private static int rows(MoveFile.Machine factory) {
    return Math.toIntExact((factory.copies() - 1) / factory.copiesInRow() + 1);
  }

  private static MoveFile.Box copy(MoveFile.Machine factory, int row, int column) {
    return factory
        .area()
        .shifted(
            Math.multiplyExact(column, across(factory)), Math.multiplyExact(row, down(factory)));
  }

  /** Copies run in step, so those in one field ride in the same AODs. */
  private long fields(int copies, int pitch) {
    double reach = file.rules().aodReach() / file.rules().unit();
    return reach == 0
        ? 1
        : (long) Math.ceil(copies / Math.max(1, Math.floor(reach / pitch * (1 + 1e-9))));
  }

  /** The copies of that factory which the box touches. */
  private static List<MoveFile.Box> touched(MoveFile.Machine factory, MoveFile.Box box) {
    MoveFile.Box own = box.shifted(-factory.area().left(), -factory.area().top());
    List<MoveFile.Box> copies = new ArrayList<>();
    for (int row = Math.max(0, own.top() / down(factory));
        row <= Math.min(rows(factory) - 1, own.bottom() / down(factory));
        row++) {
      for (int column = Math.max(0, own.left() / across(factory));
          column <= Math.min(factory.copiesInRow() - 1, own.right() / across(factory));
          column++) {
        MoveFile.Box copy = copy(factory, row, column);
        if ((long) row * factory.copiesInRow() + column < factory.copies()
            && copy.isNearer(box, 1)) {
          copies.add(copy);
        }
      }
    }
    return copies;
  }

  /**
   * The box must lie in the machine's area, and in no factory but the copy that its event has taken
   * atoms from.
   */
  void requireOwn(MoveFile.Box box, MoveFile.@Nullable Box source) {
    if (isNested) {
      Illegal.unless(own().holds(box), "it leaves the machine's area");
      for (int feeder : machine.feeders()) {
        for (MoveFile.Box copy : touched(file.machines().get(feeder), box)) {
          if (!copy.equals(source)) {
            throw new Illegal("collision: it enters a copy of machine " + feeder);
          }
        }
      }
    }
  }

  /**
   * The copy of a feeder that atoms come from.
   *
   * @param atoms all that it has when it gives them, counted from its corner
   */
  record Source(int machine, int copy, MoveFile.Box area, StillAtoms atoms) {}

  /**
   * Takes the atoms at these places, which the feeder of that name must have given by that time of
   * the machine.
   */
  Source take(String name, long[] places, double time) {
    int feeder =
        machine.feeders().stream()
            .filter(number -> number.toString().equals(name))
            .findFirst()
            .orElseThrow(() -> new Illegal("machine " + name + " is none of its feeders"));
    MoveFile.Machine factory = file.machines().get(feeder);
    Illegal.unless(
        machine.start() + time + EventRun.NANOSECOND >= factory.start() + runs[feeder].givenAt,
        "machine " + feeder + " has given no state yet");
    Illegal.unless(places.length > 0, "it takes no atom");
    int x = StillAtoms.x(places[0]);
    int y = StillAtoms.y(places[0]);
    MoveFile.Box copy =
        touched(factory, new MoveFile.Box(x, y, x, y)).stream()
            .findFirst()
            .orElseThrow(() -> new Illegal("no copy of machine " + feeder + " lies there"));
    for (long place : places) {
      if (!runs[feeder].given.has(
          StillAtoms.x(place) - copy.left(), StillAtoms.y(place) - copy.top())) {
        throw new Illegal("missing atom: machine " + feeder + " leaves none at that place");
      }
    }
    int number =
        (copy.top() - factory.area().top()) / down(factory) * factory.copiesInRow()
            + (copy.left() - factory.area().left()) / across(factory);
    return new Source(feeder, number, copy, runs[feeder].given);
  }

  MachineRun feeder(int number) {
    return runs[number];
  }

  /**
   * Before version 3, a machine's states came as loads, and it had to begin after its feeders'
   * passes.
   */
  void requireStart() {
    for (int feeder : isNested ? List.<Integer>of() : machine.feeders()) {
      Illegal.unless(
          machine.start() + EventRun.NANOSECOND
              >= file.machines().get(feeder).start() + runs[feeder].end,
          "it starts before machine " + feeder + " has a batch");
    }
  }
}
