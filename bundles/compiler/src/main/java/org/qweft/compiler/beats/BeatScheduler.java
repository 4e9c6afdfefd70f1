package org.qweft.compiler.beats;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.qweft.api.patches.PatchFloor;
import org.qweft.api.program.Expr;
import org.qweft.api.schedule.Cell;
import org.qweft.api.schedule.Step;
import org.qweft.api.service.PatchCompiler;
import org.qweft.compiler.emit.StepWriter;
import org.qweft.compiler.placement.Placement;

/**
 * Deals tasks out to beats, those with the longest chain behind them first.
 *
 * <p>All patches wait for the slowest part of a beat. So an S, an H or a long flight is put off
 * until one of its kind is urgent, and then all that are ready go with it.
 */
public final class BeatScheduler {
  /** Times and heights count the phases of beats, so many to a beat. */
  private static final int BEAT = 8;

  /**
   * A gadget waits for a berth within so many slots. A rotation is priced with berths beside it.
   */
  private static final int GADGET_RADIUS = 3;

  /** Where berths are given out in order, many gadgets run in one place. */
  private static final int CROWDED_RADIUS = 8;

  private static final int ROTATION_RADIUS = 1;

  /**
   * Gadgets that run ahead are never the most urgent, so a flight within so many slots is not put
   * off.
   */
  private static final int NEAR = 9;

  /**
   * Each decision of a chain takes a readout and a decoding, during which no patch runs a round.
   */
  private static final int MOST_CHAINED = 8;

  /** A slot that was read out is ready for a gate after this many beats. */
  private static final int COOLING = 2;

  /** So many berths, or a third of all, may be reserved again in the beat that frees them. */
  private static final int LEAST_REUSED = 16;

  @SuppressWarnings("ArrayRecordComponent")
  private record Running(Task task, long end, int[] berths) {}

  private final StepWriter out;
  private final PatchFloor floor;
  private final Berths berths;

  /** Rotations last long, so they leave enough berths for a gadget, which may be more urgent. */
  private final int mostRotations;

  private final int rotationBerths;
  private final int mostBerths;

  /**
   * The tickets that have not been served, and the berths of those that have, until they are free
   * again.
   */
  private final Deque<Task> tickets = new ArrayDeque<>();

  private int reserved;

  /** The berths that were read out in this beat, and are still reserved. */
  private int readOut;

  private boolean isOrdered;
  private int leftAtBeat;

  private final Map<Task.Phase, ReadyTasks> ready = new EnumMap<>(Task.Phase.class);
  private final Deque<Task> free = new ArrayDeque<>();

  /** Rotations all take equally long, so they end in the order that they began. */
  private final Deque<Running> running = new ArrayDeque<>();

  /** The latest beat and phase in which each slot is busy. */
  private final long[] busyUntil;

  /** The short-lived patches that the task in hand brings forth. */
  private final List<Patch> guests = new ArrayList<>();

  private BeatWriter beats;

  /**
   * After an empty beat all tasks are looked at: one that would free a berth may be far down the
   * queue.
   */
  private boolean stalled;

  private long now;
  private int left;

  public BeatScheduler(StepWriter out, Placement placement, int mostBerths, int rotationBerths) {
    this.mostBerths = mostBerths;
    this.rotationBerths = rotationBerths;
    this.out = out;
    floor = placement.floor();
    berths = new Berths(placement, mostBerths);
    mostRotations = Math.max(1, (mostBerths - PatchCompiler.Target.LEAST_BERTHS) / rotationBerths);
    busyUntil = new long[floor.slots()];
    beats = new BeatWriter(out);
    Arrays.stream(Task.Phase.values()).forEach(phase -> ready.put(phase, new ReadyTasks()));
  }

  /** Writes all the tasks that the graph holds. */
  public void run(TaskGraph graph) {
    List<Task> tasks = graph.take();
    measureHeights(tasks);
    beats = new BeatWriter(out);
    now += COOLING;
    left = tasks.size();
    isOrdered = graph.isOrdered();
    reserved = 0;
    readOut = 0;
    tasks.stream().filter(task -> task.reserves > 0).forEach(tickets::add);
    tasks.stream().filter(task -> task.waitingFor == 0).toList().forEach(this::enqueue);
    serveTickets();
    for (int idle = 0; left > 0; ) {
      // Before it waits for a rotation to end, no task may be left out that could begin.
      stalled = idle > 0 && (running.isEmpty() || idle == COOLING);
      idle = fill() ? 0 : idle + 1;
      reuseBerths();
      serveTickets();
      if (left > 0) {
        boolean stuck = readOut == 0 && (idle > COOLING || greatestHeight() < 0);
        long next = stuck ? running.element().end() : now + 1;
        beats.advance(next - now);
        now = next;
        idle = endRotations() ? 0 : idle;
      }
    }
    beats.finish();
  }

  /**
   * A fresh patch arrives in the beat before its first gate, while those just read out are still
   * there. So reusing all their berths at once would double the atoms that berths take.
   */
  private void reuseBerths() {
    int reused = Math.min(readOut, Math.max(LEAST_REUSED, mostBerths / 3));
    reserved -= reused;
    readOut -= reused;
  }

  private void serveTickets() {
    while (!tickets.isEmpty() && reserved + tickets.element().reserves <= mostBerths) {
      reserved += tickets.element().reserves;
      free.add(tickets.remove());
    }
    runFree();
  }

  private static void measureHeights(List<Task> tasks) {
    for (int i = tasks.size() - 1; i >= 0; i--) {
      Task task = tasks.get(i);
      task.height = task.heightAfter();
      if (task.phase == Task.Phase.DECISION) {
        task.height += BEAT / MOST_CHAINED;
      } else if (task.phase != Task.Phase.FREE) {
        // Back to the nearest earlier phase of the task's own kind.
        task.height +=
            1
                + Math.floorMod(-stamp(0, task.phase) - task.height - 1, BEAT)
                + (long) BEAT * Math.max(0, task.beats - 1);
      }
    }
  }

  /** Returns whether the beat has got any task. */
  private boolean fill() {
    leftAtBeat = left;
    reserved -= readOut;
    readOut = 0;
    boolean any =
        each(Task.Phase.DECISION, task -> task.decidedIn < now || task.chain < MOST_CHAINED);
    any |= flights();
    any |= each(Task.Phase.READOUT, task -> true);
    for (Task.Phase fold : List.of(Task.Phase.S, Task.Phase.H)) {
      // A rotation has an S in each of its beats anyway.
      if (!any || isUrgent(fold) || (fold == Task.Phase.S && !running.isEmpty())) {
        any |= each(fold, task -> true);
      }
    }
    return each(Task.Phase.PREPARE, task -> true) || any;
  }

  private boolean isUrgent(Task.Phase fold) {
    Task first = queue(fold).peek();
    return first != null && greatestHeight() < first.height + BEAT / 2;
  }

  /** Of the tasks that are ready, or -1 if there is none. */
  private long greatestHeight() {
    long most = -1;
    for (ReadyTasks queue : ready.values()) {
      Task first = queue.peek();
      most = first == null ? most : Math.max(most, first.height);
    }
    return most;
  }

  /**
   * The urgent CNOTs set how far patches fly in this beat. Others join if they need little more.
   */
  private boolean flights() {
    long[] urgent = {-1};
    int[] reach = {1, 1};
    return each(
        Task.Phase.CNOT,
        task -> {
          urgent[0] = Math.max(urgent[0], task.height - BEAT);
          int from = task.patches.get(0).slot;
          int to = task.patches.get(task.patches.size() - 1).slot;
          boolean isNear = task.inMatrix || (isOrdered && floor.distance(from, to) <= NEAR);
          int across = Math.max(reach[0], Math.abs(floor.column(from) - floor.column(to)));
          int down = Math.max(reach[1], Math.abs(floor.row(from) - floor.row(to)));

          // An urgent task that finds no berths must not hold the others to its own reach.
          if (task.height > urgent[0] || stalled || isNear) {
            reach[0] = across;
            reach[1] = down;
          }
          return Math.sqrt(across) + Math.sqrt(down)
              <= Math.sqrt(reach[0]) + Math.sqrt(reach[1]) + 1;
        });
  }

  private boolean each(Task.Phase phase, Predicate<Task> wanted) {
    ReadyTasks queue = queue(phase);
    return queue.peek() != null
        && queue.offer(
            stalled,
            () -> running.size() < mostRotations,
            task -> isClear(task) && wanted.test(task) && start(task));
  }

  /** Whether the task's patches are idle, or their own slots can take them. */
  private boolean isClear(Task task) {
    for (int i = 0; i < task.patches.size(); i++) {
      Patch patch = task.patches.get(i);
      if (patch.birth == null
          ? busyUntil[patch.slot]
              >= stamp(now, task.phase == Task.Phase.DECISION ? Task.Phase.FREE : task.phase)
          : !hasRoom(patch.birth, birthBeat(task))) {
        return false;
      }
    }
    return true;
  }

  private boolean hasRoom(Patch.Birth birth, long beat) {
    for (int i = 0; i < birth.patches().size(); i++) {
      Patch born = birth.patches().get(i);
      if (!born.takesBerth && !berths.isFree(born.slot, beat)) {
        return false;
      }
    }
    return true;
  }

  private void findGuests(Task task) {
    guests.clear();
    for (int i = 0; i < task.patches.size(); i++) {
      Patch.Birth birth = task.patches.get(i).birth;
      for (int j = 0; birth != null && j < birth.patches().size(); j++) {
        Patch born = birth.patches().get(j);
        if (born.takesBerth && !guests.contains(born)) {
          guests.add(born);
        }
      }
    }
  }

  private long birthBeat(Task task) {
    return task.phase == Task.Phase.PREPARE ? now : now - 1;
  }

  /** Returns false if there are no berths for it. */
  private boolean start(Task task) {
    findGuests(task);
    int[] near = new int[task.beats > 0 ? rotationBerths : guests.size()];
    for (int i = 0; i < near.length; i++) {
      near[i] = (task.beats > 0 ? task.patches.get(0) : guests.get(i)).slot;
    }
    int[] found =
        near.length == 0 ? near : berths.take(near, berth -> radius(task, berth), now - 1);
    if (found == null) {
      return false;
    }

    for (int i = 0; i < guests.size(); i++) {
      guests.get(i).slot = found[i];
    }
    for (Patch patch : task.patches) {
      if (patch.birth != null) {
        bear(patch.birth, task.phase == Task.Phase.PREPARE);
      }
      busyUntil[patch.slot] =
          task.beats > 0 ? stamp(now + task.beats, Task.Phase.FREE) : stamp(now, task.phase);
    }
    write(task);
    if (task.beats > 0) {
      running.add(new Running(task, now + task.beats, found));
    } else {
      if (task.phase == Task.Phase.DECISION) {
        task.chain = task.decidedIn == now ? task.chain + 1 : 1;
        task.decidedIn = now;
      }
      if (task.phase == Task.Phase.READOUT || task.phase == Task.Phase.DECISION) {
        berths.release(task.patches.get(0).slot, now);
        readOut += task.patches.get(0).takesBerth && isOrdered ? 1 : 0;
      }
      complete(task);
      runFree();
    }
    return true;
  }

  /**
   * Where berths are reserved, the near ones may be held by gadgets that wait for this very task.
   * So after an empty beat, the first task may go anywhere.
   */
  private int radius(Task task, int berth) {
    if (isOrdered && stalled && left == leftAtBeat) {
      return floor.columns();
    }
    // Only a rotation's T states meet its patch. Their correction patches may lie further off.
    return task.beats > 0 && berth < PatchCompiler.Target.rotationBerths(false)
        ? ROTATION_RADIUS
        : isOrdered ? CROWDED_RADIUS : GADGET_RADIUS;
  }

  private void bear(Patch.Birth birth, boolean inThisBeat) {
    List<Step> making = birth.making().apply(birth.patches().stream().map(Patch::slot).toList());
    making.forEach(inThisBeat ? beats::add : beats::addToPrevious);
    birth.patches().forEach(patch -> patch.birth = null);
    if (!birth.flip().equals(Expr.ZERO)) {
      beats.add(
          new Step.Frame(
              birth.patches().get(0).slot,
              new Cell(0, 0),
              birth.axis(),
              birth.flip(),
              making.get(0).site()));
    }
  }

  private boolean endRotations() {
    boolean any = false;
    while (!running.isEmpty() && running.element().end() <= now) {
      Running ended = running.remove();
      // Its last two beats take no T state, so the next rotation's can arrive.
      Arrays.stream(ended.berths()).forEach(slot -> berths.release(slot, now - COOLING));
      reserved -= ended.berths().length;
      complete(ended.task());
      any = true;
    }
    serveTickets();
    return any;
  }

  private void runFree() {
    while (!free.isEmpty()) {
      Task task = free.remove();
      write(task);
      complete(task);
    }
  }

  private void write(Task task) {
    if (task.step != null) {
      beats.add(task.step.get());
    }
  }

  private void complete(Task task) {
    left--;
    for (int i = 0; i < task.dependantCount; i++) {
      Task later = task.dependants[i];
      later.follow(task);
      if (--later.waitingFor == 0) {
        enqueue(later);
      }
    }
  }

  private void enqueue(Task task) {
    if (task.phase == Task.Phase.FREE) {
      free.add(task);
    } else {
      queue(task.phase).add(task);
    }
  }

  private ReadyTasks queue(Task.Phase phase) {
    return requireNonNull(ready.get(phase));
  }

  @SuppressWarnings("EnumOrdinal")
  private static long stamp(long beat, Task.Phase phase) {
    return BEAT * beat + phase.ordinal();
  }
}
