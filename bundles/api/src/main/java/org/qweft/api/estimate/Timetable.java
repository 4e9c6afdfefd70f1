package org.qweft.api.estimate;

import java.util.List;
import java.util.Optional;
import org.qweft.api.code.BlockCode;
import org.qweft.api.schedule.Step;

/**
 * When and where one machine runs each instruction: the very times that the estimate adds up. Loops
 * are unrolled, every guard is on, and a branch takes its costlier arm. Times are in nanoseconds
 * from the machine's own start.
 *
 * @param storeCode the code of the zones that only store
 * @param zones what each zone of the floor is for
 * @param ancillaLines the side of the largest ancilla or mask
 * @param start when the factories that feed the machine have their first batches
 * @param whole false if entries beyond the caller's limit were left out
 */
public record Timetable(
    String name,
    BlockCode code,
    BlockCode storeCode,
    List<String> zones,
    int ancillaLines,
    double start,
    double duration,
    List<Entry> entries,
    boolean whole,
    List<Feeder> feeders,
    Kind kind) {
  /** What the zones hold, with all else that a planner of moves must know about them. */
  public sealed interface Kind {}

  /** The zones hold blocks. */
  public record Blocks(Optional<Ports> ports) implements Kind {
    /** With no magic port. */
    public static final Blocks PLAIN = new Blocks(Optional.empty());
  }

  /** The distance of the patches at magic ports, and the longest side of a block there. */
  public record Ports(int patchDistance, int hostLines) {}

  /**
   * The zones are the slots of single patches. Each beat's entries end with its round.
   *
   * @param aods the most that a beat may use
   * @param stores the memory, if there is one. Its entries are the transfers, as its ports make
   *     them.
   */
  public record Beats(int distance, int aods, Optional<Timetable> stores) implements Kind {}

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
  public record Entry(Step step, double start, double end, List<Integer> zones, int factory) {}

  /** So many copies of a magic-state factory's stage. */
  public record Feeder(int copies, Timetable timetable) {}
}
