package org.qweft.api.estimate;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.qweft.api.code.BlockCode;
import org.qweft.api.floor.FloorPlan;
import org.qweft.api.schedule.Basis;
import org.qweft.api.schedule.Cell;
import org.qweft.api.schedule.MagicState;
import org.qweft.api.schedule.Schedule;
import org.qweft.api.schedule.Step;

/**
 * When and where one machine runs each instruction: the very times that the estimate adds up. Loops
 * are unrolled, every guard is on, and a branch takes its costlier arm. Times are in nanoseconds
 * from the machine's own start.
 *
 * @param storeCode the code of the zones that only store
 * @param zones what each zone of the floor is for
 * @param turns how many parts of the whole floor take turns with one set of AODs
 * @param start when the factories that feed the machine have their first batches
 * @param whole false if entries beyond the caller's limit were left out
 * @param run the whole run, whatever that limit
 */
public record Timetable(
    String name,
    BlockCode code,
    BlockCode storeCode,
    List<String> zones,
    FloorPlan floor,
    int turns,
    double start,
    double duration,
    List<Entry> entries,
    boolean whole,
    List<Feeder> feeders,
    Kind kind,
    Rolled.Source run) {
  /** What the zones hold, with all else that a planner of moves must know about them. */
  public sealed interface Kind {}

  /** The zones hold blocks. */
  public record Blocks(Optional<Ports> ports) implements Kind {
    /** With no magic port. */
    public static final Blocks PLAIN = new Blocks(Optional.empty());
  }

  /**
   * The distance of the patches at magic ports, and the zones of a port for each part of a state.
   */
  public record Ports(int patchDistance, int zones) {}

  /**
   * The zones are the slots of single patches. Each beat's entries end with its round.
   *
   * @param aods the most that a beat may use
   * @param idleInterval the time from one round to the next, for patches that wait
   * @param stores the memory, if there is one. Its entries are the transfers, as its ports make
   *     them.
   */
  public record Beats(int distance, int aods, double idleInterval, Optional<Timetable> stores)
      implements Kind {}

  public Timetable {
    zones = List.copyOf(zones);
    entries = List.copyOf(entries);
    feeders = List.copyOf(feeders);
  }

  /** It is present if the zones hold single patches. */
  public Optional<Beats> beats() {
    return kind instanceof Beats beats ? Optional.of(beats) : Optional.empty();
  }

  /** It is present if the zones hold blocks, and magic states come to them through ports. */
  public Optional<Ports> ports() {
    return kind instanceof Blocks blocks ? blocks.ports() : Optional.empty();
  }

  /**
   * One instruction or supply.
   *
   * @param start when the first of its blocks is busy, travel aside
   * @param zones the zones of its blocks, in the order that it names them
   * @param factory the first zone of the factory that makes its ancilla, or -1
   */
  public record Entry(Step step, double start, double end, List<Integer> zones, int factory)
      implements Rolled.Item {}

  /**
   * So many copies of a magic-state factory's stage.
   *
   * @param state null for a store of single patches, which hands over the patches of transfers
   * @param outputs the zones of that stage which hold the state at its end
   */
  public record Feeder(
      @Nullable MagicState state,
      int copies,
      List<Integer> outputs,
      Timetable timetable,
      Optional<Store> store) {
    /** A factory. */
    public Feeder(MagicState state, int copies, List<Integer> outputs, Timetable timetable) {
      this(state, copies, outputs, timetable, Optional.empty());
    }
  }

  /** What a store of single patches does once its own run has set it up. */
  public interface Store {
    /** The checks that it makes in turn while it has no order. */
    List<Rolled.Source> checks();

    /** Leaves a copy of the column in its outputs. With {@code moves}, the cells are left in +. */
    Rolled.Source fetch(int column, boolean moves);

    /** The slots of the patches of a cell's logical operator. */
    List<Integer> logical(Basis basis, Cell cell);
  }

  /** The same floor with that run, on which the factories have their places and no moves. */
  public Timetable withIdleFactories(Rolled.Source other) {
    Rolled.Source none = Rolled.of(Schedule.EMPTY, List.of());
    List<Feeder> idle =
        feeders.stream()
            .map(
                feeder ->
                    feeder.store.isPresent()
                        ? feeder
                        : new Feeder(
                            feeder.state,
                            feeder.copies,
                            feeder.outputs,
                            feeder.timetable.withIdleFactories(none),
                            feeder.store))
            .toList();
    return new Timetable(
        name, code, storeCode, zones, floor, turns, start, duration, entries, whole, idle, kind,
        other);
  }
}
