package org.qweft.compiler.beats;

import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.qweft.api.schedule.Step;

/** A step that waits for its beat. Its patches may not have their slots yet. */
public final class Task {
  /** The parts of a beat, in the order in which one patch may pass through them. */
  enum Phase {
    /** The controller's work, which takes no time. */
    FREE,
    DECISION,
    CNOT,
    READOUT,
    S,
    H,
    PREPARE
  }

  private static final Task[] NONE = {};

  final Phase phase;
  final List<Patch> patches;
  final @Nullable Supplier<Step> step;

  /** How many beats a rotation lasts; 0 for any other task. */
  int beats;

  /** Whether it is part of a matrix of gates, whose flights are all about as long. */
  boolean inMatrix;

  /** For a ticket, the berths that it reserves; 0 for any other task. */
  int reserves;

  /**
   * The latest beat with a decision that it waits for, and how long a chain of them that beat has
   * up to it.
   */
  long decidedIn = -1;

  int chain;

  int number;
  int waitingFor;

  /** How long before the end it must begin, in phases, if nothing is to wait for it. */
  long height;

  /** The tasks that wait for this one. A program has millions of tasks, so these are no list. */
  Task[] dependants = NONE;

  int dependantCount;

  /**
   * The next task on each of its patches. Even one that commutes with it needs a beat of its own.
   */
  private @Nullable Task rival;

  private @Nullable Task otherRival;

  Task(Phase phase, List<Patch> patches, @Nullable Supplier<Step> step) {
    this.phase = phase;
    this.patches = patches;
    this.step = step;
  }

  void after(@Nullable Task earlier) {
    if (earlier != null) {
      if (earlier.dependantCount == earlier.dependants.length) {
        earlier.dependants =
            Arrays.copyOf(earlier.dependants, Math.max(2, 2 * earlier.dependantCount));
      }
      earlier.dependants[earlier.dependantCount++] = this;
      waitingFor++;
    }
  }

  /** Hears that a task which it waits for has been written. */
  void follow(Task earlier) {
    if (earlier.decidedIn > decidedIn
        || (earlier.decidedIn == decidedIn && earlier.chain > chain)) {
      decidedIn = earlier.decidedIn;
      chain = earlier.chain;
    }
  }

  void precede(Task next) {
    otherRival = rival;
    rival = next;
  }

  /** The greatest height of the tasks that come after it. */
  long heightAfter() {
    long most =
        Math.max(rival == null ? 0 : rival.height, otherRival == null ? 0 : otherRival.height);
    for (int i = 0; i < dependantCount; i++) {
      most = Math.max(most, dependants[i].height);
    }
    return most;
  }
}
