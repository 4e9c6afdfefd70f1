package org.qweft.api.estimate;

import java.util.List;
import java.util.Optional;
import org.qweft.api.code.Code;
import org.qweft.api.schedule.Step;
import org.qweft.api.stores.StoreCode;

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
    Code code,
    Code storeCode,
    List<String> zones,
    int ancillaLines,
    double start,
    double duration,
    List<Entry> entries,
    boolean whole,
    List<Feeder> feeders,
    Optional<Beats> beats,
    Optional<Ports> ports) {
  /** The distance of the patches at the machine's ports, and the longest side of a block there. */
  public record Ports(int patchDistance, int hostLines) {}

  /** The timetable of a machine with no magic port. */
  public Timetable(
      String name,
      Code code,
      Code storeCode,
      List<String> zones,
      int ancillaLines,
      double start,
      double duration,
      List<Entry> entries,
      boolean whole,
      List<Feeder> feeders,
      Optional<Beats> beats) {
    this(
        name,
        code,
        storeCode,
        zones,
        ancillaLines,
        start,
        duration,
        entries,
        whole,
        feeders,
        beats,
        Optional.empty());
  }

  /** The timetable of a machine of blocks. */
  public Timetable(
      String name,
      Code code,
      Code storeCode,
      List<String> zones,
      int ancillaLines,
      double start,
      double duration,
      List<Entry> entries,
      boolean whole,
      List<Feeder> feeders) {
    this(
        name,
        code,
        storeCode,
        zones,
        ancillaLines,
        start,
        duration,
        entries,
        whole,
        feeders,
        Optional.empty(),
        Optional.empty());
  }

  /**
   * Says that the zones are the slots of single patches. Each beat's entries end with its round.
   *
   * @param aods the most that a beat may use
   * @param stores the memory, if there is one. Its entries are the transfers, as its ports make
   *     them.
   * @param storeCode present if the stores are no hypergraph products
   */
  public record Beats(
      int distance, int aods, Optional<Timetable> stores, Optional<StoreCode> storeCode) {
    /** With HGP stores, or none. */
    public Beats(int distance, int aods, Optional<Timetable> stores) {
      this(distance, aods, stores, Optional.empty());
    }
  }

  public Timetable {
    zones = List.copyOf(zones);
    entries = List.copyOf(entries);
    feeders = List.copyOf(feeders);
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
