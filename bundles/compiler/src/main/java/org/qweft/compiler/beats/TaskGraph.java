package org.qweft.compiler.beats;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import org.qweft.api.program.Expr;
import org.qweft.api.program.Site;
import org.qweft.api.schedule.Basis;
import org.qweft.api.schedule.Cell;
import org.qweft.api.schedule.Step;

/**
 * Collects the steps of straight-line code on patches, each with those that it must wait for.
 *
 * <p>A <em>guest</em> is a patch on a berth. Gadgets must not hold all berths while they wait for
 * one that needs more. Either each waits until all its operands are ready, or the graph is
 * <em>ordered</em>: every guest then has a ticket, and tickets are served in the order that they
 * came.
 */
public sealed class TaskGraph permits ReactiveGraph {
  private static final Cell CELL = new Cell(0, 0);
  private static final List<Cell> CELLS = List.of(CELL);

  /** A patch, and the Pauli on it that a step commutes with. */
  public record Use(Patch patch, Basis axis) {
    public Use otherAxis() {
      return new Use(patch, axis.other());
    }
  }

  private Map<Integer, Task> writers = new HashMap<>();
  private Map<Integer, List<Task>> readers = new HashMap<>();
  private List<Task> tasks = new ArrayList<>();
  private @Nullable Task start;
  private boolean isOrdered;
  private boolean inMatrix;
  private int guests;

  /** Says how the tasks from now until the next schedule get their berths. */
  public void setOrdered(boolean ordered) {
    isOrdered = ordered;
  }

  public boolean isOrdered() {
    return isOrdered;
  }

  /** The guests that would be on the floor now, if all tasks so far ran one after another. */
  public int guests() {
    return guests;
  }

  /** A sign of -1 where both Paulis are -1. One must be a Z and the other an X: a CNOT. */
  public void couple(Use a, Use b, int guard, Site site) {
    Patch control = (a.axis() == Basis.Z ? a : b).patch();
    Patch target = (a.axis() == Basis.Z ? b : a).patch();
    Task task =
        new Task(
            Task.Phase.CNOT,
            List.of(control, target),
            () -> new Step.Cnot(control.slot, target.slot, guard, site));
    read(task, guard);
    add(task, Basis.Z, Basis.X);
  }

  public void quarterTurn(Use on, int guard, Site site) {
    Task task =
        single(
            Task.Phase.S, on.patch(), slot -> new Step.QuarterTurn(slot, on.axis(), guard, site));
    read(task, guard);
    add(task, on.axis());
  }

  public void hadamard(Patch patch, Site site) {
    add(single(Task.Phase.H, patch, slot -> new Step.HSwap(slot, site)));
  }

  /** A rotation keeps its patch, and some berths beside it, for so many beats. */
  public void rotate(Use on, Expr angle, int beats, int berths, int guard, Site site) {
    Task task =
        single(
            Task.Phase.CNOT,
            on.patch(),
            slot -> new Step.Rotate(slot, CELL, on.axis(), angle, guard, site));
    task.beats = beats;
    if (isOrdered) {
      task.after(ticket(berths));
    }
    read(task, guard);
    angle.forEachSlot(slot -> read(task, slot));
    add(task, on.axis());
  }

  /** Ends the patch. */
  public void readOut(Use on, int outcome, Site site) {
    Task task =
        single(
            Task.Phase.READOUT,
            on.patch(),
            slot -> new Step.Measure(slot, on.axis(), CELLS, outcome, site));
    write(task, outcome);
    add(task);
    guests -= on.patch().takesBerth ? 1 : 0;
  }

  /** Ends the patch, by a readout about the other axis if the selector's slot is not 0. */
  public void decide(Use on, int selector, int outcome, Site site) {
    Task task =
        single(
            Task.Phase.DECISION,
            on.patch(),
            slot -> new Step.Measure(slot, on.axis(), CELLS, outcome, selector, site));
    read(task, selector);
    write(task, outcome);
    add(task);
    guests -= on.patch().takesBerth ? 1 : 0;
  }

  /** Makes a patch that no gate has asked for. */
  public void bringForth(Patch patch) {
    add(new Task(Task.Phase.PREPARE, List.of(patch), null));
  }

  public void pauli(Use on, Expr condition, Site site) {
    if (!condition.equals(Expr.ZERO)) {
      Task task =
          single(
              Task.Phase.FREE,
              on.patch(),
              slot -> new Step.Frame(slot, CELL, on.axis(), condition, site));
      condition.forEachSlot(slot -> read(task, slot));
      add(task, on.axis());
    }
  }

  public void assign(int slot, Expr value, Site site) {
    Task task = new Task(Task.Phase.FREE, List.of(), () -> new Step.Assign(slot, value, site));
    value.forEachSlot(read -> read(task, read));
    write(task, slot);
    add(task);
  }

  /**
   * Holds a gadget's tasks back until all its operands are ready. A gadget that has taken berths
   * then never waits for one that needs them. It also keeps the gadget from taking near berths long
   * before it needs them.
   */
  public void together(List<Use> operands, List<Integer> guards, Runnable gadget) {
    Task ready = new Task(Task.Phase.FREE, List.of(), null);
    for (Use use : operands) {
      ready.after(open(use.patch(), use.axis()));
      readFlip(ready, use.patch());
    }
    guards.forEach(guard -> read(ready, guard));
    add(ready);
    Task outer = start;
    start = ready;
    gadget.run();
    start = outer;
  }

  /** The patch exists only once the other's latest task has run, for they were made together. */
  public void follow(Patch patch, Patch other) {
    Task both = new Task(Task.Phase.FREE, List.of(), null);
    both.after(other.last);
    add(both);
    patch.floor = both;
    patch.last = both;
  }

  /** Adds a row of a matrix of gates, whose flights are never put off. */
  public void inMatrix(Runnable row) {
    inMatrix = true;
    row.run();
    inMatrix = false;
  }

  /** The patch's next task waits for those so far, even if it commutes with them. */
  public void fence(Patch patch) {
    patch.axis = null;
  }

  /** Hands over all tasks so far, in the order that they came. */
  List<Task> take() {
    List<Task> taken = tasks;
    for (Task task : taken) {
      for (int i = 0; i < task.patches.size(); i++) {
        task.patches.get(i).forget();
      }
    }
    tasks = new ArrayList<>();
    // Clearing a map takes as long as its largest size ever did.
    writers = new HashMap<>();
    readers = new HashMap<>();
    return taken;
  }

  private static Task single(Task.Phase phase, Patch patch, IntFunction<Step> step) {
    return new Task(phase, List.of(patch), () -> step.apply(patch.slot));
  }

  /** The task commutes with the given axis of each patch. With none, it commutes with nothing. */
  private void add(Task task, Basis... axes) {
    task.inMatrix = inMatrix;
    task.after(start);
    for (int i = 0; i < task.patches.size(); i++) {
      Patch patch = task.patches.get(i);
      admit(patch);
      task.after(patch.ticket);
      task.after(open(patch, i < axes.length ? axes[i] : null));
      patch.run.add(task);
      if (patch.last != null) {
        patch.last.precede(task);
      } else if (patch.birth != null) {
        // Nothing may pass the task that brings the patch forth.
        readFlip(task, patch);
        patch.axis = null;
      }
      patch.last = task;
    }
    task.number = tasks.size();
    tasks.add(task);
  }

  /** Counts the guests of the patch's birth when a task first names one of its patches. */
  private void admit(Patch patch) {
    if (patch.birth != null && !patch.isAdmitted) {
      int count = (int) patch.birth.patches().stream().filter(Patch::isGuest).count();
      guests += count;
      Task ticket = isOrdered && count > 0 ? ticket(count) : null;
      for (Patch own : patch.birth.patches()) {
        own.ticket = ticket;
        own.isAdmitted = true;
      }
    }
  }

  /** A task that waits for nothing but the scheduler. */
  private Task ticket(int berths) {
    Task ticket = new Task(Task.Phase.FREE, List.of(), null);
    ticket.reserves = berths;
    ticket.waitingFor++;
    ticket.number = tasks.size();
    tasks.add(ticket);
    return ticket;
  }

  private void readFlip(Task task, Patch patch) {
    if (patch.birth != null) {
      patch.birth.flip().forEachSlot(slot -> read(task, slot));
    }
  }

  /** Begins a run about the axis unless one is open, and returns what its tasks wait for. */
  private @Nullable Task open(Patch patch, @Nullable Basis axis) {
    if (axis == null || axis != patch.axis) {
      if (patch.run.size() == 1) {
        patch.floor = patch.run.get(0);
      } else if (!patch.run.isEmpty()) {
        Task all = new Task(Task.Phase.FREE, List.of(), null);
        patch.run.forEach(all::after);
        add(all);
        patch.floor = all;
      }
      patch.run.clear();
      patch.axis = axis;
    }
    return patch.floor;
  }

  private void read(Task task, int slot) {
    if (slot != Step.ALWAYS) {
      task.after(writers.get(slot));
      readers.computeIfAbsent(slot, key -> new ArrayList<>(2)).add(task);
    }
  }

  private void write(Task task, int slot) {
    task.after(writers.put(slot, task));
    List<Task> earlier = readers.remove(slot);
    if (earlier != null) {
      earlier.stream().filter(reader -> !reader.equals(task)).forEach(task::after);
    }
  }
}
