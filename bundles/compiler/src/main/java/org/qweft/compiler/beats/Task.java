package org.qweft.compiler.beats;

import java.util.ArrayList;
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
    CNOT,
    READOUT,
    S,
    H,
    PREPARE
  }

  final Phase phase;
  final List<Patch> patches;
  final @Nullable Supplier<Step> step;

  /** How many beats a rotation lasts; 0 for any other task. */
  int beats;

  int number;
  int waitingFor;

  /** How long before the end it must begin, in phases, if nothing is to wait for it. */
  long height;

  final List<Task> dependants = new ArrayList<>(2);

  /** The next task on each patch. Even if it commutes with this one, it needs a beat of its own. */
  final List<Task> rivals = new ArrayList<>(2);

  Task(Phase phase, List<Patch> patches, @Nullable Supplier<Step> step) {
    this.phase = phase;
    this.patches = patches;
    this.step = step;
  }

  void after(@Nullable Task earlier) {
    if (earlier != null) {
      earlier.dependants.add(this);
      waitingFor++;
    }
  }
}
